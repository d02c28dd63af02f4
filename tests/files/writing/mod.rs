//! The result folder and its plots. The Python checks beside this open the files in other people's readers.

mod answer;
mod chosen;
mod folder;
mod maps;
mod plots;
mod rock;

use std::{
    fs,
    io::Cursor,
    path::{Path, PathBuf},
    process::{Command, Output},
};

use serde_json::{Value, json};
use tempfile::TempDir;

/// A sealing crack along x = 0.3 + 0.4 y parts the unit square, so each side has the pressure of its own edge.
fn barrier(left: f64, right: f64) -> Value {
    json!({
        "domain": { "min": [0, 0], "max": [1, 1] },
        "mesh": { "cells": [9, 7] },
        "material": {
            "shear_modulus": 1e3, "poisson_ratio": 0.25, "biot_coefficient": 1, "compressibility": 1e-3,
            "permeability": 1, "viscosity": 1,
        },
        "boundaries": { "xmin": { "displacement": [0, 0], "pressure": left }, "xmax": { "pressure": right } },
        "cracks": [{ "name": "fault", "points": [[0.3, 0], [0.7, 1]] }],
        "probes": [{ "name": "west", "position": [0.1, 0.5] }, { "name": "east", "position": [0.9, 0.5] }],
        "time": { "steady": true },
    })
}

fn changed(mut case: Value, key: &str, value: Value) -> Value {
    case[key] = value;
    case
}

/// A folder to work in, whose `out` holds the results.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn solved(case: &Value) -> Self {
        let desk = Self::new();
        desk.run(case);
        desk
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn command(&self, line: &str) -> Output {
        Command::new(env!("CARGO_BIN_EXE_poroshift"))
            .current_dir(&self.0)
            .args(line.split_whitespace())
            .output()
            .unwrap()
    }

    #[track_caller]
    fn succeeds(&self, line: &str) {
        let output = self.command(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    }

    #[track_caller]
    fn fails(&self, line: &str, status: i32, words: &str) {
        let output = self.command(line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(status) && message.contains(words),
            "{line}: {}, {message}",
            output.status
        );
    }

    #[track_caller]
    fn run(&self, case: &Value) {
        fs::write(self.path("input.json"), case.to_string()).unwrap();
        self.succeeds("run input.json --out out");
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path("out").join(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("out")).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    #[track_caller]
    fn svg(&self, name: &str, flags: &str) -> String {
        self.succeeds(&format!("plot out {name} --format svg {flags}"));
        String::from_utf8(self.read(&format!("{name}.svg"))).unwrap()
    }
}

/// The width, and the pixels row by row from the top.
fn decode_png(bytes: &[u8]) -> (usize, Vec<[u8; 3]>) {
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut pixels).unwrap().width;
    (width as usize, pixels.as_chunks().0.to_vec())
}

/// The SVG's polylines whose tag holds `style`, in units of the page. Each dash is one.
fn paths(svg: &str, style: &str) -> Vec<Vec<[f64; 2]>> {
    let tags = svg.lines().filter(|line| line.starts_with("<polyline") && line.contains(style));
    let length = |tenths: &str| 0.1 * tenths.parse::<f64>().unwrap();
    let point = |text: &str| text.split_once(',').map(|(x, y)| [x, y].map(length)).unwrap();
    let polylines = tags.map(|tag| tag.split_once(" points=\"").unwrap().1.trim_end_matches("\"/>"));
    polylines.map(|polyline| polyline.split_whitespace().map(point).collect()).collect()
}
