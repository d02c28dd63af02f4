//! Semismooth Newton for the cracks that slip. Only the tangent patches change from one iterate to the next.

use super::{engine::Engine, vectors};
use crate::{
    failure::Failure,
    fem::contact::{Contact, Grips, Motion},
};

/// The forces may miss the law by this share of the tractions. In 2D the law is piecewise linear, and they end exact.
const TOLERANCE: f64 = 1e-7;
const MOST_ITERATIONS: usize = 60;
/// After this many iterations without a new best, Newton is going round in a circle and takes shorter strides.
const PATIENCE: usize = 4;
/// After this many it gives up.
const DESPAIR: usize = 14;
/// The most solves in which the lips creep towards an equilibrium.
const MOST_CREEPS: usize = 40;
/// A cohesion that fades as steeply as the penalty can outrun the rock's unloading, and the lips snap back. Each time
/// that the last resort fails, the next of these is taken, for the rest of the run.
const FADINGS: [f64; 5] = [1.0, 0.3, 0.1, 0.03, 0.01];

/// The slipping cracks' states.
pub struct Lips<'a> {
    pub contact: &'a Contact,
    pub accepted: Grips,
    /// From the last solve.
    pub latest: Grips,
    /// What the solves start from: the accepted state, and any creep since.
    start: Grips,
    /// The crack that was furthest from its law in the last iterate.
    culprit: &'a str,
    /// An index into [`FADINGS`].
    easing: usize,
}

impl<'a> Lips<'a> {
    pub fn new(contact: &'a Contact, accepted: Grips) -> Self {
        Self { contact, latest: accepted.clone(), start: accepted.clone(), accepted, culprit: "", easing: 0 }
    }

    /// Makes the slip of the last solve permanent.
    pub fn accept(&mut self) {
        self.accepted.clone_from(&self.latest);
        self.rewind();
    }

    /// Forgets the solves since the accepted state.
    pub fn rewind(&mut self) {
        self.start.clone_from(&self.accepted);
    }

    /// See [`Grips::anchor`].
    pub fn anchor(&mut self, earlier: &[(f64, &Grips)]) {
        self.start.anchor(&self.accepted, earlier);
    }
}

/// One implicit solve: `(A + σM) change + c(base + change) = rhs` in the free rows, with `change` fixed to `held`.
pub struct Problem<'a> {
    pub motion: Motion<'a>,
    pub rhs: Vec<f64>,
    pub held: &'a [(u32, f64)],
    /// Newton starts from this multiple of a vector, or from 0.
    pub guess: Option<(f64, &'a [f64])>,
    /// Whether there is no shorter step to try instead.
    pub is_last_resort: bool,
}

/// Gives the change, or nothing if Newton does not converge. A linear system takes one solve.
pub fn solve<const D: usize>(engine: &mut Engine<'_, D>, problem: Problem<'_>) -> Result<Option<Vec<f64>>, Failure> {
    let Some(mut lips) = engine.lips.take() else {
        return engine.solve_held(problem.motion.shift, problem.rhs, problem.held).map(Some);
    };
    let guess = vectors::combine(problem.rhs.len(), problem.guess.as_slice());
    let mut change = iterate(engine, &mut lips, &problem, 0.0, guess.clone())?;
    if change.is_none() && problem.is_last_resort {
        let start = lips.start.clone();
        change = creep(engine, &mut lips, &problem, guess.clone())?;
        while change.is_none() && lips.contact.is_cohesive && lips.easing + 1 < FADINGS.len() {
            lips.easing += 1;
            lips.start.clone_from(&start);
            change = creep(engine, &mut lips, &problem, guess.clone())?;
        }
    }
    engine.lips = Some(lips);
    Ok(change)
}

/// Lets the lips move against a drag, which Newton copes with, and eases the drag off to nothing.
fn creep<const D: usize>(
    engine: &mut Engine<'_, D>,
    lips: &mut Lips<'_>,
    problem: &Problem<'_>,
    mut reached: Vec<f64>,
) -> Result<Option<Vec<f64>>, Failure> {
    let mut drag: f64 = 0.1;
    for _ in 0..MOST_CREEPS {
        match iterate(engine, lips, problem, drag, reached.clone())? {
            Some(change) if drag == 0.0 => return Ok(Some(change)),
            Some(change) => {
                lips.start.clone_from(&lips.latest);
                (reached, drag) = (change, if drag > 1e-4 { 0.25 * drag } else { 0.0 });
            }
            None => drag = (3.0 * drag).clamp(2e-4, 0.9),
        }
    }
    Ok(None)
}

fn iterate<const D: usize>(
    engine: &mut Engine<'_, D>,
    lips: &mut Lips<'_>,
    Problem { motion, rhs, held, .. }: &Problem<'_>,
    drag: f64,
    mut iterate: Vec<f64>,
) -> Result<Option<Vec<f64>>, Failure> {
    let (contact, motion) = (lips.contact, Motion { drag, fading: FADINGS[lips.easing], ..*motion });
    let mut lift = vec![0.0; rhs.len()];
    vectors::add_sparse(&mut lift, 1.0, held);
    let mut assumed = contact.at_rest();
    let (mut best, mut last, mut idle) = (f64::INFINITY, f64::INFINITY, 0);
    for round in 0..MOST_ITERATIONS {
        let linear = contact.linearize(motion, &iterate, &lips.start, &assumed);
        let mut rhs = rhs.clone();
        contact.spread(&contact.predict(&linear.tangent, &linear.forces, &lift), -1.0, &mut rhs);
        engine.set_tangent(linear.tangent);
        let change = match engine.solve_held(motion.shift, rhs, held) {
            // A tangent that cannot be solved belongs to a bad iterate.
            Err(Failure::Numerical(_)) if linear.grips.yield_anywhere() => {
                lips.culprit = contact.defect(&contact.forces(&lips.accepted), &linear.grips).crack;
                break;
            }
            other => other?,
        };

        let grips = contact.respond(motion, &change, &lips.start);
        let defect = contact.defect(&contact.predict(&engine.tangent, &linear.forces, &change), &grips);
        lips.culprit = defect.crack;
        if defect.size <= TOLERANCE {
            lips.latest = grips;
            return Ok(Some(change));
        }
        // A block that runs away leaves the same force unbalanced each time.
        let delay = if (defect.size / last - 1.0).abs() < 1e-3 { PATIENCE } else { 1 };
        (best, idle) = if defect.size < 0.9 * best { (defect.size, 0) } else { (best, idle + delay) };
        if idle > DESPAIR {
            break;
        }
        // Uneven strides break a cycle, and full ones between them finish the job.
        let stride = if idle > PATIENCE { [0.5, 0.25, 1.0][round % 3] } else { 1.0 };
        iterate = vectors::combine(change.len(), &[(1.0 - stride, &iterate), (stride, &change)]);
        (assumed, last) = (linear.grips, defect.size);
    }
    Ok(None)
}

/// The failure of a last resort.
pub fn stuck<const D: usize>(engine: &Engine<'_, D>, when: &str) -> Failure {
    let crack = engine.lips.as_ref().map_or("", |lips| lips.culprit);
    let hint = match engine.lips_store_fluid() {
        true => ". If fluid is forced into a shut conduit, give that a finite normal_stiffness, such as 100 GPa/m",
        false => "",
    };
    Failure::Numerical(format!(
        "{when} contact and friction on crack \"{crack}\" find no equilibrium. Most often a block slides or lifts off \
         with nothing to stop it: hold it with a displacement on a side, let the crack end inside the rock, or set \
         friction.slips to false to learn when it fails{hint}"
    ))
}
