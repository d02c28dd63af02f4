//! The jobs that this server is working on.

use std::sync::Arc;

use tokio_util::sync::CancellationToken;

use super::ledger::Reservation;
use crate::control::Control;

/// A job that is being worked on.
pub struct Active {
    pub study: Option<String>,
    pub control: Control,
    pub cancelled: CancellationToken,
    pub memory: Arc<Reservation>,
    /// A last attempt runs alone, so that no job fails for sharing a process with one that brings it down.
    pub alone: bool,
}

impl Active {
    pub fn cancel(&self) {
        self.control.cancel();
        self.cancelled.cancel();
    }
}
