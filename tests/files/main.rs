//! The files that the program reads and writes.

mod reading;
mod reservoir;
mod studies;
mod writing;
