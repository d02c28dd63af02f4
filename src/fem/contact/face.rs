//! The nonlinear laws on one surrogate face, which share a patch of the tangent.

use nalgebra::{DMatrix, DVector, Matrix3xX};

use super::{
    aperture::{AperturePoint, Contacting},
    point::{ChordContact, ContactPoint, ContactState, LocalSolution},
};
use crate::{failure::Failure, fem::nonlinear::ImplicitStage};

/// A surrogate face that is crossed by a crack which slips, or whose conductivity follows its aperture.
pub struct ContactFace {
    pub cells: Vec<usize>,
    pub area: f64,
    /// Its first such Gauss point, and that one's crack.
    pub gauss_point: usize,
    pub crack: usize,
    /// In the user's coordinates.
    pub place: String,
    /// The two cells', then those of conduits.
    pub unknowns: Vec<u32>,
    /// The count of the cells' unknowns.
    pub nodal: usize,
    /// The size of the flow along a conduit on it, for a unit of pressure, if only its opening can take up fluid. Else 0.
    pub sealed_conduction: f64,
    pub chords: Vec<ChordContact>,
    pub apertures: Vec<AperturePoint>,
}

#[derive(Clone)]
pub struct FaceState {
    pub points: Vec<ContactState>,
    pub apertures: Vec<f64>,
    /// What the apertures add to the flow out of each of the face's unknowns. Empty if it has none.
    pub flows: DVector<f64>,
}

type Slopes = [Option<Matrix3xX<f64>>];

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

    pub fn in_situ(&self) -> FaceState {
        FaceState {
            points: self.points().map(ContactPoint::initial_state).collect(),
            apertures: self.apertures.iter().map(|point| point.at_rest).collect(),
            flows: DVector::zeros(if self.apertures.is_empty() { 0 } else { self.unknowns.len() }),
        }
    }

    pub fn gather(&self, vector: &[f64]) -> DVector<f64> {
        DVector::from_iterator(self.unknowns.len(), self.unknowns.iter().map(|&row| vector[row as usize]))
    }

    pub fn local<'a>(&self, stage: ImplicitStage<'a>, softening: f64, change: &[f64]) -> LocalSolution<'a> {
        let change = self.gather(change);
        let rates = stage.base_rates.iter().fold(&change * stage.shift, |sum, rates| sum + self.gather(rates));
        LocalSolution { values: self.gather(stage.base) + change, rates, stage, softening }
    }

    /// The state under `local`.
    pub fn update(&self, local: &LocalSolution, before: &FaceState) -> Result<FaceState, Failure> {
        let mut state = before.clone();
        for (chord, span) in self.spans() {
            chord.update(local, &before.points[span.clone()], None, &mut state.points[span])?;
        }
        for (point, aperture) in self.apertures.iter().zip(&mut state.apertures) {
            *aperture = point.aperture(&local.values, self.contacting(point, &state.points, &[]));
        }
        self.set_flows(local, &mut state);
        Ok(state)
    }

    /// Moves Newton's `last` state to that under `local`, and gives the derivative of the forces by the values.
    pub fn linearize(
        &self,
        local: &LocalSolution,
        before: &FaceState,
        last: &mut FaceState,
        holds_apertures: bool,
    ) -> Result<DMatrix<f64>, Failure> {
        let (mut tangent, mut slopes) = (DMatrix::zeros(self.unknowns.len(), self.unknowns.len()), Vec::new());
        let earlier = last.points.clone();
        for (chord, span) in self.spans() {
            let (before, earlier) = (&before.points[span.clone()], &earlier[span.clone()]);
            slopes.extend(chord.update(local, before, Some(earlier), &mut last.points[span.clone()])?);
            chord.add_tangent(local, &slopes[span], &mut tangent)?;
        }
        for (point, assumed) in self.apertures.iter().zip(&mut last.apertures) {
            match holds_apertures {
                true => point.add_conduction(*assumed, &mut tangent),
                false => {
                    point.linearize(&local.values, self.contacting(point, &last.points, &slopes), assumed, &mut tangent)
                }
            }
        }
        self.set_flows(local, last);
        Ok(tangent)
    }

    fn set_flows(&self, local: &LocalSolution, FaceState { apertures, flows, .. }: &mut FaceState) {
        flows.fill(0.0);
        self.apertures
            .iter()
            .zip(apertures)
            .for_each(|(point, aperture)| point.add_flows(*aperture, &local.values, flows));
    }

    fn contacting<'a>(&'a self, own: &AperturePoint, states: &'a [ContactState], slopes: &'a Slopes) -> Contacting<'a> {
        let (index, point) = self.points().enumerate().find(|(_, point)| point.gauss_point == own.gauss_point)?;
        Some((point, &states[index], slopes.get(index).and_then(Option::as_ref)))
    }

    pub fn forces(&self, state: &FaceState) -> DVector<f64> {
        let flows = if self.apertures.is_empty() { DVector::zeros(self.unknowns.len()) } else { state.flows.clone() };
        self.spans().fold(flows, |sum, (chord, span)| sum + chord.forces(&state.points[span]))
    }

    /// The size of the flows that were `assumed` along its conduits, or of what rounding and a negligible volume allow.
    pub fn flow_scale(&self, local: &LocalSolution, assumed: &FaceState) -> f64 {
        let size = |(point, &aperture): (&AperturePoint, &f64)| {
            let along = point.flows(&local.values).amax() * point.gain(aperture);
            let rounding = 1e10 * point.rounding(&local.values) * point.gain(aperture).max(1.0);
            along + rounding + 1e-3 * local.stage.shift * self.area * aperture * f64::from(!self.chords.is_empty())
        };
        self.apertures.iter().zip(&assumed.apertures).map(size).fold(0.0, f64::max)
    }
}
