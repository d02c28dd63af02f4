//! One solve in which cracks grow, on a mesh for each of their lengths.

use std::{ops::ControlFlow, sync::Arc, time::Instant};

use tracing::info_span;

use super::solve::{self, Solve, Solved};
use crate::{
    control::Control,
    export::Writer,
    failure::Failure,
    fem::{self, Assembly, Space, nonlinear::NonlinearTerm},
    geometry::Vector,
    growth::{Geometry, Grower, Mesher, TipGauge, Tips, Transfer},
    mesh::{Grid, SplitMesh},
    model::{Edges, Model, Timeline, Transient},
    report::{Record, Recorder},
    time::{Course, EventFunctions, Leg, LongerStep, Monitor, State, TipWatch},
};

/// Sees each output time's solution on its mesh, and last that at the end.
pub type MeshWitness<'a, const D: usize> = dyn FnMut(&Space<'_, D>, &Assembly<'_, D>, &State<'_>) + Send + 'a;

/// The same cells for every length.
pub struct FixedCells<'a, const D: usize> {
    pub grid: Grid<D>,
    pub edges: &'a Edges<D>,
    pub control: &'a Control,
}

impl<const D: usize> Mesher<D> for FixedCells<'_, D> {
    fn split(&mut self, model: &Model<D>, _: &[(usize, [Vector<D>; 2])]) -> Result<SplitMesh<D>, Failure> {
        fem::split_mesh(model, self.grid.clone(), self.edges, self.control)
    }

    fn assemble<'a>(&self, space: &'a Space<'a, D>) -> Result<Assembly<'a, D>, Failure> {
        fem::assemble(space, self.control)
    }
}

/// What a leg hands to the next.
struct Handover<const D: usize> {
    course: Course,
    record: Record<D>,
    step: LongerStep,
}

struct Run<'a, const D: usize> {
    solve: &'a Solve<'a>,
    transient: &'a Transient,
    grower: Grower<'a, D>,
    writer: Option<Writer>,
    /// The seconds spent on the outputs.
    reporting: f64,
}

impl Solve<'_> {
    /// A segment of new crack is about `stride` times its crack's length. Also gives the cracks and the mesh at the end.
    pub fn grow<const D: usize>(
        &self,
        model: &Model<D>,
        mesher: &mut (dyn Mesher<D> + Send),
        stride: f64,
        witness: &mut MeshWitness<'_, D>,
    ) -> Result<(Solved, Geometry<D>), Failure> {
        let _stage = info_span!("grow", stride).entered();
        let mut geometry = Geometry { mesh: mesher.split(model, &[])?, model: model.clone() };
        let mut grower = Grower::new(mesher, stride, self.control);
        let Timeline::Transient(transient) = self.timeline else {
            let geometry = grower.settle(geometry)?;
            let space = Space::new(&geometry.model, &geometry.mesh, self.control)?;
            let assembly = grower.mesher.assemble(&space)?;
            let mut solved = self.run(&space, &assembly, &mut |state, _| witness(&space, &assembly, state))?;
            grower.complete(&mut solved.report.summary, model, &geometry);
            drop(assembly);
            return Ok((solved, geometry));
        };
        let (mut run, mut handover) = (Run { solve: self, transient, grower, writer: None, reporting: 0.0 }, None);
        loop {
            match run.leg(&geometry, handover, witness)? {
                ControlFlow::Continue((next, handed)) => (geometry, handover) = (next, Some(handed)),
                ControlFlow::Break(mut solved) => {
                    run.grower.complete(&mut solved.report.summary, model, &geometry);
                    return Ok((solved, geometry));
                }
            }
        }
    }
}

impl<const D: usize> Run<'_, D> {
    /// Goes as far as one mesh serves, and takes the step to the next.
    fn leg(
        &mut self,
        Geometry { model, mesh }: &Geometry<D>,
        handover: Option<Handover<D>>,
        witness: &mut MeshWitness<'_, D>,
    ) -> Result<ControlFlow<Solved, (Geometry<D>, Handover<D>)>, Failure> {
        let (solve, control) = (self.solve, self.solve.control);
        let space = Space::new(model, mesh, control)?;
        let assembly = self.grower.mesher.assemble(&space)?;
        let mut recorder = Recorder::new(&space, &assembly, solve.warnings.clone(), control)?;
        let (gauge, (events, monitor)) = (TipGauge::new(&space, &assembly, control)?, recorder.watchers());
        let watchers =
            (events.as_ref().map(|it| it as &dyn EventFunctions), monitor.as_ref().map(|it| it as &dyn Monitor));
        let mut leg = Leg::new(&assembly.system, self.transient, watchers, control);
        let (mut course, mut at_start) = (None, Tips::new());
        if let Some(Handover { course: mut own, record, step }) = handover {
            let (values, rates, term) = step.end();
            at_start = gauge.read(values, Some(rates), Some(term));
            recorder.resume(record, own.history());
            leg.resume(&mut own, step);
            course = Some(own);
        }
        let mut course = course.map_or_else(|| leg.start(), Ok)?;

        let excess = |values: &[f64], rates: &[f64], term: Option<&dyn NonlinearTerm>| {
            let least = |key| at_start.get(&key).map_or(1.0, |tip| tip.next_ratio());
            gauge
                .read(values, Some(rates), term)
                .into_iter()
                .map(|(key, tip)| tip.ratio() / least(key) - 1.0)
                .fold(-1.0, f64::max)
        };
        let (tips, mut is_new) = (TipWatch { excess: &excess, next_step: self.grower.next_step }, true);
        let reached = leg.go_on(&mut course, tips, &mut |state| {
            let clock = Instant::now();
            if let Some(folder) = solve.folder.filter(|_| std::mem::take(&mut is_new)) {
                let setup = Arc::new(recorder.setup());
                match &mut self.writer {
                    Some(writer) => writer.change_mesh(setup)?,
                    None => self.writer = Some(solve.writer(model, folder, setup)?),
                }
            }
            let frame = recorder.record(state, self.writer.is_some() && !model.field_formats.is_empty())?;
            self.writer.iter_mut().try_for_each(|writer| writer.frame(&frame))?;
            witness(&space, &assembly, state);
            self.reporting += clock.elapsed().as_secs_f64();
            Ok(())
        })?;
        self.grower.effort.add(leg.effort());

        let state = leg.state(&course);
        match reached {
            ControlFlow::Break(pause) => {
                let (tips, record) = (gauge.read(state.values, state.rates, state.nonlinear), recorder.suspend(&state));
                let from = Transfer::new(&space, &assembly, state);
                let (next, step) = self.grower.step((&space, &assembly), &from, &tips, self.transient, pause)?;
                Ok(ControlFlow::Continue((next, Handover { course, record, step })))
            }
            ControlFlow::Continue(outcome) => {
                witness(&space, &assembly, &state);
                self.grower.effort.integrator = outcome.effort.integrator;
                let solver = solve::summary(&assembly, self.grower.effort, [0.0, self.reporting], solve.start);
                let (setup, cracks) = (solve.folder.map(|_| Arc::new(recorder.setup())), recorder.crack_mesh());
                let report = recorder.finish(solver, outcome.findings);
                self.writer.iter_mut().try_for_each(Writer::close)?;
                Ok(ControlFlow::Break(Solved { report, cracks, setup }))
            }
        }
    }
}
