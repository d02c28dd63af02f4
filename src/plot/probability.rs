//! An uncertainty study's faults: how likely each is to fail, by when, and what that depends on.

use super::{
    chart::{ChartAxis, ColourScale, Figure, Line, Panel, Pen, series_colour},
    options::PlotOptions,
    ranking::{self, Row},
    series::{error_bars, numbered_line},
    site_map,
    verdicts::{self, MOST_CURVES, MOST_ROWS},
    wording::{at_time, time_axis},
};
use crate::{
    export::{Layout, ReadError},
    study::{Influence, Table},
};

/// The probability is drawn at the ends of this many even parts of the run, and at the outputs.
const EVEN_PARTS: u32 = 200;
/// Of each result's parameters, and of the results.
const MOST_PARAMETERS: usize = 12;
const MOST_RESULTS: usize = 4;

/// A fault's name, and its probability at each output with the sampling error, in percent.
struct Fault<'a> {
    name: &'a str,
    percents: Vec<[f64; 2]>,
}

impl Fault<'_> {
    fn last(&self) -> [f64; 2] {
        self.percents.last().copied().unwrap_or_default()
    }
}

/// The likeliest first.
fn faults(table: &Table) -> Vec<Fault<'_>> {
    let all = table.statistics.failure_probability.iter().zip(table.statistics.failure_probability_error.values());
    let percents = |shares: &[f64], errors: &[f64]| {
        shares.iter().zip(errors).map(|(share, error)| [100.0 * share, 100.0 * error]).collect()
    };
    all.map(|((name, shares), errors)| Fault { name, percents: percents(shares, errors) }).collect()
}

fn axis() -> ChartAxis {
    ChartAxis::new("probability of failure", "%")
}

fn title(layout: &Layout) -> String {
    format!("Probability of failure {}", at_time(layout, layout.times.len() - 1).replacen("at ", "by ", 1))
}

pub fn map(table: &Table, layout: &Layout, options: &PlotOptions) -> Result<Figure, ReadError> {
    let faults = faults(table);
    let (picked, notes) = verdicts::first(&faults, |fault| fault.name, usize::MAX, options)?;
    let scale = ColourScale { range: [0.0, 100.0], diverging: false, extremes: [0.0, 100.0] };
    let values = Vec::from_iter(picked.iter().map(|fault| (fault.name, fault.last()[0])));
    Ok(Figure { title: title(layout), notes, panels: vec![site_map::panel(layout, &values, scale, axis(), options)?] })
}

pub fn ranking(table: &Table, layout: &Layout, options: &PlotOptions) -> Result<Figure, ReadError> {
    let faults = faults(table);
    let (picked, mut notes) = verdicts::first(&faults, |fault| fault.name, MOST_ROWS, options)?;
    notes.push("with the sampling error, at 95% confidence".into());
    let rows = picked.iter().map(|fault| Row::new(fault.name, fault.last()[0], Some(fault.last()[1]), "%"));
    Ok(Figure {
        title: title(layout),
        notes,
        panels: vec![ranking::panel(axis().within([-2.0, 125.0]), rows.collect())],
    })
}

pub fn over_time(table: &Table, layout: &Layout, options: &PlotOptions) -> Result<Figure, ReadError> {
    let (faults, outputs) = (faults(table), &table.statistics.times);
    let (picked, mut notes) = verdicts::first(&faults, |fault| fault.name, MOST_CURVES, options)?;
    let end = outputs.last().copied().unwrap_or_default();
    let mut times = Vec::from_iter(
        (0..EVEN_PARTS).map(|part| end * f64::from(part) / f64::from(EVEN_PARTS)).chain(outputs.iter().copied()),
    );
    times.sort_by(f64::total_cmp);
    let mut lines = Vec::new();
    for (rank, fault) in picked.into_iter().enumerate() {
        let at_outputs =
            || outputs.iter().zip(&fault.percents).map(|(&time, &[percent, error])| ([time, percent], error));
        let [failures, peaks] = ["first_failure_time", "peak_coulomb_stress"]
            .map(|key| table.numbers(&format!("cracks.{}.{key}", fault.name)));
        let solved = peaks.iter().filter(|peak| !peak.is_nan()).count();
        let percent =
            |time: f64| 100.0 * failures.iter().filter(|&&failure| failure <= time).count() as f64 / solved as f64;
        // The rows may have had no room for this fault.
        let path = if solved > 0 {
            times.iter().map(|&time| [time, percent(time)]).collect()
        } else {
            at_outputs().map(|it| it.0).collect()
        };
        lines.extend([numbered_line(rank, path).named(fault.name), error_bars(rank, at_outputs())]);
        lines.push(
            Line::new(at_outputs().map(|it| vec![it.0]).collect(), Pen::new(series_colour(rank), 1.0)).dotted(4.0),
        );
    }
    notes.push("the bars at the outputs are the sampling error, at 95% confidence".into());
    Ok(Figure {
        title: "Probability of failure over time".into(),
        notes,
        panels: vec![Panel::chart(time_axis(layout), ChartAxis { limits: [Some(0.0), None], ..axis() }, lines)],
    })
}

pub fn sensitivity(table: &Table, options: &PlotOptions) -> Result<Figure, ReadError> {
    let (all, faults) = (&table.statistics.sensitivity, faults(table));
    let of_faults = faults
        .iter()
        .filter_map(|it| all.get(&format!("cracks.{}.peak_coulomb_stress", it.name)).map(|own| (it.name, own)));
    let others = all.iter().filter_map(|(column, own)| Some((column.strip_suffix(".peak_pressure")?, own)));
    let results: Vec<_> = of_faults.chain(others).collect();
    let (picked, mut notes) = verdicts::first(&results, |result| result.0, MOST_RESULTS, options)?;
    let panel = |&&(name, influences): &&(&str, &Vec<Influence>)| {
        let row = |Influence { parameter, share, correlation }: &Influence| Row {
            colour: series_colour(if *correlation > 0.0 { 3 } else { 0 }),
            ..Row::new(&short_name(parameter), (1e3 * share).round() / 10.0 + 0.0, None, "%")
        };
        let axis = ChartAxis::new("share of the variance", "%").within([-5.0, 115.0]);
        ranking::panel(axis, influences.iter().take(MOST_PARAMETERS).map(row).collect()).titled(name)
    };
    notes.push("of each peak; red raises it on the whole, and blue lowers it".into());
    Ok(Figure { title: "Which parameter matters".into(), notes, panels: picked.iter().map(panel).collect() })
}

/// A JSON pointer's last key, with the places in lists that lead to it.
fn short_name(pointer: &str) -> String {
    let places = pointer.split('/').filter(|step| step.parse::<usize>().is_ok()).map(|place| format!("[{place}]"));
    pointer
        .rsplit('/')
        .find(|step| step.parse::<usize>().is_err())
        .map(str::to_owned)
        .into_iter()
        .chain(places)
        .collect()
}
