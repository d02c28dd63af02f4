"""Body-fitted reference solver for plane-strain Biot poroelasticity with cracks.

usage: fitted.py CASE.json [--size H] > expected.json

Space: Taylor-Hood P4/P3 on graded triangles with quadratic edges. Every triangle starts with
its own nodes, which are then glued across all edges but the cracks: tips stay single-valued
and junctions split per sector. Time: shift-invert Lanczos, each mode integrated exactly.
The case is solved at sizes H and 2H; their difference is the reported uncertainty.

Choices the case format leaves open: a well is 7/(pi R^2) (1 - r/R)^4 (1 + 4 r/R) for r < R;
a spline is the natural cubic in chord length; 1 D = 9.869233e-13 m2. Only what the reference
cases use is supported.
"""

import argparse
import json
import re
import sys
from collections.abc import Iterator
from typing import Any, TypeAlias

import gmsh
import numpy as np
import scipy.sparse as sp
from numpy.linalg import norm
from pypardiso import PyPardisoSolver
from scipy.interpolate import make_interp_spline
from scipy.linalg import eigh_tridiagonal
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree
from scipy.special import exprel, roots_sh_legendre
import itertools
import functools
import operator

Array: TypeAlias = Any  # NumPy's, of any shape
Sparse: TypeAlias = sp.csr_array
Json: TypeAlias = dict[str, Any]
Dimension = tuple[int, int, int]  # powers of length, pressure, time

ORDER = 4  # of the displacement; the pressure is one lower
PENALTY = 1e7  # "infinite" T, or one infinite entry of K, relative to the rock across the domain
LENGTH, PRESSURE, TIME = (1, 0, 0), (0, 1, 0), (0, 0, 1)
UNITS: dict[str, tuple[float, Dimension]] = {
    "1": (1, (0, 0, 0)), "m": (1, LENGTH), "km": (1e3, LENGTH),
    "Pa": (1, PRESSURE), "kPa": (1e3, PRESSURE), "MPa": (1e6, PRESSURE), "GPa": (1e9, PRESSURE),
    "s": (1, TIME), "h": (3600, TIME), "day": (86400, TIME),
    "D": (9.869233e-13, (2, 0, 0)), "mD": (9.869233e-16, (2, 0, 0)), "cP": (1e-3, (0, 1, 1)),
}
SIDES = {"xmin": (0, 0), "xmax": (0, 1), "ymin": (1, 0), "ymax": (1, 1)}  # axis, end
GAUSS, WEIGHTS = roots_sh_legendre(ORDER + 2)  # on [0, 1]; collapsed below onto the unit triangle
CELL_POINTS = np.c_[np.repeat(GAUSS, len(GAUSS)), np.outer(1 - GAUSS, GAUSS).ravel()]
CELL_WEIGHTS = np.outer(WEIGHTS * (1 - GAUSS), WEIGHTS).ravel()


def require(condition: Any, message: str) -> None:
    if not condition:
        raise SystemExit(f"fitted: {message}")


def contains(outline: Array, points: Array) -> Array:
    inside, (x, y) = np.zeros(len(points), bool), points.T
    for a, b in zip(outline, np.roll(outline, -1, 0), strict=False):
        if a[1] != b[1]:
            inside ^= ((a[1] > y) != (b[1] > y)) & (x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]))
    return inside


class Case:
    """A case file, read in its own unit system."""

    def __init__(self, data: Json) -> None:
        self.data = data
        names = {"length": "m", "pressure": "Pa", "time": "s"} | data.get("units", {})
        self.base = np.array([UNITS[names[k]][0] for k in ("length", "pressure", "time")], float)
        self.times = self.value(data["time"].get("outputs", [data["time"]["end"]]), TIME)
        self.cracks, self.wells, self.regions, self.probes = (
            data.get(key, []) for key in ("cracks", "wells", "regions", "probes"))
        self.box = self.value([data["domain"]["min"], data["domain"]["max"]], LENGTH)
        self.span = float(np.ptp(self.box, axis=0).max())
        self.outlines = [self.outline(shape) for shape in ({"box": data["domain"]}, *self.regions)]
        require(self.box.shape == (2, 2) and np.ndim(self.times) == 1 and "initial" not in data,
                "needs 2D, a list of output times and no initial pressure")
        require(not any(c.get("conductivity") or c.get("friction", {}).get("slips")
                        for c in self.cracks), "no flow along cracks, no frictional slip")

    def value(self, item: Any, dimension: Dimension) -> Any:
        """A number, a string with a unit, or a list of those, in the case's units."""
        if isinstance(item, list):
            return np.array([self.value(entry, dimension) for entry in item])
        if not isinstance(item, str) or item == "infinite":
            return np.inf if item == "infinite" else float(item)
        number, unit = item.split(maxsplit=1)
        result, found = float(number), np.zeros(3)
        for index, part in enumerate(unit.split("/")):
            for name, digit in re.findall(r"([A-Za-z]+|1)(\d?)", part):
                power = int(digit or 1) * (-1 if index else 1)
                result *= float(UNITS[name][0]) ** power
                found += power * np.array(UNITS[name][1])
        require(np.array_equal(found, dimension), f"wrong dimension in {item!r}")
        return result / np.prod(self.base ** found)

    def outline(self, region: Json) -> Array:
        """A region's corners. A polygon must lie within the domain."""
        if "polygon" in region:
            return self.value(region["polygon"], LENGTH)
        (x0, y0), (x1, y1) = np.clip(self.value([region["box"]["min"], region["box"]["max"]], LENGTH), *self.box)
        return np.array([[x0, y0], [x1, y0], [x1, y1], [x0, y1]])

    def steps(self, item: Any, dimension: Dimension) -> list[tuple[float, float]]:
        """A schedule as (time, increment) pairs."""
        item = item if isinstance(item, dict) else {"times": [0], "values": [item]}
        require(item.get("interpolation", "step") == "step", "only step schedules")
        rises = np.diff(self.value(item["values"], dimension), prepend=0)
        return [(t, rise) for t, rise in zip(self.value(item["times"], TIME), rises, strict=False) if rise]

    def material(self, points: Array) -> Array:
        """Rows lambda, G, alpha, beta, kx/eta, ky/eta; a column per point."""
        table = np.zeros((6, len(points)))
        for outline, region in zip(self.outlines, [self.data, *self.regions], strict=False):
            m = self.data["material"] | region["material"]
            require(not {"youngs_modulus", "biot_modulus"} & m.keys(), "give G and beta")
            shear, nu = self.value(m["shear_modulus"], PRESSURE), m["poisson_ratio"]
            mobility = np.ones(2) * self.value(m["permeability"], (2, 0, 0))
            mobility /= self.value(m["viscosity"], (0, 1, 1))
            row = [2 * shear * nu / (1 - 2 * nu), shear, m["biot_coefficient"],
                   self.value(m["compressibility"], (0, -1, 0)), *mobility]
            table[:, contains(outline, points)] = np.array(row)[:, None]
        require((table[3] > 0).all(), "needs a compressibility above 0")
        return table


def crack_curves(case: Case, crack: Json) -> Iterator[tuple[int, Array]]:
    """Add a crack's smooth pieces to gmsh, in units of the span: (tag, ordered samples)."""
    occ, s = gmsh.model.occ, np.linspace(0, 1, 2001)
    if "arc" in crack:
        arc = crack["arc"]
        centre, radius = (case.value(arc[k], LENGTH) / case.span for k in ("center", "radius"))
        a, b = np.radians([arc["start_degrees"], arc["end_degrees"]])
        tag = occ.addCircle(*centre, 0, radius, angle1=min(a, b), angle2=max(a, b))
        yield tag, centre + radius * np.c_[np.cos(a + (b - a) * s), np.sin(a + (b - a) * s)]
    elif "spline" in crack:
        points = case.value(crack["spline"], LENGTH) / case.span
        chord = np.r_[0, norm(np.diff(points, axis=0), axis=1).cumsum()]
        spline = make_interp_spline(chord / chord[-1], points, bc_type="natural")
        knots, counts = np.unique(spline.t, return_counts=True)
        poles = [occ.addPoint(*pole, 0) for pole in spline.c]
        tag = occ.addBSpline(poles, degree=3, knots=knots, multiplicities=counts)
        occ.remove([(0, pole) for pole in poles[1:-1]])
        yield tag, spline(s)
    else:
        points = case.value(crack["points"], LENGTH) / case.span
        for a, b in itertools.pairwise(points):
            yield occ.addLine(occ.addPoint(*a, 0), occ.addPoint(*b, 0)), a + np.outer(s, b - a)


class Mesh:
    """Anticlockwise six-node triangles. Half-edge 3 e + l leaves vertex l of triangle e."""

    def __init__(self, case: Case, size: float) -> None:
        gmsh.initialize(readConfigFiles=False)
        gmsh.option.setNumber("General.Terminal", 0)
        pieces = self._generate(case, size / case.span)
        tags, xyz, _ = gmsh.model.mesh.getNodes()
        self.xy = np.zeros((int(tags.max()) + 1, 2))
        self.xy[tags] = xyz.reshape(-1, 3)[:, :2] * case.span
        tri = gmsh.model.mesh.getElementsByType(9)[1].reshape(-1, 6).astype(int)
        a, b = (self.xy[tri[:, k]] - self.xy[tri[:, 0]] for k in (1, 2))
        clockwise = a[:, 0] * b[:, 1] < a[:, 1] * b[:, 0]
        tri[clockwise] = tri[clockwise][:, [0, 2, 1, 5, 4, 3]]
        self.edge = np.stack([tri[:, :3], tri[:, 3:], tri[:, [1, 2, 0]]], -1).reshape(-1, 3)
        self.tri, middle = tri, self.edge[:, 1]  # the middle node names the edge
        order = np.argsort(middle)
        pair = np.flatnonzero(np.diff(middle[order]) == 0)
        self.twin = np.full(len(middle), -1)
        self.twin[order[pair]], self.twin[order[pair + 1]] = order[pair + 1], order[pair]
        # A crack's plus side lies to its left: there the half-edge runs along the crack.
        self.plus = [np.zeros(0, int) for _ in case.cracks]
        for index, curves, samples in pieces:
            nodes = [gmsh.model.mesh.getElementsByType(8, curve)[1][2::3] for curve in curves]
            half = np.flatnonzero(np.isin(middle, np.concatenate(nodes)) & (self.twin >= 0))
            start, centre, end = self.xy[self.edge[half].T]
            nearest = KDTree(samples[:-1]).query(centre / case.span)[1]
            along = ((end - start) * np.diff(samples, axis=0)[nearest]).sum(1) > 0
            require(2 * along.sum() == len(half) > 0, "a crack is missing from the mesh")
            self.plus[index] = np.r_[self.plus[index], half[along]]
        gmsh.finalize()

    @staticmethod
    def _generate(case: Case, h: float) -> list[tuple[int, list[int], Array]]:
        """Mesh the domain; per crack piece, return (crack index, gmsh curves, samples)."""
        occ, field = gmsh.model.occ, gmsh.model.mesh.field

        def grade(key: str, tags: list[int], least: float, within: float, reach: float) -> int:
            """Size least * h up to the distance `within`, rising to h over a further `reach`."""
            distance, ramp = field.add("Distance"), field.add("Threshold")
            field.setNumbers(distance, key, tags)
            field.setNumber(distance, "Sampling", 2000)
            for name, number in {"InField": distance, "SizeMin": least * h, "SizeMax": h,
                                     "DistMin": within, "DistMax": within + reach}.items():
                field.setNumber(ramp, name, number)
            return int(ramp)

        def face(outline: Array) -> tuple[int, int]:
            corners = [occ.addPoint(*corner, 0) for corner in outline / case.span]
            sides = [occ.addLine(a, b) for a, b in zip(corners, [*corners[1:], corners[0]], strict=False)]
            return 2, occ.addPlaneSurface([occ.addCurveLoop(sides)])

        faces = [face(outline) for outline in case.outlines]
        pieces = [(index, *piece) for index, crack in enumerate(case.cracks)
                  for piece in crack_curves(case, crack)]
        marks = [(0, occ.addPoint(*case.value(item["position"], LENGTH) / case.span, 0))
                 for item in case.wells + case.probes]
        children = occ.fragment(faces, [(1, tag) for _, tag, _ in pieces] + marks)[1]
        occ.synchronize()
        parts = [[tag for _, tag in child] for child in children[len(faces):]]
        curves, marked = parts[:len(pieces)], [one for part in parts[len(pieces):] for one in part]
        # Every other vertex is a tip, kink, junction or corner, and may be singular.
        singular = [tag for _, tag in gmsh.model.getEntities(0) if tag not in marked]
        ramps = [grade("PointsList", singular, 1e-3 * h, 0, 0.1),
                 grade("PointsList", marked, 0.04, 0, 0.1),
                 grade("CurvesList", functools.reduce(operator.iadd, curves, []), 0.35, 0, 0.15)]
        if case.regions:  # pressure soaks only a thin skin of a tight rock
            edges = gmsh.model.getBoundary(functools.reduce(operator.iadd, children[1:len(faces)], []), combined=False, oriented=False)
            ramps.append(grade("CurvesList", sorted({tag for _, tag in edges}), 0.06, 0, 0.08))
        for well, tag in zip(case.wells, marked, strict=False):
            radius = case.value(well["radius"], LENGTH) / case.span
            ramps.append(grade("PointsList", [tag], min(3 * radius, 1), radius, 0.2))
        smallest = field.add("Min")
        field.setNumbers(smallest, "FieldsList", ramps)
        field.setAsBackgroundMesh(smallest)
        for name, number in {"MeshSizeExtendFromBoundary": 0, "MeshSizeFromPoints": 0, "Algorithm": 5,
                                 "LcIntegrationPrecision": 1e-5, "ElementOrder": 2}.items():
            gmsh.option.setNumber(f"Mesh.{name}", number)
        gmsh.model.mesh.generate(2)
        return [(index, tags, samples) for (index, _, samples), tags in zip(pieces, curves, strict=False)]

    def line_rule(self, half: Array) -> tuple[Array, Array]:
        """Weights and unit tangents at the Gauss points of the given half-edges."""
        slopes = np.c_[4 * GAUSS - 3, 4 - 8 * GAUSS, 4 * GAUSS - 1]
        tangent = (slopes @ self.xy[self.edge[half]]).reshape(-1, 2)
        length = norm(tangent, axis=1)
        return length * np.tile(WEIGHTS, len(half)), tangent / length[:, None]

    def mapping(self, cells: Any, local: Array) -> tuple[Array, Array, Array]:
        """Position, inverse Jacobian and determinant at local points of the given triangles."""
        values, slopes = lagrange(2, local)
        nodes = self.xy[self.tri[cells][:, [0, 5, 2, 3, 4, 1]]]  # gmsh order to lattice order
        jacobian = np.einsum("qai,eaj->eqij", slopes, nodes - nodes[:, :1], optimize=True)
        determinant = np.linalg.det(jacobian)
        require((determinant > 0).all(), "an inverted triangle")
        return values @ nodes, np.linalg.inv(jacobian), determinant


def lattice(order: int) -> list[tuple[int, int]]:
    return [(i, j) for i in range(order + 1) for j in range(order + 1 - i)]


def lagrange(order: int, local: Array) -> tuple[Array, Array]:
    """Values [point, node] and local slopes [point, node, axis] of the Lagrange basis."""
    i, j = np.array(lattice(order)).T
    inverse = np.linalg.inv((i[:, None] / order) ** i * (j[:, None] / order) ** j)
    x, y = local[:, :1], local[:, 1:]
    slopes = i * x ** np.maximum(i - 1, 0) * y**j, j * x**i * y ** np.maximum(j - 1, 0)
    return (x**i * y**j) @ inverse, np.stack([slope @ inverse for slope in slopes], -1)


class Space:
    """Scalar Lagrange elements, continuous except across the half-edges in `cuts`."""

    def __init__(self, mesh: Mesh, order: int, cuts: list[Array]) -> None:
        self.order, nodes = order, lattice(order)
        rim = np.array([[nodes.index(node) for node in ((i, 0), (order - i, i), (0, order - i))]
                        for i in range(order + 1)]).T
        own = np.arange(len(mesh.tri) * len(nodes)).reshape(len(mesh.tri), -1)
        on_edge, glued = own[:, rim].reshape(-1, order + 1), mesh.twin >= 0
        for half in cuts:
            glued[half] = glued[mesh.twin[half]] = False
        a, b = on_edge[glued].ravel(), on_edge[mesh.twin[glued], ::-1].ravel()
        graph = sp.coo_array((np.ones(len(a)), (a, b)), shape=(own.size, own.size))
        self.size, label = connected_components(graph, directed=False)
        self.cell, self.edge, self.twin = label[own], label[on_edge], mesh.twin
        self.edge_values = lagrange(order, np.c_[GAUSS, 0 * GAUSS])[0][:, rim[0]]

    def basis(self, local: Array, inverse: Array) -> tuple[Array, Array, Array]:
        """Values and x and y derivatives, each [triangle, point, node]."""
        values, slopes = lagrange(self.order, local)
        dx, dy = np.einsum("eqji,qai->jeqa", inverse, slopes, optimize=True)
        return np.broadcast_to(values, dx.shape), dx, dy

    def trace(self, nodes: Array) -> Sparse:
        """The map from unknowns to the Gauss points of edges that have the given nodes."""
        points = np.arange(len(nodes) * len(GAUSS)).reshape(len(nodes), -1)
        values = np.broadcast_to(self.edge_values, (len(nodes), *self.edge_values.shape))
        return scatter(values, points, nodes, (points.size, self.size))

    def jump(self, plus: Array) -> Sparse:
        return self.trace(self.edge[plus]) - self.trace(self.edge[self.twin[plus], ::-1])


def scatter(blocks: Array, rows: Array, columns: Array, shape: tuple[int, int]) -> Sparse:
    i, j = np.broadcast_arrays(rows[:, :, None], columns[:, None, :])
    return sp.csr_array((blocks.ravel(), (i.ravel(), j.ravel())), shape=shape)


def assemble(case: Case, mesh: Mesh) -> tuple[list[Sparse], dict[float, Array], Sparse]:
    """H u' + K u - B^T p = f and B u' + C p' + D p = g on the free unknowns, as [K, H, B, C, D],
    the steps in (f, g) by time, and the map from (u, p) to the probe and crack results."""
    springs = [[case.value(crack.get(f"{k}_stiffness", "infinite"), (-1, 1, 0))
                for k in ("normal", "shear")] for crack in case.cracks]
    U = Space(mesh, ORDER, [half for half, k in zip(mesh.plus, springs, strict=False) if min(k) < np.inf])
    P = Space(mesh, ORDER - 1, mesh.plus)
    nu, total = 2 * U.size, 2 * U.size + P.size
    lam, G, alpha, beta, kx, ky = material = case.material(mesh.xy[mesh.tri[:, :3]].mean(1))
    x, inverse, determinant = mesh.mapping(slice(None), CELL_POINTS)
    volume = determinant * CELL_WEIGHTS
    require(np.isclose(volume.sum(), np.ptp(case.box, axis=0).prod(), 1e-9, 0), "a bad mesh")
    (_, ux, uy), (p, px, py) = U.basis(CELL_POINTS, inverse), P.basis(CELL_POINTS, inverse)

    def form(rows: Space, columns: Space, *terms: tuple[Array, Array, Array]) -> Sparse:
        """The sum of the integrals of c v w: coefficient, test function, trial function."""
        blocks = sum((v * (c[:, None] * volume)[..., None]).mT @ w for c, v, w in terms)
        return scatter(blocks, rows.cell, columns.cell, (rows.size, columns.size))

    Kxy = form(U, U, (lam, ux, uy), (G, uy, ux))
    K = sp.block_array([[form(U, U, (lam + 2 * G, ux, ux), (G, uy, uy)), Kxy],
                        [Kxy.T, form(U, U, (lam + 2 * G, uy, uy), (G, ux, ux))]], format="csr")
    B = sp.hstack([form(P, U, (alpha, p, ux)), form(P, U, (alpha, p, uy))], format="csr")
    C, D = form(P, P, (beta, p, p)), form(P, P, (kx, px, px), (ky, py, py))

    H, free = sp.csr_array((nu, nu)), np.ones(total, bool)
    loads: dict[Any, Any] = {}
    readout = [probe_rows(case, mesh, U, P, material, probe) for probe in case.probes]
    for crack, plus, diagonal in zip(case.cracks, mesh.plus, springs, strict=False):
        ds, m = mesh.line_rule(plus)
        W, du, dp = sp.diags_array(ds), U.jump(plus), P.jump(plus)
        mx, my = sp.diags_array(m[:, 0]), sp.diags_array(m[:, 1])
        opening, slip = sp.hstack([-my @ du, mx @ du]), sp.hstack([mx @ du, my @ du])
        cross = opening.T @ W @ slip
        parts = opening.T @ W @ opening, slip.T @ W @ slip, cross + cross.T
        stiffness = [k if k < np.inf else PENALTY * G.max() / case.span for k in diagonal]
        stiffness.append(case.value(crack.get("coupling_stiffness", 0), (-1, 1, 0)))
        for name, k, part in zip(("normal", "shear", "coupling"), stiffness, parts, strict=False):
            K = K + k * part
            H = H + case.value(crack.get(f"{name}_viscosity", 0), (-1, 1, 1)) * part
        T = case.value(crack.get("transmissivity", 0), (1, -1, -1))
        T = T if T < np.inf else PENALTY * max(kx.max(), ky.max()) / case.span
        D = D + T * (dp.T @ W @ dp)
        rows = np.zeros((3, total))
        rows[0, nu:], rows[1:, :nu] = -T * ds @ dp, np.array([ds @ opening, ds @ slip]) / ds.sum()
        readout.append(sp.csr_array(rows))

    def add_load(offset: int, shape: Array, schedule: Any, dimension: Dimension) -> None:
        for time, rise in case.steps(schedule, dimension):
            loads.setdefault(time, np.zeros(total))[offset:offset + len(shape)] += rise * shape

    for well in case.wells:
        radius = case.value(well["radius"], LENGTH)
        r = norm(x - case.value(well["position"], LENGTH), axis=2) / radius
        source = 7 / (np.pi * radius**2) * np.maximum(1 - r, 0) ** 4 * (1 + 4 * r) * volume
        require(abs(source.sum() - 1) < 1e-4, "a well is unresolved or cut by the boundary")
        shape = np.bincount(P.cell.ravel(), (source @ p[0]).ravel(), P.size)
        add_load(nu, shape, well["rate"], (2, 0, -1))
    for name, side in case.data.get("boundaries", {}).items():
        axis, end = SIDES[name]
        gap = abs(mesh.xy[mesh.edge[:, 1], axis] - case.box[end, axis])
        half = np.flatnonzero((mesh.twin < 0) & (gap < 1e-11 * case.span))
        ds = mesh.line_rule(half)[0]
        held = [*side.get("displacement", [None, None]), side.get("pressure")]
        require(all(value in (None, 0) for value in held), "held values must be 0")
        for k, space in enumerate((U, U, P)):
            if held[k] is not None:
                free[k * U.size + space.edge[half]] = False
        for k, traction in enumerate(side.get("traction", [])):
            add_load(k * U.size, ds @ U.trace(U.edge[half]), traction, PRESSURE)
        add_load(nu, -ds @ P.trace(P.edge[half]), side.get("flux", 0), (1, 0, -1))

    fu, fp = free[:nu], free[nu:]
    matrices = [K[fu][:, fu], H[fu][:, fu], B[fp][:, fu], C[fp][:, fp], D[fp][:, fp]]
    return matrices, {t: b[free] for t, b in loads.items()}, sp.vstack(readout, "csr")[:, free]


def probe_rows(case: Case, mesh: Mesh, U: Space, P: Space, material: Array, probe: Json) -> Sparse:
    """Rows p, ux, uy, xx, yy, zz, xy. A probe is a vertex: average the triangles around it."""
    gap = norm(mesh.xy - case.value(probe["position"], LENGTH), axis=1)
    cells, corners = np.nonzero(gap[mesh.tri[:, :3]] < 1e-9 * case.span)
    require(len(cells), f"probe {probe['name']} is outside the domain")
    rows, nodes = np.zeros((7, 2 * U.size + P.size)), set()
    for cell, corner in zip(cells, corners, strict=False):
        local = np.array([[0.0, 0], [1, 0], [0, 1]])[[corner]]
        inverse = mesh.mapping([cell], local)[1]
        u, dx, dy = (table[0, 0] for table in U.basis(local, inverse))
        p = P.basis(local, inverse)[0][0, 0]
        lam, G, alpha = material[:3, cell]
        ix, iy, ip = U.cell[cell], U.size + U.cell[cell], 2 * U.size + P.cell[cell]
        rows[:, ix] += [0 * u, u, 0 * u, (lam + 2 * G) * dx, lam * dx, lam * dx, G * dy]
        rows[:, iy] += [0 * u, 0 * u, u, lam * dy, (lam + 2 * G) * dy, lam * dy, G * dx]
        rows[:, ip] += np.outer([1, 0, 0, -alpha, -alpha, -alpha, 0], p)
        nodes.add((ip[p.argmax()], lam, G, alpha))
    require(len(nodes) == 1, f"probe {probe['name']} lies on a crack or a material boundary")
    return sp.csr_array(rows / len(cells))


def integrate(matrices: list[Sparse], loads: dict[float, Array], times: Array) -> Array:
    """The unknowns [time, x] of E x' + A x = b, as a sum of step responses.

    W = (A + shift E)^-1 E is self-adjoint in the energy u K u + p C p. Its Ritz mode theta
    decays at the rate 1 / theta - shift, so one factorisation serves every time.
    """
    K, H, B, C, D = matrices
    lags = [t - start for start in loads for t in times if t > start]
    shift, nu = 4 / np.sqrt(min(lags) * max(lags)), K.shape[0]
    require(not any(b[:nu].any() for t, b in loads.items() if t in times), "output at a load jump")
    E, energy = sp.block_array([[H, None], [B, C]], format="csr"), sp.block_diag([K, C], "csr")
    # Dividing the flow rows by -shift makes A + shift E symmetric; then scale its diagonal to 1.
    matrix = sp.block_array([[K + shift * H, -B.T], [None, -C - D / shift]], format="csr")
    scale = abs(matrix.diagonal()) ** -0.5
    row_scale = scale * np.r_[np.ones(nu), np.full(C.shape[0], -1 / shift)]
    matrix = sp.csr_matrix(sp.triu(sp.diags_array(scale) @ matrix @ sp.diags_array(scale)))
    solver = PyPardisoSolver(mtype=-2, size_limit_storage=np.inf)
    solver.factorize(matrix)

    states = np.zeros((len(times), len(scale)))
    for start in (t for t in loads if t < times.max()):
        lag = times[times > start, None] - start
        basis, y = np.empty((250, len(scale))), np.zeros((250, len(lag), 250))
        diagonal, norms = np.zeros((2, 250))
        w = scale * solver.solve(matrix, row_scale * loads[start])
        for k in range(250):
            norms[k] = np.sqrt(w @ (energy @ w))
            basis[k] = w / norms[k]
            w = scale * solver.solve(matrix, row_scale * (E @ basis[k]))
            for _ in range(2):  # full reorthogonalisation
                overlap = basis[:k + 1] @ (energy @ w)
                w -= overlap @ basis[:k + 1]
                diagonal[k] += overlap[k]
            theta, modes = eigh_tridiagonal(diagonal[:k + 1], norms[1:k + 1])
            theta = np.maximum(theta, 1e-14 / shift)  # theta = 0 responds at once
            y[k, :, :k + 1] = (lag / theta * exprel((shift - 1 / theta) * lag) * modes[0]) @ modes.T
            if not w.any() or all(norm(y[k] - y[k - 5], axis=1) < 1e-9 * norm(y[k], axis=1)):
                break
        require(k < 249, "the time integration did not converge")
        states[times > start] += norms[0] * y[k, :, :k + 1] @ basis[:k + 1]
    solver.free_memory(everything=True)
    return states


def solve(case: Case, size: float) -> tuple[Array, Array, int]:
    """Probe values [probe, time, 7], crack values [crack, time, 3], and the count of unknowns."""
    matrices, loads, readout = assemble(case, Mesh(case, size))
    values, count = readout @ integrate(matrices, loads, case.times).T, len(case.times)
    probes, cracks = np.split(values, [7 * len(case.probes)])
    return probes.reshape(-1, 7, count).mT, cracks.reshape(-1, 3, count).mT, readout.shape[1]


def report(case: Case, size: float) -> str:
    """The expected values as JSON text, one line per quantity."""
    (coarse, coarse_cracks, _), (fine, cracks, unknowns) = solve(case, 2 * size), solve(case, size)

    def rounded(values: Array) -> Any:
        return np.vectorize(lambda v: float(f"{v:.7g}") + 0.0)(values).tolist()

    def spread(a: Array, b: Array) -> float:
        return float(f"{abs(a - b).max() / (abs(a).max() or 1):.2g}")

    def text(item: Any, pad: str) -> str:
        if not isinstance(item, dict):
            return json.dumps(item)
        lines = [f"\n{pad}  {json.dumps(k)}: {text(v, pad + '  ')}" for k, v in item.items()]
        return "{" + ",".join(lines) + f"\n{pad}}}"

    keys = "flow_across", "mean_opening", "mean_slip"
    for crack, a, b in zip(case.cracks, cracks, coarse_cracks, strict=False):
        print(crack["name"], dict(zip(keys, map(spread, a.T, b.T), strict=False)), file=sys.stderr)
    fields = {"pressure": slice(0, 1), "displacement": slice(1, 3), "stress": slice(3, 7)}
    return text({
        "method": f"Taylor-Hood P{ORDER}/P{ORDER - 1} on graded body-fitted triangles, {unknowns} "
                  "unknowns, shift-invert Lanczos in time to 1e-9",
        "uncertainty": {k: spread(fine[..., s], coarse[..., s]) for k, s in fields.items()},
        "times": rounded(case.times),
        "probes": {probe["name"]: {
            "pressure": rounded(v[:, 0]), "displacement": rounded(v[:, 1:3]),
            "stress": [dict(zip(("xx", "yy", "zz", "xy"), row, strict=False)) for row in rounded(v[:, 3:])],
        } for probe, v in zip(case.probes, fine, strict=False)},
        "cracks": {c["name"]: dict(zip(keys, rounded(v.T), strict=False)) for c, v in zip(case.cracks, cracks, strict=False)},
    }, "")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("case", type=argparse.FileType())
    parser.add_argument("--size", type=float, help="largest element (default: longest side / 28)")
    arguments = parser.parse_args()
    problem = Case(json.load(arguments.case))
    print(report(problem, arguments.size or problem.span / 28))
