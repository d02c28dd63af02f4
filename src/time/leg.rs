//! The part of a run that one mesh serves, where cracks grow.
//!
//! While no tip is at its toughness, SDIRK2 steps as ever. A step in which cracks lengthen is one of backward Euler on the mesh of its
//! end, since no other stage would have its own length of crack.

use std::ops::ControlFlow;

use super::{
    Integration, balance, conclude,
    events::EventFunctions,
    forcing::Forcing,
    history::Monitor,
    newton,
    norms::FieldNorms,
    output::{Effort, Observer, State, Volumes},
    run::Run,
    sdirk::{self, Course, GAMMA, Pause, TipWatch, TrialStep},
    solver::PencilSolver,
    statics::{self, TimeLevel},
    vectors,
};
use crate::{
    control::Control,
    failure::Failure,
    fem::{
        Role, Source, System,
        nonlinear::{Activity, NonlinearTerm},
    },
    model::{Schedule, Transient},
};

/// As a share of the run, the step that stands for no time.
const INSTANT: f64 = 1e-9;
/// Under the cubic law, Newton's method stops at this many time tolerances. What it leaves lies in the tips' cells, and loses no fluid.
const FLOW_TOLERANCES: f64 = 10.0;

pub struct Leg<'a, const D: usize> {
    solver: PencilSolver<'a, D>,
    run: Run<'a>,
}

/// The state that a step starts from, carried to the mesh of its end.
pub struct StepStart {
    pub values: Vec<f64>,
    pub term: Box<dyn NonlinearTerm>,
    /// The fluid that each row truly holds, less what those two give it.
    pub lacking: Vec<(u32, f64)>,
    /// All the fluid that the last mesh held.
    pub held_before: f64,
    /// For the step's change in y.
    pub guess: Vec<f64>,
}

/// A step that was taken on a new mesh.
pub struct LongerStep {
    end: TimeLevel,
    term: Box<dyn NonlinearTerm>,
    /// Those that the mesh's own are counted from.
    volumes: Volumes,
    pub until: f64,
}

impl LongerStep {
    /// y, ẏ and the system's term at its end.
    pub fn end(&self) -> (&[f64], &[f64], &dyn NonlinearTerm) {
        (&self.end.values, &self.end.rates, &*self.term)
    }
}

/// The fluid in each row that does not hang.
pub fn stored_fluid<const D: usize>(system: &System<D>, values: &[f64], term: Option<&dyn NonlinearTerm>) -> Vec<f64> {
    let mut stored = system.pencil.apply(0.0, 1.0, values);
    term.inspect(|term| term.add_stored_fluid(1.0, &mut stored));
    system.pencil.dofs.condense(&mut stored);
    stored.iter_mut().zip(&system.roles).filter(|it| *it.1 != Role::Pressure).for_each(|it| *it.0 = 0.0);
    stored
}

/// y, and the system's term.
type SteadyState = (Vec<f64>, Option<Box<dyn NonlinearTerm>>);

/// It adds to the `effort`.
pub fn steady_state<const D: usize>(
    system: &System<D>,
    effort: &mut Effort,
    control: &Control,
) -> Result<SteadyState, Failure> {
    let mut solver = PencilSolver::new(system, control);
    let values = statics::steady(&mut solver)?;
    effort.add(solver.effort);
    Ok((values, solver.nonlinear))
}

impl<'a, const D: usize> Leg<'a, D> {
    pub fn new(
        system: &'a System<D>,
        transient: &'a Transient,
        (events, monitor): (Option<&'a dyn EventFunctions>, Option<&'a dyn Monitor>),
        control: &'a Control,
    ) -> Self {
        let mut solver = PencilSolver::new(system, control);
        solver.newton_tolerance = newton::tolerance(transient, solver.activity(), system.is_eased);
        if let Activity { conducts: true, weakens: false, renewal_rate: 0.0, .. } = solver.activity() {
            solver.newton_tolerance = (FLOW_TOLERANCES * transient.tolerance)
                .clamp(solver.newton_tolerance, solver.newton_tolerance.max(1e-3));
        }
        Self {
            solver,
            run: Run { transient, initial: None, norms: FieldNorms::new(system), events, monitor, grows: true },
        }
    }

    /// On the first mesh.
    pub fn start(&mut self) -> Result<Course, Failure> {
        let initial = statics::initial(&mut self.solver)?;
        let run = Run { initial: initial.as_deref(), norms: FieldNorms::new(self.solver.system), ..self.run };
        Ok(Course::new(&self.solver, &run))
    }

    /// On any later one, with the step that led to it.
    pub fn resume(&mut self, course: &mut Course, LongerStep { end, term, volumes, until }: LongerStep) {
        self.solver.nonlinear = Some(term);
        course.change_mesh(&mut self.solver, &self.run, (end, volumes), until);
        self.solver.effort.steps += 1;
        self.solver.advance_to(until / self.run.end());
    }

    /// Up to the end, or up to the step in which a crack grows.
    pub fn go_on(
        &mut self,
        course: &mut Course,
        tips: TipWatch<'_>,
        observer: &mut Observer<'_>,
    ) -> Result<ControlFlow<Pause, Integration>, Failure> {
        let reached = sdirk::go_on(&mut self.solver, &self.run, course, Some(tips), observer)?;
        self.solver.release();
        self.solver.nonlinear.iter_mut().for_each(|term| term.restore());
        Ok(reached.map_continue(|findings| conclude(&self.solver, "sdirk2", findings)))
    }

    pub fn state<'s>(&'s self, course: &'s Course) -> State<'s> {
        course.state(&self.solver)
    }

    pub fn effort(&self) -> Effort {
        self.solver.effort
    }

    /// Why Newton's method has failed in a step from this time.
    pub fn no_equilibrium(&self, time: f64) -> Failure {
        let when = format!("at t = {time:.6e}, as cracks grow, perhaps into cells that are too coarse,");
        newton::no_equilibrium(&self.solver, &when)
    }

    /// One step from the state `before` on the last mesh, which is `start` on this one. Nothing if it must be shorter.
    pub fn step(
        &mut self,
        before: &State<'_>,
        StepStart { values, term, lacking, held_before, mut guess }: StepStart,
        until: f64,
        is_last_resort: bool,
    ) -> Result<Option<LongerStep>, Failure> {
        let (system, time, zeros) = (self.solver.system, before.time, vec![0.0; values.len()]);
        let mut own =
            balance::transient(system, time, &values, None, [&zeros, before.limited_volumes], [None, Some(&*term)]);
        // With what the last mesh held, the balance shows any fluid that the change of mesh has lost.
        own.stored = held_before;
        own.boundary_outflow -= lacking.iter().filter(|row| system.fixed[row.0 as usize]).map(|row| row.1).sum::<f64>();
        self.solver.nonlinear = Some(term);

        // Backward Euler takes each load at the step's end. The fluid that this misses of a ramp is added.
        let length = (until - time).max(INSTANT * self.run.transient.end);
        let (mut fluid, mut limited_volumes) = (lacking, vec![0.0; system.bores.len()]);
        let missed = |schedule: &Schedule| {
            schedule.integral(until) - schedule.integral(time) - length * schedule.ahead(time, length)
        };
        for load in system.loads.iter().filter(|load| matches!(load.source, Source::Well | Source::Boundary)) {
            let flows = load.force.iter().filter(|row| system.roles[row.0 as usize] == Role::Pressure);
            let missed = missed(&load.schedule);
            fluid.extend(flows.map(|&(row, weight)| (row, weight * missed)));
        }
        for (volume, bore) in limited_volumes.iter_mut().zip(&system.bores) {
            *volume = bore.control.pressure.as_ref().map_or(0.0, |pressure| -bore.index * missed(pressure));
        }
        let (forcings, fluid) = (Forcing::of_loads(system, self.run.end()), Forcing::steady(fluid, length.recip()));
        vectors::scale(&mut guess, length.recip());
        let trial = TrialStep {
            pieces: forcings.iter().chain([&fluid]).map(|forcing| (forcing.signal.piece_at(time), forcing)).collect(),
            time,
            start: &values,
            predictor: Some(&guess),
            acceleration: None,
            length,
            full: length / GAMMA,
            is_last_resort,
        };
        let end = trial.backward_euler(&mut self.solver)?;
        let laws = self.solver.activity();
        let is_hasty = laws.lead > 1.0 || laws.runs_away || laws.renewal_rate * length > 1.0;
        let Some((mut end, mut term)) =
            end.filter(|_| is_last_resort || !is_hasty).zip(self.solver.nonlinear().map(NonlinearTerm::boxed_clone))
        else {
            return Ok(None);
        };
        term.count_flows(length);
        vectors::add(&mut limited_volumes, &[(length, &self.solver.limited_rates)]);
        (end.integral, end.limited_volumes) =
            (vectors::combine(zeros.len(), &[(length, &end.values)]), limited_volumes);
        Ok(Some(LongerStep { end, term, volumes: before.volumes.plus(-1.0, own), until }))
    }
}
