//! Estimates every result's error after a pass.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{
    contrasts::Contrasts,
    estimate::{Estimate, Headway},
    far_rock,
    features::Features,
    kind::Kind,
    observation::{RunScales, Solution},
    quantities::{self, Quantity, largest},
    refine::{Refined, is_stepped},
};
use crate::{
    geometry::Vector,
    model::{MeshChoice, Timeline, Transient},
    report::Accuracy,
};

/// No scale is under this share of the run's own.
const LEAST_SCALE: f64 = 0.01;
/// No difference counts as less than this share of the largest of its kind.
const SHARE_OF_KIND: f64 = 0.25;
/// No estimate uses less of its tolerance than this share of what the worst goal uses.
const SHARE_OF_RUN: f64 = 0.2;
/// The same of the whole tolerance in 3D, whose meshes stay so coarse that errors of opposite sign often cancel.
const LEAST_SHARE_IN_3D: f64 = 1.0 / 3.0;
/// No pass is trusted to lower an error by more than this factor.
const MOST_REDUCTION: f64 = 30.0;
/// The share of the change since the pass before that counts, as the largest of a series' changes is partly scatter.
const CHANGE_SHARE: f64 = 0.8;

pub struct Assessment<const D: usize> {
    pub passes: usize,
    pub tolerance: f64,
    pub estimates: Vec<Estimate<D>>,
    /// The relative error from the fronts that are too thin for their cells.
    pub thin_fronts: f64,
    /// Whether a drained skin is thinner than its cells.
    pub has_skin: bool,
    /// Whether some thin beds go on beyond where the mesh follows them.
    pub has_far_beds: bool,
    pub contrasts: Contrasts<D>,
    kinds: BTreeMap<(Kind, bool), Largest>,
    /// The faults that may or may not fail, by the estimates.
    pub marginal: Vec<String>,
    /// The domain's lowest corner, and the width of the finest cells that there can be.
    pub origin: Vector<D>,
    pub finest: f64,
}

/// Among the results of one kind.
#[derive(Clone, Copy, Default)]
struct Largest {
    size: f64,
    difference: f64,
}

/// What the estimates of a pass are made from.
struct Estimator<'a, const D: usize> {
    choice: &'a MeshChoice<D>,
    mesh: &'a Refined<D>,
    earlier: Option<&'a Assessment<D>>,
    kinds: BTreeMap<(Kind, bool), Largest>,
    run: RunScales,
    /// Each crack's extent and measure.
    lengths: Vec<[f64; 2]>,
    /// For each crack, whether draws are judged on it.
    is_drawn: Vec<bool>,
    /// And whether it has rate and state. Its Coulomb stress then decides nothing, and has no bound where slip has stopped.
    creeps: Vec<bool>,
    /// Whether cracks grow. The pressure that starts to fill a shut one has no bound, so peaks between the outputs are then no goals.
    grows: bool,
    thin_fronts: f64,
    of_contrasts: f64,
    of_far_rock: FxHashMap<String, f64>,
    /// The least error for each unit of difference, where a skin or a contrast slows the convergence of every result.
    least_factor: f64,
    /// The relative error that time steps leave in every result, unseen by a difference.
    of_steps: f64,
    /// If it took time steps.
    stepped: Option<&'a Transient>,
}

impl<const D: usize> Assessment<D> {
    /// `solutions` are on `mesh` and on the same halved. `held` is as the first, with the far rock held.
    pub fn new(
        features: &Features<'_, D>,
        choice: &MeshChoice<D>,
        solutions: &[Solution<'_, D>; 2],
        held: Option<Solution<'_, D>>,
        mesh: &Refined<D>,
        earlier: Option<&Self>,
    ) -> Self {
        let (model, fine) = (features.model, &solutions[1]);
        let (quantities, run) = (quantities::all(features, solutions), fine.observation.scales(fine.space));
        let fronts = fine.observation.samples.iter().map(|sample| sample.fronts.pressure).fold(0.0, f64::max);
        let thin_fronts = if run.pressure[0] > run.pressure[1] { fronts / run.pressure[0] } else { 0.0 };
        let mut kinds = BTreeMap::<_, Largest>::new();
        // The stress at a corner may have no bound, and says nothing of that elsewhere.
        for quantity in &quantities {
            let counts = f64::from(quantity.kind != Kind::ProbeStress || !quantity.is_at_corner(features));
            let Largest { size, difference } = kinds.entry(quantity.group()).or_default();
            (*size, *difference) = (size.max(counts * quantity.size), difference.max(counts * quantity.difference));
        }
        let lengths = model.cracks.iter().map(|crack| [crack.shape.extent(), crack.shape.measure()]).collect();
        let stepped = match &model.time {
            Timeline::Transient(transient) if fine.summary.solver.steps > 0 => Some(transient),
            _ => None,
        };
        let of_steps = if stepped.is_some() && is_stepped(model) { mesh.time_tolerance } else { 0.0 };
        let has_skin = fine.observation.skin_drop > 0.1 * run.pressure[0];
        // They are found from nested meshes.
        let contrasts =
            if model.grows() { Contrasts::default() } else { Contrasts::new(features, solutions, run.pressure[1]) };
        let least_factor =
            if has_skin { Kind::FIRST_ORDER } else { 0.0 }.max(Kind::FIRST_ORDER * contrasts.error_per_difference);
        let of_contrasts = contrasts.relative_error;
        let of_far_rock =
            held.map(|held| far_rock::errors(features, &[held, solutions[0]], mesh.reach)).unwrap_or_default();
        let estimator = Estimator {
            choice,
            mesh,
            earlier,
            kinds,
            run,
            lengths,
            grows: model.grows(),
            is_drawn: model.cracks.iter().map(|crack| model.draws.is_some() && crack.law.is_locked_fault()).collect(),
            creeps: model.cracks.iter().map(|crack| crack.law.rate_state().is_some()).collect(),
            thin_fronts,
            of_contrasts,
            of_far_rock,
            least_factor,
            of_steps,
            stepped,
        };

        let before: FxHashMap<&str, &Estimate<D>> =
            earlier.iter().flat_map(|it| &it.estimates).map(|it| (it.quantity.pointer.as_str(), it)).collect();
        let estimate = |quantity: Quantity<D>| {
            let before = before.get(quantity.pointer.as_str()).copied();
            let mut estimate = estimator.estimate(quantity, before);
            estimate.follow(before, features, contrasts.lasting_error, mesh.reach.is_finite());
            estimate
        };
        let mut estimates: Vec<_> = quantities.into_iter().map(estimate).collect();
        let marginal =
            excuse_marginal_failures(&mut estimates, solutions).map(|crack| model.cracks[crack].name.clone()).collect();
        let mut assessment = Self {
            passes: earlier.map_or(1, |earlier| earlier.passes + 1),
            tolerance: choice.tolerance,
            estimates,
            thin_fronts,
            has_skin,
            has_far_beds: mesh.reach.is_finite(),
            contrasts,
            kinds: estimator.kinds,
            marginal,
            origin: model.origin,
            finest: features.finest,
        };
        // Two meshes may agree by chance on all results of a kind, as where a tip falls alike in both.
        let least = if D == 2 { SHARE_OF_RUN * assessment.excess().min(1.0) } else { LEAST_SHARE_IN_3D };
        for estimate in assessment.estimates.iter_mut().filter(|it| it.quantity.is_approximate()) {
            estimate.error = estimate.error.max(least * estimate.allowed.min(estimate.quantity.size));
        }
        assessment
    }

    /// Among the results that the next mesh is chosen for.
    pub fn worst(&self) -> Option<&Estimate<D>> {
        self.estimates.iter().filter(|it| it.is_pursued()).max_by(|a, b| a.excess().total_cmp(&b.excess()))
    }

    pub fn excess(&self) -> f64 {
        self.worst().map_or(0.0, Estimate::excess)
    }

    /// The same of what the far rock alone causes.
    pub fn far_excess(&self) -> f64 {
        let goals = self.estimates.iter().filter(|it| it.is_pursued() && it.of_far_rock > 0.0);
        goals.map(|it| it.of_far_rock / it.allowed).fold(0.0, f64::max)
    }

    /// The least scale of a goal, over the run's own.
    pub fn least_scale_share(&self) -> f64 {
        let goals = self.estimates.iter().filter(|it| it.is_pursued() && it.quantity.is_approximate());
        goals.map(|it| it.scale_share).fold(1.0, f64::min)
    }

    /// The results that the next mesh must improve.
    pub fn pursued(&self) -> impl Iterator<Item = &Estimate<D>> {
        self.estimates.iter().filter(|it| it.is_pursued() && it.reduction() > 1.0)
    }

    /// `is_resolved` says that the first mesh had all the case's features.
    pub fn accuracy(&self, is_resolved: bool) -> Accuracy {
        let is_reported = |it: &&Estimate<D>| !it.quantity.values.is_empty() || it.quantity.kind.goal().is_none();
        let reported = self.estimates.iter().filter(is_reported);
        Accuracy {
            tolerance: self.tolerance,
            met: is_resolved && self.estimates.iter().all(|it| !it.is_goal || it.excess() <= 1.0),
            passes: self.passes,
            errors: reported.map(|it| (it.quantity.pointer.clone(), it.error)).collect(),
            marginal: self.marginal.clone(),
        }
    }
}

impl<const D: usize> Estimator<'_, D> {
    /// `before` is that of the same result in the pass before.
    fn estimate(&self, quantity: Quantity<D>, before: Option<&Estimate<D>>) -> Estimate<D> {
        let (Self { choice, of_steps, .. }, kind) = (self, quantity.kind);
        let [own, rounding] = kind.own_scale(&self.run, self.lengths.get(quantity.owner).copied().unwrap_or_default());
        let scale = self.kinds[&(kind, false)]
            .size
            .max(self.kinds[&quantity.group()].size)
            .max(quantity.size)
            .max(LEAST_SCALE * own);
        let of_cells = self.of_difference(&quantity).max(self.of_change(&quantity, before)) + quantity.formula_error;
        let others = match kind {
            // Two meshes may run away in the very same step.
            _ if !(quantity.is_approximate() || kind == Kind::InstabilityTime && quantity.size > 0.0) => 0.0,
            Kind::SlippingFraction => *of_steps,
            Kind::FailureTime | Kind::InstabilityTime => {
                let within_step = self.stepped.map_or(0.0, |it| it.event_step::<D>(choice.tolerance, quantity.size));
                (self.thin_fronts + of_steps) * quantity.size + within_step
            }
            Kind::PressureToSlip => 0.0,
            _ if quantity.is_peak => self.thin_fronts * quantity.size + Transient::PEAK_SLACK * of_steps * scale,
            _ => self.thin_fronts * quantity.size + of_steps * scale,
        };
        let of_contrasts = if quantity.is_approximate() { self.of_contrasts * quantity.size } else { 0.0 };
        let of_far_rock = self.of_far_rock.get(&quantity.pointer).copied().unwrap_or_default();
        // Draws may fail anywhere along a fault.
        let is_drawn = kind == Kind::TractionProfile && self.is_drawn[quantity.owner];
        let slack = if is_drawn { Kind::MeanTraction } else { kind }.slack::<D>();
        let is_goal = kind.goal().map_or(choice.goals.is_empty(), |goal| choice.goals.contains(&goal));
        let is_goal =
            is_goal && !(kind == Kind::Coulomb && self.creeps[quantity.owner]) && !(self.grows && quantity.is_peak);
        Estimate {
            error: of_cells.max(of_contrasts) + of_far_rock + others,
            of_cells,
            of_far_rock,
            allowed: (choice.tolerance * slack * scale).max(rounding),
            scale_share: if own > rounding { (scale / own).min(1.0) } else { 1.0 },
            is_goal: is_drawn || is_goal && kind != Kind::PressureToSlip,
            headway: Headway::default(),
            quantity,
        }
    }

    /// Errors of opposite sign may cancel in one difference. They seldom do in the largest of its kind.
    fn of_difference(&self, quantity: &Quantity<D>) -> f64 {
        let is_alike = quantity.is_approximate()
            && !matches!(quantity.kind, Kind::FailureTime | Kind::InstabilityTime | Kind::SlippingFraction);
        let of_kind = if is_alike { SHARE_OF_KIND * self.kinds[&quantity.group()].difference } else { 0.0 };
        // A rim's cells are too many to be so small that their error of first order is lost in the rest.
        let factor = if quantity.spans_rim { Kind::FIRST_ORDER } else { quantity.kind.error_per_difference() };
        factor.max(self.least_factor) * quantity.difference.max(of_kind)
    }

    /// Richardson's, from the change since the pass before. The factor by which the error has fallen is a mean of what was
    /// planned and what the differences show.
    fn of_change(&self, quantity: &Quantity<D>, before: Option<&Estimate<D>>) -> f64 {
        let (Some(earlier), Some(before), kind) = (self.earlier, before, quantity.kind) else { return 0.0 };
        let changes = quantity.values.iter().zip(&before.quantity.values).map(|(now, then)| now - then);
        let planned =
            [None, Some(kind)].iter().filter_map(|kind| self.mesh.reductions.get(kind)).fold(1.0, |a, &b| b.max(a));
        let shown = earlier.kinds[&quantity.group()].difference / self.kinds[&quantity.group()].difference;
        let reduction = (planned * shown.max(planned)).sqrt().clamp(2.0, MOST_REDUCTION);
        largest(&Vec::from_iter(changes)) * CHANGE_SHARE / (reduction - 1.0)
    }
}

/// Frees the failure time of each fault whose peak Coulomb stress lies within its error of 0, and gives those faults. One
/// that slips stays at 0 by its law, so there it is the slip that must be clear of its error.
fn excuse_marginal_failures<const D: usize>(
    estimates: &mut [Estimate<D>],
    solutions: &[Solution<'_, D>; 2],
) -> impl Iterator<Item = usize> + use<D> {
    let mut marginal = Vec::new();
    for own in estimates
        .chunk_by_mut(|a, b| (a.quantity.kind.goal(), a.quantity.owner) == (b.quantity.kind.goal(), b.quantity.owner))
    {
        // A peak between the outputs comes after its series.
        let of = |kind: Kind| own.iter().rposition(|it| it.quantity.kind == kind);
        let (Some(coulomb), Some(moment), Some(failure)) = (of(Kind::Coulomb), of(Kind::Moment), of(Kind::FailureTime))
        else {
            continue;
        };
        let (crack, peak) =
            (own[coulomb].quantity.owner, own[coulomb].quantity.values.iter().copied().fold(f64::MIN, f64::max));
        let stabilities = solutions.each_ref().map(|it| it.summary.cracks[crack].stability.as_ref());
        let fails = stabilities.map(|it| it?.first_failure_time);
        let has_slid =
            solutions[1].space.model.cracks[crack].law.slips() && own[moment].quantity.size > own[moment].error;
        // Under rate and state it is the slip that must be clear of the law's distance.
        let by_slip = solutions[1].space.model.cracks[crack].law.rate_state().map(|law| {
            let slip = largest(&solutions[1].summary.cracks[crack].max_slip);
            let error = slip * own[moment].error / own[moment].quantity.size;
            law.distance.values().iter().all(|distance| (slip - distance).abs() > error)
        });
        let is_sure = fails == [Some(0.0); 2] || (has_slid && fails[1].is_some()) || peak.abs() > own[coulomb].error;
        if (!by_slip.unwrap_or(is_sure) && own[coulomb].error > 0.0) || fails[0].is_some() != fails[1].is_some() {
            own[failure].is_goal = false;
            marginal.push(crack);
        }
    }
    marginal.into_iter()
}
