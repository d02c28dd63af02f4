//! The fields over the whole mesh, with the split nodes carried to the true cracks and edges.

use super::{
    frame::{Column, FieldMesh},
    recovery::{Recovered, padded},
};
use crate::{
    fem::{Fields, Space},
    model::Dimension,
};

pub fn mesh<const D: usize>(space: &Space<'_, D>) -> FieldMesh {
    let (mesh, model) = (space.mesh, space.model);
    let point = |node: usize| {
        let vertex = mesh.vertex_of(node);
        padded(&(model.origin + mesh.projection(vertex)))
    };
    FieldMesh {
        points: (0..mesh.node_count()).map(point).collect(),
        corners: mesh.corners.clone(),
        lines: (0..D)
            .map(|axis| mesh.grid.lines()[axis].iter().map(|line| model.origin[axis] + line).collect())
            .collect(),
        edge_faces: mesh.faces.iter().filter(|face| face.crossings.is_empty()).map(|face| face.cells).collect(),
    }
}

/// As in the paper, the pressure and the displacement are carried over the gap, and their derivatives are not.
pub fn columns<const D: usize>(recovered: &Recovered<'_, D>, fixed: &[bool]) -> Vec<Column> {
    let nodes = recovered.space.mesh.node_count();
    let column = |name, dimension, components: &'static [&'static str]| Column {
        name,
        dimension,
        components,
        values: Vec::with_capacity(nodes * components.len()),
    };
    let values = || {
        let mut pressure = column("pressure", Dimension::PRESSURE, Column::SCALAR);
        let mut displacement = column("displacement", Dimension::LENGTH, Column::VECTOR);
        let mut flux = column("darcy_flux", Dimension::VELOCITY, Column::VECTOR);
        let mut stress = column("stress", Dimension::PRESSURE, Column::TENSOR);
        for node in 0..nodes {
            let (fields, at_node) = (on_true_crack(recovered, fixed, node), recovered.stress_and_flux(node));
            pressure.values.push(fields.fluid);
            displacement.values.extend(padded(&fields.solid));
            flux.values.extend(at_node.darcy_flux);
            stress.values.extend(at_node.total_stress());
        }
        [pressure, displacement, flux, stress]
    };
    let invariants = || {
        let mut effective = column("effective_stress", Dimension::PRESSURE, Column::TENSOR);
        let mut mean = column("mean_effective_stress", Dimension::PRESSURE, Column::SCALAR);
        let mut deviatoric = column("sqrt_j2", Dimension::PRESSURE, Column::SCALAR);
        for node in 0..nodes {
            let stress @ [xx, yy, zz, xy, yz, xz] = recovered.stress_and_flux(node).effective_stress;
            effective.values.extend(stress);
            mean.values.push((xx + yy + zz) / 3.0);
            let differences = (xx - yy).powi(2) + (yy - zz).powi(2) + (zz - xx).powi(2);
            deviatoric.values.push((differences / 6.0 + xy * xy + yz * yz + xz * xz).sqrt());
        }
        [effective, mean, deviatoric]
    };
    let (values, invariants) = rayon::join(values, invariants);
    values.into_iter().chain(invariants).collect()
}

/// A node's values at its projection. One that a side holds slides along that side, and so keeps its value.
fn on_true_crack<const D: usize>(recovered: &Recovered<'_, D>, fixed: &[bool], node: usize) -> Fields<D> {
    let mesh = recovered.space.mesh;
    let (value, gap) = (Fields::at_node(recovered.values, node), mesh.full_gap(mesh.vertex_of(node)));
    if gap.iter().all(|&length| length == 0.0) {
        return value;
    }
    let shift = recovered.jet(node).gradient.along(&gap);
    let free = (0..=D).filter(|field| !fixed[node * (D + 1) + field]).map(Fields::unit);
    value + free.map(|unit| unit * unit.dot(&shift)).sum()
}
