//! One crack's profile and its series over time.

use super::{
    recovery::Recovered,
    residuals::{self, ResidualTerms, shear},
    sampling::Sampling,
    summary::CrackSummary,
    tips::{RimReader, TipReader},
    traces::{SideTrace, TraceReader},
};
use crate::{
    fem::{ConduitReading, Fields, GaussPoint, Reading, Space},
    geometry::{Foot, Shape, Simplex, Vector, padded},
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
    /// Only in 3D.
    rim: Option<RimReader<D>>,
    pub summary: CrackSummary,
}

impl<'a, const D: usize> CrackReader<'a, D> {
    pub fn new(space: &Space<'a, D>, crack: usize, all: &[GaussPoint<D>], gauss_points: Vec<usize>) -> Self {
        let sampling = Sampling::new(space, crack, all, &gauss_points);
        let mut faces: Vec<_> = gauss_points.iter().map(|&gauss| all[gauss].face).collect();
        faces.dedup();
        let traces = TraceReader::along(space, crack, &faces, &sampling.tessellation.points);
        let reader = |tip: &_| TipReader::new(space, crack, tip, &sampling.tessellation, &faces);
        let rim = (D == 3).then(|| RimReader::new(space, crack, &sampling.tessellation));
        let crack = &space.model.cracks[crack];
        let tips = crack.shape.tips().iter().filter_map(reader).collect();
        Self { crack, sampling, gauss_points, traces, tips, rim, summary: CrackSummary::default() }
    }

    /// Whether the mesh is too coarse for the stress intensity factors at a tip.
    pub fn has_crowded_tip(&self) -> bool {
        self.tips.iter().any(|tip| tip.is_crowded) || self.rim.as_ref().is_some_and(RimReader::is_crowded)
    }

    pub fn finish(self) -> CrackSummary {
        let tips = (D == 2).then(|| self.tips.into_iter().map(|tip| tip.summary).collect());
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
        self.tips.iter_mut().for_each(|tip| tip.record(recovered.values, &at_points));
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
