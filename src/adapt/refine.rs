//! Decides on the next pass: its mesh and its time tolerance, or that there is none.

use std::collections::BTreeMap;

use super::{
    assessment::Assessment,
    demand::{Refiner, TooManyLeaves},
    far_rock,
    features::Features,
    kind::Kind,
    observation::Solution,
    plan::Plan,
    start::{FirstMesh, most_leaves},
    tip_patch::PathWidth,
};
use crate::{
    control::Control,
    failure::Failure,
    mesh::Forest,
    model::{MeshChoice, Model},
};

/// A run stops after this many passes, whatever its estimates.
const MOST_PASSES: usize = 20;
/// The bounds on the factor by which a pass has more leaves than the one before.
const LEAST_GROWTH: f64 = 1.3;
const MOST_GROWTH: usize = 16;
/// Where cracks grow, most of the error arises along their way, which gets cells of its own.
const MOST_GROWTH_WITH_CRACKS: usize = 2;
/// The largest factor by which one pass aims to lower the errors, and that which is left to the last of several.
const LONGEST_STEP: f64 = 18.0;
const LAST_STEP: f64 = 4.0;
/// The share of the tolerance that is left to the thin beds that the mesh does not follow.
const FAR_BEDS_SHARE: f64 = 0.25;

/// The mesh of a pass. Its results come from the same halved.
#[derive(Clone)]
pub struct Refined<const D: usize> {
    pub forest: Forest<D>,
    /// How far beyond the core it follows the thin beds. Infinite if it follows them all.
    pub reach: f64,
    pub time_tolerance: f64,
    pub path_width: PathWidth,
    /// Whether it is meant to meet the tolerance, so that its files are worth writing.
    pub may_be_last: bool,
    /// By how much the errors of each kind, and with none those of all, should be less than in the pass before.
    pub reductions: BTreeMap<Option<Kind>, f64>,
}

/// Why no pass follows.
pub enum Stop {
    /// Every goal is met, or no finer mesh would help.
    Done,
    Unknowns,
    /// The next one failed, for this reason.
    Failed(String),
}

impl<const D: usize> Refined<D> {
    pub fn first(first: &FirstMesh<D>, model: &Model<D>, choice: &MeshChoice<D>) -> Self {
        let time_tolerance = time_tolerance(model, choice.tolerance, 1.0, false);
        Self {
            forest: first.forest.clone(),
            reach: first.reach,
            time_tolerance,
            path_width: PathWidth::first(choice.tolerance),
            may_be_last: false,
            reductions: BTreeMap::new(),
        }
    }
}

/// Whether its time is stepped, so that a tighter tolerance costs much.
pub fn is_stepped<const D: usize>(model: &Model<D>) -> bool {
    model.method.force_sdirk2
        || model.wells.iter().any(|well| well.control.has_limits())
        || model.cracks.iter().any(|crack| crack.law.is_nonlinear())
}

/// It is a share of the fields' peaks, of which the least scale of a goal is `scale_share`. A pass that only finds the way
/// may take longer steps.
fn time_tolerance<const D: usize>(model: &Model<D>, tolerance: f64, scale_share: f64, may_be_last: bool) -> f64 {
    let share = match is_stepped(model) {
        true if may_be_last => 0.1,
        true => 0.4,
        false => 0.03 * scale_share.sqrt(),
    };
    (share * tolerance).max(1e-10)
}

/// `solutions` are on `mesh` and on the same halved.
pub fn refine<const D: usize>(
    features: &Features<'_, D>,
    solutions: &[Solution<'_, D>; 2],
    mesh: &Refined<D>,
    assessment: &Assessment<D>,
    most_unknowns: usize,
    control: &Control,
) -> Result<Result<Refined<D>, Stop>, Failure> {
    // The first pass has no other to hold its estimates against.
    if (assessment.excess() <= 1.0 && assessment.passes > 1) || assessment.passes == MOST_PASSES {
        return Ok(Err(Stop::Done));
    }
    let plan = Plan::new(features, solutions, assessment, control)?;
    let (leaves, most) = (mesh.forest.leaf_count(), most_leaves(&mesh.forest.roots, most_unknowns));
    let allowed = most.min(leaves * if features.model.grows() { MOST_GROWTH_WITH_CRACKS } else { MOST_GROWTH });
    let least =
        if assessment.passes > 1 && assessment.pursued().next().is_some() { LEAST_GROWTH * leaves as f64 } else { 0.0 };

    // A long way is gone in steps, since a coarse mesh tells little of a much finer one.
    let whole = plan.largest_reduction;
    let mut effort = if whole > LONGEST_STEP { (whole / LAST_STEP).min(LONGEST_STEP).log(whole) } else { 1.0 };
    let mut was_too_large = false;
    let forest = loop {
        control.check()?;
        match plan.apply(features, Refiner::new(mesh.forest.clone(), allowed, features.finest), effort) {
            Ok(forest) if was_too_large || !(1.0..2.5).contains(&effort) => break forest,
            // A pass costs a whole solve, however few cells it adds. So it may as well go further than it must.
            Ok(forest) if (forest.leaf_count() as f64) < least => effort *= 1.4,
            Ok(forest) => break forest,
            Err(TooManyLeaves) if effort < 0.02 && allowed < most && features.model.grows() => {
                break mesh.forest.clone();
            }
            Err(TooManyLeaves) if effort < 0.02 => return Ok(Err(Stop::Unknowns)),
            Err(TooManyLeaves) => (effort, was_too_large) = (0.85 * effort, true),
        }
    };
    let (forest, reach) = match assessment.far_excess() / FAR_BEDS_SHARE {
        reduction if reduction > 1.0 && mesh.reach.is_finite() => far_rock::extend(
            features,
            solutions[0].space,
            (forest, mesh.reach),
            reduction,
            (assessment.tolerance, most),
        ),
        _ => (forest, mesh.reach),
    };
    let is_full = was_too_large && allowed == most;
    if is_full && effort < 1.0 && 5 * forest.leaf_count() < 6 * leaves {
        return Ok(Err(Stop::Unknowns));
    } else if forest.leaf_count() == leaves && assessment.passes > 2 && !features.model.grows() {
        return Ok(Err(Stop::Done));
    }
    let may_be_last = effort >= 1.0 || is_full || features.model.grows();
    let time_tolerance =
        time_tolerance(features.model, assessment.tolerance, assessment.least_scale_share(), may_be_last);
    let path_width = mesh.path_width.reduced(assessment.pursued().map(|it| it.reduction()).fold(1.0, f64::max));
    Ok(Ok(Refined { forest, reach, time_tolerance, path_width, may_be_last, reductions: plan.reductions(effort) }))
}
