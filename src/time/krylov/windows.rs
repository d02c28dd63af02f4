//! Picks the shifts. One serves a few decades of lag between a change in a load and an output.

use super::modes::LagWindow;
use crate::time::{
    forcing::{Forcing, Signal},
    run::Run,
};

/// The widest ratio of lags that one shift covers. Beyond it, a longer basis costs more than another factorization.
const WIDEST: f64 = 3e3;
/// The latest part of a ramp, up to this share of its peak, leaves too little error to ask for a shift.
const RECENT_RAMP: f64 = 0.1;

/// Events are sought at lags this much shorter than the outputs', and at those between jumps.
const EVENT_LAG_FACTOR: f64 = 10.0;
/// They stretch a window up to this ratio of lags, rather than ask for another factorization.
const WIDEST_WITH_EVENTS: f64 = 1e5;
/// For a peak, longer bases serve lags down to this factor below a window's own.
const STRETCH: f64 = 30.0;

/// The shortest and the longest lag from a change in a signal to one of the `times`.
pub fn lags<'a>(signals: impl IntoIterator<Item = &'a Signal>, times: &[f64], tolerance: f64) -> [f64; 2] {
    let pairs = signals.into_iter().flat_map(|signal| times.iter().map(move |&time| (signal, time)));
    let lags = pairs.filter_map(|(signal, time)| lags_at(signal, time, tolerance)).flatten();
    lags.fold([f64::INFINITY, 0.0], |[low, high], lag| [lag.min(low), lag.max(high)])
}

/// How many windows cover them.
pub fn count([shortest, longest]: [f64; 2]) -> usize {
    if longest == 0.0 { 0 } else { (longest / shortest).log(WIDEST).ceil().max(1.0) as usize }
}

/// Windows that cover all lags, the longest first, and the times at which the solution is checked.
pub fn plan(forcings: &[Forcing], knots: &[f64], run: &Run<'_>) -> (Vec<LagWindow>, Vec<f64>) {
    let mut times = run.transient.outputs.clone();
    times.push(run.end());
    times.dedup();
    let [shortest, longest] = lags(forcings.iter().map(|forcing| &forcing.signal), &times, run.transient.tolerance);
    let count = count([shortest, longest]);
    if count == 0 {
        return (Vec::new(), times);
    }

    // The odd factor keeps the edges off round lags.
    let edge = |index: usize| 1.0137 * shortest * (longest / shortest).powf(index as f64 / count as f64);
    let window = |index: usize| {
        let near = if index == 0 { 0.0 } else { edge(index) };
        let far = if index + 1 == count { f64::INFINITY } else { edge(index + 1) };
        let mut lags = [near.max(shortest), far.min(longest)];
        if run.events.is_some() && index == 0 {
            let pulse = shortest_pulse(forcings).map_or(f64::INFINITY, |[length, _]| length);
            lags[0] = (shortest / EVENT_LAG_FACTOR).min(pulse).max(lags[1] / WIDEST_WITH_EVENTS);
        } else if run.events.is_none() && count > 1 {
            lags = seen_lags(forcings, &times, [near, far], lags);
        }
        for_lags([near, far], lags)
    };
    let windows = (0..count).rev().map(window).collect();
    if run.events.is_some() {
        times.extend(between(knots, run.end(), shortest));
        times.sort_by(f64::total_cmp);
    }
    (windows, times)
}

fn for_lags([near, far]: [f64; 2], lags: [f64; 2]) -> LagWindow {
    let (middle, ratio) = (lags[0].sqrt() * lags[1].sqrt(), lags[1] / lags[0]);
    // Over the examples and the reference cases, two thirds or four thirds of this shift take a few percent more solves.
    LagWindow { near, far, lags, shift: (3.0 + 6.0 / ratio.sqrt()) / middle }
}

/// The windows for lags down to `shortest` that the one of the shortest lags so far cannot serve, the longest first.
pub fn below(window: &LagWindow, shortest: f64) -> Vec<LagWindow> {
    let longest = 0.9863 * window.lags[0];
    let count = if shortest * STRETCH < longest { count([shortest, longest]) } else { 0 };
    let edge = |index: usize| shortest * (longest / shortest).powf(index as f64 / count as f64);
    let window = |index: usize| {
        for_lags([if index == 0 { 0.0 } else { edge(index) }, edge(index + 1)], [edge(index), edge(index + 1)])
    };
    (0..count).rev().map(window).collect()
}

/// Times at lags from `shortest` on, after some of the knots and before the next.
fn between(knots: &[f64], end: f64, shortest: f64) -> impl Iterator<Item = f64> {
    (0..knots.len()).step_by(knots.len().div_ceil(16)).flat_map(move |index| {
        let times = std::iter::successors(Some(shortest), |lag| Some(3.0 * lag)).map(move |lag| knots[index] + lag);
        times.take_while(move |&time| time < knots.get(index + 1).copied().unwrap_or(end))
    })
}

/// The length and the end of the shortest time from one knot of a signal to the next, over which it swings by much of its peak.
pub fn shortest_pulse(forcings: &[Forcing]) -> Option<[f64; 2]> {
    let pairs = forcings.iter().flat_map(|forcing| forcing.signal.knots.array_windows());
    let swings = pairs.filter(|[from, to]| (to.level - from.level).abs() > RECENT_RAMP);
    swings.map(|[from, to]| [to.time - from.time, to.time]).min_by(|a, b| a[0].total_cmp(&b[0]))
}

/// The part of `widest` at which some signal changes, as seen from the `times` through a window with these `edges`.
fn seen_lags(forcings: &[Forcing], times: &[f64], edges: [f64; 2], widest: [f64; 2]) -> [f64; 2] {
    let mut span = [widest[1], widest[0]];
    for forcing in forcings {
        times.iter().for_each(|&time| widen(&mut span, &forcing.signal, time, edges));
    }
    [span[0].min(span[1]), span[0].max(span[1])].map(|lag| lag.clamp(widest[0].min(widest[1]), widest[1]))
}

/// Whether the signal changes within the window, as seen from `time`.
pub fn changes(signal: &Signal, time: f64, window: &LagWindow) -> bool {
    let (start, stop) = (signal.passed(time - window.far), signal.passed(time - window.near));
    start < stop || signal.slope_after(start) != 0.0
}

/// The shortest lag at which the signal has changed enough to matter, and the lag of its start.
fn lags_at(signal: &Signal, time: f64, tolerance: f64) -> Option<[f64; 2]> {
    let knots = &signal.knots[..signal.passed(time)];
    let longest = time - knots.first()?.time;
    let (mut end, mut room) = (time, RECENT_RAMP * signal.piece_at(time).level.abs().max(RECENT_RAMP));
    for knot in knots.iter().rev() {
        let rise = knot.slope.abs() * (end - knot.time);
        if rise > room {
            return Some([time - end + room / knot.slope.abs(), longest]);
        }
        if knot.jump.abs() > 0.01 * tolerance {
            return Some([time - knot.time, longest]);
        }
        (end, room) = (knot.time, room - rise);
    }
    Some([longest; 2])
}

/// Stretches `span` over the lags, between the edges, at which the signal changes.
fn widen(span: &mut [f64; 2], signal: &Signal, time: f64, [near, far]: [f64; 2]) {
    let (start, stop) = (signal.passed(time - far), signal.passed(time - near));
    if signal.slope_after(start) != 0.0 {
        span[1] = far;
    } else if start < stop {
        span[1] = span[1].max(time - signal.knots[start].time);
    }
    if signal.slope_after(stop) != 0.0 {
        span[0] = near;
    } else if start < stop {
        span[0] = span[0].min(time - signal.knots[stop - 1].time);
    }
}
