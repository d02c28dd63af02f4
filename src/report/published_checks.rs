//! Warns where a published scheme's solution shows that it cannot be trusted.
//!
//! Those schemes lose fluid at the cracks, may be nearly singular there, and overshoot after a sudden load.

use super::{
    crack::{CrackReader, ProfilePoint},
    recovery::Recovered,
};
use crate::{
    fem::{Fields, Load, Space, element::Element},
    model::Timeline,
    wording::named,
};

/// Sound solutions on coarse meshes seldom pass this imbalance, and few that are 20% wrong stay under it.
const IMBALANCE: f64 = 0.5;
/// A share of the fluid that is moved. The default scheme loses less than 1e-6.
pub const LOST_FLUID: f64 = 0.01;
/// A stress or a flux under this part of what the other fields suggest is the integrator's error.
const NOISE: f64 = 1e-5;
const REMEDY: &str = "use the default scheme (leave out method.enforcement), or change the count of cells";

#[derive(Default)]
pub struct PublishedChecks {
    /// For each crack, the worst imbalance of the traction and of the flux.
    imbalances: Vec<[f64; 2]>,
    fluid_moves: bool,
}

impl PublishedChecks {
    /// `profile` holds every crack's, in order.
    pub fn record<const D: usize>(
        &mut self,
        recovered: &Recovered<'_, D>,
        cracks: &[CrackReader<'_, D>],
        mut profile: &[ProfilePoint<D>],
    ) {
        let space = recovered.space;

        let [stress, flux, displacement, pressure] = root_mean_squares((0..space.mesh.node_count()).map(|node| {
            let flux = recovered.stress_and_flux(node).flux::<D>();
            let value = Fields::<D>::at_node(recovered.values, node);
            [flux.solid.norm(), flux.fluid.norm(), value.solid.norm(), value.fluid]
        }));
        let per_length = |modulus: fn(&Element<D>) -> f64| {
            space.bulk.elements.iter().map(modulus).fold(0.0, f64::max) / space.model.size.max()
        };
        let noise = NOISE * (stress + pressure + displacement * per_length(|cell| cell.rock.constrained_modulus()));
        let noisy_flux = noise * per_length(|cell| cell.rock.mobility.max());
        self.fluid_moves |= flux > noisy_flux;

        self.imbalances.resize(cracks.len(), [0.0; 2]);
        for (crack, worst) in cracks.iter().zip(&mut self.imbalances) {
            let own = profile.split_off(..crack.sampling.tessellation.points.len()).unwrap_or_default();
            let jumps = own.iter().map(|at| at.traces[1].normal_flux - at.traces[0].normal_flux);
            let [solid, fluid] = root_mean_squares(jumps.map(|jump| [jump.solid.norm(), jump.fluid]));
            *worst = [worst[0].max(solid / (stress + noise)), worst[1].max(fluid / (flux + noisy_flux))];
        }
    }

    /// `lost_fluid` is the mass balance's relative error.
    pub fn warnings<const D: usize>(&self, space: &Space<'_, D>, loads: &[Load], lost_fluid: f64) -> Vec<String> {
        let mut warnings: Vec<_> = overshoot(space, loads).into_iter().collect();
        if self.fluid_moves && lost_fluid > LOST_FLUID {
            warnings.push(format!(
                "the published schemes do not conserve fluid at cracks, and here the mass balance is off by {:.1}%; {REMEDY}",
                100.0 * lost_fluid
            ));
        }
        for (kind, [what, scale]) in [["tractions", "stress"], ["fluxes", "flux"]].into_iter().enumerate() {
            let cracks = space.model.cracks.iter().zip(&self.imbalances).filter(|(_, own)| own[kind] > IMBALANCE);
            let worst = self.imbalances.iter().map(|own| own[kind]).fold(0.0, f64::max);
            warnings.extend(named("crack", cracks.map(|(crack, _)| &crack.name)).map(|names| {
                format!(
                    "the {what} on the two sides of {names} are out of balance by up to {worst:.1} times the rock's \
                     typical {scale}, so the published scheme may be far off on this mesh; {REMEDY}"
                )
            }));
        }
        warnings
    }
}

/// A consistent storage matrix keeps the pressure monotone only after `h² S / 6 (k/η)` (Vermeer and Verruijt, 1981).
fn overshoot<const D: usize>(space: &Space<'_, D>, loads: &[Load]) -> Option<String> {
    let Timeline::Transient(transient) = &space.model.time else { return None };
    let settling_time = |cell: &Element<D>| {
        let storage = cell.rock.compressibility + cell.rock.biot.powi(2) / cell.rock.constrained_modulus();
        cell.size.zip_map(&cell.rock.mobility, |width, mobility| width * width / mobility).min() * storage / 6.0
    };
    let settling = space.bulk.elements.iter().map(settling_time).fold(f64::INFINITY, f64::min);
    let mut jumps = loads.iter().flat_map(|Load { schedule, .. }| {
        schedule.times.iter().copied().filter(|&time| schedule.at(time) != schedule.before(time))
    });
    let early = jumps.find_map(|jump| {
        let next = transient.outputs.get(transient.outputs.partition_point(|&output| output <= jump));
        next.filter(|&output| output - jump < settling)
    })?;
    Some(format!(
        "the output at time {early} follows a sudden load by less than {settling:.2e}, so the published schemes' \
         pressure may overshoot beside drained sides and wells; {REMEDY}"
    ))
}

fn root_mean_squares<const N: usize>(rows: impl ExactSizeIterator<Item = [f64; N]>) -> [f64; N] {
    let count = rows.len() as f64;
    let sums = rows.fold([0.0; N], |sums, row| std::array::from_fn(|index| sums[index] + row[index] * row[index]));
    sums.map(|sum| (sum / count).sqrt())
}
