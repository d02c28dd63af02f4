#!/usr/bin/env python3
"""Times 10,000 draws of the stress and the friction on examples/disposal-field, beside one solve of it.

It prints a Markdown table, and exits with 1 if the draws take over 5 times as long, and over 10 s.
"""

import argparse
import json
import shutil
import sys
import tempfile
from functools import partial
from pathlib import Path

from timing import PROGRAM, ROOT, Run, in_turns, measure, print_table

MOST_RATIO = 5
MOST_SECONDS = 10


def run(path: Path, summary: str) -> Run:
    with tempfile.TemporaryDirectory() as out:
        seconds, peak_bytes, _ = measure([PROGRAM, "run", path, "--out", out])
        return Run(seconds, peak_bytes, json.loads(Path(out, summary).read_text()))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--samples", type=int, default=10_000)
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "examples/disposal-field", folder, dirs_exist_ok=True)
        path = Path(folder, "uncertainty.json")
        study = json.loads(path.read_text())
        study["uncertainty"]["samples"] = args.samples
        path.write_text(json.dumps(study))
        commands = {
            "one solve": partial(run, Path(folder, "case.json"), "result.json"),
            f"{args.samples:,} draws": partial(run, path, "member-0000/result.json"),
        }
        runs = in_turns(commands, args.repeats)
    one, draws = (it.seconds for it in runs.values())
    print_table(
        ["run", "unknowns", "seconds", "GB", "ratio"],
        [
            [name, f"{it.result['solver']['unknowns']:,}", f"{it.seconds:.1f}", f"{it.peak_bytes / 1e9:.2f}", f"{it.seconds / one:.2f}"]
            for name, it in runs.items()
        ],
    )
    return int(draws > max(MOST_RATIO * one, MOST_SECONDS))


if __name__ == "__main__":
    sys.exit(main())
