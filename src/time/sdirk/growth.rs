//! Notices a solution that grows by itself.

use crate::{
    failure::Failure,
    time::{
        fields::{self, Pair},
        growing_mode,
    },
};

/// In a linear problem under straight loads, `ÿ` only decays. Growth by this factor is a mode of the discretization.
const RUNAWAY: f64 = 1e4;

/// The time and the size of the smallest `ÿ` since the loads last jumped or bent.
#[derive(Default)]
pub struct Growth(Option<(f64, Pair)>);

impl Growth {
    pub fn check(&mut self, time: f64, bend: Pair, yardstick: Pair) -> Result<(), Failure> {
        let (since, calm) = self.0.unwrap_or((time, bend));
        let growth = fields::relative(bend, yardstick) / fields::relative(calm, yardstick);
        if growth > RUNAWAY {
            return Err(growing_mode(growth.ln() / (time - since)));
        }
        if growth <= 1.0 {
            self.0 = Some((time, bend));
        }
        Ok(())
    }
}
