//! Schedules from files, against the same schedule written in the case.

use std::process::Command;

use super::*;

pub const DATED: &str = "date,rate [m2/day],other\n2025-03-04,1.5,0\n2025-03-30,0,0\n2025-04-13,2,0\n";

pub fn from_file() -> Value {
    with(plane(), json!({"/time/start": "2025-03-04", "/wells/0/rate": {"file": "data", "column": "rate"}}))
}

fn written() -> Value {
    let rate = json!({"times": [0, "26 day", "40 day"], "values": [1.5, 0, 2], "unit": "m2/day"});
    solve(&with(plane(), json!({"/wells/0/rate": rate})), &[])
}

fn dated(dates: [&str; 3]) -> String {
    format!("Date;Rate [M2/D]\n{};1,5\n{};0\n{};2\n", dates[0], dates[1], dates[2])
}

#[test]
fn times_and_dates_in_every_form() {
    let dates = [
        ["04.03.2025", "30.03.2025", "13.04.2025"],
        ["04/03/2025", "30/03/2025", "13/04/2025"],
        ["3/4/2025 12:00:00 AM", "3/30/2025 12:00:00 AM", "4/13/2025 12:00:00 AM"],
        ["3/4/25", "3/30/25", "4/13/25"],
        ["4-Mar-25", "30 MAR 2025", "April 13th, 2025"],
        ["20250304", "2025/03/30", "Sunday, 13 April 2025"],
        ["2025-03-04T00:00:00Z", "2025-03-30 01:00:00+01:00", "2025-04-12T19:00-0500"],
    ];
    let tables = [
        "time [day],rate [m²/day]\n-,-\n0,1.5\n#9,7\n26,0\n40,2\n",
        "Rates over time\nDate,2025-01-01\n\nRATE\tTIME\nm2/day\th\n2\t960\n0\t624\n1.5\t0\n",
        "date,time,rate (m2/day)\n2025-03-04,00:00,1.5\n2025-03-29,24:00,0\n2025-04-13,00:00:00,2\n",
        "date,rate [m2/day]\n2024-12-01,7\n2025-01-01,1.5\n2025-03-30,0\n2025-04-13,2\n",
    ];
    let want = written();
    assert!((want["wells"]["w"]["volume"][0].as_f64().unwrap() - (26.0 * 1.5 + 60.0 * 2.0)).abs() < 1e-9);
    for bytes in [savings(DATED), dates.map(|dates| dated(dates).into()).into(), tables.map(Vec::from).into()].concat()
    {
        assert_same(&solve(&from_file(), &[("data", &bytes)]), &want, &String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn an_ambiguous_date_is_settled_by_the_case() {
    let table = b"date,rate [m2/day]\n03/04/2025,1\n";
    assert_refused(&from_file(), &[("data", table)], &["data, line 2, column 1", "ambiguous", "date_order"]);
    for (order, days) in [("mdy", 100.0), ("dmy", 70.0)] {
        let result = solve(&with(from_file(), json!({"/wells/0/rate/date_order": order})), &[("data", table)]);
        assert!((result["wells"]["w"]["volume"][0].as_f64().unwrap() - days).abs() < 1e-9);
    }
}

#[test]
fn the_time_zone_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("case.json"), from_file().to_string()).unwrap();
    fs::write(folder.path().join("data"), DATED).unwrap();
    // In both zones the clocks change within the schedule.
    for zone in ["CET-1CEST,M3.5.0,M10.5.0/3", "PST8PDT,M3.2.0,M11.1.0"] {
        let mut run = Command::new(env!("CARGO_BIN_EXE_poroshift"));
        run.args(["run", "case.json", "--out", "out"]).current_dir(folder.path()).env("TZ", zone);
        assert!(run.output().unwrap().status.success());
        let result = serde_json::from_slice(&fs::read(folder.path().join("out/result.json")).unwrap()).unwrap();
        assert_same(&result, &written(), zone);
    }
}

#[test]
fn an_error_names_the_file_the_line_and_the_column() {
    for (text, words) in [
        ("time,rate\n0,1\n5,2\n5,3\n", ["data, line 4, column 1", "not after"]),
        ("time,rate\n0,1\n5,\n", ["line 3, column 2", "empty"]),
        ("time,rate\n0,1\n#DIV/0!,5\n", ["line 3, column 1", "not a number"]),
        ("time,rate\n0,NaN\n", ["line 2, column 2", "not a number"]),
        ("time,rate [bar]\n0,1\n", ["line 1, column 2", "wrong dimension"]),
        ("time,rate (Sm3/day)\n0,1\n", ["line 1, column 2", "reservoir conditions"]),
        ("time\trate\n0\t1,500\n", ["line 2, column 2", "\"decimal\""]),
        ("time,flow\n0,1\n", ["/wells/0/rate/column", "\"flow\""]),
        ("date,rate\n2025-02-30,1\n", ["line 2, column 1", "not a date"]),
        ("date,rate\n45720,1\n", ["line 2, column 1", "not a date"]),
        ("date,rate\n30/03/2025,1\n04/13/2025,1\n", ["line 3, column 1", "order"]),
        ("time,rate\n", ["line 1", "no rows"]),
    ] {
        assert_refused(&from_file(), &[("data", text.as_bytes())], &words);
    }
    assert_refused(&with(from_file(), json!({"/time/start": null})), &[("data", DATED.as_bytes())], &["time.start"]);
}
