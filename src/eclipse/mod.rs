//! The files of Eclipse and OPM Flow, as lists of named arrays.
//!
//! The format and the places of the header items are those of the OPM Flow Reference Manual's appendix on output files.

mod array_file;
mod records;
mod text;

pub use array_file::{Array, ArrayFile, Kind};
pub use records::Records;

const NUMBERS_PER_BLOCK: usize = 1000;
const TEXTS_PER_BLOCK: usize = 105;
pub const FOOT: f64 = 0.3048;
pub const DAY: f64 = 86_400.0;

/// Numbered as in INTEHEAD.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnitSystem {
    Metric = 1,
    Field,
    Lab,
    PvtM,
}

impl UnitSystem {
    pub const ALL: [Self; 4] = [Self::Metric, Self::Field, Self::Lab, Self::PvtM];

    /// In its unit of length.
    pub fn metres(self) -> f64 {
        match self {
            Self::Metric | Self::PvtM => 1.0,
            Self::Field => FOOT,
            Self::Lab => 0.01,
        }
    }

    /// In a bar, a psi or an atmosphere.
    pub fn pascals(self) -> f64 {
        match self {
            Self::Metric => 1e5,
            Self::Field => 6_894.757_293_168_361,
            Self::Lab | Self::PvtM => 101_325.0,
        }
    }

    /// In a change of one of its degrees.
    pub fn kelvins(self) -> f64 {
        if self == Self::Field { 5.0 / 9.0 } else { 1.0 }
    }
}
