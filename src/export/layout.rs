//! `layout.json`: what gives the columns of a result folder their places, whichever formats hold them.

use serde::{Deserialize, Serialize};

use crate::{
    model::Units,
    report::{Column, CrackMesh, FieldMesh, Location, OutputSetup},
};

/// The version of `layout.json` that this release writes, and the newest that it reads.
pub const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Layout {
    pub version: u32,
    pub dimension: usize,
    pub units: Units,
    pub steady: bool,
    /// The output times that were reached.
    pub times: Vec<f64>,
    pub field_columns: Vec<Heading>,
    pub crack_columns: Vec<Heading>,
    pub mesh: PackedMesh,
    pub cracks: CrackMesh,
    pub wells: Vec<Location>,
    pub probes: Vec<Location>,
}

impl Layout {
    pub fn new(setup: &OutputSetup) -> Self {
        Self {
            version: VERSION,
            dimension: setup.dimension,
            units: setup.units.clone(),
            steady: setup.steady,
            times: Vec::new(),
            field_columns: Vec::new(),
            crack_columns: Vec::new(),
            mesh: PackedMesh::new(&setup.fields),
            cracks: setup.cracks.clone(),
            wells: setup.wells.clone(),
            probes: setup.probes.clone(),
        }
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

    /// Each live component's place and full name, such as `stress_xy`.
    pub fn parts(&self, dimension: usize) -> impl Iterator<Item = (usize, String)> {
        live_components(&self.components, dimension).map(|(place, part)| {
            (place, if part.is_empty() { self.name.clone() } else { format!("{}_{part}", self.name) })
        })
    }
}

/// The components that plane strain does not hold at zero, with their places.
pub fn live_components(components: &[impl AsRef<str>], dimension: usize) -> impl Iterator<Item = (usize, &str)> {
    let components = components.iter().map(AsRef::as_ref).enumerate();
    components.filter(move |(_, part)| dimension == 3 || !matches!(*part, "z" | "yz" | "xz"))
}

/// A split mesh as its differences from the plain grid.
#[derive(Serialize, Deserialize)]
pub struct PackedMesh {
    /// The grid's coordinates along each axis.
    pub lines: Vec<Vec<f64>>,
    /// The grid vertices that lie elsewhere, each with its position.
    moved: Vec<(usize, [f64; 3])>,
    /// The points that follow the grid's vertices.
    copies: Vec<[f64; 3]>,
    /// The places in the list of corners that hold a copy, each with its point.
    relinked: Vec<(usize, u32)>,
}

impl PackedMesh {
    fn new(mesh: &FieldMesh) -> Self {
        let vertex_count: usize = mesh.lines.iter().map(Vec::len).product();
        let pairs = mesh.points.iter().copied().enumerate().zip(vertices(&mesh.lines));
        let corners = mesh.corners.iter().copied().enumerate();
        Self {
            lines: mesh.lines.clone(),
            moved: pairs.filter(|((_, point), vertex)| point != vertex).map(|(moved, _)| moved).collect(),
            copies: mesh.points.iter().skip(vertex_count).copied().collect(),
            relinked: corners.filter(|&(_, point)| point as usize >= vertex_count).collect(),
        }
    }

    pub fn point_count(&self) -> usize {
        self.lines.iter().map(Vec::len).product::<usize>() + self.copies.len()
    }

    /// None if an index is out of range.
    pub fn unpack(&self) -> Option<FieldMesh> {
        let mut points: Vec<_> = vertices(&self.lines).chain(self.copies.iter().copied()).collect();
        for &(vertex, position) in &self.moved {
            *points.get_mut(vertex)? = position;
        }
        let mut corners = grid_corners(&self.lines);
        for &(place, point) in &self.relinked {
            *corners.get_mut(place).filter(|_| (point as usize) < points.len())? = point;
        }
        Some(FieldMesh { points, corners: corners.into(), lines: self.lines.clone(), rock: Vec::new() })
    }
}

/// The grid's vertices, x fastest.
fn vertices(lines: &[Vec<f64>]) -> impl Iterator<Item = [f64; 3]> {
    let depths = lines.get(2).map_or(&[0.0][..], Vec::as_slice);
    depths.iter().flat_map(move |&z| lines[1].iter().flat_map(move |&y| lines[0].iter().map(move |&x| [x, y, z])))
}

/// The corners of a grid that no crack splits.
fn grid_corners(lines: &[Vec<f64>]) -> Vec<u32> {
    let (row, rows) = (lines[0].len(), lines[1].len());
    let layers = lines.get(2).map_or(1, |line| line.len() - 1);
    let steps = [0, 1, row, row + 1].map(|step| [step, step + row * rows]);
    let mut corners = Vec::with_capacity(((row - 1) * (rows - 1) * layers) << lines.len());
    for k in 0..layers {
        for j in 0..rows - 1 {
            for i in 0..row - 1 {
                let first = i + row * (j + rows * k);
                corners.extend((0..1 << lines.len()).map(|corner| (first + steps[corner % 4][corner / 4]) as u32));
            }
        }
    }
    corners
}
