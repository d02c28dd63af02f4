//! Tells the user where the mesh is too coarse for the cracks.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{
    gap::{Neighbourhood, REACH, VertexGap},
    grid::Grid,
    surrogate::Surrogate,
};
use crate::geometry::{Shape, Vector};

/// How many warnings of one kind stand alone. One more names the cracks of the rest.
const MOST: usize = 10;
/// Cracks that meet within this many cells share vertices because they meet.
const NEAR_JUNCTION: f64 = 2.0 * REACH;
/// Cracks under this many cells apart leave the cell between them less than the limiter lets it keep.
const SQUEEZED: f64 = 0.3;

pub fn collect<const D: usize>(
    grid: &Grid<D>,
    shapes: &[Shape<D>],
    names: &[&str],
    surrogate: &Surrogate<D>,
    gaps: &[VertexGap<D>],
) -> Vec<String> {
    let mut unseen: BTreeSet<usize> = (0..shapes.len()).collect();
    let mut extended = BTreeSet::new();
    for (vertex, gap) in surrogate.vertices.iter().zip(gaps).filter(|(vertex, _)| vertex.is_split()) {
        for crack in &vertex.cracks {
            unseen.remove(crack);
        }
        let sides = grid.sides_of(vertex.number);
        let side = (0..D).find_map(|axis| Some((axis, sides[axis]?)));
        extended.extend(gap.extended.iter().filter_map(|&crack| Some((crack, side?))));
    }
    let unseen = unseen.into_iter().map(|crack| {
        let text = "is too small for the mesh, or too near a side, and has next to no effect; refine the mesh there";
        (vec![crack], format!("crack \"{}\" {text}", names[crack]))
    });
    let extended = extended.into_iter().map(|(crack, (axis, end))| {
        let side = format!("{}{}", ["x", "y", "z"][axis], ["min", "max"][end]);
        let remedy = "if rock should remain between them, refine the mesh there";
        (
            vec![crack],
            format!("crack \"{}\" comes within half a cell of {side} and was extended to it; {remedy}", names[crack]),
        )
    });
    let crowded = crowded_pairs(grid, shapes, surrogate).into_iter().map(|[one, other]| {
        let what = match one == other {
            true => {
                format!("crack \"{}\" folds back within a cell, so the mesh does not separate its branches", names[one])
            }
            false => format!(
                "cracks \"{}\" and \"{}\" come within a cell of each other, so the mesh does not separate them",
                names[one], names[other]
            ),
        };
        (vec![one, other], format!("{what}: there they act as one, with their laws in series; refine the mesh there"))
    });
    [
        abridge(unseen, names, "are too small for the mesh"),
        abridge(extended, names, "were extended to a side"),
        abridge(crowded, names, "have parts that the mesh does not separate"),
    ]
    .concat()
}

fn abridge(mut all: impl Iterator<Item = (Vec<usize>, String)>, names: &[&str], trouble: &str) -> Vec<String> {
    let mut warnings: Vec<String> = all.by_ref().take(MOST).map(|(_, warning)| warning).collect();
    let rest: BTreeSet<usize> = all.flat_map(|(cracks, _)| cracks).collect();
    if !rest.is_empty() {
        let listed: Vec<_> = rest.iter().map(|&crack| format!("\"{}\"", names[crack])).collect();
        warnings.push(format!("these cracks also {trouble}: {}", listed.join(", ")));
    }
    warnings
}

/// The cracks that share a vertex or squeeze a cell, away from any junction of theirs. A fold is a pair too.
fn crowded_pairs<const D: usize>(
    grid: &Grid<D>,
    shapes: &[Shape<D>],
    surrogate: &Surrogate<D>,
) -> BTreeSet<[usize; 2]> {
    // Two cracks share several vertices at a junction, so the last one found is kept.
    let (mut pairs, mut junctions) = (BTreeSet::new(), FxHashMap::default());
    let mut suspect = |one: usize, other: usize, vertex: usize| {
        let pair = [one.min(other), one.max(other)];
        let mut meet = || {
            let cells_to =
                |point: &Vector<D>| (point - grid.position(vertex)).component_div(&grid.size_around(vertex)).norm();
            junctions.get(&pair).is_some_and(|point| cells_to(point) <= NEAR_JUNCTION)
                || (Neighbourhood::new(grid, shapes, vertex).junction(&pair, NEAR_JUNCTION))
                    .map(|point| junctions.insert(pair, point))
                    .is_some()
        };
        if !pairs.contains(&pair) && (one == other || !meet()) {
            pairs.insert(pair);
        }
    };
    for vertex in &surrogate.vertices {
        for (place, &one) in vertex.cracks.iter().enumerate() {
            vertex.cracks[..place].iter().for_each(|&other| suspect(one, other, vertex.number));
        }
    }
    for (index, face) in surrogate.faces.iter().enumerate() {
        let (upper, last) = (face.cells[1], face.crossings[face.crossings.len() - 1].fraction);
        let beyond = grid.neighbours(upper).filter(|&(axis, cell)| axis == face.axis && cell > upper);
        let next = beyond.filter_map(|(_, cell)| Some(&surrogate.face(upper, cell)?.crossings[0]));
        let next = next.filter(|first| 1.0 - last + first.fraction < SQUEEZED);
        for (one, other) in face.crossings.iter().zip(face.crossings[1..].iter().chain(next)) {
            let side_by_side = one.upward == other.upward && one.normal.dot(&other.normal) > 0.9;
            if one.crack != other.crack || side_by_side || one.folds_into(other) {
                suspect(one.crack, other.crack, surrogate.vertices[surrogate.vertices_of(index)[0]].number);
            }
        }
    }
    pairs
}
