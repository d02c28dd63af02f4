//! The executor that solves on the server's own threads.

use std::sync::Arc;

use super::{
    Error, Service, Settings,
    dispatch::Active,
    folder,
    memory::Bytes,
    solve::{self, Ending},
    store::Claim,
};

pub async fn run(service: &Service, claim: &Claim, active: &Arc<Active>, threads: usize) -> Result<Ending, Error> {
    let Settings { max_job_time, max_job_memory, .. } = service.settings;
    if Bytes(claim.memory_bytes) > max_job_memory.bytes {
        let (needed, allowed, reason) = (Bytes(claim.memory_bytes), max_job_memory.bytes, max_job_memory.reason);
        return Ok(Ending::failed(format!("it needs about {needed} of memory, more than the {allowed} that {reason}")));
    }
    tracing::info!(threads, "started");
    service.announce(&claim.id);
    let submission = service.store.submission(claim).await?;
    let (work, solving) = (service.folder.work(&claim.id, claim.attempts), active.clone());
    let mut solve = tokio::task::spawn_blocking(move || {
        folder::remove(&work).map(|()| solve::stored(submission, &work, threads, &solving.control))
    });
    if let Ok(ending) = tokio::time::timeout(max_job_time, &mut solve).await {
        return Ok(ending??);
    }
    active.control.cancel();
    Ok(match solve.await?? {
        Ending::Cancelled => Ending::out_of_time(max_job_time, true),
        ending => ending,
    })
}
