//! The part of a region on one side of a crack, and whether that side is plain everywhere in the region.
//!
//! A point's side is that of the crack's closest point. It changes across the crack, but also across surfaces that go on
//! from the crack's ends. Where such a surface enters a region it crosses the region's boundary, so that is searched.

use super::{
    coordinates::CoordinateMap,
    hints::mistyped,
    keys::{BesideKeys, CRACK_SIDES},
    reader::Node,
    text::{alternatives, quoted},
};
use crate::{
    geometry::{Bounds, Shape, Simplex, Vector, unit},
    model::{Crack, RegionShape},
    wording::{NAMED, coordinates},
};

/// A crack that ends within this part of the domain's size of a region's boundary ends on it.
const MARGIN: f64 = 1e-6;
/// The search takes about so many steps across the region, by the dimension: some thousand points in all.
const STEPS: [f64; 2] = [512.0, 16.0];
/// Of a surface with more facets than this, an even sample is searched. A line across it still meets many.
const MOST_FACETS: usize = 50_000;
/// More faults than bound any block. Each one is searched against all those before it.
const MOST_SIDES: usize = 16;

/// One side, or a list of them, each of which cuts what the earlier ones leave. `cracks` is None if they are in error.
pub fn read<const D: usize>(
    node: &Node,
    mut shape: Option<RegionShape<D>>,
    cracks: Option<&[Crack<D>]>,
    map: &CoordinateMap<D>,
) -> Option<RegionShape<D>> {
    match node.value.as_array().map(Vec::len) {
        None => one_side(node, shape, cracks, map),
        Some(1..=MOST_SIDES) => {
            node.each(|node| {
                shape = one_side(node, shape.take(), cracks, map);
                Some(())
            });
            shape
        }
        Some(_) => {
            node.expected(&format!("an object with \"crack\" and \"side\", or a list of 1 to {MOST_SIDES} of them"))
        }
    }
}

fn one_side<const D: usize>(
    node: &Node,
    whole: Option<RegionShape<D>>,
    cracks: Option<&[Crack<D>]>,
    map: &CoordinateMap<D>,
) -> Option<RegionShape<D>> {
    node.object(BesideKeys::ALL)?;
    let crack = node.need(BesideKeys::crack, |node| named(node, node.text()?, cracks?));
    let plus = node.need(BesideKeys::side, |node| node.choice(&CRACK_SIDES));
    let (whole, crack, plus, window) = (whole?, crack?, plus?, map.window?);
    // In rock without sides, no crack cuts a layer through. Beyond the window its side is that of the crack's closest point.
    let domain = if whole.is_layer() && window.gap_to(whole.bounds()) < 0.0 { window } else { map.near()? };
    let bounds = map.clip_to(node, *whole.bounds(), &domain)?;
    let margin = (MARGIN * window.size().amax()).min(0.01 * bounds.size().min());
    let search = SideSearch { region: &whole, crack: &crack.shape, bounds, margin };
    let (name, place) = (quoted(&crack.name), |point| coordinates(&(map.origin + point), 1e-3 * bounds.size().amax()));
    if let Some(end) = search.end_inside() {
        let remedy = "lengthen it until it leaves the region";
        return node.refuse(format!(
            "the crack {name} does not cut the region through, but ends in it at {}; {remedy}",
            place(end)
        ));
    }
    match search.sides(&domain) {
        Err(point) => node.refuse(format!(
            "the region reaches round the end of the crack {name}, so its side is ambiguous near {}; \
             lengthen the crack, or make the region smaller",
            place(point)
        )),
        Ok(found) if !found[usize::from(plus)] => node.refuse(format!(
            "no part of the region lies on this side of the crack {name}; its normal points to the \"plus\" side"
        )),
        Ok(found) => {
            if !found[usize::from(!plus)] {
                node.warn("has no effect, since the whole region lies on this side of the crack");
            }
            Some(RegionShape::Beside { whole: Box::new(whole), crack: crack.shape.clone(), plus })
        }
    }
}

fn named<'a, const D: usize>(node: &Node, name: &str, cracks: &'a [Crack<D>]) -> Option<&'a Crack<D>> {
    cracks.iter().find(|crack| crack.name == name).or_else(|| {
        let (names, missing) = (cracks.iter().map(|crack| crack.name.as_str()), quoted(name));
        node.refuse(match mistyped(name, names.clone()) {
            Some(known) => format!("no crack is named {missing}; did you mean {}?", quoted(known)),
            None if cracks.is_empty() => "the case has no cracks; add this one to \"cracks\"".into(),
            None => format!("no crack is named {missing}; give one such as {}", alternatives(names.take(NAMED))),
        })
    })
}

struct SideSearch<'a, const D: usize> {
    region: &'a RegionShape<D>,
    crack: &'a Shape<D>,
    /// Those of the region's part in the domain.
    bounds: Bounds<D>,
    margin: f64,
}

impl<const D: usize> SideSearch<'_, D> {
    /// Whether a point lies in the region, and not on its boundary.
    fn is_inside(&self, point: &Vector<D>) -> bool {
        let mut around = (0..D).flat_map(|axis| [-0.5, 0.5].map(|way| point + way * self.margin * unit(axis)));
        self.bounds.contains(point) && around.all(|near| self.region.contains(&near))
    }

    /// A tip, or a point of the rim, in the region.
    fn end_inside(&self) -> Option<Vector<D>> {
        let parts = self.shortened(self.crack.free_rim_in(&self.bounds).collect());
        parts.iter().flat_map(Simplex::corners).copied().find(|point| self.is_inside(point))
    }

    /// Whether the region has a part on the minus and on the plus side, or else a place where the side changes off the crack.
    fn sides(&self, domain: &Bounds<D>) -> Result<[bool; 2], Vector<D>> {
        let outer = (0..2 * D).map(|side| self.bounds.facets(side / 2, side % 2));
        let mut found = [false; 2];
        let cuts = self.region.cuts().into_iter().map(|crack| crack.facets_in(&self.bounds).collect());
        for piece in self.region.boundary(domain).into_iter().chain(outer).chain(cuts) {
            let stride = if D == 2 { 1 } else { 1 + piece.len() / MOST_FACETS };
            for facet in self.shortened(piece.into_iter().step_by(stride).collect()) {
                let offset = self.margin * facet.area_vector().try_normalize(0.0).unwrap_or_else(Vector::zeros);
                for moved in [offset, -offset].map(|offset| facet.map(|corner| corner + offset)) {
                    self.search(&moved, &mut found)?;
                }
            }
        }
        Ok(found)
    }

    fn search(&self, facet: &Simplex<D>, found: &mut [bool; 2]) -> Result<(), Vector<D>> {
        let centre = facet.corners().iter().sum::<Vector<D>>() / D as f64;
        if !self.is_inside(&centre) && facet.part(|corner| self.is_inside(corner)).is_none() {
            return Ok(());
        }
        let side = self.crack.faces(&centre);
        found[usize::from(side)] |= self.is_inside(&centre);
        for corner in facet.corners().iter().filter(|corner| self.crack.faces(corner) != side) {
            let (mut same, mut other) = (centre, *corner);
            // Bisection, down to a millionth of a millionth of the facet.
            for _ in 0..40 {
                let middle = 0.5 * (same + other);
                *(if self.crack.faces(&middle) == side { &mut same } else { &mut other }) = middle;
            }
            if self.is_inside(&same) {
                if self.crack.distance(&same) > self.margin + self.crack.tolerance() {
                    return Err(same);
                }
                *found = [true; 2];
            }
        }
        Ok(())
    }

    /// Halves the parts until no edge is longer than a step, and keeps those near the region.
    fn shortened(&self, mut pending: Vec<Simplex<D>>) -> Vec<Simplex<D>> {
        let (step, mut short) = (self.bounds.size() / STEPS[D - 2], Vec::new());
        while let Some(part) = pending.pop() {
            if !part.bounds().touches(&self.bounds) {
                continue;
            }
            let length = |[a, b]: &[Vector<D>; 2]| (b - a).component_div(&step).amax();
            match part.edges().max_by(|a, b| length(a).total_cmp(&length(b))) {
                Some(ends @ [a, b]) if length(&ends) > 1.0 && (b - a).norm() > self.margin => pending
                    .extend(ends.map(|end| part.map(|corner| if *corner == end { 0.5 * (a + b) } else { *corner }))),
                _ => short.push(part),
            }
        }
        short
    }
}
