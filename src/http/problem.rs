//! Every error, as `application/problem+json` (RFC 9457).

use axum::{
    Json,
    extract::Request,
    http::{HeaderValue, StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use serde::Serialize;
use utoipa::ToSchema;

use crate::{
    case::Refusal,
    export::ReadError,
    failure::InputError,
    jobs::{self, Job},
};

pub const MEDIA_TYPE: &str = "application/problem+json";
/// In seconds.
const RETRY_AFTER: HeaderValue = HeaderValue::from_static("5");

#[derive(Debug, Serialize, ToSchema)]
pub struct Problem {
    /// Always `about:blank`: the status is the kind of problem.
    r#type: &'static str,
    title: &'static str,
    status: u16,
    /// What is wrong, and the remedy.
    detail: String,
    /// All the errors of a case.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    errors: Vec<InputError>,
    /// Where the text stops being JSON.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    column: Option<usize>,
}

impl Problem {
    pub fn new(status: StatusCode, detail: impl Into<String>) -> Self {
        let (title, status) = (status.canonical_reason().unwrap_or("Error"), status.as_u16());
        let detail = detail.into();
        Self { r#type: "about:blank", title, status, detail, errors: Vec::new(), line: None, column: None }
    }

    pub fn bad_request(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, detail)
    }

    pub fn no_result(job: &Job) -> Self {
        let detail = match (&job.error, job.status) {
            (Some(error), _) => format!("the job has no result, since it failed: {error}"),
            (None, status) if status.has_ended() => format!("the job has no result, since it was {}", status.name()),
            (None, status) => {
                format!("the job is still {0}; wait for it with /v1/jobs/{1}?wait=60", status.name(), job.id)
            }
        };
        Self::new(StatusCode::CONFLICT, detail)
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let mut response = (status, [(header::CONTENT_TYPE, MEDIA_TYPE)], Json(self)).into_response();
        if status == StatusCode::TOO_MANY_REQUESTS {
            response.headers_mut().insert(header::RETRY_AFTER, RETRY_AFTER);
        }
        response
    }
}

impl From<Refusal> for Problem {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Syntax { line, column, .. } => {
                Self { line: Some(line), column: Some(column), ..Self::bad_request(refusal.to_string()) }
            }
            Refusal::Invalid(errors) => {
                let detail = match errors.as_slice() {
                    [only] => only.to_string(),
                    all => format!("there are {} errors; `errors` has the place and the remedy of each", all.len()),
                };
                Self { errors, ..Self::new(StatusCode::UNPROCESSABLE_ENTITY, detail) }
            }
        }
    }
}

impl From<jobs::Error> for Problem {
    fn from(error: jobs::Error) -> Self {
        let status = match error {
            jobs::Error::Refused(refusal) => return refusal.into(),
            jobs::Error::NotFound(_) => StatusCode::NOT_FOUND,
            jobs::Error::Conflict(_) => StatusCode::CONFLICT,
            jobs::Error::QueueFull(_) => StatusCode::TOO_MANY_REQUESTS,
            jobs::Error::KeyReused => StatusCode::UNPROCESSABLE_ENTITY,
            jobs::Error::Database(_) | jobs::Error::Io(_) | jobs::Error::Json(_) => {
                tracing::error!(%error, "a request failed");
                if error.is_disk_full() {
                    let detail = "the server's disk is full; delete old jobs or make room, and try again";
                    return Self::new(StatusCode::INSUFFICIENT_STORAGE, detail);
                }
                let detail = "the server failed; its log has the cause, under this answer's X-Request-Id";
                return Self::new(StatusCode::INTERNAL_SERVER_ERROR, detail);
            }
        };
        Self::new(status, error.to_string())
    }
}

impl From<std::io::Error> for Problem {
    fn from(cause: std::io::Error) -> Self {
        match cause.kind() {
            std::io::ErrorKind::NotFound => Self::new(StatusCode::NOT_FOUND, "the job's files have been deleted"),
            _ => jobs::Error::Io(cause).into(),
        }
    }
}

impl From<ReadError> for Problem {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::BadOption(detail) => Self::bad_request(detail),
            ReadError::Absent(detail) => Self::new(StatusCode::NOT_FOUND, detail),
            ReadError::Io(cause) => cause.into(),
        }
    }
}

/// Recasts the errors that the libraries answer with, such as a wrong method, a bad query or a bad range.
pub async fn standardize(request: Request, next: Next) -> Response {
    let method = request.method().clone();
    let response = next.run(request).await;
    let status = response.status();
    if status.as_u16() < 400 || response.headers().get(header::CONTENT_TYPE).is_some_and(|kind| kind == MEDIA_TYPE) {
        return response;
    }
    let (mut head, body) = response.into_parts();
    let text = axum::body::to_bytes(body, 4096).await.unwrap_or_default();
    let detail = match status {
        StatusCode::METHOD_NOT_ALLOWED => format!("this route takes no {method}; the Allow header lists what it takes"),
        StatusCode::RANGE_NOT_SATISFIABLE => "ask for one range that starts within the file".into(),
        _ if text.is_empty() => status.canonical_reason().unwrap_or_default().to_lowercase(),
        _ => String::from_utf8_lossy(&text).into_owned(),
    };
    head.headers.remove(header::CONTENT_LENGTH);
    head.headers.remove(header::CONTENT_TYPE);
    (head.headers, Problem::new(status, detail)).into_response()
}
