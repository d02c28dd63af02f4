//! Talks to a server, and tries again while it is away.

use std::{
    cell::Cell,
    io::{self, Read},
    thread,
    time::{Duration, Instant},
};

use serde::{Deserialize, de::DeserializeOwned};
use ureq::{
    Agent, Body, RequestBuilder,
    http::{Response, StatusCode, Uri, header},
};

use super::Stop;
use crate::failure::InputError;

/// A server that has never answered is more likely a wrong address than one that restarts.
const FIRST_PATIENCE: Duration = Duration::from_secs(10);
/// Between tries: a restarted server is found soon, and one that is down is not flooded.
const PAUSE: Duration = Duration::from_millis(500);

pub struct Client {
    agent: Agent,
    server: String,
    token: Option<String>,
    patience: Duration,
    has_answered: Cell<bool>,
}

#[derive(Deserialize)]
struct ErrorBody {
    detail: String,
    #[serde(default)]
    errors: Vec<InputError>,
}

impl Client {
    pub fn new(server: &str, token: Option<String>, patience: Duration) -> Result<Self, Stop> {
        let server = server.trim_end_matches('/');
        let server = if server.contains("://") { server.to_owned() } else { format!("http://{server}") };
        let address = server.parse::<Uri>().ok().filter(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
        let address =
            address.ok_or_else(|| Stop::BadInput("--server is a URL, such as http://127.0.0.1:8080".into()))?;
        let mut config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_connect(Some(Duration::from_secs(10)))
            .timeout_per_read(Some(Duration::from_secs(600)));
        if matches!(address.host(), Some("localhost" | "127.0.0.1" | "[::1]")) {
            config = config.proxy(None);
        }
        Ok(Self { agent: config.build().into(), server, token, patience, has_answered: Cell::new(false) })
    }

    pub fn url(&self, path: &str) -> String {
        format!("{}{path}", self.server)
    }

    pub fn get<T: DeserializeOwned>(&self, path: &str) -> Result<T, Stop> {
        decode(&self.download(path, read_all)?)
    }

    /// `take` starts afresh each time that the connection breaks.
    pub fn download<T>(&self, path: &str, take: impl Fn(&mut dyn Read) -> io::Result<T>) -> Result<T, Stop> {
        self.persist(|| self.authorized(self.agent.get(self.url(path))).call(), take)
    }

    /// Its `Idempotency-Key` makes it safe to send again.
    pub fn post<T: DeserializeOwned>(&self, path: &str, parts: &[(&str, &[u8])]) -> Result<T, Stop> {
        let key = uuid::Uuid::now_v7().to_string();
        let form = multipart(parts, &key);
        let send = || {
            (self.authorized(self.agent.post(self.url(path))).header("idempotency-key", &key))
                .content_type(format!("multipart/form-data; boundary={key}"))
                .send(&form[..])
        };
        decode(&self.persist(send, read_all)?)
    }

    fn authorized<Body>(&self, request: RequestBuilder<Body>) -> RequestBuilder<Body> {
        match &self.token {
            Some(token) => request.header(header::AUTHORIZATION, format!("Bearer {}", token.trim())),
            None => request,
        }
    }

    fn persist<T>(
        &self,
        send: impl Fn() -> Result<Response<Body>, ureq::Error>,
        take: impl Fn(&mut dyn Read) -> io::Result<T>,
    ) -> Result<T, Stop> {
        let mut first_failure = None;
        loop {
            let (cause, pause) = match send() {
                Err(cause) => (cause.to_string(), PAUSE),
                Ok(mut response) => {
                    self.has_answered.set(true);
                    let pause = retry_after(&response).unwrap_or(PAUSE);
                    match response.status().as_u16() {
                        200 | 201 => match take(&mut response.body_mut().as_reader()) {
                            Ok(taken) => return Ok(taken),
                            Err(cause) if is_local(&cause) => return Err(Stop::failed(cause)),
                            Err(cause) => (cause.to_string(), pause),
                        },
                        429 | 502..=504 => (complaint(&mut response), pause),
                        400 | 413 | 422 => return Err(Stop::BadInput(complaint(&mut response))),
                        _ => return Err(Stop::Failed(complaint(&mut response))),
                    }
                }
            };
            let since = *first_failure.get_or_insert_with(|| {
                eprintln!("waiting for {}: {cause}", self.server);
                Instant::now()
            });
            let patience = if self.has_answered.get() { self.patience } else { self.patience.min(FIRST_PATIENCE) };
            if since.elapsed() >= patience {
                return Err(Stop::Failed(format!("gave up on the server at {} (--server): {cause}", self.server)));
            }
            thread::sleep(pause);
        }
    }
}

/// Whether an error is of this machine's disk, and not of the connection.
fn is_local(cause: &io::Error) -> bool {
    use io::ErrorKind::{
        FileTooLarge, IsADirectory, NotFound, PermissionDenied, QuotaExceeded, ReadOnlyFilesystem, StorageFull,
    };
    [FileTooLarge, IsADirectory, NotFound, PermissionDenied, QuotaExceeded, ReadOnlyFilesystem, StorageFull]
        .contains(&cause.kind())
}

fn retry_after(response: &Response<Body>) -> Option<Duration> {
    let seconds: u64 = response.headers().get(header::RETRY_AFTER)?.to_str().ok()?.parse().ok()?;
    Some(Duration::from_secs(seconds.clamp(1, 60)))
}

fn complaint(response: &mut Response<Body>) -> String {
    let problem = response.body_mut().read_to_vec().ok().and_then(|json| serde_json::from_slice(&json).ok());
    match (response.status(), problem) {
        (StatusCode::UNAUTHORIZED, _) => "the server needs a valid token; set POROSHIFT_TOKEN or give --token".into(),
        (_, Some(ErrorBody { detail, errors })) if errors.is_empty() => detail,
        (_, Some(ErrorBody { errors, .. })) => InputError::list(&errors),
        (status, None) => format!("the server answered {status}"),
    }
}

fn read_all(body: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    body.read_to_end(&mut bytes).map(|_| bytes)
}

fn decode<T: DeserializeOwned>(json: &[u8]) -> Result<T, Stop> {
    serde_json::from_slice(json).map_err(|cause| Stop::Failed(format!("that is no poroshift server's answer: {cause}")))
}

fn multipart(parts: &[(&str, &[u8])], boundary: &str) -> Vec<u8> {
    let mut form = Vec::new();
    for (name, content) in parts {
        let name = name.replace('"', "\\\"");
        form.extend(format!("--{boundary}\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n").bytes());
        form.extend_from_slice(content);
        form.extend(b"\r\n");
    }
    form.extend(format!("--{boundary}--\r\n").bytes());
    form
}
