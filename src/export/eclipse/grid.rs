//! The plain grid as a corner-point grid: I along x, J along y, and K downwards, with the depth as −z.

use std::io;

use super::records::Records;
use crate::{
    export::{grid::ResultGrid, mesh::SplitFace},
    model::Dimension,
    report::OutputSetup,
};

/// The thickness in metres of the one layer of a 2D case.
pub const THICKNESS: f64 = 1.0;

pub struct CornerPointGrid {
    pub grid: ResultGrid,
    pub shape: [usize; 3],
    /// In metres: x, y, and the depths from the top down.
    lines: [Vec<f64>; 3],
    /// The mesh's cell at each of its own, which start with the top layer.
    pub mesh_cells: Vec<usize>,
}

impl CornerPointGrid {
    pub fn new(setup: &OutputSetup) -> Self {
        let (grid, metres) = (ResultGrid::of(&setup.fields), setup.units.in_si(Dimension::LENGTH));
        let [x, y] = [0, 1].map(|axis| Vec::from_iter(grid.cell_ends(axis)));
        let z = if setup.dimension == 3 { grid.cell_ends(2).rev().collect() } else { vec![0.0, -THICKNESS / metres] };
        // A cell holds its lowest corner.
        let mut mesh_cells = Vec::new();
        for &bottom in &z[1..] {
            for &south in &y[..y.len() - 1] {
                mesh_cells.extend(x[..x.len() - 1].iter().map(|&west| grid.locate(&[west, south, bottom])));
            }
        }
        let scaled = |line: Vec<f64>, factor: f64| line.into_iter().map(|end| 0.0 + end * factor).collect::<Vec<_>>();
        let lines = [scaled(x, metres), scaled(y, metres), scaled(z, -metres)];
        Self { grid, shape: lines.each_ref().map(|line| line.len() - 1), lines, mesh_cells }
    }

    pub fn write_grid(&self, records: &mut Records) -> io::Result<()> {
        const CORNER_POINT: i32 = 1;
        let ([nx, ny, nz], [x, y, depths]) = (self.shape, &self.lines);
        let mut head = [0; 100];
        head[..2].copy_from_slice(&[3, 2007]);
        records.integers("FILEHEAD", head)?;
        // Single precision would blur map coordinates, so far from zero the pillars stand relative to an origin.
        let origin =
            |line: &[f64]| if line[0].abs() > line[line.len() - 1] - line[0] { f64::from(line[0] as f32) } else { 0.0 };
        let (east, north) = (origin(x), origin(y));
        records.texts("MAPUNITS", &["METRES"])?;
        records.reals("MAPAXES", [east, north + 1024.0, east, north, east + 1024.0, north])?;
        records.texts("GRIDUNIT", &["METRES", ""])?;
        head[..4].copy_from_slice(&[CORNER_POINT, nx as i32, ny as i32, nz as i32]);
        // One reservoir in one segment.
        head[24..26].fill(1);
        records.integers("GRIDHEAD", head)?;
        let pillar_item = |item: usize| {
            let (x, y) = (x[item / 6 % (nx + 1)] - east, y[item / 6 / (nx + 1)] - north);
            [x, y, depths[0], x, y, depths[nz]][item % 6]
        };
        records.reals("COORD", (0..6 * (nx + 1) * (ny + 1)).map(pillar_item))?;
        // The top and then the bottom of each layer, at four corners of each cell.
        records.reals("ZCORN", (0..8 * nx * ny * nz).map(|corner| depths[(corner / (4 * nx * ny)).div_ceil(2)]))?;
        records.integers("ACTNUM", self.mesh_cells.iter().map(|_| 1))?;
        records.integers("ENDGRID", [])
    }

    /// Each cell's depth and widths, and whether it lies beside a crack.
    pub fn write_geometry(&self, faces: &[SplitFace], records: &mut Records) -> io::Result<()> {
        let [nx, ny, nz] = self.shape;
        let ends = |axis: usize| {
            (0..nx * ny * nz).map(move |cell| &self.lines[axis][[cell % nx, cell / nx % ny, cell / (nx * ny)][axis]..])
        };
        records.reals("DEPTH", ends(2).map(|ends| 0.5 * (ends[0] + ends[1])))?;
        for (axis, keyword) in ["DX", "DY", "DZ"].into_iter().enumerate() {
            records.reals(keyword, ends(axis).map(|ends| ends[1] - ends[0]))?;
        }
        let mut beside = vec![0; self.grid.cells().len()];
        faces.iter().filter(|face| face.is_crack).flat_map(|face| face.cells).for_each(|cell| beside[cell] = 1);
        records.integers("CRACKED", self.mesh_cells.iter().map(|&cell| beside[cell]))
    }
}
