//! Williams's singular displacement around the tip of a straight, open crack in plane strain.

use std::f64::consts::TAU;

use crate::{
    geometry::{Matrix, Tip, Vector},
    model::Rock,
};

pub struct WilliamsField<const D: usize> {
    origin: Vector<D>,
    outward: Vector<D>,
    /// 0 for opening, 1 for sliding.
    mode: usize,
    /// Kolosov's `3 − 4ν`.
    kolosov: f64,
    amplitude: f64,
}

impl<const D: usize> WilliamsField<D> {
    /// The field of one mode, with the stress intensity factor `factor`.
    pub fn new(tip: &Tip<D>, rock: &Rock<D>, mode: usize, factor: f64) -> Self {
        Self {
            origin: tip.foot.position,
            outward: tip.outward,
            mode,
            kolosov: (rock.lame + 3.0 * rock.shear_modulus) / (rock.lame + rock.shear_modulus),
            amplitude: factor / (2.0 * rock.shear_modulus * TAU.sqrt()),
        }
    }

    /// The tip's direction turned 90° anticlockwise.
    pub fn left(&self) -> Vector<D> {
        Vector::from_fn(|axis, _| [-self.outward[1], self.outward[0], 0.0][axis])
    }

    /// From the tip's direction, between −π and π.
    pub fn angle(&self, position: &Vector<D>) -> f64 {
        let offset = position - self.origin;
        offset.dot(&self.left()).atan2(offset.dot(&self.outward))
    }

    /// `∇u` for `u = √r f(θ)`. `angle` may differ from the position's by whole turns.
    pub fn gradient(&self, position: &Vector<D>, angle: f64) -> Matrix<D> {
        let ((sin, cos), (half_sin, half_cos)) = (angle.sin_cos(), (0.5 * angle).sin_cos());
        // Each component of f is a half-angle's sine or cosine, times a bracket; each comes with its derivative.
        let (sine, cosine) = ([half_sin, 0.5 * half_cos], [half_cos, -0.5 * half_sin]);
        let factors = match self.mode {
            0 => [(cosine, [self.kolosov - cos, sin]), (sine, [self.kolosov - cos, sin])],
            _ => [(sine, [self.kolosov + 2.0 + cos, -sin]), (cosine, [2.0 - self.kolosov - cos, sin])],
        };
        let (radial, around) = (self.outward * cos + self.left() * sin, self.left() * cos - self.outward * sin);
        let component = |(([a, da], [b, db]), direction): (([f64; 2], [f64; 2]), Vector<D>)| {
            direction * (radial * (0.5 * a * b) + around * (da * b + a * db)).transpose()
        };
        let distance = (position - self.origin).norm();
        let scale = if distance > 0.0 { self.amplitude / distance.sqrt() } else { 0.0 };
        factors.into_iter().zip([self.outward, self.left()]).map(component).sum::<Matrix<D>>() * scale
    }
}
