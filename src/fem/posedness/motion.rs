//! Finds rock that can move as a rigid body.

use std::collections::BTreeMap;

use super::{
    blocks::{MOST_ERRORS, RockBlocks},
    constraints::{Constraint, RigidMotion, free_motion},
};
use crate::{
    disjoint_sets::DisjointSets,
    failure::InputError,
    geometry::{Bounds, Foot, Vector, unit},
    mesh::SurrogateFace,
    model::{CrackLaw, Model, Profile, Tensor, Timeline},
    wording::coordinates,
};

/// The most bodies whose joint motions are tried, at a cost of their cube. Beyond that, each is tried alone.
const MOST_TOGETHER: usize = 80;

pub fn errors<const D: usize>(model: &Model<D>, blocks: &RockBlocks<D>) -> Vec<InputError> {
    if let Some(error) = unheld_axes(model) {
        return vec![error];
    }
    // The last body is the ground that the sides are fixed to.
    let mut bodies = DisjointSets::new(blocks.count + 1);
    let mut constraints = side_constraints(model, blocks);
    constraints.extend(crack_constraints(model, blocks, &mut bodies));
    while merge_rigid_pairs(&mut bodies, &mut constraints) {}

    let labels = bodies.labels();
    let loose: Vec<_> =
        (0..blocks.count).filter(|&body| labels[body] == body && body != labels[blocks.count]).collect();
    let constraints_of = |body: usize| {
        constraints.iter().filter(|constraint| constraint.bodies.contains(&body)).copied().collect::<Vec<_>>()
    };
    let mut free: Vec<_> =
        loose.iter().filter_map(|&body| free_motion(&[body], &constraints_of(body))).take(MOST_ERRORS).collect();
    if free.is_empty() && (2..=MOST_TOGETHER).contains(&loose.len()) {
        free.extend(free_motion(&loose, &constraints));
    }
    let error = |(body, motion)| {
        let motion = Some(motion).filter(|_| !constraints_of(body).is_empty());
        error(model, blocks.describe(model, |block| labels[block] == body), motion)
    };
    free.into_iter().map(error).collect()
}

fn unheld_axes<const D: usize>(model: &Model<D>) -> Option<InputError> {
    let is_free = |axis: &usize| model.sides.iter().flatten().all(|side| side.displacement[*axis].is_none());
    let free: Vec<_> = (0..D).filter(is_free).map(|axis| ["x", "y", "z"][axis]).collect();
    let detail = match free.len() {
        0 => return None,
        count if count == D => format!(
            "no side has a fixed displacement, so the rock can move as a whole; \
             fix one, such as \"ymin\": {{\"displacement\": {:?}}}",
            [0; D]
        ),
        _ => format!(
            "no side fixes the displacement along {}, so the rock can slide that way as a whole; \
             fix that component on a side",
            free.join(" or ")
        ),
    };
    Some(InputError::new("/boundaries", detail))
}

/// `motion` is none for a block that nothing touches.
fn error<const D: usize>(
    model: &Model<D>,
    place: Option<(String, String)>,
    motion: Option<RigidMotion<D>>,
) -> InputError {
    let freedom = match motion {
        None => "is cut loose, and nothing holds it".to_owned(),
        Some(RigidMotion::Slide(direction)) => {
            format!(
                "is free to slide along {}",
                coordinates(&direction.map(|part| (part * 100.0).round() / 100.0 + 0.0), 0.1)
            )
        }
        Some(RigidMotion::Turn) => "is free to rotate".to_owned(),
    };
    let Some((pointer, place)) = place else {
        let detail = format!("the rock {freedom} as a whole; fix more displacements on the sides");
        return InputError::new("/boundaries", detail);
    };
    let has_dashpots = model.cracks.iter().any(|crack| crack.law.has_dashpots());
    let note = match has_dashpots && !dashpots_hold(model) {
        true => ". A crack's viscosity holds nothing in a steady case, or against an initial pressure",
        false => "",
    };
    let remedy = "give a crack there a normal_stiffness and a shear_stiffness above 0, or fix the block's displacement \
                  on a side; if rock should join it across a gap under a cell wide, refine the mesh";
    InputError::new(pointer, format!("the block {place} {freedom}; {remedy}{note}"))
}

/// A steady state and an initial one are equilibria, in which a dashpot carries nothing.
fn dashpots_hold<const D: usize>(model: &Model<D>) -> bool {
    matches!(model.time, Timeline::Transient(_)) && model.initial_pressure == 0.0
}

/// The corners of a block's extent on a side hold it as all its nodes there do.
fn side_constraints<const D: usize>(model: &Model<D>, blocks: &RockBlocks<D>) -> Vec<Constraint<D>> {
    let (grid, mut constraints) = (&blocks.mesh.grid, Vec::new());
    for (axis, end) in (0..D).flat_map(|axis| [(axis, 0), (axis, 1)]) {
        let side = grid.domain().side(axis, end);
        let mut extents = BTreeMap::new();
        for cell in grid.boundary_cells(axis, end) {
            let [low, high] = [grid.low_corner(cell), grid.low_corner(cell) + grid.size(cell)];
            let extent = extents.entry(blocks.of(cell)).or_insert(Bounds { min: low, max: high });
            *extent = Bounds { min: extent.min.inf(&low), max: extent.max.sup(&high) };
        }
        for component in (0..D).filter(|&component| model.sides[axis][end].displacement[component].is_some()) {
            for (&block, extent) in &extents {
                constraints.extend((0..1 << D).map(|corner: usize| {
                    let mut point = Vector::from_fn(|axis, _| [extent.min, extent.max][corner >> axis & 1][axis]);
                    point[axis] = side.min[axis];
                    Constraint { bodies: [block, blocks.count], point, direction: unit(component) }
                }));
            }
        }
    }
    constraints
}

/// Joins the blocks on either side of cracks that hold every way, and constrains those along the others.
fn crack_constraints<const D: usize>(
    model: &Model<D>,
    blocks: &RockBlocks<D>,
    bodies: &mut DisjointSets,
) -> Vec<Constraint<D>> {
    let (dashpots, mut constraints) = (dashpots_hold(model), Vec::new());
    for face in &blocks.mesh.faces {
        let pair = face.cells.map(|cell| blocks.of(cell));
        if bodies.find(pair[0]) == bodies.find(pair[1]) {
            continue;
        }
        for (point, directions) in holds(model, blocks, face, dashpots) {
            if directions.len() == D {
                bodies.join(pair[0], pair[1]);
            } else {
                let constraint = |direction| Constraint { bodies: pair, point, direction };
                constraints.extend(directions.into_iter().map(constraint));
            }
        }
    }
    constraints
}

/// At each vertex of a face, the independent directions in which all its cracks resist a jump.
fn holds<const D: usize>(
    model: &Model<D>,
    blocks: &RockBlocks<D>,
    face: &SurrogateFace<D>,
    dashpots: bool,
) -> Vec<(Vector<D>, Vec<Vector<D>>)> {
    let mut weakest: Vec<(Foot<D>, Resistance)> = Vec::new();
    for crossing in &face.crossings {
        for (place, foot) in blocks.feet(model, face, crossing.crack).enumerate() {
            let resistance = Resistance::of(&model.cracks[crossing.crack].law, foot.along, dashpots);
            match weakest.get_mut(place) {
                None => weakest.push((foot, resistance)),
                Some(earlier) if earlier.1 == Resistance::Full => *earlier = (foot, resistance),
                Some(earlier) if resistance != Resistance::Full && resistance != earlier.1 => {
                    earlier.1 = Resistance::None
                }
                Some(_) => {}
            }
        }
    }
    let directions = |(foot, resistance): (Foot<D>, Resistance)| {
        let axis = |row: usize| foot.frame.row(row).transpose();
        let directions = match resistance {
            Resistance::None => Vec::new(),
            Resistance::Shear => (1..D).map(axis).collect(),
            Resistance::Oblique(slope) => vec![(axis(0) + slope * axis(1)).normalize()],
            Resistance::Full => (0..D).map(axis).collect(),
        };
        (foot.position, directions)
    };
    weakest.into_iter().map(directions).collect()
}

/// The jumps that a crack resists.
#[derive(Clone, Copy, PartialEq)]
enum Resistance {
    None,
    Shear,
    /// Those along n + slope × m. The slope is 0 unless the stiffness has a coupling that leaves it singular.
    Oblique(f64),
    Full,
}

impl Resistance {
    fn of(law: &CrackLaw, along: f64, dashpots: bool) -> Self {
        let of_tensor = |Tensor { normal, shear, coupling }: &Tensor| {
            let [normal, shear, coupling] = [normal, shear, coupling].map(|profile: &Profile| profile.at(along));
            match (normal > 0.0, shear > 0.0) {
                (false, false) => Self::None,
                (false, true) => Self::Shear,
                (true, true) if (coupling / normal) * (coupling / shear) < 1.0 - 1e-12 => Self::Full,
                (true, _) => Self::Oblique(coupling / normal),
            }
        };
        match (of_tensor(&law.stiffness), if dashpots { of_tensor(&law.viscosity) } else { Self::None }) {
            _ if law.slips() => Self::Full,
            (resistance, Self::None) | (Self::None, resistance) => resistance,
            (springs, dashpots) if springs == dashpots => springs,
            _ => Self::Full,
        }
    }
}

/// Makes one body of every two whose constraints leave them no motion apart. Says whether there were any.
fn merge_rigid_pairs<const D: usize>(bodies: &mut DisjointSets, constraints: &mut Vec<Constraint<D>>) -> bool {
    constraints.retain_mut(|constraint| {
        let [one, other] = constraint.bodies.map(|body| bodies.find(body));
        constraint.bodies = [one.min(other), one.max(other)];
        one != other
    });
    constraints.sort_by_key(|constraint| constraint.bodies);
    let pairs = constraints.chunk_by(|a, b| a.bodies == b.bodies);
    let rigid = pairs.filter(|constraints| free_motion(&constraints[0].bodies[..1], constraints).is_none());
    rigid.map(|constraints| bodies.join(constraints[0].bodies[0], constraints[0].bodies[1])).count() > 0
}
