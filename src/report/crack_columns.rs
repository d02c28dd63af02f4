//! The cracks' profiles as the files hold them.

use super::{
    crack::{CrackReader, ProfilePoint},
    frame::{Column, CrackMesh},
    residuals::{DIMENSIONS, shear},
    summary::Residuals,
};
use crate::{
    fem::GaussColumn,
    geometry::{Vector, padded},
    model::Dimension,
};

pub fn mesh<const D: usize>(origin: &Vector<D>, readers: &[CrackReader<'_, D>]) -> CrackMesh {
    let names = readers.iter().map(|reader| reader.crack.name.clone()).collect();
    let mut mesh = CrackMesh { names, ..CrackMesh::default() };
    for (crack, tessellation) in readers.iter().map(|reader| &reader.sampling.tessellation).enumerate() {
        let first = mesh.points.len();
        mesh.elements.extend(tessellation.elements.iter().flatten().map(|point| (first + point) as u32));
        for point in &tessellation.points {
            mesh.points.push(padded(&(origin + point.position)));
            mesh.crack_of_point.push(crack as u32);
            mesh.along.push(point.along);
        }
    }
    mesh
}

/// `profile` holds every crack's, in order.
pub fn columns<const D: usize>(profile: &[ProfilePoint<D>], with_conduits: bool) -> Vec<Column> {
    let scalar = |name, dimension, value: &dyn Fn(&ProfilePoint<D>) -> f64| {
        Column::scalars(name, dimension, profile.iter().map(value))
    };
    let vector = |name, dimension, value: &dyn Fn(&ProfilePoint<D>) -> Vector<D>| Column {
        name,
        dimension,
        components: Column::VECTOR,
        values: profile.iter().flat_map(|at| padded(&value(at))).collect(),
    };
    let (pressure, length, velocity) = (Dimension::PRESSURE, Dimension::LENGTH, Dimension::VELOCITY);
    let mut columns = vec![
        scalar("pressure_plus", pressure, &|at| at.reading.pressures[1]),
        scalar("pressure_minus", pressure, &|at| at.reading.pressures[0]),
        scalar("pressure_jump", pressure, &|at| at.reading.jump.fluid),
        vector("displacement_jump", length, &|at| at.foot.frame.tr_mul(&at.reading.jump.solid)),
        scalar("opening", length, &|at| at.reading.jump.solid[0]),
        scalar("slip", length, &|at| shear(&at.reading.jump.solid)),
        vector("traction", pressure, &|at| at.foot.frame.tr_mul(&at.reading.traction)),
        scalar("normal_traction", pressure, &|at| at.reading.traction[0]),
        scalar("shear_traction", pressure, &|at| shear(&at.reading.traction)),
        scalar("flux", velocity, &|at| at.reading.flux),
    ];
    for (side, names) in [
        (1, ["flux_plus", "normal_traction_plus", "shear_traction_plus"]),
        (0, ["flux_minus", "normal_traction_minus", "shear_traction_minus"]),
    ] {
        columns.push(scalar(names[0], velocity, &|at| -at.traces[side].normal_flux.fluid));
        columns.push(scalar(names[1], pressure, &|at| at.traces[side].normal_flux.solid[0]));
        columns.push(scalar(names[2], pressure, &|at| shear(&at.traces[side].normal_flux.solid)));
    }
    columns.extend((0..6).map(|kind| scalar(Residuals::NAMES[kind], DIMENSIONS[kind], &|at| at.residuals[kind])));
    if with_conduits {
        let inside = |at: &ProfilePoint<D>| at.reading.conduit.map_or(f64::NAN, |conduit| conduit.pressure);
        columns.push(scalar("crack_pressure", pressure, &inside));
        let flow = |at: &ProfilePoint<D>| at.reading.conduit.map_or_else(Vector::zeros, |conduit| conduit.flow);
        columns.push(vector("flow_along", Dimension::new(2, 0, -1), &flow));
    }
    columns
}

/// A scheme's own column, carried from its Gauss points to the tessellations' points.
pub fn from_gauss_points<const D: usize>(column: &GaussColumn, readers: &[CrackReader<'_, D>]) -> Column {
    let stencils = readers.iter().flat_map(|reader| &reader.sampling.sharp);
    let values =
        stencils.map(|stencil| if stencil.is_empty() { f64::NAN } else { stencil.apply(|gauss| column.values[gauss]) });
    Column::scalars(column.name, column.dimension, values)
}
