//! A whole case, part by part.

use std::{array::from_fn, sync::Arc};

use super::{
    clock::Clock,
    coordinates::{self, CoordinateMap},
    cracks, in_situ,
    keys::{CaseKeys, InitialKeys, MethodKeys, ProbeKeys},
    law::LawContext,
    limits::Counted,
    loads,
    material::{self, Base},
    mesh, nonlinear_laws,
    reader::{Names, Node, Site},
    regions,
    reservoir::{SimulatorRun, no_flow},
    settings, unbounded, wells,
};
use crate::{
    geometry::Simplex,
    model::{AnyModel, Method, Model, Probe, Unbounded},
};

/// The case's name and its model.
pub fn read(case: &Node) -> Option<(Option<String>, AnyModel)> {
    case.object(CaseKeys::ALL)?;
    case.optional(CaseKeys::schema, Node::text);
    let name = case.optional(CaseKeys::name, |node| node.name().map(str::to_owned));
    case.reader.units.get_or_init(|| settings::units(case));
    // Where these disagree, the odd one out gets the error.
    let lengths =
        ["/domain/min", "/domain/max", "/mesh/cells"].map(|list| case.value.pointer(list)?.as_array().map(Vec::len));
    let votes = |axes| lengths.iter().filter(|&&length| length == Some(axes)).count();
    let model = match case.get(CaseKeys::reservoir) {
        Some(node) if votes(2) > votes(3) => {
            return node.refuse("needs a 3D case; give the domain a third axis, or leave it out");
        }
        // All else may depend on its grid and its steps.
        Some(node) => AnyModel::Solid(Box::new(model(case, Some(SimulatorRun::read(&node)?))?)),
        None if votes(3) > votes(2) => AnyModel::Solid(Box::new(model(case, None)?)),
        None => AnyModel::Plane(Box::new(model(case, None)?)),
    };
    Some((name?, model))
}

fn model<const D: usize>(case: &Node, run: Option<SimulatorRun>) -> Option<Model<D>> {
    let (map, has_reservoir) = (CoordinateMap::<D>::read(case, run.as_ref()), run.is_some());
    if has_reservoir {
        no_flow::check(case);
    }
    let thickness = coordinates::thickness::<D>(case);
    let [has_depth, is_section] = [in_situ::has_depth, in_situ::is_section].map(|holds| D == 2 && holds(case));
    case.reader.site.update(|site| Site { has_depth, is_section, has_reservoir, ..site });
    let published = case.get(CaseKeys::method).is_some_and(|method| method.get(MethodKeys::enforcement).is_some());
    let mesh = mesh::read(case, &map, published);
    let material = case.need(CaseKeys::material, |node| material::read(node, Base::Nothing));
    let time = if has_reservoir {
        Some(case.object_or_empty(CaseKeys::time))
    } else {
        case.need(CaseKeys::time, |it| Some(it.clone()))
    };
    let (time, clock) = time.and_then(|node| Some((node.clone(), Clock::read(&node, run.as_ref())?))).unzip();
    let clock = clock.unwrap_or_default();
    let method = case.or(CaseKeys::method, Method::default(), |node| settings::method(node, clock.steady));
    let context = LawContext { solid: D == 3, steady: clock.steady, published, is_map: in_situ::is_map::<D>(case) };

    let sides = match case.get(CaseKeys::boundaries).filter(|node| !node.value.is_string()) {
        Some(node) => loads::sides(&node, &clock),
        None => Some(map.unbounded.map_or_else(|| from_fn(|_| Default::default()), Unbounded::sides)),
    };
    let wells = case.or(CaseKeys::wells, vec![], |node| wells::read(node, &map, &clock, published));
    let cracks = case.or(CaseKeys::cracks, vec![], |node| cracks::read(node, &map, context, run.as_ref()));
    let regions = case
        .or(CaseKeys::regions, vec![], |node| regions::read(node, &map, &clock, material.as_ref(), cracks.as_deref()));
    let in_situ = in_situ::read(case, &map.origin, map.window);
    let initial_pressure = case.or(CaseKeys::initial, 0.0, |node| initial_pressure(node, clock.steady));
    let time = time.and_then(|node| clock.timeline(&node));
    let field_formats = settings::field_formats(case);
    let probes = case.or(CaseKeys::probes, vec![], |node| probes(node, &map));

    let mut model = Model {
        units: case.units().clone(),
        origin: map.origin,
        size: map.domain?.max,
        window: map.window?,
        unbounded: map.unbounded,
        thickness: thickness?,
        mesh: mesh?,
        material: material?,
        regions: regions?,
        sides: sides?,
        reservoir: None,
        wells: wells?,
        cracks: cracks?,
        probes: probes?,
        in_situ: in_situ?,
        initial_pressure: initial_pressure?,
        time: time?,
        method: method?,
        field_formats: field_formats?,
        draws: None,
    };
    for rate in model.wells.iter_mut().flat_map(|well| &mut well.control.rate.values) {
        *rate /= model.thickness.unwrap_or(1.0);
    }
    if let Some(run) = run {
        model.reservoir = Some(Arc::new(run.finish(&model)?));
    }
    if case.get(CaseKeys::domain).is_none() {
        let on_cracks = model.cracks.iter().flat_map(|crack| crack.shape.facets().flat_map(Simplex::corners));
        let places = on_cracks.chain(model.probes.iter().map(|probe| &probe.position)).copied();
        model.window = places.chain([model.window.min, model.window.max]).collect();
    }
    mesh::complete(case, &mut model)?;
    unbounded::check(case, &model)?;
    nonlinear_laws::check(case, &model)?;
    for crack in model.cracks.iter().filter(|crack| crack.law.grows() && crack.shape.tips().is_empty()) {
        let detail = format!("has no effect on {:?}, which has no tip inside the rock", crack.name);
        case.reader.warn(&format!("{}/growth", crack.pointer), &detail);
    }
    if model.transient().is_some_and(|it| it.start.is_some()) && model.calendar().is_none() {
        case.reader.warn("/time/start", "the run ends after the year 9999, so its results get no dates");
    }
    material::plausibility::doubt_friction(case, &model.cracks);
    let has_friction = model.cracks.iter().any(|crack| crack.law.friction.is_some() || crack.law.grows());
    if let Some(node) = case.get(CaseKeys::in_situ).filter(|_| !has_friction) {
        node.warn("has no effect, since no crack has \"friction\" or \"growth\"; the results are changes from it");
    }
    Some(model)
}

fn initial_pressure(node: &Node, steady: bool) -> Option<f64> {
    node.object(InitialKeys::ALL)?;
    let pressure = node.or(InitialKeys::pressure, 0.0, Node::quantity)?;
    if steady && pressure != 0.0 {
        node.warn("has no effect in a steady case");
        return Some(0.0);
    }
    Some(pressure)
}

fn probes<const D: usize>(node: &Node, map: &CoordinateMap<D>) -> Option<Vec<Probe<D>>> {
    let mut names = Names::default();
    node.list(Counted::Probes, |node| {
        node.object(ProbeKeys::ALL)?;
        let name = names.read(node, ProbeKeys::name);
        let position = node.need(ProbeKeys::position, |node| map.inside(node));
        Some(Probe { name: name?, position: position? })
    })
}
