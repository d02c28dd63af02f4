//! The mean of point values over a fault's `averaging_length`, around each point of its tessellation.
//!
//! The samples are sorted as the leaves of a k-d tree (Bentley 1975), so a window is a few runs of them, and each run is
//! a difference of two running sums. A long window then costs little more than a short one.

use std::ops::Range;

use rayon::prelude::*;

use crate::{
    geometry::{Bounds, Foot, Simplex, Tessellation, Vector, unit},
    mesh::Grid,
    model::Profile,
};

/// No window is narrower than this many cells: the Gauss points' tractions scatter along each step of the staircase.
pub const FEWEST_CELLS: f64 = 2.0;

pub struct MovingMean {
    /// Each sample's index and area, in the tree's order.
    sorted: Vec<(usize, f64)>,
    /// For each point: runs of `sorted`, each with its weight for a unit of area.
    windows: Vec<Vec<(Range<usize>, f64)>>,
    /// For each point: whether its window is wider than asked, since the cells there are too large.
    pub is_widened: Vec<bool>,
}

/// The piece of the fault that a sample stands for. In 2D its first coordinate is the arc length, and its second is 0.
struct Footprint<const D: usize> {
    sample: usize,
    area: f64,
    centre: Vector<D>,
    size: Vector<D>,
}

impl MovingMean {
    /// Each sample is a point of the fault with the area that it stands for.
    pub fn new<const D: usize>(
        grid: &Grid<D>,
        tessellation: &Tessellation<D>,
        length: &Profile,
        samples: impl Iterator<Item = (Foot<D>, f64)>,
    ) -> Self {
        let (whole, is_closed) = if D == 2 { whole_length(tessellation) } else { (0.0, false) };
        let coordinates = |foot: &Foot<D>| if D == 2 { unit(0) * (foot.along * whole) } else { foot.position };
        let cell = |foot: &Foot<D>| {
            let size = grid.size(grid.locate(&foot.position));
            if D == 2 {
                Vector::repeat(foot.frame.row(1).transpose().component_div(&size).norm().recip())
            } else {
                size
            }
        };
        let footprint = |(sample, (foot, area))| {
            let size = if D == 2 { unit(0) * area } else { 0.5 * cell(&foot) };
            Footprint { sample, area, centre: coordinates(&foot), size }
        };
        let mut footprints: Vec<_> = samples.enumerate().map(footprint).collect();
        let tree = Subtree::sort(&mut footprints, 0);
        let areas = running_sums(footprints.iter().map(|footprint| footprint.area));

        let window = |foot: &Foot<D>| {
            let (asked, centre) = (length.at(foot.along), coordinates(foot));
            let narrowest = cell(foot) * FEWEST_CELLS;
            let mut radii = narrowest.map(|width| 0.5 * width.max(asked).min(if is_closed { whole } else { f64::MAX }));
            let turns: &[f64] = if is_closed { &[-1.0, 0.0, 1.0] } else { &[0.0] };
            let mut runs = Vec::new();
            // Where the mesh has lost a part of the fault, the window grows until it meets the rest.
            while runs.is_empty() && radii.max().is_finite() {
                for turn in turns {
                    tree.gather(&footprints, &(centre + unit(0) * (turn * whole)), &radii, &mut runs);
                }
                radii *= 2.0;
            }
            let area: f64 = runs.iter().map(|(run, share)| share * (areas[run.end] - areas[run.start])).sum();
            runs.iter_mut().for_each(|(_, share)| *share /= area);
            // A cell's width across the fault does not matter.
            let is_widened =
                |axis: usize| narrowest[axis] * (1.0 - 1e-9) > asked && (D == 2 || foot.normal()[axis].abs() < 0.99);
            (runs, (0..D).any(is_widened))
        };
        let (windows, is_widened) = tessellation.points.par_iter().map(window).unzip();
        Self {
            sorted: footprints.iter().map(|footprint| (footprint.sample, footprint.area)).collect(),
            windows,
            is_widened,
        }
    }

    /// With the tessellation's own points for samples.
    pub fn of_points<const D: usize>(grid: &Grid<D>, tessellation: &Tessellation<D>, length: &Profile) -> Self {
        let mut areas = vec![0.0; tessellation.points.len()];
        for element in &tessellation.elements {
            let area = Simplex::new(&element.map(|point| tessellation.points[point].position)).area_vector().norm();
            element.iter().for_each(|&point| areas[point] += area / D as f64);
        }
        Self::new(grid, tessellation, length, tessellation.points.iter().copied().zip(areas))
    }

    /// The samples around one point, each with its weight.
    pub fn terms(&self, point: usize) -> impl Iterator<Item = (usize, f64)> {
        let of_run = |(run, weight): &(Range<usize>, f64)| {
            let weight = *weight;
            self.sorted[run.clone()].iter().map(move |&(sample, area)| (sample, weight * area))
        };
        self.windows[point].iter().flat_map(of_run)
    }

    /// At each point, from the value at each sample.
    pub fn apply(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        let sums = running_sums(self.sorted.iter().map(|&(sample, area)| area * value(sample)));
        let of_run = |(run, weight): &(Range<usize>, f64)| weight * (sums[run.end] - sums[run.start]);
        self.windows.iter().map(|window| window.iter().map(of_run).sum()).collect()
    }
}

/// From 0 to the whole sum.
fn running_sums(terms: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sums = vec![0.0];
    terms.for_each(|term| sums.push(sums[sums.len() - 1] + term));
    sums
}

/// In 2D: the length that `Foot::along` is a fraction of, and whether the crack runs on from its end to its start.
fn whole_length<const D: usize>(Tessellation { points, elements, .. }: &Tessellation<D>) -> (f64, bool) {
    let (mut length, mut fraction, mut is_closed) = (0.0, 0.0, points[0].position == points[points.len() - 1].position);
    for [start, end] in elements.iter().map(|element| [0, 1].map(|corner| &points[element[corner]])) {
        if end.along < start.along {
            is_closed = true;
        } else {
            length += (end.position - start.position).norm();
            fraction += end.along - start.along;
        }
    }
    (length / fraction, is_closed)
}

struct Subtree<const D: usize> {
    run: Range<usize>,
    bounds: Bounds<D>,
    halves: Option<Box<[Self; 2]>>,
}

impl<const D: usize> Subtree<D> {
    /// Halves the footprints along their longest extent, down to single ones. `start` is the place of the first.
    fn sort(footprints: &mut [Footprint<D>], start: usize) -> Self {
        let corners = |footprint: &Footprint<D>| [-0.5, 0.5].map(|half| footprint.centre + footprint.size * half);
        let bounds = Bounds::of(&footprints.iter().flat_map(corners).collect::<Vec<_>>());
        let (run, middle) = (start..start + footprints.len(), footprints.len() / 2);
        let halves = (middle > 0).then(|| {
            let axis = bounds.size().imax();
            footprints.select_nth_unstable_by(middle, |a, b| a.centre[axis].total_cmp(&b.centre[axis]));
            let (lower, upper) = footprints.split_at_mut(middle);
            Box::new([Self::sort(lower, start), Self::sort(upper, start + middle)])
        });
        Self { run, bounds, halves }
    }

    /// Adds the runs within an ellipsoid, each with the share of it that lies inside.
    fn gather(&self, all: &[Footprint<D>], centre: &Vector<D>, radii: &Vector<D>, runs: &mut Vec<(Range<usize>, f64)>) {
        let scaled = |position: &Vector<D>| (position - centre).component_div(radii);
        let share = match &self.halves {
            _ if scaled(&self.bounds.clamp(centre)).norm() >= 1.0 => 0.0,
            _ if scaled(&self.bounds.min).abs().sup(&scaled(&self.bounds.max).abs()).norm() <= 1.0 => 1.0,
            Some(halves) => return halves.iter().for_each(|half| half.gather(all, centre, radii, runs)),
            None => {
                let footprint = &all[self.run.start];
                let offset = scaled(&footprint.centre);
                let outward = offset.try_normalize(0.0).unwrap_or_else(|| unit(0));
                let depth = footprint.size.component_div(radii).component_mul(&outward).norm();
                (0.5 + (1.0 - offset.norm()) / depth).clamp(0.0, 1.0)
            }
        };
        match runs.last_mut() {
            Some((run, last)) if *last == share && run.end == self.run.start => run.end = self.run.end,
            _ if share > 0.0 => runs.push((self.run.clone(), share)),
            _ => {}
        }
    }
}
