//! What nested dissection costs, from the grid's shape alone.

use super::span::Span;
use crate::linear::Cost;

/// Follows one box of each level down the tree. A box is taken to be its own pattern if it may hold an irregular cell.
pub fn estimate<const D: usize>(cells: [usize; D], irregular: f64) -> Cost {
    let fields = (D + 1) as f64;
    let all: f64 = cells.iter().map(|&count| count as f64).product();
    let mut cost = Cost { bytes: 80.0 * fields * all, setup: 2e3 * all, solve: 40.0 * fields * fields * all };
    let (mut span, mut boxes, mut largest) = (Span { low: [0; D], high: cells }, 1.0, 0.0f64);
    loop {
        let shape = span.shape().map(|count| count as f64);
        let nodes: f64 = shape.iter().map(|count| count + 1.0).product();
        // Along an axis cut into n stretches, a box has 2 (n − 1) / n inner sides on average.
        let along = |axis: usize| shape[axis] - 1.0 + 2.0 * shape[axis] / cells[axis].max(1) as f64;
        let inner: f64 = (0..D).map(along).product();
        let half = span.halves().map(|halves| halves[1]);
        let cut = half.and_then(|half| (0..D).find(|&axis| half.low[axis] != span.low[axis]));
        let (pivots, rim) = (fields * inner / cut.map_or(1.0, along), fields * (nodes - inner));
        // Irregular cells lie on surfaces, which meet a share of the boxes that grows with the boxes' side.
        let unshared = (irregular * (all / boxes).powf(1.0 / D as f64)).min(1.0);
        let patterns = (boxes * unshared + 3f64.powi(D as i32)).min(boxes);
        let entries = pivots * (pivots + 2.0 * rim);
        cost.bytes += 8.0 * (patterns * entries + boxes * (pivots + rim));
        cost.setup += patterns * (pivots * (pivots * pivots / 3.0 + pivots * rim + rim * rim) + 40.0 * rim * rim);
        cost.solve += entries * (boxes + 16.0 * patterns);
        largest = largest.max(rim * rim * boxes.min(6.0));
        let Some(half) = half else { break };
        boxes *= shape.iter().product::<f64>() / half.shape().iter().map(|&count| count as f64).product::<f64>();
        span = half;
    }
    cost.bytes += 8.0 * largest;
    cost
}
