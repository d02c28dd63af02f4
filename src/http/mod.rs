//! The routes.

mod access;
mod archive;
mod body;
mod dashboard;
mod events;
mod files;
mod jobs;
mod metrics;
mod observe;
mod openapi;
mod plots;
mod problem;
mod query;
mod studies;
mod validate;

use std::{path::PathBuf, sync::Arc};

use axum::{
    Router,
    extract::DefaultBodyLimit,
    http::StatusCode,
    middleware::{from_fn, from_fn_with_state, map_request},
};
use tower_http::catch_panic::CatchPanicLayer;
use utoipa_axum::{router::OpenApiRouter, routes};

pub use access::Access;
pub use body::BodyLimits;
use metrics::Metrics;
use problem::Problem;

use crate::{jobs::Service, study::Table};

/// What every handler can reach.
#[derive(Clone)]
struct App {
    service: Arc<Service>,
    metrics: Arc<Metrics>,
    body_limits: BodyLimits,
}

impl App {
    /// The folder of a job that has succeeded, or that has failed and holds the outputs that it reached.
    async fn results(&self, id: &str) -> Result<PathBuf, Problem> {
        let job = self.service.job(id).await?;
        self.service.results(&job).ok_or_else(|| Problem::no_result(&job))
    }

    async fn study_table(&self, id: &str) -> Result<Table, Problem> {
        Ok(self.service.table(id).await?.1)
    }
}

/// The routes that need a token, where the server has any.
fn guarded() -> OpenApiRouter<App> {
    OpenApiRouter::default()
        .routes(routes!(jobs::submit_job, jobs::list_jobs))
        .routes(routes!(jobs::get_job, jobs::delete_job))
        .routes(routes!(jobs::cancel_job))
        .routes(routes!(jobs::get_case))
        .routes(routes!(events::follow_job))
        .routes(routes!(files::get_result))
        .routes(routes!(files::list_files))
        .routes(routes!(files::get_file))
        .routes(routes!(files::get_zip))
        .routes(routes!(plots::list_plots))
        .routes(routes!(plots::get_plot))
        .routes(routes!(plots::list_study_plots))
        .routes(routes!(plots::get_study_plot))
        .routes(routes!(studies::submit_study, studies::list_studies))
        .routes(routes!(studies::get_study, studies::delete_study))
        .routes(routes!(studies::cancel_study))
        .routes(routes!(studies::get_study_case))
        .routes(routes!(studies::get_table))
        .routes(routes!(studies::get_table_csv))
        .merge(validate::routes())
        .routes(routes!(metrics::metrics))
}

/// The routes of the API that need none.
fn open() -> OpenApiRouter<App> {
    OpenApiRouter::default().routes(routes!(metrics::health))
}

pub fn router(service: Arc<Service>, access: Access, body_limits: BodyLimits) -> Router {
    let app = App { service, metrics: Arc::new(Metrics::new()), body_limits };
    let access = Arc::new(access);
    let router = Router::from(guarded())
        .route_layer(from_fn_with_state(access.clone(), access::require_token))
        .merge(open())
        .merge(openapi::routes())
        .merge(dashboard::routes())
        .fallback(async || Problem::new(StatusCode::NOT_FOUND, "there is no such route; /docs lists them all"))
        .layer(DefaultBodyLimit::max(usize::try_from(body_limits.size.0).unwrap_or(usize::MAX)))
        .layer(map_request(query::drop_empty))
        .layer(CatchPanicLayer::new())
        .layer(from_fn(problem::standardize));
    // The last layer is the first to see a request.
    (access.cors().into_iter().fold(router, Router::layer))
        .layer(from_fn_with_state(access, access::refuse_strangers))
        .layer(from_fn_with_state(app.metrics.clone(), observe::request))
        .with_state(app)
}
