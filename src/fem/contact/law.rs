//! The interface behind which a nonlinear crack law stands.

use nalgebra::{Matrix3, Vector3};

/// A law at one point of a crack. Vectors are full effective tractions, tension positive, in the crack's frame: the
/// normal, then two tangents, of which the second carries nothing in 2D.
pub trait Law: Send + Sync {
    /// The traction when the lips have moved as far as the law lets them.
    ///
    /// `trial` is the traction if they neither slide further nor part; a further jump `w` takes `stiffness · w` off it.
    /// `state` is the law's own variable as it was `elapsed` ago. That is infinite for a state that takes no time.
    /// Parted lips lose `fading` of their cohesion for each unit of tension that the opening relieves.
    fn respond(
        &self,
        trial: &Vector3<f64>,
        stiffness: &Matrix3<f64>,
        state: f64,
        elapsed: f64,
        fading: f64,
    ) -> Response;
}

pub struct Response {
    pub traction: Vector3<f64>,
    /// Its derivative by the trial traction.
    pub slope: Matrix3<f64>,
    pub state: f64,
    /// Whether the lips slide or stand apart, or are about to.
    pub yields: bool,
}

impl Response {
    pub fn stuck(trial: &Vector3<f64>, state: f64) -> Self {
        Self { traction: *trial, slope: Matrix3::identity(), state, yields: false }
    }
}
