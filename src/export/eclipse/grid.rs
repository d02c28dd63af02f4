//! The plain grid as a corner-point grid: I along x, J along y, and K downwards, with the depth as −z.

use std::io;

use super::plain::PlainGrid;
use crate::{eclipse::Records, model::Dimension, report::OutputSetup};

/// The thickness in metres of the one layer of a 2D case that gives none.
pub const THICKNESS: f64 = 1.0;

pub struct CornerPointGrid {
    pub shape: [usize; 3],
    /// In metres: x, y, and the depths from the top down.
    lines: [Vec<f64>; 3],
}

impl CornerPointGrid {
    pub fn new(setup: &OutputSetup, plain: &PlainGrid) -> Self {
        let metres = setup.units.in_si(Dimension::LENGTH);
        let z = plain.lines.get(2).map_or(vec![0.0, -setup.thickness.unwrap_or(THICKNESS / metres)], |line| {
            line.iter().rev().copied().collect()
        });
        let scaled = |line: &[f64], factor: f64| line.iter().map(|end| 0.0 + end * factor).collect::<Vec<_>>();
        let lines = [scaled(&plain.lines[0], metres), scaled(&plain.lines[1], metres), scaled(&z, -metres)];
        Self { shape: plain.shape(), lines }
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
        let (east, mut north) = (origin(x), origin(y));
        // ResInsight passes over axes whose origin has a northing of 0.
        if east != 0.0 && north == 0.0 {
            north = -((y[ny] - y[0]) / 16.0).log2().floor().exp2();
        }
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
        records.integers("ACTNUM", (0..nx * ny * nz).map(|_| 1))?;
        records.integers("ENDGRID", [])
    }

    /// Each cell's depth and widths.
    pub fn write_geometry(&self, records: &mut Records) -> io::Result<()> {
        let [nx, ny, nz] = self.shape;
        let ends = |axis: usize| {
            (0..nx * ny * nz).map(move |cell| &self.lines[axis][[cell % nx, cell / nx % ny, cell / (nx * ny)][axis]..])
        };
        records.reals("DEPTH", ends(2).map(|ends| 0.5 * (ends[0] + ends[1])))?;
        for (axis, keyword) in ["DX", "DY", "DZ"].into_iter().enumerate() {
            records.reals(keyword, ends(axis).map(|ends| ends[1] - ends[0]))?;
        }
        Ok(())
    }
}
