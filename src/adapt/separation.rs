//! Puts a cell between the cracks, edges and sides that lie close together. Without one, every pass would take them for one
//! surface, and no difference would show it.

use std::collections::BTreeMap;

use super::{
    demand::{Refiner, TooManyLeaves},
    features::{CornerKind, Features},
};
use crate::{
    geometry::{Bounds, Shape, Vector},
    mesh::Forest,
    model::side_name,
    wording::{coordinates, listed},
};

/// A cell is split while two surfaces in it are less than this many of its widths across them apart. The cells between them then join
/// at their faces, whatever the dip.
pub const LEAST_GAP: f64 = 1.42;
/// No wedge counts as sharper than this, since two edges may meet at a tangent.
const LEAST_SLOPE: f64 = 0.005;
/// In 3D, surfaces need not be parted within this many cells of where they meet. A halving shows what that loses.
const JUNCTION_CELLS: f64 = 3.0;
/// Once all pairs take the first share of the leaves, one that takes the second is given up.
const MOST_SHARES: [f64; 2] = [0.75, 0.125];

/// A surface, and what it comes close to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Pair {
    /// The earlier one first.
    Surfaces([usize; 2]),
    /// With that side's axis and end.
    Side(usize, usize, usize),
}

pub struct Separation<'a, const D: usize> {
    features: &'a Features<'a, D>,
    /// Where surfaces meet, they are parted down to this share of the shorter one.
    junction_share: f64,
    /// The pairs that are left as they are, each with a place and their distance there.
    abandoned: BTreeMap<Pair, (Vector<D>, f64)>,
    /// How far beyond the core the surfaces are parted. Infinite if they all are.
    pub reach: f64,
}

impl<'a, const D: usize> Separation<'a, D> {
    pub fn new(features: &'a Features<'a, D>, tolerance: f64) -> Self {
        let junction_share = if D == 2 { 2.0 } else { 10.0 } * tolerance;
        Self { features, junction_share, abandoned: BTreeMap::new(), reach: f64::INFINITY }
    }

    /// Up to `reach` beyond the core. A pair that would take too many leaves is left out altogether: cells that are only nearly
    /// small enough gain nothing.
    pub fn resolve(&mut self, refiner: &mut Refiner<D>, most_leaves: usize, reach: f64) -> Result<(), TooManyLeaves> {
        let (mut pending, mut needed): (Vec<_>, _) =
            (refiner.forest.roots_in(&self.features.model.domain()).map(|(_, root)| root).collect(), BTreeMap::new());
        let mut count = 0;
        while let Some(block) = pending.pop() {
            let (bounds, mut is_split) = (refiner.forest.bounds(&block), refiner.forest.is_split(&block));
            let near =
                self.features.surfaces_in(&Bounds::around(&bounds.centre(), &((0.5 + LEAST_GAP) * bounds.size())));
            let away = self.features.core.gap_to(&bounds);
            for (pair, place) in self.crowded(&bounds, &near) {
                if away > reach {
                    self.reach = self.reach.min(if is_split { f64::INFINITY } else { away });
                    break;
                }
                let blocks: &mut Vec<_> = needed.entry(pair).or_default();
                blocks.push(block);
                (is_split, count) = (true, count + 1);
                // With its neighbours that must follow, a split adds about twice its own children.
                let is_over = |splits: usize, share: f64| (splits << (D + 1)) as f64 > share * most_leaves as f64 + 1e3;
                if is_over(count, MOST_SHARES[0]) && is_over(blocks.len(), MOST_SHARES[1]) {
                    count -= needed.remove(&pair).map_or(0, |blocks| blocks.len());
                    self.abandoned.insert(pair, place);
                }
            }
            if count > most_leaves {
                return Err(TooManyLeaves);
            }
            pending.extend(block.children().filter(|_| is_split && !near.is_empty()));
        }
        needed.values().flatten().try_for_each(|block| refiner.split(block).map(drop))
    }

    /// The pairs that a cell does not part, each with a place and their distance there. `near` are the surfaces around it.
    fn crowded(&self, bounds: &Bounds<D>, near: &[usize]) -> Vec<(Pair, (Vector<D>, f64))> {
        let (Features { model, surfaces, finest, .. }, width) = (self.features, bounds.size().max());
        let onto = |surface: usize, position: &Vector<D>| surfaces[surface].closest(position).position;
        // A table is resolved cell by cell.
        let drawn = near.iter().filter(|&&surface| self.features.is_drawn(surface) && width >= *finest);
        // The surface's nearest point to the centre, if lengths are taken in the cell's own widths.
        let within = |surface: usize| {
            let (centre, size) = (bounds.centre(), bounds.size());
            let foot = surfaces[surface].closest(&centre);
            let way = foot.normal().component_mul(&size).component_mul(&size);
            let point = centre + way * (foot.normal().dot(&(foot.position - centre)) / foot.normal().dot(&way));
            (surface, if width > 1.5 * size.min() { onto(surface, &point) } else { foot.position })
        };
        let points: Vec<_> = drawn.copied().map(within).collect();
        let (mut found, around) = (Vec::new(), Bounds::around(&bounds.centre(), &(0.75 * bounds.size())));
        let mut note = |pair: Pair, place: Vector<D>, gap: Vector<D>, is_real: &dyn Fn() -> bool| {
            let across = gap.try_normalize(*finest).map_or(width, |way| way.component_mul(&bounds.size()).norm());
            let is_close = gap.norm() < LEAST_GAP * across && around.contains(&place);
            if is_close && !self.abandoned.contains_key(&pair) && is_real() {
                found.push((pair, (place, gap.norm())));
            }
        };
        for (index, &(one, point)) in points.iter().enumerate() {
            for &(other, theirs) in &points[..index] {
                let pair = [other, one];
                let (beside, back) = (onto(other, &point), onto(one, &theirs));
                let rounding = finest + surfaces[one].tolerance() + surfaces[other].tolerance();
                let coincide = (beside - point).norm().max((back - theirs).norm()) <= rounding;
                let nearest = onto(one, &beside);
                let gap = (nearest - beside).norm();
                let shows = || self.shows(one, &nearest, width) && self.shows(other, &beside, width);
                let is_real = || !coincide && !self.is_at_junction(pair, &nearest, gap, width) && shows();
                note(Pair::Surfaces(pair), nearest.lerp(&beside, 0.5), nearest - beside, &is_real);
            }
            for (axis, end, _) in model.sides().filter(|&(axis, end, _)| !model.is_far(axis, end)) {
                let side = model.domain().side(axis, end);
                let nearest = onto(one, &side.clamp(&point));
                let distance = (side.clamp(&nearest) - nearest).norm();
                // One that leaves by a side is near that only at its end, unless it runs along it.
                let reach = (3.0 * distance).max(self.junction_share * self.features.length_of(one));
                let leaves = || {
                    distance <= *finest
                        || self.features.distance_to_corner(CornerKind::OnSide, &nearest, reach).is_some()
                };
                let is_real =
                    || !(surfaces[one].bounds().touches(&side) && leaves()) && self.shows(one, &nearest, width);
                note(Pair::Side(one, axis, end), nearest, side.clamp(&nearest) - nearest, &is_real);
            }
        }
        found
    }

    /// Whether a place, where a pair is `gap` apart, lies in the short stretch at their junction that need not be parted.
    fn is_at_junction(&self, pair: [usize; 2], place: &Vector<D>, gap: f64, width: f64) -> bool {
        let [one, other] = pair.map(|surface| self.features.length_of(surface));
        let stretch = self.junction_share * one.min(other);
        let distance = |reach: f64| self.features.distance_to_corner(CornerKind::Junction(pair), place, reach);
        if D == 3 {
            return distance(stretch.max(JUNCTION_CELLS * width)).is_some();
        } else if width > stretch || pair[0] < self.features.model.cracks.len() {
            return width <= stretch && distance(stretch).is_some();
        }
        // A wedge of rock may carry much of the flow. With cells as narrow up to its end, each halving finds more of it, and
        // so the difference shows what is lost.
        distance(0.5 * stretch).is_some_and(|distance| {
            distance <= self.features.finest || LEAST_GAP * width <= 0.5 * stretch * (gap / distance).max(LEAST_SLOPE)
        })
    }

    /// Whether a surface is a crack, or has unlike rock on its sides near one of its points.
    fn shows(&self, surface: usize, point: &Vector<D>, width: f64) -> bool {
        let (model, shape): (_, &Shape<D>) = (self.features.model, self.features.surfaces[surface]);
        let foot = shape.closest(point);
        let parts_rock = |(row, step): (usize, f64)| {
            let on = shape.closest(&(point + step * width * foot.frame.row(row).transpose()));
            let across = on.normal() * 0.25 * self.features.finest;
            model.differs(&(on.position - across), &(on.position + across))
        };
        let steps = (1..D).flat_map(|row| [(row, -0.3), (row, 0.3)]);
        surface < model.cracks.len() || steps.chain([(1, 0.0)]).any(parts_rock)
    }

    /// The forest with its surfaces parted up to `reach` beyond the core, and how far they then are. None if that takes too
    /// many leaves.
    pub fn extend(mut self, forest: &Forest<D>, most_leaves: usize, reach: f64) -> Option<(Forest<D>, f64)> {
        let mut refiner = Refiner::new(forest.clone(), most_leaves, self.features.finest);
        self.resolve(&mut refiner, most_leaves, reach).ok().filter(|()| self.abandoned.is_empty())?;
        Some((refiner.forest, self.reach))
    }

    pub fn warning(&self) -> Option<String> {
        let features = self.features;
        let describe = |(pair, (place, distance)): (&Pair, &(Vector<D>, f64))| {
            let (one, other) = match *pair {
                Pair::Surfaces([one, other]) => (one, features.name(other)),
                Pair::Side(one, axis, end) => (one, side_name(axis, end).to_owned()),
            };
            let (unit, one) = (&features.model.units.length, features.name(one));
            let place = coordinates(&(features.model.origin + place), distance.max(features.finest));
            let both =
                if one == other { one.replacen("the edge", "two edges", 1) } else { format!("{one} and {other}") };
            format!("{both}, {distance:.1e} {unit} apart near {place}")
        };
        listed(self.abandoned.iter().map(describe)).map(|list| {
            format!(
                "the tolerance is not met, since it would take too many cells to separate {list}. The rock between them only \
                 resists flow across itself, and the estimates do not count the rest; close the gap if none is meant, give a \
                 thin bed as a crack with a transmissivity and a conductivity, or raise mesh.max_unknowns"
            )
        })
    }
}

/// How near a 2D crack comes to one of its own tips, where the way along it is over three times as long.
pub fn gap_to_itself<const D: usize>(shape: &Shape<D>, tip: &Vector<D>) -> f64 {
    let (start, mut done, mut least) = (shape.closest(tip).along * shape.measure(), 0.0, f64::INFINITY);
    for facet in shape.facets() {
        let (length, distance) = (facet.area_vector().norm(), facet.distance(tip));
        let way = (done - start).max(start - done - length);
        if way > 3.0 * distance && distance > shape.tolerance() {
            least = least.min(distance);
        }
        done += length;
    }
    least
}
