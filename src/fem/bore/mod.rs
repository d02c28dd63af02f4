//! Wells with a bore, which no mesh need hold. docs/wells.md has the method.
//!
//! A bore is cut into pieces. Each feeds a source a few cells wide at the rate `T (P − w·p)`, where `P` is the bore's pressure and
//! `w·p` the mean pressure under the source. Its well index `T` holds the resistance that the source leaves out.

mod conduit;
mod cylinder;
mod errors;
mod rock;
mod stretches;
mod term;

use rayon::prelude::*;

pub use cylinder::Cylinder;
pub use errors::{crowding_error, distance_to, early_error};
pub use stretches::{ConduitContact, Stretch, contacts, stretches};
pub use term::{BoreTerm, Piece, mean};

use super::{conduit::Conduits, space::Space};
use crate::{
    control::Control,
    failure::Failure,
    model::{Bore, MeshPlan, Model},
};

/// `ln r_eq` is the mean of `ln |x − y|` under two of Wendland's discs. This is `r_eq` over their radius.
const EQUIVALENT_RADIUS: f64 = 0.3989;

/// A bore on one mesh.
pub struct MeshedBore<const D: usize> {
    pub well: usize,
    pub stretches: Vec<Stretch<D>>,
    /// The cracks that it meets and that carry fluid, in ascending order.
    pub conduits: Vec<usize>,
    pub pieces: Vec<Piece<D>>,
}

/// The radius of a source, in cells. The well index makes up for most of what these miss, and the rest falls with their square.
pub fn reach_in_cells<const D: usize>(model: &Model<D>) -> f64 {
    match &model.mesh {
        MeshPlan::Given(_) => 2.5,
        MeshPlan::Chosen(choice) => (0.25 / choice.tolerance.sqrt()).clamp(2.5, [32.0, 8.0][D - 2]),
    }
}

impl<const D: usize> MeshedBore<D> {
    pub fn all(space: &Space<'_, D>, conduits: &Conduits<'_, D>, control: &Control) -> Result<Vec<Self>, Failure> {
        let wells = space.model.wells.par_iter().enumerate().filter_map(|(index, well)| Some((index, well.bore()?)));
        wells.map(|(well, bore)| Self::new(space, conduits, well, bore, control)).collect()
    }

    fn new(
        space: &Space<'_, D>,
        conduits: &Conduits<'_, D>,
        well: usize,
        bore: &Bore<D>,
        control: &Control,
    ) -> Result<Self, Failure> {
        let (stretches, contacts) = (stretches(space.model, bore, &space.mesh.surfaces()), contacts(space.model, bore));
        let mut met: Vec<usize> = contacts.iter().map(|contact| contact.crack).collect();
        met.dedup();
        let cut =
            |(part, stretch)| Cylinder::along(space, bore, stretch).into_iter().map(move |cylinder| (part, cylinder));
        let cylinders: Vec<_> = stretches.iter().enumerate().flat_map(cut).collect();
        let in_rock = |(part, cylinder)| control.check().map(|()| rock::pieces(space, bore, cylinder, part));
        let in_rock: Vec<_> = cylinders.into_par_iter().map(in_rock).collect::<Result<_, _>>()?;
        let in_conduits = contacts.iter().flat_map(|contact| {
            let part = stretches.len() + met.partition_point(|&crack| crack < contact.crack);
            conduit::pieces(space, conduits, bore, contact, part)
        });
        let pieces: Vec<_> = in_rock.into_iter().flatten().chain(in_conduits).collect();
        if pieces.is_empty() || !pieces.iter().all(|piece| piece.index.is_normal() && piece.index > 0.0) {
            let name = &space.model.wells[well].name;
            return Err(Failure::Numerical(format!(
                "the bore of well \"{name}\" finds no rock to feed; move it clear of the cracks and sides that enclose it, and check \
                 the units of its radius and of the permeability"
            )));
        }
        Ok(Self { well, stretches, conduits: met, pieces })
    }
}
