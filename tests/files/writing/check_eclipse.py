"""The Eclipse files open in resdata and in resfo's readers, with the values of a closed form in METRIC units."""

import unittest
from datetime import datetime

import numpy as np
from closed_form import Slab, assert_close, run, sealed_box, two_beds
from resdata.grid import Grid
from resdata.resfile import ResdataFile, ResdataRestartFile
from resdata.summary import Summary
from resfo_utilities import CornerpointGrid, SummaryReader

# The files are in single precision.
SINGLE = 1e-6


class Eclipse(unittest.TestCase):
    def test_each_cell_of_a_slab_has_its_place_and_its_values(self):
        for cells in ([40, 30], [2, 3, 5]):
            with self.subTest(cells=cells):
                # The case is in km, MPa and hours, and its twin in SI gives what to expect.
                out, slab = run(self, Slab(cells).case(["eclipse"])), Slab(cells, si=True)
                self.assertEqual(list(out.glob("*.vtu")), [])
                grid = Grid(str(out / "POROSHIFT.EGRID"))
                self.assertEqual(grid.get_dims(), (*[*cells, 1][:3], np.prod(cells)))
                self.assertEqual(CornerpointGrid.read_egrid(out / "POROSHIFT.EGRID").zcorn.shape[:2], tuple(cells[:2]))
                centres = np.array([grid.get_xyz(active_index=cell) for cell in range(np.prod(cells))])
                self.check_cells(slab, out, grid, centres)
                self.check_probe(slab, out)

    def test_a_tree_gives_its_means_on_a_plain_grid(self):
        out, slab = run(self, Slab([1, 1], chosen=True).case(["eclipse"])), Slab([1, 1], si=True)
        grid = Grid(str(out / "POROSHIFT.EGRID"))
        self.assertIn("means by volume", (out / "POROSHIFT.txt").read_text())
        cells = range(grid.get_num_active())
        volumes = np.array([grid.cell_volume(active_index=cell) for cell in cells])
        assert_close(volumes.sum(), slab.size.prod(), tolerance=1e-4)
        self.assertGreater(volumes.max(), 4 * volumes.min())
        height = np.array([grid.get_xyz(active_index=cell)[1] for cell in cells]) - slab.low[1]
        clear = ResdataFile(str(out / "POROSHIFT.INIT"))["CRACKED"][0].numpy_copy() == 0
        self.assertGreater(clear.mean(), 0.7)
        pressure = ResdataFile(str(out / "POROSHIFT.UNRST"))["PRESSURE"][2].numpy_copy()
        wanted = slab.fields(slab.times[1], height, height > slab.gap)["pressure"] / 1e5
        assert_close(pressure[clear], wanted[clear], tolerance=1e-5)
        self.check_probe(slab, out)

    def check_cells(self, slab, out, grid, centres):
        places, widths = (centres * [1, 1, -1])[:, : slab.dimension] - slab.low, slab.size / slab.cells
        assert_close([places.min(axis=0), places.max(axis=0)], [widths / 2, slab.size - widths / 2], tolerance=1e-5)
        assert_close(grid.cell_volume(active_index=0), widths.prod(), tolerance=1e-5)
        height, init = places[:, -1], ResdataFile(str(out / "POROSHIFT.INIT"))
        assert_close(init["DEPTH"][0].numpy_copy(), centres[:, 2], tolerance=SINGLE)
        beside = np.abs(height - slab.gap) < widths[-1]
        np.testing.assert_array_equal(init["CRACKED"][0].numpy_copy(), beside)
        # A cell beside the crack holds the mean of the rock up to it.
        above = height > slab.gap
        height = np.where(beside, (slab.gap + height + np.where(above, 0.5, -0.5) * widths[-1]) / 2, height)
        restart = ResdataRestartFile(grid, str(out / "POROSHIFT.UNRST"))
        self.assertEqual([days for _, _, days in restart.time_list()], [0, 0.25, 1.5])
        self.assertEqual(restart.report_steps, [0, 1, 2])
        last, up = slab.dimension - 1, "XYZ"[slab.dimension - 1]
        for step, time in enumerate(slab.times, 1):
            wanted = slab.fields(time, height, above)
            for keyword, values in {
                "PRESSURE": wanted["pressure"] / 1e5,
                f"DISP{up}": wanted["displacement"][:, last],
                f"FLUX{up}": wanted["darcy_flux"][:, last] * 86400,
                "STRESSXX": wanted["stress"][:, 0] / 1e5,
                f"EFFSTR{up}{up}": wanted["effective_stress"][:, last] / 1e5,
                "MEANEFFS": wanted["mean_effective_stress"] / 1e5,
                "SQRTJ2": wanted["sqrt_j2"] / 1e5,
            }.items():
                assert_close(restart[keyword][step].numpy_copy(), values, tolerance=1e-5)
                np.testing.assert_array_equal(restart[keyword][0].numpy_copy(), np.zeros(len(height)))

    def check_probe(self, slab, out):
        summary, name = Summary(str(out / "POROSHIFT")), "_SUM_A1____Bj_rn_____~0"
        wanted = slab.fields(slab.times[-1], slab.probe[-1:] - slab.low[-1], True)
        for keyword, unit, value in [
            ("WUPRES", "BARSA", wanted["pressure"][0] / 1e5),
            ("WUDISP" + "XYZ"[slab.dimension - 1], "METRES", wanted["displacement"].max()),
            ("WUSTRXX", "BARSA", wanted["stress"][0, 0] / 1e5),
        ]:
            assert_close(summary.numpy_vector(f"{keyword}:{name}"), [value / 6, value], tolerance=SINGLE)
            self.assertEqual(summary.unit(f"{keyword}:{name}"), unit)

    def test_wells_have_their_dates_volumes_and_pressures(self):
        for dimension, injector in ((2, "a long injector"), (3, "I-1")):
            case = sealed_box(dimension)
            case["wells"][0]["name"] = injector
            out, injector = run(self, case), "a_long_injector~0" if dimension == 2 else injector
            summary, days = Summary(str(out / "POROSHIFT")), np.array([0.25, 2])
            dates = [datetime.fromisoformat(date) for date in ("2031-05-06T06:00", "2031-05-08")]
            self.assertEqual(list(summary.dates), dates)
            wanted = {f"WWIT:{injector}": 3 * days, "WWPT:P-1": days, "WBHP:P-1": 2 * days / 100**dimension * 1e4}
            wanted |= {f"WWIR:{injector}": [3, 3], "WWPR:P-1": [1, 1]}
            reader = SummaryReader(case_path=out / "POROSHIFT")
            keys = [f"{each.summary_variable}:{each.name}" for each in reader.summary_keywords]
            for key, values in wanted.items():
                assert_close(summary.numpy_vector(key), values, tolerance=1e-5)
                assert_close([step[keys.index(key)] for step in reader.values()], values, tolerance=1e-5)
            init = ResdataFile(str(out / "POROSHIFT.INIT"))
            for keyword, millidarcy in [("PERMX", 10), ("PERMY", 20), ("PERMZ", 30)][:dimension]:
                assert_close(init[keyword][0].numpy_copy(), millidarcy, tolerance=SINGLE)
            restart = ResdataFile(str(out / "POROSHIFT.UNRST"))
            dates.insert(0, datetime.fromisoformat("2031-05-06"))
            self.assertEqual([date.date() for date in restart.report_dates], [date.date() for date in dates])

    def test_step_0_is_written_where_it_is_known_and_no_output_has_its_time(self):
        for changes, steps in [
            ({"initial": {"pressure": "0 bar"}}, [0, 1, 2]),
            ({"initial": {"pressure": "2 bar"}}, [1, 2]),
            ({"time": {"end": "2 day", "outputs": [0, "2 day"]}}, [1, 2]),
        ]:
            restart = ResdataFile(str(run(self, sealed_box(2) | changes) / "POROSHIFT.UNRST"))
            self.assertEqual(restart.report_steps, steps)

    def test_map_axes_place_the_grid_also_by_the_rule_of_resinsight(self):
        for low in ([0, 0], [5000, 0], [5000, -50], [0, 7000], [-5000, 7000]):
            case = sealed_box(2) | {"domain": {"min": low, "max": [end + 100 for end in low]}, "wells": []}
            path = str(run(self, case) / "POROSHIFT.EGRID")
            axes = ResdataFile(path)["MAPAXES"][0].numpy_copy().astype(float)
            # Its RifReaderOpmCommon applies the axes only if this is not zero.
            for applied in (True, bool(axes[2] * axes[5] - axes[4] * axes[3])):
                centre = Grid(path, apply_mapaxes=applied).get_xyz(active_index=0)
                assert_close(centre[:2], np.add(low, 12.5), tolerance=SINGLE)

    def test_a_bore_has_its_own_pressure_and_rates(self):
        case = sealed_box(2) | {"time": {"end": "2 day", "outputs": 2}}
        middle = [
            0.5 * (low + high) for low, high in zip(*(case["domain"][end] for end in ("min", "max")), strict=True)
        ]
        pressure = {"times": [0, "1 day"], "values": ["3 bar", "-1 bar"]}
        case["wells"] = [{"name": "B", "position": middle, "bore": {"radius": "0.1 m"}, "pressure": pressure}]
        summary = Summary(str(run(self, case) / "POROSHIFT"))
        assert_close(summary.numpy_vector("WBHP:B"), [-1, -1], tolerance=SINGLE)
        injected, produced = (summary.numpy_vector(f"WW{way}T:B") for way in "IP")
        self.assertTrue(injected[0] == injected[1] > 0 and produced[0] == 0 < produced[1])
        self.assertTrue(summary.numpy_vector("WWIR:B")[1] == summary.numpy_vector("WWPR:B")[0] == 0)

    def test_a_steady_case_has_rates(self):
        case = sealed_box(3) | {"time": {"steady": True}}
        case["boundaries"]["xmin"]["pressure"] = 0
        summary = Summary(str(run(self, case) / "POROSHIFT"))
        assert_close(summary.numpy_vector("WWPR:P-1"), [1], tolerance=SINGLE)
        self.assertEqual(summary.unit("WWPR:P-1"), "SM3/DAY")
        assert_close([summary.numpy_vector(key)[0] for key in ("FWIR", "FWPR")], [3, 1], tolerance=SINGLE)

    def test_totals_are_gross_where_a_rate_changes_sign(self):
        case = sealed_box(3) | {"time": {"end": "3 day", "outputs": 3}}
        rates = ["10 m3/day", "-10 m3/day"]
        step = {"times": [0, "1 day"], "values": rates}
        # It passes zero at 1.25 days, and is at 2 and -6 m3/day at the first two outputs.
        ramp = {"times": [0, "2.5 day"], "values": rates, "interpolation": "linear"}
        case["wells"] = [case["wells"][0] | {"name": name, "rate": rate} for name, rate in (("S", step), ("R", ramp))]
        summary = Summary(str(run(self, case) / "POROSHIFT"))
        for key, values in {
            "WWIT:S": [10, 10, 10],
            "WWPT:S": [0, 10, 20],
            "WWIT:R": [6, 6.25, 6.25],
            "WWPT:R": [0, 2.25, 11.25],
            "FWIT": [16, 16.25, 16.25],
            "FWPT": [0, 12.25, 31.25],
        }.items():
            assert_close(summary.numpy_vector(key), values, tolerance=SINGLE)

    def test_cells_at_an_edge_have_the_values_at_their_centres_and_no_crack(self):
        for cells in ([3, 5], [2, 3, 4]):
            with self.subTest(cells=cells):
                out = run(self, two_beds(cells, ["eclipse"]))
                grid, init = Grid(str(out / "POROSHIFT.EGRID")), ResdataFile(str(out / "POROSHIFT.INIT"))
                last = len(cells) - 1
                height = np.abs([grid.get_xyz(active_index=cell)[last] for cell in range(np.prod(cells))])
                shale = height > 0.43
                bars = np.where(shale, 0.43 + 4 * (height - 0.43), height) / (0.43 + 4 * 0.57)
                pressure = ResdataFile(str(out / "POROSHIFT.UNRST"))["PRESSURE"][0].numpy_copy()
                assert_close(pressure, bars, tolerance=SINGLE)
                millidarcy = np.where(shale, 1e-15, 4e-15) / 9.869233e-16
                assert_close(init["PERM" + "XYZ"[last]][0].numpy_copy(), millidarcy, tolerance=SINGLE)
                self.assertFalse(init["CRACKED"][0].numpy_copy().any())
