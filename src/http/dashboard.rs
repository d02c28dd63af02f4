//! The dashboard: `/` and its assets, which are built from `web/` and embedded. They hold no data and need no token.

use std::{collections::BTreeMap, sync::LazyLock};

use axum::{
    Json, Router,
    extract::Path,
    http::{HeaderMap, StatusCode, header},
    response::{IntoResponse, Response},
    routing::get,
};
use base64::{Engine, prelude::BASE64_STANDARD};
use rust_embed::Embed;
use serde_json::Value;

/// Only the page's own files may run or style it, it talks to its own server alone, and no text can become markup.
/// Plots are shown as blobs, since an `<img>` cannot send a token.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
    require-trusted-types-for 'script'; trusted-types 'none'";

#[derive(Embed)]
#[folder = "web/dist"]
struct Assets;

#[derive(Embed)]
#[folder = "examples"]
#[include = "*.json"]
#[exclude = "*/*"]
struct Examples;

/// The text of each example that needs no data file, by its file's name.
static EXAMPLES: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| {
    let offered = |name: &str| {
        let text = String::from_utf8(Examples::get(name)?.data.into_owned()).ok()?;
        (!names_a_file(&serde_json::from_str(&text).ok()?)).then(|| (name.to_owned(), text))
    };
    Examples::iter().filter_map(|name| offered(&name)).collect()
});

fn names_a_file(value: &Value) -> bool {
    match value {
        Value::Object(keys) => keys.contains_key("file") || keys.values().any(names_a_file),
        Value::Array(items) => items.iter().any(names_a_file),
        _ => false,
    }
}

pub fn routes<S: Clone + Send + Sync + 'static>() -> Router<S> {
    Router::new()
        .route("/", get(async |request: HeaderMap| asset("index.html", &request)))
        .route("/assets/examples.json", get(async || Json(&*EXAMPLES)))
        .route("/assets/{name}", get(async |Path(name): Path<String>, request: HeaderMap| asset(&name, &request)))
}

fn asset(name: &str, request: &HeaderMap) -> Response {
    let Some(file) = Assets::get(name) else { return StatusCode::NOT_FOUND.into_response() };
    let tag = format!("\"{}\"", BASE64_STANDARD.encode(file.metadata.sha256_hash()));
    let unchanged = request.get(header::IF_NONE_MATCH).is_some_and(|known| *known == tag);
    let headers = [
        (header::CONTENT_TYPE, format!("{}; charset=utf-8", file.metadata.mimetype())),
        // The browser asks each time, so that an upgraded server never meets an old page.
        (header::CACHE_CONTROL, "no-cache".into()),
        (header::ETAG, tag),
        (header::CONTENT_SECURITY_POLICY, POLICY.into()),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff".into()),
    ];
    if unchanged { (StatusCode::NOT_MODIFIED, headers).into_response() } else { (headers, file.data).into_response() }
}

#[cfg(test)]
mod tests {
    use axum::{body::Body, http::Request};
    use tower::ServiceExt;

    use super::*;

    async fn fetch(path: &str, known_tag: &str) -> Response {
        let request = Request::get(path).header(header::IF_NONE_MATCH, known_tag).body(Body::empty()).unwrap();
        routes().oneshot(request).await.unwrap()
    }

    #[tokio::test]
    async fn the_page_and_all_that_it_names_come_under_the_policy() {
        let page = String::from_utf8(Assets::get("index.html").unwrap().data.into_owned()).unwrap();
        let named: Vec<_> = page.split('"').filter(|word| word.starts_with("assets/")).collect();
        assert_eq!(named.len(), 3);
        for path in named.into_iter().chain([""]).map(|name| format!("/{name}")) {
            let response = fetch(&path, "\"old\"").await;
            assert_eq!(response.status(), StatusCode::OK, "{path}");
            assert_eq!(response.headers()[header::CONTENT_SECURITY_POLICY], POLICY);
            let tag = response.headers()[header::ETAG].to_str().unwrap();
            assert_eq!(fetch(&path, tag).await.status(), StatusCode::NOT_MODIFIED);
        }
        assert_eq!(fetch("/assets/..%2Fpackage.json", "").await.status(), StatusCode::NOT_FOUND);
    }

    #[test]
    fn every_example_that_is_offered_runs_without_files() {
        use crate::{case, jobs::admit::Input};

        assert!(EXAMPLES.contains_key("paper-embedded.json"));
        for (name, text) in EXAMPLES.iter() {
            assert!(!name.contains('/'), "{name}");
            assert!(Input::parse(text.as_bytes(), &case::Files::none(), &case::Limits::default()).is_ok(), "{name}");
        }
    }
}
