//! Contact and friction: the forces `c(y)` that the cracks which slip add to the linear system, and their tangent.

mod build;
mod coulomb;
mod law;
mod point;

use nalgebra::{DMatrix, DVector};
pub use point::Grip;
use point::{Local, Point, Slider};
use rayon::prelude::*;

use super::{Reading, Scheme, nitsche::Nitsche};
use crate::{geometry::Vector, linear::Patch};

/// The share of its stiffness that a yielding point keeps in the tangent, so that an iterate in which a whole block
/// slides can be solved. The forces are exact, so the solution does not depend on it.
const TETHER: f64 = 1e-9;

pub struct Contact {
    faces: Vec<Face>,
    /// Of all the model's cracks.
    names: Vec<String>,
    /// Whether some crack that slips has a cohesion.
    pub is_cohesive: bool,
}

/// A surrogate face that a slipping crack crosses.
struct Face {
    cells: Vec<usize>,
    area: f64,
    /// The two cells', then those of conduits.
    unknowns: Vec<u32>,
    /// The count of the cells' unknowns.
    nodal: usize,
    points: Vec<Point>,
}

/// The state of every point, face by face.
#[derive(Clone, Debug)]
pub struct Grips(Vec<Vec<Grip>>);

/// A candidate solution: `y = base + change` and `ẏ = base_rates + shift · change`.
#[derive(Clone, Copy)]
pub struct Motion<'a> {
    pub base: &'a [f64],
    pub base_rates: Option<&'a [f64]>,
    pub shift: f64,
    /// Since the last accepted state; infinite in a steady one.
    pub elapsed: f64,
    /// The share of what exceeds the law that the lips still carry: 0, but for a start that Newton needs help with.
    pub drag: f64,
    /// How steeply parted lips lose their cohesion: 1, unless that has made them snap back.
    pub fading: f64,
}

impl<'a> Motion<'a> {
    pub fn new(base: &'a [f64], shift: f64, elapsed: f64) -> Self {
        Self { base, base_rates: None, shift, elapsed, drag: 0.0, fading: 1.0 }
    }
}

/// `c ≈ force + tangent · change`, for each face.
pub struct Linearized {
    pub tangent: Vec<Patch>,
    pub forces: Forces,
    /// The states that it assumes.
    pub grips: Grips,
}

/// On each face's unknowns.
pub struct Forces(Vec<DVector<f64>>);

/// Where a linearization is furthest from the law.
pub struct Defect<'a> {
    /// As a share of the tractions at play.
    pub size: f64,
    pub crack: &'a str,
}

impl Contact {
    /// Nothing if no crack slips.
    pub fn new<const D: usize>(scheme: &Nitsche<'_, D>) -> Option<Self> {
        let (cracks, sites) = (&scheme.space.model.cracks, scheme.sites());
        let slipping: Vec<usize> = (0..sites.len()).filter(|&site| cracks[sites[site].crack].law.slips()).collect();
        let groups: Vec<_> = slipping.chunk_by(|&a, &b| sites[a].face == sites[b].face).collect();
        let faces: Vec<Face> = groups.into_par_iter().map(|sites| build::face(scheme, sites)).collect();
        let names = cracks.iter().map(|crack| crack.name.clone()).collect();
        let mut frictions = cracks.iter().filter(|crack| crack.law.slips()).flat_map(|crack| &crack.law.friction);
        let is_cohesive = frictions.any(|friction| friction.cohesion.values().iter().any(|&value| value > 0.0));
        (!faces.is_empty()).then_some(Self { faces, names, is_cohesive })
    }

    /// The state in situ, before any law has acted.
    pub fn at_rest(&self) -> Grips {
        Grips(self.faces.iter().map(|face| face.sliders().map(|_| Grip::default()).collect()).collect())
    }

    pub fn respond(&self, motion: Motion<'_>, change: &[f64], before: &Grips) -> Grips {
        let faces = self.faces.par_iter().zip(&before.0);
        Grips(faces.map(|(face, before)| face.respond(&face.local(motion, change), before, None).0).collect())
    }

    /// About `change`, which follows an iterate that assumed the `last` states.
    pub fn linearize(&self, motion: Motion<'_>, change: &[f64], before: &Grips, last: &Grips) -> Linearized {
        let of_face = |(index, face): (usize, &Face)| {
            let (grips, slope) = face.respond(&face.local(motion, change), &before.0[index], Some(&last.0[index]));
            let count = face.unknowns.len();
            let stiffness = slope.map_or_else(|| DMatrix::zeros(count, count), |slope| slope * (1.0 - TETHER));
            let force = face.forces(&grips) - &stiffness * face.gather(change);
            (
                Patch { cells: face.cells.clone(), unknowns: face.unknowns.clone(), stiffness, storage: None },
                (force, grips),
            )
        };
        let (tangent, (forces, grips)) = self.faces.par_iter().enumerate().map(of_face).unzip();
        Linearized { tangent, forces: Forces(forces), grips: Grips(grips) }
    }

    /// `c`
    pub fn forces(&self, grips: &Grips) -> Forces {
        Forces(self.faces.iter().zip(&grips.0).map(|(face, grips)| face.forces(grips)).collect())
    }

    /// Whether lips that part make room for a conduit's fluid.
    pub fn stores_fluid(&self) -> bool {
        self.faces.iter().flat_map(Face::sliders).any(|slider| slider.storage.is_some())
    }

    /// The fluid in that room.
    pub fn fluid(&self, grips: &Grips) -> Forces {
        let of_face = |(face, grips): (&Face, &Vec<Grip>)| {
            let points = face.spans().map(|(point, span)| point.fluid(&grips[span], |grip| grip.jump.x));
            points.fold(DVector::zeros(face.unknowns.len()), |sum, stored| sum + stored)
        };
        Forces(self.faces.iter().zip(&grips.0).map(of_face).collect())
    }

    /// What a linearization gives at `change`.
    pub fn predict(&self, tangent: &[Patch], forces: &Forces, change: &[f64]) -> Forces {
        let faces = self.faces.par_iter().zip(tangent).zip(&forces.0);
        Forces(faces.map(|((face, patch), force)| force + &patch.stiffness * face.gather(change)).collect())
    }

    /// `target += factor · forces`
    pub fn spread(&self, forces: &Forces, factor: f64, target: &mut [f64]) {
        for (face, force) in self.faces.iter().zip(&forces.0) {
            face.unknowns.iter().zip(force).for_each(|(&row, value)| target[row as usize] += factor * value);
        }
    }

    /// How far `predicted` forces are from those of the `grips`.
    pub fn defect(&self, predicted: &Forces, grips: &Grips) -> Defect<'_> {
        // The tractions' changes set the scale, down to what rounding leaves of the larger terms in them.
        let size = |grip: &Grip| grip.traction.amax() + 1e-4 * grip.effective.amax() + 1e-6 * grip.relief.amax();
        let scale = grips.all().map(size).fold(f64::MIN_POSITIVE, f64::max);
        let mut worst = Defect { size: 0.0, crack: "" };
        for ((face, predicted), grips) in self.faces.iter().zip(&predicted.0).zip(&grips.0) {
            let size = (face.forces(grips) - predicted).rows(0, face.nodal).norm() / face.area / scale;
            if size >= worst.size || size.is_nan() {
                let crack = &self.names[face.points[0].sliders[0].crack];
                worst = Defect { size: if size.is_nan() { f64::INFINITY } else { size }, crack };
            }
        }
        worst
    }

    /// The largest change in ẇ behind a dashpot. The spring there relaxes with no trace in y, so this is its error's guide.
    pub fn hidden_change(&self, first: &Grips, last: &Grips) -> f64 {
        let all = self.faces.iter().flat_map(Face::sliders).zip(first.all().zip(last.all()));
        all.filter(|(slider, _)| slider.viscous.is_some())
            .map(|(_, (first, last))| (last.rate - first.rate).amax())
            .fold(0.0, f64::max)
    }

    /// The state at one of the scheme's sites, if its crack slips.
    pub fn grip_at<'a>(&self, grips: &'a Grips, site: usize) -> Option<&'a Grip> {
        let face = self.faces.partition_point(|face| face.points[0].sliders[0].site <= site).checked_sub(1)?;
        self.faces[face].sliders().position(|slider| slider.site == site).map(|index| &grips.0[face][index])
    }

    /// Adds what the laws do to the linear scheme's readings.
    pub fn amend<const D: usize>(&self, grips: &Grips, readings: &mut [Reading<D>]) {
        for (slider, grip) in self.faces.iter().flat_map(Face::sliders).zip(grips.all()) {
            let (reading, moved) = (&mut readings[slider.site], slider.blend * grip.relief / slider.penalty);
            // Under an infinite stiffness the linear scheme reads no jump but for rounding, which must not look like overlap.
            let jump = |axis: usize| match slider.blend[(axis, axis)] {
                1.0 => grip.jump[axis],
                _ => reading.jump.solid[axis] - moved[axis],
            };
            reading.jump.solid = Vector::from_fn(|axis, _| jump(axis));
            reading.traction = Vector::from_fn(|axis, _| grip.traction[axis]);
        }
    }
}

impl Grips {
    fn all(&self) -> impl Iterator<Item = &Grip> {
        self.0.iter().flatten()
    }

    pub fn yield_anywhere(&self) -> bool {
        self.all().any(|grip| grip.yields)
    }

    /// Whether some point that slid on the way to `before` does so no longer.
    pub fn stick_after(&self, before: &Self) -> bool {
        self.all().zip(before.all()).any(|(now, before)| !now.yields && before.slide.amax() > 0.0)
    }

    /// Makes ẇ count from the `accepted` jumps plus these multiples of earlier rates, as the integrator does for ẏ.
    pub fn anchor(&mut self, accepted: &Self, earlier: &[(f64, &Self)]) {
        self.0.iter_mut().flatten().zip(accepted.all()).for_each(|(grip, accepted)| grip.anchor = accepted.jump);
        for (factor, grips) in earlier {
            self.0.iter_mut().flatten().zip(grips.all()).for_each(|(grip, other)| grip.anchor += other.rate * *factor);
        }
    }
}

impl Face {
    fn sliders(&self) -> impl Iterator<Item = &Slider> {
        self.points.iter().flat_map(|point| &point.sliders)
    }

    /// Each point, with the range of its sliders among the face's.
    fn spans(&self) -> impl Iterator<Item = (&Point, std::ops::Range<usize>)> {
        self.points.iter().scan(0, |end, point| {
            *end += point.sliders.len();
            Some((point, *end - point.sliders.len()..*end))
        })
    }

    fn gather(&self, vector: &[f64]) -> DVector<f64> {
        DVector::from_iterator(self.unknowns.len(), self.unknowns.iter().map(|&row| vector[row as usize]))
    }

    fn local(&self, Motion { base, base_rates, shift, elapsed, drag, fading }: Motion<'_>, change: &[f64]) -> Local {
        let change = self.gather(change);
        let rates = base_rates.iter().fold(&change * shift, |sum, rates| sum + self.gather(rates));
        Local { values: self.gather(base) + change, rates, shift, elapsed, drag, fading }
    }

    fn respond(&self, local: &Local, before: &[Grip], last: Option<&[Grip]>) -> (Vec<Grip>, Option<DMatrix<f64>>) {
        let mut grips = before.to_vec();
        let slopes = self.spans().filter_map(|(point, span)| {
            point.respond(local, &before[span.clone()], last.map(|last| &last[span.clone()]), &mut grips[span])
        });
        let slope = slopes.reduce(|sum, slope| sum + slope);
        (grips, slope)
    }

    fn forces(&self, grips: &[Grip]) -> DVector<f64> {
        self.spans().fold(DVector::zeros(self.unknowns.len()), |sum, (point, span)| sum + point.forces(&grips[span]))
    }
}
