//! Chooses the solver, from what each is expected to take.
//!
//! `irregular` is the share of the cells, from 0 to 1, that have a matrix of their own or touch a patch.

use super::{grid::GridCounts, iterative::BASIS_BYTES};

/// The solves for each matrix that the choice of solver reckons with: about those of one Krylov basis in time.
const SOLVES: f64 = 15.0;
/// Work that nobody waits for: about a second and a half of one core.
const QUICK: f64 = 3e10;
/// The share that the choice on a tensor grid reckons with: that of a crack or two. The solvers' memories differ tenfold
/// where the choice is close, so it goes by the grid's shape alone, which a forecast knows too.
const USUALLY_IRREGULAR: f64 = 0.06;
/// The most bytes that the direct solver may take in the place of the iterative one. Its time would be hours beyond.
pub const FALLBACK_BYTES: f64 = 2e10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SolverKind {
    Direct,
    Iterative,
}

/// Work is counted in the multiplications of a large matrix product.
pub struct Cost {
    pub bytes: f64,
    setup: f64,
    solve: f64,
}

/// The faster solver, unless the direct one is quick anyway: it is exact to rounding, and takes any matrix.
/// In a plane it is the faster at any size that fits in memory.
pub fn choose<const D: usize>(grid: &GridCounts, irregular: f64) -> SolverKind {
    let work = |cost: Cost| cost.setup + SOLVES * cost.solve;
    let iterates = D > 2 && work(direct::<D>(grid, irregular)) > work(iterative(grid, irregular)).max(QUICK);
    if iterates { SolverKind::Iterative } else { SolverKind::Direct }
}

/// The same for a tensor grid, where the direct solver also stands in for an iterative one that would stall.
pub fn choose_by_shape<const D: usize>(grid: &GridCounts, stalls_multigrid: bool) -> SolverKind {
    let stands_in = stalls_multigrid && direct::<D>(grid, USUALLY_IRREGULAR).bytes <= FALLBACK_BYTES / 2.0;
    if stands_in { SolverKind::Direct } else { choose::<D>(grid, USUALLY_IRREGULAR) }
}

pub fn bytes<const D: usize>(kind: SolverKind, grid: &GridCounts, irregular: f64) -> f64 {
    match kind {
        SolverKind::Direct => direct::<D>(grid, irregular).bytes,
        SolverKind::Iterative => iterative(grid, irregular).bytes,
    }
}

/// A subdomain is taken to have a factor of its own if it may hold an irregular cell.
///
/// The counts of entries and multiplications are those of dense LU. The other factors are rough prices, in
/// multiplications, of what memory bounds: 2000 to analyse a cell, 40 for an entry of an extend-add or of a cell's
/// product, and 16 to fetch an entry of a factor. They need only rank the two solvers.
pub fn direct<const D: usize>(grid: &GridCounts, irregular: f64) -> Cost {
    let (fields, cells) = ((D + 1) as f64, grid.cells);
    // Ten vectors of scales, residuals and numbers.
    let mut cost = Cost { bytes: 80.0 * fields * cells, setup: 2e3 * cells, solve: 40.0 * fields * fields * cells };
    let mut updates = 0.0f64;
    for &[subdomains, separator, boundary] in &grid.levels {
        let (pivots, rest) = (fields * separator, fields * boundary);
        // Irregular cells lie on surfaces, which meet a share of the subdomains that grows with their side.
        let unshared = (irregular * (cells / subdomains).powf(1.0 / D as f64)).min(1.0);
        // Regular ones differ only by lying low, between or high along each axis.
        let patterns = (subdomains * unshared + 3f64.powi(D as i32)).min(subdomains);
        let entries = pivots * (pivots + 2.0 * rest);
        cost.bytes += 8.0 * (patterns * entries + subdomains * (pivots + rest));
        cost.setup += patterns * (pivots * (pivots * pivots / 3.0 + pivots * rest + rest * rest) + 40.0 * rest * rest);
        cost.solve += entries * (subdomains + 16.0 * patterns);
        // Depth first, only a few update matrices of one level are alive at once.
        updates = updates.max(rest * rest * subdomains.min(6.0));
    }
    cost.bytes += 8.0 * updates;
    cost
}

/// A point takes 800 bytes in the levels' vectors and transfers,
/// its share of the Krylov basis, and 4500 bytes if its stencils are its own. The work is a rough price for some tens
/// of iterations that memory bounds; it need only rank the two solvers.
fn iterative(grid: &GridCounts, irregular: f64) -> Cost {
    // An irregular cell spoils the stencils around it, on every level.
    let unshared = (4.0 * irregular).min(1.0);
    Cost {
        bytes: grid.vertices * (800.0 + BASIS_BYTES + 4500.0 * unshared),
        setup: grid.vertices * 1.2e5 * (1.0 + unshared),
        solve: grid.vertices * 1.5e5 * (1.0 + unshared),
    }
}
