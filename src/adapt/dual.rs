//! The dual problem of each kind of result, whose solution says how much a residual anywhere moves those results.
//!
//! The results of a kind are summed into one, each by its excess and with the sign of its difference (Hartmann and Houston,
//! 2003). The dual is that of one implicit step as long as the time of the largest error, on the system without slip.

use std::sync::Arc;

use rayon::prelude::*;

use super::{estimate::Estimate, kind::Kind, observation::Solution};
use crate::{
    control::Control,
    failure::Failure,
    fem::{GaussPoint, Reading, Role},
    geometry::{Bounds, BoxTree, Vector, unit},
    linear::Solver,
    model::Timeline,
    report::{StressAndFlux, map_points},
};

/// A dual only ranks the cells, so the iterative solver may stop this many times short of its goal.
const SLACK: f64 = 1e5;

pub struct DualSolver<'a, const D: usize> {
    solution: &'a Solution<'a, D>,
    solver: Solver<'a, D>,
    pub shift: f64,
}

impl<'a, const D: usize> DualSolver<'a, D> {
    /// For errors at this time.
    pub fn new(solution: &'a Solution<'a, D>, time: f64, control: &'a Control) -> Result<Self, Failure> {
        let (space, system) = (solution.space, &solution.assembly.system);
        let lag = match &space.model.time {
            Timeline::Transient(transient) => time.max(1e-6 * transient.end),
            // Longer than the slowest rock takes to drain.
            Timeline::Steady => {
                let slowness = space.bulk.elements.iter().map(|it| it.rock.storage() / it.rock.mobility.min());
                1e2 * slowness.fold(0.0, f64::max) * space.model.window.size().norm_squared()
            }
        };
        let shift = if lag > 0.0 { lag.recip() } else { 1.0 };
        Ok(Self {
            solution,
            solver: Solver::new(&system.pencil, shift, &system.fixed, Arc::default(), control)?,
            shift,
        })
    }

    /// The dual of some results of one kind, with its pressure times minus the shift. With the flow's rows over minus the
    /// shift the matrix is all but symmetric, so that its own factors serve.
    pub fn solve(&self, estimates: &[&Estimate<D>]) -> Result<Vec<f64>, Failure> {
        let roles = &self.solution.assembly.system.roles;
        let mut load = vec![0.0; roles.len()];
        for estimate in estimates {
            let size = estimate.quantity.difference.max(f64::MIN_POSITIVE);
            self.add_load(estimate, estimate.excess(), &mut |unknown, weight| load[unknown as usize] += weight, size);
        }
        load.iter_mut()
            .zip(roles)
            .filter(|(_, role)| **role == Role::Pressure)
            .for_each(|(load, _)| *load *= -self.shift);
        let mut dual = vec![0.0; load.len()];
        self.solver.solve(&load, &mut dual, SLACK)?;
        Ok(dual)
    }

    /// Calls `add` with the derivative of a result by each unknown, times `weight`. `size` is that of its difference.
    fn add_load(&self, estimate: &Estimate<D>, weight: f64, add: &mut dyn FnMut(u32, f64), size: f64) {
        let (Solution { space, assembly, .. }, quantity) = (self.solution, &estimate.quantity);
        let direction = |component: usize| weight * quantity.direction.get(component).map_or(0.0, |part| part / size);
        match quantity.kind {
            Kind::ProbePressure | Kind::ProbeDisplacement | Kind::ProbeStress => {
                let position = &space.model.probes[quantity.owner].position;
                let cell = space.cell_at(position).unwrap_or_else(|| space.mesh.grid.locate(position));
                let (element, place) = (space.element(cell), space.place(cell, position));
                for (own, unknown) in space.unknowns_of(cell).enumerate() {
                    let jet = element.test(own, &place);
                    let components = match quantity.kind {
                        Kind::ProbePressure => vec![jet.value.fluid],
                        Kind::ProbeDisplacement => jet.value.solid.as_slice().to_vec(),
                        _ => StressAndFlux::of(&jet, &element.rock).total_stress().to_vec(),
                    };
                    add(
                        unknown,
                        components.iter().enumerate().map(|(component, value)| value * direction(component)).sum(),
                    );
                }
            }
            Kind::Subsidence => {
                for (point, position) in map_points(space.model).iter().enumerate() {
                    let cell = space.mesh.grid.locate(position);
                    let (way, place) =
                        (Vector::from_fn(|axis, _| direction(3 * point + axis)), space.place(cell, position));
                    for (own, unknown) in space.unknowns_of(cell).enumerate() {
                        add(unknown, space.element(cell).test(own, &place).value.solid.dot(&way));
                    }
                }
            }
            Kind::WellPressure => {
                assembly.wells[quantity.owner].iter().for_each(|&(unknown, share)| add(unknown, share * direction(0)))
            }
            Kind::WellRate | Kind::WellVolume => {
                let mut bores = assembly.bores.iter().zip(&assembly.system.bores);
                let Some((bore, term)) = bores.find(|(bore, _)| bore.well == quantity.owner) else { return };
                // A part's share of a given rate depends on the others' pressures as it does on its own.
                for piece in &bore.pieces {
                    let own = f64::from(quantity.part.is_none_or(|part| part == piece.part));
                    let given =
                        bore.pieces.iter().filter(|it| term.control.is_rate_alone() && Some(it.part) == quantity.part);
                    let factor =
                        piece.index * (given.map(|it| it.index).sum::<f64>() / term.index - own) * direction(0);
                    piece.weights.iter().for_each(|&(unknown, share)| add(unknown, share * factor));
                }
            }
            _ => self.add_crack_load(estimate, weight, add, size),
        }
    }

    fn add_crack_load(&self, estimate: &Estimate<D>, weight: f64, add: &mut dyn FnMut(u32, f64), size: f64) {
        let (Solution { space, assembly, .. }, quantity) = (self.solution, &estimate.quantity);
        let (crack, scheme) = (&space.model.cracks[quantity.owner], assembly.interface.scheme());
        let friction = crack.law.friction.as_ref();
        let sign = quantity.direction.first().map_or(1.0, |part| part.signum());
        let is_jump = matches!(quantity.kind, Kind::MeanJump | Kind::PeakJump | Kind::JumpProfile | Kind::Moment);
        // It is the Coulomb stress that drives slip.
        let by_coulomb = match quantity.kind {
            Kind::Coulomb | Kind::FailureTime | Kind::InstabilityTime | Kind::SlipRate | Kind::SlippingFraction => true,
            _ => is_jump && crack.law.slips(),
        };
        let is_normal = quantity.pointer.ends_with("opening") || quantity.pointer.ends_with("normal_traction");
        let peak = estimate.quantity.place().map(|place| (place, space.mesh.grid.size_near(&place).max()));
        let places = BoxTree::new(quantity.places.iter().map(|(place, _)| Bounds::of(&[*place])));
        // The weights on the normal and the shear part at a Gauss point, per area.
        let weights = |gauss: &GaussPoint<D>| -> [f64; 2] {
            let position = &gauss.foot.position;
            match (peak, &quantity.along[..]) {
                (_, along @ [_, ..]) => {
                    let nearest = places.nearest(position, |place| (quantity.places[place].0 - position).norm());
                    along[nearest.unwrap_or(0)].map(|part| part / size / crack.shape.measure())
                }
                (Some((place, cell)), []) => {
                    let width = crack.law.averaging_length(gauss.foot.along).max(2.0 * cell);
                    [f64::from((position - place).norm() < 0.5 * width) / width.powi(D as i32 - 1); 2]
                }
                (None, []) => [is_normal, !is_normal].map(|counts| sign * f64::from(counts) / crack.shape.measure()),
            }
        };
        // The direction of the shear part, in the crack's frame. In 3D that part is a magnitude.
        let direction = |index: usize, gauss: &GaussPoint<D>| {
            if D == 2 {
                return unit(1);
            }
            let reading = scheme.read_stress(index, self.solution.observation.last_values(), None);
            let mut shear = match (by_coulomb, is_jump) {
                (true, _) => reading.traction + space.model.in_situ.effective_traction(&gauss.foot),
                (false, true) => reading.jump.solid,
                (false, false) => reading.traction,
            };
            shear[0] = 0.0;
            shear.try_normalize(0.0).unwrap_or_else(|| unit(1))
        };
        let value =
            |gauss: &GaussPoint<D>, reading: &Reading<D>, [normal, shear]: [f64; 2], along: &Vector<D>| match quantity
                .kind
            {
                Kind::Flow => reading.flux * sign,
                _ if by_coulomb => {
                    let pressure =
                        reading.conduit.map_or(0.5 * (reading.pressures[0] + reading.pressures[1]), |it| it.pressure);
                    let coefficient =
                        friction.map_or(0.0, |friction| friction.coefficient.at(gauss.foot.along).min(1.0));
                    (normal.abs() + shear.abs())
                        * (reading.traction.dot(along) + coefficient * (reading.traction[0] + pressure))
                }
                _ if is_jump => normal * reading.jump.solid[0] + shear * reading.jump.solid.dot(along),
                _ => normal * reading.traction[0] + shear * reading.traction.dot(along),
            };
        // A reading is linear in its face's unknowns, so its derivative is its value for each alone.
        let patches = &assembly.system.pencil.patches;
        let derivatives = |alone: &mut Vec<f64>, (index, gauss): (usize, &GaussPoint<D>)| {
            let (weights, along) = (weights(gauss), direction(index, gauss));
            let mut unknowns = if weights == [0.0; 2] { Vec::new() } else { patches[gauss.face].unknowns.clone() };
            unknowns.sort_unstable();
            unknowns.dedup();
            let derivative = |unknown: u32| {
                alone[unknown as usize] = 1.0;
                let reading = match quantity.kind {
                    Kind::Flow => scheme.read_gauss_point(index, alone, None),
                    _ => scheme.read_stress(index, alone, None),
                };
                alone[unknown as usize] = 0.0;
                (unknown, weight * gauss.area * value(gauss, &reading, weights, &along))
            };
            unknowns.into_iter().map(derivative).collect::<Vec<_>>()
        };
        let own = scheme.gauss_points().par_iter().enumerate().filter(|(_, gauss)| gauss.crack == quantity.owner);
        let terms: Vec<_> = own.map_init(|| vec![0.0; assembly.system.roles.len()], derivatives).collect();
        terms.into_iter().flatten().for_each(|(unknown, value)| add(unknown, value));
    }
}
