//! The copy of a case and its data files that lies beside its results.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use serde_json::Value;

use super::folder::{self, CASE};
use crate::content::DataFiles;

const EXTENSIONS: [&str; 12] =
    ["csv", "tsv", "txt", "json", "geojson", "npy", "grdecl", "inc", "stl", "ts", "tsurf", "gocad"];

/// Refuses a folder in which a result would replace one of the case's own data files.
pub fn protect(folder: &Path, data_files: &DataFiles) -> io::Result<()> {
    for (index, (name, content)) in data_files.iter().enumerate() {
        let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
        let is_copy = folder::input_number(name).is_some_and(|other| other != index || content.is_on_disk());
        if (is_copy || folder::is_result(name)) && content.lies_at(&folder.join(name)) {
            let detail = format!("the results would replace the case's data file {name}; write them to another folder");
            return Err(io::Error::new(io::ErrorKind::AlreadyExists, detail));
        }
    }
    Ok(())
}

/// A case's names never reach a path: its data files are numbered, and the copy of the case names those.
pub fn copy(folder: &Path, case_json: &[u8], data_files: &DataFiles) -> io::Result<()> {
    if fs::read(folder.join(CASE)).is_ok_and(|present| present == case_json)
        && data_files.iter().all(|(name, _)| !name.starts_with("input-"))
    {
        // The folder holds the very case that is run.
        return Ok(());
    }
    if data_files.is_empty() {
        return folder::publish(folder, CASE, |file| file.write_all(case_json));
    }
    let mut renamed = Vec::new();
    for (index, (name, content)) in data_files.iter().enumerate() {
        let given = name.rsplit('.').next().unwrap_or_default();
        let extension = EXTENSIONS.into_iter().find(|known| known.eq_ignore_ascii_case(given)).unwrap_or("dat");
        let copy = folder::numbered("input", index, extension);
        folder::publish(folder, &copy, |file| content.copy_to(file))?;
        renamed.push((name.as_str(), copy));
    }
    let mut case: Value = serde_json::from_slice(case_json)?;
    case.get_mut("reservoir").into_iter().for_each(|names| rename(names, true, &renamed));
    rename(&mut case, false, &renamed);
    folder::publish(folder, CASE, |file| Ok(serde_json::to_writer_pretty(file, &case)?))
}

/// A text names a file under the key `file`, or anywhere if `is_name`.
fn rename(value: &mut Value, is_name: bool, renamed: &[(&str, String)]) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| rename(item, is_name, renamed)),
        Value::Object(keys) => keys.iter_mut().for_each(|(key, item)| rename(item, is_name || key == "file", renamed)),
        Value::String(text) if is_name => {
            renamed.iter().find(|(name, _)| name == text).inspect(|(_, copy)| text.clone_from(copy));
        }
        _ => {}
    }
}
