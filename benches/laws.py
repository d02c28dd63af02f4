#!/usr/bin/env python3
"""Times the SEAS benchmark BP6, and runs seeded random cases that mix the nonlinear laws.

EARLIER is the program of the first release. It prints Markdown tables, and exits with 1 if BP6 takes over ten times as long as
that takes for examples/fault-injection.json on 160 x 160 cells, or if a random case fails or does not balance its volumes.
"""

import argparse
import sys
from pathlib import Path

from random_laws import site
from timing import benchmark_case, print_table, run_case, slipping_seconds

MOST_RATIO, MOST_IMBALANCE = 10, 1e-6


def benchmark(earlier: Path) -> bool:
    seconds, run = slipping_seconds(earlier), run_case(benchmark_case("seas-bp6"))
    fault, ratio = run.result["cracks"]["fault"], run.seconds / seconds
    rows = zip(run.result["times"], fault["max_slip"], fault["max_slip_rate"], strict=True)
    print_table(["day", "slip (m)", "rate (m/s)"], [[f"{t / 86400:g}", f"{s:.4f}", f"{v:.2e}"] for t, s, v in rows])
    print(
        f"{run.result['solver']['steps']} steps take {run.seconds:.1f} s: {ratio:.1f} times the earlier {seconds:.1f} s.\n"
    )
    return ratio <= MOST_RATIO


def finishes(seed: int) -> bool:
    try:
        run = run_case(site(seed))
    except RuntimeError as error:
        print(f"| {seed} | {error} |", flush=True)
        return False
    verdicts, imbalance = run.result["verdicts"], run.result["mass_balance"]["relative_error"]
    counts = [sum(it.get(key) is not None for it in verdicts) for key in ("first_failure_time", "instability_time")]
    row = [seed, len(verdicts), *counts, run.result["solver"]["steps"], f"{imbalance:.0e}", f"{run.seconds:.1f}"]
    print("| " + " | ".join(map(str, row)) + " |", flush=True)
    return bool(imbalance <= MOST_IMBALANCE)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("earlier", type=Path, nargs="?", help="without it, only the random cases run")
    parser.add_argument("--seeds", type=int, nargs="*", default=range(30))
    arguments = parser.parse_args()
    is_fast = arguments.earlier is None or benchmark(arguments.earlier)
    print("| seed | faults | fail | run away | steps | imbalance | seconds |\n" + "| --- " * 7 + "|")
    finished = [finishes(seed) for seed in arguments.seeds]
    return int(not (is_fast and all(finished)))


if __name__ == "__main__":
    sys.exit(main())
