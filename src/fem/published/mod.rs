//! The `weak` and `strong` schemes of Riley, Scovazzi and Stefanou (the paper's sections 3.4, 4.3 and 4.4).
//!
//! The signs follow the paper's main text, which passes the patch test; its appendix has the opposite ones in the
//! mechanical corrections.

mod forms;
mod point;
#[cfg(test)]
mod tests;
mod unknowns;

use std::collections::BTreeSet;

use forms::WeightedPoint;
use point::FacePoint;
use rayon::prelude::*;

use super::{
    face::FaceView,
    fields::{Fields, Rows},
    law::PointLaw,
    quadrature::{GAUSS_3, on_face},
    scheme::{GaussColumn, GaussPoint, Reading, Scheme},
    space::Space,
};
use crate::{
    control::Control, failure::Failure, geometry::Matrix, linear::Patch, mesh::Crossing, model::Enforcement,
    wording::named,
};

/// Under a law this many times a cell's, the strong scheme's unknowns scatter by about a tenth of their size.
const SCATTERING: f64 = 100.0;

/// How a Gauss point's crack takes part in a Gauss point, which it may share with other cracks.
struct PointShare<const D: usize> {
    point: usize,
    crossing: Crossing<D>,
    /// The crack's share of each component of the jump.
    of_jump: Fields<D>,
}

pub struct Published<'a, const D: usize> {
    space: &'a Space<'a, D>,
    enforcement: Enforcement,
    /// `POINTS_PER_FACE` for each face.
    points: Vec<WeightedPoint<D>>,
    gauss_points: Vec<GaussPoint<D>>,
    /// One for each Gauss point.
    shares: Vec<PointShare<D>>,
}

impl<'a, const D: usize> Published<'a, D> {
    /// Three along each axis integrate the bubble's terms exactly on a flat crack.
    const POINTS_PER_FACE: usize = GAUSS_3.len().pow(D as u32 - 1);

    pub fn new(space: &'a Space<'a, D>, enforcement: Enforcement, control: &Control) -> Result<Self, Failure> {
        let (mut points, mut gauss_points, mut shares) = (Vec::new(), Vec::new(), Vec::new());
        for face in 0..space.mesh.faces.len() {
            control.check()?;
            let view = FaceView::new(space, face);
            for (place, weight) in on_face(GAUSS_3, view.face.axis) {
                let weight = weight * view.area();
                let (feet, laws) = view.laws_at(&view.position(&place));
                for (index, (&crossing, foot)) in view.face.crossings.iter().zip(feet).enumerate() {
                    let cosine = foot.normal()[view.face.axis] * crossing.orientation();
                    gauss_points.push(GaussPoint { crack: crossing.crack, face, foot, area: weight * cosine.max(0.0) });
                    let of_jump = PointLaw::share_of_jump(&laws, index);
                    shares.push(PointShare { point: points.len(), crossing, of_jump });
                }
                points.push(WeightedPoint { local: FacePoint::new(&view, place), weight });
            }
        }
        Ok(Self { space, enforcement, points, gauss_points, shares })
    }

    /// The count of all unknowns, the nodal ones included.
    pub fn unknowns(&self) -> usize {
        match self.enforcement {
            Enforcement::Weak => self.space.nodal_unknowns(),
            Enforcement::Strong => unknowns::first(self.space, self.space.mesh.faces.len()),
        }
    }

    /// One patch for each face.
    pub fn patches(&self, control: &Control) -> Result<Vec<Patch>, Failure> {
        let patch = |(face, points): (usize, &[WeightedPoint<D>])| {
            control.check()?;
            let view = FaceView::new(self.space, face);
            Ok(match self.enforcement {
                Enforcement::Weak => forms::weak(&view, points),
                Enforcement::Strong => forms::strong(&view, points, unknowns::first(self.space, face)),
            })
        };
        self.points.par_chunks(Self::POINTS_PER_FACE).enumerate().map(patch).collect()
    }
}

impl<const D: usize> Scheme<D> for Published<'_, D> {
    fn gauss_points(&self) -> &[GaussPoint<D>] {
        &self.gauss_points
    }

    fn read_gauss_point(&self, index: usize, values: &[f64], rates: Option<&[f64]>) -> Reading<D> {
        let (gauss_point, share) = (&self.gauss_points[index], &self.shares[index]);
        let (view, local) = (FaceView::new(self.space, gauss_point.face), &self.points[share.point].local);
        let (frame, sign) = (&gauss_point.foot.frame, share.crossing.orientation());
        let jets = local.jets(&view, values);
        let jump = local.shifted_jump(&jets) * sign;
        let rate = rates.map_or_else(Fields::zero, |rates| local.shifted_jump(&local.jets(&view, rates)) * sign);
        let viscous = local.viscous_force(&rate);
        let mean_flux: Rows<D> = (0..2).map(|side| jets[side].flux(&view.element(side).rock) * 0.5).sum();
        let law = local.elastic_force(&jump) + viscous;
        let force = blend(local, &law, &mean_flux.along(&gauss_point.foot.normal()));
        let [lower, upper] = jets.map(|jet| jet.shifted(&local.gap).fluid);
        Reading {
            jump: Fields {
                solid: (frame * jump.solid).component_mul(&share.of_jump.solid),
                fluid: jump.fluid * share.of_jump.fluid,
            },
            traction: frame * force.solid,
            inelastic_traction: frame * viscous.solid,
            flux: -force.fluid,
            flow: -force.fluid * gauss_point.area,
            pressures: if share.crossing.upward { [lower, upper] } else { [upper, lower] },
            conduit: None,
        }
    }

    fn columns(&self, values: &[f64]) -> Vec<GaussColumn> {
        if self.enforcement == Enforcement::Weak {
            return Vec::new();
        }
        let at_gauss_point = |(gauss_point, share): (&GaussPoint<D>, &PointShare<D>)| {
            let place = &self.points[share.point].local.place;
            unknowns::at_gauss_point(self.space, values, gauss_point, place, share.crossing.upward)
        };
        unknowns::columns(&self.gauss_points.iter().zip(&self.shares).map(at_gauss_point).collect::<Vec<_>>())
    }

    fn warnings(&self) -> Vec<String> {
        let scatters = |(_, share): &(&GaussPoint<D>, &PointShare<D>)| {
            let local = &self.points[share.point].local;
            self.enforcement == Enforcement::Strong
                && (local.stiffness.amax() > SCATTERING * local.cell_stiffness
                    || local.transmissivity > SCATTERING * local.cell_transmissivity)
        };
        let cracks: BTreeSet<_> = self
            .gauss_points
            .iter()
            .zip(&self.shares)
            .filter(scatters)
            .map(|(gauss_point, _)| gauss_point.crack)
            .collect();
        let names = named("crack", cracks.iter().map(|&crack| &self.space.model.cracks[crack].name));
        Vec::from_iter(names.map(|names| {
            format!(
                "{names}: the law is over {SCATTERING} times as stiff or as transmissive as a cell, so the strong scheme's \
                 unknowns scatter widely; in the crack files, read the columns without \"unknown_\" instead"
            )
        }))
    }

    fn closure_residuals(&self, values: &[f64], rates: Option<&[f64]>) -> Option<Vec<f64>> {
        (self.enforcement == Enforcement::Strong).then(|| unknowns::closure_residuals(self.space, values, rates))
    }
}

/// The law's force where the crack is softer than a cell, and the rock's where it is stiffer, since a stiff law
/// magnifies the jump's error from point to point. Both tend to the same value.
fn blend<const D: usize>(local: &FacePoint<D>, law: &Fields<D>, rock: &Fields<D>) -> Fields<D> {
    let softness = (Matrix::identity() + local.stiffness / local.cell_stiffness).try_inverse();
    let tightness = (1.0 + local.transmissivity / local.cell_transmissivity).recip();
    Fields {
        solid: rock.solid + softness.expect("no eigenvalue is under 1") * (law.solid - rock.solid),
        fluid: tightness * law.fluid + (1.0 - tightness) * rock.fluid,
    }
}
