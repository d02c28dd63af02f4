//! A job's result and files. A name in a URL is only ever looked up among the folder's entries, never joined to a path.

use std::path::PathBuf;

use axum::{
    Json,
    body::Body,
    extract::{Path, Request, State},
    http::{HeaderName, StatusCode, header},
    response::{IntoResponse, Response},
};
use serde::Serialize;
use tower_http::services::ServeFile;
use utoipa::ToSchema;

use super::{App, Problem, archive, body};
use crate::{
    export::Results,
    jobs::{
        Error, Status,
        folder::{self, StoredFile},
    },
    report::Summary,
};

/// Each read of a file is a trip to the blocking pool, so large ones make few trips.
const CHUNK_BYTES: usize = 256 << 10;

#[derive(Serialize, ToSchema)]
pub struct FileList {
    files: Vec<FileEntry>,
}

#[derive(Serialize, ToSchema)]
struct FileEntry {
    name: String,
    bytes: u64,
    /// A path on this server.
    url: String,
}

/// Get a job's `result.json`
#[utoipa::path(get, path = "/v1/jobs/{id}/result", tag = "results", responses(
    (status = 200, description = "The summary", body = Summary),
    (status = 409, description = "The job has not succeeded"),
))]
pub async fn get_result(State(app): State<App>, Path(id): Path<String>) -> Result<Response, Problem> {
    let job = app.service.job(&id).await?;
    let folder = app.service.results(&job).filter(|_| job.status == Status::Succeeded);
    send(folder.ok_or_else(|| Problem::no_result(&job))?.join("result.json"), Request::default()).await
}

/// List a job's files
///
/// They appear all at once when the job ends. A job that failed in mid-run has the outputs that it reached.
#[utoipa::path(get, path = "/v1/jobs/{id}/files", tag = "results", responses(
    (status = 200, description = "By name; none until the job has ended", body = FileList),
))]
pub async fn list_files(State(app): State<App>, Path(id): Path<String>) -> Result<Json<FileList>, Problem> {
    let job = app.service.job(&id).await?;
    let files = match app.service.results(&job) {
        Some(folder) => list(folder).await?,
        None => Vec::new(),
    };
    let entry = |StoredFile { name, bytes, .. }| FileEntry { url: format!("/v1/jobs/{id}/files/{name}"), name, bytes };
    Ok(Json(FileList { files: files.into_iter().map(entry).collect() }))
}

/// Download a file
///
/// A `fields-NNNN.csv` that the case did not ask for is made from the VTU file, and always comes whole.
#[utoipa::path(get, path = "/v1/jobs/{id}/files/{name}", tag = "results",
    params(("Range" = Option<String>, Header, nullable = false, description = "One range, such as `bytes=0-1023`")),
    responses(
        (status = 200, description = "The file", content(("*/*"))),
        (status = 206, description = "The range", content(("*/*"))),
        (status = 409, description = "The job has not ended, or was cancelled"),
        (status = 416, description = "The range lies outside the file"),
))]
pub async fn get_file(
    State(app): State<App>,
    Path((id, name)): Path<(String, String)>,
    request: Request,
) -> Result<Response, Problem> {
    let folder = app.results(&id).await?;
    if let Some(file) = list(folder.clone()).await?.into_iter().find(|file| file.name == name) {
        let response = send(file.path, request).await?;
        let headers = response.status().is_success().then(|| download_headers(&file.name));
        return Ok((headers, response).into_response());
    }
    let absent = || Problem::new(StatusCode::NOT_FOUND, format!("the job has no such file; see /v1/jobs/{id}/files"));
    let output = Results::field_table_output(&name).ok_or_else(absent)?;
    let pieces = app.service.compute(move || Results::open(&folder)?.field_table(output)).await??;
    Ok((download_headers(&format!("fields-{output:04}.csv")), body::streamed(pieces)).into_response())
}

/// Download all of a job's files as a zip archive
#[utoipa::path(get, path = "/v1/jobs/{id}/files.zip", tag = "results", responses(
    (status = 200, description = "The archive, made as it is sent", content(("application/zip"))),
    (status = 409, description = "The job has no files"),
))]
pub async fn get_zip(State(app): State<App>, Path(id): Path<String>) -> Result<Response, Problem> {
    let job = app.service.job(&id).await?;
    let files = list(app.results(&id).await?).await?;
    if files.is_empty() {
        return Err(Problem::no_result(&job));
    }
    let pieces = archive::pieces(files, &job.finished_at.unwrap_or_default());
    Ok((download_headers(&format!("poroshift-{}.zip", job.id)), body::streamed(pieces)).into_response())
}

async fn list(folder: PathBuf) -> Result<Vec<StoredFile>, Problem> {
    Ok(tokio::task::spawn_blocking(move || folder::list(&folder)).await.map_err(Error::from)??)
}

async fn send(path: PathBuf, request: Request) -> Result<Response, Problem> {
    let mut file = ServeFile::new(path).with_buf_chunk_size(CHUNK_BYTES).ignore_multi_range_requests(true);
    Ok(file.try_call(request).await?.map(Body::new))
}

/// `name` is one that poroshift chose. No type is one that a browser would run.
pub fn download_headers(name: &str) -> [(HeaderName, String); 2] {
    let media_type = match name.rsplit('.').next() {
        Some("json") => "application/json",
        Some("csv") if name.starts_with("input-") => "text/csv",
        Some("csv") => "text/csv; charset=utf-8",
        Some("zip") => "application/zip",
        _ => "application/octet-stream",
    };
    [(header::CONTENT_TYPE, media_type.into()), (header::CONTENT_DISPOSITION, format!("attachment; filename={name:?}"))]
}
