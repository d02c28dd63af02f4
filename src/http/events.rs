//! `/v1/jobs/{id}/events`: a job's status and progress, as server-sent events.

use std::{sync::Arc, time::Duration};

use axum::{
    extract::{Path, State},
    response::{
        IntoResponse, Sse,
        sse::{Event, KeepAlive},
    },
};
use futures_util::stream;
use serde_json::json;

use super::{App, Problem, jobs::JobView};
use crate::jobs::{Job, Service, Status, Subscription};

/// Ten updates a second look smooth, and more would only load the client.
const PROGRESS_PERIOD: Duration = Duration::from_millis(100);

/// Follow a job
///
/// A `status` event holds the whole job, at once and at each change. A `progress` event holds its `status` and
/// `progress`. The stream ends with the job, or when the server stops.
#[utoipa::path(get, path = "/v1/jobs/{id}/events", tag = "jobs", responses(
    (status = 200, description = "Server-sent events", content(("text/event-stream"))),
))]
pub async fn follow_job(State(app): State<App>, Path(id): Path<String>) -> Result<impl IntoResponse, Problem> {
    let watch = app.service.watch(&id);
    let job = app.service.job(&id).await?;
    let follower = Follower { service: app.service, watch, job, is_told: false };
    let events = stream::unfold(follower, async |mut follower| Some((follower.next().await?, follower)));
    // The header keeps nginx from holding events back.
    Ok(([("x-accel-buffering", "no")], Sse::new(events).keep_alive(KeepAlive::default())))
}

struct Follower {
    service: Arc<Service>,
    watch: Subscription,
    job: Job,
    /// Whether the client has heard of the job's present status.
    is_told: bool,
}

impl Follower {
    async fn next(&mut self) -> Option<Result<Event, axum::Error>> {
        while self.is_told {
            if self.job.status.has_ended() {
                return None;
            }
            tokio::select! {
                () = self.service.stopped() => return None,
                () = self.watch.changed() => {
                    let job = self.service.job(&self.job.id).await.ok()?;
                    if job.status != self.job.status {
                        (self.job, self.is_told) = (job, false);
                    }
                }
                () = tokio::time::sleep(PROGRESS_PERIOD), if self.job.status == Status::Running => {
                    if let Some(progress) = self.service.progress(&self.job.id).filter(|&now| now > self.job.progress) {
                        self.job.progress = progress;
                        let data = json!({ "status": self.job.status, "progress": progress });
                        return Some(Event::default().event("progress").json_data(data));
                    }
                }
            }
        }
        self.is_told = true;
        Some(Event::default().event("status").json_data(JobView::from(self.job.clone())))
    }
}
