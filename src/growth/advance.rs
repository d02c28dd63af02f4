//! Finds how far each tip advances in one step, and which way.
//!
//! In a round, each tip has one straight segment, whose length a secant adjusts from try to try. A tip that is still over its
//! resistance at the end of its longest segment gets another round.

use std::collections::BTreeMap;

use super::{
    obstacles::{Ray, Room},
    tip::{TipKey, TipState, Tips, bisect},
};
use crate::{
    geometry::{Vector, turned},
    model::Model,
};

/// These are in cells. A shorter advance is left for later, and a shorter change in length shows no slope.
const LEAST_ADVANCE: f64 = 0.25;
const LEAST_SECANT: f64 = 2.0;
/// No segment is limited to less, unless something is in its way.
const LEAST_STRIDE: f64 = 2.0;
/// After a turn of this many radians, a tip's factors can be read only this far on.
const SHARP_TURN: f64 = 0.45;
const LEAST_WING: f64 = 5.0;
/// In radians: the most by which a try corrects a segment's direction, and its sharpest kink, which is a little over that of a wing.
const MOST_CORRECTION: f64 = 0.4;
const SHARPEST_KINK: f64 = 1.4;
/// A smaller one may be scatter.
const NOTABLE_TURN: f64 = 0.1;
/// Between the stops, a tip may stay behind by this share of its advance, which the next step makes up. So it aims short by half of that.
const LAG: f64 = 0.3;
/// See [`Advance::slope`]. A crack that holds a given volume has 3, if both its tips advance, and a wing under 1. An unstable one has
/// the least.
const FIRST_SLOPE: f64 = 2.5;
const LEAST_SLOPE: f64 = 0.05;
/// A tip is at its resistance if it is off by less than this many strides, as a share.
const EVEN: f64 = 0.05;
/// A tip is placed to about a fifth of its cell, which is then 1% of its crack.
const FEWEST_CELLS: f64 = 20.0;
/// A round ends after this many tries, whatever the scatter of the factors.
const MOST_TRIES: usize = 8;
/// Growth is unstable if it raises a tip's intensity by this share, and goes on for this many cells in no time.
const UNSTABLE_RISE: f64 = 0.02;
const UNSTABLE_CELLS: f64 = 10.0;

/// What the steps so far have shown of a tip.
#[derive(Clone, Copy, Default)]
pub struct Advance {
    pub speed: f64,
    /// What the last one left to go. It is negative if that went too far.
    left: f64,
    /// The fall of its intensity for a unit of advance, over that intensity, times its crack's length.
    slope: Option<f64>,
}

/// How closely a step finds the lengths.
#[derive(Clone, Copy)]
pub struct Strictness {
    /// The longest segment, as a share of its crack.
    pub stride: f64,
    /// Whether the step ends at an output, a knot or the end.
    pub is_at_stop: bool,
    /// Whether there is no shorter step to try instead.
    pub is_last_resort: bool,
}

pub enum Verdict {
    Found,
    TryAgain,
    /// The step is too long for its advance.
    TooFar,
}

struct Segment<const D: usize> {
    /// The tip as it was at the round's start.
    from: TipState<D>,
    /// To the left of that tip's direction.
    angle: f64,
    /// The last other angle that was tried, and the factor for sliding that it left.
    askew: Option<[f64; 2]>,
    length: f64,
    /// The least length but for 0, and the largest.
    range: [f64; 2],
    /// Whether nothing but the stride limits it, so that it may be turned.
    is_free: bool,
    /// Whether the tip is known to be over its resistance without it.
    is_due: bool,
    tries: Vec<Try>,
}

#[derive(Clone, Copy)]
struct Try {
    length: f64,
    intensity: f64,
    /// The share by which that is over the resistance.
    excess: f64,
    shortfall: f64,
}

/// A tip in this step.
#[derive(Clone, Copy)]
struct Progress {
    /// In the rounds that are over.
    done: f64,
    /// The longest segment, and the width of its cell, at the step's start.
    stride: f64,
    cell: f64,
    /// Whether it has gone on into wider cells, of which its crack has too few.
    has_coarsened: bool,
    /// The lowest intensity that it has had in a try while over its resistance, and whether one was higher further on.
    lowest: f64,
    has_risen: bool,
    advance: Advance,
}

pub struct Search<const D: usize> {
    /// With the rounds that are over.
    base: Model<D>,
    segments: BTreeMap<TipKey, Segment<D>>,
    progress: BTreeMap<TipKey, Progress>,
    /// Of the step. Infinite in a steady case.
    duration: f64,
    pub strictness: Strictness,
    tries: usize,
}

fn rotated<const D: usize>(direction: &Vector<D>, angle: f64) -> Vector<D> {
    direction * angle.cos() + turned(direction) * angle.sin()
}

fn is_wing<const D: usize>(from: &TipState<D>) -> bool {
    from.turn(LEAST_WING * from.cell).abs() > SHARP_TURN
}

/// The angle of a segment of this `length`. The cells do not see which way a short one goes, so its turn would not be corrected.
fn kink<const D: usize>(from: &TipState<D>, length: f64) -> f64 {
    let seen = LEAST_STRIDE * from.cell;
    from.turn(length.max(seen)) * (length / seen).min(1.0)
}

fn lengthen<const D: usize>(model: &mut Model<D>, (crack, is_last): TipKey, end: &Vector<D>) {
    let crack = &mut model.cracks[crack];
    if let Some(tip) = crack.shape.tips().into_iter().find(|tip| tip.is_last() == is_last) {
        let (shape, span) = crack.shape.grown(&tip, end);
        (crack.shape, crack.law) = (shape, crack.law.within(span));
    }
}

impl Strictness {
    pub fn stride_of<const D: usize>(&self, model: &Model<D>, key: TipKey, tip: &TipState<D>) -> f64 {
        (self.stride * model.cracks[key.0].shape.measure()).max(LEAST_STRIDE * tip.cell)
    }
}

impl<const D: usize> Search<D> {
    /// `tips` are those of the step's start.
    pub fn new(
        model: &Model<D>,
        tips: &Tips<D>,
        advances: &BTreeMap<TipKey, Advance>,
        duration: f64,
        strictness: Strictness,
    ) -> Self {
        let progress = tips.iter().map(|(&key, tip)| {
            let (stride, advance) =
                (strictness.stride_of(model, key, tip), advances.get(&key).copied().unwrap_or_default());
            (
                key,
                Progress {
                    done: 0.0,
                    stride,
                    cell: tip.cell,
                    has_coarsened: false,
                    lowest: f64::INFINITY,
                    has_risen: false,
                    advance,
                },
            )
        });
        let mut search = Self {
            base: model.clone(),
            segments: BTreeMap::new(),
            progress: progress.collect(),
            duration,
            strictness,
            tries: 0,
        };
        let aim = 1.0 - if strictness.is_at_stop { 0.15 } else { 0.5 } * LAG;
        for (&key, tip) in tips {
            let Advance { speed, left, .. } = search.progress[&key].advance;
            let expected = if speed > 0.0 && duration > 0.0 { aim * (left + speed * duration) } else { 0.0 };
            search.begin_segment(key, tip, expected, false);
        }
        search
    }

    /// Only a tip that is known to be over its resistance `may_join` what lies before it.
    fn begin_segment(&mut self, key: TipKey, from: &TipState<D>, expected: f64, may_join: bool) {
        let (cell, start) = (from.cell, from.tip.foot.position);
        let stride = self.strictness.stride_of(&self.base, key, from);
        let least = cell * if is_wing(from) { LEAST_WING } else { LEAST_ADVANCE };
        let turn = kink(from, expected.min(stride).max(least));
        let ray = Ray { crack: key.0, start, direction: rotated(&from.tip.outward, turn), cell };
        // The prediction may ask for more than a stride.
        let longest = stride.max(least).max((1.5 * expected).min(1.5 * stride));
        let (most, is_free) = match ray.room(&self.base, longest) {
            Room::Free => (longest, true),
            Room::Limited(length) => (length, false),
            Room::Joins(end) if may_join => {
                self.progress.entry(key).and_modify(|own| own.done += (end - start).norm());
                return lengthen(&mut self.base, key, &end);
            }
            Room::Joins(_) => (0.0, false),
        };
        let mut segment = Segment {
            from: *from,
            angle: turn,
            askew: None,
            length: 0.0,
            range: [least.min(most), most],
            is_free,
            is_due: false,
            tries: Vec::new(),
        };
        segment.length = segment.admitted(expected);
        self.segments.insert(key, segment);
    }

    /// The model to try next.
    pub fn model(&self) -> Model<D> {
        let mut model = self.base.clone();
        for (&key, segment) in self.segments.iter().filter(|(_, segment)| segment.length > 0.0) {
            lengthen(&mut model, key, &segment.at(segment.length));
        }
        model
    }

    /// Each segment, from its tip to the furthest that it may go.
    pub fn reaches(&self) -> impl Iterator<Item = (usize, [Vector<D>; 2])> {
        self.segments
            .iter()
            .filter(|(_, it)| it.length > 0.0)
            .map(|(key, it)| (key.0, [0.0, it.range[1]].map(|length| it.at(length))))
    }

    fn advance_of(&self, key: TipKey) -> f64 {
        self.progress[&key].done + self.segments.get(&key).map_or(0.0, |segment| segment.length)
    }

    pub fn advanced(&self) -> impl Iterator<Item = TipKey> {
        self.progress.keys().copied().filter(|&key| self.advance_of(key) > 0.0)
    }

    /// Halves the segments, since no solution was found with them. Gives whether there were any to halve.
    pub fn retreat(&mut self) -> bool {
        self.tries += 1;
        let can = self.tries < MOST_TRIES && self.segments.values().any(|segment| segment.length > segment.range[0]);
        self.segments.values_mut().for_each(|segment| segment.length = segment.admitted(0.5 * segment.length));
        can
    }

    /// Notes a tip's try, with how much further it must go to be at its resistance. That is negative if it has gone too far.
    fn note_try(&mut self, key: TipKey, tip: &TipState<D>) -> Option<Try> {
        let (length, duration) = (self.base.cracks[key.0].shape.measure(), self.duration);
        let (segment, own) = (self.segments.get_mut(&key)?, self.progress.get_mut(&key)?);
        let advance = own.done + segment.length;
        own.has_coarsened |= tip.cell > 2.0 * own.cell && length < FEWEST_CELLS * tip.cell;
        let resistance = |further: f64| tip.resistance(advance + further, duration);
        let (intensity, scale) = (tip.intensity(), tip.intensity().max(resistance(0.0)));
        if let Some(far) =
            segment.tries.iter().rfind(|it| (it.length - segment.length).abs() >= 0.99 * LEAST_SECANT * tip.cell)
        {
            let slope = (far.intensity - intensity) / (segment.length - far.length) * length / scale;
            // The first may come from a tip that has left its fluid behind.
            own.advance.slope =
                Some(slope.clamp(LEAST_SLOPE, own.advance.slope.map_or(FIRST_SLOPE, |_| f64::INFINITY)));
        }
        if intensity > resistance(0.0) {
            own.has_risen |= advance > 0.0 && intensity > (1.0 + UNSTABLE_RISE) * own.lowest;
            own.lowest = own.lowest.min(intensity);
        }
        let slope = own.advance.slope.unwrap_or(FIRST_SLOPE) * scale / length;
        let ends = [-segment.length, length.max(2.0 * segment.range[1])];
        let shortfall = bisect(ends, |further| intensity - slope * further > resistance(further));
        let excess = intensity / resistance(0.0) - 1.0;
        // Only a try shows whether a tip that starts to grow is unstable.
        let is_untried = own.advance.slope.is_none() && advance == 0.0 && excess >= EVEN * self.strictness.stride;
        let shortfall = if is_untried { shortfall.max(LEAST_SECANT * tip.cell) } else { shortfall };
        own.advance.left = shortfall;
        tracing::debug!(?key, advance, shortfall, ratio = 1.0 + excess, turn = tip.turn(0.0), "tip");
        Some(*segment.tries.push_mut(Try { length: segment.length, intensity, excess, shortfall }))
    }

    /// Takes the `tips` that the last [`Self::model`] has given.
    pub fn judge(&mut self, tips: &Tips<D>) -> Verdict {
        self.tries += 1;
        let (mut changes, mut pressing) = (Vec::new(), BTreeMap::new());
        for (&key, tip) in tips {
            let Some(Try { shortfall, excess, .. }) = self.note_try(key, tip) else { continue };
            let (segment, own) = (&self.segments[&key], &self.progress[&key]);
            let exact =
                (tip.cell * if self.strictness.is_at_stop { LEAST_ADVANCE } else { 0.6 }).max(0.02 * own.stride);
            let allowed = if self.strictness.is_at_stop { exact } else { exact.max(LAG * (own.done + segment.length)) };
            // Advances that are each within the tolerance, yet not needed at all, would add up.
            let is_needless = segment.length > 0.0 && (excess < -0.5 || shortfall < -0.9 * segment.length);
            let is_found =
                (-exact..=allowed).contains(&shortfall) && !is_needless || excess.abs() < EVEN * self.strictness.stride;
            let wanted =
                if is_found { segment.length } else { segment.next_length(tip.cell, self.strictness.is_at_stop) };
            let may_turn = segment.is_free && self.tries < MOST_TRIES - 2 && segment.length >= LEAST_WING * tip.cell;
            let is_askew = may_turn && tip.sliding_share() > 0.1 * self.strictness.stride;
            let is_spent = segment.length == segment.range[1] || segment.length == 0.0 || self.tries >= MOST_TRIES;
            if !is_found && shortfall > 0.0 && is_spent && segment.bracket().is_none() {
                pressing.insert(key, shortfall);
            } else if wanted != segment.length || is_askew {
                changes.push((key, wanted, is_askew));
            }
        }
        if !changes.is_empty() && self.tries < MOST_TRIES {
            for (key, length, is_askew) in changes {
                let Some(segment) = self.segments.get_mut(&key) else { continue };
                if is_askew {
                    segment.correct(&tips[&key]);
                } else if segment.is_free && segment.askew.is_none() {
                    segment.angle = kink(&segment.from, length);
                }
                segment.length = length;
            }
            // Those that have yet to start need not wait for the others.
            for (key, shortfall) in pressing {
                if self.segments[&key].length == 0.0 {
                    self.restart(key, &tips[&key], shortfall, false);
                }
            }
            return Verdict::TryAgain;
        } else if pressing.is_empty() {
            return Verdict::Found;
        }
        let is_far = |key: &TipKey| {
            self.advance_of(*key) > 2.0 * self.progress[key].stride.max(LEAST_WING * self.progress[key].cell)
        };
        if !self.strictness.is_last_resort && pressing.keys().any(is_far) {
            return Verdict::TooFar;
        }
        self.base = self.model();
        for (key, segment) in std::mem::take(&mut self.segments) {
            self.progress.entry(key).and_modify(|own| own.done += segment.length);
        }
        self.tries = 0;
        for (&key, tip) in tips {
            self.restart(key, tip, pressing.get(&key).copied().unwrap_or_default(), pressing.contains_key(&key));
        }
        Verdict::TryAgain
    }

    /// Begins a segment at a tip that has just been tried, unless another crack has joined it since.
    fn restart(&mut self, key: TipKey, tip: &TipState<D>, shortfall: f64, may_join: bool) {
        let mut others = self.base.cracks.iter().enumerate().filter(|(crack, _)| *crack != key.0);
        if !self.progress.contains_key(&key) || others.any(|(_, other)| other.shape.holds(&tip.tip.foot.position)) {
            return;
        }
        self.begin_segment(key, tip, shortfall, may_join);
        if let Some(segment) = self.segments.get_mut(&key) {
            segment.is_due = shortfall > 0.0;
            segment.tries.extend(segment.is_due.then_some(Try {
                length: 0.0,
                intensity: tip.intensity(),
                excess: tip.ratio() - 1.0,
                shortfall,
            }));
            segment.length = segment.admitted(shortfall);
        }
    }

    /// The cracks whose growth has run away, if the step is one that stands for no time.
    pub fn unstable(&self) -> impl Iterator<Item = usize> {
        let is_unstable = move |key: &&TipKey| {
            self.progress[key].has_risen && self.advance_of(**key) > UNSTABLE_CELLS * self.progress[key].cell
        };
        self.progress.keys().filter(is_unstable).map(|key| key.0)
    }

    /// The cracks that have grown through too few cells. Their length counts only at a stop, whose `tips` these are.
    pub fn coarse(&self, model: &Model<D>, tips: &Tips<D>) -> impl Iterator<Item = usize> {
        let has_few = move |key: &TipKey| {
            tips.get(key).is_some_and(|tip| model.cracks[key.0].shape.measure() < FEWEST_CELLS * tip.cell)
        };
        let is_coarse =
            move |key: &TipKey| self.progress[key].has_coarsened || self.strictness.is_at_stop && has_few(key);
        self.advanced().filter(is_coarse).map(|key| key.0)
    }

    /// The cracks that turn, and would do so within a cell.
    pub fn turning_sharply(&self) -> impl Iterator<Item = usize> {
        let turning = self.segments.iter().filter(|(_, it)| it.length > 0.0 && it.angle.abs() > NOTABLE_TURN);
        turning.filter(|(_, it)| it.from.turning_length() < it.from.cell).map(|(key, _)| key.0)
    }

    /// For the next step. `earlier` are those that this one began with.
    pub fn advances(&self, earlier: &BTreeMap<TipKey, Advance>) -> BTreeMap<TipKey, Advance> {
        let of_tip = |(&key, own): (&TipKey, &Progress)| {
            let way = self.advance_of(key) + own.advance.left - earlier.get(&key).map_or(0.0, |it| it.left);
            // A leap tells nothing of the speed that follows it.
            let is_steady =
                self.duration > 0.0 && self.advance_of(key) > 0.0 && !(self.strictness.is_last_resort && own.has_risen);
            (key, Advance { speed: if is_steady { way.max(0.0) / self.duration } else { 0.0 }, ..own.advance })
        };
        let own = BTreeMap::from_iter(self.progress.iter().map(of_tip));
        // Under an even pressure nothing tells a crack's two tips apart, and any lead that a guess gives one would last.
        let evened = |(&(crack, is_last), &one): (&TipKey, &Advance)| match own.get(&(crack, !is_last)) {
            Some(other) if one.speed > 0.0 && other.speed > 0.0 => {
                let slope = one.slope.zip(other.slope).map(|(a, b)| a.midpoint(b)).or(one.slope).or(other.slope);
                ((crack, is_last), Advance { speed: 0.7 * one.speed + 0.3 * other.speed, slope, ..one })
            }
            _ => ((crack, is_last), one),
        };
        own.iter().map(evened).collect()
    }
}

impl<const D: usize> Segment<D> {
    fn at(&self, length: f64) -> Vector<D> {
        self.from.tip.foot.position + length * rotated(&self.from.tip.outward, self.angle)
    }

    /// Turns it so that less sliding is left at its `tip`: by the secant, once two angles lie either side of none.
    fn correct(&mut self, tip: &TipState<D>) {
        let turn = match self.askew.filter(|[_, sliding]| sliding * tip.sliding() < 0.0) {
            Some([angle, sliding]) => (angle - self.angle) * tip.sliding() / (tip.sliding() - sliding),
            None => tip.turn(self.length).clamp(-MOST_CORRECTION, MOST_CORRECTION),
        };
        self.askew = Some([self.angle, tip.sliding()]);
        self.angle = (self.angle + turn).clamp(-SHARPEST_KINK, SHARPEST_KINK);
    }

    fn admitted(&self, length: f64) -> f64 {
        let is_none = !self.is_due && length < 0.5 * self.range[0].min(LEAST_ADVANCE * self.from.cell);
        if is_none { 0.0 } else { length.clamp(self.range[0], self.range[1]) }
    }

    /// The last try, and the nearest before it that lies on the other side of the resistance.
    fn bracket(&self) -> Option<[Try; 2]> {
        let (&last, earlier) = self.tries.split_last()?;
        // Other tips have moved too, so one that is far nearer than the shortfall is out of date.
        let is_recent = |it: &Try| last.shortfall.abs() < 2.0 * ((it.length - last.length).abs() + self.from.cell);
        let others = earlier.iter().filter(|it| {
            it.excess * last.excess < 0.0 && (it.length < last.length) == (it.excess > 0.0) && is_recent(it)
        });
        Some([last, *others.min_by(|a, b| (a.length - last.length).abs().total_cmp(&(b.length - last.length).abs()))?])
    }

    /// The intensity is a sawtooth, with a jump wherever the tip takes in a further face. So a bracket of under a `cell` may hold no
    /// root, and either of its ends will do. One that `is_exact` takes the better.
    fn next_length(&self, cell: f64, is_exact: bool) -> f64 {
        let Some([last, other]) = self.bracket() else {
            return self.admitted(self.length + self.tries.last().map_or(0.0, |last| last.shortfall));
        };
        let share = (last.shortfall / (last.shortfall - other.shortfall)).clamp(0.0, 1.0);
        match (other.length - last.length).abs() < cell * if is_exact { 0.5 } else { 1.0 } {
            true if is_exact && share > 0.52 => self.admitted(other.length),
            true if last.excess < -0.5 => self.admitted(other.length),
            true => last.length,
            false => self.admitted(last.length + share.clamp(0.1, 0.9) * (other.length - last.length)),
        }
    }
}
