//! The strong scheme's own unknowns: `λ± = ±Φ± n` at each corner of each face, in the domain's axes.
//!
//! They follow the nodal unknowns, by face, corner, side and field.

use super::point::FacePoint;
use crate::{
    fem::{
        element::{corner_place, shape},
        face::{FaceView, JUMP_SIGNS},
        fields::Fields,
        scheme::{GaussColumn, GaussPoint},
        space::Space,
    },
    geometry::Vector,
    model::Dimension,
};

/// By field, then the minus and the plus side. Only 3D has a dip.
const TRACTION_NAMES: [[&str; 2]; 3] = [
    ["unknown_normal_traction_minus", "unknown_normal_traction_plus"],
    ["unknown_shear_traction_minus", "unknown_shear_traction_plus"],
    ["unknown_dip_traction_minus", "unknown_dip_traction_plus"],
];
const FLUX_NAMES: [&str; 2] = ["unknown_flux_minus", "unknown_flux_plus"];

pub const fn per_face(dimension: usize) -> usize {
    (dimension + 1) << dimension
}

/// Where a side's values at a face's `node`th corner begin, among the face's own unknowns.
pub const fn offset(dimension: usize, node: usize, side: usize) -> usize {
    (2 * node + side) * (dimension + 1)
}

/// The number of a face's first own unknown.
pub fn first<const D: usize>(space: &Space<'_, D>, face: usize) -> usize {
    space.nodal_unknowns() + face * per_face(D)
}

fn at_corner<const D: usize>(space: &Space<'_, D>, values: &[f64], face: usize, node: usize, side: usize) -> Fields<D> {
    Fields::at_node(&values[first(space, face) + offset(D, node, side)..], 0)
}

/// `σ n` and `q·n` on a crack's minus and plus side, in its frame. `upward` says whether its plus side is the upper.
pub fn at_gauss_point<const D: usize>(
    space: &Space<'_, D>,
    values: &[f64],
    gauss_point: &GaussPoint<D>,
    place: &Vector<D>,
    upward: bool,
) -> [Fields<D>; 2] {
    [0, 1].map(|crack_side| {
        let side = if upward { crack_side } else { 1 - crack_side };
        let corners = FaceView::new(space, gauss_point.face).corners().enumerate();
        let own: Fields<D> = corners
            .map(|(node, corner)| at_corner(space, values, gauss_point.face, node, side) * shape(corner, place))
            .sum();
        let force = own.in_frame(&gauss_point.foot.frame) * JUMP_SIGNS[crack_side];
        Fields { solid: force.solid, fluid: -force.fluid }
    })
}

/// One column for each field and side, from `at_gauss_point` at every Gauss point.
pub fn columns<const D: usize>(at_gauss_points: &[[Fields<D>; 2]]) -> Vec<GaussColumn> {
    let column = |(field, side): (usize, usize)| {
        let (names, dimension) =
            if field == D { (FLUX_NAMES, Dimension::VELOCITY) } else { (TRACTION_NAMES[field], Dimension::PRESSURE) };
        let values = at_gauss_points.iter().map(|sides| sides[side].dot(&Fields::unit(field))).collect();
        GaussColumn { name: names[side], dimension, values }
    };
    (0..=D).flat_map(|field| [(field, 0), (field, 1)]).map(column).collect()
}

/// For each crack, the largest `|λ± ∓ (L J + H ∂J/∂t)|` at a corner over the size of `λ`, for the worse of the
/// traction and the flux. The law is evaluated afresh, not taken from the matrices.
pub fn closure_residuals<const D: usize>(space: &Space<'_, D>, values: &[f64], rates: Option<&[f64]>) -> Vec<f64> {
    let norms = |fields: Fields<D>| nalgebra::Vector2::new(fields.solid.norm(), fields.fluid.abs());
    let mut largest = vec![[nalgebra::Vector2::zeros(); 2]; space.model.cracks.len()];
    for face in 0..space.mesh.faces.len() {
        let view = FaceView::new(space, face);
        let cells_across = space.model.size.max() / view.smallest_width();
        for (node, corner) in view.corners().enumerate() {
            let local = FacePoint::new(&view, corner_place(corner));
            let jets = local.jets(&view, values);
            let rate = rates.map_or_else(Fields::zero, |rates| local.shifted_jump(&local.jets(&view, rates)));
            let law = local.elastic_force(&local.shifted_jump(&jets)) + local.viscous_force(&rate);
            let cell = nalgebra::Vector2::new(local.cell_stiffness, local.cell_transmissivity);
            for (side, sign) in JUMP_SIGNS.into_iter().enumerate() {
                let own = at_corner(space, values, face, node, side);
                // On an open or sealing crack λ is 0, so what the fields would drive across the domain is its size.
                let size = norms(own).sup(&(norms(jets[side].value).component_mul(&cell) / cells_across));
                for crossing in &view.face.crossings {
                    let [miss, scale] = &mut largest[crossing.crack];
                    (*miss, *scale) = (miss.sup(&norms(own - law * sign)), scale.sup(&size));
                }
            }
        }
    }
    let relative = |miss: f64, scale: f64| miss / scale.max(f64::MIN_POSITIVE);
    largest.iter().map(|[miss, scale]| miss.zip_map(scale, relative).max()).collect()
}
