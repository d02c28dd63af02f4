//! The checked problem in plain numbers, all in the case's own consistent units.
//!
//! Every position is relative to the domain's lowest corner, so that map coordinates cost no digits.
//! Lists keep the case's order, so an index gives the JSON pointer, except for cracks, which carry theirs.

mod crack;
mod edges;
mod loads;
mod region;
mod rock;
mod schedule;
mod settings;
mod unit;
mod units;

pub use crack::{Crack, CrackLaw, Friction, PressureSide, Profile, Tensor};
pub use edges::{Edges, MODERATE_CONTRAST};
pub use loads::{Side, Well, WellShape, side_name};
pub use region::{Region, RegionShape};
pub use rock::{Material, Property, Rock, Stiffness, Storage};
pub use schedule::{Interpolation, Schedule};
pub use settings::{Enforcement, FieldFormat, MeshPlan, Method, Refinement, Timeline, Transient};
pub use unit::Unit;
pub use units::{Dimension, Units};

use crate::geometry::{Bounds, Foot, Matrix, Vector, unit};

#[derive(Clone, Debug)]
pub enum AnyModel {
    Plane(Box<Model<2>>),
    Solid(Box<Model<3>>),
}

#[derive(Clone, Debug)]
pub struct Model<const D: usize> {
    pub units: Units,
    /// The domain's lowest corner in the user's coordinates. Only results add it back.
    pub origin: Vector<D>,
    pub size: Vector<D>,
    pub mesh: MeshPlan<D>,
    pub material: Material<D>,
    pub regions: Vec<Region<D>>,
    /// By axis, then the lower and the upper side.
    pub sides: [[Side<D>; 2]; D],
    pub wells: Vec<Well<D>>,
    pub cracks: Vec<Crack<D>>,
    pub probes: Vec<Probe<D>>,
    pub in_situ: InSitu<D>,
    pub initial_pressure: f64,
    pub time: Timeline,
    pub method: Method,
    pub field_formats: Vec<FieldFormat>,
}

impl<const D: usize> Model<D> {
    pub fn domain(&self) -> Bounds<D> {
        Bounds { min: Vector::zeros(), max: self.size }
    }

    pub fn rock_at(&self, position: &Vector<D>) -> Rock<D> {
        self.material_at(position).rock_at(&position.component_div(&self.size))
    }

    pub fn permeability_at(&self, position: &Vector<D>) -> Vector<D> {
        self.material_at(position).permeability_at(&position.component_div(&self.size))
    }

    pub fn viscosity_at(&self, position: &Vector<D>) -> f64 {
        self.material_at(position).viscosity.at(&position.component_div(&self.size))
    }

    /// The last region that holds `position`.
    pub fn region_at(&self, position: &Vector<D>) -> Option<usize> {
        self.regions.iter().rposition(|region| region.shape.contains(position))
    }

    /// The last region with a pressure that holds `position`.
    pub fn held_region_at(&self, position: &Vector<D>) -> Option<usize> {
        self.regions.iter().rposition(|region| region.pressure.is_some() && region.shape.contains(position))
    }

    /// Whether the rock, or the pressure that is held, differs between two points.
    pub fn differs(&self, one: &Vector<D>, other: &Vector<D>) -> bool {
        let held = |position| self.held_region_at(position).map(|region| &self.regions[region].pressure);
        self.rock_at(one) != self.rock_at(other) || held(one) != held(other)
    }

    /// Whether two points lie in one body of rock: they do not differ, or only by a table's moderate change.
    pub fn is_same_formation(&self, one: &Vector<D>, other: &Vector<D>) -> bool {
        let [a, b] = [one, other].map(|position| self.rock_at(position));
        let near = |a: f64, b: f64, factor: f64| a.max(b) < factor * a.min(b);
        let is_moderate = near(a.mobility.max(), b.mobility.max(), edges::HIGH_CONTRAST)
            && near(a.shear_modulus, b.shear_modulus, edges::LOW_CONTRAST);
        !self.differs(one, other) || (self.region_at(one) == self.region_at(other) && is_moderate)
    }

    /// Each side of the domain, after its axis and its end.
    pub fn sides(&self) -> impl Iterator<Item = (usize, usize, &Side<D>)> {
        (0..2 * D).map(|index| (index / 2, index % 2, &self.sides[index / 2][index % 2]))
    }

    /// That of the last region with a material that holds `position`, or else the case's own.
    fn material_at(&self, position: &Vector<D>) -> &Material<D> {
        let mut regions = self.regions.iter().rev();
        let region = regions.find_map(|region| region.material.as_ref().filter(|_| region.shape.contains(position)));
        region.unwrap_or(&self.material)
    }

    /// The material of the case, and those of its regions.
    pub fn materials(&self) -> impl Iterator<Item = &Material<D>> {
        self.regions.iter().filter_map(|region| region.material.as_ref()).chain([&self.material])
    }

    /// The box that the case's count of cells fills evenly, and the growth of the cells outside it.
    pub fn refinement(&self) -> Refinement<D> {
        self.mesh.refine.clone().unwrap_or(Refinement { bounds: self.domain(), growth: 1.0 })
    }
}

#[derive(Clone, Debug)]
pub struct Probe<const D: usize> {
    pub name: String,
    pub position: Vector<D>,
}

/// The state that the results are changes from. All zero if the case gives none.
#[derive(Clone, Debug)]
pub struct InSitu<const D: usize> {
    /// Total stress where the last coordinate is the domain's lowest.
    pub stress: Matrix<D>,
    pub stress_gradient: Matrix<D>,
    /// At the same place as `stress`.
    pub pressure: f64,
    pub pressure_gradient: f64,
}

impl<const D: usize> InSitu<D> {
    pub fn stress_at(&self, position: &Vector<D>) -> Matrix<D> {
        self.stress + self.stress_gradient * position[D - 1]
    }

    /// `σ n + p n` on a crack, in its frame.
    pub fn effective_traction(&self, foot: &Foot<D>) -> Vector<D> {
        foot.frame * self.stress_at(&foot.position) * foot.normal() + unit::<D>(0) * self.pressure_at(&foot.position)
    }

    pub fn pressure_at(&self, position: &Vector<D>) -> f64 {
        self.pressure + self.pressure_gradient * position[D - 1]
    }
}
