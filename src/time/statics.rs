//! States that take no time: the steady one, the initial one, and the undrained response to a jump.

use super::{
    balance,
    forcing::Forcing,
    history::{History, Monitor},
    limits::LimitedRate,
    newton::{self, StageEquations},
    norms::{self, FieldNorms},
    output::{Observer, State},
    run::Run,
    solver::PencilSolver,
    vectors,
};
use crate::{
    failure::Failure,
    fem::{Role, Source, bore::mean, nonlinear::ImplicitStage},
    model::Schedule,
};

/// The shift of an undrained solve, over the mesh's fastest rate.
const UNDRAINED_SHIFT: f64 = 3e3;
/// But it makes no dashpot more than this many times as stiff as the rock, which leaves the solve half of its digits.
const STIFFEST_DASHPOT: f64 = 1e8;

/// An active nonlinear term may unload part of the way through a jump, so that is then taken in this many increments. So is any
/// load on a law that weakens.
const INCREMENTS: u8 = 8;
/// Each round of the method of multipliers gains the factor [`UNDRAINED_SHIFT`], so this many reach rounding.
const MOST_ROUNDS: i32 = 5;

/// Forces and prescribed values that act together.
pub struct Loading {
    pub force: Vec<f64>,
    pub held: Vec<(u32, f64)>,
    pub limited: Vec<LimitedRate>,
}

impl Loading {
    pub fn none(length: usize) -> Self {
        Self { force: vec![0.0; length], held: Vec::new(), limited: Vec::new() }
    }

    pub fn add(&mut self, factor: f64, force: &[(u32, f64)], prescribed: &[(u32, f64)]) {
        vectors::add_sparse(&mut self.force, factor, force);
        self.held.extend(prescribed.iter().map(|&(row, value)| (row, factor * value)));
    }

    /// The y with `A y + c(y) = f`.
    fn equilibrium<const D: usize>(
        self,
        solver: &mut PencilSolver<'_, D>,
        time: f64,
        when: &str,
    ) -> Result<Vec<f64>, Failure> {
        let (zeros, mut values) = (vec![0.0; self.force.len()], Vec::new());
        let parts = if solver.activity().weakens { INCREMENTS } else { 1 };
        for share in (1..=parts).map(|part| f64::from(part) / f64::from(parts)) {
            let equations = StageEquations {
                stage: ImplicitStage::new(&zeros, 0.0, 0.0),
                rhs: vectors::combine(zeros.len(), &[(share, &self.force)]),
                held: &Vec::from_iter(self.held.iter().map(|&(row, value)| (row, share * value))),
                limited: &self.limited,
                guess: (!values.is_empty()).then_some((1.0, &values[..])),
                is_last_resort: true,
            };
            values = newton::solve(solver, equations)?.ok_or_else(|| newton::no_equilibrium(solver, when))?;
            // A steady state's volumes are those of a unit of time.
            solver
                .nonlinear
                .iter_mut()
                .for_each(|term| term.count_flows(f64::from(time.is_infinite() && share == 1.0)));
            solver.accept(time);
        }
        solver.release();
        Ok(values)
    }
}

pub fn steady<const D: usize>(solver: &mut PencilSolver<'_, D>) -> Result<Vec<f64>, Failure> {
    let system = solver.system;
    let mut loading = Loading::none(solver.unknowns());
    for load in system.loads.iter().filter(|load| load.source != Source::LimitedBore) {
        loading.add(load.schedule.last(), &load.force, &load.prescribed);
    }
    loading.limited = LimitedRate::all(system, f64::INFINITY, Schedule::last);
    loading.equilibrium(solver, f64::INFINITY, "in the steady state")
}

/// Hands over the steady state that the solver has just found.
pub fn observe_steady<const D: usize>(
    solver: &PencilSolver<'_, D>,
    values: Vec<f64>,
    monitor: Option<&dyn Monitor>,
    observer: &mut Observer<'_>,
) -> Result<History, Failure> {
    let (limited_volumes, nonlinear) = (&solver.limited_rates, solver.nonlinear());
    let volumes = balance::steady(solver.system, &values, limited_volumes, nonlinear);
    observer(&State {
        time: 0.0,
        values: &values,
        rates: None,
        integral: &values,
        limited_volumes,
        nonlinear,
        volumes,
    })?;
    let Some(monitor) = monitor else { return Ok(History::default()) };
    let (mut history, zeros) = (History::new(monitor, &[], 0.0), vec![0.0; values.len()]);
    history.add(0.0, monitor.read(0.0, &zeros, &zeros, None));
    history.add(0.0, monitor.read(f64::INFINITY, &values, &zeros, nonlinear));
    Ok(history)
}

/// y just before t = 0, unless that is zero.
pub fn initial<const D: usize>(solver: &mut PencilSolver<'_, D>) -> Result<Option<Vec<f64>>, Failure> {
    let system = solver.system;
    if system.initial_pressure == 0.0 {
        return Ok(None);
    }
    let rows = 0..solver.unknowns();
    let is_pressure = |row: usize| system.roles[row] == Role::Pressure;
    let fixed: Vec<bool> = rows.clone().map(|row| system.fixed[row] || is_pressure(row)).collect();
    let held = rows.filter(|&row| is_pressure(row)).map(|row| (row as u32, system.initial_pressure)).collect();
    let loading = Loading { held, ..Loading::none(fixed.len()) };
    solver.holding(&fixed, |solver| loading.equilibrium(solver, 0.0, "at t = 0, with the initial pressure,")).map(Some)
}

/// y, ẏ, and the integral of y over time.
pub struct TimeLevel {
    pub values: Vec<f64>,
    pub rates: Vec<f64>,
    pub integral: Vec<f64>,
    /// What each bore with limits has injected. May be empty if that is nothing.
    pub limited_volumes: Vec<f64>,
}

impl TimeLevel {
    pub fn at_rest(values: Vec<f64>) -> Self {
        Self { rates: vec![0.0; values.len()], integral: vec![0.0; values.len()], limited_volumes: Vec::new(), values }
    }
}

/// Whether a jump in this forcing moves anything at once. Fluid that flows into storage does not. Where a crack `grows`, its
/// opening is storage too.
pub fn acts_at_once(forcing: &Forcing, Run { norms, grows, .. }: &Run<'_>) -> bool {
    let is_stored = |row: usize| norms.of_row(row) == Some(1) && (*grows || norms.storage[row] > 0.0);
    !forcing.prescribed.is_empty() || !forcing.force.iter().all(|&(row, _)| is_stored(row as usize))
}

/// Adds to `level` the response to jumps of the given sizes in the given forcings, at `time` in a run up to `end`.
pub fn undrained<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    norms: &FieldNorms<'_>,
    jumps: &[(f64, &Forcing)],
    level: &mut TimeLevel,
    [time, end]: [f64; 2],
) -> Result<(), Failure> {
    let shift = (UNDRAINED_SHIFT * norms.fastest_rate)
        .min(STIFFEST_DASHPOT * norms.slowest_dashpot_rate)
        .max(UNDRAINED_SHIFT / end);
    let activity = solver.activity();
    let parts = if activity.is_active || activity.weakens && !jumps.is_empty() { INCREMENTS } else { 1 };
    let system = solver.system;
    for part in 1..=parts {
        let mut loading = Loading::none(solver.unknowns());
        for &(size, forcing) in jumps {
            loading.add(size / f64::from(parts), &forcing.force, &forcing.prescribed);
        }
        // The jump may move a bore to its limit. Its rate is found anew, so the one so far is taken out.
        for (index, bore) in system.bores.iter().enumerate().filter(|(_, bore)| bore.control.has_limits()) {
            let at_first = bore.rate_before(time, mean(&bore.weights, &level.values));
            loading.add(-if part == 1 { at_first } else { solver.limited_rates[index] }, &bore.weights, &[]);
        }
        loading.limited = LimitedRate::all(system, time.next_down(), |schedule| schedule.before(time));
        undrained_increment(solver, norms, loading, shift, level)?
            .ok_or_else(|| newton::no_equilibrium(solver, &format!("at t = {time:.6e}")))?;
        solver.accept(time);
    }
    Ok(())
}

/// A very short implicit step gives all but a small share of the undrained response. Each further round takes back
/// what flowed in that step, as the method of multipliers (Hestenes 1969) does. Gives nothing if Newton does not converge.
fn undrained_increment<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    norms: &FieldNorms<'_>,
    Loading { mut force, held, limited }: Loading,
    shift: f64,
    level: &mut TimeLevel,
) -> Result<Option<()>, Failure> {
    let length = force.len();
    if let Some(term) = solver.nonlinear() {
        term.scatter(&term.accepted_forces(), 1.0, &mut force);
    }
    let (mut change, mut flowed) = (vec![0.0; length], Vec::new());
    for round in 0..MOST_ROUNDS {
        solver.nonlinear.iter_mut().for_each(|term| term.start_stage(&[-1.0 / shift]));
        let stage = ImplicitStage { base_rates: Some(&level.rates), ..ImplicitStage::new(&level.values, shift, 0.0) };
        let guess = Some((1.0, change.as_slice()));
        let equations =
            StageEquations { stage, rhs: force.clone(), held: &held, limited: &limited, guess, is_last_resort: true };
        let Some(next) = newton::solve(solver, equations)? else { return Ok(None) };
        flowed = vectors::combine(length, &[(1.0, &change), (-1.0, &next)]);
        change = next;
        // In a mode of rate λ the change is xᵏ/(λ + σ) with x = λ/(λ + σ), so either sum gives the rate. The first is
        // the one that a nonlinear term's internal rates match; the second also leaves out what jumps.
        let gained =
            if solver.nonlinear.is_some() { (shift, &change[..]) } else { (f64::from(round) * shift, &flowed[..]) };
        vectors::add(&mut level.rates, &[gained]);
        let sizes = norms.sizes(&change);
        if round > 1 && norms::relative(norms.sizes(&flowed), norms.error_scale(sizes, sizes)) < 1e-6 {
            break;
        }
        vectors::add(&mut force, &[(-1.0, &solver.system.pencil.apply(0.0, shift, &change))]);
    }
    vectors::add(&mut level.values, &[(1.0, &change)]);
    // Next to nothing, but with it the fluid balances to rounding.
    vectors::add(&mut level.integral, &[(-1.0 / shift, &flowed)]);
    Ok(Some(()))
}
