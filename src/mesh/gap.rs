//! Projects each vertex of the surrogate on the true cracks: the paper's `Π_h` and gap `Δ` (section 3.1).
//!
//! The paper takes the closest point. Here a vertex that stands for a junction, a tip or an exit from the domain goes
//! there instead, so that the faces' images cover the whole crack. Distances count in cells along each axis, so that
//! a projection stays near its vertex in stretched cells too.

use super::{
    grid::{Grid, NUDGE},
    links::joint_width,
    surrogate::SurrogateVertex,
};
use crate::geometry::{Bounds, Shape, Simplex, Vector, common_parts};

/// How many cells away a junction, a tip or an extension may be: beyond the diagonal of a cube. The excess keeps
/// rounding from deciding.
pub const REACH: f64 = 2.0 + 1e-5;
/// The same for the exit of a crack that meets a side at a shallow angle. Half a cell off the side, that is 2.4°.
const EXIT_REACH: f64 = 6.0 * REACH;

#[derive(Debug)]
pub struct VertexGap<const D: usize> {
    /// To the projection on the true cracks.
    pub full: Vector<D>,
    /// What the scheme uses: after the correction at the tips, and the limiter.
    pub limited: Vector<D>,
    /// Whether the gap is one to a lengthened crack, near its tip.
    pub is_lengthened: bool,
    /// Whether the cracks' faces end here.
    pub is_crack_front: bool,
    /// With the edges, in ascending order.
    pub cracks: Vec<usize>,
    /// The cracks that split this vertex on a side of the domain, which they do not reach here.
    pub extended: Vec<usize>,
}

/// The cracks as one vertex sees them.
pub struct Neighbourhood<'a, const D: usize> {
    shapes: &'a [Shape<D>],
    domain: Bounds<D>,
    position: Vector<D>,
    cell: Vector<D>,
    /// The axes along which the vertex is on a side of the domain, and must stay there.
    pinned: [bool; D],
}

impl<'a, const D: usize> Neighbourhood<'a, D> {
    pub fn new(grid: &Grid<D>, shapes: &'a [Shape<D>], vertex: usize) -> Self {
        let pinned = grid.sides_of(vertex).map(|side| side.is_some());
        Self { shapes, domain: grid.domain(), position: grid.position(vertex), cell: grid.size_around(vertex), pinned }
    }

    /// At the junction of the vertex's cracks if they have one nearby, else at the mean of its projections on each.
    pub fn project(&self, vertex: &SurrogateVertex) -> VertexGap<D> {
        let mut extended = Vec::new();
        let junction = if vertex.cracks.len() > 1 { self.junction_on_sides(&vertex.cracks) } else { None };
        let target = junction.unwrap_or_else(|| {
            let on_each = vertex.cracks.iter().map(|&crack| {
                let shape = &self.shapes[crack];
                self.on_crack(shape, vertex.is_split()).unwrap_or_else(|| {
                    extended.extend((!self.leaves_nearby(shape)).then_some(crack));
                    self.on_extension(shape)
                })
            });
            on_each.sum::<Vector<D>>() / vertex.cracks.len() as f64
        });
        let (gap, cracks) = (self.gap_to(&target), vertex.cracks.clone());
        VertexGap {
            full: gap,
            limited: gap,
            is_lengthened: false,
            is_crack_front: !vertex.is_split(),
            cracks,
            extended,
        }
    }

    /// Moves a projection on a crack to where the edges among `all` meet that crack, if that is within a cell. A crack's
    /// own tips and junctions come first, and an edge that does not meet it nearby is drawn onto it.
    pub fn slide_to_edges(&self, mut gap: VertexGap<D>, all: &[usize]) -> VertexGap<D> {
        if let ([crack], false) = (&gap.cracks[..], gap.is_crack_front) {
            let junctions =
                all.iter().filter(|&edge| edge != crack).filter_map(|&edge| self.junction_on_sides(&[*crack, edge]));
            let near: Vec<_> =
                junctions.filter(|at| (at - self.position).component_div(&self.cell).amax() <= 1.0).collect();
            if !near.is_empty() {
                gap.full = self.gap_to(&(near.iter().sum::<Vector<D>>() / near.len() as f64));
                (gap.limited, gap.is_lengthened) = (gap.full, false);
            }
        }
        VertexGap { cracks: all.to_vec(), ..gap }
    }

    /// A gap of rounding alone would make a crack on a grid line look as if it were not.
    fn gap_to(&self, target: &Vector<D>) -> Vector<D> {
        let gap = target - self.position;
        Vector::from_fn(|axis, _| {
            if self.pinned[axis] || gap[axis].abs() < 1e-13 * self.domain.max[axis] { 0.0 } else { gap[axis] }
        })
    }

    pub fn is_near_rim(&self, crack: usize) -> bool {
        self.shapes[crack].free_rim_in(&self.window(REACH)).next().is_some()
    }

    pub fn junction(&self, cracks: &[usize], reach: f64) -> Option<Vector<D>> {
        self.nearest(&self.position, self.common_parts(cracks, reach), reach)
    }

    fn junction_on_sides(&self, cracks: &[usize]) -> Option<Vector<D>> {
        self.nearest(&self.position, self.on_sides(self.common_parts(cracks, REACH)), REACH)
    }

    fn common_parts(&self, cracks: &[usize], reach: f64) -> impl Iterator<Item = Simplex<D>> {
        let shapes: Vec<_> = cracks.iter().map(|&crack| &self.shapes[crack]).collect();
        common_parts(&shapes, &self.window(reach), joint_width(&self.cell)).into_iter()
    }

    /// The rim where the surrogate ends, the exit on a side, else the closest point. None if there is no such exit.
    fn on_crack(&self, shape: &Shape<D>, is_split: bool) -> Option<Vector<D>> {
        let here = &self.position;
        if !is_split && let Some(end) = self.nearest(here, self.on_sides(shape.free_rim_in(&self.window(REACH))), REACH)
        {
            return Some(end);
        }
        if !self.pinned.contains(&true) {
            return Some(self.closest(shape));
        }
        let exit = |reach: f64| self.nearest(here, self.on_sides(shape.facets_in(&self.window(reach))), reach);
        let exit = exit(REACH).or_else(|| exit(EXIT_REACH))?;
        // It is this branch's exit only if the crack runs along the side to get there.
        let halfway = 0.5 * (here + exit);
        self.nearest(&halfway, shape.facets_in(&Bounds::around(&halfway, &self.cell)), 0.9).map(|_| exit)
    }

    /// Whether the crack leaves the domain nearby, by any side: it may cut a corner that the surrogate passes.
    fn leaves_nearby(&self, shape: &Shape<D>) -> bool {
        let on_a_side = |facet: Simplex<D>| {
            let sides = (0..D).flat_map(|axis| [(axis, 0.0), (axis, self.domain.max[axis])]);
            sides.filter_map(move |(axis, level)| facet.part(|corner| corner[axis] == level))
        };
        let exits = shape.facets_in(&self.window(REACH)).flat_map(on_a_side);
        let rim = self.nearest(&self.position, shape.free_rim_in(&self.window(1.0)), 1.0);
        self.nearest(&self.position, exits, REACH).is_some() && (D == 3 || rim.is_none())
    }

    /// Where the crack's tangent meets the vertex's sides, or if that is far, straight across from the crack.
    fn on_extension(&self, shape: &Shape<D>) -> Vector<D> {
        let foot = shape.closest(&self.closest(shape));
        let free = Vector::<D>::from_fn(|axis, _| if self.pinned[axis] { 0.0 } else { self.cell[axis] });
        let slope = foot.normal().component_mul(&free);
        let cells = slope * ((foot.position - self.position).dot(&foot.normal()) / slope.norm_squared());
        let target = if cells.norm() <= REACH { self.position + cells.component_mul(&free) } else { foot.position };
        self.domain.clamp(&target)
    }

    fn closest(&self, shape: &Shape<D>) -> Vector<D> {
        let nearby = self.nearest(&self.position, shape.facets_in(&self.window(1.0)), REACH);
        nearby.unwrap_or_else(|| shape.closest(&self.position).position)
    }

    fn window(&self, reach: f64) -> Bounds<D> {
        Bounds::around(&self.position, &(reach * self.cell))
    }

    /// The parts that lie on every side of the domain that the vertex does.
    fn on_sides(&self, parts: impl Iterator<Item = Simplex<D>>) -> impl Iterator<Item = Simplex<D>> {
        let is_on = |corner: &Vector<D>| (0..D).all(|axis| !self.pinned[axis] || corner[axis] == self.position[axis]);
        parts.filter_map(move |part| part.part(is_on))
    }

    /// The point of the parts nearest to `from`, if it is within `reach` cells.
    fn nearest(&self, from: &Vector<D>, parts: impl Iterator<Item = Simplex<D>>, reach: f64) -> Option<Vector<D>> {
        // Seen from a little aside, two parts are never equally near.
        let aside = Vector::from_fn(|axis, _| 1e-4 * NUDGE[axis]);
        let in_cells = parts.map(|part| part.map(|corner| (corner - from).component_div(&self.cell)));
        let (_, part) = in_cells.map(|part| (part.distance(&aside), part)).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let offset = part.closest(&Vector::zeros());
        (offset.norm() <= reach).then(|| from + offset.component_mul(&self.cell))
    }
}
