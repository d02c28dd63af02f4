//! What a bore's sources miss because they are wider than the bore, as shares of its pressure.

use super::{
    EQUIVALENT_RADIUS,
    stretches::{Stretch, contacts},
};
use crate::{
    geometry::{Shape, Simplex, Vector},
    model::{Bore, Model, Timeline, Well},
};

/// While the pressure spreads, the mean under Wendland's disc is too high by this times `R²/(c t)`, in units of `q η/(2π k)`.
const EARLY_EXCESS: f64 = 5.0 / 144.0;
/// Two bores of radius `r` that lie `d` apart are off by up to this times `(r/d)²` in those units. A line source in place of
/// each gives 1, and the narrowest source up to twice as much again.
const CROWDED_EXCESS: f64 = 3.0;
/// From so many radii on, that is under any tolerance.
const CLEAR: f64 = 1e3;

/// The mean of an error over the stretches, by what each takes.
fn weighted<const D: usize>(
    model: &Model<D>,
    bore: &Bore<D>,
    stretches: &[Stretch<D>],
    error: impl Fn(&Stretch<D>) -> f64,
) -> f64 {
    let of_conduits: f64 = contacts(model, bore).iter().map(|contact| contact.capacity(model)).sum();
    let errors = stretches.iter().map(|stretch| error(stretch).min(1.0) * stretch.capacity());
    errors.sum::<f64>() / (of_conduits + stretches.iter().map(Stretch::capacity).sum::<f64>())
}

/// At the output that comes soonest after a change, since the pressure has not yet spread past the sources. `reach` gives
/// their radius in a stretch.
pub fn early_error<const D: usize>(
    model: &Model<D>,
    well: &Well<D>,
    stretches: &[Stretch<D>],
    reach: impl Fn(&Stretch<D>) -> f64,
) -> f64 {
    let (Some(bore), Timeline::Transient(transient)) = (well.bore(), &model.time) else { return 0.0 };
    let Some(lag) = transient.shortest_lag(well.control.schedules()) else { return 0.0 };
    weighted(model, bore, stretches, |stretch| {
        let (reach, spread) = (reach(stretch), stretch.diffusivity() * lag);
        let resistance =
            (EQUIVALENT_RADIUS * reach / bore.radius).ln() + bore.skin + 0.5 * (14.0 * spread / reach.powi(2)).ln_1p();
        EARLY_EXCESS * reach.powi(2) / spread / resistance
    })
}

/// On any mesh, since another bore lies within a few effective radii, or a side or one of the `surfaces` with its image.
pub fn crowding_error<const D: usize>(
    model: &Model<D>,
    well: &Well<D>,
    stretches: &[Stretch<D>],
    surfaces: &[&Shape<D>],
) -> f64 {
    let Some(bore) = well.bore() else { return 0.0 };
    weighted(model, bore, stretches, |stretch| {
        let (middle, radius) = (stretch.middle(), bore.effective_radius());
        let images = stretch
            .distances(model, bore, surfaces.iter().copied(), &middle, CLEAR * radius)
            .map(|distance| (2.0 * distance, radius));
        let others =
            model.other_bores(well).map(|other| (distance_to(other, &middle), radius.max(other.effective_radius())));
        let error = |(distance, radius): (f64, f64)| {
            CROWDED_EXCESS * (radius / distance).powi(2) / ((distance / radius).ln().max(0.0) + bore.skin.max(0.0))
        };
        images.chain(others).filter(|(distance, radius)| *distance < CLEAR * radius).map(error).fold(0.0, f64::max)
    })
}

pub fn distance_to<const D: usize>(bore: &Bore<D>, position: &Vector<D>) -> f64 {
    bore.path.segments().map(|ends| Simplex::new(&ends[..D - 1]).distance(position)).fold(f64::INFINITY, f64::min)
}
