"""Plots each scheme's error against the wall time of `poroshift run`, files included. Run it on an idle machine.

It writes docs/images/error-against-time.png and prints the figures as a table.
"""

import argparse

from evidence.page import COLOURS, MARKERS, number, panels, save
from evidence.runs import SCHEMES, case, error, expected
from timing import print_table, run_case

CASES = ("paper-angled", "paper-embedded", "crossing-faults")


def measure(name: str, scheme: str, cells: int, repeats: int) -> tuple[float, float]:
    """The median time, and the larger of the errors in pressure and in displacement."""
    run = run_case(case(name, scheme, cells), repeats=repeats)
    return run.seconds, max(error(expected(name), run.result, field) or 0 for field in ("pressure", "displacement"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", nargs="+", type=int, default=(20, 40, 80, 160, 320))
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    figure, (line,) = panels(1, len(CASES))
    rows = []
    for name, axes in zip(CASES, line, strict=True):
        for scheme in SCHEMES:
            points = [measure(name, scheme, cells, arguments.repeats) for cells in arguments.cells]
            rows.append([f"`{name}`", scheme, *(f"{number(miss)} in {seconds:.2f} s" for seconds, miss in points)])
            axes.loglog(*zip(*points, strict=True), color=COLOURS[scheme], marker=MARKERS[scheme], ms=4, label=scheme)
        axes.set(title=name, xlabel="wall time, s")
        axes.tick_params(which="minor", labelbottom=False, labelleft=False)
        axes.grid(alpha=0.3)
    line[0].set_ylabel("relative error at the probes")
    save(figure, "error-against-time")
    print_table(["case", "scheme", *map(str, arguments.cells)], rows)


if __name__ == "__main__":
    main()
