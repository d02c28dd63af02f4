//! The cubic law (Witherspoon et al., 1980): a conduit's conductivity is `(aperture + opening)³/12`.
//!
//! The linear system has the flow at the aperture at rest. This adds the rest of it.

use nalgebra::{DMatrix, DVector, Matrix3xX, RowDVector};

use super::point::{ContactPoint, ContactState};

/// No aperture closes to under this share of that at rest, so a conduit keeps a millionth of its conductivity.
pub const FLOOR: f64 = 0.01;
/// Newton's method trusts its tangent over this factor in an aperture.
const TRUSTED: f64 = 1.5;

/// One conduit at a point of a chord.
pub struct AperturePoint {
    pub gauss_point: usize,
    pub crack: usize,
    pub at_rest: f64,
    /// The linear scheme's, on the face's unknowns.
    pub opening: RowDVector<f64>,
    /// The place of its pressures among those unknowns.
    pub first: usize,
    /// From those pressures to the flow out of each, at rest.
    pub conduction: DMatrix<f64>,
}

/// That of the same Gauss point, if its crack slips: its state, and the derivative of its correction in the domain's axes.
pub type Contacting<'a> = Option<(&'a ContactPoint, &'a ContactState, Option<&'a Matrix3xX<f64>>)>;

impl AperturePoint {
    pub fn aperture(&self, values: &DVector<f64>, contact: Contacting<'_>) -> f64 {
        let moved = contact.map_or(0.0, |(point, state, _)| (point.blend * state.correction).x / point.penalty);
        (self.at_rest + self.opening.tr_dot(values) - moved).max(FLOOR * self.at_rest)
    }

    /// The conductivity over that at rest.
    pub fn gain(&self, aperture: f64) -> f64 {
        (aperture / self.at_rest).powi(3)
    }

    /// The flow out of each of its pressures, at rest.
    pub fn flows(&self, values: &DVector<f64>) -> DVector<f64> {
        &self.conduction * values.rows(self.first, self.conduction.nrows())
    }

    /// What rounding leaves of those.
    pub fn rounding(&self, values: &DVector<f64>) -> f64 {
        f64::EPSILON * self.conduction.amax() * values.rows(self.first, self.conduction.nrows()).amax()
    }

    pub fn add_flows(&self, aperture: f64, values: &DVector<f64>, forces: &mut DVector<f64>) {
        forces.rows_mut(self.first, self.conduction.nrows()).axpy(self.gain(aperture) - 1.0, &self.flows(values), 1.0);
    }

    /// Adds its derivative with the aperture held.
    pub fn add_conduction(&self, aperture: f64, slope: &mut DMatrix<f64>) {
        let mut own = slope.view_mut((self.first, self.first), self.conduction.shape());
        own += &self.conduction * (self.gain(aperture) - 1.0);
    }

    /// Adds its derivative, and moves the aperture that is `assumed` to the one that it is taken at.
    ///
    /// Far from the last one, it goes only part of the way and holds the conductivity. A given rate makes the opening go as
    /// the inverse cube of the aperture assumed, so a full step would overshoot by decades.
    pub fn linearize(
        &self,
        values: &DVector<f64>,
        contact: Contacting<'_>,
        assumed: &mut f64,
        slope: &mut DMatrix<f64>,
    ) {
        let (aperture, count) = (self.aperture(values, contact), self.conduction.nrows());
        let is_trusted = (aperture / *assumed).ln().abs() <= TRUSTED.ln();
        *assumed = if is_trusted { aperture } else { *assumed * (aperture / *assumed).cbrt() };
        self.add_conduction(*assumed, slope);
        if is_trusted && aperture > FLOOR * self.at_rest {
            let mut by_values = self.opening.clone();
            if let Some((point, _, Some(correction))) = contact {
                by_values -= (point.blend * point.frame).row(0) * correction / point.penalty;
            }
            let mut rows = slope.rows_mut(self.first, count);
            rows += self.flows(values) * (3.0 * self.gain(aperture) / aperture) * by_values;
        }
    }
}
