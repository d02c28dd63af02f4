//! A run whose pressures a reservoir simulator gives: one equilibrium after another, all with the same matrix.
//!
//! The load is linear between the report steps. So is the response unless a fault slips, and so every peak lies at a step.

use super::{
    Findings, Readout,
    earlier_solutions::EarlierSolutions,
    history::History,
    newton::{self, StageEquations},
    output::{Observer, State, Volumes},
    run::Run,
    solver::PencilSolver,
    statics::Loading,
    vectors,
};
use crate::{
    failure::Failure,
    fem::{ReservoirLoad, nonlinear::ImplicitStage},
    model::Schedule,
};

/// Slip depends on its path, so a run with it takes at least so many even increments.
const FEWEST_INCREMENTS: u8 = 8;
/// The share of its interval to which an event is narrowed where the response is linear.
const NARROWEST: f64 = 1e-4;
/// The tolerance that stands in for a chosen mesh's where each trial of an event is a solve.
const EVENT_TOLERANCE: f64 = 1e-2;

/// The solution at one time: the unknowns, and then the changes in the reservoir's cells.
struct Equilibrium {
    time: f64,
    values: Vec<f64>,
}

struct Sequence<'a, 's, const D: usize> {
    solver: &'s mut PencilSolver<'a, D>,
    load: &'s ReservoirLoad,
    run: &'s Run<'s>,
    earlier: EarlierSolutions,
    last: Equilibrium,
    /// The rates, of which there are none.
    zeros: Vec<f64>,
}

pub fn integrate<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    load: &ReservoirLoad,
    run: &Run<'_>,
    observer: &mut Observer<'_>,
) -> Result<Findings, Failure> {
    let (times, zeros) = (times(solver, load, run), vec![0.0; solver.unknowns() + load.reservoir.change_count()]);
    let (earlier, last) = (EarlierSolutions::new(solver), Equilibrium { time: 0.0, values: zeros.clone() });
    let mut sequence = Sequence { solver, load, run, earlier, last, zeros };
    let mut history = run.monitor.map(|it| History::new(it, &run.transient.outputs, run.end())).unwrap_or_default();
    let mut event_times = vec![None; run.events.map_or(0, |events| events.count())];
    let mut margins = Vec::from_iter((0..event_times.len()).map(|event| sequence.margin(event, &sequence.zeros)));
    for (index, &(time, is_before_jump)) in times.iter().enumerate() {
        let mut values = sequence.solve(time, if is_before_jump { Schedule::before } else { Schedule::at })?;
        let pending = (0..event_times.len()).filter(|&event| event_times[event].is_none());
        let mut readout = sequence.read(time, &values);
        // The last levels are the faults'. Those of locked ones are their margins.
        let levels = readout.as_ref().filter(|_| sequence.solver.nonlinear.is_none()).map(|it| &it.levels);
        let known = |event: usize| levels.map(|levels| levels[levels.len() - margins.len() + event].height);
        let now = Vec::from_iter(
            pending.map(|event| (event, known(event).unwrap_or_else(|| sequence.margin(event, &values)))),
        );
        for &(event, margin) in &now {
            if margin > 0.0 {
                event_times[event] = Some(sequence.locate(event, time, &values, [margins[event], margin])?);
            }
            margins[event] = margin;
        }
        if sequence.solver.nonlinear.is_some() && now.iter().any(|event| event.1 > 0.0) {
            values = sequence.solve(time, if is_before_jump { Schedule::before } else { Schedule::at })?;
            readout = sequence.read(time, &values);
        }
        let solver = &mut *sequence.solver;
        solver.accept(time);
        solver.effort.steps += usize::from(solver.nonlinear.is_some());
        let nonlinear = solver.nonlinear();
        readout.into_iter().for_each(|readout| history.add(time, readout));
        if !is_before_jump && run.transient.outputs.contains(&time) {
            let (values, volumes) = (&values[..], Volumes::default());
            observer(&State { time, values, rates: None, integral: values, limited_volumes: &[], nonlinear, volumes })?;
        }
        solver.advance_to((index + 1) as f64 / times.len() as f64);
        sequence.last = Equilibrium { time, values };
    }
    Ok(Findings { event_times, history, ..Findings::default() })
}

/// Those to solve at, each with whether it is just before a jump in a side's load.
fn times<const D: usize>(solver: &PencilSolver<'_, D>, load: &ReservoirLoad, run: &Run<'_>) -> Vec<(f64, bool)> {
    let (schedules, slips) = (|| solver.system.loads.iter().map(|load| &load.schedule), solver.nonlinear.is_some());
    let mut times = run.transient.outputs.clone();
    if run.is_watched() || slips {
        times.extend(load.reservoir.steps.iter().map(|step| step.time).chain([run.end()]));
        times.extend(schedules().flat_map(|schedule| &schedule.times));
    }
    times.retain(|&time| time <= run.end());
    if slips {
        let step = run.end() / f64::from(FEWEST_INCREMENTS);
        let is_far = |time: &f64| times.iter().all(|other| (other - time).abs() > 0.5 * step);
        times.extend(Vec::from_iter((1..FEWEST_INCREMENTS).map(|part| step * f64::from(part)).filter(is_far)));
    }
    times.sort_by(f64::total_cmp);
    times.dedup();
    let jumps = |time: f64| schedules().any(|schedule| schedule.before(time) != schedule.at(time));
    times.into_iter().flat_map(|time| jumps(time).then_some((time, true)).into_iter().chain([(time, false)])).collect()
}

impl<const D: usize> Sequence<'_, '_, D> {
    /// From the last state, which stays the accepted one. `amount` reads the loads on the sides.
    fn solve(&mut self, time: f64, amount: fn(&Schedule, f64) -> f64) -> Result<Vec<f64>, Failure> {
        let (solver, changes) = (&mut *self.solver, self.load.changes(time)?);
        let mut loading = Loading { held: self.load.held::<D>(&changes), ..Loading::none(solver.unknowns()) };
        for load in &solver.system.loads {
            loading.add(amount(&load.schedule, time), &load.force, &load.prescribed);
        }
        let Loading { force, held, .. } = loading;
        let mut values = match &mut solver.nonlinear {
            None => self.earlier.solve(solver, force, &held, self.run.transient.tolerance)?,
            Some(term) => {
                term.give_pressures(&|gauss_point| self.load.on_faults[gauss_point].acting(&changes));
                let (stage, length) = (ImplicitStage::new(&self.zeros[..force.len()], 0.0, 0.0), force.len());
                let guess = Some((1.0, &self.last.values[..length]));
                let equations =
                    StageEquations { stage, rhs: force, held: &held, limited: &[], guess, is_last_resort: true };
                newton::solve(solver, equations)?
                    .ok_or_else(|| newton::no_equilibrium(solver, &format!("at t = {time:.6e}")))?
            }
        };
        values.extend(changes);
        Ok(values)
    }

    fn read(&self, time: f64, values: &[f64]) -> Option<Readout> {
        self.run.monitor.map(|monitor| monitor.read(time, values, &self.zeros, self.solver.nonlinear()))
    }

    fn margin(&self, event: usize, values: &[f64]) -> f64 {
        self.run.events.map_or(0.0, |events| events.value(event, values, &self.zeros, self.solver.nonlinear()))
    }

    /// The time of an event since the last state, by bisection. `margins` are its function then, and at `end`.
    fn locate(&mut self, event: usize, end: f64, at_end: &[f64], mut margins: [f64; 2]) -> Result<f64, Failure> {
        let (start, transient, slips) = (self.last.time, self.run.transient, self.solver.nonlinear.is_some());
        let narrowest = |age: f64| match slips {
            true => transient.event_step::<D>(transient.result_tolerance.unwrap_or(EVENT_TOLERANCE), age),
            false => NARROWEST * (end - start),
        };
        let mut bracket = [start, end];
        while margins[0] <= 0.0 && bracket[1] - bracket[0] > narrowest(bracket[0]).max(1e-12 * end) {
            let middle = 0.5 * (bracket[0] + bracket[1]);
            let share = (middle - start) / (end - start);
            let values = match slips {
                true => self.solve(middle, Schedule::at)?,
                false => vectors::combine(at_end.len(), &[(1.0 - share, &self.last.values), (share, at_end)]),
            };
            let margin = self.margin(event, &values);
            let side = usize::from(margin > 0.0);
            (bracket[side], margins[side]) = (middle, margin);
        }
        let share = if margins[0] > 0.0 { 0.0 } else { margins[0] / (margins[0] - margins[1]) };
        Ok(bracket[0] + share * (bracket[1] - bracket[0]))
    }
}
