//! Williams's (1957) singular displacement around the tip of a straight, open crack in plane strain.

use std::f64::consts::TAU;

use crate::{
    geometry::{Matrix, Tip, Vector, turned},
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

    /// From the tip's direction, between −π and π.
    pub fn angle(&self, position: &Vector<D>) -> f64 {
        let offset = position - self.origin;
        offset.dot(&turned(&self.outward)).atan2(offset.dot(&self.outward))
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
        let (ahead, left) = (self.outward, turned(&self.outward));
        let (radial, around) = (ahead * cos + left * sin, left * cos - ahead * sin);
        let component = |(([a, da], [b, db]), direction): (([f64; 2], [f64; 2]), Vector<D>)| {
            direction * (radial * (0.5 * a * b) + around * (da * b + a * db)).transpose()
        };
        let distance = (position - self.origin).norm();
        let scale = if distance > 0.0 { self.amplitude / distance.sqrt() } else { 0.0 };
        factors.into_iter().zip([ahead, left]).map(component).sum::<Matrix<D>>() * scale
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::{fem::elastic_stress, geometry::Foot};

    /// The stresses are those of any book on fracture, in the tip's axes. They do not depend on the rock.
    #[test]
    fn the_stress_is_the_singular_field_of_each_mode() {
        let rock = Rock { shear_modulus: 2.0, lame: 5.0, biot: 0.0, compressibility: 0.0, mobility: Vector::zeros() };
        let (position, axes) = (Vector::<2>::new(1.0, -2.0), Matrix::<2>::new(0.6, -0.8, 0.8, 0.6));
        let tip = Tip { foot: Foot { position, frame: axes, along: 1.0 }, outward: axes.column(0).into() };
        for angle in [-PI, -2.0, 0.0, 0.7, 2.5, PI] {
            let ((s, c), (s3, c3)) = ((0.5 * angle).sin_cos(), (1.5 * angle).sin_cos());
            let opening = [c * (1.0 - s * s3), c * (1.0 + s * s3), c * s * c3];
            let sliding = [-s * (2.0 + c * c3), s * c * c3, c * (1.0 - s * s3)];
            for (mode, [xx, yy, xy]) in [opening, sliding].into_iter().enumerate() {
                let at = position + axes * Vector::<2>::new(angle.cos(), angle.sin()) * 0.3;
                let gradient = WilliamsField::new(&tip, &rock, mode, 7.0).gradient(&at, angle);
                let stress = axes.transpose() * elastic_stress(&rock, &gradient) * axes;
                let wanted = Matrix::<2>::new(xx, xy, xy, yy) * 7.0 / (TAU * 0.3).sqrt();
                assert!((stress - wanted).norm() < 1e-12, "mode {mode} at {angle}: {stress} for {wanted}");
            }
        }
    }
}
