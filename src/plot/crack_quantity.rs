//! The columns of the crack files as scalars to draw.

use super::chart::magnitude;
use crate::export::{ReadError, Results};

/// One component of a column, or a vector's magnitude, at the points of all cracks.
pub struct CrackQuantity {
    pub name: String,
    pub unit: String,
    /// Whether it is drawn without being picked.
    pub is_usual: bool,
    pub values: Vec<f64>,
}

pub fn quantities(results: &Results, output: usize) -> Result<Vec<CrackQuantity>, ReadError> {
    let (layout, columns) = (&results.layout, results.crack_columns(output)?);
    let mut quantities = Vec::new();
    for (heading, values) in layout.crack_columns.iter().zip(&columns) {
        let width = heading.components.len();
        let mut add = |name, is_usual, values| {
            quantities.push(CrackQuantity { name, unit: heading.unit.clone(), is_usual, values })
        };
        if width == 3 {
            // The jump and the traction show as their parts across and along the crack.
            add(heading.name.clone(), heading.name == "flow_along", values.chunks(3).map(magnitude).collect());
        }
        for (place, name) in heading.parts(layout.dimension) {
            add(name, width == 1, values.iter().skip(place).step_by(width).copied().collect());
        }
    }
    Ok(quantities)
}
