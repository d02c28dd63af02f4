//! Fields ready for writing: in the user's coordinates, and free of the dimension's type.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::model::{Dimension, FieldFormat, Reservoir, Schedule, Units, WellControl};

/// What every output time shares.
pub struct OutputSetup {
    /// 2 or 3.
    pub dimension: usize,
    pub units: Units,
    /// The calendar time of t = 0.
    pub start: Option<jiff::Timestamp>,
    /// That of each output, if they all have one.
    pub dates: Vec<String>,
    /// That of a 2D domain. The rates here are then totals.
    pub thickness: Option<f64>,
    pub formats: Vec<FieldFormat>,
    pub fields: FieldMesh,
    /// Cell by cell, if VTU files are asked for and the case has regions or tables.
    pub rock: Vec<Column>,
    /// Cell by cell, if the Eclipse format is asked for.
    pub permeability: Option<Column>,
    pub cracks: CrackMesh,
    pub regions: RegionMesh,
    pub reservoir: Option<Arc<Reservoir>>,
    pub wells: Vec<Location>,
    pub well_rates: Vec<Schedule>,
    pub probes: Vec<Location>,
    pub steady: bool,
    /// Whether every field is 0 before the loads act. No frame holds the state that an initial pressure gives.
    pub starts_at_rest: bool,
}

/// Where a well or a probe is.
#[derive(Clone, Serialize, Deserialize)]
pub struct Location {
    pub name: String,
    /// A position, a path, or a box's lowest and highest corner.
    pub points: Vec<[f64; 3]>,
    /// 0 for a probe, and none for a box.
    pub radius: Option<f64>,
    /// Only for a bore.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub control: Option<WellControl>,
}

/// The split mesh, with its nodes moved to the true cracks and edges.
pub struct FieldMesh {
    /// The grid's vertices, then the further copies of the split ones.
    pub points: Vec<[f64; 3]>,
    /// The 4 or 8 points of each cell, with x fastest among its corners (not VTK's order).
    pub corners: Arc<[u32]>,
    /// The coordinates of the unmoved grid along each axis: on a chosen mesh, those of its roots.
    pub lines: Vec<Vec<f64>>,
    /// On a chosen mesh, each cell's level in its tree. Empty on a given one.
    pub levels: Vec<u8>,
    /// How many of the points are the grid's vertices.
    pub vertex_count: usize,
    /// The vertices that lie off the grid, in ascending order.
    pub moved: Vec<usize>,
    /// The lower and the upper cell of each surrogate face, and whether it is a crack's. In ascending order.
    pub faces: Vec<([usize; 2], bool)>,
    /// For each of those, the 2 or 4 points of its lower cell and then those of its upper one, with x fastest.
    pub face_points: Vec<u32>,
}

/// The regions, and their true edges as segments in 2D and triangles in 3D.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct RegionMesh {
    pub names: Vec<String>,
    pub points: Vec<[f64; 3]>,
    /// `dimension` points for each element.
    pub elements: Vec<u32>,
}

/// The true cracks, as segments in 2D and triangles in 3D.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct CrackMesh {
    pub names: Vec<String>,
    /// Crack by crack; in 2D in order along each.
    pub points: Vec<[f64; 3]>,
    /// Each point's index into `names`.
    pub crack_of_point: Vec<u32>,
    /// Each point's fraction of its crack's length; 0 in 3D.
    pub along: Vec<f64>,
    /// `dimension` points for each element.
    pub elements: Vec<u32>,
}

/// One output time. Every frame of a run has the same columns.
pub struct Frame {
    /// 0 in a steady case.
    pub time: f64,
    /// At the points of [`OutputSetup::fields`]; empty if no format is asked for.
    pub fields: Vec<Column>,
    /// At the points of [`OutputSetup::cracks`].
    pub cracks: Vec<Column>,
    /// In the cells of [`OutputSetup::reservoir`].
    pub on_reservoir: Vec<Column>,
}

pub struct Column {
    pub name: &'static str,
    pub dimension: Dimension,
    /// [`Column::SCALAR`], [`Column::VECTOR`] or [`Column::TENSOR`].
    pub components: &'static [&'static str],
    /// Point by point, or for the rock cell by cell. NaN where it does not apply, as the Coulomb stress on a crack without friction.
    pub values: Vec<f64>,
}

impl Column {
    pub const PERMEABILITY: &str = "permeability";
    /// A place in [`RegionMesh::names`], or −1 outside them all.
    pub const REGION: &str = "region";

    pub const SCALAR: &[&str] = &[""];
    pub const VECTOR: &[&str] = &["x", "y", "z"];
    /// VTK's order for a symmetric tensor.
    pub const TENSOR: &[&str] = &["xx", "yy", "zz", "xy", "yz", "xz"];

    pub fn scalars(name: &'static str, dimension: Dimension, values: impl Iterator<Item = f64>) -> Self {
        Self { name, dimension, components: Self::SCALAR, values: values.collect() }
    }
}
