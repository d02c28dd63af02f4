//! What is amiss with the faults before any load.

use rayon::prelude::*;

use super::{
    moving_mean::MovingMean,
    stress::{FaultPoint, FaultStress},
};
use crate::{
    fem::friction::LARGEST_COEFFICIENT,
    geometry::Foot,
    mesh::Grid,
    model::{Crack, Friction, Model},
    wording::named,
};

/// The judged stress at a fault's most critical point in situ.
pub fn worst<const D: usize>(model: &Model<D>, grid: &Grid<D>, crack: &Crack<D>, friction: &Friction) -> FaultStress {
    let tessellation = crack.shape.tessellate(&|position| grid.spacing(position, 0.5));
    let stress = |foot: &Foot<D>| {
        let width = || 0.5 * grid.size_near(&foot.position)[D - 1];
        let given = model.reservoir.as_ref().and_then(|_| model.fault_pressure(crack, foot, width()));
        FaultPoint::new(friction, &model.in_situ.beside(given.map(|it| it.in_situ()).unwrap_or_default()), foot)
            .in_situ()
    };
    let mut stresses: Vec<_> = tessellation.points.par_iter().map(stress).collect();
    if let Some(length) = &friction.averaging_length {
        stresses = FaultStress::moving_mean(&stresses, &MovingMean::of_points(grid, &tessellation, length));
    }
    stresses.into_iter().max_by(|a, b| a.margin.total_cmp(&b.margin)).expect("a crack has points")
}

/// One for the faults whose coefficient is capped, and one for those that are past failure.
pub fn warnings<const D: usize>(model: &Model<D>, grid: &Grid<D>) -> Vec<String> {
    let faults = || model.cracks.iter().filter_map(|crack| Some((crack, crack.law.friction.as_ref()?)));
    let is_huge = |friction: &Friction| friction.coefficient.values().iter().any(|&value| value > LARGEST_COEFFICIENT);
    let capped = faults().filter(|(_, friction)| friction.slips && is_huge(friction));
    let capped = named("crack", capped.map(|(crack, _)| &crack.name)).map(|names| {
        format!(
            "from t = 0 the friction coefficient of {names} is capped at {LARGEST_COEFFICIENT}, in the slip and in the \
             Coulomb stress; give a smaller one, or set friction.slips to false to lock a crack"
        )
    });
    let mut failed: Vec<_> = faults().map(|(crack, friction)| (crack, worst(model, grid, crack, friction))).collect();
    failed.retain(|(crack, stress)| stress.margin > 0.0 && crack.law.rate_state().is_none());
    failed.sort_by(|a, b| b.1.coulomb.total_cmp(&a.1.coulomb));
    let failed = named("crack", failed.iter().map(|(crack, _)| &crack.name)).map(|names| {
        format!(
            "{names} {} already past failure in situ: the Coulomb stress reaches {:.3e} {} before any load, so the \
             first failure time is 0{}; check in_situ (tension is positive) and the friction",
            if failed.len() > 1 { "are" } else { "is" },
            failed[0].1.coulomb,
            model.units.pressure,
            if failed.iter().any(|(crack, _)| crack.law.slips()) { " and slip starts at once" } else { "" },
        )
    });
    capped.into_iter().chain(failed).collect()
}
