//! `poroshift submit`.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    time::Duration,
};

use serde::Deserialize;

use super::{Stop, answer, check, client::Client, progress::Bar, study, values};
use crate::{
    content::DataFiles,
    export::{self, Results},
    jobs::{Status, admit::Input, solve::no_limits},
    study::Table,
};

#[derive(clap::Args)]
pub struct Arguments {
    /// A case or a study, as JSON. The data files that it names go with it
    case: PathBuf,
    /// The folder for the result files
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[arg(long, env = "POROSHIFT_SERVER", value_name = "URL", default_value = "http://127.0.0.1:8080")]
    server: String,
    /// The server's bearer token
    #[arg(long, env = "POROSHIFT_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// How long to wait for a server that has gone away, or whose queue is full
    #[arg(long, value_name = "TIME", default_value = "15min", value_parser = values::duration)]
    retry_for: Duration,
}

/// What is read of a job or a study.
#[derive(Deserialize)]
struct Remote {
    id: String,
    status: Status,
    progress: f64,
    error: Option<String>,
    #[serde(default)]
    warnings: Vec<String>,
    #[serde(default)]
    jobs: Vec<String>,
}

#[derive(Deserialize)]
struct RemoteFiles {
    files: Vec<RemoteFile>,
}

#[derive(Deserialize)]
struct RemoteFile {
    name: String,
}

pub fn main(arguments: &Arguments) -> Result<(), Stop> {
    let (json, input) = check::read(&arguments.case, &no_limits())?;
    let (out, is_study) = (&arguments.out, matches!(input, Input::Study(_)));
    let client = Client::new(&arguments.server, arguments.token.clone(), arguments.retry_for)?;
    fs::create_dir_all(out).map_err(|cause| Stop::unwritable(out, &cause))?;
    let files = input.data_files().map_err(Stop::failed)?;
    let files = files.iter().map(|(name, content)| (name.as_str(), content.as_slice()));
    let parts: Vec<_> = [("case", json.as_slice())].into_iter().chain(files).collect();
    let collection = if is_study { "/v1/studies" } else { "/v1/jobs" };
    let mut remote: Remote = client.post(collection, &parts)?;
    let path = format!("{collection}/{}", remote.id);
    eprintln!("submitted {}", client.url(&path));

    let bar = Bar::new();
    // A study's answer holds its whole table, so it is asked for less often.
    let wait = if is_study { 5.0 } else { 0.5 };
    while !remote.status.has_ended() {
        bar.show(remote.progress);
        remote = client.get(&format!("{path}?wait={wait}"))?;
    }
    drop(bar);

    let mut table = None;
    if is_study {
        study::begin(out, &json)?;
        for (index, (job, case)) in remote.jobs.iter().zip(input.cases()).enumerate() {
            download(&client, job, &out.join(study::member_folder(index)), &case.data_files)?;
        }
        study::write_table(out, table.insert(client.get::<Table>(&format!("{path}/table"))?))?;
    } else {
        download(&client, &remote.id, out, &input.cases()[0].data_files)?;
    }
    if remote.status != Status::Succeeded {
        remote.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
        return Err(Stop::Failed(remote.error.unwrap_or_else(|| "it was cancelled".into())));
    }
    eprintln!("the results are in {}", out.display());
    match table {
        Some(table) => {
            answer::say_of_study(&table, (0..remote.jobs.len()).map(|it| out.join(study::member_folder(it))))
        }
        None => answer::say(&Results::summary_in(out)?),
    }
    Ok(())
}

/// Replaces an earlier run's result files. As in a run, `result.json` comes last.
fn download(client: &Client, job: &str, out: &Path, data_files: &DataFiles) -> Result<(), Stop> {
    let RemoteFiles { mut files } = client.get(&format!("/v1/jobs/{job}/files"))?;
    export::prepare(out, data_files, &crate::plot::file_names(out)).map_err(Stop::failed)?;
    files.sort_by_key(|file| file.name == "result.json");
    for RemoteFile { name } in files {
        if name.starts_with('.') || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte)) {
            return Err(Stop::Failed(format!("the server lists a file named {name:?}, which is no result file")));
        }
        let partial = out.join(format!(".{name}.partial"));
        client
            .download(&format!("/v1/jobs/{job}/files/{name}"), |body| io::copy(body, &mut File::create(&partial)?))?;
        fs::rename(partial, out.join(name)).map_err(|cause| Stop::unwritable(out, &cause))?;
    }
    Ok(())
}
