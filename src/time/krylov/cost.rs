//! Whether the bases or time steps are the cheaper way. Both are counted in solves, and need only be ranked.

use super::basis::USUAL_BASIS;
use crate::{model::Transient, time::forcing::Signal};

/// Other work is counted in the unknowns whose share of a direct solve takes as long. A solve has so many beside its own.
const OF_A_SOLVE: f64 = 1e3;
/// A vector takes these for its small eigenproblem, for each knot of its signal, and for each time at which events are sought.
const OF_A_VECTOR: [f64; 3] = [3e3, 2.6, 1.0];
/// Nobody waits for this much: some hundredths of a second.
const UNNOTICED: f64 = 5e5;
/// Events lengthen a basis by this factor.
const WITH_EVENTS: f64 = 1.25;

/// The cost of the bases over that of stepping. `signals` has that of each basis, and events are sought at so many
/// `samples`.
pub fn over_stepping(signals: &[&Signal], knots: usize, samples: usize, transient: &Transient, unknowns: usize) -> f64 {
    let vectors = USUAL_BASIS as f64 * if samples > 0 { WITH_EVENTS } else { 1.0 };
    let of_vector = |signal: &&Signal| {
        OF_A_VECTOR[0] + OF_A_VECTOR[1] * signal.knots.len() as f64 + OF_A_VECTOR[2] * samples as f64
    };
    let others = (vectors * signals.iter().map(of_vector).sum::<f64>() - UNNOTICED).max(0.0);
    (vectors * signals.len() as f64 + others / (unknowns as f64 + OF_A_SOLVE))
        / stepping_solves(knots as f64, transient)
}

/// With its factorizations. The last jump before an output takes many steps, and the n-th from it about an n-th as many.
fn stepping_solves(knots: f64, transient: &Transient) -> f64 {
    let (steps_after_a_jump, outputs) = ((0.5 / transient.tolerance.sqrt()).max(50.0), transient.outputs.len() as f64);
    let last_jumps = knots.min(outputs).max(1.0);
    let harmonic = 1.8 * last_jumps * (1.0 + (knots / last_jumps).ln());
    3.0 * (knots + outputs) + steps_after_a_jump * harmonic.max(4.0 * (1.0 + last_jumps))
}
