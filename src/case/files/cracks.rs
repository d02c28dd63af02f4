//! Cracks from a file of any kind.

use super::{DataFile, Location, crack_record::CrackRecord, geojson, stl, traces, tsurf};

/// The kind of file is told from its content, whatever its name.
pub fn read(file: &DataFile, solid: bool) -> Option<Vec<CrackRecord>> {
    let wrong = |kind: &str| {
        let ours = if solid { "a 3D case takes GOCAD TSurf or STL" } else { "a 2D case takes CSV or GeoJSON" };
        file.refuse(Location::Whole, format!("is {kind}, but {ours}"))
    };
    let records = if stl::is_binary(&file.bytes) {
        if solid { stl::binary(file) } else { wrong("STL") }
    } else if solid && stl::is_cut_short(&file.bytes) {
        let detail = "is not text, and not as long as a binary STL with its count of triangles; export it again";
        file.refuse(Location::Whole, detail)
    } else {
        let text = file.text()?;
        let first =
            text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or_default();
        let word = first.split_whitespace().next().unwrap_or_default().to_ascii_lowercase();
        match (word.as_str(), solid) {
            ("gocad", true) => tsurf::read(file, &text),
            ("solid", true) => stl::text(file, &text),
            ("gocad", false) if text.contains("VRTX") => wrong("a GOCAD file"),
            ("solid", false) if text.contains("endfacet") => wrong("STL"),
            (_, true) => wrong("of another kind"),
            _ if first.starts_with('{') => geojson::read(file, &text),
            _ => traces::read(file),
        }
    }?;
    for record in &records {
        file.doubt_spelling(record.name.as_deref().unwrap_or_default(), record.place);
    }
    if records.is_empty() { file.refuse(Location::Whole, "holds no cracks") } else { Some(records) }
}
