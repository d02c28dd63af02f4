//! Which system a file's x and y are in, and what takes them to the case's coordinates.

use std::rc::Rc;

use super::{DataFile, Location, crack_record::given_scale};
use crate::{
    case::{
        coordinates::CoordinateMap,
        crs::{self, System, WGS_84, utm_zone},
        keys::MapFileKeys,
        projection::Projection,
        text::shown,
    },
    geometry::{Bounds, Vector},
    model::Dimension,
};

/// Bare numbers that could be degrees are taken for them if they span less than this share of the domain.
const SURELY_DEGREES: f64 = 1e-3;
/// Below this share they get a warning.
const PERHAPS_DEGREES: f64 = 0.02;
const AS_LENGTHS: &str = "if they are lengths, give their \"unit\" beside \"file\"";

/// What a file says of its own x and y.
#[derive(Clone, PartialEq)]
pub enum Claim {
    Nothing,
    /// Nothing, in a format whose standard is WGS 84.
    GeoJson,
    /// They have a unit, and are already converted to the case's.
    Lengths,
    /// Its headings name longitude and latitude. No unit was applied to them.
    Degrees,
    /// Its name for a system, or its definition of one.
    System(String),
}

/// Takes a file's x and y to the case's: a factor, perhaps a projection, and another factor.
pub struct Placing {
    before: f64,
    projection: Option<Projection>,
    after: f64,
}

impl Placing {
    pub const AS_GIVEN: Self = Self { before: 1.0, projection: None, after: 1.0 };

    /// `points` are all that the file has, after any unit of its own or beside `file` is applied.
    pub fn read<const D: usize, I: Iterator<Item = [f64; 3]>>(
        file: &DataFile,
        map: &CoordinateMap<D>,
        claim: Claim,
        points: impl Fn() -> I,
    ) -> Option<Self> {
        let given = file.entry.optional(MapFileKeys::crs, crs::named)?;
        let [Some(window), Some(near)] = [map.window, map.near()].map(|it| it.map(|it| map.on_map(it))) else {
            // The case has an error already, and the file may have more.
            return Some(Self::AS_GIVEN);
        };
        let extent: Bounds<2> = points().map(|[x, y, _]| Vector::from([x, y])).collect();
        let (has_unit, metres) = (file.entry.get(file.unit).is_some(), file.entry.units().in_si(Dimension::LENGTH));
        let evidence = Evidence { file, claim, extent, window, near, has_unit, metres };
        let Some(target) = map.system.as_ref()? else { return evidence.without_target(given) };
        let Some(source) = evidence.source(given)? else { return Some(Self::AS_GIVEN) };
        let name = source.name.clone();
        let placing = evidence.between(source, target)?;

        let mut landed = Bounds::<2>::of(&[]);
        for [x, y, _] in points().filter_map(|point| placing.apply(point).ok()) {
            let point = Vector::from([x, y]);
            landed = Bounds { min: landed.min.inf(&point), max: landed.max.sup(&point) };
            if landed.touches(&near.grown(1e-9 * near.size().max())) {
                return Some(placing);
            }
        }
        let Some(first) = points().next() else { return Some(placing) };
        file.accept(Location::Whole, placing.apply(first))?;
        let (own, ours) = (spans(&landed), spans(&window));
        let remedy = "check both systems, the domain, and that east comes before north in the file";
        file.refuse(
            Location::Whole,
            format!("taken from {name} to {}, it has {own}, but the domain {ours}; {remedy}", target.name),
        )
    }

    /// Whether it changes anything.
    pub fn projects(&self) -> bool {
        self.projection.is_some() || self.before * self.after != 1.0
    }

    /// See [`Projection::apply`] for the errors. The height stays.
    pub fn apply(&self, [x, y, z]: [f64; 3]) -> Result<[f64; 3], String> {
        let [x, y] = match &self.projection {
            Some(projection) => projection.apply([x * self.before, y * self.before])?.map(|it| it * self.after),
            None => [x, y].map(|it| it * (self.before * self.after)),
        };
        Ok([x, y, z])
    }

    pub fn place(&self, file: &DataFile, at: Location, point: [f64; 3]) -> Option<[f64; 3]> {
        file.accept(at, self.apply(point))
    }
}

pub fn spans(bounds: &Bounds<2>) -> String {
    let [x, y] = [0, 1].map(|axis| [bounds.min, bounds.max].map(|end| shown(end[axis])).join(" to "));
    format!("x from {x} and y from {y}")
}

/// All that tells a file's system.
struct Evidence<'a> {
    file: &'a DataFile<'a>,
    claim: Claim,
    extent: Bounds<2>,
    window: Bounds<2>,
    /// Where a file may lie.
    near: Bounds<2>,
    /// Whether `unit` stands beside `file`.
    has_unit: bool,
    /// In the case's unit of length.
    metres: f64,
}

impl Evidence<'_> {
    fn warn(&self, detail: String) {
        self.file.warn(Location::Whole, detail);
    }

    /// Whether bare numbers are to be taken for degrees. It warns if they only may be.
    fn looks_like_degrees(&self, has_target: bool) -> bool {
        let Bounds { min, max } = self.extent;
        let fits = |corner: Vector<2>| corner.x.abs() <= 180.0 && corner.y.abs() <= 90.0;
        if self.has_unit || self.claim == Claim::Lengths || !fits(min) || !fits(max) {
            return false;
        } else if (has_target || self.claim == Claim::GeoJson)
            && !self.extent.touches(&self.near)
            && !fits(self.window.centre())
        {
            return true;
        }
        // One place, such as an upright well's, has no span to judge by. Nobody gives it in whole degrees.
        let span = match self.extent.size().max() {
            0.0 if min.iter().all(|coordinate| coordinate.fract() == 0.0) => return false,
            0.0 => 1.0,
            span => span,
        };
        let share = span / self.window.size().max();
        if (SURELY_DEGREES..PERHAPS_DEGREES).contains(&share) {
            self.warn(format!(
                "is read as lengths, but could be longitude and latitude; if it is, give \"crs\" in the case and beside \"file\", and {AS_LENGTHS}"
            ));
        }
        share < SURELY_DEGREES
    }

    /// In a case with no `crs`, the file must be in the case's coordinates.
    fn without_target(&self, given: Option<System>) -> Option<Placing> {
        let file = self.file;
        let refuse = |what: &str, other: &str| {
            let zone = utm_zone(self.extent.centre().into());
            let remedy =
                format!("give the case a \"crs\" to project it into, such as {zone}, and its domain in that system");
            file.refuse(Location::Whole, format!("{what} in degrees of longitude and latitude; {remedy}{other}"))
        };
        if given.is_some() {
            let detail = "has nothing to be projected into; give the case its own \"crs\", or remove this";
            return file.entry.get(MapFileKeys::crs)?.refuse(detail);
        }
        match &self.claim {
            Claim::Degrees => return refuse("is", ""),
            Claim::System(text) => match System::parse(text) {
                Ok(own) if own.metres().is_some() => return self.unprojected(own),
                Err(error) if !text.trim_start().to_uppercase().starts_with("GEOG") => {
                    self.warn(format!("{error}, so its x and y are taken as the case's"));
                }
                _ if self.has_unit => self
                    .warn("says that it is in longitude and latitude, but is read as lengths, as \"unit\" asks".into()),
                _ => return refuse("says that it is", &format!(", or {AS_LENGTHS}")),
            },
            _ => {}
        }
        if self.looks_like_degrees(false) {
            return refuse(&format!("has {}, and so seems to be", spans(&self.extent)), &format!(", or {AS_LENGTHS}"));
        }
        Some(Placing::AS_GIVEN)
    }

    /// A file whose own map projection the case is taken to share.
    fn unprojected(&self, own: System) -> Option<Placing> {
        let (unit, name) = (own.unit_in(self.metres), own.name.clone());
        if self.has_unit && (given_scale(self.file)?.apply(1.0) / unit - 1.0).abs() > 1e-5 {
            self.warn(format!("\"unit\" overrides that of its system, {name}"));
        } else if !self.has_unit && unit != 1.0 {
            self.warn(format!("is converted from the unit of its system, {name}; if it is in another, give \"unit\""));
        }
        own.doubt_scale((self.window.centre() / unit).into()).inspect(|doubt| self.warn(doubt.clone()));
        let (own, mut known) = (Rc::new(own), self.file.entry.reader.cache.parsed.borrow_mut());
        let first = known.entry("the first file's system".into()).or_insert(own.clone()).downcast_ref::<System>();
        if let Some(first) = first.filter(|first| first.text != own.text && !first.is_same(&own)) {
            let remedy = "give the case a \"crs\", so that both are projected into it";
            self.warn(format!(
                "is in {name}, and another file in {}, but they are read as one system; {remedy}",
                first.name
            ));
        }
        Some(Placing { before: if self.has_unit { 1.0 } else { unit }, ..Placing::AS_GIVEN })
    }

    /// The file's system in a case with a `crs`, unless it is in the case's coordinates. `given` stands beside `file`.
    fn source(&self, given: Option<System>) -> Option<Option<System>> {
        let parse = |text| {
            let remedy = |error| format!("{error}; give its code as \"crs\" beside \"file\"");
            self.file.accept(Location::Whole, System::parse(text).map_err(remedy))
        };
        match (given, &self.claim) {
            (Some(given), claim) => {
                if let Claim::System(text) = claim
                    && let Ok(own) = System::parse(text)
                    && !own.is_same(&given)
                {
                    self.warn(format!(
                        "says that it is in {}, but is read as {}, as \"crs\" asks",
                        own.name, given.name
                    ));
                }
                Some(Some(given))
            }
            (None, Claim::System(text)) => parse(text).map(Some),
            (None, claim) if *claim == Claim::Degrees || self.looks_like_degrees(true) => {
                if *claim != Claim::GeoJson {
                    let remedy = "if that is wrong, give its \"crs\" beside \"file\"";
                    self.warn(format!("names no datum, and is taken as longitude and latitude on WGS 84; {remedy}"));
                }
                parse(WGS_84).map(Some)
            }
            _ => Some(None),
        }
    }

    fn between(&self, source: System, target: &System) -> Option<Placing> {
        let (file, after) = (self.file, target.unit_in(self.metres));
        let clash = |own: &str| {
            file.refuse(
                Location::Whole,
                format!("has its x and y in {own}, which {} does not; check its \"crs\"", source.name),
            )
        };
        let before = match (source.metres(), &self.claim) {
            (Some(_), Claim::Degrees) => return clash("degrees"),
            (Some(_), claim) if self.has_unit || *claim == Claim::Lengths => 1.0 / source.unit_in(self.metres),
            (None, Claim::Lengths) => return clash("a unit of length"),
            (None, claim) if self.has_unit => {
                self.warn("its x and y are degrees, so \"unit\" holds only for its other lengths".into());
                if *claim == Claim::Degrees { 1.0 } else { 1.0 / given_scale(file)?.apply(1.0) }
            }
            _ => 1.0,
        };
        if source.is_same(target) {
            return Some(Placing { before, projection: None, after });
        }
        let centre = target.degrees((self.window.centre() / after).into())?;
        let projection = file.accept(Location::Whole, Projection::new(source, target, centre))?;
        projection.doubt_datum().inspect(|doubt| self.warn(doubt.clone()));
        Some(Placing { before, projection: Some(projection), after })
    }
}
