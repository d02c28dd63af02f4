//! The iterative solver against the direct one.

use super::*;
use crate::linear::grid::GridCounts;

fn iterative<'a, const D: usize>(
    (pencil, fixed): &'a (Pencil<D>, Vec<bool>),
    shift: f64,
    tangent: &[Patch],
    control: &'a Control,
) -> Solver<'a, D> {
    Solver::with(SolverKind::Iterative, SystemMatrix::new(pencil, shift, fixed, tangent.into(), control).unwrap())
        .unwrap()
}

/// Gives the iterations that it took.
fn assert_matches_direct<const D: usize>(solver: &Solver<D>) -> usize {
    let SystemMatrix { operator, fixed, tangent, control, .. } = &solver.system;
    let system = SystemMatrix::new(operator.pencil, operator.m, fixed, tangent.clone(), control).unwrap();
    let (rhs, before) = (load(solver), solver.iterations());
    let expected = solved(&Solver::with(SolverKind::Direct, system).unwrap(), &rhs);
    assert_close(&operator.pencil.dofs, &solved(solver, &rhs), &expected, 1e-6);
    assert!(solver.direct.get().is_none(), "it fell back to the direct solver");
    solver.iterations() - before
}

#[test]
fn hard_cases_agree_in_few_iterations() {
    let cracked = |law: f64| BiotSample::cracked([10, 9, 8], law);
    let cases = [
        ("steady", BiotSample::plain([10, 9, 8]), 0.0),
        ("open", cracked(0.0), 1e-7),
        ("welded", cracked(100.0), 1e-7),
        ("undrained", BiotSample { compressibility: 0.0, ..cracked(1.0) }, 1e12),
        ("contrast", BiotSample { contrast: 1e6, ..cracked(1.0) }, 1e-9),
        ("graded", BiotSample { growth: 1.8, ..cracked(1.0) }, 1e-7),
        ("conduit", BiotSample { conduit: true, ..cracked(0.0) }, 1e-9),
        ("one cell thick", BiotSample::cracked([24, 20, 1], 1.0), 1e-7),
    ];
    for (name, sample, shift) in cases {
        let iterations = assert_matches_direct(&iterative(&sample.build(), shift, &[], &Control::default()));
        assert!((1..40).contains(&iterations), "{name}: {iterations}");
    }
}

#[test]
fn a_slack_saves_iterations_and_a_start_keeps_those_that_were_made() {
    let system = BiotSample { growth: 1.8, ..BiotSample::cracked([10, 9, 8], 1.0) }.build();
    let control = Control::default();
    let solver = iterative(&system, 1e-7, &[], &control);
    let (rhs, mut solution) = (load(&solver), vec![0.0; system.1.len()]);
    let rough = solver.solve(&rhs, &mut solution, 1e5).unwrap();
    let first = solver.iterations();
    let exact = solver.solve(&rhs, &mut solution, 1.0).unwrap();
    let second = solver.iterations() - first;
    assert!(exact <= 1e-9 && (1e-8..=1e-4).contains(&rough), "{rough}, then {exact}");
    let whole = assert_matches_direct(&solver);
    assert!(first < whole && second < whole, "{first} and {second}, of {whole}");
    assert_close(&system.0.dofs, &solution, &solved(&solver, &rhs), 1e-6);
}

#[test]
fn iterations_stay_bounded_beside_an_open_crack() {
    let [coarse, fine] = [24, 96].map(|cells| {
        assert_matches_direct(&iterative(&BiotSample::cracked([cells; 2], 0.0).build(), 1e-9, &[], &Control::default()))
    });
    assert!(fine < 2 * coarse, "{coarse} became {fine}");
}

#[test]
fn tractions_that_are_unknowns_of_their_own_are_eliminated() {
    let mut system = BiotSample::cracked([30, 24], 1.0).build();
    for patch in &mut system.0.patches {
        // The same springs, as [0 K; -I I] on the unknowns and a copy of them.
        let (size, first) = (patch.unknowns.len(), system.1.len() as u32);
        let mut stiffness = DMatrix::identity(2 * size, 2 * size);
        stiffness.view_mut((0, 0), (size, size)).fill(0.0);
        stiffness.view_mut((0, size), (size, size)).copy_from(&patch.stiffness);
        stiffness.view_mut((size, 0), (size, size)).fill_diagonal(-1.0);
        patch.stiffness = stiffness;
        patch.unknowns.extend(first..first + size as u32);
        system.1.extend(vec![false; size]);
    }
    system.0.dofs.unknowns = system.1.len();
    assert!(assert_matches_direct(&iterative(&system, 1e-7, &[], &Control::default())) < 25);
}

#[test]
fn updates_follow_the_tangent() {
    let (system, control) = (BiotSample::cracked([30, 24], 0.0).build(), Control::default());
    let mut tangent = BiotSample::cracked([30, 24], 1.0).build().0.patches;
    let mut solver = iterative(&system, 1e-7, &tangent, &control);
    tangent[3..].iter_mut().for_each(|patch| patch.stiffness *= 0.01);
    solver.update(tangent[..].into()).unwrap();
    assert!(assert_matches_direct(&solver) < 25);
}

fn indefinite() -> (Pencil<2>, Vec<bool>) {
    let mut system = BiotSample::plain([24, 24]).build();
    for cell in 0..24 * 24 {
        let (unknowns, stiffness) = (vec![3 * system.0.dofs.nodes_of(cell)[0]], DMatrix::repeat(1, 1, -4.0 * MODULUS));
        system.0.patches.push(Patch { cells: vec![cell], unknowns, stiffness, storage: None });
    }
    system
}

#[test]
fn an_indefinite_matrix_falls_back_to_the_direct_solver() {
    let (system, control) = (indefinite(), Control::default());
    let solver = iterative(&system, 1e-7, &[], &control);
    solved(&solver, &load(&solver));
    assert!(solver.iterations() > 0);
    assert_matches_dense(&solver);
}

#[test]
fn the_fallback_keeps_to_the_job_s_memory() {
    struct Limit(u64);
    impl crate::control::MemoryBudget for Limit {
        fn limit(&self) -> u64 {
            self.0
        }

        fn reserve(&self, bytes: u64, _: &Control) -> Result<(), Failure> {
            assert!(bytes <= self.0);
            Ok(())
        }
    }
    let system = indefinite();
    let [short, ample] = [1 << 10, 1 << 30].map(|spare: u64| {
        let control = Control::default().with_memory(Arc::new(Limit((1 << 30) + spare)));
        control.reserve(1 << 30).unwrap();
        let solver = iterative(&system, 1e-7, &[], &control);
        solver.solve(&load(&solver), &mut vec![0.0; system.1.len()], 1.0)
    });
    assert!(matches!(short, Err(Failure::Numerical(reason)) if reason.contains("more memory")) && ample.is_ok());
}

#[test]
fn a_floating_body_fails() {
    let (mut system, control) = (BiotSample::plain([24, 24]).build(), Control::default());
    system.1.fill(false);
    let solver = iterative(&system, 1e-7, &[], &control);
    assert!(matches!(solver.solve(&load(&solver), &mut vec![0.0; system.1.len()], 1.0), Err(Failure::Numerical(_))));
}

#[test]
fn threads_do_not_change_a_bit() {
    let system = BiotSample::cracked([9, 9, 80], 1.0).build();
    assert_same_on_any_threads(|| {
        let control = Control::default();
        let solver = iterative(&system, 1e-7, &[], &control);
        solved(&solver, &load(&solver))
    });
}

#[test]
fn only_large_solids_are_solved_iteratively() {
    assert_eq!(cost::choose::<3>(&GridCounts::of_shape([10; 3]), 0.2), SolverKind::Direct);
    assert_eq!(cost::choose::<3>(&GridCounts::of_shape([25; 3]), 0.1), SolverKind::Iterative);
    assert_eq!(cost::choose::<2>(&GridCounts::of_shape([2000; 2]), 0.0), SolverKind::Direct);
}
