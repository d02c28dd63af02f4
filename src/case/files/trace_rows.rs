//! Which rows of a table make up each crack. Its name tells, and so does any column of ids.

use std::{collections::HashSet, ops::Range};

use super::{
    DataFile, Location,
    attributes::LawColumn,
    rows::SheetRow,
    sheet::Sheet,
    title::{NAME, Title},
};
use crate::case::text::quoted;

/// What a column of ids may be called, alone or before one of [`NUMBERED`].
const TRACES: [&str; 21] = [
    "",
    "f",
    "o",
    "g",
    "fault",
    "crack",
    "fracture",
    "frac",
    "trace",
    "line",
    "polyline",
    "feature",
    "object",
    "shape",
    "part",
    "segment",
    "seg",
    "branch",
    "strand",
    "stick",
    "vertexpart",
];
/// Words that do so anywhere in a numbered heading: `ORIG_FID`.
const OF_TRACES: &str = "fid uid global objectid fault crack fracture trace feature segment seg section part polyline";
/// The same for a column that counts the vertices of each trace.
const VERTICES: [&str; 8] = ["vertex", "vertexpart", "point", "pt", "node", "order", "seq", "sequence"];
/// The words that make an id of any other.
const NUMBERED: [&str; 10] = ["id", "fid", "uid", "no", "nr", "num", "number", "index", "idx", "ind"];

pub struct TraceRows {
    /// The column of the names.
    pub name: Option<usize>,
    /// The columns that name or part the cracks.
    pub used: HashSet<usize>,
    /// The rows of each crack.
    pub ranges: Vec<Range<usize>>,
}

fn is_one_of(title: &Title, words: &[&str]) -> bool {
    let is_numbered = |rest: &str| rest.is_empty() || NUMBERED.contains(&rest);
    !title.key.is_empty() && words.iter().any(|word| title.key.strip_prefix(word).is_some_and(is_numbered))
}

/// As `sheet_no` and `SurveyID` are, which may change along one trace.
fn is_numbered(title: &Title) -> bool {
    title.has_word(&NUMBERED.join(" ")) || title.name.ends_with("ID")
}

fn is_id(title: &Title) -> bool {
    let numbers_traces = is_numbered(title) && title.has_word(OF_TRACES);
    numbers_traces || title.is_name() || is_one_of(title, &TRACES) || is_one_of(title, &VERTICES)
}

/// The rows whose cell is not that of the row above. An empty one is, as in merged cells.
fn changes(rows: &[SheetRow], column: usize) -> Vec<usize> {
    let mut current = rows[0].cell(column);
    let differs = |index: &usize| {
        let cell = rows[*index].cell(column);
        !cell.is_empty() && std::mem::replace(&mut current, cell) != cell
    };
    (1..rows.len()).filter(differs).collect()
}

/// `whole`, cut before each of `cuts`, which count from its start.
fn pieces(whole: Range<usize>, cuts: &[usize]) -> Vec<Range<usize>> {
    let ends: Vec<_> = [0].iter().chain(cuts).map(|cut| whole.start + cut).chain([whole.end]).collect();
    ends.array_windows().map(|&[start, end]| start..end).collect()
}

/// Whether there are cuts, and they leave two rows or more to each piece.
fn leave_lines(rows: &[SheetRow], cuts: &[usize]) -> bool {
    !cuts.is_empty() && pieces(0..rows.len(), cuts).iter().all(|piece| piece.len() > 1)
}

impl TraceRows {
    /// `others` are the columns that hold no coordinates, and `numbers` the coordinates in each row.
    pub fn new(file: &DataFile, sheet: &Sheet, others: &[usize], numbers: &[Vec<f64>]) -> Option<Self> {
        let (rows, are_segments) = (&sheet.rows, numbers[0].len() == 4);
        // Every row is looked at in every column, also where a row ends early.
        if others.len().saturating_mul(rows.len()) > (1 << 24) + 64 * file.bytes.len() {
            return file.refuse(sheet.heading(0), "has far more columns than its rows fill; remove the empty ones");
        }
        let has_ids = others.iter().any(|&column| is_id(&sheet.titles[column]));
        let parts = if has_ids { is_id } else { is_numbered };
        let (mut ids, mut rest): (Vec<usize>, Vec<usize>) =
            others.iter().partition(|&&column| parts(&sheet.titles[column]));
        rest.retain(|&column| !LawColumn::resembles(&sheet.titles[column]));
        let present: Vec<_> =
            NAME.iter().copied().filter(|key| ids.iter().any(|&id| sheet.titles[id].key == *key)).collect();
        // A column that differs in every row numbers the vertices.
        let groups = |&column: &usize| changes(rows, column).len() + 1 < rows.len();
        let named = sheet.find(file, &present)?;
        let name =
            if are_segments { named } else { named.filter(groups).or(ids.iter().copied().find(groups)).or(named) };
        ids.retain(|&column| Some(column) != name);
        let name_of = |row: usize| name.map_or("", |column| rows[row].cell(column));
        if let Some(row) = rows.iter().find(|row| name == Some(0) && row.cell(0).starts_with('#')) {
            let name = quoted(row.cell(0));
            file.warn(row.place(0), format!("{name} is read as a crack's name; if the row is a remark, remove it"));
        }
        if !are_segments && name_of(0).is_empty() && !ids.iter().any(|id| groups(id) && !rows[0].cell(*id).is_empty()) {
            let place = name.map_or(sheet.heading(0), |column| rows[0].place(column));
            return file
                .refuse(place, "a vertex needs its crack's \"name\", so that it is plain where each crack ends");
        }
        let cuts = match name {
            Some(column) if !are_segments => changes(rows, column),
            // Segments with no name stand alone.
            _ => (1..rows.len()).filter(|&row| name_of(row).is_empty() || name_of(row) != name_of(row - 1)).collect(),
        };

        let (mut traces, mut seen) =
            (Self { name, used: name.into_iter().collect(), ranges: Vec::new() }, HashSet::new());
        for run in pieces(0..rows.len(), &cuts) {
            let (own, mut cuts, mut restarts) = (&rows[run.clone()], Vec::new(), false);
            for &column in &ids {
                let mut found = changes(own, column);
                if are_segments {
                    found.retain(|row| numbers[run.start + row][..2] != numbers[run.start + row - 1][2..]);
                } else if found.len() + 1 == own.len() {
                    found = count_restarts(file, &sheet.titles[column], own, column)?;
                    restarts |= !found.is_empty();
                }
                traces.used.extend(found.first().map(|_| column));
                cuts.extend(found);
            }
            cuts.sort_unstable();
            cuts.dedup();
            for range in pieces(run, &cuts) {
                let (own, name) = (&rows[range.clone()], name_of(range.start));
                let constant = |&column: &usize| changes(own, column).is_empty().then(|| own[0].cell(column));
                let key = (name, ids.iter().map(constant).collect::<Vec<_>>());
                if !name.is_empty() && !restarts && !seen.insert(key) {
                    let remedy = "put each crack's rows together, or tell two of one name apart by a column \"id\"";
                    return file.refuse(
                        Location::Line(own[0].line),
                        format!("the name {} is repeated; {remedy}", quoted(name)),
                    );
                }
                if !are_segments {
                    doubt_joins(file, sheet, own, &rest);
                }
                traces.ranges.push(range);
            }
        }
        Some(traces)
    }
}

/// Where a column that differs from row to row starts to count again.
fn count_restarts(file: &DataFile, title: &Title, rows: &[SheetRow], column: usize) -> Option<Vec<usize>> {
    let restarts: Vec<_> = (1..rows.len()).filter(|&row| rows[row].cell(column) == rows[0].cell(column)).collect();
    match restarts[..] {
        // A ring ends where it starts.
        [last] if last + 1 == rows.len() => Some(Vec::new()),
        [again, ..] if !is_one_of(title, &VERTICES) || !leave_lines(rows, &restarts) => file.refuse(
            rows[again].place(column),
            format!(
                "{} comes back to an earlier value; put each crack's rows together, or list the column under \"ignore\"",
                quoted(&title.text)
            ),
        ),
        _ => Some(restarts),
    }
}

/// Warns if a column of `others`, or a gap between the rows, hints that one crack's rows are several traces.
fn doubt_joins(file: &DataFile, sheet: &Sheet, rows: &[SheetRow], others: &[usize]) {
    let warn = |cuts: &[usize], sign: &str| {
        let remedy = "if a new one starts here, give it another name, or tell them apart by a column \"id\"";
        file.warn(Location::Line(rows[cuts[0]].line), format!("{sign}, but the crack goes on; {remedy}"));
    };
    let gaps: Vec<_> = (1..rows.len()).filter(|&row| rows[row].line > rows[row - 1].line + 1).collect();
    if leave_lines(rows, &gaps) {
        warn(&gaps, "follows a gap in the rows");
    }
    for &column in others {
        let (title, cuts) = (&sheet.titles[column], changes(rows, column));
        if leave_lines(rows, &cuts) {
            warn(&cuts, &format!("{} changes", quoted(&title.text)));
        }
    }
}
