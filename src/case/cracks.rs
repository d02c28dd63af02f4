//! The list of cracks, and their shapes.

use super::{
    coordinates::CoordinateMap,
    declaration::Key,
    files::{self, DataFile, Location, crack_record::LONGEST_NAME, fault_deck, placing::Placing},
    keys::{ArcKeys, CircleKeys, CrackKeys, DiscKeys, SurfaceKeys},
    law::{GivenLaw, LawContext},
    limits::{Counted, MOST_ERRORS},
    plane::Plane,
    reader::{Names, Node},
    reservoir::{SimulatorRun, faults},
    text::{alternatives, quoted},
};
use crate::{
    geometry::{self, Outline, Shape, Simplex, Vector},
    model::{Crack, Profile},
};

const PLANE_SHAPES: [Key; 3] = [CrackKeys::points, CrackKeys::arc, CrackKeys::spline];
const SOLID_SHAPES: [Key; 3] = [CrackKeys::polygon, CrackKeys::disc, CrackKeys::surface];

pub fn read<const D: usize>(
    node: &Node,
    map: &CoordinateMap<D>,
    context: LawContext,
    run: Option<&SimulatorRun>,
) -> Option<Vec<Crack<D>>> {
    let mut list = CrackList { map, context, run, names: Names::default(), cracks: Vec::new() };
    let sound = node.list(Counted::Cracks, |entry| list.entry(entry));
    let shapes: Vec<_> = list.cracks.iter().map(|crack| &crack.shape).collect();
    for pair in geometry::overlaps(&shapes).into_iter().take(MOST_ERRORS) {
        let [first, second] = pair.map(|index| &list.cracks[index]);
        let (name, other) = (quoted(&second.name), quoted(&first.name));
        let detail =
            format!("the crack {name} overlaps {other} ({}); give the stretch that they share once", first.pointer);
        node.reader.error(&second.pointer, detail);
    }
    sound.map(|_| list.cracks)
}

struct CrackList<'a, const D: usize> {
    map: &'a CoordinateMap<D>,
    context: LawContext,
    run: Option<&'a SimulatorRun<'a>>,
    names: Names,
    cracks: Vec<Crack<D>>,
}

impl<const D: usize> CrackList<'_, D> {
    fn entry(&mut self, entry: &Node) -> Option<()> {
        entry.object(CrackKeys::ALL)?;
        let mut given = GivenLaw::read(entry, self.context);
        if entry.get(CrackKeys::file).is_some() {
            return self.file(entry, given);
        }
        let name = self.names.read(entry, CrackKeys::name);
        let plane = entry.optional(CrackKeys::plane, |node| Plane::read(node, self.map));
        if let Some((given, dip)) =
            given.as_mut().zip(plane.flatten().and_then(|it| it.0.dip_degrees).filter(|_| D == 2))
            && given.profiles.insert(CrackKeys::dip_degrees.name, Profile::Uniform(dip)).is_some()
        {
            entry.forbid(&[CrackKeys::dip_degrees], "is given in \"plane\" too; keep one");
        }
        let law = given.and_then(|given| given.finish(entry, "", self.context));
        let shape = self.shape(entry, plane?.map(|(plane, centre)| plane.outline(&centre)));
        self.cracks.push(Crack { name: name?, pointer: entry.pointer.clone(), shape: shape?, law: law? });
        Some(())
    }

    fn file(&mut self, entry: &Node, shared: Option<GivenLaw>) -> Option<()> {
        let prefix = entry.optional(CrackKeys::name, |node| match node.text()? {
            name if (1..=LONGEST_NAME).contains(&name.len()) => Some(name),
            _ => node.expected("a short name to start those of the file's cracks"),
        });
        let skip_outside = entry.or(CrackKeys::skip_outside, false, Node::flag);
        let file = DataFile::open(entry, CrackKeys::file, CrackKeys::unit)?;
        let (records, placing) = match (D == 3 && fault_deck::is_deck(&file), self.run) {
            (true, Some(run)) => (faults::read(&file, entry, run)?, Placing::AS_GIVEN),
            (true, None) => {
                return file.refuse(Location::Whole, "is a deck, whose faults lie on its grid; give \"reservoir\"");
            }
            (false, _) => {
                entry.forbid(&[CrackKeys::names, CrackKeys::extend], "goes only with a reservoir's deck; remove it");
                files::cracks::read(&file, self.map)?
            }
        };
        let (prefix, skip_outside, shared, (domain, window)) =
            (prefix?, skip_outside?, shared?, self.map.domain.zip(self.map.window)?);
        let (count, before) = (records.len(), self.cracks.len());
        entry.count(Counted::Points, count.saturating_mul(shared.knots()))?;
        file.each(records.into_iter().zip(1..), |(mut record, number)| {
            let name = match (prefix, record.full_name()) {
                (Some(prefix), _) if count == 1 => prefix.to_owned(),
                (Some(prefix), own) => format!("{prefix}-{}", own.unwrap_or_else(|| number.to_string())),
                (None, own) => own.unwrap_or_else(|| format!("crack-{}", before + number)),
            };
            let shape = match record
                .outline(&placing, self.map)
                .and_then(|outline| Shape::new(outline, &domain, window.size().amax()))
            {
                Ok(shape) if skip_outside && !shape.enters(&window) => return Some(()),
                Err(error) if error.starts_with("lies outside") && skip_outside => return Some(()),
                Err(error) if error.starts_with("lies outside") => Err(error + ", or give \"skip_outside\": true"),
                shape => shape.and_then(|shape| self.within_reach(shape)),
            };
            let source = file.describe(record.place);
            let shape =
                file.accept(record.place, shape.map_err(|error| format!("the crack {} {error}", quoted(&name))));
            file.accept(record.place, self.names.claim(&name, &source, entry.reader.limits))?;
            let law = record.law.over(&shared).finish(entry, &source, self.context);
            self.cracks.push(Crack { name, pointer: entry.pointer.clone(), shape: shape?, law: law? });
            Some(())
        })?;
        let outside = count - (self.cracks.len() - before);
        if outside == count {
            return file.refuse(Location::Whole, "all its cracks lie outside the domain; check their unit");
        } else if outside > 0 {
            let detail = format!("{outside} of its {count} cracks lie outside the domain, and are left out");
            file.warn(Location::Whole, detail);
        }
        Some(())
    }

    fn shape(&self, entry: &Node, plane: Option<Outline<D>>) -> Option<Shape<D>> {
        let (ours, others) = if D == 2 { (PLANE_SHAPES, SOLID_SHAPES) } else { (SOLID_SHAPES, PLANE_SHAPES) };
        if let Some(node) = others.iter().find_map(|&key| entry.get(key)) {
            return node.refuse(format!("is not a shape in {D}D; use {}", alternatives(ours.map(|key| key.name))));
        }
        let (kind, node) = entry.one_of(&[&ours[..], &[CrackKeys::plane, CrackKeys::file]].concat())?;
        let outline = match kind {
            _ if kind == CrackKeys::points => Outline::Polyline(self.map.points(&node)?),
            _ if kind == CrackKeys::spline => Outline::Spline(self.map.points(&node)?),
            _ if kind == CrackKeys::polygon => Outline::Polygon(self.map.points(&node)?),
            _ if kind == CrackKeys::arc => self.arc(&node)?,
            _ if kind == CrackKeys::disc => self.disc(&node)?,
            _ if kind == CrackKeys::plane => plane?,
            _ => self.surface(&node)?,
        };
        let shape = Shape::new(outline, &self.map.domain?, self.map.window?.size().amax());
        node.accept(shape.and_then(|shape| self.within_reach(shape)))
    }

    /// The far sides of rock without sides must cut no crack, nor come near one.
    fn within_reach(&self, shape: Shape<D>) -> Result<Shape<D>, String> {
        let mut corners = shape.facets().flat_map(Simplex::corners);
        corners
            .try_for_each(|&corner| self.map.admit(corner).map(drop))
            .map_err(|error| format!("has a part that {error}"))?;
        drop(corners);
        Ok(shape)
    }

    fn circle(&self, node: &Node) -> Option<(Vector<D>, f64)> {
        let center = node.need(CircleKeys::center, |node| self.map.point(node));
        let radius = node.need(CircleKeys::radius, |node| {
            let radius = node.quantity()?;
            let huge = self.map.domain.is_some_and(|domain| radius > 1e10 * domain.max.max());
            if huge { node.refuse("is too large beside the domain; check its unit") } else { Some(radius) }
        });
        center.zip(radius)
    }

    fn arc(&self, node: &Node) -> Option<Outline<D>> {
        node.object(ArcKeys::ALL)?;
        let circle = self.circle(node);
        let angle = |node: &Node| {
            node.value.as_f64().filter(|angle| angle.abs() <= 1e6).or_else(|| node.expected("a number of degrees"))
        };
        let (start, end) = (node.need(ArcKeys::start_degrees, angle), node.need(ArcKeys::end_degrees, angle));
        let (center, radius) = circle?;
        Some(Outline::Arc { center, radius, start_degrees: start?, end_degrees: end? })
    }

    fn disc(&self, node: &Node) -> Option<Outline<D>> {
        node.object(DiscKeys::ALL)?;
        let circle = self.circle(node);
        let normal = node.need(DiscKeys::normal, |node| {
            let normal = Vector::<D>::from(node.array::<_, D>("numbers", Node::quantity)?);
            if normal.amax() < 1e-50 { node.refuse("has no length; give a direction") } else { Some(normal) }
        });
        let (center, radius) = circle?;
        Some(Outline::Disc { center, normal: normal?, radius })
    }

    fn surface(&self, node: &Node) -> Option<Outline<D>> {
        node.object(SurfaceKeys::ALL)?;
        let vertices = node.need(SurfaceKeys::vertices, |node| self.map.points(node));
        let count = node.value[SurfaceKeys::vertices.name].as_array().map_or(usize::MAX, Vec::len);
        let corner = |node: &Node| match node.whole(0)? {
            index if index < count => Some(index),
            _ => node.refuse(format!("names no vertex: there are {count}, counted from 0")),
        };
        let triangle = |node: &Node| node.array("vertex numbers", corner);
        let triangles = node.need(SurfaceKeys::triangles, |node| node.list(Counted::Points, triangle));
        Some(Outline::Surface { vertices: vertices?, triangles: triangles? })
    }
}
