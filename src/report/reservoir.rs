//! What a reservoir simulator's pressures do to the ground above, and to the simulator's own cells.

use rayon::prelude::*;

use super::{
    frame::Column,
    probes::ProbePoint,
    projection::Projector,
    recovery::Recovered,
    summary::{GroundMap, ReservoirSummary},
};
use crate::{
    fem::{ReservoirLoad, Space, element::shape},
    geometry::{Vector, padded},
    model::{Dimension, Model},
};

/// The most intervals of the map along either axis.
const MAP_INTERVALS: f64 = 50.0;

/// The x and the y of an even grid on the window's top.
fn map_lines<const D: usize>(model: &Model<D>) -> [Vec<f64>; 2] {
    let (window, size) = (model.window, model.window.size());
    [0, 1].map(|axis| {
        let count = (MAP_INTERVALS * size[axis] / size[0].max(size[1])).ceil();
        (0..=count as usize).map(|line| window.min[axis] + size[axis] * (line as f64 / count)).collect()
    })
}

/// Those of the map of subsidence, with x fastest.
pub fn map_points<const D: usize>(model: &Model<D>) -> Vec<Vector<D>> {
    let ([xs, ys], top) = (map_lines(model), model.window.max[D - 1]);
    ys.iter().flat_map(|&y| xs.iter().map(move |&x| Vector::from_fn(|axis, _| [x, y, top][axis]))).collect()
}

pub struct ReservoirReader<'a, const D: usize> {
    load: &'a ReservoirLoad,
    ground: Vec<ProbePoint<D>>,
    /// At the centre of each of the reservoir's cells, once they are asked for.
    centres: Vec<ProbePoint<D>>,
    pub summary: ReservoirSummary,
}

impl<'a, const D: usize> ReservoirReader<'a, D> {
    pub fn new(space: &Space<'_, D>, load: &'a ReservoirLoad) -> Self {
        let (model, reservoir) = (space.model, &load.reservoir);
        let lines = [0, 1].map(|axis| map_lines(model)[axis].iter().map(|line| model.origin[axis] + line).collect());
        let summary = ReservoirSummary {
            active_cells: reservoir.cells.len(),
            bulk_volume: reservoir.bulk_volume,
            map: GroundMap { lines, displacements: Vec::new() },
            ..ReservoirSummary::default()
        };
        let ground = map_points(model).par_iter().map(|position| ProbePoint::in_rock(space, position)).collect();
        Self { load, ground, centres: Vec::new(), summary }
    }

    pub fn record(&mut self, time: f64, recovered: &Recovered<'_, D>) {
        let (reservoir, summary) = (&self.load.reservoir, &mut self.summary);
        let integrals =
            reservoir.steps_around(time).map(|(step, share)| share * reservoir.steps[step].pressure_volume_integral);
        summary.pressure_volume_integral.push(integrals.sum());
        let map = Vec::from_iter(self.ground.iter().map(|point| padded(&point.smooth_fields(recovered).solid)));
        let [down, up] = [-1.0, 1.0].map(|way| map.iter().map(|&[.., z]| way * z).fold(0.0, f64::max) + 0.0);
        summary.max_subsidence.push(down);
        summary.max_uplift.push(up);
        summary.map.displacements.push(map);
    }

    /// Puts the pore pressure in the place of the scalar that the fields were read with, and takes the heat's part out of the
    /// effective stress.
    pub fn amend_fields(&self, recovered: &Recovered<'_, D>, projector: &Projector<'_, D>, columns: &mut [Column]) {
        let (load, changes) = (self.load, recovered.space.reservoir_changes(recovered.values));
        let thermal = load.reservoir.is_thermal.then(|| load.at_nodes(|cell| load.thermal_stress(cell, changes)));
        let thermal = thermal.map(|own| projector.of_cell_means(recovered.space, |node| own[node])).unwrap_or_default();
        for Column { name, components, values, .. } in columns {
            match *name {
                "pressure" => *values = load.at_nodes(|cell| changes[cell]),
                "effective_stress" | "mean_effective_stress" => {
                    for (stress, thermal) in values.chunks_mut(components.len()).zip(&thermal) {
                        stress.iter_mut().take(3).for_each(|normal| *normal -= thermal);
                    }
                }
                _ => {}
            }
        }
    }

    /// At the centre of each of the reservoir's cells.
    ///
    /// Those are mostly much thinner than the mesh's, which smear their load. What a cell has beyond that acts as in a thin
    /// layer, where it adds `−2G/(λ + 2G)` of itself to the stress along the layer and nothing across it.
    pub fn cell_columns(&mut self, recovered: &Recovered<'_, D>) -> Vec<Column> {
        let (space, load, changes) = (recovered.space, self.load, recovered.space.reservoir_changes(recovered.values));
        if self.centres.is_empty() {
            let centres = load.reservoir.cells.par_iter().map(|cell| Vector::from_fn(|axis, _| cell.centre()[axis]));
            self.centres =
                centres.map(|centre| ProbePoint::in_rock(space, &space.model.domain().clamp(&centre))).collect();
        }
        let of_cell = |(cell, point): (usize, &ProbePoint<D>)| {
            let (mut stress, mut excess) = ([0.0; 6], load.stress(cell, changes));
            for (corner, &node) in space.mesh.nodes_of(point.cell).iter().enumerate() {
                let (at_node, weight) = (recovered.stress_and_flux(node as usize), shape(corner, &point.place));
                stress.iter_mut().zip(at_node.total_stress()).for_each(|(sum, entry)| *sum += weight * entry);
                excess -= weight * at_node.pore_stress;
            }
            let (rock, axes) = (&space.element(point.cell).rock, load.reservoir.cells[cell].axes());
            let [x, y, z]: [f64; 3] =
                axes.column(0).cross(&axes.column(1)).try_normalize(0.0).unwrap_or_else(Vector::z).into();
            let along_layer = [1.0 - x * x, 1.0 - y * y, 1.0 - z * z, -x * y, -y * z, -x * z];
            let added = -2.0 * rock.shear_modulus / rock.constrained_modulus() * excess;
            stress.iter_mut().zip(along_layer).for_each(|(entry, share)| *entry += added * share);
            let mut effective = stress;
            effective[..3]
                .iter_mut()
                .for_each(|normal| *normal += load.stress(cell, changes) - load.thermal_stress(cell, changes));
            (padded(&point.smooth_fields(recovered).solid), (stress, effective))
        };
        let (displacement, (stress, effective)): (Vec<_>, (Vec<_>, Vec<_>)) =
            self.centres.par_iter().enumerate().map(of_cell).unzip();
        let column = |name, dimension, components, values| Column { name, dimension, components, values };
        vec![
            column("displacement", Dimension::LENGTH, Column::VECTOR, displacement.into_flattened()),
            column("stress", Dimension::PRESSURE, Column::TENSOR, stress.into_flattened()),
            column("effective_stress", Dimension::PRESSURE, Column::TENSOR, effective.into_flattened()),
        ]
    }
}
