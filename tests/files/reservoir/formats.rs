//! One model in every form that a simulator writes, and files that are broken or do not belong together.

use super::{writer::*, *};

const SHAPE: [usize; 3] = [3, 2, 2];
const SIZE: [f64; 3] = [100.0, 150.0, 10.0];

fn falls() -> Vec<f64> {
    (1..=12).map(f64::from).collect()
}

fn metric_grid() -> Arrays {
    block(SHAPE, SIZE, 500.0)
}

fn states(units: i32, bars_per_unit: f64, falls: &[f64]) -> [Arrays; 2] {
    let pressures = |share: f64| falls.iter().map(|fall| (200.0 - share * fall) / bars_per_unit).collect();
    [state(1, units, SHAPE, pressures(0.0)), state(11, units, SHAPE, pressures(1.0))]
}

fn plain() -> Files {
    pair(&metric_grid(), &unified(states(1, 1.0, &falls())))
}

/// With a probe in the cell (2, 1, 0), whose pressure falls by 6 bar.
fn case() -> Value {
    with(boxed([300.0, 300.0]), json!({"/probes": [{"name": "p", "position": [250, 200, -504]}]}))
}

/// `sum` is that of the falls in bar over `cells` of the main grid's size.
#[track_caller]
fn assert_read(case: &Value, files: &Files, [cells, sum, at_probe]: [f64; 3]) -> Value {
    let (result, volume) = (run(case, files).0, SIZE.iter().product::<f64>());
    assert_near(&result["reservoir"]["bulk_volume"], cells * volume, 1e-5);
    assert_near(&result["reservoir"]["pressure_volume_integral"][0], -1e5 * sum * volume, 1e-5);
    assert_near(&result["probes"]["p"]["pressure"][0], -1e5 * at_probe, 1e-5);
    assert_eq!((&result["times"], &result["dates"]), (&json!([864_000.0]), &json!(["2025-01-11"])));
    result
}

const WHOLE: [f64; 3] = [12.0, 78.0, 6.0];

#[test]
fn binary_text_and_split_files_give_the_same() {
    let result = assert_read(&case(), &plain(), WHOLE);
    assert_eq!((&result["warnings"], &result["reservoir"]["active_cells"]), (&json!([]), &json!(12)));
    let [first, second] = states(1, 1.0, &falls());
    let as_text = vec![("R.EGRID", text(&metric_grid())), ("R.UNRST", text(&unified([first.clone(), second.clone()])))];
    assert_read(&case(), &as_text, WHOLE);
    let split = vec![plain().remove(0), ("R.X0000", binary(&first)), ("R.F0007", text(&second))];
    assert_read(&with(case(), json!({"/reservoir/restart": ["R.F0007", "R.X0000"]})), &split, WHOLE);
}

#[test]
fn every_unit_system_is_converted() {
    for (units, name, metres, bars) in
        [(2, "FEET", 0.3048, 0.068_947_57), (3, "CM", 0.01, 1.013_25), (4, "METRES", 1.0, 1.013_25)]
    {
        let (grid, restart) =
            (block(SHAPE, SIZE.map(|it| it / metres), 500.0 / metres), unified(states(units, bars, &falls())));
        assert_read(&case(), &pair(&grid, &restart), WHOLE);
        let named = and(grid, "GRIDUNIT", Items::Texts(vec![name, ""]));
        assert_read(&case(), &pair(&named, &unified(states(1, 1.0, &falls()))), WHOLE);
    }
}

#[test]
fn map_axes_may_be_turned_mirrored_and_in_another_unit() {
    // I runs south from y = 300 m, and J west from x = 300 m.
    let axes = [0.0, 300.0, 300.0, 300.0, 300.0, 0.0].map(|metres| metres / 0.3048);
    let grid = and(and(metric_grid(), "MAPAXES", Items::Reals(axes.into())), "MAPUNITS", Items::Texts(vec!["FEET"]));
    let (case, restart) =
        (with(case(), json!({"/probes/0/position": [100, 50, -504]})), unified(states(1, 1.0, &falls())));
    assert_read(&case, &pair(&grid, &restart), WHOLE);
    let on_map = and(grid, "GRIDUNIT", Items::Texts(vec!["METRES", "MAP"]));
    assert_warns(&assert_read(&case, &pair(&on_map, &restart), WHOLE), "MAPAXES are applied");
}

#[test]
fn inactive_cells_are_told_by_the_grid_or_by_the_init_file() {
    let (restart, active) =
        (unified(states(1, 1.0, &falls()[2..])), Vec::from_iter((0..12).map(|cell| i32::from(cell > 1))));
    assert_read(
        &case(),
        &pair(&and(metric_grid(), "ACTNUM", Items::Integers(active.clone())), &restart),
        [10.0, 75.0, 6.0],
    );
    let mut files = pair(&metric_grid(), &restart);
    assert_refused(&case(), &files, &["R.UNRST: has 10 active cells, but R.EGRID has 12", "\"init\""]);
    files.push(("R.INIT", binary(&vec![("PORV", Items::Reals(active.into_iter().map(f64::from).collect()))])));
    assert_read(&with(case(), json!({"/reservoir/init": "R.INIT"})), &files, [10.0, 75.0, 6.0]);
}

#[test]
fn dual_porosity_counts_each_cell_once() {
    // The first cell has only fractures, and the last has both.
    let active = Vec::from_iter((0..12).map(|cell| [2, 1, 3][usize::from(cell > 0) + usize::from(cell == 11)]));
    let grid = and(
        and(metric_grid(), "ACTNUM", Items::Integers(active)),
        "FILEHEAD",
        Items::Integers(vec![3, 2007, 0, 0, 0, 1]),
    );
    let later = falls()[1..].iter().chain(&[1.0, 42.0]).map(|fall| 200.0 - fall).collect();
    let restart = unified([state(1, 1, [3, 2, 4], vec![200.0; 13]), state(11, 1, [3, 2, 4], later)]);
    assert_warns(&assert_read(&case(), &pair(&grid, &restart), WHOLE), "by up to 3.000e6 Pa");
}

#[test]
fn a_local_grid_takes_the_place_of_its_host() {
    let mut local = grid(
        [2, 1, 1],
        |[i, j], _| [[200.0, 240.0, 300.0][i], 150.0 * (1 + j) as f64],
        |_, corner| 500.0 + 10.0 * corner[2] as f64,
    );
    local = and(local, "HOSTNUM", Items::Integers(vec![6, 6]));
    let within =
        |arrays: Arrays| [vec![("LGR", Items::Texts(vec!["WELL"]))], arrays, vec![("ENDLGR", Items::Message)]].concat();
    let [first, second] = states(1, 1.0, &falls());
    let refined = [(first, 1, [200.0, 200.0]), (second, 11, [190.0, 180.0])]
        .map(|(main, day, pressures)| [main, within(state(day, 1, [2, 1, 1], pressures.into()))].concat());
    let grids = [metric_grid(), within(local)].concat();
    let result = assert_read(&case(), &pair(&grids, &unified(refined)), [12.0, 72.0 + 0.4 * 10.0 + 0.6 * 20.0, 20.0]);
    assert_eq!(result["reservoir"]["active_cells"], 13);
    assert_warns(
        &assert_read(&case(), &pair(&grids, &unified(states(1, 1.0, &falls()))), WHOLE),
        "lacks the local grid",
    );
}

#[test]
fn changes_count_from_the_first_step_and_are_linear_between_steps() {
    let steps = [(3, 200.0), (5, 190.0), (13, 170.0)].map(|(day, pressure)| state(day, 1, SHAPE, vec![pressure; 12]));
    let files = pair(&metric_grid(), &unified(steps));
    let result = run(&with(case(), json!({"/time/outputs": ["1 day", "2025-01-07"], "/units/time": "day"})), &files).0;
    assert_eq!((&result["times"], &result["probes"]["p"]["pressure"]), (&json!([1.0, 4.0]), &json!([-5e5, -15e5])));
    assert_eq!(
        result["probes"]["p"]["peak_pressure"],
        json!({"value": -30e5, "time": 10.0, "date": "2025-01-13T00:00:00Z"})
    );
    assert_warns(&result, "has no step 0, so all changes count from 2025-01-03");
    assert_refused(
        &with(case(), json!({"/time/end": "11 day"})),
        &files,
        &["/time/end: is after the reservoir's last"],
    );
    assert_refused(&with(case(), json!({"/time/start": "2025-01-01"})), &files, &["/time/start", "2025-01-03"]);
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_named() {
    let as_text = vec![("R.EGRID", text(&metric_grid())), ("R.UNRST", text(&unified(states(1, 1.0, &falls()))))];
    for (whole, file) in [plain(), as_text].iter().flat_map(|files| [(files, 0), (files, 1)]) {
        for length in (0..whole[file].1.len() - 2).step_by(4) {
            let mut files = whole.clone();
            files[file].1.truncate(length);
            assert_refused(&case(), &files, &[whole[file].0, "; "]);
        }
    }
}

#[test]
fn files_that_do_not_belong_together_are_named() {
    let restart = unified(states(1, 1.0, &falls()));
    let other = pair(&block([2, 3, 2], SIZE, 500.0), &restart);
    assert_refused(&case(), &other, &["R.UNRST: has 3 × 2 × 2 cells, but R.EGRID has 2 × 3 × 2", "of one run"]);
    assert_refused(&case(), &pair(&restart, &restart), &["/reservoir/grid: R.EGRID: has no GRIDHEAD"]);
    assert_refused(&case(), &pair(&metric_grid(), &metric_grid()), &["/reservoir/restart: R.UNRST: is no restart"]);
    let mixed = unified([state(1, 1, SHAPE, falls()), state(2, 2, SHAPE, falls())]);
    assert_refused(&case(), &pair(&metric_grid(), &mixed), &["has other units"]);
    let broken = unified([state(1, 1, SHAPE, falls()), state(2, 1, SHAPE, vec![f64::NAN; 12])]);
    assert_refused(&case(), &pair(&metric_grid(), &broken), &["R.UNRST: has items in PRESSURE that are no finite"]);
    let elsewhere = with(case(), json!({"/domain/min/2": -400, "/probes": []}));
    assert_refused(&elsewhere, &plain(), &["z from -520 to -500, which lies outside the domain"]);
}

#[test]
fn keys_of_flow_are_refused_or_warned_of() {
    for (changes, pointer) in [
        (json!({"/wells": [{"name": "w", "position": [1, 1, -1], "radius": 1, "rate": 1}]}), "/wells"),
        (json!({"/regions": [{"layer": {"top": 0, "base": -9}, "pressure": 1}]}), "/regions/0/pressure"),
        (json!({"/boundaries/xmin/pressure": 0}), "/boundaries/xmin/pressure"),
        (json!({"/initial/pressure": 1}), "/initial"),
        (json!({"/time/steady": true}), "/time/steady"),
        (
            json!({"/cracks": [{"name": "c", "disc": {"center": [99, 99, -99], "normal": [1, 0, 0], "radius": 9}, "conductivity": 1}]}),
            "/cracks/0/conductivity",
        ),
    ] {
        assert_refused(&with(case(), changes), &plain(), &[&format!("{pointer}: cannot go with \"reservoir\"")]);
    }
    let result = assert_read(
        &with(case(), json!({"/material/permeability": "1 mD", "/material/thermal_expansion": 1e-5})),
        &plain(),
        WHOLE,
    );
    assert_warns(&result, "/material/permeability: has no effect");
    assert_warns(&result, "has no TEMP");
}

#[test]
fn the_copy_beside_the_results_has_only_what_is_read_and_runs_again() {
    let (first, folder) = run(&case(), &plain());
    let copy = fs::read(folder.path().join("out/input-0001.dat")).unwrap();
    assert!(copy.len() < plain()[1].1.len() && !copy.windows(4).any(|name| name == b"SWAT"));
    let again = Case::from_file(folder.path().join("out/case.json")).unwrap();
    assert_eq!(again.solve().unwrap()["probes"], first["probes"]);
    assert!(
        again.run(folder.path().join("out")).unwrap_err().to_string().contains("would replace the case's data file")
    );
}

#[test]
fn a_restarted_run_replaces_the_later_steps_and_passing_heat_and_empty_cells_are_told() {
    let step = |(day, pressure, temperature): (i32, f64, f64)| {
        and(state(day, 1, [1; 3], vec![pressure]), "TEMP", Items::Reals(vec![temperature]))
    };
    let steps = [(1, 200.0, 90.0), (5, 190.0, 40.0), (20, 150.0, 90.0), (10, -999.0, 90.0)].map(step);
    let result = run(&boxed([100.0; 2]), &pair(&block([1; 3], [100.0, 100.0, 10.0], 500.0), &unified(steps))).0;
    assert_eq!(result["dates"], json!(["2025-01-05", "2025-01-10"]));
    for words in ["goes back to 2025-01-10", "by up to 50.00 K", "0 or less on 2025-01-10"] {
        assert_warns(&result, words);
    }
}
