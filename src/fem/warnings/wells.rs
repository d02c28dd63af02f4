//! Wells whose source the mesh does not resolve, or that feed rock which a real well would not.

use crate::{
    fem::{
        source::{Density, FED_CONTRAST, lies_on},
        space::Space,
    },
    model::{Crack, Well, WellShape},
    wording::{listed, named},
};

/// Wendland's density has under 1% of its volume beyond a plane that passes this share of the radius from its centre.
const CORE: f64 = 0.6;
/// A crack seals, and rock is tight, if it resists flow this many times more than the rock of the source.
const TIGHT: f64 = 10.0;

pub fn warnings<const D: usize>(space: &Space<'_, D>) -> Vec<Option<String>> {
    let wells = || space.model.wells.iter();
    let seals = wells().filter_map(|well| {
        let seal = space.model.cracks.iter().find(|crack| is_cut_by(space, well, crack))?;
        Some(format!("\"{}\" over \"{}\"", well.name, seal.name))
    });
    vec![
        named("well", wells().filter(|well| !is_resolved(space, well)).map(|well| &well.name)).map(|names| {
            format!(
                "the mesh does not resolve {names}: the rate is exact, but the pressure within a few cells depends on the \
                 mesh; refine the mesh there, or widen the well to three cells"
            )
        }),
        listed(seals).map(|list| {
            format!(
                "a well's source reaches over a sealing crack, and feeds both sides by their share of its volume, whatever their \
                 pressures: {list}; narrow or move the well, or give each side a well of its own"
            )
        }),
        named("well", wells().filter(|well| feeds_tight_rock(space, well)).map(|well| &well.name)).map(|names| {
            format!(
                "the source of {names} reaches into rock that is over {TIGHT} times tighter than the rest of it, and forces \
                 fluid into that too; keep the well within the permeable rock"
            )
        }),
    ]
}

fn is_resolved<const D: usize>(space: &Space<'_, D>, well: &Well<D>) -> bool {
    let grid = &space.mesh.grid;
    match &well.shape {
        // A point source on a line has a bounded pressure.
        _ if D == 2 && space.model.cracks.iter().any(|crack| lies_on(well, crack)) => true,
        WellShape::Path { points, radius } => {
            // A cell's length along the path does not matter.
            let ends =
                (0..points.len()).map(|point| [points[point.saturating_sub(1)], points[point.max(1) % points.len()]]);
            points.iter().zip(ends).all(|(point, [from, to])| {
                let along = (to - from).try_normalize(0.0).unwrap_or(to - from);
                let size = grid.size(grid.locate(point));
                *radius >= 1.5 * size.zip_map(&along, |width, part| width * (1.0 - part * part).max(0.0).sqrt()).max()
            })
        }
        WellShape::Box(bounds) => {
            bounds.size().component_div(&grid.size(grid.locate(&bounds.centre()))).min() >= 1.0 - 1e-9
        }
    }
}

fn is_cut_by<const D: usize>(space: &Space<'_, D>, well: &Well<D>, crack: &Crack<D>) -> bool {
    let (reach, centre) = match &well.shape {
        WellShape::Path { points, radius } => (*radius, points[0]),
        WellShape::Box(bounds) => (bounds.size().max(), bounds.centre()),
    };
    let mobility = space.model.rock_at(&centre).mobility.max();
    let seals =
        crack.law.transmissivity.values().iter().any(|transmissivity| TIGHT * transmissivity * reach < mobility);
    seals && !lies_on(well, crack) && Density::new(well, &space.mesh.grid).meets(&crack.shape, CORE)
}

/// Whether over 1% of the source lies in rock that is tight, but not so tight that it is left out.
fn feeds_tight_rock<const D: usize>(space: &Space<'_, D>, well: &Well<D>) -> bool {
    if space.has_one_rock() {
        return false;
    }
    let grid = &space.mesh.grid;
    let samples: Vec<_> = Density::new(well, grid)
        .samples()
        .map(|(at, weight)| (space.model.rock_at(&at).mobility.max(), weight))
        .collect();
    let total: f64 = samples.iter().map(|sample| sample.1).sum();
    let mean = samples.iter().map(|(mobility, weight)| mobility * weight).sum::<f64>() / total;
    let least = if space.model.method.enforcement.is_none() { mean / FED_CONTRAST } else { 0.0 };
    let tight = samples.iter().filter(|sample| (least..mean / TIGHT).contains(&sample.0));
    tight.map(|sample| sample.1).sum::<f64>() > 0.01 * total
}
