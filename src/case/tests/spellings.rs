//! Seeded property tests. Random content in a random valid spelling reads back as it was written, and the same file with
//! random damage is read or refused without a panic.
//!
//! `FUZZ_ROUNDS` and `FUZZ_SEED` make a longer or another run.

use std::{
    fmt::Write,
    panic::{AssertUnwindSafe, catch_unwind},
};

use fastrand::Rng;

use super::{shapefiles::Parts, *};
use crate::geometry::Simplex;

type Traces = Vec<(String, Vec<[f64; 2]>)>;

/// A round gives its case and its files, and checks what was read from them.
fn check<F: Fn(&Case)>(round: impl Fn(&mut Rng) -> (Value, Parts, F)) {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let first = setting("FUZZ_SEED", 0_u64);
    for seed in first..first + setting("FUZZ_ROUNDS", 100) {
        let random = &mut Rng::with_seed(seed);
        let (case, mut parts, verify) = round(random);
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            verify(&try_attached(&case, parts.clone()).unwrap_or_else(|errors| panic!("{errors}")));
            for _ in 0..3 {
                damage(&mut random.choice(&mut parts).unwrap().1, random);
                assert!(try_attached(&case, parts.clone()).err().is_none_or(|errors| errors.len() > 10));
            }
        }));
        assert!(outcome.is_ok(), "with FUZZ_SEED={seed}:\n{}", String::from_utf8_lossy(&parts[0].1));
    }
}

fn damage(bytes: &mut Vec<u8>, random: &mut Rng) {
    let start = random.usize(..=bytes.len());
    let pieces: [&[u8]; 12] = [
        b"",
        b"\0",
        b"\xFF\xFF\xFF\x7F",
        b"\xF0\x7F",
        b"e308",
        b"e-320",
        b"99999999999",
        b"nan",
        b"\n",
        b"\"",
        b"[",
        "é".as_bytes(),
    ];
    let piece = pick(random, &pieces);
    let end = bytes.len().min(start + pick(random, &[0, piece.len(), piece.len(), piece.len(), 9, bytes.len()]));
    bytes.splice(start..end, piece.iter().copied());
}

fn pick<T: Copy>(random: &mut Rng, options: &[T]) -> T {
    options[random.usize(..options.len())]
}

/// A whole count of quarters, which every format holds exactly.
fn quarters(random: &mut Rng, from: f64, span: u32) -> f64 {
    from + f64::from(random.u32(..4 * span)) / 4.0
}

fn spelled(random: &mut Rng, number: f64) -> String {
    match random.usize(..4) {
        0 => format!("{number:?}"),
        1 => format!("{number:.4}"),
        2 => format!("{number:e}"),
        _ => format!("{number:+.8E}"),
    }
}

fn words(random: &mut Rng, numbers: &[f64]) -> String {
    let gap = pick(random, &[" ", "   ", "\t"]);
    numbers.iter().map(|&number| spelled(random, number)).collect::<Vec<_>>().join(gap)
}

fn cased(random: &mut Rng, text: &str) -> String {
    if random.bool() { text.to_uppercase() } else { text.to_lowercase() }
}

/// With any line ending, in any kind of Unicode.
fn saved(random: &mut Rng, text: &str) -> Parts {
    let text = if random.bool() { text } else { text.trim_end() }.replace('\n', pick(random, &["\n", "\r\n", "\r"]));
    let bytes = match random.usize(..4) {
        0 => format!("\u{FEFF}{text}").into(),
        1 => format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => text.into(),
    };
    vec![("data".into(), bytes)]
}

/// Each lies in a strip of its own.
fn traces(random: &mut Rng) -> Traces {
    let trace = |strip: u32| {
        let name = format!("{}{strip}", pick(random, &["F", "Süd-", "", "0"]));
        let steps = 0..random.u32(2..6);
        let point = |step: u32| [strip, step].map(|index| quarters(random, 1010.0 + 100.0 * f64::from(index), 80));
        (name, steps.map(point).collect())
    };
    let mut traces: Traces = (0..5).map(trace).collect();
    traces.truncate(random.usize(1..=5));
    traces
}

fn of_traces(parts: Parts, traces: Traces) -> (Value, Parts, impl Fn(&Case)) {
    (faulted(&[1000.0; 2], &[1500.0; 2], json!({})), parts, move |case: &Case| assert_traces(case, &traces, 1e-9))
}

#[test]
fn tables_of_traces() {
    check(|random| {
        let (traces, separator, are_segments) =
            (traces(random), pick(random, &[",", ", ", ";", "\t", "|", " "]), random.bool());
        let forms: [&[&str]; 4] =
            [&["x", "y"], &["PT_X", "PT_Y"], &["x0", "y0", "x1", "y1"], &["start_x", "start_y", "end_x", "end_y"]];
        let (axes, (unit, scale)) =
            (forms[2 * usize::from(are_segments) + random.usize(..2)], pick(random, &[("", 1.0), (" [cm]", 100.0)]));
        let header = [pick(random, &["name", "fault", "FID"]), "remark"].map(|title| cased(random, title));
        let mut rows =
            vec![header.into_iter().chain(axes.iter().map(|axis| cased(random, axis) + unit)).collect::<Vec<_>>()];
        let mark = if separator == ";" { pick(random, &[".", ","]) } else { "." };
        for (name, points) in &traces {
            for row in points.windows(axes.len() / 2) {
                let numbers =
                    row.as_flattened().iter().map(|number| spelled(random, number * scale).replace('.', mark));
                let numbers: Vec<_> = numbers.collect();
                rows.push(
                    [vec![if random.bool() { format!("\"{name}\"") } else { name.clone() }, "seen".into()], numbers]
                        .concat(),
                );
            }
        }
        let mut order: Vec<_> = (0..rows[0].len()).collect();
        random.shuffle(&mut order);
        let mut text = pick(random, &["", "#", "Faults of the field\n\n", "# a remark\n"]).to_owned();
        for row in rows {
            writeln!(text, "{}", order.iter().map(|&column| &*row[column]).collect::<Vec<_>>().join(separator))
                .unwrap();
        }
        of_traces(saved(random, &text), traces)
    });
}

#[test]
fn geojson_features() {
    check(|random| {
        let traces = traces(random);
        let feature = |(name, points): &(String, Vec<[f64; 2]>)| {
            let line: Vec<_> =
                points.iter().map(|&[x, y]| if random.bool() { json!([x, y]) } else { json!([x, y, 7]) }).collect();
            let geometry = match random.usize(..3) {
                0 => json!({"coordinates": line, "type": "LineString"}),
                1 => json!({"type": "MultiLineString", "coordinates": [line]}),
                _ => json!({"type": "GeometryCollection", "geometries": [{"type": "LineString", "coordinates": line}]}),
            };
            match random.bool() {
                true => json!({"type": "Feature", "id": name, "geometry": geometry, "properties": null}),
                false => {
                    let properties = json!({"fid": 3, pick(random, &["name", "Fault_Name"]): name, "slip": "normal"});
                    json!({"geometry": geometry, "properties": properties, "type": "Feature", "id": 9})
                }
            }
        };
        let mut root = json!({"type": "FeatureCollection", "features": traces.iter().map(feature).collect::<Vec<_>>()});
        if random.bool() {
            root["crs"] = json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}});
        }
        let text = if random.bool() { format!("{root:#}") } else { root.to_string() };
        of_traces(saved(random, &text), traces)
    });
}

#[test]
fn shapefile_records() {
    check(|random| {
        let (traces, kind, has_index) = (traces(random), pick(random, &[3_u32, 13, 23]), random.bool());
        let halves = |bytes: usize| (bytes as u32 / 2).to_be_bytes();
        let (mut shapes, mut index) = (vec![0; 100], vec![0; 100]);
        let width = random.u8(8..);
        let mut table =
            [&[3, 0, 0, 0, traces.len() as u8, 0, 0, 0, 65, 0][..], &(u16::from(width) + 1).to_le_bytes(), &[0; 20]]
                .concat();
        table.extend([&b"NAME\0\0\0\0\0\0\0C\0\0\0\0"[..], &[width], &[0; 15], b"\r"].concat());
        for ((name, points), number) in traces.iter().zip(1_u32..) {
            let head = [kind, 0, 0, 0, 0, 0, 0, 0, 0, 1, points.len() as u32, 0].map(u32::to_le_bytes);
            let mut record = head.concat();
            record.extend(points.as_flattened().iter().flat_map(|number| number.to_le_bytes()));
            let lists = if kind == 3 { 0 } else { random.usize(1..3) };
            record.extend((0..lists * (2 + points.len())).flat_map(|_| random.f64().to_le_bytes()));
            // An edit leaves the old record behind.
            shapes.extend(vec![1; if has_index { 2 * random.usize(..9) } else { 0 }]);
            index.extend([halves(shapes.len()), halves(record.len())].concat());
            shapes.extend([&number.to_be_bytes()[..], &halves(record.len()), &record].concat());
            table.extend(format!(" {name}").bytes().chain([pick(random, b" \0"); 256]).take(usize::from(width) + 1));
        }
        for bytes in [&mut shapes, &mut index] {
            let head = [
                9994_u32.to_be_bytes(),
                [0; 4],
                [0; 4],
                [0; 4],
                [0; 4],
                [0; 4],
                halves(bytes.len()),
                1000_u32.to_le_bytes(),
                kind.to_le_bytes(),
            ];
            bytes[..36].copy_from_slice(head.as_flattened());
        }
        let mut parts = vec![("data.shp".to_owned(), shapes), ("data.dbf".into(), table)];
        parts.extend(has_index.then(|| ("data.shx".into(), index)));
        parts.extend(random.bool().then(|| ("data.prj".into(), UTM_32.into())));
        match random.bool() {
            true => parts = vec![("data".into(), shapefiles::zipped(&parts))],
            false => parts[0].0 = "data".into(),
        }
        of_traces(parts, traces)
    });
}

const UTM_32: &str = r#"PROJCS["WGS_1984_UTM_Zone_32N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,
298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],
PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",9.0],
PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]"#;

/// Random heights on a grid over the map of [`block`], x fastest.
struct Grid {
    counts: [usize; 2],
    nodes: Vec<[f64; 3]>,
}

impl Grid {
    fn new(random: &mut Rng) -> Self {
        let [columns, rows] = [(); 2].map(|()| pick(random, &[2, 3, 5, 6]));
        let node = |index: usize| {
            let [x, y] =
                [400 * (index % columns) / (columns - 1), 300 * (index / columns) / (rows - 1)].map(|it| it as f64);
            [1000.0 + x, 5000.0 + y, quarters(random, -2500.0, 900)]
        };
        Self { counts: [columns, rows], nodes: (0..columns * rows).map(node).collect() }
    }

    fn triangles(&self) -> Vec<[usize; 3]> {
        let line = self.counts[0];
        let cells = (0..self.nodes.len() - line).filter(|first| (first + 1) % line != 0);
        cells
            .flat_map(|first| [[first, first + 1, first + line], [first + 1, first + line + 1, first + line]])
            .collect()
    }

    fn into_horizon(self, parts: Parts) -> (Value, Parts, impl Fn(&Case)) {
        let case = block(json!({"layer": {"top": {"file": "data"}, "base": -3000}}), json!([]));
        (case, parts, move |case: &Case| assert_top(case, &self.nodes))
    }

    fn into_crack(self, parts: Parts) -> (Value, Parts, impl Fn(&Case)) {
        (faulted(&[900.0, 4900.0, -3000.0], &[1500.0, 5400.0, 0.0], json!({})), parts, move |case: &Case| {
            let (model, triangles) = (solid(case), self.triangles());
            let [crack] = &model.cracks[..] else { panic!("there is not one crack") };
            assert_eq!(crack.shape.facets().count(), triangles.len());
            for corners in
                triangles.iter().map(|triangle| triangle.map(|node| Vector::from(self.nodes[node]) - model.origin))
            {
                let area = Simplex::new(&corners).area_vector();
                let is_it = |facet: &Simplex<3>| {
                    corners.iter().all(|it| facet.corners().contains(it)) && facet.area_vector().dot(&area) > 0.0
                };
                assert!(crack.shape.facets().any(is_it), "no facet is {corners:?}");
            }
        })
    }

    fn tsurf(&self, random: &mut Rng) -> Parts {
        let ((unit, scale), (way, sign)) =
            (pick(random, &[("m", 1.0), ("cm", 100.0)]), pick(random, &[("Elevation", 1.0), ("Depth", -1.0)]));
        let mut text = format!(
            "GOCAD TSurf 1\n{}\n",
            pick(random, &["HEADER {\nname: f\n}", "HEADER{name:f}", "HDR name:f", "# none"])
        );
        writeln!(
            text,
            "AXIS_UNIT \"m\" \"m\" \"{unit}\"\nZPOSITIVE {way}\nPROPERTY_CLASS_HEADER Z {{\nis_z:on\n}}\nTFACE"
        )
        .unwrap();
        let mut numbers: Vec<_> = (0..self.nodes.len()).map(|index| 3 * index).collect();
        random.shuffle(&mut numbers);
        for (&[x, y, z], number) in self.nodes.iter().zip(&numbers) {
            let (keyword, rest) = pick(random, &[("VRTX", ""), ("PVRTX", " 0.5 7"), ("  vrtx", " CNXYZ")]);
            writeln!(
                text,
                "{keyword} {number} {}{rest}\nATOM {} {number}",
                words(random, &[x, y, sign * scale * z]),
                number + 1
            )
            .unwrap();
        }
        for triangle in self.triangles() {
            let [a, b, c] = triangle.map(|node| numbers[node] + random.usize(..2));
            writeln!(text, "TRGL {a} {b} {c}{}", pick(random, &["", " ", "\nTFACE", "\n"])).unwrap();
        }
        saved(random, &(text + "BSTONE 0\nEND\n"))
    }
}

#[test]
fn tsurf_cracks_and_horizons() {
    let written = |random: &mut Rng| {
        let grid = Grid::new(random);
        (grid.tsurf(random), grid)
    };
    check(|random| {
        let (parts, grid) = written(random);
        grid.into_crack(parts)
    });
    check(|random| {
        let (parts, grid) = written(random);
        grid.into_horizon(parts)
    });
}

#[test]
fn stl_facets() {
    check(|random| {
        let grid = Grid::new(random);
        let triangles: Vec<_> = grid.triangles().iter().map(|triangle| triangle.map(|node| grid.nodes[node])).collect();
        let title = pick(random, &["solid", "solid a fault"]);
        if random.bool() {
            let singles: Vec<_> =
                triangles.iter().map(|corners| corners.map(|corner| corner.map(|it| it as f32))).collect();
            let mut bytes = crack_files::binary_stl(pick(random, &[title, "", "COLOR="]), &singles);
            bytes.extend(vec![pick(random, b"\0 \n"); pick(random, &[0, 1, 2, 50, 512])]);
            return grid.into_crack(vec![("data".into(), bytes)]);
        }
        let (mut text, gap) = (format!("{title}\n"), pick(random, &["\n", "\n\t", " ", "\n\n  "]));
        for corners in triangles {
            let [a, b, c] = corners.map(|corner| words(random, &corner));
            let facet = format!("facet normal 0 0 nan|outer loop|vertex {a}|vertex {b}|vertex {c}|endloop|endfacet\n");
            text += &cased(random, &facet.replace('|', gap));
        }
        grid.into_crack(saved(random, &format!("{text}end{title}\n")))
    });
}

#[test]
fn irap_grids() {
    check(|random| {
        let grid = Grid::new(random);
        // From any corner, along either of its sides.
        let (turns, flip) = (random.usize(..4), pick(random, &[1.0, -1.0]));
        let [cosine, sine] = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]][turns];
        let along = |[x, y, _]: &[f64; 3]| [x * cosine + y * sine, flip * (y * cosine - x * sine)];
        let mut nodes = grid.nodes.clone();
        nodes.sort_by_key(|node| along(node).map(|it| it as i64).into_iter().rev().collect::<Vec<_>>());
        let [columns, rows] = [turns % 2, 1 - turns % 2].map(|axis| grid.counts[axis]);
        let ([x, y, _], rotation) = (nodes[0], 90.0 * turns as f64);
        let [dx, dy] =
            [along(&nodes[1])[0] - along(&nodes[0])[0], flip * (along(&nodes[columns])[1] - along(&nodes[0])[1])];
        let limits = [x, x + dx * (columns - 1) as f64, y, y + dy * (rows - 1) as f64];
        let heights: Vec<_> = nodes.iter().map(|node| node[2]).collect();
        let lines = heights.chunks(random.usize(1..9));
        if random.bool() {
            let reals =
                |numbers: &[f64]| numbers.iter().flat_map(|&number| (number as f32).to_be_bytes()).collect::<Vec<_>>();
            let header = [
                [[-996, rows as i32].map(i32::to_be_bytes).concat(), reals(&limits), reals(&[dx, dy])].concat(),
                [(columns as i32).to_be_bytes().into(), reals(&[rotation, x, y])].concat(),
                vec![0; 28],
            ];
            let framed = |record: Vec<u8>| {
                [&(record.len() as u32).to_be_bytes()[..], &record, &(record.len() as u32).to_be_bytes()].concat()
            };
            return grid.into_horizon(vec![(
                "data".into(),
                header.into_iter().chain(lines.map(reals)).flat_map(framed).collect(),
            )]);
        }
        let [steps, limits, pivot] = [&[dx, dy][..], &limits, &[rotation, x, y]].map(|numbers| words(random, numbers));
        let lines: String = lines.map(|line| words(random, line) + "\n").collect();
        grid.into_horizon(saved(
            random,
            &format!("-996 {rows} {steps}\n{limits}\n{columns} {pivot}\n0 0 0 0 0 0 0\n{lines}"),
        ))
    });
}

#[test]
fn zmap_grids() {
    check(|random| {
        let (grid, width, each) = (Grid::new(random), pick(random, &[8, 9, 15]), random.usize(1..6));
        let ([columns, rows], null) = (grid.counts, pick(random, &["1E+30, ", ", -99999.0", "-9999.00, "]));
        let mut text =
            format!("{}@top HEADER, {}, {each}\n", pick(random, &["", "! a remark\n!\n"]), cased(random, "grid"));
        writeln!(text, "{width}, {null}, 2, 1\n{rows}, {columns}, 1000, 1400.0, 5e3, 5300\n0.0, 0.0, 0.0\n@").unwrap();
        for column in 0..columns {
            let heights: Vec<_> =
                (0..rows).rev().map(|row| format!("{:width$.2}", grid.nodes[row * columns + column][2])).collect();
            heights.chunks(each).for_each(|line| writeln!(text, "{}", line.concat()).unwrap());
        }
        let text = text.replace(", ", pick(random, &[",", ", ", " ,  "]));
        grid.into_horizon(saved(random, &text))
    });
}

#[test]
fn rows_of_points() {
    check(|random| {
        let (mut grid, separator) = (Grid::new(random), pick(random, &[",", ", ", ";", "\t", "|", " ", "   "]));
        random.shuffle(&mut grid.nodes);
        let (mut text, mut order) = (pick(random, &["", "# a remark\n", "\n"]).to_owned(), [0, 1, 2]);
        if random.bool() {
            random.shuffle(&mut order);
            let titles =
                pick(random, &[["x", "y", "z"], ["Easting", "Northing", "Elevation"], ["X [m]", "Y [m]", "Z [m]"]]);
            writeln!(text, "{}", order.map(|axis| titles[axis]).join(separator)).unwrap();
        }
        let mark = if separator.contains(',') { "." } else { pick(random, &[".", ","]) };
        for node in &grid.nodes {
            writeln!(text, "{}", order.map(|axis| spelled(random, node[axis]).replace('.', mark)).join(separator))
                .unwrap();
        }
        grid.into_horizon(saved(random, &text))
    });
}
