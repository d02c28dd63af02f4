//! The return mapping (Simo and Hughes 1998) onto `σn ≤ 0` and `|τ| ≤ strength`, for friction that ignores the slip rate.
//!
//! Vectors are full effective tractions, tension positive, in the crack's frame: the normal, then two tangents, of
//! which the second carries nothing in 2D.

use nalgebra::{Matrix3, Vector3};

use crate::fem::friction::FrictionLaw;

/// A point counts as yielding this near its strength, so that one which has just stopped sliding does not flicker.
const YIELD_TOLERANCE: f64 = 1e-6;
/// The share of the trial stresses by which the shear may miss the strength: far under the global Newton's tolerance.
pub const RETURN_TOLERANCE: f64 = 1e-12;
/// A law that is linear in the stress and the slip takes one, and Newton's method takes few for a smooth one.
const MOST_ITERATIONS: usize = 20;
/// Where slip unclamps a crack faster than it unloads it, no slip reaches the strength. Slip is then taken to gain at
/// least this share of the shear stiffness, which keeps it finite and forward.
pub const LEAST_RESISTANCE: f64 = 1e-3;

/// The traction if the crack neither slides further nor opens.
#[derive(Clone, Copy)]
pub struct Trial {
    pub traction: Vector3<f64>,
    /// A further jump `w` takes this times `w` off it.
    pub stiffness: Matrix3<f64>,
    /// The slip so far, summed along its path.
    pub path: f64,
    /// An open crack loses this much of its cohesion for each unit of tension that it relieves.
    pub softening: f64,
}

pub struct ReturnedTraction {
    pub traction: Vector3<f64>,
    /// Its derivative by the trial traction: the consistent tangent.
    pub slope: Matrix3<f64>,
    /// Its derivative by the trial's path.
    pub by_path: Vector3<f64>,
    /// With the further slip.
    pub path: f64,
    /// Whether the crack slides or stands open, or is about to.
    pub yields: bool,
    /// Whether no slip was found that brings the shear down to the strength.
    pub misses_strength: bool,
}

impl Trial {
    pub fn stick(&self) -> ReturnedTraction {
        let (&Self { traction, path, .. }, slope) = (self, Matrix3::identity());
        ReturnedTraction { traction, slope, by_path: Vector3::zeros(), path, yields: false, misses_strength: false }
    }

    /// The size and the direction of its shear, and the derivative of that direction by the traction, times the size.
    pub fn shear(&self) -> (f64, Vector3<f64>, Matrix3<f64>) {
        let (shear, part) =
            (self.traction.y.hypot(self.traction.z), Vector3::new(0.0, self.traction.y, self.traction.z));
        let direction = if shear > 0.0 { part / shear } else { Vector3::y() };
        let across = Vector3::x().cross(&direction);
        (shear, direction, across * across.transpose())
    }

    /// The traction that some `slip` takes off, with its dilation.
    pub fn relief(&self, law: &FrictionLaw, slip: &Vector3<f64>) -> Vector3<f64> {
        self.stiffness * (slip + Vector3::x() * (law.dilatancy * slip.norm()))
    }
}

/// [`return_map`] in a Runge–Kutta stage, where `explicit` slip comes first. Without it all
/// of a step's slip would follow the shear at its end, which is of first order when that turns.
///
/// It takes no more of that slip than the shear's excess allows, so slip that keeps to one line is as without it.
pub fn return_map_after(law: &FrictionLaw, trial: &Trial, explicit: &Vector3<f64>) -> ReturnedTraction {
    let ((shear, direction, _), strength) = (trial.shear(), law.strength(trial.traction.x.min(0.0), trial.path));
    let (excess, relief) = (shear - strength.value, trial.relief(law, explicit));
    if excess <= 0.0 || strength.value <= 0.0 || explicit.cross(&direction) == Vector3::zeros() {
        return return_map(law, trial);
    }
    let reach = relief.y.hypot(relief.z) + (strength.by_normal * relief.x).abs();
    let share = (excess / reach).min(1.0);
    let (traction, path) = (trial.traction - relief * share, trial.path + share * explicit.norm());
    let mut returned = return_map(law, &Trial { traction, path, ..*trial });
    if share < 1.0 {
        let by_normal = if trial.traction.x < 0.0 { strength.by_normal } else { 0.0 };
        let by_share = returned.by_path * explicit.norm() - returned.slope * relief;
        returned.slope += by_share * (direction - Vector3::x() * by_normal).transpose() / reach;
    }
    returned
}

fn return_map(law: &FrictionLaw, trial: &Trial) -> ReturnedTraction {
    let (normal, (shear, direction, turning), stiffness) = (Vector3::x(), trial.shear(), trial.stiffness.m22);
    let mut strength = law.strength(trial.traction.x, trial.path);
    let mut excess = shear - strength.value;

    let mut closed = trial.stick();
    closed.yields = excess > -YIELD_TOLERANCE * shear;
    if excess > 0.0 {
        // Slip along the shear until |τ| is the strength. Dilation or a coupling stiffness makes it change σn too.
        let (unloading, least, mut slip) = (trial.relief(law, &direction), LEAST_RESISTANCE * stiffness, 0.0);
        let allowed = RETURN_TOLERANCE * (shear + strength.value.abs() + (strength.by_normal * trial.traction.x).abs());
        for _ in 0..MOST_ITERATIONS {
            let gradient = direction - normal * strength.by_normal;
            let resistance = gradient.dot(&unloading) + strength.by_path;
            // Where it weakens faster than its cell unloads, it finds no rest before its residual strength.
            let falls_through = law.weakening.filter(|_| resistance < least && strength.by_path < 0.0);
            slip = falls_through.map_or(slip + excess / resistance.max(least), |it| it.distance.next_up() - trial.path);
            (closed.traction, closed.path) = (trial.traction - unloading * slip, trial.path + slip);
            closed.slope = Matrix3::identity() - unloading * gradient.transpose() / resistance.max(least);
            closed.by_path = unloading * (strength.by_path / resistance.max(least));
            strength = law.strength(closed.traction.x, closed.path);
            excess = direction.dot(&closed.traction) - strength.value;
            if falls_through.is_none() && (excess.abs() <= allowed || resistance < least) {
                break;
            }
        }
        closed.misses_strength = excess > allowed;
        if shear > 0.0 {
            closed.slope -= turning * (slip * stiffness / shear);
        }
    }
    if closed.traction.x <= 0.0 {
        return closed;
    }

    // The crack opens. The cohesion softens over a small opening, which keeps the law continuous.
    let carried = (law.strength(0.0, closed.path).value - trial.softening * closed.traction.x).clamp(0.0, shear);
    let slope = match carried {
        0.0 => Matrix3::zeros(),
        _ if carried == shear => Matrix3::identity() - normal * normal.transpose(),
        _ => turning * (carried / shear) - direction * closed.slope.row(0) * trial.softening,
    };
    let path = trial.path + (shear - carried) / stiffness;
    ReturnedTraction { traction: direction * carried, slope, path, yields: true, ..trial.stick() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fem::friction::SlipWeakening;

    fn coulomb(coefficient: f64, cohesion: f64) -> FrictionLaw {
        FrictionLaw { coefficient, cohesion, weakening: None, dilatancy: 0.0, reserve: 0.0 }
    }

    #[test]
    fn the_traction_stays_in_the_cone_and_the_slope_is_its_derivative() {
        let mut random = fastrand::Rng::with_seed(5);
        for round in 0..800 {
            let coupled = round % 2 == 0;
            let coupling = if coupled { 0.4 } else { 0.0 };
            let stiffness = Matrix3::new(3.0, coupling, 0.0, coupling, 2.0, 0.0, 0.0, 0.0, 2.0);
            let (coefficient, cohesion) = (random.f64(), 0.5 * random.f64());
            let law = match round {
                ..400 => coulomb(coefficient, cohesion),
                _ => FrictionLaw {
                    weakening: Some(SlipWeakening { residual: 0.7 * coefficient, distance: 0.3 }),
                    dilatancy: 0.2,
                    ..coulomb(coefficient, 0.0)
                },
            };
            let softening = if round % 3 == 0 { 0.3 } else { 1.0 };
            let trial = Vector3::from_fn(|axis, _| if coupled && axis == 2 { 0.0 } else { 2.0 * random.f64() - 1.0 });
            let explicit =
                Vector3::from_fn(|axis, _| if axis == 0 || round % 4 != 1 { 0.0 } else { 0.2 * random.f64() });
            let map =
                |traction| return_map_after(&law, &Trial { traction, stiffness, path: 0.0, softening }, &explicit);
            let ReturnedTraction { traction, slope, misses_strength, path, .. } = map(trial);
            assert!(traction.x <= 0.0 && !misses_strength);
            // Coulomb's law is met in one iteration, and one that weakens only to the return's tolerance.
            let allowed = if round < 400 { 1e-12 } else { 1e-11 };
            assert!(traction.y.hypot(traction.z) <= law.strength(traction.x, path).value + allowed);
            for axis in 0..if coupled { 2 } else { 3 } {
                let change = (map(trial + Vector3::ith(axis, 1e-8)).traction - traction) / 1e-8;
                assert!((change - slope.column(axis)).norm() < 1e-5, "{trial} along {axis}");
            }
        }
    }

    #[test]
    fn a_point_that_weakens_faster_than_it_unloads_falls_to_its_residual() {
        let slide = |distance: f64| {
            let law = FrictionLaw { weakening: Some(SlipWeakening { residual: 0.5, distance }), ..coulomb(1.0, 0.0) };
            let (traction, stiffness) = (Vector3::new(-2.0, 2.3, 0.0), Matrix3::from_diagonal_element(4.0));
            return_map(&law, &Trial { traction, stiffness, path: 0.0, softening: 1.0 }).path
        };
        // 2.3 − 4 δ = 2 − δ/D, or else 1.
        assert!((slide(1.0) - 0.1).abs() < 1e-12 && (slide(0.1) - 0.325).abs() < 1e-12);
    }

    #[test]
    fn slip_that_unclamps_faster_than_it_unloads_is_flagged() {
        let (law, stiffness) = (coulomb(2.0, 0.0), Matrix3::new(3.0, -1.5, 0.0, -1.5, 2.0, 0.0, 0.0, 0.0, 2.0));
        let trial = Trial { traction: Vector3::new(-1.0, 2.0001, 0.0), stiffness, path: 0.0, softening: 1.0 };
        assert!(return_map(&law, &trial).misses_strength);
    }
}
