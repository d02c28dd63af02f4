//! The checked problem in plain numbers, all in the case's own consistent units.
//!
//! Every position is relative to the domain's lowest corner, so that map coordinates cost no digits. In rock without sides,
//! that domain reaches far beyond the case's own, which is called the window.
//! Lists keep the case's order, so an index gives the JSON pointer, except for cracks and wells, which carry theirs.

mod calendar;
mod crack;
mod draws;
mod edges;
mod in_situ;
mod loads;
mod region;
mod reservoir;
mod rock;
mod schedule;
mod settings;
mod unit;
mod units;
mod well;

use std::sync::Arc;

pub use calendar::Calendar;
pub use crack::{Crack, CrackLaw, Friction, PressureSide, Profile, RateState, StateLaw, Tensor, Weakening};
pub use draws::{Draw, Draws};
pub use edges::{Edges, MODERATE_CONTRAST};
pub use in_situ::{InSitu, ReservoirShare};
pub use loads::{Side, Unbounded, side_name};
pub use region::{Region, RegionShape};
pub use reservoir::{CellListing, FaultPressure, ListedGrid, ReportStep, Reservoir, StepSource};
pub use rock::{Material, Property, Rock, Stiffness, Storage};
pub use schedule::{Interpolation, Schedule};
pub use settings::{
    Enforcement, FieldFormat, Goal, GridPlan, MeshChoice, MeshPlan, Method, Refinement, Timeline, Transient,
};
pub use unit::Unit;
pub use units::{Dimension, Units};
pub use well::{Bore, Station, Well, WellControl, WellPath, WellShape};

use crate::geometry::{Bounds, Foot, Vector, padded};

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
    /// The case's own domain. Tables span it, and its fields are written.
    pub window: Bounds<D>,
    pub unbounded: Option<Unbounded>,
    /// Only in 2D. The rates here are per unit of it, and only results multiply by it.
    pub thickness: Option<f64>,
    pub mesh: MeshPlan<D>,
    pub material: Material<D>,
    pub regions: Vec<Region<D>>,
    /// By axis, then the lower and the upper side.
    pub sides: [[Side<D>; 2]; D],
    /// Only in 3D. With one, no flow is solved.
    pub reservoir: Option<Arc<Reservoir>>,
    pub wells: Vec<Well<D>>,
    pub cracks: Vec<Crack<D>>,
    pub probes: Vec<Probe<D>>,
    pub in_situ: InSitu<D>,
    pub initial_pressure: f64,
    pub time: Timeline,
    pub method: Method,
    pub field_formats: Vec<FieldFormat>,
    /// Those of an uncertainty study that share this model's solve.
    pub draws: Option<Arc<Draws<D>>>,
}

impl<const D: usize> Model<D> {
    pub fn domain(&self) -> Bounds<D> {
        Bounds { min: Vector::zeros(), max: self.size }
    }

    /// Whether some rock has λ over a thousand times G, which is a Poisson's ratio over 0.4995.
    pub fn is_nearly_incompressible(&self) -> bool {
        self.materials().flat_map(|material| material.poisson_ratio.values()).any(|&ratio| ratio > 0.4995)
    }

    /// Whether some crack may grow, as none does in 3D.
    pub fn grows(&self) -> bool {
        self.cracks.iter().any(|crack| crack.law.grows())
    }

    pub fn transient(&self) -> Option<&Transient> {
        if let Timeline::Transient(transient) = &self.time { Some(transient) } else { None }
    }

    /// If the case has a start, and ends within the calendar.
    pub fn calendar(&self) -> Option<Calendar> {
        let transient = self.transient()?;
        Some(Calendar::new(transient.start?, &self.units)).filter(|calendar| calendar.instant(transient.end).is_some())
    }

    /// The window's longest side.
    pub fn extent(&self) -> f64 {
        self.window.size().max()
    }

    /// From 0 to 1 across the window.
    pub fn in_window(&self, position: &Vector<D>) -> Vector<D> {
        (position - self.window.min).component_div(&self.window.size())
    }

    /// Whether a side only stands in for rock that goes on.
    pub fn is_far(&self, axis: usize, end: usize) -> bool {
        self.unbounded.is_some_and(|unbounded| unbounded.is_far::<D>(axis, end))
    }

    pub fn rock_at(&self, position: &Vector<D>) -> Rock<D> {
        self.material_at(position).rock_at(&self.in_window(position))
    }

    pub fn permeability_at(&self, position: &Vector<D>) -> Vector<D> {
        self.material_at(position).permeability_at(&self.in_window(position))
    }

    pub fn viscosity_at(&self, position: &Vector<D>) -> f64 {
        self.material_at(position).viscosity.at(&self.in_window(position))
    }

    pub fn thermal_expansion_at(&self, position: &Vector<D>) -> f64 {
        self.material_at(position).thermal_expansion.at(&self.in_window(position))
    }

    pub fn density_at(&self, position: &Vector<D>) -> f64 {
        self.material_at(position).density.at(&self.in_window(position))
    }

    /// With a reservoir: that on a piece of a crack, which is `width` wide.
    pub fn fault_pressure(&self, crack: &Crack<D>, foot: &Foot<D>, width: f64) -> Option<FaultPressure> {
        let (reservoir, side) =
            (self.reservoir.as_ref()?, crack.law.friction.as_ref().map(|friction| friction.pressure));
        let place = [foot.position, foot.normal()].map(|vector| padded(&vector).into());
        Some(FaultPressure::new(
            reservoir,
            place,
            width,
            self.in_situ.pressure_at(&foot.position),
            side.unwrap_or_default(),
            |sample| crack.shape.distance(&Vector::from_fn(|axis, _| sample[axis])) > 0.05 * width,
        ))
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

    pub fn formation_at(&self, position: &Vector<D>) -> Formation<'_, D> {
        let held = self.held_region_at(position).and_then(|region| self.regions[region].pressure.as_ref());
        Formation { rock: self.rock_at(position), held, region: self.region_at(position) }
    }

    /// Each side of the domain, after its axis and its end.
    pub fn sides(&self) -> impl Iterator<Item = (usize, usize, &Side<D>)> {
        (0..2 * D).map(|index| (index / 2, index % 2, &self.sides[index / 2][index % 2]))
    }

    /// The bores of all wells but this one.
    pub fn other_bores(&self, well: &Well<D>) -> impl Iterator<Item = &Bore<D>> {
        self.wells.iter().filter(|other| other.name != well.name).filter_map(Well::bore)
    }

    /// Those of all the loads.
    pub fn schedules(&self) -> impl Iterator<Item = &Schedule> {
        let sides = self.sides.iter().flatten().flat_map(|Side { displacement, traction, pressure, flux }| {
            displacement.iter().chain(traction).chain([pressure, flux]).flatten()
        });
        let regions = self.regions.iter().flat_map(|region| &region.pressure);
        self.wells.iter().flat_map(|well| well.control.schedules()).chain(sides).chain(regions)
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
}

/// The body of rock that a point lies in.
pub struct Formation<'a, const D: usize> {
    rock: Rock<D>,
    held: Option<&'a Schedule>,
    region: Option<usize>,
}

impl<const D: usize> Formation<'_, D> {
    /// Whether the two do not differ, or only by a table's moderate change.
    pub fn is_same(&self, other: &Self) -> bool {
        let (a, b) = (&self.rock, &other.rock);
        let near = |a: f64, b: f64, factor: f64| a.max(b) < factor * a.min(b);
        let is_moderate = near(a.mobility.max(), b.mobility.max(), edges::HIGH_CONTRAST)
            && near(a.shear_modulus, b.shear_modulus, edges::LOW_CONTRAST);
        (a == b && self.held == other.held) || (self.region == other.region && is_moderate)
    }
}

#[derive(Clone, Debug)]
pub struct Probe<const D: usize> {
    pub name: String,
    pub position: Vector<D>,
}
