"""Seeded random 2D cases with no mesh, and how far one result of such a case is from a more accurate one."""

import csv
import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from timing import Json

WIDTH, DEPTH, END = 4000, 3000, 400
# The results that share a scale, and how many times the tolerance they may be off.
KINDS = {"mean_slip": "mean_opening", "max_slip": "max_opening", "mean_shear_traction": "mean_normal_traction"}
KINDS |= {"k_ii": "k_i", "k_iii": "k_i"}
KINDS |= {"peak_pressure": "pressure", "peak_coulomb_stress": "max_coulomb_stress"}
SLACK = {"stress": 10, "k_i": 10, "slipping_fraction": 3}
SLACK_IN_3D = SLACK | dict.fromkeys(["mean_normal_traction", "max_coulomb_stress", "first_failure_time"], 5)


def site(seed: int) -> Json:
    """A section with up to three dipping beds, one to three cracks that often cross, and one or two wells.

    One case in eight has a fault that slips. All but two in 200 of those are steady, as are two in five of the others.
    """
    draw = random.Random(seed)
    slips = seed % 8 == 3
    steady = seed % 96 != 35 if slips else seed % 5 in (1, 3)
    tops = sorted(draw.sample(range(-2300, -700, 400), draw.choice([0, 1, 1, 1, 2, 3])))
    dip = draw.choice([0, draw.uniform(-15, 15), draw.uniform(-15, 15)])
    beds = [(top + draw.uniform(-30, 30), draw.uniform(60, 250)) for top in tops]
    wells = []
    for index in range(draw.choice([1, 1, 2])):
        top, thickness = draw.choice(beds) if beds else (draw.uniform(-1800, -1000), 200)
        x, rate = draw.uniform(1300, 2700), draw.choice([1, 1, -0.6] if index else [1]) * draw.uniform(0.1, 0.3)
        height = top - thickness / 2 - (x - WIDTH / 2) * math.tan(math.radians(dip))
        schedule = {"times": [0, draw.uniform(100, 300)], "values": [rate, draw.choice([0, 2 * rate])]}
        well = {"name": f"well {index}", "position": [x, height], "radius": draw.uniform(0.1, 0.4) * thickness}
        wells.append(well | {"rate": schedule if not steady and draw.random() < 0.25 else rate})
    cracks = [crack(draw, index, slips and index == 0, steady, wells[0]) for index in range(draw.choice([1, 2, 2, 3]))]
    probes = [[draw.uniform(600, 3400), draw.uniform(-2500, -400)] for _ in range(draw.randint(2, 5))]
    case = {
        "units": {"pressure": "MPa", "time": "day"},
        "domain": {"min": [0, -DEPTH], "max": [WIDTH, 0]},
        "material": rock(draw, -17.5, -15) if beds else rock(draw, -15.5, -14),
        "regions": [
            {"layer": {"top": plane(top, dip), "base": plane(top - thickness, dip)}, "material": rock(draw, -14.5, -13)}
            for top, thickness in beds
        ],
        "boundaries": {
            "xmin": {"displacement": [0, None], "pressure": 0},
            "xmax": {"displacement": [0, None]} | draw.choice([{}, {"pressure": 0}]),
            "ymin": {"displacement": [draw.choice([0, None]), 0]},
            "ymax": {"pressure": 0} | draw.choice([{}, {}, {"traction": [0, -draw.uniform(0.1, 1)]}]),
        },
        "wells": wells,
        "cracks": cracks,
        "probes": [{"name": f"probe {index}", "position": at} for index, at in enumerate([*probes, [WIDTH / 2, 0]])],
        "time": {"steady": True} if steady else {"end": END, "outputs": draw.choice([1, 2, [30, END], 4])},
        "output": {"fields": []},
    }
    if any("friction" in one for one in cracks):
        # A fault that dips at 60° is then a few tenths of a megapascal from failure.
        gradients = {"xx": draw.uniform(0.01425, 0.0145), "yy": 0.023}
        case["in_situ"] = {"stress": {"xx": -0.2}, "stress_gradient": gradients, "pressure_gradient": -0.01}
    return case


def plane(height: float, dip: float) -> Json:
    return {"point": [WIDTH / 2, height], "dip_degrees": dip}


def rock(draw: random.Random, tightest: float, most_permeable: float, dimension: int = 2) -> Json:
    permeability = 10 ** draw.uniform(tightest, most_permeable)
    return {
        "shear_modulus": draw.uniform(3e3, 15e3),
        "poisson_ratio": draw.uniform(0.15, 0.35),
        "biot_coefficient": draw.uniform(0.5, 1),
        "compressibility": draw.uniform(5e-5, 2e-4),
        "permeability": [permeability] * (dimension - 1) + [permeability * draw.choice([1, 1, 0.3])],
        "viscosity": "0.5 cP",
    }


def crack(draw: random.Random, index: int, slips: bool, steady: bool, well: Json) -> Json:
    """Only the first may be open, so that no block is cut loose."""
    x, y = draw.uniform(1400, 2600), draw.uniform(-1900, -1100)
    angle, reach = draw.uniform(0, math.pi), draw.uniform(250, 750)
    if slips:
        x, y = well["position"][0] + draw.choice([-1, 1]) * draw.uniform(150, 300), well["position"][1]
        angle, reach = math.radians(draw.choice([60, 120]) + draw.uniform(-3, 3)), draw.uniform(250, 450)
    bend = draw.choice([0, 0, draw.uniform(-0.2, 0.2)]) * (not slips)
    offsets = [(-reach, 0), (0, bend * reach), (reach, 0)] if bend else [(-reach, 0), (reach, 0)]
    points = [
        [x + a * math.cos(angle) - b * math.sin(angle), y + a * math.sin(angle) + b * math.cos(angle)]
        for a, b in offsets
    ]
    stiffness = 10 ** draw.uniform(1, 3)
    springs = {"normal_stiffness": stiffness, "shear_stiffness": stiffness * draw.uniform(0.1, 1)}
    laws: list[Json] = [{}, springs, {"friction": {"coefficient": 0.6}}, {"friction": {"coefficient": 0.6}}]
    laws += [{"normal_stiffness": 0, "shear_stiffness": 0}] * (index == 0)
    laws += [springs | {"normal_viscosity": 50 * stiffness, "shear_viscosity": 20 * stiffness}] * (not steady)
    leaky = {"transmissivity": 10 ** draw.uniform(-4, -2)}
    flows: list[Json] = [leaky, leaky, {"transmissivity": "infinite"}, leaky if steady else {"transmissivity": 0}]
    flows += [{"transmissivity": "infinite", "conductivity": 10 ** draw.uniform(-13, -11)}] * (not slips)
    law = {"friction": {"coefficient": 0.6, "slips": True}} if slips else draw.choice(laws)
    shape = "spline" if bend and draw.random() < 0.5 else "points"
    return {"name": f"crack {index}", shape: points} | law | draw.choice(flows)


@dataclass
class Comparison:
    pointer: str
    estimate: float
    error: float
    # What the tolerance allows.
    allowed: float

    @property
    def is_covered(self) -> bool:
        """An exact result has an estimate of 0, and differs by rounding."""
        return self.error <= max(self.estimate, 1e-8 * self.allowed)


def numbers(value: Any) -> list[float]:
    if isinstance(value, dict | list):
        return [number for part in (value.values() if isinstance(value, dict) else value) for number in numbers(part)]
    return [] if value is None else [value]


def look_up(result: Json, pointer: str) -> list[float]:
    value: Any = result
    for step in pointer.split("/")[1:]:
        value = value[int(step)] if isinstance(value, list) else value[step]
    return numbers(value)


def coulomb_change(folder: Path) -> Json:
    """Its size in cracks.csv, from few enough points to miss the singular ones.

    That is the largest at each tenth of a fault's length, or in 3D the largest of the lower nine tenths of its points.
    """
    profiles: dict[tuple[str, str], list[dict[str, str]]] = {}
    with (folder / "cracks.csv").open() as table:
        for titled in csv.DictReader(table):
            row = {title.split(" [")[0]: value for title, value in titled.items()}
            if row.get("coulomb_stress_change"):
                profiles.setdefault((row["crack"], row["time"]), []).append(row)

    def size(rows: list[dict[str, str]]) -> float:
        changes = [abs(float(row["coulomb_stress_change"])) for row in rows]
        if "z" in rows[0]:
            return sorted(changes)[len(changes) * 9 // 10]
        along = {float(row["along"]): change for row, change in zip(rows, changes, strict=True)}
        return max(along[min(along, key=lambda at: abs(at - tenth / 10))] for tenth in range(1, 10))

    return {"coulomb_change": max(map(size, profiles.values()), default=0)}


def compare(case: Json, result: Json, reference: Json) -> Iterator[Comparison]:
    """Each estimate beside the true error. The run's own scales are taken from its results, which can only understate them."""
    dimension = len(case["domain"]["min"])
    slack = SLACK if dimension == 2 else SLACK_IN_3D
    estimates = {key: size for key, size in result["accuracy"]["errors"].items() if not key.startswith("/fields")}

    def kind(pointer: str) -> tuple[str, str]:
        steps = pointer.removesuffix("/value").split("/")
        return steps[1], KINDS.get(steps[-1], steps[-1])

    sizes: dict[tuple[str, str], float] = {}
    for pointer in estimates:
        sizes[kind(pointer)] = max([sizes.get(kind(pointer), 0), *map(abs, look_up(reference, pointer))])

    def largest(*keys: str) -> float:
        return max((size for (_, key), size in sizes.items() if key in keys), default=0)

    # The stress in a well is about a third of its pressure.
    stress = max(largest("stress", "mean_normal_traction"), largest("pressure") / 3)
    displacement = largest("displacement", "max_opening")
    own = {
        "pressure": largest("pressure"),
        "flow_across": max(max(numbers(well["rate"])[-2:]) for well in case["wells"]),
    }
    own |= {"k_i": stress * 500**0.5, "seismic_moment": 3e3 * displacement * 500 ** (dimension - 1)}
    own |= dict.fromkeys(["displacement", "mean_opening", "max_opening"], displacement)
    own |= dict.fromkeys(["stress", "mean_normal_traction", "max_coulomb_stress"], stress)
    # The Coulomb stress takes the scale of its change, or failing that of the mean traction, which is seldom larger.
    sizes["cracks", "max_coulomb_stress"] = result.get("coulomb_change", largest("mean_normal_traction"))
    sizes["cracks", "slipping_fraction"] = 1
    tolerance = result["accuracy"]["tolerance"]
    for pointer, estimate in estimates.items():
        group, key = kind(pointer)
        if key != "first_failure_time":
            error = max(abs(a - b) for a, b in zip(look_up(result, pointer), look_up(reference, pointer), strict=True))
            scale = max(sizes[group, key], own.get(key, 0) / 100)
            yield Comparison(pointer, estimate, error, tolerance * slack.get(key, 1) * scale)
    # A fault that holds fails at the end at the earliest. One whose run says that it is not sure is left out.
    unsure = " ".join(warning for warning in result["warnings"] if "not sure whether" in warning)
    for name in (name for name in result["cracks"] if f'"{name}"' not in unsure):
        times = [it["cracks"][name].get("first_failure_time") for it in (result, reference)]
        if times != [None, None]:
            pointer, (got, want) = f"/cracks/{name}/first_failure_time", (END if it is None else it for it in times)
            scale = max(sizes.get(kind(pointer), 0), END / 100)
            allowed = tolerance * slack.get("first_failure_time", 1) * scale
            yield Comparison(pointer, estimates.get(pointer, 0), abs(got - want), allowed)
