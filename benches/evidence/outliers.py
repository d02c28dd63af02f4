"""How often the published schemes are far off on random coarse meshes, and whether they then warn."""

import random

from timing import Json, example, print_table

from evidence.benchmarks import DISPLACEMENT, PRESSURE
from evidence.runs import error, solve

TRIALS = 200
BANDS = {"under 5%": 0.05, "5 to 10%": 0.1, "10 to 20%": 0.2, "over 20%": float("inf")}


def random_case(chance: random.Random) -> Json:
    """The paper's rock and well in a steady state, with one to three random cracks and a grid of probes."""

    def crack(index: int) -> Json:
        stiffness = chance.choice([1e4, 1e6, 1e8, "infinite"])
        reaches = [0.45] + [0.55] * chance.randint(1, 2)  # The first point is inside, and others may be outside.
        return {
            "name": f"crack {index}",
            "points": [[chance.uniform(-x, x), chance.uniform(-0.45, 0.45)] for x in reaches],
            "transmissivity": chance.choice([1e-8, 1e-6, 1e-4, 1e-3, "infinite"]),
            "normal_stiffness": stiffness,
            "shear_stiffness": stiffness,
        }

    places = [-0.43 + 0.123 * step for step in range(8)]
    return example("paper-embedded", chance.randint(20, 40)) | {
        "cracks": [crack(index) for index in range(chance.randint(1, 3))],
        "probes": [{"name": f"{x:.3f} {y:.3f}", "position": [x, y]} for x in places for y in places],
        "time": {"steady": True},
    }


def report() -> None:
    chance = random.Random(1)
    counts = {band: [0, 0] for band in BANDS}
    refused = 0
    for trial in range(TRIALS):
        content = random_case(chance)
        default, _ = solve(content)
        try:
            published, _ = solve(content | {"method": {"enforcement": ("weak", "strong")[trial % 2]}})
        except RuntimeError as failure:
            if "singular" not in str(failure):
                raise
            refused += 1
            continue
        apart = max(error(result, default, published, []) for result in (PRESSURE, DISPLACEMENT))
        count = counts[next(band for band, limit in BANDS.items() if apart < limit)]
        count[0] += 1
        count[1] += any("published scheme" in warning for warning in published["warnings"])
    rows: list[list[object]] = [[band, *count] for band, count in counts.items()]
    rows.append(["no result, since the matrix is singular", refused, ""])
    print_table(["difference from the default scheme", "runs", "with a warning"], rows)
