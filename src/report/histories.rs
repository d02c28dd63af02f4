//! `histories.json`: the probes, the wells and the faults between the outputs, for plots.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{
    monitor::{MOST_PROBES, widths},
    stability::StressReader,
    summary::Summary,
};
use crate::{
    fem::contact::{Contact, RateRecord},
    geometry::Matrix,
    model::Model,
    time::History,
};

/// By the name of a column, a value for each time.
pub type Curves = IndexMap<String, Vec<f64>>;

#[derive(Default, Serialize, Deserialize)]
pub struct Histories {
    /// A time comes twice where a load jumps. A steady case has two of 0: the state in situ, and the steady one.
    pub times: Vec<f64>,
    pub probes: IndexMap<String, Curves>,
    pub wells: IndexMap<String, Curves>,
    pub cracks: IndexMap<String, FaultHistory>,
}

#[derive(Serialize, Deserialize)]
pub struct FaultHistory {
    pub max_coulomb_stress: Vec<f64>,
    /// Both are at the point that is nearest to failure at each time.
    pub effective_normal_stress: Vec<f64>,
    pub shear_stress: Vec<f64>,
    /// These are at the point of its peak.
    pub coefficient: f64,
    pub cohesion: f64,
    /// The effective ones in situ, from the most compressive. A 2D case has two, unless the fault dips.
    pub principal_stresses: Vec<f64>,
    /// Only under rate and state.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub slip_rates: Option<SlipRates>,
}

#[derive(Serialize, Deserialize)]
pub struct SlipRates {
    /// What its places are measured along, and where they start and end.
    pub axis: String,
    pub span: [f64; 2],
    #[serde(flatten)]
    pub record: RateRecord,
}

impl SlipRates {
    fn new<const D: usize>(model: &Model<D>, crack: usize, record: &RateRecord) -> Self {
        let shape = &model.cracks[crack].shape;
        let (bounds, axis) = (shape.bounds(), shape.bounds().size().imax());
        let (axis, span) = match D {
            2 => ("distance along the crack", [0.0, shape.given_length()]),
            _ => (["x", "y", "z"][axis], [bounds.min, bounds.max].map(|end| model.origin[axis] + end[axis])),
        };
        Self { axis: axis.into(), span, record: record.clone() }
    }
}

/// What is to be added at any `time`, from what is added at the `outputs`. It is linear between them, and starts from 0.
pub fn correction(outputs: &[f64], corrections: &[f64], time: f64) -> f64 {
    let next = outputs.partition_point(|&output| output < time);
    let (start, before) = next.checked_sub(1).map_or((0.0, 0.0), |last| (outputs[last], corrections[last]));
    match outputs.get(next) {
        Some(&end) if end > start => before + (corrections[next] - before) * (time - start) / (end - start),
        Some(_) => corrections[next],
        None => before,
    }
}

impl Histories {
    /// `faults` are the monitor's, each after its index among the cracks.
    pub fn new<const D: usize>(
        model: &Model<D>,
        history: &History,
        summary: &Summary,
        faults: &[(usize, &StressReader<'_, D>)],
        contact: Option<&Contact>,
    ) -> Self {
        let times: Vec<_> = history.rows.iter().map(|row| row.time).collect();
        let mut columns = (0..).map(|column: usize| Vec::from_iter(history.rows.iter().map(|row| row.values[column])));
        let mut next = || columns.next().unwrap_or_default();
        // The outputs are read with more care, so each curve is moved to pass through them.
        let row_of =
            |time: f64| times.partition_point(|&other| other <= time).checked_sub(1).filter(|&row| times[row] == time);
        let shared: Vec<_> =
            summary.times.iter().enumerate().filter_map(|(output, &time)| Some((output, row_of(time)?))).collect();
        let outputs = Vec::from_iter(shared.iter().map(|&(_, row)| times[row]));
        let through = |curve: Vec<f64>, exact: &[f64]| -> Vec<f64> {
            let corrections = Vec::from_iter(shared.iter().map(|&(output, row)| exact[output] - curve[row]));
            times
                .iter()
                .zip(curve)
                .map(|(&time, value)| rounded(value + correction(&outputs, &corrections, time)))
                .collect()
        };

        let mut histories = Self::default();
        for (name, probe) in summary.probes.iter().take(MOST_PROBES) {
            debug_assert_eq!(probe.columns(D).len(), widths(D)[0]);
            let curves = probe.columns(D).into_iter().map(|(_, column, exact)| (column, through(next(), &exact)));
            histories.probes.insert(name.clone(), curves.collect());
        }
        for (name, well) in &summary.wells {
            let (pressure, rate) = (next(), next());
            let steps =
                times.array_windows().zip(rate.array_windows()).map(|([from, to], [a, b])| 0.5 * (a + b) * (to - from));
            let volume =
                [0.0].into_iter().chain(steps).scan(0.0, |sum, step| Some(*sum + step).inspect(|next| *sum = *next));
            let volume = through(volume.collect(), &well.volume);
            let curves = [
                ("pressure", through(pressure, &well.pressure)),
                ("volume", volume),
                ("rate", through(rate, &well.rate)),
            ];
            histories
                .wells
                .insert(name.clone(), curves.into_iter().map(|(column, curve)| (column.into(), curve)).collect());
        }
        for &(crack, reader) in faults {
            let [max_coulomb_stress, effective_normal_stress, shear_stress] =
                [next(), next(), next()].map(|curve| curve.into_iter().map(rounded).collect());
            let point = summary.cracks[crack].stability.as_ref().map_or(0, |fault| fault.peak_point);
            let (foot, in_situ) = (&reader.feet[point], reader.in_situ_at(point));
            let (stress, pressure) = (in_situ.stress_at(&foot.position), in_situ.pressure_at(&foot.position));
            let mut principal_stresses = match D {
                2 => stress.fixed_resize::<2, 2>(0.0).symmetric_eigenvalues().as_slice().to_vec(),
                _ => Matrix::<3>::symmetric_eigenvalues(&stress.fixed_resize(0.0)).as_slice().to_vec(),
            };
            principal_stresses.extend(reader.friction.dip_degrees.as_ref().map(|_| model.in_situ.out_of_plane));
            principal_stresses.iter_mut().for_each(|stress| *stress += pressure);
            principal_stresses.sort_by(f64::total_cmp);
            let [coefficient, cohesion] =
                [&reader.friction.coefficient, &reader.friction.cohesion].map(|it| it.at(foot.along));
            histories.cracks.insert(
                model.cracks[crack].name.clone(),
                FaultHistory {
                    max_coulomb_stress,
                    effective_normal_stress,
                    shear_stress,
                    coefficient,
                    cohesion,
                    principal_stresses,
                    slip_rates: contact
                        .and_then(|it| it.rate_records.get(&crack))
                        .map(|it| SlipRates::new(model, crack, it)),
                },
            );
        }
        if summary.steady {
            (histories.probes, histories.wells) = Default::default();
        }
        Self { times, ..histories }
    }
}

/// To the six digits that a plot has use for.
fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}
