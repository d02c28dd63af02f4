//! Seeded mutations of good input. Each must be taken, or refused with a message, and none may panic.
//!
//! `FUZZ_ROUNDS` and `FUZZ_SEED` make a longer or another run.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;

use super::*;

const PIECES: &[&str] = &[
    "\"",
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    " ",
    "/",
    "*",
    "--",
    "#",
    "-",
    "+",
    ".",
    ":",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "^",
    "0",
    "1",
    "9",
    "e",
    "1e308",
    "1e-320",
    "99999999999999999999",
    "nan",
    "inf",
    "²",
    "⁻",
    "é",
    "\u{FEFF}",
    "\u{A0}",
    "\0",
    "m",
    "Pa",
    "day",
    "%",
    "T",
    "PM",
    "Z",
    "END",
    "ATOM",
    "EQUALS",
    "solid",
    "null",
    "time",
    "x",
];

fn fuzz(mut round: impl FnMut(&mut Rng)) {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let first = setting("FUZZ_SEED", 0_u64);
    for seed in first..first + setting("FUZZ_ROUNDS", 1500) {
        let outcome = catch_unwind(AssertUnwindSafe(|| round(&mut Rng::with_seed(seed))));
        assert!(outcome.is_ok(), "with FUZZ_SEED={seed}");
    }
}

fn mutated(bytes: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let longest = [0, 1, 3, 40][random.usize(..4)];
        let end = bytes.len().min(start + random.usize(..=longest));
        let new = match random.usize(..8) {
            0 => Vec::new(),
            1 => vec![random.u8(..)],
            2 => bytes[start..end].repeat(2),
            3 => bytes[random.usize(..=start)..start].iter().copied().take(30).collect(),
            _ => PIECES[random.usize(..PIECES.len())].into(),
        };
        bytes.splice(start..end, new);
    }
    bytes
}

fn assert_answered<T>(outcome: Result<T, poroshift::Error>) {
    if let Err(error) = outcome {
        assert!(error.is_bad_input() && error.to_string().len() > 10, "{error:?}");
    }
}

/// Puts an awkward value at a random place, or mutates the text that is there.
fn disturb(value: &mut Value, random: &mut Rng) {
    match value {
        Value::Array(items) if !items.is_empty() && random.usize(..8) > 0 => {
            disturb(random.choice(items).unwrap(), random)
        }
        Value::Object(keys) if !keys.is_empty() && random.usize(..12) > 0 => {
            disturb(random.choice(keys.values_mut()).unwrap(), random);
        }
        Value::String(text) if random.usize(..4) > 0 => {
            *text = String::from_utf8_lossy(&mutated(text.as_bytes(), random)).into()
        }
        _ => {
            let awkward = json!([
                null,
                true,
                0,
                -0.0,
                1,
                -1,
                0.5,
                1e-300,
                1e-49,
                1e9,
                1e49,
                -1e308,
                u64::MAX,
                "",
                "infinite",
                [],
                {},
                [0, 0],
                [[]]
            ]);
            *value = random.choice(awkward.as_array().unwrap()).unwrap().clone();
        }
    }
}

#[test]
fn cases_and_quantities() {
    let cases = [include_str!("data/plane.json"), include_str!("data/solid.json"), include_str!("data/layers.json")]
        .map(|text| {
            Case::from_json(text).unwrap();
            serde_json::from_str::<Value>(text).unwrap()
        });
    fuzz(|random| {
        let mut case = random.choice(&cases).unwrap().clone();
        (0..random.usize(1..4)).for_each(|_| disturb(&mut case, random));
        let text = case.to_string().into_bytes();
        assert_answered(Case::from_json(if random.usize(..4) == 0 { mutated(&text, random) } else { text }));
    });
}

#[test]
fn horizon_files() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("case.json");
    fs::write(&path, horizons::from_file().to_string()).unwrap();
    let mut is_due = [true, false, false].into_iter().cycle();
    fuzz(|random| {
        // Filling a horizon's gaps takes far longer than reading any other file.
        if is_due.next() == Some(true) {
            fs::write(folder.path().join("data"), mutated(random.choice(horizons::SAMPLES).unwrap(), random)).unwrap();
            assert_answered(Case::from_file(&path));
        }
    });
}

#[test]
fn data_files() {
    let stl = cracks::binary_stl();
    let spelled = "Title\nDate;Time;Rate (m2/d)\n4 Mar 25;1:30 PM;1.234,5\n30.03.2025;14:00+01:00;2\n";
    let samples = [
        (cracks::from_file(plane()), cracks::VERTICES.as_bytes()),
        (cracks::from_file(plane()), b"x0 y0 x1 y1 slips friction\nm m m m\n1 2 300 400 yes 0.6\n9 9 900 9\n"),
        (cracks::from_file(plane()), cracks::GEOJSON.as_bytes()),
        (cracks::from_file(solid()), cracks::TSURF.as_bytes()),
        (cracks::from_file(solid()), cracks::STL.as_bytes()),
        (cracks::from_file(solid()), &stl),
        (schedules::from_file(), schedules::DATED.as_bytes()),
        (schedules::from_file(), spelled.as_bytes()),
        (wells::surveyed(), wells::SURVEY.as_bytes()),
        (wells::tabled(), wells::WELLS.as_bytes()),
        (with(wells::field(), json!({"/wells/0/rate/file": "data"})), wells::RATES.as_bytes()),
        (tables::from_file(None), tables::PLAIN.as_bytes()),
        (tables::from_file(Some("PERMX")), tables::GRDECL.as_bytes()),
        (tables::from_file(None), tables::NPY),
    ];
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("wells"), wells::WELLS).unwrap();
    let path = |sample: usize| folder.path().join(format!("{sample}.json"));
    for (sample, (case, bytes)) in samples.iter().enumerate() {
        load(case, &[("data", bytes), ("wells", wells::WELLS.as_bytes())]).unwrap();
        fs::write(path(sample), case.to_string()).unwrap();
    }
    fuzz(|random| {
        let sample = random.usize(..samples.len());
        fs::write(folder.path().join("data"), mutated(samples[sample].1, random)).unwrap();
        assert_answered(Case::from_file(path(sample)));
    });
}
