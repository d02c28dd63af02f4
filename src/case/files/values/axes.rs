//! The way that a file's indices run in the case.

use crate::case::{
    keys::{DIRECTIONS, TableKeys},
    reader::Node,
};

/// For each of a file's indices, the fastest first: the case's axis, and whether the index runs against it.
#[derive(Clone, PartialEq)]
pub struct Axes(pub Vec<(usize, bool)>);

impl Axes {
    pub fn rising(dimension: usize) -> Self {
        Self((0..dimension).map(|axis| (axis, false)).collect())
    }

    /// From the key `axes`.
    pub fn read(entry: &Node, dimension: usize) -> Option<Option<Self>> {
        entry.optional(TableKeys::axes, |node| {
            let axes = node.each(|item| item.choice(&DIRECTIONS[..2 * dimension]))?;
            if axes.len() != dimension || (0..dimension).any(|axis| axes.iter().all(|given| given.0 != axis)) {
                return node
                    .refuse(format!("must name each of the case's axes once, like {}", Self::rising(dimension)));
            }
            Some(Self(axes))
        })
    }

    /// The count along each index, from that along each axis.
    pub fn shape(&self, counts: &[usize]) -> Vec<usize> {
        self.0.iter().map(|&(axis, _)| counts[axis]).collect()
    }

    /// The file's values with x fastest and every axis rising.
    pub fn arrange(&self, values: Vec<f64>, counts: &[usize]) -> Vec<f64> {
        if *self == Self::rising(counts.len()) {
            return values;
        }
        let strides: Vec<usize> = (0..counts.len()).map(|axis| counts[..axis].iter().product()).collect();
        let stored = |cell: usize| {
            self.0.iter().rev().fold(0, |slower, &(axis, falls)| {
                let index = cell / strides[axis] % counts[axis];
                slower * counts[axis] + if falls { counts[axis] - 1 - index } else { index }
            })
        };
        (0..values.len()).map(|cell| values[stored(cell)]).collect()
    }
}

impl std::fmt::Display for Axes {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let names: Vec<_> = self.0.iter().map(|&(axis, falls)| DIRECTIONS[2 * axis + usize::from(falls)].0).collect();
        write!(formatter, "{names:?}")
    }
}
