#!/usr/bin/env python3
"""Times the whole of `poroshift run`, files included, beside two peers and beside itself.

Run it on an idle machine, with a Python that has benches/peers/requirements.txt. It prints Markdown tables,
and exits with 1 if a target is missed.
"""

import argparse
import math
import os
import random
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from serving import Server
from timing import ROOT, Json, Run, example, in_turns, print_table, run_case, run_peer

REPEATS = 5


def unfavourable() -> dict[str, Json]:
    """Cases in which few or no boxes of the grid are equal, so that few factors are shared."""
    draw = random.Random(1)
    scattered = example("paper-embedded", 320)
    values = [round(10 ** draw.gauss(1, 0.5), 3) for _ in range(320**2)]
    scattered["material"]["permeability"] = {"cells": [320, 320], "values": values, "unit": "mD"}
    core = {"min": [-0.3, -0.3], "max": [0.0, 0.0], "growth": 1.013}
    cracks = []
    for name in range(300):
        x, y, angle = draw.uniform(-0.45, 0.45), draw.uniform(-0.45, 0.45), draw.uniform(0, math.pi)
        points = [[x + reach * math.cos(angle), y + reach * math.sin(angle)] for reach in (-0.025, 0.025)]
        law = {"transmissivity": 1e-6, "normal_stiffness": 1e6, "shear_stiffness": 1e6}
        cracks.append({"name": str(name), "points": points} | law)
    return {
        "a different permeability in every cell": scattered,
        "a graded mesh": example("paper-embedded", 0, mesh={"cells": [140, 140], "refine": core}),
        "300 cracks": example("paper-embedded", 320, cracks=cracks),
        "stepped with SDIRK2": example("paper-embedded", 320, method={"integrator": "sdirk2"}),
    }


def service_overhead(case: Json) -> float:
    """What a job takes from its submission to the answer that it has ended, beyond `poroshift run`."""
    differences = []
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server:
        for _ in range(3 * REPEATS):
            # Each way starts on a quiet disk, and writes into a new folder.
            alone = run_case(case).seconds
            os.sync()
            start = time.perf_counter()
            job = server.ask("POST", "/v1/jobs?wait=600", case)
            differences.append(time.perf_counter() - start - alone)
            server.succeeds(job["links"]["self"])
            server.ask("DELETE", job["links"]["self"])
            os.sync()
    return statistics.median(differences)


def stages(name: str, run: Run) -> list[object]:
    solver = run.result["solver"]
    seconds = [f"{solver['seconds'][stage]:.2f}" for stage in ("assemble", "factorize", "integrate", "write")]
    return [
        name,
        f"{solver['unknowns']:,}",
        f"{run.seconds:.2f}",
        *seconds,
        solver["solves"],
        f"{run.peak_bytes / 1e6:.0f}",
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--no-peers", action="store_true", help="compare the program with itself alone")
    with_peers = not parser.parse_args().no_peers

    usual = example("paper-embedded", 320)
    compared: dict[str, Callable[[], Run]] = {
        "80 × 80": partial(run_case, example("paper-embedded", 80)),
        "320 × 320": partial(run_case, usual, "--threads", "2"),
        "on one thread": partial(run_case, usual, "--threads", "1"),
        "four cracks": partial(run_case, example("paper-four-cracks", 320), "--threads", "2"),
    }
    if with_peers:
        compared["peer"] = partial(run_peer, [sys.executable, ROOT / "benches/peers/skfem_pardiso.py", "320"])
    runs = in_turns(compared, REPEATS)
    small, base, one, four = (runs[name] for name in list(compared)[:4])
    large = runs["1000 × 1000"] = run_case(example("paper-embedded", 1000), "--threads", "2")
    runs |= {name: run_case(case) for name, case in unfavourable().items()}
    scattered = runs["a different permeability in every cell"]

    # Each is a name, the measured figure, and the least and the most that the target allows.
    figures = [
        ("one thread's time over two threads'", one.seconds / base.seconds, 1.6, math.inf),
        ("time at 1000 × 1000 over 320 × 320", large.seconds / base.seconds, 0, 20),
        ("memory at 1000 × 1000, GB", large.peak_bytes / 1e9, 0, 4),
        ("four cracks' time over one crack's", four.seconds / base.seconds, 0, 1.5),
        ("a permeability for each cell over one", scattered.seconds / base.seconds, 0, 2.5),
        ("time that the service adds, ms", 1e3 * service_overhead(usual), -math.inf, 50),
    ]
    if with_peers:
        pardiso = runs.pop("peer")
        ogs = run_peer([sys.executable, ROOT / "benches/peers/opengeosys.py", "80"])
        peers = [
            [run.result["peer"], run.result["cells"], f"{run.seconds:.1f}", f"{run.result['peak_mb'] * 1.048576:.0f}"]
            for run in (pardiso, ogs)
        ]
        print_table(["peer", "cells per side", "seconds", "MB"], peers)
        figures[:0] = [
            ("scikit-fem and PARDISO's time over ours, 320 × 320", pardiso.seconds / base.seconds, 16, math.inf),
            ("our memory over theirs", base.peak_bytes / pardiso.peak_bytes, 0, 0.5),
            ("OpenGeoSys's time over ours, 80 × 80", ogs.seconds / small.seconds, 200, math.inf),
        ]

    header = ["case", "unknowns", "seconds", "assemble", "factorize", "integrate", "write", "solves", "MB"]
    print_table(header, [stages(name, run) for name, run in runs.items()])
    rows = [
        [
            name,
            f"{value:.3g}",
            f"at least {least}" if most == math.inf else f"at most {most}",
            "met" if least <= value <= most else "**missed**",
        ]
        for name, value, least, most in figures
    ]
    print_table(["figure", "measured", "target", ""], rows)
    return any(not least <= value <= most for _, value, least, most in figures)


if __name__ == "__main__":
    sys.exit(main())
