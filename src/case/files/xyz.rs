//! A horizon's points as rows of x, y, z, with a header or without one.

use super::{
    DataFile, Location, axes,
    height_grid::clear_marks,
    numbers::{self, Style},
    placing::Claim,
    preamble::{self, Preamble},
    sheet::{Sheet, SheetKind},
    title::{Title, axis_scales},
};
use crate::{
    case::{
        limits::Counted,
        quantity::{Conversion, Measure},
        text::quoted,
    },
    wording::listed,
};

const DEPTHS: &[&str] = &["depth", "ztvdss", "tvdss", "tvd"];
/// The keys of each coordinate's column, the likeliest first.
pub const AXES: [&[&str]; 3] = [
    &["x", "easting", "east", "xutme", "utmx"],
    &["y", "northing", "north", "yutmn", "utmy"],
    &["z", "elevation", "elev", "height", "ztvdss", "depth", "tvdss", "tvd", "values", "value"],
];
const KIND: SheetKind = SheetKind { is_header: names_axes, needs: "the columns \"x, y, z\"" };
/// OpenWorks ends a horizon with one of these.
const END_MARKS: [&str; 2] = ["EOD", "EOB"];
/// IRAP ends a run of points with this row.
const BREAK: [f64; 3] = [999.0; 3];
pub const KINDS: &str = "a horizon is IRAP, ZMAP+, GOCAD TSurf, or rows of x, y, z";

pub fn names_axes(titles: &[Title]) -> bool {
    axes::are_named(titles, &AXES[..2]) && titles.iter().any(|title| AXES[2].contains(&title.key.as_str()))
}

/// Refuses a column of depths, unless the case says which way they point.
pub fn check_sign(file: &DataFile, sheet: &Sheet, column: usize, depth: Option<bool>) -> Option<()> {
    let title = &sheet.titles[column];
    if depth.is_none() && DEPTHS.contains(&title.key.as_str()) {
        let remedy = "give \"depth\": true if its values point down, or false if they are heights";
        return file.refuse(sheet.heading(column), format!("{} may have either sign; {remedy}", quoted(&title.text)));
    }
    Some(())
}

/// The defined points, and what the file says of them. Lengths that have a unit are in the case's.
pub fn read(file: &DataFile, text: &str, depth: Option<bool>) -> Option<(Vec<[f64; 3]>, Claim)> {
    let preamble = preamble::read(file, text, text.lines().take_while(|line| is_title(line)))?;
    let (mut points, scales, claim) = if !preamble.names_columns && KIND.is_in(text) {
        headed(file, depth, &preamble)?
    } else {
        let claim = if preamble.units[0].is_some() { Claim::Lengths } else { Claim::Nothing };
        if preamble.units == [None; 2] {
            doubt_title(file, text);
        }
        (bare(file, text, preamble.names_columns, KINDS)?, axis_scales(file, preamble.units)?, claim)
    };
    points.retain(|point| *point != BREAK && Some(point[2]) != preamble.undefined);
    let mut heights: Vec<_> = points.iter().map(|point| point[2]).collect();
    clear_marks(file, &mut heights);
    let defined = points.into_iter().zip(heights).filter(|(_, height)| !height.is_nan());
    let points = file.each(defined, |(point, _)| {
        let [x, y, z] =
            [0, 1, 2].map(|axis| file.accept(Location::Whole, Measure::LENGTH.check(scales[axis].apply(point[axis]))));
        Some([x?, y?, z?])
    })?;
    Some((points, claim))
}

/// Warns if the lines above bare rows name a unit, since no column takes it from there.
fn doubt_title(file: &DataFile, text: &str) {
    let caption = Vec::from_iter(text.lines().take_while(|line| is_title(line)).take(50)).join("\n");
    Title { caption: caption.into(), ..Title::new("z") }.axis_conversion(2, file, Location::Whole);
}

fn is_undefined(cell: &str) -> bool {
    ["", "nan", "na", "n/a", "#n/a", "null"].iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

fn headed(
    file: &DataFile,
    depth: Option<bool>,
    preamble: &Preamble,
) -> Option<(Vec<[f64; 3]>, [Conversion; 3], Claim)> {
    let sheet = Sheet::read(file, &KIND)?;
    let (level, claim) = axes::find(file, &sheet, &AXES[..2])?;
    let claim = if claim == Claim::Nothing && preamble.units[0].is_some() { Claim::Lengths } else { claim };
    let columns = [level[0], level[1], sheet.find(file, AXES[2])??];
    let titles = columns.map(|column| &sheet.titles[column]);
    check_sign(file, &sheet, columns[2], depth)?;
    let others =
        (0..sheet.titles.len()).filter(|column| !columns.contains(column) && !sheet.titles[*column].text.is_empty());
    if let Some(names) = listed(others.map(|column| quoted(&sheet.titles[column].text))) {
        file.warn(
            Location::Whole,
            format!("its heights are those under {}; not used: {names}", quoted(&titles[2].text)),
        );
    }
    let scale = |axis: usize| {
        if axis < 2 && claim == Claim::Degrees {
            return Some(Conversion::NONE);
        }
        let named = preamble.units[axis / 2].filter(|_| titles[axis].unit.is_none());
        let title = named.map_or(titles[axis].clone(), |unit| Title::new(&format!("{} [{unit}]", titles[axis].name)));
        title.axis_conversion(axis, file, sheet.heading(columns[axis]))
    };
    let scales = [scale(0)?, scale(1)?, scale(2)?];
    let points = file.each(&sheet.rows, |row| {
        let number =
            |column: usize| file.accept(row.place(column), number(sheet.style, row.cell(column), column == columns[2]));
        Some([number(columns[0])?, number(columns[1])?, number(columns[2])?])
    })?;
    Some((points, scales, claim))
}

fn number(style: Style, cell: &str, is_height: bool) -> Result<f64, String> {
    if is_height && is_undefined(cell) {
        return Ok(f64::NAN);
    }
    style
        .read(cell)?
        .ok_or_else(|| format!("{} is not a number; write it like 1234.5, with its unit in a heading", quoted(cell)))
}

fn is_blank(line: &str) -> bool {
    line.chars().all(|letter| letter.is_whitespace() || ",;|\"".contains(letter))
}

fn is_title(line: &str) -> bool {
    !line.trim_start_matches([' ', '\t', '"', '-', '−', '+', '.']).starts_with(|first: char| first.is_ascii_digit())
}

/// Rows with no header. `names_columns` says that a preamble has named them, and `kinds` what the file could be instead.
pub fn bare(file: &DataFile, text: &str, names_columns: bool, kinds: &str) -> Option<Vec<[f64; 3]>> {
    let lines = text.lines().filter(|line| !is_blank(line) && !line.trim_start().starts_with(['#', '!', '@']));
    let rows = lines.clone().skip_while(|line| is_title(line)).filter(|line| !END_MARKS.contains(&line.trim()));
    let Some(first) = rows.clone().next() else {
        return file.refuse(Location::Whole, format!("has no rows of numbers; {kinds}"));
    };
    if let Some(title) = lines.take_while(|line| is_title(line)).last().filter(|_| !names_columns) {
        let detail = format!("{} names no columns x, y and z, so they are taken in that order", quoted(title));
        file.warn(Location::of(title, text), detail);
    }
    // Commas may mark decimals, so they part the cells only if nothing else does.
    let fits = |separator: &char| cells(first, *separator).count() == 3;
    let has_bare_commas = |separator: &char| *separator == ' ' && (first.contains(", ") || first.contains(" ,"));
    let separator = [';', '|', '\t', ' ', ',']
        .into_iter()
        .filter(|separator| !names_columns && !has_bare_commas(separator))
        .find(fits)
        .unwrap_or(' ');
    let is_seismic = !names_columns && separator == ' ' && starts_with_line_numbers(rows.clone());
    if is_seismic {
        file.warn(Location::Whole, "its five columns have no header, and are taken as inline, crossline, x, y and z");
    }
    let (skipped, kept) = (if is_seismic { 2 } else { 0 }, if names_columns { 3 } else { 4 });
    let wanted = |line| cells(line, separator).skip(skipped).take(kept);
    let style = Style::of(file, rows.clone().flat_map(wanted), separator == ';')?;
    file.node.count(Counted::Points, rows.clone().count())?;
    file.each(rows, |line| {
        let [x, y, z] = wanted(line).collect::<Vec<_>>()[..] else {
            let detail = format!(
                "{} is not three numbers; {kinds}, and more columns need a header that names those",
                quoted(line)
            );
            return file.refuse(Location::of(line, text), detail);
        };
        let number = |cell, is_height| {
            number(style, cell, is_height).map_or_else(|detail| file.refuse(Location::of(cell, text), detail), Some)
        };
        Some([number(x, false)?, number(y, false)?, number(z, true)?])
    })
}

/// Whether the rows are a seismic horizon's "IJXYZ": five numbers, of which the first two are always whole. If the last two
/// are as well, they may be a grid's column and row after x, y and z.
fn starts_with_line_numbers<'a>(mut rows: impl Iterator<Item = &'a str>) -> bool {
    let mut ends_in_fractions = false;
    let all_fit = rows.all(|row| {
        let cells: Vec<_> = row.split_whitespace().take(6).map(numbers::plain).collect();
        let [Some(inline), Some(crossline), Some(_), Some(y), z] = cells[..] else { return false };
        ends_in_fractions |= y.fract() != 0.0 || z.is_some_and(|z| z.fract() != 0.0);
        inline.fract() == 0.0 && crossline.fract() == 0.0
    });
    all_fit && ends_in_fractions
}

/// Empty cells after the third do not count.
fn cells(line: &str, separator: char) -> impl Iterator<Item = &str> + Clone {
    let parts = line.split(move |letter: char| letter == separator || separator == ' ' && letter.is_whitespace());
    let cells = parts.map(|cell| cell.trim().trim_matches('"')).enumerate();
    cells.filter(move |(place, cell)| !cell.is_empty() || separator != ' ' && *place < 3).map(|(_, cell)| cell)
}
