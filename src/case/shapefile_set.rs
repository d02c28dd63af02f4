//! The files that make up a shapefile. They are held as one zip archive under the name of the `.shp`, so that they stay
//! together wherever a case's data files are sent, stored, or copied under other names.

use std::io::{self, Cursor, Read, Write};

use zip::{CompressionMethod, DateTime, ZipArchive, ZipWriter, write::SimpleFileOptions};

use super::{
    source::Files,
    text::{alternatives, quoted},
};

/// The file code 9994, with which a `.shp` starts.
const MAGIC: &[u8] = b"\0\0\x27\x0A";
/// The endings of the files that are read.
const READ: [&str; 5] = ["shp", "shx", "dbf", "prj", "cpg"];
/// Those of indexes and metadata, which change nothing.
const IDLE: [&str; 6] = ["sbn", "sbx", "qix", "qpj", "qmd", "shp.xml"];
/// In bytes. An archive may unpack to so much more than its own size.
const MOST_GROWTH: u64 = 1 << 28;

pub struct ShapefileSet {
    pub shapes: Vec<u8>,
    pub index: Option<Vec<u8>>,
    pub table: Option<Vec<u8>>,
    pub system: Option<Vec<u8>>,
    pub code_page: Option<Vec<u8>>,
}

fn siblings(name: &str, ending: &str) -> [String; 2] {
    let stem = name.rsplit_once('.').filter(|(_, own)| !own.contains(['/', '\\'])).map_or(name, |parts| parts.0);
    [ending.to_owned(), ending.to_uppercase()].map(|ending| format!("{stem}.{ending}"))
}

pub fn is_shapes(name: &str) -> bool {
    name.to_lowercase().ends_with(".shp")
}

/// The names of the files that may come with this one.
pub fn companions(name: &str) -> impl Iterator<Item = String> {
    READ[1..].iter().chain(&IDLE).filter(|_| is_shapes(name)).flat_map(|ending| siblings(name, ending))
}

/// Packs a `.shp` with the files beside it, and leaves any other file as it is.
pub fn gather(files: &Files, name: &str, bytes: Vec<u8>) -> Result<Vec<u8>, String> {
    if !bytes.starts_with(MAGIC) {
        return Ok(bytes);
    }
    let mut members = vec![(READ[0], bytes)];
    for ending in &READ[1..] {
        if let Some(sibling) = siblings(name, ending).iter().find(|sibling| files.has(sibling)) {
            members.push((ending, files.read(sibling)?));
        }
    }
    let pack = || -> io::Result<_> {
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        for (ending, bytes) in members {
            archive.start_file(format!("faults.{ending}"), options.last_modified_time(DateTime::default()))?;
            archive.write_all(&bytes)?;
        }
        Ok(archive.finish()?.into_inner())
    };
    pack().map_err(|cause| format!("cannot gather the files of {}: {cause}", quoted(name)))
}

/// None if these bytes are no archive with a shapefile in it.
pub fn unpack(bytes: &[u8]) -> Option<Result<ShapefileSet, String>> {
    let mut archive = bytes.starts_with(b"PK\x03\x04").then(|| ZipArchive::new(Cursor::new(bytes)).ok())??;
    let names: Vec<String> = archive.file_names().flatten().map(String::from).collect();
    // macOS adds a hidden twin of each file.
    let is_twin = |name: &str| name.rsplit('/').next().is_some_and(|own| own.starts_with("._"));
    let main = match names.iter().filter(|name| is_shapes(name) && !is_twin(name)).collect::<Vec<_>>()[..] {
        [] => return None,
        [main] => main,
        ref several => {
            return Some(Err(format!("holds several shapefiles; unpack it, and name one: {}", alternatives(several))));
        }
    };
    let mut room = bytes.len() as u64 + MOST_GROWTH;
    let mut member = |ending: &str| {
        let [wanted, _] = siblings(main, ending);
        let Some(index) = names.iter().position(|name| name.eq_ignore_ascii_case(&wanted)) else { return Ok(None) };
        let mut content = Vec::new();
        let read = archive
            .by_name(&names[index])
            .map_err(io::Error::from)
            .and_then(|member| member.take(room + 1).read_to_end(&mut content));
        let size =
            read.map_err(|cause| format!("its {} cannot be unpacked ({cause}); zip it again", quoted(&wanted)))?;
        room = room.checked_sub(size as u64).ok_or("unpacks to over 256 MiB; unpack it, and name the .shp")?;
        Ok::<_, String>(Some(content))
    };
    let mut set = || {
        let [shapes, index, table, system, code_page] = READ;
        Ok(ShapefileSet {
            shapes: member(shapes)?.unwrap_or_default(),
            index: member(index)?,
            table: member(table)?,
            system: member(system)?,
            code_page: member(code_page)?,
        })
    };
    Some(set())
}
