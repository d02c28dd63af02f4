"""The paper's convergence studies and four cracks, beside what its text states."""

from dataclasses import dataclass

import numpy as np

from evidence.page import COLOURS, MARKERS, against_cells, number, panels, save, write_table
from evidence.runs import PUBLISHED, SCHEMES, case, error, expected, order, solve, study

CASES = ("offset", "angled", "embedded")
NORMS = (
    "flux_law",
    "flux_balance",
    "traction_balance_normal",
    "traction_balance_shear",
    "traction_law_normal",
    "traction_law_shear",
)
BIOT = 0.25


@dataclass
class Claim:
    """What the paper states of a norm: its value at `cells`, or else its order. `trim` is in percent."""

    case: str
    norm: str
    stated: str
    trim: int = 0
    cells: int | None = None


CLAIMS = (
    *(Claim("offset", norm, "1") for norm in NORMS),
    Claim("offset", "traction_law_shear", "weak and strong alike", cells=320),
    Claim("offset", "traction_law_normal", "strong a tenth of weak", cells=320),
    Claim("angled", "flux_law", "0.3"),
    Claim("angled", "flux_balance", "0.3"),
    Claim("angled", "flux_law", "1", trim=5),
    Claim("angled", "flux_balance", "1", trim=5),
    Claim("angled", "flux_law", "6e-8", cells=160),
    Claim("angled", "flux_law", "6e-8, if trimmed", trim=5, cells=160),
    Claim("angled", "traction_balance_normal", "1"),
    Claim("angled", "traction_balance_shear", "1"),
    Claim("angled", "traction_balance_normal", "under 3e-2; strong 1.5 to 2 times weak", cells=160),
    Claim("angled", "traction_law_normal", "weak 2, strong 1"),
    Claim("angled", "traction_law_shear", "weak 2, strong 1"),
    Claim("angled", "traction_law_normal", "weak over 1, strong a hundredth of that", cells=20),
    Claim("angled", "traction_law_normal", "under 3e-2", cells=160),
    Claim("angled", "traction_law_normal", "weak 2e-2 to 3e-2, strong a fifth of that", cells=320),
    Claim("angled", "pressure_error", "under 2"),
    Claim("angled", "displacement_error", "under 2"),
    Claim("embedded", "flux_law", "0.03"),
    Claim("embedded", "flux_balance", "0.03"),
    Claim("embedded", "flux_law", "1.03", trim=2),
    Claim("embedded", "flux_law", "1.03", trim=5),
    Claim("embedded", "flux_balance", "1.03", trim=5),
    Claim("embedded", "flux_law", "8.7e-7", cells=320),
    Claim("embedded", "flux_balance", "6.7e-7", cells=320),
    Claim("embedded", "traction_balance_normal", "1"),
    Claim("embedded", "traction_balance_normal", "1", trim=5),
    Claim("embedded", "traction_balance_normal", "weak 3.7e-2", cells=20),
    Claim("embedded", "traction_balance_normal", "weak 2.2, an outlier", cells=40),
    Claim("embedded", "traction_balance_normal", "weak 1.7e-2", cells=80),
    Claim("embedded", "traction_law_normal", "weak 12, an outlier; strong 1.8e-2", cells=40),
    Claim("embedded", "traction_law_normal", "strong 8.5e-2", cells=80),
    Claim("embedded", "traction_law_normal", "under 5e-2; strong 7.0e-3", cells=160),
    Claim("embedded", "traction_law_normal", "1", trim=5),
    Claim("embedded", "traction_law_normal", "weak 1e-2, strong 3.5e-3", trim=5, cells=160),
    Claim("embedded", "traction_law_shear", "weak 1e-2, strong 3.3e-3", trim=5, cells=160),
    Claim("embedded", "pressure_error", "a little under 1"),
    Claim("embedded", "displacement_error", "no clean order"),
)


def series(name: str, scheme: str, cells: tuple[int, ...], norm: str, trim: int = 0) -> list[float]:
    """A residual's norm on each mesh, or a self-convergence error on all but the finest."""
    group = f"trimmed_residuals.{trim}" if trim else "residuals"
    column = f"cracks.fault.{group}.{norm}" if norm in NORMS else norm
    return [row[column] for row in study(f"paper-{name}", scheme, cells) if row[column] is not None]


def orders(cells: tuple[int, ...], values: list[float]) -> str:
    """Over all meshes, and between the finest two."""
    return f"{order(cells, values):.2f} ({order(cells[len(values) - 2 :], values[-2:]):.2f})"


def unknowns_against_traces(cells: tuple[int, ...]) -> None:
    """The strong scheme's traction law, with its own unknown in the place of K [[u]]."""

    def norm(name: str, count: int, traction: str) -> float:
        profile = solve(case(f"paper-{name}", "strong", count)).profile
        apart = (profile[f"{traction}_plus"] + profile[f"{traction}_minus"]) / 2 - profile[f"unknown_{traction}_plus"]
        kept = abs(profile["along"] - 0.5) <= 0.45
        distance = np.hypot(profile["x"] - profile["x"][0], profile["y"] - profile["y"][0])
        return float(np.sqrt(np.trapezoid(apart[kept] ** 2, distance[kept])))

    rows = (
        [name, f"`{traction}`", *map(number, values), orders(cells, values)]
        for name in CASES
        for traction in ("normal_traction", "shear_traction")
        for values in [[norm(name, count, traction) for count in cells]]
    )
    write_table("unknowns", ["case", "quantity", *map(str, cells), "order"], rows)


def claims(cells: tuple[int, ...]) -> None:
    def row(claim: Claim) -> list[str]:
        found = [series(claim.case, scheme, cells, claim.norm, claim.trim) for scheme in PUBLISHED]
        ours = [number(one[cells.index(claim.cells)]) if claim.cells else orders(cells, one) for one in found]
        what = f"at {claim.cells} cells" if claim.cells else "order"
        return [f"`{claim.norm}`" + f", {claim.trim}% trimmed" * bool(claim.trim), what, claim.stated, *ours]

    for name in CASES:
        rows = [row(claim) for claim in CLAIMS if claim.case == name and claim.cells in (None, *cells)]
        wells = (solve(case(f"paper-{name}", scheme, cells[-1])).result["probes"]["well"] for scheme in PUBLISHED)
        rows.append(
            ["α·p at the well", f"at {cells[-1]} cells", "6", *(f"{BIOT * well['pressure'][-1]:.2f}" for well in wells)]
        )
        write_table(name, ["quantity", "", "paper", *PUBLISHED], rows)


def norms(cells: tuple[int, ...]) -> None:
    rows = (
        [name, scheme, f"`{norm}`", *map(number, values), *[""] * (len(cells) - len(values))]
        for name in CASES
        for norm in (*NORMS, "pressure_error", "displacement_error")
        for scheme in PUBLISHED
        for values in [series(name, scheme, cells, norm)]
    )
    write_table("norms", ["case", "scheme", "quantity", *map(str, cells)], rows)

    shown = ("flux_law", "traction_balance_normal", "traction_law_normal")
    figure, grid = panels(len(CASES), len(shown))
    for name, line in zip(CASES, grid, strict=True):
        for norm, axes in zip(shown, line, strict=True):
            for scheme in PUBLISHED:
                for trim, style, label in ((0, "-", scheme), (5, "--", f"{scheme}, 5% trimmed")):
                    values = series(name, scheme, cells, norm, trim)
                    axes.plot(cells, values, style, color=COLOURS[scheme], marker=MARKERS[scheme], ms=4, label=label)
            axes.plot(cells, [0.5 * values[-1] * cells[-1] / n for n in cells], ":", color="grey", label="first order")
            against_cells(axes, cells, f"{name}: {norm}")
            axes.set_ylabel("km^1.5/h" if norm.startswith("flux") else "MPa km^0.5")
    save(figure, "verification-residuals")


def four_cracks() -> None:
    want = expected("paper-four-cracks")
    results = [solve(case("paper-four-cracks", scheme)).result for scheme in SCHEMES]
    quantities = (
        ("pressure at the injector, MPa", "high", "probes", "injector", "pressure"),
        ("pressure at the producer, MPa", "low", "probes", "producer", "pressure"),
        ("flow across the S-curve, km²/h", "part passes", "cracks", "s-curve", "flow_across"),
        ("flow across the C, km²/h", "none", "cracks", "c-shape", "flow_across"),
        ("mean opening of the oblique crack, km", "opens", "cracks", "oblique", "mean_opening"),
        ("mean slip of the oblique crack, km", "", "cracks", "oblique", "mean_slip"),
    )
    rows = [
        [label, stated, *(f"{source[group][name][key][-1]:.4g}" for source in (want, *results))]
        for label, stated, group, name, key in quantities
    ]
    for field in ("pressure", "displacement"):
        rows.append([f"error in {field}", "", "", *(number(error(want, result, field)) for result in results)])
    rows.append(
        ["error of the mass balance", "", "", *(number(one["mass_balance"]["relative_error"]) for one in results)]
    )
    write_table("four-cracks", ["quantity", "paper", "fitted mesh", *SCHEMES], rows)


def make(cells: tuple[int, ...]) -> None:
    claims(cells)
    norms(cells)
    unknowns_against_traces(cells)
    four_cracks()
