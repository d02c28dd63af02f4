//! Judges the locked faults of one solve under many draws of the state in situ and of their friction.
//!
//! Most points and times are far from a fault's peak and from its first failure. Bounds on the change in stress over spans of
//! time pass over those.

use std::ops::Range;

use indexmap::IndexMap;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    reader::StressReader,
    stress::{ROUNDING, on_plane},
};
use crate::{
    control::Control,
    failure::Failure,
    geometry::{Matrix, Vector},
    model::{Draw, Draws, InSitu, Model, ReservoirShare},
};

/// `draws.json`: by the name of each locked fault.
pub type DrawResults = IndexMap<String, DrawnFault>;

/// One entry for each draw.
#[derive(Serialize, Deserialize)]
pub struct DrawnFault {
    pub first_failure_time: Vec<Option<f64>>,
    pub peak_coulomb_stress: Vec<f64>,
}

/// A fault with all that its load has done to it. Each value is a mean over its `averaging_length`.
pub struct LoadedFault {
    crack: usize,
    times: Vec<f64>,
    /// Parts of the times, about as many as each is long.
    spans: Vec<Range<usize>>,
    points: Vec<LoadedPoint>,
    has_dip: bool,
}

struct LoadedPoint {
    /// For a unit of each of [`InSitu::terms`], and last that of a reservoir's own pressure.
    in_situ: Vec<Vector<3>>,
    /// In the order of [`Draws::places`].
    properties: Vector<3>,
    /// At each time.
    changes: Vec<Vector<3>>,
    over_spans: Vec<Spread>,
    over_all: Spread,
}

/// A box around some changes.
struct Spread {
    centre: Vector<3>,
    reach: Vector<3>,
}

impl Spread {
    fn of(changes: &[Vector<3>]) -> Self {
        let [low, high] =
            [Vector::inf, Vector::sup].map(|pick| changes.iter().fold(changes[0], |it, next| pick(&it, next)));
        Self { centre: 0.5 * (low + high), reach: 0.5 * (high - low) }
    }
}

/// Coulomb's law at one point under one draw.
struct Criterion {
    in_situ: Vector<3>,
    on_plane: Matrix<3>,
    coefficient: f64,
    /// With what is rounding error.
    cohesion: f64,
}

impl Criterion {
    fn of_traction(&self, traction: Vector<3>) -> f64 {
        traction.yz().norm() + self.coefficient * traction.x - self.cohesion
    }

    fn after(&self, change: &Vector<3>) -> f64 {
        self.of_traction(self.on_plane * (self.in_situ + change))
    }

    /// No change within the box gives more.
    fn bound(&self, Spread { centre, reach }: &Spread) -> f64 {
        let mut traction = self.on_plane * (self.in_situ + centre);
        (traction.y, traction.z) = (traction.y.abs(), traction.z.abs());
        self.of_traction(traction + self.on_plane.abs() * reach)
    }
}

impl LoadedFault {
    /// `rows` hold the mean change at each of its points, at each of the `times`.
    pub fn new<const D: usize>(crack: usize, reader: &StressReader<'_, D>, times: &[f64], rows: &[&[f64]]) -> Self {
        let (friction, length) = (reader.friction, times.len().isqrt());
        let spans: Vec<_> =
            (0..times.len()).step_by(length).map(|start| start..times.len().min(start + length)).collect();
        let units = (0..InSitu::<D>::TERMS).map(|term| InSitu::from_terms(|other| f64::from(other == term)));
        let of_unit = |unit: InSitu<D>| {
            reader.mean_of(|foot, share| unit.beside(ReservoirShare { pressure: 0.0, ..share }).on_fault(foot))
        };
        let of_reservoir = reader.mean_of(|_, share| Vector::x() * share.pressure);
        let in_situ: Vec<_> = units.map(of_unit).chain([of_reservoir]).collect();
        let properties = reader.mean_of(|foot, _| {
            let dip = friction.dip_degrees.as_ref().map_or(90.0, |dip| dip.at(foot.along));
            [friction.coefficient.at(foot.along), friction.cohesion.at(foot.along), dip].into()
        });
        let point = |(point, properties): (usize, Vector<3>)| {
            let changes: Vec<_> = rows.iter().map(|row| Vector::from_column_slice(&row[3 * point..][..3])).collect();
            LoadedPoint {
                in_situ: in_situ.iter().map(|of_term| of_term[point]).collect(),
                properties,
                over_spans: spans.iter().map(|span| Spread::of(&changes[span.clone()])).collect(),
                over_all: Spread::of(&changes),
                changes,
            }
        };
        let points = properties.into_iter().enumerate().map(point).collect();
        Self { crack, times: times.to_vec(), spans, points, has_dip: friction.dip_degrees.is_some() }
    }

    /// When it first fails, and its peak Coulomb stress.
    fn judge<const D: usize>(&self, draw: &Draw<D>, places: [Option<usize>; 3]) -> (Option<f64>, f64) {
        let (terms, mut plane) = (draw.in_situ.terms(), (90.0, on_plane::<D>(None)));
        let criterion = |point: &LoadedPoint| {
            let [coefficient, cohesion, dip] =
                [0, 1, 2].map(|it| places[it].map_or(point.properties[it], |at| draw.values[at]));
            if self.has_dip && (dip - plane.0).abs() > 1e-9 {
                plane = (dip, on_plane::<D>(Some(dip)));
            }
            let in_situ: Vector<3> =
                point.in_situ.iter().zip(terms.iter().chain(&[1.0])).map(|(unit, &term)| unit * term).sum();
            Criterion { in_situ, on_plane: plane.1, coefficient, cohesion: cohesion + ROUNDING * in_situ.amax() }
        };
        let criteria: Vec<_> = self.points.iter().map(criterion).collect();
        let bounds: Vec<_> = criteria.iter().zip(&self.points).map(|(it, point)| it.bound(&point.over_all)).collect();
        let likeliest = (0..bounds.len()).max_by(|&a, &b| bounds[a].total_cmp(&bounds[b]));
        let (mut first, mut peak) = (f64::INFINITY, f64::NEG_INFINITY);
        for index in likeliest.into_iter().chain(0..bounds.len()) {
            let (criterion, point) = (&criteria[index], &self.points[index]);
            let matters = |bound: f64, start: usize, first: f64, peak: f64| {
                bound > peak || bound > 0.0 && self.times[start.saturating_sub(1)] < first
            };
            if !matters(bounds[index], 0, first, peak) {
                continue;
            } else if criterion.after(&Vector::zeros()) > 0.0 {
                first = 0.0;
            }
            for (span, spread) in self.spans.iter().zip(&point.over_spans) {
                if !matters(criterion.bound(spread), span.start, first, peak) {
                    continue;
                }
                for row in span.clone() {
                    let (now, last) = (criterion.after(&point.changes[row]), row.saturating_sub(1));
                    peak = peak.max(now);
                    if now > 0.0 && self.times[last] < first {
                        let before = criterion.after(&point.changes[last]).min(0.0);
                        first = first
                            .min(self.times[last] + (self.times[row] - self.times[last]) * before / (before - now));
                    }
                }
            }
        }
        (first.is_finite().then_some(first), peak)
    }
}

pub fn judge_draws<const D: usize>(
    model: &Model<D>,
    draws: &Draws<D>,
    faults: &[LoadedFault],
    control: &Control,
) -> Result<DrawResults, Failure> {
    let judge = |fault: &LoadedFault| {
        let one = |draw: &Draw<D>| control.check().map(|()| fault.judge(draw, draws.places[fault.crack]));
        let (first_failure_time, peak_coulomb_stress) = draws.all.par_iter().map(one).collect::<Result<_, _>>()?;
        Ok((model.cracks[fault.crack].name.clone(), DrawnFault { first_failure_time, peak_coulomb_stress }))
    };
    faults.iter().map(judge).collect()
}
