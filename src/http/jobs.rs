//! `/v1/jobs`: submit, list, read, cancel and delete.

use axum::{
    Json,
    extract::{Path, Query, Request, State},
    http::{StatusCode, header},
    response::IntoResponse,
};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{
    App, Problem, body,
    query::{Listing, Wait},
};
use crate::jobs::{Job, WorkKind};

#[derive(Serialize, ToSchema)]
#[schema(as = Job)]
pub struct JobView {
    #[serde(flatten)]
    job: Job,
    links: JobLinks,
}

/// Paths on this server.
#[derive(Serialize, ToSchema)]
struct JobLinks {
    #[serde(rename = "self")]
    own: String,
    case: String,
    events: String,
    result: String,
    files: String,
    zip: String,
    cancel: String,
}

impl From<Job> for JobView {
    fn from(job: Job) -> Self {
        let own = format!("/v1/jobs/{}", job.id);
        let [case, events, result, files, zip, cancel] =
            ["case", "events", "result", "files", "files.zip", "cancel"].map(|route| format!("{own}/{route}"));
        Self { job, links: JobLinks { own, case, events, result, files, zip, cancel } }
    }
}

#[derive(Serialize, ToSchema)]
pub struct JobPage {
    jobs: Vec<JobView>,
    /// Null on the last page.
    #[schema(required)]
    next_cursor: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Membership {
    /// Only the members of the study with this id, or with `none` only the jobs that belong to no study.
    #[param(nullable = false)]
    study: Option<String>,
}

/// Submit a case
///
/// A bad case makes no job.
#[utoipa::path(post, path = "/v1/jobs", tag = "jobs", params(Wait), responses(
    (status = 201, description = "The job is on disk", body = JobView,
        headers(("Location" = String, description = "The job's path"))),
))]
pub async fn submit_job(State(app): State<App>, request: Request) -> Result<impl IntoResponse, Problem> {
    let (id, patience) = body::submit(&app, WorkKind::Job, request).await?;
    let job = JobView::from(app.service.await_job(&id, patience).await?);
    Ok((StatusCode::CREATED, [(header::LOCATION, job.links.own.clone())], Json(job)))
}

/// List jobs, newest first
#[utoipa::path(get, path = "/v1/jobs", tag = "jobs", params(Listing, Membership), responses(
    (status = 200, description = "One page", body = JobPage),
))]
pub async fn list_jobs(
    State(app): State<App>,
    Query(listing): Query<Listing>,
    Query(membership): Query<Membership>,
) -> Result<Json<JobPage>, Problem> {
    let study = membership.study.as_deref().map(|study| Some(study).filter(|&study| study != "none"));
    let page = app.service.jobs(listing.filter()?, study).await?;
    Ok(Json(JobPage { jobs: page.items.into_iter().map(JobView::from).collect(), next_cursor: page.next_cursor }))
}

/// Get a job
#[utoipa::path(get, path = "/v1/jobs/{id}", tag = "jobs", params(Wait), responses(
    (status = 200, description = "The job", body = JobView),
))]
pub async fn get_job(
    State(app): State<App>,
    Path(id): Path<String>,
    Query(wait): Query<Wait>,
) -> Result<Json<JobView>, Problem> {
    Ok(Json(app.service.await_job(&id, wait.patience()?).await?.into()))
}

/// Stop a job and keep its record
#[utoipa::path(post, path = "/v1/jobs/{id}/cancel", tag = "jobs", responses(
    (status = 200, description = "The job. One that had ended is unchanged", body = JobView),
))]
pub async fn cancel_job(State(app): State<App>, Path(id): Path<String>) -> Result<Json<JobView>, Problem> {
    app.service.cancel(WorkKind::Job, &id).await?;
    Ok(Json(app.service.job(&id).await?.into()))
}

/// Stop a job and remove it with its files
#[utoipa::path(delete, path = "/v1/jobs/{id}", tag = "jobs", responses(
    (status = 204, description = "It is gone"),
    (status = 409, description = "It is a member of a study"),
))]
pub async fn delete_job(State(app): State<App>, Path(id): Path<String>) -> Result<StatusCode, Problem> {
    app.service.delete(WorkKind::Job, &id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Get a job's case, as it was sent
#[utoipa::path(get, path = "/v1/jobs/{id}/case", tag = "jobs", responses(
    (status = 200, description = "The same bytes", body = Object, content_type = "application/json"),
))]
pub async fn get_case(State(app): State<App>, Path(id): Path<String>) -> Result<impl IntoResponse, Problem> {
    Ok(([(header::CONTENT_TYPE, "application/json")], app.service.case(&id).await?))
}
