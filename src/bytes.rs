//! Sizes, as flags give them and messages show them.

use std::{fmt, str::FromStr};

/// An amount of memory or disk, read from and shown as text such as `512 MB` or `2 GiB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bytes(pub u64);

impl FromStr for Bytes {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let unit = unit.trim().to_ascii_lowercase();
        let unit = unit.strip_suffix('b').unwrap_or(&unit);
        let (prefix, base) = unit.strip_suffix('i').map_or((unit, 1000_f64), |prefix| (prefix, 1024.0));
        let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix);
        match (number.trim().parse::<f64>(), power) {
            (Ok(number), Some(power)) if number > 0.0 => Ok(Self((number * base.powi(power as i32)) as u64)),
            _ => Err("give a size above zero, such as 4096, 500MB or 2GiB".into()),
        }
    }
}

impl fmt::Display for Bytes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let units = ["bytes", "kB", "MB", "GB", "TB", "PB", "EB"];
        let power = self.0.max(1).ilog10() / 3;
        let tenths = (self.0 as f64 / 1000_f64.powi(power as i32) * 10.0).round();
        write!(formatter, "{} {}", tenths / 10.0, units[power as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::Bytes;

    #[test]
    fn sizes_are_read_and_shown() {
        for (text, bytes) in [("4096", 4096), ("1.5 GB", 1_500_000_000), ("2GiB", 2 << 30), ("64m", 64_000_000)] {
            assert_eq!(text.parse(), Ok(Bytes(bytes)), "{text}");
        }
        for text in ["", "0", "-1GB", "GB", "12 parsecs", "nan"] {
            assert!(text.parse::<Bytes>().is_err(), "{text}");
        }
        assert_eq!([0, 999, 1_540_000].map(|bytes| Bytes(bytes).to_string()), ["0 bytes", "999 bytes", "1.5 MB"]);
    }
}
