//! The one-sided traces of the paper's section 4.5.1: recovered values at the surrogate's nodes, carried to their
//! closest points on the crack by a Taylor expansion.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::recovery::Recovered;
use crate::{
    fem::{
        Fields, PointLaw, Space,
        element::{corner_place, shape},
        face::FaceView,
    },
    geometry::{Bounds, Foot, Matrix, Vector},
};

/// What one side of a crack shows, in the crack's frame.
#[derive(Clone, Copy, Debug)]
pub struct SideTrace<const D: usize> {
    pub value: Fields<D>,
    /// `Φ n`: the traction, and minus the flux.
    pub normal_flux: Fields<D>,
}

/// A corner of a surrogate face.
struct ProjectedCorner<const D: usize> {
    /// On the minus and the plus side.
    nodes: [usize; 2],
    gap: Vector<D>,
    frame: Matrix<D>,
    weight: f64,
}

/// Reads both sides at one point of a crack.
pub struct TraceReader<const D: usize> {
    corners: Vec<ProjectedCorner<D>>,
    /// The crack's share of the jump, where the face stands for several cracks.
    pub share: Fields<D>,
    pub cell: usize,
}

/// A face as one of its crossings projects it on the crack.
struct ProjectedFace<'a, const D: usize> {
    view: FaceView<'a, D>,
    crossing: usize,
    feet: Vec<Foot<D>>,
}

impl<const D: usize> TraceReader<D> {
    /// One reader for each point. `faces` are the crack's surrogate faces, each once.
    pub fn along(space: &Space<'_, D>, crack: usize, faces: &[usize], points: &[Foot<D>]) -> Vec<Self> {
        let grid = &space.mesh.grid;
        let mut projected = FxHashMap::<usize, Vec<ProjectedFace<'_, D>>>::default();
        for view in faces.iter().map(|&face| FaceView::new(space, face)) {
            for (index, crossing) in view.face.crossings.iter().enumerate().filter(|(_, own)| own.crack == crack) {
                let projection = ProjectedFace { view, crossing: index, feet: view.corner_feet(crossing) };
                projected.entry(view.face.cells[1]).or_default().push(projection);
            }
        }
        let reader = |point: &Foot<D>| {
            let size = grid.size(grid.locate(&point.position));
            // A face lies within a cell of the crack, and is filed under its upper cell.
            let cells = grid.cells_in(&Bounds::around(&point.position, &(1.5 * size)));
            let nearby = cells.filter_map(|cell| projected.get(&cell)).flatten();
            let nearest =
                nearby.map(|face| (face, face.locate(&point.position))).min_by(|a, b| a.1.1.total_cmp(&b.1.1));
            nearest.map_or_else(|| Self::in_whole_rock(space, point), |(face, (place, _))| face.reader(&place))
        };
        points.par_iter().map(reader).collect()
    }

    /// Where the mesh does not see the crack, both sides read the same cell.
    fn in_whole_rock(space: &Space<'_, D>, point: &Foot<D>) -> Self {
        let cell = space.cell_at(&point.position).unwrap_or_else(|| space.mesh.grid.locate(&point.position));
        let place = space.place(cell, &point.position);
        let corner = |(corner, &node): (usize, &u32)| ProjectedCorner {
            nodes: [node as usize; 2],
            gap: Vector::zeros(),
            frame: point.frame,
            weight: shape(corner, &place),
        };
        let corners = space.mesh.nodes_of(cell).iter().enumerate().map(corner).collect();
        Self { corners, share: Fields::zero(), cell }
    }

    /// The minus and the plus side.
    pub fn read(&self, recovered: &Recovered<'_, D>) -> [SideTrace<D>; 2] {
        let mut traces = [SideTrace { value: Fields::zero(), normal_flux: Fields::zero() }; 2];
        for corner in &self.corners {
            for (trace, &node) in traces.iter_mut().zip(&corner.nodes) {
                let normal_flux = recovered.stress_and_flux(node).flux().along(&corner.frame.row(0).transpose());
                trace.value =
                    trace.value + recovered.jet(node).shifted(&corner.gap).in_frame(&corner.frame) * corner.weight;
                trace.normal_flux = trace.normal_flux + normal_flux.in_frame(&corner.frame) * corner.weight;
            }
        }
        traces
    }
}

impl<const D: usize> ProjectedFace<'_, D> {
    /// The place on the face whose projection is nearest to `target`, with the distance, by coordinate descent.
    fn locate(&self, target: &Vector<D>) -> (Vector<D>, f64) {
        let projection = |place: &Vector<D>| -> Vector<D> {
            self.view.corners().zip(&self.feet).map(|(corner, foot)| foot.position * shape(corner, place)).sum()
        };
        let mut place = Vector::repeat(0.5);
        place[self.view.face.axis] = 0.0;
        // One sweep is exact on a segment. The projection of a square is nearly affine, so three are enough.
        let sweeps = if D == 2 { 1 } else { 3 };
        for axis in (0..sweeps * D).map(|step| step % D).filter(|&axis| axis != self.view.face.axis) {
            let [start, end] = [0.0, 1.0].map(|end| {
                place[axis] = end;
                projection(&place)
            });
            let along = (target - start).dot(&(end - start)) / (end - start).norm_squared();
            place[axis] = if along.is_finite() { along.clamp(0.0, 1.0) } else { 0.5 };
        }
        (place, (projection(&place) - target).norm())
    }

    fn reader(&self, place: &Vector<D>) -> TraceReader<D> {
        let view = &self.view;
        let plus = usize::from(view.face.crossings[self.crossing].upward);
        let corner = |(corner, foot): (usize, &Foot<D>)| ProjectedCorner {
            nodes: [1 - plus, plus].map(|side| view.node(side, corner) as usize),
            gap: foot.position - view.position(&corner_place(corner)),
            frame: foot.frame,
            weight: shape(corner, place),
        };
        let (_, laws) = view.laws_at(&view.position(place));
        let corners = view.corners().zip(&self.feet).map(corner).collect();
        TraceReader { corners, share: PointLaw::share_of_jump(&laws, self.crossing), cell: view.face.cells[plus] }
    }
}
