//! The domain, its mesh, and positions in it.

use super::{
    declaration::Keys,
    keys::{BoxKeys, CaseKeys, MeshKeys, RefineKeys},
    limits::Counted,
    quantity::Measure,
    reader::Node,
    text::shown,
};
use crate::{
    geometry::{Bounds, Vector},
    model::{MeshPlan, Refinement},
};

/// Counts of unknowns and bytes that follow from so many cells still fit in 64 bits.
const MOST_CELLS: f64 = 1e15;
/// At this many times a length, a coordinate resolves it to only six digits.
const FARTHEST: f64 = 1e10;
const AXES: [&str; 3] = ["x", "y", "z"];

/// Takes the user's coordinates to the model's.
pub struct CoordinateMap<const D: usize> {
    pub origin: Vector<D>,
    /// None if the domain is in error; then no position is refused for where it lies.
    pub domain: Option<Bounds<D>>,
}

impl<const D: usize> CoordinateMap<D> {
    pub fn read(case: &Node) -> Self {
        let unplaced = Self { origin: Vector::zeros(), domain: None };
        let read = case.need(CaseKeys::domain, |node| Some((node.clone(), unplaced.bounds(node, BoxKeys::ALL)?)));
        let Some((node, corners)) = read else { return unplaced };
        let size = corners.size();
        let reach = corners.min.abs().sup(&corners.max.abs());
        if size.iter().any(|&size| node.accept(Measure::RADIUS.check(size)).is_none()) {
            return unplaced;
        } else if reach.component_div(&size).max() > FARTHEST || size.max() > FARTHEST * size.min() {
            node.error("is too thin for the digits of its coordinates; widen it, or move it nearer to the origin");
            return unplaced;
        }
        Self { origin: corners.min, domain: Some(Bounds { min: Vector::zeros(), max: size }) }
    }

    /// Moves a coordinate. One that is on a side but for rounding lands on it.
    fn along(&self, axis: usize, coordinate: f64) -> Result<f64, String> {
        let moved = coordinate - self.origin[axis];
        let Some(size) = self.domain.map(|domain| domain.max) else { return Ok(moved) };
        if moved.abs() > FARTHEST * size.max() {
            let (name, value) = (AXES[axis], shown(coordinate));
            return Err(format!("{name} = {value} is too far outside the domain; check its unit"));
        }
        let rounding = 4.0 * f64::EPSILON * (self.origin[axis].abs() + size[axis]);
        Ok([0.0, size[axis]].into_iter().find(|side| (moved - side).abs() <= rounding).unwrap_or(moved))
    }

    /// Moves a position that is already in the case's units.
    pub fn place(&self, position: [f64; D]) -> Result<Vector<D>, String> {
        let mut placed = Vector::zeros();
        for axis in 0..D {
            placed[axis] = self.along(axis, Measure::LENGTH.check(position[axis])?)?;
        }
        Ok(placed)
    }

    pub fn coordinate(&self, node: &Node, axis: usize) -> Option<f64> {
        node.accept(self.along(axis, node.quantity_of(Measure::LENGTH)?))
    }

    /// The first `N` coordinates of a position.
    pub fn leading<const N: usize>(&self, node: &Node) -> Option<[f64; N]> {
        let mut axes = 0..N;
        node.array("coordinates", |item| self.coordinate(item, axes.next()?))
    }

    pub fn point(&self, node: &Node) -> Option<Vector<D>> {
        self.leading(node).map(Vector::from)
    }

    pub fn points(&self, node: &Node) -> Option<Vec<Vector<D>>> {
        node.list(Counted::Points, |item| self.point(item))
    }

    /// A point that must be in the domain or on its sides.
    pub fn inside(&self, node: &Node) -> Option<Vector<D>> {
        let point = self.point(node)?;
        let Some(domain) = self.domain else { return Some(point) };
        let nearest = domain.clamp(&point);
        match (0..D).find(|&axis| (point[axis] - nearest[axis]).abs() > 1e-10 * domain.max[axis]) {
            Some(axis) => node.refuse(self.outside(axis, domain.max[axis])),
            None => Some(nearest),
        }
    }

    fn outside(&self, axis: usize, size: f64) -> String {
        let [low, high] = [self.origin[axis], self.origin[axis] + size].map(shown);
        format!("lies outside the domain, where {} runs from {low} to {high}; move it inside", AXES[axis])
    }

    /// An object with `min` and `max` among its `keys`.
    pub fn bounds(&self, node: &Node, keys: Keys) -> Option<Bounds<D>> {
        node.object(keys)?;
        let [min, max] = [BoxKeys::min, BoxKeys::max].map(|key| node.need(key, |node| self.point(node)));
        let (min, max) = (min?, max?);
        match (0..D).find(|&axis| max[axis] <= min[axis]) {
            Some(axis) => node.get(BoxKeys::max)?.refuse(format!("must be above \"min\" along {}", AXES[axis])),
            None => Some(Bounds { min, max }),
        }
    }

    /// The part of a box that is in the domain, if there is any.
    pub fn clip(&self, node: &Node, bounds: Bounds<D>) -> Option<Bounds<D>> {
        let Some(domain) = self.domain else { return Some(bounds) };
        let part = Bounds { min: bounds.min.sup(&domain.min), max: bounds.max.inf(&domain.max) };
        match (0..D).find(|&axis| part.max[axis] <= part.min[axis]) {
            Some(axis) => node.refuse(self.outside(axis, domain.max[axis])),
            None => Some(part),
        }
    }

    pub fn mesh(&self, node: &Node) -> Option<MeshPlan<D>> {
        node.object(MeshKeys::ALL)?;
        let cells = node.need(MeshKeys::cells, cell_counts);
        let refine = node.optional(MeshKeys::refine, |node| self.refinement(node));
        Some(MeshPlan { cells: cells?, refine: refine? })
    }

    fn refinement(&self, node: &Node) -> Option<Refinement<D>> {
        let bounds = self.bounds(node, RefineKeys::ALL).and_then(|bounds| {
            self.clip(node, bounds)?;
            let [min, max] = [BoxKeys::min, BoxKeys::max].map(|key| self.inside(&node.get(key)?));
            let bounds = Bounds { min: min?, max: max? };
            if self.domain.is_some_and(|domain| domain.max.max() > FARTHEST * bounds.size().min()) {
                return node.refuse("is too small beside the domain; widen it, or shrink the domain");
            }
            Some(bounds)
        });
        let growth = node.or(RefineKeys::growth, Refinement::<D>::GROWTH, Node::quantity);
        Some(Refinement { bounds: bounds?, growth: growth? })
    }
}

pub fn cell_counts<const D: usize>(node: &Node) -> Option<[usize; D]> {
    let counts: [usize; D] = node.array("counts, one per axis of the domain", |item| item.whole(1))?;
    if counts.iter().map(|&count| count as f64).product::<f64>() > MOST_CELLS {
        return node.refuse("asks for more cells than any memory holds; give fewer");
    }
    Some(counts)
}
