//! The short tables that `run` and `submit` end with.

use std::{
    io::{self, Write},
    path::Path,
};

use indexmap::IndexSet;

use crate::{
    export::{Results, summary_tables::error},
    plot::{format_error, format_number},
    report::{CrackSummary, Peak, Summary, Verdict},
    study::Table,
};

/// Of the faults, and of the wells.
const MOST_ROWS: usize = 10;
/// In letters.
const LONGEST_NAME: usize = 32;

/// The verdicts, the growth, the wells' peaks and the subsidence, then the accuracy and the warnings.
pub fn say(summary: &Summary) {
    let growth = growth(summary);
    print(&(faults(summary) + &growth + &wells(summary) + &ground(summary)));
    if let Some(accuracy) = &summary.accuracy {
        let passes = if accuracy.passes == 1 { "1 pass".to_owned() } else { format!("{} passes", accuracy.passes) };
        match accuracy.met {
            true => eprintln!("the tolerance of {} was met in {passes}", accuracy.tolerance),
            false => eprintln!("the tolerance of {} was not met in {passes}; the warnings say why", accuracy.tolerance),
        }
    } else if !(summary.verdicts.is_empty()
        && growth.is_empty()
        && summary.wells.is_empty()
        && summary.reservoir.is_none())
    {
        eprintln!("on a given mesh these have no estimate of their error; leave out \"mesh\" to get one");
    }
    summary.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
}

/// For the members of a study, by their folders.
pub fn say_of_study<P: AsRef<Path>>(table: &Table, folders: impl Iterator<Item = P>) {
    print(&probabilities(table));
    let (mut met, mut warnings) = (Vec::new(), IndexSet::<_>::from_iter(table.warnings.clone()));
    for summary in folders.filter_map(|folder| Results::summary_in(folder.as_ref()).ok()) {
        met.extend(summary.accuracy.map(|accuracy| accuracy.met));
        warnings.extend(summary.warnings);
    }
    if !met.is_empty() {
        eprintln!("{} of {} members met their tolerance", met.iter().filter(|&&met| met).count(), met.len());
    }
    warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
}

/// A reader that has gone away is no failure of the run.
fn print(text: &str) {
    let _ = io::stdout().write_all(text.as_bytes());
}

fn with_error(value: f64, error: Option<f64>) -> String {
    let error = error.filter(|&error| error > 0.0).map(|error| format!(" ± {}", format_error(error)));
    format_number(value) + &error.unwrap_or_default()
}

/// A time, with the day of its date.
fn moment(summary: &Summary, time: f64, error: Option<f64>, date: Option<&String>) -> String {
    let day = date.and_then(|date| date.split('T').next()).map(|day| format!(" ({day})"));
    format!("{} {}{}", with_error(time, error), summary.units.time, day.unwrap_or_default())
}

fn peak(summary: &Summary, keys: [&str; 3], peak: &Peak) -> [String; 2] {
    let value = with_error(peak.value, error(summary, &[&keys[..], &["value"]].concat()));
    [value, if summary.steady { String::new() } else { moment(summary, peak.time, None, peak.date.as_ref()) }]
}

fn faults(summary: &Summary) -> String {
    let row = |own @ Verdict {
                   crack, first_failure_time, first_failure_date, peak_coulomb_stress, marginal, ..
               }: &Verdict| {
        let (fault, error) = (summary.cracks.get(crack).and_then(|it| it.stability.as_ref()), |key| {
            error(summary, &["cracks", crack, key])
        });
        let verdict = match (*first_failure_time, if *marginal { "may fail" } else { "fails" }) {
            (None, _) => if *marginal { "may hold" } else { "holds" }.to_owned(),
            (Some(_), fails) if summary.steady => fails.to_owned(),
            (Some(0.0), fails) => format!("{fails} from the start"),
            (Some(time), fails) => format!(
                "{fails} at {}",
                moment(summary, time, error("first_failure_time"), first_failure_date.as_ref())
            ),
        };
        let verdict = match own.instability_time {
            None => verdict,
            Some(0.0) => format!("{verdict}, and runs away"),
            Some(time) => format!(
                "{verdict}, runs away at {}",
                moment(summary, time, error("instability_time"), own.instability_date.as_ref())
            ),
        };
        let [value, time] = peak(summary, ["cracks", crack, "peak_coulomb_stress"], peak_coulomb_stress);
        let to_slip = fault.and_then(|fault| fault.pressure_to_slip).map(format_number).unwrap_or_default();
        // The slip of its springs has a moment too, which would read as an event on a fault that holds.
        let slid =
            fault.filter(|it| first_failure_time.is_some() || it.slipping_fraction.iter().any(|&share| share > 0.0));
        let magnitude = slid.and_then(|fault| fault.magnitude.iter().flatten().copied().reduce(f64::max));
        vec![name(crack), verdict, value, time, to_slip, magnitude.map(|it| format!("{it:.1}")).unwrap_or_default()]
    };
    let (rows, unit) = (Vec::from_iter(summary.verdicts.iter().take(MOST_ROWS).map(row)), &summary.units.pressure);
    let [peak, to_slip] = ["peak Coulomb stress", "pressure to slip"].map(|title| format!("{title} [{unit}]"));
    let mut text = aligned(&["fault", "verdict", &peak, "at", &to_slip, "magnitude"], &rows);
    if let Some(rest) = summary.verdicts.get(MOST_ROWS..).filter(|rest| !rest.is_empty()) {
        let failing = rest.iter().filter(|verdict| verdict.first_failure_time.is_some()).count();
        text += &format!("and {} more faults, of which {failing} fail; result.json has them\n", rest.len());
    }
    if rows.iter().any(|row| !row[5].is_empty()) {
        text += "a magnitude counts all of a fault's slip as one event, slow slip too\n";
    }
    text
}

fn growth(summary: &Summary) -> String {
    let row = |(crack, own): (&String, &CrackSummary)| {
        let (growth, error) = (own.growth.as_ref()?, |key| error(summary, &["cracks", crack, key]));
        let event = |verb: &str, key, time: f64, date: &Option<String>| match summary.steady {
            true => verb.to_owned(),
            false => format!("{verb} at {}", moment(summary, time, error(key), date.as_ref())),
        };
        let events = [
            growth.first_growth_time.map(|time| event("grows", "first_growth_time", time, &growth.first_growth_date)),
            own.instability_time.map(|time| event("runs away", "instability_time", time, &own.instability_date)),
        ];
        let events = Vec::from_iter(events.into_iter().flatten());
        let verdict = if events.is_empty() { "does not grow".to_owned() } else { events.join(", ") };
        Some(vec![name(crack), verdict, with_error(*growth.length.last()?, error("length"))])
    };
    let rows = Vec::from_iter(summary.cracks.iter().filter_map(row));
    let title = format!("length at the last output [{}]", summary.units.length);
    aligned(&["crack", "growth", &title], &rows[..rows.len().min(MOST_ROWS)])
        + &more(rows.len(), "cracks; result.json has them")
}

fn wells(summary: &Summary) -> String {
    let mut peaks: Vec<_> =
        summary.wells.iter().filter_map(|(name, well)| Some((name, well.peak_pressure.as_ref()?))).collect();
    peaks.sort_by(|a, b| b.1.value.abs().total_cmp(&a.1.value.abs()));
    let row = |&(well, own): &(&String, &Peak)| {
        [&[name(well)][..], &peak(summary, ["wells", well, "peak_pressure"], own)].concat()
    };
    let title = format!("peak pressure [{}]", summary.units.pressure);
    let text = aligned(&["well", &title, "at"], &Vec::from_iter(peaks.iter().take(MOST_ROWS).map(row)));
    text + &more(peaks.len(), "wells; result.json has them")
}

fn ground(summary: &Summary) -> String {
    let Some(reservoir) = &summary.reservoir else { return String::new() };
    let row = |(kind, series): (&str, &Vec<f64>)| {
        let Peak { value, time, .. } = Peak::among(&summary.times, series, |value| value);
        let date = summary.times.iter().position(|&own| own == time).and_then(|output| summary.dates.get(output));
        let error = error(summary, &["reservoir", "max_subsidence"]);
        let is_clear = kind == "subsidence" || value > error.unwrap_or_default();
        is_clear.then(|| vec![kind.to_owned(), with_error(value, error), moment(summary, time, None, date)])
    };
    let rows =
        [("subsidence", &reservoir.max_subsidence), ("uplift", &reservoir.max_uplift)].into_iter().filter_map(row);
    aligned(&["ground", &format!("largest [{}]", summary.units.length), "at"], &Vec::from_iter(rows))
}

fn probabilities(table: &Table) -> String {
    let statistics = &table.statistics;
    let row = |((crack, shares), errors): ((&String, &Vec<f64>), &Vec<f64>)| {
        let [share, error] = [shares, errors].map(|series| 100.0 * series.last().copied().unwrap_or_default());
        let influences = statistics.sensitivity.get(&format!("cracks.{crack}.peak_coulomb_stress"));
        let first = influences
            .and_then(|all| all.first())
            .map(|it| format!("{} ({:.0}%)", printable(&it.parameter), 100.0 * it.share));
        vec![name(crack), format!("{share:.1} ± {}", format_error(error)), first.unwrap_or_default()]
    };
    let all = statistics.failure_probability.iter().zip(statistics.failure_probability_error.values());
    let titles =
        ["fault", "probability of failure by the last output [%]", "what matters most (its share of the variance)"];
    aligned(&titles, &Vec::from_iter(all.take(MOST_ROWS).map(row)))
        + &more(statistics.failure_probability.len(), "faults; table.json has them")
}

fn more(count: usize, what: &str) -> String {
    if count > MOST_ROWS { format!("and {} more {what}\n", count - MOST_ROWS) } else { String::new() }
}

/// A user's text, with nothing that a terminal would obey.
fn printable(text: &str) -> String {
    text.chars().map(|letter| if letter.is_control() { '\u{fffd}' } else { letter }).collect()
}

fn name(text: &str) -> String {
    let is_long = text.chars().count() > LONGEST_NAME;
    printable(text).chars().take(LONGEST_NAME - usize::from(is_long)).chain(is_long.then_some('…')).collect()
}

/// Without the columns that no row fills.
fn aligned(titles: &[&str], rows: &[Vec<String>]) -> String {
    let filled = (0..titles.len()).filter(|&column| rows.iter().any(|row| !row[column].is_empty()));
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).fold(titles[column].chars().count(), usize::max)
    };
    let columns: Vec<_> = filled.map(|column| (column, width(column))).collect();
    let line = |cell: &dyn Fn(usize) -> String| {
        String::from_iter(columns.iter().map(|&(column, width)| format!("{:width$}  ", cell(column))))
            .trim_end()
            .to_owned()
            + "\n"
    };
    let head = (!rows.is_empty()).then(|| line(&|column| titles[column].into()));
    head.into_iter().chain(rows.iter().map(|row| line(&|column| row[column].clone()))).collect()
}
