//! A crack's true shape.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Bounds, Foot, Simplex, Vector, box_tree::BoxTree, curve, facet::Facet, overlap, polygon, surface, turned};

/// Lengths under this part of the domain's size are rounding.
pub(super) const ROUNDING: f64 = 1e-9;
/// Clipping an outline that reaches further than this many domains would lose more than `ROUNDING`.
const FURTHEST: f64 = 1e6;

/// A shape as a case gives it, in finite coordinates relative to the domain. The first three are 2D, the rest 3D.
#[derive(Clone, Debug)]
pub enum Outline<const D: usize> {
    Polyline(Vec<Vector<D>>),
    Arc { center: Vector<D>, radius: f64, start_degrees: f64, end_degrees: f64 },
    Spline(Vec<Vector<D>>),
    Polygon(Vec<Vector<D>>),
    Disc { center: Vector<D>, normal: Vector<D>, radius: f64 },
    Surface { vertices: Vec<Vector<D>>, triangles: Vec<[usize; 3]> },
}

/// The part of a crack that lies in the domain. Clones share their facets.
#[derive(Clone, Debug)]
pub struct Shape<const D: usize> {
    /// Not empty. In 2D, in order along the crack.
    pub(super) facets: Arc<[Facet<D>]>,
    pub(super) tree: Arc<BoxTree<D>>,
    /// The ends or edges that only one facet has, those on the domain's sides included.
    pub(super) rim: Arc<[Simplex<D>]>,
    pub(super) rim_tree: Arc<BoxTree<D>>,
    domain: Bounds<D>,
    measure: f64,
    tolerance: f64,
}

/// An end of a 2D crack inside the rock, which is on no side of the domain, or in 3D such a point of its rim.
#[derive(Clone, Copy, Debug)]
pub struct Tip<const D: usize> {
    pub foot: Foot<D>,
    /// The unit tangent that points out of the crack.
    pub outward: Vector<D>,
}

impl<const D: usize> Tip<D> {
    /// Whether it is the crack's last point, not its first.
    pub fn is_last(&self) -> bool {
        self.foot.frame.row(1).tr_dot(&self.outward) > 0.0
    }

    /// The segment that carries the crack straight on, in its own direction.
    pub fn extension(&self, length: f64) -> Simplex<D> {
        let (end, beyond) = (self.foot.position, self.foot.position + length * self.outward);
        Simplex::new(&if self.is_last() { [end, beyond] } else { [beyond, end] })
    }
}

impl<const D: usize> Outline<D> {
    /// The facets, and how far they stray from the outline. `extent` is the size of the domain.
    fn facets(&self, extent: f64) -> Result<(Vec<Facet<D>>, f64), String> {
        let tolerance = ROUNDING * extent;
        let curve = match self {
            Self::Polyline(points) => curve::polyline(points, tolerance)?,
            Self::Spline(points) => curve::spline(points, tolerance)?,
            Self::Arc { center, radius, start_degrees, end_degrees } => {
                curve::arc(center, *radius, [*start_degrees, *end_degrees], extent)?
            }
            Self::Polygon(corners) => return Ok((polygon::polygon(corners, tolerance)?, 0.0)),
            Self::Disc { center, normal, radius } => return Ok((polygon::disc(center, normal, *radius)?, 0.0)),
            Self::Surface { vertices, triangles } => return Ok((surface::surface(vertices, triangles)?, 0.0)),
        };
        Ok((curve.facets, curve.sag))
    }

    /// About the largest coordinate.
    fn reach(&self) -> f64 {
        match self {
            Self::Polyline(points)
            | Self::Spline(points)
            | Self::Polygon(points)
            | Self::Surface { vertices: points, .. } => points.iter().map(Vector::amax).fold(0.0, f64::max),
            Self::Arc { center, radius, .. } | Self::Disc { center, radius, .. } => center.amax() + radius,
        }
    }
}

impl<const D: usize> Shape<D> {
    /// Clips an outline to the domain, or says what is wrong with it and the remedy. Rounding is judged beside `extent`.
    pub fn new(outline: Outline<D>, domain: &Bounds<D>, extent: f64) -> Result<Self, String> {
        if outline.reach() > domain.min.amax() + FURTHEST * extent {
            return Err("reaches very far outside the domain; check its coordinates and their unit".into());
        }
        let (whole, sag) = outline.facets(extent)?;
        let mut facets: Vec<_> = whole.iter().flat_map(|facet| facet.clipped(domain, ROUNDING * extent)).collect();
        if facets.is_empty() {
            let mut corners = whole.iter().flat_map(|facet| facet.simplex.corners());
            return Err(match corners.all(|corner| domain.contains(corner)) {
                true => "is too small to tell from a point; check its coordinates and their unit".into(),
                false => "lies outside the domain; check its coordinates and their unit, or enlarge the domain".into(),
            });
        }
        facets.retain(|facet| !domain.has_on_a_side(facet.simplex.corners()));
        if facets.is_empty() {
            return Err("lies on a side of the domain, with rock on one side only; \
                        move it inside, or give that side a boundary condition instead"
                .into());
        }
        let shape = Self::indexed(rim(&facets), facets, domain, ROUNDING * extent + sag);
        if D == 2 && overlap::retraces(&shape.facets, &shape.tree, 2.0 * shape.tolerance) {
            return Err("runs along a stretch of itself; list its points once each, in order from one end".into());
        }
        Ok(shape)
    }

    /// Loose facets, in any order, clipped to the domain. It has no rim, and so no tips. None if nothing is left.
    pub fn of_facets(facets: &[Simplex<D>], domain: &Bounds<D>, extent: f64) -> Option<Self> {
        let flat =
            facets.iter().filter_map(|part| Some(Facet::flat(part.corners(), part.area_vector().try_normalize(0.0)?)));
        let inside = flat.flat_map(|facet| facet.clipped(domain, ROUNDING * extent));
        let facets: Vec<_> = inside.filter(|facet| !domain.has_on_a_side(facet.simplex.corners())).collect();
        (!facets.is_empty()).then(|| Self::indexed(Vec::new(), facets, domain, ROUNDING * extent))
    }

    /// In 2D: carried straight on from one of its tips to a point. Also gives the fractions of it that this one spans.
    pub fn grown(&self, tip: &Tip<D>, end: &Vector<D>) -> (Self, [f64; 2]) {
        let (from, to, mut facets) = (tip.foot.position, self.domain.snap(end, self.tolerance), self.facets.to_vec());
        let share = (to - from).norm() / ((to - from).norm() + self.given_length());
        let (ends, along, span) = match tip.is_last() {
            true => ([from, to], [1.0 - share, 1.0], [0.0, 1.0 - share]),
            false => ([to, from], [0.0, share], [share, 1.0]),
        };
        facets
            .iter_mut()
            .flat_map(|facet| &mut facet.along)
            .for_each(|along| *along = span[0] + *along * (1.0 - share));
        let facet = Facet { along, ..Facet::flat(&ends, turned(&(ends[1] - ends[0])).normalize()) };
        facets.insert(if tip.is_last() { facets.len() } else { 0 }, facet);
        (Self::indexed(rim(&facets), facets, &self.domain, self.tolerance), span)
    }

    /// In 2D: the ends of its segments, in order.
    pub fn polyline(&self) -> Vec<Vector<D>> {
        let mut points: Vec<_> = self.facets().flat_map(Simplex::corners).copied().collect();
        points.dedup();
        points
    }

    fn indexed(rim: Vec<Simplex<D>>, facets: Vec<Facet<D>>, domain: &Bounds<D>, tolerance: f64) -> Self {
        Self {
            tree: Arc::new(BoxTree::new(facets.iter().map(|facet| facet.simplex.bounds()))),
            rim_tree: Arc::new(BoxTree::new(rim.iter().map(Simplex::bounds))),
            measure: facets.iter().map(Facet::measure).sum(),
            facets: facets.into(),
            rim: rim.into(),
            domain: *domain,
            tolerance,
        }
    }

    /// Whether some of it lies inside a box.
    pub fn enters(&self, bounds: &Bounds<D>) -> bool {
        self.tree.touching(bounds).any(|facet| !self.facets[facet].clipped(bounds, 0.0).is_empty())
    }

    /// At a kink the normal is the mean of those that meet there, so that no order of the facets shows in it.
    pub fn closest(&self, position: &Vector<D>) -> Foot<D> {
        let facet = self.nearest_facet(position);
        let foot = facet.foot(facet.simplex.closest(position));
        if facet.simplex.borders().all(|border| border.distance(&foot.position) > self.tolerance) {
            return foot;
        }
        // Triangles in one plane count once, however it was cut.
        let mut normals: Vec<Vector<D>> = Vec::new();
        for normal in self.facets_at(&foot.position).map(|facet| facet.foot(foot.position).normal()) {
            if normals.iter().all(|other| (other - normal).norm() > 1e-6) {
                normals.push(normal);
            }
        }
        let mean = normals.iter().sum::<Vector<D>>().try_normalize(1e-6);
        mean.map_or(foot, |normal| Foot::new(foot.position, &normal, foot.along))
    }

    /// Whether a point lies on the side that the normal at its closest point shows.
    pub fn faces(&self, position: &Vector<D>) -> bool {
        let foot = self.closest(position);
        foot.normal().dot(&(position - foot.position)) >= 0.0
    }

    pub fn distance(&self, position: &Vector<D>) -> f64 {
        self.nearest_facet(position).simplex.distance(position)
    }

    fn nearest_facet(&self, position: &Vector<D>) -> &Facet<D> {
        &self.facets[self.tree.nearest(position, |facet| self.facets[facet].simplex.distance(position)).unwrap_or(0)]
    }

    fn facets_at(&self, position: &Vector<D>) -> impl Iterator<Item = &Facet<D>> {
        let near = self.tree.touching(&Bounds::of(&[*position]).grown(self.tolerance));
        near.map(|facet| &self.facets[facet]).filter(|facet| facet.simplex.distance(position) <= self.tolerance)
    }

    /// Whether a point lies on the crack.
    pub fn holds(&self, position: &Vector<D>) -> bool {
        self.facets_at(position).next().is_some()
    }

    /// A box around all the points that it holds.
    pub fn bounds(&self) -> Bounds<D> {
        self.tree.bounds().grown(self.tolerance)
    }

    /// A point, moved onto any side of the domain that it misses only by rounding.
    pub(super) fn snapped(&self, position: &Vector<D>) -> Vector<D> {
        self.domain.snap(position, self.tolerance)
    }

    /// Its length or area.
    pub fn measure(&self) -> f64 {
        self.measure
    }

    /// Its length, or the root of its area.
    pub fn mean_length(&self) -> f64 {
        if D == 2 { self.measure } else { self.measure.sqrt() }
    }

    /// In 2D: its length before the domain cut it.
    pub fn given_length(&self) -> f64 {
        self.measure / self.facets.iter().map(|facet| facet.along[1] - facet.along[0]).sum::<f64>()
    }

    /// In 2D: the segments between two fractions of its length.
    pub fn between(&self, [start, end]: [f64; 2]) -> impl Iterator<Item = Simplex<D>> {
        let within = self.facets.iter().filter(move |facet| facet.along[0] <= end && start <= facet.along[1]);
        within.map(move |Facet { simplex, along: [first, last], .. }| {
            let at = |along: f64| (along.clamp(*first, *last) - first) / (last - first).max(f64::MIN_POSITIVE);
            Simplex::new(&[start, end].map(|along| simplex.corners()[0].lerp(&simplex.corners()[1], at(along))))
        })
    }

    /// Each end or edge that two facets share, with those facets.
    pub fn joints(&self) -> Vec<(Simplex<D>, [&Simplex<D>; 2])> {
        let (mut open, mut joints) = (FxHashMap::default(), Vec::new());
        for facet in self.facets() {
            joints.extend(
                facet.borders().filter_map(|border| Some((border, [open.insert(border.key(), facet)?, facet]))),
            );
        }
        joints
    }

    /// The distance between its two furthest points, found by going to the furthest one a few times over. That is exact but
    /// for nearly round shapes, where it is about as long.
    pub fn extent(&self) -> f64 {
        let furthest = |from: &Vector<D>| {
            let corners = self.facets().flat_map(Simplex::corners);
            corners.max_by(|a, b| (*a - from).norm_squared().total_cmp(&(*b - from).norm_squared())).copied()
        };
        let ends: Vec<_> = std::iter::successors(Some(self.bounds().centre()), furthest).take(5).collect();
        (ends[4] - ends[3]).norm()
    }

    /// A point this near to the facets is on the crack.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// None in 3D. The crack's first point comes before its last.
    pub fn tips(&self) -> Vec<Tip<D>> {
        let tip = |(facet, end): (&Facet<D>, usize)| {
            let position = facet.simplex.corners()[end];
            let foot = facet.foot(position);
            let is_tip = D == 2 && self.free_rim_in(&Bounds::of(&[position])).next().is_some();
            is_tip.then(|| Tip { foot, outward: foot.frame.row(1).transpose() * [-1.0, 1.0][end] })
        };
        [(&self.facets[0], 0), (&self.facets[self.facets.len() - 1], 1)].into_iter().filter_map(tip).collect()
    }

    pub fn facets(&self) -> impl Iterator<Item = &Simplex<D>> {
        self.facets.iter().map(|facet| &facet.simplex)
    }

    /// A curve's ends and kinks, or the corners of a surface's triangles by Euler's formula for a disc.
    pub fn corner_count(&self) -> usize {
        1 + if D == 2 {
            self.facets.chunk_by(Facet::runs_smoothly_into).count()
        } else {
            (self.facets.len() + self.rim.len()) / 2
        }
    }

    /// The facets whose boxes touch `bounds`.
    pub fn facets_in(&self, bounds: &Bounds<D>) -> impl Iterator<Item = Simplex<D>> + use<'_, D> {
        self.tree.touching(bounds).map(|facet| self.facets[facet].simplex)
    }

    /// The tips, or the edges of the rim, that are in the rock and whose boxes touch `bounds`.
    pub fn free_rim_in(&self, bounds: &Bounds<D>) -> impl Iterator<Item = Simplex<D>> + use<'_, D> {
        let parts = self.rim_tree.touching(bounds).map(|part| self.rim[part]);
        parts.filter(|part| !self.domain.has_on_a_side(part.corners()))
    }
}

fn rim<const D: usize>(facets: &[Facet<D>]) -> Vec<Simplex<D>> {
    let borders = || facets.iter().flat_map(|facet| facet.simplex.borders());
    let mut uses: FxHashMap<_, u32> = FxHashMap::default();
    for border in borders() {
        *uses.entry(border.key()).or_default() += 1;
    }
    borders().filter(|border| uses[&border.key()] == 1).collect()
}
