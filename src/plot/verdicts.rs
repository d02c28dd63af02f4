//! Which faults fail, where and when: a map, a ranking, their margins over time, and Mohr's diagram.

use std::f64::consts::PI;

use super::{
    chart::{BLACK, ChartAxis, ColourScale, Figure, GREY, Line, Panel, Pen, Point, Rect, format_number, series_colour},
    options::PlotOptions,
    ranking::{self, Row},
    series::{self, Course},
    site_map,
};
use crate::{
    export::{
        ReadError,
        summary_tables::{self, History},
    },
    report::{FaultHistory, Verdict},
};

/// Unless they are picked, so many faults get a curve, and so many a row.
pub const MOST_CURVES: usize = 8;
pub const MOST_ROWS: usize = 30;

/// Those of the `ranked` that the option `only` picks, or else the first so many with a note on the rest.
pub fn first<'a, T>(
    ranked: &'a [T],
    name: impl Fn(&T) -> &str,
    most: usize,
    options: &PlotOptions,
) -> Result<(Vec<&'a T>, Vec<String>), ReadError> {
    let mut picked = series::picked(&Vec::from_iter(ranked.iter().map(name)), options)?;
    let most = if options.only.is_some() { most.max(series::MOST_LINES) } else { most };
    let note = (picked.len() > most)
        .then(|| format!("the first {most} of {}; pick others with the option \"only\"", picked.len()));
    picked.truncate(most);
    Ok((picked.into_iter().map(|place| &ranked[place]).collect(), note.into_iter().collect()))
}

fn picked<'a>(
    course: &'a Course,
    most: usize,
    options: &PlotOptions,
) -> Result<(Vec<&'a Verdict>, Vec<String>), ReadError> {
    first(&course.summary.verdicts, |verdict| &verdict.crack, most, options)
}

fn peak_axis(course: &Course) -> ChartAxis {
    ChartAxis::new("peak Coulomb stress", &course.summary.units.pressure)
}

pub fn map(course: &Course, options: &PlotOptions) -> Result<Figure, ReadError> {
    let (verdicts, mut notes) = picked(course, usize::MAX, options)?;
    let mut peaks = Vec::from_iter(course.summary.verdicts.iter().map(|it| it.peak_coulomb_stress.value));
    let scale = ColourScale::fit(peaks.clone(), false).about_zero();
    // Faults that are far from failure would leave all the others white.
    peaks.sort_by(|a, b| b.total_cmp(a));
    let reach = peaks.iter().take(peaks.len() / 2 + 1).fold(0.0, |most: f64, peak| most.max(peak.abs()));
    let scale =
        if reach > 0.0 { ColourScale { range: [-reach, reach], ..scale } } else { scale }.limited(options.limits());
    let faults = Vec::from_iter(verdicts.iter().map(|it| (it.crack.as_str(), it.peak_coulomb_stress.value)));
    let mut panel = site_map::panel(course.layout, &faults, scale, peak_axis(course), options)?;
    let failed = verdicts.iter().filter(|it| it.first_failure_time.is_some());
    let places =
        failed.filter_map(|it| it.peak_coulomb_stress.position.as_ref()?.first_chunk().map(|&place| vec![place]));
    panel.lines.push(Line::new(places.collect(), Pen::new(series_colour(3), 1.0)).dotted(9.0).haloed());
    notes.push("red is past failure, and blue short of it; a red dot marks the peak on a fault that fails".into());
    let count = course.summary.verdicts.iter().filter(|it| it.first_failure_time.is_some()).count();
    Ok(Figure {
        title: format!("{count} of {} faults fail", course.summary.verdicts.len()),
        notes,
        panels: vec![panel],
    })
}

pub fn ranking(course: &Course, options: &PlotOptions) -> Result<Figure, ReadError> {
    let (summary, (verdicts, mut notes)) = (&course.summary, picked(course, MOST_ROWS, options)?);
    let row = |verdict: &Verdict| {
        let error = summary_tables::error(summary, &["cracks", &verdict.crack, "peak_coulomb_stress", "value"]);
        let row = Row::new(&verdict.crack, verdict.peak_coulomb_stress.value, error, &summary.units.pressure);
        let day = verdict.first_failure_date.as_ref().and_then(|date| date.split('T').next()).map(str::to_owned);
        let fails = if verdict.marginal { "may fail" } else { "fails" };
        let label = match verdict.first_failure_time {
            None => return if verdict.marginal { Row { colour: series_colour(1), ..row } } else { row },
            Some(_) if summary.steady => fails.into(),
            Some(time) => format!(
                "{fails} {}",
                day.unwrap_or_else(|| format!("at {} {}", format_number(time), summary.units.time))
            ),
        };
        let label = if verdict.instability_time.is_some() { label + ", unstable" } else { label };
        Row { label, colour: series_colour(if verdict.marginal { 1 } else { 3 }), ..row }
    };
    notes.push("the earliest failure first, then the nearest to it; orange is within its error of 0".into());
    Ok(Figure {
        title: "Faults by rank".into(),
        notes,
        panels: vec![ranking::panel(peak_axis(course), verdicts.into_iter().map(row).collect())],
    })
}

pub fn margins(course: &Course, options: &PlotOptions) -> Result<Figure, ReadError> {
    let (summary, (verdicts, notes)) = (&course.summary, picked(course, MOST_CURVES, options)?);
    let at_outputs = |name: &str| History {
        values: summary
            .cracks
            .get(name)
            .and_then(|it| it.stability.as_ref())
            .map(|it| it.max_coulomb_stress.clone())
            .unwrap_or_default(),
        error: summary_tables::error(summary, &["cracks", name, "max_coulomb_stress"]),
    };
    let series = Vec::from_iter(verdicts.iter().map(|it| (it.crack.as_str(), at_outputs(&it.crack))));
    let between = |name: &str| course.histories.cracks.get(name).map(|fault| &fault.max_coulomb_stress);
    let curves = Vec::from_iter(series.iter().map(|(name, history)| (*name, history, between(name))));
    let axis =
        ChartAxis { limits: options.limits(), ..ChartAxis::new("largest Coulomb stress", &summary.units.pressure) };
    let mut panel = course.panel(axis, &curves);
    let failure = course.span().map(|span| span.map(|time| [time, 0.0]).into());
    panel.lines.extend(failure.map(|level| Line::new(vec![level], Pen::new(GREY, 1.0).dashed()).named("failure")));
    Ok(Figure { title: course.title("Nearness to failure", true), notes, panels: vec![panel] })
}

pub fn mohr(course: &Course, options: &PlotOptions) -> Result<Figure, ReadError> {
    let (verdicts, mut notes) = picked(course, MOST_CURVES, options)?;
    let faults: Vec<_> = verdicts.iter().filter_map(|it| course.histories.cracks.get_key_value(&it.crack)).collect();
    let Some(&(first_name, first)) = faults.first() else {
        return Err(ReadError::Absent("the mesh sees none of these faults, so they have no paths; refine it".into()));
    };
    let path = |fault: &FaultHistory| {
        Vec::from_iter(
            fault.effective_normal_stress.iter().zip(&fault.shear_stress).map(|(normal, &shear)| [-normal, shear]),
        )
    };
    let principal = &first.principal_stresses;
    let pairs = (0..principal.len()).flat_map(|one| (0..one).map(move |other| [-principal[one], -principal[other]]));
    let mut lines = vec![Line::new(pairs.map(half_circle).collect(), Pen::new(GREY, 1.0))];
    let starts = course.histories.cracks.values().filter_map(|fault| path(fault).first().map(|&start| vec![start]));
    lines.push(Line::new(starts.collect(), Pen::new(GREY, 1.0)).dotted(4.0));
    let mut labels = Vec::new();
    for (rank, &(name, fault)) in faults.iter().enumerate() {
        let (path, pen) = (path(fault), Pen::new(series_colour(rank), 1.8));
        let peak = path.iter().zip(&fault.max_coulomb_stress).max_by(|a, b| a.1.total_cmp(b.1)).map(|peak| *peak.0);
        labels.extend(peak.filter(|_| rank == 0).map(|peak| (peak, name.clone())));
        lines.push(Line::new(peak.into_iter().map(|peak| vec![peak]).collect(), pen).dotted(7.0).haloed());
        lines.push(Line::new(vec![path], pen).named(name));
    }

    let bounds = Rect::around(lines.iter().flat_map(|line| line.paths.iter().flatten().copied()).chain([[0.0; 2]]));
    let reach = bounds.size()[0].max(bounds.size()[1]).max(first.cohesion).max(f64::MIN_POSITIVE.sqrt());
    let ranges =
        [[bounds.min[0] - 0.03 * reach, bounds.max[0] + 0.05 * reach], [0.0, (1.25 * bounds.max[1]).max(0.45 * reach)]];
    let mut laws: Vec<_> = faults.iter().map(|(_, fault)| [fault.coefficient, fault.cohesion]).enumerate().collect();
    laws.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]).then(a.1[1].total_cmp(&b.1[1])));
    laws.dedup_by_key(|law| law.1);
    for &(rank, [coefficient, cohesion]) in &laws {
        let strength = ranges[0].map(|normal| [normal, cohesion + coefficient * normal]).into();
        let pen = Pen::new(if laws.len() == 1 { BLACK } else { series_colour(rank) }, 1.2).dashed();
        lines.push(Line::new(vec![strength], pen).named(format!("failure, μ = {}", format_number(coefficient))));
    }
    let axes =
        ["effective compression", "shear stress"].map(|name| ChartAxis::new(name, &course.summary.units.pressure));
    let [across, up] = axes;
    notes.push("each path follows the point that is nearest to failure, from a grey dot in situ; a coloured dot marks its peak".into());
    notes.push(format!("the circles are the state in situ where “{first_name}” has its peak"));
    let panel = Panel { lines, labels, ..Panel::map([across.within(ranges[0]), up.within(ranges[1])]) };
    Ok(Figure { title: "Mohr's diagram".into(), notes, panels: vec![panel] })
}

fn half_circle([one, other]: [f64; 2]) -> Vec<Point> {
    let (centre, radius) = (0.5 * (one + other), 0.5 * (one - other).abs());
    (0..=64)
        .map(|step| (f64::from(step) * PI / 64.0).sin_cos())
        .map(|(sin, cos)| [centre + radius * cos, radius * sin])
        .collect()
}
