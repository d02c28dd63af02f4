//! The states of the cracks' nonlinear laws: their columns, and the largest slip rate.

use super::{crack::CrackReader, frame::Column, stencil::Stencil};
use crate::{
    fem::{Assembly, Space, bore, contact::Contact, friction::Motion},
    model::Dimension,
    wording::named,
};

/// A conductivity that has changed by this share at a bore gets a warning.
const NOTABLE: f64 = 0.05;

/// Those that some crack's law has.
pub fn columns<const D: usize>(readers: &[CrackReader<'_, D>], contact: Option<&Contact>) -> Vec<Column> {
    let column = |name, dimension, value: &dyn Fn(&CrackReader<'_, D>, usize) -> Option<f64>| {
        let points =
            readers.iter().flat_map(|it| (0..it.sampling.tessellation.points.len()).map(move |point| (it, point)));
        Column::scalars(name, dimension, points.map(|(reader, point)| value(reader, point).unwrap_or(f64::NAN)))
    };
    let of_motion = |part: fn(&Motion) -> f64| {
        move |reader: &CrackReader<'_, D>, point: usize| {
            let logarithm = |gauss_point| Some(part(&contact?.at(gauss_point)?.1.motion));
            reader.crack.law.rate_state().and(between(&reader.sampling.sharp[point], logarithm)).map(f64::exp)
        }
    };
    let aperture = |reader: &CrackReader<'_, D>, point: usize| {
        let (at_rest, stencil) = (reader.crack.law.aperture.as_ref()?, &reader.sampling.sharp[point]);
        let changed = between(stencil, |gauss_point| contact?.aperture_at(gauss_point));
        Some(changed.unwrap_or_else(|| at_rest.at(reader.sampling.tessellation.points[point].along)))
    };
    let mut columns = Vec::new();
    if readers.iter().any(|reader| reader.crack.law.rate_state().is_some()) {
        columns.push(column("slip_rate", Dimension::VELOCITY, &of_motion(|motion| motion.log_rate)));
        columns.push(column("state", Dimension::TIME, &of_motion(|motion| motion.log_state)));
    }
    if readers.iter().any(|reader| reader.crack.law.aperture.is_some()) {
        columns.push(column("aperture", Dimension::LENGTH, &aperture));
    }
    columns
}

/// By the positive weights alone: beside a front that spans decades, a fitted plane would overshoot by as many.
fn between(stencil: &Stencil, value: impl Fn(usize) -> Option<f64>) -> Option<f64> {
    let terms =
        stencil.terms().filter(|term| term.1 > 0.0).filter_map(|(at, weight)| Some([weight * value(at)?, weight]));
    terms.reduce(|one, other| [one[0] + other[0], one[1] + other[1]]).map(|[sum, weights]| sum / weights)
}

/// Under rate and state, among these Gauss points.
pub fn largest_slip_rate(contact: Option<&Contact>, gauss_points: &[usize]) -> f64 {
    let rates = gauss_points.iter().filter_map(|&gauss_point| Some(contact?.at(gauss_point)?.1.motion.log_rate.exp()));
    rates.fold(0.0, f64::max)
}

/// A well index holds the conductivity at rest. This warns where that has changed.
pub fn opened_bores<const D: usize>(
    space: &Space<'_, D>,
    assembly: &Assembly<'_, D>,
    contact: &Contact,
) -> Option<String> {
    let (model, gauss_points) = (space.model, assembly.interface.scheme().gauss_points());
    let has_opened = |place: &bore::ConduitContact<D>| {
        if place.is_followed(model) {
            return None;
        }
        let distance = |&index: &usize| (gauss_points[index].foot.position - place.middle()).norm();
        let own = (0..gauss_points.len()).filter(|&index| gauss_points[index].crack == place.crack);
        let nearest = own.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let at_rest = model.cracks[place.crack].law.aperture.as_ref()?.at(gauss_points[nearest].foot.along);
        Some(((contact.aperture_at(nearest)? / at_rest).powi(3) - 1.0).abs() > NOTABLE)
    };
    let wells = model.wells.iter().filter(|well| {
        well.bore().is_some_and(|bore| bore::contacts(model, bore).iter().any(|place| has_opened(place) == Some(true)))
    });
    named("well", wells.map(|well| &well.name)).map(|names| {
        format!(
            "{names}: a crack's aperture has changed at the bore, but within a few cells of it the flow meets the aperture at \
             rest. So where the crack has opened, the injectivity is too low; give a source with a \"radius\" in place of \
             the bore, or in 2D leave out \"mesh.cells\""
        )
    })
}
