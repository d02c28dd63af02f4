"""The reservoir example through OPM Flow and then through us, with resdata reading the files of both."""

import json
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from resdata.grid import Grid
from resdata.resfile import ResdataFile
from serving import Server
from timing import PROGRAM, ROOT

# Of the example's rock, in MPa.
POISSON, BIOT = 0.2, 0.9
SHEAR = 15e3 / (2 + 2 * POISSON)
CONSTRAINED = 2 * SHEAR * (1 - POISSON) / (1 - 2 * POISSON)


def output(*command, cwd):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False, cwd=cwd)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = shutil.copytree(ROOT / "examples/reservoir", tmp_path_factory.mktemp("site") / "reservoir")
    output("flow", "FIELD.DATA", cwd=folder)
    output(PROGRAM, "run", "case.json", "--out", "out", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def cells(site):
    """Their centres on the map, their volumes, and their changes in pressure in MPa at each later step."""
    grid, steps = Grid(str(site / "FIELD.EGRID")), ResdataFile(str(site / "FIELD.UNRST"))["PRESSURE"]
    active = range(grid.get_num_active())
    centres = np.array([grid.get_xyz(active_index=cell) for cell in active]) * [1, 1, -1]
    volumes = np.array([grid.cell_volume(active_index=cell) for cell in active])
    return centres, volumes, np.array([(step.numpy_copy() - steps[0].numpy_copy()) / 10 for step in steps[1:]], float)


def test_the_ground_sinks_as_geertsma_s_nuclei_say(site, cells):
    (centres, volumes, changes), result = cells, json.loads((site / "out/result.json").read_text())
    assert result["accuracy"]["met"]
    assert result["dates"] == ["2022-01-01", "2024-01-01", "2026-01-01", "2030-01-01"]
    assert result["reservoir"]["pressure_volume_integral"] == pytest.approx(changes @ volumes, rel=1e-4)
    table = pd.read_csv(site / "out/subsidence.csv")
    for (_, rows), change in zip(table.groupby("date"), changes, strict=True):
        away = np.c_[rows[["x [m]", "y [m]"]], np.zeros(len(rows))][:, None] - centres
        strengths = (1 - POISSON) / np.pi * BIOT / CONSTRAINED * change * volumes
        wanted = np.einsum("c,pc,pca->pa", strengths, np.linalg.norm(away, axis=2) ** -3, away) * [1, 1, -1]
        error = np.abs(rows[["displacement_x [m]", "displacement_y [m]", "subsidence [m]"]] - wanted).max(axis=None)
        assert error < rows["subsidence_error [m]"].iloc[0] < 0.05 * table["subsidence [m]"].max()


def test_our_restart_opens_on_the_simulator_s_grid(site, cells):
    (centres, _, changes), grid = cells, Grid(str(site / "out/POROSHIFT_RESERVOIR.EGRID"))
    assert grid.get_xyz(active_index=77) == pytest.approx(centres[77] * [1, 1, -1])
    ours, theirs = (ResdataFile(str(site / name)) for name in ("out/POROSHIFT_RESERVOIR.UNRST", "FIELD.UNRST"))
    assert (ours.report_steps, ours.dates) == (theirs.report_steps, theirs.dates)
    last = {name: ours[name][-1].numpy_copy() for name in ("STRESSXX", "STRESSYY", "STRESSZZ", "EFFSTRZZ", "DISPZ")}
    assert not ours["STRESSXX"][0].numpy_copy().any()
    # In bar. Far below the surface, the sum of the normal stresses depends on the pressure at that point alone.
    trace, wanted = sum(last[f"STRESS{axis * 2}"] for axis in "XYZ"), -4 * SHEAR / CONSTRAINED * BIOT * 10 * changes[-1]
    # No estimate covers it. The manual promises a tenth.
    assert np.abs(trace - wanted).max() < 0.1 * wanted.max()
    assert last["EFFSTRZZ"] - last["STRESSZZ"] == pytest.approx(BIOT * 10 * changes[-1], abs=1e-2)
    # The top of the depleted block sinks, and its base rises.
    column = [grid.get_active_index(ijk=(4, 6, k)) for k in (0, 2)]
    assert last["DISPZ"][column[0]] < 0 < last["DISPZ"][column[1]]


def test_the_service_gives_the_same_from_submit_and_from_parts(site, tmp_path):
    case = json.loads((site / "case.json").read_text()) | {"mesh": {"tolerance": 0.3}, "output": {"fields": []}}
    (site / "quick.json").write_text(json.dumps(case))
    output(PROGRAM, "run", "quick.json", "--out", "quick", cwd=site)
    wanted = json.loads((site / "quick/result.json").read_text())
    with Server(tmp_path) as server:
        url = f"http://127.0.0.1:{server.port}"
        output(PROGRAM, "submit", "quick.json", "--out", "submitted", "--server", url, cwd=site)
        names = ["FIELD.EGRID", "FIELD.UNRST", "FIELD.DATA", "include/tops.inc", "include/faults.inc"]
        parts = ["-Fcase=@quick.json", *(f"-F{name}=@{name}" for name in names)]
        # The include lies in the server's folder too, but only a part may give it.
        refusal = json.loads(output("curl", "-s", f"{url}/v1/validate", *parts[:-1], cwd=site))
        assert '"include/faults.inc" did not come with the case' in refusal["errors"][0]["detail"]
        job = json.loads(output("curl", "-s", f"{url}/v1/jobs?wait=600", *parts, cwd=site))
        assert job["warnings"] == wanted["warnings"]
        results = [server.ask("GET", job["links"]["result"]), json.loads((site / "submitted/result.json").read_text())]
        picture = server.open("GET", f"{job['links']['self']}/plots/subsidence.svg").read().decode()
    assert "Subsidence at" in picture
    for result in results:
        assert (result["reservoir"], result["cracks"]) == (wanted["reservoir"], wanted["cracks"])


def test_draws_of_the_stress_share_one_solve_and_keep_the_reservoir_s_pressure(site):
    case = json.loads((site / "case.json").read_text()) | {"mesh": {"tolerance": 0.3}, "output": {"fields": []}}
    # So narrow a range leaves every draw at the case itself.
    parameters = {"/in_situ/principal/min_horizontal": {"uniform": ["14.9999 MPa/km", "15.0001 MPa/km"]}}
    (site / "study.json").write_text(json.dumps({"case": case, "uncertainty": {"samples": 20, "parameters": parameters}}))
    output(PROGRAM, "run", "study.json", "--out", "study", cwd=site)
    (member,) = (site / "study").glob("*/result.json")
    peak = json.loads(member.read_text())["cracks"]["MAIN"]["peak_coulomb_stress"]["value"]
    table = pd.read_csv(site / "study/table.csv")
    # Draws take the Coulomb stress of the mean traction, which is at most the mean of the Coulomb stress. Without the
    # reservoir's own pressure they would be lower by the friction times its excess over the gradient.
    shortfall = peak - table["cracks.MAIN.peak_coulomb_stress [MPa]"]
    assert -1e-3 < shortfall.min() and shortfall.max() < 0.5 * (20 - 10.5 * 1.85)
