//! Pressure fronts that are thinner than their cells. Two meshes may both miss one, and then agree.

use std::f64::consts::FRAC_2_SQRT_PI;

use crate::{
    fem::{Assembly, Fields, Interface, Source, Space, element::shape, unknown},
    geometry::Vector,
    time::State,
};

/// The fluid that has soaked into the rock beside cracks and edges, but too thinly for the cells there to hold it.
#[derive(Default)]
pub struct ThinFronts {
    /// For each surrogate face: that fluid per area, as a share of all that is stored, and the depth of its front.
    pub faces: Vec<[f64; 2]>,
    /// All of it as such a share, times the peak pressure.
    pub pressure: f64,
}

impl ThinFronts {
    /// A front `δ = √(c t)` deep holds `2/√π δ S` of fluid for each unit of the pressure that its cell falls short by.
    /// Its age `t` counts from the start, or if that front is resolved from the last change in a load.
    pub fn new<const D: usize>(assembly: &Assembly<'_, D>, state: &State<'_>, stored: f64, peak: f64) -> Self {
        let Interface::Default(scheme) = &assembly.interface else { return Self::default() };
        let mut fronts = Self { faces: vec![[0.0, f64::INFINITY]; scheme.space.mesh.faces.len()], pressure: 0.0 };
        let changes = assembly.system.loads.iter().filter_map(|load| load.schedule.last_change(state.time));
        let ages = [state.time, state.time - changes.fold(0.0, f64::max)];
        for point in &scheme.points {
            let cells = scheme.space.mesh.faces[point.face].cells;
            for (cell, shortfall) in cells.into_iter().zip(scheme.pressure_shortfalls(point, state.values)) {
                let element = scheme.space.element(cell);
                let (storage, width) = (element.rock.storage(), element.width_along(&point.normal));
                let depths = ages.map(|age| (element.rock.mobility_along(&point.normal) / storage * age).sqrt());
                if let Some(depth) = depths.into_iter().find(|&depth| depth < width) {
                    let share = FRAC_2_SQRT_PI * depth.min(0.5 * width) * storage * shortfall.abs() / stored;
                    fronts.pressure += share * point.area * peak;
                    if share > fronts.faces[point.face][0] {
                        fronts.faces[point.face] = [share, depth];
                    }
                }
            }
        }
        fronts
    }
}

/// The skin of rock at a held pressure or a given flux, within one cell.
pub struct Skin {
    /// The pressure that falls across it, which the cell spreads over its whole width.
    pub drop: f64,
    depth: f64,
}

/// The same at a probe.
#[derive(Clone, Copy, Default)]
pub struct ProbeSkin {
    pub drop: f64,
    /// Whether the probe lies where the pressure is held, so that only its stress is off.
    pub is_held: bool,
    /// That of cells which would resolve it, or leave the probe outside it.
    pub needed_width: f64,
}

/// Finds the skins that are less deep than their cells are wide.
pub struct Skins<'a, const D: usize> {
    space: &'a Space<'a, D>,
    fixed: &'a [bool],
    values: &'a [f64],
    time: f64,
    /// The time since a side or a held pressure last changed.
    age: f64,
}

impl<'a, const D: usize> Skins<'a, D> {
    pub fn new(space: &'a Space<'a, D>, assembly: &'a Assembly<'a, D>, state: &State<'a>) -> Self {
        let loads = assembly.system.loads.iter().filter(|load| load.source == Source::Boundary);
        let age = state.time - loads.filter_map(|load| load.schedule.last_change(state.time)).fold(0.0, f64::max);
        Self { space, fixed: &assembly.system.fixed, values: state.values, time: state.time, age }
    }

    pub fn at_held_pressure(&self, cell: usize) -> Option<Skin> {
        let (nodes, element) = (self.space.mesh.nodes_of(cell), self.space.element(cell));
        let pressure = |&node: &u32| Fields::<D>::at_node(self.values, node as usize).fluid;
        let held = pressure(nodes.iter().find(|&&node| self.is_held(node))?);
        let depth = (element.rock.mobility.min() / element.rock.storage() * self.age).sqrt();
        let drop = nodes.iter().map(|node| (pressure(node) - held).abs()).fold(0.0, f64::max);
        (depth < element.size.max()).then_some(Skin { drop, depth })
    }

    /// A flux `q` raises the pressure at its side by `2/√π q δ η/k` (Carslaw and Jaeger, 1959).
    fn at_flux(&self, cell: usize) -> impl Iterator<Item = Skin> {
        let (grid, element) = (&self.space.mesh.grid, self.space.element(cell));
        self.space.model.sides().filter(move |&(axis, end, _)| grid.is_boundary_cell(cell, axis, end)).filter_map(
            move |(axis, _, side)| {
                let (flux, mobility) = (side.flux.as_ref()?, element.rock.mobility[axis]);
                let ages = [flux.times[0], flux.last_change(self.time)?].map(|start| self.time - start);
                let mut depths = ages.into_iter().map(|age| (mobility / element.rock.storage() * age).sqrt());
                let depth = depths.find(|&depth| depth < element.size[axis])?;
                let largest = flux.values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
                Some(Skin { drop: FRAC_2_SQRT_PI * largest * depth / mobility, depth })
            },
        )
    }

    pub fn at_probe(&self, position: &Vector<D>) -> Option<ProbeSkin> {
        let cell = self.space.mesh.grid.locate(position);
        let Skin { drop, depth } =
            self.at_flux(cell).chain(self.at_held_pressure(cell)).max_by(|a, b| a.drop.total_cmp(&b.drop))?;
        let (place, nodes) = (self.space.place(cell, position), self.space.mesh.nodes_of(cell));
        let held: f64 =
            (0..1 << D).filter(|&corner| self.is_held(nodes[corner])).map(|corner| shape(corner, &place)).sum();
        let away = if held > 0.0 { (1.0 - held) * self.space.element(cell).size.min() } else { 0.0 };
        Some(ProbeSkin { drop, is_held: held > 1.0 - 1e-9, needed_width: depth.max(0.5 * away) })
    }

    fn is_held(&self, node: u32) -> bool {
        self.fixed[unknown::<D>(node, D) as usize]
    }
}
