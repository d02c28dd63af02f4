//! Gathers what the nonlinear laws need from the default scheme's chord points.

use nalgebra::{DVector, Matrix3, Matrix3xX, RowDVector, Vector3};

use super::{
    aperture::AperturePoint,
    face::ContactFace,
    point::{ChordContact, ContactPoint},
};
use crate::{
    fem::{
        ReservoirLoad,
        chord::{ChordPoint, SideValues, Trace},
        element::Element,
        face::FaceView,
        friction::{FrictionLaw, RateStateLaw},
        nitsche::Nitsche,
        scheme::Scheme,
    },
    geometry::{Matrix, Vector, padded, unit},
    wording::coordinates,
};

/// The fewest cells across the length over which a law weakens (Day et al., 2005).
const FEWEST_CELLS: f64 = 3.0;

/// `gauss_points` are those of the cracks with a nonlinear law, on one surrogate face.
pub fn face<const D: usize>(
    scheme: &Nitsche<'_, D>,
    reservoir: Option<&ReservoirLoad>,
    gauss_points: &[usize],
) -> ContactFace {
    let face = scheme.gauss_points()[gauss_points[0]].face;
    let view = FaceView::new(scheme.space, face);
    let mut unknowns = view.unknowns();
    unknowns.extend(scheme.conduits.on_face(face).iter().flat_map(|element| &element.unknowns));
    let chord_contact = |gauss_points: &[usize]| {
        let chord = &scheme.points[scheme.shares[gauss_points[0]].point];
        let functions: Vec<_> =
            (0..2 * Element::<D>::UNKNOWNS).map(|unknown| chord.basis_function(&view, unknown)).collect();
        let traces = functions.iter().map(|function| chord.side_trace(function)).collect();
        let basis = ChordBasis { view, chord, traces, functions, unknowns: &unknowns };
        let contact = ChordContact {
            test: basis
                .columns(|column| chord.frame.tr_mul(&chord.test_jump(&basis.traces[column]).solid) * chord.area),
            points: gauss_points
                .iter()
                .filter_map(|&gauss_point| basis.point(scheme, reservoir, gauss_point))
                .collect(),
        };
        (contact, Vec::from_iter(gauss_points.iter().filter_map(|&gauss_point| basis.aperture(scheme, gauss_point))))
    };
    let (mut chords, apertures): (Vec<_>, Vec<_>) =
        gauss_points.chunk_by(|&a, &b| scheme.shares[a].point == scheme.shares[b].point).map(chord_contact).unzip();
    chords.retain(|chord| !chord.points.is_empty());
    let first = &scheme.gauss_points()[gauss_points[0]];
    let conduction = |&gauss_point: &usize| {
        let (law, share) =
            (&scheme.space.model.cracks[scheme.gauss_points()[gauss_point].crack].law, &scheme.shares[gauss_point]);
        let is_sealed = law.grows() && law.stores_fluid() && law.transmissivity.values().iter().all(|&it| it == 0.0);
        Some(scheme.conduits.conduction_of(&scheme.points[share.point], share.crossing).filter(|_| is_sealed)?.1.amax())
    };
    ContactFace {
        cells: view.face.cells.to_vec(),
        area: view.area(),
        gauss_point: gauss_points[0],
        crack: first.crack,
        place: coordinates(&(scheme.space.model.origin + first.foot.position), view.smallest_width()),
        sealed_conduction: gauss_points.iter().filter_map(conduction).sum(),
        nodal: 2 * Element::<D>::UNKNOWNS,
        unknowns,
        chords,
        apertures: apertures.into_iter().flatten().collect(),
    }
}

/// The basis functions of the face's two cells, at a chord point.
struct ChordBasis<'a, const D: usize> {
    view: FaceView<'a, D>,
    chord: &'a ChordPoint<D>,
    traces: Vec<Trace<D>>,
    functions: Vec<SideValues<D>>,
    unknowns: &'a [u32],
}

impl<const D: usize> ChordBasis<'_, D> {
    /// A vector for each basis function, and none for the unknowns after them.
    fn columns(&self, value: impl Fn(usize) -> Vector<D>) -> Matrix3xX<f64> {
        let mut matrix = Matrix3xX::zeros(self.unknowns.len());
        (0..self.traces.len()).for_each(|column| matrix.set_column(column, &Vector3::from(padded(&value(column)))));
        matrix
    }

    /// Weights on unknowns, in the face's order.
    fn dense(&self, weights: &[(u32, f64)]) -> DVector<f64> {
        let mut dense = DVector::zeros(self.unknowns.len());
        for (unknown, weight) in weights {
            if let Some(column) = self.unknowns.iter().position(|other| other == unknown) {
                dense[column] += weight;
            }
        }
        dense
    }

    fn aperture(&self, scheme: &Nitsche<'_, D>, index: usize) -> Option<AperturePoint> {
        let (gauss_point, share, chord) = (&scheme.gauss_points()[index], &scheme.shares[index], self.chord);
        let law = &scheme.space.model.cracks[gauss_point.crack].law;
        let at_rest = law.aperture.as_ref().filter(|_| law.has_changing_aperture())?.at(gauss_point.foot.along);
        let (first, conduction) = scheme.conduits.conduction_of(chord, share.crossing)?;
        let push = chord.inelastic_force(&-(chord.frame * chord.normal));
        let mut opening: RowDVector<f64> =
            self.dense(&scheme.conduits.push(chord)).transpose() * chord.reported_jump(&Trace::zero(), &push).solid[0];
        for (entry, trace) in opening.iter_mut().zip(&self.traces) {
            *entry = chord.reported_jump(trace, &chord.elastic_force(trace)).solid[0];
        }
        opening *= share.of_jump.solid[0];
        Some(AperturePoint { gauss_point: index, crack: gauss_point.crack, at_rest, opening, first, conduction })
    }

    /// The law acts in the true crack's frame: a tilted chord would be an asperity, on which the crack locks or rides up.
    fn point(&self, scheme: &Nitsche<'_, D>, reservoir: Option<&ReservoirLoad>, index: usize) -> Option<ContactPoint> {
        let (gauss_point, chord, model) = (&scheme.gauss_points()[index], self.chord, scheme.space.model);
        let (crack, foot) = (&model.cracks[gauss_point.crack], &gauss_point.foot);
        let friction = crack.law.contact()?;
        let frame = gauss_point.foot.frame * self.view.face.crossings[scheme.shares[index].crossing].orientation();
        let jump = |column: usize| frame * chord.frame.tr_mul(&self.traces[column].shifted_jump().solid);
        let mean_traction =
            |column: usize| frame * chord.weighted_flux(&self.functions[column]).solid * frame.row(0).transpose();
        let pressure = |side: usize| {
            let value = |(function, trace): (&SideValues<D>, &Trace<D>)| {
                chord.side_pressures([0, 1].map(|cell| f64::from(cell == function.side) * function.pressure()), trace)
                    [side]
            };
            let values = self
                .functions
                .iter()
                .zip(&self.traces)
                .filter(|_| reservoir.is_none())
                .map(value)
                .chain(std::iter::repeat(0.0))
                .take(self.unknowns.len());
            DVector::from_iterator(self.unknowns.len(), values)
        };
        let own = Some(scheme.conduit_pressure(index)).filter(|own| !own.is_empty()).map(|own| self.dense(&own));
        // The linear law's jump holds all of w but B² w.
        let storativity = model.cracks[gauss_point.crack].law.biot_coefficient.at(gauss_point.foot.along)
            * chord.stiffness_blend[(0, 0)].powi(2)
            * chord.area;
        let mut elastic = self
            .columns(|column| chord.stiffness_blend * (mean_traction(column) + jump(column) * chord.stiffness_penalty));
        // A conduit's pressure pushes the springs apart: −(I − B) b p n.
        let push = Vector3::from(padded(&chord.inelastic_force(&-unit::<D>(0)).solid));
        elastic += push * self.dense(&scheme.conduits.push(chord)).transpose();
        let damping = (Matrix::identity() - chord.stiffness_blend) * chord.viscosity;
        let share = reservoir.map(|load| load.on_faults[index].in_situ()).unwrap_or_default();
        let in_situ = model.in_situ.beside(share).effective_traction(foot);
        // Waves leave to both sides, so the two impedances are in series.
        let impedance = |side: usize| {
            let density = model.density_at(&scheme.space.rock_point(self.view.face.cells[side]));
            (self.view.element(side).rock.shear_modulus * density).sqrt()
        };
        let radiation = || (impedance(0).recip() + impedance(1).recip()).recip();
        let modulus = self.view.element(0).rock.shear_modulus.min(self.view.element(1).rock.shear_modulus);
        let width = self.view.size().zip_map(&foot.normal(), |width, part| width * (1.0 - part * part).max(0.0).sqrt());
        let (bounds, length) = (crack.shape.bounds(), friction.weakening_length(foot.along, modulus, -in_situ[0]));
        let axis = bounds.size().imax();
        Some(ContactPoint {
            gauss_point: index,
            crack: gauss_point.crack,
            crack_name: crack.name.clone(),
            place: if D == 2 { foot.along } else { (foot.position - bounds.min)[axis] / bounds.size()[axis] },
            frame: widened(&frame, 1.0),
            elastic,
            storage: own.as_ref().filter(|_| storativity > 0.0).map(|own| own * storativity),
            viscous: (damping != Matrix::<D>::zeros()).then(|| self.columns(|column| damping * jump(column))),
            pressures: own.map_or_else(|| [0, 1].map(pressure), |own| [own.clone(), own]),
            pressure_side: friction.pressure,
            penalty: chord.stiffness_penalty,
            blend: widened(&chord.stiffness_blend, chord.stiffness_blend[(1, 1)]),
            damping: widened(&damping, damping[(1, 1)]),
            in_situ: padded(&in_situ).into(),
            law: FrictionLaw::at(friction, foot.along),
            rate_state: friction.rate_state.as_ref().map(|given| RateStateLaw::at(given, foot.along, radiation())),
            is_unresolved: FEWEST_CELLS * width.max() > length,
        })
    }
}

/// In 2D, `last` fills the diagonal.
fn widened<const D: usize>(matrix: &Matrix<D>, last: f64) -> Matrix3<f64> {
    Matrix3::from_fn(|row, column| matrix.get((row, column)).copied().unwrap_or(if row == column { last } else { 0.0 }))
}
