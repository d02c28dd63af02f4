//! Loads in time.

use std::collections::HashMap;

use super::{
    clock::Clock,
    declaration::Key,
    files,
    keys::{INTERPOLATIONS, ScheduleKeys},
    limits::Counted,
    reader::Node,
    text::shown,
};
use crate::model::{Interpolation, Schedule};

pub fn read(node: &Node, clock: &Clock) -> Option<Schedule> {
    of_well(node, clock, None)
}

/// A table whose rows name several wells gives those of the `well`.
pub fn of_well(node: &Node, clock: &Clock, well: Option<&str>) -> Option<Schedule> {
    if node.value.is_array() {
        return node.expected("one value, or {\"times\": [...], \"values\": [...]}");
    } else if !node.value.is_object() {
        return node.quantity().map(Schedule::constant);
    }
    let interpolation = interpolation(node);
    let schedule = if node.get(ScheduleKeys::file).is_some() {
        files::schedule::read(node, interpolation?, clock, well)?
    } else {
        let (times, values) = listed(node, clock)?;
        Schedule { times, values, interpolation: interpolation? }
    };
    Some(on_clock(schedule, node, clock))
}

/// From an object with a `file`: the schedule of each of these wells that the file has one for.
pub fn read_each(node: &Node, clock: &Clock, wells: &[&str]) -> Option<HashMap<String, Schedule>> {
    let schedules = files::schedule::read_each(node, interpolation(node)?, clock, wells)?;
    Some(schedules.into_iter().map(|(name, schedule)| (name, on_clock(schedule, node, clock))).collect())
}

fn interpolation(node: &Node) -> Option<Interpolation> {
    node.object(ScheduleKeys::ALL)?;
    node.or(ScheduleKeys::interpolation, Interpolation::Step, |node| node.choice(&INTERPOLATIONS))
}

fn on_clock(mut schedule: Schedule, node: &Node, clock: &Clock) -> Schedule {
    if clock.steady {
        if schedule.values.iter().any(|&value| value != schedule.last()) {
            node.warn(&format!("a steady case takes only this schedule's last value, {}", shown(schedule.last())));
        }
        return Schedule::constant(schedule.last());
    }
    clock.mark(&mut schedule.times);
    if clock.end.is_some_and(|end| schedule.times[0] > end) {
        node.warn("starts after the end, so it never acts; check the unit of its times");
    }
    schedule
}

fn listed(node: &Node, clock: &Clock) -> Option<(Vec<f64>, Vec<f64>)> {
    let times = node.need(ScheduleKeys::times, |node| {
        let times = rising(node, |item| clock.time(item))?;
        if times.is_empty() { node.refuse("is empty; give at least one time") } else { Some(times) }
    });
    let conversion = node.conversion(ScheduleKeys::unit, node.measure.dimension);
    let values =
        values(node, ScheduleKeys::values, ScheduleKeys::times, |item| match (conversion?, item.value.as_f64()) {
            (Some(conversion), Some(bare)) => item.accept(item.measure.check(conversion.apply(bare))),
            _ => item.quantity(),
        });
    times.zip(values)
}

/// A list of numbers, each above the last.
pub fn rising(node: &Node, read: impl Fn(&Node) -> Option<f64>) -> Option<Vec<f64>> {
    let mut last = None;
    node.list(Counted::Points, |item| {
        let number = read(item)?;
        let Some(before) = last.replace(number).filter(|&before| number <= before) else { return Some(number) };
        item.refuse(format!("must be above the entry before it, {}; sort the list, with no repeats", shown(before)))
    })
}

/// An object's list `key`, with one value for each entry of its list `partner`.
pub fn values(node: &Node, key: Key, partner: Key, read: impl Fn(&Node) -> Option<f64>) -> Option<Vec<f64>> {
    node.need(key, |list| match [key, partner].map(|key| node.value[key.name].as_array().map(Vec::len)) {
        [Some(given), Some(wanted)] if given != wanted => {
            list.refuse(format!("has {given} entries, but {:?} has {wanted}; give one for each", partner.name))
        }
        _ => list.each(read),
    })
}
