//! Wells: where they are open, and how they are run.

use serde::{Deserialize, Serialize};

use super::Schedule;
use crate::geometry::{Bounds, BoxTree, Vector};

#[derive(Clone, Debug)]
pub struct Well<const D: usize> {
    pub name: String,
    /// The case's entry that gave it; one table gives many wells.
    pub pointer: String,
    pub control: WellControl,
    pub shape: WellShape<D>,
}

/// Only a bore has more than a rate.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct WellControl {
    /// Positive injects. Zero where the pressure is held.
    pub rate: Schedule,
    pub pressure: Option<Schedule>,
    /// Neither applies before its first time.
    pub min_pressure: Option<Schedule>,
    pub max_pressure: Option<Schedule>,
}

#[derive(Clone, Debug)]
pub enum WellShape<const D: usize> {
    /// A Wendland density in the distance from a path.
    Path {
        path: WellPath<D>,
        radius: f64,
    },
    /// A uniform density.
    Box(Bounds<D>),
    Bore(Bore<D>),
}

#[derive(Clone, Debug)]
pub struct Bore<const D: usize> {
    pub path: WellPath<D>,
    pub radius: f64,
    pub skin: f64,
}

/// The polylines along which a well is open. A well with a `position` has one, of one station.
#[derive(Clone, Debug)]
pub struct WellPath<const D: usize>(pub Vec<Vec<Station<D>>>);

#[derive(Clone, Copy, Debug)]
pub struct Station<const D: usize> {
    pub position: Vector<D>,
    /// The measured depth, which rises along the path.
    pub depth: f64,
}

impl<const D: usize> Well<D> {
    pub fn bore(&self) -> Option<&Bore<D>> {
        if let WellShape::Bore(bore) = &self.shape { Some(bore) } else { None }
    }

    /// Those of its path, or its box's lowest and highest corner.
    pub fn points(&self) -> Vec<Vector<D>> {
        match &self.shape {
            WellShape::Path { path, .. } | WellShape::Bore(Bore { path, .. }) => {
                path.0.iter().flatten().map(|station| station.position).collect()
            }
            WellShape::Box(bounds) => vec![bounds.min, bounds.max],
        }
    }
}

impl WellControl {
    pub fn has_limits(&self) -> bool {
        self.limits().next().is_some()
    }

    /// Whether the well delivers its rate whatever the pressure.
    pub fn is_rate_alone(&self) -> bool {
        self.pressure.is_none() && !self.has_limits()
    }

    pub fn limits(&self) -> impl Iterator<Item = &Schedule> {
        self.min_pressure.iter().chain(&self.max_pressure)
    }

    pub fn schedules(&self) -> impl Iterator<Item = &Schedule> {
        [&self.rate].into_iter().chain(&self.pressure).chain(self.limits())
    }

    /// The limit that cutting back a rate of this sign can keep from `time` on.
    pub fn limit_on(&self, rate: f64, time: f64) -> Option<&Schedule> {
        let limit = if rate > 0.0 { &self.max_pressure } else { &self.min_pressure };
        limit.as_ref().filter(|limit| rate != 0.0 && limit.times[0] <= time)
    }
}

impl<const D: usize> Bore<D> {
    /// The narrowest source for a bore, in its radii. Below 2.5 the well index would turn negative.
    const NARROWEST_SOURCE: f64 = 5.0;

    /// The radius of a bore without skin that takes in as much, if that is the larger.
    pub fn effective_radius(&self) -> f64 {
        self.radius * (-self.skin).max(0.0).exp()
    }

    /// The least radius of the source that stands for it.
    pub fn least_reach(&self) -> f64 {
        Self::NARROWEST_SOURCE * self.effective_radius()
    }
}

impl<const D: usize> WellPath<D> {
    pub fn at(position: Vector<D>) -> Self {
        Self(vec![vec![Station { position, depth: 0.0 }]])
    }

    /// A measured depth at which it lies within `radius` of another part of itself, if there is any.
    pub fn retraced(&self, radius: f64) -> Option<f64> {
        let segments: Vec<_> = self.0.iter().flat_map(|stations| stations.array_windows::<2>()).collect();
        let tree = BoxTree::new(segments.iter().map(|ends| Bounds::of(&ends.map(|end| end.position)).grown(radius)));
        let runs_beside = |own: &Station<D>, [from, to]: &[Station<D>; 2]| {
            let way = to.position - from.position;
            let share = (own.position - from.position).dot(&way) / way.norm_squared();
            let is_elsewhere = own.depth < from.depth - 2.0 * radius || own.depth > to.depth + 2.0 * radius;
            is_elsewhere && 0.0 < share && share < 1.0 && (from.position + way * share - own.position).norm() < radius
        };
        let along = |ends: &&[Station<D>; 2]| {
            [0.01, 0.5, 0.99]
                .map(|share| Station::at_depth(*ends, ends[0].depth + share * (ends[1].depth - ends[0].depth)))
        };
        let mut samples = segments.iter().flat_map(along);
        samples
            .find(|own| tree.touching(&Bounds::of(&[own.position])).any(|other| runs_beside(own, segments[other])))
            .map(|own| own.depth)
    }

    /// The ends of each straight part. Those of a position are the same.
    pub fn segments(&self) -> impl Iterator<Item = [Vector<D>; 2]> {
        self.0.iter().flat_map(|stations| Station::segments(stations)).map(|ends| ends.map(|end| end.position))
    }
}

impl<const D: usize> Station<D> {
    /// With the length from the first point as their depths.
    pub fn along(points: &[Vector<D>]) -> Vec<Self> {
        let mut depth = 0.0;
        let station = |index: usize| {
            depth += (points[index] - points[index.saturating_sub(1)]).norm();
            Self { position: points[index], depth }
        };
        (0..points.len()).map(station).collect()
    }

    pub fn segments(stations: &[Self]) -> impl Iterator<Item = [Self; 2]> {
        stations.windows(stations.len().min(2)).map(Self::ends)
    }

    pub fn ends(stations: &[Self]) -> [Self; 2] {
        [stations[0], stations[stations.len() - 1]]
    }

    /// The position halfway along a polyline, by measured depth.
    pub fn middle(stations: &[Self]) -> Vector<D> {
        let [first, last] = Self::ends(stations);
        Self::at_depth(stations, 0.5 * (first.depth + last.depth)).position
    }

    /// The one at a measured depth, or the nearer end.
    pub fn at_depth(stations: &[Self], depth: f64) -> Self {
        let next = stations.partition_point(|station| station.depth < depth);
        match (next.checked_sub(1).map(|last| stations[last]), stations.get(next)) {
            (Some(last), Some(next)) if depth < next.depth => Self {
                position: last.position.lerp(&next.position, (depth - last.depth) / (next.depth - last.depth)),
                depth,
            },
            _ => stations[next.min(stations.len() - 1)],
        }
    }

    /// The part between two measured depths.
    pub fn between(stations: &[Self], [from, to]: [f64; 2]) -> Vec<Self> {
        let [first, end] = [from.next_up(), to].map(|depth| stations.partition_point(|station| station.depth < depth));
        let inner = stations[first.min(end)..end].iter().copied();
        let mut part: Vec<_> = [Self::at_depth(stations, from)].into_iter().chain(inner).collect();
        part.push(Self::at_depth(stations, to));
        part.dedup_by_key(|station| station.position);
        part
    }

    /// That of a polyline. A position stands for a unit of thickness.
    pub fn length(stations: &[Self]) -> f64 {
        let lengths = Self::segments(stations).map(|[from, to]| (to.position - from.position).norm());
        if D == 2 { 1.0 } else { lengths.sum() }
    }
}
