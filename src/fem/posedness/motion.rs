//! Finds rock that can move as a rigid body.

use std::collections::BTreeMap;

use super::{
    MOST,
    blocks::{Blocks, coordinates, side},
    ties::{Motion, Tie, free_motion},
};
use crate::{
    disjoint_sets::DisjointSets,
    failure::InputError,
    geometry::{Bounds, Foot, Vector, unit},
    mesh::Face,
    model::{CrackLaw, Model, Profile, Tensor, Timeline},
};

/// The most bodies whose joint motions are tried, at a cost of their cube. Beyond that, each is tried alone.
const MOST_TOGETHER: usize = 80;

pub fn faults<const D: usize>(model: &Model<D>, blocks: &Blocks<D>) -> Vec<InputError> {
    if let Some(fault) = unheld_axes(model) {
        return vec![fault];
    }
    // The last body is the ground that the sides are fixed to.
    let mut bodies = DisjointSets::new(blocks.count + 1);
    let mut ties = side_ties(model, blocks);
    ties.extend(crack_ties(model, blocks, &mut bodies));
    while merge_rigid_pairs(&mut bodies, &mut ties) {}

    let labels = bodies.labels();
    let loose: Vec<_> =
        (0..blocks.count).filter(|&body| labels[body] == body && body != labels[blocks.count]).collect();
    let ties_of = |body: usize| ties.iter().filter(|tie| tie.bodies.contains(&body)).copied().collect::<Vec<_>>();
    let mut free: Vec<_> = loose.iter().filter_map(|&body| free_motion(&[body], &ties_of(body))).take(MOST).collect();
    if free.is_empty() && (2..=MOST_TOGETHER).contains(&loose.len()) {
        free.extend(free_motion(&loose, &ties));
    }
    let fault = |(body, motion)| {
        let motion = Some(motion).filter(|_| !ties_of(body).is_empty());
        fault(model, blocks.describe(model, |block| labels[block] == body), motion)
    };
    free.into_iter().map(fault).collect()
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
fn fault<const D: usize>(model: &Model<D>, place: Option<(String, String)>, motion: Option<Motion<D>>) -> InputError {
    let freedom = match motion {
        None => "is cut loose, and nothing holds it".to_owned(),
        Some(Motion::Slide(direction)) => {
            format!(
                "is free to slide along {}",
                coordinates(&direction.map(|part| (part * 100.0).round() / 100.0 + 0.0), 2)
            )
        }
        Some(Motion::Turn) => "is free to rotate".to_owned(),
    };
    let Some((pointer, place)) = place else {
        return InputError::new(
            "/boundaries",
            format!("the rock {freedom} as a whole; fix more displacements on the sides"),
        );
    };
    let has_dashpots = model.cracks.iter().map(|crack| &crack.law.viscosity).any(|viscosity| {
        [&viscosity.normal, &viscosity.shear].iter().flat_map(|profile| profile.values()).any(|&value| value > 0.0)
    });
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
fn side_ties<const D: usize>(model: &Model<D>, blocks: &Blocks<D>) -> Vec<Tie<D>> {
    let (grid, mut ties) = (&blocks.mesh.grid, Vec::new());
    for (axis, end) in (0..D).flat_map(|axis| [(axis, 0), (axis, 1)]) {
        let side = side(blocks.mesh, axis, end);
        let mut extents = BTreeMap::new();
        for cell in grid.cells_in(&side) {
            let [low, high] = [grid.low_corner(cell), grid.low_corner(cell) + grid.size(cell)];
            let extent = extents.entry(blocks.of(cell)).or_insert(Bounds { min: low, max: high });
            *extent = Bounds { min: extent.min.inf(&low), max: extent.max.sup(&high) };
        }
        for component in (0..D).filter(|&component| model.sides[axis][end].displacement[component].is_some()) {
            for (&block, extent) in &extents {
                ties.extend((0..1 << D).map(|corner: usize| {
                    let mut point = Vector::from_fn(|axis, _| [extent.min, extent.max][corner >> axis & 1][axis]);
                    point[axis] = side.min[axis];
                    Tie { bodies: [block, blocks.count], point, direction: unit(component) }
                }));
            }
        }
    }
    ties
}

/// Joins the blocks on either side of cracks that hold every way, and ties those along the others.
fn crack_ties<const D: usize>(model: &Model<D>, blocks: &Blocks<D>, bodies: &mut DisjointSets) -> Vec<Tie<D>> {
    let (dashpots, mut ties) = (dashpots_hold(model), Vec::new());
    for face in &blocks.mesh.faces {
        let pair = face.cells.map(|cell| blocks.of(cell));
        if bodies.find(pair[0]) == bodies.find(pair[1]) {
            continue;
        }
        for (point, directions) in holds(model, blocks, face, dashpots) {
            if directions.len() == D {
                bodies.join(pair[0], pair[1]);
            } else {
                ties.extend(directions.into_iter().map(|direction| Tie { bodies: pair, point, direction }));
            }
        }
    }
    ties
}

/// At each vertex of a face, the independent directions in which all its cracks resist a jump.
fn holds<const D: usize>(
    model: &Model<D>,
    blocks: &Blocks<D>,
    face: &Face,
    dashpots: bool,
) -> Vec<(Vector<D>, Vec<Vector<D>>)> {
    let mut weakest: Vec<(Foot<D>, Grip)> = Vec::new();
    for crossing in &face.crossings {
        for (place, foot) in blocks.feet(model, face, crossing.crack).enumerate() {
            let grip = Grip::of(&model.cracks[crossing.crack].law, foot.along, dashpots);
            match weakest.get_mut(place) {
                None => weakest.push((foot, grip)),
                Some(earlier) if earlier.1 == Grip::Full => *earlier = (foot, grip),
                Some(earlier) if grip != Grip::Full && grip != earlier.1 => earlier.1 = Grip::None,
                Some(_) => {}
            }
        }
    }
    let directions = |(foot, grip): (Foot<D>, Grip)| {
        let axis = |row: usize| foot.frame.row(row).transpose();
        let directions = match grip {
            Grip::None => Vec::new(),
            Grip::Shear => (1..D).map(axis).collect(),
            Grip::Oblique(slope) => vec![(axis(0) + slope * axis(1)).normalize()],
            Grip::Full => (0..D).map(axis).collect(),
        };
        (foot.position, directions)
    };
    weakest.into_iter().map(directions).collect()
}

/// The jumps that a crack resists.
#[derive(Clone, Copy, PartialEq)]
enum Grip {
    None,
    Shear,
    /// Those along n + slope × m. The slope is 0 unless the stiffness has a coupling that leaves it singular.
    Oblique(f64),
    Full,
}

impl Grip {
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
            (grip, Self::None) | (Self::None, grip) => grip,
            (springs, dashpots) if springs == dashpots => springs,
            _ => Self::Full,
        }
    }
}

/// Makes one body of every two whose ties leave them no motion apart. Says whether there were any.
fn merge_rigid_pairs<const D: usize>(bodies: &mut DisjointSets, ties: &mut Vec<Tie<D>>) -> bool {
    ties.retain_mut(|tie| {
        let [one, other] = tie.bodies.map(|body| bodies.find(body));
        tie.bodies = [one.min(other), one.max(other)];
        one != other
    });
    ties.sort_by_key(|tie| tie.bodies);
    let pairs = ties.chunk_by(|a, b| a.bodies == b.bodies);
    let rigid = pairs.filter(|ties| free_motion(&ties[0].bodies[..1], ties).is_none());
    rigid.map(|ties| bodies.join(ties[0].bodies[0], ties[0].bodies[1])).count() > 0
}
