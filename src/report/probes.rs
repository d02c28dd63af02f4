//! Reads the solution at a probe, from its side of the true cracks.

use super::{
    histories::correction,
    recovery::{Recovered, StressAndFlux, is_alike},
    stencil::Stencil,
    summary::{Peak, ProbeSummary, Stress},
    wells::NearField,
};
use crate::{
    fem::{
        Fields, Space,
        bore::MeshedBore,
        element::{corner_place, shape},
    },
    geometry::{Bounds, Vector, padded},
    model::Probe,
    time::Level,
};

pub struct ProbeReader<const D: usize> {
    /// Whether it lies between cracks or edges with no cell of its own.
    pub is_hidden: bool,
    pub point: ProbePoint<D>,
    /// Beside another rock, the projected stress oscillates; a plane through the centres of like cells does not.
    like_cells: Option<Stencil>,
    pub summary: ProbeSummary,
    /// At each output, by how much its pressure passes that of its [`ProbePoint`].
    pub corrections: Vec<f64>,
}

/// Reads a probe from its cell alone, which is all that there is between the outputs.
#[derive(Clone)]
pub struct ProbePoint<const D: usize> {
    pub cell: usize,
    pub place: Vector<D>,
    near_fields: Vec<NearField>,
    /// The reservoir's active cell that it lies in.
    reservoir_cell: Option<usize>,
}

impl<const D: usize> ProbePoint<D> {
    /// One that knows no bore and no reservoir.
    pub fn in_rock(space: &Space<'_, D>, position: &Vector<D>) -> Self {
        let cell = space.cell_for(position);
        Self { cell, place: space.place(cell, position), near_fields: Vec::new(), reservoir_cell: None }
    }

    /// On a chosen mesh they are read to second order, so that their error does not depend on where it falls in its cell.
    pub fn smooth_fields(&self, recovered: &Recovered<'_, D>) -> Fields<D> {
        let space = recovered.space;
        let multilinear = space.jet(recovered.values, self.cell, &self.place).value;
        if !(space.mesh.grid.leaves().is_some() && recovered.has_smooth_gradients()) {
            return self.with_pore_pressure(space, recovered.values, multilinear);
        }
        // Half of each corner's gradient times the way from that corner makes it exact for a quadratic field.
        let term = |(corner, &node): (usize, &u32)| {
            let way = (self.place - corner_place(corner)).component_mul(&space.element(self.cell).size);
            recovered.jet(node as usize).gradient.along(&way) * (0.5 * shape(corner, &self.place))
        };
        let fields = multilinear + space.mesh.nodes_of(self.cell).iter().enumerate().map(term).sum();
        self.with_pore_pressure(space, recovered.values, fields)
    }

    /// With a reservoir, that is the simulator's own.
    fn with_pore_pressure(&self, space: &Space<'_, D>, values: &[f64], fields: Fields<D>) -> Fields<D> {
        match space.reservoir_changes(values) {
            [] => fields,
            changes => Fields { fluid: self.reservoir_cell.map_or(0.0, |cell| changes[cell]), ..fields },
        }
    }

    /// The fields and the total stress. `piece_rates` are those of the bores.
    pub fn read(&self, space: &Space<'_, D>, values: &[f64], piece_rates: &[Vec<f64>]) -> (Fields<D>, [f64; 6]) {
        let jet = space.jet(values, self.cell, &self.place);
        let (mut fields, mut stress) = (
            self.with_pore_pressure(space, values, jet.value),
            StressAndFlux::of(&jet, &space.element(self.cell).rock).total_stress(),
        );
        self.near_fields.iter().for_each(|near| near.add(piece_rates, &mut fields.fluid, &mut stress));
        (fields, stress)
    }

    pub fn is_near_a_bore(&self) -> bool {
        !self.near_fields.is_empty()
    }
}

impl<const D: usize> ProbeReader<D> {
    pub fn new(space: &Space<'_, D>, bores: &[MeshedBore<D>], probe: &Probe<D>) -> Self {
        let (mesh, position) = (space.mesh, &probe.position);
        let seen = space.cell_at(position);
        let cell = seen.unwrap_or_else(|| mesh.grid.locate(position));
        let element = space.element(cell);
        let is_like = |other: &usize| is_alike(&space.element(*other).rock, &element.rock);
        // The oscillation decays by 2 − √3 per cell, to half a percent in four.
        let nearby = || mesh.grid.cells_in(&Bounds::around(&mesh.grid.centre(cell), &(4.0 * element.size)));
        let like_cells = (!nearby().all(|other| is_like(&other))).then(|| {
            let touches = |other: &usize| mesh.nodes_of(*other).iter().any(|node| mesh.nodes_of(cell).contains(node));
            let sample = |other: usize| (other, (mesh.grid.centre(other) - position).component_div(&element.size), 1.0);
            Stencil::plane(&nearby().filter(is_like).filter(touches).map(sample).collect::<Vec<_>>())
        });
        let near_fields = NearField::all(space, bores, position, cell, mesh.grid.leaves().is_none());
        let reservoir_cell = space.model.reservoir.as_ref().and_then(|it| it.cell_at(&padded(position).into()));
        Self {
            is_hidden: seen.is_none(),
            point: ProbePoint { cell, place: space.place(cell, position), near_fields, reservoir_cell },
            like_cells,
            summary: ProbeSummary::default(),
            corrections: Vec::new(),
        }
    }

    /// Whether it needs the projected stress or gradients.
    pub fn reads_nodes(&self, space: &Space<'_, D>) -> bool {
        self.like_cells.is_none() || space.mesh.grid.leaves().is_some()
    }

    /// `piece_rates` are those of the bores.
    pub fn record(&mut self, recovered: &Recovered<'_, D>, piece_rates: &[Vec<f64>]) {
        let space = recovered.space;
        let fields = self.point.smooth_fields(recovered);
        let at_centre = |cell: usize| {
            StressAndFlux::of(&space.jet(recovered.values, cell, &Vector::repeat(0.5)), &space.element(cell).rock)
        };
        let terms: Vec<_> = match &self.like_cells {
            Some(stencil) => stencil.terms().map(|(cell, weight)| (at_centre(cell), weight)).collect(),
            None => {
                let nodes = space.mesh.nodes_of(self.point.cell).iter().enumerate();
                nodes
                    .map(|(corner, &node)| (recovered.stress_and_flux(node as usize), shape(corner, &self.point.place)))
                    .collect()
            }
        };
        // The total stress stays smooth across a pressure front that is a cell or two wide.
        let mut stress: [f64; 6] =
            std::array::from_fn(|entry| terms.iter().map(|(at, weight)| weight * at.total_stress()[entry]).sum());
        let mut pressure = fields.fluid;
        self.point.near_fields.iter().for_each(|near| near.add(piece_rates, &mut pressure, &mut stress));
        let [xx, yy, zz, xy, yz, xz] = stress;
        self.summary.pressure.push(pressure);
        self.corrections.push(pressure - self.point.read(space, recovered.values, piece_rates).0.fluid);
        self.summary.displacement.push(fields.solid.iter().copied().collect());
        self.summary.stress.push(Stress { xx, yy, zz, xy, xz: (D == 3).then_some(xz), yz: (D == 3).then_some(yz) });
    }

    /// `between` is the peak of its [`ProbePoint`], unless the case is steady.
    pub fn finish(self, outputs: &[f64], between: Option<&(f64, Level)>) -> ProbeSummary {
        let corrected =
            |&(time, level): &(f64, Level)| Peak::new(level.value + correction(outputs, &self.corrections, time), time);
        let peak_pressure = Some(Peak::in_size(outputs, &self.summary.pressure, between.map(corrected)));
        ProbeSummary { peak_pressure, ..self.summary }
    }
}
