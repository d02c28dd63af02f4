#!/usr/bin/env python3
"""Times examples/fault-injection.json with its fault slipping, beside the same case locked.

It prints a Markdown table, and exits with 1 if slipping takes over 4 times as long as locked and stepped.
"""

import argparse
import sys

from timing import Json, example, print_table, run_case

MOST_RATIO = 4


def variant(cells: int, slips: bool, stepped: bool) -> Json:
    case = example("fault-injection", cells)
    case["cracks"][0]["friction"]["slips"] = slips
    return case | {"method": {"integrator": "sdirk2"}} if stepped else case


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, default=160)
    cells = parser.parse_args().cells
    runs = {
        "locked": run_case(variant(cells, slips=False, stepped=False)),
        "locked, SDIRK2": run_case(variant(cells, slips=False, stepped=True)),
        "slipping": run_case(variant(cells, slips=True, stepped=True)),
    }
    rows = []
    for name, run in runs.items():
        fault, solver = run.result["cracks"]["fault"], run.result["solver"]
        counts = [solver[key] for key in ("steps", "solves", "factorizations")]
        outcome = [f"{fault['first_failure_time']:.2f}", f"{fault['max_slip'][-1]:.3f}"]
        rows.append([name, f"{run.seconds:.1f}", *counts, *outcome])
    print_table(["fault", "seconds", "steps", "solves", "factorizations", "first failure (day)", "slip (m)"], rows)
    ratio = runs["slipping"].seconds / runs["locked, SDIRK2"].seconds
    print(f"Slipping takes {ratio:.1f} times as long as locked and stepped; the target is at most {MOST_RATIO}.")
    return int(ratio > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
