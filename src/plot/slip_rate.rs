//! A fault's slip rate against time and place, and against the seconds of its fastest event.

use std::{ops::Range, rc::Rc};

use super::{
    chart::{
        AxisScale, ChartAxis, ColourScale, Figure, Heatmap, Line, Panel, Pen, Polygons, format_number, series_colour,
    },
    options::PlotOptions,
    series::Course,
    verdicts::first,
    wording::time_axis,
};
use crate::{export::ReadError, model::Dimension, report::SlipRates};

/// An event lasts while the fault is within so many decades of its peak rate.
const EVENT_DECADES: f64 = 3.0;

pub fn figure(course: &Course, options: &PlotOptions) -> Result<Figure, ReadError> {
    let (summary, units) = (&course.summary, &course.summary.units);
    let rates_of = |name: &str| course.histories.cracks.get(name)?.slip_rates.as_ref();
    let faults =
        Vec::from_iter(summary.verdicts.iter().filter_map(|it| Some((it.crack.as_str(), rates_of(&it.crack)?))));
    let (picked, mut notes) = first(&faults, |fault| fault.0, 1, options)?;
    let unit = units.label(Dimension::VELOCITY);
    let mut panels = Vec::new();
    for &&(name, rates) in &picked {
        let (times, rows) = (&rates.record.times, &rates.record.log_rates);
        let peaks = Vec::from_iter(rows.iter().map(|row| row.iter().copied().fold(f64::MIN, f64::max)));
        let scale = ColourScale::fit(rows.concat(), false);
        let scale = ColourScale { range: scale.extremes, diverging: false, ..scale };
        let views = |axis: ChartAxis, span: Range<usize>, when: &dyn Fn(f64) -> f64, title: String| {
            let path = Vec::from_iter(span.clone().map(|row| [when(times[row]), 10_f64.powf(peaks[row])]));
            let axis = axis.within([path[0][0], path[path.len() - 1][0]]);
            let largest = ChartAxis::new("largest slip rate", &unit).with_scale(AxisScale::Logarithmic);
            let curve =
                Panel::chart(axis.clone(), largest, vec![Line::new(vec![path], Pen::new(series_colour(0), 1.8))]);
            let mut map = Panel::chart(axis, ChartAxis::new(&rates.axis, &units.length).within(rates.span), Vec::new());
            let (polygons, values) = (Rc::new(cells(rates, span.clone(), when)), rows[span].concat());
            map.heatmap =
                Some(Heatmap { polygons, values, scale, bar: ChartAxis::new("log₁₀ of the slip rate", &unit) });
            [map.titled(title), curve]
        };
        if times.len() < 2 {
            continue;
        }
        panels.extend(views(time_axis(course.layout), 0..times.len(), &|time| time, format!("“{name}”")));
        if summary.cracks.get(name).is_some_and(|crack| crack.instability_time.is_some()) {
            let top = (0..peaks.len()).fold(0, |best, row| if peaks[row] > peaks[best] { row } else { best });
            let is_slow = |row: &usize| peaks[*row] < peaks[top] - EVENT_DECADES;
            let span = (0..top).rfind(is_slow).map_or(0, |row| row + 1)
                ..(top..peaks.len()).find(is_slow).unwrap_or(peaks.len());
            let (seconds, at) = (units.in_si(Dimension::TIME), format!("{} {}", format_number(times[top]), units.time));
            if span.len() > 1 {
                let (axis, when) =
                    (ChartAxis::new("time from the peak", "s"), |time: f64| (time - times[top]) * seconds);
                panels.extend(views(axis, span, &when, format!("its fastest event, at {at}")));
            }
        }
    }
    if panels.is_empty() {
        return Err(ReadError::Absent(
            "the mesh sees none of these faults, so they have no slip rate; refine it".into(),
        ));
    }
    notes.extend((course.layout.dimension == 3).then(|| "each place has the largest rate across the fault".to_owned()));
    Ok(Figure { title: "Slip rate".into(), notes, panels })
}

/// Between these rows and between the places.
fn cells(rates: &SlipRates, rows: Range<usize>, when: &dyn Fn(f64) -> f64) -> Polygons {
    let ([from, to], count) = (rates.span, rates.record.log_rates[rows.start].len() as u32);
    let place = |index: u32| from + (to - from) * (f64::from(index) + 0.5) / f64::from(count);
    let times = &rates.record.times[rows];
    let points = Vec::from_iter(times.iter().flat_map(|&time| (0..count).map(move |index| [when(time), place(index)])));
    let firsts = (0..points.len() as u32 - count).filter(|first| (first + 1) % count != 0);
    let corners = Vec::from_iter(firsts.flat_map(|first| [first, first + count, first + count + 1, first + 1]));
    Polygons { ends: (4..=corners.len() as u32).step_by(4).collect(), points, corners }
}
