//! What the next mesh must achieve to bring every goal within its tolerance.

use std::collections::BTreeMap;

use super::{
    assessment::Assessment,
    demand::{Demand, Refiner, TooManyLeaves},
    dual::DualSolver,
    estimate::Estimate,
    features::Features,
    indicator::{Indicators, Roughness},
    kind::Kind,
    marking,
    observation::Solution,
    quantities::Quantity,
};
use crate::{
    control::Control,
    failure::Failure,
    fem::{element::corner_place, face::FaceView},
    geometry::{Bounds, BoxTree, Simplex, Vector},
    mesh::Forest,
    model::Goal,
};

/// A smaller factor would be lost in the scatter of the estimates.
const LEAST_REDUCTION: f64 = 1.5;
/// The largest factor by which a pass narrows the cells at one place, or aims to lower an error that arises there.
const MOST_AT_A_PLACE: f64 = 8.0;
/// The shares of the tolerance that are left to thin fronts, and to the corners between rocks.
const THIN_FRONTS_SHARE: f64 = 0.25;
const CONTRASTS_SHARE: f64 = 0.5;

pub struct Plan<const D: usize> {
    errors: Vec<SpreadError>,
    local: Vec<LocalError<D>>,
    /// The largest factor by which an error must fall. One at a single place does not count: it falls suddenly, once that
    /// place is resolved.
    pub largest_reduction: f64,
}

/// The error of a kind of result, or with no kind that of the whole solution in energy.
struct SpreadError {
    kind: Option<Kind>,
    /// Of each cell.
    shares: Vec<f64>,
    /// The factor by which their sum is to fall.
    reduction: f64,
}

/// An error that only the cells at one place can lower.
struct LocalError<const D: usize> {
    /// As those cells are now.
    cells: Demand<D>,
    /// The factor by which they are to be narrower.
    narrowing: f64,
}

impl<const D: usize> Plan<D> {
    pub fn new(
        features: &Features<'_, D>,
        [coarse, fine]: &[Solution<'_, D>; 2],
        assessment: &Assessment<D>,
        control: &Control,
    ) -> Result<Self, Failure> {
        let mut plan = Self { errors: Vec::new(), local: Vec::new(), largest_reduction: 1.0 };
        plan.add_goals(features, coarse, assessment, control)?;
        plan.add_thin_fronts(fine, assessment);
        plan.add_contrasts(coarse, assessment);
        Ok(plan)
    }

    /// Those that [`Self::apply`] aims at.
    pub fn reductions(&self, effort: f64) -> BTreeMap<Option<Kind>, f64> {
        self.errors.iter().map(|error| (error.kind, error.reduction.powf(effort))).collect()
    }

    /// With every factor to the power `effort`.
    pub fn apply(
        &self,
        features: &Features<'_, D>,
        mut refiner: Refiner<D>,
        effort: f64,
    ) -> Result<Forest<D>, TooManyLeaves> {
        let leaves = refiner.forest.leaves();
        for LocalError { cells, narrowing } in &self.local {
            // Levels are whole, so a part of one is left to a later pass unless this one is to finish.
            let levels = narrowing.log2() * effort;
            let levels = if effort >= 1.0 { (levels - 0.2).ceil().max(1.0) } else { (levels + 0.3).round() };
            refiner.meet(&Demand { width: 1.01 * cells.width / levels.exp2(), ..*cells })?;
        }
        for SpreadError { shares, reduction, .. } in &self.errors {
            marking::reduce(features, &mut refiner, &leaves, shares, reduction.powf(effort))?;
        }
        Ok(refiner.forest)
    }

    fn add_goals(
        &mut self,
        features: &Features<'_, D>,
        coarse: &Solution<'_, D>,
        assessment: &Assessment<D>,
        control: &Control,
    ) -> Result<(), Failure> {
        let indicators = Indicators::new(coarse.space, coarse.assembly);
        let of_samples = coarse.observation.samples.iter().map(|sample| indicators.roughness(&sample.values));
        let Some(primal) = of_samples.reduce(Roughness::max) else { return Ok(()) };
        let scales = coarse.observation.scales(coarse.space);
        let mut is_rounding = [scales.displacement, scales.pressure].map(|[peak, rounding]| peak <= rounding);
        // A reservoir's pressure is given, however rough.
        is_rounding[1] |= features.model.reservoir.is_some();
        let energy = indicators.product(&primal, &primal, primal.even_weights(is_rounding));

        let mut by_kind = BTreeMap::<Kind, Vec<&Estimate<D>>>::new();
        assessment.pursued().for_each(|estimate| by_kind.entry(estimate.quantity.kind).or_default().push(estimate));
        let worst = assessment.pursued().max_by(|a, b| a.reduction().total_cmp(&b.reduction()));
        let duals = worst.map(|worst| DualSolver::new(coarse, worst.quantity.time, control)).transpose()?;
        let mut overall: f64 = 1.0;
        // The second pass must differ from the first to check it, also where a fault is nearest to failure.
        if assessment.passes == 1 {
            overall = 2.0;
            let peaks = assessment.estimates.iter().filter(|it| it.is_pursued() && it.quantity.kind == Kind::Coulomb);
            peaks.filter(|it| it.quantity.is_approximate()).for_each(|peak| self.add_places(coarse, peak, 4.0));
        }
        for (&kind, failing) in &by_kind {
            let local = failing.iter().filter(|it| kind.is_local() || it.quantity.needed_width.is_some());
            local.for_each(|estimate| self.add_places(coarse, estimate, estimate.reduction()));
            if kind == Kind::ProbeStress && failing.iter().all(|estimate| estimate.headway.is_at_corner) {
                continue;
            }
            let worst = failing.iter().map(|estimate| estimate.reduction()).fold(1.0, f64::max);
            let reduction = failing.iter().map(|it| spread_reduction(it)).fold(LEAST_REDUCTION, f64::max);
            self.largest_reduction = self.largest_reduction.max(if kind.is_profile() { worst } else { reduction });
            let shares = match (kind, &duals) {
                (Kind::Length, _) => energy.clone(),
                (Kind::TipFactor, _) => near_tips(coarse, &primal, failing),
                (Kind::PressureField | Kind::DisplacementField, _) | (_, None) => in_l2(coarse, &energy),
                (_, Some(duals)) => {
                    let own = assessment.estimates.iter().filter(|it| it.is_pursued() && it.quantity.kind == kind);
                    let dual = duals.solve(&Vec::from_iter(own.filter(|it| it.reduction() > 0.2 * worst)))?;
                    indicators.product(&primal, &indicators.roughness(&dual), [1.0, duals.shift.recip()])
                }
            };
            self.errors.push(SpreadError { kind: Some(kind), shares, reduction });
            overall = overall.max(reduction.powf(share_in_energy(features, kind, failing)));
        }
        self.errors.push(SpreadError { kind: None, shares: energy, reduction: overall });
        // Where cracks grow, the narrower path and the shorter advances do half of the work.
        if features.model.grows() {
            self.errors.iter_mut().for_each(|error| error.reduction = error.reduction.sqrt());
        }
        Ok(())
    }

    /// Narrower cells wherever a result that is read from them is off.
    fn add_places(&mut self, coarse: &Solution<'_, D>, estimate: &Estimate<D>, reduction: f64) {
        let (quantity, grid) = (&estimate.quantity, &coarse.space.mesh.grid);
        let (is_profile, worst) =
            (quantity.kind.is_profile(), quantity.places.iter().map(|it| it.1).fold(0.0, f64::max));
        for &(place, difference) in &quantity.places {
            let reduction = reduction * if worst > 0.0 { difference / worst } else { 1.0 };
            let narrowing =
                if quantity.kind.is_first_order() { reduction } else { reduction.sqrt() }.min(MOST_AT_A_PLACE);
            let parts = if reduction > 1.0 { read_from(coarse, estimate, place) } else { Vec::new() };
            let reach = if is_profile || parts.len() > 1 { 0.5 } else { 1.5 };
            for part in parts {
                let places = part.corners().iter().copied().chain([part.bounds().centre()]);
                let width = places.map(|place| grid.size_near(&place).max()).fold(0.0, f64::max);
                let needed = quantity.needed_width.filter(|_| quantity.formula_error > 0.5 * estimate.of_cells);
                let narrowing = needed.map_or(narrowing, |needed| width / needed);
                self.local.push(LocalError { cells: Demand { part, width, reach }, narrowing });
            }
        }
    }

    /// Much narrower cells at the corners between rocks that hold the errors up.
    fn add_contrasts(&mut self, coarse: &Solution<'_, D>, assessment: &Assessment<D>) {
        let contrasts = &assessment.contrasts;
        let for_goals = if contrasts.error_per_difference > 0.5 { self.largest_reduction } else { 1.0 };
        let reduction = for_goals.max(contrasts.relative_error / (CONTRASTS_SHARE * assessment.tolerance));
        // In 3D they are lines, which no mesh can afford to narrow so.
        if reduction > 1.0 && D == 2 {
            for (place, narrowing) in contrasts.narrowings(reduction) {
                let cells = Demand::at(place, coarse.space.mesh.grid.size_near(&place).max(), 0.1);
                self.local.push(LocalError { cells, narrowing: narrowing.min(1e4) });
            }
        }
    }

    /// Cells about as narrow as the fronts beside them, where those hold too much of the fluid to be missed.
    fn add_thin_fronts(&mut self, fine: &Solution<'_, D>, assessment: &Assessment<D>) {
        let excess = assessment.thin_fronts / (THIN_FRONTS_SHARE * assessment.tolerance);
        let samples = fine.observation.samples.iter().map(|sample| &sample.fronts);
        let Some(fronts) = samples.max_by(|a, b| a.pressure.total_cmp(&b.pressure)).filter(|_| excess > 1.0) else {
            return;
        };
        let views: Vec<_> = (0..fronts.faces.len()).map(|face| FaceView::new(fine.space, face)).collect();
        // The faces that miss the least stay as they are, up to half of what may be left.
        let mut order: Vec<usize> = (0..views.len()).collect();
        order.sort_by(|&a, &b| fronts.faces[a][0].total_cmp(&fronts.faces[b][0]));
        let missed = |face: usize| fronts.faces[face][0] * views[face].area();
        let mut spare = 0.5 / excess * order.iter().map(|&face| missed(face)).sum::<f64>();
        for face in order {
            spare -= missed(face);
            if spare < 0.0 {
                let (view, depth) = (&views[face], fronts.faces[face][1]);
                let ends = view.corners().take(D).map(corner_place).map(|at| view.position(&at) + view.gap(&at));
                let (width, wanted) = (view.size().max(), 4.0 * depth / excess.sqrt());
                let cells = Demand { part: Simplex::new(&Vec::from_iter(ends)), width: 2.0 * width, reach: 0.0 };
                self.local.push(LocalError { cells, narrowing: (width / wanted).max(1.0) });
            }
        }
    }
}

/// The power of a kind's reduction by which all of the solution gains, since the duals are rough and know nothing of slip.
fn share_in_energy<const D: usize>(features: &Features<'_, D>, kind: Kind, failing: &[&Estimate<D>]) -> f64 {
    let slips = |it: &&Estimate<D>| features.model.cracks[it.quantity.owner].law.slips();
    match kind {
        Kind::TipFactor => 0.0,
        _ if kind.is_local() => 0.2,
        _ if kind.goal() == Some(Goal::Cracks) && failing.iter().any(slips) => 1.0,
        _ => 0.4,
    }
}

/// The part of a result's reduction that is left to the dual, beside the cells at its own places. Along a crack, that is
/// what its differences have in common: twice their root mean square.
fn spread_reduction<const D: usize>(estimate: &Estimate<D>) -> f64 {
    let Quantity { kind, places, difference, formula_error, .. } = &estimate.quantity;
    if kind.is_profile() {
        let mean_square = places.iter().map(|place| place.1 * place.1).sum::<f64>() / places.len() as f64;
        estimate.reduction() * (2.0 * mean_square.sqrt() / difference).min(1.0)
    } else if kind.is_local() {
        (estimate.reduction() * (1.0 - formula_error / estimate.of_cells)).min(MOST_AT_A_PLACE)
    } else {
        estimate.reduction() * (1.0 - formula_error / estimate.of_cells)
    }
}

/// What a result at `centre` is read from. A Coulomb stress is a mean over a window.
fn read_from<const D: usize>(coarse: &Solution<'_, D>, estimate: &Estimate<D>, centre: Vector<D>) -> Vec<Simplex<D>> {
    let is_mean = matches!(estimate.quantity.kind, Kind::Coulomb | Kind::FailureTime);
    let Some(crack) = coarse.space.model.cracks.get(estimate.quantity.owner).filter(|_| is_mean) else {
        return vec![Simplex::new(&[centre])];
    };
    let foot = crack.shape.closest(&centre);
    let across = |row: usize| {
        let length: Vector<D> = foot.frame.row(row).transpose() * crack.law.averaging_length(foot.along);
        let points = [-0.5, -0.25, 0.0, 0.25, 0.5].map(|step| crack.shape.closest(&(centre + length * step)).position);
        Vec::from_iter(points.windows(2).map(|ends| Simplex::new(if ends[0] == ends[1] { &ends[..1] } else { ends })))
    };
    (1..D).flat_map(across).collect()
}

/// The shares of the error in L², which is of one order more than the root of that in energy.
fn in_l2<const D: usize>(coarse: &Solution<'_, D>, energy: &[f64]) -> Vec<f64> {
    let width = |cell: usize| coarse.space.element(cell).size.max();
    energy.iter().enumerate().map(|(cell, share)| share.sqrt() * width(cell).powf(0.5 * D as f64 + 1.0)).collect()
}

/// The shares of the errors in tip factors. Their dual falls off from a tip as the solution does, over the distance.
fn near_tips<const D: usize>(coarse: &Solution<'_, D>, primal: &Roughness, tips: &[&Estimate<D>]) -> Vec<f64> {
    let (grid, cracks) = (&coarse.space.mesh.grid, &coarse.space.model.cracks);
    // Each with twice the radius of its integral. What a formula gets wrong, only the cells at the tip can mend.
    let mut discs = Vec::new();
    for Estimate { quantity, .. } in tips.iter().filter(|tip| tip.quantity.formula_error < 0.5 * tip.error) {
        let radius =
            |place: &Vector<D>| 4.0 * (grid.size_near(place).max() * cracks[quantity.owner].shape.mean_length()).sqrt();
        discs.extend(quantity.places.iter().map(|(place, _)| (*place, radius(place))));
    }
    let tree = BoxTree::new(discs.iter().map(|&(place, _)| Bounds::of(&[place])));
    let of_cell = |(cell, residuals): (usize, &[f64; 2])| {
        let distance = |tip: usize| (discs[tip].0 - grid.centre(cell)).norm();
        let nearest = tree.nearest(&grid.centre(cell), distance).filter(|&tip| distance(tip) < discs[tip].1);
        nearest.map_or(0.0, |tip| residuals[0].powi(2) / (distance(tip) + grid.size(cell).max()))
    };
    primal.residuals.iter().enumerate().map(of_cell).collect()
}
