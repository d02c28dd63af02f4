//! The parts of the domain that have their own rock, or hold their pressure.

use super::{Material, Schedule};
use crate::geometry::{Bounds, Horizon, Shape, Simplex, Vector, outline_crossings, outline_walls};

#[derive(Clone, Debug)]
pub struct Region<const D: usize> {
    pub name: String,
    pub shape: RegionShape<D>,
    pub material: Option<Material<D>>,
    pub pressure: Option<Schedule>,
}

#[derive(Clone, Debug)]
pub enum RegionShape<const D: usize> {
    Box(Bounds<D>),
    /// An outline in the first two coordinates, cut to `bounds`, which in 3D hold its range of depth.
    Polygon {
        outline: Vec<[f64; 2]>,
        bounds: Bounds<D>,
    },
    /// What lies under the top and over the base. `bounds` hold its part in the domain.
    Layer {
        top: Horizon<D>,
        base: Horizon<D>,
        bounds: Bounds<D>,
    },
    /// The part of a shape on the plus or the minus side of a crack that cuts it through.
    Beside {
        whole: Box<Self>,
        crack: Shape<D>,
        plus: bool,
    },
}

impl<const D: usize> RegionShape<D> {
    pub fn contains(&self, position: &Vector<D>) -> bool {
        match self {
            Self::Box(bounds) => bounds.contains(position),
            Self::Polygon { outline, bounds } => {
                // The even-odd rule, along a ray towards +x.
                let crossed = outline_crossings(outline, position[1]).filter(|&x| position[0] < x);
                bounds.contains(position) && crossed.count() % 2 == 1
            }
            Self::Layer { top, base, bounds } => {
                // A top that lies on the domain's upper side holds the points on that side, as a box does.
                let is_under_top = || position[D - 1] <= top.heights()[0] || top.is_above(position);
                bounds.contains(position) && is_under_top() && !base.is_above(position)
            }
            Self::Beside { whole, crack, plus } => whole.contains(position) && crack.faces(position) == *plus,
        }
    }

    pub fn is_layer(&self) -> bool {
        match self {
            Self::Beside { whole, .. } => whole.is_layer(),
            shape => matches!(shape, Self::Layer { .. }),
        }
    }

    /// The cracks that it lies beside.
    pub fn cuts(&self) -> Vec<&Shape<D>> {
        match self {
            Self::Beside { whole, crack, .. } => [vec![crack], whole.cuts()].concat(),
            _ => Vec::new(),
        }
    }

    pub fn bounds(&self) -> &Bounds<D> {
        match self {
            Self::Box(bounds) | Self::Polygon { bounds, .. } | Self::Layer { bounds, .. } => bounds,
            Self::Beside { whole, .. } => whole.bounds(),
        }
    }

    /// Facets that cover its boundary in the domain, in pieces that part at its corners. They may reach further than the
    /// boundary does, and face either way. The crack that it lies beside is left out, since the mesh is split there anyway.
    pub fn boundary(&self, domain: &Bounds<D>) -> Vec<Vec<Simplex<D>>> {
        let inside = domain.part_of(self.bounds());
        let sides_from = |first: usize| (2 * first..2 * D).map(move |side| inside.facets(side / 2, side % 2));
        match self {
            Self::Box(_) => sides_from(0).collect(),
            Self::Polygon { outline, .. } => outline_walls(outline, &inside).into_iter().chain(sides_from(2)).collect(),
            Self::Layer { top, base, .. } => top.pieces().into_iter().chain(base.pieces()).collect(),
            Self::Beside { whole, .. } => whole.boundary(domain),
        }
    }
}
