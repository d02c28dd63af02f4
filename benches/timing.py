"""Times whole processes, and holds ratios to their targets."""

import json
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = Path(os.environ.get("POROSHIFT", ROOT / "target/release/poroshift")).resolve()
Json = dict[str, Any]


@dataclass
class Run:
    seconds: float
    peak_bytes: float
    # The program's result.json, or the JSON that another command printed last.
    result: Json


def measure(command: Sequence[str | Path]) -> tuple[float, float, str]:
    """The wall time, the peak resident memory and the standard output of a command that must succeed."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise RuntimeError(f"{command[0]} exited with {process.returncode}: {errors.read()}")
        return seconds, usage.ru_maxrss * 1024, output.read()


def run_peer(command: Sequence[str | Path]) -> Run:
    seconds, peak_bytes, output = measure(command)
    return Run(seconds, peak_bytes, json.loads(output.splitlines()[-1]))


def run_case(
    case: Json,
    *flags: str,
    repeats: int = 1,
    files: dict[str, str] | None = None,
    read: Callable[[Path], Json] = lambda _: {},
    program: Path = PROGRAM,
) -> Run:
    """The median of some runs of `poroshift run`, each into a new folder.

    `files` are put beside the case, and what `read` finds in the folder is added to the result.
    """
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        for name, text in {"case.json": json.dumps(case), **(files or {})}.items():
            Path(folder, name).write_text(text)
        out = Path(folder, "out")
        for _ in range(repeats):
            seconds, peak_bytes, _ = measure([program, "run", Path(folder, "case.json"), "--out", out, *flags])
            runs.append(Run(seconds, peak_bytes, json.loads((out / "result.json").read_text()) | read(out)))
            shutil.rmtree(out)
    return sorted(runs, key=lambda run: run.seconds)[repeats // 2]


def in_turns(commands: Mapping[str, Callable[[], Run]], repeats: int) -> dict[str, Run]:
    """The median run of each. They take turns, so that a slow spell of the machine falls on all alike."""
    runs: dict[str, list[Run]] = {name: [] for name in commands}
    for _ in range(repeats):
        for name, command in commands.items():
            os.sync()
            runs[name].append(command())
    return {name: sorted(own, key=lambda run: run.seconds)[repeats // 2] for name, own in runs.items()}


def example(name: str, cells: int, **changes: Any) -> Json:
    """A square case of examples/ on another mesh."""
    case: Json = json.loads((ROOT / f"examples/{name}.json").read_text())
    return case | {"mesh": {"cells": [cells, cells]}} | changes


def benchmark_case(name: str) -> Json:
    case: Json = json.loads((ROOT / f"benches/cases/{name}.json").read_text())
    return case


def slipping_seconds(earlier: Path) -> float:
    """What the program of an `earlier` release takes for examples/fault-injection.json on 160 x 160 cells."""
    return run_case(example("fault-injection", 160), program=earlier).seconds


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |")
    print()
