//! What is known of an uncertain value.

use serde_json::{Value, json};

use crate::{
    case::{Key, Node, objects, split_quantity},
    model::Unit,
};

objects! {
    DistributionKeys {
        /// The lowest and the highest value.
        uniform: json!({});
        /// The lowest, the likeliest and the highest.
        triangular: json!({});
        /// The mean and the standard deviation.
        normal: json!({});
        /// The median, and the factor on it that is one standard deviation of the logarithm.
        lognormal: json!({});
    }
}

pub struct Distribution {
    shape: Shape,
    /// Empty for the case's own.
    pub unit: String,
}

#[derive(Clone, Copy)]
enum Shape {
    Uniform([f64; 2]),
    Triangular([f64; 3]),
    Normal([f64; 2]),
    Lognormal([f64; 2]),
}

impl Distribution {
    pub fn read(node: &Node) -> Option<Self> {
        use DistributionKeys as Keys;
        node.object(Keys::ALL)?;
        let (kind, list) = node.one_of(&[Keys::uniform, Keys::triangular, Keys::normal, Keys::lognormal])?;
        let (shape, unit) = match kind {
            _ if kind == Keys::uniform => {
                in_one_unit(&list, "values: low and high", 2).map(|it| (Shape::Uniform(it.0), it.1))?
            }
            _ if kind == Keys::normal => {
                in_one_unit(&list, "values: mean and deviation", 2).map(|it| (Shape::Normal(it.0), it.1))?
            }
            _ if kind == Keys::lognormal => {
                in_one_unit(&list, "values: median and factor", 1).map(|it| (Shape::Lognormal(it.0), it.1))?
            }
            _ => in_one_unit(&list, "values: low, mode and high", 3).map(|it| (Shape::Triangular(it.0), it.1))?,
        };
        match shape {
            Shape::Uniform([low, high]) if low > high => list.refuse("must rise from low to high; swap the two"),
            Shape::Triangular(values) if !values.is_sorted() => {
                list.refuse("must rise from low through the mode to high")
            }
            Shape::Normal([_, deviation]) if deviation < 0.0 => list.refuse("has a negative deviation; give its size"),
            Shape::Lognormal([median, factor]) if median == 0.0 || factor < 1.0 => list.refuse(
                "needs a median other than 0 and a factor of 1 or more, within which two thirds of the draws lie",
            ),
            _ => Some(Self { shape, unit }),
        }
    }

    /// The value that this share of the draws lies below, to 12 digits.
    pub fn quantile(&self, share: f64) -> f64 {
        let value = match self.shape {
            Shape::Uniform([low, high]) => low + share * (high - low),
            Shape::Triangular([low, mode, high]) if share * (high - low) < mode - low => {
                low + (share * (high - low) * (mode - low)).sqrt()
            }
            Shape::Triangular([low, mode, high]) => high - ((1.0 - share) * (high - low) * (high - mode)).sqrt(),
            Shape::Normal([mean, deviation]) => mean + deviation * standard_normal(share),
            Shape::Lognormal([median, factor]) => median * factor.powf(standard_normal(share)),
        };
        format!("{value:.11e}").parse::<f64>().unwrap_or(value).clamp(-LARGEST, LARGEST)
    }

    /// As a case spells it.
    pub fn spelled(&self, value: f64) -> Value {
        if self.unit.is_empty() { value.into() } else { format!("{value:e} {}", self.unit).into() }
    }
}

/// No case takes so much, and JSON can still hold it.
const LARGEST: f64 = 1e300;

/// The first `with_units` of a list are converted to the unit of the first that has one. The others are pure numbers.
fn in_one_unit<const N: usize>(list: &Node, what: &str, with_units: usize) -> Option<([f64; N], String)> {
    let items: [_; N] =
        list.array(what, |item| match item.value.as_str().map(|text| text.trim().replace('−', "-")) {
            Some(text) => {
                match split_quantity(&text).filter(|(number, unit)| number.abs() < LARGEST && !unit.is_empty()) {
                    Some((number, name)) => Some((number, Some((name.to_owned(), item.accept(Unit::parse(name))?)))),
                    None => item.expected("a number, or a number and its unit in quotes"),
                }
            }
            None => item
                .value
                .as_f64()
                .filter(|it| it.abs() < LARGEST)
                .map(|it| (it, None))
                .or_else(|| item.expected("a number")),
        })?;
    let (mut values, common) = (items.each_ref().map(|item| item.0), items.iter().find_map(|item| item.1.as_ref()));
    for (place, (value, (_, own))) in values.iter_mut().zip(&items).enumerate() {
        match (own, common) {
            (Some(_), _) if place >= with_units => {
                return list.refuse("has a unit on its factor, which is a pure number");
            }
            (Some((_, own)), Some((_, common))) if own.dimension == common.dimension => {
                *value *= own.factor / common.factor
            }
            (None, _) if common.is_none() || place >= with_units || *value == 0.0 => {}
            _ => {
                return list
                    .refuse("mixes kinds of unit, or bare numbers with units; give each value a unit of one kind");
            }
        }
    }
    Some((values, common.map(|common| common.0.clone()).unwrap_or_default()))
}

/// The inverse of `Φ(x) = erfc(−x/√2)/2`, by bisection to rounding.
fn standard_normal(share: f64) -> f64 {
    let (mut low, mut high) = (-9.0, 9.0_f64);
    for _ in 0..56 {
        let middle = 0.5 * (low + high);
        match (0.5 * libm::erfc(-middle / std::f64::consts::SQRT_2)).total_cmp(&share) {
            std::cmp::Ordering::Less => low = middle,
            std::cmp::Ordering::Equal => return middle,
            std::cmp::Ordering::Greater => high = middle,
        }
    }
    0.5 * (low + high)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_match_the_tables() {
        // Φ(1) and Φ(−2).
        for (shape, share, wanted) in [
            (Shape::Uniform([2.0, 6.0]), 0.25, 3.0),
            (Shape::Triangular([0.0, 1.0, 4.0]), 1.0 / 16.0, 0.5),
            (Shape::Triangular([0.0, 1.0, 4.0]), 11.0 / 12.0, 3.0),
            (Shape::Triangular([5.0; 3]), 0.3, 5.0),
            (Shape::Normal([10.0, 2.0]), 0.841_344_746_068_543, 12.0),
            (Shape::Lognormal([90.0, 3.0]), 0.022_750_131_948_179, 10.0),
        ] {
            let got = Distribution { shape, unit: String::new() }.quantile(share);
            assert!((got - wanted).abs() < 1e-9, "{got} for {wanted}");
        }
    }
}
