//! Pictures of a job or a study, drawn on request. A plot's name is only ever looked up among those that there are.

use axum::{
    Json,
    extract::{Path, Query, State},
    http::header,
    response::{IntoResponse, Response},
};
use serde::Serialize;
use utoipa::ToSchema;

use super::{App, Problem};
use crate::{
    export::{ReadError, Results},
    plot::{self, Figure, Format, Plot, PlotOptions},
};

/// An SVG that is opened by itself may show its own images, and do nothing else.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

#[derive(Serialize, ToSchema)]
pub struct PlotList {
    /// Add `.png` or `.svg` to get one.
    plots: Vec<String>,
}

/// List a job's plots
#[utoipa::path(get, path = "/v1/jobs/{id}/plots", tag = "plots", responses(
    (status = 200, description = "The names", body = PlotList),
    (status = 409, description = "The job has not ended, or was cancelled"),
))]
pub async fn list_plots(State(app): State<App>, Path(id): Path<String>) -> Result<Json<PlotList>, Problem> {
    let folder = app.results(&id).await?;
    let list = move || Results::open(&folder).map(|it| Plot::all(&it).into_iter().map(|plot| plot.name).collect());
    Ok(Json(PlotList { plots: app.service.compute(list).await?? }))
}

/// Draw one of a job's plots
///
/// The name is a field (`pressure`), a component (`stress_xy`), `mesh`, `probes`, `wells`, `mass_balance`, `faults`, `ranking`,
/// `margins`, `mohr` or `crack-{name}`, followed by `.png` or `.svg`. An option that does not apply to the plot is refused.
#[utoipa::path(get, path = "/v1/jobs/{id}/plots/{name}", tag = "plots", params(PlotOptions), responses(
    (status = 200, description = "The picture", content(("image/png"), ("image/svg+xml"))),
    (status = 409, description = "The job has not ended, or was cancelled"),
))]
pub async fn get_plot(
    State(app): State<App>,
    Path((id, file)): Path<(String, String)>,
    Query(options): Query<PlotOptions>,
) -> Result<Response, Problem> {
    let folder = app.results(&id).await?;
    draw(&app, file, options, move |name, options| Plot::named(&Results::open(&folder)?, name)?.figure(options)).await
}

/// List a study's plots
#[utoipa::path(get, path = "/v1/studies/{id}/plots", tag = "plots", responses(
    (status = 200, description = "The names", body = PlotList),
))]
pub async fn list_study_plots(State(app): State<App>, Path(id): Path<String>) -> Result<Json<PlotList>, Problem> {
    Ok(Json(PlotList { plots: plot::study::names(&app.study_table(&id).await?) }))
}

/// Draw one of a study's plots, from the members that have succeeded so far
///
/// The name is `convergence`, or `sweep`, `sweep-2` and so on for each swept parameter, followed by `.png` or `.svg`.
/// It takes the options `quantity` (a column of the table), `min`, `max` and `width`. An uncertainty study has `faults`, `ranking`,
/// `probability` and `sensitivity`, which take `only` and `width`.
#[utoipa::path(get, path = "/v1/studies/{id}/plots/{name}", tag = "plots", params(PlotOptions), responses(
    (status = 200, description = "The picture", content(("image/png"), ("image/svg+xml"))),
))]
pub async fn get_study_plot(
    State(app): State<App>,
    Path((id, file)): Path<(String, String)>,
    Query(options): Query<PlotOptions>,
) -> Result<Response, Problem> {
    let study = app.study_table(&id).await?;
    let job = study.first_solved().and_then(|member| study.rows[member].get("job")?.as_str());
    let folder = if let Some(job) = job { app.results(job).await.ok() } else { None };
    draw(&app, file, options, move |name, options| plot::study::figure(&study, folder.as_deref(), name, options)).await
}

async fn draw(
    app: &App,
    file: String,
    options: PlotOptions,
    figure: impl FnOnce(&str, &PlotOptions) -> Result<Figure, ReadError> + Send + 'static,
) -> Result<Response, Problem> {
    let work = move || -> Result<_, ReadError> {
        let unknown = || ReadError::Absent("a plot's name ends in .png or .svg".into());
        let (name, format) = Format::split(&file).ok_or_else(unknown)?;
        Ok((format, figure(name, &options)?.render(format, options.width)?))
    };
    let (format, bytes) = app.service.compute(work).await??;
    Ok(([(header::CONTENT_TYPE, format.media_type()), (header::CONTENT_SECURITY_POLICY, POLICY)], bytes)
        .into_response())
}
