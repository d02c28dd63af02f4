//! The default scheme: the shifted forms integrated by parts along the surrogate, with the law by Nitsche's method.
//!
//! The forms are those of the paper's section 3.2 with their Hessian terms. docs/method.md derives what is left.

mod sliver;

use nalgebra::DMatrix;
use rayon::prelude::*;
pub use sliver::WithSlivers;

use super::{
    chord::{ChordPoint, Trace},
    conduit::Conduits,
    face::FaceView,
    fields::{Fields, Rows},
    law::{PointLaw, in_series, share_in_series},
    quadrature::{GAUSS_2, on_face},
    scheme::{GaussPoint, Reading, Scheme},
    space::Space,
};
use crate::{
    control::Control,
    failure::Failure,
    geometry::{Foot, Matrix, Vector},
    linear::Patch,
};

/// How a Gauss point's crack takes part in a chord point, which it may share with other cracks.
#[derive(Clone, Copy, Debug)]
pub struct CrackShare<const D: usize> {
    /// The index of the chord point.
    pub point: usize,
    /// The index among the face's crossings.
    pub crossing: usize,
    /// The crack's share of each component of the jump.
    pub of_jump: Fields<D>,
}

pub struct Nitsche<'a, const D: usize> {
    pub space: &'a Space<'a, D>,
    /// `POINTS_PER_FACE` for each face.
    pub points: Vec<ChordPoint<D>>,
    gauss_points: Vec<GaussPoint<D>>,
    /// One for each Gauss point.
    pub shares: Vec<CrackShare<D>>,
    pub conduits: Conduits<'a, D>,
}

impl<'a, const D: usize> Nitsche<'a, D> {
    pub const POINTS_PER_FACE: usize = 1 << (D - 1);

    pub fn new(space: &'a Space<'a, D>) -> Self {
        let (points, gauss_points, shares) = Default::default();
        let mut scheme = Self { space, points, gauss_points, shares, conduits: Conduits::new(space) };
        for (face, surrogate) in space.mesh.faces.iter().enumerate() {
            for gauss in on_face(GAUSS_2, surrogate.axis) {
                scheme.add_point(face, gauss);
            }
        }
        scheme
    }

    fn add_point(&mut self, face: usize, gauss: (Vector<D>, f64)) {
        let view = FaceView::new(self.space, face);
        let crossings = &view.face.crossings;
        let (feet, laws) = view.laws_at(&(view.position(&gauss.0) + view.gap(&gauss.0)));
        let mut law = PointLaw::in_series(&laws);
        let resisting = [law.transmissivity, view.bed_transmissivity()];
        law.transmissivity = in_series(resisting);
        // The fluid passes through conduits' own pressures. Between two held pressures an infinite law has no finite flux.
        let is_unbounded =
            law.transmissivity.is_infinite() && matches!(view.held_regions(), [Some(one), Some(other)] if one != other);
        if is_unbounded || !self.conduits.on_face(face).is_empty() {
            law.transmissivity = 0.0;
        }
        // Of several cracks in series, the one that the chord follows gives the frame.
        let alignment = |foot: &&Foot<D>| foot.normal().dot(&view.chord_area(&gauss.0)).abs();
        let followed = feet.iter().max_by(|a, b| alignment(a).total_cmp(&alignment(b)));
        let point = ChordPoint::new(&view, face, gauss, followed, &law);
        let chord = view.full_chord_area(&gauss.0) * (gauss.1 * view.area());
        for (index, (crossing, &foot)) in crossings.iter().zip(&feet).enumerate() {
            let area = foot.normal().dot(&chord) * crossing.orientation();
            self.gauss_points.push(GaussPoint { crack: crossing.crack, face, foot, area: area.max(0.0) });
            let mut share = PointLaw::share_of_jump(&laws, index);
            if resisting[1].is_finite() {
                share.fluid *= share_in_series(resisting.into_iter(), 0);
            }
            self.shares.push(CrackShare { point: self.points.len(), crossing: index, of_jump: share });
        }
        let conduit_laws = if self.conduits.on_face(face).is_empty() { Vec::new() } else { laws };
        self.points.push(ChordPoint { conduit_laws, ..point });
    }

    pub fn points_of(&self, face: usize) -> &[ChordPoint<D>] {
        &self.points[face * Self::POINTS_PER_FACE..][..Self::POINTS_PER_FACE]
    }

    /// One patch for each face, then the conduits' ties.
    pub fn patches(&self, control: &Control) -> Result<Vec<Patch>, Failure> {
        let faces = (0..self.space.mesh.faces.len()).into_par_iter();
        let mut patches: Vec<_> =
            faces.map(|face| control.check().and_then(|()| self.patch(face))).collect::<Result<_, _>>()?;
        patches.extend(self.conduits.ties(|face| &self.points_of(face)[0]));
        Ok(patches)
    }

    fn patch(&self, face: usize) -> Result<Patch, Failure> {
        let view = FaceView::new(self.space, face);
        let unknowns = view.unknowns();
        let mut stiffness = DMatrix::zeros(unknowns.len(), unknowns.len());
        sliver::add_slivers(&view, &mut stiffness);
        let points = self.points_of(face);
        let bases: Vec<_> = points.iter().map(|point| point.basis(&view)).collect();
        // A row for each unknown, and a column for each field at each point.
        let table = |of: fn(&ChordPoint<D>, &Trace<D>) -> Fields<D>| {
            let mut table = DMatrix::zeros(unknowns.len(), points.len() * (D + 1));
            for (first, (point, basis)) in (0..).step_by(D + 1).zip(points.iter().zip(&bases)) {
                for (row, fields) in basis.iter().map(|trace| of(point, trace)).enumerate() {
                    table.fixed_view_mut::<1, D>(row, first).tr_copy_from(&fields.solid);
                    table[(row, first + D)] = fields.fluid;
                }
            }
            table
        };
        // ∫ F · [[v]] + B (F − F̄) · [[Δ·∇v]] dA
        let test_jumps = table(|point, test| point.test_jump(test) * point.area);
        let test_shifts = table(|point, test| point.test_shift(test) * point.area);
        stiffness.gemm(1.0, &test_jumps, &table(ChordPoint::elastic_force).transpose(), 1.0);
        stiffness.gemm(-1.0, &test_shifts, &table(|_, trial| trial.mean_flux).transpose(), 1.0);
        let storage = points.iter().any(|point| point.viscosity != Matrix::<D>::zeros()).then(|| {
            let viscous = table(|point, trial| point.inelastic_force(&(point.viscosity * trial.shifted_jump().solid)));
            test_jumps * viscous.transpose()
        });
        let patch = Patch { cells: view.face.cells.to_vec(), unknowns, stiffness, storage };
        self.conduits.extend(face, points, patch)
    }

    /// At a chord point, by how much each cell's pressure falls short of the one that the law gives its side. That is all of a
    /// front which is much thinner than the cell.
    pub fn pressure_shortfalls(&self, point: &ChordPoint<D>, values: &[f64]) -> [f64; 2] {
        let sides = point.sides(&FaceView::new(self.space, point.face), values);
        let own = sides.map(|side| side.pressure());
        self.conduits.pressure_shortfalls(point, own, values).unwrap_or_else(|| {
            let by_law = point.side_pressures(own, &point.trace(&sides));
            [0, 1].map(|side| by_law[side] - own[side])
        })
    }

    /// The pressure of a Gauss point's own crack, as weights on unknowns. Empty unless that is a conduit.
    pub fn conduit_pressure(&self, gauss_point: usize) -> Vec<(u32, f64)> {
        let share = &self.shares[gauss_point];
        let on_face = self.conduits.on_face(self.gauss_points[gauss_point].face);
        let own = on_face.iter().filter(|element| element.crossing == share.crossing);
        own.flat_map(|element| self.conduits.weights(element, self.points[share.point].place)).collect()
    }
}

impl<const D: usize> Scheme<D> for Nitsche<'_, D> {
    fn gauss_points(&self) -> &[GaussPoint<D>] {
        &self.gauss_points
    }

    fn read_gauss_point(&self, index: usize, values: &[f64], rates: Option<&[f64]>) -> Reading<D> {
        let (mut reading, share) = (self.read_stress(index, values, rates), &self.shares[index]);
        self.conduits.complete(&self.points[share.point], share.crossing, values, &mut reading);
        reading
    }

    fn read_stress(&self, index: usize, values: &[f64], rates: Option<&[f64]>) -> Reading<D> {
        let (gauss_point, share) = (&self.gauss_points[index], &self.shares[index]);
        let (view, point) = (FaceView::new(self.space, gauss_point.face), &self.points[share.point]);
        let sign = view.face.crossings[share.crossing].orientation();
        let sides = point.sides(&view, values);
        let trace = point.trace(&sides);
        let viscous = |rates| point.viscosity * point.trace(&point.sides(&view, rates)).shifted_jump().solid;
        let rates = rates.filter(|_| point.viscosity.amax() > 0.0);
        let inelastic = self.conduits.traction(point, values) + rates.map_or_else(Vector::zeros, viscous);
        let force = point.elastic_force(&trace) + point.inelastic_force(&inelastic);
        let jump = point.reported_jump(&trace, &force);

        // The point's frame is that of one of the face's cracks, or its opposite, and `F̄` is on the chord. What the law
        // transmits follows the difference.
        let frame = gauss_point.foot.frame * sign;
        let signs = Vector::<D>::from_fn(|axis, _| 1.0_f64.copysign(frame.row(axis).dot(&point.frame.row(axis))));
        let mean_flux: Rows<D> = sides.iter().map(|side| point.weighted_flux(side)).sum();
        let to_crack = |fields: &Fields<D>| Fields { solid: fields.solid.component_mul(&signs), fluid: fields.fluid };
        let true_flux = to_crack(&mean_flux.along(&frame.row(0).transpose()).in_frame(&frame));
        let true_force = to_crack(&(force * signs[0] + point.blend(&(true_flux - trace.mean_flux * signs[0]))));

        // What passes beyond a true tip passes through rock.
        let beyond_tip = point.flow_blend * mean_flux.along(&point.excess_area).fluid;

        let [lower, upper] = point.side_pressures(sides.map(|side| side.pressure()), &trace);
        Reading {
            jump: Fields {
                solid: to_crack(&jump).solid.component_mul(&share.of_jump.solid),
                fluid: sign * jump.fluid * share.of_jump.fluid,
            },
            traction: true_force.solid,
            inelastic_traction: inelastic.component_mul(&signs),
            flux: -sign * true_force.fluid,
            flow: -sign * (force.fluid * point.area - beyond_tip),
            pressures: if sign > 0.0 { [lower, upper] } else { [upper, lower] },
            conduit: self.conduits.own_pressure(point, share.crossing, values),
        }
    }
}
