//! Reads what a client sends: JSON, or multipart with data files. Streams what is too large to hold.

use std::{collections::HashSet, future, io, time::Duration};

use axum::{
    body::{Body, Bytes},
    extract::{FromRequest, Multipart, Query, Request, multipart::MultipartError},
    http::{HeaderMap, HeaderName, StatusCode, header},
};
use futures_util::{StreamExt, stream};
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;

use super::{App, Problem, query::Wait};
use crate::jobs::{Submission, WorkKind};

/// How long a refused body is still read.
const LINGER: Duration = Duration::from_secs(5);
/// A body of which nothing comes for this long has stalled.
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

#[derive(Clone, Copy)]
pub struct BodyLimits {
    pub size: crate::bytes::Bytes,
    /// From its start to its end.
    pub time: Duration,
}

impl FromRequest<App> for Submission {
    type Rejection = Problem;

    async fn from_request(request: Request, app: &App) -> Result<Self, Problem> {
        let stalled = CancellationToken::new();
        let request = request.map(|body| watch_for_pauses(body, stalled.clone()));
        let detail = match timeout(app.body_limits.time, stalled.run_until_cancelled(read(request, app))).await {
            Ok(Some(submission)) => return submission,
            Ok(None) => {
                format!("nothing of the body came for {LONGEST_PAUSE:?}; check its Content-Length, and send it again")
            }
            Err(_) => format!(
                "the body did not arrive within {:?} (--max-body-time); send it over a faster line, or raise that limit",
                app.body_limits.time
            ),
        };
        Err(Problem::new(StatusCode::REQUEST_TIMEOUT, detail))
    }
}

fn watch_for_pauses(body: Body, stalled: CancellationToken) -> Body {
    Body::from_stream(
        stream::unfold((body.into_data_stream(), stalled), async |(mut chunks, stalled)| {
            let Ok(chunk) = timeout(LONGEST_PAUSE, chunks.next()).await else {
                stalled.cancel();
                return future::pending().await;
            };
            Some((chunk?, (chunks, stalled)))
        })
        .fuse(),
    )
}

async fn read(request: Request, app: &App) -> Result<Submission, Problem> {
    let most = app.body_limits.size;
    let refusal = |status, detail: String| match status {
        StatusCode::PAYLOAD_TOO_LARGE => {
            Problem::new(status, format!("the body is over the limit of {most} (--max-body)"))
        }
        _ => Problem::bad_request(detail),
    };
    if text(request.headers(), header::CONTENT_LENGTH).parse::<u64>().is_ok_and(|length| length > most.0) {
        ignore(request);
        return Err(refusal(StatusCode::PAYLOAD_TOO_LARGE, String::new()));
    }
    if !text(request.headers(), header::CONTENT_TYPE).to_ascii_lowercase().starts_with("multipart/") {
        let json = Bytes::from_request(request, app).await.map_err(|bad| refusal(bad.status(), bad.body_text()))?;
        return Ok(Submission { json: json.into(), files: Vec::new() });
    }
    let form = Multipart::from_request(request, app).await.map_err(|bad| refusal(bad.status(), bad.body_text()))?;
    sort(parts(form).await.map_err(|bad| refusal(bad.status(), format!("bad multipart: {}", bad.body_text())))?)
}

fn text(headers: &HeaderMap, name: HeaderName) -> &str {
    headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
}

async fn parts(mut form: Multipart) -> Result<Vec<(String, Vec<u8>)>, MultipartError> {
    let mut parts = Vec::new();
    while let Some(part) = form.next_field().await? {
        parts.push((part.name().unwrap_or_default().to_owned(), part.bytes().await?.into()));
    }
    Ok(parts)
}

/// Tells the case from its data files.
fn sort(mut files: Vec<(String, Vec<u8>)>) -> Result<Submission, Problem> {
    const ADVICE: &str = "as in `curl -F case=@case.json -F faults.csv=@faults.csv`";
    let mut seen = HashSet::new();
    if let Some((name, _)) = files.iter().find(|(name, _)| name.is_empty() || !seen.insert(name)) {
        return Err(Problem::bad_request(format!("each part needs a name of its own, not {name:?}, {ADVICE}")));
    }
    let position = ["case", "study"].iter().find_map(|wanted| files.iter().position(|(name, _)| name == wanted));
    let position = position.ok_or_else(|| Problem::bad_request(format!("no part is named `case`, {ADVICE}")))?;
    Ok(Submission { json: files.remove(position).1, files })
}

/// Reads and drops a refused body, since many clients see only a broken connection if it is closed while they send.
pub fn ignore(request: Request) {
    if !request.headers().contains_key(header::EXPECT) {
        let mut chunks = request.into_body().into_data_stream();
        tokio::spawn(timeout(LINGER, async move { while let Some(Ok(_)) = chunks.next().await {} }));
    }
}

/// Takes in a job or a study. Gives its id, and how long the client will wait for its end.
pub async fn submit(app: &App, kind: WorkKind, request: Request) -> Result<(String, Duration), Problem> {
    let Query(wait) =
        Query::<Wait>::try_from_uri(request.uri()).map_err(|bad| Problem::bad_request(bad.body_text()))?;
    let key = idempotency_key(request.headers());
    let sent = Submission::from_request(request, app).await?;
    let patience = wait.patience()?;
    Ok((app.service.submit(kind, sent, key?).await?, patience))
}

fn idempotency_key(headers: &HeaderMap) -> Result<Option<String>, Problem> {
    let Some(key) = headers.get("idempotency-key") else { return Ok(None) };
    match key.to_str() {
        Ok(key) if (1..=255).contains(&key.len()) => Ok(Some(key.to_owned())),
        _ => Err(Problem::bad_request("an Idempotency-Key is 1 to 255 ASCII characters, such as a UUID")),
    }
}

/// Makes each piece off the async threads when the client is ready for it, so a slow client holds no thread.
pub fn streamed(pieces: impl Iterator<Item = io::Result<Vec<u8>>> + Send + 'static) -> Body {
    Body::from_stream(stream::try_unfold(pieces, async |mut pieces| {
        tokio::task::spawn_blocking(|| Ok::<_, io::Error>(pieces.next().transpose()?.map(|piece| (piece, pieces))))
            .await?
    }))
}
