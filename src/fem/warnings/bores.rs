//! Bores whose sources are too wide for their outputs, or for what lies around them.

use crate::{
    fem::{
        bore::{self, Cylinder, Stretch},
        space::Space,
    },
    geometry::{Simplex, Vector, is_clear},
    model::{Bore, MeshPlan, Station, Well},
    wording::{listed, named, percent},
};

/// On a given mesh, a relative error in a bore's pressure from this on gets a warning.
const NOTABLE: f64 = 0.01;
/// Four fifths of a source lie within this share of its reach.
const CORE: f64 = 0.5;
/// A stretch counts from this share of a bore's flow on.
const LEAST_SHARE: f64 = 0.05;
/// The source of a bore that ends in permeable rock is too wide from this share of its length on.
const WIDEST: f64 = 0.2;

pub fn warnings<const D: usize>(space: &Space<'_, D>) -> Vec<Option<String>> {
    let (model, surfaces) = (space.model, space.mesh.surfaces());
    let (mut too_soon, mut too_coarse, mut crowded) = (Vec::new(), Vec::new(), Vec::new());
    let (mut too_near, mut rough_probes) = (Vec::new(), Vec::new());
    for (well, bore) in model.wells.iter().filter_map(|well| Some((well, well.bore()?))) {
        let stretches = bore::stretches(model, bore, &surfaces);
        let described = |error: f64| format!("\"{}\" (by about {})", well.name, percent(error));
        let notable = if let MeshPlan::Chosen(choice) = &model.mesh { choice.tolerance } else { NOTABLE };
        let least = bore::early_error(model, well, &stretches, |_| bore.least_reach());
        too_soon.extend((least > notable).then(|| described(least)));
        let of_crowding = bore::crowding_error(model, well, &stretches, &surfaces);
        too_near.extend((of_crowding > notable).then(|| described(of_crowding)));
        if space.mesh.grid.leaves().is_none() {
            for contact in bore::contacts(model, bore) {
                let reach = Cylinder::new(space, bore, &contact.stations).reach;
                let near =
                    model.probes.iter().filter(|probe| (probe.position - contact.middle()).norm() < CORE * reach);
                rough_probes.extend(near.map(|probe| &probe.name));
            }
            let error = bore::early_error(model, well, &stretches, |stretch| {
                Cylinder::new(space, bore, &stretch.stations).reach
            });
            too_coarse.extend((error > NOTABLE + least).then(|| described(error)));
            let total: f64 = stretches.iter().map(Stretch::capacity).sum();
            let mut counted = stretches.iter().filter(|stretch| stretch.capacity() > LEAST_SHARE * total);
            crowded.extend(counted.any(|stretch| is_crowded(space, well, bore, stretch)).then_some(&well.name));
        }
    }
    vec![
        listed(too_soon).map(|list| {
            format!(
                "an output comes so soon after a change that the pressure has not spread far past the bore, so on any mesh the \
                 bore's pressure is off then: {list}; read it later, or check the permeability and a negative skin"
            )
        }),
        listed(too_coarse).map(|list| {
            format!(
                "an output comes so soon after a change that the pressure has not spread past the cells around the bore, so the \
                 bore's pressure is off then: {list}; refine the mesh there, or leave out \"mesh\""
            )
        }),
        listed(too_near).map(|list| {
            format!(
                "a bore lies within a few radii of another, a crack, an edge or a side, so on any mesh its pressure is off: \
                 {list}. A negative skin multiplies the radius by exp(−skin); move the bore, or raise its skin"
            )
        }),
        named("probe", rough_probes).map(|names| {
            format!(
                "{names}: it lies within about a cell of where a bore meets a conduit, so its pressure is rough; refine the mesh \
                 there, or leave out \"mesh\""
            )
        }),
        named("well", crowded).map(|names| {
            format!(
                "the bore of {names} is only a few cells long, or lies within about a cell of a crack, another rock, a side or \
                 another bore, so its pressure is rough; refine the mesh there, or leave out \"mesh\""
            )
        }),
    ]
}

fn is_crowded<const D: usize>(space: &Space<'_, D>, well: &Well<D>, bore: &Bore<D>, stretch: &Stretch<D>) -> bool {
    let (model, cylinders) = (space.model, Cylinder::along(space, bore, stretch));
    let is_near = |cylinder: &Cylinder<D>, point: &Vector<D>| {
        let [distance, along] = cylinder.place(point);
        distance > cylinder.widening * bore.radius && distance < CORE * cylinder.reach && along.abs() <= 0.5
    };
    let others = || model.other_bores(well).flat_map(|other| other.path.segments());
    let cracks = Vec::from_iter(model.cracks.iter().map(|crack| &crack.shape));
    let differs = |cylinder: &Cylinder<D>| {
        let own = model.formation_at(&cylinder.centre);
        let is_on_side = |point: &Vector<D>| {
            (0..D).any(|axis| {
                [0.0, model.size[axis]].iter().any(|&side| {
                    cylinder.centre[axis] == side && (point[axis] - side) * (0.5 * model.size[axis] - side) < 0.0
                })
            })
        };
        let ring = (0..8).map(|step| {
            cylinder.position(
                &(cylinder.radial(0.1 + f64::from(step) * std::f64::consts::FRAC_PI_4) * CORE * cylinder.reach),
                0.0,
            )
        });
        ring.filter(|point| !is_on_side(point)).any(|point| {
            let start = cylinder.centre + (point - cylinder.centre).normalize() * bore.radius;
            !(model.domain().contains(&point)
                && is_clear(&cracks, &start, &point)
                && own.is_same(&model.formation_at(&point)))
        }) || others().any(|ends| is_near(cylinder, &Simplex::new(&ends[..D - 1]).closest(&cylinder.centre)))
    };
    let ends_freely = D == 3 && stretch.normals.contains(&None);
    let open: f64 = bore.path.0.iter().map(|stations| Station::length(stations)).sum();
    (ends_freely && cylinders[0].reach > WIDEST * open)
        || 4 * cylinders.iter().filter(|cylinder| differs(cylinder)).count() > cylinders.len()
}
