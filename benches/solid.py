#!/usr/bin/env python3
"""Times a transient injection beside two crossing faults in 3D, and counts the iterations of each solve.

    benches/solid.py                       25^3, 50^3 and 100^3 cells, the variants at 50^3, and PARDISO at 40^3
    benches/solid.py --cells 25 40 --variant-cells 25 --pardiso-cells 0

It prints a Markdown table, and exits with 1 if a target is missed. PARDISO needs benches/peers/requirements.txt.
"""

import argparse
import random
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from timing import ROOT, Json, Run, run_case, run_peer

MOST_SECONDS, MOST_BYTES, MOST_OF_EARLIER = 600, 6e9, 0.6
# The most iterations per solve, over those of the coarsest grid and of the plain case.
MOST_GROWTH, MOST_FOR_A_VARIANT = 2.0, 3.0


def plain(cells: int) -> Json:
    """A cube of 2 km with a drained top. One fault seals and is compliant; the other leaks and is welded."""
    roller = {"x": [0, None, None], "y": [None, 0, None]}
    sides: Json = {axis + end: {"displacement": held} for axis, held in roller.items() for end in ("min", "max")}
    return {
        "domain": {"min": [0, 0, 0], "max": [2000, 2000, 2000]},
        "mesh": {"cells": [cells] * 3},
        "material": {
            "shear_modulus": "10 GPa",
            "poisson_ratio": 0.25,
            "biot_coefficient": 0.8,
            "compressibility": 1e-10,
            "permeability": 1e-14,
            "viscosity": 1e-3,
        },
        "boundaries": sides | {"zmin": {"displacement": [0, 0, 0]}, "zmax": {"pressure": 0}},
        "wells": [{"name": "injector", "position": [700, 800, 950], "radius": 200, "rate": 0.02}],
        "cracks": [
            {
                "name": "sealing",
                "polygon": [[800, 250, 300], [1000, 1750, 300], [1400, 1750, 1700], [1200, 250, 1700]],
                "normal_stiffness": "1 GPa/m",
                "shear_stiffness": "0.1 GPa/m",
            },
            {
                "name": "leaky",
                "disc": {"center": [1000, 1200, 1000], "normal": [0.2, 1, 0.35], "radius": 700},
                "transmissivity": 1e-14,
            },
        ],
        "time": {"end": "100 day", "outputs": ["3 day", "10 day", "30 day", "100 day"]},
        "probes": [{"name": "beyond", "position": [1400, 800, 950]}],
    }


def layers(case: Json) -> None:
    values = [1e-13 if layer % 2 == 0 else 1e-19 for layer in range(5)]
    case["material"]["permeability"] = {"cells": [1, 1, 5], "values": values}


def scattered(case: Json) -> None:
    cells, draw = case["mesh"]["cells"], random.Random(1)
    values = [10 ** draw.uniform(-19, -13) for _ in range(cells[0] ** 3)]
    case["material"]["permeability"] = {"cells": cells, "values": values}


def with_law(**law: Any) -> Callable[[Json], None]:
    def change(case: Json) -> None:
        for crack in case["cracks"]:
            crack.update(law)

    return change


def undrained(case: Json) -> None:
    case["material"].update(compressibility=0, biot_coefficient=1, permeability=1e-22)
    case["boundaries"]["zmax"]["traction"] = [1e5, 0, -1e6]
    case["wells"][0]["rate"] = 1e-5


def graded(case: Json) -> None:
    case["domain"] = {"min": [-9000, -9000, -9000], "max": [11000, 11000, 2000]}
    core = [round(0.7 * count) for count in case["mesh"]["cells"]]
    case["mesh"] = {"cells": core, "refine": {"min": [0, 0, 0], "max": [2000, 2000, 2000], "growth": 1.4}}


def flat(case: Json) -> None:
    count = case["mesh"]["cells"][0]
    case["mesh"]["cells"] = [count // 2, count // 2, 4 * count]


def soft(case: Json) -> None:
    values = [1e8 if block % 4 == 1 else 1e10 for block in range(45)]
    case["material"]["shear_modulus"] = {"cells": [3, 3, 5], "values": values}


def incompressible(case: Json) -> None:
    case["material"]["poisson_ratio"] = 0.49


VARIANTS: dict[str, Callable[[Json], None]] = {
    "layers": layers,
    "scattered": scattered,
    "open": with_law(normal_stiffness=0, shear_stiffness=0, transmissivity=0),
    "welded": with_law(normal_stiffness="infinite", shear_stiffness="infinite", transmissivity="infinite"),
    "sliding": with_law(normal_stiffness="infinite", shear_stiffness=0),
    "conduits": with_law(conductivity=1e-9, transmissivity="infinite", biot_coefficient=1),
    "undrained": undrained,
    "graded": graded,
    "flat": flat,
}
# These favour the solver least. They are measured, and have no target.
SLOW_VARIANTS: dict[str, Callable[[Json], None]] = {"soft": soft, "incompressible": incompressible}


def iterations(run: Run) -> float:
    """Per solve."""
    solver = run.result["solver"]
    return float(solver["iterations"] / solver["solves"])


def report(name: str, cells: int, run: Run) -> Run:
    solver = run.result["solver"]
    cost = f"{solver['solves']} | {iterations(run):.1f} | {run.seconds:.1f} | {run.peak_bytes / 1e9:.2f}"
    print(f"| {name} | {cells} | {solver['unknowns']:,} | {cost} |", flush=True)
    return run


def solve(cells: int, variant: str = "plain") -> Run:
    case = plain(cells)
    (VARIANTS | SLOW_VARIANTS).get(variant, lambda _: None)(case)
    return report(variant, cells, run_case(case))


def compare_with_pardiso(cells: int) -> None:
    solves = solve(cells).result["solver"]["solves"]
    peer = run_peer([sys.executable, ROOT / "benches/peers/pardiso_solid.py", str(cells), str(solves)])
    report("PARDISO, no faults", cells, peer)


def main() -> None:
    names = [*VARIANTS, *SLOW_VARIANTS]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cells", type=int, nargs="*", default=[25, 50, 100], help="per axis, for the plain case")
    parser.add_argument("--variants", nargs="*", default=names, choices=names)
    parser.add_argument("--variant-cells", type=int, default=50)
    parser.add_argument("--pardiso-cells", type=int, default=40, help="0 leaves PARDISO out")
    parser.add_argument(
        "--earlier", type=Path, help="the first release's program, to time the largest plain case beside"
    )
    options = parser.parse_args()

    print("| case | size | unknowns | solves | iterations per solve | seconds | GB |\n|---|---|---|---|---|---|---|")
    sizes = sorted({*options.cells, *([options.variant_cells] if options.variants else [])})
    runs = {cells: solve(cells) for cells in sizes}
    misses = []
    for cells, run in runs.items():
        if run.seconds > MOST_SECONDS or run.peak_bytes > MOST_BYTES:
            misses.append(f"{cells}³ takes over {MOST_SECONDS} s or {MOST_BYTES / 1e9:.0f} GB")
        if iterations(run) > MOST_GROWTH * iterations(runs[sizes[0]]):
            misses.append(f"{cells}³ takes over {MOST_GROWTH} times the iterations of {sizes[0]}³")
    if options.earlier:
        share = runs[sizes[-1]].seconds / run_case(plain(sizes[-1]), program=options.earlier).seconds
        print(f"| plain, over the earlier release's time | {sizes[-1]} | | | | {share:.2f} | |")
        if share > MOST_OF_EARLIER:
            misses.append(f"{sizes[-1]}³ takes over {MOST_OF_EARLIER} of the earlier release's time")
    for variant in options.variants:
        limit = MOST_FOR_A_VARIANT * iterations(runs[options.variant_cells])
        if iterations(solve(options.variant_cells, variant)) > limit and variant in VARIANTS:
            misses.append(f"{variant} takes over {MOST_FOR_A_VARIANT} times the iterations of the plain case")
    if options.pardiso_cells:
        compare_with_pardiso(options.pardiso_cells)
    sys.exit("\n".join(f"missed: {miss}" for miss in misses) or 0)


if __name__ == "__main__":
    main()
