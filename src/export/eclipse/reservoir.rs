//! The displacement and the stress on a reservoir simulator's own cells, as a restart file beside a copy of its grid.

use std::{io, path::Path, sync::Arc};

use super::{
    Header,
    conventions::{date, keyword},
};
use crate::{
    eclipse::{ArrayFile, DAY, Kind, Records},
    export::folder::{PendingFile, RESERVOIR_GRID, RESERVOIR_RESTART, publish},
    model::{Dimension, ListedGrid, Reservoir},
    report::{Frame, OutputSetup},
};

pub struct ReservoirRestart {
    reservoir: Arc<Reservoir>,
    file: PendingFile,
    /// That of the last step written.
    number: Option<i32>,
}

impl ReservoirRestart {
    pub fn begin(folder: &Path, reservoir: Arc<Reservoir>) -> io::Result<Self> {
        publish(folder, RESERVOIR_GRID, |file| copy_as_binary(&reservoir.listing.grid_file, &mut Records(file)))?;
        Ok(Self { reservoir, file: PendingFile::create(folder, RESERVOIR_RESTART)?, number: None })
    }

    /// The first report step comes before the first output, with no change.
    pub fn append(&mut self, setup: &OutputSetup, frame: &Frame) -> io::Result<()> {
        let Self { reservoir, file, number } = self;
        let (listing, mut records) = (&reservoir.listing, Records(file));
        for time in Some(0.0).filter(|_| number.is_none() && frame.time > 0.0).into_iter().chain([frame.time]) {
            // An output at one of the simulator's steps has its number, if no output before it has taken that.
            let own = reservoir.steps.iter().find(|step| step.time == time).map_or(0, |step| step.number);
            let step = *number.insert(number.map_or(own, |last| own.max(last.saturating_add(1))));
            let header = |grid: &ListedGrid| Header {
                shape: grid.shape,
                active_cells: grid.cells.len(),
                units: listing.unit_system,
                has_dual_porosity: listing.has_dual_porosity,
                step,
                date: date(setup, time),
                days: (reservoir.elapsed + time * setup.units.in_si(Dimension::TIME)) / DAY,
            };
            records.integers("SEQNUM", [step])?;
            for grid in listing.grids.iter().filter(|grid| !grid.cells.is_empty()) {
                if !grid.name.is_empty() {
                    records.texts("LGR", &[&grid.name])?;
                }
                header(grid).write(&mut records)?;
                records.message("STARTSOL")?;
                for column in &frame.on_reservoir {
                    let (system, width) = (listing.unit_system, column.components.len());
                    let unit = if column.dimension == Dimension::LENGTH { system.metres() } else { system.pascals() };
                    let factor = f64::from(time == frame.time) * setup.units.in_si(column.dimension) / unit;
                    for (place, part) in column.components.iter().enumerate() {
                        let values =
                            grid.cells.iter().map(|&cell| 0.0 + factor * column.values[cell as usize * width + place]);
                        records.reals(&keyword(column.name, part), values)?;
                    }
                }
                records.message("ENDSOL")?;
                if !grid.name.is_empty() {
                    records.message("ENDLGR")?;
                }
            }
        }
        Ok(())
    }

    pub fn publish(self) -> io::Result<()> {
        self.file.publish()
    }
}

/// Readers take a binary restart only beside a binary grid.
fn copy_as_binary(grid: &ArrayFile, records: &mut Records) -> io::Result<()> {
    for array in &grid.arrays {
        let (name, numbers) =
            (&array.name[..array.name.len().min(8)], || grid.numbers(array).map_err(io::Error::other));
        match array.kind {
            Kind::Integer => records.integers(name, numbers()?.into_iter().map(|number| number as i32)),
            Kind::Real => records.reals(name, numbers()?),
            Kind::Double => records.doubles(name, numbers()?),
            Kind::Flag => records.flags(name, numbers()?.into_iter().map(|number| number != 0.0)),
            Kind::Text(_) => records
                .texts(name, &Vec::from_iter(grid.texts(array).map_err(io::Error::other)?.iter().map(String::as_str))),
            Kind::Message => records.message(name),
        }?;
    }
    Ok(())
}
