//! Coordinate reference systems, and the one that a case names. East always comes first, as in every GIS file.

use proj_core::{AxisOrder, CrsDef, Datum, DatumToWgs84, GeographicCrsDef, ProjectedCrsDef, Transform};

use super::{reader::Node, text::quoted};
use crate::{
    geometry::{Bounds, Vector},
    model::Dimension,
    wording::percent,
};

/// In bytes. The longest definitions of the EPSG registry take under half of it.
const LONGEST: usize = 16_000;
/// A map that stretches lengths by more than this share gets a warning.
const MOST_STRETCH: f64 = 0.01;
pub const WGS_84: &str = "EPSG:4326";
/// ESRI's and GDAL's names for projections, with the library's.
const METHODS: [(&str, &str); 5] = [
    ("Gauss_Kruger", "Transverse_Mercator"),
    ("Albers", "Albers_Equal_Area"),
    ("Albers_Conic_Equal_Area", "Albers_Equal_Area"),
    ("Hotine_Oblique_Mercator_Azimuth_Center", "Hotine_Oblique_Mercator_Variant_B"),
    ("Hotine_Oblique_Mercator_Azimuth_Natural_Origin", "Hotine_Oblique_Mercator_Variant_A"),
];
/// Maps of a sphere whose WKT gives an ellipsoid, and so is kilometres off. Only their names tell.
const SPHERICAL: [(&str, u32); 4] = [
    ("pseudomercator", 3857),
    ("googlemercator", 3857),
    ("googlemapsglobalmercator", 3857),
    ("nad27usnationalatlas", 9311),
];

pub struct System {
    /// As it was given.
    pub text: String,
    /// In quotes.
    pub name: String,
    pub definition: CrsDef,
    /// To longitude and latitude on its own datum, and back. None if it is those.
    inverse: Option<[Transform; 2]>,
}

impl System {
    /// From an EPSG code, an OGC name, WKT or a PROJ string.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim();
        // WKT starts with the system's name.
        let name = quoted(text.split_once('[').and_then(|(_, rest)| rest.split('"').nth(1)).unwrap_or(text));
        let unknown = |cause: &str| {
            format!(
                "{name} is not a coordinate system that is known here ({})",
                cause.escape_debug().take(200).collect::<String>().replace("\\\"", "'")
            )
        };
        if text.len() > LONGEST {
            return Err(unknown("it is too long"));
        }
        let text = respelled(text);
        let whole = proj_wkt::parse_crs(&text).map_err(|cause| unknown(&cause.to_string()))?;
        let definition =
            whole.horizontal_crs().filter(|it| !it.is_geocentric()).ok_or_else(|| unknown("it is no map"))?;
        let inverse =
            definition.as_projected().map(inverse).transpose().map_err(|cause| unknown(&cause.to_string()))?;
        Ok(Self { text, name, definition, inverse })
    }

    /// The metres in its unit. None for degrees.
    pub fn metres(&self) -> Option<f64> {
        self.definition.as_projected().map(ProjectedCrsDef::linear_unit_to_meter)
    }

    /// The size of its unit in one of `metres`. The kinds of foot count as one, since users call them all feet.
    pub fn unit_in(&self, metres: f64) -> f64 {
        self.metres().map(|own| own / metres).filter(|ratio| (ratio - 1.0).abs() > 1e-5).unwrap_or(1.0)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|it| it.definition.clone().with_axis_order(AxisOrder::EastNorth));
        let datums = [&own, &other].map(|it| it.datum().epsg());
        own.semantically_equivalent(&other) && (datums[0] == datums[1] || datums.contains(&0))
    }

    /// From east and north to the order of its definition, or back.
    pub fn ordered(&self, [x, y]: [f64; 2]) -> (f64, f64) {
        if self.definition.axis_order() == Some(AxisOrder::NorthEast) { (y, x) } else { (x, y) }
    }

    /// The longitude and the latitude of a point, if it is one on this map.
    pub fn degrees(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let Some([inverse, forward]) = &self.inverse else {
            let is_valid = (-180.0..=360.0).contains(&x) && y.abs() <= 90.0;
            return is_valid.then_some([if x > 180.0 { x - 360.0 } else { x }, y]);
        };
        let degrees = inverse.convert((x, y)).ok()?;
        let back = forward.convert(degrees).ok()?;
        ((back.0 - x).hypot(back.1 - y) * self.metres()? < 1.0).then_some(degrees.into())
    }

    /// What to say if lengths on this map, at a point of it, are not those on the ground.
    pub fn doubt_scale(&self, point: [f64; 2]) -> Option<String> {
        let ([longitude, latitude], [_, forward]) = (self.degrees(point)?, self.inverse.as_ref()?);
        let ellipsoid = self.definition.datum().ellipsoid();
        // The radii of the parallel and of the meridian, as in Snyder (1987), equations 4-18 and 4-20.
        let (squared, (sine, cosine)) =
            (ellipsoid.flattening() * (2.0 - ellipsoid.flattening()), latitude.to_radians().sin_cos());
        let normal = ellipsoid.semi_major_axis() / (1.0 - squared * sine * sine).sqrt();
        let radii = [normal * cosine, normal * (1.0 - squared) / (1.0 - squared * sine * sine)];
        let step = |angle: f64| -1e-4_f64.copysign(angle);
        let ends = [(longitude + step(longitude), latitude), (longitude, latitude + step(latitude))];
        let (start, mut stretch) = (forward.convert((longitude, latitude)).ok()?, 0.0_f64);
        for (end, radius) in ends.into_iter().zip(radii) {
            let end = forward.convert(end).ok()?;
            let scale = (end.0 - start.0).hypot(end.1 - start.1) * self.metres()? / (radius * 1e-4_f64.to_radians());
            stretch = stretch.max((scale - 1.0).abs());
        }
        (stretch > MOST_STRETCH && cosine > 1e-6).then(|| {
            format!(
                "lengths in {} are off by {} at the domain, but are taken as true; work in a system that is made for that place, such as {}",
                self.name,
                percent(stretch),
                utm_zone([longitude, latitude])
            )
        })
    }
}

/// A definition in the library's spelling.
fn respelled(text: &str) -> String {
    let mut text = text.replace(|letter: char| !letter.is_ascii(), "_");
    let name =
        text.split('"').nth(1).unwrap_or_default().replace(|letter: char| !letter.is_alphanumeric(), "").to_lowercase();
    if let Some((_, code)) = SPHERICAL.iter().find(|known| text.starts_with("PROJCS") && name.contains(known.0)) {
        return format!("EPSG:{code}");
    }
    for (other, own) in METHODS {
        text = text.replace(&format!("PROJECTION[\"{other}\"]"), &format!("PROJECTION[\"{own}\"]"));
    }
    // In feet, a definition may differ from its code's in the last digit. The library refuses that, so the code goes.
    let code = text.rfind(",AUTHORITY[").filter(|&code| text[code..].matches(']').count() == 2);
    match code.filter(|_| text.starts_with("PROJCS") && !text.contains("UNIT[\"metre\"")) {
        Some(code) => format!("{}]", &text[..code]),
        None => text,
    }
}

/// The projection alone, which needs nothing of the datum but its ellipsoid.
fn inverse(map: &ProjectedCrsDef) -> proj_core::Result<[Transform; 2]> {
    let datum = Datum::new(map.datum().ellipsoid(), DatumToWgs84::Identity)?;
    let globe = CrsDef::Geographic(GeographicCrsDef::new(0, datum.clone(), ""));
    let map = CrsDef::Projected(ProjectedCrsDef::new(0, datum, map.method(), map.linear_unit(), ""));
    Ok([Transform::from_crs_defs(&map, &globe)?, Transform::from_crs_defs(&globe, &map)?])
}

/// The code of the UTM zone at a longitude and a latitude, in quotes.
pub fn utm_zone([longitude, latitude]: [f64; 2]) -> String {
    let zone = ((longitude + 180.0).rem_euclid(360.0) / 6.0) as u32 % 60 + 1;
    format!("\"EPSG:{}\"", zone + if latitude < 0.0 { 32700 } else { 32600 })
}

/// The value of a key `crs`.
pub fn named(node: &Node) -> Option<System> {
    node.accept(System::parse(node.text()?).map_err(|error| format!("{error}; give a code such as \"EPSG:32632\"")))
}

/// The case's own system. `window` is its domain on the map.
pub fn read(node: &Node, window: Option<Bounds<2>>) -> Option<System> {
    let (system, length) = (named(node)?, &node.units().length);
    let (name, metres) = (&system.name, node.units().in_si(Dimension::LENGTH));
    let Some(own) = system.metres() else {
        return node.refuse(format!(
            "{name} is longitude and latitude, but a case's coordinates are lengths; give a map projection here, such as the \
             UTM zone \"EPSG:32632\", and this beside each \"file\" that is in degrees"
        ));
    };
    let (centre, decades) = (window.map(|window| window.centre()), (own / metres).log10());
    if (decades - decades.round()).abs() > 1e-10 {
        node.warn(&match system.unit_in(metres) {
            1.0 => format!(
                "{name} counts in units of {own:.8} m, and the case in {length:?}; the case's x and y are taken as the system's \
                 own numbers, so name its unit in \"units\" (\"ftUS\" is the US survey foot)"
            ),
            _ => format!("{name} counts in units of {own:.8} m, but the case's x and y are taken to be in {length:?}"),
        });
    }
    if let Some(centre) = centre.map(|centre: Vector<2>| (centre / system.unit_in(metres)).into()) {
        if system.degrees(centre).is_none() {
            return node
                .refuse(format!("the domain lies far outside the area of {name}; check its corners and their unit"));
        }
        system.doubt_scale(centre).inspect(|doubt| node.warn(doubt));
    }
    Some(system)
}
