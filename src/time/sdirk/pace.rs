//! Chooses the steps: from a ladder of few sizes, so that factorizations serve again, and for the error at the outputs.

/// The ratio between the ladder's sizes. A factorization serves steps down to the next size.
const RUNG: f64 = 3.0;
/// n even steps after a jump leave at most `JUMP_ERROR / n²` of its size as error, however stiff the problem.
const JUMP_ERROR: f64 = 0.06;
/// In a smooth solution, the error at a later output is under this share of each step's estimate.
const SMOOTH_ERROR: f64 = 0.2;

pub struct Pace {
    /// The error that is aimed at.
    target: f64,
    base: f64,
    rung: i32,
}

/// Where a step lies between the last knot of a load and the next time at which the solution counts.
#[derive(Clone, Copy)]
pub struct Reach {
    /// From the knot to the step's end.
    pub age: f64,
    /// From the knot to that time.
    pub lag: f64,
    /// While lips yield, a step this short passes whatever its estimate. It may be 0.
    pub floor: f64,
}

impl Reach {
    /// Whether a step is so short that a shorter one would not help Newton.
    pub fn is_shortest(self, length: f64) -> bool {
        length < (1e-5 * self.age).max(1e-8 * self.lag)
    }
}

impl Pace {
    /// `base` is one of the ladder's sizes.
    pub fn new(tolerance: f64, base: f64) -> Self {
        Self { target: 0.5 * tolerance, base, rung: 0 }
    }

    /// The next step towards a stop that is `left` away, and the full step whose factorization it takes.
    pub fn propose(&self, left: f64) -> (f64, f64) {
        let full = self.size(self.rung.min(self.rung_below(left * RUNG * 0.999)));
        let length = match left / full {
            steps if steps <= 1.0 + 1e-9 => left,
            steps if steps < 1.0 + 1.0 / RUNG => 0.5 * left,
            _ => full,
        };
        (length, full)
    }

    /// After a jump no estimate says anything yet, so start with the step that is safe for any solution.
    pub fn restart(&mut self, lag: f64) {
        self.rung = self.rung_below(lag * (self.target / JUMP_ERROR).sqrt());
    }

    /// The error that a step leaves when the solution next counts, over the target.
    ///
    /// Most of what a step misses soon after a jump lies in fast modes, which die out before then.
    pub fn excess(&self, estimate: f64, length: f64, reach: Reach) -> f64 {
        let lasting = SMOOTH_ERROR * estimate;
        let fading = lasting * (reach.age / reach.lag).powi(2);
        lasting.min(fading.max(JUMP_ERROR * (length / reach.lag).powi(2))) / self.target
    }

    /// The same for the solution as it is now.
    pub fn excess_now(&self, estimate: f64) -> f64 {
        SMOOTH_ERROR * estimate / self.target
    }

    /// Goes up a rung if the step would have passed there too.
    pub fn accept(&mut self, excess: f64, length: f64) {
        if excess * (self.size(self.rung + 1) / length).powi(2) < 0.8 {
            self.rung += 1;
        }
    }

    pub fn reject(&mut self, excess: f64, length: f64) {
        self.rung = self.rung_below(0.95 * length / excess.sqrt().clamp(1.0, 25.0));
    }

    fn size(&self, rung: i32) -> f64 {
        self.base * RUNG.powi(rung)
    }

    fn rung_below(&self, length: f64) -> i32 {
        (length / self.base).log(RUNG).floor().clamp(-600.0, 600.0) as i32
    }
}
