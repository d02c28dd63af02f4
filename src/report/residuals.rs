//! The six residuals of the paper's section 4.5.2: how far the recovered traces are from the crack's laws and balances.

use super::{sampling::Sampling, summary::Residuals, traces::SideTrace};
use crate::{
    fem::{Fields, PointLaw, Reading, element::Element},
    geometry::{Foot, Vector},
    model::{CrackLaw, Dimension},
};

/// In the order of `Residuals::NAMES`.
pub const DIMENSIONS: [Dimension; 6] = {
    let (flux, traction) = (Dimension::VELOCITY, Dimension::PRESSURE);
    [flux, flux, traction, traction, traction, traction]
};

/// The percentages of the length that are left out at each end.
const TRIMS: [u8; 5] = [1, 2, 5, 10, 20];

/// The part of a vector in the crack's frame that lies along the crack: signed in 2D, a magnitude in 3D.
pub fn shear<const D: usize>(vector: &Vector<D>) -> f64 {
    if D == 2 { vector[1] } else { vector[1].hypot(vector[2]) }
}

/// What the residuals at one point are made from.
pub struct ResidualTerms<'a, const D: usize> {
    pub law: &'a CrackLaw,
    pub foot: &'a Foot<D>,
    pub element: &'a Element<D>,
    /// The minus and the plus side.
    pub traces: &'a [SideTrace<D>; 2],
    /// The crack's share of the sides' jump.
    pub share: &'a Fields<D>,
    /// What the scheme itself gives there.
    pub reading: &'a Reading<D>,
}

impl<const D: usize> ResidualTerms<'_, D> {
    /// In the order of `Residuals::NAMES`. Under an infinite law, the residual is the jump that should vanish,
    /// times the bulk modulus or the mobility over the cell's size.
    pub fn residuals(&self) -> [f64; 6] {
        let [minus, plus] = self.traces;
        let law = PointLaw::at(self.law, self.foot.along);
        let (mean, imbalance, jump) = (
            (plus.normal_flux + minus.normal_flux) * 0.5,
            plus.normal_flux - minus.normal_flux,
            plus.value - minus.value,
        );
        let (rock, width) = (&self.element.rock, self.element.width_along(&self.foot.normal()));

        // A flux is minus the force's last entry, and its law is −T [[p]].
        let leak = |flux: f64, transmissivity: f64, drop: f64| match transmissivity.is_finite() {
            true => flux + transmissivity * drop,
            false => drop * rock.mobility.max() / width,
        };
        let flux_law = leak(-mean.fluid, law.transmissivity, jump.fluid * self.share.fluid);
        let flux_balance = self.reading.conduit.map_or(-imbalance.fluid, |conduit| {
            let drop = self.reading.pressures.iter().sum::<f64>() - 2.0 * conduit.pressure;
            leak(-imbalance.fluid, 2.0 * law.transmissivity, drop)
        });

        let (stiffness, jump) = (law.stiffness.matrix::<D>(), jump.solid.component_mul(&self.share.solid));
        let springs = stiffness.map(|entry| if entry.is_finite() { entry } else { 0.0 }) * jump;
        let traction_law = Vector::<D>::from_fn(|axis, _| {
            if self.law.slips() {
                mean.solid[axis] - self.reading.traction[axis]
            } else if stiffness[(axis, axis)].is_finite() {
                mean.solid[axis] - springs[axis] - self.reading.inelastic_traction[axis]
            } else {
                jump[axis] * rock.bulk_modulus() / width
            }
        });
        [flux_law, flux_balance, traction_law[0], shear(&traction_law), imbalance.solid[0], shear(&imbalance.solid)]
    }
}

type TrimmedResiduals = indexmap::IndexMap<String, Residuals>;

/// The L² norms of the residuals at a sampling's points: whole, and by the percentage trimmed.
pub fn norms<const D: usize>(sampling: &Sampling<D>, residuals: &[[f64; 6]]) -> (Residuals, TrimmedResiduals) {
    debug_assert_eq!(residuals.len(), sampling.tessellation.points.len());
    // Scaled, since a very stiff law's residual would overflow when squared.
    let scales: [f64; 6] =
        std::array::from_fn(|kind| residuals.iter().fold(f64::MIN_POSITIVE, |most, point| most.max(point[kind].abs())));
    let trimmed = |percent: u8| {
        let norm = |kind: usize| {
            let square = |point: usize| (residuals[point][kind] / scales[kind]).powi(2);
            scales[kind] * sampling.integrate(f64::from(percent) / 100.0, square).sqrt()
        };
        Residuals {
            flux_law: norm(0),
            flux_balance: norm(1),
            traction_law_normal: norm(2),
            traction_law_shear: norm(3),
            traction_balance_normal: norm(4),
            traction_balance_shear: norm(5),
        }
    };
    (trimmed(0), TRIMS.map(|percent| (percent.to_string(), trimmed(percent))).into())
}
