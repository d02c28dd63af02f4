//! Fluid volumes. The outflow comes from the sides and the storage from the rock, so the two can disagree.

use super::{output::Volumes, vectors};
use crate::{
    fem::{Role, Source, System, nonlinear::NonlinearTerm},
    model::Schedule,
};

/// What a solve may leave of the terms that cancel in a volume: the iterative solver's goal.
const SOLVE_ERROR: f64 = 1e-9;
/// What their sum alone may: some tens of roundings.
const ROUNDING: f64 = 1e-14;

/// The volumes at `time`, from y, from y just before t = 0, and from the integral of y since and what the bores with limits have injected. The
/// system's term is given as it was then, and as it is now.
pub fn transient<const D: usize>(
    system: &System<D>,
    time: f64,
    values: &[f64],
    initial: Option<&[f64]>,
    [integral, limited_volumes]: [&[f64]; 2],
    [first, now]: [Option<&dyn NonlinearTerm>; 2],
) -> Volumes {
    let change = initial.map(|initial| vectors::combine(values.len(), &[(1.0, values), (-1.0, initial)]));
    let mut stored = system.pencil.apply(0.0, 1.0, change.as_deref().unwrap_or(values));
    now.inspect(|now| now.add_stored_fluid(1.0, &mut stored));
    first.inspect(|first| first.add_stored_fluid(-1.0, &mut stored));
    let volumes = tally(system, stored, [integral, limited_volumes], now, |schedule| schedule.integral(time));
    without_rounding(volumes, system, Some(values), integral)
}

/// The rates of flow in a steady state.
pub fn steady<const D: usize>(
    system: &System<D>,
    values: &[f64],
    limited_volumes: &[f64],
    nonlinear: Option<&dyn NonlinearTerm>,
) -> Volumes {
    let volumes = tally(system, vec![0.0; values.len()], [values, limited_volumes], nonlinear, Schedule::last);
    if drives_fluid(system) {
        without_rounding(volumes, system, None, values)
    } else {
        Volumes { gross: 0.0, ..volumes }
    }
}

/// Whether some load acts on the fluid in the end. If none does, a steady pressure is rounding error alone.
fn drives_fluid<const D: usize>(system: &System<D>) -> bool {
    let acting = system.loads.iter().filter(|load| load.schedule.last() != 0.0);
    let mut entries = acting.flat_map(|load| load.force.iter().chain(&load.prescribed));
    entries.any(|&(row, value)| value != 0.0 && system.roles[row as usize] == Role::Pressure)
}

/// `amount` gives how much of a load has acted.
fn tally<const D: usize>(
    system: &System<D>,
    mut stored: Vec<f64>,
    [integral, limited_volumes]: [&[f64]; 2],
    nonlinear: Option<&dyn NonlinearTerm>,
    amount: impl Fn(&Schedule) -> f64,
) -> Volumes {
    let is_pressure = |row: usize| system.roles[row] == Role::Pressure;
    let mut volumes = Volumes::default();
    // What a fixed pressure takes out at its node: the loads there, less the storage and the flow to other nodes.
    let holds_pressure = (0..stored.len()).any(|row| system.fixed[row] && is_pressure(row));
    let mut reactions = if holds_pressure { system.pencil.apply(-1.0, 0.0, integral) } else { vec![0.0; stored.len()] };
    nonlinear.inspect(|term| term.add_passed_fluid(-1.0, &mut reactions));
    for load in system.loads.iter().filter(|load| load.source != Source::LimitedBore) {
        let acted = amount(&load.schedule);
        vectors::add_sparse(&mut reactions, acted, &load.force);
        let rate: f64 = load.force.iter().filter(|entry| is_pressure(entry.0 as usize)).map(|entry| entry.1).sum();
        match load.source {
            Source::Well => volumes.injected += acted * rate,
            Source::HeldBore | Source::LimitedBore => continue,
            Source::Boundary => volumes.boundary_outflow -= acted * rate,
        }
        let values = load.schedule.values.iter().map(|value| value.abs()).collect();
        volumes.gross += amount(&Schedule { values, ..load.schedule.clone() }) * rate.abs();
    }
    for (index, bore) in system.bores.iter().enumerate().filter(|(_, bore)| !bore.control.is_rate_alone()) {
        let within_limits = limited_volumes.get(index).copied().unwrap_or_default();
        let volume = bore.volume(&amount, integral, within_limits);
        vectors::add_sparse(&mut reactions, within_limits, &bore.weights);
        volumes.injected += volume;
        volumes.gross += volume.abs();
    }
    system.pencil.dofs.condense(&mut reactions);
    system.pencil.dofs.condense(&mut stored);

    let parts = vectors::by_chunks(stored.len(), |rows| {
        rows.filter(|&row| is_pressure(row)).fold([0.0; 3], |[kept, left, gross], row| {
            let reaction = if system.fixed[row] { reactions[row] - stored[row] } else { 0.0 };
            [kept + stored[row], left + reaction, gross + stored[row].abs() + reaction.abs()]
        })
    });
    for [kept, left, gross] in parts {
        volumes.stored += kept;
        volumes.boundary_outflow += left;
        volumes.gross += gross;
    }
    volumes
}

/// Under a uniform pressure or a pure shear, the flows and the storage are what rounding leaves of large terms: nothing has moved.
fn without_rounding<const D: usize>(
    volumes: Volumes,
    system: &System<D>,
    values: Option<&[f64]>,
    integral: &[f64],
) -> Volumes {
    if volumes.injected != 0.0 || volumes.gross == 0.0 {
        return volumes;
    }
    let (flow, storage) = (system.pencil.diagonal(1.0, 0.0), system.pencil.diagonal(0.0, 1.0));
    let noise = |row: usize| {
        let share = if system.fixed[row] { SOLVE_ERROR } else { ROUNDING };
        let stored = |values: &[f64]| {
            // `√(A_uu M_pp)` bounds the volume that a unit displacement of the node sweeps.
            let displacements = if row < (D + 1) * system.pencil.dofs.nodes { row - D..row } else { 0..0 };
            let swept = displacements.map(|other| (flow[other] * storage[row]).abs().sqrt() * values[other].abs());
            SOLVE_ERROR * (storage[row] * values[row]).abs() + ROUNDING * swept.sum::<f64>()
        };
        share * (flow[row] * integral[row]).abs() + values.map_or(0.0, stored)
    };
    let noise: f64 = (0..flow.len()).filter(|&row| system.roles[row] == Role::Pressure).map(noise).sum();
    Volumes { gross: if volumes.gross < noise { 0.0 } else { volumes.gross }, ..volumes }
}
