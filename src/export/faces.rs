//! The surrogate cracks, found again from a split mesh.

use crate::report::FieldMesh;

/// A face of the grid at which its two cells do not share all their points: a piece of the surrogate crack.
pub struct SplitFace {
    /// The lower and the upper cell.
    pub cells: [usize; 2],
    /// The points of the lower and of the upper cell, in order around the face.
    pub lips: [Vec<u32>; 2],
    /// Where those points lie on the unmoved grid.
    pub vertices: Vec<[f64; 3]>,
}

pub fn split_faces(mesh: &FieldMesh) -> Vec<SplitFace> {
    let dimension = mesh.lines.len();
    let counts: Vec<_> = mesh.lines.iter().map(|line| line.len() - 1).collect();
    let stride = |axis: usize| counts[..axis].iter().product::<usize>();
    let index = |cell: usize, axis: usize| cell / stride(axis) % counts[axis];
    let mut faces = Vec::new();
    for (axis, &count) in counts.iter().enumerate() {
        let [first, second] = [1, 2].map(|turn| 1 << ((axis + turn) % dimension));
        let ring = &[0, first, first | second, second][..1 << (dimension - 1)];
        let step = stride(axis);
        for cell in (0..stride(dimension)).filter(|cell| cell / step % count + 1 < count) {
            let lower = ring.iter().map(|corner| mesh.corners[(cell << dimension) + corner + (1 << axis)]);
            let upper = ring.iter().map(|corner| mesh.corners[((cell + step) << dimension) + corner]);
            if lower.clone().ne(upper.clone()) {
                let coordinate = |corner: usize, along: usize| {
                    mesh.lines.get(along).map_or(0.0, |line| line[index(cell + step, along) + (corner >> along & 1)])
                };
                let vertices = ring.iter().map(|&corner| [0, 1, 2].map(|along| coordinate(corner, along))).collect();
                faces.push(SplitFace {
                    cells: [cell, cell + step],
                    lips: [lower.collect(), upper.collect()],
                    vertices,
                });
            }
        }
    }
    faces
}
