//! A flat piece of a crack, which remembers the true crack's normal.

use super::{
    Bounds, Matrix, Simplex, Vector, cross,
    simplex::{clip, fan, share},
    turned, unit,
};

/// A point on a crack, with the crack's frame there. Most are the foot of a perpendicular: a closest point.
#[derive(Clone, Copy, Debug)]
pub struct Foot<const D: usize> {
    pub position: Vector<D>,
    /// Its rows are the normal `n`, then the tangent `m` in 2D, or the strike and the dip in 3D.
    pub frame: Matrix<D>,
    /// The fraction of the length of the whole crack, as given, from its first point. 0 in 3D.
    pub along: f64,
}

impl<const D: usize> Foot<D> {
    pub(super) fn new(position: Vector<D>, normal: &Vector<D>, along: f64) -> Self {
        // The strike is level and has the dip to its right. A level surface strikes along x.
        let level = turned(normal).try_normalize(1e-9).unwrap_or_else(|| unit(0));
        let rows = if D == 2 { [*normal, -level, level] } else { [*normal, level, cross(&level, normal)] };
        Self { position, frame: Matrix::from_fn(|row, axis| rows[row][axis]), along }
    }

    pub fn normal(&self) -> Vector<D> {
        self.frame.row(0).transpose()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Facet<const D: usize> {
    pub simplex: Simplex<D>,
    /// The true unit normal at the first two corners. They differ only on a smooth curve.
    pub normals: [Vector<D>; 2],
    pub along: [f64; 2],
}

impl<const D: usize> Facet<D> {
    /// Whether a curve has no kink between this segment and the next.
    pub(super) fn runs_smoothly_into(&self, next: &Self) -> bool {
        (self.normals[1] - next.normals[0]).norm() < 1e-6
    }

    pub fn flat(corners: &[Vector<D>], normal: Vector<D>) -> Self {
        Self { simplex: Simplex::new(corners), normals: [normal; 2], along: [0.0; 2] }
    }

    pub fn measure(&self) -> f64 {
        self.simplex.area_vector().norm()
    }

    /// The foot at a point of the facet.
    pub fn foot(&self, position: Vector<D>) -> Foot<D> {
        let (normal, along) = self.interpolate(&position);
        Foot::new(position, &normal, along)
    }

    /// The parts inside the domain. A corner within `tolerance` of a side moves onto it.
    pub fn clipped(&self, domain: &Bounds<D>, tolerance: f64) -> Vec<Self> {
        let snap = |corner: &Vector<D>| domain.snap(corner, tolerance);
        let mut outline: Vec<_> = self.simplex.corners().iter().map(snap).collect();
        if !outline.iter().all(|corner| domain.contains(corner)) {
            for axis in 0..D {
                outline = clip(&outline, |corner| corner[axis] - domain.min[axis]).iter().map(snap).collect();
                outline = clip(&outline, |corner| domain.max[axis] - corner[axis]).iter().map(snap).collect();
            }
        }
        outline.dedup();
        let parts = fan(&outline).filter(|part| part.edges().all(|[a, b]| a != b));
        let facet = |simplex: Simplex<D>| {
            let [first, second] = [0, 1].map(|corner| self.interpolate(&simplex.corners()[corner]));
            Self { simplex, normals: [first.0, second.0], along: [first.1, second.1] }
        };
        parts.map(facet).collect()
    }

    fn interpolate(&self, position: &Vector<D>) -> (Vector<D>, f64) {
        let corners = self.simplex.corners();
        let share = share(&corners[0], &corners[1], position);
        let normal = self.normals[0].lerp(&self.normals[1], share).try_normalize(1e-9).unwrap_or(self.normals[0]);
        (normal, self.along[0] + share * (self.along[1] - self.along[0]))
    }
}
