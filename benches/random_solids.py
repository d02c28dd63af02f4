"""Seeded random 3D cases with no mesh."""

import math
import random

from random_sites import END, rock
from timing import Json

WIDTH, DEPTH = 3000, 2400


def solid(seed: int) -> Json:
    """A block with one or two wells and one or two cracks that often cross. Half have a dipping bed, and sides.

    One case in five has a fault that may slip, and with no bed its wells are strong enough for that. Those are steady, as are
    two in three of the others.
    """
    draw = random.Random(seed)
    slips, has_bed = seed % 5 == 3, seed % 2 == 1
    steady = slips or seed % 3 != 0
    top, thickness = draw.uniform(-1100, -900), draw.uniform(250, 400)
    dip = {"dip_degrees": draw.choice([0, draw.uniform(2, 12), draw.uniform(2, 12)])}
    dip["dip_direction_degrees"] = draw.uniform(0, 360)
    strength = 30 if slips and not has_bed else 1
    wells = [
        {
            "name": f"well {index}",
            "position": [draw.uniform(1100, 1900), draw.uniform(1100, 1900), top - thickness / 2],
            "radius": draw.uniform(0.25, 0.4) * thickness,
            "rate": draw.choice([1, -0.6] if index else [1]) * draw.uniform(100, 300) * strength,
        }
        for index in range(draw.choice([1, 1, 2]))
    ]
    cracks = [crack(draw, index, slips and index == 0, wells[0]) for index in range(draw.choice([1, 1, 2]))]
    probes = [[draw.uniform(600, 2400), draw.uniform(600, 2400), draw.uniform(-2000, -400)] for _ in range(3)]
    probes.append([WIDTH / 2, WIDTH / 2, 0])
    sides = {
        "xmin": {"displacement": [0, None, None], "pressure": 0},
        "xmax": {"displacement": [0, None, None]},
        "ymin": {"displacement": [None, 0, None]},
        "ymax": {"displacement": [None, 0, None]} | draw.choice([{}, {"pressure": 0}]),
        "zmin": {"displacement": [0, 0, 0]},
        "zmax": {"pressure": 0},
    }
    layer = {key: {"point": [WIDTH / 2, WIDTH / 2, z]} | dip for key, z in [("top", top), ("base", top - thickness)]}
    case = {
        "units": {"pressure": "MPa", "time": "day"},
        "domain": {"min": [0, 0, -DEPTH], "max": [WIDTH, WIDTH, 0]},
        "material": rock(draw, -17.5, -15, 3) if has_bed else rock(draw, -15, -14, 3),
        "regions": [{"layer": layer, "material": rock(draw, -14.5, -13, 3)}] * has_bed,
        "boundaries": sides if has_bed else draw.choice([sides, "half_space", "half_space"]),
        "wells": wells,
        "cracks": cracks,
        "probes": [{"name": f"probe {index}", "position": at} for index, at in enumerate(probes)],
        "time": {"steady": True} if steady else {"end": END, "outputs": draw.choice([1, 2])},
        "output": {"fields": []},
    }
    if any("friction" in one for one in cracks):
        # A fault that dips at 60° along x is then a few tenths of a megapascal from failure.
        gradients = {"xx": draw.uniform(0.01425, 0.0145), "yy": 0.018, "zz": 0.023}
        case["in_situ"] = {"stress": {"xx": -0.2}, "stress_gradient": gradients, "pressure_gradient": -0.01}
    return case


def crack(draw: random.Random, index: int, slips: bool, well: Json) -> Json:
    """A disc or a rectangle beside a well. Only the first may be open."""
    dip, azimuth, radius = draw.uniform(0.2, math.pi / 2), draw.uniform(0, math.tau), draw.uniform(300, 600)
    if slips:
        dip, azimuth = math.radians(60 + draw.uniform(-3, 3)), draw.uniform(-0.05, 0.05)
    normal = [math.sin(dip) * math.cos(azimuth), math.sin(dip) * math.sin(azimuth), math.cos(dip)]
    away = draw.choice([-1, 1]) * draw.uniform(200, 350)
    centre = [at + away * part + draw.uniform(-50, 50) for at, part in zip(well["position"], normal, strict=True)]
    shape: Json = {"disc": {"center": centre, "normal": normal, "radius": radius}}
    if draw.random() < 0.4:
        strike = [-math.sin(azimuth), math.cos(azimuth), 0]
        down = [math.cos(dip) * math.cos(azimuth), math.cos(dip) * math.sin(azimuth), -math.sin(dip)]
        steps = [(a * radius, 0.7 * b * radius) for a, b in [(-1, -1), (1, -1), (1, 1), (-1, 1)]]
        shape = {"polygon": [[centre[i] + a * strike[i] + b * down[i] for i in range(3)] for a, b in steps]}
    stiffness = 10 ** draw.uniform(1, 3)
    springs = {"normal_stiffness": stiffness, "shear_stiffness": stiffness * draw.uniform(0.1, 1)}
    laws: list[Json] = [{}, springs, {"friction": {"coefficient": 0.6}}, {"friction": {"coefficient": 0.6}}]
    laws += [{"normal_stiffness": 0, "shear_stiffness": 0}] * (index == 0)
    leaky = {"transmissivity": 10 ** draw.uniform(-4, -2)}
    flows: list[Json] = [leaky, leaky, {"transmissivity": "infinite"}, {"transmissivity": 0}]
    flows += [{"transmissivity": "infinite", "conductivity": 10 ** draw.uniform(-13, -11)}] * (not slips)
    law = {"friction": {"coefficient": 0.6, "slips": True}} if slips else draw.choice(laws)
    return {"name": f"crack {index}"} | shape | law | draw.choice(flows)
