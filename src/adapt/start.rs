//! The first mesh, from the geometry alone. It has all that two solves could both miss without differing.

use rayon::prelude::*;

use super::{
    bores,
    demand::{Demand, Refiner, TooManyLeaves},
    features::{Corner, CornerKind, Features},
    ramps::Ramp,
    reservoir,
    roots::{MOST_ROOTS, RootPlan},
    separation::{LEAST_GAP, Separation, gap_to_itself},
    tables,
};
use crate::{
    geometry::{Bounds, Simplex, Vector},
    mesh::{Forest, TensorGrid},
    model::{Goal, MeshChoice, Model, Timeline, Well, WellShape},
};

/// In 3D, cells may be so many times as wide as thick, if thin beds would take too many cubes or the flow is anisotropic.
const FLATNESSES: [f64; 3] = [2.0, 4.0, 8.0];
/// The most by which a well's flow may see its cells stretched. Beyond it, the pressure spreads in a sheet that is thinner than the
/// cells of both solves.
const MOST_FLOW_ASPECT: f64 = 6.0;
/// In rock without sides, thin beds are at first followed to this share of the core's size beyond it.
const FIRST_REACH: f64 = 0.25;
/// That of the first cells at a rim, in tolerances of its crack's extent. Where it slips, they must also tell whether the rim does.
const RIM_WIDTHS: [f64; 2] = [5.0, 2.5];
/// A front is not felt beyond this many times its depth.
const FRONT_REACH: f64 = 6.0;
/// The fewest cells of a pass's coarser mesh across the length over which a friction law weakens.
const WEAKENING_CELLS: f64 = 1.6;
/// The unknowns of a mesh, for each field and each leaf. Split nodes add to them, and hanging ones do not count.
const UNKNOWNS_PER_LEAF: f64 = 1.15;

pub struct FirstMesh<const D: usize> {
    pub forest: Forest<D>,
    /// A warning for each kind of feature that it is too coarse for. With any, no estimate can be trusted.
    pub unresolved: Vec<String>,
    /// See [`Separation::reach`].
    pub reach: f64,
}

/// About the unknowns of a forest once it is halved, and seldom fewer.
pub fn expected_unknowns<const D: usize>(forest: &Forest<D>) -> usize {
    let on_sides: usize = forest.roots.shape().iter().sum();
    (UNKNOWNS_PER_LEAF * ((D + 1) * ((forest.leaf_count() + on_sides) << D)) as f64) as usize
}

/// The most leaves that a forest on these roots may have, by [`expected_unknowns`].
pub(super) fn most_leaves<const D: usize>(roots: &TensorGrid<D>, most_unknowns: usize) -> usize {
    ((most_unknowns as f64 / UNKNOWNS_PER_LEAF) as usize / ((D + 1) << D)).saturating_sub(roots.shape().iter().sum())
}

/// Cubes, unless flat cells take so many fewer that they are worth their cost in every later refinement.
pub fn first_mesh<const D: usize>(
    features: &Features<'_, D>,
    choice: &MeshChoice<D>,
    most_unknowns: usize,
) -> FirstMesh<D> {
    let demands = demands(features, choice);
    let with_cost = |flatness: f64| {
        let first = with_flatness(features, choice, &demands, flatness, most_unknowns);
        ((first.unresolved.len(), first.forest.leaf_count() as f64 * flatness.sqrt()), first)
    };
    let has_cause = !features.regions.is_empty() || anisotropy_warning(features.model, 1.0).is_some();
    let may_be_flat = D == 3 && choice.start.is_none() && has_cause;
    let flat: Vec<_> = FLATNESSES.into_par_iter().filter(|_| may_be_flat).map(with_cost).collect();
    flat.into_iter().fold(with_cost(1.0), |best, next| if next.0 < best.0 { next } else { best }).1
}

/// Where the features ask for too many unknowns, all cells are twice as wide, or four times, and so on.
fn with_flatness<const D: usize>(
    features: &Features<'_, D>,
    choice: &MeshChoice<D>,
    demands: &[Demand<D>],
    flatness: f64,
    most_unknowns: usize,
) -> FirstMesh<D> {
    let (model, core) = (features.model, features.core.grown(-features.finest));
    let attempt = |slack: f64| {
        let plan = RootPlan::new(features, choice.start.as_ref(), flatness, slack);
        // The fewest roots must do.
        if UNKNOWNS_PER_LEAF * plan.vertex_count(model) * ((D + 1) << D) as f64 > most_unknowns as f64 && slack < 1e6 {
            return Err(TooManyLeaves);
        }
        let forest = plan.forest(model);
        let most_leaves = most_leaves(&forest.roots, most_unknowns);
        if forest.leaf_count() > most_leaves.max(forest.roots.cell_count()) && slack <= 2.0 {
            return Err(TooManyLeaves);
        }
        let mut refiner = Refiner::new(forest, most_leaves, features.finest);
        demands
            .iter()
            .try_for_each(|demand| refiner.meet_in(&core, &Demand { width: demand.width * slack, ..*demand }))?;
        tables::resolve(model, slack, &mut refiner)?;
        reservoir::resolve(features, slack, &mut refiner)?;
        resolve_weakening(model, slack, &mut refiner)?;
        let mut separation = Separation::new(features, choice.tolerance * slack);
        if slack <= 2.0 {
            separation.resolve(&mut refiner, most_leaves, FIRST_REACH * core.size().max())?;
        }
        // At twice the width, the finer mesh of a pass has all that is asked.
        let coarse = (slack > 2.0).then(|| {
            format!(
                "the tolerance is not met, since {most_unknowns} unknowns are too few to resolve the case's cracks, wells, \
                 regions and tables, so the estimates may be too low; raise mesh.max_unknowns"
            )
        });
        let anisotropy = anisotropy_warning(model, plan.flatness());
        let unresolved = separation.warning().into_iter().chain(coarse).chain(anisotropy).collect();
        Ok(FirstMesh { forest: refiner.forest, unresolved, reach: separation.reach })
    };
    let mut slack = 1.0;
    loop {
        match attempt(slack) {
            Ok(first) => return first,
            Err(TooManyLeaves) => slack *= 2.0,
        }
    }
}

/// In 3D, names a well whose rock is too anisotropic for cells of this flatness. Flow sees a width over the root of the permeability along it.
fn anisotropy_warning<const D: usize>(model: &Model<D>, flatness: f64) -> Option<String> {
    let is_stretched = |place: Vector<D>| {
        let mut per_width = model.rock_at(&place).mobility.map(f64::sqrt);
        let fastest = per_width.max();
        per_width[D - 1] *= flatness.max(1.0);
        fastest > MOST_FLOW_ASPECT * per_width.min()
    };
    let well = model.wells.iter().find(|well| D == 3 && well.points().into_iter().any(is_stretched))?;
    Some(format!(
        "the tolerance is not met, since the permeability at well \"{}\" differs too much between the axes for the cells to follow \
         its flow, so the estimates may be too low; give the tight beds as layers or cracks, and the rock between them a milder anisotropy",
        well.name
    ))
}

/// Wider cells would fail one by one, and two meshes could both miss an instability or both make one up.
fn resolve_weakening<const D: usize>(
    model: &Model<D>,
    slack: f64,
    refiner: &mut Refiner<D>,
) -> Result<(), TooManyLeaves> {
    for crack in &model.cracks {
        let Some(friction) = crack.law.friction.as_ref().filter(|friction| friction.weakens()) else { continue };
        refiner.split_where(&crack.shape.bounds(), |bounds| {
            let foot = crack.shape.closest(&bounds.centre());
            let (modulus, traction) =
                (model.rock_at(&foot.position).shear_modulus, model.in_situ.effective_traction(&foot));
            let length = friction.weakening_length(foot.along, modulus, -traction[0]);
            WEAKENING_CELLS * bounds.size().max() > slack * length
                && crack.shape.facets_in(bounds).any(|it| it.touches(bounds))
        })?;
    }
    Ok(())
}

fn demands<const D: usize>(features: &Features<'_, D>, choice: &MeshChoice<D>) -> Vec<Demand<D>> {
    let (model, mut demands) = (features.model, Vec::new());
    // Cracks and edges have a few cells along them.
    for shape in &features.surfaces[..model.cracks.len() + features.regions.iter().flatten().count()] {
        let width = shape.extent().min(features.core.size().norm()) / 6.0;
        demands.extend(shape.facets().map(|&part| Demand { part, width, reach: 0.0 }));
    }
    let at_corner =
        |corner: &Corner<D>| Demand { part: corner.part, width: corner_width(features, choice, corner), reach: 0.5 };
    demands.extend(features.corners.iter().map(at_corner).filter(|demand| demand.width.is_finite()));
    for crack in &model.cracks {
        for ramp in Ramp::all(crack) {
            let width = ramp.width(choice.tolerance);
            demands.extend(crack.shape.between(ramp.span).map(|part| Demand { part, width, reach: 0.5 }));
        }
    }
    for corner in features.corners.iter().filter(|_| D == 2) {
        if let CornerKind::Tip(crack) = corner.kind {
            let tip = corner.part.corners()[0];
            demands.push(Demand::at(tip, gap_to_itself(features.surfaces[crack], &tip) / LEAST_GAP, LEAST_GAP));
        }
    }
    for well in &model.wells {
        demands.extend(well_demands(features, well, choice.tolerance));
    }
    demands.extend(probe_demands(features));
    demands
}

/// A front that has soaked in from a surface as far as a probe may be much thinner than a cell.
fn probe_demands<const D: usize>(features: &Features<'_, D>) -> Vec<Demand<D>> {
    let (model, mut demands) = (features.model, Vec::new());
    let (Timeline::Transient(transient), None) = (&model.time, &model.reservoir) else { return demands };
    let mut changes: Vec<f64> = model.schedules().flat_map(|schedule| &schedule.times).copied().chain([0.0]).collect();
    changes.sort_by(f64::total_cmp);
    for probe in &model.probes {
        let around = Bounds::around(&probe.position, &Vector::repeat(0.25 * model.window.size().min()));
        let distances = features
            .surfaces_in(&around)
            .into_iter()
            .map(|surface| features.surfaces[surface].distance(&probe.position));
        let least = distances.filter(|&distance| distance > features.finest).fold(f64::INFINITY, f64::min);
        demands.push(Demand::at(probe.position, 4.0 * least, 0.0));
        // The youngest front that reaches it at any output is √(c t) deep.
        let rock = model.rock_at(&probe.position);
        let diffusivity = rock.mobility.min() / rock.storage();
        let arrival = (least / FRONT_REACH).powi(2) / diffusivity;
        let age = |&time: &f64| Some(time - changes[..changes.partition_point(|&it| it < time - arrival)].last()?);
        let depth = transient.outputs.iter().filter_map(age).reduce(f64::min).map(|age| (diffusivity * age).sqrt());
        demands.extend(
            depth.filter(|&depth| depth < 4.0 * least).map(|depth| Demand::at(probe.position, 0.5 * depth, 1.0)),
        );
    }
    demands
}

/// The width at which a corner's own error is a small part of the tolerance.
fn corner_width<const D: usize>(features: &Features<'_, D>, choice: &MeshChoice<D>, corner: &Corner<D>) -> f64 {
    let (model, tolerance) = (features.model, choice.tolerance);
    match corner.kind {
        // Along a line, what each cell gets wrong by chance cancels, so the difference shows the rest.
        CornerKind::Tip(crack) if D == 3 => {
            RIM_WIDTHS[usize::from(model.cracks[crack].law.slips())] * tolerance * corner.length
        }
        CornerKind::Junction(_) if D == 3 => f64::INFINITY,
        // Its patch follows it.
        CornerKind::Tip(crack) if model.cracks[crack].law.grows() => f64::INFINITY,
        // A tip is placed to about a tenth of its cell.
        CornerKind::Tip(_) if !choice.goals.contains(&Goal::Cracks) => 2.0 * tolerance * corner.length,
        CornerKind::Tip(crack) => {
            // What a conduit takes in at its tip goes as the root of the width, and is shared roughly between its sides.
            let share =
                if model.cracks[crack].law.is_conduit() { (2.0 * tolerance).max(2e-5 / tolerance) } else { 1.0 };
            // A factor may be off by ten tolerances, which its formula for a short stretch meets unless they are tight.
            let stretch = bridged_stretch(model, crack, &corner.part.corners()[0])
                .filter(|&stretch| tolerance < 5e-3 || stretch > 0.01 * corner.length);
            let within = stretch.map(|stretch| 10.0 * tolerance * stretch).filter(|&width| width > features.finest);
            (share.min(1.0) * tolerance * corner.length).min(within.unwrap_or(f64::INFINITY))
        }
        // A chord cuts a kink short by about an eighth of its turn squared.
        CornerKind::Kink { sine, .. } => 8.0 * tolerance * corner.length / (sine * sine),
        // A fault's Coulomb stress counts the tight rock beside a bed by how far the pressure has soaked in.
        CornerKind::Junction([crack, _]) => {
            let window = model.cracks.get(crack).map(|crack| crack.law.averaging_length(0.0));
            window.filter(|&window| window > 0.0).map_or(f64::INFINITY, |window| 8.0 * tolerance * window)
        }
        CornerKind::Step | CornerKind::OnSide => f64::INFINITY,
    }
}

/// The length `E′/k` to which a crack's springs confine the singularity at a tip. None for a welded crack.
fn bridged_stretch<const D: usize>(model: &Model<D>, crack: usize, tip: &Vector<D>) -> Option<f64> {
    let (crack, modulus) = (&model.cracks[crack], model.rock_at(tip).plane_strain_modulus());
    let (springs, along) = (&crack.law.stiffness, crack.shape.closest(tip).along);
    let stretches = [&springs.normal, &springs.shear].map(|stiffness| modulus / stiffness.at(along));
    stretches.into_iter().filter(|&stretch| stretch > 0.0).reduce(f64::min)
}

fn well_demands<const D: usize>(features: &Features<'_, D>, well: &Well<D>, tolerance: f64) -> Vec<Demand<D>> {
    match &well.shape {
        WellShape::Bore(_) => bores::demands(features, well, tolerance),
        WellShape::Path { path, radius } => {
            let parts = path.segments().map(|ends| Simplex::new(&ends[..1 + usize::from(ends[0] != ends[1])]));
            parts.map(|part| Demand { part, width: 0.5 * (D - 1) as f64 * radius, reach: 1.0 }).collect()
        }
        WellShape::Box(bounds) => {
            let width = bounds.size().min().max(bounds.size().max() / MOST_ROOTS);
            let sides = (0..2 * D).flat_map(|side| bounds.facets(side / 2, side % 2));
            sides.map(|part| Demand { part, width, reach: 0.0 }).collect()
        }
    }
}
