//! Semismooth Newton for the cracks that slip. Only the tangent patches change from one iterate to the next.

use super::{engine::Engine, vectors};
use crate::{
    failure::Failure,
    fem::contact::{Contact, Grips, Motion},
};

/// The forces may miss the law by this share of the tractions. In 2D the law is piecewise linear, and they end exact.
const TOLERANCE: f64 = 1e-7;
const MOST_ITERATIONS: usize = 50;
/// After this many iterations without a new best, Newton is going round in a circle, and takes shorter strides.
const PATIENCE: usize = 4;
/// The smallest share of a sudden load that is tried alone.
const SMALLEST_PART: f64 = 1.0 / 256.0;

/// The slipping cracks' states.
pub struct Lips<'a> {
    pub contact: &'a Contact,
    pub accepted: Grips,
    /// From the last solve.
    pub latest: Grips,
    /// The crack that was furthest from its law in the last iterate.
    pub culprit: &'a str,
}

impl<'a> Lips<'a> {
    pub fn new(contact: &'a Contact) -> Self {
        Self { contact, accepted: contact.at_rest(), latest: contact.at_rest(), culprit: "" }
    }
}

/// One implicit solve: `(A + σM) change + c(base + change) = rhs` in the free rows, with `change` fixed to `held`.
pub struct Problem<'a> {
    pub motion: Motion<'a>,
    pub rhs: Vec<f64>,
    pub held: &'a [(u32, f64)],
    /// Newton starts from this multiple of a vector, or from 0.
    pub guess: Option<(f64, &'a [f64])>,
}

/// Gives the change, or nothing if Newton does not converge. A linear system takes one solve.
pub fn solve<const D: usize>(engine: &mut Engine<'_, D>, problem: Problem<'_>) -> Result<Option<Vec<f64>>, Failure> {
    let Some(mut lips) = engine.lips.take() else {
        return engine.solve_held(problem.motion.shift, problem.rhs, problem.held).map(Some);
    };
    let outcome = iterate(engine, &mut lips, &problem);
    engine.lips = Some(lips);
    match outcome {
        // A tangent that cannot be solved belongs to a bad iterate.
        Err(Failure::Numerical(_)) if engine.tangent.iter().any(|patch| patch.stiffness.amax() > 0.0) => {
            engine.release();
            Ok(None)
        }
        other => other,
    }
}

fn iterate<const D: usize>(
    engine: &mut Engine<'_, D>,
    lips: &mut Lips<'_>,
    Problem { motion, rhs, held, guess }: &Problem<'_>,
) -> Result<Option<Vec<f64>>, Failure> {
    let contact = lips.contact;
    let mut lift = vec![0.0; rhs.len()];
    vectors::add_sparse(&mut lift, 1.0, held);
    let mut iterate = vectors::combine(rhs.len(), guess.as_slice());
    let mut assumed = contact.at_rest();
    let (mut best, mut idle) = (f64::INFINITY, 0);
    for round in 0..MOST_ITERATIONS {
        let linear = contact.linearize(*motion, &iterate, &lips.accepted, &assumed);
        let mut rhs = rhs.clone();
        contact.spread(&contact.predict(&linear.tangent, &linear.forces, &lift), -1.0, &mut rhs);
        engine.set_tangent(linear.tangent);
        let change = engine.solve_held(motion.shift, rhs, held)?;

        let grips = contact.respond(*motion, &change, &lips.accepted);
        let defect = contact.defect(&contact.predict(&engine.tangent, &linear.forces, &change), &grips);
        if std::env::var("TRACE").is_ok() {
            eprintln!(
                "  newton {round} {:.1e} yields {}",
                defect.size,
                contact.sites(&grips).filter(|s| s.1.yields).count()
            );
        }
        lips.culprit = defect.crack;
        if defect.size <= TOLERANCE {
            lips.latest = grips;
            return Ok(Some(change));
        }
        (best, idle) = if defect.size < 0.9 * best { (defect.size, 0) } else { (best, idle + 1) };
        // Uneven strides break a cycle, and full ones between them finish the job.
        let stride = if idle > PATIENCE { [0.5, 0.25, 1.0][round % 3] } else { 1.0 };
        iterate = vectors::combine(change.len(), &[(1.0 - stride, &iterate), (stride, &change)]);
        assumed = linear.grips;
    }
    Ok(None)
}

/// Applies a sudden load whole or, where Newton needs that, in parts.
///
/// `apply` goes from one share of the load to another, and tells whether it converged. `when` is for the message.
pub fn in_parts<const D: usize>(
    engine: &mut Engine<'_, D>,
    when: &str,
    mut apply: impl FnMut(&mut Engine<'_, D>, f64, f64) -> Result<bool, Failure>,
) -> Result<(), Failure> {
    let (mut done, mut part) = (0.0, 1.0_f64);
    while done < 1.0 {
        let next = (done + part).min(1.0);
        if apply(engine, done, next)? {
            engine.accept();
            (done, part) = (next, 2.0 * part);
        } else if next - done > SMALLEST_PART {
            part = 0.25 * (next - done);
        } else {
            return Err(stuck(engine, &format!("{when}, under {:.0}% of the load,", 100.0 * next)));
        }
    }
    Ok(())
}

/// The failure of a step that does not converge, however short.
pub fn stuck<const D: usize>(engine: &Engine<'_, D>, when: &str) -> Failure {
    let crack = engine.lips.as_ref().map_or("", |lips| lips.culprit);
    Failure::Numerical(format!(
        "{when} contact and friction on crack \"{crack}\" find no equilibrium. Most often a block slides or lifts off \
         with nothing to stop it: hold it with a displacement on a side, let the crack end inside the rock, or set \
         friction.slips to false to learn when it fails"
    ))
}
