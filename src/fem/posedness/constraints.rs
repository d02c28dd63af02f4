//! Rigid bodies held to each other at points, and the motions that those constraints leave free.

use nalgebra::DMatrix;

use crate::geometry::{Bounds, Vector};

/// A motion is free if the constraints resist it this much less than the stiffest one. It is the square of an angle.
const FREE: f64 = 1e-11;

/// Two bodies move alike at a point, along a unit direction.
#[derive(Clone, Copy)]
pub struct Constraint<const D: usize> {
    pub bodies: [usize; 2],
    pub point: Vector<D>,
    pub direction: Vector<D>,
}

pub enum RigidMotion<const D: usize> {
    Slide(Vector<D>),
    Turn,
}

/// A motion of the `moving` bodies that strains no constraint while all others rest, and the body that moves most.
pub fn free_motion<const D: usize>(moving: &[usize], constraints: &[Constraint<D>]) -> Option<(usize, RigidMotion<D>)> {
    let modes = D * (D + 1) / 2;
    let stiffness = stiffness(moving, constraints, modes);
    // Slides alone come first, since they are easier to tell.
    [D, modes].into_iter().find_map(|tried| {
        let place = |mode: usize| mode / tried * modes + mode % tried;
        let size = moving.len() * tried;
        let eigen =
            DMatrix::from_fn(size, size, |row, column| stiffness[(place(row), place(column))]).symmetric_eigen();
        let (softest, value) = eigen.eigenvalues.argmin();
        (value <= FREE * eigen.eigenvalues.max()).then(|| {
            let motion = eigen.eigenvectors.column(softest);
            let body = motion.iamax() / tried;
            let slide = Vector::<D>::from_fn(|axis, _| motion[body * tried + axis]).normalize();
            let slide = slide * slide[slide.iamax()].signum();
            (moving[body], if tried == D { RigidMotion::Slide(slide) } else { RigidMotion::Turn })
        })
    })
}

/// That of a unit spring at each constraint. A body turns about the middle of its constraints, in units of their spread.
fn stiffness<const D: usize>(moving: &[usize], constraints: &[Constraint<D>], modes: usize) -> DMatrix<f64> {
    let extent = |body: &usize| {
        let own = constraints.iter().filter(|constraint| constraint.bodies.contains(body));
        let bounds = Bounds::of(&own.map(|constraint| constraint.point).collect::<Vec<_>>());
        (0.5 * (bounds.min + bounds.max), bounds.size().norm().max(1e-6 * bounds.max.norm()).max(f64::MIN_POSITIVE))
    };
    let extents: Vec<_> = moving.iter().map(extent).collect();
    let mut stiffness = DMatrix::zeros(moving.len() * modes, moving.len() * modes);
    let mut strains = Vec::new();
    for Constraint { bodies, point, direction } in constraints {
        strains.clear();
        for (body, sign) in bodies.iter().zip([1.0, -1.0]) {
            let Some(place) = moving.iter().position(|other| other == body) else { continue };
            let arm = (point - extents[place].0) / extents[place].1;
            let planes = (0..D).flat_map(|a| (0..a).map(move |b| (a, b)));
            let turns = planes.map(|(a, b)| arm[a] * direction[b] - arm[b] * direction[a]);
            strains.extend((place * modes..).zip(direction.iter().copied().chain(turns).map(|value| sign * value)));
        }
        for &(row, one) in &strains {
            strains.iter().for_each(|&(column, other)| stiffness[(row, column)] += one * other);
        }
    }
    stiffness
}
