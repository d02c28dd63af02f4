"""The published benchmarks, each on its case's own mesh."""

from pathlib import Path

import numpy as np
from timing import Json

from evidence.page import number, write_table
from evidence.runs import SCHEMES, case, error, expected, read, solve

# Each with the fields that it fixes, and whether the published schemes can run it.
BENCHMARKS = {
    "terzaghi": (("pressure", "displacement"), True),
    "mandel": (("pressure", "displacement"), True),
    "rudnicki": (("pressure", "displacement"), True),
    "griffith": (("displacement", "jump"), True),
    "penny": (("displacement", "jump"), True),
    "displaced-fault": (("displacement",), True),
    "displaced-fault-slip": (("displacement", "jump"), True),
    "inclined-friction": (("displacement", "jump"), False),
}
FLEMISCH = {
    "flemisch-regular-blocking": True,
    "flemisch-regular-conductive": False,
    "flemisch-complex-vertical": False,
    "flemisch-complex-horizontal": False,
}
PROFILES = (
    ("griffith", "opening"),
    ("griffith", "slip"),
    ("inclined-friction", "slip"),
    ("displaced-fault-slip", "slip"),
    ("displaced-fault", "normal_traction"),
    ("displaced-fault", "shear_traction"),
)
FACTORS = (("griffith", "k_i"), ("griffith", "k_ii"), ("inclined-friction", "k_ii"))


def rows(name: str, want: Json, fields: tuple[str, ...], published: bool) -> list[list[str]]:
    def found(scheme: str, field: str) -> str:
        runs = published or scheme == "default"
        return number(error(want, solve(case(name, scheme)).result, field)) if runs else "refused"

    cells = " × ".join(map(str, case(name)["mesh"]["cells"]))
    return [[f"`{name}`", cells, field, *(found(scheme, field) for scheme in SCHEMES)] for field in fields]


def profile_row(name: str, column: str) -> list[str]:
    (want,) = (crack["profile"] for crack in expected(name)["cracks"].values())
    ours, wanted = solve(case(name)).profile, np.array(want[column][-1])
    apart = np.interp(want["along"], ours["along"], ours[column]) - wanted
    measures = (np.linalg.norm(apart) / np.linalg.norm(wanted), abs(apart).max() / abs(wanted).max())
    return [f"`{name}`", f"`{column}` at {wanted.size} points", *(f"{100 * value:.2f}%" for value in measures)]


def factor_row(name: str, factor: str) -> list[str]:
    ((crack, want),) = expected(name)["cracks"].items()
    tips = solve(case(name)).result["cracks"][crack]["tips"]
    worst = max(abs(tip[factor][-1] / want[factor][-1] - 1) for tip in tips)
    return [f"`{name}`", f"`{factor}` at both tips", "", f"{100 * worst:.2f}%"]


def make(flemisch: Path | None) -> None:
    header = ["benchmark", "cells", "error in", *SCHEMES]
    write_table(
        "benchmarks", header, [row for name, how in BENCHMARKS.items() for row in rows(name, expected(name), *how)]
    )
    along = [profile_row(*entry) for entry in PROFILES] + [factor_row(*entry) for entry in FACTORS]
    write_table("profiles", ["benchmark", "quantity", "error in L²", "largest error"], along)
    if flemisch:
        networks = (
            rows(name, read(flemisch / f"{name}.json"), ("pressure",), runs)[0] for name, runs in FLEMISCH.items()
        )
        write_table("flemisch", header, networks)
