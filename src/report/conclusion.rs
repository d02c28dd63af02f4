//! Puts a run's last solve in the user's terms: totals over a thickness, magnitudes, dates and verdicts.

use indexmap::IndexMap;

use super::{Histories, Peak, Summary, Verdict};
use crate::{
    failure::pointer_to,
    model::{Calendar, Dimension, Model},
};

/// The keys whose results are per unit thickness in 2D.
const PER_THICKNESS: [&str; 4] = ["rate", "volume", "flow_across", "seismic_moment"];
/// A slip under this share of a fault's size is rounding error.
const LEAST_STRAIN: f64 = 1e-13;

pub fn conclude<const D: usize>(model: &Model<D>, summary: &mut Summary, histories: Option<&mut Histories>) {
    if let Some(thickness) = model.thickness {
        over_thickness(summary, histories, thickness);
    }
    if D == 3 || model.thickness.is_some() {
        add_magnitudes(model, summary);
    }
    model.calendar().inspect(|calendar| add_dates(summary, calendar));
    complete_errors(summary);
    summary.verdicts = verdicts(summary);
}

fn over_thickness(summary: &mut Summary, histories: Option<&mut Histories>, thickness: f64) {
    let balance = &mut summary.mass_balance;
    let mut series = vec![&mut balance.injected, &mut balance.boundary_outflow, &mut balance.stored];
    for well in summary.wells.values_mut() {
        let intakes = well.stretches.iter_mut().map(|stretch| &mut stretch.intake).chain(well.conduits.values_mut());
        series.extend(intakes.flat_map(|it| [&mut it.rate, &mut it.volume]).chain([&mut well.rate, &mut well.volume]));
    }
    for crack in summary.cracks.values_mut() {
        series.extend(
            crack.stability.as_mut().map(|it| &mut it.seismic_moment).into_iter().chain([&mut crack.flow_across]),
        );
    }
    let curves = histories.into_iter().flat_map(|histories| histories.wells.values_mut().flatten());
    series.extend(curves.filter(|(key, _)| PER_THICKNESS.contains(&key.as_str())).map(|curve| curve.1));
    let errors = summary.accuracy.iter_mut().flat_map(|accuracy| &mut accuracy.errors);
    let errors =
        errors.filter(|(pointer, _)| pointer.rsplit('/').next().is_some_and(|key| PER_THICKNESS.contains(&key)));
    series.into_iter().flatten().chain(errors.map(|error| error.1)).for_each(|value| *value *= thickness);
    summary.thickness = Some(thickness);
}

/// `⅔ (log₁₀ M₀ − 9.1)`, with the moment in N m.
fn add_magnitudes<const D: usize>(model: &Model<D>, summary: &mut Summary) {
    let newton_metres = model.units.in_si(Dimension::new(3, 1, 0));
    for (crack, own) in model.cracks.iter().zip(summary.cracks.values_mut()) {
        let Some(fault) = &mut own.stability else { continue };
        let can_slip = crack.law.slips() || crack.law.stiffness.shear.values()[0].is_finite();
        let magnitude = |(&moment, &slip): (&f64, &f64)| {
            let has_slipped = can_slip && moment > 0.0 && slip > LEAST_STRAIN * crack.shape.mean_length();
            has_slipped.then(|| ((moment * newton_metres).log10() - 9.1) / 1.5)
        };
        fault.magnitude = fault.seismic_moment.iter().zip(&own.max_slip).map(magnitude).collect();
    }
}

fn add_dates(summary: &mut Summary, calendar: &Calendar) {
    let date = |peak: &mut Peak| peak.date = calendar.date(peak.time);
    summary.dates = calendar.dates(&summary.times);
    summary.probes.values_mut().flat_map(|probe| &mut probe.peak_pressure).for_each(date);
    summary.wells.values_mut().flat_map(|well| &mut well.peak_pressure).for_each(date);
    for crack in summary.cracks.values_mut() {
        crack.instability_date = crack.instability_time.and_then(|time| calendar.date(time));
        crack
            .growth
            .iter_mut()
            .for_each(|it| it.first_growth_date = it.first_growth_time.and_then(|time| calendar.date(time)));
        let Some(fault) = &mut crack.stability else { continue };
        fault.first_failure_date = fault.first_failure_time.and_then(|time| calendar.date(time));
        fault.peak_coulomb_stress.iter_mut().chain(&mut fault.peak_slip_rate).for_each(date);
    }
}

/// Adds the estimates that follow from others.
fn complete_errors(summary: &mut Summary) {
    let Some(accuracy) = &mut summary.accuracy else { return };
    let errors = &mut accuracy.errors;
    // A peak at an output has the error of its series.
    let inherit = |errors: &mut IndexMap<String, f64>, owner: &str, series: &str, peak: &str| {
        if let Some(&error) = errors.get(&pointer_to(owner, series)) {
            errors.entry(format!("{owner}/{peak}/value")).or_insert(error);
        }
    };
    let probes = summary.probes.keys().map(|name| pointer_to("/probes", name));
    for owner in probes.chain(summary.wells.keys().map(|name| pointer_to("/wells", name))) {
        inherit(errors, &owner, "pressure", "peak_pressure");
    }
    if let Some(&error) = errors.get("/reservoir/max_subsidence") {
        errors.insert("/reservoir/max_uplift".into(), error);
    }
    for (name, crack) in &summary.cracks {
        let owner = pointer_to("/cracks", name);
        inherit(errors, &owner, "max_coulomb_stress", "peak_coulomb_stress");
        let exact =
            [("area", crack.area), ("strike_degrees", crack.strike_degrees), ("dip_degrees", crack.dip_degrees)];
        errors.extend(exact.iter().filter(|it| it.1.is_some()).map(|it| (pointer_to(&owner, it.0), 0.0)));
        let moments = crack.stability.iter().flat_map(|fault| fault.seismic_moment.iter().zip(&fault.magnitude));
        let least = moments.filter(|it| it.1.is_some()).map(|it| *it.0).reduce(f64::min);
        if let Some((least, error)) = least.zip(errors.get(&pointer_to(&owner, "seismic_moment")).copied()) {
            errors.insert(pointer_to(&owner, "magnitude"), (1.0 + error / least).log10() / 1.5);
        }
    }
}

fn verdicts(summary: &Summary) -> Vec<Verdict> {
    let verdict = |(name, crack): (&String, &super::CrackSummary)| {
        let fault = crack.stability.as_ref()?;
        Some(Verdict {
            crack: name.clone(),
            first_failure_time: fault.first_failure_time,
            first_failure_date: fault.first_failure_date.clone(),
            instability_time: crack.instability_time,
            instability_date: crack.instability_date.clone(),
            peak_coulomb_stress: fault.peak_coulomb_stress.clone()?,
            marginal: summary.accuracy.as_ref().is_some_and(|accuracy| accuracy.marginal.contains(name))
                && crack.instability_time.is_none(),
        })
    };
    let mut verdicts: Vec<_> = summary.cracks.iter().filter_map(verdict).collect();
    let rank = |it: &Verdict| (it.first_failure_time.unwrap_or(f64::INFINITY), -it.peak_coulomb_stress.value);
    verdicts.sort_by(|a, b| rank(a).0.total_cmp(&rank(b).0).then(rank(a).1.total_cmp(&rank(b).1)));
    verdicts
}
