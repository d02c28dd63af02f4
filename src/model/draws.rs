//! Draws of an uncertainty study that differ in nothing but how the locked faults are judged.

use super::InSitu;

#[derive(Debug)]
pub struct Draws<const D: usize> {
    pub all: Vec<Draw<D>>,
    /// For each crack: the places among a draw's values of its coefficient, its cohesion and its dip, where those are drawn.
    pub places: Vec<[Option<usize>; 3]>,
}

#[derive(Debug)]
pub struct Draw<const D: usize> {
    pub in_situ: InSitu<D>,
    pub values: Vec<f64>,
}
