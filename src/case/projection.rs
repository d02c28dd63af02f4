//! From one coordinate system to another, with the shift between their datums.

use proj_core::{AreaOfInterest, Coord, SelectionOptions, Transform};

use super::{
    crs::System,
    text::{quoted, shown},
};

/// In degrees of arc. Beyond this from the domain a projection may tear, or fold a point back into it.
const FARTHEST: f64 = 30.0;

pub struct Projection {
    source: System,
    transform: Transform,
    /// Whether the target has its north first.
    is_swapped: bool,
    /// The longitude and the latitude of the domain.
    centre: [f64; 2],
}

impl Projection {
    /// With the best datum shift that holds at `centre` and needs no grid file.
    pub fn new(source: System, target: &System, centre: [f64; 2]) -> Result<Self, String> {
        let build = |options| {
            proj_wkt::transform_from_crs_strings_horizontal_with_selection_options(&source.text, &target.text, options)
        };
        let place = Coord::new(centre[0], centre[1]);
        let options = SelectionOptions::new().with_area_of_interest(AreaOfInterest::geographic_point(place));
        let holds = |operation: &proj_core::CoordinateOperationMetadata| {
            !operation.uses_grids && operation.area_of_use.as_ref().is_none_or(|area| area.contains_point(place))
        };
        let best = build(options.clone().with_wgs84_pivot()).ok();
        // The library holds one grid, which is a coarse sample of Canada's.
        let transform = best.and_then(|best| match holds(best.selected_operation()) {
            true => Some(best),
            false => {
                let other = best.selection_diagnostics().fallback_operations.iter().find(|other| holds(other))?;
                build(options.with_operation(other.id?)).ok()
            }
        });
        let transform = transform.ok_or_else(|| {
            format!(
                "no shift is known at the domain from the datum of {} to that of {}; check both, or project the file in a GIS",
                source.name, target.name
            )
        })?;
        Ok(Self { source, transform, is_swapped: target.ordered([0.0, 1.0]).0 == 1.0, centre })
    }

    /// What to say of the shift between the datums, if they differ.
    pub fn doubt_datum(&self) -> Option<String> {
        let (operation, ends) =
            (self.transform.selected_operation(), [self.transform.source_crs(), self.transform.target_crs()]);
        let [from, to] = ends.map(|end| end.datum());
        let is_same = if from.epsg() == 0 || to.epsg() == 0 { from.same_datum(to) } else { from.epsg() == to.epsg() };
        let accuracy = match operation.accuracy.map(|accuracy| accuracy.meters) {
            _ if is_same => return None,
            Some(metres) if metres > 0.0 => format!("is good to about {} m", shown(metres)),
            _ => "is of unknown accuracy, and may be metres off".into(),
        };
        Some(format!(
            "its datum is not the case's, and the shift {} {accuracy}; if that is too coarse, project the file in a GIS",
            quoted(&operation.name)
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
        match self.transform.convert(given) {
            Ok((x, y)) if cosine > FARTHEST.to_radians().cos() => Ok(if self.is_swapped { [y, x] } else { [x, y] }),
            _ => Err(format!("lies outside the area of the case's \"crs\" at {}; check its coordinates", about())),
        }
    }
}
