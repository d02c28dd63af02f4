//! The smooth surface through a fault's zigzag of cell faces: a row of straight sticks, joined by triangles.
//!
//! The zigzag is smoothed in the grid's indices, so a fault that follows one row of pillars keeps every bend that it has.

use std::collections::{BTreeMap, BTreeSet};

use super::grid::{CornerPointGrid, Pillar};
use crate::geometry::{Matrix, Vector};

/// A trace is fitted over at most so many faces to each side of a pillar.
const LONGEST_REACH: usize = 12;
/// The fault that a face stands for passes between the centres of its two cells, half a cell to each side. A fitted line may
/// miss a face by a little more.
const MOST_MISS: f64 = 0.6;
/// No pillar moves by more of a cell, so no cell turns inside out.
const MOST_MOVE: f64 = 0.75;

/// The indices of two neighbouring pillars, the lower first.
pub type Link = [[usize; 2]; 2];
pub type Triangle = [Vector<3>; 3];

/// The faces between two pillars.
#[derive(Clone, Copy)]
pub struct Panel {
    pub link: Link,
    /// The lowest and the highest z on each.
    pub spans: [[f64; 2]; 2],
}

/// The paths of one fault through the pillars, each from an end or a fork to the next.
pub struct Traces {
    paths: Vec<Vec<[usize; 2]>>,
    /// The mean of the panels' spans on each pillar.
    spans: BTreeMap<[usize; 2], [f64; 2]>,
    /// Whether it steps aside somewhere with no face to join the two stretches.
    pub is_bridged: bool,
}

impl Traces {
    pub fn new(panels: Vec<Panel>) -> Self {
        let (mut neighbours, mut spans) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, [f64; 2]>::new());
        for Panel { link, spans: own } in panels {
            for end in 0..2 {
                let count = {
                    let others = neighbours.entry(link[end]).or_default();
                    others.push(link[1 - end]);
                    others.len() as f64
                };
                let mean = spans.entry(link[end]).or_default();
                *mean = [0, 1].map(|side| mean[side] + (own[end][side] - mean[side]) / count);
            }
        }
        let is_bridged = bridge_steps(&mut neighbours);
        let stops = BTreeSet::from_iter(neighbours.iter().filter(|(_, others)| others.len() != 2).map(|(&at, _)| at));
        let mut paths = Vec::new();
        // What is left after the ends and the forks are loops.
        for &start in stops.iter().chain(spans.keys()) {
            while !neighbours[&start].is_empty() {
                let mut path = vec![start];
                while let Some(next) = neighbours.entry(path[path.len() - 1]).or_default().pop() {
                    neighbours.entry(next).or_default().retain(|&other| other != path[path.len() - 1]);
                    path.push(next);
                    if stops.contains(&next) {
                        break;
                    }
                }
                paths.push(path);
            }
        }
        Self { paths, spans, is_bridged }
    }

    pub fn pillars(&self) -> impl Iterator<Item = [usize; 2]> {
        self.spans.keys().copied()
    }

    /// With each stick made longer at both ends by `extension` in z. All parts face one way, which is upwards.
    pub fn surface(&self, pillars: &BTreeMap<[usize; 2], Pillar>, extension: f64) -> Vec<Triangle> {
        let stick = |at: &[usize; 2]| {
            let [low, high] = self.spans[at];
            [low - extension, high + extension].map(|height| pillars[at].at(height))
        };
        let mut strips = Vec::from_iter(self.paths.iter().map(|path| strip(&Vec::from_iter(path.iter().map(stick)))));
        let areas = Vec::from_iter(strips.iter().map(|strip| area_vector(strip)));
        let main = areas.iter().copied().max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or_default();
        let upwards = if main.z < 0.0 { -main } else { main };
        for (strip, _) in strips.iter_mut().zip(areas).filter(|(_, area)| area.dot(&upwards) < 0.0) {
            strip.iter_mut().for_each(|triangle| triangle.reverse());
        }
        strips.concat()
    }
}

/// Joins the ends of two stretches that lie side by side and lead away from each other. Gives whether there were any.
fn bridge_steps(neighbours: &mut BTreeMap<[usize; 2], Vec<[usize; 2]>>) -> bool {
    let mut is_bridged = false;
    for (at, axis) in Vec::from_iter(neighbours.keys().flat_map(|&at| [(at, 0), (at, 1)])) {
        let beside = [at[0] + 1 - axis, at[1] + axis];
        if let ([one], Some([other])) = (&neighbours[&at][..], neighbours.get(&beside).map(Vec::as_slice))
            && one[1 - axis].abs_diff(other[1 - axis]) == 2
        {
            neighbours.entry(at).or_default().push(beside);
            neighbours.entry(beside).or_default().push(at);
            is_bridged = true;
        }
    }
    is_bridged
}

fn strip(sticks: &[[Vector<3>; 2]]) -> Vec<Triangle> {
    let pair = |&[[a, b], [c, d]]: &[[Vector<3>; 2]; 2]| [[a, c, d], [a, d, b]];
    sticks.array_windows().flat_map(pair).filter(|&triangle| area_vector(&[triangle]).amax() > 0.0).collect()
}

fn area_vector(triangles: &[Triangle]) -> Vector<3> {
    triangles.iter().map(|[a, b, c]| 0.5 * (b - a).cross(&(c - a))).sum()
}

/// Each pillar of the faults on their smooth surfaces. Where one fault ends on another, it follows that one.
pub fn smoothed_pillars(grid: &CornerPointGrid, faults: &[Traces]) -> BTreeMap<[usize; 2], Pillar> {
    let mut sums = BTreeMap::<_, (Vector<2>, f64, f64)>::new();
    for (traces, path) in faults.iter().flat_map(|traces| traces.paths.iter().map(move |path| (traces, path))) {
        for (index, at) in path.iter().enumerate() {
            let weight = if index == 0 || index + 1 == path.len() { 1e-6 } else { 1.0 };
            let (sum, weights, height) = sums.entry(*at).or_default();
            *sum += weight * (smoothed(path, index, grid) - indices(*at));
            (*weights, *height) = (*weights + weight, traces.spans[at][0]);
        }
    }
    let moved = |(at, (sum, weights, height)): ([usize; 2], (Vector<2>, f64, f64))| {
        let (own, moved) = (grid.pillar(at), between_pillars(grid, indices(at) + sum / weights));
        // The pillars of inactive cells may lie anywhere.
        let others = [[1, 0], [0, 1], [-1, 0], [0, -1]]
            .map(|[i, j]| [at[0].wrapping_add_signed(i), at[1].wrapping_add_signed(j)]);
        let inside = others.into_iter().filter(|other| other[0] <= grid.shape[0] && other[1] <= grid.shape[1]);
        let away = |pillar: Pillar| (pillar.at(height) - own.at(height)).norm();
        let nearest = inside.map(|other| away(grid.pillar(other))).fold(f64::INFINITY, f64::min);
        (at, if sum.amax() == 0.0 || away(moved) > 50.0 * nearest { own } else { moved })
    };
    sums.into_iter().map(moved).collect()
}

fn indices(at: [usize; 2]) -> Vector<2> {
    at.map(|index| index as f64).into()
}

fn between_pillars(grid: &CornerPointGrid, place: Vector<2>) -> Pillar {
    let low = [0, 1].map(|axis| (place[axis] as usize).min(grid.shape[axis] - 1));
    let (share, mut sum) = (place - indices(low), Pillar { base: Vector::zeros(), slope: Vector::zeros() });
    for [i, j] in [[0, 0], [1, 0], [0, 1], [1, 1]] {
        let weight = [1.0 - share.x, share.x][i] * [1.0 - share.y, share.y][j];
        let Pillar { base, slope } = grid.pillar([low[0] + i, low[1] + j]);
        sum = Pillar { base: sum.base + weight * base, slope: sum.slope + weight * slope };
    }
    sum
}

/// The place of one pillar of a path, on the longest line through the faces around it that misses none of them.
fn smoothed(path: &[[usize; 2]], index: usize, grid: &CornerPointGrid) -> Vector<2> {
    let (own, faces) = (indices(path[index]), path.len() - 1);
    let on_line = |reach: usize| {
        let first = index.saturating_sub(reach).min(faces.saturating_sub(2 * reach));
        // Each face's way along the path, and its middle.
        let middle = |face: usize| {
            (face as f64 + 0.5 - index as f64, 0.5 * (indices(path[face]) + indices(path[face + 1])) - own)
        };
        let middles = Vec::from_iter((first..faces.min(first + 2 * reach)).map(middle));
        let farthest = middles.iter().map(|(way, _)| way.abs() + 0.5).fold(0.0, f64::max);
        let (mut normal, mut moments) = (Matrix::<2>::zeros(), Matrix::<2>::zeros());
        for (way, middle) in &middles {
            let (terms, weight) = (Vector::from([1.0, *way]), 1.0 - (way / farthest).powi(2));
            normal += terms * terms.transpose() * weight;
            moments += middle * terms.transpose() * weight;
        }
        let fit = moments * normal.try_inverse().filter(|_| middles.len() > 1)?;
        let (mut shift, along) = (fit.column(0).into_owned(), fit.column(1).try_normalize(0.1)?);
        let is_near = middles.iter().all(|(_, middle)| (middle - shift).perp(&along).abs() <= MOST_MISS * along.amax());
        // A pillar on the grid's side stays on it.
        for axis in (0..2).filter(|&axis| [0, grid.shape[axis]].contains(&path[index][axis])) {
            shift -= if along[axis].abs() > 0.3 { along * (shift[axis] / along[axis]) } else { Vector::zeros() };
            shift[axis] = 0.0;
        }
        (is_near && shift.amax() <= MOST_MOVE).then_some(shift)
    };
    own + (1..=LONGEST_REACH).rev().find_map(on_line).filter(|shift| shift.amax() > 1e-9).unwrap_or_default()
}

/// The plane through the panels of a fault that steps from layer to layer, and the root mean square of their level distances
/// from it.
pub fn plane(grid: &CornerPointGrid, panels: &[Panel], extension: f64) -> (Vec<Triangle>, f64) {
    let corners =
        |panel: &Panel| [0, 1].map(|end| panel.spans[end].map(|height| grid.pillar(panel.link[end]).at(height)));
    let quads = Vec::from_iter(panels.iter().map(corners));
    let middles = Vec::from_iter(quads.iter().map(|quad| 0.25 * quad.as_flattened().iter().sum::<Vector<3>>()));
    let centre = middles.iter().sum::<Vector<3>>() / middles.len() as f64;
    let square = |offset: Vector<3>| offset * offset.transpose() / middles.len() as f64;
    let spread: Matrix<3> = middles.iter().map(|middle| square(middle - centre)).sum();
    // The lean with height is taken out. What is left is longest along the strike.
    let lean = if spread.m33 > 0.0 { spread.column(2).xy() / spread.m33 } else { Vector::zeros() };
    let ends = quads.iter().map(|[from, to]| square(to[0] - from[0]).fixed_resize::<2, 2>(0.0) / 12.0);
    let level = spread.fixed_resize::<2, 2>(0.0) - lean * lean.transpose() * spread.m33;
    let widest = level + ends.sum::<Matrix<2>>();
    let (sin, cos) = (0.5 * (2.0 * widest.m12).atan2(widest.m11 - widest.m22)).sin_cos();
    let (strike, across) = (Vector::from([cos, sin]), Vector::from([-sin, cos]));

    let way = |point: &Vector<3>| (point - centre).xy().dot(&strike);
    let points = || quads.iter().flat_map(|quad| quad.as_flattened());
    let [start, end] = [f64::min, f64::max].map(|pick| points().map(way).fold(0.0, pick));
    let width = quads.iter().map(|[from, to]| (to[0] - from[0]).xy().norm()).fold(f64::MIN_POSITIVE, f64::max);
    let count = ((end - start) / width).round().clamp(1.0, 1e4);
    let stick = |index: usize| {
        let own = start + (end - start) * index as f64 / count;
        let heights = || points().filter(|point| (way(point) - own).abs() <= 0.75 * width).map(|point| point.z);
        let span = [heights().reduce(f64::min)? - extension, heights().reduce(f64::max)? + extension];
        Some(span.map(|height| {
            (centre.xy() + strike * own + across * (lean.dot(&across) * (height - centre.z))).push(height)
        }))
    };
    let mut triangles = strip(&Vec::from_iter((0..=count as usize).filter_map(stick)));
    if area_vector(&triangles).z < 0.0 {
        triangles.iter_mut().for_each(|triangle| triangle.reverse());
    }
    (triangles, ((level * across).dot(&across) + width * width / 12.0).sqrt())
}
