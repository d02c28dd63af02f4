//! Finds compartments whose pressure could take any level.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::blocks::{MOST_ERRORS, RockBlocks};
use crate::{
    disjoint_sets::DisjointSets,
    failure::InputError,
    fem::{bore, space::rock_point},
    geometry::unit,
    mesh::SurrogateFace,
    model::{CrackLaw, Model, Profile, Timeline, Well},
};

/// The blocks, then one member that stands for whatever fixes a pressure, then the conduits' parts.
struct Compartments<'a, const D: usize> {
    model: &'a Model<D>,
    blocks: &'a RockBlocks<'a, D>,
    sets: DisjointSets,
    /// The crack of each face of a conduit, and its number in `sets`.
    conduits: Vec<(usize, usize)>,
    /// A cell beside each of those faces.
    conduit_cells: Vec<usize>,
    /// The number in `sets` of the conduits at a node.
    joints: FxHashMap<usize, usize>,
}

pub fn errors<const D: usize>(model: &Model<D>, blocks: &RockBlocks<D>) -> Vec<InputError> {
    let sets = DisjointSets::new(blocks.count + 1);
    let mut compartments = Compartments {
        model,
        blocks,
        sets,
        conduits: Vec::new(),
        conduit_cells: Vec::new(),
        joints: FxHashMap::default(),
    };
    blocks.mesh.faces.iter().for_each(|face| compartments.connect(face));
    compartments.fix_by_sides();
    compartments.fix_by_regions();
    model.wells.iter().for_each(|well| compartments.join_by_bore(well));
    if matches!(model.time, Timeline::Transient(_)) {
        compartments.fix_by_storage();
    }
    compartments.errors()
}

impl<const D: usize> Compartments<'_, D> {
    fn fix(&mut self, member: usize) {
        self.sets.join(member, self.blocks.count);
    }

    fn is_fixed(&mut self, member: usize) -> bool {
        self.sets.find(member) == self.sets.find(self.blocks.count)
    }

    /// Whether a property of a crack passes a test anywhere on a face.
    fn any(&self, face: &SurrogateFace<D>, crack: usize, property: &Profile, test: impl Fn(f64) -> bool) -> bool {
        match property {
            Profile::Uniform(value) => test(*value),
            _ => self.blocks.feet(self.model, face, crack).any(|foot| test(property.at(foot.along))),
        }
    }

    /// Follows the fluid from a face's lower cell through its cracks to the upper one.
    fn connect(&mut self, face: &SurrogateFace<D>) {
        let mut reached = Some(self.blocks.of(face.cells[0]));
        for crack in face.crossings.iter().map(|crossing| crossing.crack) {
            let law = &self.model.cracks[crack].law;
            let conduit = law.is_conduit().then(|| self.add_conduit(face, crack));
            if !self.any(face, crack, &law.transmissivity, |value| value > 0.0) {
                reached = None;
            } else if let Some(conduit) = conduit {
                self.sets.join(conduit, reached.replace(conduit).unwrap_or(conduit));
            }
        }
        if let Some(reached) = reached {
            self.sets.join(reached, self.blocks.of(face.cells[1]));
        }
    }

    /// Conduits join at a vertex. Where a barrier closes them, only those beside the same node of the rock do.
    fn add_conduit(&mut self, face: &SurrogateFace<D>, crack: usize) -> usize {
        let (model, mesh, conduit) = (self.model, self.blocks.mesh, self.sets.add());
        self.conduits.push((crack, conduit));
        self.conduit_cells.push(face.cells[0]);
        let is_barrier = |law: &CrackLaw| !law.is_conduit() && law.transmissivity.values()[0].is_finite();
        for vertex in face.vertices(&mesh.grid) {
            let closes = |&other: &usize| {
                is_barrier(&model.cracks[other].law) && mesh.junction(vertex, &[crack, other]).is_some()
            };
            let is_closed = mesh.cracks_at(vertex).iter().any(closes);
            let nodes = face.cells.iter().flat_map(|&cell| mesh.nodes_of(cell)).map(|&node| node as usize);
            for node in nodes.filter(|&node| mesh.vertex_of(node) == vertex) {
                let joint = *self.joints.entry(if is_closed { node } else { vertex }).or_insert(conduit);
                self.sets.join(conduit, joint);
            }
            let mut sides = model.sides.iter().zip(mesh.grid.sides_of(vertex));
            if sides.any(|(sides, end)| end.is_some_and(|end| sides[end].pressure.is_some())) {
                self.fix(conduit);
            }
        }
        conduit
    }

    fn fix_by_sides(&mut self) {
        let (model, blocks) = (self.model, self.blocks);
        for (axis, end) in (0..D).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            if model.sides[axis][end].pressure.is_some() {
                blocks.mesh.grid.boundary_cells(axis, end).for_each(|cell| self.fix(blocks.of(cell)));
            }
        }
    }

    fn fix_by_regions(&mut self) {
        let (model, blocks, grid) = (self.model, self.blocks, &self.blocks.mesh.grid);
        for region in model.regions.iter().filter(|region| region.pressure.is_some()) {
            for cell in grid.cells_in(region.shape.bounds()) {
                if !self.is_fixed(blocks.of(cell)) && region.shape.contains(&rock_point(model, grid, cell)) {
                    self.fix(blocks.of(cell));
                }
            }
        }
    }

    /// A bore joins all that it is open to, and fixes it if its pressure is held.
    fn join_by_bore(&mut self, well: &Well<D>) {
        let (Some(bore), model, mesh) = (well.bore(), self.model, self.blocks.mesh) else { return };
        let member = if well.control.pressure.is_some() { Some(self.blocks.count) } else { None };
        let mut members = Vec::from_iter(member);
        for middle in bore::stretches(model, bore, &mesh.surfaces()).iter().map(bore::Stretch::middle) {
            let wall = (0..2 * D).map(|side| middle + unit::<D>(side / 2) * bore.radius * [-0.99, 0.99][side % 2]);
            let cells = wall.filter(|point| model.domain().contains(point));
            members.extend(
                cells
                    .filter_map(|point| mesh.surroundings(&point).nearest_visible(&point, |_| true))
                    .map(|cell| self.blocks.of(cell)),
            );
        }
        for contact in bore::contacts(model, bore) {
            let (middle, faces) = (contact.middle(), self.conduits.iter().zip(&self.conduit_cells));
            let own = faces
                .filter(|((crack, _), _)| *crack == contact.crack)
                .map(|(&(_, member), &cell)| ((mesh.grid.centre(cell) - middle).norm(), member));
            members.extend(own.min_by(|a, b| a.0.total_cmp(&b.0)).map(|nearest| nearest.1));
        }
        for &member in &members {
            self.sets.join(member, members[0]);
        }
    }

    /// A compartment stores fluid by its compressibility, or by swelling. The rock cannot swell only if rigid walls
    /// hold it all round, no crack opens, and α p can be the same everywhere: that needs nothing else to fix a pressure.
    fn fix_by_storage(&mut self) {
        let (model, blocks, grid) = (self.model, self.blocks, &self.blocks.mesh.grid);
        let mut biot_of = BTreeMap::new();
        let mut can_swell = false;
        for cell in 0..grid.cell_count() {
            if !self.is_fixed(blocks.of(cell)) {
                let rock = model.rock_at(&rock_point(model, grid, cell));
                let [least, most] = biot_of.entry(self.sets.find(blocks.of(cell))).or_insert([rock.biot; 2]);
                (*least, *most) = (rock.biot.min(*least), rock.biot.max(*most));
                can_swell |= *least == 0.0 || least != most;
                if rock.compressibility > 0.0 {
                    self.fix(blocks.of(cell));
                }
            }
        }
        let opens = |crack: usize| model.cracks[crack].law.stiffness.normal.values()[0].is_finite();
        can_swell |= (0..blocks.count).any(|block| self.is_fixed(block))
            || (0..D).any(|axis| model.sides[axis].iter().any(|side| side.displacement[axis].is_none()))
            || blocks.mesh.faces.iter().flat_map(|face| &face.crossings).any(|crossing| opens(crossing.crack));
        for (compartment, _) in biot_of.into_iter().filter(|(_, [_, most])| can_swell && *most > 0.0) {
            self.fix(compartment);
        }
        for (crack, conduit) in self.conduits.clone() {
            if (opens(crack) || model.cracks[crack].law.grows()) && model.cracks[crack].law.stores_fluid() {
                self.fix(conduit);
            }
        }
    }

    fn errors(mut self) -> Vec<InputError> {
        let (model, blocks, labels) = (self.model, self.blocks, self.sets.labels());
        let is_free = |member: usize| labels[member] == member && member != labels[blocks.count];
        let is_steady = matches!(model.time, Timeline::Steady);
        let of_rock = (0..blocks.count).filter(|&block| is_free(block));
        let of_rock = of_rock.map(|first| error(blocks.describe(model, |block| labels[block] == first), is_steady));
        let conduits: BTreeSet<_> =
            self.conduits.iter().filter(|(_, part)| is_free(*part)).map(|(crack, _)| *crack).collect();
        let storage = match is_steady {
            true => "",
            false => ", or let it store fluid with a finite normal_stiffness and a biot_coefficient above 0",
        };
        let of_conduits = conduits.into_iter().map(|crack| &model.cracks[crack]).map(|crack| {
            let detail = format!(
                "conduit \"{}\" is sealed from the rock, and nothing fixes its pressure; \
                 give it a transmissivity above 0, or lead it to a side that has a pressure{storage}",
                crack.name
            );
            InputError::new(&crack.pointer, detail)
        });
        of_rock.take(MOST_ERRORS).chain(of_conduits.take(MOST_ERRORS)).collect()
    }
}

fn error(place: Option<(String, String)>, is_steady: bool) -> InputError {
    let (cause, remedy) = match is_steady {
        true => ("so it has no one steady state", "or solve in time instead"),
        false => ("since it stores no fluid and cannot swell", "or give it a compressibility above 0"),
    };
    let (pointer, subject, leak) = match place {
        Some((pointer, place)) => {
            (pointer, format!("the compartment {place}"), "give a crack there a transmissivity above 0, ")
        }
        None => ("/boundaries".to_owned(), "the domain".to_owned(), ""),
    };
    let detail = format!(
        "{subject} is sealed and nothing fixes its pressure, {cause}; {leak}set a pressure on a side, a region or a bore in it, {remedy}"
    );
    InputError::new(pointer, detail)
}
