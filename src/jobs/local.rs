//! The executor that solves on the server's own threads.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use super::{
    Error, Service, ServiceSettings,
    active::Active,
    folder,
    solve::{self, AttemptResult},
    store::Claim,
};
use crate::bytes::Bytes;

/// The least time between two looks at a job's clock, which stands while the job waits for memory.
const GLANCE: Duration = Duration::from_millis(10);

pub async fn run(
    service: &Service,
    claim: &Claim,
    active: &Arc<Active>,
    threads: usize,
) -> Result<AttemptResult, Error> {
    let ServiceSettings { max_job_time, max_job_memory, .. } = service.settings;
    if Bytes(claim.memory_bytes) > max_job_memory.bytes {
        let (needed, allowed, reason) = (Bytes(claim.memory_bytes), max_job_memory.bytes, max_job_memory.reason);
        let error = format!("it needs about {needed} of memory, more than the {allowed} that {reason}");
        return Ok(AttemptResult::failed(error));
    }
    tracing::info!(threads, "started");
    service.announce(&claim.id);
    let submission = service.store.submission(claim).await?;
    let (work, solving) = (service.folder.work(&claim.id, claim.attempts), active.clone());
    let span = tracing::Span::current();
    let mut solve = tokio::task::spawn_blocking(move || {
        let _entered = span.enter();
        folder::remove(&work).map(|()| solve::stored(submission, &work, threads, &solving.control))
    });
    let start = Instant::now();
    while let Some(left) = max_job_time.checked_sub(start.elapsed().saturating_sub(active.memory.waited())) {
        if let Ok(result) = tokio::time::timeout(left.max(GLANCE), &mut solve).await {
            return Ok(result??);
        }
    }
    active.control.cancel();
    Ok(match solve.await?? {
        AttemptResult::Cancelled => AttemptResult::out_of_time(max_job_time, true),
        result => result,
    })
}
