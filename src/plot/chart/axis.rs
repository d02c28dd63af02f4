//! An axis: its range, its ticks, and numbers as people write them.

use plotters::coord::{ranged1d::Ranged, types::RangedCoordf64};

use super::{
    date_ticks::date_ticks,
    font::{self, FONT_SIZE},
};
use crate::model::Calendar;

#[derive(Clone)]
pub struct ChartAxis {
    pub name: String,
    pub unit: String,
    pub scale: AxisScale,
    /// Where absent, the data decides.
    pub limits: [Option<f64>; 2],
}

#[derive(Clone, PartialEq)]
pub enum AxisScale {
    Linear,
    /// Linear, of times.
    Dates(Calendar),
    Logarithmic,
    /// Logarithmic, with a tick at each of these values.
    LogarithmicAt(Vec<f64>),
    /// The names of 0, 1, 2 and so on.
    Names(Vec<String>),
}

/// An axis fitted to its data. Places are values, or on a logarithmic axis their logarithms.
pub struct FittedAxis {
    pub range: [f64; 2],
    pub ticks: Vec<(f64, String)>,
    /// With the unit, and the power of ten that the ticks leave out.
    pub caption: String,
}

/// A logarithmic axis shows no more, so that rounding noise does not flatten the rest.
const DECADES: f64 = 16.0;
const LONGEST_LABEL: f64 = 130.0;

impl FittedAxis {
    pub fn widest_label(&self) -> f64 {
        self.ticks.iter().map(|(_, label)| font::width(label, FONT_SIZE)).fold(0.0, f64::max)
    }

    /// Without the labels that would run into the one before, on a level axis of this length.
    pub fn thinned(mut self, length: f64) -> Self {
        let mut free_from = f64::NEG_INFINITY;
        for (place, label) in &mut self.ticks {
            let (x, half) =
                (*place / (self.range[1] - self.range[0]) * length, 0.5 * font::width(label, FONT_SIZE) + 3.0);
            if x - half > free_from { free_from = x + half } else { label.clear() }
        }
        self
    }
}

impl ChartAxis {
    pub fn new(name: impl Into<String>, unit: impl Into<String>) -> Self {
        Self { name: name.into(), unit: unit.into(), scale: AxisScale::Linear, limits: [None; 2] }
    }

    pub fn with_scale(self, scale: AxisScale) -> Self {
        Self { scale, ..self }
    }

    pub fn within(self, range: [f64; 2]) -> Self {
        Self { limits: range.map(Some), ..self }
    }

    /// Logarithmic if the values are positive and crowd at the low end of a range of `ratio` or more.
    pub fn suited_to(self, values: &[f64], ratio: f64) -> Self {
        let Some([low, high]) = extent(values.iter().copied()) else { return self };
        let crowded = 3 * values.iter().filter(|&&value| value < 0.15 * high).count() > values.len();
        if low > 0.0 && high >= ratio * low && crowded { self.with_scale(AxisScale::Logarithmic) } else { self }
    }

    /// Not finite for a value that the axis cannot show.
    pub fn place(&self, value: f64) -> f64 {
        if matches!(self.scale, AxisScale::Logarithmic | AxisScale::LogarithmicAt(_)) { value.log10() } else { value }
    }

    pub fn range(&self, values: impl Iterator<Item = f64>) -> [f64; 2] {
        if let AxisScale::Names(names) = &self.scale {
            return [-0.5, names.len().max(1) as f64 - 0.5];
        }
        let [mut low, mut high] = extent(values.map(|value| self.place(value))).unwrap_or_default();
        if matches!(self.scale, AxisScale::Linear | AxisScale::Dates(_)) {
            [low, high] = widened([low, high]);
        } else {
            // At least a factor of two, so that some ticks fall inside.
            let lacking = (0.3 - (high - low)).max(0.0) / 2.0;
            [low, high] = [low.max(high - DECADES) - lacking, high + lacking];
        }
        let margin = 0.05 * (high - low);
        let limits = self.limits.map(|limit| limit.map(|value| self.place(value)).filter(|place| place.is_finite()));
        overridden([low - margin, high + margin], limits)
    }

    /// With about `count` ticks, or fewer.
    pub fn fit(&self, range: [f64; 2], count: f64) -> FittedAxis {
        if let AxisScale::Dates(calendar) = &self.scale
            && let Some(mut ticks) = date_ticks(calendar, range, count.max(2.0))
        {
            ticks.retain(|(place, _)| (range[0]..=range[1]).contains(place));
            return FittedAxis { range, ticks, caption: self.name.replace("time", "date") };
        }
        let (mut ticks, power) = match &self.scale {
            AxisScale::Linear | AxisScale::Dates(_) => linear_ticks(range, count.max(2.0)),
            AxisScale::Logarithmic => (logarithmic_ticks(range, count.max(2.0)), 0),
            AxisScale::LogarithmicAt(values) => {
                (values.iter().map(|&value| (value.log10(), format_number(value))).collect(), 0)
            }
            AxisScale::Names(names) => ((0..).map(f64::from).zip(names.iter().cloned()).collect(), 0),
        };
        let slack = 1e-6 * (range[1] - range[0]);
        ticks.retain(|(place, _)| (range[0] - slack..=range[1] + slack).contains(place));
        ticks.iter_mut().for_each(|(_, label)| *label = font::fitted(label, FONT_SIZE, LONGEST_LABEL));
        let unit = if power == 0 { self.unit.clone() } else { format!("{} {}", power_of_ten(power), self.unit) };
        let caption =
            if unit.is_empty() { self.name.clone() } else { format!("{} [{}]", self.name, with_powers(unit.trim())) };
        FittedAxis { range, ticks, caption }
    }
}

/// The smallest and the largest finite value.
pub fn extent(values: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    let ranges = values.into_iter().filter(|value| value.is_finite()).map(|value| [value; 2]);
    ranges.reduce(|[low, high], [value, _]| [low.min(value), high.max(value)])
}

/// Gives room to a range that is one value but for rounding.
pub fn widened([low, high]: [f64; 2]) -> [f64; 2] {
    let size = low.abs().max(high.abs());
    match size {
        ..1e-200 => [-1.0, 1.0],
        _ if high - low < 1e-8 * size => [low - 0.1 * size, high + 0.1 * size],
        _ => [low, high],
    }
}

/// A range with some ends replaced. An end that is left gives way if it would pass the other.
pub fn overridden([low, high]: [f64; 2], limits: [Option<f64>; 2]) -> [f64; 2] {
    let room = |end: f64| (high - low).max(0.1 * end.abs());
    match limits {
        [Some(min), Some(max)] => [min, max],
        [Some(min), None] => [min, if high > min { high } else { min + room(min) }],
        [None, Some(max)] => [if low < max { low } else { max - room(max) }, max],
        [None, None] => [low, high],
    }
}

/// Also gives the power of ten that the labels leave out. Map coordinates keep all their digits.
fn linear_ticks([low, high]: [f64; 2], count: f64) -> (Vec<(f64, String)>, i32) {
    let size = low.abs().max(high.abs());
    // plotters panics at NaN, and may search without end in a range that is all rounding.
    if !(1e-300..1e300).contains(&size) || !(1e-13..).contains(&((high - low) / size)) {
        return (Vec::new(), 0);
    }
    // It wants a range of about 1. The slack keeps the ticks at the very ends.
    let decade = 10_f64.powf((high - low).log10().floor());
    let places = RangedCoordf64::from(low / decade - 1e-6..high / decade + 1e-6).key_points(count as usize + 1);
    let step = decade * places.get(1).map_or(1.0, |second| (100.0 * (second - places[0])).round().max(1.0) / 100.0);
    let plain = (0.01..1e5).contains(&size) || (1e5..1e8).contains(&size) && step < size / 30.0;
    let power = if plain { 0 } else { (size.log10() / 3.0).floor() as i32 * 3 };
    let scale = 10_f64.powi(power);
    let decimals = (-(step / scale).log10() - 1e-6).ceil().clamp(0.0, 15.0) as usize;
    let places = places.iter().map(|place| (place * decade / step).round() * step + 0.0);
    (places.map(|place| (place, format!("{:.decimals$}", place / scale).replace('-', "−"))).collect(), power)
}

/// plotters' own would leave a range within one decade without a tick.
fn logarithmic_ticks([low, high]: [f64; 2], count: f64) -> Vec<(f64, String)> {
    let factors: &[f64] = match high - low {
        ..0.7 => &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
        ..2.4 => &[1.0, 2.0, 5.0],
        ..3.2 => &[1.0, 3.0],
        _ => &[1.0],
    };
    let stride = ((high - low) / count).ceil().max(1.0) as i32;
    let plain = low > -3.5 && high < 4.5;
    let label = move |factor: f64, power: i32| match (plain, factor == 1.0) {
        (true, _) => format_number(factor * 10_f64.powi(power)),
        (false, true) => power_of_ten(power),
        (false, false) => format!("{factor}×{}", power_of_ten(power)),
    };
    let powers = (low.floor() as i32..=high.ceil() as i32).filter(|power| power % stride == 0);
    let ticks = |power| factors.iter().map(move |&factor| (f64::from(power) + factor.log10(), label(factor, power)));
    powers.flat_map(ticks).collect()
}

fn superscript(sign: char) -> char {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    sign.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize])
}

fn power_of_ten(power: i32) -> String {
    "10".chars().chain(power.to_string().chars().map(superscript)).collect()
}

/// `m3/day` as `m³/day`.
fn with_powers(unit: &str) -> String {
    let is_power = |before: char, sign: char| before.is_alphabetic() && sign.is_ascii_digit();
    let pairs = " ".chars().chain(unit.chars()).zip(unit.chars());
    pairs.map(|(before, sign)| if is_power(before, sign) { superscript(sign) } else { sign }).collect()
}

/// Four significant digits, or all those before the point.
pub fn format_number(value: f64) -> String {
    let scientific = format!("{value:.3e}");
    let Some((digits, Ok(power))) = scientific.split_once('e').map(|(digits, power)| (digits, power.parse())) else {
        return scientific;
    };
    let text = match power {
        -3..=2 => (scientific.parse().unwrap_or(value) + 0.0).to_string(),
        3..=6 => format!("{value:.0}"),
        _ => format!("{}×{}", digits.trim_end_matches('0').trim_end_matches('.'), power_of_ten(power)),
    };
    text.replace('-', "−")
}
