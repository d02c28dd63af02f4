#!/usr/bin/env python3
"""Times a reservoir model's subsidence and fault stress beside OPM Flow's run of its deck.

FOLDER holds the deck and all that it includes, and DECK is the deck's path in it. Both programs run on a copy. It prints a
Markdown table, and exits with 1 if the tolerance is not met, or if we take over twice as long as Flow.
"""

import argparse
import json
import shutil
import sys
import tempfile
from pathlib import Path

from timing import PROGRAM, ROOT, measure, print_table

MOST_RATIO = 2


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, nargs="?", default=ROOT / "examples/reservoir")
    parser.add_argument("deck", type=Path, nargs="?", default=Path("FIELD.DATA"))
    arguments = parser.parse_args()
    case = json.loads((ROOT / "examples/reservoir/case.json").read_text())
    # Reek's pressure is about 20 MPa/km, at which the example's stresses would fail its faults in situ.
    case["in_situ"]["principal"] |= {"vertical": "28 MPa/km", "max_horizontal": "27 MPa/km", "min_horizontal": "26 MPa/km"}
    files = {"grid": ".EGRID", "restart": ".UNRST", "init": ".INIT"}
    case["reservoir"] = {key: str(arguments.deck.with_suffix(suffix)) for key, suffix in files.items()}
    case["cracks"][0]["file"] = str(arguments.deck)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(arguments.folder, Path(scratch, "model")))
        (folder / "case.json").write_text(json.dumps(case))
        flow_seconds, _, _ = measure(["flow", folder / arguments.deck])
        seconds, peak_bytes, _ = measure([PROGRAM, "run", folder / "case.json", "--out", folder / "out"])
        result = json.loads((folder / "out/result.json").read_text())
    is_met, ratio = result["accuracy"]["met"], seconds / flow_seconds
    size = [f"{result['reservoir']['active_cells']:,}", len(result["times"]), len(result["cracks"])]
    cost = [f"{result['solver']['unknowns']:,}", f"{peak_bytes / 1e9:.1f}", f"{seconds:.0f}", f"{flow_seconds:.0f}"]
    header = ["active cells", "steps", "faults", "met", "unknowns", "GB", "seconds", "Flow's", "ratio"]
    print_table(header, [[*size, "yes" if is_met else "no", *cost, f"{ratio:.2f}"]])
    return int(not is_met or ratio > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
