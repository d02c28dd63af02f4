//! The store, the queue and the executors.

pub mod memory;
