//! The rock and the region of each cell.

use super::frame::Column;
use crate::{
    fem::Space,
    geometry::padded,
    model::{Dimension, Rock},
};

/// None where no flow is solved.
pub fn permeability<const D: usize>(space: &Space<'_, D>) -> Option<Column> {
    let cells = 0..space.mesh.grid.cell_count();
    space.model.reservoir.is_none().then(|| Column {
        name: Column::PERMEABILITY,
        dimension: Dimension::new(2, 0, 0),
        components: Column::VECTOR,
        values: cells.flat_map(|cell| padded(&space.model.permeability_at(&space.rock_point(cell)))).collect(),
    })
}

/// None for one rock without regions: they would only repeat the case's material in every file.
pub fn columns<const D: usize>(space: &Space<'_, D>) -> Vec<Column> {
    let model = space.model;
    if model.regions.is_empty() && model.material.table_size() == 1 {
        return Vec::new();
    }
    let scalar = |name, dimension, value: &dyn Fn(usize) -> f64| Column {
        name,
        dimension,
        components: Column::SCALAR,
        values: (0..space.mesh.grid.cell_count()).map(value).collect(),
    };
    let poisson_ratio = |rock: &Rock<D>| 0.5 * rock.lame / (rock.lame + rock.shear_modulus);
    let youngs_modulus = |rock: &Rock<D>| 2.0 * rock.shear_modulus * (1.0 + poisson_ratio(rock));
    let mut columns = Vec::from_iter(permeability(space));
    columns.extend([
        scalar("youngs_modulus", Dimension::PRESSURE, &|cell| youngs_modulus(&space.element(cell).rock)),
        scalar("shear_modulus", Dimension::PRESSURE, &|cell| space.element(cell).rock.shear_modulus),
        scalar("poisson_ratio", Dimension::NONE, &|cell| poisson_ratio(&space.element(cell).rock)),
    ]);
    if !model.regions.is_empty() {
        let region = |cell| model.region_at(&space.rock_point(cell)).map_or(-1.0, |index| index as f64);
        columns.push(scalar(Column::REGION, Dimension::NONE, &region));
    }
    columns
}
