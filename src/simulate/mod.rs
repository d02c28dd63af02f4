//! The pipeline from a case to its files.

mod estimate;
#[cfg(test)]
mod manufactured;
mod output;

use std::{path::Path, time::Instant};

pub use estimate::Size;
use tracing::{field::Empty, info_span};

use crate::{
    case::Case,
    control::Control,
    export::Writer,
    failure::Failure,
    fem::{self, Space},
    mesh::SplitMesh,
    model::{AnyModel, Edges, Model},
    plot,
    report::{Recorder, Seconds, SolverSummary, Summary, stability},
    time::{self, EventFunctions},
};

/// Estimates a case's size without building anything. Call it before `inspect` or `run`.
pub fn size(case: &Case) -> Size {
    match &case.model {
        AnyModel::Plane(model) => estimate::size(model),
        AnyModel::Solid(model) => estimate::size(model),
    }
}

/// Builds the mesh and makes the checks that need it. Gives all the warnings that are known before solving.
pub fn inspect(case: &Case, control: &Control) -> Result<Vec<String>, Failure> {
    match &case.model {
        AnyModel::Plane(model) => inspect_model(case, model, control),
        AnyModel::Solid(model) => inspect_model(case, model, control),
    }
}

/// Solves a case on the current rayon pool, and writes its files into `folder` if there is one.
pub fn run(case: &Case, folder: Option<&Path>, control: &Control) -> Result<Summary, Failure> {
    match &case.model {
        AnyModel::Plane(model) => run_model(case, model, folder, control),
        AnyModel::Solid(model) => run_model(case, model, folder, control),
    }
}

fn checked_mesh<const D: usize>(model: &Model<D>, control: &Control) -> Result<(SplitMesh<D>, Edges<D>), Failure> {
    let stage = info_span!("mesh", cells = Empty, nodes = Empty, surrogate_faces = Empty).entered();
    let (mesh, edges) = fem::split_mesh(model, control)?;
    stage.record("cells", mesh.grid.cell_count()).record("nodes", mesh.node_count());
    stage.record("surrogate_faces", mesh.faces.len());
    let errors = fem::posedness::check(model, &mesh);
    if errors.is_empty() { Ok((mesh, edges)) } else { Err(Failure::BadCase(errors)) }
}

fn early_warnings<const D: usize>(case: &Case, space: &Space<'_, D>, edges: &Edges<D>) -> Vec<String> {
    [case.warnings.clone(), fem::warnings::all(space, edges), stability::warnings(space.model, &space.mesh.grid)]
        .concat()
}

fn inspect_model<const D: usize>(case: &Case, model: &Model<D>, control: &Control) -> Result<Vec<String>, Failure> {
    let (mesh, edges) = checked_mesh(model, control)?;
    Ok(early_warnings(case, &Space::new(model, &mesh, control)?, &edges))
}

fn run_model<const D: usize>(
    case: &Case,
    model: &Model<D>,
    folder: Option<&Path>,
    control: &Control,
) -> Result<Summary, Failure> {
    let start = Instant::now();
    let (mesh, edges) = checked_mesh(model, control)?;
    let stage = info_span!("assemble", unknowns = Empty).entered();
    let space = Space::new(model, &mesh, control)?;
    let assembly = fem::assemble(&space, control)?;
    stage.record("unknowns", assembly.system.pencil.unknowns());
    drop(stage);
    let assembled = start.elapsed().as_secs_f64();
    control.advance_to(0.05);

    let stage = info_span!("prepare_report", probes = model.probes.len(), cracks = model.cracks.len()).entered();
    let mut recorder = Recorder::new(&space, &assembly, early_warnings(case, &space, &edges), control)?;
    let events = recorder.failure_events();
    let setup = folder.map(|folder| (folder, recorder.setup()));
    let mut writer = setup
        .as_ref()
        .map(|(folder, setup)| Writer::create(folder, setup, &case.json, &case.data_files, &plot::file_names(folder)))
        .transpose()?;
    let with_fields = writer.is_some() && !model.field_formats.is_empty();
    drop(stage);
    let prepared = start.elapsed().as_secs_f64() - assembled;
    let (outcome, reporting) = output::observe(&mut recorder, writer.as_mut(), with_fields, |observer| {
        let _stage = info_span!("solve", unknowns = assembly.system.pencil.unknowns()).entered();
        let events = events.as_ref().map(|events| events as &dyn EventFunctions);
        time::integrate(&assembly.system, &model.time, model.method.force_sdirk2, events, observer, control)
    })?;

    let total = start.elapsed().as_secs_f64();
    let effort = outcome.effort;
    let solver = SolverSummary {
        unknowns: assembly.system.pencil.unknowns(),
        integrator: effort.integrator.to_owned(),
        factorizations: effort.factorizations,
        solves: effort.solves,
        iterations: effort.iterations,
        steps: effort.steps,
        linear_residual: effort.linear_residual,
        seconds: Seconds {
            assemble: assembled,
            factorize: effort.factorize_seconds,
            integrate: (total - assembled - effort.factorize_seconds - prepared - reporting).max(0.0),
            write: prepared + reporting,
            total,
        },
    };
    let _stage = info_span!("summarize").entered();
    let mut summary = recorder.finish(solver, &outcome.event_times);
    summary.warnings.extend(outcome.warnings);
    writer.map(|writer| writer.finish(&summary)).transpose()?;
    control.advance_to(1.0);
    Ok(summary)
}
