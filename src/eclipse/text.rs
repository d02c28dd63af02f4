//! The arrays of a formatted file: a line with the name, the count and the type, then the items.

use std::io::{self, BufRead, Read};

use super::array_file::{Array, Kind, cut_off, damage, printable};
use crate::content::Stream;

/// In bytes. Simulators write under a hundred.
const LONGEST_LINE: u64 = 1 << 26;
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

pub fn starts_a_file(start: &[u8]) -> bool {
    start.strip_prefix(BYTE_ORDER_MARK).unwrap_or(start).trim_ascii_start().starts_with(b"'")
}

pub fn arrays(stream: &mut dyn Stream) -> io::Result<Vec<Array>> {
    std::iter::from_fn(|| array(stream, &mut |_| ()).transpose()).collect()
}

/// The next one, if there is any.
pub fn array(stream: &mut dyn Stream, take: &mut dyn FnMut(&[u8])) -> io::Result<Option<Array>> {
    let (start, mut line) = (stream.stream_position()?, Vec::new());
    if !next_line(stream, &mut line)? {
        return Ok(None);
    }
    let damaged = || damage(format!("is damaged or cut off after byte {start}; copy it again"));
    let head: Vec<_> = items(line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&line)).take(4).map(printable).collect();
    let [name, count, kind] = &head[..] else { return Err(damaged()) };
    let (kind, count) = Kind::named(kind).zip(count.parse::<usize>().ok()).ok_or_else(damaged)?;
    let (count, mut found) = (if kind == Kind::Message { 0 } else { count }, 0);
    while found < count {
        // A last line with no end may have lost the exponent of its last number.
        let is_real = matches!(kind, Kind::Real | Kind::Double);
        if !next_line(stream, &mut line)? || is_real && !line.last().is_some_and(u8::is_ascii_whitespace) {
            return Err(cut_off(name));
        }
        found += items(&line).map(&mut *take).count();
    }
    if found > count {
        return Err(damage(format!(
            "has more items in {name} than its count of {count}, or has lost some; write it again"
        )));
    }
    Ok(Some(Array { name: name.clone(), kind, count, bytes: start..stream.stream_position()? }))
}

/// Passes over blank ones.
fn next_line(stream: &mut dyn Stream, line: &mut Vec<u8>) -> io::Result<bool> {
    loop {
        line.clear();
        if stream.take(LONGEST_LINE).read_until(b'\n', line)? == 0 {
            return Ok(false);
        } else if !line.trim_ascii().is_empty() {
            return Ok(true);
        }
    }
}

/// A text comes without its quotes.
fn items(mut rest: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let (first, after) = rest.trim_ascii_start().split_first()?;
        let (from, is_end): (_, fn(&u8) -> bool) = match first {
            b'\'' => (after, |&byte| byte == b'\''),
            _ => (rest.trim_ascii_start(), u8::is_ascii_whitespace),
        };
        let end = from.iter().position(is_end).unwrap_or(from.len());
        rest = from.get(end + 1..).unwrap_or_default();
        Some(&from[..end])
    })
}

/// Fortran writes an exponent with a `D` too, and one of three digits with no letter.
pub fn number(item: &[u8]) -> Option<f64> {
    let text = str::from_utf8(item).ok()?;
    text.parse().ok().or_else(|| match text {
        "T" => Some(1.0),
        "F" => Some(0.0),
        _ if text.contains(['D', 'd']) => text.replace(['D', 'd'], "E").parse().ok(),
        _ => text.rfind(['+', '-']).and_then(|sign| format!("{}E{}", &text[..sign], &text[sign..]).parse().ok()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponents_may_have_any_letter_or_none() {
        let read = ["0.25E+03", "-0.25D+03", "0.5-100", "-7", "T", "1-", "*****"].map(|it| number(it.as_bytes()));
        assert_eq!(read, [Some(250.0), Some(-250.0), Some(0.5e-100), Some(-7.0), Some(1.0), None, None]);
    }
}
