//! The interaction integral of the solution with one of Williams's fields (Yau, Wang and Corten, 1980), in its domain
//! form (Shih and Asaro, 1988).
//!
//! With `a` marking the field of a unit factor, `σ'` the effective stress, `x₁` pointing out of the crack, and `q`
//! falling from 1 near the tip to 0:
//!
//! `2K/E' = ∫ P·∇q + α q ∇p·∂₁uᵃ dA − ∫ q P·ν ds` over both sides, where `P = σ' ∂₁uᵃ + σᵃ ∂₁u − (σᵃ : ε) e₁`.
//!
//! It is linear in the solution, so its weights are found once.

use std::f64::consts::{PI, TAU};

use rustc_hash::FxHashMap;

use super::williams::WilliamsField;
use crate::{
    fem::{
        Fields, Reading, Rows, Space, elastic_stress,
        element::shape_gradient,
        face::{FaceView, JUMP_SIGNS},
        quadrature::{GAUSS_2, GAUSS_3, on_cube, on_face},
    },
    geometry::{Bounds, Matrix, Tessellation, Tip, Vector, turned},
    model::Rock,
};

#[derive(Default)]
pub struct IntegralWeights<const D: usize> {
    nodes: FxHashMap<u32, Fields<D>>,
    crack_faces: Vec<CrackFaceWeight<D>>,
}

/// Weights on what one point of the tessellation reads.
struct CrackFaceWeight<const D: usize> {
    point: usize,
    /// On the traction of the springs, or of contact.
    elastic: Vector<D>,
    /// On the rest of the traction.
    inelastic: Vector<D>,
    /// On the minus and the plus side's pressure.
    pressures: [f64; 2],
}

impl<const D: usize> IntegralWeights<D> {
    /// The stress intensity factor.
    pub fn apply(&self, values: &[f64], readings: &[Reading<D>]) -> f64 {
        let bulk = self.nodes.iter().map(|(&node, weight)| weight.dot(&Fields::at_node(values, node as usize)));
        let crack_faces = self.crack_faces.iter().map(|weight| {
            let reading = &readings[weight.point];
            weight.elastic.dot(&(reading.traction - reading.inelastic_traction))
                + weight.inelastic.dot(&reading.inelastic_traction)
                + weight.pressures[0] * reading.pressures[0]
                + weight.pressures[1] * reading.pressures[1]
        });
        bulk.chain(crack_faces).sum::<f64>() + 0.0
    }
}

/// Q1 misses the traction next to a tip, so up to a point of the tessellation it is scaled from that point's.
#[derive(Clone, Copy)]
pub struct TractionReference {
    pub point: usize,
    /// Springs pull as the jump grows, as `√r`. Contact's traction is level.
    pub is_level: bool,
}

/// One mode's integral, over a disc around the tip.
pub struct InteractionIntegral<'a, const D: usize> {
    pub space: &'a Space<'a, D>,
    pub crack: usize,
    pub tip: &'a Tip<D>,
    pub rock: Rock<D>,
    pub field: WilliamsField<D>,
    pub radius: f64,
    pub reference: TractionReference,
}

impl<const D: usize> InteractionIntegral<'_, D> {
    pub fn weights(&self, tessellation: &Tessellation<D>, faces: &[usize]) -> IntegralWeights<D> {
        let (grid, centre) = (&self.space.mesh.grid, self.tip.foot.position);
        let mut weights = IntegralWeights::default();
        let is_near = |cell: &usize| (grid.centre(*cell) - centre).norm() < self.radius + grid.size(*cell).norm();
        for cell in grid.cells_in(&Bounds::around(&centre, &Vector::repeat(self.radius))).filter(is_near) {
            let volume = self.space.element(cell).volume();
            self.add_area(cell, on_cube(GAUSS_3).map(|(place, weight)| (place, weight * volume)), &mut weights);
        }
        // The slivers between the surrogate and the true crack.
        let views = faces.iter().map(|&face| FaceView::new(self.space, face));
        for view in views.filter(|view| is_near(&view.face.cells[0])) {
            for (side, sign) in JUMP_SIGNS.into_iter().enumerate() {
                let sliver = |(place, weight): (Vector<D>, f64)| {
                    (view.place_in(side, &place), -sign * view.gap(&place)[view.face.axis] * weight * view.area())
                };
                self.add_area(view.face.cells[side], on_face(GAUSS_2, view.face.axis).map(sliver), &mut weights);
            }
        }
        for element in &tessellation.elements {
            self.add_crack_faces(tessellation, [element[0], element[1]], &mut weights);
        }
        weights
    }

    /// `q` and its gradient.
    fn cutoff(&self, position: &Vector<D>) -> (f64, Vector<D>) {
        // `q` is 1 over this share of the radius, so that the cells at the tip, where Q1 is poor, do not enter `∫
        // P·∇q`.
        const PLATEAU: f64 = 0.35;
        let (offset, width) = (position - self.tip.foot.position, (1.0 - PLATEAU) * self.radius);
        let x = ((self.radius - offset.norm()) / width).clamp(0.0, 1.0);
        (x * x * (3.0 - 2.0 * x), offset * (-6.0 * x * (1.0 - x) / width / offset.norm().max(PLATEAU * self.radius)))
    }

    /// The angle of a side: π on the left of the tip's direction, and −π on its right.
    fn face_angle(&self, sign: f64) -> f64 {
        PI.copysign(sign * turned(&self.tip.outward).dot(&self.tip.foot.normal()))
    }

    /// `∫ P·∇q + α q ∇p·∂₁uᵃ` over places in one cell with their areas.
    fn add_area(&self, cell: usize, points: impl Iterator<Item = (Vector<D>, f64)>, weights: &mut IntegralWeights<D>) {
        // Behind the tip the angle runs on past ±π, to stay on the cell's own side of the crack.
        let centre = self.space.mesh.grid.nudged_centre(cell);
        let mut branch = self.field.angle(&centre);
        if branch.abs() > 0.5 * PI {
            let foot = self.space.model.cracks[self.crack].shape.closest(&centre);
            branch = 0.75 * self.face_angle(foot.normal().dot(&(centre - foot.position)));
        }
        let (low, size) = (self.space.mesh.grid.low_corner(cell), self.space.element(cell).size);
        for (place, area) in points {
            let position = low + place.component_mul(&size);
            let (cutoff, slope) = self.cutoff(&position);
            if cutoff > 0.0 {
                let gradient = self.field.gradient(&position, on_branch(self.field.angle(&position), branch));
                let advance = gradient * self.tip.outward;
                // The element takes its dilation at its centre. Elsewhere that has an error, which λ would magnify.
                let dilation = Matrix::from_diagonal_element(self.rock.lame * advance.dot(&slope));
                let at_centre = dilation * f64::from(self.space.mesh.grid.leaves().is_some());
                let solid = elastic_stress(&self.rock, &(advance * slope.transpose())) - at_centre
                    + self.auxiliary_part(&gradient, &slope);
                self.add_at(
                    cell,
                    &Vector::repeat(0.5),
                    &(Rows { solid: at_centre, fluid: Vector::zeros() } * area),
                    weights,
                );
                let fluid = advance * (self.rock.biot * cutoff);
                self.add_at(cell, &place, &(Rows { solid, fluid } * area), weights);
            }
        }
    }

    /// The tensor that gives `(σᵃ ∂₁u − (σᵃ : ε) e₁) · direction` when contracted with `∇u`.
    fn auxiliary_part(&self, gradient: &Matrix<D>, direction: &Vector<D>) -> Matrix<D> {
        let stress = elastic_stress(&self.rock, gradient);
        stress * direction * self.tip.outward.transpose() - stress * direction.dot(&self.tip.outward)
    }

    fn add_at(&self, cell: usize, place: &Vector<D>, coefficients: &Rows<D>, weights: &mut IntegralWeights<D>) {
        for (corner, &node) in self.space.mesh.nodes_of(cell).iter().enumerate() {
            let weight = weights.nodes.entry(node).or_insert_with(Fields::zero);
            *weight = *weight + coefficients.along(&shape_gradient(corner, place, &self.space.element(cell).size));
        }
    }

    /// `−∫ q P·ν ds` over both sides of one element of the tessellation, in the variable `√r`, which makes it smooth.
    fn add_crack_faces(&self, tessellation: &Tessellation<D>, ends: [usize; 2], weights: &mut IntegralWeights<D>) {
        let [start, end] = ends.map(|point| tessellation.points[point].position);
        let [first, last] = [start, end].map(|position| (position - self.tip.foot.position).norm().sqrt());
        if first.min(last).powi(2) >= self.radius {
            return;
        }
        for &(place, weight) in GAUSS_2 {
            let root = first + place * (last - first);
            let along = place * (root + first) / (first + last);
            let foot = self.space.model.cracks[self.crack].shape.closest(&start.lerp(&end, along));
            let length = (end - start).norm() * weight * 2.0 * root / (first + last) * self.cutoff(&foot.position).0;
            let (mut on_traction, mut on_pressures) = (Vector::zeros(), [0.0; 2]);
            for (side, sign) in JUMP_SIGNS.into_iter().enumerate() {
                let angle = on_branch(self.field.angle(&foot.position), self.face_angle(sign));
                let gradient = self.field.gradient(&foot.position, angle) * (sign * length);
                let advance = foot.frame * (gradient * self.tip.outward);
                on_traction += advance;
                on_pressures[side] = self.rock.biot * advance[0];
                // On a straight crack the unit field leaves the sides free, and this part vanishes.
                if (foot.normal() - self.tip.foot.normal()).norm() > 1e-9 {
                    let cell = self.space.mesh.cell_beside(self.crack, &foot, sign);
                    let coefficients =
                        Rows { solid: self.auxiliary_part(&gradient, &foot.normal()), fluid: Vector::zeros() };
                    self.add_at(cell, &self.space.place(cell, &foot.position), &coefficients, weights);
                }
            }
            let reach = |point: usize| (tessellation.points[point].position - self.tip.foot.position).norm().sqrt();
            let TractionReference { point, is_level } = self.reference;
            let is_scaled = root < reach(point);
            if is_scaled {
                let elastic = on_traction * if is_level { 1.0 } else { root / reach(point) };
                let (inelastic, pressures) = (Vector::zeros(), [0.0; 2]);
                weights.crack_faces.push(CrackFaceWeight { point, elastic, inelastic, pressures });
            }
            for (point, share) in ends.into_iter().zip([1.0 - along, along]) {
                let (inelastic, pressures) = (on_traction * share, on_pressures.map(|weight| weight * share));
                let elastic = if is_scaled { Vector::zeros() } else { inelastic };
                weights.crack_faces.push(CrackFaceWeight { point, elastic, inelastic, pressures });
            }
        }
    }
}

/// The angle, but for whole turns, that is nearest to `branch`.
fn on_branch(angle: f64, branch: f64) -> f64 {
    angle + TAU * ((branch - angle) / TAU).round()
}
