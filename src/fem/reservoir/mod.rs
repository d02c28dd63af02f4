//! The load of a reservoir simulator's results.
//!
//! No flow is solved. Each node's scalar is held at the stress `α Δp + 3 K α_T ΔT` that the changes around it put on the rock,
//! and the elements have a Biot coefficient of 1. So every stress and traction of the scheme counts the heat too. The pore
//! pressure itself is read from the simulator's cells, whose changes follow the unknowns in a solution.

mod slivers;
mod transfer;

use std::sync::Arc;

use rayon::prelude::*;

use self::transfer::Transfer;
use super::{GaussPoint, Space, face::FaceView, unknown};
use crate::{
    control::Control,
    failure::Failure,
    geometry::Vector,
    model::{FaultPressure, Reservoir},
};

pub struct ReservoirLoad {
    pub reservoir: Arc<Reservoir>,
    transfer: Transfer,
    /// For each cell: α, and 3 K α_T.
    factors: Vec<[f64; 2]>,
    /// At each Gauss point of the cracks.
    pub on_faults: Vec<FaultPressure>,
}

impl ReservoirLoad {
    /// None without a reservoir.
    pub fn new<const D: usize>(
        space: &Space<'_, D>,
        gauss_points: &[GaussPoint<D>],
        control: &Control,
    ) -> Result<Option<Self>, Failure> {
        let (model, Some(reservoir)) = (space.model, space.model.reservoir.clone()) else { return Ok(None) };
        let _span = tracing::info_span!("transfer", cells = reservoir.cells.len()).entered();
        let factors = reservoir.cells.par_iter().map(|cell| {
            let centre = Vector::from_fn(|axis, _| cell.centre()[axis]);
            let rock = model.rock_at(&centre);
            [rock.biot, 3.0 * rock.bulk_modulus() * model.thermal_expansion_at(&centre)]
        });
        let on_fault = |gauss: &GaussPoint<D>| {
            let width = 0.5 * FaceView::new(space, gauss.face).size()[D - 1];
            model.fault_pressure(&model.cracks[gauss.crack], &gauss.foot, width)
        };
        let (factors, on_faults) = (factors.collect(), gauss_points.par_iter().filter_map(on_fault).collect());
        Ok(Some(Self { transfer: Transfer::new(space, &reservoir, control)?, reservoir, factors, on_faults }))
    }

    /// Those of the cells, which are linear in time between the report steps.
    pub fn changes(&self, time: f64) -> Result<Vec<f64>, Failure> {
        let mut sum = vec![0.0; self.reservoir.change_count()];
        for (step, weight) in self.reservoir.steps_around(time) {
            let changes = self.reservoir.source.changes(step).map_err(Failure::Input)?;
            sum.iter_mut().zip(changes).for_each(|(sum, change)| *sum += weight * change);
        }
        Ok(sum)
    }

    /// `3 K α_T ΔT` in one cell.
    pub fn thermal_stress(&self, cell: usize, changes: &[f64]) -> f64 {
        self.factors[cell][1] * changes.get(self.factors.len() + cell).copied().unwrap_or_default()
    }

    /// The same, with `α Δp`.
    pub fn stress(&self, cell: usize, changes: &[f64]) -> f64 {
        self.factors[cell][0] * changes[cell] + self.thermal_stress(cell, changes)
    }

    /// A field on the mesh, node by node, from its value in each of the reservoir's cells.
    pub fn at_nodes(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        self.transfer.apply(value)
    }

    /// The scalars that are not 0.
    pub fn held<const D: usize>(&self, changes: &[f64]) -> Vec<(u32, f64)> {
        let nodes = (0..).zip(self.at_nodes(|cell| self.stress(cell, changes))).filter(|node| node.1 != 0.0);
        nodes.filter(|node| !self.transfer.hangs(node.0)).map(|(node, value)| (unknown::<D>(node, D), value)).collect()
    }
}
