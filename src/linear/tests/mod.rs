//! The solvers against a dense solve, and against each other.

mod iterative;
mod sample;

use faer::{Mat, linalg::solvers::Solve};
use nalgebra::DMatrix;

use self::sample::{BiotSample, MODULUS};
use super::*;

/// Steady, slow, fast and undrained, in 1/s.
const SHIFTS: [f64; 4] = [0.0, 1e-9, 1e-5, 1e12];

fn dense<const D: usize>(pencil: &Pencil<D>, shift: f64, tangent: &[Patch]) -> Mat<f64> {
    let size = DofMap::<D>::CELL;
    let (mut matrix, mut local) = (Mat::zeros(pencil.unknowns(), pencil.unknowns()), vec![0.0; size * size]);
    for (cell, &kind) in pencil.kinds.iter().enumerate() {
        pencil.matrices.fill(kind as usize, 1.0, shift, &mut local);
        let unknown = |i: usize| pencil.dofs.nodes_of(cell)[i / (D + 1)] as usize * (D + 1) + i % (D + 1);
        local.iter().enumerate().for_each(|(i, value)| matrix[(unknown(i % size), unknown(i / size))] += value);
    }
    for patch in pencil.patches.iter().chain(tangent) {
        for (i, &row) in patch.unknowns.iter().enumerate() {
            for (j, &column) in patch.unknowns.iter().enumerate() {
                matrix[(row as usize, column as usize)] += patch.entry(1.0, shift, i, j);
            }
        }
    }
    matrix
}

fn noise(length: usize) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..length).map(|_| random.f64() - 0.3).collect()
}

/// A load of one size in every scaled row.
fn load<const D: usize>(solver: &Solver<D>) -> Vec<f64> {
    let scales = &solver.system.row_scales;
    noise(scales.len())
        .iter()
        .zip(scales)
        .map(|(value, &scale)| if scale > 0.0 { value / scale } else { 7.0 })
        .collect()
}

fn solved<const D: usize>(solver: &Solver<D>, rhs: &[f64]) -> Vec<f64> {
    let mut solution = solver.system.fixed.iter().map(|&fixed| if fixed { f64::NAN } else { 0.0 }).collect::<Vec<_>>();
    solver.solve(rhs, &mut solution, 1.0).unwrap();
    solution
}

/// Holds the displacements and the pressures each to their own largest value.
fn assert_close<const D: usize>(dofs: &DofMap<D>, found: &[f64], expected: &[f64], tolerance: f64) {
    for pressures in [false, true] {
        let rows = || (0..found.len()).filter(|&i| pressures == (dofs.is_scalar(i) || i >= dofs.nodes * (D + 1)));
        let largest = rows().map(|i| expected[i].abs()).fold(0.0, f64::max);
        for i in rows() {
            assert!((found[i] - expected[i]).abs() <= tolerance * largest, "{i}: {} for {}", found[i], expected[i]);
        }
    }
}

fn assert_matches_dense<const D: usize>(solver: &Solver<D>) {
    let system = &solver.system;
    let (matrix, rhs) = (dense(system.operator.pencil, system.shift(), &system.tangent), load(solver));
    let free: Vec<usize> = (0..rhs.len()).filter(|&i| !system.fixed[i]).collect();
    let scaled = Mat::from_fn(free.len(), free.len(), |i, j| {
        system.row_scales[free[i]] * matrix[(free[i], free[j])] * system.column_scale(free[j])
    });
    let x =
        scaled.partial_piv_lu().solve(Mat::from_fn(free.len(), 1, |i, _| system.row_scales[free[i]] * rhs[free[i]]));
    let mut expected = vec![0.0; rhs.len()];
    free.iter().enumerate().for_each(|(i, &unknown)| expected[unknown] = x[(i, 0)] * system.column_scale(unknown));
    assert_close(system.dofs(), &solved(solver, &rhs), &expected, 1e-7);
    // Refinement must not be what hides a wrong factor.
    let mut unrefined = vec![0.0; rhs.len()];
    solver.direct.get().unwrap().solve(system, &rhs, &mut unrefined).unwrap();
    assert_close(system.dofs(), &unrefined, &expected, 1e-6);
}

fn assert_same_on_any_threads(solve: impl Fn() -> Vec<f64> + Sync) {
    let on = |threads: usize| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(&solve);
    assert!(on(1) == on(3));
}

fn check<const D: usize>(sample: BiotSample<D>) {
    let (pencil, fixed) = sample.build();
    for shift in SHIFTS {
        assert_matches_dense(&Solver::new(&pencil, shift, &fixed, Arc::default(), &Control::default()).unwrap());
    }
}

#[test]
fn products_match_the_dense_matrix() {
    let (mut pencil, _) = BiotSample { conduit: true, contrast: 10.0, ..BiotSample::cracked([13, 9], 1.0) }.build();
    pencil.patches.iter_mut().for_each(|patch| patch.storage = Some(patch.stiffness.transpose()));
    let (matrix, x) = (dense(&pencil, 0.5, &[]), noise(pencil.unknowns()));
    let (product, transposed) = (pencil.apply(2.0, 1.0, &x), pencil.apply_transposed(2.0, 1.0, &x));
    let diagonal = pencil.diagonal(2.0, 1.0);
    for (found, matrix) in [(product, matrix.as_ref()), (transposed, matrix.transpose())] {
        for i in 0..x.len() {
            let terms = || (0..x.len()).map(|j| 2.0 * matrix[(i, j)] * x[j]);
            assert!((found[i] - terms().sum::<f64>()).abs() <= 1e-13 * terms().map(f64::abs).sum::<f64>());
            assert!((diagonal[i] / matrix[(i, i)] - 2.0).abs() < 1e-13);
        }
    }
}

#[test]
fn plane_grids_match_a_dense_solve() {
    check(BiotSample::plain([20, 16]));
    check(BiotSample::plain([1, 1]));
    check(BiotSample::plain([1, 70]));
    check(BiotSample { compressibility: 0.0, ..BiotSample::cracked([17, 14], 0.0) });
    check(BiotSample { growth: 1.3, contrast: 1e6, conduit: true, ..BiotSample::cracked([15, 13], 4.0) });
}

#[test]
fn solid_grids_match_a_dense_solve() {
    check(BiotSample::plain([6, 5, 4]));
    check(BiotSample { compressibility: 0.0, conduit: true, ..BiotSample::cracked([5, 6, 4], 1.0) });
}

#[test]
fn any_unknowns_may_be_fixed() {
    let (pencil, clamped) = BiotSample::cracked([16, 12], 1.0).build();
    let random = noise(clamped.len());
    let patterns: [&dyn Fn(usize) -> bool; 4] = [&|i| i % 3 == 2, &|i| random[i] > 0.2, &|i| i < 400, &|_| true];
    for pattern in patterns {
        let fixed: Vec<bool> = (0..clamped.len()).map(|i| clamped[i] || pattern(i)).collect();
        assert_matches_dense(&Solver::new(&pencil, 1e-5, &fixed, Arc::default(), &Control::default()).unwrap());
    }
}

#[test]
fn unknowns_with_no_diagonal_are_pivoted() {
    let (mut pencil, mut fixed) = BiotSample::plain([8, 8]).build();
    let (first, node) = (pencil.unknowns() as u32, pencil.dofs.nodes_of(30)[0]);
    let stiffness = DMatrix::from_row_slice(3, 3, &[0.0, 1.0, -2.0, -MODULUS, 0.0, 1.0, 0.0, 1.0, 0.0]);
    pencil.patches.push(Patch {
        cells: vec![30],
        unknowns: vec![3 * node, first, first + 1],
        stiffness,
        storage: None,
    });
    pencil.dofs.unknowns += 2;
    fixed.extend([false; 2]);
    assert_matches_dense(&Solver::new(&pencil, 1e-5, &fixed, Arc::default(), &Control::default()).unwrap());
}

#[test]
fn updates_follow_the_tangent() {
    let (pencil, fixed) = BiotSample::cracked([18, 15], 0.0).build();
    let (mut tangent, control) = (BiotSample::cracked([18, 15], 1.0).build().0.patches, Control::default());
    let mut solver = Solver::new(&pencil, 1e-5, &fixed, tangent[..].into(), &control).unwrap();
    for changed in [0..2, 0..0, 5..tangent.len()] {
        tangent[changed].iter_mut().for_each(|patch| patch.stiffness *= 0.1);
        solver.update(tangent[..].into()).unwrap();
        assert!(solver.system.tangent.iter().zip(&tangent).all(|(held, given)| held.stiffness == given.stiffness));
        assert_matches_dense(&solver);
    }
}

#[test]
fn singular_systems_fail_with_the_field() {
    let (pencil, clamped) = BiotSample::plain([24, 20]).build();
    for (field, name) in [(1, "displacement"), (2, "pressure")] {
        let fixed: Vec<bool> = (0..clamped.len()).map(|i| clamped[i] && i % 3 != field).collect();
        let failure = Solver::new(&pencil, 0.0, &fixed, Arc::default(), &Control::default()).err().unwrap();
        assert!(failure.to_string().contains(&format!("nothing determines the {name}")), "{failure}");
    }
}

#[test]
fn a_load_that_is_no_number_fails_and_no_load_gives_zeros() {
    let ((pencil, fixed), control) = (BiotSample::plain([6, 6]).build(), Control::default());
    let solver = Solver::new(&pencil, 1.0, &fixed, Arc::default(), &control).unwrap();
    let mut solution = vec![1.0; fixed.len()];
    assert!(matches!(solver.solve(&vec![f64::NAN; fixed.len()], &mut solution, 1.0), Err(Failure::Numerical(_))));
    assert_eq!(solver.solve(&vec![0.0; fixed.len()], &mut solution, 1.0).unwrap(), 0.0);
    assert!(solution.iter().all(|&value| value == 0.0));
    control.cancel();
    assert!(matches!(solver.solve(&load(&solver), &mut solution, 1.0), Err(Failure::Cancelled)));
    assert!(matches!(Solver::new(&pencil, 1.0, &fixed, Arc::default(), &control), Err(Failure::Cancelled)));
}

#[test]
fn threads_do_not_change_a_bit() {
    let (pencil, fixed) = BiotSample::cracked([150, 140], 1.0).build();
    assert_same_on_any_threads(|| {
        let control = Control::default();
        let solver = Solver::new(&pencil, 1e-5, &fixed, Arc::default(), &control).unwrap();
        solved(&solver, &load(&solver))
    });
}
