//! Random content in random valid spellings reads back right. The units' sizes are those of NIST Special Publication 811.
//!
//! `SPELLING_ROUNDS` makes a longer run.

use fastrand::Rng;
use jiff::civil::date;

use super::{
    read_back::{assert_rock, assert_volumes, pumped, rock},
    *,
};

/// In m³ and in days.
const VOLUMES: [(&str, f64); 6] =
    [("m3", 1.0), ("m³", 1.0), ("bbl", 0.158_987_3), ("litres", 1e-3), ("gal", 3.785_412e-3), ("ft3", 2.831_685e-2)];
const SPANS: [(&str, f64); 6] =
    [("day", 1.0), ("d", 1.0), ("h", 1.0 / 24.0), ("hour", 1.0 / 24.0), ("min", 1.0 / 1440.0), ("s", 1.0 / 86_400.0)];

fn rounds(round: impl Fn(&mut Rng)) {
    let count = std::env::var("SPELLING_ROUNDS").map_or(150, |text| text.parse().unwrap());
    (0..count).for_each(|seed| round(&mut Rng::with_seed(seed)));
}

fn pick<T: Clone>(random: &mut Rng, options: &[T]) -> T {
    options[random.usize(..options.len())].clone()
}

fn cased(random: &mut Rng, text: &str) -> String {
    pick(random, &[text.into(), text.to_uppercase(), text.to_lowercase()])
}

fn saved(random: &mut Rng, text: &str) -> Vec<u8> {
    pick(random, &savings(text))
}

/// Quarters, which every spelling and single precision hold exactly.
fn amount(random: &mut Rng) -> f64 {
    f64::from(random.u32(1..40_000)) / 4.0
}

/// With a decimal `mark`, and perhaps with one of the `gaps` between its thousands.
fn number(random: &mut Rng, value: f64, mark: &str, gaps: &[&str]) -> String {
    let fixed = format!("{value:.2}");
    if value >= 1000.0 && !gaps.is_empty() && random.bool() {
        let (thousands, rest) = fixed.split_at(fixed.len() - 6);
        return [thousands, pick(random, gaps), &rest.replace('.', mark)].concat();
    }
    let exponent = format!("{value:.8e}").replace('e', pick(random, &["e", "E", "D"]));
    pick(random, &[value.to_string(), format!("+{fixed}"), fixed, exponent]).replace('.', mark)
}

fn heading(random: &mut Rng, name: &str, unit: &str) -> String {
    let form = pick(random, &["{} [?]", "{} (?)", "{}[?]", "{} ?", "{}_?", "{}, ?", "{} in ?"]);
    cased(random, &form.replace('?', unit).replace("{}", name))
}

#[test]
fn schedules_in_tables() {
    rounds(|random| {
        let separator = pick(random, &[",", ";", "\t", "|"]);
        let (mark, gaps) = if separator == ";" { (",", [".", " ", "'"]) } else { (".", [",", " ", "'"]) };
        let ((volume, size), (span, length)) = (pick(random, &VOLUMES), pick(random, &SPANS));
        let unit =
            pick(random, &["{}/?", "{} per ?", "{}_per_?", "{}_?", "{} ?-1"]).replace('?', span).replace("{}", volume);
        let name = pick(random, &["rate", "q", "I-1", "Well A", "BORE_WI_VOL"]);
        let ((clock, step), form) = (pick(random, &SPANS), random.usize(..3));
        let days = ["%F", "%Y%m%d", "%d.%m.%Y", "%d/%m/%Y", "%-m/%-d/%y", "%d-%b-%y", "%B %-d, %Y", "%FT%H:%M:%SZ"];
        let format = pick(random, if form == 1 { &days[..] } else { &["%Y-%m", "%m/%Y", "%b %Y", "%b-%y"] });
        let time = match form {
            0 => heading(random, "Time", clock),
            _ => pick(random, &["date", "DATEPRD", "Report date", "Timestamp"]).into(),
        };
        let (mut rows, mut ends, mut volumes, mut day) = (Vec::new(), Vec::new(), Vec::new(), date(2025, 1, 1));
        for _ in 0..random.usize(2..6) {
            let (rate, start) = (amount(random), ends.last().copied().unwrap_or(0.0));
            // A day after the 12th shows the order of day and month.
            let lasts = if form == 2 { day.days_in_month() } else { random.i8(13..28) };
            let when = match form {
                0 => number(random, (start / step).round(), mark, &[]),
                _ => day.at(0, 0, 0, 0).strftime(format).to_string(),
            };
            rows.push([when, number(random, rate, mark, &gaps)]);
            day += jiff::Span::new().days(lasts);
            ends.push(start + f64::from(lasts));
            volumes.push(volumes.last().unwrap_or(&0.0) + rate * size / length * f64::from(lasts));
        }
        if random.bool() {
            rows.reverse();
        }
        rows.insert(0, [time, heading(random, name, &unit)]);
        let (mut text, first) =
            (pick(random, &["", "Field history\n\n", "# exported\n"]).to_owned(), random.usize(..2));
        for row in rows {
            let cells =
                row.map(|cell| if cell.contains(separator) || random.bool() { format!("\"{cell}\"") } else { cell });
            text += &[&*cells[first], separator, &cells[1 - first], pick(random, &["\n", "\n\n", "\n# checked\n"])]
                .concat();
        }
        assert_volumes(&pumped(&ends, json!({})), &saved(random, &text), &volumes);
    });
}

#[test]
fn quantities_in_a_case() {
    rounds(|random| {
        let ((volume, size), (span, length)) = (pick(random, &VOLUMES), pick(random, &SPANS));
        let form = pick(random, &["{}/?", "{} / ?", "{} ?^-1", "{}·?⁻¹", "{}*?**-1", "({})/(?)", "{} m/(m ?)"]);
        let (rate, days) = (amount(random), amount(random));
        let rate_text =
            [&*pick(random, &[rate.to_string(), format!("{rate:e}")]), pick(random, &[" ", ""]), form].concat();
        let changes = json!({
            "/wells/0/rate": rate_text.replace('?', span).replace("{}", volume),
            "/time": {"end": format!("{} {span}", days / length)}
        });
        assert_volumes(&with(pumped(&[1.0], json!({})), changes), b"", &[rate * size / length * days]);
    });
}

/// A file's values, and which way each of its indices runs.
struct Table {
    shape: Vec<usize>,
    axes: Vec<(usize, bool)>,
    values: Vec<f64>,
}

impl Table {
    fn new(random: &mut Rng) -> Self {
        let shape: Vec<_> = (0..random.usize(2..4)).map(|_| random.usize(1..5)).collect();
        let mut axes: Vec<_> = (0..shape.len()).map(|axis| (axis, random.bool())).collect();
        random.shuffle(&mut axes);
        let few = [amount(random), amount(random), amount(random)];
        Self { values: (0..shape.iter().product()).map(|_| pick(random, &few)).collect(), shape, axes }
    }

    fn key(&self) -> Value {
        let name = |&(axis, falls): &(usize, bool)| [if falls { "-" } else { "+" }, ["x", "y", "z"][axis]].concat();
        json!({"axes": Vec::from_iter(self.axes.iter().map(name))})
    }

    /// Each value's index, from 0.
    fn indices(&self) -> Vec<[usize; 3]> {
        let [ni, nj, nk] = [0, 1, 2].map(|index| self.shape.get(index).copied().unwrap_or(1));
        (0..nk).flat_map(|k| (0..nj).flat_map(move |j| (0..ni).map(move |i| [i, j, k]))).collect()
    }

    /// The values are sorted by where they lie.
    #[track_caller]
    fn assert_read(&self, keys: Value, data: &[u8]) {
        let place = |index: [usize; 3]| {
            let mut zyx = [0; 3];
            for (&(axis, falls), index) in self.axes.iter().zip(index) {
                zyx[2 - axis] = if falls { -(index as i32) } else { index as i32 };
            }
            zyx
        };
        let mut placed: Vec<_> = self.indices().into_iter().map(place).zip(self.values.clone()).collect();
        placed.sort_by_key(|cell| cell.0);
        let mut cells = self.shape.clone();
        self.axes.iter().zip(&self.shape).for_each(|(axis, &count)| cells[axis.0] = count);
        assert_rock(&rock(&cells, keys), data, &Vec::from_iter(placed.iter().map(|cell| cell.1)));
    }
}

fn listed(random: &mut Rng, values: &[f64], mark: &str, gaps: &[&str]) -> String {
    let mut text = String::new();
    for run in values.chunk_by(|one, other| one == other) {
        let (value, gap) = (number(random, run[0], mark, &[]), pick(random, gaps));
        text += &if random.bool() { format!("{}*{value}{gap}", run.len()) } else { (value + gap).repeat(run.len()) };
    }
    text
}

#[test]
fn plain_values() {
    rounds(|random| {
        let table = Table::new(random);
        let (mark, gap) = pick(random, &[(".", " "), (".", "\t"), (".", ", "), (".", ","), (".", ";"), (",", ";")]);
        let title = pick(random, &["", "permeability\n", "# in mD\n"]);
        let text = title.to_owned() + &listed(random, &table.values, mark, &[gap, gap, "\n", " # row\n\n"]);
        table.assert_read(with(table.key(), json!({"/decimal": (mark == ",").then_some(mark)})), &saved(random, &text));
    });
}

#[test]
fn npy_arrays() {
    rounds(|random| {
        let mut table = Table::new(random);
        let (kind, is_big, is_flat) = (pick(random, &["f8", "f4", "i4", "u2"]), random.bool(), random.usize(..4) == 0);
        let is_fortran = !is_flat && random.bool();
        if !kind.starts_with('f') {
            table.values.iter_mut().for_each(|value| *value = value.ceil());
        }
        // The array is indexed [k, j, i], and in Fortran's order its first index is the fastest.
        let mut stored: Vec<_> = table.indices().into_iter().zip(table.values.clone()).collect();
        stored.sort_by_key(|cell| is_fortran.then_some(cell.0));
        let shape: Vec<_> = if is_flat { vec![stored.len()] } else { table.shape.iter().rev().copied().collect() };
        let header = format!(
            "{{'descr': '{}{kind}', 'fortran_order': {}, 'shape': ({}), }}{}\n",
            if is_big { '>' } else { '<' },
            if is_fortran { "True" } else { "False" },
            String::from_iter(shape.iter().map(|count| format!("{count}, "))),
            " ".repeat(random.usize(..64))
        );
        let (version, length) = (random.u8(1..4), (header.len() as u32).to_le_bytes());
        let mut bytes =
            [b"\x93NUMPY", &[version, 0][..], &length[..if version == 1 { 2 } else { 4 }], header.as_bytes()].concat();
        for (_, value) in stored {
            let mut item: Vec<u8> = match kind {
                "f8" => value.to_le_bytes().into(),
                "f4" => (value as f32).to_le_bytes().into(),
                "i4" => (value as i32).to_le_bytes().into(),
                _ => (value as u16).to_le_bytes().into(),
            };
            if is_big {
                item.reverse();
            }
            bytes.extend(item);
        }
        table.assert_read(table.key(), &bytes);
    });
}

#[test]
fn grdecl_decks() {
    rounds(|random| {
        let mut table = Table::new(random);
        table.axes = vec![(0, random.bool()), (1, random.bool()), (2, true)];
        random.shuffle(&mut table.axes[..2]);
        table.axes.truncate(table.shape.len());
        let shape = [0, 1, 2].map(|index| table.shape.get(index).copied().unwrap_or(1));
        let [i, j] = [0, 1].map(|index| {
            let ((axis, falls), mut point) = (table.axes[index], [500, 7000]);
            point[axis] += random.i32(1..900) * if falls { -1 } else { 1 };
            format!("{} {}", point[0], point[1])
        });
        let gaps = [" ", "\t", "\n", " -- 9 / 9\n"];
        let (size, values) = (pick(random, &["SPECGRID", "DIMENS"]), listed(random, &table.values, ".", &gaps));
        let [ni, nj, nk] = shape;
        let mut deck = format!("NOECHO\nMAPAXES\n{j} 500 7000 {i} /\n{size}\n{ni} {nj} {nk} /\nPERMX\n{values}/ mD\n");
        let mut name = "PERMX";
        for _ in 0..random.usize(..5) {
            let ends = shape.map(|count| [random.usize(..count), random.usize(..count)]);
            let ranges = ends.map(|[one, other]| one.min(other)..one.max(other) + 1);
            let limits = String::from_iter(ranges.iter().map(|range| format!("{} {} ", range.start + 1, range.end)));
            let (edit, by) = (pick(random, &["EQUALS", "ADD", "MULTIPLY"]), f64::from(random.u8(1..9)) / 2.0);
            for (index, value) in table.indices().into_iter().zip(&mut table.values) {
                if ranges.iter().zip(index).all(|(range, index)| range.contains(&index)) {
                    *value = [("EQUALS", by), ("ADD", *value + by)]
                        .iter()
                        .find(|it| it.0 == edit)
                        .map_or(*value * by, |it| it.1);
                }
            }
            if random.bool() {
                let copy = if name == "PERMX" { "PERMZ" } else { "PERMX" };
                deck += &format!("COPY\n{name} '{copy}' /\n/\nEQUALS\n{name} 1 /\n/\n");
                name = copy;
            }
            let (edit, by) = (cased(random, edit), number(random, by, ".", &[]));
            deck += &match random.usize(..3) {
                0 => format!("{edit}\n  '{name}' {by} {limits}/ a remark\n/\n"),
                1 => format!("{edit}\nMULTX 1 {limits}/\n{name} {by} 6* /\n/\n"),
                _ => format!("BOX\n{limits}/\n{edit} -- in the box\n{name} {by}/\n\n/\nENDBOX\n"),
            };
        }
        table.assert_read(json!({"keyword": name}), &saved(random, &(deck + "ECHO\n")));
    });
}
