//! The files that the program reads and writes.

mod reading;
mod studies;
mod writing;
