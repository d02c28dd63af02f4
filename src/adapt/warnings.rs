//! What a run on a chosen mesh says of the results that are not as sure as asked.

use super::{assessment::Assessment, estimate::Estimate, kind::Kind, refine::Stop};
use crate::{
    geometry::Vector,
    model::MeshChoice,
    wording::{coordinates, listed, named},
};

impl<const D: usize> Assessment<D> {
    /// For the last pass. `most_unknowns` is the case's limit, or less if the memory cannot hold that.
    pub fn warnings(&self, stop: &Stop, choice: &MeshChoice<D>, most_unknowns: usize) -> Vec<String> {
        let mut missed: Vec<_> = self.estimates.iter().filter(|it| it.is_goal && it.excess() > 1.0).collect();
        missed.sort_by(|a, b| b.excess().total_cmp(&a.excess()));
        let (far, near): (Vec<&Estimate<D>>, Vec<_>) = missed.iter().partition(|it| it.of_far_rock > 0.5 * it.error);
        // A tip's factor is finite, although it is read at a corner.
        let is_singular = |it: &Estimate<D>| it.headway.is_at_corner && it.quantity.kind != Kind::TipFactor;
        let list = |counts: &dyn Fn(&Estimate<D>) -> bool| {
            listed(near.iter().filter(|it| counts(it)).map(|it| self.describe(it)))
        };
        let far_cause = match self.has_far_beds {
            true => {
                "thin beds that go on further than the mesh can follow them; raise mesh.max_unknowns, or give the domain sides"
            }
            false => {
                "rock far beyond the domain, and may have no finite value without sides; enlarge the domain, or give it sides"
            }
        };
        let cause = match stop {
            Stop::Failed(reason) => format!("the solve on the next mesh failed: {reason}"),
            Stop::Unknowns if most_unknowns < choice.max_unknowns => format!(
                "the job's memory holds only {most_unknowns} unknowns, so mesh.max_unknowns was lowered to that; allow more \
                 memory, raise mesh.tolerance, or name fewer mesh.goals"
            ),
            Stop::Unknowns => format!(
                "mesh.max_unknowns stops it at {most_unknowns}; raise that or mesh.tolerance, or name fewer mesh.goals"
            ),
            Stop::Done => "no finer mesh helps; raise mesh.tolerance, or name fewer mesh.goals".to_owned(),
        };
        let warnings = [
            listed(far.iter().map(|it| self.describe(it)))
                .map(|list| format!("the tolerance is not met by {list}, since it depends on {far_cause}")),
            list(&|it| !it.headway.is_unsettled).map(|list| format!("the tolerance is not met by {list}, since {cause}")),
            list(&|it| it.headway.is_unsettled && is_singular(it)).map(|list| {
                format!(
                    "the tolerance is not met by {list}: finer meshes do not settle it, so it may have no finite value at that \
                     tip or corner, and its estimate is only the last change; read it further from that place"
                )
            }),
            list(&|it| it.headway.is_unsettled && !is_singular(it)).map(|list| {
                format!(
                    "the tolerance is not met by {list}, since finer meshes have stopped lowering the estimate; raise \
                     mesh.tolerance, or look for a gap or a contrast that is sharper than it is meant to be"
                )
            }),
            (self.has_skin && !missed.is_empty()).then(|| {
                "an output comes so soon after a sudden load that the drained skin at a held pressure is thinner than the \
                 cells; a later first output is easier to get right"
                    .to_owned()
            }),
            self.contrasts.worst_place().filter(|_| self.contrasts.relative_error > self.tolerance && !missed.is_empty()).map(|place| {
                format!(
                    "permeable rocks touch only at a corner near {}, and the flow through such a point converges very slowly; \
                     let them overlap, or part them; if it is the staircase of a thin bed, raise mesh.max_unknowns",
                    self.coordinates(place)
                )
            }),
            named("crack", &self.marginal).map(|names| {
                format!(
                    "{names}: the peak Coulomb stress is within its error of 0, so it is not sure whether or when it fails; \
                     lower mesh.tolerance to tell"
                )
            }),
        ];
        warnings.into_iter().flatten().collect()
    }

    fn coordinates(&self, place: Vector<D>) -> String {
        coordinates(&(self.origin + place), 1e3 * self.finest)
    }

    fn describe(&self, estimate: &Estimate<D>) -> String {
        let pointer = &estimate.quantity.pointer;
        let name = match (estimate.quantity.kind, pointer.rsplit_once('/')) {
            (Kind::JumpProfile | Kind::TractionProfile, Some((crack, column))) => format!("the {column} along {crack}"),
            _ => pointer.clone(),
        };
        let place = estimate.quantity.place().map(|place| format!(" near {}", self.coordinates(place)));
        format!("{name}{} ({:.1} times what it allows)", place.unwrap_or_default(), estimate.excess())
    }
}
