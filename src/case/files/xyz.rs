//! A horizon's points as rows of x, y, z, with a header or without one.

use super::{
    DataFile, Location,
    crack_record::given_scale,
    height_grid::clear_marks,
    numbers::Style,
    sheet::{Sheet, SheetKind},
    title::Title,
};
use crate::{
    case::{
        limits::Counted,
        quantity::{Conversion, Measure},
        text::quoted,
    },
    model::Dimension,
};

const DEPTHS: &[&str] = &["depth", "tvdss", "tvd"];
/// The keys of each coordinate's column, the likeliest first.
const AXES: [&[&str]; 3] = [
    &["x", "easting", "east", "xutme", "utmx"],
    &["y", "northing", "north", "yutmn", "utmy"],
    &["z", "elevation", "height", "ztvdss", "depth", "tvdss", "tvd", "values", "value"],
];
const KIND: SheetKind = SheetKind {
    is_header: |titles| AXES.iter().all(|keys| titles.iter().any(|title: &Title| keys.contains(&title.key.as_str()))),
    needs: "the columns \"x, y, z\"",
};
const KINDS: &str = "a horizon is IRAP, ZMAP+, GOCAD TSurf, or rows of x, y, z";

/// The defined points, in the case's units.
pub fn read(file: &DataFile, text: &str, depth: Option<bool>) -> Option<Vec<[f64; 3]>> {
    let (points, scales) =
        if KIND.is_in(text) { headed(file, depth)? } else { (bare(file, text)?, [given_scale(file)?; 3]) };
    let mut heights: Vec<_> = points.iter().map(|point| point[2]).collect();
    clear_marks(file, &mut heights);
    let defined = points.into_iter().zip(heights).filter(|(_, height)| !height.is_nan());
    file.each(defined, |(point, _)| {
        let [x, y, z] =
            [0, 1, 2].map(|axis| file.accept(Location::Whole, Measure::LENGTH.check(scales[axis].apply(point[axis]))));
        Some([x?, y?, z?])
    })
}

fn is_undefined(cell: &str) -> bool {
    ["", "nan", "na", "n/a", "#n/a", "null"].iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

fn headed(file: &DataFile, depth: Option<bool>) -> Option<(Vec<[f64; 3]>, [Conversion; 3])> {
    let sheet = Sheet::read(file, &KIND)?;
    let [x, y, z] = AXES.map(|keys| sheet.find(file, keys).flatten());
    let columns = [x?, y?, z?];
    let titles = columns.map(|column| &sheet.titles[column]);
    if depth.is_none() && DEPTHS.contains(&titles[2].key.as_str()) {
        let remedy = "give \"depth\": true if its values point down, or false if they are heights";
        return file
            .refuse(sheet.heading(columns[2]), format!("{} may have either sign; {remedy}", quoted(&titles[2].text)));
    }
    let others = (0..sheet.titles.len()).filter(|column| !columns.contains(column));
    if let Some(names) = crate::wording::listed(others.map(|column| quoted(&sheet.titles[column].text))) {
        file.warn(
            Location::Whole,
            format!("its heights are those under {}; not used: {names}", quoted(&titles[2].text)),
        );
    }
    let [x, y, z] =
        columns.map(|column| sheet.titles[column].conversion_or_given(Dimension::LENGTH, file, sheet.heading(column)));
    let points = file.each(&sheet.rows, |row| {
        let number =
            |column: usize| file.accept(row.place(column), number(sheet.style, row.cell(column), column == columns[2]));
        Some([number(columns[0])?, number(columns[1])?, number(columns[2])?])
    })?;
    Some((points, [x?, y?, z?]))
}

fn number(style: Style, cell: &str, is_height: bool) -> Result<f64, String> {
    if is_height && is_undefined(cell) {
        return Ok(f64::NAN);
    }
    style
        .read(cell)?
        .ok_or_else(|| format!("{} is not a number; write it like 1234.5, with its unit in a heading", quoted(cell)))
}

fn bare(file: &DataFile, text: &str) -> Option<Vec<[f64; 3]>> {
    let is_blank = |line: &str| line.chars().all(|letter| letter.is_whitespace() || ",;|\"".contains(letter));
    let lines = text.lines().filter(|line| !is_blank(line) && !line.trim_start().starts_with(['#', '!']));
    let is_title = |line: &&str| {
        !line.trim_start_matches([' ', '\t', '"', '-', '−', '+', '.']).starts_with(|first: char| first.is_ascii_digit())
    };
    let rows = lines.clone().skip_while(is_title);
    let Some(first) = rows.clone().next() else {
        return file.refuse(Location::Whole, format!("has no rows of numbers; {KINDS}"));
    };
    if let Some(title) = lines.take_while(is_title).last() {
        let detail = format!("{} names no columns x, y and z, so they are taken in that order", quoted(title));
        file.warn(Location::of(title, text), detail);
    }
    // Commas may mark decimals, so they part the cells only if nothing else does.
    let fits = |separator: &char| cells(first, *separator).count() == 3;
    let has_bare_commas = |separator: &char| *separator == ' ' && first.contains(", ");
    let separator = [';', '|', '\t', ' ', ',']
        .into_iter()
        .filter(|separator| !has_bare_commas(separator))
        .find(fits)
        .unwrap_or(' ');
    let style = Style::of(file, rows.clone().flat_map(|line| cells(line, separator)), separator == ';')?;
    file.node.count(Counted::Points, rows.clone().count())?;
    file.each(rows, |line| {
        let [x, y, z] = cells(line, separator).take(4).collect::<Vec<_>>()[..] else {
            let detail = format!(
                "{} is not three numbers; {KINDS}, and more columns need a header that names those",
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

/// Empty cells after the third do not count.
fn cells(line: &str, separator: char) -> impl Iterator<Item = &str> + Clone {
    let parts = line.split(move |letter: char| letter == separator || separator == ' ' && letter.is_whitespace());
    let cells = parts.map(|cell| cell.trim().trim_matches('"')).enumerate();
    cells.filter(move |(place, cell)| !cell.is_empty() || separator != ' ' && *place < 3).map(|(_, cell)| cell)
}
