//! The contact points of one surrogate face, which share a patch of the tangent.

use nalgebra::{DMatrix, DVector};

use super::point::{ChordContact, ContactPoint, ContactState, LocalSolution};
use crate::{failure::Failure, fem::nonlinear::ImplicitStage};

/// A surrogate face that a slipping crack crosses.
pub struct ContactFace {
    pub cells: Vec<usize>,
    pub area: f64,
    /// The two cells', then those of conduits.
    pub unknowns: Vec<u32>,
    /// The count of the cells' unknowns.
    pub nodal: usize,
    pub chords: Vec<ChordContact>,
}

impl ContactFace {
    pub fn points(&self) -> impl Iterator<Item = &ContactPoint> {
        self.chords.iter().flat_map(|chord| &chord.points)
    }

    /// Each chord point, with the range of its contact points among the face's.
    pub fn spans(&self) -> impl Iterator<Item = (&ChordContact, std::ops::Range<usize>)> {
        self.chords.iter().scan(0, |end, chord| {
            *end += chord.points.len();
            Some((chord, *end - chord.points.len()..*end))
        })
    }

    pub fn gather(&self, vector: &[f64]) -> DVector<f64> {
        DVector::from_iterator(self.unknowns.len(), self.unknowns.iter().map(|&row| vector[row as usize]))
    }

    pub fn local(&self, stage: ImplicitStage<'_>, softening: f64, change: &[f64]) -> LocalSolution {
        let ImplicitStage { base, base_rates, shift, elapsed, regularization } = stage;
        let change = self.gather(change);
        let rates = base_rates.iter().fold(&change * shift, |sum, rates| sum + self.gather(rates));
        LocalSolution { values: self.gather(base) + change, rates, shift, elapsed, regularization, softening }
    }

    /// The states under `local`, and the tangent as [`ChordContact::update`] gives it.
    pub fn update(
        &self,
        local: &LocalSolution,
        before: &[ContactState],
        last: Option<&[ContactState]>,
    ) -> Result<(Vec<ContactState>, Option<DMatrix<f64>>), Failure> {
        let (mut states, mut tangent) = (before.to_vec(), None);
        for (chord, span) in self.spans() {
            let last = last.map(|last| &last[span.clone()]);
            let own = chord.update(local, &before[span.clone()], last, &mut states[span])?;
            tangent = tangent.into_iter().chain(own).reduce(|sum, own| sum + own);
        }
        Ok((states, tangent))
    }

    pub fn forces(&self, states: &[ContactState]) -> DVector<f64> {
        self.spans().fold(DVector::zeros(self.unknowns.len()), |sum, (chord, span)| sum + chord.forces(&states[span]))
    }
}
