//! `/openapi.json` and its browser. The routes describe themselves; what many of them share is added here.

use std::sync::LazyLock;

use axum::{Json, Router, routing::get};
use serde_json::{Map, Value, json};
use utoipa::OpenApi;
use utoipa_swagger_ui::{Config, SwaggerUi};

use super::{App, Problem, problem};
use crate::case;

/// Fluid pressure and deformation in cracked and faulted rock. Post a case, wait for its job, and fetch the results.
#[derive(OpenApi)]
#[openapi(info(title = "poroshift"), components(schemas(Problem)))]
struct BaseDocument;

static DOCUMENT: LazyLock<Value> = LazyLock::new(document);

pub fn routes() -> Router<App> {
    // With no validator, the page asks no other site for anything.
    let browser = SwaggerUi::new("/docs").config(Config::from("/openapi.json").validator_url("none").use_base_layout());
    Router::from(browser).route("/openapi.json", get(async || Json(&*DOCUMENT)))
}

fn document() -> Value {
    let open = super::open().into_openapi();
    let described = BaseDocument::openapi().merge_from(super::guarded().into_openapi()).merge_from(open.clone());
    let mut document = json!(described);
    document["info"].as_object_mut().map(|info| info.remove("license"));
    document["components"]["securitySchemes"] = json!({ "token": { "type": "http", "scheme": "bearer" } });
    if let Some(schemas) = document["components"]["schemas"].as_object_mut() {
        add_case_schemas(schemas);
        schemas.values_mut().for_each(loosen_flattened_options);
    }
    for (path, item) in members(&mut document["paths"]) {
        for (method, operation) in members(item) {
            if method == "post" && !path.ends_with("/cancel") {
                add_submission(path, operation);
            }
            add_path_parameters(path, operation);
            allow_blank_parameters(operation);
            add_problems(path, operation, open.paths.paths.contains_key(path));
        }
    }
    document
}

/// A blank one takes its default.
fn allow_blank_parameters(operation: &mut Value) {
    let parameters = operation.get_mut("parameters").and_then(Value::as_array_mut).into_iter().flatten();
    parameters.filter(|it| it["in"] == "query").for_each(|parameter| parameter["allowEmptyValue"] = true.into());
}

fn members(object: &mut Value) -> impl Iterator<Item = (&String, &mut Value)> {
    object.as_object_mut().into_iter().flatten()
}

fn reference(schema: &str) -> Value {
    json!({ "$ref": format!("#/components/schemas/{schema}") })
}

/// The derive takes a flattened `None` for a null, where its keys are in fact left out.
fn loosen_flattened_options(schema: &mut Value) {
    for part in schema.get_mut("allOf").and_then(Value::as_array_mut).into_iter().flatten() {
        if part["oneOf"][1]["type"] == "null" {
            *part = json!({ "anyOf": [part["oneOf"][0], { "type": "object" }] });
        }
    }
}

fn add_case_schemas(schemas: &mut Map<String, Value>) {
    let mut case = case::schema();
    if let Some(keys) = case.as_object_mut() {
        keys.retain(|key, _| key != "$schema" && key != "$id");
    }
    schemas.insert("Case".into(), case);
    let cells = json!({
        "description": "The cells along the first axis of each mesh. The other axes keep their ratio.",
        "type": "array", "items": { "type": "integer", "minimum": 1 },
    });
    let study = json!({
        "description": "A case, with one of `convergence`, `sweep` and `uncertainty`.",
        "type": "object",
        "required": ["case"],
        "properties": {
            "name": { "type": "string" },
            "case": reference("Case"),
            "convergence": { "type": "object", "required": ["cells"], "properties": { "cells": cells } },
            "sweep": {
                "description": "The values of each JSON pointer into the case. Every combination is a member.",
                "type": "object", "additionalProperties": { "type": "array", "items": {} },
            },
            "uncertainty": {
                "type": "object",
                "required": ["parameters"],
                "properties": {
                    "samples": { "description": "1000 by default.", "type": "integer", "minimum": 2 },
                    "seed": { "description": "1 by default.", "type": "integer", "minimum": 0 },
                    "parameters": {
                        "description": "By JSON pointer into the case: `uniform` [low, high], `triangular` [low, mode, high], \
                            `normal` [mean, deviation] or `lognormal` [median, factor].",
                        "type": "object", "additionalProperties": { "type": "object" },
                    },
                },
            },
        },
    });
    schemas.insert("StudyRequest".into(), study);
}

fn add_submission(path: &str, operation: &mut Value) {
    let mut case: Value = serde_json::from_str(include_str!("../../examples/paper-embedded.json")).unwrap_or_default();
    case["mesh"] = json!({ "cells": [20, 20] });
    let (schema, example) = match path {
        "/v1/jobs" => (reference("Case"), case),
        "/v1/studies" => (reference("StudyRequest"), json!({ "case": case, "convergence": { "cells": [5, 10, 20] } })),
        _ => (json!({ "anyOf": [reference("Case"), reference("StudyRequest")] }), case),
    };
    let file = json!({ "type": "string", "format": "binary" });
    let form = json!({
        "description": "The JSON as the part `case`, and each data file under the name that the case gives it.",
        "type": "object", "required": ["case"], "properties": { "case": file }, "additionalProperties": file,
    });
    let plain = json!({ "schema": schema, "example": example });
    let content = json!({ "application/json": plain, "multipart/form-data": { "schema": form } });
    operation["requestBody"] = json!({ "required": true, "content": content });
    let responses = &mut operation["responses"];
    responses["400"]["description"] = "The text is not JSON, or a parameter is wrong".into();
    responses["408"]["description"] = "The body did not arrive in time".into();
    responses["413"]["description"] = "The body is too large".into();
    responses["422"]["description"] = "The case has errors, or its Idempotency-Key was used for another body".into();
    if path == "/v1/validate" {
        return;
    }
    let retry_after = json!({ "Retry-After": { "description": "In seconds", "schema": { "type": "integer" } } });
    responses["429"] = json!({ "description": "The queue is full", "headers": retry_after });
    responses["507"]["description"] = "The server's disk is full".into();
    if let Some(parameters) = operation["parameters"].as_array_mut() {
        parameters.push(json!({
            "name": "Idempotency-Key",
            "in": "header",
            "description": "A repeat with the same key and body gives what the first request made.",
            "schema": { "type": "string", "minLength": 1, "maxLength": 255 },
        }));
    }
}

fn add_path_parameters(path: &str, operation: &mut Value) {
    let mut parameters = operation.get("parameters").and_then(Value::as_array).cloned().unwrap_or_default();
    for (name, _) in path.rsplit('{').filter_map(|rest| rest.split_once('}')) {
        if !parameters.iter().any(|parameter| parameter["name"] == name) {
            parameters
                .insert(0, json!({ "name": name, "in": "path", "required": true, "schema": { "type": "string" } }));
        }
        operation["parameters"] = parameters.clone().into();
    }
}

fn add_problems(path: &str, operation: &mut Value, is_open: bool) {
    if !is_open {
        operation["security"] = json!([{ "token": [] }, {}]);
    }
    let shared = [
        ("400", "A parameter is wrong", operation.get("parameters").is_some()),
        ("401", "The server needs a token", !is_open),
        ("403", "The Origin or the Host is not allowed", true),
        ("404", "There is nothing by this id or name", path.contains('{')),
    ];
    let responses = &mut operation["responses"];
    for (status, description, applies) in shared {
        if applies && responses.get(status).is_none() {
            responses[status]["description"] = description.into();
        }
    }
    responses.as_object_mut().map(Map::sort_keys);
    for (_, response) in members(responses).filter(|(status, _)| status.as_str() >= "400") {
        response["content"] = json!({ problem::MEDIA_TYPE: { "schema": reference("Problem") } });
    }
}
