"""The paper's last comparison: one-sided fluxes and tractions along the embedded crack, against a fitted mesh."""

import numpy as np

from evidence import fitted
from evidence.page import COLOURS, number, panels, save, write_table
from evidence.runs import Array, case, solve

LAWS = {"the paper's law": (1e8, 0.0), "soft and leaky": (1e5, 1e-6)}
QUANTITIES = {"flux": "km/h", "normal_traction": "MPa", "shear_traction": "MPa"}
# Each is a scheme and the start of its columns' names.
SOURCES = {
    "weak, recovered": ("weak", ""),
    "strong, recovered": ("strong", ""),
    "strong, unknowns": ("strong", "unknown_"),
    "default, recovered": ("default", ""),
}
SIDES = ("plus", "minus")
TRIM = 0.05


def profile(scheme: str, cells: int, stiffness: float, transmissivity: float) -> dict[str, Array]:
    content = case("paper-embedded", scheme, cells)
    content["cracks"][0].update(normal_stiffness=stiffness, shear_stiffness=stiffness, transmissivity=transmissivity)
    return solve(content).profile


def misfit(reference: fitted.Fitted, ours: dict[str, Array], start: str, quantity: str) -> float:
    """The root mean square over both sides, away from the tips."""
    kept = abs(ours["along"] - 0.5) < 0.5 - TRIM
    names = [f"{quantity}_{side}" for side in SIDES]
    apart = [ours[start + name] - np.interp(ours["along"], reference.along, reference.traces[name]) for name in names]
    return float(np.sqrt(np.mean(np.array(apart)[:, kept] ** 2)))


def make(cells: tuple[int, ...]) -> None:
    figure, grid = panels(len(LAWS), len(QUANTITIES))
    rows = []
    for (law, values), line in zip(LAWS.items(), grid, strict=True):
        reference = fitted.solve(*values)
        inner = abs(reference.along - 0.5) < 0.5 - TRIM
        sources = {label: (profile(scheme, cells[-1], *values), start) for label, (scheme, start) in SOURCES.items()}
        for (quantity, unit), axes in zip(QUANTITIES.items(), line, strict=True):
            trace = reference.traces[f"{quantity}_plus"]
            misfits = [misfit(reference, ours, start, quantity) for ours, start in sources.values()]
            rows.append([law, f"`{quantity}`, {unit}", number(abs(trace[inner]).max()), *map(number, misfits)])
            for label, side, colour in (
                ("weak, recovered", "plus", COLOURS["weak"]),
                ("weak, recovered", "minus", "#cc79a7"),
                ("strong, unknowns", "plus", COLOURS["strong"]),
            ):
                ours, start = sources[label]
                axes.plot(
                    ours["along"], ours[f"{start}{quantity}_{side}"], color=colour, lw=0.8, label=f"{label}, {side}"
                )
            axes.plot(reference.along, trace, "k--", lw=1.2, label="fitted mesh, plus")
            low, high = trace[inner].min(), trace[inner].max()
            margin = max(0.5 * (high - low), 10 * max(misfits))
            axes.set(title=f"{law}: {quantity}", xlabel="fraction of the length", ylabel=unit)
            axes.set_ylim(low - margin, high + margin)
    write_table("traces", ["law", "quantity", "largest, fitted", *SOURCES], rows)
    save(figure, "verification-traces")
