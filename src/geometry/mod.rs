//! True cracks: which links they cross, closest points, tips and junctions.
//!
//! Every shape becomes flat facets: segments in 2D, triangles in 3D. All that follows is the same for both.

mod bounds;
mod box_tree;
mod curve;
mod extension;
mod facet;
mod hexahedron;
pub mod holes;
mod horizon;
mod intersection;
mod overlap;
mod partition;
mod polygon;
mod predicates;
mod prism;
mod rim;
mod shape;
mod simplex;
mod surface;
mod tessellation;
#[cfg(test)]
mod tests;

pub use bounds::Bounds;
pub use box_tree::BoxTree;
pub use facet::Foot;
pub use hexahedron::Hexahedron;
pub use horizon::{Horizon, map_share};
pub use intersection::{common_parts, is_clear, overlaps};
pub use partition::parts_where;
pub use polygon::crosses_itself;
pub use prism::{outline_crossings, outline_walls};
pub use shape::{Outline, Shape, Tip};
pub use simplex::{Simplex, clip, root};
pub use tessellation::{Interpolator, Spacing, Tessellation};

pub type Vector<const D: usize> = nalgebra::SVector<f64, D>;
pub type Matrix<const D: usize> = nalgebra::SMatrix<f64, D, D>;

/// The unit vector along an axis.
pub fn unit<const D: usize>(axis: usize) -> Vector<D> {
    Vector::from_fn(|other, _| if other == axis { 1.0 } else { 0.0 })
}

/// With three components.
pub fn padded<const D: usize>(vector: &Vector<D>) -> [f64; 3] {
    std::array::from_fn(|axis| if axis < D { vector[axis] } else { 0.0 })
}

/// The cross product, for code that runs only when `D` is 3.
pub fn cross<const D: usize>(a: &Vector<D>, b: &Vector<D>) -> Vector<D> {
    Vector::from_fn(|axis, _| a[(axis + 1) % D] * b[(axis + 2) % D] - a[(axis + 2) % D] * b[(axis + 1) % D])
}

/// The first two coordinates turned 90° anticlockwise.
pub fn turned<const D: usize>(vector: &Vector<D>) -> Vector<D> {
    Vector::from_fn(|axis, _| [-vector[1], vector[0], 0.0][axis])
}

/// Equal for equal points, and ordered. Adding zero turns −0 into 0.
fn key<const D: usize>(point: &Vector<D>) -> [u64; D] {
    std::array::from_fn(|axis| (point[axis] + 0.0).to_bits())
}
