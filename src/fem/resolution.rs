//! Warnings for what a case asks that its mesh cannot hold.

use super::{
    boundary::{conflicts, differ},
    space::cells_of,
    wells::conduits_near,
};
use crate::{
    geometry::Bounds,
    mesh::Grid,
    model::{Model, Region, RegionShape, Well, WellShape, side_name},
};

pub fn warnings<const D: usize>(model: &Model<D>, grid: &Grid<D>) -> Vec<String> {
    let mut warnings = conflicts(model);
    warnings.extend(model.wells.iter().filter(|well| !resolves(grid, well)).map(|well| {
        format!(
            "the mesh does not resolve well \"{}\": its rate is exact, but the pressure within a few cells of it depends on \
             the mesh; refine the mesh there, or widen the well to three cells",
            well.name
        )
    }));
    warnings.extend(model.wells.iter().filter_map(|well| missed_conduit(model, well)));
    warnings.extend(model.regions.iter().filter_map(|region| misfit(grid, region)));
    warnings.extend(model.regions.iter().flat_map(|region| overridden_sides(model, grid, region)));
    if model.materials().map(|material| material.table_size()).any(|size| size > grid.cell_count()) {
        warnings.push(
            "a table of material values has more cells than the mesh, whose cells each take the value at their centre \
             and miss the others; refine the mesh to the table's cells"
                .to_owned(),
        );
    }
    warnings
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

fn resolves<const D: usize>(grid: &Grid<D>, well: &Well<D>) -> bool {
    match &well.shape {
        WellShape::Path { points, radius } => {
            points.iter().all(|point| *radius >= 1.5 * grid.size(grid.locate(point)).max())
        }
        WellShape::Box(bounds) => {
            let cell = grid.size(grid.locate(&bounds.min.lerp(&bounds.max, 0.5)));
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
    let (RegionShape::Box(bounds) | RegionShape::Polygon { bounds, .. }) = shape;
    let inside = Bounds { min: domain.clamp(&bounds.min), max: domain.clamp(&bounds.max) };
    let RegionShape::Polygon { outline, .. } = shape else { return inside.size().product() };
    // The outline's width on evenly spaced lines, by the even-odd rule.
    const LINES: usize = 200;
    let width = |line: usize| {
        let y = inside.min[1] + inside.size()[1] * (line as f64 + 0.5) / LINES as f64;
        let edges = outline.iter().zip(outline.iter().cycle().skip(1)).filter(|(a, b)| (a[1] > y) != (b[1] > y));
        let crossing = |(a, b): (&[f64; 2], &[f64; 2])| a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
        let mut crossings: Vec<_> = edges.map(|edge| crossing(edge).max(inside.min[0]).min(inside.max[0])).collect();
        crossings.sort_by(f64::total_cmp);
        crossings.chunks_exact(2).map(|pair| pair[1] - pair[0]).sum::<f64>()
    };
    (0..LINES).map(width).sum::<f64>() / LINES as f64 * inside.size().iter().skip(1).product::<f64>()
}

fn overridden_sides<const D: usize>(model: &Model<D>, grid: &Grid<D>, region: &Region<D>) -> Vec<String> {
    let Some(held) = &region.pressure else { return Vec::new() };
    let overridden = (0..2 * D).map(|index| (index / 2, index % 2)).filter(|&(axis, end)| {
        model.sides[axis][end].pressure.as_ref().is_some_and(|pressure| differ(pressure, held))
            && cells_of(grid, region).any(|cell| grid.cell_index(cell)[axis] == end * (grid.shape()[axis] - 1))
    });
    let warning = |(axis, end)| {
        let (name, side) = (&region.name, side_name(axis, end));
        format!("region \"{name}\" and the side {side} hold different pressures; the region's holds where they meet")
    };
    overridden.map(warning).collect()
}
