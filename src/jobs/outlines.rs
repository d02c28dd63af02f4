//! The shapes of the cracks that data files give, so that a front end can draw them without reading those formats.

use serde_json::Value;

use crate::{
    case::Case,
    geometry::Vector,
    model::{AnyModel, Crack, Model},
};

/// A crack from a data file, clipped to the domain and cut coarsely, for drawing.
#[derive(Debug, serde::Serialize, utoipa::ToSchema)]
// Generated clients know it by its released name.
#[schema(as = Outline)]
pub struct CrackOutline {
    name: String,
    /// In the case's coordinates.
    points: Vec<Vec<f64>>,
    /// Segments in 2D and triangles in 3D, as indices into `points`.
    elements: Vec<Vec<usize>>,
}

pub fn outlines(case: &Case) -> Vec<CrackOutline> {
    let json: Value = serde_json::from_slice(&case.json).unwrap_or_default();
    match &case.model {
        AnyModel::Plane(model) => from_files(model, &json),
        AnyModel::Solid(model) => from_files(model, &json),
    }
}

fn from_files<const D: usize>(model: &Model<D>, json: &Value) -> Vec<CrackOutline> {
    let is_from_file =
        |crack: &&Crack<D>| json.pointer(&format!("{}/file", crack.pointer)).is_some_and(Value::is_string);
    let spacing = model.size.norm() / 20.0;
    let outline = |crack: &Crack<D>| {
        let tessellation = crack.shape.tessellate(&|_| Vector::repeat(spacing));
        CrackOutline {
            name: crack.name.clone(),
            points: tessellation.points.iter().map(|foot| (foot.position + model.origin).as_slice().to_vec()).collect(),
            elements: tessellation.elements.iter().map(|corners| corners.to_vec()).collect(),
        }
    };
    model.cracks.iter().filter(is_from_file).map(outline).collect()
}
