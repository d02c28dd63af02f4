//! One crack's profile and its series over time.

use super::{
    lips::{Lip, LipReader},
    recovery::Recovered,
    residuals::{self, Evidence, shear},
    summary::CrackSummary,
    survey::Survey,
    tips::TipReader,
};
use crate::{
    fem::{ConduitReading, Fields, GaussPoint, Reading, Space},
    geometry::{Foot, Vector},
    model::Crack,
};

/// All that is reported at one point of a crack.
pub struct Station<const D: usize> {
    pub foot: Foot<D>,
    /// The scheme's own values, interpolated.
    pub reading: Reading<D>,
    /// The recovered traces on the minus and the plus side.
    pub lips: [Lip<D>; 2],
    pub residuals: [f64; 6],
}

pub struct CrackReader<'a, const D: usize> {
    pub crack: &'a Crack<D>,
    pub survey: Survey<D>,
    /// All its sites, those with no area too.
    sites: Vec<usize>,
    lips: Vec<LipReader<D>>,
    tips: Vec<TipReader<D>>,
    pub summary: CrackSummary,
}

impl<'a, const D: usize> CrackReader<'a, D> {
    pub fn new(space: &Space<'a, D>, crack: usize, all: &[GaussPoint<D>], sites: Vec<usize>) -> Self {
        let survey = Survey::new(space, crack, all, &sites);
        let mut faces: Vec<_> = sites.iter().map(|&site| all[site].face).collect();
        faces.dedup();
        let lips = LipReader::along(space, crack, &faces, &survey.sketch.points);
        let tips = space.model.cracks[crack].shape.tips();
        let tips = tips.iter().filter_map(|tip| TipReader::new(space, crack, tip, &survey.sketch, &faces)).collect();
        Self { crack: &space.model.cracks[crack], survey, sites, lips, tips, summary: CrackSummary::default() }
    }

    /// Whether the mesh is too coarse for the stress intensity factors at a tip.
    pub fn has_crowded_tip(&self) -> bool {
        self.tips.iter().any(|tip| tip.is_crowded)
    }

    pub fn finish(self) -> CrackSummary {
        CrackSummary { tips: (D == 2).then(|| self.tips.into_iter().map(|tip| tip.summary).collect()), ..self.summary }
    }

    /// Adds one output time to the summary, and gives the profile at the sketch's points.
    pub fn record(
        &mut self,
        recovered: &Recovered<'_, D>,
        all: &[GaussPoint<D>],
        readings: &[Reading<D>],
    ) -> Vec<Station<D>> {
        let stations: Vec<_> = (0..self.lips.len()).map(|point| self.station(point, recovered, readings)).collect();
        self.tips.iter_mut().for_each(|tip| tip.record(recovered.values, &stations));
        let survey = &self.survey;
        let area: f64 = survey.sites.iter().map(|&site| all[site].area).sum();
        let mean = |value: fn(&Reading<D>) -> f64| {
            if survey.sites.is_empty() {
                return survey.integrate(0.0, |point| value(&stations[point].reading)) / survey.integrate(0.0, |_| 1.0);
            }
            survey.sites.iter().map(|&site| all[site].area * value(&readings[site])).sum::<f64>() / area + 0.0
        };
        let largest = |value: fn(&Reading<D>) -> f64| {
            stations.iter().fold(0.0, |most: f64, at| most.max(value(&at.reading).abs()))
        };

        let summary = &mut self.summary;
        summary.flow_across.push(self.sites.iter().map(|&site| readings[site].flow).sum::<f64>() + 0.0);
        summary.mean_opening.push(mean(|reading| reading.jump.solid[0]));
        summary.mean_slip.push(mean(|reading| shear(&reading.jump.solid)));
        summary.max_opening.push(largest(|reading| reading.jump.solid[0]));
        summary.max_slip.push(largest(|reading| shear(&reading.jump.solid)));
        summary.mean_normal_traction.push(mean(|reading| reading.traction[0]));
        summary.mean_shear_traction.push(mean(|reading| shear(&reading.traction)));
        let (whole, trimmed) =
            residuals::norms(survey, &stations.iter().map(|station| station.residuals).collect::<Vec<_>>());
        (summary.residuals, summary.trimmed_residuals) = (whole, trimmed.into_iter().collect());
        stations
    }

    fn station(&self, point: usize, recovered: &Recovered<'_, D>, readings: &[Reading<D>]) -> Station<D> {
        let (foot, reader) = (self.survey.sketch.points[point], &self.lips[point]);
        let lips = reader.read(recovered);
        let reading =
            if self.survey.sites.is_empty() { whole_rock(&lips[0]) } else { self.interpolate(point, readings) };
        let element = recovered.space.element(reader.cell);
        let evidence = Evidence {
            law: &self.crack.law,
            along: foot.along,
            element,
            lips: &lips,
            share: &reader.share,
            reading: &reading,
        };
        Station { foot, reading, lips, residuals: evidence.residuals() }
    }

    /// The reading at one of the sketch's points.
    pub fn interpolate(&self, point: usize, readings: &[Reading<D>]) -> Reading<D> {
        let (sharp, smooth) = (&self.survey.sharp[point], &self.survey.smooth[point]);
        let averaged = |value: &dyn Fn(&Reading<D>) -> Vector<D>| {
            smooth.terms().map(|(site, weight)| value(&readings[site]) * weight).sum()
        };
        let conduit = self.crack.law.is_conduit().then(|| ConduitReading {
            pressure: sharp.apply(|site| readings[site].conduit.map_or(0.0, |conduit| conduit.pressure)),
            flow: averaged(&|reading| reading.conduit.map_or_else(Vector::zeros, |conduit| conduit.flow)),
        });
        let jump = |axis: usize| sharp.apply_keeping_sign(|site| readings[site].jump.solid[axis]);
        let mut jump = Fields {
            solid: Vector::from_fn(|axis, _| jump(axis)),
            fluid: sharp.apply_keeping_sign(|site| readings[site].jump.fluid),
        };
        let mut pressures = [0, 1].map(|side| sharp.apply(|site| readings[site].pressures[side]));
        if self.survey.is_tip(point) {
            // A straight fit to a square root would miss the 0 at a tip.
            (jump, pressures) = (Fields::zero(), [0.5 * (pressures[0] + pressures[1]); 2]);
        }
        Reading {
            jump,
            traction: averaged(&|reading| reading.traction),
            inelastic_traction: Vector::from_fn(|axis, _| sharp.apply(|site| readings[site].inelastic_traction[axis])),
            flux: smooth.apply(|site| readings[site].flux),
            flow: 0.0,
            pressures,
            conduit,
        }
    }
}

/// The reading on a crack that the mesh does not see.
fn whole_rock<const D: usize>(lip: &Lip<D>) -> Reading<D> {
    Reading {
        jump: Fields::zero(),
        traction: lip.force.solid,
        inelastic_traction: Vector::zeros(),
        flux: -lip.force.fluid,
        flow: 0.0,
        pressures: [lip.value.fluid; 2],
        conduit: None,
    }
}
