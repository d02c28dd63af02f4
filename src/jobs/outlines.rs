//! The shapes of regions, and of the cracks that data files give, so that a front end can draw them without working them out.

use serde_json::Value;

use crate::{
    case::Case,
    geometry::{Simplex, Spacing, Vector},
    model::{AnyModel, Crack, Model},
    report::region_edges,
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
    let spacing = model.window.size().norm() / 20.0;
    let outline = |crack: &Crack<D>| {
        let tessellation = crack.shape.tessellate(&|_| Spacing::even(spacing));
        CrackOutline {
            name: crack.name.clone(),
            points: tessellation.points.iter().map(|foot| (foot.position + model.origin).as_slice().to_vec()).collect(),
            elements: tessellation.elements.iter().map(|corners| corners.to_vec()).collect(),
        }
    };
    model.cracks.iter().filter(is_from_file).map(outline).collect()
}

/// A region of more triangles than this would stall a sketch.
const MOST_TRIANGLES: usize = 500;

/// The boundary of the part of a region that no later one covers, without the domain's sides.
#[derive(Debug, serde::Serialize, utoipa::ToSchema)]
pub struct RegionOutline {
    name: String,
    /// Pairs of points in the case's coordinates: in 2D the boundary, and in 3D where it meets the domain's sides.
    segments: Vec<Vec<Vec<f64>>>,
    /// The boundary in 3D, unless it has over 500.
    triangles: Vec<Vec<Vec<f64>>>,
}

pub fn region_outlines(case: &Case) -> Vec<RegionOutline> {
    match &case.model {
        AnyModel::Plane(model) => of_regions(model),
        AnyModel::Solid(model) => of_regions(model),
    }
}

fn of_regions<const D: usize>(model: &Model<D>) -> Vec<RegionOutline> {
    let mut facets = vec![Vec::new(); model.regions.len()];
    for (region, piece) in region_edges(model, |region, sides| sides.contains(&Some(region))) {
        facets[region].extend(piece);
    }
    let (domain, rounding) = (model.window, 1e-9 * model.window.size().min());
    let placed = |points: &[Vector<D>]| -> Vec<_> {
        points.iter().map(|point| (point + model.origin).as_slice().to_vec()).collect()
    };
    let is_drawn = |ends: &[Vector<D>; 2]| D == 2 || domain.has_on_a_side(&ends.map(|end| domain.snap(&end, rounding)));
    let outline = |name: &String, facets: Vec<Simplex<D>>| RegionOutline {
        name: name.clone(),
        segments: facets.iter().flat_map(Simplex::edges).filter(is_drawn).map(|ends| placed(&ends)).collect(),
        triangles: facets
            .iter()
            .filter(|_| D == 3 && facets.len() <= MOST_TRIANGLES)
            .map(|it| placed(it.corners()))
            .collect(),
    };
    model.regions.iter().zip(facets).map(|(region, facets)| outline(&region.name, facets)).collect()
}
