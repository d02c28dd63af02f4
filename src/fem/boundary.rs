//! The loads of the sides, and of regions that hold their pressure.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    element::{Element, shape},
    face::{FaceView, JUMP_SIGNS},
    quadrature::GAUSS_2,
    space::{Space, unknown},
    system::{Load, Source},
};
use crate::{geometry::Vector, mesh::SplitMesh, model::Schedule};

/// Where a scheme has pressure unknowns of its own: their number, their grid vertex and two cells beside them.
pub struct OwnPressure {
    pub unknown: u32,
    pub vertex: usize,
    pub cells: [usize; 2],
}

pub struct BoundaryConditions {
    pub fixed: Vec<bool>,
    pub loads: Vec<Load>,
}

impl BoundaryConditions {
    /// With `on_true_crack`, a side's load parts where the true crack meets it, not where the surrogate does.
    pub fn new<const D: usize>(
        space: &Space<'_, D>,
        unknowns: usize,
        own: &[OwnPressure],
        on_true_crack: bool,
    ) -> Self {
        let holds = holds(space, own);
        let mut holders = vec![0_u8; unknowns];
        for &unknown in holds.iter().flat_map(|(_, unknowns)| unknowns) {
            holders[unknown as usize] += 1;
        }
        // Sides that meet hold their mean.
        let share = |unknown: u32| (unknown, 1.0 / f64::from(holders[unknown as usize]));
        let mut loads: Vec<_> = holds
            .into_iter()
            .map(|(schedule, held)| load(schedule, Vec::new(), held.into_iter().map(share).collect()))
            .collect();

        for (axis, end, side) in space.model.sides() {
            let pushes = side.traction.iter().chain([&side.flux]).enumerate();
            for (field, schedule) in pushes.filter_map(|(field, schedule)| Some((field, schedule.as_ref()?))) {
                let sign = if field == D { -1.0 } else { 1.0 }; // an outward flux is a sink
                let areas = node_areas(space, axis, end, on_true_crack);
                let force = areas.into_iter().map(|(node, area)| (unknown::<D>(node, field), sign * area)).collect();
                loads.push(load(schedule, force, Vec::new()));
            }
        }
        Self { fixed: holders.into_iter().map(|count| count > 0).collect(), loads }
    }
}

fn load(schedule: &Schedule, force: Vec<(u32, f64)>, prescribed: Vec<(u32, f64)>) -> Load {
    Load { source: Source::Boundary, schedule: schedule.clone(), force, prescribed }
}

/// Each prescribed value with its unknowns. A region's pressure wins over a side's and over an earlier region's.
fn holds<'a, const D: usize>(space: &Space<'a, D>, own: &[OwnPressure]) -> Vec<(&'a Schedule, Vec<u32>)> {
    let grid = &space.mesh.grid;
    let mut region_of = BTreeMap::new();
    for (index, region) in space.model.regions.iter().enumerate().filter(|(_, region)| region.pressure.is_some()) {
        let inside = |cell: &usize| region.shape.contains(&space.rock_point(*cell));
        let nodes = grid.cells_in(region.shape.bounds()).filter(inside).flat_map(|cell| space.mesh.nodes_of(cell));
        region_of.extend(nodes.map(|&node| (unknown::<D>(node, D), index)));
        region_of.extend(own.iter().filter(|own| own.cells.iter().all(inside)).map(|own| (own.unknown, index)));
    }
    // A hanging node follows its parents.
    region_of.retain(|&unknown, _| space.mesh.hanging.parents_of(unknown as usize / (D + 1)).is_empty());
    let mut by_region = vec![Vec::new(); space.model.regions.len()];
    for (&unknown, &region) in &region_of {
        by_region[region].push(unknown);
    }
    let regions = space.model.regions.iter().zip(by_region);
    let mut holds: Vec<_> = regions.filter_map(|(region, held)| Some((region.pressure.as_ref()?, held))).collect();

    for (axis, end, side) in space.model.sides() {
        let nodes = node_areas(space, axis, end, false);
        let on_side = |own: &&OwnPressure| grid.sides_of(own.vertex)[axis] == Some(end);
        for (field, schedule) in side.held_values().enumerate().filter_map(|(field, value)| Some((field, value?))) {
            let own = own.iter().filter(|_| field == D).filter(on_side).map(|own| own.unknown);
            let held = nodes.keys().map(|&node| unknown::<D>(node, field)).chain(own);
            let held: BTreeSet<_> = held.filter(|unknown| !region_of.contains_key(unknown)).collect();
            holds.push((schedule, held.into_iter().collect()));
        }
    }
    holds
}

/// `∫ N dS` over one side, for each of its nodes.
fn node_areas<const D: usize>(
    space: &Space<'_, D>,
    axis: usize,
    end: usize,
    on_true_crack: bool,
) -> BTreeMap<u32, f64> {
    let grid = &space.mesh.grid;
    let mut areas = BTreeMap::new();
    for cell in grid.boundary_cells(axis, end) {
        let element = space.element(cell);
        let area = element.volume() / element.size[axis] / (Element::<D>::CORNERS / 2) as f64;
        for (_, &node) in space.mesh.nodes_of(cell).iter().enumerate().filter(|(corner, _)| corner >> axis & 1 == end) {
            *areas.entry(node).or_default() += area;
        }
    }
    let views = (0..space.mesh.faces.len()).filter(|_| on_true_crack).map(|face| FaceView::new(space, face));
    for view in views.filter(|view| view.face.axis != axis) {
        if grid.is_boundary_cell(view.face.cells[view.face.finer_side()], axis, end) {
            move_gap_area(&view, axis, end, &mut areas);
        }
    }
    areas
}

/// Hands the strip of a side between the surrogate and the true crack, `∫ (Δ·ν) N dl`, from one side of the crack to the other.
fn move_gap_area<const D: usize>(view: &FaceView<'_, D>, axis: usize, end: usize, areas: &mut BTreeMap<u32, f64>) {
    let length = view.area() / view.size()[axis];
    for &(along, weight) in GAUSS_2 {
        let mut place = Vector::repeat(along);
        (place[axis], place[view.face.axis]) = (end as f64, 0.0);
        let (gap, across) = (view.gap(&place), view.face.axis);
        // In 3D the gap may also turn and stretch along the line, which adds `½ Δ × ∂Δ/∂l`.
        let twist = |line: usize| {
            let slope = view.gap_slope(&place, SplitMesh::gap).column(line).into_owned();
            0.5 * (gap[across] * slope[line] - gap[line] * slope[across])
        };
        let strip = (gap[across] + (0..D).filter(|line| ![axis, across].contains(line)).map(twist).sum::<f64>())
            * length
            * weight;
        for corner in view.corners().filter(|corner| corner >> axis & 1 == end) {
            for (side, sign) in JUMP_SIGNS.into_iter().enumerate() {
                *areas.entry(view.node(side, corner)).or_default() -= sign * strip * shape(corner, &place);
            }
        }
    }
}
