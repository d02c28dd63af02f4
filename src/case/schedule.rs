//! Loads in time.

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
    if node.value.is_array() {
        return node.expected("one value, or {\"times\": [...], \"values\": [...]}");
    } else if !node.value.is_object() {
        return node.quantity().map(Schedule::constant);
    }
    node.object(ScheduleKeys::ALL)?;
    let interpolation = node.or(ScheduleKeys::interpolation, Interpolation::Step, |node| node.choice(&INTERPOLATIONS));
    let mut schedule = if node.get(ScheduleKeys::file).is_some() {
        files::schedule::read(node, interpolation?, clock)?
    } else {
        let (times, values) = listed(node, clock)?;
        Schedule { times, values, interpolation: interpolation? }
    };
    if clock.steady {
        if schedule.values.iter().any(|&value| value != schedule.last()) {
            node.warn(&format!("a steady case takes only this schedule's last value, {}", shown(schedule.last())));
        }
        return Some(Schedule::constant(schedule.last()));
    }
    clock.mark(&mut schedule.times);
    if clock.end.is_some_and(|end| schedule.times[0] > end) {
        node.warn("starts after the end, so it is zero throughout; check the unit of its times");
    }
    Some(schedule)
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
