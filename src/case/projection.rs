//! From one coordinate system to another, with the shift between their datums.

use proj_core::{Coord, CoordinateOperation, CoordinateOperationId, SelectionOptions, Transform, operations_between};

use super::{
    crs::{System, WGS_84},
    text::{quoted, shown},
};

/// In degrees of arc. Beyond this from the domain a projection may tear, or fold a point back into it.
const FARTHEST: f64 = 30.0;
/// The library's "Amersfoort to ED50 (1)" is 346 m from PROJ's.
const FAULTY_SHIFT: CoordinateOperationId = CoordinateOperationId(4837);

pub struct Projection {
    source: System,
    /// One, or two that meet at WGS 84.
    legs: Vec<Transform>,
    /// Whether the target has its north first.
    is_swapped: bool,
    /// The longitude and the latitude of the domain.
    centre: [f64; 2],
}

/// With the most accurate datum shift that holds at `place` and needs no grid file. Left to itself, the library also takes
/// shifts that are withdrawn or made for elsewhere.
fn leg(from: &System, to: &System, place: Coord) -> Option<Transform> {
    let build = |options| {
        proj_wkt::transform_from_crs_strings_horizontal_with_selection_options(&from.text, &to.text, options).ok()
    };
    let holds = |shift: &CoordinateOperation| {
        let is_sound = !shift.deprecated && !shift.uses_grids() && shift.id != Some(FAULTY_SHIFT);
        is_sound && shift.areas_of_use.iter().any(|area| area.contains_point(place))
    };
    let (one, other) = (&from.definition, &to.definition);
    let mut shifts = [operations_between(one, other), operations_between(other, one)].concat();
    shifts.retain(|shift| holds(shift) && one.datum().epsg() != other.datum().epsg());
    let millimetres = |shift: &CoordinateOperation| shift.accuracy.map_or(u64::MAX, |it| (1e3 * it.meters) as u64);
    shifts.sort_by_key(|shift| (shift.superseded, millimetres(shift), shift.id.map(|id| id.0)));
    // What has no id is no shift at all, or one that a definition states.
    let is_own = |leg: &Transform| leg.selected_operation().id.is_none() && !leg.selected_operation().uses_grids;
    let registered = shifts.iter().find_map(|shift| build(SelectionOptions::new().with_operation(shift.id?)));
    registered.or_else(|| build(SelectionOptions::new()).filter(is_own))
}

fn shifts_datum(leg: &Transform) -> bool {
    let [from, to] = [leg.source_crs(), leg.target_crs()].map(|end| end.datum());
    if from.epsg() == 0 || to.epsg() == 0 { !from.same_datum(to) } else { from.epsg() != to.epsg() }
}

impl Projection {
    pub fn new(source: System, target: &System, centre: [f64; 2]) -> Result<Self, String> {
        let (place, hub) = (Coord::new(centre[0], centre[1]), System::parse(WGS_84)?);
        let direct = leg(&source, target, place).map(|leg| vec![leg]);
        let legs = direct.or_else(|| Some(vec![leg(&source, &hub, place)?, leg(&hub, target, place)?])).ok_or_else(|| {
            format!(
                "no shift is known at the domain from the datum of {} to that of {}; check both. Project the file in a GIS, or \
                     if the datums may count as one, give a \"crs\" on the case's datum beside \"file\"",
                source.name, target.name
            )
        })?;
        Ok(Self { source, legs, is_swapped: target.ordered([0.0, 1.0]).0 == 1.0, centre })
    }

    /// What to say of the shift between the datums, if they differ.
    pub fn doubt_datum(&self) -> Option<String> {
        let shifts: Vec<_> =
            self.legs.iter().filter(|leg| shifts_datum(leg)).map(Transform::selected_operation).collect();
        let stated = shifts.iter().map(|shift| Some(shift.accuracy.filter(|_| shift.id.is_some())?.meters));
        let accuracy = match stated.sum::<Option<f64>>() {
            _ if shifts.is_empty() => return None,
            Some(0.0) => return None,
            Some(metres) => format!("is good to about {} m", shown(metres)),
            None => "is of unknown accuracy, and may be many metres off".into(),
        };
        let names: Vec<_> = shifts.iter().map(|shift| quoted(&shift.name)).collect();
        Some(format!(
            "its datum is not the case's, and the shift by {} {accuracy}; if that is too coarse, project the file in a GIS",
            names.join(" and ")
        ))
    }

    /// An error starts with "lies outside" if the point is sound, but far away.
    pub fn apply(&self, point: [f64; 2]) -> Result<[f64; 2], String> {
        let about = || format!("({}, {})", shown(point[0]), shown(point[1]));
        let Some(degrees) = self.source.degrees(point) else {
            let order = if self.source.metres().is_some() { "easting" } else { "longitude" };
            return Err(format!(
                "has {}, which is no place in {}; check the file's system, and that the {order} comes first",
                about(),
                self.source.name
            ));
        };
        let ([east, north], [centre_east, centre_north]) =
            (degrees.map(f64::to_radians), self.centre.map(f64::to_radians));
        let cosine = north.sin() * centre_north.sin() + north.cos() * centre_north.cos() * (east - centre_east).cos();
        let given = self.source.ordered(if self.source.metres().is_some() { point } else { degrees });
        match self.legs.iter().try_fold(given, |point, leg| leg.convert(point)) {
            Ok((x, y)) if cosine > FARTHEST.to_radians().cos() => Ok(if self.is_swapped { [y, x] } else { [x, y] }),
            _ => Err(format!("lies outside the area of the case's \"crs\" at {}; check its coordinates", about())),
        }
    }
}
