"""The examples, run as their users run them, and the schema in an independent validator."""

import io
import json
import math
import os
import shutil
import subprocess
import sys
import urllib.request

import jsonschema_rs
import pandas as pd
import pytest
from random_sites import compare, site
from serving import Server
from timing import PROGRAM, ROOT, run_case

EXAMPLES = ROOT / "examples"


def output(*command, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def load(path):
    return json.loads(path.read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as server:
        yield f"http://127.0.0.1:{server.port}"


def test_the_schema_takes_every_good_case_and_no_misspelt_key(url):
    with urllib.request.urlopen(f"{url}/v1/schema") as response:
        validator = jsonschema_rs.validator_for(json.load(response))
    folders = [
        "examples",
        "examples/data-files",
        "examples/disposal-field",
        "examples/reservoir",
        "examples/studies",
        "examples/well-field",
        "tests/reference/cases",
        "tests/files/reading/data",
    ]
    cases = [load(path) for folder in folders for path in (ROOT / folder).glob("*.json")]
    assert len(cases) > 20
    for case in (case.get("case", case) for case in cases):
        validator.validate(case)
        assert not validator.is_valid(case | {"mesh": case.get("mesh", {}) | {"cell": 1}})


def test_python_gets_the_results_into_pandas_and_pyvista(url, tmp_path):
    (tmp_path / "case.json").write_text(json.dumps(load(EXAMPLES / "studies/sweep.json")["case"]))
    submitted = output(sys.executable, EXAMPLES / "python/submit.py", tmp_path / "case.json", tmp_path / "out", url)
    result = load(tmp_path / "out/result.json")
    assert submitted == f"injector: {result['wells']['injector']['pressure'][-1]:.4g} bar\n"
    lines = output(sys.executable, EXAMPLES / "python/results.py", tmp_path / "out").splitlines()
    assert lines[4].split() == ["90.0", f"{result['probes']['monitor']['pressure'][-1]:.4g}"]
    across = {float(x): float(pressure) for x, pressure in map(str.split, lines[-11:])}
    assert across[800] == max(across.values()) and abs(across[0]) < 1e-9


def test_the_data_files_give_their_faults_and_volumes(tmp_path):
    output(PROGRAM, "run", EXAMPLES / "data-files/case.json", "--out", tmp_path / "plane")
    result = load(tmp_path / "plane/result.json")
    assert list(result["cracks"]) == ["Main", "West"] and result["warnings"] == []
    assert result["wells"]["I-1"]["volume"][-1] == pytest.approx(73 * 10 + 170 * 20 + 92 * 15)
    output(PROGRAM, "run", EXAMPLES / "data-files/surface.json", "--out", tmp_path / "solid")
    assert list(load(tmp_path / "solid/result.json")["cracks"]) == ["Main"]


def test_the_field_keeps_its_limit_and_the_well_test_sees_its_fault(tmp_path):
    output(PROGRAM, "run", EXAMPLES / "well-field/case.json", "--out", tmp_path / "field")
    result = load(tmp_path / "field/result.json")
    assert result["accuracy"]["met"] and result["warnings"] == []
    assert max(result["wells"]["I-2"]["pressure"]) == pytest.approx(6) and result["wells"]["I-2"]["rate"][-1] < 12
    result = run_case(load(EXAMPLES / "well-test.json")).result
    mobility = 50 * 9.869233e-16 / 1e-3
    diffusivity = mobility / (1e-10 + 0.8**2 / 18e9)

    def theis(hours):
        """The bore with its skin, and its image 400 m away, for the example's rate."""
        if hours == 0:
            return 0
        arguments = [distance**2 / (4 * diffusivity * 3600 * hours) for distance in (0.1, 400.6)]
        # The exponential integral, by the midpoint rule in ln u.
        integrals = [sum(math.exp(-u * math.exp((step + 0.5) / 100)) for step in range(3000)) / 100 for u in arguments]
        return 10 / 86400 / (4 * math.pi * mobility) * (sum(integrals) + 2 * 3) / 1e6

    wanted = [theis(time - 240) - theis(time) for time in result["times"]]
    error = result["accuracy"]["errors"]["/wells/producer/pressure"]
    assert result["wells"]["producer"]["pressure"] == pytest.approx(wanted, abs=error) and error < 0.05


def test_the_disposal_field_has_the_same_verdicts_alone_and_among_its_draws(tmp_path):
    folder = shutil.copytree(EXAMPLES / "disposal-field", tmp_path / "field")
    study = load(folder / "uncertainty.json")
    assert study["case"] | {"name": ""} == load(folder / "case.json") | {"name": ""}
    study["case"] |= {"mesh": {"tolerance": 0.1}, "output": {"fields": []}}
    # With no spread, each draw is the case that its solve reports on.
    study["uncertainty"] = {"samples": 2, "parameters": {"/cracks/0/friction/coefficient": {"normal": [0.6, 1e-9]}}}
    (folder / "fixed.json").write_text(json.dumps(study))
    output(PROGRAM, "run", folder / "fixed.json", "--out", tmp_path / "out")
    result, row = load(tmp_path / "out/member-0000/result.json"), load(tmp_path / "out/table.json")["table"][0]
    assert (len(result["verdicts"]), len(result["wells"])) == (30, 6)
    assert 0 < sum(verdict["first_failure_time"] is not None for verdict in result["verdicts"]) < 15
    for verdict in result["verdicts"]:
        drawn = [row[f"cracks.{verdict['crack']}.{key}"] for key in ("peak_coulomb_stress", "first_failure_time")]
        assert drawn[0] == pytest.approx(verdict["peak_coulomb_stress"]["value"], abs=2e-3)
        assert (drawn[1] or math.inf) == pytest.approx(verdict["first_failure_time"] or math.inf, rel=0.01)


def test_an_attached_file_that_the_case_never_names_gets_a_warning(url):
    files = {"case": "surface.json", "fault.tsurf": "fault.tsurf", "rates.csv": "rates.csv"}
    head = '--part\r\nContent-Disposition: form-data; name="{}"\r\n\r\n'
    body = "".join(
        f"{head.format(name)}{(EXAMPLES / 'data-files' / file).read_text()}\r\n" for name, file in files.items()
    )
    headers = {"Content-Type": "multipart/form-data; boundary=part"}
    request = urllib.request.Request(f"{url}/v1/validate", f"{body}--part--\r\n".encode(), headers)
    with urllib.request.urlopen(request) as response:
        [warning] = json.load(response)["warnings"]
    assert '"rates.csv" is not used' in warning


def test_random_sites_are_as_accurate_as_their_estimates_say():
    comparisons = []
    for case in map(site, [9, 14, 16, 19]):
        result, reference = (run_case(case | {"mesh": {"tolerance": it}}).result for it in (2e-2, 2e-3))
        assert result["accuracy"]["met"]
        comparisons += compare(case, result, reference)
    assert len(comparisons) > 100
    assert all(one.error <= 2 * one.allowed for one in comparisons), comparisons
    assert sum(one.is_covered for one in comparisons) >= 0.95 * len(comparisons), comparisons


def test_a_leakier_fault_raises_the_pressure_behind_it(tmp_path):
    output(PROGRAM, "run", EXAMPLES / "studies/sweep.json", "--out", tmp_path)
    table = pd.read_csv(tmp_path / "table.csv")
    assert list(table["status"]) == ["succeeded"] * 8
    assert table.groupby("/material/permeability")["probes.monitor.pressure [bar]"].is_monotonic_increasing.all()


def test_the_convergence_study_finds_its_finest_mesh_fine_enough(tmp_path):
    output(PROGRAM, "run", EXAMPLES / "studies/convergence.json", "--out", tmp_path)
    finest = load(tmp_path / "table.json")["table"][-1]
    assert 0 < finest["probes.monitor.pressure_error_estimate"] < 0.05 * finest["probes.monitor.pressure"]


@pytest.mark.skipif(not shutil.which("ert"), reason="ERT is not installed")
def test_ert_runs_the_ensemble_and_reads_it_back(tmp_path):
    folder = shutil.copytree(EXAMPLES / "ert", tmp_path / "ert", ignore=shutil.ignore_patterns("output", "logs"))
    options = {"cwd": folder, "env": os.environ | {"PATH": f"{PROGRAM.parent}{os.pathsep}{os.environ['PATH']}"}}
    output("ert", "ensemble_experiment", "--disable-monitoring", "poroshift.ert", **options)
    table = pd.read_csv(io.StringIO(output(sys.executable, "responses.py", **options)))
    assert len(table) == 8 and table["monitor [bar]"].is_monotonic_increasing
    first = load(folder / f"output/runs/realization-{table['realization'][0]}/iter-0/results/result.json")
    assert table["injector [bar]"][0] == pytest.approx(first["wells"]["injector"]["pressure"][-1], rel=1e-5)
