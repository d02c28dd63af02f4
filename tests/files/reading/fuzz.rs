//! Seeded mutations of good input. Each must be taken, or refused with a message. None may panic, hang, or take memory
//! that its size cannot back.
//!
//! `FUZZ_ROUNDS` and `FUZZ_SEED` make a longer or another run.

use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::reservoir::writer;

/// A good case, and the files that it names.
struct Sample {
    case: Value,
    files: Vec<(&'static str, Vec<u8>)>,
}

/// Of a case that names the file `data`.
fn sample(case: Value, data: impl AsRef<[u8]>) -> Sample {
    Sample { case, files: Vec::new() }.and("data", data)
}

impl Sample {
    fn and(mut self, name: &'static str, bytes: impl AsRef<[u8]>) -> Self {
        self.files.push((name, bytes.as_ref().into()));
        self
    }
}

/// At least one for each reader.
fn samples() -> Vec<Sample> {
    let (traces, surfaces) = (|| cracks::from_file(plane()), || cracks::from_file(solid()));
    let rates = || with(schedules::from_file(), json!({"/wells/0/rate/column": null}));
    let path = || with(wells::surveyed(), json!({"/wells/0/path": {"file": "data"}}));
    let wells = || with(solid(), json!({"/wells/0": {"file": "data", "rate": 1e-5, "bore": {"radius": 0.01}}}));
    let field = || with(wells::field(), json!({"/wells/0/rate/file": "data"}));
    let on_a_map = json!({
        "/crs": "EPSG:32632", "/domain": {"min": [385e3, 5255e3], "max": [405e3, 5280e3]},
        "/wells": [], "/probes": [], "/cracks": [{"file": "faults.shp"}]
    });
    let mut samples = vec![
        Sample { case: with(plane(), on_a_map), files: Vec::new() }
            .and("faults.shp", include_bytes!("data/shapefile/faults.shp"))
            .and("faults.shx", include_bytes!("data/shapefile/faults.shx"))
            .and("faults.dbf", include_bytes!("data/shapefile/faults.dbf"))
            .and("faults.prj", include_bytes!("data/shapefile/faults.prj"))
            .and("faults.cpg", include_bytes!("data/shapefile/faults.cpg")),
        sample(traces(), cracks::VERTICES),
        sample(traces(), "x0 y0 x1 y1 slips friction\nm m m m\n1 2 300 400 yes 0.6\n9 9 900 9\n"),
        sample(traces(), cracks::GEOJSON),
        sample(planes::map(), planes::ON_A_MAP),
        sample(surfaces(), planes::IN_SPACE),
        sample(surfaces(), cracks::TSURF),
        sample(surfaces(), cracks::STL),
        sample(surfaces(), cracks::binary_stl()),
        sample(schedules::from_file(), schedules::DATED),
        sample(rates(), "Title\nDate;Time;Rate (m2/d)\n4 Mar 25;1:30 PM;1.234,5\n30.03.2025;14:00+01:00;2\n"),
        sample(rates(), "Month,rate in square metres per day\nMar-25,1\nApr-25,2\n"),
        sample(rates(), "year|month|day|rateM2_d\n2025|3|4|1\n2025|4|1|2\n"),
        sample(rates(), "# in m2/s\ntime h q m^2 s-1\n0 1e-5\n7 0\n"),
        sample(wells::surveyed(), wells::SURVEY),
        sample(path(), "1 2 -0.5\n1 2 -2\n2.5 3 -3\n"),
        sample(path(), "md_m,x_m,y_m,z_m\n0,1,2,-0.5\n2,1,2,-2\n5,2.5,3,-3\n"),
        sample(wells::tabled(), wells::WELLS),
        sample(wells(), "well,x,y,top,base\nw,1,2,-0.5,-1\nw,1,2,-2,-3\n"),
        sample(wells(), "name,x,y,z,open\nw,1,2,-0.5,yes\n,1,2,-1,no\n,1,2,-2,yes\n,1,2,-3,\n"),
        sample(field(), wells::RATES).and("wells", wells::WELLS),
        sample(field(), "well,date,rate\nw,2025-01,1\nnorth,2025-02,-1\n,2025-03,0\n").and("wells", wells::WELLS),
        sample(tables::from_file(None), tables::PLAIN),
        sample(tables::from_file(None), "k in mD\n# rows\n1;2,5;40\n2*7;0,3\n"),
        sample(tables::from_file(None), tables::NPY),
        sample(tables::from_file(None), include_bytes!("data/fortran.npy")),
        sample(tables::from_file(Some("PERMX")), tables::GRDECL),
        sample(tables::from_file(Some("PERMZ")), decks::EDITED),
        sample(tables::from_file(None), decks::PILLARS),
    ];
    let (grid, restart) = (writer::block([2, 2, 1], [50.0; 3], 500.0), writer::depletion([2, 2, 1], |_| 1.0));
    let deck = "PATHS\n A . /\n/\nINCLUDE\n '$A/inc' /\nFAULTS\n G 2 2 1 1 1 1 Y /\n/\n";
    for write in [writer::binary, writer::text] {
        let case = with(crate::reservoir::boxed([100.0; 2]), json!({"/cracks": [{"file": "data"}]}));
        let with_faults = sample(case, deck).and("inc", "FAULTS\n 'F' 1 1 1 2 1 1 'X' /\n/\n");
        samples.push(with_faults.and("R.EGRID", write(&grid)).and("R.UNRST", write(&restart)));
    }
    samples.extend(horizons::SAMPLES.iter().map(|bytes| sample(horizons::from_file(), bytes)));
    samples
}

/// Bars part them.
const PIECES: &str = "\"|'|,|;|\t|\n|\r| |/|*|--|#|-|+|.|:|_|(|)|[|]|{|}|^|0|1|9|e|1e308|1e-320|99999999999999999999|nan|inf|\
    ²|⁻|é|İ|°|\u{FEFF}|\u{A0}|\0|m|Pa|day| per | in |%|T|PM|Z|END|ATOM|\nEQUALS\n|\nBOX\n|\nSKIP\n|1*|solid|null|time|x";
/// What a header may claim.
const COUNTS: [u64; 8] = [0, 30_000, 4_000_000, 49_000_000, 0x0FFF_FFFF, 0x7FFF_FFFF, 0xFFFF_FFFF, u64::MAX];

/// `input` makes a round's input from its seed, and `read` must answer it.
fn fuzz<T: std::fmt::Debug>(input: impl Fn(&mut Rng) -> T + Send + Sync + 'static, read: impl Fn(T) + Send + 'static) {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (first, input) = (setting("FUZZ_SEED", 0_u64), &*Box::leak(Box::new(input)));
    let round = move |seed| read(input(&mut Rng::with_seed(seed)));
    if let Err((seed, fault)) = guard::run(first..first + setting("FUZZ_ROUNDS", 3000), Duration::from_secs(30), round)
    {
        panic!("with FUZZ_SEED={seed}, this {fault}: {:?}", input(&mut Rng::with_seed(seed)));
    }
}

fn mutated(bytes: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..random.usize(1..4) {
        let mut start = random.usize(..=bytes.len());
        let longest = [0, 1, 3, 40][random.usize(..4)];
        let mut end = bytes.len().min(start + random.usize(..=longest));
        let count = random.choice(COUNTS).unwrap();
        let new = match random.usize(..24) {
            0..2 => Vec::new(),
            2..4 => vec![random.u8(..)],
            4..6 => bytes[start..end].repeat(2),
            6..8 => bytes[random.usize(..=start)..start].iter().copied().take(30).collect(),
            // The next number becomes a large one.
            8..12 => {
                start += bytes[start..].iter().take_while(|byte| !byte.is_ascii_digit()).count();
                end = start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
                count.to_string().into()
            }
            // The same in a binary file.
            12..14 => {
                start -= start % 4;
                end = bytes.len().min(start + 4);
                if random.bool() { (count as u32).to_le_bytes() } else { (count as u32).to_be_bytes() }.into()
            }
            14 => {
                end = bytes.len();
                Vec::new()
            }
            _ => random.choice(Vec::from_iter(PIECES.split('|'))).unwrap().into(),
        };
        bytes.splice(start..end, new);
    }
    bytes
}

/// Bytes that are shown as a literal.
struct Bytes(Vec<u8>);

impl std::fmt::Debug for Bytes {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "b\"{}\"", self.0.escape_ascii())
    }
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
    let input = move |random: &mut Rng| {
        let mut case = random.choice(&cases).unwrap().clone();
        (0..random.usize(1..4)).for_each(|_| disturb(&mut case, random));
        let text = case.to_string().into_bytes();
        Bytes(if random.usize(..4) == 0 { mutated(&text, random) } else { text })
    };
    fuzz(input, |text| assert_answered(Case::from_json(text.0)));
}

#[test]
fn data_files() {
    let samples: &[Sample] = samples().leak();
    for Sample { case, files } in samples {
        load(case, &Vec::from_iter(files.iter().map(|(name, bytes)| (*name, &bytes[..])))).unwrap();
    }
    let input = move |random: &mut Rng| {
        let index = random.usize(..samples.len());
        let (name, bytes) = random.choice(&samples[index].files).unwrap();
        (index, *name, Bytes(mutated(bytes, random)))
    };
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().to_owned();
    fuzz(input, move |(index, name, bytes)| {
        samples[index].files.iter().for_each(|(name, bytes)| fs::write(root.join(name), bytes).unwrap());
        fs::write(root.join(name), bytes.0).unwrap();
        fs::write(root.join("case.json"), samples[index].case.to_string()).unwrap();
        assert_answered(Case::from_file(root.join("case.json")));
    });
}
