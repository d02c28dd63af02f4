"""Loads a run's files into pandas and PyVista.

Usage: python results.py FOLDER
"""

import sys
from pathlib import Path

import pandas as pd
import pyvista as pv


def probe_pressures(folder: Path) -> pd.DataFrame:
    """A row for each time and a column for each probe. The titles carry units, such as `pressure [MPa]`."""
    table = pd.read_csv(folder / "probes.csv", dtype={"probe": str}, keep_default_na=False)
    titles = {title.split(" [")[0]: title for title in table.columns}
    return table.pivot(index=titles["time"], columns="probe", values=titles["pressure"])


def last_fields(folder: Path) -> pv.DataSet:
    reader = pv.PVDReader(folder / "fields.pvd")
    reader.set_active_time_value(reader.time_values[-1])
    fields = reader.read()[0]
    assert isinstance(fields, pv.DataSet)
    return fields


def main(folder: Path) -> None:
    print(probe_pressures(folder).to_string(float_format="{:.4g}".format))
    fields = last_fields(folder)
    # Nodes on a crack are doubled, so a line across it shows the jump.
    west, east, south, north, bottom, top = fields.bounds
    y, z = (south + north) / 2, (bottom + top) / 2
    line = fields.sample_over_line((west, y, z), (east, y, z), resolution=10)
    print(pd.DataFrame({"x": line.points[:, 0], "pressure": line["pressure"]}).to_string(index=False))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
