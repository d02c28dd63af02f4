//! IRAP grids: classic ASCII, and the binary form of RMS. The heights run along the grid's first axis first.

use super::{
    DataFile, Location,
    height_grid::{self, HeightGrid},
    numbers,
};

/// The length of the first Fortran record, 32, and the format's number, -996, both big-endian.
const MAGIC: &[u8] = b"\0\0\0\x20\xFF\xFF\xFC\x1C";
/// The text form writes this for an undefined height, and the binary form 1e30.
const UNDEFINED: f64 = 9_999_900.0;
/// Seven of the header's numbers, the last ones, are not used.
const HEADER: usize = 19;

pub fn is_binary(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

/// Whether a text's first line is that of an IRAP grid, and no row of x, y, z.
pub fn starts(line: &str) -> bool {
    line.split_whitespace().next() == Some("-996") && line.split_whitespace().count() != 3
}

pub fn text(file: &DataFile, text: &str) -> Option<HeightGrid> {
    let words = text.lines().filter(|line| !line.trim_start().starts_with(['#', '!'])).flat_map(str::split_whitespace);
    let number = |word: &str| {
        let value = numbers::plain(word).or(word.eq_ignore_ascii_case("nan").then_some(f64::NAN));
        value.or_else(|| file.refuse_word(word, text, "is not a number"))
    };
    let mut numbers = words.map(number);
    let header: Vec<_> = numbers.by_ref().take(HEADER).collect::<Option<_>>()?;
    let Some(&[_, rows, dx, dy, x, x_end, y, y_end, columns, rotation, x_pivot, y_pivot, ..]) =
        header.first_chunk::<HEADER>()
    else {
        return file.refuse(Location::Whole, "ends within its IRAP header; export it again");
    };
    let header = IrapHeader {
        counts: [columns, rows],
        origin: [x, y],
        end: [x_end, y_end],
        spacing: [dx, dy],
        rotation,
        pivot: [x_pivot, y_pivot],
    };
    header.grid(file, numbers)
}

pub fn binary(file: &DataFile) -> Option<HeightGrid> {
    file.scan()?;
    // A Fortran record has its length in bytes before and after it.
    let (mut records, (mut rest, odd)) = (Vec::new(), file.bytes.as_chunks::<4>());
    while let [length, tail @ ..] = rest
        && let Some((record, [again, after @ ..])) = tail.split_at_checked(u32::from_be_bytes(*length) as usize / 4)
        && again == length
        && !record.is_empty()
    {
        records.push(record);
        rest = after;
    }
    let (
        [
            [_, rows, x, x_end, y, y_end, dx, dy],
            [columns, rotation, x_pivot, y_pivot],
            [_, _, _, _, _, _, _],
            heights @ ..,
        ],
        [],
        [],
    ) = (&records[..], rest, odd)
    else {
        return file
            .refuse(Location::Whole, "starts as an IRAP binary grid, but is cut short or damaged; export it again");
    };
    let real = |word: &[u8; 4]| f64::from(f32::from_be_bytes(*word));
    let header = IrapHeader {
        counts: [columns, rows].map(|word| f64::from(i32::from_be_bytes(*word))),
        origin: [x, y].map(real),
        end: [x_end, y_end].map(real),
        spacing: [dx, dy].map(real),
        rotation: real(rotation),
        pivot: [x_pivot, y_pivot].map(real),
    };
    header.grid(file, heights.iter().copied().flatten().map(|word| Some(real(word))))
}

struct IrapHeader {
    counts: [f64; 2],
    origin: [f64; 2],
    /// The last node, before the rotation.
    end: [f64; 2],
    /// The second is negative in a left-handed grid.
    spacing: [f64; 2],
    /// In degrees, anticlockwise.
    rotation: f64,
    pivot: [f64; 2],
}

impl IrapHeader {
    fn grid(&self, file: &DataFile, heights: impl Iterator<Item = Option<f64>>) -> Option<HeightGrid> {
        let counts = height_grid::counts(file, self.counts)?;
        let [dx, dy] = self.spacing;
        let ([x, y], is_turned) = (self.origin, self.rotation % 360.0 != 0.0);
        // Binary headers keep seven digits.
        let is_near = |a: f64, b: f64, axis: usize| (a - b).abs() <= 0.1 * self.spacing[axis].abs() + 2e-7 * a.abs();
        let last = |axis: usize| self.origin[axis] + (self.counts[axis] - 1.0) * self.spacing[axis];
        if !(dx.is_normal() && dy.is_normal() && (x + y + self.rotation).is_finite()) {
            return file.refuse(Location::Whole, "its header gives no origin or no spacing; export it again");
        } else if is_turned && !(0..2).all(|axis| is_near(self.origin[axis], self.pivot[axis], axis)) {
            let detail = "is rotated about a point that is not its first node, which programs read in different ways";
            return file.refuse(Location::Whole, format!("{detail}; export it as rows of x, y, z"));
        } else if !is_turned && !(0..2).all(|axis| is_near(last(axis), self.end[axis], axis)) {
            return file.refuse(
                Location::Whole,
                "its header's limits do not fit its spacing and its counts of nodes; export it again",
            );
        }
        let defined = |height: f64| if height.abs() < UNDEFINED { height } else { f64::NAN };
        let heights: Vec<_> =
            heights.take(counts[0] * counts[1] + 1).map(|height| height.map(defined)).collect::<Option<_>>()?;
        height_grid::check_count(file, heights.len(), counts)?;
        let (sine, cosine) = self.rotation.to_radians().sin_cos();
        Some(HeightGrid {
            origin: self.origin,
            steps: [[dx * cosine, dx * sine], [-dy * sine, dy * cosine]],
            line: counts[0],
            heights,
        })
    }
}
