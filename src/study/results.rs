//! The part of a member's `result.json` that goes into its row.

use std::{fs, io, path::Path};

use super::{
    plan::{Plan, StudyKind},
    table::MemberRow,
};
use crate::{
    export::summary_tables::{self, norm_unit},
    model::Dimension,
    report::{CrackSummary, Residuals, Summary},
};

/// A table stops at about so many cells, but never before so many columns. This bounds its memory, which
/// would otherwise grow as the members times the cracks.
const MOST_CELLS: usize = 2_000_000;
const FEWEST_COLUMNS: usize = 200;

pub fn read(folder: &Path) -> io::Result<Summary> {
    Ok(serde_json::from_slice(&fs::read(folder.join("result.json"))?)?)
}

fn last(series: &[f64]) -> Option<f64> {
    series.last().copied()
}

/// The entry that is largest in size, with its sign.
fn peak(series: &[f64]) -> Option<f64> {
    series.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()))
}

/// Adds the values at the last output time, and the peaks over all of them.
pub fn add(row: &mut MemberRow, summary: &Summary, plan: &Plan, member: usize) {
    let units = &summary.units;
    row.system = Some(format!("{}, {}, {}", units.length, units.pressure, units.time));
    row.set("warnings", summary.warnings.len(), "");
    row.set("unknowns", summary.solver.unknowns, "");
    row.set("seconds", summary.solver.seconds.total, "");
    row.set("time", last(&summary.times), &units.time);
    row.set("mass_balance.relative_error", summary.mass_balance.relative_error, "");
    let mut cells = RowFiller {
        row,
        summary,
        axes: plan.axes(member),
        room: (MOST_CELLS / plan.count()).max(FEWEST_COLUMNS),
        omitted: 0,
    };
    for (name, well) in &summary.wells {
        cells.put(format!("wells.{name}.pressure"), last(&well.pressure), Dimension::PRESSURE);
        cells.put(format!("wells.{name}.peak_pressure"), peak(&well.pressure), Dimension::PRESSURE);
        let volume = summary_tables::volume(summary, cells.axes as usize);
        cells.put(format!("wells.{name}.volume"), last(&well.volume), volume);
    }
    for (name, probe) in &summary.probes {
        cells.put(format!("probes.{name}.pressure"), last(&probe.pressure), Dimension::PRESSURE);
        cells.put(format!("probes.{name}.peak_pressure"), peak(&probe.pressure), Dimension::PRESSURE);
        for (axis, &value) in ["x", "y", "z"].iter().zip(probe.displacement.last().into_iter().flatten()) {
            cells.put(format!("probes.{name}.displacement_{axis}"), Some(value), Dimension::LENGTH);
        }
    }
    for (name, crack) in &summary.cracks {
        cells.crack(&format!("cracks.{name}"), crack);
        cells.residuals(&format!("cracks.{name}.residuals"), &crack.residuals);
        for (percent, residuals) in
            crack.trimmed_residuals.iter().filter(|_| matches!(plan.kind, StudyKind::Convergence(_)))
        {
            cells.residuals(&format!("cracks.{name}.trimmed_residuals.{percent}"), residuals);
        }
    }
    if cells.omitted > 0 {
        let note = format!("{} more results do not fit in the table; see the member's result.json", cells.omitted);
        row.set("omitted", note, "");
    }
}

/// Adds results to a row while there is room, and counts the rest.
struct RowFiller<'a> {
    row: &'a mut MemberRow,
    summary: &'a Summary,
    axes: i32,
    room: usize,
    omitted: usize,
}

impl RowFiller<'_> {
    fn put(&mut self, column: String, value: Option<f64>, dimension: Dimension) {
        self.put_in(column, value, &self.summary.units.label(dimension));
    }

    fn put_in(&mut self, column: String, value: Option<f64>, unit: &str) {
        if self.row.cells.len() < self.room {
            self.row.set(column, value, unit);
        } else {
            self.omitted += 1;
        }
    }

    fn crack(&mut self, prefix: &str, crack: &CrackSummary) {
        let mut values = vec![
            ("flow_across", last(&crack.flow_across), Dimension::new(self.axes, 0, -1)),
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
                ("peak_coulomb_stress", fault.max_coulomb_stress.iter().copied().reduce(f64::max), Dimension::PRESSURE),
                ("slipping_fraction", last(&fault.slipping_fraction), Dimension::NONE),
                ("first_failure_time", fault.first_failure_time, Dimension::TIME),
                ("seismic_moment", last(&fault.seismic_moment), Dimension::new(self.axes, 1, 0)),
            ]);
        }
        for (name, value, dimension) in values {
            self.put(format!("{prefix}.{name}"), value, dimension);
        }
        let intensity = format!("{} {}^0.5", self.summary.units.pressure, self.summary.units.length);
        for (index, tip) in crack.tips.iter().flatten().enumerate() {
            self.put_in(format!("{prefix}.tips.{index}.k_i"), last(&tip.k_i), &intensity);
            self.put_in(format!("{prefix}.tips.{index}.k_ii"), last(&tip.k_ii), &intensity);
        }
    }

    fn residuals(&mut self, prefix: &str, residuals: &Residuals) {
        for (name, value) in Residuals::NAMES.iter().zip(residuals.values()) {
            let unit = norm_unit(name, &self.summary.units, self.axes as usize);
            self.put_in(format!("{prefix}.{name}"), Some(value), &unit);
        }
    }
}
