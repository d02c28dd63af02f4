//! A mesh as it shows in a plane: whole in 2D, cut in 3D.

use std::collections::HashMap;

use crate::{
    export::chart::{Patches, Point},
    report::FieldMesh,
};

/// A point of the plane, on the way from one point of a mesh to another.
#[derive(Clone, Copy)]
pub struct Blend {
    ends: [u32; 2],
    share: f64,
}

impl Blend {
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

    pub fn locate(&self, blend: &Blend, points: &[[f64; 3]]) -> Point {
        self.axes.map(|axis| blend.of(|point| points[point][axis]))
    }

    fn crossing(&self, points: &[[f64; 3]], ends: [u32; 2]) -> Option<Blend> {
        let (axis, level) = self.cut?;
        let [from, to] = ends.map(|end| points[end as usize][axis] - level);
        ((from > 0.0) != (to > 0.0)).then(|| Blend { ends, share: from / (from - to) })
    }

    /// The segment that a facet leaves in the plane: in 2D itself. Its points come in order around it.
    pub fn trace(&self, points: &[[f64; 3]], ring: &[u32]) -> Option<[Blend; 2]> {
        if self.cut.is_none() {
            return Some([ring[0], ring[1]].map(Blend::at));
        }
        let edges = (0..ring.len()).map(|place| [ring[place], ring[(place + 1) % ring.len()]]);
        let mut crossings = edges.filter_map(|ends| self.crossing(points, ends));
        Some([crossings.next()?, crossings.next()?])
    }
}

/// A polygon for each cell in the plane. Cells that a crack parts share no point.
pub struct Section {
    /// One for each of the patches' points.
    pub blends: Vec<Blend>,
    pub patches: Patches,
}

impl Section {
    pub fn new(mesh: &FieldMesh, plane: &Plane) -> Self {
        if plane.cut.is_some() {
            return Self::cut(mesh, plane);
        }
        let patches = Patches {
            points: mesh.points.iter().map(|point| plane.project(point)).collect(),
            corners: mesh.corners.chunks_exact(4).flat_map(|cell| [cell[0], cell[1], cell[3], cell[2]]).collect(),
            ends: (4..=mesh.corners.len() as u32).step_by(4).collect(),
        };
        Self { blends: (0..mesh.points.len() as u32).map(Blend::at).collect(), patches }
    }

    fn cut(mesh: &FieldMesh, plane: &Plane) -> Self {
        let (mut blends, mut patches, mut known) = (Vec::new(), Patches::default(), HashMap::new());
        let steps = [1, 2, 4].into_iter();
        let edges: Vec<_> = steps
            .flat_map(|step| (0..8).filter(move |low| low & step == 0).map(move |low| [low, low + step]))
            .collect();
        for cell in mesh.corners.chunks_exact(8) {
            let start = patches.corners.len();
            for blend in edges.iter().filter_map(|edge| plane.crossing(&mesh.points, edge.map(|end: usize| cell[end])))
            {
                patches.corners.push(*known.entry(blend.ends).or_insert_with(|| {
                    blends.push(blend);
                    patches.points.push(plane.locate(&blend, &mesh.points));
                    blends.len() as u32 - 1
                }));
            }
            if patches.corners.len() > start {
                sort_around(&mut patches.corners[start..], &patches.points);
                patches.ends.push(patches.corners.len() as u32);
            }
        }
        Self { blends, patches }
    }

    /// Interpolates what `value` gives at the mesh's points.
    pub fn values(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        self.blends.iter().map(|blend| blend.of(&value)).collect()
    }
}

fn sort_around(ring: &mut [u32], points: &[Point]) {
    let mean = |axis: usize| ring.iter().map(|&point| points[point as usize][axis]).sum::<f64>() / ring.len() as f64;
    let [x, y] = [0, 1].map(mean);
    let angle = |&point: &u32| (points[point as usize][1] - y).atan2(points[point as usize][0] - x);
    ring.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
}
