//! The columns of a table that give places on the map: as lengths, or else as longitudes and latitudes.

use super::{
    DataFile,
    placing::Claim,
    sheet::Sheet,
    title::{Title, fold},
};
use crate::{
    case::{keys::MapFileKeys, quantity::Conversion, text::quoted},
    model::Dimension,
};

/// The words for an angle, the longest first, with the axis that each stands for.
const ANGLES: [(&str, &str); 6] =
    [("longitude", "x"), ("long", "x"), ("lon", "x"), ("lng", "x"), ("latitude", "y"), ("lat", "y")];
/// What may follow one, in brackets or not, and the longest first.
const REMARKS: [&str; 10] =
    ["wgs84", "decimaldegrees", "degreeseast", "degreesnorth", "degrees", "degree", "dege", "degn", "deg", "dd"];

/// The key of a heading such as `dip_deg`, without the word for its unit.
pub fn without_degrees(title: &Title) -> &str {
    REMARKS.iter().fold(title.key.as_str(), |key, remark| key.strip_suffix(remark).unwrap_or(key))
}

/// Refuses the heading of an angle in any other unit.
pub fn in_degrees(title: &Title) -> Result<(), String> {
    match title.unit.as_deref().is_none_or(is_degree) {
        true => Ok(()),
        false => Err(format!("{} is not in degrees; give the angle in those", quoted(&title.text))),
    }
}

/// The key that a heading of degrees would have as one of lengths: `x1` for `Lon_1`.
fn as_length(title: &Title) -> Option<String> {
    let key = without_degrees(title);
    let renamed = ANGLES.iter().find(|(word, _)| key.contains(word)).map(|(word, axis)| key.replacen(word, axis, 1));
    renamed.or_else(|| (key != title.key && title.key.contains("deg")).then(|| key.to_owned()))
}

fn is_degree(unit: &str) -> bool {
    let folded = fold(unit);
    unit.starts_with(['°', 'º']) && folded.chars().count() <= 2 || REMARKS.contains(&folded.as_str())
}

pub fn are_lengths(titles: &[Title], axes: &[&[&str]]) -> bool {
    axes.iter().all(|keys| titles.iter().any(|title| keys.contains(&title.key.as_str())))
}

fn is_angle(title: &Title, keys: &[&str]) -> bool {
    as_length(title).is_some_and(|key| keys.contains(&key.as_str()))
}

/// Whether each of `axes`, which are the keys that its column may have, has one.
pub fn are_named(titles: &[Title], axes: &[&[&str]]) -> bool {
    are_lengths(titles, axes) || axes.iter().all(|keys| titles.iter().any(|title| is_angle(title, keys)))
}

/// The column of each of `axes`, which [`are_named`], and what their headings say of them.
pub fn find(file: &DataFile, sheet: &Sheet, axes: &[&[&str]]) -> Option<(Vec<usize>, Claim)> {
    let lengths = are_lengths(&sheet.titles, axes);
    let columns = file.each(axes, |keys| match lengths {
        true => sheet.find(file, keys)?,
        false => sheet.only(file, |title| is_angle(title, keys))?,
    })?;
    let units = || columns.iter().filter_map(|&column| Some((column, sheet.titles[column].unit.as_deref()?)));
    if lengths && !units().any(|(_, unit)| is_degree(unit) && fold(unit) != "wgs84") {
        if units().next().is_none() {
            return Some((columns, Claim::Nothing));
        }
        let bare = columns.iter().find(|&&column| sheet.titles[column].unit.is_none());
        if let Some(&column) =
            bare.filter(|_| file.entry.get(file.unit).is_none() && file.entry.get(MapFileKeys::crs).is_some())
        {
            return file.refuse(sheet.heading(column), MIXED_UNITS);
        }
        return Some((columns, Claim::Lengths));
    }
    // The brackets may name a datum, which "crs" then settles.
    let is_settled = |unit: &str| {
        file.entry.get(MapFileKeys::crs).is_some() && unit.contains(|letter: char| letter.is_ascii_digit())
    };
    if let Some((column, _)) = units().find(|(_, unit)| !is_degree(unit) && !is_settled(unit)) {
        let remedy = "give decimal degrees, and a datum other than WGS 84 as \"crs\" beside \"file\"";
        return file.refuse(
            sheet.heading(column),
            format!("{} is not in plain degrees; {remedy}", quoted(&sheet.titles[column].text)),
        );
    }
    Some((columns, Claim::Degrees))
}

pub const MIXED_UNITS: &str = "has no unit, but another coordinate has; give each its unit";

/// What its heading's unit, or that beside `file`, does to one of the columns that [`find`] gave.
pub fn scale(file: &DataFile, sheet: &Sheet, column: usize, claim: &Claim) -> Option<Conversion> {
    match claim {
        Claim::Degrees => Some(Conversion::NONE),
        _ => sheet.titles[column].conversion_or_given(Dimension::LENGTH, file, sheet.heading(column)),
    }
}
