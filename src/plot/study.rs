//! A study's table as pictures.

use std::path::Path;

use super::{
    chart::{AxisScale, Figure, Panel},
    convergence,
    options::{PlotOptions, refuse},
    probability, sweep,
    wording::listed,
};
use crate::{
    export::{ReadError, Results},
    study::Table,
};

/// The plots of an uncertainty study.
pub const OF_DRAWS: [&str; 4] = ["faults", "ranking", "probability", "sensitivity"];

/// `convergence`, some of [`OF_DRAWS`], or a plot against each swept parameter: `sweep`, `sweep-2` and so on.
pub fn names(table: &Table) -> Vec<String> {
    let sweep = |rank: usize| if rank == 1 { "sweep".into() } else { format!("sweep-{rank}") };
    let (statistics, has_faults) = (&table.statistics, !table.statistics.failure_probability.is_empty());
    if table.orders.is_some() {
        vec!["convergence".into()]
    } else if statistics.quantiles.is_empty() {
        (1..=table.parameters().count()).map(sweep).collect()
    } else {
        let has = [has_faults, has_faults, has_faults && statistics.times != [0.0], !statistics.sensitivity.is_empty()];
        OF_DRAWS.into_iter().zip(has).filter(|plot| plot.1).map(|plot| plot.0.into()).collect()
    }
}

/// `member` is the folder of the first that has succeeded.
pub fn figure(table: &Table, member: Option<&Path>, name: &str, options: &PlotOptions) -> Result<Figure, ReadError> {
    let names = names(table);
    let absent =
        || ReadError::Absent(format!("there is no plot named {name:?}; this study has: {}", listed(names.iter())));
    let rank = names.iter().position(|known| known == name).ok_or_else(absent)?;
    let layout = || Results::open(member.ok_or_else(absent)?).map(|results| results.layout);
    let mut figure = if OF_DRAWS.contains(&name) {
        options
            .check("this plot", if name == OF_DRAWS[0] { &["only", "window", "width"] } else { &["only", "width"] })?;
        match name {
            "faults" => probability::map(table, &layout()?, options),
            "ranking" => probability::ranking(table, &layout()?, options),
            "probability" => probability::over_time(table, &layout()?, options),
            _ => probability::sensitivity(table, options),
        }?
    } else {
        let mut figure = of_members(table, rank, options)?;
        // The members may differ in their start.
        let has_one_start = table.columns().any(|it| it == "date")
            && !table.parameters().any(|it| it.contains("/time") || it.contains("/units"));
        if let Some(calendar) = has_one_start.then(|| layout().ok()?.calendar()).flatten() {
            let times = figure
                .panels
                .iter_mut()
                .map(|panel| &mut panel.axes[1])
                .filter(|axis| axis.name == "first failure time");
            times
                .filter(|axis| axis.scale == AxisScale::Linear)
                .for_each(|axis| axis.scale = AxisScale::Dates(calendar));
        }
        figure
    };
    let solved = table.rows.iter().filter(|row| row.get("status").is_some_and(|status| status == "succeeded")).count();
    if solved < table.rows.len() {
        figure.notes.push(format!("{solved} of {} members have succeeded", table.rows.len()));
    }
    Ok(figure)
}

/// Of a convergence study, or of a sweep against the parameter of this rank.
fn of_members(table: &Table, rank: usize, options: &PlotOptions) -> Result<Figure, ReadError> {
    options.check("a study's plot", &["quantity", "min", "max", "width"])?;
    let limits = options.quantity_limits()?;
    if table.first_solved().is_none() {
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
    Ok(figure)
}

fn result_columns(table: &Table) -> impl Iterator<Item = &str> {
    let is_result = |column: &&str| !column.starts_with('/') && !matches!(*column, "member" | "cells");
    table.columns().filter(is_result).filter(|column| table.numbers(column).iter().any(|value| value.is_finite()))
}
