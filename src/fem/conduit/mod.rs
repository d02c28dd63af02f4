//! Cracks that carry fluid along themselves, with a pressure of their own that is linear on the chords.
//!
//! The model is that of Martin, Jaffré and Roberts (2005) with ξ = 1: Darcy flow along the crack, and a Robin law to each side.

mod exchange;
mod network;
mod source;

use nalgebra::{DMatrix, DVector};
use network::ConduitElement;

use super::{
    boundary::OwnPressure,
    chord::{ChordPoint, Trace, scalar_blend},
    element::shape,
    face::FaceView,
    law::{PointLaw, share_in_series},
    scheme::{ConduitReading, Reading},
    space::Space,
};
use crate::{
    failure::Failure,
    geometry::{Matrix, Vector},
    linear::Patch,
    mesh::SplitMesh,
};

/// A chord counts as at least this many cells long, which ties together the nodes that are projected on one point.
const SHORTEST_CHORD: f64 = 1e-3;
/// A conduit that grows stores as much as if its faces were parted by this share of a cell's compliance. With none, nothing would tell its
/// pressure ahead of the fluid.
const SHUT_STORAGE: f64 = 1e-5;

/// The conductance that holds a hanging pressure to the mean of its edge, in that of the conduit. Without it, each change of level
/// along the conduit would resist the flow, by an error of first order.
const HANGING_PENALTY: f64 = 20.0;

pub struct Conduits<'a, const D: usize> {
    space: &'a Space<'a, D>,
    /// In order of their faces, then their crossings.
    elements: Vec<ConduitElement>,
    /// The count of their pressures, which follow the nodal unknowns.
    pub unknowns: usize,
}

impl<'a, const D: usize> Conduits<'a, D> {
    pub fn new(space: &'a Space<'a, D>) -> Self {
        let (elements, unknowns) = network::elements(space, space.nodal_unknowns());
        Self { space, elements, unknowns }
    }

    pub fn elements(&self) -> &[ConduitElement] {
        &self.elements
    }

    pub fn on_face(&self, face: usize) -> &[ConduitElement] {
        let first = self.elements.partition_point(|element| element.face < face);
        let count = self.elements[first..].iter().take_while(|element| element.face == face).count();
        &self.elements[first..first + count]
    }

    /// Where each pressure lies, once for each conduit element that has it.
    pub fn pressures(&self) -> Vec<OwnPressure> {
        let of_element = |element: &ConduitElement| -> Vec<_> {
            let face = &self.space.mesh.faces[element.face];
            let corners = face.vertices(&self.space.mesh.grid).zip(&element.unknowns);
            corners.map(|(vertex, &unknown)| OwnPressure { unknown, vertex, cells: face.cells }).collect()
        };
        self.elements.iter().flat_map(of_element).collect()
    }

    /// Adds a face's conduits to its patch. The law at its points must pass no fluid itself.
    pub fn extend(&self, face: usize, points: &[ChordPoint<D>], mut patch: Patch) -> Result<Patch, Failure> {
        let (view, elements) = (FaceView::new(self.space, face), self.on_face(face));
        if elements.is_empty() {
            return Ok(patch);
        }
        patch.unknowns.extend(elements.iter().flat_map(|element| &element.unknowns));
        let count = patch.unknowns.len();
        let mut stiffness = patch.stiffness.resize(count, count, 0.0);
        let mut storage =
            patch.storage.map_or_else(|| DMatrix::zeros(count, count), |storage| storage.resize(count, count, 0.0));
        let has_fragment = elements.iter().any(|element| element.is_fragment);
        let least_area = if has_fragment { SHORTEST_CHORD * view.area() / points.len() as f64 } else { 0.0 };
        for point in points {
            let (laws, area) = (&point.conduit_laws, point.area.max(least_area));
            for step in exchange::chain(&view, point, elements, laws) {
                // ∫ F [[v]] + B (F − F̄) [[Δ·∇v]] dA
                stiffness.ger(area, &step.test_jump, &step.force, 1.0);
                stiffness.ger(-area, &step.test_shift, &step.mean_flux, 1.0);
            }
            let chord = ChordMetric::new(&view, &point.place).ok_or_else(|| {
                Failure::Numerical(format!(
                    "the cells along conduit \"{}\" are too flat to find its flow; make their widths more alike",
                    self.space.model.cracks[elements[0].crack].name
                ))
            })?;
            for (index, element) in elements.iter().enumerate().filter(|(_, element)| !element.is_fragment) {
                let (first, size) = (exchange::unknown_count::<D>(&elements[..index]), chord.slopes.len());
                let mut own = stiffness.view_mut((first, first), (size, size));
                own += chord.conduction(self.conductance(&view, element, laws));
                let biot = laws[element.crossing].biot_coefficient
                    * PointLaw::share_of_jump::<D>(laws, element.crossing).solid[0];
                if biot != 0.0 {
                    let pressure = exchange::element_pressure(&view, point, elements, index) * biot;
                    couple_to_opening(&view, point, &pressure, &mut stiffness, &mut storage);
                    if self.space.model.cracks[element.crack].law.grows() {
                        let stored = &pressure * (SHUT_STORAGE * point.area / point.stiffness_penalty);
                        storage.set_diagonal(&(storage.diagonal() + stored));
                    }
                }
            }
        }
        Ok(Patch { stiffness, storage: Some(storage), ..patch })
    }

    /// Keeps the pressure continuous where elements of two levels meet. `point_on` gives any point of a face.
    pub fn ties<'p>(&self, point_on: impl Fn(usize) -> &'p ChordPoint<D>) -> impl Iterator<Item = Patch> {
        network::hanging_pressures(self.space.mesh, &self.elements).into_iter().map(move |(unknowns, wide)| {
            let (element, defect) = (&self.elements[wide], DVector::from_row_slice(&[1.0, -0.5, -0.5]));
            let view = FaceView::new(self.space, element.face);
            let laws = &point_on(element.face).conduit_laws;
            let stiffness = &defect * defect.transpose() * (HANGING_PENALTY * self.conductance(&view, element, laws));
            Patch { cells: view.face.cells.to_vec(), unknowns: unknowns.to_vec(), stiffness, storage: None }
        })
    }

    /// The part of a point in the flow along a crossing that is a conduit, after the place of that one's pressures among the
    /// unknowns of the face's patch.
    pub fn conduction_of(&self, point: &ChordPoint<D>, crossing: usize) -> Option<(usize, DMatrix<f64>)> {
        let (view, elements) = (FaceView::new(self.space, point.face), self.on_face(point.face));
        let index = elements.iter().position(|element| element.crossing == crossing && !element.is_fragment)?;
        let conductance = self.conductance(&view, &elements[index], &point.conduit_laws);
        let conduction = ChordMetric::new(&view, &point.place)?.conduction(conductance);
        Some((exchange::unknown_count::<D>(&elements[..index]), conduction))
    }

    /// The conductivity over the viscosity of the fluid beside it.
    fn conductance(&self, view: &FaceView<'_, D>, element: &ConduitElement, laws: &[PointLaw]) -> f64 {
        let viscosity = |cell: usize| self.space.model.viscosity_at(&self.space.rock_point(cell));
        laws[element.crossing].conductivity / (0.5 * view.face.cells.map(viscosity).iter().sum::<f64>())
    }

    /// A conduit element's pressure at a place on its face, as weights on its unknowns.
    pub fn weights(&self, element: &ConduitElement, place: Vector<D>) -> impl Iterator<Item = (u32, f64)> {
        let corners = FaceView::new(self.space, element.face).corners();
        corners.zip(&element.unknowns).map(move |(corner, &unknown)| (unknown, shape(corner, &place)))
    }

    /// `−b p n` of the conduits at a chord point, in its frame. Like `F̄`, it acts on the chord.
    pub fn traction(&self, point: &ChordPoint<D>, values: &[f64]) -> Vector<D> {
        point.frame
            * point.normal
            * -self.push(point).iter().map(|&(unknown, weight)| weight * values[unknown as usize]).sum::<f64>()
    }

    /// `b p` at a point, as weights on unknowns.
    pub fn push(&self, point: &ChordPoint<D>) -> Vec<(u32, f64)> {
        let elements = self.on_face(point.face);
        if elements.is_empty() {
            return Vec::new();
        }
        let laws = &point.conduit_laws;
        let mut push = Vec::new();
        for element in elements {
            let biot =
                laws[element.crossing].biot_coefficient * PointLaw::share_of_jump::<D>(laws, element.crossing).solid[0];
            push.extend(self.weights(element, point.place).map(|(unknown, weight)| (unknown, biot * weight)));
        }
        push
    }

    fn pressure(&self, element: &ConduitElement, point: &ChordPoint<D>, values: &[f64]) -> f64 {
        self.weights(element, point.place).map(|(unknown, weight)| weight * values[unknown as usize]).sum()
    }

    /// See [`super::nitsche::Nitsche::pressure_shortfalls`]; `own` are the cells' pressures. None if no conduit is there.
    pub fn pressure_shortfalls(&self, point: &ChordPoint<D>, own: [f64; 2], values: &[f64]) -> Option<[f64; 2]> {
        let elements = self.on_face(point.face);
        let nearest = [elements.first()?, elements.last()?];
        let laws = &point.conduit_laws;
        Some([0, 1].map(|side| {
            let blend = scalar_blend(laws[nearest[side].crossing].transmissivity, point.side_penalties[side]);
            blend * (self.pressure(nearest[side], point, values) - own[side])
        }))
    }

    /// That of a crossing that is a conduit, with no flow yet.
    pub fn own_pressure(&self, point: &ChordPoint<D>, crossing: usize, values: &[f64]) -> Option<ConduitReading<D>> {
        let element = self.on_face(point.face).iter().find(|element| element.crossing == crossing)?;
        Some(ConduitReading { pressure: self.pressure(element, point, values), flow: Vector::zeros() })
    }

    /// Puts in the fluid's part of a crossing's reading, if conduits cross its face.
    pub fn complete(&self, point: &ChordPoint<D>, crossing: usize, values: &[f64], reading: &mut Reading<D>) {
        let (view, elements) = (FaceView::new(self.space, point.face), self.on_face(point.face));
        if elements.is_empty() {
            return;
        }
        let unknowns =
            view.unknowns().into_iter().chain(elements.iter().flat_map(|element| element.unknowns.iter().copied()));
        let local = DVector::from_vec(unknowns.map(|unknown| values[unknown as usize]).collect());
        let laws = &point.conduit_laws;
        let mut steps = exchange::chain(&view, point, elements, laws);
        steps.retain(|step| step.crossings.contains(&crossing));
        let sign = view.face.crossings[crossing].orientation();
        let drop = |step: &exchange::Exchange| {
            step.reported_jump.dot(&local)
                * share_in_series(step.transmissivities.iter().copied(), crossing - step.crossings.start)
        };
        reading.jump.fluid = sign * steps.iter().map(drop).sum::<f64>();
        reading.flux = -sign * steps.iter().map(|step| step.force.dot(&local)).sum::<f64>() / steps.len() as f64;
        reading.flow = reading.flux * point.area;
        reading.conduit = elements.iter().find(|element| element.crossing == crossing).and_then(|element| {
            let chord = ChordMetric::new(&view, &point.place)?;
            let corners = chord.slopes.iter().zip(&element.unknowns);
            let slope: Vector<D> = corners.map(|(slope, &unknown)| slope * values[unknown as usize]).sum();
            let gradient = chord.tangents * (chord.inverse * slope);
            let flow = gradient * -self.conductance(&view, element, laws);
            Some(ConduitReading { pressure: self.pressure(element, point, values), flow })
        });
    }
}

/// Adds `−b p n` to the traction law, and `b ∂([[u]]·n)/∂t` to what the conduit stores. `pressure` is the row of `b p`.
fn couple_to_opening<const D: usize>(
    view: &FaceView<'_, D>,
    point: &ChordPoint<D>,
    pressure: &DVector<f64>,
    stiffness: &mut DMatrix<f64>,
    storage: &mut DMatrix<f64>,
) {
    let normal = point.frame * point.normal;
    let push = point.inelastic_force(&-normal);
    let mut work = DVector::zeros(pressure.len());
    let mut opening = pressure * point.reported_jump(&Trace::zero(), &push).solid.dot(&normal);
    for (unknown, trace) in point.basis(view).iter().enumerate() {
        work[unknown] = push.dot(&point.test_jump(trace));
        opening[unknown] = point.reported_jump(trace, &point.elastic_force(trace)).solid.dot(&normal);
    }
    stiffness.ger(point.area, &work, pressure, 1.0);
    storage.ger(point.area, pressure, &opening, 1.0);
}

/// A face's image on the crack, at one place.
struct ChordMetric<const D: usize> {
    /// How the image moves with the point on the face.
    tangents: Matrix<D>,
    /// The inverse of the metric `tangentsᵀ tangents`, padded to the shortest chord.
    inverse: Matrix<D>,
    /// The image's area, if it were everywhere as here.
    area: f64,
    /// The gradient within the face of each corner's shape function.
    slopes: Vec<Vector<D>>,
}

impl<const D: usize> ChordMetric<D> {
    /// None if rounding leaves the metric singular.
    fn new(view: &FaceView<'_, D>, place: &Vector<D>) -> Option<Self> {
        let slopes: Vec<_> = view.corners().map(|corner| view.surface_gradient(corner, place)).collect();
        let across = view.normal() * view.normal().transpose();
        let within = Matrix::identity() - across;
        let tangents = within + view.gap_slope(place, SplitMesh::gap);
        // The 1 in the place of the face's own axis leaves the determinant and the rest of the inverse alone.
        let metric = tangents.tr_mul(&tangents) + within * SHORTEST_CHORD.powi(2) + across;
        let factor = metric.cholesky()?;
        Some(Self { tangents, inverse: factor.inverse(), area: factor.determinant().sqrt() * view.area(), slopes })
    }

    /// One Gauss point's part of `∫ C ∇p · ∇v dA` along the crack. A face has as many of them as it has corners.
    fn conduction(&self, conductance: f64) -> DMatrix<f64> {
        let (count, slopes) = (self.slopes.len(), &self.slopes);
        let weight = conductance * self.area / count as f64;
        DMatrix::from_fn(count, count, |row, column| weight * slopes[row].dot(&(self.inverse * slopes[column])))
    }
}
