//! What a user may ask of a plot, as query parameters or as flags.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{chart::Rect, wording::listed};
use crate::export::ReadError;

const WIDTHS: std::ops::RangeInclusive<u32> = 200..=4000;
/// No quantity is larger, and sums of such numbers stay finite.
const LARGEST: f64 = 1e100;

#[derive(Clone, Debug, Default, Serialize, Deserialize, clap::Args, utoipa::IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct PlotOptions {
    /// One of the output times; the last by default. For fields, cracks, subsidence and well tests
    #[arg(long)]
    #[param(nullable = false)]
    pub time: Option<f64>,
    /// Moves the rock by its displacement, enlarged so that it shows. For fields
    #[arg(long, num_args = 0, default_missing_value = "true")]
    #[param(nullable = false)]
    pub deformed: Option<bool>,
    /// Moves the rock by this multiple of its displacement. For fields
    #[arg(long, value_name = "FACTOR")]
    #[param(nullable = false)]
    pub exaggeration: Option<f64>,
    /// Draws the streamlines of the Darcy flux. For fields
    #[arg(long, num_args = 0, default_missing_value = "true")]
    #[param(nullable = false)]
    pub streamlines: Option<bool>,
    /// The axis to cut across; by default all three, through the first well or crack. For 3D fields and meshes
    #[arg(long, value_name = "AXIS")]
    #[param(inline, nullable = false)]
    pub slice: Option<SliceAxis>,
    /// The coordinate of the slice. For 3D fields and meshes
    #[arg(long, allow_hyphen_values = true)]
    #[param(nullable = false)]
    pub at: Option<f64>,
    /// The part to show, as left,right,bottom,top. For fields, meshes and maps
    #[arg(long, allow_hyphen_values = true)]
    #[param(nullable = false)]
    pub window: Option<String>,
    /// The low end of the colour bar, or with a quantity that of its axis
    #[arg(long, allow_hyphen_values = true)]
    #[param(nullable = false)]
    pub min: Option<f64>,
    /// The high end of the colour bar, or with a quantity that of its axis
    #[arg(long, allow_hyphen_values = true)]
    #[param(nullable = false)]
    pub max: Option<f64>,
    /// The one column to draw, such as slip. For cracks, probes, wells and studies
    #[arg(long)]
    #[param(nullable = false)]
    pub quantity: Option<String>,
    /// The names to draw, with commas between them. For probes, wells, well tests and faults
    #[arg(long, value_name = "NAMES")]
    #[param(nullable = false)]
    pub only: Option<String>,
    /// The picture's width in pixels, from 200 to 4000
    #[arg(long)]
    #[param(minimum = 200, maximum = 4000, nullable = false)]
    pub width: Option<u32>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, clap::ValueEnum, utoipa::ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum SliceAxis {
    X,
    Y,
    Z,
}

impl PlotOptions {
    fn given(&self) -> serde_json::Map<String, Value> {
        let Ok(Value::Object(mut given)) = serde_json::to_value(self) else { return Default::default() };
        given.retain(|_, value| !value.is_null());
        given
    }

    /// The same without those that are not in `taken`.
    pub fn restricted_to(&self, taken: &[&str]) -> Self {
        let mut given = self.given();
        given.retain(|name, _| taken.contains(&name.as_str()));
        serde_json::from_value(Value::Object(given)).unwrap_or_default()
    }

    /// Refuses an option that is not in `taken`, and a value that suits no plot.
    pub fn check(&self, plot: &str, taken: &[&str]) -> Result<(), ReadError> {
        let numbers = [
            ("time", self.time),
            ("exaggeration", self.exaggeration),
            ("at", self.at),
            ("min", self.min),
            ("max", self.max),
        ];
        if let Some((name, _)) = numbers.iter().find(|(_, value)| value.is_some_and(|value| !is_usable(value))) {
            return refuse(format!("{name} must be a finite number, below 1e100 in size"));
        }
        if let Some(name) = self.given().keys().find(|name| !taken.contains(&name.as_str())) {
            return refuse(format!("{name} does not apply to {plot}, which takes: {}", taken.join(", ")));
        }
        let is_undeformed = self.deformed == Some(false);
        let errors = [
            (self.width.is_some_and(|width| !WIDTHS.contains(&width)), "width must be from 200 to 4000 pixels"),
            (self.min.zip(self.max).is_some_and(|(min, max)| !is_range([min, max])), "min must be below max"),
            (self.exaggeration.is_some_and(|factor| factor <= 0.0), "exaggeration must be above 0"),
            (self.exaggeration.is_some() && is_undeformed, "exaggeration deforms: leave out deformed=false"),
            (self.at.is_some() && self.slice.is_none(), "at needs slice, the axis that it is a coordinate of"),
        ];
        errors.iter().find(|(found, _)| *found).map_or(Ok(()), |(_, message)| refuse(*message))
    }

    pub fn limits(&self) -> [Option<f64>; 2] {
        [self.min, self.max]
    }

    /// The limits for a figure of many quantities, which has none unless one is picked.
    pub fn quantity_limits(&self) -> Result<[Option<f64>; 2], ReadError> {
        if self.quantity.is_none() && self.limits() != [None; 2] {
            return refuse("min and max need quantity here, to say which axis they bound");
        }
        Ok(self.limits())
    }

    /// The index of the output time that is asked for. Five digits of it suffice.
    pub fn output(&self, times: &[f64]) -> Result<usize, ReadError> {
        let Some(time) = self.time else { return Ok(times.len() - 1) };
        let miss = |output: &usize| (times[*output] - time).abs();
        let nearest = (0..times.len()).min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or_default();
        if miss(&nearest) > 1e-4 * times[nearest] {
            let near = times.iter().skip(nearest.saturating_sub(4)).take(9).map(f64::to_string);
            return refuse(format!("time {time} is not an output time; the nearest are {}", listed(near)));
        }
        Ok(nearest)
    }

    pub fn window_in(&self, domain: &Rect) -> Result<Option<Rect>, ReadError> {
        const SIDES: &str = "left,right,bottom,top";
        let Some(text) = &self.window else { return Ok(None) };
        let numbers: Result<Vec<f64>, _> = text.split(',').map(|number| number.trim().parse()).collect();
        let window = match numbers.as_deref() {
            Ok(&[left, right, bottom, top]) if is_range([left, right]) && is_range([bottom, top]) => {
                Rect::from_ranges([[left, right], [bottom, top]])
            }
            _ => return refuse(format!("window must be four numbers, {SIDES}, with left < right and bottom < top")),
        };
        if !window.overlaps(domain) {
            let ([left, bottom], [right, top]) = (domain.min, domain.max);
            return refuse(format!("window lies outside the domain, which is {left},{right},{bottom},{top}"));
        }
        Ok(Some(window))
    }

    /// Those of `items` that `quantity` picks: all if it is absent.
    pub fn pick<T>(&self, mut items: Vec<T>, name: impl Fn(&T) -> &str) -> Result<Vec<T>, ReadError> {
        let Some(quantity) = &self.quantity else { return Ok(items) };
        match items.iter().position(|item| name(item) == quantity) {
            Some(place) => Ok(vec![items.swap_remove(place)]),
            None => refuse(format!("quantity {quantity:?} is not one of: {}", listed(items.iter().map(name)))),
        }
    }
}

fn is_usable(value: f64) -> bool {
    value.abs() < LARGEST
}

fn is_range([low, high]: [f64; 2]) -> bool {
    is_usable(low) && is_usable(high) && high - low > 1e-12 * low.abs().max(high.abs()).max(1.0 / LARGEST)
}

pub fn refuse<T>(detail: impl Into<String>) -> Result<T, ReadError> {
    Err(ReadError::BadOption(detail.into()))
}
