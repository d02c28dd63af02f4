//! Gives a triangulated surface one orientation.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Simplex, Vector, facet::Facet, key};

/// Each connected sheet takes the orientation of its first triangle. Vertices at one place count as one, as in STL.
pub fn surface<const D: usize>(vertices: &[Vector<D>], triangles: &[[usize; 3]]) -> Result<Vec<Facet<D>>, String> {
    if let Some(place) = triangles.iter().position(|triangle| triangle.iter().any(|&vertex| vertex >= vertices.len())) {
        let count = vertices.len();
        return Err(format!("has {count} vertices, but triangle {place} names another; count them from 0"));
    }
    let mut seen = FxHashSet::default();
    let triangles: Vec<_> = (triangles.iter())
        .map(|triangle| Simplex::new(&triangle.map(|vertex| vertices[vertex])))
        .filter(|triangle| triangle.edges().all(|[a, b]| a != b) && seen.insert(triangle.key()))
        .collect();
    let facet = |(triangle, flipped): (&Simplex<D>, bool)| {
        let corners = if flipped { [0, 2, 1] } else { [0, 1, 2] }.map(|corner| triangle.corners()[corner]);
        Some(Facet::flat(&corners, Simplex::new(&corners).area_vector().try_normalize(0.0)?))
    };
    let facets: Vec<_> = triangles.iter().zip(flips(&triangles)?).filter_map(facet).collect();
    if facets.is_empty() {
        return Err("has no area; give at least one triangle whose corners are not in a line".into());
    }
    Ok(facets)
}

/// Which triangles to turn over, so that two neighbours run along their edge in opposite directions.
fn flips<const D: usize>(triangles: &[Simplex<D>]) -> Result<Vec<bool>, String> {
    let mut users: FxHashMap<_, Vec<(usize, bool)>> = FxHashMap::default();
    for (place, triangle) in triangles.iter().enumerate() {
        for edge in triangle.edges() {
            users.entry(Simplex::new(&edge).key()).or_default().push((place, key(&edge[0]) < key(&edge[1])));
        }
    }
    let mut flips = vec![None; triangles.len()];
    for first in 0..triangles.len() {
        let mut pending = if flips[first].is_none() { vec![(first, false)] } else { continue };
        while let Some((place, flip)) = pending.pop() {
            match flips[place].replace(flip) {
                Some(earlier) if earlier == flip => continue,
                Some(_) => {
                    return Err("cannot be oriented: like a Möbius strip, it has only one side; \
                                mend its triangles, or split it into several cracks"
                        .into());
                }
                None => {}
            }
            for edge in triangles[place].edges() {
                // Where three or more sheets branch, none orients another.
                if let [(one, one_way), (other, other_way)] = users[&Simplex::new(&edge).key()][..] {
                    pending.push((one + other - place, flip ^ (one_way == other_way)));
                }
            }
        }
    }
    Ok(flips.into_iter().flatten().collect())
}
