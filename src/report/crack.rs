//! One crack's profile and its series over time.

use rayon::prelude::*;

use super::{
    recovery::Recovered,
    residuals::{self, ResidualTerms, shear},
    sampling::Sampling,
    summary::{CrackSummary, Growth, TipSummary},
    tips::{RimReader, TipReader},
    traces::{SideTrace, TraceReader},
};
use crate::{
    control::Control,
    failure::Failure,
    fem::{Assembly, ConduitReading, Fields, GaussPoint, Reading, Space},
    geometry::{Foot, Shape, Simplex, Tip, Vector, padded},
    model::Crack,
};

/// All that is reported at one point of a crack.
pub struct ProfilePoint<const D: usize> {
    pub foot: Foot<D>,
    /// The scheme's own values, interpolated.
    pub reading: Reading<D>,
    /// The recovered traces on the minus and the plus side.
    pub traces: [SideTrace<D>; 2],
    pub residuals: [f64; 6],
}

pub struct CrackReader<'a, const D: usize> {
    pub crack: &'a Crack<D>,
    pub sampling: Sampling<D>,
    /// All its Gauss points, those with no area too.
    gauss_points: Vec<usize>,
    traces: Vec<TraceReader<D>>,
    tips: Vec<TipReader<D>>,
    /// Those that growth has joined to another crack or to a side.
    joined_tips: Vec<TipSummary>,
    /// Only in 3D.
    rim: Option<RimReader<D>>,
    pub summary: CrackSummary,
}

impl<'a, const D: usize> CrackReader<'a, D> {
    /// For the cracks that are `wanted`, in order.
    pub fn all(
        space: &Space<'a, D>,
        assembly: &Assembly<'_, D>,
        wanted: &(dyn Fn(&Crack<D>) -> bool + Sync),
        control: &Control,
    ) -> Result<Vec<Self>, Failure> {
        let (cracks, gauss_points) = (&space.model.cracks, assembly.interface.scheme().gauss_points());
        let mut by_crack = vec![Vec::new(); cracks.len()];
        gauss_points.iter().enumerate().for_each(|(index, gauss)| by_crack[gauss.crack].push(index));
        let own = by_crack.into_par_iter().enumerate().filter(|(crack, _)| wanted(&cracks[*crack]));
        own.map(|(crack, own)| control.check().map(|()| Self::new(space, crack, gauss_points, own))).collect()
    }

    fn new(space: &Space<'a, D>, crack: usize, all: &[GaussPoint<D>], gauss_points: Vec<usize>) -> Self {
        let sampling = Sampling::new(space, crack, all, &gauss_points);
        let mut faces: Vec<_> = gauss_points.iter().map(|&gauss| all[gauss].face).collect();
        faces.dedup();
        let traces = TraceReader::along(space, crack, &faces, &sampling.tessellation.points);
        let reader = |tip: &_| TipReader::new(space, crack, tip, &sampling.tessellation, &faces);
        let rim = (D == 3).then(|| RimReader::new(space, crack, &sampling.tessellation));
        let crack = &space.model.cracks[crack];
        let tips = crack.shape.tips().iter().filter_map(reader).collect();
        let as_given = |point: Vector<D>| (space.model.origin + point).as_slice().to_vec();
        let path = || crack.shape.polyline().into_iter().map(as_given).collect();
        let growth = crack.law.grows().then(|| Growth { path: path(), ..Growth::default() });
        let summary = CrackSummary { growth, ..CrackSummary::default() };
        Self { crack, sampling, gauss_points, traces, tips, joined_tips: Vec::new(), rim, summary }
    }

    /// Goes on from what [`Self::finish`] gave on an earlier mesh. `renumbered` gives the point that stands for one there.
    pub fn resume(&mut self, mut earlier: CrackSummary, renumbered: impl Fn(usize) -> usize) {
        earlier.peak_jump_points.iter_mut().flatten().for_each(|point| *point = renumbered(*point));
        earlier.growth.iter_mut().zip(self.summary.growth.take()).for_each(|(growth, own)| growth.path = own.path);
        for TipSummary { position, positions, is_last, k_i, k_ii, .. } in earlier.tips.take().unwrap_or_default() {
            if let Some(own) = self.tips.iter_mut().find(|own| own.summary.is_last == is_last) {
                (own.summary.positions, own.summary.k_i, own.summary.k_ii) = (positions, k_i, k_ii);
            } else {
                let end = earlier.growth.as_ref().and_then(|it| if is_last { it.path.last() } else { it.path.first() });
                let position = end.cloned().unwrap_or(position);
                self.joined_tips.push(TipSummary { position, positions, is_last, k_i, k_ii, formula_errors: [0.0; 2] });
            }
        }
        self.summary = earlier;
    }

    /// Each tip with its factors, from the readings at all the scheme's Gauss points.
    pub fn tip_factors(&self, values: &[f64], readings: &[Reading<D>]) -> Vec<(Tip<D>, [f64; 2])> {
        let at_points = Vec::from_iter((0..self.traces.len()).map(|point| self.interpolate(point, readings)));
        self.tips.iter().map(|reader| (reader.tip, reader.factors(values, &at_points))).collect()
    }

    /// Whether the mesh is too coarse for the stress intensity factors at a tip.
    pub fn has_crowded_tip(&self) -> bool {
        self.tips.iter().any(|tip| tip.is_crowded) || self.rim.as_ref().is_some_and(RimReader::is_crowded)
    }

    pub fn finish(self) -> CrackSummary {
        let mut tips = Vec::from_iter(self.tips.into_iter().map(|tip| tip.summary).chain(self.joined_tips));
        tips.sort_by_key(|tip| tip.is_last);
        let tips = (D == 2).then_some(tips);
        let shape = Some(&self.crack.shape).filter(|_| D == 3);
        let (strike_degrees, dip_degrees) = shape.and_then(attitude).unzip();
        let (rim, area) = (self.rim.map(|rim| rim.summary), shape.map(Shape::measure));
        CrackSummary { tips, rim, area, strike_degrees, dip_degrees, ..self.summary }
    }

    /// Adds one output time to the summary, and gives the profile at the tessellation's points.
    pub fn record(
        &mut self,
        recovered: &Recovered<'_, D>,
        all: &[GaussPoint<D>],
        readings: &[Reading<D>],
    ) -> Vec<ProfilePoint<D>> {
        let profile: Vec<_> = (0..self.traces.len()).map(|point| self.read_point(point, recovered, readings)).collect();
        let at_points: Vec<_> = profile.iter().map(|point| point.reading).collect();
        let free = self.tips.iter_mut().map(|tip| (tip.factors(recovered.values, &at_points), &mut tip.summary));
        for ([opening, sliding], tip) in free.chain(self.joined_tips.iter_mut().map(|tip| ([0.0; 2], tip))) {
            tip.k_i.push(opening);
            tip.k_ii.push(sliding);
            tip.positions.extend(self.crack.law.grows().then(|| tip.position.clone()));
        }
        self.summary.growth.iter_mut().for_each(|growth| growth.length.push(self.crack.shape.measure()));
        self.rim.iter_mut().for_each(|rim| rim.record(&at_points));
        let sampling = &self.sampling;
        let own = || sampling.gauss_points.iter().map(|&gauss| (all[gauss].area, &readings[gauss]));
        let area: f64 = own().map(|(area, _)| area).sum();
        let mean = |value: fn(&Reading<D>) -> f64| match sampling.is_seen() {
            true => own().map(|(area, reading)| area * value(reading)).sum::<f64>() / area + 0.0,
            false => sampling.integrate(0.0, |point| value(&at_points[point])) / sampling.integrate(0.0, |_| 1.0),
        };
        let largest = |value: fn(&Reading<D>) -> f64| {
            let counted = (0..at_points.len()).filter(|&point| sampling.counts_for_peaks[point]);
            counted
                .map(|point| (value(&at_points[point]).abs(), point))
                .fold((0.0, 0), |a, b| if b.0 > a.0 { b } else { a })
        };
        let (opening, slip) = (largest(|reading| reading.jump.solid[0]), largest(|reading| shear(&reading.jump.solid)));

        let summary = &mut self.summary;
        summary.flow_across.push(self.gauss_points.iter().map(|&gauss| readings[gauss].flow).sum::<f64>() + 0.0);
        summary.mean_opening.push(mean(|reading| reading.jump.solid[0]));
        summary.mean_slip.push(mean(|reading| shear(&reading.jump.solid)));
        summary.max_opening.push(opening.0);
        summary.max_slip.push(slip.0);
        summary.peak_jump_points.push([opening.1, slip.1]);
        summary.mean_normal_traction.push(mean(|reading| reading.traction[0]));
        summary.mean_shear_traction.push(mean(|reading| shear(&reading.traction)));
        let residuals: Vec<_> = profile.iter().map(|point| point.residuals).collect();
        (summary.residuals, summary.trimmed_residuals) = residuals::norms(sampling, &residuals);
        profile
    }

    fn read_point(&self, point: usize, recovered: &Recovered<'_, D>, readings: &[Reading<D>]) -> ProfilePoint<D> {
        let (foot, reader) = (self.sampling.tessellation.points[point], &self.traces[point]);
        let traces = reader.read(recovered);
        let mut reading =
            if self.sampling.is_seen() { self.interpolate(point, readings) } else { whole_rock(&traces[0]) };
        if let Some(given) = self.sampling.pressures.get(point) {
            reading.pressures = given.sides(recovered.space.reservoir_changes(recovered.values));
            reading.jump.fluid = reading.pressures[1] - reading.pressures[0];
        }
        let (law, element, share) = (&self.crack.law, recovered.space.element(reader.cell), &reader.share);
        let terms = ResidualTerms { law, foot: &foot, element, traces: &traces, share, reading: &reading };
        ProfilePoint { foot, reading, traces, residuals: terms.residuals() }
    }

    /// The reading at one of the tessellation's points.
    pub fn interpolate(&self, point: usize, readings: &[Reading<D>]) -> Reading<D> {
        let (sharp, smooth) = (&self.sampling.sharp[point], &self.sampling.smooth[point]);
        let averaged = |value: &dyn Fn(&Reading<D>) -> Vector<D>| {
            smooth.terms().map(|(gauss, weight)| value(&readings[gauss]) * weight).sum()
        };
        let conduit = self.crack.law.is_conduit().then(|| ConduitReading {
            pressure: sharp.apply(|gauss| readings[gauss].conduit.map_or(0.0, |conduit| conduit.pressure)),
            flow: averaged(&|reading| reading.conduit.map_or_else(Vector::zeros, |conduit| conduit.flow)),
        });
        let jump = |axis: usize| sharp.apply_keeping_sign(|gauss| readings[gauss].jump.solid[axis]);
        let mut jump = Fields {
            solid: Vector::from_fn(|axis, _| jump(axis)),
            fluid: sharp.apply_keeping_sign(|gauss| readings[gauss].jump.fluid),
        };
        let mut pressures = [0, 1].map(|side| sharp.apply(|gauss| readings[gauss].pressures[side]));
        if self.sampling.is_tip(point) {
            // A straight fit to a square root would miss the 0 at a tip.
            (jump, pressures) = (Fields::zero(), [0.5 * (pressures[0] + pressures[1]); 2]);
        }
        Reading {
            jump,
            traction: averaged(&|reading| reading.traction),
            inelastic_traction: Vector::from_fn(|axis, _| sharp.apply(|at| readings[at].inelastic_traction[axis])),
            flux: smooth.apply(|gauss| readings[gauss].flux),
            flow: 0.0,
            pressures,
            conduit,
        }
    }
}

/// The strike and the dip of a surface's summed area vectors, in degrees. A vertical one has its plus side to the right.
fn attitude<const D: usize>(shape: &Shape<D>) -> Option<(f64, f64)> {
    let normal = shape.facets().map(Simplex::area_vector).sum::<Vector<D>>().try_normalize(1e-6 * shape.measure())?;
    let [east, north, up] = padded(&if normal[D - 1] < -1e-9 { -normal } else { normal });
    let strike = if east.hypot(north) < 1e-9 { 0.0 } else { (-north).atan2(east).to_degrees() };
    Some((if strike < -1e-7 { strike + 360.0 } else { strike.abs() }, east.hypot(north).atan2(up.abs()).to_degrees()))
}

/// The reading on a crack that the mesh does not see.
fn whole_rock<const D: usize>(trace: &SideTrace<D>) -> Reading<D> {
    Reading {
        jump: Fields::zero(),
        traction: trace.normal_flux.solid,
        inelastic_traction: Vector::zeros(),
        flux: -trace.normal_flux.fluid,
        flow: 0.0,
        pressures: [trace.value.fluid; 2],
        conduit: None,
    }
}
