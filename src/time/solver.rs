//! Solves with `A + σM`: keeps a few factorizations, and counts the work.

use std::{sync::Arc, time::Instant};

use rustc_hash::FxHashMap;

use super::{newton, output::Effort, vectors};
use crate::{
    control::Control,
    failure::Failure,
    fem::{
        System,
        bore::mean,
        nonlinear::{Activity, NonlinearTerm},
    },
    linear::{ITERATIVE_GOAL, Patch, Solver},
};

/// Solvers are kept while they fit in this many bytes, which is small beside a job's memory.
const CACHE_BYTES: f64 = (256 << 20) as f64;
/// Two are kept even so, since steps go to and fro between two sizes, unless one takes more than this.
const HUGE_BYTES: f64 = (1 << 30) as f64;
/// Steps seldom come back to more sizes than the first. In 3D only a tiny or an iterative solver would fit so often, and
/// those are quickly made again.
const MOST_CACHED: [f64; 2] = [6.0, 4.0];
/// An eased system is solved to this many times the iterative solver's goal. A solve of little weight gets more, up to the second.
const SLACKS: [f64; 2] = [1e2, 1e6];
/// In a basis, the first may rise to this many times the tolerance of the results, and the second to a thousand times that.
const SLACK_PER_TOLERANCE: f64 = 1e5;
/// The least slack in the basis of a system that is not eased. It leaves the fluid's balance well within a millionth.
const BASIS_SLACK: f64 = 10.0;
/// The weight of one of Newton's iterates.
const NEWTON_WEIGHT: f64 = 1e-3;

/// How many solvers of this size are kept.
pub fn cached<const D: usize>(bytes: f64) -> f64 {
    if bytes > HUGE_BYTES { 1.0 } else { (CACHE_BYTES / bytes).clamp(2.0, MOST_CACHED[D - 2]).floor() }
}

pub struct PencilSolver<'a, const D: usize> {
    pub system: &'a System<D>,
    pub control: &'a Control,
    pub effort: Effort,
    /// The system's term, with its internal variables as they are now.
    pub nonlinear: Option<Box<dyn NonlinearTerm>>,
    /// Added to A in every solve.
    pub tangent: Arc<[Patch]>,
    /// The shift at which Newton's next iteration may keep that tangent.
    pub tangent_serves: Option<f64>,
    pub newton_tolerance: f64,
    /// See [`SLACKS`].
    slacks: [f64; 2],
    /// The rate of each bore with limits in the last solve.
    pub limited_rates: Vec<f64>,
    fixed: &'a [bool],
    /// The one used last stands last.
    solvers: Vec<CachedSolver<'a, D>>,
    capacity: usize,
}

struct CachedSolver<'a, const D: usize> {
    shift: f64,
    solver: Solver<'a, D>,
    /// Whether the tangent has been set since it was used.
    is_stale: bool,
    /// By the bore.
    responses: FxHashMap<usize, Arc<Response>>,
}

/// The solution for a unit rate into one bore.
pub struct Response {
    pub values: Vec<f64>,
    /// The pressure in each bore.
    pub at_bores: Vec<f64>,
}

impl<'a, const D: usize> PencilSolver<'a, D> {
    pub fn new(system: &'a System<D>, control: &'a Control) -> Self {
        let capacity = cached::<D>(system.pencil.solver_bytes()) as usize;
        Self {
            system,
            control,
            effort: Effort::default(),
            nonlinear: system.nonlinear.as_ref().map(|term| term.boxed_clone()),
            tangent: Arc::default(),
            tangent_serves: None,
            newton_tolerance: newton::TOLERANCE,
            slacks: if system.is_eased { SLACKS } else { [1.0; 2] },
            limited_rates: vec![0.0; system.bores.len()],
            fixed: &system.fixed,
            solvers: Vec::new(),
            capacity,
        }
    }

    /// Runs `work` with other unknowns held fixed.
    pub fn holding<T>(&mut self, fixed: &[bool], work: impl FnOnce(&mut PencilSolver<'_, D>) -> T) -> T {
        self.release();
        let mut solver = PencilSolver {
            fixed,
            nonlinear: self.nonlinear.take(),
            tangent: Arc::default(),
            tangent_serves: None,
            limited_rates: self.limited_rates.clone(),
            solvers: Vec::new(),
            ..*self
        };
        let result = work(&mut solver);
        (self.nonlinear, self.effort) = (solver.nonlinear, solver.effort);
        result
    }

    /// Runs `work`, which builds bases, with solves as rough as this `tolerance` of the results allows. A step's errors would add up.
    pub fn roughly<T>(&mut self, tolerance: Option<f64>, work: impl FnOnce(&mut Self) -> T) -> T {
        let usual = self.slacks;
        let least = match tolerance.filter(|_| self.system.is_eased) {
            Some(tolerance) => (SLACK_PER_TOLERANCE * tolerance).clamp(SLACKS[0], 100.0 * SLACKS[0]),
            None => BASIS_SLACK,
        };
        self.slacks = [least, (1e3 * least).max(SLACKS[1])];
        let result = work(self);
        self.slacks = usual;
        result
    }

    pub fn unknowns(&self) -> usize {
        self.fixed.len()
    }

    /// Reports that this share of the integration is done.
    pub fn advance_to(&self, share: f64) {
        self.control.advance_to(0.05 + 0.9 * share);
    }

    pub fn nonlinear(&self) -> Option<&dyn NonlinearTerm> {
        self.nonlinear.as_deref()
    }

    pub fn activity(&self) -> Activity {
        self.nonlinear().map(NonlinearTerm::activity).unwrap_or_default()
    }

    /// See [`NonlinearTerm::accept`].
    pub fn accept(&mut self, time: f64) {
        self.nonlinear.iter_mut().for_each(|term| term.accept(time));
    }

    pub fn set_tangent(&mut self, tangent: Vec<Patch>) {
        self.tangent = tangent.into();
        self.solvers.iter_mut().for_each(|cached| cached.is_stale = true);
    }

    /// Frees the factorizations.
    pub fn release(&mut self) {
        self.solvers.clear();
    }

    /// The x with `(A + σM) x = rhs` in the free rows, which is 0 in the fixed ones. `weight` is the share of it that
    /// reaches the results.
    pub fn solve(&mut self, shift: f64, rhs: &[f64], weight: f64) -> Result<Vec<f64>, Failure> {
        self.solve_from(shift, rhs, vec![0.0; rhs.len()], weight)
    }

    fn solve_from(&mut self, shift: f64, rhs: &[f64], start: Vec<f64>, weight: f64) -> Result<Vec<f64>, Failure> {
        let [least, most] = self.slacks;
        let slack = (least / weight).clamp(least, most);
        self.solve_with_slack(shift, rhs, start, slack, least / slack)
    }

    /// With no shift, from `start` to this relative `residual`.
    pub fn solve_roughly(&mut self, rhs: &[f64], start: Vec<f64>, residual: f64) -> Result<Vec<f64>, Failure> {
        self.solve_with_slack(0.0, rhs, start, (residual / ITERATIVE_GOAL).max(1.0), 1.0)
    }

    /// The residual that is reported is `share` times its own.
    fn solve_with_slack(
        &mut self,
        shift: f64,
        rhs: &[f64],
        mut solution: Vec<f64>,
        slack: f64,
        share: f64,
    ) -> Result<Vec<f64>, Failure> {
        self.control.check()?;
        if rhs.iter().zip(self.fixed).all(|(&value, &fixed)| fixed || value == 0.0) {
            return Ok(vec![0.0; rhs.len()]);
        }
        let solver = &self.factorized(shift)?.solver;
        let before = solver.iterations();
        let residual = solver.solve(rhs, &mut solution, slack)? * share;
        self.effort.iterations += solver.iterations() - before;
        self.effort.solves += 1;
        self.effort.linear_residual = self.effort.linear_residual.max(residual);
        Ok(solution)
    }

    /// The same for an x whose fixed entries are the sums of `held`, and which may be near `guess`.
    pub fn solve_held(
        &mut self,
        shift: f64,
        mut rhs: Vec<f64>,
        held: &[(u32, f64)],
        guess: Option<&[f64]>,
    ) -> Result<Vec<f64>, Failure> {
        if held.iter().any(|entry| entry.1 != 0.0) {
            vectors::add(&mut rhs, &[(-1.0, &self.system.pencil.apply(1.0, shift, &self.lift(held)))]);
        }
        let start = guess.map_or_else(|| vec![0.0; rhs.len()], <[f64]>::to_vec);
        // Newton's method accepts a far larger residual than any solve leaves.
        let weight = if guess.is_some() { NEWTON_WEIGHT } else { 1.0 };
        let mut solution = self.solve_from(shift, &rhs, start, weight)?;
        vectors::add_sparse(&mut solution, 1.0, held);
        self.system.pencil.dofs.interpolate(&mut solution);
        Ok(solution)
    }

    /// It is kept for as long as its factorization serves.
    pub fn response(&mut self, shift: f64, bore: usize) -> Result<Arc<Response>, Failure> {
        if let Some(known) = self.factorized(shift)?.responses.get(&bore) {
            return Ok(known.clone());
        }
        let (bores, mut rhs) = (&self.system.bores, vec![0.0; self.unknowns()]);
        vectors::add_sparse(&mut rhs, 1.0, &bores[bore].weights);
        let values = self.solve_held(shift, rhs, &[], None)?;
        let mut at_bores: Vec<f64> = bores.iter().map(|other| mean(&other.weights, &values)).collect();
        at_bores[bore] += bores[bore].index.recip();
        Ok(self.factorized(shift)?.responses.entry(bore).or_insert(Arc::new(Response { values, at_bores })).clone())
    }

    /// The x whose fixed entries are the sums of `held`, and whose free ones are 0.
    pub fn lift(&self, held: &[(u32, f64)]) -> Vec<f64> {
        let mut lift = vec![0.0; self.unknowns()];
        vectors::add_sparse(&mut lift, 1.0, held);
        self.system.pencil.dofs.interpolate(&mut lift);
        lift
    }

    fn factorized(&mut self, shift: f64) -> Result<&mut CachedSolver<'a, D>, Failure> {
        let clock = Instant::now();
        let (solver, responses) = match self.solvers.iter().position(|cached| cached.shift == shift) {
            Some(index) => {
                let CachedSolver { mut solver, is_stale, mut responses, .. } = self.solvers.remove(index);
                if is_stale {
                    let _span = tracing::debug_span!("refactorize", shift, patches = self.tangent.len()).entered();
                    solver.update(self.tangent.clone())?;
                    responses.clear();
                }
                (solver, responses)
            }
            None => {
                if self.solvers.len() == self.capacity {
                    self.solvers.remove(0);
                }
                let _span = tracing::debug_span!("factorize", shift, unknowns = self.unknowns()).entered();
                self.effort.factorizations += 1;
                (
                    Solver::new(&self.system.pencil, shift, self.fixed, self.tangent.clone(), self.control)?,
                    FxHashMap::default(),
                )
            }
        };
        self.effort.factorize_seconds += clock.elapsed().as_secs_f64();
        Ok(self.solvers.push_mut(CachedSolver { shift, solver, is_stale: false, responses }))
    }
}
