//! The domain, and positions in it.

use super::{
    crs::{self, System},
    declaration::Keys,
    keys::{BoxKeys, CaseKeys, DomainKeys},
    limits::Counted,
    quantity::Measure,
    reader::{Node, Site},
    reservoir::SimulatorRun,
    text::shown,
    unbounded,
};
use crate::{
    geometry::{Bounds, Vector},
    model::Unbounded,
};

/// Counts of unknowns and bytes that follow from so many cells still fit in 64 bits.
const MOST_CELLS: f64 = 1e15;
/// At this many times a length, a coordinate resolves it to only six digits.
pub const FARTHEST: f64 = 1e10;
/// In rock without sides, wells, probes and cracks lie within this share of the way from the window to the far sides.
const NEAR_SHARE: f64 = 0.1;
const AXES: [&str; 3] = ["x", "y", "z"];

/// Takes the user's coordinates to the model's.
pub struct CoordinateMap<const D: usize> {
    pub origin: Vector<D>,
    /// None if the domain is in error; then no position is refused for where it lies.
    pub domain: Option<Bounds<D>>,
    /// See [`crate::model::Model::window`].
    pub window: Option<Bounds<D>>,
    pub unbounded: Option<Unbounded>,
    /// The system that the user's x and y are in, if the case names one. None if that is in error.
    pub system: Option<Option<System>>,
}

impl<const D: usize> CoordinateMap<D> {
    pub fn read(case: &Node, run: Option<&SimulatorRun>) -> Self {
        let map = Self::of_domain(case, run);
        if let Some(window) = map.window {
            let is_underground = map.origin[D - 1] + window.max[D - 1] <= 0.0;
            case.reader.site.set(Site { is_underground, extent: window.size().max(), ..case.reader.site.get() });
        }
        Self {
            system: case.optional(CaseKeys::crs, |node| crs::read(node, map.window.map(|it| map.on_map(it)))),
            ..map
        }
    }

    /// The x and y of a box, in the user's coordinates.
    pub fn on_map(&self, bounds: Bounds<D>) -> Bounds<2> {
        let corner = |corner: Vector<D>| Vector::from_fn(|axis, _| self.origin[axis] + corner[axis]);
        Bounds { min: corner(bounds.min), max: corner(bounds.max) }
    }

    fn of_domain(case: &Node, run: Option<&SimulatorRun>) -> Self {
        let kind = unbounded::read(case);
        let unplaced =
            Self { origin: Vector::zeros(), domain: None, window: None, unbounded: kind.flatten(), system: None };
        let read = match run.filter(|_| case.get(CaseKeys::domain).is_none() && kind != Some(None)) {
            Some(run) => run.default_domain().map(|Bounds { min, max }| {
                let [min, max] = [min, max].map(|corner| Vector::from_fn(|axis, _| corner[axis]));
                (case.object_or_empty(CaseKeys::domain), Bounds { min, max })
            }),
            None => case.need(CaseKeys::domain, |node| Some((node.clone(), unplaced.bounds(node, DomainKeys::ALL)?))),
        };
        let (Some((node, corners)), Some(unbounded)) = (read, kind) else { return unplaced };
        let size = corners.size();
        let reach = corners.min.abs().sup(&corners.max.abs());
        if size.iter().any(|&size| node.accept(Measure::RADIUS.check(size)).is_none()) {
            return unplaced;
        } else if reach.component_div(&size).max() > FARTHEST || size.max() > FARTHEST * size.min() {
            node.error("is too thin for the digits of its coordinates; widen it, or move it nearer to the origin");
            return unplaced;
        }
        // A power of two leaves round coordinates round.
        let margin = unbounded.map_or(0.0, |_| (unbounded::distance::<D>(case) * size.max()).log2().round().exp2());
        let origin = corners.min.add_scalar(-margin);
        let window = Bounds { min: corners.min - origin, max: corners.max - origin };
        let beyond = |axis: usize| if unbounded.is_some_and(|it| it.is_far::<D>(axis, 1)) { margin } else { 0.0 };
        let domain = Bounds { min: Vector::zeros(), max: Vector::from_fn(|axis, _| window.max[axis] + beyond(axis)) };
        Self { origin, domain: Some(domain), window: Some(window), unbounded, system: None }
    }

    /// Where wells, probes and cracks may lie: the domain, or in rock without sides its part around the window.
    pub fn near(&self) -> Option<Bounds<D>> {
        self.domain
            .zip(self.window)
            .map(|(domain, window)| domain.part_of(&window.grown(NEAR_SHARE * window.min.max())))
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

    /// A point that must be in [`Self::near`] or on its sides.
    pub fn inside(&self, node: &Node) -> Option<Vector<D>> {
        node.accept(self.admit(self.point(node)?))
    }

    /// The same for a point that is read.
    pub fn admit(&self, point: Vector<D>) -> Result<Vector<D>, String> {
        let (Some(near), Some(window)) = (self.near(), self.window) else { return Ok(point) };
        let nearest = near.clamp(&point);
        match (0..D).find(|&axis| (point[axis] - nearest[axis]).abs() > 1e-10 * window.size()[axis]) {
            Some(axis) => Err(self.outside(axis, point[axis], &near)),
            None => Ok(nearest),
        }
    }

    /// For a coordinate that lies beyond `limits`.
    fn outside(&self, axis: usize, coordinate: f64, limits: &Bounds<D>) -> String {
        let (name, [low, high]) =
            (AXES[axis], [limits.min, limits.max].map(|end| shown(self.origin[axis] + end[axis])));
        match self.unbounded.filter(|_| self.window != Some(*limits)) {
            None => format!("lies outside the domain, where {name} runs from {low} to {high}; move it inside"),
            Some(rock) if coordinate >= limits.max[axis] && !rock.is_far::<D>(axis, 1) => {
                format!("lies above the surface, which is at {name} = {high}; move it down")
            }
            Some(_) => format!(
                "lies too far from the domain, outside {name} = {low} to {high}; check its unit, or enlarge the domain"
            ),
        }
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
        self.domain.map_or(Some(bounds), |domain| self.clip_to(node, bounds, &domain))
    }

    pub fn clip_to(&self, node: &Node, bounds: Bounds<D>, limits: &Bounds<D>) -> Option<Bounds<D>> {
        let part = limits.part_of(&bounds);
        match (0..D).find(|&axis| part.max[axis] <= part.min[axis]) {
            Some(axis) => node.refuse(self.outside(axis, bounds.min[axis], limits)),
            None => Some(part),
        }
    }
}

/// That of a 2D domain, if it has one.
pub fn thickness<const D: usize>(case: &Node) -> Option<Option<f64>> {
    let node = case.get(CaseKeys::domain).and_then(|domain| domain.get(DomainKeys::thickness));
    case.reader.site.update(|site| Site { has_total_rates: D == 3 || node.is_some(), ..site });
    match node {
        Some(node) if D == 3 => node.refuse("goes only with a 2D domain; remove it"),
        Some(node) => node.quantity().map(Some),
        None => Some(None),
    }
}

pub fn cell_counts<const D: usize>(node: &Node) -> Option<[usize; D]> {
    let counts: [usize; D] = node.array("counts, one per axis of the domain", |item| item.whole(1))?;
    if counts.iter().map(|&count| count as f64).product::<f64>() > MOST_CELLS {
        return node.refuse("asks for more cells than any memory holds; give fewer");
    }
    Some(counts)
}
