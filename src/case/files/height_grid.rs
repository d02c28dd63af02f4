//! Heights at the nodes of a regular grid on the map, and the marks for those that are undefined.

use super::{DataFile, Location};
use crate::case::{limits::Counted, text::shown};

/// What mapping programs write for an undefined height, with either sign.
const MARKS: [f64; 7] = [999.0, 999.25, 9999.0, 9999.25, 99999.0, 999999.0, 9999900.0];
/// They also write 1e30 and the like.
const HUGE: f64 = 1e20;

/// In the file's own unit.
pub struct HeightGrid {
    /// The first node.
    pub origin: [f64; 2],
    /// From a node to the next in the file, and from a line of nodes to the next.
    pub steps: [[f64; 2]; 2],
    /// The count of nodes in a line.
    pub line: usize,
    /// NaN where undefined.
    pub heights: Vec<f64>,
}

impl HeightGrid {
    pub fn node(&self, index: usize) -> [f64; 3] {
        let (place, line) = ((index % self.line) as f64, (index / self.line) as f64);
        let [x, y] = [0, 1].map(|axis| self.origin[axis] + place * self.steps[0][axis] + line * self.steps[1][axis]);
        [x, y, self.heights[index]]
    }

    /// The nodes that have a height.
    pub fn defined(&self) -> impl Iterator<Item = usize> {
        (0..self.heights.len()).filter(|&index| !self.heights[index].is_nan())
    }

    /// The nodes of two for each cell, if their corners are defined. The diagonal runs from south-west to north-east whatever the order
    /// of the nodes, so that two horizons on one grid do not cross within a cell unless they do at a node.
    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> {
        let [along, across] = self.steps.map(|[x, y]| x + y);
        let halves = if along * across > 0.0 { [[0, 1, 2], [0, 2, 3]] } else { [[0, 1, 3], [1, 2, 3]] };
        let cells = (0..self.heights.len() - self.line).filter(|first| (first + 1) % self.line != 0);
        let corners = cells.map(|first| [first, first + 1, first + 1 + self.line, first + self.line]);
        let all = corners.flat_map(move |corners| halves.map(|half| half.map(|corner| corners[corner])));
        all.filter(|nodes| nodes.iter().all(|&node| !self.heights[node].is_nan()))
    }
}

/// A header's two counts of nodes, checked against the case's limit and the file's size.
pub fn counts(file: &DataFile, given: [f64; 2]) -> Option<[usize; 2]> {
    let [one, other] = given.map(shown);
    if given.iter().any(|count| count.fract() != 0.0 || *count < 2.0) {
        return file.refuse(
            Location::Whole,
            format!("its header gives {one} by {other} nodes; a grid needs 2 or more each way"),
        );
    }
    file.accept(Location::Whole, file.entry.reader.limits.admit(Counted::Values, (given[0] * given[1]) as usize))?;
    if given[0] * given[1] > file.bytes.len() as f64 {
        let detail =
            format!("its header gives {one} by {other} nodes, but it is too short for so many; export it again");
        return file.refuse(Location::Whole, detail);
    }
    Some(given.map(|count| count as usize))
}

/// Refuses a file that has more or fewer heights than its header promises.
pub fn check_count(file: &DataFile, found: usize, [one, other]: [usize; 2]) -> Option<()> {
    let detail = match found.cmp(&(one * other)) {
        std::cmp::Ordering::Equal => return Some(()),
        std::cmp::Ordering::Less => format!("has only {found} heights, and may be cut short"),
        std::cmp::Ordering::Greater => "has too many heights".into(),
    };
    file.refuse(Location::Whole, format!("its header gives {one} by {other} nodes, but it {detail}; export it again"))
}

/// Turns the marks for undefined heights that a file does not declare into NaN, with a warning. A value such as -999 is
/// a true height if it is the only one, or if the heights within a percent of it are as many.
pub fn clear_marks(file: &DataFile, heights: &mut [f64]) {
    heights.iter_mut().filter(|height| height.abs() >= HUGE).for_each(|height| *height = f64::NAN);
    for mark in
        MARKS.into_iter().flat_map(|mark| [mark, -mark]).filter(|mark| heights.contains(mark)).collect::<Vec<_>>()
    {
        let within = |reach: f64| heights.iter().filter(|height| (*height - mark).abs() <= reach).count();
        let count = within(0.0);
        if 2 * count > within(0.01 * mark.abs()) && count < within(f64::INFINITY) {
            file.warn(
                Location::Whole,
                format!("{} is taken to mark an undefined height, at {count} of its points", shown(mark)),
            );
            heights.iter_mut().filter(|height| **height == mark).for_each(|height| *height = f64::NAN);
        }
    }
}
