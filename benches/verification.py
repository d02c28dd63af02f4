#!/usr/bin/env python3
"""Runs every benchmark that has an independent answer, and rewrites the table of docs/verification.md.

POROSHIFT names the program. A benchmark that is not run keeps its row. If one fails, the others still run, the page is left
as it was, and the exit status is 1.
"""

import argparse
import os
import sys
import time
from pathlib import Path

from evidence import outliers
from evidence.benchmarks import GROUPS, Benchmark
from evidence.runs import error, solve
from timing import ROOT

PAGE = ROOT / "docs/verification.md"
START, END = "<!-- table -->\n", "<!-- end -->"
HEADER = "| benchmark | result compared | error, % | source |\n|---|---|---|---|\n"


def link(benchmark: Benchmark) -> str:
    return f"[{benchmark.title}]({Path(os.path.relpath(benchmark.path, PAGE.parent)).as_posix()})"


def percent(share: float) -> str:
    """To two digits, or to a thousandth of a percent."""
    return "<0.001" if share < 1e-5 else f"{round(float(f'{100 * share:.2g}'), 3):g}"


def row(benchmark: Benchmark, flemisch: Path | None) -> str:
    case, want = benchmark.case(), benchmark.expected(flemisch)
    got, rows = solve(case, benchmark.files)
    labels = ", ".join(result.label for result in benchmark.results)
    errors = ", ".join(percent(error(result, want, got, rows)) for result in benchmark.results)
    mesh = case.get("mesh", {})
    marks = f" (tolerance {mesh['tolerance']:g})" if "tolerance" in mesh else " †" * bool(mesh)
    if "accuracy" in got and not got["accuracy"]["met"]:
        errors += " (tolerance not met)"
    return f"| {link(benchmark)}{marks} | {labels} | {errors} | {benchmark.source} |\n"


def rewritten(page: str, rows: dict[str, str]) -> str:
    """The page with these rows, by their links, and its own for the other benchmarks."""
    before, rest = page.split(START)
    old, after = rest.split(END)
    table = HEADER
    for group, benchmarks in GROUPS.items():
        table += f"| **{group}** ||||\n"
        for key in map(link, benchmarks):
            kept = (line for line in old.splitlines(keepends=True) if line.startswith(f"| {key}"))
            table += rows.get(key) or next(kept, "")
    return before + START + table + END + after


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    every = [(group.lower(), benchmark) for group, benchmarks in GROUPS.items() for benchmark in benchmarks]
    names = dict.fromkeys(name for group, benchmark in every for name in (group, benchmark.name))
    parser.add_argument(
        "--only",
        nargs="+",
        type=str.lower,
        choices=names,
        metavar="NAME",
        help="groups, or cases by their files' names",
    )
    parser.add_argument("--flemisch", type=Path, help="a folder with the flemisch-*.json expected values")
    parser.add_argument("--page", type=Path, default=PAGE, help="a copy of the page to rewrite in its place")
    parser.add_argument("--outliers", action="store_true", help="only count the published schemes' outliers")
    arguments = parser.parse_args()
    if arguments.outliers:
        outliers.report()
        return 0
    if not arguments.flemisch and any(it.is_flemisch and it.name in (arguments.only or ()) for _, it in every):
        parser.error("the flemisch-* cases need --flemisch")
    rows, failed = {}, []
    for group, benchmark in every:
        is_chosen = not arguments.only or group in arguments.only or benchmark.name in arguments.only
        if not is_chosen or (benchmark.is_flemisch and not arguments.flemisch):
            continue
        start = time.perf_counter()
        try:
            rows[link(benchmark)] = row(benchmark, arguments.flemisch)
        except (KeyError, OSError, RuntimeError, TypeError, ValueError) as failure:
            print(f"{benchmark.name}: {type(failure).__name__}: {failure}", file=sys.stderr)
            failed.append(benchmark.name)
        else:
            print(f"{time.perf_counter() - start:5.1f} s {rows[link(benchmark)]}", end="", flush=True)
    if failed:
        print(f"failed: {', '.join(failed)}. The page is unchanged.", file=sys.stderr)
        return 1
    arguments.page.write_text(rewritten(arguments.page.read_text(encoding="utf-8"), rows), encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
