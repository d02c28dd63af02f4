"""Makes the tables and figures of docs/verification.md again. POROSHIFT names the program."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from evidence import accuracy, benchmarks, chance, paper, traces

PARTS = ("paper", "traces", "accuracy", "chance", "benchmarks")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="make these parts alone")
    parser.add_argument("--cells", nargs="+", type=int, default=(20, 40, 80, 160, 320), help="three or more meshes")
    parser.add_argument("--flemisch", type=Path, help="a folder with the flemisch-*.json expected values")
    arguments = parser.parse_args()
    cells = tuple(sorted(set(arguments.cells)))
    if len(cells) < 3:
        parser.error("an order needs three or more meshes")
    makers: dict[str, Callable[[], None]] = {
        "paper": lambda: paper.make(cells),
        "traces": lambda: traces.make(cells),
        "accuracy": lambda: accuracy.make(cells),
        "chance": chance.make,
        "benchmarks": lambda: benchmarks.make(arguments.flemisch),
    }
    for part in arguments.only:
        print(part, file=sys.stderr)
        makers[part]()


if __name__ == "__main__":
    main()
