"""Holds a convergence study's estimates of the probes' errors against the true errors of the reference cases."""

import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from timing import PROGRAM, ROOT

REFERENCE = ROOT / "tests/reference"
CASES = ["paper-offset", "paper-angled", "paper-embedded", "paper-four-cracks"]
CASES += ["open-leaky-crack", "curved-dashpot", "crossing-faults"]


def ratios(name: str, folder: Path) -> list[float]:
    """The estimate over the true error, for each probe's pressure and displacement that is not fixed at zero."""
    places = [ROOT / "examples" if name.startswith("paper") else REFERENCE / "cases", REFERENCE / "expected"]
    case, expected = (json.loads((place / f"{name}.json").read_text()) for place in places)
    (folder / "in.json").write_text(json.dumps({"case": case, "convergence": {"cells": [20, 40, 80]}}))
    subprocess.run([PROGRAM, "run", folder / "in.json", "--out", folder], check=True, capture_output=True)
    finest = json.loads((folder / "table.json").read_text())["table"][-1]
    probes = json.loads((folder / finest["job"] / "result.json").read_text())["probes"]
    found = []
    for probe, truth in expected["probes"].items():
        for field in ("pressure", "displacement"):
            errors = (np.array(probes[probe][field]) - truth[field]).reshape(len(truth[field]), -1)
            if np.any(probes[probe][field]):
                found.append(finest[f"probes.{probe}.{field}_error_estimate"] / np.linalg.norm(errors, axis=1).max())
    return found


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        found = np.concatenate([ratios(name, Path(folder)) for name in CASES])
    print(f"the estimate covers the error in {np.sum(found >= 1)} of {len(found)} series")
    print(f"estimate over error: least {found.min():.2f}, median {np.median(found):.1f}")


if __name__ == "__main__":
    main()
