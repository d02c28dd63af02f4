//! Reads a result folder back, from whichever formats it holds.

use std::{
    borrow::Cow,
    fs, io,
    ops::Range,
    path::{Path, PathBuf},
};

use super::{
    folder::{self, CRACK_TABLE, HISTORIES, LAYOUT, RESULT, SUBSIDENCE_TABLE},
    layout::{self, Heading, Layout},
    mesh::{PackedMesh, ResultMesh},
    table::{self, PointValues, ROWS_PER_PIECE, titled},
    vtk::{POINTS, VtuReader},
};
use crate::report::{CrackMesh, Histories, Summary};

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    /// What was asked for makes no sense for these results.
    #[error("{0}")]
    BadOption(String),
    /// The folder does not hold what was asked for. The text gives the remedy and no path.
    #[error("{0}")]
    Absent(String),
    #[error("cannot read the results: {0}")]
    Io(#[from] io::Error),
}

impl ReadError {
    pub fn no_fields() -> Self {
        Self::Absent(r#"this run kept no fields to read; run it again with "output": {"fields": ["vtu"]}"#.into())
    }
}

/// The folder of a run that has ended, with at least one output time.
#[derive(Clone)]
pub struct Results {
    folder: PathBuf,
    pub layout: Layout,
}

impl Results {
    pub fn open(folder: &Path) -> Result<Self, ReadError> {
        let json = read(folder, LAYOUT, "there are no results: no run has reached an output time and ended here")?;
        let layout: Layout = serde_json::from_slice(&json).map_err(|cause| damaged(LAYOUT, cause))?;
        if layout.version > layout::VERSION {
            return Err(ReadError::Absent("a newer release wrote these results; read them with that one".into()));
        }
        if !is_consistent(&layout) {
            return Err(damaged(LAYOUT, "its lists do not fit together").into());
        }
        Ok(Self { folder: folder.into(), layout })
    }

    /// The same, with the mesh and the cracks of one output in the place of the last one's.
    pub fn at(&self, output: usize) -> Cow<'_, Self> {
        let mut own = Cow::Borrowed(self);
        if let Some(earlier) = self.layout.earlier.iter().find(|it| output < it.until) {
            own.to_mut().layout.change_mesh(earlier.mesh.clone(), earlier.cracks.clone());
        }
        own
    }

    pub fn summary(&self) -> Result<Summary, ReadError> {
        Self::summary_in(&self.folder)
    }

    pub fn summary_in(folder: &Path) -> Result<Summary, ReadError> {
        let json = read(folder, RESULT, "there is no result.json: the run did not reach its end")?;
        Ok(serde_json::from_slice(&json).map_err(|cause| damaged(RESULT, cause))?)
    }

    pub fn has_histories(&self) -> bool {
        self.folder.join(HISTORIES).exists()
    }

    /// Empty if the run has none.
    pub fn histories(&self) -> Result<Histories, ReadError> {
        if !self.has_histories() {
            return Ok(Histories::default());
        }
        let json = fs::read(self.folder.join(HISTORIES)).map_err(|cause| damaged(HISTORIES, cause))?;
        Ok(serde_json::from_slice(&json).map_err(|cause| damaged(HISTORIES, cause))?)
    }

    pub fn has_subsidence(&self) -> bool {
        self.folder.join(SUBSIDENCE_TABLE).exists()
    }

    /// At one output: the x and y of each point of the map, with x fastest, and how far it has sunk.
    pub fn subsidence(&self, output: usize) -> Result<Vec<([f64; 2], f64)>, ReadError> {
        let (time, damaged) = (self.time(output)?, |cause: csv::Error| damaged(SUBSIDENCE_TABLE, cause));
        let mut map = Vec::new();
        for row in csv::Reader::from_path(self.folder.join(SUBSIDENCE_TABLE)).map_err(damaged)?.deserialize() {
            let (own, x, y, subsidence): (f64, f64, f64, f64) = row.map_err(damaged)?;
            map.extend((own == time).then_some(([x, y], subsidence)));
        }
        if map.is_empty() {
            Err(ReadError::Absent(format!("{SUBSIDENCE_TABLE} has no rows for that time; run it again")))
        } else {
            Ok(map)
        }
    }

    /// Whether the run reached its end, and so has a summary.
    pub fn is_finished(&self) -> bool {
        self.folder.join(RESULT).exists()
    }

    pub fn has_fields(&self) -> bool {
        ["vtu", "csv"].iter().any(|extension| self.folder.join(folder::numbered("fields", 0, extension)).exists())
    }

    /// The split mesh, whichever formats the case asked for.
    pub fn mesh(&self) -> Result<ResultMesh, ReadError> {
        Ok(self.layout.mesh.unpack().ok_or_else(|| damaged(LAYOUT, "the lists of its mesh do not fit together"))?)
    }

    /// One field at one output, point by point of [`Results::mesh`], with three components to a vector.
    pub fn field(&self, output: usize, name: &str) -> Result<Vec<f64>, ReadError> {
        let heading = self.layout.field_columns.iter().find(|heading| heading.name == name);
        let heading = std::slice::from_ref(heading.ok_or_else(ReadError::no_fields)?);
        let table = folder::numbered("fields", output, "csv");
        Ok(self.columns("fields", output, heading, self.layout.mesh_at(output).0.point_count(), (&table, 0))?.remove(0))
    }

    /// One of `layout.rock_columns`, cell by cell.
    pub fn rock(&self, output: usize, heading: &Heading) -> Result<Vec<f64>, ReadError> {
        let mut vtu = self.open_vtu("fields", output)?.ok_or_else(ReadError::no_fields)?;
        let values = vtu.read(&heading.name, 0..heading.components.len() * self.layout.mesh_at(output).0.cell_count());
        Ok(values.map_err(|cause| damaged(&folder::numbered("fields", output, "vtu"), cause))?)
    }

    /// Every column of `layout.crack_columns` at one output, point by point of its cracks.
    pub fn crack_columns(&self, output: usize) -> Result<Vec<Vec<f64>>, ReadError> {
        let count = |output: usize| self.layout.mesh_at(output).1.points.len();
        let skipped = (0..output.min(self.layout.times.len())).map(count).sum();
        self.columns("cracks", output, &self.layout.crack_columns, count(output), (CRACK_TABLE, skipped))
    }

    /// The output whose field table has this name, such as 3 for `fields-0003.csv`.
    pub fn field_table_output(name: &str) -> Option<usize> {
        folder::number_in(name, "fields", "csv")
    }

    /// The bytes that `fields-NNNN.csv` would hold, made from the VTU file a piece of about 1 MB at a time.
    pub fn field_table(
        self,
        output: usize,
    ) -> Result<impl Iterator<Item = io::Result<Vec<u8>>> + Send + 'static, ReadError> {
        let time = self.time(output)?;
        let mut vtu = self.open_vtu("fields", output)?.ok_or_else(ReadError::no_fields)?;
        let (count, layout) = (self.layout.mesh_at(output).0.point_count(), self.layout);
        let header = table::field_header(&layout);
        let pieces = (0..count).step_by(ROWS_PER_PIECE).map(move |start| {
            let points = start..count.min(start + ROWS_PER_PIECE);
            let positions = vtu.read(POINTS, 3 * points.start..3 * points.end)?;
            let columns = read_arrays(&mut vtu, &layout.field_columns, &points)?;
            let columns: Vec<_> = columns.iter().map(Vec::as_slice).collect();
            let values = PointValues::new(
                layout.dimension,
                positions.as_chunks().0,
                &layout.field_columns,
                &columns,
                layout.dates.get(output),
            );
            Ok(values.field_rows(time, 0..points.len()))
        });
        Ok([Ok(header)].into_iter().chain(pieces))
    }

    fn time(&self, output: usize) -> Result<f64, ReadError> {
        let last = self.layout.times.len() - 1;
        let absent = || ReadError::Absent(format!("there is no output {output}: they are numbered 0 to {last}"));
        self.layout.times.get(output).copied().ok_or_else(absent)
    }

    fn open_vtu(&self, stem: &str, output: usize) -> io::Result<Option<VtuReader>> {
        let name = folder::numbered(stem, output, "vtu");
        let path = self.folder.join(&name);
        path.exists().then(|| VtuReader::open(&path).map_err(|cause| damaged(&name, cause))).transpose()
    }

    /// From the VTU file if there is one, else from `count` rows of a table, after those to skip.
    fn columns(
        &self,
        stem: &str,
        output: usize,
        headings: &[Heading],
        count: usize,
        (table, skipped): (&str, usize),
    ) -> Result<Vec<Vec<f64>>, ReadError> {
        self.time(output)?;
        if let Some(mut vtu) = self.open_vtu(stem, output)? {
            let columns = read_arrays(&mut vtu, headings, &(0..count));
            return Ok(columns.map_err(|cause| damaged(&folder::numbered(stem, output, "vtu"), cause))?);
        }
        let path = self.folder.join(table);
        if !path.exists() {
            return Err(ReadError::no_fields());
        }
        let columns = read_rows(&path, headings, self.layout.dimension, skipped..skipped + count);
        Ok(columns.map_err(|cause| damaged(table, cause))?)
    }
}

fn read_arrays(vtu: &mut VtuReader, headings: &[Heading], points: &Range<usize>) -> io::Result<Vec<Vec<f64>>> {
    let read = |heading: &Heading| {
        let width = heading.components.len();
        vtu.read(&heading.name, width * points.start..width * points.end)
    };
    headings.iter().map(read).collect()
}

fn read_rows(path: &Path, headings: &[Heading], dimension: usize, rows: Range<usize>) -> io::Result<Vec<Vec<f64>>> {
    let mut reader = csv::Reader::from_path(path)?;
    let titles = reader.headers()?.clone();
    let mut parts = Vec::new();
    for (column, heading) in headings.iter().enumerate() {
        for (place, name) in heading.parts(dimension) {
            let title = titled(&name, &heading.unit);
            let cell = titles.iter().position(|known| known == title);
            parts.push((column, place, cell.ok_or_else(|| io::Error::other(format!("no column is named {title}")))?));
        }
    }
    let mut columns: Vec<_> = headings.iter().map(|it| vec![0.0; rows.len() * it.components.len()]).collect();
    let mut record = csv::StringRecord::new();
    for row in 0..rows.end {
        if !reader.read_record(&mut record)? {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let Some(point) = row.checked_sub(rows.start) else { continue };
        for &(column, place, cell) in &parts {
            let value = if record[cell].is_empty() { Ok(f64::NAN) } else { record[cell].parse() };
            columns[column][point * headings[column].components.len() + place] = value.map_err(io::Error::other)?;
        }
    }
    Ok(columns)
}

/// Whether every index stays in range, so that a damaged file causes no panic later.
fn is_consistent(layout: &Layout) -> bool {
    let is_sound = |(mesh, cracks): (&PackedMesh, &CrackMesh)| {
        mesh.is_valid(layout.dimension)
            && cracks.names == layout.cracks.names
            && [cracks.crack_of_point.len(), cracks.along.len()] == [cracks.points.len(); 2]
            && cracks.crack_of_point.iter().all(|&crack| (crack as usize) < cracks.names.len())
            && cracks.elements.iter().all(|&point| (point as usize) < cracks.points.len())
    };
    let mut headings = layout.field_columns.iter().chain(&layout.crack_columns).chain(&layout.rock_columns);
    layout.earlier.iter().map(|it| (&it.mesh, &it.cracks)).chain([(&layout.mesh, &layout.cracks)]).all(is_sound)
        && !layout.times.is_empty()
        && headings.all(|heading| matches!(heading.components.len(), 1 | 3 | 6))
        && layout.regions.elements.iter().all(|&point| (point as usize) < layout.regions.points.len())
}

fn read(folder: &Path, name: &str, if_absent: &str) -> Result<Vec<u8>, ReadError> {
    fs::read(folder.join(name)).map_err(|cause| match cause.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => ReadError::Absent(if_absent.into()),
        _ => damaged(name, cause).into(),
    })
}

fn damaged(name: &str, cause: impl std::fmt::Display) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("{name}: {cause}"))
}
