//! The first cells around bores. A bore's sources are a few cells wide, so they narrow as the mesh is refined, and the
//! difference between two solves shows what they miss. It does so only once they are about as narrow as what lies around them.

use super::{demand::Demand, features::Features};
use crate::{
    fem::bore::{self, Stretch},
    geometry::{Bounds, Simplex},
    model::{Station, Timeline, Well},
};

/// Rock and conduits that take under this share of the tolerance of a bore's flow ask for no cells.
const NEGLIGIBLE: f64 = 0.1;
/// A first source is at most this share of the window wide, or of a conduit.
const WIDEST: f64 = 0.1;
/// Slip has a peak at the bore, which a source rounds off at first order. So there that share is this many tolerances.
const ON_SLIP: f64 = 0.4;

pub fn demands<const D: usize>(features: &Features<'_, D>, well: &Well<D>, tolerance: f64) -> Vec<Demand<D>> {
    let (model, mut demands) = (features.model, Vec::new());
    let Some(bore) = well.bore() else { return demands };
    let (stretches, contacts) = (bore::stretches(model, bore, &features.surfaces), bore::contacts(model, bore));
    let total: f64 = stretches.iter().map(Stretch::capacity).chain(contacts.iter().map(|it| it.capacity(model))).sum();
    let (least, cells) = (NEGLIGIBLE * tolerance * total, bore::reach_in_cells(model));
    let demand = |[from, to]: [Station<D>; 2], reach: f64| {
        let part = Simplex::new(&[from.position, to.position][..1 + usize::from(from.position != to.position)]);
        Demand { part, width: reach.max(bore.least_reach()) / cells, reach: 0.5 * cells }
    };
    for contact in contacts.iter().filter(|contact| contact.capacity(model) > least || contact.is_followed(model)) {
        let crack = &model.cracks[contact.crack];
        let share = if crack.law.slips() { WIDEST.min(ON_SLIP * tolerance) } else { WIDEST };
        let reach = if contact.is_followed(model) { 0.0 } else { share * crack.shape.extent().min(model.extent()) };
        demands.extend(Station::segments(&contact.stations).map(|ends| demand(ends, reach)));
    }
    let lag = if let Timeline::Transient(it) = &model.time { it.shortest_lag(well.control.schedules()) } else { None };
    for stretch in stretches.iter().filter(|stretch| stretch.capacity() > least) {
        let spread = lag.map_or(f64::INFINITY, |lag| (stretch.diffusivity() * lag).sqrt());
        let length = if D == 2 { f64::INFINITY } else { Station::length(&stretch.stations) };
        let widest = spread.min(length).min(WIDEST * model.extent()).max(bore.least_reach());
        let [start, end] = Station::ends(&stretch.stations).map(|end| end.depth);
        let parts = ((end - start) / widest).ceil().clamp(1.0, 1e4);
        for part in 0..parts as usize {
            let stations = Station::between(
                &stretch.stations,
                [0.0, 1.0].map(|side| start + (end - start) * (part as f64 + side) / parts),
            );
            let ends = Station::ends(&stations);
            let reach = widest.min(2.0 * clearance(features, well, stretch, &demand(ends, widest).part, widest));
            demands.extend(Station::segments(&stations).map(|ends| demand(ends, reach)));
        }
    }
    demands
}

/// The distance from a part of a stretch to the nearest probe, other bore, side or surface, if that is under `most`.
fn clearance<const D: usize>(
    features: &Features<'_, D>,
    well: &Well<D>,
    stretch: &Stretch<D>,
    part: &Simplex<D>,
    most: f64,
) -> f64 {
    let (model, middle) = (features.model, part.bounds().centre());
    let Some(bore) = well.bore() else { return most };
    let surfaces =
        features.surfaces_in(&Bounds::of(&[middle]).grown(most)).into_iter().map(|surface| features.surfaces[surface]);
    let to_probes = model.probes.iter().map(|probe| 0.5 * part.distance(&probe.position));
    let to_others = model.other_bores(well).map(|other| bore::distance_to(other, &middle));
    stretch.distances(model, bore, surfaces, &middle, most).chain(to_others).chain(to_probes).fold(most, f64::min)
}
