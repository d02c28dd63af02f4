//! The names of the units that a model's numbers are in.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::Unit;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
pub struct Units {
    pub length: String,
    pub pressure: String,
    pub time: String,
}

/// The powers of length, pressure and time in a quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dimension {
    pub length: i32,
    pub pressure: i32,
    pub time: i32,
    /// Whether the power of length is a half more, as in a stress intensity.
    pub has_root: bool,
}

impl Dimension {
    pub const NONE: Self = Self::new(0, 0, 0);
    pub const LENGTH: Self = Self::new(1, 0, 0);
    pub const PRESSURE: Self = Self::new(0, 1, 0);
    pub const TIME: Self = Self::new(0, 0, 1);
    pub const VELOCITY: Self = Self::new(1, 0, -1);
    pub const STRESS_INTENSITY: Self = Self { has_root: true, ..Self::PRESSURE };

    pub const fn new(length: i32, pressure: i32, time: i32) -> Self {
        Self { length, pressure, time, has_root: false }
    }
}

impl Units {
    pub fn si() -> Self {
        Self { length: "m".into(), pressure: "Pa".into(), time: "s".into() }
    }

    /// The size of this system's unit for a quantity, in metres, pascals and seconds.
    pub fn in_si(&self, dimension: Dimension) -> f64 {
        let size = |name: &str, power| Unit::parse(name).map_or(f64::NAN, |unit| unit.factor.powi(power));
        size(&self.length, dimension.length)
            * size(&self.pressure, dimension.pressure)
            * size(&self.time, dimension.time)
            * size(&self.length, dimension.has_root.into()).sqrt()
    }

    /// The unit of a quantity, such as `km2/h`; empty for a pure number.
    pub fn label(&self, dimension: Dimension) -> String {
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for (name, power) in
            [(&self.pressure, dimension.pressure), (&self.length, dimension.length), (&self.time, dimension.time)]
        {
            let factor = if power.abs() == 1 { name.clone() } else { format!("{name}{}", power.abs()) };
            match power.cmp(&0) {
                Ordering::Greater => above.push(factor),
                Ordering::Less => below.push(factor),
                Ordering::Equal => {}
            }
        }
        above.extend(dimension.has_root.then(|| format!("{}^0.5", self.length)));
        let numerator = if above.is_empty() && !below.is_empty() { "1".to_owned() } else { above.join(" ") };
        match below.as_slice() {
            [] => numerator,
            [one] => format!("{numerator}/{one}"),
            many => format!("{numerator}/({})", many.join(" ")),
        }
    }
}
