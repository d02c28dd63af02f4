//! The store, the queue and the executors.
