//! The list of cracks, and their shapes.

use super::{
    files::{self, DataFile, Place, cracks::LONGEST_NAME},
    keys,
    law::{Draft, Setting},
    limits::Counted,
    quantity::Measure,
    reader::{MOST_FAULTS, Names, Node},
    space::Space,
    text::{alternatives, quoted},
};
use crate::{
    geometry::{self, Outline, Shape, Vector},
    model::Crack,
};

const PLANE_SHAPES: [&str; 3] = ["points", "arc", "spline"];
const SOLID_SHAPES: [&str; 3] = ["polygon", "disc", "surface"];

pub fn read<const D: usize>(node: &Node, space: &Space<D>, setting: Setting) -> Option<Vec<Crack<D>>> {
    let mut list = List { space, setting, names: Names::default(), cracks: Vec::new() };
    let sound = node.list(Counted::Cracks, |entry| list.entry(entry));
    let shapes: Vec<_> = list.cracks.iter().map(|crack| &crack.shape).collect();
    for pair in geometry::overlaps(&shapes).into_iter().take(MOST_FAULTS) {
        let [first, second] = pair.map(|index| &list.cracks[index]);
        let (name, other) = (quoted(&second.name), quoted(&first.name));
        let detail =
            format!("the crack {name} overlaps {other} ({}); give the stretch that they share once", first.pointer);
        node.reader.fault(&second.pointer, detail);
    }
    sound.map(|_| list.cracks)
}

struct List<'a, const D: usize> {
    space: &'a Space<D>,
    setting: Setting,
    names: Names,
    cracks: Vec<Crack<D>>,
}

impl<const D: usize> List<'_, D> {
    fn entry(&mut self, entry: &Node) -> Option<()> {
        entry.object(keys::CRACK)?;
        let draft = Draft::read(entry, self.setting);
        if entry.get("file").is_some() {
            entry.forbid(&[PLANE_SHAPES, SOLID_SHAPES].concat(), "cannot go with \"file\"; give one of them");
            return self.file(entry, draft);
        }
        entry.forbid(&["skip_outside", "unit", "decimal", "encoding"], "goes only with \"file\"; remove it");
        let name = self.names.read(entry);
        let law = draft.and_then(|draft| draft.finish(entry, "", self.setting));
        let shape = self.shape(entry);
        self.cracks.push(Crack { name: name?, pointer: entry.pointer.clone(), shape: shape?, law: law? });
        Some(())
    }

    fn file(&mut self, entry: &Node, shared: Option<Draft>) -> Option<()> {
        let prefix = entry.optional("name", |node| match node.text()? {
            name if (1..=LONGEST_NAME).contains(&name.len()) => Some(name),
            _ => node.expected("a short name to start those of the file's cracks"),
        });
        let skip_outside = entry.optional("skip_outside", Node::flag);
        let file = DataFile::open(entry)?;
        let pieces = files::cracks::read(&file, D == 3)?;
        let (prefix, skip_outside, shared, domain) =
            (prefix?, skip_outside? == Some(true), shared?, self.space.domain?);
        let (count, before) = (pieces.len(), self.cracks.len());
        entry.count(Counted::Points, count.saturating_mul(shared.knots()))?;
        file.each(pieces.into_iter().zip(1..), |(mut piece, number)| {
            let name = match (prefix, piece.name.take()) {
                (Some(prefix), _) if count == 1 => prefix.to_owned(),
                (Some(prefix), own) => format!("{prefix}-{}", own.unwrap_or_else(|| number.to_string())),
                (None, own) => own.unwrap_or_else(|| format!("crack-{}", before + number)),
            };
            let shape = match piece.outline(self.space).and_then(|outline| Shape::new(outline, &domain)) {
                Err(fault) if fault.starts_with("lies outside") && skip_outside => return Some(()),
                Err(fault) if fault.starts_with("lies outside") => Err(fault + ", or give \"skip_outside\": true"),
                shape => shape,
            };
            let source = file.describe(piece.place);
            let shape = file.accept(piece.place, shape.map_err(|fault| format!("the crack {} {fault}", quoted(&name))));
            file.accept(piece.place, self.names.claim(&name, &source))?;
            let law = piece.law.over(&shared).finish(entry, &source, self.setting);
            self.cracks.push(Crack { name, pointer: entry.pointer.clone(), shape: shape?, law: law? });
            Some(())
        })?;
        match count - (self.cracks.len() - before) {
            0 => {}
            all if all == count => {
                file.accept(Place::Whole, Err("all its cracks lie outside the domain; check their unit".into()))?
            }
            some => file
                .warn(Place::Whole, format!("{some} of its {count} cracks lie outside the domain, and are left out")),
        }
        Some(())
    }

    fn shape(&self, entry: &Node) -> Option<Shape<D>> {
        let (ours, others) = if D == 2 { (PLANE_SHAPES, SOLID_SHAPES) } else { (SOLID_SHAPES, PLANE_SHAPES) };
        if let Some(node) = others.iter().find_map(|key| entry.get(key)) {
            return node.refuse(format!("is not a shape in {D}D; use {}", alternatives(ours)));
        }
        let (kind, node) = entry.one_of(&[&ours[..], &["file"]].concat())?;
        let outline = match kind {
            "points" => Outline::Polyline(self.space.points(&node)?),
            "spline" => Outline::Spline(self.space.points(&node)?),
            "polygon" => Outline::Polygon(self.space.points(&node)?),
            "arc" => self.arc(&node)?,
            "disc" => self.disc(&node)?,
            _ => self.surface(&node)?,
        };
        node.accept(Shape::new(outline, &self.space.domain?))
    }

    fn circle(&self, node: &Node) -> Option<(Vector<D>, f64)> {
        let center = node.need("center", "its coordinates").and_then(|node| self.space.point(&node));
        let radius = node.need("radius", "a length").and_then(|node| {
            let radius = node.quantity(Measure::RADIUS)?;
            let huge = self.space.domain.is_some_and(|domain| radius > 1e10 * domain.max.max());
            if huge { node.refuse("is too large beside the domain; check its unit") } else { Some(radius) }
        });
        center.zip(radius)
    }

    fn arc(&self, node: &Node) -> Option<Outline<D>> {
        node.object(keys::ARC)?;
        let circle = self.circle(node);
        let [start, end] = ["start_degrees", "end_degrees"].map(|key| {
            let node = node.need(key, "an angle, anticlockwise from the x axis")?;
            node.value.as_f64().filter(|angle| angle.abs() <= 1e6).or_else(|| node.expected("a number of degrees"))
        });
        let (center, radius) = circle?;
        Some(Outline::Arc { center, radius, start_degrees: start?, end_degrees: end? })
    }

    fn disc(&self, node: &Node) -> Option<Outline<D>> {
        node.object(keys::DISC)?;
        let circle = self.circle(node);
        let normal = node.need("normal", "a vector across the disc, of any length").and_then(|node| {
            let normal = Vector::<D>::from(node.array::<_, D>("numbers", |item| item.quantity(Measure::NUMBER))?);
            if normal.amax() < 1e-50 { node.refuse("has no length; give a direction") } else { Some(normal) }
        });
        let (center, radius) = circle?;
        Some(Outline::Disc { center, normal: normal?, radius })
    }

    fn surface(&self, node: &Node) -> Option<Outline<D>> {
        node.object(keys::SURFACE)?;
        let vertices = node.need("vertices", "a list of points").and_then(|node| self.space.points(&node));
        let count = node.value["vertices"].as_array().map_or(usize::MAX, Vec::len);
        let corner = |node: &Node| match node.whole(0)? {
            index if index < count => Some(index),
            _ => node.refuse(format!("names no vertex: there are {count}, counted from 0")),
        };
        let triangles = node.need("triangles", "a list of three vertex numbers each, counted from 0")?;
        let triangles = triangles.list(Counted::Points, |node| node.array("vertex numbers", corner));
        Some(Outline::Surface { vertices: vertices?, triangles: triangles? })
    }
}
