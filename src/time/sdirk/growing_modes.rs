//! Notices a solution that grows by itself.

use crate::{
    failure::Failure,
    time::{
        norms::{self, PerField},
        run::growing_mode,
    },
};

/// In a linear problem under straight loads, `ÿ` only decays. Growth by this factor is a mode of the discretization.
const GROWTH_LIMIT: f64 = 1e4;

/// The time and the size of the smallest `ÿ` since the loads last jumped or bent.
#[derive(Default)]
pub struct GrowingModeCheck(Option<(f64, PerField)>);

impl GrowingModeCheck {
    pub fn check(&mut self, time: f64, curvature: PerField, error_scale: PerField) -> Result<(), Failure> {
        let (since, least) = self.0.unwrap_or((time, curvature));
        let growth = norms::relative(curvature, error_scale) / norms::relative(least, error_scale);
        if growth > GROWTH_LIMIT {
            return Err(growing_mode(growth.ln() / (time - since)));
        }
        if growth <= 1.0 {
            self.0 = Some((time, curvature));
        }
        Ok(())
    }
}
