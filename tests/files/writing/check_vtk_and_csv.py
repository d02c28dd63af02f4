"""Every VTU, PVD and CSV file opens in VTK, meshio and pandas, with the values of a closed form."""

import json
import unittest
from xml.etree import ElementTree

import meshio
import numpy as np
import pandas as pd
from closed_form import AXES, NAME, Slab, assert_close, run, sealed_box, two_beds
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkDataArray
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
from vtkmodules.vtkIOXMLParser import vtkXMLDataParser

TENSOR = ["xx", "yy", "zz", "xy", "yz", "xz"]


class Files(unittest.TestCase):
    def collection(self, path):
        """Each time with its grid in VTK and in meshio. The PVD reader is ParaView's; VTK has the parser under it."""
        parser = vtkXMLDataParser()
        parser.SetFileName(str(path))
        self.assertEqual(parser.Parse(), 1)
        self.assertEqual(parser.GetRootElement().GetAttribute("type"), "Collection")
        entries = ElementTree.parse(path).findall("Collection/DataSet")
        files = [path.parent / entry.get("file") for entry in entries]
        self.assertEqual(files, sorted(path.parent.glob(f"{path.stem}-*.vtu")))
        return [(float(entry.get("timestep")), *self.grid(file)) for entry, file in zip(entries, files, strict=True)]

    def grid(self, path):
        reader, complaints = vtkXMLUnstructuredGridReader(), []
        for event in ("ErrorEvent", "WarningEvent"):
            reader.AddObserver(event, lambda _, kind: complaints.append(kind))
        reader.SetFileName(str(path))
        reader.Update()
        self.assertEqual(complaints, [])
        grid, mesh = reader.GetOutput(), meshio.read(path)
        np.testing.assert_array_equal(vtk_to_numpy(grid.GetPoints().GetData()), mesh.points)
        np.testing.assert_array_equal(vtk_to_numpy(grid.GetCells().GetConnectivityArray()), mesh.cells[0].data.ravel())
        self.assertEqual(grid.GetPointData().GetNumberOfArrays(), len(mesh.point_data))
        for name, values in mesh.point_data.items():
            np.testing.assert_array_equal(vtk_to_numpy(grid.GetPointData().GetArray(name)), values, name)
        self.assertEqual(grid.GetCellData().GetNumberOfArrays(), len(mesh.cell_data))
        for name, [values] in mesh.cell_data.items():
            np.testing.assert_array_equal(vtk_to_numpy(grid.GetCellData().GetArray(name)), values, name)
        return grid, mesh

    def check_measure(self, grid, dimension, total):
        """Cells with their corners in the wrong order would not add up."""
        sizes = vtkCellSizeFilter()
        sizes.SetInputData(grid)
        sizes.Update()
        measures = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(["Length", "Area", "Volume"][dimension - 1]))
        self.assertGreater(measures.min(), 0)
        assert_close(measures.sum(), total)

    def check_unit(self, grid, name, unit):
        self.assertEqual(grid.GetPointData().GetArray(name).GetInformation().Get(vtkDataArray.UNITS_LABEL()), unit)

    def check_fields(self, slab, out):
        length, pressure, time_unit = slab.units
        outputs = self.collection(out / "fields.pvd")
        self.assertEqual([time for time, _, _ in outputs], list(slab.times))
        for index, (time, grid, mesh) in enumerate(outputs):
            self.assertIn(f"units: length {length}, pressure {pressure}, time {time_unit}", mesh.field_data)
            self.assertEqual(mesh.field_data["TimeValue"][0], time)
            self.check_measure(grid, slab.dimension, slab.size.prod())
            cells, height = mesh.cells[0].data, mesh.points[:, slab.dimension - 1] - slab.low[-1]
            above = np.isin(np.arange(len(height)), cells[height[cells].mean(axis=1) > slab.gap])
            # Both lips lie on the true crack.
            assert_close([height[above].min(), height[~above].max()], slab.gap, tolerance=1e-10)
            rows, wanted = pd.read_csv(out / f"fields-{index:04}.csv"), slab.fields(time, height, above)
            self.assertEqual(list(mesh.point_data), list(wanted))
            columns = {f"time [{time_unit}]": time}
            columns |= {f"{AXES[axis]} [{length}]": mesh.points[:, axis] for axis in range(slab.dimension)}
            for name, values in mesh.point_data.items():
                assert_close(values, wanted[name])
                self.check_unit(grid, name, slab.unit(name))
                if values.ndim == 1:
                    columns[f"{name} [{slab.unit(name)}]"] = values
                    continue
                parts = AXES[: slab.dimension] if values.shape[1] == 3 else TENSOR[: 2 * slab.dimension]
                columns |= {f"{name}_{part} [{slab.unit(name)}]": values[:, i] for i, part in enumerate(parts)}
            pd.testing.assert_frame_equal(rows, pd.DataFrame(columns), check_exact=True)

    def check_cracks(self, slab, out):
        rows, outputs = pd.read_csv(out / "cracks.csv"), self.collection(out / "cracks.pvd")
        self.assertEqual(set(rows["crack"]), {"'" + NAME})
        self.assertEqual([time for time, _, _ in outputs], list(slab.times))
        for time, grid, mesh in outputs:
            self.check_measure(grid, slab.dimension - 1, slab.size[:-1].prod())
            assert_close(mesh.points[:, slab.dimension - 1] - slab.low[-1], slab.gap, tolerance=1e-10)
            own = rows[rows[f"time [{slab.units[2]}]"] == time]
            np.testing.assert_array_equal(own[f"x [{slab.units[0]}]"], mesh.points[:, 0])
            for name, value in slab.crack(time).items():
                assert_close(mesh.point_data[name], value)
                self.check_unit(grid, name, slab.unit(name))
                np.testing.assert_array_equal(own[f"{name} [{slab.unit(name)}]"], mesh.point_data[name])

    def check_summary(self, slab, out):
        probes, result = pd.read_csv(out / "probes.csv"), json.loads((out / "result.json").read_text())
        self.assertEqual(list(probes["probe"]), ["'" + NAME] * 2)
        last, up = slab.dimension - 1, AXES[slab.dimension - 1]
        for (_, row), time in zip(probes.iterrows(), slab.times, strict=True):
            wanted = slab.fields(time, slab.probe[-1:] - slab.low[-1], True)
            assert_close(row[f"pressure [{slab.units[1]}]"], wanted["pressure"][0])
            assert_close(row[f"displacement_{up} [{slab.units[0]}]"], wanted["displacement"][0, last])
            stress = [row[f"stress_{part} [{slab.units[1]}]"] for part in TENSOR[: 2 * slab.dimension]]
            assert_close(stress, wanted["stress"][0, : 2 * slab.dimension])
        norms, crack = pd.read_csv(out / "residuals.csv"), result["cracks"][NAME]
        self.assertEqual(list(norms["trimmed [%]"]), [0, 1, 2, 5, 10, 20])
        for title in norms.columns[2:]:
            in_json = [crack["residuals"], *crack["trimmed_residuals"].values()]
            self.assertEqual(list(norms[title]), [each[title.split(" [")[0]] for each in in_json])

    def test_a_slab_at_map_coordinates_keeps_its_digits_and_states_its_units(self):
        for slab in (Slab([4, 5], si=True), Slab([50, 45]), Slab([2, 3, 4]), Slab([1, 1], chosen=True)):
            with self.subTest(mesh=slab.mesh):
                case = slab.case(["vtu", "csv"])
                out = run(self, case)
                self.check_fields(slab, out)
                self.check_cracks(slab, out)
                self.check_summary(slab, out)
                self.assertEqual(json.loads((out / "case.json").read_text()), case)

    def test_both_readers_agree_whatever_the_arrays_sizes(self):
        # meshio mixes up arrays whose offsets coincide in base64, which depends on the count of points.
        for count in range(2, 8):
            out = run(self, Slab([count, 3]).case(["vtu"]))
            for stem in ("fields", "cracks"):
                self.assertEqual(len(self.collection(out / f"{stem}.pvd")), 2)

    def test_a_case_without_cracks_or_probes_has_no_empty_files(self):
        for dimension in (2, 3):
            out = run(self, sealed_box(dimension))
            self.assertEqual([path.name for path in out.glob("*.pvd")], ["fields.pvd"])
            self.assertEqual({path.stem for path in out.glob("*.csv")}, {"fields-0000", "fields-0001", "wells"})
            per_day = 2 / (1e-9 * 100**dimension)
            for time, _, mesh in self.collection(out / "fields.pvd"):
                assert_close(mesh.point_data["pressure"], per_day * time / 86400, tolerance=1e-5)
            wells = pd.read_csv(out / "wells.csv")
            self.assertEqual(list(wells["well"]), ["a long injector"] * 2 + ["P-1"] * 2)
            assert_close(wells[f"volume [m{dimension}]"], [0.75, 6, -0.25, -2])
            assert_close(wells["pressure [Pa]"], per_day * wells["time [s]"] / 86400, tolerance=1e-5)

    def test_each_cell_has_its_rock_and_its_region(self):
        for cells in (*([count, 4] for count in range(2, 8)), [2, 3, 4]):
            with self.subTest(cells=cells):
                [(_, grid, mesh)] = self.collection(run(self, two_beds(cells, ["vtu"])) / "fields.pvd")
                last = len(cells) - 1
                self.check_measure(grid, len(cells), 1)
                heights = mesh.points[mesh.cells[0].data, last]
                shale = heights.mean(axis=1) > 0.43
                assert_close([heights[shale].min(), heights[~shale].max()], 0.43)
                rock = {name: values for name, [values] in mesh.cell_data.items()}
                assert_close(rock["permeability"][:, 0], np.where(shale, 5e-15, 4e-15))
                assert_close(rock["permeability"][:, last], np.where(shale, 1e-15, 4e-15))
                assert_close(rock["youngs_modulus"], np.where(shale, 6e9, 2.5e10))
                assert_close(rock["shear_modulus"], np.where(shale, 2.5e9, 1e10))
                assert_close(rock["poisson_ratio"], np.where(shale, 0.2, 0.25))
                np.testing.assert_array_equal(rock["region"], np.where(shale, 0, -1))
                self.assertEqual(mesh.field_data[f"region 0: {NAME}"][0], 0)
                self.assertEqual(grid.GetFieldData().GetArray(f"region 0: {NAME}").GetValue(0), 0)
                unit = grid.GetCellData().GetArray("permeability").GetInformation().Get(vtkDataArray.UNITS_LABEL())
                self.assertEqual(unit, "m2")
