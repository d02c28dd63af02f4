"""Each scheme's error against the fitted-mesh references, and what the Hessian terms change."""

from evidence.page import COLOURS, MARKERS, against_cells, number, panels, save, write_table
from evidence.runs import PUBLISHED, SCHEMES, case, errors, order, solve

CASES = (
    "paper-offset",
    "paper-angled",
    "paper-embedded",
    "paper-four-cracks",
    "open-leaky-crack",
    "curved-dashpot",
    "crossing-faults",
)
HESSIAN_CASES = ("paper-offset", "paper-angled", "paper-embedded", "curved-dashpot", "paper-four-cracks")
LAYERED_CASES = ("dipping-layer", "offset-layer")
FIELDS = ("pressure", "displacement")


def error_table(table: str, names: tuple[str, ...], schemes: tuple[str, ...], cells: tuple[int, ...]) -> None:
    def row(name: str, scheme: str) -> list[str]:
        found = [errors(name, scheme, cells, field) for field in FIELDS]
        both = [" / ".join(map(number, pair)) for pair in zip(*found, strict=True)]
        return [f"`{name}`", scheme, *both, " / ".join(f"{order(cells, one):.1f}" for one in found)]

    write_table(table, ["case", "scheme", *map(str, cells), "order"], (row(n, s) for n in names for s in schemes))


def refinement(cells: tuple[int, ...]) -> None:
    error_table("refinement", CASES, SCHEMES, cells)
    error_table("layers", LAYERED_CASES, ("default", "weak"), cells[-3:])

    figure, grid = panels(2, 4)
    *used, spare = (axes for line in grid for axes in line)
    spare.remove()
    for name, axes in zip(CASES, used, strict=True):
        for scheme in SCHEMES:
            for field, style in zip(FIELDS, ("-", "--"), strict=True):
                values, label = errors(name, scheme, cells, field), f"{scheme}, {field}"
                axes.plot(cells, values, style, color=COLOURS[scheme], marker=MARKERS[scheme], ms=4, label=label)
        against_cells(axes, cells, name)
    for line in grid:
        line[0].set_ylabel("relative error at the probes")
    save(figure, "verification-errors")


def hessian(cells: tuple[int, ...]) -> None:
    def row(name: str, scheme: str) -> list[str]:
        found = [[errors(name, scheme, cells, field, on) for on in (False, True)] for field in FIELDS]
        lost = [
            solve(case(name, scheme, cells[-1], on)).result["mass_balance"]["relative_error"] for on in (False, True)
        ]
        finest = [" → ".join(number(one[-1]) for one in pair) for pair in found]
        orders = [" → ".join(f"{order(cells, one):.1f}" for one in pair) for pair in found]
        return [f"`{name}`", scheme, finest[0], orders[0], finest[1], orders[1], " → ".join(map(number, lost))]

    at = f"at {cells[-1]} cells"
    header = ["case", "scheme", f"pressure {at}", "order", f"displacement {at}", "order", f"mass balance {at}"]
    write_table("hessian", header, (row(name, scheme) for name in HESSIAN_CASES for scheme in PUBLISHED))


def make(cells: tuple[int, ...]) -> None:
    refinement(cells)
    hessian(cells)
