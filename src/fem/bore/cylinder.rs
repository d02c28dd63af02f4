//! The rock around one piece of a bore, in axes that are scaled to make its permeabilities equal (Peaceman, 1983).

use super::{reach_in_cells, stretches::Stretch};
use crate::{
    fem::space::Space,
    geometry::{Bounds, Matrix, Vector, cross, unit},
    mesh::Grid,
    model::{Bore, Station},
};

/// A cylinder's end follows a surface that the bore crosses, unless the cosine between them is under this.
const STEEPEST: f64 = 0.25;

/// Its radii and its length are in the scaled axes, which keep volumes.
#[derive(Clone)]
pub struct Cylinder<const D: usize> {
    pub centre: Vector<D>,
    /// From one end to the other. Zero in 2D.
    chord: Vector<D>,
    /// The factor on each axis.
    pub scales: Vector<D>,
    /// The unit vector along it in the scaled axes. Zero in 2D.
    direction: Vector<D>,
    /// How far along it its ends lie for each unit of offset across it.
    tilt: Vector<D>,
    pub length: f64,
    /// The mean of the half-axes of the bore's scaled section, over its radius.
    pub widening: f64,
    pub reach: f64,
    /// The widest cell across it.
    pub cell: f64,
    /// In a confined stretch: by how much that is longer than its bed is thick, as a share, and its length.
    pub slant: Option<[f64; 2]>,
}

/// The largest size along each axis of the cells that touch the one at a position.
pub fn cell_size<const D: usize>(grid: &Grid<D>, position: &Vector<D>) -> Vector<D> {
    let around = Bounds::around(position, &(0.51 * grid.size_near(position)));
    grid.cells_in(&around).fold(Vector::zeros(), |most, cell| most.sup(&grid.size(cell)))
}

/// The measured depths that cut a polyline into parts of about `cells` cells.
pub fn cuts<const D: usize>(grid: &Grid<D>, stations: &[Station<D>], cells: f64) -> Vec<f64> {
    // The count of cells passed, at measured depths a fraction of a cell apart.
    let mut passed = vec![(0.0, stations[0].depth)];
    for [from, to] in stations.array_windows() {
        let (way, mut done) = (to.position - from.position, 0.0);
        while done < 1.0 {
            let per_share = way.component_div(&grid.size_near(&from.position.lerp(&to.position, done))).norm();
            let next = (done + (0.25 / per_share).max(1e-7)).min(1.0);
            passed.push((
                passed[passed.len() - 1].0 + per_share * (next - done),
                from.depth + next * (to.depth - from.depth),
            ));
            done = next;
        }
    }
    let (total, end) = passed[passed.len() - 1];
    let count = (total / cells).round().max(1.0) as usize;
    let cut = |part: usize| {
        let wanted = total * part as f64 / count as f64;
        let next = passed.partition_point(|entry| entry.0 < wanted);
        let [(low, from), (high, to)] = [passed[next - 1], passed[next]];
        from + (to - from) * (wanted - low) / (high - low)
    };
    [stations[0].depth].into_iter().chain((1..count).map(cut)).chain([end]).collect()
}

impl<const D: usize> Cylinder<D> {
    /// Those of a stretch, each about a cell long.
    pub fn along(space: &Space<'_, D>, bore: &Bore<D>, stretch: &Stretch<D>) -> Vec<Self> {
        let (stations, depths) = (&stretch.stations, cuts(&space.mesh.grid, &stretch.stations, 1.0));
        let mut all: Vec<_> =
            depths.array_windows().map(|&ends| Self::new(space, bore, &Station::between(stations, ends))).collect();
        let ends = [(&all[0], stretch.normals[0]), (&all[all.len() - 1], stretch.normals[1])];
        let [first, last] = ends.map(|(cylinder, normal)| cylinder.tilt_onto(&normal?));
        let length: f64 = all.iter().map(|cylinder| cylinder.length).sum();
        let slant = first
            .zip(last)
            .filter(|_| stretch.is_confined)
            .map(|(first, last)| [2.0 / (first.1 + last.1) - 1.0, length]);
        let ([first, last], count) =
            ([first, last].map(|end| end.map_or(Vector::zeros(), |end| end.0)), all.len() as f64);
        for (index, cylinder) in all.iter_mut().enumerate() {
            (cylinder.tilt, cylinder.slant) = (first.lerp(&last, (index as f64 + 0.5) / count), slant);
        }
        all
    }

    pub fn new(space: &Space<'_, D>, bore: &Bore<D>, stations: &[Station<D>]) -> Self {
        let [from, to] = Station::ends(stations);
        let (centre, chord) = (Station::middle(stations), to.position - from.position);
        let roots = space.model.rock_at(&centre).mobility.map(f64::sqrt);
        let scales = roots.map(|root| roots.map(|other| (other / root).powf(1.0 / D as f64)).product());
        let axis = chord.try_normalize(0.0).unwrap_or_else(|| if D == 2 { Vector::zeros() } else { unit(D - 1) });
        let lengthening = if D == 2 { 1.0 } else { axis.component_mul(&scales).norm() };
        let direction = axis.component_mul(&scales) / lengthening;
        // The section is an ellipse. This matrix gives the sum of the squares of its half-axes, and volumes give their product.
        let across = |axis: Vector<D>| Matrix::identity() - axis * axis.transpose();
        let section = across(direction) * Matrix::from_diagonal(&scales) * across(axis);
        let widening = 0.5 * (section.norm_squared() + 2.0 / lengthening).sqrt();
        let length = Station::length(stations) * lengthening;
        let mut cylinder = Self {
            centre,
            chord,
            scales,
            direction,
            tilt: Vector::zeros(),
            length,
            widening,
            reach: 0.0,
            cell: 0.0,
            slant: None,
        };
        cylinder.cell = cylinder.widths(&cell_size(&space.mesh.grid, &centre)).component_mul(&cylinder.sines()).max();
        cylinder.reach = (reach_in_cells(space.model) * cylinder.cell).max(widening * bore.least_reach());
        cylinder
    }

    /// The tilt of an end that lies on a surface, and the cosine between that surface's normal and the bore.
    fn tilt_onto(&self, normal: &Vector<D>) -> Option<(Vector<D>, f64)> {
        let cosine = normal.component_div(&self.scales).normalize().dot(&self.direction).abs();
        (cosine > STEEPEST).then(|| (normal / -normal.dot(&self.chord), cosine))
    }

    /// The unit vector along it. Zero in 2D.
    pub fn axis(&self) -> Vector<D> {
        self.chord.try_normalize(0.0).unwrap_or(self.direction)
    }

    fn widths(&self, size: &Vector<D>) -> Vector<D> {
        size.component_mul(&self.scales)
    }

    fn sines(&self) -> Vector<D> {
        self.direction.map(|cosine| (1.0 - cosine * cosine).max(0.0).sqrt())
    }

    /// The sum over the axes of a cell's width squared, each by how much a radial field bends along that axis.
    pub fn coarseness(&self, size: &Vector<D>) -> f64 {
        self.widths(size).component_mul(&self.sines()).component_mul(&self.sines()).norm_squared()
    }

    /// The unit vector across it at an angle, in the scaled axes.
    pub fn radial(&self, angle: f64) -> Vector<D> {
        let least = self.direction.iamin();
        let first = (unit(least) - self.direction * self.direction[least]).normalize();
        first * angle.cos() + if D == 2 { unit(1) } else { cross(&self.direction, &first) } * angle.sin()
    }

    /// At a scaled offset across it, and from −½ to ½ along it.
    pub fn position(&self, offset: &Vector<D>, along: f64) -> Vector<D> {
        let offset = offset.component_div(&self.scales);
        self.centre + offset + self.chord * (along + self.tilt.dot(&offset))
    }

    /// A position's scaled distance from the axis, and its place along it.
    pub fn place(&self, position: &Vector<D>) -> [f64; 2] {
        let scaled = (position - self.centre).component_mul(&self.scales);
        let (offset, chord) = (scaled - self.direction * scaled.dot(&self.direction), self.widths(&self.chord).norm());
        let along = if chord > 0.0 { scaled.dot(&self.direction) / chord } else { 0.0 };
        [offset.norm(), along - self.tilt.dot(&offset.component_div(&self.scales))]
    }

    /// A box that holds it.
    pub fn bounds(&self) -> Bounds<D> {
        let across = self.sines().component_div(&self.scales) * self.reach;
        Bounds::around(&self.centre, &(across + self.chord.abs() * (0.5 + self.tilt.abs().dot(&across))))
    }

    /// The share of the source that lies within a distance of the axis.
    pub fn share_within(&self, distance: f64) -> f64 {
        let r = (distance / self.reach).min(1.0);
        r * r * (7.0 + r * r * (-35.0 + r * (56.0 + r * (-35.0 + 8.0 * r))))
    }

    /// The pressure that the source causes at a distance, in units of `q η/(2π k)`. From its reach on, that is `−ln r`.
    pub fn potential(&self, distance: f64) -> f64 {
        let within = |r: f64| r * r * (3.5 + r * r * (-8.75 + r * (11.2 + r * (-35.0 / 6.0 + 8.0 / 7.0 * r))));
        within(1.0) - within((distance / self.reach).min(1.0)) - distance.max(self.reach).ln()
    }
}
