//! The integrators and Newton's method on a system small enough for closed forms.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use super::{
    EventFunctions, Integration, State, Volumes, integrate,
    newton::{self, StageEquations},
    solver::PencilSolver,
};
use crate::{
    control::Control,
    failure::Failure,
    fem::{Load, Role, Source, System, nonlinear::*},
    linear::{CellMatrices, DofMap, Patch, Pencil, SolverGrid},
    model::{Interpolation, Schedule, Timeline, Transient},
};

/// The rows of three tanks, and the rates at which they drain into row 2, which is held at 0.
pub const TANKS: [(usize, f64); 3] = [(5, 1.0), (8, 7.0), (11, 400.0)];

struct Tanks;

impl CellMatrices for Tanks {
    fn kind_count(&self) -> usize {
        1
    }

    fn fill(&self, _: usize, a: f64, m: f64, matrix: &mut [f64]) {
        matrix.fill(0.0);
        (0..12).for_each(|row| matrix[13 * row] = if row % 3 == 2 { m } else { a });
        for (tank, rate) in TANKS {
            for (row, column, sign) in [(tank, tank, 1.0), (2, 2, 1.0), (tank, 2, -1.0), (2, tank, -1.0)] {
                matrix[12 * column + row] += a * sign * rate;
            }
        }
    }
}

/// `ẏ + λ y = s(t)` in each tank, and a unit spring in each row of displacement.
pub fn tanks(schedule: Schedule) -> System<2> {
    let grid = SolverGrid::new([vec![1.0], vec![1.0]]);
    let dofs =
        DofMap { grid, corners: [0, 1, 2, 3].into(), nodes: 4, hanging: Default::default(), unknowns: 12, means: 0 };
    let force = TANKS.map(|(row, _)| (row as u32, 1.0)).to_vec();
    System {
        reservoir: None,
        pencil: Pencil {
            dofs,
            kinds: vec![0],
            matrices: Arc::new(Tanks),
            patches: Vec::new(),
            stalls_multigrid: false,
        },
        roles: (0..12).map(|row| if row % 3 == 2 { Role::Pressure } else { Role::Displacement }).collect(),
        fixed: (0..12).map(|row| row == 2).collect(),
        loads: vec![Load { source: Source::Well, schedule, force, prescribed: Vec::new() }],
        bores: Vec::new(),
        initial_pressure: 0.0,
        nonlinear: None,
        has_dashpots: false,
        may_grow: false,
        is_eased: false,
    }
}

/// A tank's response to a unit step at t = 0.
pub fn filling(rate: f64, time: f64) -> f64 {
    -(-rate * time.max(0.0)).exp_m1() / rate
}

type Outputs = Vec<(f64, Vec<f64>, Volumes)>;

/// The tanks are fed up to t = 1, and then drain.
fn pulse(tolerance: f64, force_sdirk2: bool, events: Option<&dyn EventFunctions>) -> (Outputs, Integration) {
    let system = tanks(Schedule { times: vec![0.0, 1.0], values: vec![1.0, 0.0], interpolation: Interpolation::Step });
    let timeline = Timeline::Transient(Transient {
        end: 2.0,
        outputs: vec![0.1, 0.5, 2.0],
        tolerance,
        result_tolerance: None,
        start: None,
    });
    let mut outputs = Outputs::new();
    let mut keep = |state: &State<'_>| {
        outputs.push((state.time, state.values.to_vec(), state.volumes));
        Ok(())
    };
    let integration =
        integrate(&system, &timeline, force_sdirk2, (events, None), &mut keep, &Control::default()).unwrap();
    assert_eq!(integration.effort.integrator, if force_sdirk2 { "sdirk2" } else { "krylov" });
    (outputs, integration)
}

fn after_pulse(rate: f64, time: f64) -> f64 {
    filling(rate, time) - filling(rate, time - 1.0)
}

/// Over the largest value in the outputs.
fn pulse_error(outputs: &Outputs) -> f64 {
    assert_eq!(outputs.len(), 3);
    let errors = outputs.iter().flat_map(|(time, y, _)| TANKS.map(|(row, rate)| y[row] - after_pulse(rate, *time)));
    errors.map(f64::abs).fold(0.0, f64::max) / filling(1.0, 0.5)
}

#[test]
fn a_krylov_basis_that_spans_all_modes_is_exact() {
    let (outputs, integration) = pulse(1e-8, false, None);
    assert!(pulse_error(&outputs) < 1e-11);
    assert_eq!((integration.effort.factorizations, integration.effort.steps), (1, 0));
}

#[test]
fn steps_meet_the_tolerance_and_grow_in_number_as_its_root() {
    let [coarse, fine] = [1e-4, 1e-6].map(|tolerance| {
        let (outputs, integration) = pulse(tolerance, true, None);
        assert!(pulse_error(&outputs) < tolerance && integration.findings.warnings.is_empty());
        integration.effort.steps as f64
    });
    // Ten times as many, to within the ratio of one size of step to the next.
    assert!((10.0 / 3.0..30.0).contains(&(fine / coarse)), "{coarse} and {fine}");
}

#[test]
fn what_was_injected_and_is_not_stored_has_left() {
    for force_sdirk2 in [false, true] {
        for (time, _, volumes) in pulse(1e-6, force_sdirk2, None).0 {
            let (injected, stored) =
                (3.0 * time.min(1.0), TANKS.map(|(_, rate)| after_pulse(rate, time)).iter().sum::<f64>());
            assert!((volumes.injected - injected).abs() < 1e-14 && (volumes.stored - stored).abs() < 1e-6);
            assert!((volumes.boundary_outflow - (injected - stored)).abs() < 1e-6);
            assert!((volumes.gross - 2.0 * injected).abs() < 1e-9);
        }
    }
}

/// The slowest tank passes each of these levels.
struct Levels([f64; 3]);

impl EventFunctions for Levels {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn unknowns(&self, _: usize) -> &[u32] {
        &[5]
    }

    fn value(&self, event: usize, values: &[f64], _: &[f64], _: Option<&dyn NonlinearTerm>) -> f64 {
        values[5] - self.0[event]
    }
}

#[test]
fn events_are_located_between_the_outputs() {
    // The tank peaks at 1 − 1/e = 0.632, which no output sees.
    for (force_sdirk2, allowed) in [(false, 1e-6), (true, 1e-4)] {
        let times = pulse(1e-6, force_sdirk2, Some(&Levels([0.25, 0.62, 0.64]))).1.findings.event_times;
        assert!((times[0].unwrap() + 0.75_f64.ln()).abs() < allowed, "{times:?}");
        assert!((times[1].unwrap() + 0.38_f64.ln()).abs() < allowed, "{times:?}");
        assert_eq!(times[2], None);
    }
}

/// A scalar `c` on row 0, which gives its value and its derivative.
#[derive(Clone)]
struct Scalar(fn(f64) -> (f64, f64));

impl NonlinearTerm for Scalar {
    fn linearize(&mut self, _: ImplicitStage<'_>, change: &[f64], _: bool) -> Result<Linearization, Failure> {
        let (force, slope) = self.0(change[0]);
        let stiffness = DMatrix::from_element(1, 1, slope);
        let patch = Patch { cells: vec![0], unknowns: vec![0], stiffness, storage: None };
        Ok(Linearization { tangent: vec![patch], intercept: vec![DVector::repeat(1, force - slope * change[0])] })
    }

    fn residual(
        &mut self,
        _: ImplicitStage<'_>,
        change: &[f64],
        balance: &PatchForces,
    ) -> Result<ResidualNorm, Failure> {
        let absolute = (self.0(change[0]).0 - balance[0][0]).abs();
        Ok(ResidualNorm { absolute, relative: absolute })
    }

    fn accepted_forces(&self) -> PatchForces {
        vec![DVector::zeros(1)]
    }

    fn scatter(&self, forces: &PatchForces, factor: f64, target: &mut [f64]) {
        target[0] += factor * forces[0][0];
    }

    fn add_stored_fluid(&self, _: f64, _: &mut [f64]) {}
    fn start_stage(&mut self, _: &[f64]) {}
    fn continue_from_latest(&mut self) {}
    fn rewind(&mut self) {}
    fn restore(&mut self) {}
    fn accept(&mut self, _: f64) {}

    fn explain_waiver(&self, _: f64, _: ToleranceWaiver) -> Option<String> {
        None
    }

    fn ease_law(&mut self) -> bool {
        false
    }

    fn activity(&self) -> Activity {
        Activity::default()
    }

    fn internal_rate_change(&self) -> f64 {
        0.0
    }

    fn path_error(&self, _: f64) -> f64 {
        0.0
    }

    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    fn place(&self) -> String {
        String::new()
    }

    fn explain_failure(&self) -> String {
        String::new()
    }

    fn boxed_clone(&self) -> Box<dyn NonlinearTerm> {
        Box::new(self.clone())
    }
}

/// The root of `x + c(x) = load` that Newton finds from `guess`, and the count of linear solves.
fn root(term: Scalar, load: f64, guess: f64) -> (Option<f64>, usize) {
    let system = System { nonlinear: Some(Box::new(term)), ..tanks(Schedule::constant(1.0)) };
    let [zeros, rhs, guess] = [0.0, load, guess].map(|first| [vec![first], vec![0.0; 11]].concat());
    let stage = ImplicitStage::new(&zeros, 0.0, 0.0);
    let equations =
        StageEquations { stage, rhs, held: &[], limited: &[], guess: Some((1.0, &guess)), is_last_resort: false };
    let control = Control::default();
    let mut solver = PencilSolver::new(&system, &control);
    (newton::solve(&mut solver, equations).unwrap().map(|change| change[0]), solver.effort.solves)
}

#[test]
fn newton_takes_full_steps_where_they_converge_even_if_the_first_overshoots() {
    // x ← (2x³ + 10)/(3x² + 1) from 1 gives 3, 2.29, 2.03, 2.0005, 2 + 1e-7 and 2. The residual starts at 8, then 20.
    let (found, solves) = root(Scalar(|x| (x.powi(3), 3.0 * x * x)), 10.0, 1.0);
    assert!((found.unwrap() - 2.0).abs() < 1e-12);
    assert_eq!(solves, 6);
}

#[test]
fn the_line_search_breaks_a_cycle_of_full_steps() {
    // Full steps go between −7 and 9 for ever, and half of one lands on the steep piece.
    let (found, _) =
        root(Scalar(|x| (8.0 * (0.5 * x).clamp(-1.0, 1.0), if x.abs() < 2.0 { 4.0 } else { 0.0 })), 1.0, 9.0);
    assert!((found.unwrap() - 0.2).abs() < 1e-12);
}

#[test]
fn newton_gives_up_where_there_is_no_root() {
    assert_eq!(root(Scalar(|x| (x * x, 2.0 * x)), -1.0, 0.3).0, None);
}
