"""The rock and grid of ../solid.py without its faults, by MKL PARDISO. Usage: pardiso_solid.py CELLS SOLVES

It does the least that a direct solver must: one symmetric factorization and the solves, with no files.
"""

import json
import os
import sys
from functools import reduce
from pathlib import Path

for library in Path(sys.prefix, "lib").glob("libmkl_rt.so*"):
    os.environ.setdefault("PYPARDISO_MKL_RT", str(library))

import numpy as np
import scipy.sparse as sp
from pypardiso import PyPardisoSolver

# km, GPa and days. Poisson's ratio is 1/4, so Lamé's constants are equal.
SIDE, SHEAR, BIOT, COMPRESSIBILITY, MOBILITY, STEP = 2.0, 10.0, 0.8, 0.1, 8.64e-4, 10.0
VALUE = 3  # in place of an axis: no derivative


def biot_matrix(cells: int) -> sp.csr_matrix:
    """One implicit step on Q1 cells, node by node, with the flow rows negated so that it is symmetric."""
    width, ones = SIDE / cells, np.ones(cells)
    shares = np.r_[1, 2 * ones[1:], 1]
    slope = sp.diags([ones / 2, np.r_[-0.5, 0 * ones[1:], 0.5], -ones / 2], [-1, 0, 1])
    line = {
        (False, False): sp.diags([ones, 2 * shares, ones], [-1, 0, 1]) * (width / 6),
        (True, True): sp.diags([-ones, shares, -ones], [-1, 0, 1]) / width,
        (True, False): slope,
        (False, True): slope.T,
    }

    def integral(test: int, trial: int) -> sp.csr_matrix:
        return reduce(sp.kron, [line[test == axis, trial == axis] for axis in (2, 1, 0)]).tocsr()

    laplacian = sum(integral(axis, axis) for axis in range(3))
    blocks = [
        [SHEAR * (integral(i, j) + integral(j, i) + (i == j) * laplacian) for j in range(3)]
        + [-BIOT * integral(i, VALUE)]
        for i in range(3)
    ]
    flow = COMPRESSIBILITY * integral(VALUE, VALUE) + STEP * MOBILITY * laplacian
    blocks.append([-BIOT * integral(VALUE, j) for j in range(3)] + [-flow])

    z, y, x = np.indices([cells + 1] * 3).reshape(3, -1)
    is_free = np.column_stack([(z > 0) & (x % cells > 0), (z > 0) & (y % cells > 0), z > 0, z < cells])
    node, field = np.nonzero(is_free)
    free = field * z.size + node
    matrix = sp.bmat(blocks, format="csr")[free][:, free]
    # Whole 4 x 4 blocks, zeros included, let PARDISO order nodes instead of unknowns.
    pattern = sp.triu(integral(VALUE, VALUE)[node][:, node].sorted_indices())
    upper = pattern.tocsr()
    upper.data[:] = np.asarray(matrix[pattern.row, pattern.col]).ravel()
    return upper


def main() -> None:
    cells, solves = map(int, sys.argv[1:])
    upper = biot_matrix(cells)
    solver = PyPardisoSolver(mtype=-2)
    # Parallel METIS, diagonal pivots, no perturbation and no refinement: the matrix is quasi-definite.
    for key, value in {1: 1, 2: 3, 8: 0, 10: 30, 21: 0}.items():
        solver.set_iparm(key, value)
    load = np.ones(upper.shape[0])
    for phase in [12] + [33] * solves:
        solver.set_phase(phase)  # the public solve() would compare the whole matrix each time
        solution = solver._call_pardiso(upper, load)
    residual = upper @ solution + upper.T @ solution - upper.diagonal() * solution - load
    if not np.linalg.norm(residual) < 1e-8 * np.linalg.norm(load):
        sys.exit("PARDISO did not solve the system")
    print(json.dumps({"solver": {"unknowns": upper.shape[0], "solves": solves, "iterations": 0}}))


if __name__ == "__main__":
    main()
