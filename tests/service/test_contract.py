"""The running server against api/openapi.json, by schemathesis: no 5xx, and no breach of the document."""

import subprocess
import sys
from pathlib import Path

import pytest
from serving import Server, embedded
from timing import ROOT

# A case can fit its schema and still be wrong, as one with a well outside the domain is.
CONFIG = """
[checks.positive_data_acceptance]
expected-statuses = ["2xx", "400", "404", "409", "416", "422", "429"]
"""
# With `soft`, the validator answers bad input with 200 by design.
STRICT = """
[[operations]]
include-path = "/v1/validate"
parameters = { "query.soft" = "false" }
"""
STORED = """
[[operations]]
include-path-regex = "^/v1/jobs/[^/]+(/[a-z.]+)?$"
parameters = {{ "path.id" = "{job}" }}

[[operations]]
include-path-regex = "^/v1/jobs/.+/files/"
parameters = {{ "path.id" = "{job}", "path.name" = "cracks.csv" }}

[[operations]]
include-path-regex = "^/v1/jobs/.+/plots/"
parameters = {{ "path.id" = "{job}", "path.name" = "pressure.png" }}

[[operations]]
include-path-regex = "^/v1/studies/[^/]+(/[a-z.]+)?$"
parameters = {{ "path.id" = "{study}" }}

[[operations]]
include-path-regex = "^/v1/studies/.+/plots/"
parameters = {{ "path.id" = "{study}", "path.name" = "convergence.svg" }}
"""


@pytest.fixture
def server(tmp_path):
    with Server(tmp_path, "--max-job-time", "60s", "--max-job-memory", "200MB") as server:
        yield server
        assert "ERROR" not in server.log.read_text()


def schemathesis(server, config, *flags):
    home = server.data.parent
    (home / "schemathesis.toml").write_text(config)
    program, url = Path(sys.executable).with_name("schemathesis"), f"http://127.0.0.1:{server.port}"
    bounds = ["--seed=1", "--max-examples=12", "--no-shrink", "--generation-database=none", "--request-timeout=120"]
    command = [program, "run", ROOT / "api/openapi.json", "--url", url, "--checks=all", "--suppress-health-check=all"]
    subprocess.run([*command, *bounds, *flags], cwd=home, check=True)


def test_any_request(server):
    schemathesis(server, CONFIG + STRICT, "--phases=examples,fuzzing,stateful")


def test_reading_what_is_stored(server):
    job = server.succeeds(server.submit(embedded(8)))["id"]
    study = server.succeeds(server.submit({"case": embedded(8), "convergence": {"cells": [4, 8, 16]}}, "studies"))["id"]
    config = CONFIG + STORED.format(job=job, study=study)
    schemathesis(server, config, "--phases=coverage,fuzzing", "--include-method=GET")
