//! Wells: one to an entry, or many from a table.

use std::collections::HashMap;

use super::{
    clock::Clock,
    coordinates::CoordinateMap,
    declaration::Key,
    files::{self, DataFile, well_table::WellRecord},
    keys::{BoreKeys, BoxKeys, ScheduleKeys, WellKeys},
    limits::Counted,
    reader::{Names, Node},
    schedule,
    text::{quoted, shown},
    well_path,
};
use crate::model::{Bore, Schedule, Well, WellControl, WellPath, WellShape};

/// The keys that run a well, in the order of [`Controls`]. Each is also a column of a table of wells.
pub const CONTROLS: [Key; 4] = [WellKeys::rate, WellKeys::pressure, WellKeys::min_pressure, WellKeys::max_pressure];
/// No stimulation is known to give less. The effective radius is then over a thousand times the bore's.
const LEAST_SKIN: f64 = -7.0;

type Controls = [Option<Schedule>; 4];

struct WellList<'a, const D: usize> {
    map: &'a CoordinateMap<D>,
    clock: &'a Clock,
    /// Whether the case asks for a published scheme.
    published: bool,
    names: Names,
}

/// A well's width as it is given.
#[derive(Clone, Copy, Default)]
pub struct Width {
    pub source_radius: Option<f64>,
    pub bore_radius: Option<f64>,
    pub skin: Option<f64>,
}

/// One key of a table's entry: a schedule for all its wells, or one for each that a file names.
enum Shared {
    All(Option<Schedule>),
    Each(HashMap<String, Schedule>),
}

pub fn read<const D: usize>(
    node: &Node,
    map: &CoordinateMap<D>,
    clock: &Clock,
    published: bool,
) -> Option<Vec<Well<D>>> {
    let mut list = WellList { map, clock, published, names: Names::default() };
    let entries = node.list(Counted::Wells, |entry| {
        entry.object(WellKeys::ALL)?;
        if entry.get(WellKeys::file).is_some() { list.table(entry) } else { list.well(entry).map(|well| vec![well]) }
    });
    Some(entries?.into_iter().flatten().collect())
}

/// The value under one of [`CONTROLS`].
fn control_node<'a>(entry: &Node<'a>, key: Key) -> Option<Node<'a>> {
    let mut node = entry.get(key)?;
    if key == WellKeys::rate {
        node.measure.dimension = entry.reader.site.get().rate();
    }
    Some(node)
}

impl<const D: usize> WellList<'_, D> {
    fn well(&mut self, entry: &Node) -> Option<Well<D>> {
        let name = self.names.read(entry, WellKeys::name);
        let [rate, pressure, min, max] = CONTROLS.map(|key| self.schedule(entry, key));
        let has_bore = entry.get(WellKeys::bore).is_some();
        let is_run = [WellKeys::rate, WellKeys::pressure].iter().any(|&key| entry.get(key).is_some());
        let or_held = if has_bore { ", or the \"pressure\" at which it is held" } else { "" };
        let is_run = if is_run {
            Some(())
        } else {
            entry.missing(WellKeys::rate, &format!("{}{or_held}", WellKeys::rate.wanted))
        };
        if !has_bore {
            entry.forbid(&CONTROLS[1..], NEEDS_BORE);
        }
        let shape = self.shape(entry);
        let (name, shape, controls) = (name?, shape?, is_run.and(Some([rate?, pressure?, min?, max?]))?);
        let place = entry.get(WellKeys::min_pressure).unwrap_or_else(|| entry.clone());
        let control = place.accept(self.control(controls))?;
        for (key, sign) in [(WellKeys::max_pressure, 1.0), (WellKeys::min_pressure, -1.0)] {
            if let Some(limit) = entry.get(key).filter(|_| control.rate.values.iter().all(|rate| sign * rate <= 0.0)) {
                limit.warn(&format!(
                    "has no effect, since the well never {}",
                    if sign > 0.0 { "injects" } else { "produces" }
                ));
            }
        }
        doubt_limits(entry, &name, &control);
        Some(Well { name, pointer: entry.pointer.clone(), control, shape })
    }

    fn schedule(&self, entry: &Node, key: Key) -> Option<Option<Schedule>> {
        control_node(entry, key).map_or(Some(None), |node| {
            schedule::of_well(&node, self.clock, entry.value[WellKeys::name.name].as_str()).map(Some)
        })
    }

    fn shape(&self, entry: &Node) -> Option<WellShape<D>> {
        let (map, (kind, node)) = (self.map, entry.one_of(&[WellKeys::position, WellKeys::r#box, WellKeys::path])?);
        if kind == WellKeys::r#box {
            entry.forbid(&[WellKeys::radius, WellKeys::bore], "goes only with \"position\" or \"path\"; remove it");
            let bounds = map.bounds(&node, BoxKeys::ALL)?;
            let part = map.clip(&node, bounds)?;
            node.accept(map.admit(part.min).and(map.admit(part.max)))?;
            if part.size().component_div(&bounds.size()).min() < 1.0 - 1e-9 {
                node.warn("reaches outside the domain; the whole rate goes into the part inside");
            }
            return Some(WellShape::Box(part));
        }
        let path =
            if kind == WellKeys::position { map.inside(&node).map(WellPath::at) } else { well_path::read(&node, map) };
        let (width, bore) = (width(entry), entry.get(WellKeys::bore));
        match &bore {
            None => entry.need(WellKeys::radius, |_| Some(()))?,
            Some(bore) => bore.value.is_object().then(|| bore.need(BoreKeys::radius, |_| Some(())))??,
        }
        bore.as_ref().unwrap_or(entry).accept(self.around(path?, width?))
    }

    /// The source or the bore along a path.
    fn around(&self, path: WellPath<D>, width: Width) -> Result<WellShape<D>, String> {
        let radius = match width {
            Width { source_radius: Some(radius), bore_radius: None, skin: None } => {
                return Ok(WellShape::Path { path, radius });
            }
            Width { source_radius: None, bore_radius: Some(radius), .. } => radius,
            Width { source_radius: Some(_), .. } => {
                return Err("a bore has no source \"radius\", and only a bore has a skin; give one or the other".into());
            }
            _ => {
                return Err(
                    "its bore has no radius; give \"bore\": {\"radius\": ...}, or a column \"bore_radius\"".into()
                );
            }
        };
        let bore = Bore { path, radius, skin: width.skin.unwrap_or_default() };
        let mut sides: Vec<f64> = self.map.domain.iter().flat_map(|domain| domain.size().data.0[0]).collect();
        sides.sort_by(f64::total_cmp);
        // A slab may be thinner than the source of a bore that crosses it.
        let (room, extent) =
            (sides.get(D - 2).map_or(f64::INFINITY, |side| 0.5 * side), self.map.window.map(|it| it.size().max()));
        let least_skin = (Bore { skin: 0.0, ..bore.clone() }.least_reach() / room).ln().max(LEAST_SKIN);
        if self.published {
            Err("a bore needs the default scheme; remove \"method.enforcement\", or give the well a \"radius\" instead"
                .into())
        } else if D == 2 && bore.path.0[0].len() > 1 {
            Err("in 2D a bore crosses the plane; give it a \"position\", and model a slot as a crack with a conductivity".into())
        } else if D == 3 && bore.path.0[0].len() == 1 {
            Err("in 3D a bore needs a length; give it the \"path\" along which it is open".into())
        } else if let Some(depth) = bore.path.retraced(radius) {
            Err(format!(
                "the bore runs along itself near a measured depth of {}, so that stretch would count twice; give each open stretch once",
                shown(depth)
            ))
        } else if least_skin > 0.0 {
            Err(format!("a bore of radius {} is too wide for the domain; check its unit", shown(radius)))
        } else if extent.is_some_and(|extent| radius < 1e-10 * extent) {
            Err(format!("a bore of radius {} is too narrow for the domain's digits; check its unit", shown(radius)))
        } else if bore.skin < least_skin {
            Err(format!(
                "a skin of {} is too negative: it stands for a bore of radius {:.3e}, around which no radial flow is left; keep \
                 it above {:.1}, or model the stimulation as a region or as a crack with a conductivity",
                shown(bore.skin),
                bore.effective_radius(),
                (10.0 * least_skin).ceil() / 10.0
            ))
        } else {
            Ok(WellShape::Bore(bore))
        }
    }

    fn control(&self, [rate, pressure, min_pressure, max_pressure]: Controls) -> Result<WellControl, String> {
        if let (Some(min), Some(max)) = (&min_pressure, &max_pressure) {
            let (start, end) = (min.times[0].max(max.times[0]), self.clock.end.unwrap_or_default());
            let times = min.times.iter().chain(&max.times).chain([&end]).filter(|time| (start..=end).contains(time));
            let cross =
                |&&time: &&f64| min.at(time) > max.at(time) || time > start && min.before(time) > max.before(time);
            if let Some(&time) = times.filter(cross).min_by(|a, b| a.total_cmp(b)) {
                let when = if time > 0.0 { format!(" by t = {}", shown(time)) } else { String::new() };
                return Err(format!(
                    "the limits cross: \"min_pressure\" is above \"max_pressure\"{when}; lower it, or raise that"
                ));
            }
        }
        Ok(WellControl { rate: rate.unwrap_or_else(|| Schedule::constant(0.0)), pressure, min_pressure, max_pressure })
    }

    fn table(&mut self, entry: &Node) -> Option<Vec<Well<D>>> {
        let width = width(entry);
        let file = DataFile::open(entry, WellKeys::file, WellKeys::unit)?;
        let records = files::well_table::read(&file, self.map)?;
        let [rate, pressure, min, max] = [0, 1, 2, 3].map(|control| self.shared(entry, control, &records));
        let (width, mut shared) = (width?, [rate?, pressure?, min?, max?]);
        file.each(records, |WellRecord { name, place, path, width: own, controls }| {
            file.accept(
                place,
                self.names.claim(&name, &format!("{}: {}", entry.pointer, file.describe(place)), entry.reader.limits),
            )?;
            let width = Width {
                source_radius: own.source_radius.or(width.source_radius),
                bore_radius: own.bore_radius.or(width.bore_radius),
                skin: own.skin.or(width.skin),
            };
            let of_entry = shared.each_mut().map(|shared| match shared {
                Shared::All(schedule) => schedule.clone(),
                Shared::Each(schedules) => schedules.remove(&name),
            });
            let parts = self.around(path, width).and_then(|shape| {
                let controls = merged(controls.map(|value| value.map(Schedule::constant)), of_entry, &shape)?;
                Ok((self.control(controls)?, shape))
            });
            let (control, shape) =
                file.accept(place, parts.map_err(|error| format!("well {}: {error}", quoted(&name))))?;
            doubt_limits(entry, &name, &control);
            Some(Well { name, pointer: entry.pointer.clone(), control, shape })
        })
    }

    fn shared(&self, entry: &Node, control: usize, records: &[WellRecord<D>]) -> Option<Shared> {
        let Some(node) = control_node(entry, CONTROLS[control]).filter(|node| node.get(ScheduleKeys::file).is_some())
        else {
            return self.schedule(entry, CONTROLS[control]).map(Shared::All);
        };
        let is_open = |record: &&WellRecord<D>| record.controls[control].is_none() && record.controls[1].is_none();
        let names: Vec<_> = records.iter().filter(is_open).map(|record| record.name.as_str()).collect();
        schedule::read_each(&node, self.clock, &names).map(Shared::Each)
    }
}

/// Warns of a limit that the rock at rest already breaks.
fn doubt_limits(entry: &Node, name: &str, control: &WellControl) {
    for (key, limit, sign) in
        [(WellKeys::max_pressure, &control.max_pressure, 1.0), (WellKeys::min_pressure, &control.min_pressure, -1.0)]
    {
        let is_used = control.rate.values.iter().any(|rate| sign * rate > 0.0);
        if is_used && limit.as_ref().is_some_and(|limit| limit.values.iter().all(|value| sign * value < 0.0)) {
            entry.warn(&format!(
                "the {:?} of well {} keeps it shut in rock at rest; a limit is a change from the pressure at rest, so take that off \
                 an absolute one",
                key.name,
                quoted(name)
            ));
        }
    }
}

const NEEDS_BORE: &str =
    "goes only with a \"bore\", since a smeared source has no pressure of its own; give the well one";

fn width(entry: &Node) -> Option<Width> {
    let source_radius = entry.optional(WellKeys::radius, Node::quantity);
    let bore = entry.or(WellKeys::bore, [None; 2], |bore| {
        bore.object(BoreKeys::ALL)?;
        let [radius, skin] = [BoreKeys::radius, BoreKeys::skin].map(|key| bore.optional(key, Node::quantity));
        Some([radius?, skin?])
    });
    let [bore_radius, skin] = bore?;
    Some(Width { source_radius: source_radius?, bore_radius, skin })
}

/// A well's cells in its table come before the keys of the table's entry.
fn merged<const D: usize>(own: Controls, of_entry: Controls, shape: &WellShape<D>) -> Result<Controls, String> {
    let ([rate, pressure, min, max], [all_rate, all_pressure, all_min, all_max]) = (own, of_entry);
    let controls = match (rate, pressure, all_pressure) {
        (Some(_), Some(_), _) => return Err("it has both a rate and a pressure; leave one of the cells empty".into()),
        (None, Some(pressure), _) | (None, None, Some(pressure)) if min.is_none() && max.is_none() => {
            [None, Some(pressure), None, None]
        }
        (None, Some(_), _) | (None, None, Some(_)) => {
            return Err("it is held at a pressure, so it takes no limits; empty those cells".into());
        }
        (rate, None, _) => {
            match rate.or(all_rate) {
                None => return Err(
                    "it has no rate and no pressure; give one in its row, beside \"file\", or in the table of rates"
                        .into(),
                ),
                rate => [rate, None, min.or(all_min), max.or(all_max)],
            }
        }
    };
    let is_smeared = !matches!(shape, WellShape::Bore(_));
    if is_smeared && controls[1..].iter().any(Option::is_some) {
        Err(format!("a pressure {NEEDS_BORE}"))
    } else {
        Ok(controls)
    }
}
