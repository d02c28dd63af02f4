//! What the estimates need of one solve, beside its summary.

use super::{
    features::Features,
    fronts::{ProbeSkin, Skins, ThinFronts},
};
use crate::{
    fem::{Assembly, Fields, Space},
    geometry::Vector,
    model::{Model, Timeline},
    report::{Column, CrackMesh, Frame, StressAndFlux, Summary},
    time::State,
};

/// Of more outputs than this, only some are looked at for the scales, the profiles and the indicators.
const MOST_SAMPLED: usize = 16;
/// A field under this share of what the others could cause is rounding, by the dimension. In 3D it is the iterative solver's.
const ROUNDING: [f64; 2] = [1e-8, 1e-6];
/// The columns of the crack files that have estimates, and then those that locate the fronts of slip.
pub const PROFILE_COLUMNS: [&str; 7] = [
    "opening",
    "slip",
    "normal_traction",
    "shear_traction",
    "coulomb_stress_change",
    "coulomb_stress",
    "effective_normal_stress",
];

/// One solve of a pass.
#[derive(Clone, Copy)]
pub struct Solution<'a, const D: usize> {
    pub space: &'a Space<'a, D>,
    pub assembly: &'a Assembly<'a, D>,
    pub observation: &'a Observation,
    pub summary: &'a Summary,
    pub cracks: &'a CrackMesh,
}

#[derive(Default)]
pub struct Observation {
    /// Whether each sample keeps its solution, and not only the last.
    keeps_values: bool,
    outputs: usize,
    pub samples: Vec<Sample>,
    /// The largest pressure, displacement, stress away from the corners, gross flow and gross volume.
    peaks: [f64; 5],
    /// The largest drop across a skin in any cell.
    pub skin_drop: f64,
    /// For each probe, the skin in its cell that has the largest drop.
    pub probe_skins: Vec<ProbeSkin>,
}

/// One output time.
pub struct Sample {
    pub time: f64,
    pub values: Vec<f64>,
    /// As [`PROFILE_COLUMNS`]; empty where the files have none.
    pub profiles: [Vec<f64>; 7],
    pub fronts: ThinFronts,
}

/// Each with its size, and the size of its rounding error.
pub struct RunScales {
    pub pressure: [f64; 2],
    pub displacement: [f64; 2],
    pub stress: [f64; 2],
    pub flow: [f64; 2],
    pub volume: f64,
    pub duration: f64,
    pub shear_modulus: f64,
}

impl Observation {
    pub fn new(keeps_values: bool) -> Self {
        Self { keeps_values, ..Self::default() }
    }

    pub fn record<const D: usize>(
        &mut self,
        features: &Features<'_, D>,
        space: &Space<'_, D>,
        assembly: &Assembly<'_, D>,
        state: &State<'_>,
        frame: &Frame,
    ) {
        self.outputs += 1;
        if is_sampled(space.model, self.outputs) {
            self.sample(features, space, assembly, state, &frame.cracks);
        }
    }

    fn sample<const D: usize>(
        &mut self,
        features: &Features<'_, D>,
        space: &Space<'_, D>,
        assembly: &Assembly<'_, D>,
        state: &State<'_>,
        columns: &[Column],
    ) {
        let is_steady = matches!(space.model.time, Timeline::Steady);
        let (mut pressure, mut stored) = (0.0_f64, 0.0);
        for node in (0..space.mesh.node_count()).map(|node| Fields::<D>::at_node(state.values, node)) {
            (pressure, self.peaks[1]) = (pressure.max(node.fluid.abs()), self.peaks[1].max(node.solid.amax()));
        }
        for cell in 0..space.mesh.grid.cell_count() {
            let (jet, element) = (space.jet(state.values, cell, &Vector::repeat(0.5)), space.element(cell));
            stored +=
                element.rock.storage() * element.volume() * (jet.value.fluid - space.model.initial_pressure).abs();
            let stress =
                StressAndFlux::of(&jet, &element.rock).total_stress().into_iter().map(f64::abs).fold(0.0, f64::max);
            if stress > self.peaks[2] && features.is_clear(&space.mesh.grid.centre(cell), f64::INFINITY) {
                self.peaks[2] = stress;
            }
        }
        self.peaks[0] = self.peaks[0].max(pressure);
        self.peaks[4] = self.peaks[4].max(state.volumes.gross);
        if is_steady || state.time > 0.0 {
            self.peaks[3] = self.peaks[3].max(state.volumes.gross / if is_steady { 1.0 } else { state.time });
        }
        let column = |name| columns.iter().find(|column| column.name == name).map(|column| column.values.clone());
        let mut fronts = ThinFronts::default();
        if !is_steady && stored > 0.0 && space.model.reservoir.is_none() {
            fronts = ThinFronts::new(assembly, state, stored, pressure);
            self.record_skins(space, assembly, state);
        }
        if let Some(last) = self.samples.last_mut().filter(|_| !self.keeps_values) {
            last.values = Vec::new();
        }
        let profiles = PROFILE_COLUMNS.map(|name| column(name).unwrap_or_default());
        let values = state.values[..assembly.system.roles.len()].to_vec();
        self.samples.push(Sample { time: state.time, values, profiles, fronts });
    }

    /// Where the mesh changes from one state to the next, only the last sample is kept, with the worst of the thin fronts.
    pub fn record_last<const D: usize>(
        &mut self,
        features: &Features<'_, D>,
        space: &Space<'_, D>,
        assembly: &Assembly<'_, D>,
        state: &State<'_>,
    ) {
        let earlier = self.samples.pop().map_or(0.0, |sample| sample.fronts.pressure);
        self.sample(features, space, assembly, state, &[]);
        self.samples.iter_mut().for_each(|sample| sample.fronts.pressure = sample.fronts.pressure.max(earlier));
    }

    fn record_skins<const D: usize>(&mut self, space: &Space<'_, D>, assembly: &Assembly<'_, D>, state: &State<'_>) {
        let skins = Skins::new(space, assembly, state);
        let cells = 0..space.mesh.grid.cell_count();
        self.skin_drop =
            cells.filter_map(|cell| skins.at_held_pressure(cell)).fold(self.skin_drop, |most, it| most.max(it.drop));
        self.probe_skins.resize(space.model.probes.len(), ProbeSkin::default());
        for (probe, worst) in space.model.probes.iter().zip(&mut self.probe_skins) {
            *worst = skins.at_probe(&probe.position).filter(|skin| skin.drop > worst.drop).unwrap_or(*worst);
        }
    }

    pub fn last_values(&self) -> &[f64] {
        self.samples.last().map_or(&[], |sample| &sample.values)
    }

    pub fn scales<const D: usize>(&self, space: &Space<'_, D>) -> RunScales {
        let ([pressure, displacement, stress, flow, volume], length) = (self.peaks, space.model.extent());
        let rocks = || space.bulk.elements.iter().map(|element| element.rock);
        let shear_modulus = rocks().map(|rock| rock.shear_modulus).fold(0.0, f64::max);
        let mobility = rocks().map(|rock| rock.mobility.max()).fold(0.0, f64::max);
        let largest = pressure.max(stress).max(shear_modulus * displacement / length);
        let noise = ROUNDING[D - 2] * largest;
        RunScales {
            pressure: [pressure, noise],
            displacement: [displacement, noise * length / shear_modulus],
            stress: [stress, noise],
            flow: [flow, 1e-3 * (ROUNDING[0] * largest) * mobility * length.powi(D as i32 - 2)],
            volume,
            duration: if let Timeline::Transient(transient) = &space.model.time { transient.end } else { 1.0 },
            shear_modulus,
        }
    }
}

/// Of many outputs, counted from 1: the last, evenly spaced ones, and those that crowd towards the first.
fn is_sampled<const D: usize>(model: &Model<D>, output: usize) -> bool {
    let Timeline::Transient(transient) = &model.time else { return true };
    let count = transient.outputs.len();
    let step = count.div_ceil(MOST_SAMPLED / 2);
    count <= MOST_SAMPLED || (count - output).is_multiple_of(step) || (output < step && output.is_power_of_two())
}
