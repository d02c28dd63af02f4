#!/usr/bin/env python3
"""Times chosen meshes: beside a solver on a fitted mesh at equal accuracy, and the examples beside given meshes.

It prints Markdown tables, and exits with 1 if a target is missed.
"""

import argparse
import json
import statistics
import sys
from functools import partial
from pathlib import Path

from timing import ROOT, Json, Run, example, in_turns, measure, print_table, run_case

# The peer's cells along the domain's longest side: the fewest that put its probes within 1e-3.
PEER_CELLS = {"paper-embedded": 6, "open-leaky-crack": 6, "curved-dashpot": 4, "crossing-faults": 6}
PEER_CELLS |= {"paper-four-cracks": 6, "offset-layer": 9}


def load(path: Path) -> Json:
    case: Json = json.loads(path.read_text())
    return case


def run_fitted(path: Path, cells: int) -> Run:
    domain = load(path)["domain"]
    size = max(high - low for low, high in zip(domain["min"], domain["max"], strict=True)) / cells
    seconds, peak_bytes, _ = measure([sys.executable, ROOT / "benches/peers/fitted.py", path, "--size", str(size)])
    return Run(seconds, peak_bytes, {})


def beside_the_peer(repeats: int) -> bool:
    rows, ratios = [], []
    for name, cells in PEER_CELLS.items():
        path = ROOT / ("examples" if name.startswith("paper") else "tests/reference/cases") / f"{name}.json"
        case = load(path) | {"mesh": {"tolerance": 1e-3, "goals": ["probes"]}}
        commands = {"own": partial(run_case, case), "peer": partial(run_fitted, path, cells)}
        own, peer = in_turns(commands, repeats).values()
        ratios.append(peer.seconds / own.seconds * own.result["accuracy"]["met"])
        size = [f"{own.result['solver']['unknowns']:,}", own.result["accuracy"]["passes"]]
        rows.append([name, *size, f"{own.seconds:.2f}", f"{peer.seconds:.1f}", f"{ratios[-1]:.1f}"])
    mean = statistics.geometric_mean(ratios) if all(ratios) else 0
    rows.append(["geometric mean", "", "", "", "", f"{mean:.1f}"])
    print_table(["case", "unknowns", "passes", "seconds", "the peer's", "ratio"], rows)
    return mean >= 10 and min(ratios) >= 1


def beside_given_meshes(repeats: int) -> bool:
    folder = ROOT / "examples/data-files"
    files = {name: (folder / name).read_text() for name in ("faults.csv", "permeability.grdecl", "rates.csv")}
    linear = {name: load(ROOT / f"examples/{name}.json") for name in ("first-case", "layered-reservoir")}
    linear["data-files"] = load(folder / "case.json")
    linear |= {path.stem: load(path) | {"mesh": None} for path in sorted(ROOT.glob("examples/paper-*.json"))}
    slipping = {"fault-injection": load(ROOT / "examples/fault-injection.json")}
    rows, is_met = [], True
    for cases, name, cells in (linear, "paper-embedded", 320), (slipping, "fault-injection", 160):
        commands = {own: partial(run_case, case, files=files) for own, case in cases.items()}
        runs = in_turns(commands | {"given": partial(run_case, example(name, cells))}, repeats)
        given = runs.pop("given")
        for own, run in runs.items():
            size = [f"{run.result['solver']['unknowns']:,}", run.result["accuracy"]["passes"]]
            rows.append([own, *size, f"{run.seconds:.2f}", f"{name}, {cells}²", f"{run.seconds / given.seconds:.2f}"])
            is_met &= run.result["accuracy"]["met"] and run.seconds <= given.seconds
    print_table(["example", "unknowns", "passes", "seconds", "beside", "ratio"], rows)
    return is_met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--no-peer", action="store_true", help="compare the program with itself alone")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    is_ahead = arguments.no_peer or beside_the_peer(arguments.repeats)
    return int(not (beside_given_meshes(arguments.repeats) and is_ahead))


if __name__ == "__main__":
    sys.exit(main())
