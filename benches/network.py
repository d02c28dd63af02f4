#!/usr/bin/env python3
"""Times the geometry of a network of cracks from a CSV file, beside the whole run.

    benches/network.py                     1,000 cracks on 640 x 640 cells; the geometry of 100 and 10,000 too
    benches/network.py --cracks 100 --cells 200

The geometry's time is that of all of `poroshift check`: it starts, reads the file, clips the cracks, looks for
overlaps, splits the mesh and checks that the case has one answer. It prints a Markdown table, and exits with 1 if a
target is missed.
"""

import argparse
import csv
import json
import math
import random
import sys
import tempfile
from pathlib import Path

from timing import PROGRAM, measure

SIDE = 10_000.0
# The geometry's part of the run, and its cost for ten times the cracks.
MOST_SHARE, MOST_GROWTH = 0.1, 12.0


def write_case(folder: Path, cracks: int, cells: int) -> Path:
    """An injector among sealing, compliant faults of 100 to 500 m, in a square of 10 km."""
    draw = random.Random(7)
    with (folder / "faults.csv").open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["x0", "y0", "x1", "y1"])
        for _ in range(cracks):
            x, y = draw.uniform(0, SIDE), draw.uniform(0, SIDE)
            length, angle = draw.uniform(100, 500), draw.uniform(0, math.tau)
            table.writerow([x, y, x + length * math.cos(angle), y + length * math.sin(angle)])
    case = {
        "domain": {"min": [0, 0], "max": [SIDE, SIDE]},
        "mesh": {"cells": [cells, cells]},
        "material": {
            "shear_modulus": "10 GPa",
            "poisson_ratio": 0.25,
            "biot_coefficient": 0.8,
            "compressibility": 1e-10,
            "permeability": "10 mD",
            "viscosity": "1 cP",
        },
        "boundaries": {side: {"displacement": [0, 0], "pressure": 0} for side in ("xmin", "xmax", "ymin", "ymax")},
        "wells": [{"name": "injector", "position": [SIDE / 2, SIDE / 2], "radius": 150, "rate": "1 m2/day"}],
        "cracks": [{"file": "faults.csv", "normal_stiffness": "1 GPa/m", "shear_stiffness": "0.1 GPa/m"}],
        "time": {"end": "100 day", "outputs": 2},
    }
    path = folder / "network.json"
    path.write_text(json.dumps(case))
    return path


def seconds(*arguments: str | Path) -> float:
    return measure([PROGRAM, *arguments])[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cracks", type=int, default=1000)
    parser.add_argument("--cells", type=int, default=640, help="per axis")
    options = parser.parse_args()

    print("| cracks | geometry, s | over a tenth of the cracks | whole run, s | geometry's part |")
    print("|---|---|---|---|---|")
    misses: list[str] = []
    previous = None
    for cracks in (options.cracks // 10, options.cracks, options.cracks * 10):
        with tempfile.TemporaryDirectory() as folder:
            case = write_case(Path(folder), cracks, options.cells)
            geometry = min(seconds("check", case) for _ in range(3))
            whole = seconds("run", case, "--out", Path(folder, "out")) if cracks == options.cracks else None
        growth = f"{geometry / previous:.1f}" if previous else ""
        share = f"{whole:.1f} | {geometry / whole:.1%}" if whole else " | "
        print(f"| {cracks:,} | {geometry:.3f} | {growth} | {share} |", flush=True)
        if whole and geometry > MOST_SHARE * whole:
            misses.append(f"the geometry takes over {MOST_SHARE:.0%} of the run")
        if previous and geometry > MOST_GROWTH * previous:
            misses.append(f"{cracks:,} cracks cost over {MOST_GROWTH:.0f} times a tenth of them")
        previous = geometry
    sys.exit("\n".join(f"missed: {miss}" for miss in misses) or 0)


if __name__ == "__main__":
    main()
