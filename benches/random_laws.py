"""Seeded random cases that mix the cracks' nonlinear laws."""

import math
import random

from timing import Json

END = 30
# Effective, in MPa.
MOST_COMPRESSION, LEAST_COMPRESSION, PORE_PRESSURE = 45, 18, 28


def site(seed: int) -> Json:
    """A well beside one to three faults, which may cross. One case in six is 3D, and one in five of the others has no mesh."""
    draw, solid = random.Random(seed), seed % 6 == 5
    cracks = [fault(draw, index, solid) for index in range(1 if solid else draw.choice([1, 1, 2, 3]))]
    held = {"displacement": [0] * (2 + solid), "pressure": 0}
    permeability = 10 ** draw.uniform(-0.5, 0.7)
    rate = permeability * draw.uniform(4, 10) * (250 if solid else 1)
    stresses = {"xx": MOST_COMPRESSION, "yy": LEAST_COMPRESSION} | ({"zz": 30} if solid else {})
    cells = [12, 12, 12] if solid else [draw.randint(30, 50)] * 2
    case: Json = {
        "units": {"pressure": "MPa", "time": "day"},
        "domain": {"min": [-800] * (2 + solid), "max": [800] * (2 + solid)},
        "mesh": {"tolerance": 0.2, "max_unknowns": 30000} if seed % 6 == 2 else {"cells": cells},
        "material": {
            "youngs_modulus": draw.uniform(20e3, 60e3),
            "poisson_ratio": draw.uniform(0.15, 0.35),
            "biot_coefficient": draw.uniform(0, 0.9),
            "compressibility": 1e-4,
            "permeability": f"{permeability} mD",
            "viscosity": "0.5 cP",
        },
        "boundaries": {axis + end: held for axis in "xyz"[: 2 + solid] for end in ("min", "max")},
        "in_situ": {"stress": {key: -own - PORE_PRESSURE for key, own in stresses.items()}, "pressure": PORE_PRESSURE},
        "wells": [
            {
                "name": "well",
                "position": [draw.uniform(-40, 40) for _ in range(2 + solid)],
                "radius": 150 if solid else 80,
                "rate": {"times": [0, draw.uniform(10, 25)], "values": [rate, draw.choice([0, -0.5, 1.5]) * rate]},
            }
        ],
        "cracks": cracks,
        "time": {"end": END, "outputs": 3},
        "output": {"fields": []},
    }
    if any("rate_state" in crack["friction"] for crack in cracks):
        case["material"]["density"] = "2600 kg/m3"
    return case


def fault(draw: random.Random, index: int, solid: bool) -> Json:
    """It is a few MPa from failure, and has at least two of the laws."""
    angle, reach = math.radians(draw.choice([-1, 1]) * draw.uniform(22, 42)), draw.uniform(300, 600)
    along, middle = [math.cos(angle), math.sin(angle)], [draw.uniform(-60, 60) for _ in range(2)]
    difference = MOST_COMPRESSION - LEAST_COMPRESSION
    ratio = difference * abs(along[0] * along[1]) / (LEAST_COMPRESSION + difference * along[1] ** 2)

    def varied(value: float) -> float | Json:
        return value if solid or draw.random() < 0.7 else {"along": [0, 0.5, 1], "values": [value, 0.8 * value, value]}

    laws = draw.sample(["weakening", "rate_state", "dilation", "aperture"], draw.choice([2, 2, 3, 4]))
    friction: Json = {"coefficient": ratio * draw.uniform(1.03, 1.15), "slips": True}
    crack: Json = {"name": f"fault {index}", "transmissivity": "infinite", "friction": friction}
    if solid:
        crack["disc"] = {
            "center": [*middle, 0],
            "normal": [-along[1], along[0], draw.uniform(-0.1, 0.1)],
            "radius": reach,
        }
    else:
        crack["points"] = [[at + way * reach * part for at, part in zip(middle, along, strict=True)] for way in (-1, 1)]
    if "weakening" in laws:
        friction["weakening"] = {
            "residual": varied(ratio * draw.uniform(0.8, 1.02)),
            "distance": 10 ** draw.uniform(-2.5, -1.3),
        }
        friction["cohesion"] = draw.choice([0, 0, 0.5])
    if "rate_state" in laws:
        direct = draw.uniform(0.005, 0.012)
        friction["rate_state"] = {
            "a": direct,
            "b": varied(direct * draw.uniform(0.6, 2.4)),
            "distance": 10 ** draw.uniform(-3.2, -2.2),
            "reference_velocity": "1e-6 m/s",
            "initial_velocity": f"{10 ** draw.uniform(-18, -11)} m/s",
            "law": draw.choice(["aging", "slip"]),
        }
    if "dilation" in laws:
        friction["dilation_degrees"] = varied(draw.uniform(0.5, 6))
    if "aperture" in laws:
        crack |= {"aperture": varied(draw.uniform(2e-5, 2e-4)), "normal_stiffness": 10 ** draw.uniform(5.3, 6)}
        crack["biot_coefficient"] = 1
    return crack
