//! 3D cracks from STL, as text or binary. The order of a triangle's corners gives its normal.

use super::{
    DataFile, Location,
    crack_record::{CrackRecord, given_scale},
    numbers,
};
use crate::case::{
    limits::Counted,
    text::{self, shown},
};

/// A title of 80 bytes, and the count of triangles.
const HEADER: usize = 84;
/// A normal, three corners, and two spare bytes.
const TRIANGLE: usize = 50;

/// The bytes of the triangles that a binary header counts, and those after them.
fn body(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let count = u32::from_le_bytes(*bytes.get(HEADER - 4..)?.first_chunk()?);
    bytes[HEADER..].split_at_checked(TRIANGLE.checked_mul(count as usize)?)
}

fn is_text(bytes: &[u8]) -> bool {
    text::unicode(bytes).is_ok_and(|text| !text.contains('\0'))
}

/// Whether it is just as long as a binary file with its count of triangles.
pub fn is_whole(bytes: &[u8]) -> bool {
    body(bytes).is_some_and(|(_, rest)| rest.is_empty()) && !is_text(bytes)
}

/// Some binary files start with "solid" too, so only the length tells.
pub fn is_binary(bytes: &[u8]) -> bool {
    body(bytes).is_some() && !is_text(bytes)
}

pub fn is_cut_short(bytes: &[u8]) -> bool {
    bytes.get(HEADER - 1) == Some(&0) && !is_text(bytes)
}

pub fn binary(file: &DataFile) -> Option<Vec<CrackRecord>> {
    file.scan()?;
    let (triangles, rest) = body(&file.bytes)?;
    let triangles = triangles.as_chunks::<TRIANGLE>().0;
    // Writers end a file with a line of text, or fill its last block.
    let is_padding = rest.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace())
        || rest.iter().all(|byte| b"\0\x1A\xFF\r\n ".contains(byte));
    if !is_padding {
        let detail = format!("has {} bytes after the {} triangles that its header counts", rest.len(), triangles.len());
        // A last triangle may lack its spare bytes.
        if rest.len() >= TRIANGLE - 2 {
            return file.refuse(Location::Whole, format!("{detail}, which may be more triangles; export it again"));
        }
        file.warn(Location::Whole, format!("{detail}, which are not used"));
    }
    file.node.count(Counted::Points, triangles.len())?;
    let (scale, mut record) = (given_scale(file)?, CrackRecord::new("", Location::Whole));
    for (index, triangle) in triangles.iter().enumerate() {
        let number = |place: usize| numbers::widened(f32::from_le_bytes(triangle.as_chunks().0[place]));
        let corners = [3, 6, 9].map(|first| [0, 1, 2].map(|axis| scale.apply(number(first + axis))));
        if !corners.as_flattened().iter().all(|coordinate| coordinate.is_finite()) {
            return file.refuse(Location::Whole, format!("triangle {} has a corner that is not a number", index + 1));
        }
        record.points.extend(corners);
        record.triangles.push([0, 1, 2].map(|corner| 3 * index + corner));
    }
    let coordinates = || record.points.iter().flat_map(|point| point.iter().zip(record.points[0]));
    let step = f64::from(f32::EPSILON) * coordinates().map(|(coordinate, _)| coordinate.abs()).fold(0.0, f64::max);
    if coordinates().all(|(coordinate, first)| step > 1e-4 * (coordinate - first).abs()) && step > 0.0 {
        let detail =
            format!("binary STL rounds these coordinates to about {}; save it as text, or as TSurf", shown(step));
        file.warn(Location::Whole, detail);
    }
    Some(vec![record])
}

/// Each `solid` is a crack.
pub fn text(file: &DataFile, text: &str) -> Option<Vec<CrackRecord>> {
    let scale = given_scale(file)?;
    let (mut records, mut open): (Vec<CrackRecord>, Option<CrackRecord>) = (Vec::new(), None);
    for (line, number) in text.lines().zip(1..) {
        let mut words = line.split_whitespace();
        while let Some(word) = words.next() {
            let refuse = |word: &str, detail: &str| file.refuse_word(word, text, detail);
            match (word.to_ascii_lowercase().as_str(), &mut open) {
                ("solid", None) => {
                    file.node.count(Counted::Cracks, records.len().min(1))?;
                    open =
                        Some(CrackRecord::new(&words.by_ref().collect::<Vec<_>>().join(" "), Location::Line(number)));
                }
                ("vertex", Some(record)) => {
                    let mut point = [0.0; 3];
                    for coordinate in &mut point {
                        let Some(next) = words.next() else {
                            return refuse(word, "needs three coordinates on its line");
                        };
                        let Some(read) = numbers::plain(&next.replace(',', ".")) else {
                            return refuse(next, "is not a number");
                        };
                        *coordinate = scale.apply(read);
                    }
                    record.points.push(point);
                }
                ("endloop", Some(record)) if record.points.len() == 3 * record.triangles.len() + 3 => {
                    file.node.count(Counted::Points, 1)?;
                    record.triangles.push([3, 2, 1].map(|back| record.points.len() - back));
                }
                ("endsolid", Some(record)) if record.points.len() == 3 * record.triangles.len() => {
                    records.extend(open.take());
                    break;
                }
                ("endloop" | "endsolid", Some(_)) => {
                    return refuse(word, "ends a facet that does not have three vertices");
                }
                ("normal", Some(_)) => _ = words.nth(2),
                ("facet" | "outer" | "loop" | "endfacet", Some(_)) => {}
                _ if word.starts_with('#') => break,
                _ => return refuse(word, "does not belong here in an STL file"),
            }
        }
    }
    match open {
        Some(record) => file.refuse(record.place, "this solid has no \"endsolid\"; the file may be cut short"),
        None => Some(records),
    }
}
