//! Wells over time with their limits, and the log-log plot of a well test.

use super::{
    chart::{AxisScale, ChartAxis, Figure, Line, Panel, Pen, Point, format_number, series_colour},
    options::{PlotOptions, refuse},
    series::{self, Course},
};
use crate::{
    export::{Layout, ReadError, summary_tables},
    model::{Interpolation, Schedule, WellControl},
    report::{Summary, WellSummary},
};

/// The most wells in one picture of tests.
const MOST_TESTS: usize = 6;

pub fn histories(course: &Course, options: &PlotOptions) -> Result<Figure, ReadError> {
    let (summary, layout) = (&course.summary, course.layout);
    let mut table = summary_tables::wells(summary, layout.dimension);
    if summary.steady && options.quantity.is_none() {
        // A steady volume is the rate.
        table.columns.truncate(2);
    }
    let span = course.span().unwrap_or_default();
    let guides = |column: &str, well: usize, rank: usize| {
        let Some(control) = layout.wells.get(well).and_then(|well| well.control.as_ref()) else { return Vec::new() };
        let schedules = match column {
            "pressure" => control.limits().map(|limit| (limit, limit.times[0].max(span[0]))).collect(),
            "rate" if control.has_limits() => vec![(&control.rate, span[0])],
            _ => Vec::new(),
        };
        let paths =
            schedules.into_iter().filter(|it| it.1 <= span[1]).map(|(schedule, from)| path(schedule, [from, span[1]]));
        vec![Line::new(paths.collect(), Pen::new(series_colour(rank), 0.9).dashed())]
    };
    let mut figure = series::figure("Wells", course, (table, &course.histories.wells), options, &guides)?;
    if course.span().is_some() && layout.wells.iter().flat_map(|well| &well.control).any(WellControl::has_limits) {
        figure.notes.push("thin dashes: the limits on the pressure, and the rate that was asked for".into());
    }
    Ok(figure)
}

fn path(schedule: &Schedule, [from, to]: [f64; 2]) -> Vec<Point> {
    let knots = schedule.times.iter().filter(|&&time| from < time && time <= to);
    let corners = knots.flat_map(|&time| [[time, schedule.before(time)], [time, schedule.at(time)]]);
    [[from, schedule.at(from)]].into_iter().chain(corners).chain([[to, schedule.at(to)]]).collect()
}

/// Its rate, if it is a bore whose rate changes in steps.
fn tested_rate(control: Option<&WellControl>) -> Option<&Schedule> {
    let rate = &control.filter(|control| control.pressure.is_none())?.rate;
    (rate.interpolation == Interpolation::Step && !rate.is_zero()).then_some(rate)
}

pub fn has_test(layout: &Layout) -> bool {
    layout.times.len() > 1 && layout.wells.iter().any(|well| tested_rate(well.control.as_ref()).is_some())
}

/// For each well, the flow period that holds the output `time`, or else the one with the most outputs.
pub fn test(summary: &Summary, layout: &Layout, options: &PlotOptions) -> Result<Figure, ReadError> {
    let wells = layout.wells.iter().zip(&summary.wells);
    let tested: Vec<_> = wells
        .filter_map(|(well, (name, own))| Some((name.as_str(), tested_rate(well.control.as_ref())?, own)))
        .collect();
    let mut picked = series::picked(&Vec::from_iter(tested.iter().map(|well| well.0)), options)?;
    let output = options.time.map(|_| options.output(&summary.times)).transpose()?;
    let mut figure = Figure::new("Well test", Vec::new());
    figure.notes.push("the change in the bore's pressure, and Bourdet's derivative by superposition time".into());
    if picked.len() > MOST_TESTS {
        figure.notes.push(format!("the first {MOST_TESTS} of {}; pick others with the option \"only\"", picked.len()));
        picked.truncate(MOST_TESTS);
    }
    for (name, rate, well) in picked.into_iter().map(|place| tested[place]) {
        let (times, units, changes) = (&summary.times, &summary.units, Vec::from_iter(rate.jumps()));
        let period_of = |output: usize| changes.partition_point(|&change| change < times[output]);
        let counted = Vec::from_iter((0..times.len()).filter(|&output| period_of(output) > 0));
        let mut periods = counted.chunk_by(|&a, &b| period_of(a) == period_of(b)).rev();
        let outputs = match output {
            None => periods.max_by_key(|outputs| outputs.len()),
            Some(output) => periods.find(|outputs| outputs.contains(&output)),
        };
        let Some(outputs) = outputs else { continue };
        let changes = &changes[..period_of(outputs[0])];
        let [difference, derivative] = curves(times, rate, well, changes, outputs);
        let axis = |name: &str, unit: &str| ChartAxis::new(name, unit).with_scale(AxisScale::Logarithmic);
        let lines = vec![
            series::numbered_line(0, difference).named("change"),
            series::numbered_line(1, derivative).named("derivative"),
        ];
        let title = format!("{name}, from t = {} {}", format_number(changes[changes.len() - 1]), units.time);
        figure.panels.push(
            Panel::chart(axis("elapsed time", &units.time), axis("pressure", &units.pressure), lines).titled(title),
        );
    }
    if figure.panels.is_empty() && options.time.is_some() {
        return refuse("time comes before every well's first change in rate; give a later one");
    }
    Ok(figure)
}

/// Over the time since the last of the `changes`: the change in pressure since then, if that is known, and its derivative
/// (Bourdet, Ayoub and Pirard, 1989). They end where a limit has cut the rate back.
fn curves(times: &[f64], rate: &Schedule, well: &WellSummary, changes: &[f64], outputs: &[usize]) -> [Vec<Point>; 2] {
    let (start, step) = (changes[changes.len() - 1], |time: f64| rate.at(time) - rate.before(time));
    let sign = step(start).signum();
    let at_start = times
        .iter()
        .position(|&time| time == start)
        .map(|output| well.pressure[output])
        .or((changes.len() == 1).then_some(0.0));
    let rounding = 1e-9 * well.volume.iter().fold(0.0, |most: f64, volume| most.max(volume.abs()));
    let in_full = |&&output: &&usize| (well.volume[output] - rate.integral(times[output])).abs() <= rounding;
    let points: Vec<[f64; 3]> = Vec::from_iter(outputs.iter().take_while(in_full).map(|&output| {
        let superposed: f64 =
            changes.iter().map(|&change| step(change) / step(start) * (times[output] - change).ln()).sum();
        [times[output] - start, superposed, sign * well.pressure[output]]
    }));
    let difference =
        at_start.iter().flat_map(|first| points.iter().map(move |point| [point[0], point[2] - sign * first]));
    // Each slope to a neighbour counts by the distance to the other.
    let derivative = (0..points.len()).filter(|_| points.len() > 1).map(|index| {
        let sides = [index.max(1) - 1, index.min(points.len() - 2)].map(|first| {
            let span = points[first + 1][1] - points[first][1];
            [span, (points[first + 1][2] - points[first][2]) / span]
        });
        [points[index][0], (sides[0][1] * sides[1][0] + sides[1][1] * sides[0][0]) / (sides[0][0] + sides[1][0])]
    });
    [difference.collect(), derivative.collect()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn radial_flow_has_a_level_derivative_in_a_build_up_too() {
        let rate = Schedule { times: vec![0.0, 10.0], values: vec![-2.0, 0.0], interpolation: Interpolation::Step };
        let times = [10.0, 10.1, 11.0, 20.0, 110.0];
        // 3 ln t for a unit rate.
        let pressure = times.map(|time: f64| {
            -6.0 * time.ln() + if time > 10.0 { 6.0 * (time - 10.0).ln() } else { 0.0 } - 40.0 * f64::from(time <= 10.0)
        });
        let well = WellSummary { pressure: pressure.to_vec(), volume: vec![-20.0; 5], ..WellSummary::default() };
        let [difference, derivative] = curves(&times, &rate, &well, &[0.0, 10.0], &[1, 2, 3, 4]);
        assert_eq!(difference[2], [10.0, pressure[3] - pressure[0]]);
        assert!(
            derivative.len() == 4 && derivative.iter().all(|point| (point[1] - 6.0).abs() < 1e-9),
            "{derivative:?}"
        );
    }
}
