//! One solve on one mesh, from its assembly to its files.

use std::{path::Path, sync::Arc, time::Instant};

use tracing::{field::Empty, info_span};

use super::{
    disk,
    output::{self, Witness},
};
use crate::{
    case::Case,
    control::Control,
    export::{self, Writer},
    failure::Failure,
    fem::{self, Assembly, Space},
    mesh::{Grid, SplitMesh},
    model::{Edges, Model, Timeline},
    plot,
    report::{CrackMesh, OutputSetup, Recorder, Report, Seconds, SolverSummary, Summary, conclude, stability},
    time::{self, Effort, EventFunctions, Monitor},
    wording::named,
};

pub fn split_mesh<const D: usize>(
    model: &Model<D>,
    grid: Grid<D>,
    edges: &Edges<D>,
    control: &Control,
) -> Result<SplitMesh<D>, Failure> {
    let stage = info_span!("mesh", cells = grid.cell_count(), nodes = Empty, surrogate_faces = Empty).entered();
    let mesh = fem::split_mesh(model, grid, edges, control)?;
    stage.record("nodes", mesh.node_count()).record("surrogate_faces", mesh.faces.len());
    Ok(mesh)
}

/// The same, unless the case has no one solution on it.
pub fn checked_mesh<const D: usize>(
    model: &Model<D>,
    grid: Grid<D>,
    edges: &Edges<D>,
    control: &Control,
) -> Result<SplitMesh<D>, Failure> {
    let mesh = split_mesh(model, grid, edges, control)?;
    let errors = fem::posedness::check(model, &mesh);
    if errors.is_empty() { Ok(mesh) } else { Err(Failure::BadCase(errors)) }
}

pub fn early_warnings<const D: usize>(case: &Case, space: &Space<'_, D>, edges: &Edges<D>) -> Vec<String> {
    [case.warnings.clone(), fem::warnings::all(space, edges), stability::warnings(space.model, &space.mesh.grid)]
        .concat()
}

pub fn assemble<'a, const D: usize>(space: &'a Space<'a, D>, control: &Control) -> Result<Assembly<'a, D>, Failure> {
    let stage = info_span!("assemble", unknowns = Empty).entered();
    let assembly = fem::assemble(space, control)?;
    stage.record("unknowns", assembly.system.pencil.dofs.independent_unknowns());
    Ok(assembly)
}

pub struct Solve<'a> {
    pub case: &'a Case,
    pub timeline: &'a Timeline,
    /// For the files of each output time.
    pub folder: Option<&'a Path>,
    /// Those that are known so far.
    pub warnings: Vec<String>,
    /// When the work on this mesh began.
    pub start: Instant,
    pub control: &'a Control,
}

pub struct Solved {
    pub report: Report,
    /// The points of its frames' crack columns.
    pub cracks: CrackMesh,
    /// If its files were written.
    pub setup: Option<Arc<OutputSetup>>,
}

/// The seconds are those for assembling and for writing.
pub fn summary<const D: usize>(
    assembly: &Assembly<'_, D>,
    effort: Effort,
    [assemble, write]: [f64; 2],
    start: Instant,
) -> SolverSummary {
    let (total, factorize) = (start.elapsed().as_secs_f64(), effort.factorize_seconds);
    SolverSummary {
        unknowns: assembly.system.pencil.dofs.independent_unknowns(),
        integrator: effort.integrator.to_owned(),
        factorizations: effort.factorizations,
        solves: effort.solves,
        iterations: effort.iterations,
        steps: effort.steps,
        linear_residual: effort.linear_residual,
        seconds: Seconds {
            assemble,
            factorize,
            integrate: (total - assemble - factorize - write).max(0.0),
            write,
            total,
        },
    }
}

impl Solve<'_> {
    pub(super) fn writer<const D: usize>(
        &self,
        model: &Model<D>,
        folder: &Path,
        setup: Arc<OutputSetup>,
    ) -> Result<Writer, Failure> {
        disk::check(model, disk::Points::of(&setup), folder)?;
        Ok(Writer::create(folder, setup, &self.case.json, &self.case.data_files, &plot::file_names(folder))?)
    }

    pub fn run<'a, const D: usize>(
        &self,
        space: &'a Space<'a, D>,
        assembly: &'a Assembly<'a, D>,
        witness: &mut Witness<'_>,
    ) -> Result<Solved, Failure> {
        let (&Self { timeline, folder, start, control, .. }, model) = (self, space.model);
        let (assembled, unknowns) = (start.elapsed().as_secs_f64(), assembly.system.pencil.dofs.independent_unknowns());
        control.advance_to(0.05);

        let stage = info_span!("prepare_report", probes = model.probes.len(), cracks = model.cracks.len()).entered();
        let mut recorder = Recorder::new(space, assembly, self.warnings.clone(), control)?;
        let setup = folder.map(|_| Arc::new(recorder.setup()));
        let (events, monitor) = recorder.watchers();
        let mut writer =
            folder.zip(setup.clone()).map(|(folder, setup)| self.writer(model, folder, setup)).transpose()?;
        let with_fields = writer.is_some() && !model.field_formats.is_empty();
        drop(stage);
        let prepared = start.elapsed().as_secs_f64() - assembled;
        let (outcome, reporting) = output::observe(&mut recorder, writer.as_mut(), with_fields, witness, |observer| {
            let _stage = info_span!("solve", unknowns).entered();
            let events = events.as_ref().map(|events| events as &dyn EventFunctions);
            let monitor = monitor.as_ref().map(|monitor| monitor as &dyn Monitor);
            time::integrate(&assembly.system, timeline, model.method.force_sdirk2, (events, monitor), observer, control)
        })?;

        let solver = summary(assembly, outcome.effort, [assembled, prepared + reporting], start);
        let _stage = info_span!("summarize").entered();
        let cracks = recorder.crack_mesh();
        let report = recorder.finish(solver, outcome.findings);
        writer.map(|mut writer| writer.close()).transpose()?;
        Ok(Solved { report, cracks, setup })
    }
}

impl Solved {
    /// Judges any draws, and writes all that spans the run beside the other files.
    pub fn finish<const D: usize>(
        self,
        model: &Model<D>,
        folder: Option<&Path>,
        control: &Control,
    ) -> Result<Summary, Failure> {
        let Report { mut summary, mut histories, loaded_faults } = self.report;
        conclude(model, &mut summary, histories.as_mut());
        let Some((folder, setup)) = folder.zip(self.setup.as_ref()) else { return Ok(summary) };
        let judge =
            |draws| info_span!("draws").in_scope(|| stability::judge_draws(model, draws, &loaded_faults, control));
        let draws = model.draws.as_deref().map(judge).transpose()?;
        let unseen = model.cracks.iter().filter(|crack| crack.law.is_locked_fault()).map(|crack| &crack.name);
        if let Some(names) =
            named("crack", unseen.filter(|name| draws.as_ref().is_some_and(|it| !it.contains_key(*name))))
        {
            return Err(Failure::Numerical(format!(
                "the draws cannot be judged on {names}, which the mesh does not see; refine it"
            )));
        }
        export::finish(folder, setup, &summary, histories.as_ref(), draws.as_ref())?;
        Ok(summary)
    }
}
