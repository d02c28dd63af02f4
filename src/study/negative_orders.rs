//! Says why a convergence study shows an order below 0, and what to do about it.

use serde_json::Value;

use super::{convergence::is_residual, table::MemberRow};
use crate::wording::listed;

/// One warning for the results, and one for the residuals, where they have such an order.
pub fn explain(rows: &[MemberRow], orders: &Value) -> Vec<String> {
    let negative = |of_residuals: bool| {
        let columns = orders.as_object()?.iter().filter(|(column, _)| is_residual(column) == of_residuals);
        listed(columns.filter_map(|(column, orders)| {
            let mut observed = rows.iter().zip(orders.as_array()?).rev();
            let (cells, order) = observed
                .find_map(|(row, order)| row.number("cells").zip(order.as_f64().filter(|&order| order < 0.0)))?;
            Some(format!("{column} ({order:.2} at {cells} cells)"))
        }))
    };
    let of_results = negative(false).map(|columns| {
        format!(
            "the observed order is below 0 for {columns}: finer meshes differed more than coarser ones did. That does not \
             show that the result diverges. Cracks, tips and wells fall differently among the cells of each mesh, so errors \
             fall unevenly, and two coarse meshes can agree by chance. Go by the error estimates, which allow for that. To \
             settle it, add a finer mesh, or run the case with no `mesh`, which refines until its errors are small"
        )
    });
    let of_residuals = negative(true).map(|columns| {
        format!(
            "the observed order is below 0 for {columns}: these residuals grew on a finer mesh. Stress and flux have no \
             bound at a crack's tips and junctions, and the cells follow a crack differently on each mesh, so residuals need not \
             fall at every step. Go by the most trimmed ones over several meshes, and by the errors of the results"
        )
    });
    of_results.into_iter().chain(of_residuals).collect()
}
