//! Reads the values of flags.

use std::{
    net::{SocketAddr, ToSocketAddrs},
    time::Duration,
};

use crate::bytes::Bytes;
use axum::http::{HeaderValue, Uri};

/// SQLite stores nothing larger in one row.
const LARGEST_BODY: Bytes = Bytes(990_000_000);

pub fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let found = text.to_socket_addrs().ok().and_then(|all| all.min_by_key(SocketAddr::is_ipv6));
    found.ok_or("give an address and a port, such as 127.0.0.1:8080")
}

pub fn body_size(text: &str) -> Result<Bytes, String> {
    let size = text.parse()?;
    if size <= LARGEST_BODY { Ok(size) } else { Err(format!("the store takes at most {LARGEST_BODY}")) }
}

pub fn duration(text: &str) -> Result<Duration, &'static str> {
    const CENTURY: f64 = 36_525.0 * 86_400.0;
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let seconds = match unit.trim() {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" | "min" => 60.0,
        "h" => 3600.0,
        "d" | "day" | "days" => 86_400.0,
        _ => f64::NAN,
    };
    let seconds = number.trim().parse().map(|number: f64| number * seconds).ok().filter(|&seconds| seconds > 0.0);
    let duration = seconds.map(|seconds| Duration::from_secs_f64(seconds.min(CENTURY)));
    duration.ok_or("give a time above zero, such as 90s, 15min, 2h or 30d")
}

/// As a browser writes it.
pub fn origin(text: &str) -> Result<HeaderValue, &'static str> {
    let origin = text.trim().trim_end_matches('/').to_ascii_lowercase();
    let is_whole = origin
        .parse::<Uri>()
        .is_ok_and(|uri| uri.scheme().is_some() && uri.path_and_query().is_none_or(|rest| rest == "/"));
    let origin = HeaderValue::try_from(origin).ok().filter(|_| is_whole);
    origin.ok_or("give each origin in full and with no path, such as https://dashboard.example.com")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_take_units() {
        for (text, seconds) in [("90", 90.0), ("1.5 h", 5400.0), ("15min", 900.0), ("30d", 2_592_000.0)] {
            assert_eq!(duration(text), Ok(Duration::from_secs_f64(seconds)), "{text}");
        }
        for text in ["", "0", "-5s", "soon", "3 weeks"] {
            assert!(duration(text).is_err(), "{text}");
        }
    }

    #[test]
    fn an_origin_has_a_scheme_and_no_path() {
        assert_eq!(origin("https://Dash.Example:8443/").unwrap(), "https://dash.example:8443");
        for text in ["*", "null", "dash.example", "https://dash.example/app"] {
            assert!(origin(text).is_err(), "{text}");
        }
    }
}
