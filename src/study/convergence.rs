//! What a sequence of meshes shows: errors, observed orders, and the error that is left.

use std::path::Path;

use serde_json::{Map, Value};

use super::{table::MemberRow, transfer};
use crate::report::{ProbeSummary, Residuals, Summary};

/// The columns of differences from the next finer mesh.
const ERRORS: [&str; 2] = ["pressure_error", "displacement_error"];
/// The orders that an estimate trusts. Near a tip the error falls at first order, however fast it seems to at first.
const ORDERS: [f64; 2] = [0.5, 1.0];
/// The safety factor with an observed order, and without. The second is Roache's. The first exceeds his 1.25 because a
/// surrogate crack changes from mesh to mesh, so that errors fall unevenly.
const SAFETY_FACTORS: [f64; 2] = [2.0, 3.0];

/// A member that has results.
pub struct SolvedMember<'a> {
    pub row: usize,
    /// Its count of cells along the first axis.
    pub cells: f64,
    pub folder: &'a Path,
    pub summary: Summary,
}

/// Adds the errors to the rows, and gives the observed orders.
pub fn complete(rows: &mut [MemberRow], solved: &[SolvedMember], tolerance: f64) -> Value {
    let mut coarse: Option<(usize, transfer::MemberFields)> = None;
    for &SolvedMember { row, folder, ref summary, .. } in solved {
        let Some(fine) = rows[row].or_note(transfer::MemberFields::read(folder)) else { continue };
        rows[row].set("cell_size", usual_width(&fine.mesh.grid.lines()[0]), &summary.units.length);
        if let Some((row, coarse)) = &coarse {
            for (column, error) in ERRORS.into_iter().zip(transfer::errors(coarse, &fine)) {
                rows[*row].set(column, error, "");
            }
        }
        coarse = Some((row, fine));
    }
    let mut orders = Map::new();
    for column in ERRORS {
        let mut observed = vec![None; rows.len()];
        for [a, b, c] in solved.array_windows() {
            let ratio =
                rows[a.row].number(column).zip(rows[b.row].number(column)).map(|(first, second)| first / second);
            observed[b.row] = ratio.and_then(|ratio| observed_order([a.cells, b.cells, c.cells], ratio));
        }
        orders.insert(column.into(), observed.into());
    }
    let columns = solved.iter().take(1).flat_map(|first| rows[first.row].cells.keys());
    for column in columns.filter(|column| is_residual(column)) {
        orders.insert(column.clone(), orders_towards_zero(rows, column).into());
    }
    estimate_probes(rows, solved, tolerance, &mut orders);
    orders.into()
}

/// On a graded mesh, that of the cells in the refined box.
fn usual_width(line: &[f64]) -> f64 {
    let widths: Vec<f64> = line.array_windows().map(|[low, high]| high - low).collect();
    let even = widths.chunk_by(|a, b| (a - b).abs() < 1e-6 * a).max_by_key(|run| run.len()).unwrap_or(&widths);
    even.iter().sum::<f64>() / even.len() as f64
}

pub fn is_residual(column: &str) -> bool {
    column.starts_with("cracks.") && Residuals::NAMES.iter().any(|name| column.ends_with(name))
}

/// For a column that tends to zero: each row's order against the last row before it that has a value.
fn orders_towards_zero(rows: &[MemberRow], column: &str) -> Vec<Option<f64>> {
    let mut last = None;
    let order = |row: &MemberRow| {
        let (count, value) = (row.number("cells")?, row.number(column)?);
        let (coarse_count, coarse_value): (f64, f64) = last.replace((count, value))?;
        Some((coarse_value / value).ln() / (count / coarse_count).ln()).filter(|order| order.is_finite())
    };
    rows.iter().map(order).collect()
}

/// The order p for which errors of n⁻ᵖ on three meshes give this ratio of their successive differences.
fn observed_order([a, b, c]: [f64; 3], ratio: f64) -> Option<f64> {
    let model = |order: f64| (order * (b / a).ln()).exp_m1() / -(-order * (c / b).ln()).exp_m1();
    // The bracket is uneven so that no midpoint is 0.
    let (mut low, mut high) = (-19.9, 20.0);
    if !(model(low)..model(high)).contains(&ratio) {
        return None;
    }
    for _ in 0..50 {
        let middle = 0.5 * (low + high);
        *(if model(middle) < ratio { &mut low } else { &mut high }) = middle;
    }
    Some(low)
}

/// A probe's pressure or displacement at every output time.
type History = Vec<Vec<f64>>;

fn history(probe: &ProbeSummary, field: &str) -> History {
    if field == "pressure" {
        probe.pressure.iter().map(|&value| vec![value]).collect()
    } else {
        probe.displacement.clone()
    }
}

/// The largest over the output times.
fn distance(one: &History, other: &History) -> f64 {
    let apart = |(a, b): (&Vec<f64>, &Vec<f64>)| a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
    one.iter().zip(other).map(apart).fold(0.0, f64::max)
}

fn estimate_probes(rows: &mut [MemberRow], solved: &[SolvedMember], tolerance: f64, orders: &mut Map<String, Value>) {
    let &[_, .., SolvedMember { row: finest, ref summary, .. }] = solved else { return };
    for name in summary.probes.keys() {
        if !rows[finest].cells.contains_key(&format!("probes.{name}.pressure")) {
            break;
        }
        for (field, unit) in [("pressure", &summary.units.pressure), ("displacement", &summary.units.length)] {
            let level = |it: &SolvedMember| Some((it.row, (it.cells, history(it.summary.probes.get(name)?, field))));
            let (members, levels): (Vec<_>, Vec<_>) = solved.iter().filter_map(level).unzip();
            let mut observed = vec![None; rows.len()];
            for ([a, b, c], &row) in levels.array_windows().zip(members.iter().skip(2)) {
                observed[row] = observed_order([a.0, b.0, c.0], distance(&a.1, &b.1) / distance(&b.1, &c.1));
            }
            let left = remaining_error(&levels, observed[finest], tolerance);
            rows[finest].set(format!("probes.{name}.{field}_error_estimate"), left, unit);
            orders.insert(format!("probes.{name}.{field}"), observed.into());
        }
    }
}

/// Richardson's estimate with a safety factor, as in the grid convergence index (Roache 1994, J. Fluids Eng. 116, 405).
/// It takes the worse of the last two coarser meshes, since one may agree with the finest by chance.
fn remaining_error(levels: &[(f64, History)], order: Option<f64>, tolerance: f64) -> Option<f64> {
    let ((finest_count, finest), coarser) = levels.split_last()?;
    let safety = SAFETY_FACTORS[usize::from(order.is_none())];
    let order = order.unwrap_or(1.0).clamp(ORDERS[0], ORDERS[1]);
    let from = |(count, coarse): &(f64, History)| distance(coarse, finest) / ((finest_count / count).powf(order) - 1.0);
    let of_mesh = coarser.iter().rev().take(2).map(from).reduce(f64::max)?;
    let size = finest.iter().flatten().fold(0.0, |size: f64, value| size.max(value.abs()));
    Some(safety * of_mesh + tolerance * size)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_found_on_uneven_refinements() {
        let counts = [10.0_f64, 15.0, 40.0];
        for order in [-0.5, 0.3, 1.0, 2.0] {
            let [a, b, c] = counts.map(|count| count.powf(-order));
            assert!((observed_order(counts, (a - b) / (b - c)).unwrap() - order).abs() < 1e-9);
        }
        assert_eq!(observed_order(counts, f64::NAN), None);
    }

    #[test]
    fn a_chance_agreement_does_not_hide_the_error() {
        let levels = [(10.0, 1.4), (20.0, 1.05), (40.0, 1.05)].map(|(count, value)| (count, vec![vec![value]]));
        assert!(remaining_error(&levels, None, 0.0).unwrap() > 0.05);
    }
}
