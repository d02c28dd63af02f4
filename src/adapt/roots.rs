//! The roots of a chosen mesh's trees.

use std::array::from_fn;

use super::{features::Features, tables};
use crate::{
    geometry::{Bounds, Vector},
    mesh::{Forest, TensorGrid},
    model::{GridPlan, Model},
};

/// About how many fill the window, and the most along one axis.
const ROOTS: f64 = 64.0;
pub const MOST_ROOTS: f64 = 256.0;
/// Roots that follow a table are at most this many times as long as wide.
const LONGEST_ROOT: f64 = 4.0;
/// The core has at most this many times the roots that the window would.
const MOST_IN_CORE: f64 = 4.0;
/// The ratio of one root to the next beyond the core, by the dimension.
const GROWTH: [f64; 2] = [2.0, 3.0];
/// In 3D, a few even roots reach this share of the way to the far sides, or up to twice as far.
const NESTED_SHARE: f64 = 0.25;

/// Even roots that fill a box, and others that grow from it to the sides. Boxes within it may start at a deeper level.
pub struct RootPlan<const D: usize> {
    cells: [usize; D],
    even: Bounds<D>,
    growth: f64,
    /// Boxes, each with the level of the blocks that fill it.
    deeper: Vec<(Bounds<D>, u8)>,
}

impl<const D: usize> RootPlan<D> {
    /// `flatness` times as wide as thick, and fewer by `slack` along each axis. A grid to start from is that of the first finer
    /// solve.
    pub fn new(features: &Features<'_, D>, start: Option<&GridPlan<D>>, flatness: f64, slack: f64) -> Self {
        let (model, core) = (features.model, features.core);
        if let Some(GridPlan { cells, refine }) = start.filter(|_| slack < 1e6) {
            let cells = cells.map(|count| (0.5 * count as f64 / slack).ceil() as usize);
            return Self {
                cells,
                even: refine.bounds,
                growth: refine.growth.powf(2.0 * slack).min(2.0),
                deeper: Vec::new(),
            };
        }
        let counts = Vector::from(even_counts(model, flatness, slack).map(|count| count as f64));
        let cells = from_fn(|axis| counts[axis] as usize);
        let window = Self { cells, even: model.window, growth: 1.0, deeper: Vec::new() };
        if model.unbounded.is_none() {
            return window;
        }
        let growth = GROWTH[D - 2] * (0.5 * slack).clamp(1.0, 1e4);
        let most = MOST_IN_CORE * counts.product().max(f64::from(1 << D));
        let plan = Self { growth, ..window }.widened(model, &core, |counts| counts.product() <= most);
        // Growing roots are long and thin, which slows the iterative solver. Only beds that go on are worth that.
        let mut ends = features.surfaces.iter().map(|shape| shape.bounds()).flat_map(|own| [own.min, own.max]);
        let has_far_edges = ends.any(|end| !core.grown(features.finest).contains(&end));
        if D == 2 || has_far_edges || slack > 2.0 {
            return plan;
        }
        let nested = model.domain().part_of(&core.grown(NESTED_SHARE * core.min.min()));
        plan.widened(model, &nested, |counts| counts.iter().take(D - 1).any(|&count| count <= 2.0))
    }

    /// With even roots that fill a larger box. They are doubled until they are `few` enough, and split again where they were.
    fn widened(mut self, model: &Model<D>, bounds: &Bounds<D>, few: impl Fn(&Vector<D>) -> bool) -> Self {
        // Whole roots are counted from the window's highest corner, which lies on the surface if there is one.
        let anchor = model.window.max;
        let mut width = self.even.size().component_div(&Vector::from(self.cells.map(|count| count as f64)));
        self.deeper.push((self.even, 0));
        loop {
            let reach = [anchor - bounds.min, bounds.max - anchor];
            let [below, above] =
                reach.map(|reach| reach.component_div(&width).map(|count| (count - 1e-6).ceil().max(0.0)));
            if few(&(below + above)) {
                self.cells = from_fn(|axis| (below[axis] + above[axis]) as usize);
                self.even =
                    Bounds { min: anchor - below.component_mul(&width), max: anchor + above.component_mul(&width) };
                return self;
            }
            width *= 2.0;
            self.deeper.iter_mut().for_each(|(_, level)| *level += 1);
        }
    }

    /// The even roots' mean width over their thickness.
    pub fn flatness(&self) -> f64 {
        let widths = self.even.size().component_div(&Vector::from(self.cells.map(|count| count as f64)));
        (widths.sum() / widths[D - 1] - 1.0) / (D - 1) as f64
    }

    pub fn vertex_count(&self, model: &Model<D>) -> f64 {
        let shape = TensorGrid::planned_shape(&model.size, self.cells, &self.even, self.growth);
        shape.iter().map(|&count| count as f64 + 1.0).product()
    }

    /// The window's blocks are among those split off, so that its leaves can be written as a mesh of their own.
    pub fn forest(&self, model: &Model<D>) -> Forest<D> {
        let mut forest = Forest::new(TensorGrid::new(&model.size, self.cells, &self.even, self.growth));
        for (bounds, level) in &self.deeper {
            let mut pending: Vec<_> = forest.roots_in(bounds).map(|(_, root)| root).collect();
            while let Some(block) = pending.pop() {
                if block.level < *level && bounds.gap_to(&forest.bounds(&block)) < -1e-9 * model.extent() {
                    forest.split(&block);
                    pending.extend(block.children());
                }
            }
        }
        forest
    }
}

fn even_counts<const D: usize>(model: &Model<D>, flatness: f64, slack: f64) -> [usize; D] {
    // The window as cells of that shape see it.
    let mut size = model.window.size();
    size[D - 1] *= flatness;
    let width = (size.product() / ROOTS).powf(1.0 / D as f64).min(if D == 2 { 0.5 } else { 1.0 } * size.min());
    let odd = if slack <= 2.0 { tables::odd_counts(model) } else { [1; D] };
    let narrowest = (0..D).map(|axis| size[axis] / odd[axis] as f64).fold(f64::INFINITY, f64::min);
    let width = width.max(size.max() / MOST_ROOTS).min(LONGEST_ROOT * narrowest) * slack;
    from_fn(|axis| odd[axis] * (size[axis] / width / odd[axis] as f64).round().max(1.0) as usize)
}
