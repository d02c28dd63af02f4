//! The line between a run and whoever waits for it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::failure::Failure;

/// Progress goes out and a request to stop comes in. Every long loop calls [`Control::check`].
#[derive(Debug, Default)]
pub struct Control {
    cancelled: AtomicBool,
    progress: AtomicU64,
}

impl Control {
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    pub fn check(&self) -> Result<(), Failure> {
        if self.is_cancelled() { Err(Failure::Cancelled) } else { Ok(()) }
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        f64::from_bits(self.progress.load(Relaxed))
    }

    /// Progress never goes back: positive floats order as their bits do.
    pub fn advance_to(&self, fraction: f64) {
        if fraction > 0.0 {
            self.progress.fetch_max(fraction.min(1.0).to_bits(), Relaxed);
        }
    }
}
