//! Colours for lines and for fields.
//!
//! Viridis is the perceptually uniform map of van der Walt, Smith and Firing (<https://bids.github.io/colormap/>). The
//! diverging map is RdBu of Cynthia Brewer's ColorBrewer, and the lines take D3's Category10.

use colorous::{CATEGORY10, RED_BLUE, VIRIDIS};

use super::axis::{extent, widened};

pub type Rgb = [u8; 3];

pub const BLACK: Rgb = [0x1a; 3];
pub const GREY: Rgb = [0x6b; 3];
pub const FAINT: Rgb = [0xe4; 3];
pub const WHITE: Rgb = [0xff; 3];

/// A field counts as signed once its smaller side reaches this share of its larger. Less is taken for the undershoot
/// of the elements, which would waste half of a diverging scale.
const SIGNED_SHARE: f64 = 0.02;

pub fn series_colour(index: usize) -> Rgb {
    CATEGORY10[index % CATEGORY10.len()].as_array()
}

/// Viridis, or for a signed field blue through white at zero to red.
#[derive(Clone, Copy, Debug)]
pub struct ColourScale {
    pub range: [f64; 2],
    pub diverging: bool,
    /// The smallest and the largest value, which may lie beyond `range`.
    pub extremes: [f64; 2],
}

impl ColourScale {
    /// With `singular`, the few values at a singular point do not set the range.
    pub fn fit(mut values: Vec<f64>, singular: bool) -> Self {
        values.retain(|value| value.is_finite());
        let extremes = extent(values.iter().copied()).unwrap_or_default();
        let [mut low, mut high] = extremes;
        // An end is cut to its half percentile if that shortens the range by a third or more, and the rest is not constant.
        let spared = values.len() / 200;
        if singular && spared > 0 {
            let ranks = [spared, values.len() - 1 - spared];
            let bulk = ranks.map(|rank| *values.select_nth_unstable_by(rank, f64::total_cmp).1);
            let span = bulk[1] - bulk[0];
            if span > 1e-3 * (high - low) {
                low = if bulk[0] - low > 0.5 * span { bulk[0] } else { low };
                high = if high - bulk[1] > 0.5 * span { bulk[1] } else { high };
            }
        }
        let scale = Self { range: widened([low, high]), diverging: false, extremes };
        if (-low).min(high) >= SIGNED_SHARE * (-low).max(high) { scale.about_zero() } else { scale }
    }

    pub fn about_zero(self) -> Self {
        let reach = self.range[0].abs().max(self.range[1].abs());
        Self { range: [-reach, reach], diverging: true, ..self }
    }

    /// With the ends that the user gave. A range across zero diverges there.
    pub fn limited(self, limits: [Option<f64>; 2]) -> Self {
        if limits == [None; 2] {
            return self;
        }
        let range = super::axis::overridden(self.range, limits);
        Self { range, diverging: range[0] < 0.0 && range[1] > 0.0, ..self }
    }

    /// A look-up from a value to its colour. NaN is white.
    pub fn painter(&self) -> impl Fn(f64) -> Rgb + use<> {
        const STEPS: usize = 512;
        let [low, high] = if self.diverging { self.about_zero().range } else { self.range };
        let colour = |step: usize| match self.diverging {
            true => RED_BLUE.eval_rational(STEPS - step, STEPS + 1).as_array(),
            false => VIRIDIS.eval_rational(step, STEPS + 1).as_array(),
        };
        let table: Vec<_> = (0..=STEPS).map(colour).collect();
        let [least, most] = self.range;
        let step = move |value: f64| ((value.max(least).min(most) - low) / (high - low) * STEPS as f64 + 0.5) as usize;
        move |value| if value.is_nan() { WHITE } else { table[step(value).min(STEPS)] }
    }
}
