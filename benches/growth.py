#!/usr/bin/env python3
"""Times two hydraulic fractures and a wing crack, and turns a fracture on its grid.

EARLIER is the program of the first release, whose time for examples/fault-injection.json on 160 x 160 cells is the unit. It prints
Markdown tables, and exits with 1 if a case takes longer than its limit, or if a turned fracture's length or direction is off.
"""

import argparse
import math
import sys
from pathlib import Path

from timing import Json, benchmark_case, print_table, run_case, slipping_seconds

MOST_RATIOS = {"kgd-toughness": 10, "kgd-viscosity": 10, "wing-crack": 40}
MOST_SPREAD, MOST_DEGREES = 0.02, 1.0


def is_fast(earlier: Path) -> bool:
    unit = slipping_seconds(earlier)
    runs = {name: run_case(benchmark_case(name)) for name in MOST_RATIOS}
    rows = [
        [name, run.result["solver"]["steps"], f"{run.seconds:.1f}", f"{run.seconds / unit:.1f}", MOST_RATIOS[name]]
        for name, run in runs.items()
    ]
    print_table(["case", "steps", "seconds", f"over {unit:.1f} s", "limit"], rows)
    return all(run.seconds <= MOST_RATIOS[name] * unit for name, run in runs.items())


def turned(degrees: float) -> Json:
    """The tough fracture, along the larger of two compressions of 3 and 2 MPa."""
    case, sin, cos = benchmark_case("kgd-toughness"), math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    x, y = case["wells"][0]["position"]
    case["cracks"][0]["points"] = [[x - cos, y - sin], [x + cos, y + sin]]
    return case | {
        "mesh": {"cells": [128, 128], "refine": {"min": [-8, -8], "max": [8, 8], "growth": 1.4}},
        "in_situ": {"stress": {"xx": -2e6 - 1e6 * cos**2, "yy": -2e6 - 1e6 * sin**2, "xy": -1e6 * sin * cos}},
        "time": {"end": 20, "outputs": [20]},
    }


def is_even() -> bool:
    lengths, leans = {}, {}
    for degrees in (0, 17, 45):
        case = turned(degrees)
        (x0, y0), crack = case["wells"][0]["position"], run_case(case).result["cracks"]["fracture"]
        lengths[degrees] = crack["length"][-1]
        leans[degrees] = max(abs(math.degrees(math.atan((y - y0) / (x - x0))) - degrees) for x, y in crack["path"])
    print_table(["degrees", "length", "off its line"], [[it, f"{lengths[it]:.3f}", f"{leans[it]:.2f}°"] for it in lengths])
    return bool(max(lengths.values()) <= (1 + MOST_SPREAD) * min(lengths.values()) and max(leans.values()) <= MOST_DEGREES)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("earlier", type=Path)
    return int(not all([is_fast(parser.parse_args().earlier), is_even()]))


if __name__ == "__main__":
    sys.exit(main())
