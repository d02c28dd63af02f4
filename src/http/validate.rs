//! `/v1/validate` and `/v1/schema`: about cases, with no job.

use axum::{
    Json,
    extract::{Query, State},
};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::{router::OpenApiRouter, routes};

use super::{App, Problem};
use crate::{
    case,
    jobs::{Error, Submission, admit::Validation},
};

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::default().routes(routes!(validate)).routes(routes!(get_schema))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct ValidateQuery {
    /// For an editor that checks as one types: a refusal comes with status 200, and the problem as its body.
    #[serde(default)]
    soft: bool,
    /// Adds the shapes of the regions, and of the cracks that come from data files, to draw them.
    #[serde(default)]
    outlines: bool,
}

#[derive(Serialize, ToSchema)]
#[serde(untagged)]
// Generated clients know it by its released name.
#[schema(as = Verdict)]
enum ValidationReply {
    Valid(Validation),
    /// Only with `soft`.
    Refused(Problem),
}

/// Check a case or a study
///
/// Makes all the checks of a submission, and no job.
#[utoipa::path(post, path = "/v1/validate", tag = "cases", params(ValidateQuery), responses(
    (status = 200, description = "Its warnings and its size", body = ValidationReply),
))]
async fn validate(
    State(app): State<App>,
    Query(options): Query<ValidateQuery>,
    sent: Submission,
) -> Result<Json<ValidationReply>, Problem> {
    match app.service.validate(sent, options.outlines).await {
        Err(Error::Refused(refusal)) if options.soft => Ok(Json(ValidationReply::Refused(refusal.into()))),
        validation => Ok(Json(ValidationReply::Valid(validation?))),
    }
}

/// Get the JSON Schema of a case
#[utoipa::path(get, path = "/v1/schema", tag = "cases", responses(
    (status = 200, description = "The schema", body = Object),
))]
async fn get_schema() -> Json<serde_json::Value> {
    Json(case::schema())
}
