//! NumPy's `.npy` arrays of real numbers, in versions 1 to 3 of the format.

use super::{numbers::widened, values::Convert};
use crate::case::text::quoted;

pub const MAGIC: &[u8] = b"\x93NUMPY";

struct Header<'a> {
    /// Such as `<f8`.
    kind: &'a str,
    first_axis_fastest: bool,
    shape: Vec<usize>,
}

/// The header, and the data after it.
fn split(bytes: &[u8]) -> Option<(Header<'_>, &[u8])> {
    let (length, rest) = match bytes.strip_prefix(MAGIC)? {
        [1, _, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return None,
    };
    let (header, data) = rest.split_at_checked(length as usize)?;
    let header = str::from_utf8(header).ok()?;
    let after = |key: &str| Some(header.split_once(key)?.1.split_once(':')?.1.trim_start());
    let shape = after("shape")?
        .strip_prefix('(')?
        .split_once(')')?
        .0
        .split(',')
        .map(str::trim)
        .filter(|count| !count.is_empty());
    let header = Header {
        kind: after("descr")?.trim_start_matches(['\'', '"']).split(['\'', '"']).next()?,
        first_axis_fastest: after("fortran_order")?.starts_with("True"),
        shape: shape.take(65).map(|count| count.trim_end_matches('L').parse().ok()).collect::<Option<_>>()?,
    };
    Some((header, data))
}

/// Reads a number from the low bytes of a word.
type Decoder = fn(u64) -> f64;

/// With the size of a number.
fn decoder(kind: &str) -> Option<(usize, Decoder)> {
    Some(match kind.strip_prefix(['<', '>', '|'])? {
        "f8" => (8, f64::from_bits),
        "f4" => (4, |bits| widened(f32::from_bits(bits as u32))),
        "i8" => (8, |bits| bits as i64 as f64),
        "i4" => (4, |bits| f64::from(bits as i32)),
        "i2" => (2, |bits| f64::from(bits as i16)),
        "i1" => (1, |bits| f64::from(bits as i8)),
        unsigned @ ("u8" | "u4" | "u2" | "u1") => (unsigned[1..].parse().ok()?, |bits| bits as f64),
        _ => return None,
    })
}

pub fn read(bytes: &[u8], counts: &[usize], convert: Convert) -> Result<Vec<f64>, String> {
    let (header, data) = split(bytes).ok_or("has a damaged .npy header; save it again with numpy.save")?;
    let unknown = || format!("holds the type {}, not plain numbers; save array.astype(float)", quoted(header.kind));
    let (size, decode) = decoder(header.kind).ok_or_else(unknown)?;
    let wanted: usize = counts.iter().product();
    let long = |axes: &[usize]| axes.iter().copied().filter(|&count| count != 1).collect::<Vec<_>>();
    let (shape, x_first) = (long(&header.shape), long(counts));
    let x_last: Vec<_> = x_first.iter().rev().copied().collect();
    // An array is indexed [z, y, x]. One in Fortran's order that can only be [x, y, z] has x fastest as it is stored.
    let transposed = shape == x_last && header.first_axis_fastest;
    if shape != x_last && shape != [wanted] && !(shape == x_first && header.first_axis_fastest) {
        let remedy =
            if shape == x_first { "save its transpose, so that x is its last index" } else { "make them agree" };
        return Err(format!(
            "has the shape {:?}, but \"cells\" asks for {x_last:?} or [{wanted}]; {remedy}",
            header.shape
        ));
    } else if data.len() != size * wanted {
        return Err(format!("has {} bytes of data, but its shape needs {}; save it again", data.len(), size * wanted));
    }
    let value = |index: usize| {
        let reversed =
            || x_first.iter().fold((0, index), |(stored, rest), count| (stored * count + rest % count, rest / count)).0;
        let bytes = data[size * if transposed { reversed() } else { index }..][..size].iter();
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if header.kind.starts_with('>') { bytes.fold(0, push) } else { bytes.rfold(0, push) };
        convert(decode(bits)).map_err(|fault| format!("value {index} (from 0, x fastest) {fault}"))
    };
    (0..wanted).map(value).collect()
}
