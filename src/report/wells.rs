//! Reads each well's pressure, rate and volume, and what each part of a bore takes.

use super::summary::{Intake, StretchSummary, WellSummary};
use crate::{
    fem::{
        Assembly, Space,
        bore::{BoreTerm, Cylinder, MeshedBore, Piece, mean},
        element::{corner_place, shape},
        unknown,
    },
    geometry::{Vector, padded},
    model::{Schedule, Station, Timeline},
    time::State,
};

pub struct WellReader<'a, const D: usize> {
    space: &'a Space<'a, D>,
    assembly: &'a Assembly<'a, D>,
    pub summaries: Vec<WellSummary>,
    /// The rate of each piece of each bore that has built up the pressure of the last output.
    pub piece_rates: Vec<Vec<f64>>,
    /// What each bore's [`Self::volumes`] lack of the steps on earlier meshes.
    earlier: Vec<Vec<f64>>,
}

/// What a reader hands to that of the next mesh.
pub struct WellRecord {
    summaries: Vec<WellSummary>,
    volumes: Vec<Vec<f64>>,
    time: f64,
    limited_volumes: Vec<f64>,
}

impl<'a, const D: usize> WellReader<'a, D> {
    pub fn new(space: &'a Space<'a, D>, assembly: &'a Assembly<'a, D>) -> Self {
        let (model, mut summaries) = (space.model, vec![WellSummary::default(); space.model.wells.len()]);
        for MeshedBore { well, stretches, conduits, .. } in &assembly.bores {
            summaries[*well].conduits =
                conduits.iter().map(|&crack| (model.cracks[crack].name.clone(), Intake::default())).collect();
            summaries[*well].stretches.extend(stretches.iter().map(|stretch| {
                let ends = Station::ends(&stretch.stations);
                StretchSummary {
                    region: stretch.region.map(|region| model.regions[region].name.clone()),
                    positions: ends[..D - 1]
                        .iter()
                        .map(|end| (model.origin + end.position).as_slice().to_vec())
                        .collect(),
                    measured_depths: (D == 3).then(|| ends.map(|end| end.depth).to_vec()),
                    intake: Intake::default(),
                }
            }));
        }
        Self { space, assembly, summaries, piece_rates: Vec::new(), earlier: Vec::new() }
    }

    /// Of a schedule, up to a `time`.
    fn amount(&self, time: f64) -> impl Fn(&Schedule) -> f64 + Copy + use<D> {
        let is_steady = matches!(self.space.model.time, Timeline::Steady);
        move |schedule: &Schedule| if is_steady { schedule.last() } else { schedule.integral(time) }
    }

    /// What each bore has injected, and then each of its parts.
    fn volumes(&self, time: f64, integral: &[f64], limited_volumes: &[f64]) -> Vec<Vec<f64>> {
        let of_bore = |(index, (bore, term)): (usize, (&MeshedBore<D>, &BoreTerm))| {
            let total =
                term.volume(self.amount(time), integral, limited_volumes.get(index).copied().unwrap_or_default());
            let mut volumes = [vec![total], of_parts(bore, term, integral, total)].concat();
            volumes.iter_mut().zip(self.earlier.get(index).into_iter().flatten()).for_each(|(own, more)| *own += more);
            volumes
        };
        self.assembly.bores.iter().zip(&self.assembly.system.bores).enumerate().map(of_bore).collect()
    }

    /// With the `state` in which its mesh is left.
    pub fn suspend(self, state: &State<'_>) -> WellRecord {
        let volumes = self.volumes(state.time, state.integral, state.limited_volumes);
        WellRecord {
            summaries: self.summaries,
            volumes,
            time: state.time,
            limited_volumes: state.limited_volumes.to_vec(),
        }
    }

    /// On this mesh the integral of y starts from 0. A bore may meet a conduit that it did not before.
    pub fn resume(&mut self, WellRecord { mut summaries, volumes, time, limited_volumes }: WellRecord) {
        self.earlier = self.volumes(time, &vec![0.0; self.assembly.system.roles.len()], &limited_volumes);
        for ((bore, own), theirs) in self.assembly.bores.iter().zip(&mut self.earlier).zip(volumes) {
            let (summary, first) = (&mut summaries[bore.well], 1 + bore.stretches.len());
            let names = Vec::from_iter(self.summaries[bore.well].conduits.keys().cloned());
            let of_conduits = names.iter().map(|name| Some(first + summary.conduits.get_index_of(name)?));
            let places = (0..first).map(Some).chain(of_conduits);
            own.iter_mut()
                .zip(places)
                .for_each(|(own, place)| *own = place.and_then(|it| theirs.get(it)).unwrap_or(&0.0) - *own);
            let none = Intake { rate: vec![0.0; summary.rate.len()], volume: vec![0.0; summary.rate.len()] };
            let intake = |name: String| (summary.conduits.get(&name).unwrap_or(&none).clone(), name);
            summary.conduits = names.into_iter().map(intake).map(|(intake, name)| (name, intake)).collect();
        }
        self.summaries = summaries;
    }

    pub fn record(&mut self, state: &State<'_>) {
        let (space, assembly) = (self.space, self.assembly);
        let is_steady = matches!(space.model.time, Timeline::Steady);
        let time = if is_steady { f64::INFINITY } else { state.time };
        let (amount, volumes) = (self.amount(time), self.volumes(time, state.integral, state.limited_volumes));
        for (index, [pressure, rate]) in
            pressures_and_rates(space, assembly, time, state.values).into_iter().enumerate()
        {
            let (summary, well) = (&mut self.summaries[index], &space.model.wells[index]);
            summary.pressure.push(pressure);
            summary.rate.push(rate + 0.0);
            summary.volume.extend(well.bore().is_none().then(|| amount(&well.control.rate) + 0.0));
        }
        for ((bore, term), volumes) in assembly.bores.iter().zip(&assembly.system.bores).zip(volumes) {
            let summary = &mut self.summaries[bore.well];
            summary.volume.push(volumes[0] + 0.0);
            let rates = of_parts(bore, term, state.values, summary.rate[summary.rate.len() - 1]);
            let intakes =
                summary.stretches.iter_mut().map(|stretch| &mut stretch.intake).chain(summary.conduits.values_mut());
            for (intake, (rate, volume)) in intakes.zip(rates.into_iter().zip(&volumes[1..])) {
                intake.rate.push(rate + 0.0);
                intake.volume.push(volume + 0.0);
            }
        }
        self.piece_rates = piece_rates(assembly, time, state.values);
    }
}

/// What each stretch and conduit of a bore takes of its `total`. See [`shares`].
fn of_parts<const D: usize>(bore: &MeshedBore<D>, term: &BoreTerm, values: &[f64], total: f64) -> Vec<f64> {
    let mut parts = vec![0.0; bore.stretches.len() + bore.conduits.len()];
    bore.pieces.iter().zip(shares(bore, term, values, total)).for_each(|(piece, share)| parts[piece.part] += share);
    parts
}

/// Of each well.
pub fn pressures_and_rates<const D: usize>(
    space: &Space<'_, D>,
    assembly: &Assembly<'_, D>,
    time: f64,
    values: &[f64],
) -> Vec<[f64; 2]> {
    let sources = space.model.wells.iter().zip(&assembly.wells);
    let mut all: Vec<_> = sources.map(|(well, weights)| [mean(weights, values), well.control.rate.at(time)]).collect();
    for (bore, term) in assembly.bores.iter().zip(&assembly.system.bores) {
        all[bore.well] = term.state(time, mean(&term.weights, values));
    }
    all
}

/// See [`WellReader::piece_rates`].
pub fn piece_rates<const D: usize>(assembly: &Assembly<'_, D>, time: f64, values: &[f64]) -> Vec<Vec<f64>> {
    let of_bore = |(bore, term): (&MeshedBore<D>, &BoreTerm)| {
        shares(bore, term, values, term.rate_before(time, mean(&term.weights, values))).collect()
    };
    assembly.bores.iter().zip(&assembly.system.bores).map(of_bore).collect()
}

/// What each piece takes of a bore's `total`: of its rate, with y, or of its volume, with the integral of y.
fn shares<const D: usize>(
    bore: &MeshedBore<D>,
    term: &BoreTerm,
    values: &[f64],
    total: f64,
) -> impl Iterator<Item = f64> {
    let means: Vec<f64> = bore.pieces.iter().map(|piece| mean(&piece.weights, values)).collect();
    let all: f64 = bore.pieces.iter().zip(&means).map(|(piece, own)| piece.index / term.index * own).sum();
    bore.pieces.iter().zip(means).map(move |(piece, own)| piece.index * (all - own) + piece.index / term.index * total)
}

/// What a probe inside a bore's source lacks of the pressure around the bore itself.
#[derive(Clone)]
pub struct NearField {
    bore: usize,
    piece: usize,
    /// For a unit of its rate.
    pressure: f64,
    /// For a unit of that pressure.
    stress: [f64; 6],
}

impl NearField {
    /// For a position that is read from `cell`: by its corners alone if `is_multilinear`.
    pub fn all<const D: usize>(
        space: &Space<'_, D>,
        bores: &[MeshedBore<D>],
        position: &Vector<D>,
        cell: usize,
        is_multilinear: bool,
    ) -> Vec<Self> {
        let is_fed = |piece: &Piece<D>| {
            let has =
                |&node: &u32| piece.weights.binary_search_by_key(&unknown::<D>(node, D), |weight| weight.0).is_ok();
            space.mesh.nodes_of(cell).iter().all(has)
        };
        let smeared = |cylinder: &Cylinder<D>| -> f64 {
            let at = |position: &Vector<D>| cylinder.potential(cylinder.place(position)[0]);
            let (low, size, place) =
                (space.mesh.grid.low_corner(cell), space.element(cell).size, space.place(cell, position));
            let corners = (0..1 << D)
                .map(|corner| shape(corner, &place) * at(&(low + corner_place::<D>(corner).component_mul(&size))));
            if is_multilinear { corners.sum() } else { at(position) }
        };
        let of_bore = |(index, bore): (usize, &MeshedBore<D>)| {
            let around = bore.pieces.iter().enumerate().filter_map(|(own, piece)| {
                let (cylinder, conductance) = piece.source.as_ref()?;
                let [distance, along] = cylinder.place(position);
                (distance < cylinder.reach && along.abs() < 0.5 + 1e-9 && is_fed(piece)).then_some((
                    distance,
                    own,
                    cylinder,
                    conductance,
                ))
            });
            let (distance, piece, cylinder, conductance) = around.min_by(|a, b| a.0.total_cmp(&b.0))?;
            let wall = cylinder.widening * space.model.wells[bore.well].bore()?.effective_radius();
            let pressure: f64 = (-distance.max(wall).ln() - smeared(cylinder)) / conductance;
            // A pressure that is even along the bore compresses the rock by `α G p/(λ + 2G)` across it, and by twice that along it.
            let (rock, axis) =
                (&space.element(cell).rock, if D == 2 { [0.0, 0.0, 1.0] } else { padded(&cylinder.axis()) });
            let factor = -rock.biot * rock.shear_modulus / rock.constrained_modulus();
            let stress = [[0, 0], [1, 1], [2, 2], [0, 1], [1, 2], [0, 2]]
                .map(|[i, j]: [usize; 2]| factor * (f64::from(i == j) + axis[i] * axis[j]));
            Some(Self { bore: index, piece, pressure, stress })
        };
        bores.iter().enumerate().filter_map(of_bore).collect()
    }

    /// See [`WellReader::piece_rates`].
    pub fn add(&self, piece_rates: &[Vec<f64>], pressure: &mut f64, stress: &mut [f64; 6]) {
        let own = self.pressure * piece_rates[self.bore][self.piece];
        *pressure += own;
        stress.iter_mut().zip(self.stress).for_each(|(stress, factor)| *stress += factor * own);
    }
}
