//! A surrogate face with its two cells. Side 0 is the lower cell and side 1 the upper; a jump is upper minus lower.

use super::{
    element::{Element, corner_place, shape, shape_gradient},
    law::PointLaw,
    space::Space,
};
use crate::{
    geometry::{Foot, Matrix, Vector, cross, unit},
    mesh::{Crossing, SplitMesh, SurrogateFace, ThinBed},
    model::Rock,
};

/// The sign of each side in a jump.
pub const JUMP_SIGNS: [f64; 2] = [-1.0, 1.0];

/// A place on the face runs from 0 to 1 along it, and is 0 along its axis. Its corners are numbered as the upper cell's.
#[derive(Clone, Copy)]
pub struct FaceView<'a, const D: usize> {
    pub space: &'a Space<'a, D>,
    pub face: &'a SurrogateFace<D>,
}

impl<'a, const D: usize> FaceView<'a, D> {
    pub fn new(space: &'a Space<'a, D>, index: usize) -> Self {
        Self { space, face: &space.mesh.faces[index] }
    }

    pub fn element(&self, side: usize) -> &'a Element<D> {
        self.space.element(self.face.cells[side])
    }

    /// The region, if any, that holds each side's pressure.
    pub fn held_regions(&self) -> [Option<usize>; 2] {
        self.face.cells.map(|cell| self.space.held_region(cell))
    }

    /// That of the thin beds on its link, by what they resist more than the cells' rock in their place would.
    pub fn bed_transmissivity(&self) -> f64 {
        let excess = |bed: &ThinBed<D>| {
            let resistivity = |rock: &Rock<D>| rock.mobility_along(&bed.normal).recip();
            let in_cells = 0.5 * (resistivity(&self.element(0).rock) + resistivity(&self.element(1).rock));
            bed.thickness * (resistivity(&self.space.model.rock_at(&bed.position)) - in_cells).max(0.0)
        };
        self.face.beds.iter().map(excess).sum::<f64>().abs().recip()
    }

    /// The lower cell's unknowns, then the upper's.
    pub fn unknowns(&self) -> Vec<u32> {
        self.face.cells.iter().flat_map(|&cell| self.space.unknowns_of(cell)).collect()
    }

    pub fn area(&self) -> f64 {
        self.size().product() / self.size()[self.face.axis]
    }

    /// That of the cell whose face it is.
    pub fn size(&self) -> &'a Vector<D> {
        &self.element(self.face.finer_side()).size
    }

    /// The unit normal from the lower cell to the upper.
    pub fn normal(&self) -> Vector<D> {
        unit(self.face.axis)
    }

    /// The smallest width of the two cells.
    pub fn smallest_width(&self) -> f64 {
        self.element(0).size.min().min(self.element(1).size.min())
    }

    /// The place of its centre.
    pub fn middle(&self) -> Vector<D> {
        Vector::repeat(0.5) - 0.5 * self.normal()
    }

    /// A place on the face in one side's cell.
    pub fn place_in(&self, side: usize, place: &Vector<D>) -> Vector<D> {
        match self.face.coarser.filter(|coarser| coarser.side == side) {
            Some(coarser) => {
                0.5 * (place + corner_place::<D>(coarser.corner)) + 0.5 * (1 - side) as f64 * self.normal()
            }
            None if side == 0 => place + self.normal(),
            None => *place,
        }
    }

    pub fn position(&self, place: &Vector<D>) -> Vector<D> {
        let place = self.place_in(1, place);
        self.space.mesh.grid.low_corner(self.face.cells[1]) + place.component_mul(&self.element(1).size)
    }

    pub fn corners(&self) -> impl Iterator<Item = usize> + use<D> {
        let axis = self.face.axis;
        (0..Element::<D>::CORNERS).filter(move |corner| corner >> axis & 1 == 0)
    }

    /// One side's node at one of the face's corners.
    pub fn node(&self, side: usize, corner: usize) -> u32 {
        self.space.mesh.node_on(self.face.cells[side], self.vertex(corner))
    }

    pub fn vertex(&self, corner: usize) -> usize {
        let (mesh, side) = (self.space.mesh, self.face.finer_side());
        mesh.vertex_of(mesh.nodes_of(self.face.cells[side])[corner | (1 - side) << self.face.axis] as usize)
    }

    /// `Δ`, interpolated over the face.
    pub fn gap(&self, place: &Vector<D>) -> Vector<D> {
        self.corners().map(|corner| self.space.mesh.gap(self.vertex(corner)) * shape(corner, place)).sum()
    }

    /// The gradient of a corner's shape function within the face.
    pub fn surface_gradient(&self, corner: usize, place: &Vector<D>) -> Vector<D> {
        let mut gradient = shape_gradient(corner, place, self.size());
        gradient[self.face.axis] = 0.0;
        gradient
    }

    /// `n dA / dS` of the face's *chord*, its image `x + Δ` on the crack.
    pub fn chord_area(&self, place: &Vector<D>) -> Vector<D> {
        self.image_area(&self.gap_slope(place, SplitMesh::gap))
    }

    /// The same with the full gaps, whose chords tile the true crack.
    pub fn full_chord_area(&self, place: &Vector<D>) -> Vector<D> {
        self.image_area(&self.gap_slope(place, SplitMesh::full_gap))
    }

    /// The part of `chord_area` that is only there because a tip is lengthened.
    pub fn excess_chord_area(&self, place: &Vector<D>) -> Vector<D> {
        let slope = self.gap_slope(place, SplitMesh::gap);
        self.image_area(&slope) - self.image_area(&(slope - self.gap_slope(place, SplitMesh::excess_gap)))
    }

    /// `∇Δ` within the face, for one kind of gap.
    pub fn gap_slope(&self, place: &Vector<D>, gap_of: fn(&SplitMesh<D>, usize) -> Vector<D>) -> Matrix<D> {
        let term =
            |corner| gap_of(self.space.mesh, self.vertex(corner)) * self.surface_gradient(corner, place).transpose();
        self.corners().map(term).sum()
    }

    /// In 3D, the two axes along the face, in the order whose cross product is `ν`.
    pub fn tangent_axes(&self) -> [usize; 2] {
        [1, 2].map(|step| (self.face.axis + step) % D)
    }

    /// Nanson's formula: `(1 + div Δ) ν − ∇(Δ·ν)`, and in 3D `∂₁Δ × ∂₂Δ`.
    fn image_area(&self, slope: &Matrix<D>) -> Vector<D> {
        let linear = self.normal() * (1.0 + slope.trace()) - slope.row(self.face.axis).transpose();
        let [first, second] = self.tangent_axes().map(|axis| slope.column(axis).into_owned());
        if D == 2 { linear } else { linear + cross(&first, &second) }
    }

    pub fn crossing_point(&self, crossing: &Crossing<D>) -> Vector<D> {
        self.face.crossing_point(&self.space.mesh.grid, crossing)
    }

    /// The closest point to `position` on the crossing's crack, unless that is on a branch that faces the other way.
    pub fn foot(&self, crossing: &Crossing<D>, position: &Vector<D>) -> Foot<D> {
        let shape = &self.space.model.cracks[crossing.crack].shape;
        let foot = shape.closest(position);
        let folded = self.face.crossings.iter().filter(|other| other.crack == crossing.crack).count() > 1;
        let faces_away = foot.frame[(0, self.face.axis)] * crossing.orientation() < -0.5;
        if folded || faces_away { shape.closest(&self.crossing_point(crossing)) } else { foot }
    }

    /// Each crossing's foot from `position`, and its crack's law there.
    pub fn laws_at(&self, position: &Vector<D>) -> (Vec<Foot<D>>, Vec<PointLaw>) {
        let of_crossing = |crossing: &Crossing<D>| {
            let foot = self.foot(crossing, position);
            (foot, PointLaw::at(&self.space.model.cracks[crossing.crack].law, foot.along))
        };
        self.face.crossings.iter().map(of_crossing).unzip()
    }

    /// The feet of the face's corners, in the order of `corners`.
    pub fn corner_feet(&self, crossing: &Crossing<D>) -> Vec<Foot<D>> {
        self.corners().map(|corner| self.foot(crossing, &self.position(&corner_place(corner)))).collect()
    }
}
