//! Where the files that a case names come from.

use std::{
    any::Any,
    cell::{Cell, RefCell},
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
    rc::Rc,
};

use indexmap::IndexMap;

use super::text::{alternatives, quoted};
use crate::content::Content;

/// In bytes. Any but a simulator's file is held in memory whole.
const LARGEST: u64 = 1 << 30;

pub enum Files {
    Folder(PathBuf),
    /// The parts of a request, by name. No path is ever opened.
    Attached(Vec<(String, Content)>),
}

impl Files {
    pub fn none() -> Self {
        Self::Attached(Vec::new())
    }

    pub fn attached(parts: Vec<(String, Vec<u8>)>) -> Self {
        Self::Attached(parts.into_iter().map(|(name, bytes)| (name, bytes.into())).collect())
    }

    /// The folder of a case file.
    pub fn beside(case: &Path) -> Self {
        Self::Folder(case.parent().unwrap_or(case).into())
    }

    /// Whether there is anything by this name, readable or not.
    pub(super) fn has(&self, name: &str) -> bool {
        match self {
            Self::Folder(folder) => folder.join(name.replace('\\', "/")).symlink_metadata().is_ok(),
            Self::Attached(parts) => parts.iter().any(|part| part.0 == name),
        }
    }

    /// The name of the part that a deck means by a path. A browser sends a file without its folder.
    pub(super) fn attached_as(&self, path: String) -> String {
        let own = path.rsplit('/').next().unwrap_or_default();
        if matches!(self, Self::Attached(_)) && !self.has(&path) && self.has(own) { own.to_owned() } else { path }
    }

    pub(super) fn read(&self, name: &str) -> Result<Vec<u8>, String> {
        match self.open(name)? {
            content if content.size() > LARGEST => Err(format!("{} is over 1 GiB; give a smaller one", quoted(name))),
            content => content.to_vec().map_err(|cause| unreadable(name, &cause)),
        }
    }

    /// Reads none of it yet.
    pub(super) fn open(&self, name: &str) -> Result<Content, String> {
        let escapes = name.split(['/', '\\']).any(|step| matches!(step, "" | "..")) || name.get(1..2) == Some(":");
        if escapes || name.len() > 255 || name.contains(char::is_control) {
            let detail = "must be the name of a file beside the case, or in a folder there; copy or link it there";
            return Err(detail.into());
        }
        match self {
            Self::Folder(folder) => {
                let path = folder.join(name.replace('\\', "/"));
                match fs::metadata(&path).map_err(|cause| unreadable(name, &cause))? {
                    found if !found.is_file() => Err(format!("{} is not a plain file", quoted(name))),
                    found => Ok(Content::on_disk(path, found.len())),
                }
            }
            Self::Attached(parts) => {
                let mut named = parts.iter().filter(|part| part.0 == name);
                match (named.next(), named.next()) {
                    (Some((_, content)), None) => Ok(content.clone()),
                    (Some(_), Some(_)) => Err(format!("{} is attached twice; send it once", quoted(name))),
                    (None, _) => Err(not_attached(name, parts)),
                }
            }
        }
    }
}

fn unreadable(name: &str, cause: &std::io::Error) -> String {
    format!("cannot read {} beside the case: {cause}", quoted(name))
}

fn not_attached(name: &str, parts: &[(String, Content)]) -> String {
    let sent = match parts {
        [] => String::new(),
        _ => format!(" (is it {}?)", alternatives(parts.iter().map(|part| &part.0))),
    };
    let name = name.escape_debug();
    format!(
        "\"{name}\" did not come with the case{sent}; \
         send it as a part of that name: curl -F case=@case.json -F {name}=@{name}"
    )
}

/// The files that one case has read so far.
#[derive(Default)]
pub struct FileCache {
    pub bytes: RefCell<IndexMap<String, Rc<Vec<u8>>>>,
    /// Those of which a copy needs only a part: a simulator's files, and a deck's faults.
    pub extracts: RefCell<IndexMap<String, Content>>,
    pub included: RefCell<Vec<String>>,
    /// What was parsed from them, by the name and the options of the reading. Many wells may share one table of rates.
    pub parsed: RefCell<HashMap<String, Rc<dyn Any>>>,
    /// The bytes of all passes over them.
    pub scanned: Cell<usize>,
}

impl FileCache {
    pub fn bytes_held(&self) -> usize {
        self.bytes.borrow().values().map(|bytes| bytes.len()).sum()
    }

    pub fn take(&self) -> Vec<(String, Content)> {
        let whole = self.bytes.take().into_iter().map(|(name, bytes)| (name, Rc::unwrap_or_clone(bytes).into()));
        Vec::from_iter(whole.chain(self.extracts.take()).collect::<IndexMap<_, _>>())
    }
}
