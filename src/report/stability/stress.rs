//! How near a point of a fault is to Coulomb's criterion, on the full state: in situ plus change.

use crate::{
    geometry::{Foot, Vector, unit},
    mesh::Grid,
    model::{Friction, InSitu, Model},
};

/// Where nothing presses the lips together, the slip tendency has no bound; it is reported as this.
const LARGEST_TENDENCY: f64 = 10.0;
/// A Coulomb stress below this share of the stresses in it is rounding error.
const ROUNDING: f64 = 1e-10;

/// What does not change at a point of a fault.
#[derive(Clone, Copy)]
pub struct Strength<const D: usize> {
    coefficient: f64,
    cohesion: f64,
    /// The effective traction in situ.
    rest: Vector<D>,
}

#[derive(Clone, Copy)]
pub struct Stress {
    /// Effective, and negative in compression.
    pub normal: f64,
    /// The magnitude.
    pub shear: f64,
    pub coulomb: f64,
    /// From the state in situ.
    pub coulomb_change: f64,
    /// The Coulomb stress less its rounding error: positive at failure, and not where there is no stress at all.
    pub margin: f64,
}

impl<const D: usize> Strength<D> {
    pub fn new(friction: &Friction, in_situ: &InSitu<D>, foot: &Foot<D>) -> Self {
        let (coefficient, cohesion) = (friction.coefficient.at(foot.along), friction.cohesion.at(foot.along));
        Self { coefficient, cohesion, rest: in_situ.effective_traction(foot) }
    }

    /// Under a change in the total traction and in the pressure.
    pub fn after(&self, traction: &Vector<D>, pressure: f64) -> Stress {
        self.under(&(self.rest + traction + unit::<D>(0) * pressure))
    }

    pub fn in_situ(&self) -> Stress {
        self.under(&self.rest)
    }

    /// Under a full effective traction.
    pub fn under(&self, effective: &Vector<D>) -> Stress {
        let shear = |traction: &Vector<D>| traction.rows(1, D - 1).norm();
        let coulomb = |traction: &Vector<D>| shear(traction) + self.coefficient * traction[0] - self.cohesion;
        let noise = ROUNDING * (1.0 + self.coefficient.min(1.0)) * effective.norm().max(self.rest.norm());
        Stress {
            normal: effective[0],
            shear: shear(effective),
            coulomb: coulomb(effective),
            coulomb_change: coulomb(effective) - coulomb(&self.rest),
            margin: coulomb(effective) - noise,
        }
    }
}

impl Stress {
    /// `|τ| / −σn`
    pub fn tendency(&self) -> f64 {
        if self.shear == 0.0 { 0.0 } else { self.shear / (-self.normal).max(self.shear / LARGEST_TENDENCY) }
    }
}

/// One for each fault that is past failure before any load.
pub fn warnings<const D: usize>(model: &Model<D>, grid: &Grid<D>) -> Vec<String> {
    let spacing = |position: &Vector<D>| 0.5 * grid.size(grid.locate(position)).max();
    let mut warnings = Vec::new();
    for crack in &model.cracks {
        let Some(friction) = &crack.law.friction else { continue };
        let points = crack.shape.sketch(&spacing).points;
        let stresses = points.iter().map(|foot| Strength::new(friction, &model.in_situ, foot).in_situ());
        let Some(worst) = stresses.max_by(|a, b| a.margin.total_cmp(&b.margin)).filter(|worst| worst.margin > 0.0)
        else {
            continue;
        };
        warnings.push(format!(
            "crack \"{}\" is already past failure in situ: its Coulomb stress reaches {:.3e} {} before any load, so its \
             first failure time is 0{}; check in_situ (tension is positive) and the crack's friction",
            crack.name,
            worst.coulomb,
            model.units.pressure,
            if friction.slips { " and it slips at once" } else { "" },
        ));
    }
    warnings
}
