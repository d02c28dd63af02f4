#!/usr/bin/env python3
"""Times five dipping layers, and the same cases without them, beside a build whose cells take the rock at their centres.

Give it the program of commit de85243. It prints a Markdown table, and exits with 1 if the layers take over twice as long
as there, or the plain cases over a tenth longer.
"""

import argparse
import json
import statistics
import sys
import tempfile
from pathlib import Path

from timing import PROGRAM, Json, measure, print_table

REPEATS = 5


def site(cells: list[int], layers: int) -> Json:
    """A well in the middle of five sands, 150 m thick and 300 m apart, that dip at 12° through shale.

    In 3D they are prisms, which is all that the earlier build can draw: the case lies on its side.
    """
    solid = len(cells) == 3

    def sand(index: int) -> Json:
        base = 825 + 300 * index
        corners = [[0, base + 425], [4000, base - 425], [4000, base - 275], [0, base + 575]]
        rock = {"shear_modulus": f"{8 + index} GPa", "permeability": f"{50 + 25 * index} mD"}
        return {"polygon": corners, "material": rock}

    def padded(point: list[float | None], last: float | None) -> list[float | None]:
        return [*point, last] if solid else point

    sides = {name: {"displacement": padded([0, None], None), "pressure": 0} for name in ("xmin", "xmax")}
    sides["ymin"] = {"displacement": padded([0, 0], 0)}
    return {
        "units": {"pressure": "MPa", "time": "day"},
        "domain": {"min": padded([0, 0], 0), "max": padded([4000, 3000], 4000)},
        "mesh": {"cells": cells},
        "material": {
            "shear_modulus": "4 GPa",
            "poisson_ratio": 0.3,
            "biot_coefficient": 0.7,
            "compressibility": "1e-10 1/Pa",
            "permeability": "1e-18 m2",
            "viscosity": "0.5 cP",
        },
        "regions": [sand(index) for index in range(layers)],
        "boundaries": sides,
        "wells": [{"name": "injector", "position": padded([2000, 1500], 2000), "radius": 60, "rate": 0.05}],
        "time": {"end": 1000, "outputs": [10, 100, 1000]},
    }


def seconds(programs: list[Path], case: Json, repeats: int) -> list[float]:
    """Each program's median. They take turns, so that a slow spell of the machine falls on both alike."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "case.json").write_text(json.dumps(case))
        command = ["run", f"{folder}/case.json", "--out", f"{folder}/out"]
        turns = [[measure([program, *command])[0] for program in programs] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*turns, strict=True)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("earlier", type=Path, help="the program of commit de85243")
    earlier = parser.parse_args().earlier.resolve()
    rows, missed = [], False
    for cells, repeats in (([320, 240], REPEATS), ([32, 60, 16], 1)):
        for layers, most in ((0, 1.1), (5, 2)):
            now, then = seconds([PROGRAM, earlier], site(cells, layers), repeats)
            missed |= now > most * then
            verdict = "**missed**" if now > most * then else "met"
            mesh = " × ".join(map(str, cells))
            rows.append([mesh, layers, f"{now:.2f}", f"{then:.2f}", f"{now / then:.2f}", f"at most {most}", verdict])
    print_table(["cells", "layers", "seconds", "earlier", "ratio", "target", ""], rows)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
