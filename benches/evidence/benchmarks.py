"""Every benchmark: a case, the results to compare, and the source of their expected values."""

from dataclasses import dataclass
from pathlib import Path

from timing import ROOT, Json

from evidence.runs import Result, read

CASES, REFERENCE = ROOT / "benches/cases", ROOT / "tests/reference"


@dataclass
class Benchmark:
    """`name` is that of the case's file, and of the file of its expected values."""

    name: str
    title: str
    results: list[Result]
    source: str
    # Only where the default tolerance takes over about 30 s, or the scheme needs cells.
    keeps_mesh: bool = False
    # A published scheme.
    scheme: str | None = None

    @property
    def path(self) -> Path:
        folders = (CASES, CASES / self.name, REFERENCE / "cases", ROOT / "examples")
        return next(path for folder in folders if (path := folder / f"{self.name}.json").exists())

    @property
    def files(self) -> Path | None:
        """A case that has data files has a folder of its own."""
        return self.path.parent if self.path.parent.name == self.name else None

    @property
    def is_flemisch(self) -> bool:
        return self.name.startswith("flemisch-")

    def case(self) -> Json:
        case = {key: value for key, value in read(self.path).items() if key != "mesh" or self.keeps_mesh}
        return case | {"method": {"enforcement": self.scheme}} if self.scheme else case

    def expected(self, flemisch: Path | None) -> Json:
        own = (CASES if self.path.is_relative_to(CASES) else REFERENCE) / "expected"
        return read((flemisch if flemisch and self.is_flemisch else own) / f"{self.name}.json")


def of(group: str, label: str, *keys: str) -> Result:
    return Result(label, tuple(f"/{group}/*/{key}" for key in keys))


def at_tips(label: str, key: str) -> Result:
    return Result(label, (f"/cracks/crack/{key}",), found=f"/cracks/crack/tips/*/{key}")


PRESSURE, DISPLACEMENT, STRESS = (of("probes", key, key) for key in ("pressure", "displacement", "stress"))
WELL = of("wells", "well pressure", "pressure")
JUMP = of("cracks", "jump", "mean_opening", "mean_slip")
MEAN_SLIP = of("cracks", "jump", "mean_slip")
FLOW = of("cracks", "flow", "flow_across")
SLIP = of("cracks", "slip", "max_slip")
MOMENT = of("cracks", "moment", "seismic_moment")
EXTENT = of("cracks", "extent", "slipping_fraction")
RATE = of("cracks", "rate", "max_slip_rate")
RUNAWAY = of("cracks", "onset", "instability_time")
LENGTH = of("cracks", "length", "length")
SLIP_PROFILE = of("cracks", "profile", "profile/slip")
TRACTIONS = of("cracks", "tractions", "profile/normal_traction", "profile/shear_traction")

FIELDS = [PRESSURE, DISPLACEMENT]
SLIDER = [of("cracks", "traction", "mean_shear_traction"), RATE, of("cracks", "state", "profile/state")]
FRACTURE = [LENGTH, of("cracks", "opening", "max_opening"), WELL]

FITTED = "fitted mesh"
FLEMISCH = "Flemisch et al. (2018)"
JANSEN = "Jansen and Meulenbroek (2022)"
ADACHI = "Adachi and Detournay (2002)"

B = Benchmark
GROUPS = {
    "Paper": [
        B("paper-offset", "Offset crack", [*FIELDS, STRESS], FITTED),
        B("paper-angled", "Angled crack", [*FIELDS, STRESS], FITTED),
        B("paper-embedded", "Embedded crack", [*FIELDS, STRESS], FITTED),
        B("paper-embedded", "Embedded, `weak`", FIELDS, FITTED, keeps_mesh=True, scheme="weak"),
        B("paper-embedded", "Embedded, `strong`", FIELDS, FITTED, keeps_mesh=True, scheme="strong"),
        B("paper-four-cracks", "Four cracks", [*FIELDS, STRESS, JUMP], FITTED),
    ],
    "Cracks": [
        B("open-leaky-crack", "Open, leaky crack", [*FIELDS, STRESS, JUMP, FLOW], FITTED),
        B("curved-dashpot", "Curved dashpot", [*FIELDS, STRESS, JUMP, FLOW], FITTED),
        B("crossing-faults", "Crossing faults", [*FIELDS, STRESS, JUMP, FLOW], FITTED),
        B(
            "griffith",
            "Free crack",
            [DISPLACEMENT, JUMP, at_tips("`k_i`", "k_i"), at_tips("`k_ii`", "k_ii")],
            "Pollard and Segall (1987)",
        ),
        B("flemisch-regular-blocking", "Regular barriers", [PRESSURE], FLEMISCH),
        B("flemisch-regular-conductive", "Regular conduits", [PRESSURE], FLEMISCH),
        B("flemisch-complex-vertical", "Network, vertical flow", [PRESSURE], FLEMISCH),
        B("flemisch-complex-horizontal", "Network, horizontal flow", [PRESSURE], FLEMISCH),
    ],
    "Layers": [
        B("dipping-layer", "Dipping sand", FIELDS, FITTED),
        B("offset-layer", "Faulted sand", [*FIELDS, JUMP, FLOW], FITTED),
    ],
    "Consolidation": [
        B("terzaghi", "Column", FIELDS, "Terzaghi (1923)"),
        B("mandel", "Slab", FIELDS, "Mandel (1953)"),
    ],
    "Wells": [
        B("rudnicki", "Shut-in", FIELDS, "Rudnicki (1986)"),
        B("well-test", "Well test", [WELL, PRESSURE], "Theis (1935)"),
        B(
            "well-limited",
            "Pressure limit",
            [WELL, of("wells", "rate", "rate"), of("wells", "volume", "volume"), PRESSURE],
            "radial finite volumes",
        ),
    ],
    "Faults": [
        B(
            "storage-section",
            "Storage aquifer",
            [
                PRESSURE,
                of("cracks", "failure time", "first_failure_time"),
                of("cracks", "Coulomb stress", "max_coulomb_stress"),
            ],
            "fitted mesh (scikit-fem)",
        ),
        B("inclined-friction", "Sliding crack", [DISPLACEMENT, JUMP, at_tips("`k_ii`", "k_ii")], "Phan et al. (2003)"),
        B("displaced-fault", "Vertical, locked", [DISPLACEMENT, TRACTIONS], JANSEN),
        B("displaced-fault-slip", "Vertical, frictionless", [DISPLACEMENT, MEAN_SLIP], JANSEN),
        B("thrown-reservoir", "Inclined, locked", [TRACTIONS], JANSEN),
        B("thrown-reservoir-slip", "Inclined, slipping", [SLIP, MOMENT], "boundary elements"),
        B("viesca", "Fault injection", [SLIP, MOMENT, EXTENT], "Viesca (2021)"),
        B(
            "failure-probability",
            "10,000 draws",
            [Result("failure probability", ("/failure_probability/*",))],
            "Theis (1935), integrated",
        ),
    ],
    "3D": [
        B("point-source", "Steady source", [PRESSURE], "closed form"),
        B("penny", "Penny crack", [DISPLACEMENT, JUMP], "Sneddon (1946), Segedin (1951)"),
        B("slipping-disc", "Slipping disc", [MOMENT], "Keilis-Borok (1959)", keeps_mesh=True),
        B("two-sands", "Two sands", [WELL, PRESSURE], "Lefkovits et al. (1961)"),
        B("dipping-sand", "Dipping sand", [WELL, PRESSURE], "Theis (1935)"),
        B("saez", "Fault injection", [SLIP, MOMENT, EXTENT], "Sáez et al. (2022)", keeps_mesh=True),
        B("geertsma", "Depleted disc", [DISPLACEMENT], "Geertsma (1973)"),
        B("dome", "Reservoir model", [DISPLACEMENT, STRESS], "Geertsma (1973), integrated"),
    ],
    "Laws": [
        B("spring-slider", "Slider, aging law", SLIDER, "Runge–Kutta"),
        B("spring-slider-slip-law", "Slider, slip law", SLIDER, "Runge–Kutta"),
        B("seas-bp6", "SEAS BP6-A", [SLIP, RATE, SLIP_PROFILE], "boundary elements", keeps_mesh=True),
        B(
            "weakening-injection",
            "Slip weakening",
            [RUNAWAY, SLIP, EXTENT],
            "Garagash and Germanovich (2012)",
            keeps_mesh=True,
        ),
        B(
            "cubic-law",
            "Cubic law",
            [
                of("cracks", "jump", "mean_opening"),
                of("cracks", "pressure", "profile/crack_pressure"),
                of("cracks", "flow", "profile/flow_along"),
            ],
            "closed form",
        ),
        B("inclined-dilation", "Dilation", [JUMP], "closed form"),
    ],
    "Growth": [
        B("kgd-toughness", "KGD, toughness", FRACTURE, ADACHI, keeps_mesh=True),
        B("kgd-viscosity", "KGD, viscosity", FRACTURE, ADACHI, keeps_mesh=True),
        B(
            "wing-crack",
            "Wing crack",
            [
                of("cracks", "onset", "first_growth_time"),
                LENGTH,
                Result("tip", ("/tip_positions",), found="/cracks/crack/tips/1/positions"),
            ],
            "boundary elements",
            keeps_mesh=True,
        ),
        B("edge-crack", "Arrested crack", [RUNAWAY, LENGTH], "Tada et al. (2000)", keeps_mesh=True),
    ],
}
