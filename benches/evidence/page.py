"""Writes tables into the docs, between their markers, and figures beside them."""

import re
from collections.abc import Iterable, Sequence

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image
from timing import ROOT

DOCS = ROOT / "docs"
COLOURS = {"default": "#0072b2", "weak": "#d55e00", "strong": "#009e73"}
MARKERS = {"default": "o", "weak": "s", "strong": "x"}

matplotlib.rcParams.update({"font.size": 9, "axes.titlesize": 9})


def number(value: float | None) -> str:
    """Such as 8.4e-8."""
    return "" if value is None else re.sub(r"e\+?(-?)0?(\d)", r"e\1\2", f"{value:.1e}")


def write_table(name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    table = "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)
    path = DOCS / "verification.md"
    start, end = f"<!-- table: {name} -->\n", "<!-- end -->"
    before, rest = path.read_text().split(start)
    path.write_text(before + start + table + rest[rest.index(end) :])


def panels(rows: int, columns: int) -> tuple[Figure, list[list[Axes]]]:
    figure = Figure(figsize=(3.1 * columns, 2.5 * rows + 0.3), layout="constrained")
    return figure, [list(row) for row in figure.subplots(rows, columns, squeeze=False)]


def against_cells(axes: Axes, cells: Sequence[int], title: str) -> None:
    axes.set(xscale="log", yscale="log", xlabel="cells along a side", title=title)
    axes.set_xticks(cells, [str(count) for count in cells])
    axes.set_xticks([], minor=True)
    axes.grid(alpha=0.3)


def save(figure: Figure, name: str) -> None:
    """The first panel's lines make the legend."""
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside upper center", ncols=len(labels), frameon=False)
    (DOCS / "images").mkdir(exist_ok=True)
    path = DOCS / "images" / f"{name}.png"
    figure.savefig(path, dpi=110)
    # A palette makes the file a third of the size.
    Image.open(path).convert("RGB").quantize(128).save(path, optimize=True)
