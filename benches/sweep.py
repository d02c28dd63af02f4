"""A sweep of 100 members at 80 x 80, against the sum of its solves divided by the workers. The target is 1.2."""

import json
import os
import sys
import tempfile
import time
from pathlib import Path

from serving import Server, embedded
from timing import PROGRAM, measure, run_case

WORKERS = len(os.sched_getaffinity(0))
TRANSMISSIVITIES = [1e-6 * 1.1**step for step in range(100)]


def solve_alone(transmissivity: float) -> float:
    """The solver's own seconds on one thread of an idle machine, files included."""
    case = embedded(80)
    case["cracks"][0]["transmissivity"] = transmissivity
    return float(run_case(case, "--threads", "1").result["solver"]["seconds"]["total"])


def main() -> int:
    study = {"case": embedded(80), "sweep": {"/cracks/0/transmissivity": TRANSMISSIVITIES}}
    with tempfile.TemporaryDirectory() as temporary:
        home = Path(temporary)
        alone = sum(map(solve_alone, TRANSMISSIVITIES))
        os.sync()
        (home / "sweep.json").write_text(json.dumps(study))
        seconds = {"poroshift run": measure([PROGRAM, "run", home / "sweep.json", "--out", home / "out"])[0]}
        os.sync()
        with Server(home / "server") as server:
            start = time.perf_counter()
            sweep = server.ask("POST", "/v1/studies?wait=600", study)
            seconds["the service"] = time.perf_counter() - start
            server.succeeds(sweep["links"]["self"])
    ideal = alone / WORKERS
    print(f"100 solves take {alone:.2f} s one by one, or {ideal:.2f} s for each of {WORKERS} workers")
    for way, took in seconds.items():
        print(f"{way}: {took:.2f} s, {took / ideal:.2f} times that")
    return 0 if max(seconds.values()) <= 1.2 * ideal else 1


if __name__ == "__main__":
    sys.exit(main())
