//! Chooses the mesh: solves, estimates and refines, pass by pass, until the estimates meet the tolerance.

mod growing;

use std::{path::Path, time::Instant};

use tracing::{Span, field::Empty, info_span};

use super::{
    estimate::memory,
    solve::{self, Solve, Solved},
};
use crate::{
    adapt::{self, Assessment, Features, Observation, Refined, Solution, Stop, far_rock},
    case::Case,
    control::Control,
    failure::Failure,
    fem::{self, Assembly, Space},
    mesh::{Forest, Grid, SplitMesh},
    model::{Edges, MeshChoice, Model, Timeline, Transient},
};

/// The time tolerance of a pass's coarser solve over that of its finer one, so that their difference shows that error too.
/// Steps would overstate it severalfold, so a stepped case takes the same for both, and its estimates count the tolerance.
const LOOSER_IN_TIME: f64 = 3.0;

/// What the passes of a run share.
struct Passes<'a, const D: usize> {
    case: &'a Case,
    model: &'a Model<D>,
    choice: &'a MeshChoice<D>,
    edges: &'a Edges<D>,
    features: &'a Features<'a, D>,
    /// The case's limit, or less if the memory cannot hold that.
    most_unknowns: usize,
    control: &'a Control,
}

/// A pass that has been solved and assessed.
struct Pass<const D: usize> {
    mesh: Refined<D>,
    solved: Solved,
    assessment: Assessment<D>,
}

/// One of a pass's solves.
struct Observed<'a, const D: usize> {
    space: &'a Space<'a, D>,
    assembly: Assembly<'a, D>,
    observation: Observation,
    solved: Solved,
}

impl<const D: usize> Observed<'_, D> {
    fn solution(&self) -> Solution<'_, D> {
        let Self { space, assembly, observation, solved } = self;
        Solution { space, assembly, observation, summary: &solved.report.summary, cracks: &solved.cracks }
    }
}

pub fn run<const D: usize>(
    case: &Case,
    model: &Model<D>,
    choice: &MeshChoice<D>,
    folder: Option<&Path>,
    control: &Control,
) -> Result<Solved, Failure> {
    let (clock, edges) = (Instant::now(), adapt::edges(model));
    let features = Features::new(model, &edges);
    let fitting = control.memory_limit().map_or(usize::MAX, |bytes| memory::most_unknowns(model, bytes));
    let most_unknowns = choice.max_unknowns.min(fitting);
    let passes = Passes { case, model, choice, edges: &edges, features: &features, most_unknowns, control };
    let start = adapt::first_mesh(&features, choice, most_unknowns);
    let (mut next, mut warnings, mut last) = (Refined::first(&start, model, choice), Vec::new(), None::<Pass<D>>);
    let (mut last, stop) = loop {
        match (passes.solve(next, last.as_ref(), folder, &mut warnings), last) {
            (Ok((pass, Ok(refined))), _) => (next, last) = (refined, Some(pass)),
            (Ok((pass, Err(stop))), _) => break (pass, stop),
            (Err(failure @ (Failure::Numerical(_) | Failure::OutOfMemory(_))), Some(mut earlier)) => {
                // The failed pass may have replaced its files.
                earlier.solved.setup = None;
                break (earlier, Stop::Failed(failure.to_string()));
            }
            (Err(failure), _) => return Err(failure),
        }
    };
    if folder.is_some() && last.solved.setup.is_none() {
        last.solved = passes.write(&last.mesh, folder)?;
    }
    warnings.extend(start.unresolved.iter().cloned());
    warnings.append(&mut last.solved.report.summary.warnings);
    warnings.extend(last.assessment.warnings(&stop, choice, most_unknowns));
    let summary = &mut last.solved.report.summary;
    summary.accuracy = Some(last.assessment.accuracy(start.unresolved.is_empty()));
    (summary.warnings, summary.solver.seconds.total) = (warnings, clock.elapsed().as_secs_f64());
    Ok(last.solved)
}

impl<const D: usize> Passes<'_, D> {
    /// Solves on a mesh and on the same with every cell halved, whose results count. Also gives the mesh to go on with, or
    /// why there is none. The first pass adds the `warnings` that need a mesh.
    fn solve(
        &self,
        mesh: Refined<D>,
        earlier: Option<&Pass<D>>,
        folder: Option<&Path>,
        warnings: &mut Vec<String>,
    ) -> Result<(Pass<D>, Result<Refined<D>, Stop>), Failure> {
        let (&Self { model, features, control, .. }, start) = (self, Instant::now());
        let number = earlier.map_or(1, |pass| pass.assessment.passes + 1);
        let span = info_span!(
            "pass",
            number,
            leaves = mesh.forest.leaf_count() << D,
            excess = Empty,
            far_excess = Empty,
            worst = Empty
        );
        let _entered = span.enter();
        control.begin_pass(number);
        let bytes = memory::of_pass(model, adapt::expected_unknowns(&mesh.forest).min(self.most_unknowns)).bytes();
        control.reserve(bytes)?;

        // Each pass takes a share of what is left, since none knows how many follow.
        let done = control.progress();
        let own = control.part([done, done + (1.0 - done) * if mesh.may_be_last { 0.7 } else { 0.1 }]);
        if const { D == 2 } && model.grows() {
            if earlier.is_none() {
                let split = self.split(self.patch(&mesh).around_tips(model).halved())?;
                *warnings = self.check(&Space::new(model, &split, control)?)?;
            }
            return self.solve_growing(mesh, earlier, folder, &own);
        }
        let (fine, coarse) = rayon::join(
            || span.in_scope(|| self.split(mesh.forest.halved())),
            || span.in_scope(|| self.split(mesh.forest.clone())),
        );
        let (fine, coarse) = (fine?, coarse?);
        let spaces = [Space::new(model, &coarse, control)?, Space::new(model, &fine, control)?];
        if earlier.is_none() {
            *warnings = self.check(&spaces[1])?;
        }
        let solve_on = |side: usize, holds_far_rock: bool, folder: Option<&Path>, control: &Control| {
            let slack = if side == 1 || adapt::is_stepped(model) { 1.0 } else { LOOSER_IN_TIME };
            let (_entered, space, timeline) = (span.enter(), &spaces[side], self.timeline(mesh.time_tolerance, slack));
            let mut assembly = solve::assemble(space, control)?;
            if holds_far_rock {
                far_rock::hold(features, space, &mut assembly, mesh.reach);
            }
            let mut observation = Observation::new(side == 0 && !holds_far_rock);
            let solve = Solve { case: self.case, timeline: &timeline, folder, warnings: Vec::new(), start, control };
            let solved = solve.run(space, &assembly, &mut |state, frame| {
                observation.record(features, space, &assembly, state, frame)
            })?;
            Ok::<_, Failure>(Observed { space, assembly, observation, solved })
        };
        let silent = control.part([0.0; 2]);
        let (fine, (coarse, held)) = rayon::join(
            || solve_on(1, false, folder.filter(|_| mesh.may_be_last), &own),
            || (solve_on(0, false, None, &silent), model.unbounded.map(|_| solve_on(0, true, None, &silent))),
        );
        self.assess(features, mesh, (coarse?, fine?, held.transpose()?), earlier)
    }

    /// The warnings that need a mesh, unless the case has no one solution on it.
    fn check(&self, space: &Space<'_, D>) -> Result<Vec<String>, Failure> {
        let errors = fem::posedness::check(self.model, space.mesh);
        if errors.is_empty() {
            Ok(solve::early_warnings(self.case, space, self.edges))
        } else {
            Err(Failure::BadCase(errors))
        }
    }

    fn assess(
        &self,
        features: &Features<'_, D>,
        mesh: Refined<D>,
        (coarse, fine, held): (Observed<'_, D>, Observed<'_, D>, Option<Observed<'_, D>>),
        earlier: Option<&Pass<D>>,
    ) -> Result<(Pass<D>, Result<Refined<D>, Stop>), Failure> {
        let (solutions, held) = ([coarse.solution(), fine.solution()], held.as_ref().map(Observed::solution));
        let (span, control) = (Span::current(), self.control);
        let earlier = earlier.map(|pass| &pass.assessment);
        let assessment = Assessment::new(features, self.choice, &solutions, held, &mesh, earlier);
        span.record("far_excess", held.map(|_| assessment.far_excess()));
        span.record("excess", assessment.excess()).record("worst", assessment.worst().map(|it| &it.quantity.pointer));
        let next = adapt::refine(features, &solutions, &mesh, &assessment, self.most_unknowns, control)?;
        Ok((Pass { mesh, solved: fine.solved, assessment }, next))
    }

    /// Solves a pass's finer mesh again, to the same bits, for its files.
    fn write(&self, mesh: &Refined<D>, folder: Option<&Path>) -> Result<Solved, Failure> {
        let (start, control) = (Instant::now(), &self.control.part([self.control.progress(), 1.0]));
        if const { D == 2 } && self.model.grows() {
            return Ok(self.grow(mesh, growing::Variant::Finer, folder, control)?.solved);
        }
        let split = self.split(mesh.forest.halved())?;
        let (space, timeline) = (Space::new(self.model, &split, control)?, self.timeline(mesh.time_tolerance, 1.0));
        let solve = Solve { case: self.case, timeline: &timeline, folder, warnings: Vec::new(), start, control };
        solve.run(&space, &solve::assemble(&space, control)?, &mut |_, _| ())
    }

    fn split(&self, forest: Forest<D>) -> Result<SplitMesh<D>, Failure> {
        solve::split_mesh(self.model, Grid::from(forest), self.edges, self.control)
    }

    /// With `slack` times the lesser of this tolerance and the case's own.
    fn timeline(&self, tolerance: f64, slack: f64) -> Timeline {
        match &self.model.time {
            Timeline::Steady => Timeline::Steady,
            Timeline::Transient(own) => {
                let tolerance = slack * tolerance.min(own.tolerance);
                Timeline::Transient(Transient {
                    tolerance,
                    result_tolerance: Some(self.choice.tolerance),
                    ..own.clone()
                })
            }
        }
    }
}
