//! A well's path from rows of x, y, z, or from a directional survey.

use nalgebra::Vector3;

use super::{
    DataFile, Location, axes,
    placing::{Claim, Placing},
    rows::SheetRow,
    sheet::{Sheet, SheetKind},
    title::{Title, axis_scales},
    xyz,
};
use crate::{
    case::{
        coordinates::CoordinateMap,
        keys::{MapFileKeys, PathKeys},
        limits::Counted,
        quantity::{Conversion, Measure},
        text::{quoted, shown},
    },
    geometry::Vector,
    model::{Dimension, Station},
};

const MEASURED_DEPTH: &[&str] = &["md", "measureddepth", "mdepth", "mdepthrkb", "mdrkb", "mdkb"];
/// The keys of a survey's columns.
const SURVEY: [&[&str]; 3] = [
    &["md", "measureddepth", "mdepth", "mdepthrkb", "mdrkb", "mdkb", "depth", "dept"],
    &["inclination", "inc", "incl", "deviation", "dev", "devi"],
    &["azimuth", "azi", "azim", "az", "azm", "azimgn", "hazi"],
];
const KIND: SheetKind = SheetKind {
    is_header: |titles| is_survey(titles) || xyz::names_axes(titles),
    needs: "the columns \"md, inclination, azimuth\" or \"x, y, z\"",
};
/// An arc is cut into chords that turn by at most this: a degree. One of 30 m then strays by 7 cm.
const CHORD_TURN: f64 = 1_f64.to_radians();

fn is_survey(titles: &[Title]) -> bool {
    SURVEY.iter().all(|keys| titles.iter().any(|title| keys.contains(&title.key.as_str())))
}

/// At least two stations. A file with both coordinates and angles is a survey if its `head` is given.
pub fn read<const D: usize>(file: &DataFile, map: &CoordinateMap<D>) -> Option<Vec<Station<D>>> {
    let (entry, text) = (&file.entry, file.text()?);
    let depth = entry.optional(PathKeys::depth, |node| node.flag())?;
    let sheet = if KIND.is_in(&text) { Some(Sheet::read(file, &KIND)?) } else { None };
    let has_head = entry.get(PathKeys::head).is_some();
    let mut stations = match sheet {
        Some(sheet) if is_survey(&sheet.titles) && (has_head || !xyz::names_axes(&sheet.titles)) => {
            entry.forbid(&[PathKeys::depth, MapFileKeys::crs], "goes only with rows of x, y, z; remove it");
            survey(file, &sheet, entry.need(PathKeys::head, |node| map.point(node))?)?
        }
        _ if has_head => {
            let detail = "goes only with a survey, whose header names the columns \"md, inclination, azimuth\"; add that, or remove it";
            return entry.get(PathKeys::head)?.refuse(detail);
        }
        Some(sheet) => Coordinates::new(file, &sheet, depth, &xyz::AXES[2..], map)?.stations(&sheet.rows, map)?,
        None => {
            let (rows, scales) = (xyz::bare(file, &text, false, KINDS)?, axis_scales(file, [None; 2])?);
            let signs = [1.0, 1.0, if depth == Some(true) { -1.0 } else { 1.0 }];
            let points =
                || rows.iter().map(|row| std::array::from_fn(|axis| signs[axis] * scales[axis].apply(row[axis])));
            let placing = well_placing(file, map, Claim::Nothing, points)?;
            Station::along(&file.each(points(), |point| place(file, Location::Whole, point, &placing, map))?)
        }
    };
    stations.dedup_by_key(|station| station.position);
    if stations.len() < 2 { file.refuse(Location::Whole, "needs at least 2 different points") } else { Some(stations) }
}

const KINDS: &str = "a path is rows of x, y, z, or a survey with the header \"md, inclination, azimuth\"";

/// A well at the very origin is in the case's coordinates, however little it strays from there.
fn well_placing<const D: usize, I: Iterator<Item = [f64; 3]>>(
    file: &DataFile,
    map: &CoordinateMap<D>,
    claim: Claim,
    points: impl Fn() -> I,
) -> Option<Placing> {
    let is_local = claim == Claim::Nothing && points().any(|[x, y, _]| x == 0.0 && y == 0.0);
    let is_local = is_local && file.entry.get(MapFileKeys::crs).is_none();
    Placing::read(file, map, if is_local { Claim::Lengths } else { claim }, points)
}

fn place<const D: usize>(
    file: &DataFile,
    at: Location,
    point: [f64; 3],
    placing: &Placing,
    map: &CoordinateMap<D>,
) -> Option<Vector<D>> {
    let point = placing.place(file, at, point)?;
    file.accept(at, map.place(std::array::from_fn(|axis| point[axis])))
}

/// The columns that place a table's rows.
pub struct Coordinates<'a> {
    file: &'a DataFile<'a>,
    sheet: &'a Sheet,
    /// With the sign of each.
    axes: Vec<(usize, Conversion, f64)>,
    measured_depth: Option<(usize, Conversion)>,
    placing: Placing,
}

impl<'a> Coordinates<'a> {
    /// `depth` says whether z points down. `heights` are the keys of each column after those of x and y.
    pub fn new<const D: usize>(
        file: &'a DataFile<'a>,
        sheet: &'a Sheet,
        depth: Option<bool>,
        heights: &[&[&str]],
        map: &CoordinateMap<D>,
    ) -> Option<Self> {
        let measured_depth =
            sheet.find(file, MEASURED_DEPTH)?.map(|column| Some((column, length_unit(file, sheet, column)?)));
        let (level, claim) = axes::find(file, sheet, &xyz::AXES[..2])?;
        let level = file.each(level, |column| Some((column, axes::scale(file, sheet, column, &claim)?, 1.0)));
        let heights = file.each(heights, |keys| {
            let Some(column) = sheet.find(file, keys)? else {
                return file.refuse(sheet.heading(0), format!("no column is named {:?}; add one", keys[0]));
            };
            xyz::check_sign(file, sheet, column, depth)?;
            Some((column, length_unit(file, sheet, column)?, if depth == Some(true) { -1.0 } else { 1.0 }))
        });
        let axes = [level?, heights?].concat();
        // A cell that is no bare number is read, or refused, with its row.
        let bare =
            |row: &SheetRow, axis: usize| Some(axes[axis].1.apply(sheet.style.read(row.cell(axes[axis].0)).ok()??));
        let points = || sheet.rows.iter().filter_map(|row| Some([bare(row, 0)?, bare(row, 1)?, 0.0]));
        let placing = well_placing(file, map, claim, points)?;
        let measured_depth = measured_depth.map_or(Some(None), |found| found.map(Some))?;
        Some(Self { file, sheet, axes, measured_depth, placing })
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.axes.iter().map(|axis| axis.0).chain(self.measured_depth.map(|it| it.0))
    }

    /// Those of one path. A row with two heights gives two.
    pub fn stations<'r, const D: usize>(
        &self,
        rows: impl IntoIterator<Item = &'r SheetRow> + Clone,
        map: &CoordinateMap<D>,
    ) -> Option<Vec<Station<D>>> {
        let Self { file, sheet, .. } = self;
        let points = file.each(rows.clone(), |row| {
            let read = |&(column, scale, sign): &(_, _, f64)| {
                Some(sign * sheet.number(file, row, column, (Measure::LENGTH, scale))?)
            };
            let numbers = file.each(&self.axes, read)?;
            let at = Location::Line(row.line);
            file.each(&numbers[D - 1..], |&last| place(file, at, [numbers[0], numbers[1], last], &self.placing, map))
        })?;
        let mut stations = Station::along(&points.concat());
        if let Some(column) = self.measured_depth.filter(|_| self.axes.len() == D) {
            stations
                .iter_mut()
                .zip(measured_depths(file, sheet, rows, column)?)
                .for_each(|(station, depth)| station.depth = depth);
        }
        Some(stations)
    }
}

fn length_unit(file: &DataFile, sheet: &Sheet, column: usize) -> Option<Conversion> {
    sheet.titles[column].conversion_or_given(Dimension::LENGTH, file, sheet.heading(column))
}

fn measured_depths<'r>(
    file: &DataFile,
    sheet: &Sheet,
    rows: impl IntoIterator<Item = &'r SheetRow>,
    (column, scale): (usize, Conversion),
) -> Option<Vec<f64>> {
    let mut last = f64::NEG_INFINITY;
    file.each(rows, |row| match sheet.number(file, row, column, (Measure::LENGTH, scale))? {
        depth if depth > std::mem::replace(&mut last, depth) => Some(depth),
        _ => file.refuse(
            row.place(column),
            "the measured depth is not above that of the row before; sort the rows, with no repeats",
        ),
    })
}

/// By minimum curvature (Sawaryn and Thorogood, 2005): a circular arc from each station to the next. The well leaves its
/// `head` at a measured depth of 0, straight down unless the survey starts there.
fn survey<const D: usize>(file: &DataFile, sheet: &Sheet, head: Vector<D>) -> Option<Vec<Station<D>>> {
    let [depth, inclination, azimuth] = SURVEY.map(|keys| sheet.find(file, keys).flatten());
    let (depth, angles) = (depth?, [inclination?, azimuth?]);
    let depths = measured_depths(file, sheet, &sheet.rows, (depth, length_unit(file, sheet, depth)?));
    let [inclinations, azimuths] = [(angles[0], 0.0..=180.0), (angles[1], -360.0..=360.0)].map(|(column, range)| {
        let in_degrees = degrees_per_unit(file, sheet, column)?;
        // An upright stretch has no azimuth.
        let is_upright = |row: &SheetRow| sheet.style.read(row.cell(angles[0])) == Ok(Some(0.0));
        let number = |row: &SheetRow| match row.cell(column) {
            "" | "-" if is_upright(row) => Some(0.0),
            _ => sheet.number(file, row, column, (Measure::NUMBER, Conversion::NONE)),
        };
        file.each(&sheet.rows, |row| match in_degrees * number(row)? {
            angle if range.contains(&angle) => Some(angle.to_radians()),
            angle => file.refuse(
                row.place(column),
                format!(
                    "{} is not an angle from {} to {} degrees; check the column",
                    shown(angle),
                    range.start(),
                    range.end()
                ),
            ),
        })
    });
    let (depths, inclinations, azimuths) = (depths?, inclinations?, azimuths?);
    if depths[0] < 0.0 {
        return file.refuse(sheet.rows[0].place(depth), "is negative; measured depths count from the well's \"head\"");
    } else if depths[0] > 0.0 && inclinations[0] > 5.0 * CHORD_TURN {
        let detail =
            "the survey starts below its head and off the vertical, so the well is taken to curve evenly down to there";
        file.warn(Location::Line(sheet.rows[0].line), detail);
    }
    let (mut stations, mut tangent) = (vec![Station { position: head, depth: 0.0 }], -Vector3::z());
    for (index, row) in sheet.rows.iter().enumerate() {
        let ((sine, cosine), azimuth) = (inclinations[index].sin_cos(), azimuths[index]);
        let (start, next) =
            (stations[stations.len() - 1], Vector3::new(sine * azimuth.sin(), sine * azimuth.cos(), -cosine));
        let (length, turn) =
            (depths[index] - start.depth, 2.0 * (next - tangent).norm().atan2((next + tangent).norm()));
        if length > 0.0 && turn > 170.0 * CHORD_TURN {
            return file.refuse(
                Location::Line(row.line),
                "the well turns back on itself since the row before; check its angles",
            );
        }
        let inward = (next - tangent * next.dot(&tangent)).try_normalize(0.0).unwrap_or_default();
        let chords = if length > 0.0 { (turn / CHORD_TURN).ceil().max(1.0) as usize } else { 0 };
        file.node.count(Counted::Points, chords)?;
        stations.extend((1..=chords).map(|chord| {
            let share = chord as f64 / chords as f64;
            // The chord of an arc points halfway through its turn.
            let half = 0.5 * share * turn;
            let way = (tangent * half.cos() + inward * half.sin())
                * share
                * length
                * if half > 0.0 { half.sin() / half } else { 1.0 };
            Station {
                position: start.position + Vector::from_fn(|axis, _| way[axis]),
                depth: start.depth + share * length,
            }
        }));
        tangent = next;
    }
    Some(stations)
}

fn degrees_per_unit(file: &DataFile, sheet: &Sheet, column: usize) -> Option<f64> {
    let title = &sheet.titles[column];
    match title.unit.as_deref().map(str::to_lowercase).as_deref() {
        None | Some("deg" | "dega" | "degree" | "degrees" | "°" | "º") => Some(1.0),
        Some("rad" | "radian" | "radians") => Some(1_f64.to_degrees()),
        Some(_) => file.refuse(
            sheet.heading(column),
            format!("{} has no unit of angle; give \"deg\" or \"rad\"", quoted(&title.text)),
        ),
    }
}
