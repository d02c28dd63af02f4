"""Solves a case on a server and unpacks its files, with nothing but the standard library.

Usage: python submit.py CASE FOLDER [SERVER]. A token is taken from POROSHIFT_TOKEN.
"""

import io
import json
import os
import sys
import urllib.error
import urllib.request
import zipfile
from pathlib import Path


def call(url: str, body: bytes | None = None) -> bytes:
    request = urllib.request.Request(url, body)
    if token := os.environ.get("POROSHIFT_TOKEN"):
        request.add_header("Authorization", f"Bearer {token}")
    try:
        with urllib.request.urlopen(request) as response:
            return bytes(response.read())
    except urllib.error.HTTPError as error:
        problem = json.load(error)
        faults = [f"{fault['pointer']}: {fault['detail']}" for fault in problem.get("errors", [])]
        sys.exit("\n".join(faults or [problem["detail"]]))


def main(case: str, folder: str, server: str = "http://127.0.0.1:8080") -> None:
    job = json.loads(call(f"{server}/v1/jobs", Path(case).read_bytes()))
    url = f"{server}/v1/jobs/{job['id']}"
    while job["status"] in ("queued", "running"):
        job = json.loads(call(f"{url}?wait=30"))
    for warning in job["warnings"]:
        print("warning:", warning, file=sys.stderr)
    if job["status"] != "succeeded":
        sys.exit(job["error"] or job["status"])

    result = json.loads(call(f"{url}/result"))
    for name, well in result["wells"].items():
        print(f"{name}: {well['pressure'][-1]:.4g} {result['units']['pressure']}")
    zipfile.ZipFile(io.BytesIO(call(f"{url}/files.zip"))).extractall(folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
