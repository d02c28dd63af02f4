//! Who gets in: tokens, and the origins and hosts that a browser may use.

use std::{net::IpAddr, sync::Arc, time::Duration};

use axum::{
    extract::{Request, State},
    http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode, header, uri::Authority},
    middleware::Next,
    response::{IntoResponse, Response},
};
use sha2::{Digest, Sha256};
use subtle::{Choice, ConstantTimeEq};
use tower_http::cors::{AllowHeaders, CorsLayer};

use super::{Problem, body, observe::REQUEST_ID};

pub struct Access {
    /// Digests, so that comparing takes the same time whatever a token's length.
    tokens: Vec<[u8; 32]>,
    origins: Vec<HeaderValue>,
    hosts: Vec<String>,
    on_loopback: bool,
}

impl Access {
    pub fn new(tokens: &[String], origins: Vec<HeaderValue>, hosts: Vec<String>, on_loopback: bool) -> Self {
        Self { tokens: tokens.iter().map(|token| Sha256::digest(token).into()).collect(), origins, hosts, on_loopback }
    }

    /// None unless some foreign origin is allowed.
    pub(super) fn cors(&self) -> Option<CorsLayer> {
        let exposed: [HeaderName; 6] = [
            header::LOCATION,
            header::RETRY_AFTER,
            header::CONTENT_RANGE,
            header::CONTENT_DISPOSITION,
            header::ACCEPT_RANGES,
            REQUEST_ID,
        ];
        let layer = CorsLayer::new()
            .allow_origin(self.origins.clone())
            .allow_methods([Method::GET, Method::POST, Method::DELETE])
            .allow_headers(AllowHeaders::mirror_request())
            .expose_headers(exposed)
            .max_age(Duration::from_secs(600));
        (!self.origins.is_empty()).then_some(layer)
    }

    fn admits(&self, headers: &HeaderMap) -> bool {
        let offered = headers.get(header::AUTHORIZATION).and_then(|value| value.to_str().ok()?.split_once(' '));
        let is_known = |token: &str| {
            let digest = Sha256::digest(token.trim());
            self.tokens.iter().fold(Choice::from(0), |found, known| found | known[..].ct_eq(&digest[..])).into()
        };
        self.tokens.is_empty()
            || offered.is_some_and(|(scheme, token)| scheme.eq_ignore_ascii_case("bearer") && is_known(token))
    }

    /// Without a token, a page elsewhere could point a name of its own at this server and pass for its own page.
    fn knows_host(&self, host: &str) -> bool {
        let Ok(authority) = host.parse::<Authority>() else { return false };
        let name = authority.host();
        let address = name.trim_matches(['[', ']']).parse::<IpAddr>();
        address.is_ok_and(|address| address.is_loopback() || !self.on_loopback)
            || name.eq_ignore_ascii_case("localhost")
            || self.hosts.iter().any(|known| known.eq_ignore_ascii_case(name) || known.eq_ignore_ascii_case(host))
    }

    fn objection(&self, headers: &HeaderMap) -> Option<&'static str> {
        let host = headers.get(header::HOST).map(|host| host.to_str().unwrap_or_default());
        if self.tokens.is_empty() && host.is_some_and(|host| !self.knows_host(host)) {
            return Some("this server does not answer to that Host; start it with --allow-host NAME, or with a token");
        }
        let is_own = |origin: &HeaderValue| {
            let authority = origin.to_str().ok().and_then(|origin| origin.split_once("://")).map(|(_, rest)| rest);
            authority.zip(host).is_some_and(|(authority, host)| authority.eq_ignore_ascii_case(host))
        };
        let mut origins = headers.get_all(header::ORIGIN).iter();
        (origins.any(|origin| !is_own(origin) && !self.origins.contains(origin)))
            .then_some("pages from that Origin may not use this server; start it with --allow-origin ORIGIN")
    }
}

pub(super) async fn require_token(State(access): State<Arc<Access>>, request: Request, next: Next) -> Response {
    if access.admits(request.headers()) {
        return next.run(request).await;
    }
    body::ignore(request);
    let problem = Problem::new(StatusCode::UNAUTHORIZED, "send a valid token, as `Authorization: Bearer TOKEN`");
    ([(header::WWW_AUTHENTICATE, "Bearer")], problem).into_response()
}

pub(super) async fn refuse_strangers(State(access): State<Arc<Access>>, request: Request, next: Next) -> Response {
    let Some(objection) = access.objection(request.headers()) else { return next.run(request).await };
    body::ignore(request);
    Problem::new(StatusCode::FORBIDDEN, objection).into_response()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_open_server_beyond_loopback_answers_to_addresses_and_to_allowed_names() {
        let access = Access::new(&[], Vec::new(), vec!["solver.example".into()], false);
        for host in ["192.0.2.7:8080", "[2001:db8::1]:8080", "Solver.Example:8080", "localhost"] {
            assert!(access.knows_host(host), "{host}");
        }
        for host in ["other.example", "192.0.2.7.example", "solver.example.org", ""] {
            assert!(!access.knows_host(host), "{host}");
        }
    }
}
