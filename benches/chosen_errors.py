#!/usr/bin/env python3
"""Holds the estimates of seeded random cases at the default tolerance against the same cases at 1e-3.

It prints a Markdown table, and exits with 1 if a run fails, if under 95% of the estimates cover their error, or if an error
is over twice what the tolerance allows. The cases take about an hour on two cores. Two beside the 200 slip in
time, and are held against 3e-3, since each takes over 20 minutes at 1e-3.

With --solid it holds 20 3D cases at 0.1 against 0.03, which takes longer still, and 12 GB or more for one. Few of those could reach 1e-3.
"""

import argparse
import json
import os
import statistics
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from random_sites import Comparison, compare, coulomb_change, site
from random_solids import solid
from timing import Json, print_table, run_case

# By the dimension: that of each case, and that of its reference.
TOLERANCES = {2: [1e-2, 1e-3], 3: [0.1, 0.03]}
STEPPED_REFERENCE = 3e-3


@dataclass
class Trial:
    seed: int
    case: Json
    result: Json
    reference: Json


def solve(seed: int, case: Json, tolerance: float, kept: Path | None) -> Json:
    path = kept / f"{seed}-{tolerance}.json" if kept else None
    if path and path.exists():
        stored: Json = json.loads(path.read_text())
        return stored
    flags = ["--threads", "1"] if len(case["domain"]["min"]) == 2 else []
    result = run_case(case | {"mesh": {"tolerance": tolerance}}, *flags, read=coulomb_change).result
    if path:
        path.write_text(json.dumps(result))
    return result


def row(name: str, comparisons: list[Comparison]) -> list[object]:
    covered = statistics.mean(one.is_covered for one in comparisons)
    ratios = [one.estimate / one.error for one in comparisons if one.error > 0]
    worst = max(one.error / one.allowed for one in comparisons)
    return [name, len(comparisons), f"{covered:.1%}", f"{statistics.median(ratios or [0]):.1f}", f"{worst:.2f}"]


def report(trials: list[Trial]) -> bool:
    by_result: dict[str, list[Comparison]] = defaultdict(list)
    for trial in trials:
        for one in compare(trial.case, trial.result, trial.reference):
            if one.estimate == one.error == 0:
                continue
            steps = one.pointer.removesuffix("/value").split("/")
            by_result[f"{steps[1]}: {steps[-1]}"].append(one)
            if one.error > one.allowed:
                print(f"seed {trial.seed}: {one}")
    every = [one for own in by_result.values() for one in own]
    header = ["result", "estimates", "that cover the error", "over the error, median", "largest error over the allowed"]
    print_table(header, [row(name, own) for name, own in [*sorted(by_result.items()), ("all", every)]])
    rows = []
    for name, results in ("cases", [it.result for it in trials]), ("references", [it.reference for it in trials]):
        missed = [it.seed for it, result in zip(trials, results, strict=True) if not result["accuracy"]["met"]]
        unknowns = sorted(result["solver"]["unknowns"] for result in results)
        seconds = sorted(result["solver"]["seconds"]["total"] for result in results)
        middle = len(results) // 2
        sizes = [f"{unknowns[middle]:,}, {unknowns[-1]:,}", f"{seconds[middle]:.1f}, {seconds[-1]:.0f}"]
        rows.append([name, len(results) - len(missed), missed, *sizes])
    print_table(["", "met", "not met", "unknowns: median, most", "seconds: median, most"], rows)
    is_honest = statistics.mean(one.is_covered for one in every) >= 0.95
    return is_honest and all(one.error <= 2 * one.allowed for one in every)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--solid", action="store_true", help="take the 3D cases")
    parser.add_argument("--seeds", type=int, nargs=2, metavar=("FIRST", "END"))
    parser.add_argument("--tolerances", type=float, nargs=2, metavar=("OWN", "REFERENCE"))
    parser.add_argument("--keep", type=Path, help="a folder for the results, from which a later run goes on")
    arguments = parser.parse_args()

    def trial(seed: int) -> Trial | None:
        case = solid(seed) if arguments.solid else site(seed)
        own, reference = arguments.tolerances or TOLERANCES[len(case["domain"]["min"])]
        if "end" in case["time"] and any(one.get("friction", {}).get("slips") for one in case["cracks"]):
            reference = max(reference, STEPPED_REFERENCE)
        try:
            return Trial(seed, case, *(solve(seed, case, tolerance, arguments.keep) for tolerance in (own, reference)))
        except RuntimeError as failure:
            print(f"seed {seed}: {failure}")
            return None

    # Two 3D references may not fit in memory at once.
    with ThreadPoolExecutor(1 if arguments.solid else os.cpu_count()) as pool:
        trials = list(pool.map(trial, range(*arguments.seeds or [20 if arguments.solid else 202])))
    return int(not report([one for one in trials if one]) or None in trials)


if __name__ == "__main__":
    sys.exit(main())
