//! What a bore is open to, whatever the mesh: stretches of one rock, and conduits.

use crate::{
    fem::source::FED_CONTRAST,
    geometry::{Bounds, Shape, Simplex, Vector, unit},
    model::{Bore, MeshPlan, Model, Rock, Station},
};

/// Crossings that lie within this share of a bore's radius are one.
const SAME_CROSSING: f64 = 0.01;

/// A part of a bore between two surfaces that it crosses, or ends of an open stretch.
pub struct Stretch<const D: usize> {
    pub stations: Vec<Station<D>>,
    /// At its middle.
    pub rock: Rock<D>,
    pub region: Option<usize>,
    /// The normal of the surface or the side at each end that has one.
    pub normals: [Option<Vector<D>>; 2],
    /// Whether much tighter rock, or none, lies beyond both.
    pub is_confined: bool,
}

/// The part of a bore that a conduit passes through.
pub struct ConduitContact<const D: usize> {
    pub crack: usize,
    pub stations: Vec<Station<D>>,
}

struct Crossing<const D: usize> {
    depth: f64,
    normal: Option<Vector<D>>,
    /// Whether it parts two stretches even if they have the same rock.
    always_parts: bool,
}

impl<const D: usize> Stretch<D> {
    pub fn middle(&self) -> Vector<D> {
        Station::middle(&self.stations)
    }

    /// The geometric mean over the axes.
    pub fn mobility(&self) -> f64 {
        self.rock.mobility.map(|mobility| mobility.powf(1.0 / D as f64)).product()
    }

    pub fn diffusivity(&self) -> f64 {
        self.mobility() / self.rock.storage()
    }

    /// From a position to each side, and to each of the `surfaces` that may lie within `most`. What the stretch touches at an
    /// end does not count.
    pub fn distances<'a>(
        &self,
        model: &Model<D>,
        bore: &Bore<D>,
        surfaces: impl Iterator<Item = &'a Shape<D>>,
        position: &Vector<D>,
        most: f64,
    ) -> impl Iterator<Item = f64> {
        let (ends, near) = (Station::ends(&self.stations), Bounds::of(&[*position]).grown(most));
        let unless_touched = move |distance: &dyn Fn(&Vector<D>) -> f64| {
            ends.iter().all(|end| distance(&end.position) > bore.radius).then(|| distance(position))
        };
        let surfaces = surfaces.filter(move |shape| shape.bounds().touches(&near));
        let to_sides = model.sides().filter_map(move |(axis, end, _)| {
            unless_touched(&|point| (point[axis] - end as f64 * model.size[axis]).abs())
        });
        surfaces.filter_map(move |shape| unless_touched(&|point| shape.distance(point))).chain(to_sides)
    }

    /// `k h/η`, by which the stretches about share a rate.
    pub fn capacity(&self) -> f64 {
        self.mobility() * Station::length(&self.stations)
    }
}

impl<const D: usize> ConduitContact<D> {
    pub fn middle(&self) -> Vector<D> {
        Station::middle(&self.stations)
    }

    /// Whether its aperture changes, and the cells reach the bore's own size there. In 3D the resistance within them would still count.
    pub fn is_followed(&self, model: &Model<D>) -> bool {
        D == 2 && matches!(model.mesh, MeshPlan::Chosen(_)) && model.cracks[self.crack].law.has_changing_aperture()
    }

    /// About that of a stretch which would take as much.
    pub fn capacity(&self, model: &Model<D>) -> f64 {
        let (crack, middle) = (&model.cracks[self.crack], self.middle());
        let conductance = crack.law.conductivity_at(crack.shape.closest(&middle).along) / model.viscosity_at(&middle);
        if D == 2 { conductance / crack.shape.extent() } else { conductance }
    }
}

/// In order along the bore. `surfaces` are the cracks, then the edges.
pub fn stretches<const D: usize>(model: &Model<D>, bore: &Bore<D>, surfaces: &[&Shape<D>]) -> Vec<Stretch<D>> {
    let mut all = Vec::new();
    for stations in &bore.path.0 {
        let mut crossings = crossings(model, stations, surfaces, SAME_CROSSING * bore.radius);
        let rock_between = |[from, to]: &[Crossing<D>; 2]| {
            let middle = Station::at_depth(stations, 0.5 * (from.depth + to.depth)).position;
            (model.rock_at(&middle), model.region_at(&middle))
        };
        let rocks: Vec<_> = crossings.array_windows().map(rock_between).collect();
        let mut differs = [true].into_iter().chain(rocks.array_windows().map(|[one, next]| one != next));
        crossings.retain(|crossing| differs.next().unwrap_or(true) || crossing.always_parts);
        for ends @ [from, to] in crossings.array_windows() {
            let ((rock, region), stations) = (rock_between(ends), Station::between(stations, [from.depth, to.depth]));
            let is_tight = |normal: Option<Vector<D>>, end: usize, inner: usize| {
                let Some((normal, inner)) = normal.zip(stations.get(inner)) else { return false };
                let end = stations[end].position;
                let beyond = end + normal * bore.radius.copysign(normal.dot(&(end - inner.position)));
                !model.domain().contains(&beyond)
                    || FED_CONTRAST * model.rock_at(&beyond).mobility.max() < rock.mobility.max()
            };
            let last = stations.len() - 1;
            let is_confined = is_tight(from.normal, 0, 1) && is_tight(to.normal, last, last.saturating_sub(1));
            all.push(Stretch { stations, rock, region, normals: [from.normal, to.normal], is_confined });
        }
    }
    all
}

/// Both ends of an open stretch, and the surfaces that it crosses between them, at least `least` apart.
fn crossings<const D: usize>(
    model: &Model<D>,
    stations: &[Station<D>],
    surfaces: &[&Shape<D>],
    least: f64,
) -> Vec<Crossing<D>> {
    let end = |Station { position, depth }: &Station<D>| {
        // Of the sides that it ends on, the one that it meets most squarely.
        let way = stations[stations.len() - 1].position - stations[0].position;
        let sides =
            (0..D).filter(|&axis| way[axis] != 0.0 && position[axis].min(model.size[axis] - position[axis]) < least);
        let normal = sides.max_by(|&a, &b| way[a].abs().total_cmp(&way[b].abs())).map(unit);
        Crossing { depth: *depth, normal, always_parts: true }
    };
    let (mut all, mut last, mut found) = (vec![end(&stations[0])], end(&stations[stations.len() - 1]), Vec::new());
    for [from, to] in stations.array_windows() {
        // A little longer, to find a surface on which it ends.
        let way = to.position - from.position;
        let [start, stop] = [from.position - way.normalize() * least, to.position + way.normalize() * least];
        for (surface, shape) in surfaces.iter().enumerate() {
            for facet in shape.facets_in(&Bounds::of(&[start, stop])).filter(|facet| facet.parts(&start, &stop)) {
                let normal = facet.area_vector().normalize();
                if normal.dot(&way).abs() > 1e-6 * way.norm() {
                    let share = normal.dot(&(facet.corners()[0] - from.position)) / normal.dot(&way);
                    let depth = from.depth + share.clamp(0.0, 1.0) * (to.depth - from.depth);
                    found.push(Crossing { depth, normal: Some(normal), always_parts: surface < model.cracks.len() });
                }
            }
        }
    }
    found.sort_by(|a, b| a.depth.total_cmp(&b.depth));
    for crossing in found {
        let same = all.last_mut().filter(|before| crossing.depth - before.depth < least);
        match same.or(Some(&mut last).filter(|last| last.depth - crossing.depth < least)) {
            Some(same) => {
                (same.normal, same.always_parts) =
                    (same.normal.or(crossing.normal), same.always_parts || crossing.always_parts)
            }
            None => all.push(crossing),
        }
    }
    all.push(last);
    all
}

/// Wherever a conduit lies within the bore's radius of its axis, crack by crack.
pub fn contacts<const D: usize>(model: &Model<D>, bore: &Bore<D>) -> Vec<ConduitContact<D>> {
    let mut all = Vec::new();
    for (crack, shape) in
        model.cracks.iter().enumerate().filter(|it| it.1.law.is_conduit()).map(|(index, it)| (index, &it.shape))
    {
        for stations in &bore.path.0 {
            let mut ranges = Vec::new();
            for ends in Station::segments(stations) {
                let near = Bounds::of(&ends.map(|end| end.position)).grown(bore.radius);
                ranges.extend(shape.facets_in(&near).filter_map(|facet| depths_within(&facet, ends, bore.radius)));
            }
            ranges.sort_by(|a, b| a[0].total_cmp(&b[0]));
            ranges.dedup_by(|next, kept| {
                let overlaps = next[0] <= kept[1] + SAME_CROSSING * bore.radius;
                kept[1] = if overlaps { kept[1].max(next[1]) } else { kept[1] };
                overlaps
            });
            all.extend(
                ranges.into_iter().map(|range| ConduitContact { crack, stations: Station::between(stations, range) }),
            );
        }
    }
    all
}

/// The measured depths between which a segment lies within `reach` of a facet. That distance is convex along it.
fn depths_within<const D: usize>(facet: &Simplex<D>, [from, to]: [Station<D>; 2], reach: f64) -> Option<[f64; 2]> {
    let distance = |share: f64| facet.distance(&from.position.lerp(&to.position, share));
    let (length, mut low, mut high) = ((to.position - from.position).norm(), 0.0, 1.0);
    while distance(0.5 * (low + high)) > reach {
        let rest = (high - low) * length;
        if distance(0.5 * (low + high)) > reach + rest || rest < SAME_CROSSING * reach {
            return None;
        }
        let (first, second) = (low + 0.4 * (high - low), low + 0.6 * (high - low));
        (low, high) = if distance(first) < distance(second) { (low, second) } else { (first, high) };
    }
    Some([0.0, 1.0].map(|mut outside: f64| {
        let mut inside = if distance(outside) <= reach { outside } else { 0.5 * (low + high) };
        for _ in 0..40 {
            let middle = 0.5 * (inside + outside);
            *(if distance(middle) <= reach { &mut inside } else { &mut outside }) = middle;
        }
        from.depth + inside * (to.depth - from.depth)
    }))
}
