//! `poroshift run` on a study, and the folder that it shares with `poroshift submit`.

use std::{
    fs, io,
    path::Path,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    thread,
};

use super::{Stop, answer, progress::Bar};
use crate::{
    control::{Control, MemoryBudget},
    jobs::{
        Status,
        admit::{Forecast, Input},
        folder::{self, write_whole},
        ledger::Ledger,
        memory::Allowance,
        solve::{self, AttemptResult},
    },
    plot, simulate,
    study::{self, Outcome, Table},
};

const TABLES: [&str; 2] = ["table.json", "table.csv"];

pub fn member_folder(index: usize) -> String {
    format!("member-{index:04}")
}

/// Makes the folder and writes the study into it. An earlier run's tables and their pictures go, so that none passes
/// for this run's.
pub fn begin(out: &Path, json: &[u8]) -> Result<(), Stop> {
    let prepare = || {
        fs::create_dir_all(out)?;
        let files = folder::list(out)?;
        if files.iter().any(|file| file.name == TABLES[0]) {
            let earlier = files.iter().filter(|file| TABLES.contains(&file.name.as_str()) || is_picture(&file.name));
            earlier.map(|file| &file.path).try_for_each(fs::remove_file)?;
        }
        write_whole(&out.join("study.json"), json)
    };
    prepare().map_err(|cause| Stop::unwritable(out, &cause))
}

/// As `poroshift plot` names those of a study.
fn is_picture(name: &str) -> bool {
    let Some((stem, "png" | "svg")) = name.rsplit_once('.') else { return false };
    matches!(stem, "convergence" | "sweep")
        || plot::study::OF_DRAWS.contains(&stem)
        || stem.strip_prefix("sweep-").is_some_and(|page| page.parse::<u32>().is_ok())
}

pub fn write_table(out: &Path, table: &Table) -> Result<(), Stop> {
    let write = || -> io::Result<()> {
        let contents = [serde_json::to_string_pretty(table)? + "\n", table.to_csv()];
        TABLES.iter().zip(contents).try_for_each(|(name, content)| write_whole(&out.join(name), content.as_bytes()))
    };
    write().map_err(|cause| Stop::unwritable(out, &cause))
}

pub fn run(json: &[u8], study: &Input, out: &Path) -> Result<(), Stop> {
    let allowance = Allowance::machine();
    let forecasts = study.inspect(&allowance, out, &Control::default())?;
    begin(out, json)?;
    let results = solve_members(study, &forecasts, out, allowance.bytes.0);
    let outcome = |(index, result): (usize, AttemptResult)| {
        let (job, (status, error)) = (member_folder(index), result.verdict());
        let folder = (status == Status::Succeeded).then(|| out.join(&job));
        Outcome { job, status: status.name(), error: error.map(str::to_owned), folder }
    };
    let outcomes: Vec<_> = results.into_iter().enumerate().map(outcome).collect();
    let drawn = if let Input::Study(study) = study { study.drawn.as_ref() } else { None };
    let table = study::tabulate(json, drawn, &outcomes).map_err(Stop::failed)?;
    write_table(out, &table)?;
    let failures: Vec<_> =
        outcomes.iter().filter_map(|member| Some(format!("{}: {}", member.job, member.error.as_ref()?))).collect();
    let (solved, path) = (outcomes.len() - failures.len(), out.join("table.csv"));
    eprintln!("solved {solved} of {} members; the table is {}", outcomes.len(), path.display());
    answer::say_of_study(&table, outcomes.iter().filter_map(|member| member.folder.as_ref()));
    if failures.is_empty() { Ok(()) } else { Err(Stop::Failed(failures.join("\n"))) }
}

/// Members side by side use cores best, unless memory is short or the largest would be left to run on one core.
fn side_by_side(forecasts: &[Forecast], threads: usize, memory: u64) -> usize {
    let sizes = || forecasts.iter().map(|forecast| forecast.size.memory.bytes());
    let largest = sizes().max().unwrap_or_default().max(1);
    threads.min((sizes().sum::<u64>().min(memory) / largest) as usize).max(1)
}

/// One member may take all of the machine's `memory`, and several together four fifths of it.
fn solve_members(study: &Input, forecasts: &[Forecast], out: &Path, memory: u64) -> Vec<AttemptResult> {
    let (cases, shared) = (study.cases(), memory / 5 * 4);
    let workers = side_by_side(forecasts, rayon::current_num_threads(), shared);
    let ledger = Ledger::new(shared, memory, || ());
    let members: Vec<(Control, OnceLock<AttemptResult>)> = cases.iter().map(|_| Default::default()).collect();
    let (next, threads) = (AtomicUsize::new(0), rayon::current_num_threads() / workers);
    let work = || {
        for index in std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&index| index < cases.len()) {
            let ((control, result), folder) = (&members[index], out.join(member_folder(index)));
            result.get_or_init(|| {
                let _span = tracing::info_span!("member", index).entered();
                let memory = Arc::new(ledger.take(0));
                let reserved = memory.reserve(forecasts[index].size.memory.bytes(), control);
                let control = control.clone().with_memory(memory);
                solve::isolated(threads, || {
                    reserved.and_then(|()| simulate::run(cases[index], Some(&folder), &control)).into()
                })
            });
            control.advance_to(1.0);
        }
    };
    let progress = || members.iter().map(|(control, _)| control.progress()).sum::<f64>() / members.len() as f64;
    Bar::new()
        .follow(|| (progress(), None), || thread::scope(|scope| (0..workers).for_each(|_| drop(scope.spawn(work)))));
    members.into_iter().map(|(_, result)| result.into_inner().unwrap_or(AttemptResult::Cancelled)).collect()
}
