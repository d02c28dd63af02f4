#!/usr/bin/env python3
"""ERT's forward-model step: solves a case, and writes each probe's and well's pressures for GEN_DATA."""

import json
import subprocess
import sys
from pathlib import Path


def main(case: str) -> int:
    # ERT runs the realizations side by side, so each takes one core.
    status = subprocess.call(["poroshift", "run", case, "--out", "results", "--threads", "1"])
    if status == 0:
        result = json.loads(Path("results/result.json").read_text(encoding="utf-8"))
        for kind in ("probe", "well"):
            for name, series in result[f"{kind}s"].items():
                Path(f"{kind}-{name}.txt").write_text("".join(f"{value}\n" for value in series["pressure"]))
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
