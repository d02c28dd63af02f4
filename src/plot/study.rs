//! A study's table as pictures.

use super::{
    chart::{Figure, Panel},
    convergence,
    options::{PlotOptions, refuse},
    sweep,
    wording::listed,
};
use crate::{export::ReadError, study::Table};

/// `convergence`, or a plot against each swept parameter: `sweep`, `sweep-2` and so on.
pub fn names(table: &Table) -> Vec<String> {
    let sweep = |rank: usize| if rank == 1 { "sweep".into() } else { format!("sweep-{rank}") };
    if table.orders.is_some() {
        vec!["convergence".into()]
    } else {
        (1..=table.parameters().count()).map(sweep).collect()
    }
}

pub fn figure(table: &Table, name: &str, options: &PlotOptions) -> Result<Figure, ReadError> {
    let names = names(table);
    let absent =
        || ReadError::Absent(format!("there is no plot named {name:?}; this study has: {}", listed(names.iter())));
    let rank = names.iter().position(|known| known == name).ok_or_else(absent)?;
    options.check("a study's plot", &["quantity", "min", "max", "width"])?;
    let limits = options.quantity_limits()?;
    let solved = table.rows.iter().filter(|row| row.get("status").is_some_and(|status| status == "succeeded")).count();
    if solved == 0 {
        return Err(ReadError::Absent("no member of the study has succeeded, so there is nothing to draw yet".into()));
    }
    let results = options.pick(result_columns(table).collect(), |column| column)?;
    let picked = options.quantity.as_deref();
    let mut figure = match &table.orders {
        Some(orders) => convergence::figure(table, orders, picked),
        None => {
            sweep::figure(table, rank, if picked.is_some() { results } else { sweep::main_columns(table, &results) })
        }
    };
    for Panel { axes: [_, axis], .. } in &mut figure.panels {
        if limits.iter().flatten().any(|&limit| !axis.place(limit).is_finite()) {
            return refuse("min and max must be above 0 on a logarithmic axis");
        }
        axis.limits = limits;
    }
    if solved < table.rows.len() {
        figure.notes.push(format!("{solved} of {} members have succeeded", table.rows.len()));
    }
    Ok(figure)
}

fn result_columns(table: &Table) -> impl Iterator<Item = &str> {
    let is_result = |column: &&str| !column.starts_with('/') && !matches!(*column, "member" | "cells");
    table.columns().filter(is_result).filter(|column| table.numbers(column).iter().any(|value| value.is_finite()))
}
