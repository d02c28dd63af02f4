//! The jobs that this server is working on.

use tokio_util::sync::CancellationToken;

use crate::control::Control;

/// A job that is being worked on.
pub struct Active {
    pub study: Option<String>,
    pub control: Control,
    pub cancelled: CancellationToken,
    pub demand: Demand,
}

impl Active {
    pub fn cancel(&self) {
        self.control.cancel();
        self.cancelled.cancel();
    }
}

/// What a job takes of the server.
#[derive(Clone, Copy)]
pub struct Demand {
    pub memory_bytes: u64,
    /// A last attempt runs alone, so that no job fails for sharing a process with one that brings it down.
    pub alone: bool,
}
