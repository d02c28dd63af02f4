//! A reservoir simulator's results, which take the place of a flow solve.

mod cells;
pub mod faults;
mod file;
mod grid;
pub mod no_flow;
mod restart;
mod source;
mod sticks;

use std::{cell::RefCell, collections::BTreeMap};

use jiff::Timestamp;

use self::{
    cells::{ActiveCell, ActiveCells, Sources},
    file::SimulatorFile,
    grid::{Grids, Pillar},
    restart::Step,
    source::RestartSource,
};
use super::{keys::ReservoirKeys, limits::Counted, reader::Node, text::shown};
use crate::{
    geometry::{Bounds, BoxTree, Hexahedron, Vector},
    model::{CellListing, Dimension, Model, ReportStep, Reservoir, StepSource, Unbounded},
};

/// The default domain reaches this many times the reservoir's depth beyond it, where little subsidence is left; and below it
/// by the second.
const MARGINS: [f64; 2] = [1.5, 0.25];
/// In pascals, and in millionths of a kelvin. Anything larger is a simulator's mark for no value.
const HIGHEST_PRESSURE: f64 = 1e11;

/// The files of a run, read as far as needs no domain. Positions are in the user's coordinates.
pub struct SimulatorRun<'a> {
    node: Node<'a>,
    grid_file: SimulatorFile<'a>,
    restarts: Vec<SimulatorFile<'a>>,
    grids: Grids,
    steps: Vec<Step>,
    active: ActiveCells,
    /// Around the active cells.
    bounds: Bounds<3>,
    /// Those of the main grid that lie on a fault's zigzag, moved to its smooth surface.
    moved_pillars: RefCell<BTreeMap<[usize; 2], Pillar>>,
}

impl<'a> SimulatorRun<'a> {
    pub fn read(node: &Node<'a>) -> Option<Self> {
        node.object(ReservoirKeys::ALL)?;
        let grid_file = node.need(ReservoirKeys::grid, |node| SimulatorFile::open(node, |_| true));
        let restarts = node.need(ReservoirKeys::restart, |node| match node.value.as_array().map(Vec::len) {
            Some(0) => node.expected("a file, or a list of two or more"),
            Some(_) => node.each(|item| SimulatorFile::open(item, restart::is_read)),
            None => SimulatorFile::open(node, restart::is_read).map(|file| vec![file]),
        });
        let is_read = |name: &str| ["PORV", "LGR", "ENDLGR"].contains(&name);
        let init = node.optional(ReservoirKeys::init, |node| SimulatorFile::open(node, is_read));
        let (grid_file, restarts, init) = (grid_file?, restarts?, init?);
        let steps = restart::read(&restarts)?;
        let grids = grid::read(&grid_file, steps[0].units)?;
        let active =
            cells::read(&Sources { grid: &grid_file, init: init.as_ref(), restarts: &restarts }, &grids, &steps)?;
        node.count(Counted::ReservoirCells, active.cells.len())?;
        let shapes = active.cells.iter().map(|it| grids.all[it.grid].hexahedron(it.cell));
        let bounds: Bounds<3> = shapes.filter(|shape| shape.signed_volume() != 0.0).flat_map(|shape| shape.0).collect();
        if bounds.size().min() <= 0.0 {
            return grid_file.refuse("has no active cell with any volume; give the grid of a run");
        }
        Some(Self {
            node: node.clone(),
            grid_file,
            restarts,
            grids,
            steps,
            active,
            bounds,
            moved_pillars: Default::default(),
        })
    }

    pub fn start(&self) -> Timestamp {
        self.steps[0].date
    }

    /// Of the report steps, from 0.
    pub fn times(&self) -> Vec<f64> {
        let unit = self.node.units().in_si(Dimension::TIME);
        self.steps.iter().map(|step| (step.seconds - self.steps[0].seconds) / unit).collect()
    }

    /// The domain of a case that gives none.
    pub fn default_domain(&self) -> Option<Bounds<3>> {
        let Bounds { min, max } = self.bounds;
        if max.z >= 0.0 {
            let remedy = "give the case a \"domain\" whose top is the ground";
            return self
                .grid_file
                .refuse(format!("reaches up to z = {}, where z is minus the depth; {remedy}", shown(max.z)));
        }
        let [beside, below] = MARGINS.map(|share| -share * min.z);
        let round = 10_f64.powf(beside.log10().floor() - 1.0);
        Some(Bounds {
            min: (min - Vector::from([beside, beside, below])).map(|end| (end / round).floor() * round),
            max: max.xy().map(|end| ((end + beside) / round).ceil() * round).push(0.0),
        })
    }

    /// Goes through every step once, so that no solve meets a damaged one.
    pub fn finish<const D: usize>(self, model: &Model<D>) -> Option<Reservoir> {
        let origin = Vector::<3>::from_fn(|axis, _| model.origin[axis]);
        self.check_place(model, &origin)?;
        let given = |cell: &ActiveCell| self.grids.all[cell.grid].hexahedron(cell.cell);
        let volumes = Vec::from_iter(self.active.cells.iter().map(|cell| given(cell).signed_volume().abs()));
        let placed = |cell| Hexahedron(self.fitted_to_faults(cell).0.map(|corner| corner - origin));
        let cells = Vec::from_iter(self.active.cells.iter().map(placed));
        let (times, [cell_width, thickness]) = (self.times(), self.typical_sizes());

        let Self { node, grid_file, restarts, grids, steps, active, .. } = self;
        let (restart, unit_system, pascals) =
            (node.get(ReservoirKeys::restart)?, steps[0].units, node.units().in_si(Dimension::PRESSURE));
        let expands = model.materials().any(|it| it.thermal_expansion.values().iter().any(|&value| value != 0.0));
        let has_temperature = steps.iter().any(|step| step.grids[0].temperature.is_some());
        let mut source = RestartSource {
            files: restarts.into_iter().map(|file| (file.name.to_owned(), file.file)).collect(),
            steps,
            cells: active.cells,
            grid_names: grids.all.into_iter().map(|grid| grid.name).collect(),
            scale: unit_system.pascals() / pascals,
            is_thermal: expands && has_temperature,
            initial: Vec::new(),
        };
        source.initial = restart.accept(source.state(0))?;
        let (mut peaks, mut steps) = (vec![0.0_f64; source.initial.len()], Vec::new());
        let mut emptied = None;
        for (index, (step, time)) in source.steps.iter().zip(times).enumerate() {
            let changes = restart.accept(source.changes(index))?;
            peaks.iter_mut().zip(&changes).for_each(|(peak, change)| *peak = peak.max(change.abs()));
            let mut pressures = source.initial.iter().zip(&changes).zip(&volumes);
            if pressures.any(|((initial, change), &volume)| volume > 0.0 && initial + change <= 0.0) {
                emptied.get_or_insert_with(|| step.day());
            }
            let pressure_volume_integral = volumes.iter().zip(&changes).map(|(volume, change)| volume * change).sum();
            steps.push(ReportStep { number: step.number, time, pressure_volume_integral });
        }
        let fields =
            [&peaks, &source.initial].into_iter().flat_map(|values| values.chunks(cells.len()).zip([pascals, 1e6]));
        if fields.map(|(values, weight)| largest(values) * weight).any(|most| most > HIGHEST_PRESSURE) {
            return restart.refuse("has values in PRESSURE or TEMP that no rock bears; check the simulator's run");
        }
        if let Some(day) = emptied {
            restart.warn(&format!(
                "has a PRESSURE of 0 or less on {day}, which is taken as real; check that it marks no missing value"
            ));
        }
        restart.accept(warn_of_unused(&restart, &source, expands, has_temperature))?;
        let mut peak_changes = vec![0.0; cells.len()];
        for field in peaks.chunks(cells.len()) {
            let most = largest(field).max(f64::MIN_POSITIVE);
            peak_changes.iter_mut().zip(field).for_each(|(sum, peak)| *sum += peak / most);
        }
        let has_dual_porosity = grids.has_dual_porosity;
        // A cell with no volume may lie anywhere.
        let solid = cells.iter().zip(&volumes).find(|it| *it.1 > 0.0).map(|it| Bounds::of(&[it.0.centre()]))?;
        Some(Reservoir {
            tree: BoxTree::new(
                cells.iter().zip(&volumes).map(|(cell, &volume)| if volume > 0.0 { cell.bounds() } else { solid }),
            ),
            initial_pressures: source.initial[..cells.len()].to_vec(),
            cells,
            peak_changes,
            steps,
            elapsed: source.steps[0].seconds,
            is_thermal: source.is_thermal,
            source: Box::new(source),
            bulk_volume: volumes.iter().sum(),
            cell_width,
            thickness,
            listing: CellListing { grid_file: grid_file.file, unit_system, has_dual_porosity, grids: active.listed },
        })
    }

    fn check_place<const D: usize>(&self, model: &Model<D>, origin: &Vector<3>) -> Option<()> {
        let domain = Bounds { min: *origin, max: Vector::from_fn(|axis, _| origin[axis] + model.size[axis]) };
        let Bounds { min, max } = self.bounds;
        let spans = [0, 1, 2]
            .map(|axis| format!("{} from {} to {}", ["x", "y", "z"][axis], shown(min[axis]), shown(max[axis])));
        let (place, rounded) = (spans.join(", "), domain.grown(1e-4 * self.bounds.size().max()));
        let is_inside = rounded.contains(&min) && rounded.contains(&max);
        let window = model.window.min.max();
        let near =
            Bounds { min: origin.add_scalar(0.9 * window), max: domain.max - Vector::from([0.9, 0.9, 0.0]) * window };
        if model.unbounded == Some(Unbounded::HalfSpace) && max.z > domain.max.z {
            self.grid_file.refuse(format!("has {place}, which is above the surface; raise the domain's top"))
        } else if near.gap_to(&self.bounds) >= 0.0 || model.unbounded.is_some() && !is_inside {
            self.grid_file.refuse(format!("has {place}, which lies outside the domain; move that, or leave it out"))
        } else {
            if !is_inside {
                self.grid_file.warn(format!("has {place}; what lies outside the domain is left out of the load"));
            }
            Some(())
        }
    }

    /// The cell itself, or its host.
    fn in_main_grid(&self, &ActiveCell { mut grid, mut cell, .. }: &ActiveCell) -> usize {
        while grid > 0 {
            (grid, cell) = (self.grids.all[grid].parent, self.grids.all[grid].hosts[cell]);
        }
        cell
    }

    /// For each cell of the main grid.
    fn activity(&self) -> Vec<bool> {
        let mut is_active = vec![false; self.grids.all[0].cell_count()];
        self.active.cells.iter().for_each(|cell| is_active[self.in_main_grid(cell)] = true);
        is_active
    }

    /// On the moved pillars. The cell of a local grid moves with its host.
    fn fitted_to_faults(&self, active: &ActiveCell) -> Hexahedron {
        let (moved, main, host) = (self.moved_pillars.borrow(), &self.grids.all[0], self.in_main_grid(active));
        let fitted = main.on_pillars(host, |at| moved.get(&at).copied().unwrap_or_else(|| main.pillar(at)));
        if active.grid == 0 {
            return fitted;
        }
        let (host, own) = (main.hexahedron(host), self.grids.all[active.grid].hexahedron(active.cell));
        // Single precision may leave a corner just outside.
        let shift = |corner: Vector<3>| {
            host.place_of(&corner.lerp(&host.centre(), 0.01)).map(|place| fitted.at(&place).0 - host.at(&place).0)
        };
        Hexahedron(own.0.map(|corner| corner + shift(corner).unwrap_or_default()))
    }

    /// The median width of the main grid's active cells, and the median thickness of its columns of them.
    fn typical_sizes(&self) -> [f64; 2] {
        let (main, mut widths) = (&self.grids.all[0], Vec::new());
        let mut columns = vec![0.0; main.shape[0] * main.shape[1]];
        for (cell, _) in self.activity().into_iter().enumerate().filter(|it| it.1) {
            let shape = main.hexahedron(cell);
            let area = shape.axes().column(0).cross(&shape.axes().column(1)).norm();
            if area > 0.0 {
                widths.push(area.sqrt());
                columns[cell % (main.shape[0] * main.shape[1])] += shape.signed_volume().abs() / area;
            }
        }
        [widths, columns].map(|mut sizes| {
            sizes.retain(|&size| size > 0.0);
            sizes.sort_by(f64::total_cmp);
            sizes.get(sizes.len() / 2).copied().unwrap_or(self.bounds.size().min())
        })
    }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

/// Of the temperature and of the fractures' pressure.
fn warn_of_unused(node: &Node, source: &RestartSource, expands: bool, has_temperature: bool) -> Result<(), String> {
    let last = source.steps.len() - 1;
    let apart = |one: &[f64], other: Vec<f64>| largest(&Vec::from_iter(one.iter().zip(other).map(|(a, b)| a - b)));
    if expands && !has_temperature {
        node.warn("has no TEMP, so \"thermal_expansion\" has no effect");
    } else if !expands {
        let mut temperatures = (0..=last).filter_map(|step| source.field(step, true, |it| it.item).ok());
        let first = temperatures.next().unwrap_or_default();
        let change = temperatures.map(|now| apart(&first, now)).fold(0.0, f64::max);
        if change > 0.01 {
            node.warn(&format!(
                "its TEMP changes by up to {change:.2} K, which is left out; give \"material.thermal_expansion\""
            ));
        }
    }
    if source.cells.iter().any(|cell| cell.fracture_item.is_some()) {
        let of_fractures = source.field(last, false, |cell| cell.fracture_item.unwrap_or(cell.item))?;
        node.warn(&format!(
            "has dual porosity, and the matrix's pressure, where it has one, loads the rock and the faults. At the last step the fractures' \
             differs from it by up to {:.3e} {}",
            apart(&of_fractures, source.field(last, false, |cell| cell.item)?),
            node.units().pressure
        ));
    }
    Ok(())
}
