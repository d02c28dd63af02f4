//! Which cells the items of a restart's arrays belong to.

use super::{
    file::SimulatorFile,
    grid::{CornerPointGrid, Grids},
    restart::{GridState, Step},
};
use crate::model::ListedGrid;

/// An active cell that no local grid refines.
#[derive(Clone, Copy)]
pub struct ActiveCell {
    /// Its index among the grids, and its own in that one.
    pub grid: usize,
    pub cell: usize,
    /// Its place in its grid's arrays: that of its matrix, unless only its fractures are active.
    pub item: usize,
    pub fracture_item: Option<usize>,
}

pub struct ActiveCells {
    /// Grid by grid.
    pub cells: Vec<ActiveCell>,
    /// For each grid. One with no items is not in the restart.
    pub listed: Vec<ListedGrid>,
}

/// The files that tell the active cells.
pub struct Sources<'a> {
    pub grid: &'a SimulatorFile<'a>,
    pub init: Option<&'a SimulatorFile<'a>>,
    pub restarts: &'a [SimulatorFile<'a>],
}

pub fn read(sources: &Sources, grids: &Grids, steps: &[Step]) -> Option<ActiveCells> {
    let (restart, mut items) = (&sources.restarts[steps[0].file], Vec::new());
    if let Some(unknown) = steps[0].grids.iter().find(|state| grids.all.iter().all(|grid| grid.name != state.name)) {
        restart
            .warn(format!("its local grid {:?} is none that is read of the grid file, and is left out", unknown.name));
    }
    for grid in &grids.all {
        let states: Option<Vec<_>> = steps.iter().map(|step| step.grid(&grid.name)).collect();
        let Some(states) =
            states.filter(|_| grid.name.is_empty() || items.get(grid.parent).is_some_and(Option::is_some))
        else {
            restart.warn(format!(
                "lacks the local grid {:?} in some step, so its hosts' pressures stand for it",
                grid.name
            ));
            items.push(None);
            continue;
        };
        let own = of_items(sources, grid, grids.has_dual_porosity, states[0], restart)?;
        for (step, state) in steps.iter().zip(&states) {
            let counts = [Some(&state.pressure), state.temperature.as_ref()];
            if state.shape != states[0].shape || counts.into_iter().flatten().any(|array| array.count != own.len()) {
                let detail =
                    format!("its step of {} has other cells than the first; give the files of one run", step.day());
                return sources.restarts[step.file].refuse(detail);
            }
        }
        items.push(Some(own));
    }
    Some(list(grids, &items))
}

/// The cell of each item. With dual porosity, the fractures' cells follow all those of the matrix.
fn of_items(
    sources: &Sources,
    grid: &CornerPointGrid,
    is_dual: bool,
    state: &GridState,
    restart: &SimulatorFile,
) -> Option<Vec<usize>> {
    let (cells, items, other) = (grid.cell_count(), state.pressure.count, sources.grid.name);
    let (all, shape) = (cells << usize::from(is_dual), listed_shape(grid, is_dual));
    let which = if grid.name.is_empty() { String::new() } else { format!(" in the local grid {:?}", grid.name) };
    if let Some(own) = state.shape.filter(|&own| own != shape && own != grid.shape) {
        let [own, others] = [own, shape].map(|[i, j, k]| format!("{i} × {j} × {k}"));
        return restart.refuse(format!("has {own} cells{which}, but {other} has {others}; give the files of one run"));
    }
    let is_active = |&index: &usize| match grid.activity.get(index % cells) {
        Some(&flags) if is_dual => flags as usize >> (index / cells) & 1 == 1,
        flags => flags.is_none_or(|&flags| flags > 0.0),
    };
    let by_grid = Vec::from_iter((0..all).filter(is_active));
    let Some(init) = sources.init else {
        return if by_grid.len() == items {
            Some(by_grid)
        } else {
            restart.refuse(format!(
                "has {items} active cells{which}, but {other} has {}. If they are of one run, the simulator has made more \
                 cells inactive; give its INIT file as \"init\"",
                by_grid.len()
            ))
        };
    };
    let section = init.by_grid(init.arrays())?.into_iter().find(|section| section.0 == grid.name).unwrap_or_default();
    let pore_volumes = init.numbers_in(&section.1, "PORV")?;
    if pore_volumes.len() != all && (grid.name.is_empty() || !pore_volumes.is_empty()) {
        return init
            .refuse(format!("has no PORV for the {all} cells{which} of {other}; give the INIT file of that run"));
    }
    let by_pores = Vec::from_iter((0..pore_volumes.len()).filter(|&index| pore_volumes[index] > 0.0));
    let counts = [by_pores.len(), by_grid.len()];
    if counts[0] == counts[1] && by_pores != by_grid {
        return init.refuse(format!("has other active cells{which} than {other}; give the INIT file of that run"));
    }
    [by_pores, by_grid].into_iter().find(|active| active.len() == items).or_else(|| {
        restart.refuse(format!(
            "has {items} active cells{which}, but {} has {} and {other} has {}; give the files of one run, with no COARSEN",
            init.name, counts[0], counts[1]
        ))
    })
}

fn listed_shape(grid: &CornerPointGrid, is_dual: bool) -> [usize; 3] {
    [grid.shape[0], grid.shape[1], grid.shape[2] << usize::from(is_dual)]
}

/// The innermost grids come first, so that a host can take the cell that lies nearest to its centre.
fn list(grids: &Grids, items: &[Option<Vec<usize>>]) -> ActiveCells {
    let (mut cells, mut listed) = (Vec::<ActiveCell>::new(), Vec::new());
    // For each cell of each grid: the active cell that stands for it, after that one's distance.
    let mut stand_ins = Vec::from_iter(grids.all.iter().map(|grid| vec![None::<(f32, u32)>; grid.cell_count()]));
    for (index, (grid, items)) in grids.all.iter().zip(items).enumerate().rev() {
        let (mut own, first) = (Vec::new(), cells.len());
        for (item, cell) in items.iter().flatten().map(|cell| cell % grid.cell_count()).enumerate() {
            match stand_ins[index][cell] {
                None => {
                    stand_ins[index][cell] = Some((0.0, cells.len() as u32));
                    cells.push(ActiveCell { grid: index, cell, item, fracture_item: None });
                }
                Some((_, matrix)) if matrix as usize >= first => cells[matrix as usize].fracture_item = Some(item),
                Some(_) => {}
            }
            let stand_in = stand_ins[index][cell].map_or(0, |it| it.1);
            own.push(stand_in);
            if let Some(&host) = grid.hosts.get(cell) {
                let away =
                    (grid.hexahedron(cell).centre() - grids.all[grid.parent].hexahedron(host).centre()).norm() as f32;
                let nearest = &mut stand_ins[grid.parent][host];
                *nearest = nearest.filter(|it| it.0 <= away).or(Some((away, stand_in)));
            }
        }
        listed.push(ListedGrid {
            name: grid.name.clone(),
            shape: listed_shape(grid, grids.has_dual_porosity),
            cells: own,
        });
    }
    listed.reverse();
    ActiveCells { cells, listed }
}
