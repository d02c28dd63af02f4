//! `/v1/studies`: families of jobs, and their tables.

use axum::{
    Json,
    extract::{Path, Query, Request, State},
    http::{StatusCode, header},
    response::IntoResponse,
};
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    App, Problem, body, files,
    query::{Listing, Wait},
};
use crate::{
    jobs::{Study, WorkKind},
    study::Table,
};

/// A study without its members.
#[derive(Serialize, ToSchema)]
struct StudyHead {
    #[serde(flatten)]
    study: Study,
    links: StudyLinks,
}

/// Paths on this server.
#[derive(Serialize, ToSchema)]
struct StudyLinks {
    #[serde(rename = "self")]
    own: String,
    case: String,
    /// The listing of its members.
    jobs: String,
    table: String,
    csv: String,
    cancel: String,
}

impl From<Study> for StudyHead {
    fn from(study: Study) -> Self {
        let (own, jobs) = (format!("/v1/studies/{}", study.id), format!("/v1/jobs?study={}", study.id));
        let [case, table, csv, cancel] = ["case", "table", "table.csv", "cancel"].map(|route| format!("{own}/{route}"));
        Self { study, links: StudyLinks { own, case, jobs, table, csv, cancel } }
    }
}

#[derive(Serialize, ToSchema)]
#[schema(as = Study)]
pub struct StudyView {
    #[serde(flatten)]
    head: StudyHead,
    /// The members' ids, in the order of the table's rows. Draws that share a solve have one together.
    jobs: Vec<String>,
    #[serde(flatten)]
    table: Table,
}

#[derive(Serialize, ToSchema)]
pub struct StudyPage {
    studies: Vec<StudyHead>,
    /// Null on the last page.
    #[schema(required)]
    next_cursor: Option<String>,
}

/// The table is read after the status, so a study that has ended comes with its final one.
async fn view(app: &App, study: Study) -> Result<StudyView, Problem> {
    let (jobs, table) = app.service.table(&study.id).await?;
    Ok(StudyView { head: study.into(), jobs, table })
}

/// Submit a convergence study, a sweep or an uncertainty study
///
/// Every member is checked before any is queued.
#[utoipa::path(post, path = "/v1/studies", tag = "studies", params(Wait), responses(
    (status = 201, description = "The study and its jobs are on disk", body = StudyView,
        headers(("Location" = String, description = "The study's path"))),
))]
pub async fn submit_study(State(app): State<App>, request: Request) -> Result<impl IntoResponse, Problem> {
    let (id, patience) = body::submit(&app, WorkKind::Study, request).await?;
    let study = view(&app, app.service.await_study(&id, patience).await?).await?;
    Ok((StatusCode::CREATED, [(header::LOCATION, study.head.links.own.clone())], Json(study)))
}

/// List studies, newest first
#[utoipa::path(get, path = "/v1/studies", tag = "studies", params(Listing), responses(
    (status = 200, description = "One page", body = StudyPage),
))]
pub async fn list_studies(State(app): State<App>, Query(listing): Query<Listing>) -> Result<Json<StudyPage>, Problem> {
    let page = app.service.studies(listing.filter()?).await?;
    let studies = page.items.into_iter().map(StudyHead::from).collect();
    Ok(Json(StudyPage { studies, next_cursor: page.next_cursor }))
}

/// Get a study, with its table so far
#[utoipa::path(get, path = "/v1/studies/{id}", tag = "studies", params(Wait), responses(
    (status = 200, description = "The study", body = StudyView),
))]
pub async fn get_study(
    State(app): State<App>,
    Path(id): Path<String>,
    Query(wait): Query<Wait>,
) -> Result<Json<StudyView>, Problem> {
    Ok(Json(view(&app, app.service.await_study(&id, wait.patience()?).await?).await?))
}

/// Stop a study's members and keep what has ended
#[utoipa::path(post, path = "/v1/studies/{id}/cancel", tag = "studies", responses(
    (status = 200, description = "The study", body = StudyView),
))]
pub async fn cancel_study(State(app): State<App>, Path(id): Path<String>) -> Result<Json<StudyView>, Problem> {
    app.service.cancel(WorkKind::Study, &id).await?;
    Ok(Json(view(&app, app.service.study(&id).await?).await?))
}

/// Stop a study and remove it with its jobs and their files
#[utoipa::path(delete, path = "/v1/studies/{id}", tag = "studies", responses(
    (status = 204, description = "It is gone"),
))]
pub async fn delete_study(State(app): State<App>, Path(id): Path<String>) -> Result<StatusCode, Problem> {
    app.service.delete(WorkKind::Study, &id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Get a study as it was sent
#[utoipa::path(get, path = "/v1/studies/{id}/case", tag = "studies", responses(
    (status = 200, description = "The same bytes", body = Object, content_type = "application/json"),
))]
pub async fn get_study_case(State(app): State<App>, Path(id): Path<String>) -> Result<impl IntoResponse, Problem> {
    Ok(([(header::CONTENT_TYPE, "application/json")], app.service.study_json(&id).await?))
}

/// Get a study's table
#[utoipa::path(get, path = "/v1/studies/{id}/table", tag = "studies", responses(
    (status = 200, description = "The table so far", body = Table),
))]
pub async fn get_table(State(app): State<App>, Path(id): Path<String>) -> Result<Json<Table>, Problem> {
    Ok(Json(app.study_table(&id).await?))
}

/// Get a study's table as CSV
#[utoipa::path(get, path = "/v1/studies/{id}/table.csv", tag = "studies", responses(
    (status = 200, description = "The table so far", body = String, content_type = "text/csv"),
))]
pub async fn get_table_csv(State(app): State<App>, Path(id): Path<String>) -> Result<impl IntoResponse, Problem> {
    let table = app.study_table(&id).await?;
    Ok((files::download_headers("table.csv"), app.service.compute(move || table.to_csv()).await?))
}
