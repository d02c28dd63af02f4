//! The state that the results are changes from.

use serde_json::Value;

use super::{
    keys::{CaseKeys, InSituKeys, PRESSURE_PER_LENGTH, PrincipalKeys, StressKeys},
    material::plausibility::STRESS,
    quantity::{self, Measure},
    reader::Node,
    text::shown,
};
use crate::{
    geometry::{Bounds, Matrix, Vector},
    model::{Dimension, InSitu, Unit},
};

/// A compression at a depth of 0, and its rise with depth.
#[derive(Clone, Copy, Default)]
struct WithDepth {
    level: f64,
    gradient: f64,
}

impl WithDepth {
    /// Its unit tells which of the two it is.
    fn read(node: &Node) -> Option<Self> {
        Some(if is_gradient(node.value) {
            Self { level: 0.0, gradient: node.quantity_of(Measure::any(PRESSURE_PER_LENGTH))? }
        } else {
            Self { level: quantity(node)?, gradient: 0.0 }
        })
    }

    fn at(self, depth: f64) -> f64 {
        self.level + self.gradient * depth
    }
}

/// Whether a value is a stress per length, by its unit.
pub fn is_gradient(value: &Value) -> bool {
    let unit = value.as_str().and_then(|text| Unit::parse(quantity::split(text.trim())?.1).ok());
    unit.is_some_and(|unit| unit.dimension == PRESSURE_PER_LENGTH)
}

/// Whether the case's principal stresses, if it is 2D, make it a section.
pub fn is_section(case: &Node) -> bool {
    !case.value[CaseKeys::in_situ.name][InSituKeys::principal.name].is_null() && !has_depth(case)
}

pub fn has_depth(case: &Node) -> bool {
    !case.value[CaseKeys::in_situ.name][InSituKeys::principal.name][PrincipalKeys::depth.name].is_null()
}

/// Whether the case is a 2D map whose vertical stress is known.
pub fn is_map<const D: usize>(case: &Node) -> bool {
    let given = &case.value[CaseKeys::in_situ.name];
    let is_even =
        [InSituKeys::stress_gradient, InSituKeys::pressure_gradient].iter().all(|key| given[key.name].is_null())
            && !is_gradient(&given[InSituKeys::pressure.name]);
    D == 2 && (has_depth(case) || is_even && !given[InSituKeys::stress.name][StressKeys::zz.name].is_null())
}

/// `origin` and `window` are as in a model.
pub fn read<const D: usize>(case: &Node, origin: &Vector<D>, window: Option<Bounds<D>>) -> Option<InSitu<D>> {
    let Some(node) = case.get(CaseKeys::in_situ) else { return Some(InSitu::from_terms(|_| 0.0)) };
    node.object(InSituKeys::ALL)?;
    let principal = node.get(InSituKeys::principal);
    let stresses = match &principal {
        Some(principal) => {
            Principal::read(principal, window.map(|it| -(origin + it.centre())[D - 1])).map(Principal::state)
        }
        None => tensors(&node),
    };
    let pressure = node.or(InSituKeys::pressure, WithDepth::default(), WithDepth::read);
    let gradient = node.or(InSituKeys::pressure_gradient, 0.0, quantity);
    let ((mut at_origin, depth), pressure, gradient) = (stresses?, pressure?, gradient?);
    if pressure.gradient != 0.0 {
        node.forbid(&[InSituKeys::pressure_gradient], "cannot go with a \"pressure\" that is a gradient; give one");
    }
    (at_origin.pressure, at_origin.pressure_gradient) = match depth {
        // No axis of a map points up, so the sign says nothing.
        Some(depth) => (pressure.at(depth) + gradient.abs() * depth, 0.0),
        None => (pressure.level, gradient - pressure.gradient),
    };
    if principal.is_some() && node.get(InSituKeys::pressure).or(node.get(InSituKeys::pressure_gradient)).is_none() {
        node.warn("has no \"pressure\", so the rock counts as dry; give it, such as \"10 MPa/km\", or else as 0");
    }
    if pressure.gradient != 0.0 && depth.is_none() && (origin + window?.centre())[D - 1] >= 0.0 {
        return node.get(InSituKeys::pressure)?.refuse(no_depth::<D>());
    }
    let (stress, pressure) = (at_origin.stress_at(origin), at_origin.pressure_at(origin));
    let state = InSitu { stress, pressure, ..at_origin };
    let centre = window?.centre();
    if state.stress_at(&centre).diagonal().min() > 0.0 {
        let remedy = "tension is positive, so give compression as negative";
        node.warn(&format!("the stress is tensile along every axis at the domain's centre; {remedy}"));
    }
    if state.pressure_at(&centre) < -1e-9 * state.pressure.abs() {
        const NEGATIVE: &str = "the pressure is negative at the domain's centre; \"pressure\" holds where the last \
            coordinate is 0, and its gradient is negative if that axis points up";
        if principal.is_some() {
            return node
                .refuse(format!("{NEGATIVE}. Or give \"pressure\" as a gradient with depth, such as \"10 MPa/km\""));
        }
        node.warn(NEGATIVE);
    }
    Some(state)
}

fn no_depth<const D: usize>() -> String {
    let or_map = if D == 2 { ", or for a map give \"principal\" its \"depth\"" } else { "" };
    format!(
        "has a gradient with depth, but the domain's centre lies at no depth, which is minus the last coordinate; move the \
         domain below 0{or_map}"
    )
}

/// The stresses at the user's origin, and the depth of a map.
type Stresses<const D: usize> = (InSitu<D>, Option<f64>);

fn tensors<const D: usize>(node: &Node) -> Option<Stresses<D>> {
    let [stress, gradient] =
        [InSituKeys::stress, InSituKeys::stress_gradient].map(|key| node.or(key, (Matrix::zeros(), 0.0), tensor));
    let ((stress, out_of_plane), (stress_gradient, _)) = (stress?, gradient?);
    Some((InSitu { stress, stress_gradient, pressure: 0.0, pressure_gradient: 0.0, out_of_plane }, None))
}

struct Principal<const D: usize> {
    /// The vertical, the larger horizontal and the smaller.
    compressions: [WithDepth; 3],
    /// In radians.
    azimuth: f64,
    /// That of a map.
    depth: Option<f64>,
}

impl<const D: usize> Principal<D> {
    /// `centre` is the depth of the domain's.
    fn read(node: &Node, centre: Option<f64>) -> Option<Self> {
        use PrincipalKeys as Keys;
        node.object(Keys::ALL)?;
        let compression = |node: &Node| match WithDepth::read(node)? {
            given if given.level.min(given.gradient) < 0.0 => node.refuse("is a compression, so give it as positive"),
            given => Some(given),
        };
        let [vertical, larger, smaller] =
            [Keys::vertical, Keys::max_horizontal, Keys::min_horizontal].map(|key| node.need(key, compression));
        let (azimuth, depth) =
            (node.need(Keys::azimuth_degrees, Node::quantity), node.optional(Keys::depth, Node::quantity));
        let read = Self { compressions: [vertical?, larger?, smaller?], azimuth: azimuth?.to_radians(), depth: depth? };
        if D == 3 && read.depth.is_some() {
            return node.get(Keys::depth)?.refuse("goes only with a 2D map; in 3D the depth is minus z, so remove it");
        }
        let depth = read.depth.or(centre)?;
        if depth <= 0.0 && read.compressions.iter().any(|it| it.gradient != 0.0) {
            return node.refuse(no_depth::<D>());
        }
        let [_, larger, smaller] = read.compressions.map(|it| it.at(depth));
        if larger < smaller {
            let (larger, smaller) = (shown(larger), shown(smaller));
            let detail = format!("is {larger}, which is below the {smaller} of \"min_horizontal\"; swap the two");
            return node.get(Keys::max_horizontal)?.refuse(detail);
        }
        if D == 2 && read.depth.is_none() && (larger - smaller) * (2.0 * read.azimuth).sin().abs() > 1e-9 * larger {
            node.warn(
                "a 2D case is a section along x, which leaves out the shear that this azimuth puts across it; for a map give \
                 \"depth\", and for that shear use a 3D case",
            );
        } else if D == 2 && depth <= 0.0 {
            node.warn("makes the case a section, with \"vertical\" along y; for a map give \"depth\"");
        }
        Some(read)
    }

    fn state(self) -> Stresses<D> {
        let (sin, cos) = self.azimuth.sin_cos();
        let directions = [[0.0, 0.0, 1.0], [sin, cos, 0.0], [cos, -sin, 0.0]].map(Vector::<3>::from);
        let compression = |part: &dyn Fn(WithDepth) -> f64| -> Matrix<3> {
            directions.iter().zip(self.compressions).map(|(along, own)| along * along.transpose() * part(own)).sum()
        };
        // A section has z for its second axis.
        let axis = |index: usize| if self.depth.is_none() && index == D - 1 { 2 } else { index };
        let own = |whole: Matrix<3>| Matrix::<D>::from_fn(|row, column| whole[(axis(row), axis(column))]);
        let stress = -compression(&|it| it.at(self.depth.unwrap_or(0.0)));
        let stress_gradient = own(compression(&|it| if self.depth.is_some() { 0.0 } else { it.gradient }));
        let out_of_plane = self.depth.map_or(0.0, |_| stress[(2, 2)]);
        (
            InSitu { stress: own(stress), stress_gradient, pressure: 0.0, pressure_gradient: 0.0, out_of_plane },
            self.depth,
        )
    }
}

fn quantity(node: &Node) -> Option<f64> {
    let is_stress = node.measure.dimension == Dimension::PRESSURE;
    node.quantity().inspect(|&value| {
        if is_stress {
            STRESS.doubt(node, value)
        }
    })
}

/// In 2D its zz stands apart.
fn tensor<const D: usize>(node: &Node) -> Option<(Matrix<D>, f64)> {
    node.object(StressKeys::ALL)?;
    let (mut tensor, mut out_of_plane, mut sound) = (Matrix::zeros(), 0.0, true);
    let entries = [StressKeys::xx, StressKeys::yy, StressKeys::zz, StressKeys::xy, StressKeys::xz, StressKeys::yz];
    for (key, (row, column)) in entries.into_iter().zip([(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)]) {
        let Some(entry) = node.get(key) else { continue };
        match quantity(&entry) {
            None => sound = false,
            Some(value) if column < D => (tensor[(row, column)], tensor[(column, row)]) = (value, value),
            Some(value) if row != column && value != 0.0 => {
                entry.warn("has no effect in 2D, where faults slip only in the plane; use a 3D case for it");
            }
            Some(value) if row == column => out_of_plane = value,
            Some(_) => {}
        }
    }
    sound.then_some((tensor, out_of_plane))
}
