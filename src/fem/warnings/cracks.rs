//! Cracks that the mesh is too coarse for.

use crate::{
    fem::space::Space,
    geometry::{Simplex, Vector},
    mesh::Grid,
    model::{Crack, side_name},
    wording::{listed, named},
};

/// Friction in the cells at a tip can move that tip by a cell or two, which is 10% of a crack this many cells across.
const FEWEST_CELLS: f64 = 20.0;

pub fn warnings<const D: usize>(space: &Space<'_, D>) -> Vec<Option<String>> {
    let (cracks, shortfalls) = (&space.model.cracks, &space.mesh.shortfalls);
    let name = |crack: usize| &cracks[crack].name;
    let extended = shortfalls.extended.iter().map(|&(crack, (axis, end))| (name(crack), side_name(axis, end)));
    let crowded = || shortfalls.crowded.keys().filter(|pair| pair[1] < cracks.len());
    let pairs = crowded().filter(|[one, other]| one != other).map(|pair| pair.map(name));
    let folds = crowded().filter(|[one, other]| one == other).map(|pair| name(pair[0]));
    let coarse = cracks.iter().filter(|crack| slides_on_few_cells(crack, &space.mesh.grid));
    let in_series = "there they act as one, with their laws in series; refine the mesh there";
    vec![
        named("crack", shortfalls.unseen.iter().map(|&crack| name(crack))).map(|names| {
            format!("{names}: too small for the mesh, or too near a side, to have any effect; refine the mesh there")
        }),
        listed(extended.map(|(name, side)| format!("\"{name}\" to {side}"))).map(|list| {
            format!(
                "a crack that comes within half a cell of a side was extended to it: {list}; if rock should remain between \
                 them, refine the mesh there"
            )
        }),
        listed(pairs.map(|[one, other]| format!("\"{one}\" and \"{other}\""))).map(|list| {
            format!("cracks {list} come within a cell of each other, so the mesh does not separate them: {in_series}")
        }),
        named("crack", folds).map(|names| {
            format!("{names}: a crack folds back within a cell, so the mesh does not separate its branches: {in_series}")
        }),
        named("crack", coarse.map(|crack| &crack.name)).map(|names| {
            format!(
                "{names}: under {FEWEST_CELLS} of the cells at its tip or rim fit across it, so slip that reaches the tip or \
                 rim may be off by 10% or more; refine the mesh along it"
            )
        }),
    ]
}

fn slides_on_few_cells<const D: usize>(crack: &Crack<D>, grid: &Grid<D>) -> bool {
    let has_friction = crack
        .law
        .friction
        .as_ref()
        .is_some_and(|friction| friction.slips && friction.coefficient.values().iter().any(|&value| value > 0.0));
    if !has_friction {
        return false;
    }
    let (shape, bounds) = (&crack.shape, crack.shape.bounds());
    // A cell's length along a rim does not matter.
    let cell_across = |part: Simplex<D>| {
        let [start, end] = [0, D - 2].map(|corner| part.corners()[corner]);
        let along = (end - start).try_normalize(0.0).unwrap_or_else(Vector::zeros);
        let size = grid.size(grid.locate(&start.lerp(&end, 0.5)));
        size.zip_map(&along, |width, part| width * (1.0 - part * part).max(0.0).sqrt()).max()
    };
    let Some(cell) = shape.free_rim_in(&bounds).map(cell_across).reduce(f64::max) else { return false };
    let depth =
        |position: &Vector<D>| shape.free_rim_in(&bounds).map(|part| part.distance(position)).fold(f64::MAX, f64::min);
    let width = match D {
        2 => shape.measure(),
        _ => {
            2.0 * shape
                .tessellate(&|at| grid.spacing(at, 1.0))
                .points
                .iter()
                .map(|at| depth(&at.position))
                .fold(0.0, f64::max)
        }
    };
    width < FEWEST_CELLS * cell
}
