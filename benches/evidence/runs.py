"""Runs a case through the program that `POROSHIFT` names, and measures its errors."""

import csv
import json
import math
import shutil
import tempfile
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from timing import PROGRAM, Json, measure

Rows = list[dict[str, str]]


@dataclass
class Result:
    """What is compared. `pointers` lead into the expected values, with `*` for every name, and share one scale.

    Each leads to the same place in the run's result, unless `found` names others: each of those is then compared.
    """

    label: str
    pointers: tuple[str, ...]
    found: str | None = None


def read(path: Path) -> Json:
    content: Json = json.loads(path.read_text(encoding="utf-8"))
    return content


def solve(content: Json, files: Path | None = None) -> tuple[Json, Rows]:
    """A case's result.json and cracks.csv, or a study's table.json. It runs beside a copy of the folder `files`."""
    quiet: Json = {"output": {"fields": []}}
    is_study = "case" in content
    with tempfile.TemporaryDirectory() as folder:
        if files:
            shutil.copytree(files, folder, dirs_exist_ok=True)
        path, out = Path(folder, "in.json"), Path(folder, "out")
        path.write_text(json.dumps(content | ({"case": content["case"] | quiet} if is_study else quiet)))
        measure([PROGRAM, "run", path, "--out", out])
        table = out / "cracks.csv"
        lines = csv.DictReader(table.read_text(encoding="utf-8").splitlines() if table.exists() else [])
        rows = [{title.split(" [")[0]: cell for title, cell in line.items()} for line in lines]
        return read(out / ("table.json" if is_study else "result.json")), rows


def profile(rows: Rows, crack: str, column: str, along: list[float]) -> list[list[float]]:
    """A column of cracks.csv at fractions of a crack's length, for each time. A vector gives its size."""
    times = defaultdict(list)
    for row in (row for row in rows if row["crack"] == crack):
        value = float(row[column]) if column in row else math.hypot(*(float(row[f"{column}_{axis}"]) for axis in "xy"))
        times[row["time"]].append((float(row["along"]), value))

    def between(points: list[tuple[float, float]], place: float) -> float:
        index = min(max(bisect(points, (place, math.inf)), 1), len(points) - 1)
        (start, first), (end, last) = points[index - 1 : index + 1]
        return first + (last - first) * min(max((place - start) / (end - start), 0), 1) if end > start else first

    return [[between(points, place) for place in along] for points in map(sorted, times.values())]


def matches(value: Any, pointer: str) -> list[tuple[list[str], Any]]:
    """The steps to each place that a JSON pointer names, and the value there."""
    places: list[tuple[list[str], Any]] = [([], value)]
    for step in pointer.split("/")[1:]:
        places = [
            ([*steps, str(key)], child)
            for steps, parent in places
            for key, child in (parent.items() if isinstance(parent, dict) else enumerate(parent))
            if step in ("*", str(key))
        ]
    return places


def pairs(want: Any, got: Any) -> Iterator[tuple[float, float]]:
    if isinstance(want, dict):
        for key in want:
            yield from pairs(want[key], got[key])
    elif isinstance(want, list):
        for wanted, found in zip(want, got, strict=True):
            yield from pairs(wanted, found)
    elif got is None or not math.isfinite(got):
        raise ValueError(f"{got} where {want} is expected")
    else:
        yield want, got


def error(result: Result, want: Json, got: Json, rows: Rows) -> float:
    """The largest difference over all places, components and times, as a share of the largest expected value."""

    def found(steps: list[str]) -> list[Any]:
        if steps[0] == "cracks" and steps[2] == "profile":
            return [profile(rows, steps[1], steps[3], want["cracks"][steps[1]]["profile"]["along"])]
        pointer = result.found or "/" + "/".join(steps)
        if places := matches(got, pointer):
            return [value for _, value in places]
        raise ValueError(f"the result has no {pointer}")

    both: list[tuple[float, float]] = []
    for pointer in result.pointers:
        if not (places := matches(want, pointer)):
            raise ValueError(f"the expected values have no {pointer}")
        both += [pair for steps, wanted in places for value in found(steps) for pair in pairs(wanted, value)]
    return max(abs(wanted - value) for wanted, value in both) / max(abs(wanted) for wanted, _ in both)
