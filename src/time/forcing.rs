//! Loads as the integrators see them: those whose schedules are proportional act as one.

use crate::{
    fem::{Role, Source, System},
    model::{Interpolation, Schedule},
};

pub struct Forcing {
    pub signal: Signal,
    /// A row may stand here more than once, as in `prescribed`.
    pub force: Vec<(u32, f64)>,
    pub prescribed: Vec<(u32, f64)>,
}

/// A schedule as the places where it jumps or bends, scaled to a peak of 1.
pub struct Signal {
    pub knots: Vec<Knot>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Knot {
    pub time: f64,
    pub jump: f64,
    /// The value after the jump.
    pub level: f64,
    /// Up to the next knot.
    pub slope: f64,
}

impl Signal {
    /// The signal up to `end` and the factor that gives the schedule back, unless it is zero until then.
    pub fn new(schedule: &Schedule, end: f64) -> Option<(Self, f64)> {
        let Schedule { times, values, interpolation } = schedule;
        let reached = times.partition_point(|&time| time <= end);
        let larger = |peak: f64, value: f64| if value.abs() > peak.abs() { value } else { peak };
        let peak = values[..reached].iter().copied().fold(schedule.at(end), larger);
        if peak == 0.0 {
            return None;
        }
        let mut knots: Vec<Knot> = Vec::new();
        for (index, &time) in times[..reached].iter().enumerate() {
            let ramps = *interpolation == Interpolation::Linear && index + 1 < times.len();
            let slope =
                if ramps { (values[index + 1] - values[index]) / (times[index + 1] - time) / peak } else { 0.0 };
            let jump = (values[index] - schedule.before(time)) / peak;
            if jump != 0.0 || slope != knots.last().map_or(0.0, |knot| knot.slope) {
                knots.push(Knot { time, jump, level: values[index] / peak, slope });
            }
        }
        Some((Self { knots }, peak))
    }

    /// The straight piece that starts at `time`, with the jump there, if any.
    pub fn piece_at(&self, time: f64) -> Knot {
        let Some(index) = self.knots.partition_point(|knot| knot.time <= time).checked_sub(1) else {
            return Knot { time, ..Knot::default() };
        };
        let knot = self.knots[index];
        let jump = if knot.time == time { knot.jump } else { 0.0 };
        Knot { time, jump, level: knot.level + knot.slope * (time - knot.time), slope: knot.slope }
    }

    /// The count of knots before `time`.
    pub fn passed(&self, time: f64) -> usize {
        self.knots.partition_point(|knot| knot.time < time)
    }

    /// The slope of the piece that follows the first `passed` knots.
    pub fn slope_after(&self, passed: usize) -> f64 {
        passed.checked_sub(1).map_or(0.0, |index| self.knots[index].slope)
    }

    pub fn matches(&self, other: &Self) -> bool {
        let close = |left: f64, right: f64| (left - right).abs() <= 1e-13 * left.abs().max(right.abs());
        let same = |(left, right): (&Knot, &Knot)| {
            left.time == right.time && close(left.level, right.level) && close(left.slope, right.slope)
        };
        self.knots.len() == other.knots.len() && self.knots.iter().zip(&other.knots).all(same)
    }
}

impl Forcing {
    /// A force that acts at one `level` at all times.
    pub fn steady(force: Vec<(u32, f64)>, level: f64) -> Self {
        Self { signal: Signal { knots: vec![Knot { level, ..Knot::default() }] }, force, prescribed: Vec::new() }
    }

    /// The loads that act on y up to `end`.
    pub fn of_loads<const D: usize>(system: &System<D>, end: f64) -> Vec<Self> {
        let mut forcings = Vec::new();
        for load in &system.loads {
            if load.source == Source::LimitedBore {
                // Each solve finds its force, so only its knots count here.
                let signal = Signal::new(&load.schedule, end);
                forcings.extend(signal.map(|(signal, _)| Self { signal, force: Vec::new(), prescribed: Vec::new() }));
            } else {
                merge(&mut forcings, &load.schedule, end, &load.force, &load.prescribed);
            }
        }
        forcings
    }

    /// The loads that act on y's change from its initial state: the held pressures drop from the initial one.
    pub fn of_change<const D: usize>(system: &System<D>, end: f64) -> Vec<Self> {
        let mut forcings = Self::of_loads(system, end);
        if system.initial_pressure != 0.0 {
            let held = (0..system.fixed.len()).filter(|&row| system.fixed[row] && system.roles[row] == Role::Pressure);
            let drop: Vec<_> = held.map(|row| (row as u32, -system.initial_pressure)).collect();
            merge(&mut forcings, &Schedule::constant(1.0), end, &[], &drop);
            for bore in system.bores.iter().filter(|bore| bore.control.pressure.is_some()) {
                merge(
                    &mut forcings,
                    &Schedule::constant(-bore.index * system.initial_pressure),
                    end,
                    &bore.weights,
                    &[],
                );
            }
        }
        forcings
    }
}

fn merge(forcings: &mut Vec<Forcing>, schedule: &Schedule, end: f64, force: &[(u32, f64)], prescribed: &[(u32, f64)]) {
    let Some((signal, factor)) = Signal::new(schedule, end) else { return };
    if force.is_empty() && prescribed.is_empty() {
        return;
    }
    let index = forcings.iter().position(|forcing| forcing.signal.matches(&signal)).unwrap_or_else(|| {
        forcings.push(Forcing { signal, force: Vec::new(), prescribed: Vec::new() });
        forcings.len() - 1
    });
    let scaled = |&(row, value): &(u32, f64)| (row, factor * value);
    forcings[index].force.extend(force.iter().map(scaled));
    forcings[index].prescribed.extend(prescribed.iter().map(scaled));
}

/// Every time at which some signal jumps or bends, in order.
pub fn knot_times<'a>(signals: impl IntoIterator<Item = &'a Signal>) -> Vec<f64> {
    let mut times: Vec<f64> = signals.into_iter().flat_map(|signal| &signal.knots).map(|knot| knot.time).collect();
    times.sort_by(f64::total_cmp);
    times.dedup();
    times
}
