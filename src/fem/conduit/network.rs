//! Numbers the conduits' pressures: one for each vertex of their faces, shared where conduits join, and cut by barriers.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::{
    disjoint_sets::DisjointSets,
    fem::{face::FaceView, space::Space},
    geometry::{Bounds, Foot, Vector},
    mesh::SplitMesh,
    model::CrackLaw,
};

/// A barrier that ends within this many cells of a conduit closes it too: digitized traces miss by about so much.
const TOUCH: f64 = 0.02;

/// A conduit that barriers cut down to less than this share of a face is a fragment.
const FRAGMENT: f64 = 0.01;

/// The piece of a conduit that one surrogate face stands for.
pub struct ConduitElement {
    pub face: usize,
    /// Its index among the face's crossings.
    pub crossing: usize,
    pub crack: usize,
    /// Its pressure at each of the face's corners.
    pub unknowns: Vec<u32>,
    /// Whether it has next to no area, with all that it is joined to. Flow along it would then swamp its exchange with the
    /// rock, which alone sets its pressure.
    pub is_fragment: bool,
}

/// Every conduit's crossing of a face, with its unknowns numbered from `first`, and the count of those.
pub fn elements<const D: usize>(space: &Space<'_, D>, first: usize) -> (Vec<ConduitElement>, usize) {
    let corners = 1 << (D - 1);
    let (mut elements, mut feet) = (Vec::new(), Vec::new());
    let mut slots_by_vertex = FxHashMap::<usize, Vec<usize>>::default();
    for (face, view) in (0..space.mesh.faces.len()).map(|face| (face, FaceView::new(space, face))) {
        for (index, crossing) in view.face.crossings.iter().enumerate() {
            let crack = &space.model.cracks[crossing.crack];
            if crack.law.is_conduit() {
                for (slot, corner) in view.corners().enumerate() {
                    slots_by_vertex.entry(view.vertex(corner)).or_default().push(elements.len() * corners + slot);
                }
                feet.push(crack.shape.closest(&view.crossing_point(crossing)));
                elements.push(ConduitElement {
                    face,
                    crossing: index,
                    crack: crossing.crack,
                    unknowns: Vec::new(),
                    is_fragment: false,
                });
            }
        }
    }
    let mut slots = DisjointSets::new(elements.len() * corners);
    for (&vertex, meeting) in &slots_by_vertex {
        for (index, &one) in meeting.iter().enumerate() {
            for &other in &meeting[..index] {
                let pair = [one, other].map(|slot| (&elements[slot / corners], &feet[slot / corners]));
                if are_joined(space, vertex, pair) {
                    slots.join(one, other);
                }
            }
        }
    }
    let mut numbers = FxHashMap::default();
    for slot in 0..elements.len() * corners {
        let next = (first + numbers.len()) as u32;
        elements[slot / corners].unknowns.push(*numbers.entry(slots.find(slot)).or_insert(next));
    }
    for slot in 0..elements.len() * corners {
        slots.join(slot, slot - slot % corners);
    }
    let mut areas = vec![0.0; elements.len() * corners];
    for (index, view) in elements.iter().map(|element| FaceView::new(space, element.face)).enumerate() {
        areas[slots.find(index * corners)] += view.chord_area(&view.middle()).norm();
    }
    for (index, element) in elements.iter_mut().enumerate() {
        element.is_fragment = areas[slots.find(index * corners)] < FRAGMENT;
    }
    (elements, numbers.len())
}

/// Each pressure in the middle of a wider element's edge, with those at that edge's ends. It maps to that element.
pub fn hanging_pressures<const D: usize>(
    mesh: &SplitMesh<D>,
    elements: &[ConduitElement],
) -> BTreeMap<[u32; 3], usize> {
    let (mut by_vertex, mut hanging) = (FxHashMap::<usize, Vec<(usize, u32)>>::default(), BTreeMap::new());
    for (index, element) in elements.iter().enumerate().filter(|(_, element)| !element.is_fragment) {
        for (vertex, &unknown) in mesh.faces[element.face].vertices(&mesh.grid).zip(&element.unknowns) {
            by_vertex.entry(vertex).or_default().push((index, unknown));
        }
    }
    let at = |node: usize| by_vertex.get(&mesh.vertex_of(node)).into_iter().flatten().copied();
    for (node, parents) in mesh.hanging.iter() {
        let &[start, end] = parents else { continue };
        for (narrow, middle) in at(node) {
            for (wide, first) in at(start as usize) {
                let is_joined = |last: u32| elements[narrow].unknowns.iter().any(|&own| own == first || own == last);
                let ends = at(end as usize).filter(|&(element, last)| element == wide && is_joined(last));
                hanging.extend(ends.map(|(_, last)| ([middle, first.min(last), first.max(last)], wide)));
            }
        }
    }
    hanging
}

/// Whether fluid passes along the true cracks between the points where two conduit elements at a vertex cross their links.
fn are_joined<const D: usize>(space: &Space<'_, D>, vertex: usize, pair: [(&ConduitElement, &Foot<D>); 2]) -> bool {
    let (mesh, cracks) = (space.mesh, &space.model.cracks);
    let [(one, from), (other, to)] = pair;
    let between = match one.crack == other.crack {
        true => Some(cracks[one.crack].shape.closest(&from.position.lerp(&to.position, 0.5)).position),
        false => mesh.junction(vertex, &[one.crack, other.crack]),
    };
    let Some(between) = between else { return false };
    let vertices = [one, other].into_iter().flat_map(|element| mesh.faces[element.face].vertices(&mesh.grid));
    let nearby = vertices.flat_map(|vertex| mesh.cracks_at(vertex)).map(|&crack| &cracks[crack]);
    let touch = TOUCH * space.element(mesh.faces[one.face].cells[0]).width_along(&from.normal());
    let mut barriers = nearby.filter(|crack| is_barrier(&crack.law, crack.shape.closest(&between).along));
    !barriers.any(|barrier| {
        // Two paths, just off either side of the conduit, which overlap a little where they meet.
        let mut paths =
            [from, to].into_iter().flat_map(|foot| [-touch, touch].map(|step| (foot, foot.normal() * step)));
        paths.any(|(foot, offset): (&Foot<D>, Vector<D>)| {
            let ends = [foot.position + offset, foot.position.lerp(&between, 1.0 + 1e-9) + offset];
            barrier.shape.facets_in(&Bounds::of(&ends)).any(|facet| facet.parts(&ends[0], &ends[1]))
        })
    })
}

fn is_barrier(law: &CrackLaw, along: f64) -> bool {
    !law.is_conduit() && law.transmissivity.at(along).is_finite()
}
