//! Warnings for what a case asks that its mesh cannot hold.

use super::{
    boundary::{conflicts, differ},
    space::cells_of,
    wells::conduits_near,
};
use crate::{
    geometry::{Bounds, Tip, Vector},
    mesh::Grid,
    model::{CrackLaw, Model, Region, RegionShape, Schedule, Timeline, Well, WellShape, outline_crossings, side_name},
};

pub fn warnings<const D: usize>(model: &Model<D>, grid: &Grid<D>) -> Vec<String> {
    let mut warnings = conflicts(model);
    warnings.extend(model.wells.iter().filter(|well| !resolves(model, grid, well)).map(|well| {
        format!(
            "the mesh does not resolve well \"{}\": its rate is exact, but the pressure within a few cells of it depends on \
             the mesh; refine the mesh there, or widen the well to three cells",
            well.name
        )
    }));
    warnings.extend(model.wells.iter().filter_map(|well| missed_conduit(model, well)));
    warnings.extend(model.regions.iter().filter_map(|region| misfit(grid, region)));
    warnings.extend(model.regions.iter().flat_map(|region| overridden_sides(model, grid, region)));
    warnings.extend(thin_fronts(model, grid));
    warnings.extend(coarse_slip(model, grid));
    if model.materials().map(|material| material.table_size()).any(|size| size > grid.cell_count()) {
        warnings.push(
            "a table of material values has more cells than the mesh, whose cells each take the value at their centre \
             and miss the others; refine the mesh to the table's cells"
                .to_owned(),
        );
    }
    warnings
}

/// Friction in the cells at a tip can move that tip by a cell or two, which shows in the slip of a short crack.
fn coarse_slip<const D: usize>(model: &Model<D>, grid: &Grid<D>) -> Option<String> {
    const FEWEST_CELLS: f64 = 20.0;
    let rubs = |law: &CrackLaw| {
        law.friction
            .as_ref()
            .is_some_and(|friction| friction.slips && friction.coefficient.values().iter().any(|&value| value > 0.0))
    };
    let coarse = model.cracks.iter().filter(|crack| rubs(&crack.law)).filter(|crack| {
        let cell = |tip: &Tip<D>| grid.size(grid.locate(&tip.foot.position)).max();
        crack.shape.tips().iter().any(|tip| crack.shape.measure() < FEWEST_CELLS * cell(tip))
    });
    quoted(coarse.map(|crack| &crack.name)).map(|names| {
        format!(
            "crack {names} is under {FEWEST_CELLS} of its tip's cells long, so slip that reaches the tip may be off by 10% \
             or more; refine the mesh along it"
        )
    })
}

/// Conduits and held regions whose pressure has soaked under a quarter of a cell into the rock at some output.
fn thin_fronts<const D: usize>(model: &Model<D>, grid: &Grid<D>) -> Vec<String> {
    let Some(lag) = shortest_lag(model) else { return Vec::new() };
    let is_thin = |position: &Vector<D>| {
        let rock = model.rock_at(position);
        let storage = rock.compressibility + rock.biot.powi(2) / rock.constrained_modulus();
        (rock.mobility.max() / storage * lag).sqrt() < 0.25 * grid.size(grid.locate(position)).min()
    };
    let leaks = |law: &CrackLaw| law.is_conduit() && law.transmissivity.values().iter().any(|&value| value > 0.0);
    let conduits = model.cracks.iter().filter(|crack| leaks(&crack.law));
    let conduits = conduits.filter(|crack| is_thin(&crack.shape.closest(&crack.shape.bounds().centre()).position));
    let regions = model.regions.iter().filter(|region| region.pressure.is_some()).filter(|region| {
        let bounds = region.shape.bounds();
        let around = bounds.grown(0.5 * grid.size(grid.locate(&bounds.centre())).min());
        let beside = (0..2 * D).map(|side| {
            let mut position = bounds.centre();
            position[side / 2] = [around.min, around.max][side % 2][side / 2];
            position
        });
        beside.filter(|position| grid.domain().contains(position)).any(|position| is_thin(&position))
    });
    let conduits = quoted(conduits.map(|crack| &crack.name)).map(|names| {
        format!(
            "by the earliest output after a load changes, fluid from conduit {names} has soaked under a quarter of a cell into \
             the rock, so the leak-off and the pressure in and beside the conduit depend on the mesh; refine the mesh across it"
        )
    });
    let regions = quoted(regions.map(|region| &region.name)).map(|names| {
        format!(
            "by the earliest output after a load changes, the pressure of region {names} has spread under a quarter of a cell, \
             but on the mesh it reaches half a cell beyond the region; refine the mesh across its edges"
        )
    });
    conduits.into_iter().chain(regions).collect()
}

/// The shortest time to an output from the last sudden change in a well's rate or a held pressure, or from the start.
fn shortest_lag<const D: usize>(model: &Model<D>) -> Option<f64> {
    let Timeline::Transient(transient) = &model.time else { return None };
    let sides = model.sides.iter().flatten().flat_map(|side| side.pressure.iter().chain(&side.flux));
    let regions = model.regions.iter().flat_map(|region| &region.pressure);
    let schedules = model.wells.iter().map(|well| &well.rate).chain(sides).chain(regions);
    let jumps = |schedule: &Schedule| -> Vec<f64> {
        schedule.times.iter().copied().filter(|&time| schedule.at(time) != schedule.before(time)).collect()
    };
    let lag =
        |start: f64| Some(transient.outputs.get(transient.outputs.partition_point(|&time| time <= start))? - start);
    schedules.flat_map(jumps).chain([0.0]).filter_map(lag).reduce(f64::min)
}

/// The first few names in quotes, with the count of the rest. None if there are none.
pub fn quoted<'a>(names: impl Iterator<Item = &'a String>) -> Option<String> {
    const NAMED: usize = 5;
    let names: Vec<_> = names.map(|name| format!("\"{name}\"")).collect();
    let more = if names.len() > NAMED { format!(" and {} more", names.len() - NAMED) } else { String::new() };
    (!names.is_empty()).then(|| names[..names.len().min(NAMED)].join(", ") + &more)
}

fn missed_conduit<const D: usize>(model: &Model<D>, well: &Well<D>) -> Option<String> {
    let near: Vec<_> = conduits_near(model, well).collect();
    let missed = near.first().filter(|_| near.iter().all(|conduit| !conduit.is_fed))?;
    Some(format!(
        "conduit \"{}\" passes through well \"{}\" but misses its position, so the well feeds the rock; to feed the conduit, \
         put the position on it, to a hundredth of the radius",
        model.cracks[missed.crack].name, well.name
    ))
}

fn resolves<const D: usize>(model: &Model<D>, grid: &Grid<D>, well: &Well<D>) -> bool {
    match &well.shape {
        // A point source on a line has a bounded pressure.
        _ if D == 2 && conduits_near(model, well).any(|conduit| conduit.is_fed) => true,
        WellShape::Path { points, radius } => {
            points.iter().all(|point| *radius >= 1.5 * grid.size(grid.locate(point)).max())
        }
        WellShape::Box(bounds) => {
            let cell = grid.size(grid.locate(&bounds.centre()));
            bounds.size().component_div(&cell).min() >= 1.0 - 1e-9
        }
    }
}

/// The share of a region's volume by which its cells may miss it.
const REGION_MISFIT: f64 = 0.1;

fn misfit<const D: usize>(grid: &Grid<D>, region: &Region<D>) -> Option<String> {
    let (name, meshed) = (&region.name, cells_of(grid, region).map(|cell| grid.size(cell).product()).sum::<f64>());
    if meshed == 0.0 {
        return Some(format!("region \"{name}\" holds no cell's centre, so it has no effect; refine the mesh there"));
    }
    let ratio = meshed / volume_inside(&region.shape, &grid.domain());
    ((ratio - 1.0).abs() > REGION_MISFIT).then(|| {
        format!(
            "the cells whose centres lie in region \"{name}\" make up {:.0}% of its volume; refine the mesh, or choose \
             cells whose sides fall on its edges",
            100.0 * ratio
        )
    })
}

fn volume_inside<const D: usize>(shape: &RegionShape<D>, domain: &Bounds<D>) -> f64 {
    let bounds = shape.bounds();
    let inside = Bounds { min: domain.clamp(&bounds.min), max: domain.clamp(&bounds.max) };
    let RegionShape::Polygon { outline, .. } = shape else { return inside.size().product() };
    // The outline's width on evenly spaced lines, by the even-odd rule.
    const LINES: usize = 200;
    let width = |line: usize| {
        let y = inside.min[1] + inside.size()[1] * (line as f64 + 0.5) / LINES as f64;
        let mut crossings: Vec<_> =
            outline_crossings(outline, y).map(|x| x.max(inside.min[0]).min(inside.max[0])).collect();
        crossings.sort_by(f64::total_cmp);
        crossings.chunks_exact(2).map(|pair| pair[1] - pair[0]).sum::<f64>()
    };
    (0..LINES).map(width).sum::<f64>() / LINES as f64 * inside.size().iter().skip(1).product::<f64>()
}

fn overridden_sides<const D: usize>(model: &Model<D>, grid: &Grid<D>, region: &Region<D>) -> Vec<String> {
    let Some(held) = &region.pressure else { return Vec::new() };
    let overridden = (0..2 * D).map(|index| (index / 2, index % 2)).filter(|&(axis, end)| {
        model.sides[axis][end].pressure.as_ref().is_some_and(|pressure| differ(pressure, held))
            && cells_of(grid, region).any(|cell| grid.is_boundary_cell(cell, axis, end))
    });
    let warning = |(axis, end)| {
        let (name, side) = (&region.name, side_name(axis, end));
        format!("region \"{name}\" and the side {side} hold different pressures; the region's holds where they meet")
    };
    overridden.map(warning).collect()
}
