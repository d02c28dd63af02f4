"""The examples of the nonlinear laws, and small twins of their benchmarks."""

import json
import subprocess

import pytest
from random_laws import site
from timing import PROGRAM, ROOT, run_case


def load(path):
    return json.loads((ROOT / path).read_text(encoding="utf-8"))


def test_shear_raises_the_injectivity_and_without_dilation_it_does_not():
    def gain(degrees):
        # A bore's source narrows to five of its radii, so a wide one makes the twin small.
        case = load("examples/stimulation.json") | {"mesh": {"tolerance": 0.3, "goals": ["wells"], "max_unknowns": 12000}}
        case["wells"][0]["bore"]["radius"] = 2
        case["cracks"][0]["friction"]["dilation_degrees"] = degrees
        before, _, after = run_case(case).result["wells"]["injector"]["rate"]
        return after / before

    assert gain(0) < 1.05 and gain(2) > 2


def test_the_injection_turns_unstable_and_its_slip_rate_is_drawn():
    held = {"displacement": [0, 0], "pressure": 0}
    case = load("examples/runaway.json") | {"boundaries": dict.fromkeys(["xmin", "xmax", "ymin", "ymax"], held)}
    case["mesh"] = {"cells": [36, 20], "refine": {"min": [-360, -210], "max": [360, 210], "growth": 2}}
    case["time"]["tolerance"] = 0.01

    def plot(folder):
        subprocess.run([PROGRAM, "plot", folder, "slip_rate", "--format", "svg"], check=True)
        return {"plot": (folder / "slip_rate.svg").read_text(encoding="utf-8")}

    result = run_case(case, read=plot).result
    verdict, fault = result["verdicts"][0], result["cracks"]["fault"]
    assert 0 < verdict["first_failure_time"] < verdict["instability_time"] <= fault["peak_slip_rate"]["time"]
    assert fault["peak_slip_rate"]["value"] > 0.01 * 86400 > 1e4 * fault["max_slip_rate"][-1]
    assert "its fastest event" in result["plot"]


def test_seas_bp6_on_a_coarse_mesh_slips_as_cyclaps_says():
    case = load("benches/cases/seas-bp6.json")
    case["mesh"] = {"cells": [120, 4], "refine": {"min": [-3000, -100], "max": [3000, 100], "growth": 2}}
    case["wells"][0]["radius"] = 25
    case["time"] = {"end": 200 * 86400, "outputs": 2, "tolerance": 3e-3}
    assert run_case(case).result["cracks"]["fault"]["max_slip"] == pytest.approx([0.1749, 0.2036], rel=0.05)


@pytest.mark.parametrize("seed", [7, 28])
def test_random_mixtures_of_the_laws_finish_and_keep_their_fluid(seed):
    result = run_case(site(seed) | {"mesh": {"cells": [20, 20]}}).result
    assert result["mass_balance"]["relative_error"] < 1e-6
    assert max(crack["max_slip"][-1] for crack in result["cracks"].values()) > 1e-4


def test_the_caprock_holds_at_the_lower_rate_and_not_at_the_higher():
    study = load("examples/studies/caprock.json")
    case, tops = study["case"], []
    case["mesh"] = {"cells": [2, 130], "refine": {"min": [-1, -1560], "max": [1, -1430], "growth": 1.7}}
    case["time"] |= {"end": 0.17, "outputs": 1}
    for rate in study["sweep"]["/wells/0/rate"]:
        case["wells"][0]["rate"] = rate
        tops.append(run_case(case).result["cracks"]["fracture"]["tips"][1]["position"][1])
    assert -1520 < tops[0] < -1510 and tops[1] > -1480
