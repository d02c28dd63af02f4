//! GOCAD TSurf objects, for 3D cracks and horizons.

use std::{collections::HashMap, str::SplitWhitespace};

use super::{
    DataFile, Location,
    crack_record::CrackRecord,
    numbers,
    placing::Claim,
    title::{Title, axis_scales},
};
use crate::case::{keys::MapFileKeys, limits::Counted, quantity::Conversion, text::quoted};

/// One object, in the case's units, with its z as the file has it.
pub struct Tsurf {
    pub record: CrackRecord,
    /// What `ZPOSITIVE` says, if it is there.
    pub downward: Option<bool>,
    /// What `AXIS_UNIT` says, if it is there.
    pub claim: Claim,
    has_properties: bool,
}

struct TsurfObject<'a> {
    file: &'a DataFile<'a>,
    text: &'a str,
    record: CrackRecord,
    /// From the file's number of a vertex to its place in the record.
    vertices: HashMap<u64, usize>,
    scales: [Conversion; 3],
    downward: Option<bool>,
    claim: Claim,
    has_properties: bool,
    /// The name of the block in braces that is open.
    block: Option<String>,
}

/// Each object is a crack, with all its `TFACE` parts.
pub fn read(file: &DataFile, text: &str) -> Option<(Vec<CrackRecord>, Claim)> {
    let crack = |Tsurf { mut record, downward, has_properties, .. }| {
        if has_properties {
            file.warn(Location::Whole, "its vertices' PROPERTIES are not used; give the law beside \"file\"");
        }
        if downward == Some(true) {
            file.warn(
                Location::Whole,
                "its z is a depth (ZPOSITIVE Depth), so its sign is turned: the case's z points up",
            );
            record.points.iter_mut().for_each(|point| point[2] = -point[2]);
        }
        record
    };
    let surfaces = surfaces(file, text)?;
    let claim = claim(file, &surfaces)?;
    Some((surfaces.into_iter().map(crack).collect(), claim))
}

/// What all the objects say of their coordinates.
pub fn claim(file: &DataFile, surfaces: &[Tsurf]) -> Option<Claim> {
    let mut bare = surfaces.iter().filter(|surface| surface.claim == Claim::Nothing);
    match (bare.next(), surfaces.iter().any(|surface| surface.claim == Claim::Lengths)) {
        (Some(bare), true) if file.entry.get(MapFileKeys::crs).is_some() && file.entry.get(file.unit).is_none() => {
            file.refuse(bare.record.place, "this surface has no AXIS_UNIT, but another has; give the file's \"unit\"")
        }
        (_, true) => Some(Claim::Lengths),
        (_, false) => Some(Claim::Nothing),
    }
}

pub fn surfaces(file: &DataFile, text: &str) -> Option<Vec<Tsurf>> {
    let (mut records, mut open): (Vec<Tsurf>, Option<TsurfObject>) = (Vec::new(), None);
    for (line, number) in text.lines().zip(1..) {
        let mut words = line.split_whitespace();
        let Some(word) = words.next().filter(|word| !word.starts_with('#')) else { continue };
        match (word.to_ascii_uppercase().as_str(), &mut open) {
            (_, Some(surface)) if surface.block.is_some() || line.contains('{') => surface.in_block(word, line),
            ("GOCAD", None) if words.next().is_some_and(|kind| kind.eq_ignore_ascii_case("tsurf")) => {
                file.node.count(Counted::Cracks, records.len().min(1))?;
                let (record, scales) = (CrackRecord::new("", Location::Line(number)), axis_scales(file, [None; 2])?);
                open = Some(TsurfObject {
                    file,
                    text,
                    record,
                    vertices: HashMap::new(),
                    scales,
                    downward: None,
                    claim: Claim::Nothing,
                    has_properties: false,
                    block: None,
                });
            }
            (_, None) => {
                let detail = format!("{} does not start a TSurf; export only triangulated surfaces", quoted(line));
                return file.refuse(Location::of(word, text), detail);
            }
            ("GOCAD", Some(_)) => break,
            ("END", Some(_)) => records.extend(open.take().map(TsurfObject::finish)),
            (keyword, Some(surface)) => surface.line(keyword, word, words)?,
        }
    }
    match open {
        Some(surface) => file.refuse(surface.record.place, "this surface has no \"END\"; the file may be cut short"),
        None => Some(records),
    }
}

impl TsurfObject<'_> {
    fn in_block(&mut self, word: &str, line: &str) {
        let block = self.block.get_or_insert_with(|| word.split('{').next().unwrap_or_default().to_ascii_uppercase());
        if block == "HEADER" {
            self.take_name(line.split_once('{').map_or(line, |parts| parts.1));
        }
        if line.contains('}') {
            self.block = None;
        }
    }

    fn take_name(&mut self, setting: &str) {
        if let Some((_, name)) = setting.split_once(':').filter(|(key, _)| key.trim().eq_ignore_ascii_case("name")) {
            self.record.name =
                CrackRecord::new(name.trim().trim_end_matches('}').trim().trim_matches('"'), Location::Whole).name;
        }
    }

    fn line(&mut self, keyword: &str, word: &str, mut words: SplitWhitespace) -> Option<()> {
        let (file, text) = (self.file, self.text);
        let mut next = || {
            words.next().or_else(|| file.refuse(Location::of(word, text), format!("this {keyword} line ends too soon")))
        };
        match keyword {
            "VRTX" | "PVRTX" => {
                file.node.count(Counted::Points, 1)?;
                self.define(next()?, self.record.points.len())?;
                let mut coordinate =
                    || next().and_then(|word| self.parsed(word, numbers::plain(word), "is not a number"));
                let point = [coordinate()?, coordinate()?, coordinate()?];
                self.record.points.push(point);
            }
            "ATOM" | "PATOM" => {
                let (new, old) = (next()?, next()?);
                self.define(new, self.vertex(old)?)?;
            }
            "TRGL" => {
                file.node.count(Counted::Points, 1)?;
                let triangle = [self.vertex(next()?)?, self.vertex(next()?)?, self.vertex(next()?)?];
                self.record.triangles.push(triangle);
            }
            "AXIS_UNIT" => {
                self.claim = Claim::Lengths;
                for (axis, scale) in self.scales.iter_mut().enumerate() {
                    let unit = next()?;
                    let title = Title::new(&format!("AXIS_UNIT [{}]", unit.trim_matches('"')));
                    *scale = title.axis_conversion(axis, file, Location::Whole)?;
                }
            }
            "ZPOSITIVE" => {
                let way = next()?;
                let known = ["elevation", "depth"].iter().position(|known| way.eq_ignore_ascii_case(known));
                self.downward = Some(self.parsed(way, known, "is neither Elevation nor Depth")? == 1);
            }
            "HDR" => self.take_name(&words.collect::<Vec<_>>().join(" ")),
            "PROPERTIES" => self.has_properties = true,
            // A vertex or a triangle that is not parted by spaces would be lost.
            _ if ["VRTX", "PVRTX", "ATOM", "PATOM", "TRGL"].iter().any(|known| {
                keyword.trim_start_matches('"').strip_prefix(known).is_some_and(|rest| !rest.starts_with('_'))
            }) =>
            {
                return file.refuse_word(word, text, "is no keyword; part a line's words with spaces");
            }
            _ => {}
        }
        Some(())
    }

    fn parsed<T>(&self, word: &str, value: Option<T>, otherwise: &str) -> Option<T> {
        value.or_else(|| self.file.refuse_word(word, self.text, otherwise))
    }

    fn define(&mut self, word: &str, index: usize) -> Option<()> {
        let number = self.parsed(word, word.parse().ok(), "is not a vertex's number")?;
        let fresh = self.vertices.insert(number, index).is_none();
        self.parsed(word, fresh.then_some(()), "numbers an earlier vertex too; give each its own")
    }

    fn vertex(&self, word: &str) -> Option<usize> {
        let index = word.parse().ok().and_then(|number| self.vertices.get(&number).copied());
        self.parsed(word, index, "is not the number of a vertex above it")
    }

    fn finish(mut self) -> Tsurf {
        for point in &mut self.record.points {
            *point = std::array::from_fn(|axis| self.scales[axis].apply(point[axis]));
        }
        Tsurf { record: self.record, downward: self.downward, claim: self.claim, has_properties: self.has_properties }
    }
}
