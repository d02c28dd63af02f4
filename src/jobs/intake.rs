//! From what a client sent to jobs in the queue.

use std::sync::Arc;

use tracing::Instrument;

use super::{
    Error, Service, Submission,
    admit::{Forecast, Input, Validation},
    outlines::{outlines, region_outlines},
    store::{IdempotencyKey, NewJob, NewWork, WorkKind},
};
use crate::{
    case::{self, Files, Refusal},
    control::Control,
    failure::InputError,
    study::{self, Member},
};

/// Parsing takes many times a body's size in memory, so bodies larger than this are checked one at a time.
const LARGE_BYTES: usize = 16 << 20;

impl Service {
    pub async fn validate(&self, sent: Submission, draw: bool) -> Result<Validation, Error> {
        let (limits, allowance) = (self.settings.limits.clone(), self.settings.max_job_memory);
        let folder = self.folder.root().to_owned();
        self.check(sent, move |Submission { json, files }, control| {
            let input = Input::parse(&json, &Files::attached(files), &limits)?;
            let validation = Validation::new(&input, &input.inspect(&allowance, &folder, control)?);
            let drawn = input.cases().into_iter().next().filter(|_| draw);
            Ok(Validation { outlines: drawn.map(outlines), region_outlines: drawn.map(region_outlines), ..validation })
        })
        .await
    }

    /// Gives the id of the job or study, once it is on disk. A bad case makes no job.
    pub async fn submit(
        self: &Arc<Self>,
        kind: WorkKind,
        sent: Submission,
        key: Option<String>,
    ) -> Result<String, Error> {
        let (key, sent) = match key {
            Some(text) => {
                self.compute(|| (Some(IdempotencyKey { text, fingerprint: sent.fingerprint() }), sent)).await?
            }
            None => (None, sent),
        };
        if let Some(earlier) = self.store.precheck(kind, key.as_ref(), self.settings.max_queue).await? {
            return Ok(earlier);
        }
        let service = self.clone();
        let work = self.check(sent, move |sent, control| service.prepare(kind, sent, control)).await?;
        // In a task of its own, so that a client who hangs up cannot part the commit from the wake-up.
        let service = self.clone();
        let accepting = async move {
            let id = service.store.accept(&work, key.as_ref(), service.settings.max_queue).await?;
            tracing::info!(id, ?kind, jobs = work.jobs.len(), "accepted");
            service.dispatch_due.notify_one();
            Ok(id)
        };
        tokio::spawn(accepting.in_current_span()).await?
    }

    /// Runs checks off the async threads, and stops them if the client goes away.
    async fn check<T: Send + 'static>(
        &self,
        sent: Submission,
        checks: impl FnOnce(Submission, &Control) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Error> {
        let is_large =
            sent.json.len() + sent.files.iter().map(|(_, content)| content.len()).sum::<usize>() > LARGE_BYTES;
        let turn = if is_large { Some(self.large_check.clone().lock_owned().await) } else { None };
        let abandon = CancelOnDrop(Arc::default());
        let control = abandon.0.clone();
        Ok(self.compute(move || (checks(sent, &control), turn).0).await??)
    }

    fn prepare(
        &self,
        kind: WorkKind,
        Submission { json, files }: Submission,
        control: &Control,
    ) -> Result<NewWork, Refusal> {
        let refusal = |detail: String| Err(Refusal::Invalid(vec![InputError::new("", detail)]));
        let (attached, limits) = (Files::attached(files), &self.settings.limits);
        let input = match kind {
            WorkKind::Study => match study::parse(&json, &attached, limits) {
                Err(_) if case::parse(&json, &attached, limits).is_ok() => {
                    return refusal("this is a case; send it to /v1/jobs, or put it under \"case\" in a study".into());
                }
                study => Input::Study(study?),
            },
            WorkKind::Job => match case::parse(&json, &attached, limits) {
                Err(_) if study::is_study(&json) => return refusal("this is a study; send it to /v1/studies".into()),
                case => Input::Case(Box::new(case?)),
            },
        };
        let (members, room) = (input.cases().len(), self.settings.max_queue);
        if members as u64 > room {
            return refusal(format!("its {members} members cannot fit in a queue of {room} (--max-queue); split it"));
        }
        let forecasts = input.inspect(&self.settings.max_job_memory, self.folder.root(), control)?;
        match input.data_files() {
            Ok(files) => Ok(new_work(input, json, files, forecasts)),
            Err(cause) => refusal(cause.to_string()),
        }
    }
}

fn new_work(input: Input, sent: Vec<u8>, files: Vec<(String, Vec<u8>)>, forecasts: Vec<Forecast>) -> NewWork {
    let (study, draws, cases) = match input {
        Input::Case(case) => (None, None, vec![(case.name, sent)]),
        Input::Study(study) => {
            // A solve that draws share needs them all, so its job is the whole study.
            let is_shared = study.drawn.as_ref().is_some_and(|drawn| drawn.is_shared);
            let job = |Member { case, .. }| (case.name, if is_shared { sent.clone() } else { case.json });
            let cases = study.members.into_iter().map(job).collect();
            (Some((study.name, sent)), study.drawn.and_then(|drawn| serde_json::to_string(&drawn).ok()), cases)
        }
    };
    let jobs = cases.into_iter().zip(forecasts).map(|((name, json), forecast)| NewJob { name, json, forecast });
    NewWork { study, draws, jobs: jobs.collect(), files }
}

struct CancelOnDrop(Arc<Control>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
