//! Picks the shifts. One serves a few decades of lag between a change in a load and an output.

use super::modes::Window;
use crate::time::drive::{Drive, Signal};

/// The widest ratio of lags that one shift covers.
const WIDEST: f64 = 3e3;
/// The latest part of a ramp, up to this share of its peak, leaves too little error to ask for a shift.
const RECENT_RAMP: f64 = 0.1;

/// Windows that cover all lags, the longest first.
pub fn plan(drives: &[Drive], times: &[f64], tolerance: f64) -> Vec<Window> {
    let pairs = drives.iter().flat_map(|drive| times.iter().map(move |&time| (&drive.signal, time)));
    let mut lags: Vec<f64> = pairs.filter_map(|(signal, time)| lags_at(signal, time, tolerance)).flatten().collect();
    lags.sort_by(f64::total_cmp);
    let (Some(&shortest), Some(&longest)) = (lags.first(), lags.last()) else { return Vec::new() };

    let count = (longest / shortest).log(WIDEST).ceil().max(1.0) as usize;
    // The odd factor keeps the edges off round lags.
    let edge = |index: usize| 1.0137 * shortest * (longest / shortest).powf(index as f64 / count as f64);
    let window = |index: usize| {
        let near = if index == 0 { 0.0 } else { edge(index) };
        let far = if index + 1 == count { f64::INFINITY } else { edge(index + 1) };
        let inside = &lags[lags.partition_point(|&lag| lag <= near)..lags.partition_point(|&lag| lag <= far)];
        let mut span = inside.first().zip(inside.last()).map_or([far, near], |(&low, &high)| [low, high]);
        for drive in drives.iter().filter(|_| count > 1) {
            for &time in times {
                widen(&mut span, &drive.signal, time, [near, far]);
            }
        }
        let lags = [span[0].min(span[1]).max(shortest), span[0].max(span[1])];
        let (middle, ratio) = (lags[0].sqrt() * lags[1].sqrt(), lags[1] / lags[0]);
        Window { near, far, lags, shift: (2.0 + 4.0 / ratio.sqrt()) / middle }
    };
    (0..count).rev().map(window).collect()
}

/// Whether the signal changes within the window, as seen from `time`.
pub fn changes(signal: &Signal, time: f64, window: &Window) -> bool {
    let (start, stop) = (signal.passed(time - window.far), signal.passed(time - window.near));
    start < stop || start.checked_sub(1).is_some_and(|index| signal.knots[index].slope != 0.0)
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
    let ramps_before = |index: usize| index.checked_sub(1).is_some_and(|index| signal.knots[index].slope != 0.0);
    if ramps_before(start) {
        span[1] = far;
    } else if start < stop {
        span[1] = span[1].max(time - signal.knots[start].time);
    }
    if ramps_before(stop) {
        span[0] = if near > 0.0 { near } else { span[0] };
    } else if start < stop {
        span[0] = span[0].min(time - signal.knots[stop - 1].time);
    }
}
