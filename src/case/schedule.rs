//! Loads in time.

use super::{clock::Clock, files, keys, limits::Counted, quantity::Measure, reader::Node, text::shown};
use crate::model::{Interpolation, Schedule};

pub const INTERPOLATIONS: [(&str, Interpolation); 2] =
    [("step", Interpolation::Step), ("linear", Interpolation::Linear)];

pub fn read(node: &Node, measure: Measure, clock: &Clock) -> Option<Schedule> {
    if node.value.is_array() {
        return node.expected("one value, or {\"times\": [...], \"values\": [...]}");
    } else if !node.value.is_object() {
        return node.quantity(measure).map(Schedule::constant);
    }
    node.object(keys::SCHEDULE)?;
    let interpolation = node.optional("interpolation", |node| node.choice(&INTERPOLATIONS));
    let interpolation = interpolation.map(|given| given.unwrap_or(Interpolation::Step));
    let mut schedule = if node.get("file").is_some() {
        node.forbid(&["times", "values"], "cannot go with \"file\"; give one of them");
        files::schedule::read(node, measure, interpolation?, clock)?
    } else {
        node.forbid(&["column", "date_order", "decimal", "encoding"], "goes only with \"file\"; remove it");
        let (times, values) = listed(node, measure, clock)?;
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

fn listed(node: &Node, measure: Measure, clock: &Clock) -> Option<(Vec<f64>, Vec<f64>)> {
    let times = node.need("times", "the times at which the values start").and_then(|node| {
        let times = rising(&node, |item| clock.time(item))?;
        if times.is_empty() { node.refuse("is empty; give at least one time") } else { Some(times) }
    });
    let conversion = node.conversion(measure.dimension);
    let values = values(node, "times", |item| match (conversion?, item.value.as_f64()) {
        (Some(conversion), Some(bare)) => item.accept(measure.check(conversion.apply(bare))),
        _ => item.quantity(measure),
    });
    times.zip(values)
}

/// A list of numbers, each above the last.
pub fn rising(node: &Node, read: impl Fn(&Node) -> Option<f64>) -> Option<Vec<f64>> {
    let mut last = None;
    node.list(Counted::Points, |item| {
        let number = read(item)?;
        match last.replace(number) {
            Some(before) if number <= before => item.refuse(format!(
                "must be above the entry before it, {}; sort the list, with no repeats",
                shown(before)
            )),
            _ => Some(number),
        }
    })
}

/// An object's `values`, one for each entry of its list `partner`.
pub fn values(node: &Node, partner: &str, read: impl Fn(&Node) -> Option<f64>) -> Option<Vec<f64>> {
    let list = node.need("values", &format!("one value for each entry of {partner:?}"))?;
    match [list.value, &node.value[partner]].map(|list| list.as_array().map(Vec::len)) {
        [Some(given), Some(wanted)] if given != wanted => {
            list.refuse(format!("has {given} entries, but {partner:?} has {wanted}; give one for each"))
        }
        _ => list.each(read),
    }
}
