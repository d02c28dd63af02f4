"""A case whose fields are known everywhere, for checking what the result files hold."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np

NAME = '=SUM(A1), "Bjørn" <&>'
AXES = "xyz"


def run(test, case):
    """Solves a case into a folder that lives as long as the test."""
    folder = Path(test.enterContext(tempfile.TemporaryDirectory()))
    (folder / "input.json").write_text(json.dumps(case))
    program = os.environ.get("POROSHIFT", "target/debug/poroshift")
    done = subprocess.run(
        [program, "run", folder / "input.json", "--out", folder / "out"], capture_output=True, text=True, check=False
    )
    test.assertEqual(done.returncode, 0, done.stderr)
    return folder / "out"


def assert_close(got, want, scale=None, tolerance=1e-7):
    scale = np.abs(want).max() if scale is None else scale
    np.testing.assert_allclose(got, np.broadcast_to(want, np.shape(got)), rtol=0, atol=tolerance * scale)


class Slab:
    """A block at map coordinates, cut across its last axis by a leaky, springy crack that lies off the grid.

    The loads rise with time and nothing is stored, so each output is the steady state of two resistances in series.
    The case is in km, MPa and hours, or in SI, and every method answers in the case's units.
    """

    def __init__(self, cells, si=False, chosen=False):
        self.dimension = len(cells)
        self.cells = cells
        self.mesh = {"tolerance": 0.01} if chosen else {"cells": cells}
        self.units = ("m", "Pa", "s") if si else ("km", "MPa", "h")
        self.metre, self.pascal, self.second = (1, 1, 1) if si else (1e-3, 1e-6, 1 / 3600)
        self.low = np.array([500_000.3, 6_200_000.7, -3000])[: self.dimension] * self.metre
        self.size = np.array([90.0, 100.0, 100.0])[: self.dimension] * self.metre
        self.gap = 43 * self.metre
        self.times = np.array([6.0, 36.0]) * 3600 * self.second
        self.shear_modulus = 1e10 * self.pascal
        self.stiffness = 2e9 * self.pascal / self.metre
        self.mobility = 1e-11 * self.metre**2 / self.pascal / self.second
        self.transmissivity = self.mobility / (50 * self.metre)
        self.probe = self.low + 0.8 * self.size

    def case(self, formats):
        last, dimension = self.dimension - 1, self.dimension
        high, level = self.low + self.size, self.low[-1] + self.gap

        def ramp(value):
            return {"times": [0, self.times[-1]], "values": [0, value], "interpolation": "linear"}

        def roller(axis):
            return {"displacement": [0 if other == axis else None for other in range(dimension)]}

        sides = {AXES[axis] + end: roller(axis) for axis in range(last) for end in ("min", "max")}
        sides[AXES[last] + "min"] = {**roller(last), "pressure": ramp(self.inlet(self.times[-1]))}
        sides[AXES[last] + "max"] = {"traction": [0] * last + [ramp(self.pull(self.times[-1]))], "pressure": 0}
        (x0, y0), (x1, y1) = self.low[:2], high[:2]
        shape = {"points": [[x0, level], [x1, level]]}
        if dimension == 3:
            shape = {"polygon": [[x0, y0, level], [x1, y0, level], [x1, y1, level], [x0, y1, level]]}
        # Its source puts small cells across the crack.
        idle = {"name": "idle", "position": list(self.low + 0.41 * self.size), "radius": 4 * self.metre, "rate": 0}
        return {
            "units": dict(zip(("length", "pressure", "time"), self.units, strict=True)),
            "domain": {"min": list(self.low), "max": list(high)},
            "mesh": self.mesh,
            "material": {
                "shear_modulus": self.shear_modulus,
                "poisson_ratio": 0.25,
                "biot_coefficient": 0,
                "compressibility": 0,
                "permeability": "1e-14 m2",
                "viscosity": "1 cP",
            },
            "boundaries": sides,
            "cracks": [
                {"name": NAME, **shape, "transmissivity": self.transmissivity, "normal_stiffness": self.stiffness}
            ],
            "probes": [{"name": NAME, "position": list(self.probe)}],
            "wells": [idle] if "tolerance" in self.mesh else [],
            "time": {"end": self.times[-1], "outputs": list(self.times)},
            "output": {"fields": formats},
        }

    def inlet(self, time):
        return 3e6 * self.pascal * time / self.times[-1]

    def pull(self, time):
        return 3e5 * self.pascal * time / self.times[-1]

    def flux(self, time):
        return self.inlet(time) / (self.size[-1] / self.mobility + 1 / self.transmissivity)

    def fields(self, time, height, above):
        """At heights over the bottom, on the plus side where `above` holds. The largest displacement is 1.15 mm."""
        flux, pull, up = self.flux(time), self.pull(time), np.eye(3)[self.dimension - 1]
        # With a Poisson ratio of 1/4, λ + 2G = 3G, and the side stresses are a third of the pull.
        stress = np.append(pull * (1 + 2 * up) / 3, [0, 0, 0])
        ones = np.ones_like(height)
        return {
            "pressure": self.inlet(time) - flux * height / self.mobility - above * flux / self.transmissivity,
            "displacement": np.outer(pull * height / (3 * self.shear_modulus) + above * pull / self.stiffness, up),
            "darcy_flux": np.outer(ones, flux * up),
            "stress": np.outer(ones, stress),
            "effective_stress": np.outer(ones, stress),
            "mean_effective_stress": ones * 5 * pull / 9,
            "sqrt_j2": ones * 2 * pull / (3 * np.sqrt(3)),
        }

    def crack(self, time):
        flux, pull = self.flux(time), self.pull(time)
        below = self.inlet(time) - flux * self.gap / self.mobility
        return {
            "pressure_minus": below,
            "pressure_plus": below - flux / self.transmissivity,
            "pressure_jump": -flux / self.transmissivity,
            "opening": pull / self.stiffness,
            **dict.fromkeys(("normal_traction", "normal_traction_plus", "normal_traction_minus"), pull),
            **dict.fromkeys(("flux", "flux_plus", "flux_minus"), flux),
        }

    def unit(self, column):
        length, pressure, time = self.units
        return f"{length}/{time}" if "flux" in column else length if column in ("displacement", "opening") else pressure


def sealed_box(dimension):
    """Rigid pores of 1e-9 per Pa in a 100 m box, with two wells and no crack or probe. The case is in SI."""
    return {
        "domain": {"min": [0] * dimension, "max": [100] * dimension},
        "mesh": {"cells": [4] * dimension},
        "material": {
            "shear_modulus": 1e10,
            "poisson_ratio": 0.25,
            "biot_coefficient": 0,
            "compressibility": 1e-9,
            "permeability": ["10 mD", "20 mD", "30 mD"][:dimension],
            "viscosity": "1 cP",
        },
        "boundaries": {"xmin": {"displacement": [0] * dimension}},
        "wells": [
            {
                "name": name,
                "box": {"min": [0] * dimension, "max": [100] * dimension},
                "rate": f"{rate} m{dimension}/day",
            }
            for name, rate in (("a long injector", 3), ("P-1", -1))
        ],
        "time": {"start": "2031-05-06", "end": "2 day", "outputs": ["0.25 day", "2 day"]},
        "output": {"fields": ["vtu", "csv", "eclipse"]},
    }


def two_beds(cells, fields):
    """Steady flow up a unit box, through sand and then, above 0.43, shale that is four times tighter. It is in SI."""
    dimension = len(cells)
    low, up = [0] * dimension, AXES[dimension - 1]
    shale = {"permeability": [5e-15] * (dimension - 1) + [1e-15], "youngs_modulus": 6e9, "poisson_ratio": 0.2}
    return {
        "domain": {"min": low, "max": [1] * dimension},
        "mesh": {"cells": cells},
        "material": {
            "shear_modulus": 1e10,
            "poisson_ratio": 0.25,
            "biot_coefficient": 0,
            "compressibility": 1e-9,
            "permeability": 4e-15,
            "viscosity": 1e-3,
        },
        "regions": [{"name": NAME, "box": {"min": [*low[1:], 0.43], "max": [1] * dimension}, "material": shale}],
        "boundaries": {f"{up}min": {"displacement": low, "pressure": 0}, f"{up}max": {"pressure": 1e5}},
        "time": {"steady": True},
        "output": {"fields": fields},
    }
