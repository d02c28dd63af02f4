//! A mesh as it shows in a plane: whole in 2D, cut in 3D.

use std::collections::HashMap;

use super::chart::{Point, Polygons};
use crate::export::ResultMesh;

/// A point of the plane, on the way from one point of a mesh to another.
#[derive(Clone, Copy)]
pub struct EdgePoint {
    ends: [u32; 2],
    share: f64,
}

impl EdgePoint {
    fn at(point: u32) -> Self {
        Self { ends: [point; 2], share: 0.0 }
    }

    /// Interpolates what `value` gives at a mesh's points.
    pub fn of(&self, value: impl Fn(usize) -> f64) -> f64 {
        let [from, to] = self.ends.map(|end| value(end as usize));
        from + self.share * (to - from)
    }
}

#[derive(Clone, Copy)]
pub struct Plane {
    /// The axes that run right and up.
    pub axes: [usize; 2],
    /// In 3D, the third axis and the plane's coordinate on it.
    pub cut: Option<(usize, f64)>,
}

impl Plane {
    pub fn project(&self, position: &[f64; 3]) -> Point {
        self.axes.map(|axis| position[axis])
    }

    pub fn locate(&self, edge_point: &EdgePoint, points: &[[f64; 3]]) -> Point {
        self.axes.map(|axis| edge_point.of(|point| points[point][axis]))
    }

    fn crossing(&self, points: &[[f64; 3]], ends: [u32; 2]) -> Option<EdgePoint> {
        let (axis, level) = self.cut?;
        let [from, to] = ends.map(|end| points[end as usize][axis] - level);
        ((from > 0.0) != (to > 0.0)).then(|| EdgePoint { ends, share: from / (from - to) })
    }

    /// The segment that a facet leaves in the plane: in 2D itself. Its points come in order around it.
    pub fn trace(&self, points: &[[f64; 3]], ring: &[u32]) -> Option<[EdgePoint; 2]> {
        if self.cut.is_none() {
            return Some([ring[0], ring[1]].map(EdgePoint::at));
        }
        let edges = (0..ring.len()).map(|place| [ring[place], ring[(place + 1) % ring.len()]]);
        let mut crossings = edges.filter_map(|ends| self.crossing(points, ends));
        Some([crossings.next()?, crossings.next()?])
    }
}

/// A polygon for each cell in the plane. Cells that a crack or an edge parts share no point.
pub struct MeshSection {
    /// One for each of the polygons' points.
    pub edge_points: Vec<EdgePoint>,
    pub polygons: Polygons,
    /// The cell of each polygon.
    pub cells: Vec<usize>,
}

impl MeshSection {
    pub fn new(mesh: &ResultMesh, plane: &Plane) -> Self {
        if plane.cut.is_some() {
            return Self::cut(mesh, plane);
        }
        let polygons = Polygons {
            points: mesh.points.iter().map(|point| plane.project(point)).collect(),
            corners: mesh.corners.chunks_exact(4).flat_map(|cell| [cell[0], cell[1], cell[3], cell[2]]).collect(),
            ends: (4..=mesh.corners.len() as u32).step_by(4).collect(),
        };
        let cells = mesh.grid.cells().collect();
        Self { cells, edge_points: (0..mesh.points.len() as u32).map(EdgePoint::at).collect(), polygons }
    }

    fn cut(mesh: &ResultMesh, plane: &Plane) -> Self {
        let (mut edge_points, mut polygons, mut known) = (Vec::new(), Polygons::default(), HashMap::new());
        let steps = [1, 2, 4].into_iter();
        let edges: Vec<_> = steps
            .flat_map(|step| (0..8).filter(move |low| low & step == 0).map(move |low| [low, low + step]))
            .collect();
        let mut cells = Vec::new();
        for (number, cell) in mesh.corners.chunks_exact(8).enumerate() {
            let start = polygons.corners.len();
            for edge_point in
                edges.iter().filter_map(|edge| plane.crossing(&mesh.points, edge.map(|end: usize| cell[end])))
            {
                polygons.corners.push(*known.entry(edge_point.ends).or_insert_with(|| {
                    edge_points.push(edge_point);
                    polygons.points.push(plane.locate(&edge_point, &mesh.points));
                    edge_points.len() as u32 - 1
                }));
            }
            if polygons.corners.len() > start {
                sort_around(&mut polygons.corners[start..], &polygons.points);
                polygons.ends.push(polygons.corners.len() as u32);
                cells.push(number);
            }
        }
        Self { edge_points, polygons, cells }
    }

    /// Interpolates what `value` gives at the mesh's points.
    pub fn values(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        self.edge_points.iter().map(|edge_point| edge_point.of(&value)).collect()
    }
}

fn sort_around(ring: &mut [u32], points: &[Point]) {
    let mean = |axis: usize| ring.iter().map(|&point| points[point as usize][axis]).sum::<f64>() / ring.len() as f64;
    let [x, y] = [0, 1].map(mean);
    let angle = |&point: &u32| (points[point as usize][1] - y).atan2(points[point as usize][0] - x);
    ring.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
}
