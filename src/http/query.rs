//! The query parameters that routes share.

use std::time::Duration;

use axum::extract::Request;
use serde::Deserialize;
use utoipa::IntoParams;

use super::Problem;
use crate::jobs::{Filter, Status};

/// In seconds. It bounds how long a forgotten request holds its connection.
const LONGEST_WAIT: f64 = 3600.0;
/// About a screen of a list; the largest page still answers at once.
const DEFAULT_LIMIT: i64 = 50;
const LARGEST_LIMIT: i64 = 1000;

/// Drops the parameters that have no value, as a form sends its blank fields, so that they take their defaults.
pub async fn drop_empty(mut request: Request) -> Request {
    if let Some(query) = request.uri().query() {
        let has_value = |pair: &&str| pair.split_once('=').is_some_and(|(_, value)| !value.is_empty());
        let kept: Vec<_> = query.split('&').filter(has_value).collect();
        let mut uri = request.uri().clone().into_parts();
        uri.path_and_query = format!("{}?{}", request.uri().path(), kept.join("&")).parse().ok();
        if let Ok(uri) = uri.try_into() {
            *request.uri_mut() = uri;
        }
    }
    request
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Wait {
    /// Holds the answer until the end, or for this many seconds, and at most for an hour.
    #[param(minimum = 0, nullable = false)]
    wait: Option<f64>,
}

impl Wait {
    pub fn patience(&self) -> Result<Duration, Problem> {
        match self.wait.unwrap_or_default() {
            seconds if seconds >= 0.0 => Ok(Duration::from_secs_f64(seconds.abs().min(LONGEST_WAIT))),
            _ => Err(Problem::bad_request("`wait` is a number of seconds, from 0 up")),
        }
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Listing {
    /// Only those with this status.
    #[param(inline, nullable = false)]
    status: Option<Status>,
    /// The size of a page: 50 unless given, and at most 1000.
    #[param(minimum = 1, nullable = false)]
    limit: Option<i64>,
    /// The `next_cursor` of the page before.
    #[param(nullable = false, pattern = "^[0-9]{0,18}$")]
    cursor: Option<String>,
}

impl Listing {
    pub fn filter(&self) -> Result<Filter, Problem> {
        if self.limit.is_some_and(|limit| limit < 1) {
            return Err(Problem::bad_request("`limit` is at least 1"));
        }
        let cursor = self.cursor.as_deref().unwrap_or_default();
        if cursor.len() > 18 || !cursor.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Problem::bad_request("`cursor` must be the `next_cursor` of an earlier page"));
        }
        let limit = self.limit.unwrap_or(DEFAULT_LIMIT).min(LARGEST_LIMIT) as u32;
        Ok(Filter { status: self.status, cursor: cursor.parse().ok(), limit })
    }
}
