"""The steady state of the paper's embedded case from scikit-fem, with P2 triangles on a mesh that fits the crack."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.linalg import splu
from scipy.spatial import KDTree
from skfem import Basis, BilinearForm, ElementTriP2, FacetBasis, LinearForm, MeshTri

Array = NDArray[np.float64]

# km, MPa, h. Poisson's ratio is 1/4, so Lame's two constants are equal.
SHEAR, ALPHA, MOBILITY = 22000.0, 0.25, 1.8e-7
WELL, RADIUS, RATE = -0.25, 0.1, 1e-5
TIP, SLOPE = 0.25, 0.6
TANGENT = np.array([1, SLOPE]) / np.hypot(1, SLOPE)
NORMAL = np.array([-TANGENT[1], TANGENT[0]])


@dataclass
class Fitted:
    """Each trace is keyed as the crack files' columns are, such as `flux_plus`, and given at `along`."""

    along: Array
    traces: dict[str, Array]
    well_pressure: float


def slit_mesh(cells: int) -> MeshTri:
    """A grid that is graded towards the tips, cut along y = 0 between them, and sheared onto the crack."""
    rising = np.linspace(0, 1, cells // 4 + 1) ** 1.5 * TIP
    half = np.concatenate([TIP - rising[::-1], TIP + rising[1:]])
    heights = np.linspace(0, 1, cells // 2 + 1) ** 1.5 / 2
    grid = MeshTri.init_tensor(*(np.concatenate([-line[:0:-1], line]) for line in (half, heights)))
    x, y = grid.p
    doubled = np.flatnonzero((y == 0) & (abs(x) < TIP))
    upper = np.arange(x.size)
    upper[doubled] = x.size + np.arange(doubled.size)
    points = np.array([x, y + SLOPE * np.clip(x, -TIP, TIP) * (1 - 2 * abs(y))])
    triangles = np.where(y[grid.t].mean(axis=0) > 0, upper[grid.t], grid.t)
    return MeshTri(np.ascontiguousarray(np.hstack([points, points[:, doubled]])), triangles)


def lips(mesh: MeshTri) -> list[FacetBasis]:
    """The minus and the plus lip."""
    facets = mesh.boundary_facets()
    facets = facets[abs(mesh.p[:, mesh.facets[:, facets]].mean(axis=1)).max(axis=0) < 0.4]
    above = NORMAL @ mesh.p[:, mesh.t[:, mesh.f2t[0, facets]]].mean(axis=1) > 0
    return [FacetBasis(mesh, ElementTriP2(), facets=facets[side], intorder=4) for side in (~above, above)]


def jump_product(basis: Basis, minus: FacetBasis, plus: FacetBasis) -> sp.csr_matrix:
    """The matrix of the integral of [[a]] [[b]] over the crack."""
    lower, upper = (basis.get_dofs(lip.find).flatten() for lip in (minus, plus))
    twins = lower[KDTree(basis.doflocs[:, lower].T).query(basis.doflocs[:, upper].T)[1]]
    identity = sp.identity(basis.N, format="csr")
    jump = identity[upper] - identity[twins]
    return jump.T @ BilinearForm(lambda a, b, _: a * b).assemble(plus)[upper][:, upper] @ jump


def solve_free(matrix: sp.csr_matrix, load: Array, free: NDArray[np.bool_]) -> Array:
    solution = np.zeros_like(load)
    factor = splu(matrix[free][:, free].tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    solution[free] = factor.solve(load[free])
    return solution


def source(test: Any, at: Any) -> Any:
    r = np.minimum(np.hypot(*(at.x - WELL)) / RADIUS, 1)
    return RATE * 7 / (np.pi * RADIUS**2) * (1 - r) ** 4 * (4 * r + 1) * test


def solve(stiffness: float, transmissivity: float, cells: int = 96) -> Fitted:
    mesh = slit_mesh(cells)
    basis, (minus, plus) = Basis(mesh, ElementTriP2()), lips(mesh)
    jumps = jump_product(basis, minus, plus)
    xx, xy, yy = (
        BilinearForm(lambda a, b, _, i=i, j=j: a.grad[j] * b.grad[i]).assemble(basis)
        for i, j in ((0, 0), (0, 1), (1, 1))
    )
    inside = abs(basis.doflocs) < 0.5 - 1e-12
    flow = MOBILITY * (xx + yy) + transmissivity * jumps
    pressure = solve_free(flow, LinearForm(source).assemble(basis), inside.all(axis=0))

    cross, springs = SHEAR * (xy + xy.T), stiffness * jumps
    elastic = sp.bmat([[SHEAR * (3 * xx + yy) + springs, cross], [cross, SHEAR * (3 * yy + xx) + springs]], "csr")
    swelling = [BilinearForm(lambda p, v, _, i=i: ALPHA * p * v.grad[i]).assemble(basis) @ pressure for i in (0, 1)]
    displacement = solve_free(elastic, np.concatenate(swelling), np.tile(inside[0], 2)).reshape(2, -1)

    traces = {}
    for side, lip in (("minus", minus), ("plus", plus)):
        # The middle one of each facet's three Gauss points.
        x = np.asarray(lip.global_coordinates())[0, :, 1]
        order = np.argsort(x)
        p = lip.interpolate(pressure)
        gradient = np.array([lip.interpolate(component).grad[:, order, 1] for component in displacement])
        mean_part = SHEAR * np.trace(gradient) - ALPHA * np.asarray(p)[order, 1]
        traction = SHEAR * np.einsum("ijk,j->ik", gradient + gradient.swapaxes(0, 1), NORMAL)
        traces[f"flux_{side}"] = -MOBILITY * NORMAL @ p.grad[:, order, 1]
        traces[f"normal_traction_{side}"] = NORMAL @ traction + mean_part
        traces[f"shear_traction_{side}"] = TANGENT @ traction
    well = basis.probes(np.full((2, 1), WELL)) @ pressure
    return Fitted((x[order] + TIP) / (2 * TIP), traces, float(well[0]))
