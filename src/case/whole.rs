//! A whole case, part by part.

use std::array::from_fn;

use super::{
    clock::Clock,
    cracks, in_situ, keys,
    law::Setting,
    limits::Counted,
    loads,
    material::{self, Base},
    quantity::Measure,
    reader::{Names, Node},
    regions, settings,
    space::Space,
};
use crate::model::{AnyModel, Model, Probe};

/// The case's name and its model.
pub fn read(case: &Node) -> Option<(Option<String>, AnyModel)> {
    case.object(keys::CASE)?;
    case.optional("$schema", Node::text);
    let name = case.optional("name", |node| node.text().map(str::to_owned));
    case.reader.units.get_or_init(|| settings::units(case));
    // Where these disagree, the odd one out gets the fault.
    let lengths =
        ["/domain/min", "/domain/max", "/mesh/cells"].map(|list| case.value.pointer(list)?.as_array().map(Vec::len));
    let votes = |axes| lengths.iter().filter(|&&length| length == Some(axes)).count();
    let model = if votes(3) > votes(2) {
        AnyModel::Solid(Box::new(model(case)?))
    } else {
        AnyModel::Plane(Box::new(model(case)?))
    };
    Some((name?, model))
}

fn model<const D: usize>(case: &Node) -> Option<Model<D>> {
    let space = Space::<D>::read(case);
    let mesh = case.need("mesh", "its \"cells\" along each axis").and_then(|node| space.mesh(&node));
    let material = case.need("material", "the rock's properties").and_then(|node| material::read(&node, Base::Nothing));
    let time = case.need("time", "its \"end\", or {\"steady\": true}");
    let (time, clock) = time.and_then(|node| Clock::read(&node).map(|clock| (node, clock))).unzip();
    let clock = clock.unwrap_or_default();
    let method = case.optional("method", |node| settings::method(node, clock.steady));
    let published = case.get("method").is_some_and(|method| method.get("enforcement").is_some());
    let setting = Setting { solid: D == 3, steady: clock.steady, published };

    let regions = case.optional("regions", |node| regions::read(node, &space, &clock, material.as_ref()));
    let sides = case.optional("boundaries", |node| loads::sides(node, &clock));
    let wells = case.optional("wells", |node| loads::wells(node, &space, &clock));
    let cracks = case.optional("cracks", |node| cracks::read(node, &space, setting));
    let in_situ = in_situ::read(case, &space);
    let initial_pressure = case.optional("initial", |node| initial_pressure(node, clock.steady));
    let time = time.and_then(|node| clock.timeline(&node));
    let field_formats = settings::field_formats(case);
    let probes = case.optional("probes", |node| probes(node, &space));

    let model = Model {
        units: case.units().clone(),
        origin: space.origin,
        size: space.domain?.max,
        mesh: mesh?,
        material: material?,
        regions: regions?.unwrap_or_default(),
        sides: sides?.unwrap_or_else(|| from_fn(|_| Default::default())),
        wells: wells?.unwrap_or_default(),
        cracks: cracks?.unwrap_or_default(),
        probes: probes?.unwrap_or_default(),
        in_situ: in_situ?,
        initial_pressure: initial_pressure?.unwrap_or(0.0),
        time: time?,
        method: method?.unwrap_or_default(),
        field_formats: field_formats?,
    };
    if let Some(node) = case.get("in_situ").filter(|_| model.cracks.iter().all(|crack| crack.law.friction.is_none())) {
        node.warn("has no effect, since no crack has \"friction\"; the results are changes from it");
    }
    Some(model)
}

fn initial_pressure(node: &Node, steady: bool) -> Option<f64> {
    node.object(keys::INITIAL)?;
    let pressure = node.optional("pressure", |node| node.quantity(Measure::PRESSURE))?.unwrap_or(0.0);
    if steady && pressure != 0.0 {
        node.warn("has no effect in a steady case");
        return Some(0.0);
    }
    Some(pressure)
}

fn probes<const D: usize>(node: &Node, space: &Space<D>) -> Option<Vec<Probe<D>>> {
    let mut names = Names::default();
    node.list(Counted::Probes, |node| {
        node.object(keys::PROBE)?;
        let name = names.read(node);
        let position = node.need("position", "its coordinates").and_then(|node| space.inside(&node));
        Some(Probe { name: name?, position: position? })
    })
}
