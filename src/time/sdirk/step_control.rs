//! Step-size control. Steps come from a geometric series of few sizes, so that factorizations serve again, and for the error at the outputs.

/// The ratio between the sizes. A factorization serves steps down to the next size, where γ is
/// still within the range in which the method is L-stable.
const SIZE_RATIO: f64 = 3.0;
/// n even steps after a jump leave at most `JUMP_ERROR / n²` of its size as error, however stiff the problem.
const JUMP_ERROR: f64 = 0.06;
/// In a smooth solution, the error at a later output is under this share of each step's estimate.
const SMOOTH_ERROR: f64 = 0.2;

pub struct StepControl {
    /// The error that is aimed at.
    target: f64,
    base: f64,
    /// The count of sizes in each [`SIZE_RATIO`].
    divisions: i32,
    /// The full step lies so many sizes above `base`.
    exponent: i32,
}

/// Where a step lies between the last knot of a load and the next time at which the solution counts.
#[derive(Clone, Copy)]
pub struct StepPosition {
    /// From the knot to the step's end.
    pub age: f64,
    /// From the knot to that time.
    pub lag: f64,
    /// From the knot to the next, or to an output if that comes first.
    pub span: f64,
    /// While a nonlinear term is active, a step this short passes whatever its estimate. It may be 0.
    pub floor: f64,
    /// A step under this is so short that a shorter one would not help Newton.
    pub shortest: f64,
    /// Nor is a shorter one tried under this.
    pub resort: f64,
}

impl StepPosition {
    pub fn new(age: f64, lag: f64, span: f64, floor: f64) -> Self {
        Self { age, lag, span, floor, resort: floor, shortest: (1e-5 * age).max(1e-8 * lag) }
    }

    /// While slip renews a law's state at this `rate`, only a step in which it hardly does is short.
    pub fn under(self, rate: f64) -> Self {
        Self { floor: self.floor.min(1e-2 / rate), shortest: self.shortest.min(1e-3 / rate), ..self }
    }

    pub fn is_shortest(self, length: f64) -> bool {
        length < self.shortest
    }

    /// Whether there is no shorter step to try instead.
    pub fn is_last_resort(self, length: f64) -> bool {
        length < self.shortest.max(self.resort.min(self.floor))
    }
}

impl StepControl {
    /// `base` is one of the sizes.
    pub fn new(tolerance: f64, base: f64) -> Self {
        Self { target: 0.5 * tolerance, base, divisions: 1, exponent: 0 }
    }

    /// With twice the sizes, which saves a quarter of the steps where much must be refactorized in any case.
    pub fn finer(self) -> Self {
        Self { divisions: 2, ..self }
    }

    fn ratio(&self) -> f64 {
        SIZE_RATIO.powf(f64::from(self.divisions).recip())
    }

    /// The next step towards a stop that is `left` away, and the full step whose factorization it takes.
    pub fn propose(&self, left: f64) -> (f64, f64) {
        let full = self.size(self.exponent.min(self.exponent_below(left * self.ratio() * 0.999)));
        let length = match left / full {
            steps if steps <= 1.0 + 1e-9 => left,
            steps if steps < 1.0 + 1.0 / SIZE_RATIO => 0.5 * left,
            _ => full,
        };
        (length, full)
    }

    /// After a jump no estimate says anything yet, so start with the step that is safe for any solution.
    pub fn restart(&mut self, lag: f64) {
        self.exponent = self.exponent_below(lag * (self.target / JUMP_ERROR).sqrt());
    }

    /// The error that a step leaves when the solution next counts, over the target.
    ///
    /// Most of what a step misses soon after a jump lies in fast modes, which die out before then.
    pub fn excess(&self, estimate: f64, length: f64, position: StepPosition) -> f64 {
        let lasting = SMOOTH_ERROR * estimate;
        let fading = lasting * (position.age / position.lag).powi(2);
        lasting.min(fading.max(JUMP_ERROR * (length / position.lag).powi(2))) / self.target
    }

    /// The most error that even steps of this `length` leave at an `age`, over the target.
    pub fn excess_at_age(&self, length: f64, age: f64) -> f64 {
        JUMP_ERROR * (length / age).powi(2) / self.target
    }

    /// The same as [`Self::excess`], for the solution as it is now.
    pub fn excess_now(&self, estimate: f64) -> f64 {
        SMOOTH_ERROR * estimate / self.target
    }

    /// Goes up a size if the step would have passed there too, by the customary safety factor.
    pub fn accept(&mut self, excess: f64, length: f64) {
        for _ in 0..self.divisions {
            self.exponent += i32::from(excess * (self.size(self.exponent + 1) / length).powi(2) < 0.8);
        }
    }

    /// Shortens the step as an error of second order asks, but no further than one estimate can be trusted.
    pub fn reject(&mut self, excess: f64, length: f64) {
        self.exponent = self.exponent_below(0.95 * length / excess.sqrt().clamp(1.0, 25.0));
    }

    pub fn size_below(&self, length: f64) -> f64 {
        self.size(self.exponent_below(length))
    }

    fn size(&self, exponent: i32) -> f64 {
        self.base * self.ratio().powi(exponent)
    }

    fn exponent_below(&self, length: f64) -> i32 {
        (length / self.base).log(self.ratio()).floor().clamp(-600.0, 600.0) as i32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_land_on_a_stop_and_none_is_too_short_for_its_factorization() {
        for mut left in (1..400).map(|count| 0.013 * f64::from(count)) {
            while left > 0.0 {
                let (length, full) = StepControl::new(1e-4, 1.0).propose(left);
                assert!(length <= left && (0.999..=SIZE_RATIO).contains(&(full / length)), "{length} of {full}");
                left -= length;
            }
        }
    }

    #[test]
    fn the_size_follows_an_error_of_second_order() {
        let next = |change: fn(&mut StepControl)| {
            let mut control = StepControl::new(1e-4, 9.0);
            change(&mut control);
            control.propose(1e3).0
        };
        // A step three times as long has nine times the error.
        assert_eq!([next(|control| control.accept(0.12, 9.0)), next(|control| control.accept(0.08, 9.0))], [9.0, 27.0]);
        assert_eq!([next(|control| control.reject(7.0, 9.0)), next(|control| control.reject(10.0, 9.0))], [3.0, 1.0]);
    }
}
