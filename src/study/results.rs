//! The part of a member's `result.json` that goes into its row.

use std::{fs, io, path::Path};

use super::{plan::Plan, table::MemberRow};
use crate::{
    export::summary_tables::{self, error_column, norm_unit},
    model::{Dimension, Units},
    report::{CrackSummary, Peak, Residuals, Summary},
};

/// A table stops at about so many cells, but never before so many columns. This bounds its memory, which
/// would otherwise grow as the members times the cracks.
pub const MOST_CELLS: usize = 2_000_000;
const FEWEST_COLUMNS: usize = 200;

pub fn read(folder: &Path) -> io::Result<Summary> {
    Ok(serde_json::from_slice(&fs::read(folder.join("result.json"))?)?)
}

fn last(series: &[f64]) -> Option<f64> {
    series.last().copied()
}

/// Older results have only the outputs for it, of which the one of the largest `height` counts.
fn peak(own: &Option<Peak>, series: &[f64], height: fn(f64) -> f64) -> Option<f64> {
    own.as_ref()
        .map(|peak| peak.value)
        .or_else(|| series.iter().copied().max_by(|a, b| height(*a).total_cmp(&height(*b))))
}

/// Adds the values at the last output time, and the peaks over the whole run. On a chosen mesh their errors follow.
pub fn add(row: &mut MemberRow, summary: &Summary, plan: &Plan, member: usize) {
    let units = &summary.units;
    row.system = Some(format!("{}, {}, {}", units.length, units.pressure, units.time));
    row.set("warnings", summary.warnings.len(), "");
    row.set("unknowns", summary.solver.unknowns, "");
    row.set("seconds", summary.solver.seconds.total, "");
    row.set("time", last(&summary.times), &units.time);
    row.set("mass_balance.relative_error", summary.mass_balance.relative_error, "");
    let room = (MOST_CELLS / plan.count()).max(FEWEST_COLUMNS);
    let (mut errors, mut omitted) = (Vec::new(), 0);
    each_result(summary, plan.axes(member), plan.is_convergence(), &mut |keys, value, unit| {
        if row.cells.len() + errors.len() >= room {
            omitted += 1;
            return;
        }
        let column = keys.join(".");
        if summary.accuracy.is_some() && keys[2] != "residuals" {
            errors.push((error_column(&column), error_of(summary, keys), unit.to_owned()));
        }
        row.set(column, value, unit);
    });
    if omitted > 0 {
        row.set("omitted", format!("{omitted} more results do not fit in the table; see the member's result.json"), "");
    }
    if let Some(accuracy) = &summary.accuracy {
        row.set("tolerance", accuracy.tolerance, "");
        row.set("met", accuracy.met, "");
        errors.into_iter().for_each(|(column, error, unit)| row.set(column, error, &unit));
    }
    if let Some(date) = summary.dates.last() {
        for (name, fault) in summary.cracks.iter().filter_map(|(name, crack)| Some((name, crack.stability.as_ref()?))) {
            if row.cells.contains_key(&format!("cracks.{name}.first_failure_time")) {
                row.set(format!("cracks.{name}.first_failure_date"), fault.first_failure_date.clone(), "");
            }
        }
        row.set("date", date.clone(), "");
    }
}

/// The estimate for a column's result. It holds at every time and for every component, and in older results for a peak too.
fn error_of(summary: &Summary, keys: &[&str]) -> Option<f64> {
    let (&last, owner) = keys.split_last()?;
    let result = match last {
        "peak_pressure" => "pressure",
        "peak_coulomb_stress" => "max_coulomb_stress",
        "displacement_x" | "displacement_y" | "displacement_z" => "displacement",
        other => other,
    };
    let [own, of_series] =
        [&[last, "value"][..], &[result]].map(|keys| summary_tables::error(summary, &[owner, keys].concat()));
    own.or(of_series)
}

/// Gives `put` the parts of the column's name, the value and the unit of each result of the wells, probes and cracks.
fn each_result(summary: &Summary, axes: usize, with_trimmed: bool, put: &mut impl FnMut(&[&str], Option<f64>, &str)) {
    let units @ Units { length, pressure, .. } = &summary.units;
    let (volume, intensity) =
        (units.label(summary_tables::volume(summary, axes)), units.label(Dimension::STRESS_INTENSITY));
    for (name, well) in &summary.wells {
        put(&["wells", name, "pressure"], last(&well.pressure), pressure);
        put(&["wells", name, "peak_pressure"], peak(&well.peak_pressure, &well.pressure, f64::abs), pressure);
        put(&["wells", name, "volume"], last(&well.volume), &volume);
        put(&["wells", name, "rate"], last(&well.rate), &units.label(summary_tables::rate(summary, axes)));
    }
    for (name, probe) in &summary.probes {
        put(&["probes", name, "pressure"], last(&probe.pressure), pressure);
        put(&["probes", name, "peak_pressure"], peak(&probe.peak_pressure, &probe.pressure, f64::abs), pressure);
        for (axis, &value) in ["x", "y", "z"].iter().zip(probe.displacement.last().into_iter().flatten()) {
            put(&["probes", name, &format!("displacement_{axis}")], Some(value), length);
        }
    }
    for (name, crack) in &summary.cracks {
        for (quantity, value, dimension) in crack_results(crack, summary_tables::rate(summary, axes).length) {
            put(&["cracks", name, quantity], value, &units.label(dimension));
        }
        for (index, tip) in crack.tips.iter().flatten().enumerate() {
            put(&["cracks", name, "tips", &index.to_string(), "k_i"], last(&tip.k_i), &intensity);
            put(&["cracks", name, "tips", &index.to_string(), "k_ii"], last(&tip.k_ii), &intensity);
        }
        let trimmed = crack.trimmed_residuals.iter().filter(|_| with_trimmed);
        let trimmed = trimmed.map(|(percent, norms)| (format!("trimmed_residuals.{percent}"), norms));
        for (group, norms) in [("residuals".into(), &crack.residuals)].into_iter().chain(trimmed) {
            for (norm, value) in Residuals::NAMES.iter().zip(norms.values()) {
                put(&["cracks", name, &group, norm], Some(value), &norm_unit(norm, units, axes));
            }
        }
    }
}

/// A volume has so many `axes`.
fn crack_results(crack: &CrackSummary, axes: i32) -> Vec<(&'static str, Option<f64>, Dimension)> {
    let mut values = vec![
        ("flow_across", last(&crack.flow_across), Dimension::new(axes, 0, -1)),
        ("mean_opening", last(&crack.mean_opening), Dimension::LENGTH),
        ("mean_slip", last(&crack.mean_slip), Dimension::LENGTH),
        ("max_opening", last(&crack.max_opening), Dimension::LENGTH),
        ("max_slip", last(&crack.max_slip), Dimension::LENGTH),
        ("mean_normal_traction", last(&crack.mean_normal_traction), Dimension::PRESSURE),
        ("mean_shear_traction", last(&crack.mean_shear_traction), Dimension::PRESSURE),
    ];
    if let Some(fault) = &crack.stability {
        values.extend([
            ("max_coulomb_stress", last(&fault.max_coulomb_stress), Dimension::PRESSURE),
            (
                "peak_coulomb_stress",
                peak(&fault.peak_coulomb_stress, &fault.max_coulomb_stress, |it| it),
                Dimension::PRESSURE,
            ),
            ("slipping_fraction", last(&fault.slipping_fraction), Dimension::NONE),
            ("first_failure_time", fault.first_failure_time, Dimension::TIME),
            ("seismic_moment", last(&fault.seismic_moment), Dimension::new(axes, 1, 0)),
            ("pressure_to_slip", fault.pressure_to_slip, Dimension::PRESSURE),
        ]);
        values.push(("instability_time", crack.instability_time, Dimension::TIME));
        values.extend(
            fault.peak_slip_rate.as_ref().map(|peak| ("peak_slip_rate", Some(peak.value), Dimension::VELOCITY)),
        );
        values.extend(fault.magnitude.last().map(|&magnitude| ("magnitude", magnitude, Dimension::NONE)));
    }
    if let Some(growth) = &crack.growth {
        values.push(("length", last(&growth.length), Dimension::LENGTH));
        values.push(("first_growth_time", growth.first_growth_time, Dimension::TIME));
        values.extend(crack.stability.is_none().then_some((
            "instability_time",
            crack.instability_time,
            Dimension::TIME,
        )));
    }
    values
}
