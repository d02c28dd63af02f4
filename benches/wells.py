#!/usr/bin/env python3
"""Times a field's history: many wells, each on a schedule of its own, beside a locked fault.

It prints a Markdown table, and exits with 1 if ten times the wells or the entries take over 12 times as long, if daily rates
take over 5 times as long as monthly ones, or if the default integrator is over a fifth slower than sdirk2.
"""

import argparse
import random
import sys
from functools import partial

from timing import Json, in_turns, print_table, run_case

DAYS = 3650
MONTHS = 120
# The counts of wells, and of entries in each one's schedule.
SIZES = [(5, MONTHS), (50, 12), (50, MONTHS), (50, 1200), (50, DAYS), (500, MONTHS)]
MOST_RATIOS = [
    ((50, MONTHS), (5, MONTHS), 12),
    ((500, MONTHS), (50, MONTHS), 12),
    ((50, MONTHS), (50, 12), 12),
    ((50, 1200), (50, MONTHS), 12),
    ((50, DAYS), (50, MONTHS), 5),
]
MOST_OVER_STEPPING = 1.2


def field(wells: int, entries: int, cells: int, has_bores: bool) -> Json:
    """Wells at random places in 10 km of reservoir, which inject 10 m²/day between them over ten years."""
    chance = random.Random(1)

    def well(index: int) -> Json:
        times = [round(DAYS * entry / entries, 4) for entry in range(entries)]
        rate = {"times": times, "values": [round(chance.uniform(0, 20 / wells), 4) for _ in times]}
        width = {"bore": {"radius": 0.1}} if has_bores else {"radius": 400}
        return {"name": f"w{index}", "position": [chance.uniform(1000, 9000) for _ in "xy"], "rate": rate, **width}

    rollers = {"x": [0, None], "y": [None, 0]}
    return {
        "units": {"pressure": "MPa", "time": "day"},
        "domain": {"min": [0, 0], "max": [10000, 10000]},
        "mesh": {"cells": [cells, cells]},
        "material": {
            "youngs_modulus": "25 GPa",
            "poisson_ratio": 0.25,
            "biot_coefficient": 0.8,
            "compressibility": "1e-10 1/Pa",
            "permeability": "10 mD",
            "viscosity": "0.5 cP",
        },
        "boundaries": {a + end: {"displacement": rollers[a], "pressure": 0} for a in "xy" for end in ("min", "max")},
        "wells": [well(index) for index in range(wells)],
        "in_situ": {"stress": {"xx": -75, "yy": -46}, "pressure": 28},
        "cracks": [{"name": "fault", "points": [[2500, 4100], [7500, 6900]], "friction": {"coefficient": 0.6}}],
        "time": {"end": DAYS, "outputs": 4},
        "output": {"fields": []},
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--cells", type=int, default=40, help="along each axis")
    parser.add_argument("--bores", action="store_true", help="give the wells bores")
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    seconds, rows, missed = {}, [], False
    for size in SIZES:
        case = field(*size, args.cells, args.bores)
        cases = {"default": case, "stepped": case | {"method": {"integrator": "sdirk2"}}}
        default, stepped = in_turns(
            {name: partial(run_case, own) for name, own in cases.items()}, args.repeats
        ).values()
        seconds[size], ratio = default.seconds, default.seconds / stepped.seconds
        missed |= ratio > MOST_OVER_STEPPING
        integrator = default.result["solver"]["integrator"]
        rows.append([*size, f"{default.seconds:.2f} s", integrator, f"{stepped.seconds:.2f} s", f"{ratio:.2f}"])
    print_table(["wells", "entries", "default", "by", "sdirk2", "ratio"], rows)
    ratios = [(more, fewer, seconds[more] / seconds[fewer], most) for more, fewer, most in MOST_RATIOS]
    print_table(
        ["wells × entries", "over", "ratio", "at most"],
        [[f"{a[0]} × {a[1]}", f"{b[0]} × {b[1]}", f"{ratio:.1f}", most] for a, b, ratio, most in ratios],
    )
    return int(missed or any(ratio > most for _, _, ratio, most in ratios))


if __name__ == "__main__":
    sys.exit(main())
