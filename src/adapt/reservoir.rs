//! What a mesh needs where a reservoir simulator's cells load it. Their load is kept whole on any mesh, but smeared over a cell.

use super::{
    demand::{Demand, Refiner, TooManyLeaves},
    features::Features,
};
use crate::{
    geometry::{Bounds, Foot, Vector, padded},
    model::Reservoir,
};

/// The fewest cells along the reservoir.
const FEWEST_CELLS: f64 = 6.0;
/// Along a fault in it, no cell is wider than so many times its thickness, nor than its own cells.
const THICKNESSES: f64 = 1.5;
/// A probe's cell is narrower than its way to the nearest jump in the load, down to this share of the reservoir's thickness.
const FINEST_AT_PROBES: f64 = 0.03;
/// A load that varies by this share of its peak has a jump.
const JUMP: f64 = 0.1;

/// `slack` times as wide as it should be.
pub fn resolve<const D: usize>(
    features: &Features<'_, D>,
    slack: f64,
    refiner: &mut Refiner<D>,
) -> Result<(), TooManyLeaves> {
    let (model, Some(reservoir)) = (features.model, &features.model.reservoir) else { return Ok(()) };
    let everywhere = slack * reservoir.bounds().size().max() / FEWEST_CELLS;
    let at_faults = slack * reservoir.cell_width.min(THICKNESSES * reservoir.thickness);
    refiner.split_where(&features.core, |bounds| {
        let has_fault = || features.surfaces_in(bounds).first().is_some_and(|&surface| surface < model.cracks.len());
        let width = bounds.size().max();
        (width > everywhere || width > at_faults && has_fault()) && reservoir.touches(&bounds.in_space())
    })?;
    model.probes.iter().try_for_each(|probe| {
        let way = way_to_a_jump(reservoir, &padded(&probe.position).into());
        refiner.meet(&Demand::at(probe.position, slack * way.max(FINEST_AT_PROBES * reservoir.thickness), 1.0))
    })
}

/// About that to the nearest face of an active cell.
fn way_to_a_jump(reservoir: &Reservoir, position: &Vector<3>) -> f64 {
    if let Some((cell, place)) =
        reservoir.cell_at(position).and_then(|cell| Some((cell, reservoir.cells[cell].place_of(position)?)))
    {
        let axes = reservoir.cells[cell].axes();
        return (0..3)
            .map(|axis| place[axis].min(1.0 - place[axis]) * axes.column(axis).norm())
            .fold(f64::INFINITY, f64::min);
    }
    let distance = |cell: usize| (reservoir.cells[cell].bounds().clamp(position) - position).norm();
    reservoir.tree.nearest(position, distance).map_or(f64::INFINITY, distance)
}

/// Whether the load beside a fault jumps within `reach` of one of its points. The traction has no bound there.
pub fn jumps_near<const D: usize>(reservoir: &Reservoir, foot: &Foot<D>, reach: f64) -> bool {
    let [position, normal] = [foot.position, foot.normal()].map(|vector| Vector::from(padded(&vector)));
    if !reservoir.touches(&Bounds::of(&[position]).grown(reach)) {
        return false;
    }
    let loads = |at: Vector<3>| {
        reservoir.cells_beside(&at, &normal).map(|cell| cell.map_or(0.0, |cell| reservoir.peak_changes[cell as usize]))
    };
    let strike = normal.cross(&Vector::z()).try_normalize(1e-6).unwrap_or_else(Vector::x);
    let (own, count) = (loads(position), (2.0 * reach / reservoir.thickness).ceil().clamp(2.0, 20.0));
    let down_dip = (1..=count as usize).map(|step| strike.cross(&normal) * (step as f64 / count));
    let mut others = down_dip.chain([strike]).flat_map(|way| [way, -way]).map(|way| loads(position + way * reach));
    others.any(|other| (0..2).any(|side| (other[side] - own[side]).abs() > JUMP))
}
