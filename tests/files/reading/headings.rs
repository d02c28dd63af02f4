//! Units and times in headings. A barrel is 0.1589873 m³ (NIST Special Publication 811).

use super::{
    read_back::{assert_volumes, pumped},
    *,
};

const BARREL: f64 = 0.158_987_3;

fn table(heading: &str) -> Vec<u8> {
    format!("date;{heading}\n2025-01-01;1000\n").into()
}

fn one_day(keys: Value) -> Value {
    pumped(&[1.0], keys)
}

#[test]
fn a_unit_without_brackets_is_read() {
    for (headings, size) in [
        (
            "rate bbl/day|rate_bbl_per_day|RATE_BBL_D|q in bbl/d|bbl/day|bpd|rateBpd|RATEBPD|Rate: barrels per day",
            BARREL,
        ),
        ("rate (bbl/d) I-1|[bpd] rate|rate {bpd}|Rate..bbl.day.|Well A bbl/day|I-10 bpd|FT-1 bpd|rate/bpd", BARREL),
        ("Rate, bpm|rate_bbl_min", 1440.0 * BARREL),
        ("rate_m3_per_hour|Q m³/h|rate m^3/h|rate m3 h-1|flow in cubic metres per hour|rate [m3 per h]", 24.0),
        ("rate L/s|rate_l_s|Q_lps|L/s|flow, litres per second", 86.4),
    ] {
        for heading in headings.split('|') {
            let result = assert_volumes(&one_day(json!({})), &table(heading), &[1000.0 * size]);
            assert!(!result["warnings"].to_string().contains("data"), "{heading}: {}", result["warnings"]);
        }
    }
    let spaced = b"time h rate in bbl per day other\n0 1000 7\n12 0 7\n";
    assert_volumes(&one_day(json!({"column": "rate"})), spaced, &[500.0 * BARREL]);
}

#[test]
fn what_may_be_a_unit_is_refused_until_the_case_gives_one() {
    let headings = "q in STB/D|BWIPD|rate Sm3/d|rate_mscf_d|rate Mbbl/d|rate M bbl/d|rate 1000 m3/d|rate 10^3 m3/d|rate ML/d|\
        rate e3m3/d|rate x1000|rate_m3d|volume_m3|rate kg/s|rate t/d|rate Mt/a|Q l/Tag|rate_bpd_avg|BHP psi|head_m|b/d|\
        rate 1e-3 m3/s|rate 10-3 m3/s|rate 0.001 [m3/s]|rate m 3/d|Q_lmin|\
        rate per day|vol_m3_A|rate [Nm3/h]|rate km3/d|rate in thousands [m3/d]|rate_bpd [m3/d]|rate bpd [-]|m3/month";
    for heading in headings.split('|') {
        assert_refused(&one_day(json!({})), &[("data", &table(heading))], &["line 1, column 2", heading, "\"unit\""]);
    }
    let barrels = one_day(json!({"unit": "bbl/day"}));
    assert_volumes(&barrels, &table("q in STB/D"), &[1000.0 * BARREL]);
    assert_warns(&assert_volumes(&barrels, &table("volume_m3"), &[1000.0 * BARREL]), &["volume_m3", "\"unit\""]);
    for heading in ["rate m3/day", "rate (Sm3/day)", "rate_bpm_avg"] {
        assert_refused(&barrels, &[("data", &table(heading))], &[heading, "is not the case's \"unit\""]);
    }
}

#[test]
fn a_name_is_no_unit() {
    for heading in
        "I-1|Well A|Well D|PROD_M|BORE_WI_VOL|rate_A|rate_min|15/9-F-1 H|P2|FT-1|Darcy flux|Eastbay".split('|')
    {
        let result = assert_volumes(&one_day(json!({"column": heading})), &table(heading), &[1000.0]);
        assert!(!result["warnings"].to_string().contains("data"), "{heading}: {}", result["warnings"]);
    }
    for name in ["M3", "North M", "Well L/H", "BPD"] {
        assert_volumes(&with(one_day(json!({})), json!({"/wells/0/name": name})), &table(name), &[1000.0]);
    }
}

#[test]
fn a_unit_that_is_told_elsewhere_is_not_passed_over() {
    let case = one_day(json!({"column": "rate"}));
    let titled = assert_volumes(&case, b"Rates in bbl/day\ndate,rate\n2025-01-01,5\n", &[5.0]);
    assert_warns(&titled, &["\"bbl/day\"", "above the table"]);
    assert_refused(&case, &[("data", b"date,rate,unit\n2025-01-01,5,bpd\n")], &["line 2, column 3", "\"unit\""]);
    assert_warns(&assert_volumes(&one_day(json!({})), &table("Menge pro Tag"), &[1000.0]), &["Menge", "m3/day"]);
}

#[test]
fn other_tables_take_bare_units_too() {
    let wells = |table: &str| solve(&wells::tabled(), &[("data", table.as_bytes())]);
    let want = wells("name,x,y,bore_radius,pressure\nw,609.6,304.8,0.1016,689475.729\n");
    for header in ["name,x_ft,y_ft,bore_radius_in,pressure_psi", "Well;X, ft;Y, ft;Bore radius, in;Pressure psi"] {
        let row = "w,2000,1000,4,100".replace(',', if header.contains(';') { ";" } else { "," });
        assert_same(&wells(&format!("{header}\n{row}\n")), &want, header);
    }
    assert_same(&wells("name,x,y,x_ft,bore_radius,pressure\nw,609.6,304.8,7,0.1016,689475.729\n"), &want, "two of x");
    assert_refused(&wells::tabled(), &[("data", b"wel%l,x,y\nw,1,2\n")], &["line 1", "brackets"]);
    assert_refused(&cracks::from_file(plane()), &[("data", b"x0 y0 per x1 y1\n1 2 3 4\n")], &["line 1", "brackets"]);
    let survey = |table: &str| solve(&wells::surveyed(), &[("data", table.as_bytes())]);
    let bare = "MD_cm,INC_DEG,AZI°\n0,0,0\n100,0,0\n250,60,90\n300,60,90\n";
    assert_same(&survey(bare), &survey(wells::SURVEY), bare);
    let traces = |table: &str| solve(&cracks::from_file(plane()), &[("data", table.as_bytes())]);
    assert_same(&traces("x0 km y0 km x1 km y1 km\n1.4 0 1.9 1.3\n"), &traces("x0,y0,x1,y1\n1400,0,1900,1300\n"), "km");
}

#[test]
fn times_are_found_under_other_headings() {
    // A rate of 2 for 31 days, and then of 3.
    let case = |keys| pumped(&[40.0], keys);
    for (heading, [first, second]) in [
        ("DATEPRD", ["01-Jan-25", "01-Feb-25"]),
        ("Production date", ["20250101", "20250201"]),
        ("day", ["0", "31"]),
        ("Day", ["2025-01-01", "2025-02-01"]),
        ("hours", ["0", "744"]),
        ("time_h", ["0", "744"]),
        ("t/h", ["0", "744"]),
        ("\"Time, min\"", ["0", "44640"]),
        ("Elapsed time in s", ["0", "2678400"]),
        ("date", ["2025-01", "2025-02"]),
        ("time", ["1/2025", "2/2025"]),
        ("Period", ["January 2025", "Feb 2025"]),
        ("date", ["Jan-25", "Feb-25"]),
        ("month", ["202501", "202502"]),
        ("Year,Month", ["2025,1", "2025,Feb"]),
        ("day,month,year", ["1,1,2025", "1,2,2025"]),
        ("Datum,Zeit", ["31.12.2024,24:00", "01.02.2025,00:00"]),
        ("Report date,Start time", ["2024-12-31,24:00", "2025-02-01,00:00"]),
        ("Report date,Time", ["2024-12-31,24:00", "2025-02-01,00:00"]),
    ] {
        assert_volumes(&case(json!({})), format!("{heading},rate\n{first},2\n{second},3\n").as_bytes(), &[89.0]);
    }
    assert_volumes(&pumped(&[400.0], json!({})), b"year,rate\n2025,2\n2026,3\n", &[835.0]);
    assert_volumes(&case(json!({})), b"Time, h\tRate, m3/d\n0\t2\n744\t3\n", &[89.0]);
    let volve = b"DATEPRD,ON_STREAM_HRS,BORE_WI_VOL\n01-Jan-25,24,2\n01-Feb-25,12,3\n";
    assert_volumes(&case(json!({"column": "BORE_WI_VOL"})), volve, &[89.0]);
    for (keys, table) in [
        (json!({"time_column": "Tag"}), "Tag,rate\n01.01.2025,2\n01.02.2025,3\n"),
        (json!({"time_column": "Dauer_h"}), "Dauer_h,rate\n0,2\n744,3\n"),
        (json!({"time_column": "Stunde", "time_unit": "h"}), "Stunde,rate\n0,2\n744,3\n"),
        (json!({"time_column": "date"}), "date,time,rate\n2025-01-01,24,2\n2025-02-01,24,3\n"),
    ] {
        assert_volumes(&case(keys), table.as_bytes(), &[89.0]);
    }
}

#[test]
fn a_part_of_the_time_that_is_not_used_is_named() {
    for (table, unused) in [
        ("year,month,day,hour,rate\n2025,1,1,0,1\n", "hour"),
        ("Year,Month,Day of month,rate\n2025,1,1,1\n", "Day of month"),
        ("year,doy,rate\n2025,1,1\n", "doy"),
        ("Date,Time of reading,rate\n2025-01-01,18:00,1\n", "Time of reading"),
        ("DATEPRD,T,rate\n2025-01-01,0,1\n", "DATEPRD"),
        ("time,time_unit,rate\n0,h,1\n", "time_unit"),
    ] {
        let result = solve(&one_day(json!({"column": "rate"})), &[("data", table.as_bytes())]);
        assert_warns(&result, &[&format!("{unused:?} is not used")]);
    }
}

#[test]
fn a_unit_that_we_do_not_know_is_not_passed_over() {
    for heading in
        "rate_m3ph|rate_m3a|rate m3yr|rate_ft3d|rate_cuft_d|rate_kgps|rate_mlmin|rate_ltr_s|rate_bd|p mH2O|p kPag"
            .split('|')
    {
        assert_refused(&one_day(json!({})), &[("data", &table(heading))], &["line 1, column 2"]);
    }
    assert_warns(&solve(&one_day(json!({})), &[("data", &table("rate_kubh"))]), &["if its heading means another"]);
}

#[test]
fn doubtful_times_are_refused() {
    for (table, words) in [
        ("Tag,rate\n0,1\n", ["line 1", "\"time_column\""]),
        ("day,hour,rate\n1,6,1\n", ["/time_column", "\"day\" or \"hour\""]),
        ("month,day,rate\n1,6,1\n", ["/time_column", "\"month\" or \"day\""]),
        ("start date,end date,rate\n2025-01-01,2025-01-09,1\n", ["/time_column", "\"end date\""]),
        ("time_h,rate,entry_date\n0,1,2025-01-03\n", ["/time_column", "\"entry_date\""]),
        ("month,day,rate\n2025-01,10,1\n", ["/time_column", "\"day\""]),
        ("time,rate,Rate UOM\n0,1,bbl/d\n", ["line 2, column 3", "a column of units"]),
        ("month,rate\n1,1\n2,1\n", ["line 2, column 1", "not a date"]),
        ("time_months,rate\n1,1\n", ["line 1, column 1", "months differ"]),
        ("time_m,rate\n1,1\n", ["line 1, column 1", "\"time_unit\""]),
        ("date,rate\nJan-25,1\nJan-26,1\n", ["line 2, column 1", "not a date"]),
        ("date,rate\n2025-01,1\n2025-13,1\n", ["line 3, column 1", "not a date"]),
        ("date,rate\n2025.10,1\n", ["line 2, column 1", "not a date"]),
    ] {
        assert_refused(&one_day(json!({"column": "rate"})), &[("data", table.as_bytes())], &words);
    }
}
