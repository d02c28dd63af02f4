//! An uncertainty study's table: a row for each draw, and their statistics.

use std::{fs, io, path::Path};

use indexmap::IndexMap;
use serde_json::Map;

use super::{Drawn, Sampling, Statistics};
use crate::{
    export::{DRAWS, summary_tables::error_column},
    report::{Summary, stability::DrawResults},
    study::{
        Outcome, Table,
        plan::Plan,
        results::{self, MOST_CELLS},
        table::MemberRow,
    },
    wording::named,
};

const FAILURE: &str = "first_failure_time";
const PEAK: &str = "peak_coulomb_stress";

/// What the solved draws have found.
#[derive(Default)]
struct Findings {
    statistics: Statistics,
    /// Their numbers.
    draws: Vec<usize>,
    /// For each fault and each draw: its first failure, which is infinite if it holds, and its peak.
    faults: IndexMap<String, [Vec<f64>; 2]>,
}

impl Findings {
    /// Adds a solve that so many draws share. `judged` has the faults that differ among them.
    fn add(&mut self, draws: std::ops::Range<usize>, summary: &Summary, judged: &DrawResults) {
        (self.statistics.times, self.statistics.dates) = (summary.times.clone(), summary.dates.clone());
        for (name, fault) in summary.cracks.iter().filter_map(|(name, crack)| Some((name, crack.stability.as_ref()?))) {
            let [failures, peaks] = self.faults.entry(name.clone()).or_default();
            // A file's faults may lie outside the domain in some draws.
            failures.resize(self.draws.len(), f64::INFINITY);
            peaks.resize(self.draws.len(), f64::NAN);
            if let Some(own) = judged.get(name) {
                failures.extend(own.first_failure_time.iter().map(|time| time.unwrap_or(f64::INFINITY)));
                peaks.extend(&own.peak_coulomb_stress);
            } else {
                failures.extend(draws.clone().map(|_| fault.first_failure_time.unwrap_or(f64::INFINITY)));
                peaks.extend(
                    draws.clone().map(|_| fault.peak_coulomb_stress.as_ref().map_or(f64::NAN, |peak| peak.value)),
                );
            }
        }
        self.draws.extend(draws);
        for [failures, peaks] in self.faults.values_mut() {
            failures.resize(self.draws.len(), f64::INFINITY);
            peaks.resize(self.draws.len(), f64::NAN);
        }
    }

    /// A warning, if there are any.
    fn failures_at_start(&self) -> Option<String> {
        let at_start = |failures: &[f64]| failures.iter().filter(|&&time| time == 0.0).count();
        let counts = self.faults.iter().map(|(name, [failures, _])| (name, at_start(failures))).filter(|it| it.1 > 0);
        // In a steady case every failure has the time 0.
        let names = named("crack", counts.clone().map(|it| it.0)).filter(|_| self.statistics.times != [0.0])?;
        Some(format!(
            "up to {} of {} draws fail {names} from the start, and count in the probabilities; if the site is known to be at \
             rest, narrow the stresses or the friction",
            counts.map(|it| it.1).max()?,
            self.draws.len()
        ))
    }

    /// The likeliest to fail first, and of those that never do the nearest to it.
    fn rank(&mut self) {
        let rank = |[failures, peaks]: &[Vec<f64>; 2]| {
            let early: f64 = failures.iter().filter(|time| time.is_finite()).sum();
            let count = failures.iter().filter(|time| time.is_finite()).count() as f64;
            [-count, early, -peaks.iter().copied().fold(f64::MIN, f64::max)]
        };
        self.faults.sort_by(|_, a, _, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal));
    }
}

fn read_shared(folder: &Path) -> io::Result<(Summary, DrawResults)> {
    Ok((results::read(folder)?, serde_json::from_slice(&fs::read(folder.join(DRAWS))?)?))
}

/// `outcomes` has one for each solve.
pub fn tabulate(plan: &Plan, sampling: &Sampling, drawn: &Drawn, outcomes: &[Outcome]) -> Table {
    let row = |(draw, (values, outcome)): (usize, (&Vec<f64>, &Outcome))| {
        let mut row = MemberRow::new(draw, outcome, Map::new());
        sampling.parameters.iter().zip(values).for_each(|(it, &value)| row.set(&it.key, value, &it.values.unit));
        row
    };
    let mut rows: Vec<_> = drawn.values.iter().zip(outcomes.iter().cycle()).enumerate().map(row).collect();
    let (mut findings, mut warnings, mut warned) = (Findings::default(), drawn.warnings.clone(), Vec::new());
    for (member, folder) in outcomes.iter().enumerate().filter_map(|(member, it)| Some((member, it.folder.as_ref()?))) {
        if !drawn.is_shared {
            let Some(summary) = rows[member].or_note(results::read(folder)) else { continue };
            results::add(&mut rows[member], &summary, plan, member);
            findings.add(member..member + 1, &summary, &DrawResults::new());
            warned.extend(summary.warnings.into_iter().find(|warning| !drawn.warnings.contains(warning)));
        } else if let Some((summary, judged)) = rows[0].or_note(read_shared(folder)) {
            findings.add(0..rows.len(), &summary, &judged);
            findings.rank();
            warnings.extend(fill_shared(&mut rows, &findings, &summary));
            warnings.extend(summary.warnings.into_iter().filter(|warning| !drawn.warnings.contains(warning)));
        }
    }
    findings.rank();
    warnings.extend(
        warned.first().map(|first| format!("the solves of {} draws have warnings, such as: {first}", warned.len())),
    );
    warnings.extend(findings.failures_at_start());
    let lost = outcomes.iter().filter(|outcome| outcome.error.is_some()).count();
    if lost > 0 && !findings.draws.is_empty() {
        warnings.push(format!(
            "the solves of {lost} draws failed, and the statistics leave them out. If those are the draws in which a fault fails, \
             its probability is too low"
        ));
    }

    let table = Table::new(rows, None);
    let Findings { mut statistics, draws, faults } = findings;
    let of_solved =
        |column: &str| Vec::from_iter(draws.iter().map(|&draw| table.rows[draw][column].as_f64().unwrap_or(f64::NAN)));
    let is_result = |column: &&str| {
        let is_error = column.strip_suffix(&error_column("")).is_some_and(|own| table.rows[0].contains_key(own));
        let is_other = column.contains(".residuals.") || column.ends_with("_date") || column.ends_with(FAILURE);
        ["wells.", "probes.", "cracks."].iter().any(|list| column.starts_with(list)) && !is_error && !is_other
    };
    let own = table.columns().filter(is_result).filter(|_| !drawn.is_shared);
    let mut columns: IndexMap<_, _> = own.map(|column| (column.to_owned(), of_solved(column))).collect();
    for (name, [failures, peaks]) in faults {
        statistics.add_fault(&name, &failures);
        columns.extend([(format!("cracks.{name}.{FAILURE}"), failures), (format!("cracks.{name}.{PEAK}"), peaks)]);
    }
    if !draws.is_empty() {
        statistics.add_columns(
            &columns,
            &Vec::from_iter(sampling.parameters.iter().map(|it| (&*it.key, of_solved(&it.key)))),
        );
    }
    Table { statistics, warnings, ..table }
}

/// Gives a warning if some faults do not fit in the table.
fn fill_shared(rows: &mut [MemberRow], findings: &Findings, summary: &Summary) -> Option<String> {
    let room = (MOST_CELLS / (2 * rows.len())).max(1);
    for (name, [failures, peaks]) in findings.faults.iter().take(room) {
        let [failure, peak] = [FAILURE, PEAK].map(|key| format!("cracks.{name}.{key}"));
        for (row, (&time, &stress)) in rows.iter_mut().zip(failures.iter().zip(peaks)) {
            row.set(&failure, time.is_finite().then_some(time), &summary.units.time);
            row.set(&peak, stress, &summary.units.pressure);
        }
    }
    named("crack", findings.faults.keys().skip(room)).map(|names| {
        format!("the rows have no room for {names}; the statistics have them, and the member's {DRAWS} has each draw")
    })
}
