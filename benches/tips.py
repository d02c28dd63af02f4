#!/usr/bin/env python3
"""Measures by how much of a cell a crack's tip acts too short, with and without the correction of src/mesh/tips.rs.

A straight crack of half length a has closed forms for its largest opening under a uniform tension, and for its largest
jump in pressure across a uniform flow. Both are in proportion to a, which gives the length that the mesh acts with.
Cracks with a dashpot are not corrected, and in a steady case a dashpot does nothing else.
"""

import csv
import json
import math
import random
import statistics
import tempfile
from pathlib import Path

from timing import PROGRAM, Json, measure, print_table

CELLS = 48
CRACKS = 40


def shortfalls(seed: int, is_corrected: bool) -> list[float]:
    """In cells, for the opening and for the pressure, of a crack with a random length, place and direction."""
    draw = random.Random(seed)
    half, angle = draw.uniform(0.8, 1.0), draw.uniform(-1.0, 1.0)
    x, y = draw.uniform(0, 0.05), draw.uniform(0, 0.05)
    points = [[x + end * half * math.cos(angle), y + end * half * math.sin(angle)] for end in (-1, 1)]
    law = {"normal_stiffness": 0, "shear_stiffness": 0} | ({} if is_corrected else {"normal_viscosity": 1})
    rock = {"shear_modulus": 1, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1}
    case: Json = {
        "domain": {"min": [-100, -100], "max": [100, 100]},
        "mesh": {"cells": [CELLS, CELLS], "refine": {"min": [-1.5, -1.5], "max": [1.5, 1.5], "growth": 1.1}},
        "material": rock | {"permeability": 1, "viscosity": 1},
        "boundaries": {
            "xmin": {"displacement": [0, None]},
            "xmax": {"traction": [1, 0]},
            "ymin": {"displacement": [None, 0], "pressure": -100},
            "ymax": {"traction": [0, 1], "pressure": 100},
        },
        "cracks": [{"name": "crack", "points": points} | law],
        "time": {"steady": True},
        "output": {"fields": []},
    }
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "case.json").write_text(json.dumps(case))
        measure([PROGRAM, "run", f"{folder}/case.json", "--out", f"{folder}/out"])
        lines = csv.DictReader(Path(folder, "out/cracks.csv").read_text().splitlines())
        rows = [{key.split(" [")[0]: cell for key, cell in line.items()} for line in lines]
    # At the middle the opening is 2 (1 − ν) σ a / G, and the jump 2 a times the gradient across the crack.
    peaks = [max(abs(float(row[column])) for row in rows) for column in ("opening", "pressure_jump")]
    return [(half - peak / factor) * CELLS / 3 for peak, factor in zip(peaks, (1.5, 2 * math.cos(angle)), strict=True)]


def main() -> None:
    rows = []
    for name, is_corrected in (("without", False), ("with", True)):
        columns = zip(*(shortfalls(seed, is_corrected) for seed in range(CRACKS)), strict=True)
        rows.append([name, *(f"{statistics.mean(cells):.2f} ± {statistics.stdev(cells):.2f}" for cells in columns)])
    print_table(["correction", "open crack (cells)", "sealing crack (cells)"], rows)


if __name__ == "__main__":
    main()
