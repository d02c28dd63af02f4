//! What `run` and `submit` say at the end about a chosen mesh.

use std::{fs, path::Path};

use serde::Deserialize;

/// Of `accuracy` in `result.json`.
#[derive(Deserialize)]
pub struct Reached {
    pub tolerance: f64,
    pub met: bool,
    pub passes: usize,
}

#[derive(Deserialize)]
struct StoredResult {
    accuracy: Option<Reached>,
}

impl Reached {
    /// None on a given mesh, or if the folder has no result.
    pub fn read(folder: &Path) -> Option<Self> {
        serde_json::from_slice::<StoredResult>(&fs::read(folder.join("result.json")).ok()?).ok()?.accuracy
    }

    pub fn say(self) {
        let Self { tolerance, met, passes } = self;
        let passes = if passes == 1 { "1 pass".to_owned() } else { format!("{passes} passes") };
        match met {
            true => eprintln!("the tolerance of {tolerance} was met in {passes}"),
            false => eprintln!("the tolerance of {tolerance} was not met in {passes}; the warnings say why"),
        }
    }
}

/// For the members of a study, by their folders.
pub fn say_of_members<P: AsRef<Path>>(folders: impl Iterator<Item = P>) {
    let met: Vec<_> = folders.filter_map(|folder| Some(Reached::read(folder.as_ref())?.met)).collect();
    if !met.is_empty() {
        eprintln!("{} of {} members met their tolerance", met.iter().filter(|&&met| met).count(), met.len());
    }
}
