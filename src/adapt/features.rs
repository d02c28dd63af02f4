//! The places at which a model's solution is not smooth.

use super::ramps::Ramp;
use crate::{
    fem::element::corner_place,
    geometry::{Bounds, BoxTree, Shape, Simplex, Vector, common_parts},
    model::{Edges, Model, Well},
};

/// No cell is halved once it is narrower than this share of the window. Its halves' halves are then still fifty times what
/// the geometry takes for rounding.
const FINEST: f64 = 2e-7;
/// The sine of the least turn that makes a kink, by the dimension. Smooth curves turn by less from one facet to the next,
/// and so do the triangles of most mapped surfaces.
const KINK: [f64; 2] = [0.01, 0.25];
/// A box or a polygon that reaches more windows away than this is meant to go on.
const ENDLESS: f64 = 4.0;

pub struct Features<'a, const D: usize> {
    pub model: &'a Model<D>,
    /// The cracks, then the edges.
    pub surfaces: Vec<&'a Shape<D>>,
    /// The region of each edge; none for a table's.
    pub regions: &'a [Option<usize>],
    /// The window with all that the case places outside it. Beyond lie only layers and tables.
    pub core: Bounds<D>,
    pub corners: Vec<Corner<D>>,
    pub finest: f64,
    surface_tree: BoxTree<D>,
    corner_tree: BoxTree<D>,
}

/// A place where the gradients may have no bound: a tip, a junction, a kink, or a corner of the domain. In 3D most are lines.
pub struct Corner<const D: usize> {
    pub part: Simplex<D>,
    /// About how far its effect reaches: the extent of the least surface that makes it. A kink's counts for less.
    pub length: f64,
    pub kind: CornerKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum CornerKind {
    /// Of this crack.
    Tip(usize),
    /// Of these surfaces.
    Junction([usize; 2]),
    /// With the sine of its turn, or 1 beyond a right angle.
    Kink {
        sine: f64,
        on_crack: bool,
    },
    /// Of a crack's law.
    Step,
    OnSide,
}

impl<'a, const D: usize> Features<'a, D> {
    pub fn new(model: &'a Model<D>, edges: &'a Edges<D>) -> Self {
        let surfaces: Vec<_> = model.cracks.iter().map(|crack| &crack.shape).chain(&edges.shapes).collect();
        let (surface_tree, finest) =
            (BoxTree::new(surfaces.iter().map(|shape| shape.bounds())), FINEST * model.extent());
        let (drawn, core) = (model.cracks.len() + edges.regions.iter().flatten().count(), core(model, edges));
        let extents: Vec<f64> = surfaces[..drawn].iter().map(|shape| shape.extent().min(core.size().norm())).collect();
        let (mut corners, domain) = (Vec::new(), model.domain());
        for (one, shape) in surfaces[..drawn].iter().enumerate() {
            let (bounds, length) = (shape.bounds().grown(finest), extents[one]);
            corners.extend(shape.free_rim_in(&bounds).map(|part| Corner { part, length, kind: CornerKind::Tip(one) }));
            let ends = shape.facets().flat_map(Simplex::borders).filter(|end| domain.has_on_a_side(end.corners()));
            corners.extend(ends.map(|part| Corner { part, length, kind: CornerKind::OnSide }));
            corners.extend(kinks(shape, length, one < model.cracks.len()));
            let mut earlier: Vec<_> = surface_tree.touching(&bounds).filter(|&other| other < one).collect();
            earlier.sort_unstable();
            for other in earlier {
                let (kind, length) = (CornerKind::Junction([other, one]), length.min(extents[other]));
                for part in common_parts(&[surfaces[other], shape], &bounds, finest) {
                    corners.extend(part.corners().chunks(D - 1).map(|ends| Corner {
                        part: Simplex::new(ends),
                        length,
                        kind,
                    }));
                }
            }
        }
        for crack in &model.cracks {
            for ramp in Ramp::all(crack).into_iter().filter(|ramp| ramp.is_sharp) {
                let length = crack.shape.extent().min(10.0 * ramp.room);
                let ends = ramp.span.into_iter().flat_map(|along| crack.shape.between([along; 2]).take(1));
                corners.extend(ends.map(|part| Corner { part, length, kind: CornerKind::Step }));
            }
        }
        let of_domain = (0..1 << D).map(|corner| Simplex::new(&[corner_place::<D>(corner).component_mul(&model.size)]));
        corners.extend(of_domain.map(|part| Corner { part, length: model.size.min(), kind: CornerKind::OnSide }));
        let corner_tree =
            BoxTree::new(corners.iter().map(|it| it.part.bounds().grown(it.clearance(model) * it.length)));
        Self { model, surfaces, regions: &edges.regions, core, corners, finest, surface_tree, corner_tree }
    }

    /// The surfaces that pass through a box, in ascending order.
    pub fn surfaces_in(&self, bounds: &Bounds<D>) -> Vec<usize> {
        let enters = |&surface: &usize| self.surfaces[surface].facets_in(bounds).any(|facet| facet.touches(bounds));
        let mut found: Vec<_> = self.surface_tree.touching(bounds).filter(enters).collect();
        found.sort_unstable();
        found
    }

    pub fn has_table_edge_in(&self, bounds: &Bounds<D>) -> bool {
        let is_of_table = |&surface: &usize| !self.is_drawn(surface);
        self.regions.last() == Some(&None) && self.surfaces_in(bounds).iter().any(is_of_table)
    }

    /// A surface's length, or the root of its area, but no more than fits in the core.
    pub fn length_of(&self, surface: usize) -> f64 {
        let most = if self.model.unbounded.is_some() { self.core.size().norm() } else { f64::INFINITY };
        self.surfaces[surface].mean_length().min(most)
    }

    /// Whether a surface is a crack or the edge of a region, and not that of a table.
    pub fn is_drawn(&self, surface: usize) -> bool {
        surface.checked_sub(self.model.cracks.len()).is_none_or(|edge| self.regions[edge].is_some())
    }

    /// To the nearest corner of a kind, if one is within reach.
    pub fn distance_to_corner(&self, kind: CornerKind, position: &Vector<D>, reach: f64) -> Option<f64> {
        let near =
            self.corner_tree.touching(&Bounds::of(&[*position]).grown(reach)).map(|corner| &self.corners[corner]);
        let distances = near.filter(|corner| corner.kind == kind).map(|corner| corner.part.distance(position));
        distances.filter(|&distance| distance <= reach).reduce(f64::min)
    }

    pub fn has_corner_in(&self, bounds: &Bounds<D>) -> bool {
        self.corner_tree.touching(bounds).any(|corner| self.corners[corner].part.touches(bounds))
    }

    /// Whether a position is too far from every corner for that to rule the fields there. No corner counts as longer than
    /// `longest`.
    pub fn is_clear(&self, position: &Vector<D>, longest: f64) -> bool {
        let mut near = self.corner_tree.touching(&Bounds::of(&[*position])).map(|corner| &self.corners[corner]);
        near.all(|corner| {
            let is_mild = matches!(corner.kind, CornerKind::Kink { on_crack: false, .. });
            is_mild || corner.part.distance(position) > corner.clearance(self.model) * corner.length.min(longest)
        })
    }

    /// A surface's name for a warning, such as `crack "a"`.
    pub fn name(&self, surface: usize) -> String {
        let Model { cracks, regions, .. } = self.model;
        match surface.checked_sub(cracks.len()).map(|edge| self.regions[edge]) {
            None => format!("crack \"{}\"", cracks[surface].name),
            Some(Some(region)) => format!("the edge of region \"{}\"", regions[region].name),
            Some(None) => "a table's edge".to_owned(),
        }
    }
}

/// A corner rules the fields within this share of its length, and one at a tip or between two cracks within the second.
pub const CLEARANCE: f64 = 0.02;
const CRACK_CLEARANCE: f64 = 0.05;

impl<const D: usize> Corner<D> {
    fn clearance(&self, model: &Model<D>) -> f64 {
        match self.kind {
            CornerKind::Tip(_) => CRACK_CLEARANCE,
            CornerKind::Junction([_, later]) if later < model.cracks.len() => CRACK_CLEARANCE,
            _ => CLEARANCE,
        }
    }
}

fn core<const D: usize>(model: &Model<D>, edges: &Edges<D>) -> Bounds<D> {
    let window = model.window;
    let mut points = vec![window.min, window.max];
    points.extend(model.probes.iter().map(|probe| probe.position));
    points.extend(model.cracks.iter().map(|crack| crack.shape.bounds()).flat_map(|bounds| [bounds.min, bounds.max]));
    let of_reservoir = model.reservoir.iter().map(|it| it.bounds()).flat_map(|bounds| [bounds.min, bounds.max]);
    points.extend(of_reservoir.map(|corner| Vector::from_fn(|axis, _| corner[axis])));
    points.extend(model.wells.iter().flat_map(Well::points));
    for bounds in model.regions.iter().filter(|region| !region.shape.is_layer()).map(|region| region.shape.bounds()) {
        let unless_endless =
            |own: f64, near: f64| if (own - near).abs() > ENDLESS * model.extent() { near } else { own };
        points.extend([bounds.min, bounds.max].map(|corner| corner.zip_map(&window.clamp(&corner), unless_endless)));
    }
    // A held pressure is a load however far away it is, and solves that all missed it would agree on 0.
    for (index, region) in model.regions.iter().enumerate() {
        let is_load = region.pressure.as_ref().is_some_and(|held| !held.is_zero());
        let (centre, own) =
            (window.centre(), edges.shapes.iter().zip(&edges.regions).filter(|it| *it.1 == Some(index)));
        let nearest =
            own.filter(|_| is_load && !region.shape.contains(&centre)).map(|it| it.0.closest(&centre).position);
        if let Some(nearest) = nearest.min_by(|a, b| (a - centre).norm().total_cmp(&(b - centre).norm())) {
            let reach = if region.shape.is_layer() || window.contains(&nearest) { 0.0 } else { model.extent() };
            points.extend([-reach, reach].map(|way| region.shape.bounds().clamp(&nearest.add_scalar(way))));
        }
    }
    model.domain().part_of(&Bounds::of(&points))
}

/// Where two neighbouring facets turn. Along a trace of many short ones, the kinks' clearances leave half of each free.
fn kinks<const D: usize>(shape: &Shape<D>, extent: f64, on_crack: bool) -> Vec<Corner<D>> {
    let kink = |(part, facets): (Simplex<D>, [&Simplex<D>; 2])| {
        let [one, other] = facets.map(Simplex::area_vector);
        // The facets of an edge may face either way.
        let cosine = if on_crack { one.angle(&other).cos().max(0.0) } else { one.angle(&other).cos() };
        let (sine, shorter) = ((1.0 - cosine * cosine).sqrt(), one.norm().min(other.norm()).powf(1.0 / (D - 1) as f64));
        let length = (0.25 * shorter / CLEARANCE).clamp(0.1 * extent, extent);
        (sine > KINK[D - 2]).then_some(Corner { part, length, kind: CornerKind::Kink { sine, on_crack } })
    };
    shape.joints().into_iter().filter_map(kink).collect()
}
