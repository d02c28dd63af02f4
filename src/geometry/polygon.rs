//! Cuts flat 3D outlines into triangles.

use std::f64::consts::TAU;

use super::{Bounds, Foot, Vector, cross, facet::Facet, predicates::turn};

/// How far a corner may lie from the polygon's plane, as a part of its size: coordinates are often rounded.
const FLATNESS: f64 = 1e-3;
/// Cutting a polygon takes a time that grows as the square of its corners, or faster.
const MOST_CORNERS: usize = 2000;
/// A disc's rim has this many edges, which lose 0.0025% of its area.
const RIM_EDGES: usize = 512;

/// A square, then a triangle on each edge so far, over and over: small facets lie only near the rim.
pub fn disc<const D: usize>(center: &Vector<D>, normal: &Vector<D>, radius: f64) -> Result<Vec<Facet<D>>, String> {
    if normal.amax() == 0.0 || radius <= 0.0 {
        return Err("has no area; give a radius above 0 and a normal that is not zero".into());
    }
    let normal = (normal / normal.amax()).normalize();
    let strike = Foot::new(*center, &normal, 0.0).frame.row(1).transpose();
    let rim = |step: usize| {
        let (sine, cosine) = (TAU * (step % RIM_EDGES) as f64 / RIM_EDGES as f64).sin_cos();
        center + radius * (cosine * strike + sine * cross(&normal, &strike))
    };
    let mut facets = Vec::new();
    for half in (0..RIM_EDGES.ilog2() - 1).map(|level| 1 << level) {
        let cap = |start: usize| Facet::flat(&[rim(start), rim(start + half), rim(start + 2 * half)], normal);
        facets.extend((0..RIM_EDGES).step_by(2 * half).map(cap));
    }
    Ok(facets)
}

pub fn polygon<const D: usize>(corners: &[Vector<D>], tolerance: f64) -> Result<Vec<Facet<D>>, String> {
    let mut corners = corners.to_vec();
    corners.dedup_by(|next, kept| (*next - *kept).norm() <= tolerance);
    if corners.len() > 1 && (corners[0] - corners[corners.len() - 1]).norm() <= tolerance {
        corners.pop();
    }
    if corners.len() > MOST_CORNERS {
        return Err(format!("has more than {MOST_CORNERS} corners; thin them out, or give it as a surface"));
    }
    let size = Bounds::of(&corners).size().norm();
    let area: Vector<D> = corners.windows(2).map(|ends| cross(&(ends[0] - corners[0]), &(ends[1] - corners[0]))).sum();
    if corners.len() < 3 || area.norm() <= tolerance * size {
        return Err("encloses no area; give three or more corners, not all in a line, in order round its edge".into());
    }
    let normal = area.normalize();
    let middle = corners.iter().sum::<Vector<D>>() / corners.len() as f64;
    if corners.iter().any(|corner| (corner - middle).dot(&normal).abs() > FLATNESS * size) {
        return Err("is not flat; put its corners in one plane, or give it as a surface of triangles".into());
    }
    // Seen in this plane, the corners run anticlockwise.
    let axis = normal.iamax();
    let plane = if normal[axis] > 0.0 { [(axis + 1) % D, (axis + 2) % D] } else { [(axis + 2) % D, (axis + 1) % D] };
    let triangles = if crosses_itself(&corners, plane) { None } else { cut_ears(corners, plane) };
    let triangles = triangles.ok_or("has edges that cross or touch; list its corners in order round its edge")?;
    Ok(triangles.iter().map(|triangle| Facet::flat(triangle, normal)).collect())
}

/// Whether two edges of a closed outline cross, seen in the plane of two axes.
pub fn crosses_itself<const D: usize>(corners: &[Vector<D>], plane: [usize; 2]) -> bool {
    let edge = |start: usize| [&corners[start], &corners[(start + 1) % corners.len()]];
    // Edges in one line, but for rounding, do not cross.
    let noise = 1e-12 * Bounds::of(corners).size().norm_squared();
    let straddles = |[a, b]: [&Vector<D>; 2], ends: [&Vector<D>; 2]| {
        let [first, second] = ends.map(|end| turn(plane, a, b, end));
        first.min(second) < -noise && first.max(second) > noise
    };
    (0..corners.len()).any(|a| (0..a).any(|b| straddles(edge(a), edge(b)) && straddles(edge(b), edge(a))))
}

/// Ear clipping (Meisters, 1975): takes off one convex corner after another whose triangle holds no other corner.
fn cut_ears<const D: usize>(mut corners: Vec<Vector<D>>, plane: [usize; 2]) -> Option<Vec<[Vector<D>; 3]>> {
    let (mut triangles, mut start) = (Vec::new(), 0);
    while corners.len() > 2 {
        let count = corners.len();
        let ear = |start: usize| [0, 1, 2].map(|step| corners[(start + step) % count]);
        let is_ear = |&start: &usize| {
            let ear = ear(start);
            let holds =
                |point: &Vector<D>| (0..3).all(|side| turn(plane, &ear[side], &ear[(side + 1) % 3], point) >= 0.0);
            turn(plane, &ear[0], &ear[1], &ear[2]) > 0.0
                && !corners.iter().any(|point| !ear.contains(point) && holds(point))
        };
        start = (start..start + count).find(is_ear)? % count;
        triangles.push(ear(start));
        corners.remove((start + 1) % count);
        start += 1;
    }
    Some(triangles)
}
