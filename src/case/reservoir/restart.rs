//! The report steps of unified and split restart files. Only their headers are read here.

use jiff::{SignedDuration, Timestamp, civil::DateTime, tz::Offset};

use super::file::SimulatorFile;
use crate::eclipse::{Array, DAY, UnitSystem};

/// All that is read of a restart, which is seldom a tenth of it.
pub fn is_read(name: &str) -> bool {
    ["SEQNUM", "INTEHEAD", "DOUBHEAD", "PRESSURE", "TEMP", "LGR", "ENDLGR"].contains(&name)
}

pub struct Step {
    /// Its index among the restart files.
    pub file: usize,
    pub number: i32,
    pub date: Timestamp,
    /// Since the simulation began.
    pub seconds: f64,
    pub units: UnitSystem,
    /// The main grid's first.
    pub grids: Vec<GridState>,
}

pub struct GridState {
    pub name: String,
    /// As INTEHEAD has it, if it does.
    pub shape: Option<[usize; 3]>,
    pub pressure: Array,
    pub temperature: Option<Array>,
}

impl Step {
    pub fn grid(&self, name: &str) -> Option<&GridState> {
        self.grids.iter().find(|grid| grid.name == name)
    }

    pub fn day(&self) -> String {
        self.date.strftime("%F").to_string()
    }
}

/// In order of time: two or more.
pub fn read(files: &[SimulatorFile]) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    for (index, file) in files.iter().enumerate() {
        steps.extend(of_file(file, index)?);
    }
    mend_hours(&mut steps);
    steps.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    // A run that was restarted writes its first step again.
    steps.dedup_by(|later, earlier| {
        let repeats = (later.seconds - earlier.seconds) < 1e-3;
        if repeats {
            files[later.file]
                .warn(format!("has a second step for {}, which takes the place of the first", later.day()));
            std::mem::swap(later, earlier);
        }
        repeats
    });
    let [first, _, ..] = &steps[..] else {
        let remedy = "give more, or have the simulator write more with RPTRST";
        return files[0].refuse(format!("has one report step, but a change needs two; {remedy}"));
    };
    for step in &steps {
        let by_dates = step.date.duration_since(first.date).as_secs_f64();
        if step.units != first.units || (step.seconds - first.seconds - by_dates).abs() > 1.01 * DAY {
            let (day, other) = (step.day(), files[first.file].name);
            let detail = "has other units or another start";
            return files[step.file]
                .refuse(format!("its step of {day} {detail} than {other}; give the files of one run"));
        }
    }
    if first.seconds > 0.0 {
        files[first.file].warn(format!(
            "has no step 0, so all changes count from {}, {:.0} days into the simulation; for those since its start, \
             have the simulator write its initial state with RPTSOL or RPTRST",
            first.day(),
            first.seconds / DAY
        ));
    }
    Some(steps)
}

fn of_file(file: &SimulatorFile, index: usize) -> Option<Vec<Step>> {
    let parts = Vec::from_iter(file.arrays().chunk_by(|_, next| next.name != "SEQNUM"));
    let count = |part: &[Array], name: &str| part.iter().filter(|array| array.name == name).count();
    if count(file.arrays(), "PRESSURE") == 0 || count(file.arrays(), "PORV") > 0 && count(file.arrays(), "TRANX") > 0 {
        return file
            .refuse("is no restart file with PRESSURE in it; give the run's .UNRST, or its files from .X0000 on");
    }
    let last = parts[parts.len() - 1];
    let is_open =
        [["STARTSOL", "ENDSOL"], ["LGR", "ENDLGR"]].iter().any(|[from, to]| count(last, from) > count(last, to));
    if is_open || count(last, "PRESSURE") == 0 {
        return file.refuse("is cut off in its last step; copy it again, or wait until the simulator has ended");
    }
    let mut steps = Vec::new();
    for part in parts {
        let number = file.numbers_in(part, "SEQNUM")?.first().map(|&number| number as i32);
        // A split restart has its number in its name, as in .X0007.
        let number = number.or_else(|| file.name.rsplit_once('.')?.1.get(1..)?.parse().ok()).unwrap_or(index as i32);
        let Some(step) = step(file, index, number, part)? else { continue };
        let kept = steps.partition_point(|earlier: &Step| earlier.seconds < step.seconds + 1e-3);
        if kept < steps.len() {
            file.warn(format!(
                "goes back to {}, as a restarted run does, so its earlier steps after that day are left out",
                step.day()
            ));
            steps.truncate(kept);
        }
        steps.push(step);
    }
    Some(steps)
}

/// None within if it has no pressure.
fn step(file: &SimulatorFile, index: usize, number: i32, arrays: &[Array]) -> Option<Option<Step>> {
    let (sections, mut grids) = (file.by_grid(arrays)?, Vec::new());
    for (name, arrays) in &sections {
        let named = |name: &'static str| arrays.iter().filter(move |array| array.name == name).cloned();
        if named("INTEHEAD").count() > 1 {
            return file
                .refuse("has several steps with no SEQNUM between them; give split restarts as a list of files");
        }
        let shape = file.numbers_in(arrays, "INTEHEAD")?.get(8..11).map(|it| [0, 1, 2].map(|axis| it[axis] as usize));
        let temperature = named("TEMP").next();
        grids.extend(named("PRESSURE").next().map(|pressure| GridState {
            name: name.clone(),
            shape,
            pressure,
            temperature,
        }));
    }
    if grids.first().is_none_or(|main| !main.name.is_empty()) {
        file.warn(format!("its step {number} has no PRESSURE, and is left out"));
        return Some(None);
    }
    let [head, elapsed] = ["INTEHEAD", "DOUBHEAD"].map(|name| file.numbers_in(&sections[0].1, name));
    let (head, elapsed) = (head?, elapsed?.first().copied());
    let units = UnitSystem::ALL.into_iter().find(|&units| head.get(2) == Some(&f64::from(units as u8)));
    let (Some(units), Some(date), Some(days @ 0.0..1e7)) = (units, date(&head), elapsed) else {
        return file.refuse(format!("the headers of its step {number} give no units, date or time; write it again"));
    };
    Some(Some(Step { file: index, number, date, seconds: days * DAY, units, grids }))
}

/// Flow counts the time of a laboratory's run in hours. The dates tell.
fn mend_hours(steps: &mut [Step]) {
    let (Some(first), Some(last)) = (steps.iter().map(|it| it.date).min(), steps.iter().map(|it| it.date).max()) else {
        return;
    };
    let [start, end] = [f64::min, f64::max].map(|pick| steps.iter().map(|it| it.seconds).fold(steps[0].seconds, pick));
    let miss = |span: f64| (span - last.duration_since(first).as_secs_f64()).abs();
    if steps[0].units == UnitSystem::Lab && miss((end - start) / 24.0) < miss(end - start) && last > first {
        steps.iter_mut().for_each(|step| step.seconds /= 24.0);
    }
}

fn date(head: &[f64]) -> Option<Timestamp> {
    let [day, month, year, hour, minute, microseconds] =
        [64, 65, 66, 206, 207, 410].map(|place| head.get(place).copied().unwrap_or_default());
    let midnight = DateTime::new(year as i16, month as i8, day as i8, 0, 0, 0, 0).ok()?;
    let seconds = Some(3600.0 * hour + 60.0 * minute + 1e-6 * microseconds).filter(|it| (0.0..=DAY).contains(it));
    let since = SignedDuration::from_millis((1e3 * seconds.unwrap_or_default()).round() as i64);
    Offset::UTC.to_timestamp(midnight).ok()?.checked_add(since).ok()
}
