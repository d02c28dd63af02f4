"""A sweep of 100 members at 80 x 80, against the sum of its solves divided by the workers. The target is 1.2."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from serving import PROGRAM, Json, Server, embedded

WORKERS = len(os.sched_getaffinity(0))
TRANSMISSIVITIES = [1e-6 * 1.1**step for step in range(100)]


def run(folder: Path, document: Json, *flags: str) -> float:
    """Gives the seconds of the whole process."""
    folder.mkdir()
    (folder / "in.json").write_text(json.dumps(document))
    start = time.perf_counter()
    subprocess.run([PROGRAM, "run", folder / "in.json", "--out", folder, *flags], check=True, capture_output=True)
    return time.perf_counter() - start


def solve_alone(folder: Path, transmissivity: float) -> float:
    """The solver's own seconds on one thread of an idle machine, files included."""
    case = embedded(80)
    case["cracks"][0]["transmissivity"] = transmissivity
    run(folder, case, "--threads", "1")
    return float(json.loads((folder / "result.json").read_text())["solver"]["seconds"]["total"])


def main() -> int:
    study = {"case": embedded(80), "sweep": {"/cracks/0/transmissivity": TRANSMISSIVITIES}}
    with tempfile.TemporaryDirectory() as temporary:
        home = Path(temporary)
        alone = sum(solve_alone(home / str(index), value) for index, value in enumerate(TRANSMISSIVITIES))
        os.sync()
        seconds = {"poroshift run": run(home / "study", study)}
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
