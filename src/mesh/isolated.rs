//! Moves the cells that a thin wedge or strip between cracks leaves isolated.
//!
//! A centre may fall between two cracks while all its neighbours fall outside. Open or sealing cracks would leave
//! that cell loose, though the true rock is not. So it moves across a crack, whose faces pass to its other side.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    face::{Crossing, SurrogateFace},
    grid::Grid,
    links::joint_width,
    surrogate::{Surrogate, SurrogateVertex},
};
use crate::geometry::{Bounds, Shape, Vector, is_clear};

/// Rock under this many cells thick is too thin to be a compartment of its own. A strip of one whole cell stays.
const THIN: f64 = 0.95 + 1e-6;

/// A link, directed from one of its cells to the other.
#[derive(Clone, Copy)]
struct DirectedLink {
    axis: usize,
    from: usize,
    to: usize,
}

/// The surrogate while its faces are being moved.
struct EditedSurrogate<'a, const D: usize> {
    grid: &'a Grid<D>,
    shapes: &'a [Shape<D>],
    faces: FxHashMap<[usize; 2], SurrogateFace<D>>,
}

/// The surrogate without such cells, and the cells that moved, in ascending order.
pub fn reattach<const D: usize>(
    grid: &Grid<D>,
    shapes: &[Shape<D>],
    surrogate: Surrogate<D>,
) -> (Surrogate<D>, Vec<usize>) {
    let clusters = isolated_clusters(grid, &surrogate);
    if clusters.is_empty() {
        return (surrogate, Vec::new());
    }
    let is_fragment = fragments(grid, shapes, &surrogate, &clusters);
    let faces = surrogate.faces.into_iter().map(|face| (face.cells, face)).collect();
    let mut edited = EditedSurrogate { grid, shapes, faces };
    let is_spurious =
        |(cluster, is_fragment): &(Vec<usize>, bool)| *is_fragment || cluster.iter().all(|&cell| edited.is_thin(cell));
    let mut pending: Vec<_> = clusters.into_iter().zip(is_fragment).filter(is_spurious).map(|pair| pair.0).collect();
    let mut unattached: FxHashSet<usize> = pending.iter().flatten().copied().collect();
    let mut moved = Vec::new();
    // A cluster among other such clusters waits until one of them is attached.
    loop {
        let before = pending.len();
        pending.retain(|cluster| {
            let has_moved = edited.move_across(cluster, &unattached);
            if has_moved {
                moved.extend(cluster.iter().filter(|cell| unattached.remove(cell)));
            }
            !has_moved
        });
        if pending.len() == before {
            break;
        }
    }
    let mut faces: Vec<_> = edited.faces.into_values().collect();
    faces.sort_unstable_by_key(|face| face.cells);
    moved.sort_unstable();
    (Surrogate::new(grid, faces), moved)
}

fn links_from<const D: usize>(grid: &Grid<D>, from: usize) -> impl Iterator<Item = DirectedLink> {
    grid.neighbours(from).map(move |(axis, to)| DirectedLink { axis, from, to })
}

/// The connected sets of cells, each in ascending order, that have no vertex off the surrogate.
fn isolated_clusters<const D: usize>(grid: &Grid<D>, surrogate: &Surrogate<D>) -> Vec<Vec<usize>> {
    let is_enclosed =
        |cell: &usize| (0..1 << D).all(|corner| surrogate.vertex(grid.corner_vertex(*cell, corner)).is_some());
    let mut enclosed: Vec<_> = surrogate.faces.iter().flat_map(|face| face.cells).filter(is_enclosed).collect();
    enclosed.sort_unstable();
    enclosed.dedup();
    let (mut clusters, mut visited) = (Vec::new(), FxHashSet::default());
    for &first in &enclosed {
        let (mut cells, mut is_isolated) = (if visited.insert(first) { vec![first] } else { continue }, true);
        let mut next = 0;
        while let Some(&cell) = cells.get(next) {
            for (_, other) in grid.neighbours(cell).filter(|&(_, other)| surrogate.face(cell, other).is_none()) {
                if enclosed.binary_search(&other).is_err() {
                    is_isolated = false;
                } else if visited.insert(other) {
                    cells.push(other);
                }
            }
            next += 1;
        }
        cells.sort_unstable();
        clusters.extend(is_isolated.then_some(cells));
    }
    clusters
}

/// Which clusters are truly joined to other cells, since no crack lies between a centre of theirs and one of those. Of
/// clusters that are joined only to each other, the largest stands for the true compartment.
fn fragments<const D: usize>(
    grid: &Grid<D>,
    shapes: &[Shape<D>],
    surrogate: &Surrogate<D>,
    clusters: &[Vec<usize>],
) -> Vec<bool> {
    let cluster_of: FxHashMap<usize, usize> =
        clusters.iter().enumerate().flat_map(|(index, cells)| cells.iter().map(move |&cell| (cell, index))).collect();
    let mut connections = Vec::new();
    for (&cell, &cluster) in &cluster_of {
        let centre = grid.nudged_centre(cell);
        // A strip that is not thin holds a centre next to this one; in 3D a sliver may skip one.
        let window = Bounds::around(&centre, &((D - 1) as f64 * grid.size(cell)));
        let vertices = grid.vertices_around(&window).filter_map(|vertex| surrogate.vertex(vertex));
        let cracks: FxHashSet<_> = vertices.flat_map(|vertex| &vertex.cracks).collect();
        let near: Vec<_> = cracks.into_iter().map(|&crack| &shapes[crack]).collect();
        let others = grid.cells_in(&window).filter(|other| cluster_of.get(other) != Some(&cluster));
        let visible = others.filter(|&other| is_clear(&near, &centre, &grid.nudged_centre(other)));
        connections.extend(visible.map(|other| (cluster, cluster_of.get(&other).copied())));
    }
    // Each cluster learns the greatest rank that it is joined to. Cells in no cluster rank above all.
    let rank = |cluster: usize| (clusters[cluster].len(), cluster);
    let mut greatest: Vec<_> = (0..clusters.len()).map(rank).collect();
    let mut is_changing = true;
    while std::mem::take(&mut is_changing) {
        for &(cluster, other) in &connections {
            let theirs = other.map_or((usize::MAX, 0), |other| greatest[other]);
            is_changing |= theirs > greatest[cluster];
            greatest[cluster] = greatest[cluster].max(theirs);
        }
    }
    (0..clusters.len()).map(|cluster| greatest[cluster] > rank(cluster)).collect()
}

impl DirectedLink {
    fn cells(&self) -> [usize; 2] {
        [self.from.min(self.to), self.from.max(self.to)]
    }

    /// Turns crossings from the face's order to the link's direction, or back. `upward` and `fraction` turn too.
    fn oriented<const D: usize>(&self, crossings: Vec<Crossing<D>>) -> Vec<Crossing<D>> {
        let turn = |old: Crossing<D>| Crossing { upward: !old.upward, fraction: 1.0 - old.fraction, ..old };
        if self.from < self.to { crossings } else { crossings.into_iter().rev().map(turn).collect() }
    }
}

impl<const D: usize> EditedSurrogate<'_, D> {
    fn crossings(&self, link: DirectedLink) -> Vec<Crossing<D>> {
        self.faces.get(&link.cells()).map_or_else(Vec::new, |face| link.oriented(face.crossings.clone()))
    }

    fn set_crossings(&mut self, link: DirectedLink, crossings: Vec<Crossing<D>>) {
        let cells = link.cells();
        self.faces.remove(&cells);
        if !crossings.is_empty() {
            self.faces.insert(cells, SurrogateFace::new(self.grid, link.axis, cells, link.oriented(crossings)));
        }
    }

    fn is_thin(&self, cell: usize) -> bool {
        (0..D).any(|axis| {
            let links = links_from(self.grid, cell).filter(|link| link.axis == axis);
            let distances: Vec<_> = links.filter_map(|link| Some(self.crossings(link).first()?.fraction)).collect();
            matches!(distances[..], [one, other] if one + other < THIN)
        })
    }

    /// Moves a cluster across its nearest crack, or the next if that would open a joint. Says whether it moved.
    fn move_across(&mut self, cluster: &[usize], unattached: &FxHashSet<usize>) -> bool {
        let links = cluster.iter().flat_map(|&cell| links_from(self.grid, cell));
        let outward = links.filter(|link| cluster.binary_search(&link.to).is_err());
        let outward: Vec<_> = outward.map(|link| (link, self.crossings(link))).collect();
        let mut exits: Vec<_> = (outward.iter().enumerate())
            .filter(|(_, (link, _))| !unattached.contains(&link.to))
            .filter_map(|(place, (_, crossings))| {
                // The last term settles ties, so that rounding does not.
                Some((crossings.len() as f64 + crossings.last()?.fraction + 1e-7 * place as f64, crossings))
            })
            .collect();
        exits.sort_by(|a, b| a.0.total_cmp(&b.0));
        let vertices = cluster.iter().flat_map(|&cell| (0..1 << D).map(move |corner| (cell, corner)));
        let vertices = vertices.map(|(cell, corner)| self.grid.corner_vertex(cell, corner));
        let sealed: Vec<_> = vertices.filter(|&vertex| !self.is_open_end(vertex) && self.is_joint(vertex)).collect();
        // Each try rewrites all the cluster's faces, so a long strip gets only a few.
        for (_, exit) in exits.into_iter().take(4 << D) {
            outward.iter().for_each(|(link, crossings)| self.set_crossings(*link, seen_from_beyond(exit, crossings)));
            if !sealed.iter().any(|&vertex| self.is_open_end(vertex)) {
                return true;
            }
        }
        outward.iter().for_each(|(link, crossings)| self.set_crossings(*link, crossings.clone()));
        false
    }

    fn vertex(&self, number: usize) -> SurrogateVertex {
        SurrogateVertex::new(self.grid, number, |cells| self.faces.get(&cells))
    }

    /// Whether faces end at a vertex without splitting it.
    fn is_open_end(&self, number: usize) -> bool {
        let vertex = self.vertex(number);
        !vertex.cracks.is_empty() && !vertex.is_split()
    }

    /// Whether one crack truly ends on another beside a vertex.
    fn is_joint(&self, number: usize) -> bool {
        let (cracks, cell) = (self.vertex(number).cracks, self.grid.size_around(number));
        let window = Bounds::around(&self.grid.position(number), &(0.51 * cell));
        let ends_on = |one: &Shape<D>, other: &Shape<D>| {
            let is_on = |point: &Vector<D>| other.distance(point) <= other.tolerance() + joint_width(&cell);
            one.free_rim_in(&window).any(|end| end.corners().iter().all(is_on))
        };
        let mut pairs = cracks.iter().flat_map(|one| cracks.iter().map(move |other| (*one, *other)));
        pairs.any(|(one, other)| one != other && ends_on(&self.shapes[one], &self.shapes[other]))
    }
}

/// The crossings on the path back along `exit` and out along `link`, less each branch that is crossed both ways.
fn seen_from_beyond<const D: usize>(exit: &[Crossing<D>], link: &[Crossing<D>]) -> Vec<Crossing<D>> {
    let mut path = link.to_vec();
    for out in exit {
        let is_same =
            |other: &Crossing<D>| (other.crack, other.upward) == (out.crack, out.upward) && !out.folds_into(other);
        match path.iter().position(is_same) {
            Some(place) => drop(path.remove(place)),
            None => path.insert(0, Crossing { upward: !out.upward, fraction: 0.0, ..*out }),
        }
    }
    path
}
