//! The items of a block, by their index along each axis or by one number. The first axis runs fastest.

use std::{array::from_fn, ops::Range};

/// The number of the item at `index` in a block of `shape`.
#[inline]
pub fn ravel<const D: usize>(index: [usize; D], shape: [usize; D]) -> usize {
    (0..D).rev().fold(0, |number, axis| number * shape[axis] + index[axis])
}

/// The index of item `number` in a block of `shape`.
#[inline]
pub fn unravel<const D: usize>(mut number: usize, shape: [usize; D]) -> [usize; D] {
    from_fn(|axis| {
        let index = number % shape[axis];
        number /= shape[axis];
        index
    })
}

/// Every index within the ranges, in order.
pub fn indices<const D: usize>(ranges: [Range<usize>; D]) -> impl Iterator<Item = [usize; D]> {
    let mut next = ranges.iter().all(|range| !range.is_empty()).then(|| ranges.each_ref().map(|range| range.start));
    std::iter::from_fn(move || {
        let index = next?;
        next = (0..D).find(|&axis| index[axis] + 1 < ranges[axis].end).map(|stepped| {
            from_fn(|axis| if axis < stepped { ranges[axis].start } else { index[axis] + usize::from(axis == stepped) })
        });
        Some(index)
    })
}
