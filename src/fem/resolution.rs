//! Warnings for what a case asks that its mesh cannot hold.

use super::{
    boundary::{conflicts, differ},
    wells::conduits_near,
};
use crate::{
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
    warnings.extend(model.regions.iter().flat_map(|region| region_warnings(model, grid, region)));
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

fn region_warnings<const D: usize>(model: &Model<D>, grid: &Grid<D>, region: &Region<D>) -> Vec<String> {
    let (RegionShape::Box(bounds) | RegionShape::Polygon { bounds, .. }) = &region.shape;
    let cells = || grid.cells_in(bounds).filter(|&cell| region.shape.contains(&grid.centre(cell)));
    if cells().next().is_none() {
        let name = &region.name;
        return vec![format!("region \"{name}\" holds no cell's centre, so it has no effect; refine the mesh there")];
    }
    let Some(held) = &region.pressure else { return Vec::new() };
    let overridden = (0..2 * D).map(|index| (index / 2, index % 2)).filter(|&(axis, end)| {
        model.sides[axis][end].pressure.as_ref().is_some_and(|pressure| differ(pressure, held))
            && cells().any(|cell| grid.cell_index(cell)[axis] == end * (grid.shape()[axis] - 1))
    });
    let warning = |(axis, end)| {
        let (name, side) = (&region.name, side_name(axis, end));
        format!("region \"{name}\" and the side {side} hold different pressures; the region's holds where they meet")
    };
    overridden.map(warning).collect()
}
