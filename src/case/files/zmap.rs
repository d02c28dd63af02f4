//! ZMAP+ grids. The heights run column by column from the west, each from the north, and the limits are those of the nodes.

use super::{
    DataFile, Location,
    height_grid::{self, HeightGrid},
    numbers,
};

/// Whether a text's first line, remarks aside, is such as `@name, GRID, 5`.
pub fn starts(line: &str) -> bool {
    line.starts_with('@') && line.split(',').skip(1).any(|field| field.trim().eq_ignore_ascii_case("grid"))
}

pub fn read<'a>(file: &DataFile, text: &'a str) -> Option<HeightGrid> {
    // RMS puts a remark that starts with a plus and a space before the heights.
    let is_remark = |line: &str| line.is_empty() || line.starts_with(['!', '#']) || line.starts_with("+ ");
    let mut lines = text.lines().filter(|line| !is_remark(line.trim())).skip(1);
    let header: Vec<Vec<_>> = (lines.by_ref().take_while(|line| !line.trim_start().starts_with('@')).take(5))
        .map(|line| line.split(',').map(str::trim).take(6).collect())
        .collect();
    let (Some([width, null, null_text, decimals, ..]), Some([rows, columns, west, east, south, north]), ..=3) =
        (header.first().map(Vec::as_slice), header.get(1).map(Vec::as_slice), header.len())
    else {
        return file.refuse(
            Location::Whole,
            "its ZMAP+ header is not three lines between two that start with @; export it again",
        );
    };
    let number = |word: &str| numbers::plain(word).or_else(|| file.refuse_word(word, text, "is not a number"));
    let is_set = |word: &&&str| numbers::plain(word).is_some_and(|number| number != 0.0);
    if let Some(word) = header.get(2).and_then(|line| line.iter().find(is_set)) {
        let detail = "its header's last line is not all zeros, but is not used: the grid is neither turned nor moved";
        file.warn(Location::of(word, text), detail);
    }
    let counts = height_grid::counts(file, [number(rows)?, number(columns)?])?;
    let [west, east, south, north] = [number(west)?, number(east)?, number(south)?, number(north)?];
    let width = number(width)? as usize;
    // The header and the heights may give the mark to different digits.
    let marks = [null, null_text].map(|mark| numbers::plain(mark).map(|mark| mark as f32));
    let (mut first_whole, mut has_points) = (None, false);
    let height = |word: &'a str| {
        if word == *null_text || word.eq_ignore_ascii_case("nan") {
            return Some(f64::NAN);
        }
        let height = number(word)?;
        if marks.contains(&Some(height as f32)) {
            return Some(f64::NAN);
        } else if word.contains(['.', 'e', 'E']) {
            has_points = true;
        } else if height != 0.0 {
            first_whole.get_or_insert(word);
        }
        Some(height)
    };
    let words = lines.flat_map(|line| fields(line, width));
    let heights: Vec<_> = words.take(counts[0] * counts[1] + 1).map(height).collect::<Option<_>>()?;
    height_grid::check_count(file, heights.len(), counts)?;
    // Fortran would put the header's count of decimals into a number without a point. A writer that leaves the point out
    // of some heights only, as `%g` does, means whole numbers.
    if let Some(word) = first_whole.filter(|_| !has_points && numbers::plain(decimals).is_some_and(|count| count > 0.0))
    {
        let remedy = "export it with decimal points, or set the header's count of decimals to 0";
        return file.refuse_word(word, text, &format!("has no decimal point, so its header may imply one; {remedy}"));
    }
    let steps = [[0.0, (south - north) / (counts[0] - 1) as f64], [(east - west) / (counts[1] - 1) as f64, 0.0]];
    Some(HeightGrid { origin: [west, north], steps, line: counts[0], heights })
}

/// Spaces part the numbers, unless some fill their whole width and run together.
fn fields(line: &str, width: usize) -> Box<dyn Iterator<Item = &str> + '_> {
    let line = line.trim_end();
    let runs_together = |word: &str| word.len() > width && numbers::plain(word).is_none();
    if line.is_ascii() && line.len().is_multiple_of(width) && line.split_whitespace().any(runs_together) {
        return Box::new((0..line.len()).step_by(width).map(move |start| line[start..start + width].trim()));
    }
    Box::new(line.split_whitespace())
}
