//! Points along the rim of a 3D crack that depend on no mesh.

use rustc_hash::FxHashMap;

use super::{Shape, Tip, Vector, cross, key};

/// The cosine of the least turn that makes a corner of the rim: 20°.
const CORNER: f64 = 0.94;

impl<const D: usize> Shape<D> {
    /// About `count` points, evenly along the rim in the rock. Each stretch between two corners has its own, so that none
    /// lies at a corner.
    pub fn rim_points(&self, count: usize) -> Vec<Tip<D>> {
        let length = |[start, end]: &[Vector<D>; 2]| (end - start).norm();
        let stretches = self.rim_stretches();
        let spacing = stretches.iter().flatten().map(length).sum::<f64>() / count as f64;
        let (mut points, mut owed) = (Vec::new(), 0.0);
        for stretch in &stretches {
            let whole: f64 = stretch.iter().map(length).sum();
            let own = (owed + whole / spacing).round();
            owed += whole / spacing - own;
            let (mut next, step) = (0.5 * whole / own, whole / own);
            for edge @ [start, end] in stretch.iter().filter(|_| own > 0.0) {
                while next < length(edge) {
                    // An edge runs as its facet does, so that direction × normal points out.
                    let foot = self.closest(&start.lerp(end, next / length(edge)));
                    points.push(Tip { foot, outward: cross(&(end - start), &foot.normal()).normalize() });
                    next += step;
                }
                next -= length(edge);
            }
        }
        points
    }

    /// Runs of edges that follow each other without a corner.
    fn rim_stretches(&self) -> Vec<Vec<[Vector<D>; 2]>> {
        let mut edges: Vec<[Vector<D>; 2]> = Vec::new();
        self.free_rim_in(&self.bounds()).for_each(|part| edges.extend(part.edges()));
        let starting: FxHashMap<_, usize> = edges.iter().zip(0..).map(|(edge, index)| (key(&edge[0]), index)).collect();
        let direction = |edge: usize| (edges[edge][1] - edges[edge][0]).normalize();
        let next = |edge: usize| {
            starting.get(&key(&edges[edge][1])).copied().filter(|&next| direction(edge).dot(&direction(next)) > CORNER)
        };
        let (mut follows, mut is_used) = (vec![false; edges.len()], vec![false; edges.len()]);
        (0..edges.len()).filter_map(next).for_each(|edge| follows[edge] = true);
        // What is left after those that start at a corner is closed.
        let firsts = (0..edges.len()).filter(|&edge| !follows[edge]).chain(0..edges.len());
        let stretch = |first: usize| -> Vec<_> {
            let run = std::iter::successors(Some(first), |&edge| next(edge));
            run.take_while(|&edge| !std::mem::replace(&mut is_used[edge], true)).map(|edge| edges[edge]).collect()
        };
        firsts.map(stretch).filter(|stretch| !stretch.is_empty()).collect()
    }
}
