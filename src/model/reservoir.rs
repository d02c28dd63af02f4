//! A reservoir simulator's results: its active cells, and their changes at each report step.

use std::{array::from_fn, fmt::Debug};

use super::{PressureSide, ReservoirShare};
use crate::{
    eclipse::{ArrayFile, UnitSystem},
    geometry::{Bounds, BoxTree, Hexahedron, Vector},
};

/// A fault's sides are read this share of a cell's width away from it, since its flat facets miss the cells' warped faces a little.
const BESIDE_FAULT: f64 = 0.05;
/// But no further than this share of the narrowest cell there.
const WITHIN_CELL: f64 = 0.4;
/// The points down the dip at which a piece of a fault is read. The layers may be much thinner than the piece.
const DIP_SAMPLES: usize = 3;

#[derive(Debug)]
pub struct Reservoir {
    /// Those of a local refinement stand in the place of its hosts.
    pub cells: Vec<Hexahedron>,
    pub tree: BoxTree<3>,
    /// At the first report step.
    pub initial_pressures: Vec<f64>,
    /// For each cell, its largest change in the run over that of any cell, summed over the fields.
    pub peak_changes: Vec<f64>,
    /// The first is at time 0.
    pub steps: Vec<ReportStep>,
    /// The seconds that the simulation had run by then.
    pub elapsed: f64,
    pub source: Box<dyn StepSource>,
    /// Whether its changes include those of the temperature.
    pub is_thermal: bool,
    pub bulk_volume: f64,
    /// The medians, over its cells and over its columns of cells.
    pub cell_width: f64,
    pub thickness: f64,
    pub listing: CellListing,
}

#[derive(Clone, Copy, Debug)]
pub struct ReportStep {
    pub number: i32,
    pub time: f64,
    pub pressure_volume_integral: f64,
}

pub trait StepSource: Debug + Send + Sync {
    /// Since the first step: in each cell's pressure, and then in each one's temperature if that counts. An error names the file.
    fn changes(&self, step: usize) -> Result<Vec<f64>, String>;
}

/// How the simulator's files list the cells, so that results can be written in the same way.
#[derive(Debug)]
pub struct CellListing {
    pub grid_file: ArrayFile,
    pub unit_system: UnitSystem,
    pub has_dual_porosity: bool,
    /// The main grid, and then the local ones.
    pub grids: Vec<ListedGrid>,
}

#[derive(Debug)]
pub struct ListedGrid {
    pub name: String,
    /// As in INTEHEAD.
    pub shape: [usize; 3],
    /// The reservoir's cell for each item of an array.
    pub cells: Vec<u32>,
}

impl Reservoir {
    /// Its corners, its box in the tree, its place in the files, and its first state.
    pub const BYTES_PER_CELL: usize = 360;

    pub fn bounds(&self) -> Bounds<3> {
        self.tree.bounds()
    }

    /// Whether the box around some cell touches this one.
    pub fn touches(&self, bounds: &Bounds<3>) -> bool {
        self.tree.touching(bounds).next().is_some()
    }

    pub fn cell_at(&self, position: &Vector<3>) -> Option<usize> {
        self.tree.touching(&Bounds::of(&[*position])).find(|&cell| self.cells[cell].place_of(position).is_some())
    }

    /// The length of a list of changes.
    pub fn change_count(&self) -> usize {
        self.cells.len() * (1 + usize::from(self.is_thermal))
    }

    /// The steps that a time lies between, each with its weight. A weight of 0 is left out.
    pub fn steps_around(&self, time: f64) -> impl Iterator<Item = (usize, f64)> + use<> {
        let later = self.steps.partition_point(|step| step.time < time).clamp(1, self.steps.len() - 1);
        let [start, end] = [later - 1, later].map(|step| self.steps[step].time);
        let share = ((time - start) / (end - start)).min(1.0);
        [(later - 1, 1.0 - share), (later, share)].into_iter().filter(|term| term.1 > 0.0)
    }

    /// The cells on the minus and the plus side of a point of a fault.
    pub fn cells_beside(&self, position: &Vector<3>, normal: &Vector<3>) -> [Option<u32>; 2] {
        // A level step keeps to the layer.
        let (way, size) = match Vector::from([normal.x, normal.y, 0.0]).try_normalize(0.2) {
            Some(level) => (level, self.cell_width),
            None => (*normal, self.thickness),
        };
        let ends = |step: f64| [-step, step].map(|step| position + way * step);
        let near = Vec::from_iter(self.tree.touching(&Bounds::of(&ends(BESIDE_FAULT * size))));
        let widths = near.iter().map(|&cell| self.cells[cell].axes().tr_mul(&way).amax());
        let step = widths.fold(BESIDE_FAULT * size, |step, width| step.min(WITHIN_CELL * width.max(1e-4 * size)));
        ends(step).map(|end| {
            let holds = |cell: &Hexahedron| cell.bounds().contains(&end) && cell.place_of(&end).is_some();
            near.iter().find(|&&cell| holds(&self.cells[cell])).map(|&cell| cell as u32)
        })
    }
}

/// The pore pressure on a piece of a fault, as the simulator has it.
#[derive(Clone, Copy, Debug)]
pub struct FaultPressure {
    cells: [[Option<u32>; 2]; DIP_SAMPLES],
    /// In situ, at each of those.
    initial: [[f64; 2]; DIP_SAMPLES],
    side: PressureSide,
}

impl FaultPressure {
    /// The piece is `width` wide. `background` is the pressure in situ outside the active cells.
    pub fn new(
        reservoir: &Reservoir,
        [position, normal]: [Vector<3>; 2],
        width: f64,
        background: f64,
        side: PressureSide,
        is_beyond_rim: impl Fn(Vector<3>) -> bool,
    ) -> Self {
        let up_dip = (Vector::z() - normal * normal.z).try_normalize(1e-6).unwrap_or_else(Vector::zeros);
        let offset = |sample: usize| up_dip * (width * ((sample as f64 + 0.5) / DIP_SAMPLES as f64 - 0.5));
        let mut cells: [_; DIP_SAMPLES] =
            from_fn(|sample| reservoir.cells_beside(&(position + offset(sample)), &normal));
        for [own, other] in [[0, DIP_SAMPLES - 1], [DIP_SAMPLES - 1, 0]] {
            let lacks = (0..2).any(|side| cells[own][side].is_none() && cells[other][side].is_some());
            if lacks && is_beyond_rim(position + offset(own)) {
                cells[own] = cells[other];
            }
        }
        let initial = |cell: Option<u32>| cell.map_or(background, |cell| reservoir.initial_pressures[cell as usize]);
        Self { cells, initial: cells.map(|sides| sides.map(initial)), side }
    }

    fn change(&self, sample: usize, side: usize, changes: &[f64]) -> f64 {
        self.cells[sample][side].map_or(0.0, |cell| changes[cell as usize])
    }

    /// The change on its minus and its plus side.
    pub fn sides(&self, changes: &[f64]) -> [f64; 2] {
        from_fn(|side| mean(|sample| self.change(sample, side, changes)))
    }

    /// The change in the pressure that acts on it. That is picked by the sides' full pressures, which may differ in situ.
    pub fn acting(&self, changes: &[f64]) -> f64 {
        mean(|sample| {
            let initial = self.initial[sample];
            let above = initial.map(|pressure| pressure - self.side.of(initial));
            self.side.of(from_fn(|side| above[side] + self.change(sample, side, changes)))
        })
    }

    pub fn in_situ(&self) -> ReservoirShare {
        let of_cells = |value: fn(f64) -> f64| {
            mean(|sample| {
                let weights = self.side.weights(self.initial[sample]);
                let active = (0..2).filter(|&side| self.cells[sample][side].is_some());
                active.map(|side| weights[side] * value(self.initial[sample][side])).sum()
            })
        };
        ReservoirShare { share: of_cells(|_| 1.0), pressure: of_cells(|pressure| pressure) }
    }
}

fn mean(value: impl Fn(usize) -> f64) -> f64 {
    (0..DIP_SAMPLES).map(value).sum::<f64>() / DIP_SAMPLES as f64
}
