//! The query parameters that jobs and studies share.

use std::time::Duration;

use serde::Deserialize;
use utoipa::IntoParams;

use super::Problem;
use crate::jobs::{Filter, Status};

/// In seconds. It bounds how long a forgotten request holds its connection.
const LONGEST_WAIT: f64 = 3600.0;
/// About a screen of a list; the largest page still answers at once.
const DEFAULT_LIMIT: i64 = 50;
const LARGEST_LIMIT: i64 = 1000;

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
