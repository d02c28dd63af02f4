//! Spreads each well's rate over the pressure's rows.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{
    element::{Element, corner_place, shape},
    face::FaceView,
    quadrature::{GAUSS_3, on_cube},
    space::{Space, unknown},
};
use crate::{
    geometry::{Bounds, Vector},
    model::{Model, Well, WellShape},
};

/// Wendland's (1995) `(1 − r)⁴ (1 + 4r)`, with `r` in radii.
pub fn wendland(distance: f64) -> f64 {
    (1.0 - distance).max(0.0).powi(4) * (1.0 + 4.0 * distance)
}

/// Scales weights to sum to 1, so that a well delivers exactly its rate on any mesh.
pub fn normalized(weights: BTreeMap<u32, f64>) -> Vec<(u32, f64)> {
    let total: f64 = weights.values().sum();
    weights.into_iter().map(|(row, weight)| (row, weight / total)).collect()
}

/// A conduit that passes within a well's radius of its position.
pub struct NearConduit {
    pub crack: usize,
    /// Whether the position lies on it, to a hundredth of the radius.
    pub is_fed: bool,
}

pub fn conduits_near<const D: usize>(model: &Model<D>, well: &Well<D>) -> impl Iterator<Item = NearConduit> {
    model.cracks.iter().enumerate().filter(|(_, crack)| crack.law.is_conduit()).filter_map(|(index, crack)| {
        let WellShape::Path { points, radius } = &well.shape else { return None };
        let [position] = points.as_slice() else { return None };
        let distance = (crack.shape.closest(position).position - position).norm();
        let is_fed = distance <= (0.01 * radius).max(crack.shape.tolerance());
        (is_fed || distance < *radius).then_some(NearConduit { crack: index, is_fed })
    })
}

pub struct SourceIntegrator<'a, const D: usize> {
    space: &'a Space<'a, D>,
    /// Around these vertices a point may lie beyond the true crack from its cell's centre.
    surrogate: FxHashSet<usize>,
}

impl<'a, const D: usize> SourceIntegrator<'a, D> {
    /// How often a box that a crack cuts is halved. Each time multiplies the work by 2^(D−1).
    const HALVINGS: usize = if D == 2 { 6 } else { 2 };

    /// With `on_true_crack`, each point feeds the side of the true crack that it lies on, not of the surrogate.
    pub fn new(space: &'a Space<'a, D>, on_true_crack: bool) -> Self {
        let views = (0..space.mesh.faces.len()).filter(|_| on_true_crack).map(|face| FaceView::new(space, face));
        Self {
            space,
            surrogate: views.flat_map(|view| view.corners().map(move |corner| view.vertex(corner))).collect(),
        }
    }

    /// `∫ s N` for each pressure unknown, for a rate of 1.
    pub fn weights(&self, well: &Well<D>) -> Vec<(u32, f64)> {
        let mut weights = BTreeMap::new();
        match &well.shape {
            WellShape::Box(bounds) => self.add(bounds, f64::INFINITY, &|_| 1.0, &mut weights),
            WellShape::Path { points, radius } => {
                for (centre, share) in self.balls(points, *radius) {
                    // Any narrower, and the ball's quadrature points would round to its centre.
                    let radius = radius.max(1e-9 * self.space.model.size.max());
                    let support = Bounds { min: centre.add_scalar(-radius), max: centre.add_scalar(radius) };
                    let density = |position: &Vector<D>| share * wendland((position - centre).norm() / radius);
                    self.add(&support, 0.25 * radius, &density, &mut weights);
                }
            }
        }
        normalized(weights)
    }

    /// A path is a row of balls, each with its share of the length.
    fn balls(&self, points: &[Vector<D>], radius: f64) -> Vec<(Vector<D>, f64)> {
        let grid = &self.space.mesh.grid;
        let mut balls = Vec::new();
        for pair in points.windows(2) {
            let (length, mut done) = ((pair[1] - pair[0]).norm(), 0.0);
            while done < length {
                let cell = grid.size(grid.locate(&pair[0].lerp(&pair[1], done / length)));
                let rest = length - done;
                let step = rest / (rest / (0.25 * radius.max(cell.min()))).ceil();
                balls.push((pair[0].lerp(&pair[1], (done + 0.5 * step) / length), step));
                done = if step < rest { done + step } else { length };
            }
        }
        if balls.is_empty() { vec![(points[0], 1.0)] } else { balls }
    }

    /// Integrates a density over its support, in boxes no wider than `finest`.
    fn add(
        &self,
        support: &Bounds<D>,
        finest: f64,
        density: &dyn Fn(&Vector<D>) -> f64,
        weights: &mut BTreeMap<u32, f64>,
    ) {
        let mesh = self.space.mesh;
        for cell in mesh.grid.cells_in(support) {
            let low = mesh.grid.low_corner(cell);
            let overlap = Bounds { min: low.sup(&support.min), max: (low + mesh.grid.size(cell)).inf(&support.max) };
            if overlap.size().min() <= 0.0 {
                continue;
            }
            let near_crack =
                mesh.nodes_of(cell).iter().any(|&node| self.surrogate.contains(&mesh.vertex_of(node as usize)));
            let fed_cell = |position: &Vector<D>| if near_crack { mesh.cell_seen_from(position) } else { cell };
            let mut sums = BTreeMap::<usize, [f64; 8]>::new();
            let mut boxes = vec![(overlap, Self::HALVINGS)];
            while let Some((bounds, halvings)) = boxes.pop() {
                let at = |place: Vector<D>| bounds.min + place.component_mul(&bounds.size());
                let corners = (0..Element::<D>::CORNERS).map(corner_place::<D>);
                let mut fed = corners.clone().map(|corner| fed_cell(&at(corner.map(|end| 0.01 + 0.98 * end))));
                let first = fed.next().unwrap_or(cell);
                let cut = fed.any(|other| other != first);
                if bounds.size().max() > finest || (cut && halvings > 0) {
                    let half =
                        |corner: Vector<D>| Bounds { min: at(corner * 0.5), max: at(corner.add_scalar(1.0) * 0.5) };
                    boxes.extend(corners.map(|corner| (half(corner), halvings.saturating_sub(1))));
                    continue;
                }
                for (place, weight) in on_cube::<D>(GAUSS_3) {
                    let position = at(place);
                    let fed = if cut { fed_cell(&position) } else { first };
                    let (amount, place) =
                        (density(&position) * weight * bounds.size().product(), self.space.place(fed, &position));
                    for (corner, sum) in sums.entry(fed).or_default()[..Element::<D>::CORNERS].iter_mut().enumerate() {
                        *sum += amount * shape(corner, &place);
                    }
                }
            }
            for (fed, sums) in sums {
                for (&node, sum) in mesh.nodes_of(fed).iter().zip(sums).filter(|(_, sum)| *sum != 0.0) {
                    *weights.entry(unknown::<D>(node, D)).or_default() += sum;
                }
            }
        }
    }
}
