//! The problem after discretizing space.

use super::{ReservoirLoad, bore::BoreTerm, nonlinear::NonlinearTerm};
use crate::{linear::Pencil, model::Schedule};

/// `M ẏ + A y + c(y) = Σ s(t) f` in the free rows, and `y = Σ s(t) g` in the fixed ones, summed over the loads.
///
/// Rows of M are zero for the displacement, but for dashpots. A pressure's row is a balance of fluid volume.
pub struct System<const D: usize> {
    pub pencil: Pencil<D>,
    pub roles: Vec<Role>,
    pub fixed: Vec<bool>,
    /// Those that are zero at all times are left out.
    pub loads: Vec<Load>,
    /// With one, every node's scalar is fixed, at a value that it gives.
    pub reservoir: Option<ReservoirLoad>,
    /// Their loads are among the `loads`.
    pub bores: Vec<BoreTerm>,
    /// Before t = 0 no load acts, every pressure (the fixed ones too) is this, and `A y = 0` in the other rows.
    pub initial_pressure: f64,
    /// c in its state before t = 0, unless the system is linear.
    pub nonlinear: Option<Box<dyn NonlinearTerm>>,
    /// Whether reading the cracks needs ẏ.
    pub has_dashpots: bool,
    /// Whether the scheme can have a mode that grows by itself.
    pub may_grow: bool,
    /// Whether it takes many solves on a chosen 3D mesh. Each digit is then so dear, beside that mesh's error, that it gets fewer.
    pub is_eased: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Displacement,
    /// Of the rock or of a conduit.
    Pressure,
    /// A one-sided flux or traction of the strong scheme, or a mean pressure around a bore.
    Interface,
}

pub struct Load {
    pub source: Source,
    /// s
    pub schedule: Schedule,
    /// f, as (row, value), each row once. It has entries in fixed rows too, which the mass balance needs.
    pub force: Vec<(u32, f64)>,
    /// g, as (unknown, value), each unknown once.
    pub prescribed: Vec<(u32, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// Its force sums to 1.
    Well,
    /// A bore at a given pressure. The matrix takes back what the rock's own pressure withholds.
    HeldBore,
    /// A bore with limits. Its schedule is only the rate that is asked for.
    LimitedBore,
    /// A side, or a region that holds its pressure.
    Boundary,
}
