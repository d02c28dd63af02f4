//! Completes a mapped surface, so that it has one height over each point of the domain's map. Only for 3D.

use rustc_hash::{FxHashMap, FxHashSet};
use spade::{
    ConstrainedDelaunayTriangulation, DelaunayTriangulation, HasPosition, Point2,
    PositionInTriangulation::OutsideOfConvexHull, Triangulation,
};

use super::{
    Bounds, BoxTree, Simplex, Vector,
    horizon::{at_height, column, interpolate, map_tree, on_map},
    shape::ROUNDING,
    simplex::share,
};

/// Beyond its convex hull, a surface gets a lattice of points with this many steps across the domain, which keeps their triangles short.
const STEPS: i32 = 64;
/// The lattice reaches so many steps beyond the domain. Its points within a step of the surface are left out, and the rest
/// must still enclose the domain.
const BEYOND: i32 = 2;
/// The cosine of 175°. Triangles with a wider angle arise along a nearly straight outline, where they stand upright.
const SLIVER: f64 = -0.996;

/// A place where a surface has more than one height.
pub struct Overhang<const D: usize>(pub Vector<D>);

struct MapPoint<const D: usize>(Vector<D>);

impl<const D: usize> HasPosition for MapPoint<D> {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(self.0[0], self.0[1]))
    }
}

/// The column outside which a surface has no bearing on the domain.
pub fn window<const D: usize>(domain: &Bounds<D>) -> Bounds<D> {
    let margin = domain.size() * f64::from(BEYOND + 1) / f64::from(STEPS);
    column(&Bounds { min: domain.min - margin, max: domain.max + margin })
}

/// The Delaunay triangles of scattered points on the map that touch `window`, without slivers.
pub fn triangulate<const D: usize>(
    mut points: Vec<Vector<D>>,
    window: &Bounds<D>,
) -> Result<Vec<Simplex<D>>, Overhang<D>> {
    // Adding zero turns −0 into 0.
    points.sort_by(|a, b| (a[0] + 0.0).total_cmp(&(b[0] + 0.0)).then(a[1].total_cmp(&b[1])));
    if let Some([point, _]) = points.array_windows().find(|[a, b]| on_map(a) == on_map(b) && a != b) {
        return Err(Overhang(*point));
    }
    // It fails only for coordinates beyond those that a case may have.
    let triangulation =
        DelaunayTriangulation::<MapPoint<D>>::bulk_load(points.into_iter().map(MapPoint).collect()).unwrap_or_default();
    let is_sliver = |triangle: &Simplex<D>| {
        let sides: Vec<_> = triangle.edges().map(|[a, b]| on_map(&(b - a)).normalize()).collect();
        (0..3).any(|side| -sides[side].dot(&sides[(side + 1) % 3]) < SLIVER)
    };
    let triangles =
        triangulation.inner_faces().map(|face| Simplex::new(&face.vertices().map(|vertex| vertex.data().0)));
    Ok(triangles.filter(|triangle| triangle.bounds().touches(window) && !is_sliver(triangle)).collect())
}

/// Without repeated triangles, and those with two equal corners.
pub fn distinct<const D: usize>(mut triangles: Vec<Simplex<D>>) -> Vec<Simplex<D>> {
    let mut seen = FxHashSet::default();
    triangles.retain(|triangle| triangle.edges().all(|[a, b]| a != b) && seen.insert(triangle.key()));
    triangles
}

/// A place over the domain where a triangle's centre, or a point of the rim, lies over or under another triangle.
pub fn overhang<const D: usize>(triangles: &[Simplex<D>], domain: &Bounds<D>) -> Option<Overhang<D>> {
    let (tree, tolerance) = (map_tree(triangles), ROUNDING * domain.size().amax());
    let is_doubled = |point: &Vector<D>| {
        let near =
            tree.touching(&Bounds::of(&[on_map(point)])).filter_map(|other| interpolate(&triangles[other], point));
        near.into_iter().any(|(weight, height)| weight > 1e-6 && (height - point[D - 1]).abs() > 1e3 * tolerance)
    };
    let on_rim = rim(triangles).into_iter().map(|edge| foot_on_map(&edge, &domain.centre()));
    let points = triangles.iter().map(centre).chain(on_rim);
    points.filter(|point| column(domain).contains(point)).find(is_doubled).map(Overhang)
}

/// The triangles that close a surface's holes over the domain, by a constrained Delaunay triangulation of its rim. They
/// bridge the holes within its convex hull, and beyond that they take the height of the nearest point of the rim.
pub fn fill<const D: usize>(triangles: &[Simplex<D>], domain: &Bounds<D>) -> Result<Vec<Simplex<D>>, Overhang<D>> {
    let (rim, inside) = (rim(triangles), column(&domain.grown(-ROUNDING * domain.size().amax())));
    if !rim.iter().any(|edge| edge.bounds().touches(&inside)) {
        return Ok(Vec::new());
    }
    let tree = map_tree(triangles);
    let is_hole = |point: &Vector<D>| {
        !tree.touching(&Bounds::of(&[on_map(point)])).any(|triangle| triangles[triangle].covers(D - 1, point))
    };
    let mut triangulation = ConstrainedDelaunayTriangulation::<MapPoint<D>>::new();
    let insert = |triangulation: &mut ConstrainedDelaunayTriangulation<_>, point: Vector<D>| {
        triangulation.insert(MapPoint(point)).map_err(|_| Overhang(point))
    };
    let mut ends = Vec::new();
    for edge in &rim {
        ends.push([insert(&mut triangulation, edge.corners()[0])?, insert(&mut triangulation, edge.corners()[1])?]);
    }
    let mut outside = lattice(&rim, domain);
    outside.retain(|&point| matches!(triangulation.locate(MapPoint(point).position()), OutsideOfConvexHull(_)));
    for point in outside {
        insert(&mut triangulation, point)?;
    }
    for (edge, [from, to]) in rim.iter().zip(ends) {
        // A later point at the same place on the map has replaced an earlier one.
        let is_kept = [from, to].map(|end| triangulation.vertex(end).data().0) == edge.corners();
        if is_kept && triangulation.can_add_constraint(from, to) {
            triangulation.add_constraint(from, to);
        }
        if !(is_kept && triangulation.exists_constraint(from, to)) && edge.bounds().touches(&inside) {
            return Err(Overhang(centre(edge)));
        }
    }
    let all = triangulation.inner_faces().map(|face| Simplex::new(&face.vertices().map(|vertex| vertex.data().0)));
    Ok(all.filter(|triangle| is_hole(&centre(triangle))).collect())
}

fn centre<const D: usize>(part: &Simplex<D>) -> Vector<D> {
    part.corners().iter().sum::<Vector<D>>() / part.corners().len() as f64
}

/// The point of an edge that is nearest to a position on the map.
fn foot_on_map<const D: usize>(edge: &Simplex<D>, position: &Vector<D>) -> Vector<D> {
    let [a, b] = [0, 1].map(|end| edge.corners()[end]);
    a + (b - a) * share(&on_map(&a), &on_map(&b), &on_map(position))
}

/// The edges that only one triangle has, in the triangles' order.
fn rim<const D: usize>(triangles: &[Simplex<D>]) -> Vec<Simplex<D>> {
    // An edge leaves as soon as its twin comes, so a grid needs memory for only one of its rows.
    let mut open = FxHashMap::default();
    for (place, edge) in triangles.iter().flat_map(Simplex::borders).enumerate() {
        if open.remove(&edge.key()).is_none() {
            open.insert(edge.key(), (place, edge));
        }
    }
    let mut edges: Vec<_> = open.into_values().collect();
    edges.sort_by_key(|edge| edge.0);
    edges.into_iter().map(|edge| edge.1).collect()
}

/// The lattice's points that lie over a step from the rim, each at the height of the rim's nearest point.
fn lattice<const D: usize>(rim: &[Simplex<D>], domain: &Bounds<D>) -> Vec<Vector<D>> {
    let (tree, step): (BoxTree<2>, _) = (map_tree(rim), domain.size() / f64::from(STEPS));
    let point = |index: [i32; 2]| {
        let position = domain.min + Vector::from_fn(|axis, _| f64::from(index[axis % 2]) * step[axis]);
        let foot = |edge: usize| foot_on_map(&rim[edge], &position);
        let foot = foot(tree.nearest(&on_map(&position), |edge| on_map(&(foot(edge) - position)).norm())?);
        (on_map(&(foot - position).component_div(&step)).amax() > 1.0).then(|| at_height(&position, foot[D - 1]))
    };
    let indices = || -BEYOND..=STEPS + BEYOND;
    indices().flat_map(|row| indices().map(move |place| [place, row])).filter_map(point).collect()
}
