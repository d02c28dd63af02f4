//! A study's table as pictures.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::{Options, PlotError, convergence, listed, options::refuse, sweep};
use crate::export::chart::{Axis, Figure, Panel};

/// A study's table, as `table.json` holds it.
#[derive(Deserialize)]
pub struct StudyPlots {
    #[serde(rename = "table")]
    pub rows: Vec<Map<String, Value>>,
    pub units: Map<String, Value>,
    /// Only in a convergence study.
    pub orders: Option<Value>,
}

impl StudyPlots {
    /// `convergence`, or a plot against each swept parameter: `sweep`, `sweep-2` and so on.
    pub fn names(&self) -> Vec<String> {
        match self.orders {
            Some(_) => vec!["convergence".into()],
            None => (1..=self.parameters().count())
                .map(|rank| if rank == 1 { "sweep".into() } else { format!("sweep-{rank}") })
                .collect(),
        }
    }

    pub fn figure(&self, name: &str, options: &Options) -> Result<Figure, PlotError> {
        let names = self.names();
        let absent =
            || PlotError::Absent(format!("there is no plot named {name:?}; this study has: {}", listed(names.iter())));
        let rank = names.iter().position(|known| known == name).ok_or_else(absent)?;
        options.check("a study's plot", &["quantity", "min", "max", "width"])?;
        let limits = options.quantity_limits()?;
        let solved =
            self.rows.iter().filter(|row| row.get("status").is_some_and(|status| status == "succeeded")).count();
        if solved == 0 {
            return Err(PlotError::Absent(
                "no member of the study has succeeded, so there is nothing to draw yet".into(),
            ));
        }
        let results = options.pick(self.results().collect(), |column| column)?;
        let picked = options.quantity.as_deref();
        let mut figure = match &self.orders {
            Some(orders) => convergence::figure(self, orders, picked),
            None => sweep::figure(self, rank, if picked.is_some() { results } else { sweep::telling(self, &results) }),
        };
        for Panel { axes: [_, axis], .. } in &mut figure.panels {
            if limits.iter().flatten().any(|&limit| !axis.place(limit).is_finite()) {
                return refuse("min and max must be above 0 on a logarithmic axis");
            }
            axis.limits = limits;
        }
        if solved < self.rows.len() {
            figure.notes.push(format!("{solved} of {} members have succeeded", self.rows.len()));
        }
        Ok(figure)
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = &str> {
        self.rows.first().into_iter().flat_map(Map::keys).map(String::as_str)
    }

    /// The JSON pointers that a sweep varies.
    pub(super) fn parameters(&self) -> impl Iterator<Item = &str> {
        self.columns().filter(|column| column.starts_with('/'))
    }

    fn results(&self) -> impl Iterator<Item = &str> {
        let is_result = |column: &&str| !column.starts_with('/') && !matches!(*column, "member" | "cells");
        self.columns().filter(is_result).filter(|column| self.numbers(column).iter().any(|value| value.is_finite()))
    }

    /// NaN for a member that has none.
    pub(super) fn numbers(&self, column: &str) -> Vec<f64> {
        self.rows.iter().map(|row| row.get(column).and_then(Value::as_f64).unwrap_or(f64::NAN)).collect()
    }

    /// An axis for a column, named by the last part of its name.
    pub(super) fn axis(&self, column: &str) -> Axis {
        let unit = self.units.get(column).and_then(Value::as_str).unwrap_or_default();
        Axis::new(super::spoken(column.rsplit('.').next().unwrap_or(column)), unit)
    }
}
