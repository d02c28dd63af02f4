//! Families of cases, and their joint table.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::case::{Case, Files, Limits, Refusal};

/// A convergence study or a sweep whose members have all passed `case::parse`.
pub struct Study {
    pub name: Option<String>,
    pub members: Vec<Member>,
}

pub struct Member {
    /// What sets it apart: `cells`, or each swept pointer's value.
    pub parameters: serde_json::Map<String, serde_json::Value>,
    pub case: Case,
}

/// How a member has fared so far.
pub struct Outcome {
    /// The job's id, or the member's folder name on the command line.
    pub job: String,
    /// A job's status.
    pub status: &'static str,
    pub error: Option<String>,
    /// Its result files, once it has succeeded.
    pub folder: Option<PathBuf>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Table {
    /// One row per member.
    pub table: Vec<serde_json::Map<String, serde_json::Value>>,
    /// Only in a convergence study.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub orders: Option<serde_json::Value>,
}

impl Table {
    pub fn to_csv(&self) -> String {
        todo!()
    }
}

/// Whether a text is a study, not a case.
pub fn is_study(_json: &[u8]) -> bool {
    false
}

pub fn parse(_json: &[u8], _files: &Files, _limits: &Limits) -> Result<Study, Refusal> {
    todo!()
}

/// The table of a study that `parse` took, with one outcome per member. It reads files and may take a while.
pub fn tabulate(_study_json: &[u8], _outcomes: &[Outcome]) -> std::io::Result<Table> {
    todo!()
}
