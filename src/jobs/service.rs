//! The running service: its life, and what can be read from it.

use std::{
    collections::HashMap,
    path::PathBuf,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use tokio::sync::{Notify, Semaphore, broadcast};
use tokio_util::sync::CancellationToken;

use super::{
    Counts, Error, Filter, Job, Page, ServiceSettings, Status, active::Active, database_file, folder::DataFolder,
    ledger::Ledger, slurm::Cluster, store::Store, upkeep,
};

/// Checks, tables and pictures that are worked on at once. They have threads of their own, and wait for no solve.
const COMPUTATIONS: usize = 8;

pub struct Service {
    pub(super) settings: ServiceSettings,
    pub(super) store: Store,
    pub(super) folder: DataFolder,
    pub(super) cluster: Cluster,
    pub(super) ledger: Arc<Ledger>,
    /// Names this boot of the machine, where the system tells.
    pub(super) boot: Option<String>,
    /// The queue, or the room for running jobs, has changed.
    pub(super) dispatch_due: Arc<Notify>,
    /// A job has ended.
    pub(super) upkeep_due: Notify,
    pub(super) stopping: CancellationToken,
    pub(super) large_check: Arc<tokio::sync::Mutex<()>>,
    active: Mutex<HashMap<String, Arc<Active>>>,
    /// The id of each job or study whose status changes.
    changes: broadcast::Sender<Arc<str>>,
    computations: Arc<Semaphore>,
}

impl Service {
    /// Opens the data folder, and takes up what an earlier server left unfinished.
    pub async fn open(settings: ServiceSettings) -> Result<Arc<Self>, Error> {
        let folder = DataFolder::open(&settings.data, settings.database.as_deref())?;
        let database = folder.database();
        let dispatch_due = Arc::new(Notify::new());
        let due = dispatch_due.clone();
        let service = Arc::new(Self {
            store: folder.with_reserve(|| Store::open(&database)).await?,
            folder,
            cluster: Cluster::new(settings.slurm.clone()),
            ledger: Ledger::new(settings.max_memory.0, settings.max_job_memory.bytes.0, move || due.notify_one()),
            settings,
            boot: upkeep::boot_id(),
            dispatch_due,
            upkeep_due: Notify::new(),
            stopping: CancellationToken::new(),
            large_check: Arc::default(),
            active: Mutex::default(),
            changes: broadcast::Sender::new(1024),
            computations: Arc::new(Semaphore::new(COMPUTATIONS)),
        });
        database_file::warn_if_shared(&database);
        service.recover().await?;
        Ok(service)
    }

    /// Runs jobs until [`Service::stop`], and then puts those that run here back in the queue.
    pub async fn work(self: &Arc<Self>) -> Result<(), Error> {
        tokio::join!(self.dispatch(), self.stopping.run_until_cancelled(self.keep_up()));
        self.active().values().for_each(|active| active.control.cancel());
        self.store.release_local().await
    }

    pub fn stop(&self) {
        self.stopping.cancel();
    }

    pub async fn stopped(&self) {
        self.stopping.cancelled().await;
    }

    pub async fn close(self: &Arc<Self>) -> Result<(), Error> {
        self.flush_results().await?;
        self.store.close().await;
        Ok(())
    }

    /// Does blocking work off the async threads.
    pub async fn compute<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Result<T, Error> {
        let permit = self.computations.clone().acquire_owned().await;
        let span = tracing::Span::current();
        Ok(tokio::task::spawn_blocking(move || (span.in_scope(work), permit).0).await?)
    }

    pub async fn job(&self, id: &str) -> Result<Job, Error> {
        // Also read beforehand, or a job that ends in between would seem to start again from nothing.
        let earlier = self.progress(id).unwrap_or_default();
        let job = self.with_progress(self.store.job(id).await?);
        Ok(if job.status == Status::Running { Job { progress: job.progress.max(earlier), ..job } } else { job })
    }

    pub async fn jobs(&self, filter: Filter, study: Option<Option<&str>>) -> Result<Page<Job>, Error> {
        let Page { items, next_cursor } = self.store.jobs(filter, study).await?;
        let listed = |job: Job| self.with_progress(Job { name: self.listed_name(&job.name), ..job });
        Ok(Page { items: items.into_iter().map(listed).collect(), next_cursor })
    }

    /// A name that was stored under a higher limit is cut in listings.
    pub(super) fn listed_name(&self, name: &Option<String>) -> Option<String> {
        name.as_ref().map(|name| name.chars().take(self.settings.limits.name).collect())
    }

    /// The job, once it has ended or `patience` has run out.
    pub async fn await_job(&self, id: &str, patience: Duration) -> Result<Job, Error> {
        self.await_end(id, patience, || self.job(id), |job| job.status).await
    }

    /// How far a job that is being worked on has come.
    pub fn progress(&self, id: &str) -> Option<f64> {
        self.active().get(id).map(|active| active.control.progress())
    }

    pub async fn case(&self, id: &str) -> Result<Vec<u8>, Error> {
        self.store.json(&self.store.job(id).await?.id).await?.ok_or(Error::NotFound("job"))
    }

    /// The folder of a job that has succeeded, or of one that failed, which holds the outputs that it reached.
    pub fn results(&self, job: &Job) -> Option<PathBuf> {
        matches!(job.status, Status::Succeeded | Status::Failed).then(|| self.folder.results(&job.id))
    }

    /// The jobs of each status, and the bytes that they take.
    pub async fn totals(&self) -> Result<(Counts, u64), Error> {
        self.store.totals().await
    }

    /// Follows one job or study. Ask for this before reading its state, so that no change falls in between.
    pub fn watch(&self, id: &str) -> Subscription {
        Subscription { id: id.into(), changes: self.changes.subscribe() }
    }

    pub(super) fn announce(&self, id: &str) {
        // It fails only when nobody is listening.
        self.changes.send(id.into()).ok();
    }

    pub(super) fn active(&self) -> MutexGuard<'_, HashMap<String, Arc<Active>>> {
        self.active.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn with_progress(&self, mut job: Job) -> Job {
        if job.status == Status::Running {
            job.progress = self.progress(&job.id).unwrap_or(job.progress);
        }
        job
    }

    pub(super) async fn await_end<T, Reading: Future<Output = Result<T, Error>>>(
        &self,
        id: &str,
        patience: Duration,
        read: impl Fn() -> Reading,
        status: fn(&T) -> Status,
    ) -> Result<T, Error> {
        let deadline = tokio::time::Instant::now() + patience;
        let mut watch = self.watch(id);
        loop {
            let state = read().await?;
            if status(&state).has_ended() || tokio::time::Instant::now() >= deadline || self.stopping.is_cancelled() {
                return Ok(state);
            }
            self.stopping.run_until_cancelled(tokio::time::timeout_at(deadline, watch.changed())).await;
        }
    }
}

pub struct Subscription {
    id: Arc<str>,
    changes: broadcast::Receiver<Arc<str>>,
}

impl Subscription {
    /// Returns when the status may have changed, which includes having missed some announcements.
    pub async fn changed(&mut self) {
        while self.changes.recv().await.is_ok_and(|id| id != self.id) {}
    }
}
