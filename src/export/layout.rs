//! `layout.json`: what gives the columns of a result folder their places, whichever formats hold them.

use serde::{Deserialize, Serialize};

use super::mesh::PackedMesh;
use crate::{
    model::{Calendar, Units},
    report::{Column, CrackMesh, Location, OutputSetup, RegionMesh},
};

/// The newest version of `layout.json`. A folder has the least that can hold it, and so keeps the readers of that one: 2 for a tree, and
/// 3 for a mesh that changes between the outputs.
pub const VERSION: u32 = 3;

#[derive(Clone, Serialize, Deserialize)]
pub struct Layout {
    pub version: u32,
    pub dimension: usize,
    pub units: Units,
    pub steady: bool,
    /// The output times that were reached.
    pub times: Vec<f64>,
    /// With `time.start`: that, and the date of each of the times.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start: Option<jiff::Timestamp>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dates: Vec<String>,
    pub field_columns: Vec<Heading>,
    pub crack_columns: Vec<Heading>,
    /// The cell data of the fields' VTU files.
    #[serde(default)]
    pub rock_columns: Vec<Heading>,
    /// Both are those of the last output.
    pub mesh: PackedMesh,
    pub cracks: CrackMesh,
    /// Only where cracks have grown since the first output.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earlier: Vec<EarlierMesh>,
    #[serde(default)]
    pub regions: RegionMesh,
    pub wells: Vec<Location>,
    pub probes: Vec<Location>,
}

/// The mesh and the cracks of some outputs in a row.
#[derive(Clone, Serialize, Deserialize)]
pub struct EarlierMesh {
    /// The first output that comes after them.
    pub until: usize,
    pub mesh: PackedMesh,
    pub cracks: CrackMesh,
}

impl Layout {
    pub fn new(setup: &OutputSetup) -> Self {
        Self {
            version: if setup.fields.levels.is_empty() { 1 } else { 2 },
            dimension: setup.dimension,
            units: setup.units.clone(),
            steady: setup.steady,
            times: Vec::new(),
            start: setup.start.filter(|_| !setup.dates.is_empty()),
            dates: Vec::new(),
            field_columns: Vec::new(),
            crack_columns: Vec::new(),
            rock_columns: setup.rock.iter().map(|column| Heading::of(column, &setup.units)).collect(),
            mesh: PackedMesh::new(&setup.fields),
            cracks: setup.cracks.clone(),
            earlier: Vec::new(),
            regions: setup.regions.clone(),
            wells: setup.wells.clone(),
            probes: setup.probes.clone(),
        }
    }

    /// Makes this the mesh of all outputs from now on.
    pub fn change_mesh(&mut self, mesh: PackedMesh, cracks: CrackMesh) {
        let (mesh, cracks) = (std::mem::replace(&mut self.mesh, mesh), std::mem::replace(&mut self.cracks, cracks));
        self.earlier.push(EarlierMesh { until: self.times.len(), mesh, cracks });
        self.version = VERSION;
    }

    pub fn mesh_at(&self, output: usize) -> (&PackedMesh, &CrackMesh) {
        self.earlier.iter().find(|it| output < it.until).map_or((&self.mesh, &self.cracks), |it| (&it.mesh, &it.cracks))
    }

    pub fn calendar(&self) -> Option<Calendar> {
        Some(Calendar::new(self.start?, &self.units))
    }

    /// The title of the last column of every table over time, if there are dates.
    pub fn date_title(&self) -> Option<String> {
        self.start.map(|_| "date".into())
    }
}

/// A column without its values.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Heading {
    pub name: String,
    /// Empty for a pure number.
    pub unit: String,
    /// A scalar has one, with an empty name.
    pub components: Vec<String>,
}

impl Heading {
    pub fn of(column: &Column, units: &Units) -> Self {
        Self::new(column.name, units.label(column.dimension), column.components)
    }

    pub fn new(name: &str, unit: String, components: &[&str]) -> Self {
        Self { name: name.to_owned(), unit, components: components.iter().map(|&part| part.to_owned()).collect() }
    }

    /// The place and the full name, such as `stress_xy`, of each of its [`nonzero_components`].
    pub fn parts(&self, dimension: usize) -> impl Iterator<Item = (usize, String)> {
        nonzero_components(&self.components, dimension).map(|(place, part)| {
            (place, if part.is_empty() { self.name.clone() } else { format!("{}_{part}", self.name) })
        })
    }
}

/// The components that plane strain does not hold at zero, with their places.
pub fn nonzero_components(components: &[impl AsRef<str>], dimension: usize) -> impl Iterator<Item = (usize, &str)> {
    let components = components.iter().map(AsRef::as_ref).enumerate();
    components.filter(move |(_, part)| dimension == 3 || !matches!(*part, "z" | "yz" | "xz"))
}
