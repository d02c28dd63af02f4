//! Gives away the cells that a thin wedge or strip between cracks leaves cut off.
//!
//! A centre may fall between two cracks while all its neighbours fall outside. Open or sealing cracks would leave
//! that cell loose, though the true rock is not. So it moves across a crack, whose faces pass to its other side.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Crossing, Face, Grid,
    links::{JOINT, Link, NUDGE, is_fold, nudged_centre},
    sight::is_clear,
    surrogate::{Surrogate, SurrogateVertex},
};
use crate::geometry::{Bounds, Shape, Vector};

/// Rock under this many cells thick is too thin to be a compartment of its own.
const THIN: f64 = 0.95 + 1e-6;

/// A link as one of its cells sees it.
#[derive(Clone, Copy)]
struct Way {
    axis: usize,
    from: usize,
    to: usize,
}

/// Crossings and their normals in the order of travel. Here `upward` and `fraction` follow the travel too.
type Route<const D: usize> = Vec<(Crossing, Vector<D>)>;

struct Chart<'a, const D: usize> {
    grid: &'a Grid<D>,
    shapes: &'a [Shape<D>],
    /// By their lower cell and axis.
    links: FxHashMap<(usize, usize), Link<D>>,
}

/// The surrogate without such cells, and the cells that moved, in ascending order.
pub fn absorb<const D: usize>(
    grid: &Grid<D>,
    shapes: &[Shape<D>],
    surrogate: Surrogate<D>,
) -> (Surrogate<D>, Vec<usize>) {
    let is_hemmed =
        |cell: &usize| (0..1 << D).all(|corner| surrogate.site(grid.corner_vertex(*cell, corner)).is_some());
    let mut hemmed: Vec<_> = surrogate.links.iter().flat_map(|link| link.face.cells).filter(is_hemmed).collect();
    hemmed.sort_unstable();
    hemmed.dedup();
    let islands = islands(grid, &surrogate, &hemmed);
    if islands.is_empty() {
        return (surrogate, Vec::new());
    }
    let is_fragment = fragments(grid, shapes, &surrogate, &islands);
    let links = surrogate.links.into_iter().map(|link| ((link.face.cells[0], link.face.axis), link)).collect();
    let mut chart = Chart { grid, shapes, links };
    let is_false =
        |(island, is_fragment): &(Vec<usize>, bool)| *is_fragment || island.iter().all(|&cell| chart.is_thin(cell));
    let mut pending: Vec<_> = islands.into_iter().zip(is_fragment).filter(is_false).map(|(island, _)| island).collect();
    let mut adrift: FxHashSet<usize> = pending.iter().flatten().copied().collect();
    let mut moved = Vec::new();
    // An island among other islands waits until one of them has joined the mainland.
    loop {
        let before = pending.len();
        pending.retain(|island| {
            let has_moved = chart.give_away(island, &adrift);
            if has_moved {
                moved.extend(island.iter().filter(|cell| adrift.remove(cell)));
            }
            !has_moved
        });
        if pending.len() == before {
            break;
        }
    }
    let mut links: Vec<_> = chart.links.into_values().collect();
    links.sort_unstable_by_key(|link| (link.face.cells[0], link.face.axis));
    moved.sort_unstable();
    (Surrogate::of(grid, links), moved)
}

fn ways<const D: usize>(grid: &Grid<D>, from: usize) -> impl Iterator<Item = Way> {
    (0..D).flat_map(move |axis| {
        [-1, 1].into_iter().filter_map(move |step| {
            let mut index = grid.cell_index(from);
            index[axis] = index[axis].checked_add_signed(step).filter(|&next| next < grid.widths[axis].len())?;
            Some(Way { axis, from, to: grid.cell_at(index) })
        })
    })
}

/// The sets of joined cells, each in ascending order, that have only `hemmed` cells: those with every vertex on a face.
fn islands<const D: usize>(grid: &Grid<D>, surrogate: &Surrogate<D>, hemmed: &[usize]) -> Vec<Vec<usize>> {
    let (mut islands, mut visited) = (Vec::new(), FxHashSet::default());
    for &first in hemmed {
        let (mut cells, mut is_island) = (if visited.insert(first) { vec![first] } else { continue }, true);
        let mut next = 0;
        while let Some(&cell) = cells.get(next) {
            for way in ways(grid, cell).filter(|way| surrogate.link(way.from.min(way.to), way.axis).is_none()) {
                if hemmed.binary_search(&way.to).is_err() {
                    is_island = false;
                } else if visited.insert(way.to) {
                    cells.push(way.to);
                }
            }
            next += 1;
        }
        cells.sort_unstable();
        islands.extend(is_island.then_some(cells));
    }
    islands
}

/// Which islands are truly joined to other cells, since a centre of theirs sees one of those. Of islands that are
/// joined only to each other, the largest stands for the true compartment.
fn fragments<const D: usize>(
    grid: &Grid<D>,
    shapes: &[Shape<D>],
    surrogate: &Surrogate<D>,
    islands: &[Vec<usize>],
) -> Vec<bool> {
    let island_of: FxHashMap<usize, usize> =
        islands.iter().enumerate().flat_map(|(island, cells)| cells.iter().map(move |&cell| (cell, island))).collect();
    let mut sightings = Vec::new();
    for (&cell, &island) in &island_of {
        let eye = nudged_centre(grid, cell);
        // A strip that is not thin holds a centre next to this one; in 3D a sliver may skip one.
        let window = Bounds::around(&eye, &((D - 1) as f64 * grid.size(cell)));
        let vertices = grid.vertices_around(&window);
        let cracks: FxHashSet<_> =
            vertices.filter_map(|vertex| surrogate.site(vertex)).flat_map(|site| &site.cracks).collect();
        let near: Vec<_> = cracks.into_iter().map(|&crack| &shapes[crack]).collect();
        let others = grid.cells_in(&window).filter(|other| island_of.get(other) != Some(&island));
        let seen = others.filter(|&other| is_clear(&near, &eye, &nudged_centre(grid, other)));
        sightings.extend(seen.map(|other| (island, island_of.get(&other).copied())));
    }
    // Each island learns the greatest rank that it is joined to. The mainland's is above all.
    let rank = |island: usize| (islands[island].len(), island);
    let mut greatest: Vec<_> = (0..islands.len()).map(rank).collect();
    let mut is_changing = true;
    while std::mem::take(&mut is_changing) {
        for &(island, other) in &sightings {
            let seen = other.map_or((usize::MAX, 0), |other| greatest[other]);
            is_changing |= seen > greatest[island];
            greatest[island] = greatest[island].max(seen);
        }
    }
    (0..islands.len()).map(|island| greatest[island] > rank(island)).collect()
}

impl<const D: usize> Chart<'_, D> {
    fn route(&self, way: Way) -> Route<D> {
        let Some(link) = self.links.get(&(way.from.min(way.to), way.axis)) else { return Vec::new() };
        let route = link.face.crossings.iter().copied().zip(link.normals.iter().copied()).collect();
        if way.from < way.to { route } else { reversed(route) }
    }

    fn set_route(&mut self, way: Way, route: Route<D>) {
        let cells = [way.from.min(way.to), way.from.max(way.to)];
        self.links.remove(&(cells[0], way.axis));
        if !route.is_empty() {
            let (crossings, normals) = if way.from < way.to { route } else { reversed(route) }.into_iter().unzip();
            self.links.insert((cells[0], way.axis), Link { face: Face { axis: way.axis, cells, crossings }, normals });
        }
    }

    fn is_thin(&self, cell: usize) -> bool {
        (0..D).any(|axis| {
            let walls = ways(self.grid, cell).filter(|way| way.axis == axis);
            let distances: Vec<_> = walls.filter_map(|way| Some(self.route(way).first()?.0.fraction)).collect();
            matches!(distances[..], [one, other] if one + other < THIN)
        })
    }

    /// Moves an island across its nearest crack, or the next if that would open a joint. Says whether it moved.
    fn give_away(&mut self, island: &[usize], adrift: &FxHashSet<usize>) -> bool {
        let shores =
            island.iter().flat_map(|&cell| ways(self.grid, cell)).filter(|way| island.binary_search(&way.to).is_err());
        let shores: Vec<_> = shores.map(|way| (way, self.route(way))).collect();
        let mut exits: Vec<_> = (shores.iter().enumerate())
            .filter(|(_, (way, _))| !adrift.contains(&way.to))
            .filter_map(|(place, (way, route))| {
                // The last two terms settle ties, so that rounding does not.
                let lean = NUDGE[way.axis] * if way.from < way.to { -1.0 } else { 1.0 };
                Some((route.len() as f64 + route.last()?.0.fraction + lean + 1e-7 * place as f64, route))
            })
            .collect();
        exits.sort_by(|a, b| a.0.total_cmp(&b.0));
        let vertices = island.iter().flat_map(|&cell| (0..1 << D).map(move |corner| (cell, corner)));
        let vertices = vertices.map(|(cell, corner)| self.grid.corner_vertex(cell, corner));
        let sealed: Vec<_> = vertices.filter(|&vertex| !self.is_open_end(vertex) && self.is_joint(vertex)).collect();
        for (_, exit) in exits.into_iter().take(4 << D) {
            shores.iter().for_each(|(way, route)| self.set_route(*way, detour(exit, route)));
            if !sealed.iter().any(|&vertex| self.is_open_end(vertex)) {
                return true;
            }
        }
        shores.iter().for_each(|(way, route)| self.set_route(*way, route.clone()));
        false
    }

    fn links_at(&self, vertex: usize) -> Vec<&Link<D>> {
        let lower_cells = (0..1 << D)
            .flat_map(|corner| (0..D).filter(move |axis| corner >> axis & 1 == 1).map(move |axis| (corner, axis)));
        lower_cells
            .filter_map(|(corner, axis)| self.links.get(&(self.grid.cell_with_corner(vertex, corner)?, axis)))
            .collect()
    }

    /// Whether faces end at a vertex without splitting it.
    fn is_open_end(&self, vertex: usize) -> bool {
        let links = self.links_at(vertex);
        !links.is_empty() && !SurrogateVertex::new(self.grid, vertex, &links).is_split()
    }

    /// Whether one crack truly ends on another beside a vertex.
    fn is_joint(&self, vertex: usize) -> bool {
        let cracks = SurrogateVertex::new(self.grid, vertex, &self.links_at(vertex)).cracks;
        let cell = self.grid.size_around(vertex);
        let window = Bounds::around(&self.grid.position(vertex), &(0.51 * cell));
        let ends_on = |one: &Shape<D>, other: &Shape<D>| {
            let is_on = |point: &Vector<D>| other.distance(point) <= other.tolerance() + JOINT * cell.min();
            one.free_rim_in(&window).any(|end| end.corners().iter().all(is_on))
        };
        let mut pairs = cracks.iter().flat_map(|one| cracks.iter().map(move |other| (*one, *other)));
        pairs.any(|(one, other)| one != other && ends_on(&self.shapes[one], &self.shapes[other]))
    }
}

fn reversed<const D: usize>(route: Route<D>) -> Route<D> {
    let turn =
        |crossing: Crossing| Crossing { upward: !crossing.upward, fraction: 1.0 - crossing.fraction, ..crossing };
    route.into_iter().rev().map(|(crossing, normal)| (turn(crossing), normal)).collect()
}

/// Back along `exit`, then out along `route`, less each branch that is crossed both ways.
fn detour<const D: usize>(exit: &Route<D>, route: &Route<D>) -> Route<D> {
    let mut route = route.clone();
    for &(out, normal) in exit {
        let is_same = |(other, other_normal): &(Crossing, Vector<D>)| {
            (other.crack, other.upward) == (out.crack, out.upward) && !is_fold(&normal, other_normal)
        };
        match route.iter().position(is_same) {
            Some(place) => drop(route.remove(place)),
            None => route.insert(0, (Crossing { upward: !out.upward, fraction: 0.0, ..out }, normal)),
        }
    }
    route
}
