//! NumPy's `.npy` arrays of real numbers.

use npyz::{Deserialize, NpyFile, NpyHeader, Order};

use super::{numbers::widened, repeats::Convert};
use crate::case::text::quoted;

pub const MAGIC: &[u8] = b"\x93NUMPY";
/// In bytes. NumPy itself reads no longer one unless it is told to.
const LONGEST_HEADER: usize = 10_000;

/// The header, and the data after it.
///
/// npyz allocates whatever length a header claims, recurses on its brackets, and multiplies its shape unchecked.
/// So it gets only a short header with one tuple of modest decimal counts, as that of any array of plain numbers is.
fn split(bytes: &[u8]) -> Option<(NpyHeader, &[u8])> {
    let (length, rest) = match bytes.strip_prefix(MAGIC)? {
        [1, _, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return None,
    };
    let (header, data) = rest.split_at_checked(length as usize).filter(|parts| parts.0.len() <= LONGEST_HEADER)?;
    // Python 2 wrote a count as `3L`.
    let header = str::from_utf8(header).ok()?.replace('L', "");
    let numbers = header.replace('_', "");
    let numbers =
        numbers.split(|letter: char| !letter.is_ascii_digit()).filter_map(|digits| digits.parse::<f64>().ok());
    let modest = numbers.map(|number| number.max(1.0)).product::<f64>() < u64::MAX as f64 / 2.0;
    if !modest || header.matches(['{', '(', '[']).count() > 2 || header.contains(['x', 'X', '+', '-']) {
        return None;
    }
    let header = header.trim();
    let checked = [MAGIC, &[1, 0], &(header.len() as u16).to_le_bytes(), header.as_bytes()].concat();
    Some((NpyHeader::from_reader(&checked[..]).ok()?, data))
}

/// The numbers as they are stored, if they are of the type `T`.
fn stored_as<T: Deserialize>(header: &NpyHeader, data: &[u8], widen: fn(T) -> f64) -> Option<Vec<f64>> {
    let numbers = NpyFile::with_header(header.clone(), data).data().ok()?;
    Some(numbers.map_while(Result::ok).map(widen).collect())
}

fn stored(header: &NpyHeader, data: &[u8]) -> Option<Vec<f64>> {
    (stored_as::<f64>(header, data, f64::from).or_else(|| stored_as(header, data, widened)))
        .or_else(|| stored_as(header, data, |number: i64| number as f64))
        .or_else(|| stored_as(header, data, |number: u64| number as f64))
        .or_else(|| stored_as::<i32>(header, data, f64::from).or_else(|| stored_as::<u32>(header, data, f64::from)))
        .or_else(|| stored_as::<i16>(header, data, f64::from).or_else(|| stored_as::<u16>(header, data, f64::from)))
        .or_else(|| stored_as::<i8>(header, data, f64::from).or_else(|| stored_as::<u8>(header, data, f64::from)))
}

pub fn read(bytes: &[u8], counts: &[usize], convert: Convert) -> Result<Vec<f64>, String> {
    let damaged = "has a damaged .npy header, or one of records; save an array of plain numbers with numpy.save";
    let (header, data) = split(bytes).ok_or(damaged)?;
    let wanted: usize = counts.iter().product();
    let shape: Vec<_> = header.shape().iter().map(|&count| count as usize).filter(|&count| count != 1).collect();
    let x_first: Vec<_> = counts.iter().copied().filter(|&count| count != 1).collect();
    let x_last: Vec<_> = x_first.iter().rev().copied().collect();
    // An array is indexed [z, y, x]. One in Fortran's order that can only be [x, y, z] has x fastest as it is stored.
    let fortran = header.order() == Order::Fortran;
    if shape != x_last && shape != [wanted] && !(shape == x_first && fortran) {
        let remedy =
            if shape == x_first { "save its transpose, so that x is its last index" } else { "make them agree" };
        let shape = header.shape();
        return Err(format!("has the shape {shape:?}, but \"cells\" asks for {x_last:?} or [{wanted}]; {remedy}"));
    }
    let kind = quoted(header.dtype().descr().trim_matches('\''));
    let numbers =
        stored(&header, data).ok_or(format!("holds the type {kind}, not plain numbers; save array.astype(float)"))?;
    let needed = header.dtype().num_bytes().unwrap_or_default() * wanted;
    if data.len() != needed {
        return Err(format!("has {} bytes of data, but its shape needs {needed}; save it again", data.len()));
    }
    let transposed = shape == x_last && fortran;
    let value = |index: usize| {
        let reversed =
            || x_first.iter().fold((0, index), |(stored, rest), count| (stored * count + rest % count, rest / count)).0;
        let number = numbers[if transposed { reversed() } else { index }];
        convert(number).map_err(|error| format!("value {index} (from 0, x fastest) {error}"))
    };
    (0..wanted).map(value).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_two(kind: &str, shape: &str, data: &[u8]) -> Result<Vec<f64>, String> {
        let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': {shape}, }}   \n");
        let bytes = [MAGIC, &[2, 0], &(header.len() as u32).to_le_bytes(), header.as_bytes(), data].concat();
        read(&bytes, &[2, 1], &Ok)
    }

    #[test]
    fn every_integer_type_is_read_in_both_byte_orders() {
        for size in [1, 2, 4, 8] {
            for (order, low) in [('<', 0), ('>', size - 1)] {
                let mut data = [vec![0; size], vec![0xFF; size]].concat();
                data[low] = 7;
                let largest = 256_f64.powi(size as i32) - 1.0;
                assert_eq!(read_two(&format!("{order}i{size}"), "(2,)", &data), Ok(vec![7.0, -1.0]));
                assert_eq!(read_two(&format!("{order}u{size}"), "(1L, 2L)", &data), Ok(vec![7.0, largest]));
            }
        }
    }

    #[test]
    fn a_header_that_would_exhaust_the_parser_is_refused() {
        let nested = format!("{}2{}", "(".repeat(4000), ",)".repeat(2000));
        let long = format!("(2,{})", " ".repeat(LONGEST_HEADER));
        for shape in [&nested, &long, "(9223372036854775809, 2)", "(0xFFFFFFFFFFFFFFFF, 2)", "(-2,)"] {
            assert!(read_two("|u1", shape, &[1, 2]).unwrap_err().contains("damaged"));
        }
        assert!(read(b"\x93NUMPY\x02\x00\xFF\xFF\xFF\xFF{}", &[2, 1], &Ok).unwrap_err().contains("damaged"));
    }
}
