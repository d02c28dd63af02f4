//! Spreads each well's rate over the pressure's rows.

use std::collections::BTreeMap;

use super::{
    conduit::Conduits,
    element::{Element, corner_place, shape},
    quadrature::{GAUSS_3, on_cube},
    source::{Density, FED_CONTRAST, Kernel, TOUCHING, lies_on},
    space::{Space, unknown},
};
use crate::{
    geometry::{Bounds, Vector},
    model::Well,
};

/// `∫ s N` for each corner of each cell that a source feeds.
type CellSums = BTreeMap<usize, [f64; 8]>;

/// The rock in a source.
pub struct SourceRock<'a, const D: usize> {
    space: &'a Space<'a, D>,
    sums: CellSums,
    /// That of the rock which would take the fluid from a bore: `∫ s k² / ∫ s k`.
    pub typical_mobility: f64,
}

impl<'a, const D: usize> SourceRock<'a, D> {
    pub fn new(space: &'a Space<'a, D>, density: &Density<D>) -> Self {
        let mut sums = CellSums::new();
        density.0.iter().for_each(|(kernel, weight)| integrate(space, kernel, *weight, &mut sums));
        let rock = Self { space, sums, typical_mobility: 0.0 };
        let typical_mobility = rock.integral(|mobility| mobility * mobility) / rock.integral(|mobility| mobility);
        Self { typical_mobility, ..rock }
    }

    fn mobility(&self, cell: usize) -> f64 {
        self.space.element(cell).rock.mobility.max()
    }

    /// `∫ s f(k) dV`
    pub fn integral(&self, function: impl Fn(f64) -> f64) -> f64 {
        self.sums.iter().map(|(&cell, sums)| function(self.mobility(cell)) * sums.iter().sum::<f64>()).sum()
    }

    /// Whether rock of this mobility is fed by its volume. Under a published scheme all is.
    pub fn is_open(&self, mobility: f64) -> bool {
        self.space.model.method.enforcement.is_some() || FED_CONTRAST * mobility >= self.typical_mobility
    }

    /// The cells that are fed by their volume, in ascending order.
    pub fn open_cells(&self) -> Vec<usize> {
        let fed = self.sums.iter().filter(|(_, sums)| sums.iter().any(|&sum| sum != 0.0));
        fed.map(|(&cell, _)| cell).filter(|&cell| self.is_open(self.mobility(cell))).collect()
    }
}

/// `∫ s N` for each pressure unknown. They sum to 1, so that a well delivers exactly its rate on any mesh.
///
/// With `conduits`, which is in the default scheme, each point feeds its own side of the true cracks and edges, and much
/// tighter rock and the conduits that the source meets take their share by permeability times thickness.
pub fn weights<const D: usize>(
    space: &Space<'_, D>,
    conduits: Option<&Conduits<'_, D>>,
    well: &Well<D>,
) -> Vec<(u32, f64)> {
    let (cracks, density) = (&space.model.cracks, Density::new(well, &space.mesh.grid));
    let in_conduits = |is_fed: &dyn Fn(usize) -> bool| {
        let fed: Vec<_> = (0..cracks.len()).filter(|&crack| cracks[crack].law.is_conduit() && is_fed(crack)).collect();
        conduits.filter(|_| !fed.is_empty()).map(|conduits| conduits.intake(&density, &fed)).unwrap_or_default()
    };
    let mut weights = in_conduits(&|crack| lies_on(well, &cracks[crack]));
    if weights.is_empty() {
        weights = in_conduits(&|crack| density.meets(&cracks[crack].shape, TOUCHING));
        let rock = SourceRock::new(space, &density);
        let (open, volume) = (|mobility| f64::from(rock.is_open(mobility)), rock.integral(|_| 1.0));
        let open_mobility = rock.integral(|mobility| open(mobility) * mobility) / rock.integral(open);
        for (&cell, sums) in &rock.sums {
            let own = rock.mobility(cell);
            let factor = if rock.is_open(own) { open_mobility } else { own } / volume;
            for (&node, sum) in space.mesh.nodes_of(cell).iter().zip(sums).filter(|(_, sum)| **sum != 0.0) {
                *weights.entry(unknown::<D>(node, D)).or_default() += factor * sum;
            }
        }
    }
    let total: f64 = weights.values().sum();
    weights.into_iter().map(|(row, weight)| (row, weight / total)).collect()
}

/// Integrates over boxes: of a quarter of a ball's radius, and smaller where a crack or an edge cuts one.
fn integrate<const D: usize>(space: &Space<'_, D>, kernel: &Kernel<D>, weight: f64, sums: &mut CellSums) {
    // How often a box that is cut is halved. Each time multiplies the work by 2^(D−1).
    let halvings: usize = if D == 2 { 6 } else { 2 };
    let (mesh, support, on_true_side) = (space.mesh, &kernel.support, space.model.method.enforcement.is_none());
    let finest = if kernel.is_ball { 0.125 * support.size()[0] } else { f64::INFINITY };
    // A tree's cells along a crack may be far smaller than the source already.
    let least = if mesh.grid.leaves().is_some() { support.size().min() / 1024.0 } else { 0.0 };
    for cell in mesh.grid.cells_in(support) {
        let low = mesh.grid.low_corner(cell);
        let overlap = Bounds { min: low.sup(&support.min), max: (low + mesh.grid.size(cell)).inf(&support.max) };
        if overlap.size().min() <= 0.0 {
            continue;
        }
        let around = (on_true_side && mesh.touches_surrogate(cell)).then(|| mesh.surroundings(&mesh.grid.centre(cell)));
        let fed_cell = |position: &Vector<D>| {
            around.as_ref().and_then(|around| space.cell_among(around, position)).unwrap_or(cell)
        };
        let mut boxes = vec![(overlap, halvings)];
        while let Some((bounds, halvings)) = boxes.pop() {
            let at = |place: Vector<D>| bounds.min + place.component_mul(&bounds.size());
            let corners = (0..Element::<D>::CORNERS).map(corner_place::<D>);
            let mut fed = corners.clone().map(|corner| fed_cell(&at(corner.map(|end| 0.01 + 0.98 * end))));
            let first = fed.next().unwrap_or(cell);
            let is_cut = fed.any(|other| other != first);
            if bounds.size().max() > finest || (is_cut && halvings > 0 && bounds.size().max() > least) {
                let half = |corner: Vector<D>| Bounds { min: at(corner * 0.5), max: at(corner.add_scalar(1.0) * 0.5) };
                boxes.extend(corners.map(|corner| (half(corner), halvings.saturating_sub(1))));
                continue;
            }
            for (place, share) in on_cube::<D>(GAUSS_3) {
                let position = at(place);
                let fed = if is_cut { fed_cell(&position) } else { first };
                let amount = weight * kernel.at(&position) * share * bounds.size().product();
                let place = space.place(fed, &position);
                for (corner, sum) in sums.entry(fed).or_default()[..Element::<D>::CORNERS].iter_mut().enumerate() {
                    *sum += amount * shape(corner, &place);
                }
            }
        }
    }
}
