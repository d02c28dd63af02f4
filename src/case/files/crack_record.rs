//! One crack as a file gives it, whatever the kind of file.

use super::{DataFile, Location, placing::Placing};
use crate::{
    case::{
        coordinates::CoordinateMap, declaration::Key, law::GivenLaw, plane::Plane, quantity::Conversion, text::quoted,
    },
    geometry::Outline,
    model::{Dimension, Profile},
};

/// In bytes. Each part of a crack repeats its name.
pub const LONGEST_NAME: usize = 1000;

/// One crack as a file gives it. Lengths that have a unit are in the case's.
pub struct CrackRecord {
    pub name: Option<String>,
    /// Its number, if it is one of several lines of a feature.
    pub part: Option<usize>,
    pub place: Location,
    /// In 2D, the third coordinate is not used.
    pub points: Vec<[f64; 3]>,
    /// Empty in 2D.
    pub triangles: Vec<[usize; 3]>,
    /// If it has one, its one point is the centre.
    pub plane: Option<Plane>,
    /// The properties that the file gives it.
    pub law: GivenLaw,
    /// Those with a value at each point. They join the law once the points are placed.
    pub varying: Vec<(Key, Vec<f64>)>,
}

impl CrackRecord {
    pub fn new(name: &str, place: Location) -> Self {
        let name = Some(name.trim().to_owned()).filter(|name| !name.is_empty());
        let (points, triangles, law, varying) = Default::default();
        Self { name, part: None, place, points, triangles, plane: None, law, varying }
    }

    pub fn full_name(&self) -> Option<String> {
        self.name.as_ref().map(|name| self.part.map_or_else(|| name.clone(), |part| format!("{name}-{part}")))
    }

    pub fn outline<const D: usize>(&mut self, placing: &Placing, map: &CoordinateMap<D>) -> Result<Outline<D>, String> {
        for point in &mut self.points {
            *point = placing.apply(*point)?;
        }
        let placed = self.points.iter().map(|point| map.place(std::array::from_fn(|axis| point[axis])));
        let vertices: Vec<_> = placed.collect::<Result<_, _>>()?;
        if let Some(plane) = self.plane {
            return Ok(plane.outline(&vertices[0]));
        }
        for (key, values) in self.varying.drain(..) {
            let profile = along(&self.points, values).ok_or_else(|| {
                format!("has the same vertex twice in a row, while its {} varies along it; remove one", key.name)
            })?;
            self.law.profiles.insert(key.name, profile);
        }
        Ok(match D {
            2 => Outline::Polyline(vertices),
            _ => Outline::Surface { vertices, triangles: std::mem::take(&mut self.triangles) },
        })
    }
}

/// A property that is linear from vertex to vertex, if each lies apart from the one before.
fn along(points: &[[f64; 3]], values: Vec<f64>) -> Option<Profile> {
    let mut lengths = vec![0.0];
    for [a, b] in points.array_windows() {
        lengths.push(lengths[lengths.len() - 1] + (b[0] - a[0]).hypot(b[1] - a[1]));
    }
    let fractions: Vec<f64> = lengths.iter().map(|length| length / lengths[lengths.len() - 1]).collect();
    fractions.is_sorted_by(|before, after| before < after).then_some(Profile::Along { fractions, values })
}

/// What the `unit` beside `file` does to coordinates.
pub fn given_scale(file: &DataFile) -> Option<Conversion> {
    Some(file.entry.conversion(file.unit, Dimension::LENGTH)?.unwrap_or(Conversion::NONE))
}

pub fn flag(text: &str) -> Result<bool, String> {
    match text.to_lowercase().as_str() {
        "true" | "yes" | "1" => Ok(true),
        "false" | "no" | "0" => Ok(false),
        _ => Err(format!("{} is neither true nor false", quoted(text))),
    }
}
