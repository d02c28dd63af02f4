//! The change in vertical stress beside a fault on a map, which acts on it if it dips.

use crate::{
    fem::{GaussPoint, Reading, Space, face::FaceView},
    geometry::{Foot, Vector},
};

/// Where it is read for one point of a fault.
pub struct VerticalStress<const D: usize> {
    /// On the minus and the plus side.
    cells: [usize; 2],
    tangent: Vector<D>,
}

impl<const D: usize> VerticalStress<D> {
    pub fn at_gauss_point(space: &Space<'_, D>, gauss: &GaussPoint<D>) -> Self {
        let cells = FaceView::new(space, gauss.face).face.cells_by_side(gauss.crack);
        Self { cells, tangent: gauss.foot.frame.row(1).transpose() }
    }

    /// On a fault that the mesh does not see.
    pub fn in_whole_rock(space: &Space<'_, D>, foot: &Foot<D>) -> Self {
        Self { cells: [space.mesh.grid.locate(&foot.position); 2], tangent: foot.frame.row(1).transpose() }
    }

    /// The total one on each side. In plane strain `σzz = r (σn + 2G εt) − α (1 − r) p`, with `r = λ/(λ + 2G)` and the strain `εt`
    /// along the fault. The two cells' mean of that is centred on the face.
    pub fn read(&self, space: &Space<'_, D>, values: &[f64], reading: &Reading<D>) -> [f64; 2] {
        let of_cell = |cell: usize| space.jet(values, cell, &Vector::repeat(0.5)).gradient.along(&self.tangent);
        let strain = 0.5 * self.cells.map(|cell| of_cell(cell).solid.dot(&self.tangent)).iter().sum::<f64>();
        [0, 1].map(|side| {
            let rock = &space.element(self.cells[side]).rock;
            let ratio = rock.lame / rock.constrained_modulus();
            ratio * (reading.traction[0] + 2.0 * rock.shear_modulus * strain)
                - rock.biot * (1.0 - ratio) * reading.pressures[side]
        })
    }
}
