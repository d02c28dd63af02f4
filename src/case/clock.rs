//! A case's time: its span, its calendar and its outputs.

use std::{cell::RefCell, collections::BTreeSet};

use super::{
    dates, keys::TimeKeys, limits::Counted, quantity::Measure, reader::Node, reservoir::SimulatorRun, text::shown,
};
use crate::model::{Dimension, Timeline, Transient};

/// Times that differ by less than this part of themselves differ only by rounding.
const ROUNDING: f64 = 1e-11;

#[derive(Default)]
pub struct Clock {
    pub steady: bool,
    /// None in a steady case, or if it is in error.
    pub end: Option<f64>,
    start: Option<dates::Date>,
    /// The times of a reservoir's report steps after its first.
    reports: Vec<f64>,
    /// The bits of the end and of every schedule time so far, which sort as the times do.
    marks: RefCell<BTreeSet<u64>>,
}

impl Clock {
    /// Reads what the schedules need; [`Clock::timeline`] reads the rest after them.
    pub fn read(node: &Node, run: Option<&SimulatorRun>) -> Option<Self> {
        node.object(TimeKeys::ALL)?;
        let mut clock = Self {
            steady: node.or(TimeKeys::steady, false, Node::flag)?,
            start: node.get(TimeKeys::start).and_then(|node| node.accept(dates::read(node.text()?))),
            ..Self::default()
        };
        if let Some(run) = run {
            clock.follow(node, run)?;
        } else if clock.steady {
            node.forbid(&[TimeKeys::end, TimeKeys::outputs], "cannot go with \"steady\": true; remove one of them");
        } else {
            let span = Measure::positive(Dimension::TIME);
            clock.end = node.need(TimeKeys::end, |end| end.accept(span.check(clock.time(end)?)));
            clock.marks.get_mut().extend(clock.end.map(f64::to_bits));
        }
        Some(clock)
    }

    /// Starts at a reservoir's first report step, and by default ends at its last.
    fn follow(&mut self, node: &Node, run: &SimulatorRun) -> Option<()> {
        if self.steady {
            return node
                .get(TimeKeys::steady)?
                .refuse("cannot go with \"reservoir\"; remove it, or give one of its steps as \"end\"");
        } else if self.start.is_some_and(|start| start.instant != run.start()) {
            let detail = format!("is not the reservoir's first report step, {}; remove it", run.start());
            return node.get(TimeKeys::start)?.refuse(detail);
        }
        (self.start, self.reports) = (Some(dates::Date::in_utc(run.start())), run.times().split_off(1));
        self.marks.get_mut().extend(self.reports.iter().map(|time| time.to_bits()));
        let last = *self.reports.last()?;
        let end = node.or(TimeKeys::end, last, |end| match self.snapped(self.time(end)?) {
            time if time > last => {
                end.refuse(format!("is after the reservoir's last report step, at {}; lower it", shown(last)))
            }
            time => end.accept(Measure::positive(Dimension::TIME).check(time)),
        })?;
        self.reports.retain(|&time| time < end);
        self.marks.get_mut().insert(end.to_bits());
        self.end = Some(end);
        node.get(TimeKeys::outputs).map_or_else(|| node.count(Counted::Outputs, self.reports.len() + 1), |_| Some(()))
    }

    /// A time since the start, or a date.
    pub fn time(&self, node: &Node) -> Option<f64> {
        match node.value.as_str().filter(|text| dates::looks_like_one(text)) {
            Some(text) => {
                let time = node.accept(dates::read(text).and_then(|date| self.since_start(date, node)))?;
                if time < 0.0 { node.refuse("is before \"time.start\"; give a later date") } else { Some(time) }
            }
            None => node.quantity(),
        }
    }

    /// Negative before the start.
    pub fn since_start(&self, date: dates::Date, node: &Node) -> Result<f64, String> {
        let start = self.start.ok_or("a date needs the case's \"time.start\"; give one, such as \"2025-01-31\"")?;
        if date.is_zoned_unlike(start) {
            let detail = "only some of the case's dates give their offset from UTC; the others count as UTC";
            node.reader.warn("/time/start", detail);
        }
        Ok(date.seconds_since(start) / node.units().in_si(Dimension::TIME))
    }

    fn snapped(&self, time: f64) -> f64 {
        let near = (time * (1.0 - ROUNDING)).to_bits()..=(time * (1.0 + ROUNDING)).to_bits();
        let marks = self.marks.borrow();
        let candidates = marks.range(near).map(|&bits| f64::from_bits(bits));
        candidates.min_by(|a, b| (a - time).abs().total_cmp(&(b - time).abs())).unwrap_or(time)
    }

    /// Moves a schedule's rising times onto those of earlier schedules that they equal but for rounding.
    pub fn mark(&self, times: &mut [f64]) {
        for index in 0..times.len() {
            let snapped = self.snapped(times[index]);
            if (index == 0 || times[index - 1] < snapped) && times.get(index + 1).is_none_or(|&next| snapped < next) {
                times[index] = snapped;
            }
        }
        self.marks.borrow_mut().extend(times.iter().map(|time| time.to_bits()));
    }

    pub fn timeline(&self, node: &Node) -> Option<Timeline> {
        let tolerance = node.or(TimeKeys::tolerance, Transient::TOLERANCE, Node::quantity);
        if self.steady {
            for unused in [TimeKeys::tolerance, TimeKeys::start].into_iter().filter_map(|key| node.get(key)) {
                unused.warn("has no effect in a steady case");
            }
            return Some(Timeline::Steady);
        }
        let outputs = node.optional(TimeKeys::outputs, |node| self.outputs(node));
        let end = self.end?;
        let start = self.start.map(|date| date.instant);
        let outputs = outputs?.unwrap_or_else(|| [&self.reports[..], &[end]].concat());
        Some(Timeline::Transient(Transient { end, outputs, tolerance: tolerance?, result_tolerance: None, start }))
    }

    fn outputs(&self, node: &Node) -> Option<Vec<f64>> {
        if node.value.is_number() {
            let count = node.whole(1)?;
            node.count(Counted::Outputs, count)?;
            let end = self.end?;
            return Some((1..=count).map(|step| self.snapped(end * step as f64 / count as f64).min(end)).collect());
        } else if node.value.as_array().is_none_or(Vec::is_empty) {
            return node.expected("a list of one or more times, or a count of even steps");
        }
        let mut last = None;
        let mut times = node.list(Counted::Outputs, |item| {
            let mut time = self.snapped(self.time(item)?);
            match self.end {
                Some(end) if time > end * (1.0 + ROUNDING) => {
                    return item.refuse(format!("is after the end, {}; remove it, or raise \"end\"", shown(end)));
                }
                Some(end) => time = time.min(end),
                None => {}
            }
            match last.replace(time) {
                Some(before) if (time - before).abs() <= ROUNDING * time => {
                    item.warn("repeats the output before it, and is written once");
                    last = Some(before);
                    last
                }
                Some(before) if time < before => item.refuse("is before the output that it follows; sort the list"),
                _ => last,
            }
        })?;
        times.dedup();
        Some(times)
    }
}
