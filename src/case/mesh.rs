//! The mesh: given by its cells, or chosen to a tolerance.

use super::{
    coordinates::{CoordinateMap, FARTHEST, cell_counts},
    keys::{BoxKeys, CaseKeys, GOALS, MeshKeys, RefineKeys, TimeKeys},
    reader::Node,
};
use crate::{
    geometry::Bounds,
    model::{Goal, GridPlan, MeshChoice, MeshPlan, Model, Profile, Refinement, Timeline},
};

/// Those of two cells by two, halved once, with some room for a crack.
const FEWEST_UNKNOWNS: usize = 200;
/// By default a fault's Coulomb stress is averaged over this share of its longest extent.
const AVERAGED_SHARE: f64 = 0.01;

/// `published` says that the case asks for a published scheme.
pub fn read<const D: usize>(case: &Node, map: &CoordinateMap<D>, published: bool) -> Option<MeshPlan<D>> {
    let needs_cells = published.then_some("the published schemes take only a given mesh");
    if published && map.unbounded.is_some() {
        let reason =
            "needs a mesh that the program chooses, which the published schemes do not take; remove \"enforcement\"";
        return case.object_or_empty(CaseKeys::boundaries).refuse(reason);
    }
    let mut choice = MeshChoice {
        tolerance: MeshChoice::<D>::TOLERANCE,
        goals: GOALS.map(|goal| goal.1).into(),
        max_unknowns: MeshChoice::<D>::MAX_UNKNOWNS,
        start: None,
    };
    let Some(node) = case.get(CaseKeys::mesh) else {
        return match needs_cells {
            Some(reason) => case.missing(CaseKeys::mesh, &format!("its \"cells\" along each axis, since {reason}")),
            None => Some(MeshPlan::Chosen(choice)),
        };
    };
    node.object(MeshKeys::ALL)?;
    if let (Some(reason), Some(tolerance)) = (needs_cells, node.get(MeshKeys::tolerance)) {
        return tolerance.refuse(format!("cannot be met, since {reason}; give \"cells\" in its place"));
    }
    let has_cells = needs_cells.is_some() || node.get(MeshKeys::cells).is_some();
    if has_cells && map.unbounded.is_some() {
        let reason =
            "cannot go with rock without sides, for which the program chooses the mesh; remove it and any \"refine\"";
        return node.get(MeshKeys::cells)?.refuse(reason);
    } else if has_cells && node.get(MeshKeys::tolerance).is_none() {
        let reason = "has no effect on a given mesh; remove it, or give a \"tolerance\" to refine to";
        node.forbid(&[MeshKeys::goals, MeshKeys::max_unknowns], reason);
        return grid(map, &node).map(MeshPlan::Given);
    }
    let start = if has_cells { grid(map, &node).map(Some) } else { Some(None) };
    let tolerance = node.or(MeshKeys::tolerance, choice.tolerance, Node::quantity);
    let max_unknowns = node.or(MeshKeys::max_unknowns, choice.max_unknowns, |node| node.whole(FEWEST_UNKNOWNS));
    choice.goals = node.or(MeshKeys::goals, choice.goals, |list| match list.each(|item| item.choice(&GOALS))? {
        goals if goals.is_empty() => list.expected("a list of one or more of \"probes\", \"wells\" and \"cracks\""),
        goals => Some(goals),
    })?;
    Some(MeshPlan::Chosen(MeshChoice { tolerance: tolerance?, max_unknowns: max_unknowns?, start: start?, ..choice }))
}

fn grid<const D: usize>(map: &CoordinateMap<D>, node: &Node) -> Option<GridPlan<D>> {
    let cells = node.need(MeshKeys::cells, cell_counts);
    let refine = node.optional(MeshKeys::refine, |node| refinement(map, node))?;
    Some(GridPlan { cells: cells?, refine: refine.unwrap_or(Refinement { bounds: map.domain?, growth: 1.0 }) })
}

fn refinement<const D: usize>(map: &CoordinateMap<D>, node: &Node) -> Option<Refinement<D>> {
    let bounds = map.bounds(node, RefineKeys::ALL).and_then(|bounds| {
        map.clip(node, bounds)?;
        let [min, max] = [BoxKeys::min, BoxKeys::max].map(|key| map.inside(&node.get(key)?));
        let bounds = Bounds { min: min?, max: max? };
        if map.domain.is_some_and(|domain| domain.max.max() > FARTHEST * bounds.size().min()) {
            return node.refuse("is too small beside the domain; widen it, or shrink the domain");
        }
        Some(bounds)
    });
    let growth = node.or(RefineKeys::growth, Refinement::<D>::GROWTH, Node::quantity);
    Some(Refinement { bounds: bounds?, growth: growth? })
}

/// Sets the defaults that differ on a chosen mesh, and leaves it only the goals that the case has results for.
pub fn complete<const D: usize>(case: &Node, model: &mut Model<D>) -> Option<()> {
    let MeshPlan::Chosen(choice) = &mut model.mesh else { return Some(()) };
    if let Timeline::Transient(transient) = &mut model.time
        && case.object_or_empty(CaseKeys::time).get(TimeKeys::tolerance).is_none()
    {
        transient.tolerance = choice.tolerance;
    }
    for crack in &mut model.cracks {
        if let Some(friction) = &mut crack.law.friction {
            // One that slips fails only once a whole window slides, so that must fit well within the reservoir.
            let in_reservoir = model
                .reservoir
                .as_ref()
                .map(|it| if friction.slips { it.cell_width.min(0.5 * it.thickness) } else { it.cell_width });
            let length = || in_reservoir.unwrap_or(AVERAGED_SHARE * crack.shape.extent());
            friction.averaging_length.get_or_insert_with(|| Profile::Uniform(length()));
        }
    }
    // The subsidence counts as a probe.
    let counts = [model.probes.len() + model.reservoir.iter().count(), model.wells.len(), model.cracks.len()];
    choice.goals.retain(|&goal: &Goal| counts[goal as usize] > 0);
    if choice.goals.is_empty() && counts != [0; 3] {
        let goals = case.get(CaseKeys::mesh)?.get(MeshKeys::goals)?;
        return goals.refuse("names nothing that the case has; name what it has, or remove \"goals\"");
    }
    Some(())
}
