"""The command that makes the table of docs/verification.md."""

import os
import shutil
import subprocess
import sys

import pytest
from evidence.benchmarks import GROUPS, PRESSURE
from evidence.runs import error, matches
from timing import ROOT
from verification import PAGE, link


@pytest.fixture
def page(tmp_path):
    return shutil.copyfile(PAGE, tmp_path / "verification.md")


def verify(page, *names, **environment):
    command = [sys.executable, ROOT / "benches/verification.py", "--page", page, "--only", *names]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=False)


def test_every_benchmark_has_its_row_and_its_expected_values():
    text = PAGE.read_text(encoding="utf-8")
    for benchmark in (it for group in GROUPS.values() for it in group):
        assert text.count(f"| {link(benchmark)}") == 1, benchmark.name
        if not benchmark.is_flemisch:
            want = benchmark.expected(None)
            assert all(matches(want, at) for result in benchmark.results for at in result.pointers), benchmark.name


def test_a_run_writes_its_rows_and_keeps_the_rest(page):
    names = ["mandel", "griffith", "thrown-reservoir"]
    kept = [
        line for line in page.read_text(encoding="utf-8").splitlines() if not any(f"/{it}.json" in line for it in names)
    ]
    page.write_text("\n".join(kept), encoding="utf-8")
    done = verify(page, *names)
    assert done.returncode == 0, done.stderr
    lines = page.read_text(encoding="utf-8").splitlines()
    new = [line for line in lines if line not in kept]
    assert [line for line in lines if line not in new] == kept
    assert len(new) == len(names)
    assert all(float(value.lstrip(" <")) < 2 for line in new for value in line.split("|")[3].split(","))


def test_a_failed_run_fails_the_command_and_leaves_the_page(page):
    done = verify(page, "mandel", POROSHIFT=shutil.which("false"))
    assert done.returncode == 1
    assert "failed: mandel" in done.stderr
    assert page.read_bytes() == PAGE.read_bytes()


def test_an_error_is_over_the_largest_expected_value_and_nothing_may_be_missing():
    def probes(**series):
        return {"probes": {name: {"pressure": values} for name, values in series.items()}}

    want = probes(a=[1, -4], b=[0, 2])
    assert error(PRESSURE, want, probes(a=[1, -4], b=[1, 2]), []) == 0.25
    for got in (probes(a=[1, -4]), probes(a=[1, -4], b=[0]), probes(a=[1, -4], b=[0, None])):
        with pytest.raises(ValueError):
            error(PRESSURE, want, got, [])
