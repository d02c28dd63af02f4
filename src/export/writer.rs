//! Writes one run's files, each output time as it comes.

use std::{
    collections::HashSet,
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    eclipse::{self, ReservoirRestart, RestartFile},
    folder::{self, CRACK_TABLE, LAYOUT, PendingFile, RESULT, publish},
    inputs,
    layout::{Heading, Layout},
    mesh::PackedMesh,
    summary_tables,
    table::{self, PointValues},
    vtk::{self, DataArray, UnstructuredGrid, VtkCells},
};
use crate::{
    content::DataFiles,
    model::FieldFormat,
    report::{Column, Frame, Histories, OutputSetup, Summary, stability::DrawResults},
};

/// Makes the folder, and clears out an earlier run's results and pictures, and nothing else.
/// `pictures` are the names that its pictures would have.
pub fn prepare(folder: &Path, data_files: &DataFiles, pictures: &HashSet<String>) -> io::Result<()> {
    fs::create_dir_all(folder).map_err(|cause| folder::with_path(folder, &cause))?;
    inputs::protect(folder, data_files)?;
    folder::clear(folder, pictures)
}

/// Writes the tables over time, and `result.json` last, once a [`Writer`] has closed.
pub fn finish(
    folder: &Path,
    setup: &OutputSetup,
    summary: &Summary,
    histories: Option<&Histories>,
    draws: Option<&DrawResults>,
) -> io::Result<()> {
    let dimension = setup.dimension;
    let (probes, wells) = (summary_tables::probes(summary, dimension), summary_tables::wells(summary, dimension));
    for (name, kind, series) in [("probes.csv", "probe", probes), ("wells.csv", "well", wells)] {
        if !series.locations.is_empty() {
            publish(folder, name, |file| series.write(kind, summary, file))?;
        }
    }
    if summary.wells.values().any(|well| !well.stretches.is_empty()) {
        publish(folder, folder::INTAKE_TABLE, |file| summary_tables::intakes(summary, dimension, file))?;
    }
    if !summary.cracks.is_empty() {
        publish(folder, "residuals.csv", |file| summary_tables::residuals(summary, dimension, file))?;
    }
    if let Some(reservoir) = &summary.reservoir {
        publish(folder, folder::SUBSIDENCE_TABLE, |file| summary_tables::subsidence(summary, &reservoir.map, file))?;
    }
    if setup.formats.contains(&FieldFormat::Eclipse) {
        eclipse::write_summary(folder, setup, summary)?;
    }
    if let Some(histories) = histories {
        publish(folder, folder::HISTORIES, |file| Ok(serde_json::to_writer(file, histories)?))?;
    }
    if let Some(draws) = draws {
        publish(folder, folder::DRAWS, |file| Ok(serde_json::to_writer(file, draws)?))?;
    }
    publish(folder, RESULT, |file| {
        serde_json::to_writer_pretty(&mut *file, summary)?;
        writeln!(file)
    })
}

/// Closed or dropped, it leaves the outputs that were reached readable.
pub struct Writer {
    setup: Arc<OutputSetup>,
    folder: PathBuf,
    layout: Layout,
    /// Of the fields and of the cracks, if VTU files are asked for.
    cells: Option<[VtkCells; 2]>,
    has_cracks: bool,
    /// Absent without cracks, and after a write to it failed.
    crack_table: Option<PendingFile>,
    /// Absent unless the Eclipse format is asked for, and after a write to it failed.
    restart: Option<RestartFile>,
    /// The same, without a reservoir.
    on_reservoir: Option<ReservoirRestart>,
    closed: bool,
}

impl Writer {
    /// Calls [`prepare`], and writes `case.json` with the data files that it names.
    pub fn create(
        folder: &Path,
        setup: Arc<OutputSetup>,
        case_json: &[u8],
        data_files: &DataFiles,
        pictures: &HashSet<String>,
    ) -> io::Result<Self> {
        prepare(folder, data_files, pictures)?;
        inputs::copy(folder, case_json, data_files)?;
        let cells = vtk_cells(&setup);
        let restart =
            setup.formats.contains(&FieldFormat::Eclipse).then(|| eclipse::begin(folder, &setup)).transpose()?;
        let on_reservoir = setup.reservoir.clone().map(|it| ReservoirRestart::begin(folder, it)).transpose()?;
        // meshio opens no grid without cells, so a case without cracks has no crack files.
        let has_cracks = !setup.cracks.elements.is_empty();
        let crack_table = has_cracks.then(|| PendingFile::create(folder, CRACK_TABLE)).transpose()?;
        let (folder, layout) = (folder.into(), Layout::new(&setup));
        Ok(Self { setup, folder, layout, cells, has_cracks, crack_table, restart, on_reservoir, closed: false })
    }

    /// For the frames from now on, of which some have come before.
    pub fn change_mesh(&mut self, setup: Arc<OutputSetup>) -> io::Result<()> {
        self.layout.change_mesh(PackedMesh::new(&setup.fields), setup.cracks.clone());
        self.restart.iter_mut().try_for_each(|restart| restart.change_mesh(&setup))?;
        (self.cells, self.setup) = (vtk_cells(&setup), setup);
        Ok(())
    }

    pub fn frame(&mut self, frame: &Frame) -> io::Result<()> {
        if self.layout.times.is_empty() {
            let headings = |columns: &[Column]| columns.iter().map(|it| Heading::of(it, &self.setup.units)).collect();
            self.layout.field_columns = headings(&frame.fields);
            self.layout.crack_columns = headings(&frame.cracks);
        }
        self.write_vtu_files(frame)?;
        if self.setup.formats.contains(&FieldFormat::Csv) {
            self.write_field_table(frame)?;
        }
        if let Some(mut restart) = self.restart.take() {
            restart.append(&self.setup, self.layout.times.len(), frame)?;
            self.restart = Some(restart);
        }
        if let Some(mut restart) = self.on_reservoir.take() {
            restart.append(&self.setup, frame)?;
            self.on_reservoir = Some(restart);
        }
        self.extend_crack_table(frame)?;
        self.layout.dates.extend(self.setup.dates.get(self.layout.times.len()).cloned());
        self.layout.times.push(frame.time);
        Ok(())
    }

    fn write_vtu_files(&self, frame: &Frame) -> io::Result<()> {
        let Some([boxes, facets]) = &self.cells else { return Ok(()) };
        let OutputSetup { units, fields, rock, cracks, regions, .. } = &*self.setup;
        let write = |stem: &str, grid: UnstructuredGrid| {
            publish(&self.folder, &folder::numbered(stem, self.layout.times.len(), "vtu"), |file| grid.write(file))
        };
        let point_data = arrays(&self.layout.field_columns, &frame.fields);
        write(
            "fields",
            UnstructuredGrid {
                units,
                time: frame.time,
                points: &fields.points,
                cells: boxes,
                point_data,
                cell_data: arrays(&self.layout.rock_columns, rock),
                regions: &regions.names,
            },
        )?;
        if self.has_cracks {
            let mut point_data = arrays(&self.layout.crack_columns, &frame.cracks);
            point_data.push(DataArray::indices("crack", &cracks.crack_of_point));
            if self.setup.dimension == 2 {
                point_data.push(DataArray::reals(Heading::new("along", String::new(), Column::SCALAR), &cracks.along));
            }
            write(
                "cracks",
                UnstructuredGrid {
                    units,
                    time: frame.time,
                    points: &cracks.points,
                    cells: facets,
                    point_data,
                    cell_data: Vec::new(),
                    regions: &[],
                },
            )?;
        }
        Ok(())
    }

    fn write_field_table(&self, frame: &Frame) -> io::Result<()> {
        let (layout, points) = (&self.layout, &self.setup.fields.points);
        let rows = PointValues::new(
            layout.dimension,
            points,
            &layout.field_columns,
            &values(&frame.fields),
            self.setup.dates.get(layout.times.len()),
        );
        publish(&self.folder, &folder::numbered("fields", layout.times.len(), "csv"), |file| {
            file.write_all(&table::field_header(layout))?;
            rows.write_field_rows(frame.time, file)
        })
    }

    fn extend_crack_table(&mut self, frame: &Frame) -> io::Result<()> {
        let Some(mut file) = self.crack_table.take() else { return Ok(()) };
        let layout = &self.layout;
        if layout.times.is_empty() {
            file.write_all(&table::crack_header(layout))?;
        }
        PointValues::new(
            layout.dimension,
            &layout.cracks.points,
            &layout.crack_columns,
            &values(&frame.cracks),
            self.setup.dates.get(layout.times.len()),
        )
        .write_crack_rows(frame.time, layout, &mut file)?;
        self.crack_table = Some(file);
        Ok(())
    }

    /// Writes the files that span the outputs reached.
    pub fn close(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.closed, true) || self.layout.times.is_empty() {
            return Ok(());
        }
        self.crack_table.take().map(PendingFile::publish).transpose()?;
        self.restart.take().map(RestartFile::publish).transpose()?;
        self.on_reservoir.take().map(ReservoirRestart::publish).transpose()?;
        let times = &self.layout.times;
        if self.cells.is_some() {
            publish(&self.folder, "fields.pvd", |file| vtk::write_collection("fields", times, file))?;
            if self.has_cracks {
                publish(&self.folder, "cracks.pvd", |file| vtk::write_collection("cracks", times, file))?;
            }
        }
        publish(&self.folder, LAYOUT, |file| Ok(serde_json::to_writer(file, &self.layout)?))
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        // The run has already failed, and that failure is the one to report.
        let _ = self.close();
    }
}

fn vtk_cells(OutputSetup { dimension, formats, fields, cracks, .. }: &OutputSetup) -> Option<[VtkCells; 2]> {
    let cells = || [VtkCells::boxes(*dimension, &fields.corners), VtkCells::facets(*dimension, &cracks.elements)];
    formats.contains(&FieldFormat::Vtu).then(cells)
}

fn arrays<'a>(headings: &[Heading], columns: &'a [Column]) -> Vec<DataArray<'a>> {
    headings.iter().zip(columns).map(|(heading, column)| DataArray::reals(heading.clone(), &column.values)).collect()
}

fn values(columns: &[Column]) -> Vec<&[f64]> {
    columns.iter().map(|column| column.values.as_slice()).collect()
}
