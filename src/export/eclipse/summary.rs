//! Wells and probes over time, as Eclipse's summary files.

use std::{io, path::Path};

use super::{
    conventions::{date, date_items, keyword, to_metric},
    grid::THICKNESS,
    plain::PlainGrid,
};
use crate::{
    eclipse::Records,
    export::{
        folder::{ECLIPSE_SPECIFICATION, ECLIPSE_SUMMARY, publish},
        grid::ResultGrid,
        summary_tables,
    },
    model::{Dimension, Schedule, WellControl},
    report::{OutputSetup, Summary},
};

/// The format's word for a vector that belongs to no well.
const NO_NAME: &str = ":+:+:+:+";
const LONGEST_NAME: usize = 64;

/// One quantity over time.
struct SummaryVector {
    keyword: String,
    name: String,
    unit: &'static str,
    values: Vec<f64>,
}

pub fn write(folder: &Path, setup: &OutputSetup, summary: &Summary) -> io::Result<()> {
    let vectors = vectors(setup, summary);
    let texts = |text: fn(&SummaryVector) -> &str| vectors.iter().map(text).collect::<Vec<_>>();
    let cells = ResultGrid::new(&setup.fields.lines, &setup.fields.levels).ok_or(io::ErrorKind::InvalidData)?;
    publish(folder, ECLIPSE_SPECIFICATION, |file| {
        let (mut records, [nx, ny, nz]) = (Records(file), PlainGrid::new(&cells).shape().map(|count| count as i32));
        let names = texts(|vector| &vector.name);
        records.integers("INTEHEAD", [1, 100])?;
        records.texts("RESTART", &[""; 9])?;
        records.integers("DIMENS", [vectors.len() as i32, nx, ny, nz, 0, -1])?;
        records.texts("KEYWORDS", &texts(|vector| &vector.keyword))?;
        records.texts(if names.iter().all(|name| name.len() <= 8) { "WGNAMES" } else { "NAMES" }, &names)?;
        records.integers("NUMS", vectors.iter().map(|_| 0))?;
        records.texts("UNITS", &texts(|vector| vector.unit))?;
        records.integers("STARTDAT", date_items(date(setup, 0.0)))
    })?;
    publish(folder, ECLIPSE_SUMMARY, |file| {
        let mut records = Records(file);
        (0..summary.times.len()).try_for_each(|output| {
            records.integers("SEQHDR", [output as i32 + 1])?;
            records.integers("MINISTEP", [output as i32])?;
            records.reals("PARAMS", vectors.iter().map(|vector| vector.values[output]))
        })
    })
}

fn vectors(setup: &OutputSetup, summary: &Summary) -> Vec<SummaryVector> {
    let mut vectors = Vec::new();
    let mut add = |keyword: &str, name: &str, unit, values: &[f64], value: &dyn Fn(f64) -> f64| {
        let values = values.iter().copied().map(value).collect();
        vectors.push(SummaryVector { keyword: keyword.into(), name: name.into(), unit, values });
    };
    let [days, bars, metres] =
        [Dimension::TIME, Dimension::PRESSURE, Dimension::LENGTH].map(|it| to_metric(&setup.units, it));
    add("TIME", NO_NAME, "DAYS", &summary.times, &|time| time * days);

    let thickness = if setup.dimension == 2 && setup.thickness.is_none() { THICKNESS } else { 1.0 };
    let [volume, flow] =
        [summary_tables::volume(summary, setup.dimension), summary_tables::rate(summary, setup.dimension)]
            .map(|it| thickness * to_metric(&setup.units, it));
    // Injected and produced; as totals, which a steady case has not, and as rates.
    let all = [("IT", 1.0), ("PT", -1.0), ("IR", 1.0), ("PR", -1.0)];
    let kinds = Vec::from_iter(all.into_iter().filter(|(kind, _)| !summary.steady || kind.ends_with('R')));
    let unit = |kind: &str| if kind.ends_with('R') { ("SM3/DAY", flow) } else { ("SM3", volume) };
    let mut totals = vec![vec![0.0; summary.times.len()]; kinds.len()];
    for (index, ((name, well), rate)) in summary.wells.iter().zip(&setup.well_rates).enumerate() {
        let (name, control) = (plain(name, index), setup.wells[index].control.as_ref());
        add("WBHP", &name, "BARSA", &well.pressure, &|pressure| pressure * bars);
        for (&(kind, sign), total) in kinds.iter().zip(&mut totals) {
            let own = match kind.ends_with('R') {
                true => well.rate.iter().map(|rate| (sign * rate).max(0.0) + 0.0).collect(),
                false => gross_volumes(&summary.times, &well.volume, rate, control, sign),
            };
            add(&format!("WW{kind}"), &name, unit(kind).0, &own, &|gross| gross * unit(kind).1);
            total.iter_mut().zip(own).for_each(|(total, own)| *total += own);
        }
    }

    // A probe stands as an observation well with user-defined vectors, whose keywords start with WU.
    let probes = summary_tables::probes(summary, setup.dimension);
    for (index, (name, columns)) in probes.locations.iter().enumerate() {
        for ((column, _), history) in probes.columns.iter().zip(columns) {
            let (stem, component) = column.split_once('_').unwrap_or((column, ""));
            let (stem, unit, factor) = match stem {
                "displacement" => ("wudisp", "METRES", metres),
                "stress" => ("wustr", "BARSA", bars),
                _ => ("wupres", "BARSA", bars),
            };
            add(&keyword(stem, component), &plain(name, index), unit, &history.values, &|value| value * factor);
        }
    }
    if !summary.wells.is_empty() {
        for ((kind, _), total) in kinds.iter().zip(&totals) {
            add(&format!("FW{kind}"), NO_NAME, unit(kind).0, total, &|gross| gross * unit(kind).1);
        }
    }
    vectors
}

/// What a well has injected by each output if `sign` is 1, or produced if it is −1. Where its `net` volume departs from its
/// `rate`, that counts as one direction from each output to the next.
fn gross_volumes(times: &[f64], net: &[f64], rate: &Schedule, control: Option<&WellControl>, sign: f64) -> Vec<f64> {
    let (mut departed, mut sum) = (0.0, 0.0);
    let gross = |(&time, net): (&f64, &f64)| {
        if let Some(control) = control.filter(|control| !control.is_rate_alone()) {
            let so_far = sign * (net - rate.integral(time));
            let change = so_far - std::mem::replace(&mut departed, so_far);
            // A limit only takes away.
            sum += if control.pressure.is_some() { change.max(0.0) } else { change.min(0.0) };
        }
        gross_volume(rate, sign, time) + sum
    };
    times.iter().zip(net).map(gross).collect()
}

/// The integral from 0 to `time` of the positive part of `sign` times the rate.
fn gross_volume(rate: &Schedule, sign: f64, time: f64) -> f64 {
    let ends = rate.times[1..].iter().map(|&end| end.min(time)).chain([time]);
    let pieces = rate.times.iter().zip(ends).take_while(|&(&start, _)| start < time);
    pieces.fold(0.0, |sum, (&start, end)| {
        let [first, last] = [rate.at(start), rate.before(end)].map(|value| sign * value);
        let (low, high) = (first.min(last), first.max(last));
        // Where a ramp changes sign, its positive part is a triangle.
        let mean = if low >= 0.0 {
            0.5 * (low + high)
        } else if high > 0.0 {
            0.5 * high * (high / (high - low))
        } else {
            0.0
        };
        sum + mean * (end - start)
    })
}

/// A name that readers can use in a key such as `WBHP:name`. One that had to change is told apart by its index.
fn plain(name: &str, index: usize) -> String {
    let safe = |letter: char| if letter.is_ascii_alphanumeric() || "-_./".contains(letter) { letter } else { '_' };
    let plain: String = name.chars().take(LONGEST_NAME).map(safe).collect();
    if plain == name { plain } else { format!("{plain}~{index}") }
}
