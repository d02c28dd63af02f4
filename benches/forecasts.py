#!/usr/bin/env python3
"""Holds the forecasts of memory and disk against what seeded random cases on given meshes take.

Each case is run by `poroshift run`, and by a new server whose limit for a job is that case's forecast. It prints a Markdown
table, and exits with 1 if a run fails, or if a forecast of memory is under either peak or over twice the first.
"""

import argparse
import math
import random
import re
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from serving import Server
from timing import Json, print_table, run_case

SIDE = 2000


class Site:
    """An injector beside a fault, which the features below change."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.axes = "xyz"[: 2 + seed % 2]
        self.is_solid = len(self.axes) == 3
        rollers = {axis: [0 if axis == other else None for other in self.axes] for axis in self.axes}
        rock = {"youngs_modulus": "25 GPa", "poisson_ratio": 0.25, "biot_coefficient": 0.8}
        self.case: Json = {
            "units": {"length": "m", "pressure": "MPa", "time": "day"},
            "domain": {"min": [0] * len(self.axes), "max": [SIDE] * len(self.axes)},
            "material": rock | {"compressibility": "1e-10 1/Pa", "permeability": "10 mD", "viscosity": "0.5 cP"},
            "boundaries": {
                axis + end: {"displacement": rollers[axis], "pressure": 0}
                for axis in self.axes
                for end in ("min", "max")
            },
            "wells": [
                {"name": "w", "position": [800, 900, 1000][: len(self.axes)], "radius": 250, "rate": self.rate()}
            ],
            "cracks": [self.crack("fault", [1000, 1050, 1000], [-0.5, 0.866, 0.05], self.random.uniform(400, 800))],
            "probes": [{"name": "p", "position": self.point()}],
            "time": {"end": 100, "outputs": self.random.choice([1, 2, 5])},
        }
        self.cells = self.between(8, 44) if self.is_solid else self.between(60, 500)

    def between(self, low: float, high: float) -> int:
        return round(low * math.pow(high / low, self.random.random()))

    def point(self) -> list[float]:
        return [self.random.uniform(0.2, 0.8) * SIDE for _ in self.axes]

    def rate(self) -> float:
        return self.random.uniform(0.7, 1.3) * (2e4 if self.is_solid else 30)

    def crack(self, name: str, centre: list[float], normal: list[float], radius: float) -> Json:
        if self.is_solid:
            return {"name": name, "disc": {"center": centre, "normal": normal, "radius": radius}}
        reach = radius / math.hypot(*normal[:2])
        ends = [[centre[0] + way * normal[1], centre[1] - way * normal[0]] for way in (-reach, reach)]
        return {"name": name, "points": ends}

    def at_most(self, plane: int, solid: int) -> None:
        """Keeps a dear feature to seconds."""
        most = solid if self.is_solid else plane
        self.cells = self.cells if self.cells <= most else self.between(most / 2, most)


def plain(_: Site) -> None:
    pass


def locked(site: Site) -> None:
    site.case["in_situ"] = {"stress": {"xx": -75, "yy": -46, "zz": -60}, "pressure": 28}
    for crack in site.case["cracks"]:
        crack["friction"] = {"coefficient": 0.6}


def slip(site: Site) -> None:
    locked(site)
    site.case["cracks"][0]["friction"]["slips"] = True
    site.at_most(130, 12)


def steady(site: Site) -> None:
    site.case["time"] = {"steady": True}


def steady_slip(site: Site) -> None:
    slip(site)
    steady(site)
    site.cells *= 2


def stepped(site: Site) -> None:
    site.case["method"] = {"integrator": "sdirk2"}
    site.at_most(220, 18)


def many_cracks(site: Site) -> None:
    for index in range(site.between(4, 25) if site.is_solid else site.between(20, 400)):
        normal = [site.random.gauss(0, 1) for _ in site.axes]
        crack = site.crack(f"c{index}", site.point(), normal, site.random.uniform(0.03, 0.15) * SIDE)
        site.case["cracks"].append(crack | {"normal_stiffness": "1 GPa/m", "shear_stiffness": "1 GPa/m"})
    site.at_most(320, 26)


def conduits(site: Site) -> None:
    for crack in site.case["cracks"]:
        crack |= {"conductivity": "1e-13 m3", "transmissivity": 1, "normal_stiffness": "10 GPa/m"}
    site.at_most(400, 30)


def table(site: Site) -> None:
    site.at_most(300, 26)
    cells = [site.random.choice([site.cells, site.cells // 4])] * len(site.axes)
    values = [round(10 ** site.random.uniform(0, site.random.choice([1, 3])), 2) for _ in range(math.prod(cells))]
    site.case["material"]["permeability"] = {"cells": cells, "values": values, "unit": "mD"}


def layers(site: Site) -> None:
    dip = {"dip_degrees": site.random.uniform(0, 15)} | ({"dip_direction_degrees": 70} if site.is_solid else {})
    heights = sorted(site.random.uniform(0.1, 0.9) * SIDE for _ in range(2 * site.between(1, 4)))
    horizons = [dip | {"point": [SIDE / 2] * (len(site.axes) - 1) + [height]} for height in heights]
    shale = {"permeability": "0.01 mD", "youngs_modulus": "12 GPa"}
    pairs = zip(horizons[::2], horizons[1::2], strict=True)
    site.case["regions"] = [{"layer": {"base": base, "top": top}, "material": shale} for base, top in pairs]
    site.at_most(400, 26)


def graded(site: Site) -> None:
    site.case["mesh"] = {"refine": {"min": [700] * len(site.axes), "max": [1300] * len(site.axes), "growth": 1.15}}
    site.at_most(260, 16)


def many_wells(site: Site) -> None:
    times = list(range(0, 100, 10))
    for index in range(site.between(3, 40)):
        rate = {"times": times, "values": [site.rate() * site.random.random() / 10 for _ in times]}
        site.case["wells"].append({"name": f"w{index}", "position": site.point(), "radius": 200, "rate": rate})
    site.at_most(160, 14)


def limited_bore(site: Site) -> None:
    place = {"path": [[500, 600, 700], [600, 650, 1400]]} if site.is_solid else {"position": [500, 600]}
    site.case["wells"] = [{"name": "w", "bore": {"radius": 0.1}, "rate": site.rate(), "max_pressure": 5} | place]
    site.at_most(200, 16)


def held_bores(site: Site) -> None:
    site.case["wells"] = []
    for index in range(site.between(10, 60) if site.is_solid else site.between(50, 600)):
        at = site.point()
        place = {"path": [[*at[:2], 200], [at[0] + 30, at[1], 1800]]} if site.is_solid else {"position": at}
        site.case["wells"].append({"name": f"w{index}", "bore": {"radius": 0.1}, "pressure": 1} | place)
    site.at_most(220, 22)


def many_probes(site: Site) -> None:
    site.case["probes"] = [{"name": f"p{index}", "position": site.point()} for index in range(site.between(1e3, 3e4))]
    site.case["time"]["outputs"] = site.between(1, 40)
    site.at_most(150, 18)


def wide_times(site: Site) -> None:
    site.case["time"]["outputs"] = [1e-6, 1e-4, 1e-2, 1, 100]
    site.at_most(400, 26)


def all_formats(site: Site) -> None:
    site.case["output"] = {"fields": site.random.sample(["vtu", "csv", "eclipse"], 2)}


def nearly_incompressible(site: Site) -> None:
    site.case["material"]["poisson_ratio"] = site.random.choice([0.49, 0.499, 0.49999])
    site.at_most(400, 24)


def published(site: Site) -> None:
    site.case["method"] = {"enforcement": site.random.choice(["weak", "strong"])}
    site.case["cracks"][0] |= {"normal_stiffness": "0.1 GPa/m", "shear_stiffness": "0.1 GPa/m"}
    site.at_most(300, 22)


Feature = Callable[[Site], None]
ALONE: list[Feature] = [plain, slip, stepped, many_cracks, table, layers, graded, many_wells, limited_bore]
ALONE += [many_probes, wide_times, all_formats, nearly_incompressible, published, steady_slip]
RECIPES: list[list[Feature]] = [[feature] for feature in ALONE] + [
    [steady, conduits],
    [many_cracks, conduits, locked],
    [layers, slip],
    [held_bores],
]


def random_case(seed: int) -> tuple[str, Json]:
    site, recipe = Site(seed), RECIPES[seed // 2 % len(RECIPES)]
    for feature in recipe:
        feature(site)
    mesh = site.case.get("mesh", {}) | {"cells": [site.cells] * len(site.axes)}
    name = ", ".join(feature.__name__.replace("_", " ") for feature in recipe)
    return f"{site.cells}{'³' if site.is_solid else '²'}, {name}", site.case | {"mesh": mesh}


def served_peak(case: Json, limit: int) -> float:
    """Infinite if the job is stopped at the limit."""
    with tempfile.TemporaryDirectory() as home, Server(Path(home), f"--max-job-memory={limit}") as server:
        if "outgrew" in (server.ended(server.submit(case))["error"] or ""):
            return math.inf
        status = Path(f"/proc/{server.process.pid}/status").read_text()
        return 1024 * float(re.findall(r"VmHWM:\s*(\d+)", status)[0])


def measured(case: Json) -> tuple[float, int]:
    """The peak memory of `poroshift run`, and the size of its files."""
    run = run_case(case, read=lambda out: {"bytes": sum(file.stat().st_size for file in out.iterdir())})
    return run.peak_bytes, run.result["bytes"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", type=int, nargs=2, default=[0, 2 * len(RECIPES)], metavar=("FIRST", "END"))
    rows, is_met = [], True
    # A child's peak counts what its parent held when it started, so each run gets a new parent.
    parents = ProcessPoolExecutor(1, max_tasks_per_child=1)
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server, parents:
        for seed in range(*parser.parse_args().seeds):
            name, case = random_case(seed)
            forecast = server.ask("POST", "/v1/validate", case)
            memory, (peak, files) = forecast["memory_bytes"], parents.submit(measured, case).result()
            ratios = [memory / peak, memory / served_peak(case, memory), forecast["disk_bytes"] / files]
            is_met &= 1 <= ratios[0] <= 2 and ratios[1] >= 1
            rows.append([seed, name, f"{peak / 1e6:.0f}", *(f"{ratio:.2f}" for ratio in ratios)])
    print_table(["seed", "case", "peak, MB", "forecast over it", "over a server's", "forecast over the files"], rows)
    return int(not is_met)


if __name__ == "__main__":
    sys.exit(main())
