//! Splits the fewest cells that should lower a sum of errors by a given factor.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    demand::{Refiner, TooManyLeaves},
    features::Features,
};
use crate::{
    geometry::Bounds,
    mesh::{Block, Forest},
};

/// At a corner an error is of first order, or a little more, and stays in one child, or in 3D in the two along a line.
const CORNER_SHARE: f64 = 0.4;

/// Splits the block with the largest share, again and again, until the sum of the shares should have fallen by `reduction`.
pub fn reduce<const D: usize>(
    features: &Features<'_, D>,
    refiner: &mut Refiner<D>,
    leaves: &[Block<D>],
    shares: &[f64],
    reduction: f64,
) -> Result<(), TooManyLeaves> {
    let mut left = shares.iter().sum::<f64>();
    let target = left / reduction;
    // What another goal has split already costs nothing, so it comes first. Positive floats order as their bits do.
    let entry =
        |forest: &Forest<D>, block: Block<D>, share: f64| (forest.is_split(&block), share.to_bits(), Reverse(block));
    let mut queue: BinaryHeap<_> =
        leaves.iter().zip(shares).map(|(&leaf, &share)| entry(&refiner.forest, leaf, share)).collect();
    while let Some((_, share, Reverse(block))) = queue.pop().filter(|_| left > target) {
        let (share, bounds) = (f64::from_bits(share), refiner.forest.bounds(&block));
        left -= share;
        if refiner.split(&block)? {
            let is_plain = !features.has_corner_in(&bounds) && features.surfaces_in(&bounds).is_empty();
            for child in block.children() {
                let share = share
                    * if is_plain { plain_share::<D>() } else { child_share(features, &refiner.forest.bounds(&child)) };
                left += share;
                queue.push(entry(&refiner.forest, child, share));
            }
        }
    }
    Ok(())
}

/// An error of second order is shared among a cell's children.
fn plain_share<const D: usize>() -> f64 {
    0.25 / f64::from(1 << D)
}

/// Along a surface, half as many children share it.
fn child_share<const D: usize>(features: &Features<'_, D>, bounds: &Bounds<D>) -> f64 {
    if features.has_corner_in(bounds) {
        CORNER_SHARE / (D - 1) as f64
    } else if features.surfaces_in(bounds).is_empty() {
        plain_share::<D>()
    } else {
        2.0 * plain_share::<D>()
    }
}
