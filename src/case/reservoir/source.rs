//! Reads the active cells' pressures and temperatures from the restart files, one step at a time.

use std::fmt;

use super::{cells::ActiveCell, restart::Step};
use crate::{eclipse::ArrayFile, model::StepSource};

pub struct RestartSource {
    /// Each after its name.
    pub files: Vec<(String, ArrayFile)>,
    pub steps: Vec<Step>,
    pub cells: Vec<ActiveCell>,
    /// By the index of the grid.
    pub grid_names: Vec<String>,
    /// From the files' unit of pressure to the case's.
    pub scale: f64,
    pub is_thermal: bool,
    /// The state at the first step, once that is read.
    pub initial: Vec<f64>,
}

impl RestartSource {
    /// Each cell's pressure or temperature, from its place `item` in the arrays.
    pub fn field(&self, step: usize, is_temperature: bool, item: fn(&ActiveCell) -> usize) -> Result<Vec<f64>, String> {
        let (step, mut values) = (&self.steps[step], Vec::with_capacity(self.cells.len()));
        let (name, file) = &self.files[step.file];
        let scale = if is_temperature { step.units.kelvins() } else { self.scale };
        for cells in self.cells.chunk_by(|a, b| a.grid == b.grid) {
            let state = step.grid(&self.grid_names[cells[0].grid]);
            let array = state.and_then(|it| if is_temperature { it.temperature.as_ref() } else { Some(&it.pressure) });
            let missing =
                || format!("has no TEMP on {}; have it written at every step, or leave the heat out", step.day());
            let numbers = array.ok_or_else(missing).and_then(|array| file.numbers(array));
            let numbers = numbers.map_err(|error| format!("{}: {error}", name.escape_debug()))?;
            values.extend(cells.iter().map(|cell| scale * numbers[item(cell)]));
        }
        Ok(values)
    }

    /// The pressures, and then the temperatures if they count.
    pub fn state(&self, step: usize) -> Result<Vec<f64>, String> {
        let mut state = self.field(step, false, |cell| cell.item)?;
        if self.is_thermal {
            state.extend(self.field(step, true, |cell| cell.item)?);
        }
        Ok(state)
    }
}

impl StepSource for RestartSource {
    fn changes(&self, step: usize) -> Result<Vec<f64>, String> {
        Ok(self.state(step)?.into_iter().zip(&self.initial).map(|(now, then)| now - then).collect())
    }
}

impl fmt::Debug for RestartSource {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.files.iter().map(|file| &file.0)).finish()
    }
}
