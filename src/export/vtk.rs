//! VTK's XML formats: unstructured grids with raw appended data, and collections of them over time.
//!
//! The format and the numbers of the cell types are those of "VTK File Formats" in VTK's documentation.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write},
    ops::Range,
    path::Path,
};

use bytemuck::{cast_slice, cast_slice_mut};

use super::{folder, layout::Heading, xml::escape};
use crate::model::Units;

const BYTE_ORDER: &str = if cfg!(target_endian = "little") { "LittleEndian" } else { "BigEndian" };
const APPENDED: &str = "<AppendedData encoding=\"raw\">";
pub const POINTS: &str = "Points";
const VTK_LINE: u8 = 3;
const VTK_TRIANGLE: u8 = 5;
const VTK_QUAD: u8 = 9;
const VTK_HEXAHEDRON: u8 = 12;

/// Cells of one kind, as VTK lists them.
pub struct VtkCells {
    connectivity: Vec<u32>,
    offsets: Vec<u32>,
    types: Vec<u8>,
}

impl VtkCells {
    /// Quadrilaterals or hexahedra, from corners with x fastest.
    pub fn boxes(dimension: usize, corners: &[u32]) -> Self {
        let connectivity = corners.chunks_exact(4).flat_map(|face| [face[0], face[1], face[3], face[2]]).collect();
        Self::new(connectivity, 1 << dimension, if dimension == 2 { VTK_QUAD } else { VTK_HEXAHEDRON })
    }

    /// Segments or triangles.
    pub fn facets(dimension: usize, elements: &[u32]) -> Self {
        Self::new(elements.to_vec(), dimension, if dimension == 2 { VTK_LINE } else { VTK_TRIANGLE })
    }

    fn new(connectivity: Vec<u32>, size: usize, kind: u8) -> Self {
        let count = connectivity.len() / size;
        Self { connectivity, offsets: (1..=count).map(|cell| (cell * size) as u32).collect(), types: vec![kind; count] }
    }
}

pub struct DataArray<'a> {
    heading: Heading,
    kind: &'static str,
    bytes: &'a [u8],
}

impl<'a> DataArray<'a> {
    pub fn reals(heading: Heading, values: &'a [f64]) -> Self {
        Self { heading, kind: "Float64", bytes: cast_slice(values) }
    }

    /// Signed, as VTK's own indices are.
    pub fn indices(name: &str, values: &'a [u32]) -> Self {
        Self { heading: Heading::new(name, String::new(), &[""]), kind: "Int32", bytes: cast_slice(values) }
    }

    fn stored_size(&self) -> usize {
        size_of::<u64>() + self.bytes.len()
    }

    fn write_tag(&self, offset: usize, file: &mut impl Write) -> io::Result<()> {
        let Heading { name, unit, components } = &self.heading;
        write!(file, "<DataArray type=\"{}\" Name=\"{name}\"", self.kind)?;
        if components.len() > 1 {
            write!(file, " NumberOfComponents=\"{}\"", components.len())?;
            for (place, component) in components.iter().enumerate() {
                write!(file, " ComponentName{place}=\"{}\"", component.to_uppercase())?;
            }
        }
        write!(file, " format=\"appended\" offset=\"{offset}\">")?;
        if !unit.is_empty() {
            let key = "name=\"UNITS_LABEL\" location=\"vtkDataArray\"";
            write!(file, "<InformationKey {key}>{}</InformationKey>", escape(unit))?;
        }
        writeln!(file, "</DataArray>")
    }
}

/// One `.vtu` file.
pub struct UnstructuredGrid<'a> {
    pub units: &'a Units,
    pub time: f64,
    pub points: &'a [[f64; 3]],
    pub cells: &'a VtkCells,
    pub point_data: Vec<DataArray<'a>>,
    pub cell_data: Vec<DataArray<'a>>,
    /// The names that go with the numbers of the cell array `region`.
    pub regions: &'a [String],
}

impl UnstructuredGrid<'_> {
    pub fn write(&self, file: &mut impl Write) -> io::Result<()> {
        let position = Heading::new(POINTS, self.units.length.clone(), &["x", "y", "z"]);
        let points = [DataArray::reals(position, self.points.as_flattened())];
        let cells = [
            DataArray::indices("connectivity", &self.cells.connectivity),
            DataArray::indices("offsets", &self.cells.offsets),
            DataArray { kind: "UInt8", bytes: &self.cells.types, ..DataArray::indices("types", &[]) },
        ];
        let mut sections = vec![("PointData", &self.point_data[..]), (POINTS, &points), ("Cells", &cells)];
        if !self.cell_data.is_empty() {
            sections.insert(1, ("CellData", &self.cell_data));
        }
        let arrays = || sections.iter().flat_map(|(_, arrays)| arrays.iter());

        self.write_opening(file)?;
        // The last tag's data comes first. meshio renumbers the offsets as it goes through the data, and in the
        // other order it can take a renumbered tag for the next one, which mixes up the arrays in silence.
        let mut offset: usize = arrays().map(DataArray::stored_size).sum();
        for &(section, arrays) in &sections {
            let shown = arrays.first().filter(|array| section == "PointData" && array.heading.components.len() == 1);
            let scalars = shown.map(|array| format!(" Scalars=\"{}\"", array.heading.name)).unwrap_or_default();
            writeln!(file, "<{section}{scalars}>")?;
            for array in arrays {
                offset -= array.stored_size();
                array.write_tag(offset, file)?;
            }
            writeln!(file, "</{section}>")?;
        }
        write!(file, "</Piece>\n</UnstructuredGrid>\n{APPENDED}\n_")?;
        for array in arrays().rev() {
            file.write_all(&(array.bytes.len() as u64).to_ne_bytes())?;
            file.write_all(array.bytes)?;
        }
        file.write_all(b"\n</AppendedData>\n</VTKFile>\n")
    }

    /// meshio reads no string arrays, so the names of numbers state the units and the regions.
    fn write_opening(&self, file: &mut impl Write) -> io::Result<()> {
        writeln!(
            file,
            "<?xml version=\"1.0\"?>\n\
             <VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"{BYTE_ORDER}\" header_type=\"UInt64\">\n\
             <UnstructuredGrid>\n\
             <FieldData>"
        )?;
        let Units { length, pressure, time } = self.units;
        let numbers = [
            ("TimeValue".into(), format!("{:?}", self.time)),
            (format!("units: length {length}, pressure {pressure}, time {time}"), "1".into()),
        ];
        let regions =
            self.regions.iter().enumerate().map(|(index, name)| (format!("region {index}: {name}"), index.to_string()));
        for (name, number) in numbers.into_iter().chain(regions) {
            let name = escape(&name);
            writeln!(
                file,
                "<DataArray type=\"Float64\" Name=\"{name}\" NumberOfTuples=\"1\" format=\"ascii\">{number}</DataArray>"
            )?;
        }
        let (points, cells) = (self.points.len(), self.cells.types.len());
        writeln!(file, "</FieldData>\n<Piece NumberOfPoints=\"{points}\" NumberOfCells=\"{cells}\">")
    }
}

/// The `.pvd` file of `stem-0000.vtu` and its followers.
pub fn write_collection(stem: &str, times: &[f64], file: &mut impl Write) -> io::Result<()> {
    writeln!(file, "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>")?;
    for (index, time) in times.iter().enumerate() {
        let name = folder::numbered(stem, index, "vtu");
        writeln!(file, "<DataSet timestep=\"{time:?}\" part=\"0\" file=\"{name}\"/>")?;
    }
    writeln!(file, "</Collection>\n</VTKFile>")
}

/// A `.vtu` file that [`UnstructuredGrid::write`] wrote, from which parts of arrays are read.
pub struct VtuReader {
    file: File,
    /// Each array's name, and where in the file its size stands.
    arrays: Vec<(String, u64)>,
}

impl VtuReader {
    pub fn open(path: &Path) -> io::Result<Self> {
        let mut header = BufReader::new(File::open(path)?);
        let (mut arrays, mut line) = (Vec::new(), String::new());
        while !line.starts_with(APPENDED) {
            line.clear();
            if header.read_line(&mut line)? == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            let attribute = |key: &str| line.split_once(key)?.1.split('"').next();
            if let (Some(name), Some(Ok(offset))) = (attribute(" Name=\""), attribute(" offset=\"").map(str::parse)) {
                arrays.push((name.to_owned(), offset));
            }
        }
        let start = header.stream_position()? + "_".len() as u64;
        arrays.iter_mut().for_each(|(_, offset): &mut (_, u64)| *offset = offset.saturating_add(start));
        Ok(Self { file: header.into_inner(), arrays })
    }

    /// A range of the numbers of a Float64 array.
    pub fn read(&mut self, name: &str, range: Range<usize>) -> io::Result<Vec<f64>> {
        let damaged =
            || io::Error::new(io::ErrorKind::InvalidData, format!("the array {name} is missing or too short"));
        let &(_, offset) = self.arrays.iter().find(|(known, _)| known == name).ok_or_else(damaged)?;
        let mut size = [0; size_of::<u64>()];
        self.file.seek(SeekFrom::Start(offset))?;
        self.file.read_exact(&mut size)?;
        if u64::from_ne_bytes(size) < (range.end * size_of::<f64>()) as u64 {
            return Err(damaged());
        }
        self.file.seek_relative((range.start * size_of::<f64>()) as i64)?;
        let mut values = vec![0.0; range.len()];
        self.file.read_exact(cast_slice_mut(&mut values))?;
        Ok(values)
    }
}
