//! The source and the well index of a piece of a bore in rock.
//!
//! The source is cut into rings. Of the flow that crosses the one at `r`, it carries only the share `F` that lies within. So
//! its mean pressure falls short of the bore's by `∫ (1 − F²)/(2π r k) dr`, with the mean mobility `k` of each ring. That counts
//! sides, seals and other rock as well as the bore's own.

use std::{collections::BTreeMap, f64::consts::TAU};

use rustc_hash::FxHashMap;

use super::{EQUIVALENT_RADIUS, cylinder::Cylinder, term::Piece};
use crate::{
    fem::{
        element::shape,
        quadrature::GAUSS_3,
        source::FED_CONTRAST,
        space::{Space, unknown},
    },
    geometry::{Shape, Vector, is_clear},
    model::{Bore, Crack},
};

/// The source is sampled at about so many points across a cell, and across at most so many cells, by the dimension.
const PER_CELL: f64 = 3.0;
const MOST_CELLS: [f64; 2] = [48.0, 10.0];

/// A point of the source.
struct Sample<const D: usize> {
    ring: usize,
    position: Vector<D>,
    /// Its part in its ring's mean.
    mobility: f64,
}

/// The rings of a cylinder, and what lies around it.
struct Rings<'a, const D: usize> {
    space: &'a Space<'a, D>,
    cylinder: &'a Cylinder<D>,
    /// The scaled radius at which the rock begins.
    wall: f64,
    /// From 0 to the cylinder's reach.
    edges: Vec<f64>,
    cells: f64,
}

/// One piece, or one for each side of the seals that pass through the bore.
pub fn pieces<const D: usize>(
    space: &Space<'_, D>,
    bore: &Bore<D>,
    mut cylinder: Cylinder<D>,
    part: usize,
) -> Vec<Piece<D>> {
    let mut sides = Rings::new(space, bore, &cylinder).sides(bore);
    // Fluid is not forced out of a small body of rock into the tight rock around it.
    let open = sides.iter().map(|samples| Rings::new(space, bore, &cylinder).open_reach(samples)).fold(0.0, f64::max);
    if open < cylinder.reach {
        cylinder.reach = open.max(cylinder.widening * bore.least_reach());
        sides = Rings::new(space, bore, &cylinder).sides(bore);
    }
    let rings = Rings::new(space, bore, &cylinder);
    sides.iter().map(|samples| rings.piece(samples, bore.skin.max(0.0), part)).collect()
}

impl<'a, const D: usize> Rings<'a, D> {
    fn new(space: &'a Space<'a, D>, bore: &Bore<D>, cylinder: &'a Cylinder<D>) -> Self {
        let (wall, cells) = (
            cylinder.widening * bore.effective_radius(),
            (cylinder.reach / cylinder.cell).clamp(2.0, MOST_CELLS[D - 2]),
        );
        let count = (PER_CELL * cells).ceil();
        // Towards the bore they halve, since each halving resists as much.
        let inner = std::iter::successors(Some(0.5 * cylinder.reach / count), |edge| Some(0.5 * edge));
        let mut edges: Vec<f64> = inner.take_while(|&edge| edge > wall).chain([0.0]).collect();
        edges.reverse();
        edges.extend((1..=count as usize).map(|ring| cylinder.reach * (ring as f64 / count)));
        Self { space, cylinder, wall, edges, cells }
    }

    /// The root mean square distance of the source in a ring.
    fn radius(&self, [inner, outer]: [f64; 2]) -> f64 {
        let share = |distance: f64| self.cylinder.share_within(distance);
        let beyond = integral([inner, outer], |distance| 2.0 * distance * (share(outer) - share(distance)));
        (inner * inner + beyond / (share(outer) - share(inner))).sqrt().max(inner).min(outer)
    }

    /// The samples on rays from the bore's wall, by the side of the seals in it that they start on.
    fn sides(&self, bore: &Bore<D>) -> Vec<Vec<Sample<D>>> {
        let (&Self { cylinder, wall, .. }, model) = (self, self.space.model);
        let (bounds, own) = (cylinder.bounds(), model.rock_at(&cylinder.centre).mobility.max());
        let is_seal = |crack: &&Crack<D>| {
            crack.shape.bounds().touches(&bounds)
                && crack.shape.facets_in(&bounds).next().is_some()
                && crack.law.transmissivity.at(crack.shape.closest(&cylinder.centre).along) * cylinder.reach < own
        };
        let seals: Vec<&Shape<D>> = model.cracks.iter().filter(is_seal).map(|crack| &crack.shape).collect();
        let within: Vec<_> = seals.iter().filter(|seal| seal.distance(&cylinder.centre) < bore.radius).collect();
        let radii: Vec<f64> = self.edges.array_windows().map(|&ring| self.radius(ring)).collect();
        let (angles, levels) = (4 * (PER_CELL * self.cells).ceil() as usize, if D == 2 { 1 } else { 3 });
        let mut sides = BTreeMap::<Vec<bool>, Vec<_>>::new();
        for (level, angle) in (0..levels).flat_map(|level| (0..angles).map(move |angle| (level, angle))) {
            let along = (level as f64 + 0.5) / levels as f64;
            let radial = cylinder.radial(TAU * (angle as f64 + along) / angles as f64);
            let at = |distance: f64| cylinder.position(&(radial * distance), along - 0.5);
            let start = at(cylinder.widening * bore.radius);
            let is_hidden =
                |position: &Vector<D>| !(model.domain().contains(position) && is_clear(&seals, &start, position));
            let (may_hide, mut best, mut most) =
                (is_hidden(&at(cylinder.reach)) || is_hidden(&at(radii[0])), 0.0, f64::INFINITY);
            for (ring, &radius) in radii.iter().enumerate().filter(|_| model.domain().contains(&start)) {
                let in_rock = at(radius.max(wall));
                if may_hide && is_hidden(&in_rock) {
                    break;
                }
                let mobility =
                    model.rock_at(&in_rock).mobility_along(&radial.component_mul(&cylinder.scales)).min(most);
                // A tight bed hides what lies behind it.
                (best, most) = (mobility.max(best), if FED_CONTRAST * mobility < best { mobility } else { most });
                let position = if may_hide && is_hidden(&at(radius)) { start } else { at(radius) };
                let side = within.iter().map(|seal| seal.faces(&start)).collect();
                sides.entry(side).or_default().push(Sample {
                    ring,
                    position,
                    mobility: mobility / (levels * angles) as f64,
                });
            }
        }
        sides.into_values().collect()
    }

    fn mobilities(&self, samples: &[Sample<D>]) -> Vec<f64> {
        let mut means = vec![0.0; self.edges.len() - 1];
        samples.iter().for_each(|sample| means[sample.ring] += sample.mobility);
        means
    }

    /// The distance from which on all rings are far tighter than the best.
    fn open_reach(&self, samples: &[Sample<D>]) -> f64 {
        let means = self.mobilities(samples);
        let best = means.iter().copied().fold(0.0, f64::max);
        self.edges[means.iter().rposition(|&mean| 10.0 * FED_CONTRAST * mean > best).map_or(0, |ring| ring + 1)]
    }

    fn piece(&self, samples: &[Sample<D>], skin: f64, part: usize) -> Piece<D> {
        let (&Self { space, cylinder, wall, .. }, means) = (self, self.mobilities(samples));
        let shares: Vec<f64> = self
            .edges
            .array_windows()
            .map(|&[inner, outer]| cylinder.share_within(outer) - cylinder.share_within(inner))
            .collect();
        let (mut weights, mut coarseness) = (BTreeMap::new(), vec![0.0; means.len()]);
        let (mut sums, mut surroundings) = (BTreeMap::<usize, [f64; 8]>::new(), FxHashMap::default());
        for Sample { ring, position, mobility } in samples {
            let mut cell = space.mesh.grid.locate(position);
            let around = surroundings.entry(cell).or_insert_with(|| {
                space.mesh.touches_surrogate(cell).then(|| space.mesh.surroundings(&space.mesh.grid.centre(cell)))
            });
            cell = around.as_ref().and_then(|around| space.cell_among(around, position)).unwrap_or(cell);
            let (share, place) = (mobility / means[*ring], space.place(cell, position));
            coarseness[*ring] += share * cylinder.coarseness(&space.element(cell).size).min(cylinder.reach.powi(2));
            for (corner, sum) in sums.entry(cell).or_default()[..1 << D].iter_mut().enumerate() {
                *sum += shares[*ring] * share * shape(corner, &place);
            }
        }
        for (cell, sums) in sums {
            for (&node, sum) in space.mesh.nodes_of(cell).iter().zip(sums) {
                weights.entry(unknown::<D>(node, D)).or_insert((cell, 0.0)).1 += sum;
            }
        }
        let of_ring = |ring: usize| {
            let [inner, outer] = [self.edges[ring], self.edges[ring + 1]];
            let carried = integral([inner, outer], |distance| cylinder.share_within(distance).powi(2) / distance);
            // The cells miss the energy `Σ h²/12 ∫ (∂²p/∂x²)²`, and in a plane each such integral is 3/8 of that of `(∇²p)²`.
            let missed = coarseness[ring] / 16.0 * shares[ring].powi(2) / (outer * outer - inner * inner);
            ((outer.max(wall) / inner.max(wall)).ln() - carried + missed) / means[ring]
        };
        // Further from a slanted bore than its bed is thick, the flow has only that thickness (Besson, 1990).
        let of_slant = cylinder.slant.map_or(0.0, |[excess, length]| {
            0.5 * excess * (4.0 * EQUIVALENT_RADIUS * cylinder.reach / length).powi(2).ln_1p()
        });
        let resistance =
            (0..means.len()).filter(|&ring| means[ring] > 0.0).map(of_ring).sum::<f64>() + (skin + of_slant) / means[0];
        let conductance = TAU * cylinder.length;
        Piece::new(part, conductance / resistance, weights, Some((cylinder.clone(), conductance * means[0])))
    }
}

fn integral([from, to]: [f64; 2], function: impl Fn(f64) -> f64) -> f64 {
    GAUSS_3.iter().map(|(place, weight)| weight * function(from + place * (to - from))).sum::<f64>() * (to - from)
}
