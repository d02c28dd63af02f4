//! The fields over the whole mesh, with the split nodes carried to the true cracks and edges.

use super::{
    frame::{Column, FieldMesh},
    recovery::Recovered,
};
use crate::{
    fem::{Fields, Space},
    geometry::{Vector, padded},
    hanging::HangingNodes,
    mesh::{Grid, SplitMesh},
    model::Dimension,
};

pub fn mesh<const D: usize>(space: &Space<'_, D>) -> FieldMesh {
    let (mesh, model) = (space.mesh, space.model);
    let point = |node: usize| padded(&(model.origin + mesh.projection(mesh.vertex_of(node))));
    let mut points: Vec<_> = (0..mesh.node_count()).map(point).collect();
    let hanging = hanging_beside_surrogate(mesh);
    hanging.interpolate(points.as_flattened_mut(), 3);
    let vertex_count = mesh.grid.vertex_count();
    let is_moved = |&vertex: &usize| points[vertex] != padded(&(model.origin + mesh.grid.position(vertex)));
    let mut face_points = Vec::with_capacity(mesh.faces.len() << D);
    for face in &mesh.faces {
        for cell in face.cells {
            face_points.extend(face.vertices(&mesh.grid).map(|vertex| mesh.node_on(cell, vertex)));
        }
    }
    FieldMesh {
        vertex_count,
        moved: (0..vertex_count).filter(is_moved).collect(),
        points,
        levels: mesh.grid.leaves().into_iter().flatten().map(|leaf| leaf.level).collect(),
        corners: mesh.corners.clone(),
        lines: lines(&mesh.grid, &model.origin),
        faces: mesh.faces.iter().map(|face| (face.cells, !face.crossings.is_empty())).collect(),
        face_points,
    }
}

/// See [`FieldMesh::lines`].
pub fn lines<const D: usize>(grid: &Grid<D>, origin: &Vector<D>) -> Vec<Vec<f64>> {
    (0..D).map(|axis| grid.roots().lines()[axis].iter().map(|line| origin[axis] + line).collect()).collect()
}

/// A hanging node stays between its parents when it or they move, so that the cells still meet. One on the surrogate keeps
/// to the parents that are on it too, if it has any, and so to the true crack.
fn hanging_beside_surrogate<const D: usize>(mesh: &SplitMesh<D>) -> HangingNodes {
    let is_on = |node: &u32| mesh.is_on_surrogate(mesh.vertex_of(*node as usize));
    let with_parents = |(node, parents): (usize, &[u32])| match (is_on(&(node as u32)), parents.iter().any(is_on)) {
        (false, false) => None,
        (true, true) => Some((node as u32, parents.iter().copied().filter(is_on).collect())),
        _ => Some((node as u32, parents.to_vec())),
    };
    HangingNodes::new(mesh.node_count(), mesh.hanging.iter().filter_map(with_parents).collect())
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
        let hanging = hanging_beside_surrogate(recovered.space.mesh);
        for column in [&mut pressure, &mut displacement] {
            hanging.interpolate(&mut column.values, column.components.len());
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
