//! Cracks from a file of any kind.

use super::{
    DataFile, Place, geojson, stl,
    title::{Title, fold},
    traces, tsurf,
};
use crate::{
    case::{
        law::{Draft, PROPERTIES},
        quantity::Conversion,
        space::Space,
        text::{self, nearest, quoted},
    },
    geometry::Outline,
    model::Dimension,
};

/// In bytes. Each part of a crack repeats its name.
pub const LONGEST_NAME: usize = 1000;

/// One crack as a file gives it, in the case's units.
pub struct Piece {
    pub name: Option<String>,
    pub place: Place,
    /// In 2D, the third coordinate is not used.
    pub points: Vec<[f64; 3]>,
    /// Empty in 2D.
    pub triangles: Vec<[usize; 3]>,
    /// The properties that the file gives it.
    pub law: Draft,
}

impl Piece {
    pub fn new(name: &str, place: Place) -> Self {
        let name = Some(name.trim().to_owned()).filter(|name| !name.is_empty());
        Self { name, place, points: Vec::new(), triangles: Vec::new(), law: Draft::default() }
    }

    pub fn outline<const D: usize>(&mut self, space: &Space<D>) -> Result<Outline<D>, String> {
        let placed = self.points.iter().map(|point| space.place(std::array::from_fn(|axis| point[axis])));
        let vertices = placed.collect::<Result<_, _>>()?;
        Ok(match D {
            2 => Outline::Polyline(vertices),
            _ => Outline::Surface { vertices, triangles: std::mem::take(&mut self.triangles) },
        })
    }
}

/// The kind of file is told from its content, whatever its name.
pub fn read(file: &DataFile, solid: bool) -> Option<Vec<Piece>> {
    let wrong = |kind: &str| {
        let ours = if solid { "a 3D case takes GOCAD TSurf or STL" } else { "a 2D case takes CSV or GeoJSON" };
        file.refuse(Place::Whole, format!("is {kind}, but {ours}"))
    };
    let pieces = if stl::is_binary(&file.bytes) {
        if solid { stl::binary(file) } else { wrong("STL") }
    } else if solid && stl::is_cut_short(&file.bytes) {
        file.refuse(
            Place::Whole,
            "is not text, and not as long as a binary STL with its count of triangles; export it again",
        )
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
    for piece in &pieces {
        file.doubt_spelling(piece.name.as_deref().unwrap_or_default(), piece.place);
    }
    if pieces.is_empty() { file.refuse(Place::Whole, "holds no cracks") } else { Some(pieces) }
}

/// What the `unit` beside `file` does to coordinates.
pub fn given_scale(file: &DataFile) -> Option<Conversion> {
    Some(file.entry.conversion(Dimension::LENGTH)?.unwrap_or(Conversion::NONE))
}

/// What a column, or a feature's property, says of a crack's law.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// An index into [`PROPERTIES`].
    Number(usize),
    Slips,
}

fn roles() -> impl Iterator<Item = (&'static str, Role)> {
    let numbers = PROPERTIES.iter().enumerate().map(|(index, property)| (property.0, Role::Number(index)));
    let short = [
        ("friction", Role::Number(9)),
        ("cohesion", Role::Number(10)),
        ("slips", Role::Slips),
        ("friction/slips", Role::Slips),
    ];
    numbers.chain(short)
}

impl Role {
    /// A title that is nearly a property's is a fault, and any other unknown one gets a warning.
    pub fn of(title: &Title, file: &DataFile, place: Place) -> Option<Option<Self>> {
        if let Some((_, role)) = roles().find(|(name, _)| fold(name) == title.key) {
            return Some(Some(role));
        }
        let (known, likeness) = nearest(&title.name, roles().map(|role| role.0))?;
        let (given, known) = (quoted(&title.text), known.replace('/', "_"));
        if likeness > 0.8 {
            return file
                .refuse(place, format!("{given} is not a property; did you mean {known:?}? A unit goes in brackets"));
        }
        let hint = if likeness > 0.5 { format!("; did you mean {known:?}?") } else { String::new() };
        file.warn(Place::Whole, format!("{given} is not a property of a crack, and is not used{hint}"));
        Some(None)
    }
}

pub fn flag(text: &str) -> Result<bool, String> {
    match text.to_lowercase().as_str() {
        "true" | "yes" | "1" => Ok(true),
        "false" | "no" | "0" => Ok(false),
        _ => Err(format!("{} is neither true nor false", text::quoted(text))),
    }
}
