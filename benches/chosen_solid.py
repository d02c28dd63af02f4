#!/usr/bin/env python3
"""Runs 3D cases with no mesh against independent values, and times them beside the first release on the plain case of solid.py, at 100^3 cells.

It prints a Markdown table, and exits with 1 if a run misses its tolerance, or a timed one takes over half as long or 4 GB.
"""

import argparse
import json
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from random_sites import look_up
from solid import plain
from timing import ROOT, Json, print_table, run_case

MOST_SHARE, MOST_BYTES = 0.5, 4e9


@dataclass
class Trial:
    case: Json
    # By a result's JSON pointer. The error is the largest among them, over the largest of them.
    expected: dict[str, list[float]] = field(default_factory=dict)
    is_timed: bool = True
    # In place of the command's.
    tolerance: float | None = None


def load(path: str) -> Json:
    case: Json = json.loads((ROOT / path).read_text())
    return case


def stored(case: str, expected: str, pointers: list[str], is_timed: bool) -> Trial:
    return Trial(load(case), {pointer: look_up(load(expected), pointer) for pointer in pointers}, is_timed)


def benchmark(name: str, pointer: str, is_timed: bool = False) -> Trial:
    return stored(f"benches/cases/{name}.json", f"benches/cases/expected/{name}.json", [pointer], is_timed)


def penny() -> Trial:
    pointers = ["/cracks/crack/mean_opening", "/cracks/crack/mean_slip"]
    return stored("tests/reference/cases/penny.json", "tests/reference/expected/penny.json", pointers, is_timed=True)


def extruded() -> Trial:
    """The paper's embedded crack, drawn out along z between rollers."""
    case = load("examples/paper-embedded.json")
    depth = 0.1 * (case["domain"]["max"][0] - case["domain"]["min"][0])
    case["domain"] = {"min": [*case["domain"]["min"], 0], "max": [*case["domain"]["max"], depth]}
    for side in case["boundaries"].values():
        side |= {key: [*side[key], None if key == "displacement" else 0] for key in side.keys() - {"pressure", "flux"}}
    case["boundaries"] |= {side: {"displacement": [None, None, 0]} for side in ("zmin", "zmax")}
    for crack in case["cracks"]:
        start, end = crack.pop("points")
        crack["polygon"] = [[*end, -depth], [*start, -depth], [*start, 2 * depth], [*end, 2 * depth]]
    # A box is the one source that is the same in 2D and 3D, so the plane case has it too.
    plane: Json = load("examples/paper-embedded.json") | {"mesh": {"tolerance": 1e-3, "goals": ["probes"]}}
    for well, flat in zip(case["wells"], plane["wells"], strict=True):
        centre, radius = well.pop("position"), well.pop("radius")
        low, high = ([at + way * radius for at in centre] for way in (-1, 1))
        well |= {"box": {"min": [*low, 0], "max": [*high, depth]}, "rate": well["rate"] * depth}
        flat |= {"position": None, "radius": None, "box": {"min": low, "max": high}}
    for probe in case["probes"]:
        probe["position"].append(0.4 * depth)
    result, pointers = run_case(plane).result, [f"/probes/{probe['name']}/pressure" for probe in case["probes"]]
    return Trial(case, {pointer: look_up(result, pointer) for pointer in pointers}, is_timed=False)


def faulted_reservoir() -> Trial:
    case = load("examples/faulted-reservoir-3d.json")
    return Trial(case, tolerance=case["mesh"]["tolerance"])


TRIALS: dict[str, Callable[[], Trial]] = {
    "penny": penny,
    "geertsma": partial(benchmark, "geertsma", "/probes/r0/displacement", is_timed=True),
    "slipping_disc": partial(benchmark, "slipping-disc", "/cracks/f/seismic_moment"),
    "point_source": partial(benchmark, "point-source", "/probes/p/pressure"),
    "extruded": extruded,
    "faulted_reservoir": faulted_reservoir,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--cases", nargs="+", default=list(TRIALS), choices=list(TRIALS))
    parser.add_argument("--tolerance", type=float, default=1e-2, help="the example keeps its own")
    parser.add_argument(
        "earlier", nargs="?", type=Path, help="the first release's program; without it nothing is timed"
    )
    arguments = parser.parse_args()
    yardstick = run_case(plain(100), program=arguments.earlier).seconds if arguments.earlier else math.inf
    rows, is_met = [], True
    for name in arguments.cases:
        trial = TRIALS[name]()
        run = run_case(trial.case | {"mesh": {"tolerance": trial.tolerance or arguments.tolerance}})
        accuracy, solver, errors = run.result["accuracy"], run.result["solver"], ["", ""]
        if trial.expected:
            scale = max(abs(value) for values in trial.expected.values() for value in values)
            pairs = [zip(look_up(run.result, at), want, strict=True) for at, want in trial.expected.items()]
            error = max(abs(got - want) for pair in pairs for got, want in pair) / scale
            errors = [f"{error:.2%}", f"{max(accuracy['errors'][at] for at in trial.expected) / scale:.2%}"]
            is_met &= error <= arguments.tolerance
        is_quick = run.seconds <= MOST_SHARE * yardstick and run.peak_bytes <= MOST_BYTES
        is_met &= accuracy["met"] and (is_quick or not trial.is_timed)
        size = [f"{solver['unknowns']:,}", f"{solver['iterations'] / solver['solves']:.0f}"]
        cost = [f"{run.seconds:.0f}", f"{run.seconds / yardstick:.2f}", f"{run.peak_bytes / 1e9:.1f}"]
        rows.append([name.replace("_", " "), "yes" if accuracy["met"] else "no", *errors, *size, *cost])
    header = [
        "case",
        "met",
        "error",
        "estimate",
        "unknowns",
        "iterations per solve",
        "seconds",
        "over the plain 100³",
        "GB",
    ]
    print_table(header, rows)
    return int(not is_met)


if __name__ == "__main__":
    sys.exit(main())
