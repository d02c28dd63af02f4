//! A study's joint table, as JSON and as CSV.

use std::{fmt::Display, path::PathBuf};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::uncertainty::Statistics;
use crate::export::{CsvRows, titled};

#[derive(Clone, Debug, Default, Serialize, Deserialize, utoipa::ToSchema)]
pub struct Table {
    /// One row per member: its parameters, its status, and its results once it has succeeded.
    #[serde(rename = "table")]
    #[schema(value_type = Vec<Object>)]
    pub rows: Vec<Map<String, Value>>,
    /// The unit of each column that has one.
    #[serde(default)]
    #[schema(value_type = std::collections::HashMap<String, String>)]
    pub units: Map<String, Value>,
    /// Only in a convergence study: by column, each row's observed order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub orders: Option<Value>,
    #[serde(flatten)]
    pub statistics: Statistics,
    /// About the study as a whole, such as why an order is below 0. Each member has its own too.
    #[serde(default)]
    pub warnings: Vec<String>,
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

/// One member's cells, each with its unit.
pub struct MemberRow {
    pub cells: IndexMap<String, (Value, String)>,
    /// The system of units that its results are in.
    pub system: Option<String>,
}

impl MemberRow {
    pub fn new(member: usize, outcome: &Outcome, parameters: Map<String, Value>) -> Self {
        let mut row = Self { cells: IndexMap::new(), system: None };
        row.set("member", member, "");
        row.set("job", outcome.job.as_str(), "");
        row.set("status", outcome.status, "");
        row.set("error", outcome.error.clone(), "");
        parameters.into_iter().for_each(|(key, value)| row.set(key, value, ""));
        row
    }

    pub fn set(&mut self, column: impl Into<String>, value: impl Into<Value>, unit: &str) {
        self.cells.insert(column.into(), (value.into(), unit.into()));
    }

    pub fn number(&self, column: &str) -> Option<f64> {
        self.cells.get(column)?.0.as_f64()
    }

    /// Files that cannot be read spoil only their own row.
    pub fn or_note<T>(&mut self, read: Result<T, impl Display>) -> Option<T> {
        read.map_err(|cause| self.set("error", format!("cannot read its results: {cause}"), "")).ok()
    }
}

impl Table {
    pub(super) fn new(mut rows: Vec<MemberRow>, orders: Option<Value>) -> Self {
        let mut systems = rows.iter().filter_map(|row| row.system.as_ref());
        if systems.next().is_some_and(|first| systems.any(|other| other != first)) {
            rows.iter_mut().for_each(|row| row.set("units", row.system.clone(), ""));
        }
        // A column whose members differ in its unit gets none.
        let mut columns: IndexMap<&str, &str> = IndexMap::new();
        for (column, (_, unit)) in rows.iter().flat_map(|row| &row.cells) {
            let known = columns.entry(column).or_insert(unit);
            if known != unit {
                *known = "";
            }
        }
        if let Some(place) = columns.get_index_of("date") {
            columns.move_index(place, columns.len() - 1);
        }
        let filled = |row: &MemberRow| {
            let value = |column: &str| row.cells.get(column).map_or(Value::Null, |cell| cell.0.clone());
            columns.keys().map(|&column| (column.to_owned(), value(column))).collect()
        };
        let units = columns.iter().filter(|column| !column.1.is_empty());
        let units = units.map(|(&column, &unit)| (column.to_owned(), unit.into())).collect();
        Self { rows: rows.iter().map(filled).collect(), units, orders, ..Self::default() }
    }

    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.rows.first().into_iter().flat_map(Map::keys).map(String::as_str)
    }

    /// The place of the first member that has succeeded.
    pub fn first_solved(&self) -> Option<usize> {
        self.rows.iter().position(|row| row.get("status").is_some_and(|status| status == "succeeded"))
    }

    /// The JSON pointers that a sweep varies.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        self.columns().filter(|column| column.starts_with('/'))
    }

    /// NaN for a member that has none.
    pub fn numbers(&self, column: &str) -> Vec<f64> {
        self.rows.iter().map(|row| row.get(column).and_then(Value::as_f64).unwrap_or(f64::NAN)).collect()
    }

    /// Empty for a column that has none.
    pub fn unit(&self, column: &str) -> &str {
        self.units.get(column).and_then(Value::as_str).unwrap_or_default()
    }

    /// The observed orders follow the table's own columns.
    pub fn to_csv(&self) -> String {
        let orders: Vec<_> = self.orders.iter().filter_map(Value::as_object).flatten().collect();
        let titles = self.columns().map(|column| titled(column, self.unit(column)));
        let mut rows = CsvRows::with_header(titles.chain(orders.iter().map(|(column, _)| format!("{column}.order"))));
        for (index, row) in self.rows.iter().enumerate() {
            let own = self.columns().map(|column| row.get(column).unwrap_or(&Value::Null));
            for value in own.chain(orders.iter().map(|(_, orders)| &orders[index])) {
                match value {
                    Value::Null => rows.text(""),
                    Value::String(text) => rows.text(text),
                    Value::Number(number) => rows.bytes.extend(format!("{number},").bytes()),
                    other => rows.text(&other.to_string()),
                }
            }
            rows.end_row();
        }
        String::from_utf8_lossy(&rows.bytes).into_owned()
    }
}
