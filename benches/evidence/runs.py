"""Runs the reference cases through the program that `POROSHIFT` names, and measures their errors."""

import csv
import json
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from timing import PROGRAM, ROOT, Json, measure

Array = NDArray[np.float64]

REFERENCE = ROOT / "tests" / "reference"
PUBLISHED = ("weak", "strong")
SCHEMES = ("default", *PUBLISHED)
CRACK_FIELDS = {"jump": ("mean_opening", "mean_slip"), "flow": ("flow_across",)}


@dataclass
class Run:
    """`result.json`, and the columns of `cracks.csv` at the last time."""

    result: Json
    profile: dict[str, Array]


def read(path: Path) -> Json:
    content: Json = json.loads(path.read_text())
    return content


def expected(name: str) -> Json:
    return read(REFERENCE / "expected" / f"{name}.json")


def case(name: str, scheme: str = "default", cells: int | None = None, hessian: bool = False) -> Json:
    """A reference case, with `cells` along its first axis."""
    path = REFERENCE / "cases" / f"{name}.json"
    built = read(path if path.exists() else ROOT / "examples" / path.name)
    if cells:
        built["mesh"]["cells"] = [round(count * cells / built["mesh"]["cells"][0]) for count in built["mesh"]["cells"]]
    if scheme != "default":
        built["method"] = {"enforcement": scheme, "hessian_terms": hessian}
    return built


def execute(content: Json, folder: Path) -> Path:
    """Runs a case or a study, and gives the folder of its results."""
    path, out = folder / "in.json", folder / "out"
    path.write_text(json.dumps(content))
    measure([PROGRAM, "run", path, "--out", out])
    return out


def load(folder: Path) -> Run:
    table = folder / "cracks.csv"
    rows = list(csv.DictReader(table.read_text().splitlines())) if table.exists() else []
    titles = [title for title in (rows[0] if rows else ()) if title != "crack"]
    time = next((title for title in titles if title.startswith("time")), None)
    last = [row for row in rows if time is None or row[time] == rows[-1][time]]
    profile = {title.split(" ")[0]: np.array([float(row[title] or "nan") for row in last]) for title in titles}
    return Run(read(folder / "result.json"), profile)


_solved: dict[str, Run] = {}


def solve(content: Json) -> Run:
    key = json.dumps(content)
    if key not in _solved:
        with tempfile.TemporaryDirectory() as folder:
            _solved[key] = load(execute({**content, "output": {"fields": []}}, Path(folder)))
    return _solved[key]


@cache
def study(name: str, scheme: str, cells: tuple[int, ...]) -> list[Json]:
    """The rows of a convergence study. `solve` then knows its members."""
    with tempfile.TemporaryDirectory() as folder:
        out = execute({"case": case(name, scheme), "convergence": {"cells": cells}}, Path(folder))
        for index, count in enumerate(cells):
            _solved[json.dumps(case(name, scheme, count))] = load(out / f"member-{index:04}")
        rows: list[Json] = read(out / "table.json")["table"]
    return rows


def pairs(want: Any, got: Any) -> Iterator[tuple[float, float]]:
    if isinstance(want, dict):
        for key in want:
            yield from pairs(want[key], got[key])
    elif isinstance(want, list):
        for wanted, found in zip(want, got, strict=True):
            yield from pairs(wanted, found)
    else:
        yield want, got


def error(want: Json, got: Json, field: str) -> float | None:
    """The largest difference over all probes or cracks and times, as a fraction of the largest expected value."""
    group, keys = ("cracks", CRACK_FIELDS[field]) if field in CRACK_FIELDS else ("probes", (field,))
    entries = [
        (entry[key], got[group][name][key])
        for name, entry in want.get(group, {}).items()
        for key in keys
        if key in entry
    ]
    both = np.array([pair for entry in entries for pair in pairs(*entry)]).reshape(-1, 2)
    size = abs(both[:, 0]).max(initial=0)
    return float(abs(both[:, 0] - both[:, 1]).max() / size) if size else None


def errors(name: str, scheme: str, cells: tuple[int, ...], field: str, hessian: bool = False) -> list[float]:
    """One field's error on each mesh."""
    found = (error(expected(name), solve(case(name, scheme, count, hessian)).result, field) for count in cells)
    return [np.nan if value is None else value for value in found]


def order(cells: tuple[int, ...], values: list[float]) -> float:
    """The slope of the least-squares line on logarithmic axes."""
    return float(-np.polyfit(np.log(cells[: len(values)]), np.log(values), 1)[0])
