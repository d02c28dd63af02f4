//! `/metrics` and `/healthz`.

use std::time::Duration;

use axum::{
    Json,
    extract::State,
    http::{Method, StatusCode, header},
    response::IntoResponse,
};
use prometheus_client::{
    encoding::text,
    metrics::{
        counter::Counter,
        family::Family,
        gauge::{ConstGauge, Gauge},
        histogram::{Histogram, exponential_buckets},
    },
    registry::Registry,
};
use serde::Serialize;
use utoipa::ToSchema;

use super::{App, Problem};

type Labels = Vec<(&'static str, String)>;

/// What is counted as requests are answered. All else is read from the service when it is asked for.
pub struct Metrics {
    requests: Family<Labels, Counter>,
    durations: Family<Labels, Histogram, fn() -> Histogram>,
}

impl Metrics {
    pub fn new() -> Self {
        let histogram = || Histogram::new(exponential_buckets(0.001, 4.0, 9));
        Self { requests: Family::default(), durations: Family::new_with_constructor(histogram) }
    }

    /// `route` is a pattern, and odd methods share one label, so that no client can make the series grow.
    pub fn count(&self, method: &Method, route: &str, status: StatusCode, took: Duration) {
        let is_used = [Method::GET, Method::HEAD, Method::POST, Method::DELETE, Method::OPTIONS].contains(method);
        let method = if is_used { method.as_str() } else { "other" };
        let mut labels = vec![("method", method.to_owned()), ("route", route.to_owned())];
        self.durations.get_or_create(&labels).observe(took.as_secs_f64());
        labels.push(("status", status.as_str().to_owned()));
        self.requests.get_or_create(&labels).inc();
    }
}

/// Get metrics for Prometheus
#[utoipa::path(get, path = "/metrics", tag = "server", responses(
    (status = 200, description = "In the OpenMetrics text format", body = String,
        content_type = "application/openmetrics-text"),
))]
pub async fn metrics(State(App { service, metrics, .. }): State<App>) -> Result<impl IntoResponse, Problem> {
    let (counts, stored_bytes) = service.totals().await?;
    let (workers, claimed_bytes) = service.load();
    let jobs = Family::<Labels, Gauge>::default();
    for (status, count) in counts.by_status() {
        jobs.get_or_create(&vec![("status", status.name().to_owned())]).set(count as i64);
    }
    let mut registry = Registry::with_prefix("poroshift");
    registry.register("http_requests", "Requests answered", metrics.requests.clone());
    registry.register("http_request_duration_seconds", "Time until the answer began", metrics.durations.clone());
    registry.register("jobs", "Stored jobs", jobs);
    registry.register("stored_bytes", "Size of all inputs and results", ConstGauge::new(stored_bytes as i64));
    let claimed_bytes = ConstGauge::new(claimed_bytes as i64);
    registry.register("running_memory_bytes", "Estimated memory of running jobs", claimed_bytes);
    registry.register("workers", "Jobs that can run at once", ConstGauge::new(workers as i64));
    let mut page = String::new();
    text::encode(&mut page, &registry).map_err(std::io::Error::other)?;
    Ok(([(header::CONTENT_TYPE, "application/openmetrics-text; version=1.0.0; charset=utf-8")], page))
}

#[derive(Serialize, ToSchema)]
pub struct Health {
    /// Always `ok`.
    status: &'static str,
    version: &'static str,
}

/// Check that the server and its database answer
#[utoipa::path(get, path = "/healthz", tag = "server", responses(
    (status = 200, description = "They do", body = Health),
))]
pub async fn health(State(app): State<App>) -> Result<Json<Health>, Problem> {
    app.service.totals().await?;
    Ok(Json(Health { status: "ok", version: env!("CARGO_PKG_VERSION") }))
}
