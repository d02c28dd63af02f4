//! Carries a state to the mesh of longer cracks, with all its fluid.

use rustc_hash::FxHashMap;

use crate::{
    fem::{
        Assembly, Fields, GaussPoint, Space,
        contact::Contact,
        element::{corner_place, shape},
        face::{FaceView, JUMP_SIGNS},
        nonlinear::NonlinearTerm,
        unknown,
    },
    geometry::{Bounds, BoxTree, Vector},
    time::{State, StepStart, stored_fluid},
};

/// Newton's method starts with new crack open by this share of a cell, which no stress in situ would close.
const FIRST_OPENING: f64 = 0.01;

/// Things on cracks, to be found by their position.
struct OnCracks<T, const D: usize> {
    items: Vec<(usize, Vector<D>, T)>,
    tree: BoxTree<D>,
}

impl<T: Copy, const D: usize> OnCracks<T, D> {
    fn new(items: Vec<(usize, Vector<D>, T)>) -> Self {
        Self { tree: BoxTree::new(items.iter().map(|item| Bounds::of(&[item.1]))), items }
    }

    fn nearest(&self, crack: usize, position: &Vector<D>) -> Option<T> {
        let distance = |item: usize| {
            if self.items[item].0 == crack { (self.items[item].1 - position).norm() } else { f64::INFINITY }
        };
        self.tree.nearest(position, distance).map(|item| self.items[item].2)
    }
}

/// The conduits' unknowns. Each lies a little inside its face, since a barrier may part two at one vertex.
fn conduit_unknowns<const D: usize>(space: &Space<'_, D>, assembly: &Assembly<'_, D>) -> OnCracks<u32, D> {
    let mut items = Vec::new();
    for element in assembly.interface.nitsche().into_iter().flat_map(|scheme| scheme.conduits.elements()) {
        let view = FaceView::new(space, element.face);
        let places = view.corners().map(|corner| corner_place::<D>(corner).lerp(&view.middle(), 0.1));
        items.extend(
            places
                .zip(&element.unknowns)
                .map(|(at, &unknown)| (element.crack, view.position(&at) + view.gap(&at), unknown)),
        );
    }
    OnCracks::new(items)
}

/// By the crack: those of one solution, after their fractions of its length. Drawn out over a longer crack, they are a good guess.
#[derive(Clone, Default)]
pub struct Apertures(FxHashMap<usize, Vec<[f64; 2]>>);

impl Apertures {
    pub fn new<const D: usize>(assembly: &Assembly<'_, D>, term: Option<&dyn NonlinearTerm>) -> Self {
        let (mut all, contact) = (Self::default(), Contact::of(term));
        for (index, point) in assembly.interface.scheme().gauss_points().iter().enumerate() {
            if let Some(aperture) = contact.and_then(|contact| contact.aperture_at(index)) {
                all.0.entry(point.crack).or_default().push([point.foot.along, aperture]);
            }
        }
        all.0.values_mut().for_each(|own| own.sort_by(|a, b| a[0].total_cmp(&b[0])));
        all
    }

    fn at<const D: usize>(&self, point: &GaussPoint<D>) -> Option<f64> {
        let own = self.0.get(&point.crack)?;
        let next = own.partition_point(|it| it[0] < point.foot.along).min(own.len() - 1);
        let miss = |it: &&[f64; 2]| (it[0] - point.foot.along).abs();
        own[next.saturating_sub(1)..=next].iter().min_by(|a, b| miss(a).total_cmp(&miss(b))).map(|it| it[1])
    }
}

/// A state on the mesh that is being left.
pub struct Transfer<'a, const D: usize> {
    space: &'a Space<'a, D>,
    pub state: State<'a>,
    /// In each row.
    fluid: Vec<f64>,
    conduits: OnCracks<u32, D>,
    gauss_points: OnCracks<usize, D>,
}

impl<'a, const D: usize> Transfer<'a, D> {
    pub fn new(space: &'a Space<'a, D>, assembly: &Assembly<'_, D>, state: State<'a>) -> Self {
        let gauss_points = assembly.interface.scheme().gauss_points().iter().zip(0..);
        Self {
            space,
            fluid: stored_fluid(&assembly.system, state.values, state.nonlinear),
            conduits: conduit_unknowns(space, assembly),
            gauss_points: OnCracks::new(
                gauss_points.map(|(point, index)| (point.crack, point.foot.position, index)).collect(),
            ),
            state,
        }
    }

    /// Whether a point lies where its crack was before.
    fn is_old(&self, point: &GaussPoint<D>) -> bool {
        self.space.model.cracks[point.crack].shape.holds(&point.foot.position)
    }

    /// Nothing unless both systems have contact.
    pub fn to(&self, space: &Space<'_, D>, assembly: &Assembly<'_, D>, apertures: &Apertures) -> Option<StepStart> {
        let (system, points) = (&assembly.system, assembly.interface.scheme().gauss_points());
        let mut term = Contact::of(system.nonlinear.as_deref())?.clone();
        let source = |index: usize| {
            let point = Some(&points[index]).filter(|point| self.is_old(point))?;
            self.gauss_points.nearest(point.crack, &point.foot.position)
        };
        term.inherit(Contact::of(self.state.nonlinear)?, &source, &|index| apertures.at(&points[index]));

        let (mut values, conduits) = (self.nodal_values(space, system.roles.len()), conduit_unknowns(space, assembly));
        for (crack, position, unknown) in &conduits.items {
            values[*unknown as usize] =
                self.conduits.nearest(*crack, position).map_or(0.0, |it| self.state.values[it as usize]);
        }
        system.pencil.dofs.interpolate(&mut values);
        let lacking = self.lacking(space, &conduits, stored_fluid(system, &values, Some(&term)), &values);

        let mut guess = vec![0.0; values.len()];
        for point in points.iter().filter(|point| !self.is_old(point)) {
            let view = FaceView::new(space, point.face);
            let across = point.foot.normal()
                * (0.5 * FIRST_OPENING * view.smallest_width()).copysign(point.foot.normal()[view.face.axis]);
            for nodes in
                view.corners().map(|corner| [0, 1].map(|side| view.node(side, corner))).filter(|it| it[0] != it[1])
            {
                for (node, sign) in nodes.into_iter().zip(JUMP_SIGNS) {
                    (0..D).for_each(|axis| guess[unknown::<D>(node, axis) as usize] = sign * across[axis]);
                }
            }
        }
        Some(StepStart { values, term: Box::new(term), lacking, held_before: self.fluid.iter().sum(), guess })
    }

    /// Each cell takes the fields of the earlier one on its own side of the cracks. Of several, a node takes those that reach it best.
    fn nodal_values(&self, space: &Space<'_, D>, unknowns: usize) -> Vec<f64> {
        let (earlier, grid) = (self.space, &space.mesh.grid);
        let (mut values, mut reaches) = (vec![0.0; unknowns], vec![f64::INFINITY; space.mesh.node_count()]);
        for cell in 0..grid.cell_count() {
            let (centre, nodes) = (grid.nudged_centre(cell), space.mesh.nodes_of(cell));
            let holder = earlier.mesh.grid.locate(&centre);
            let order = grid.level(cell).cmp(&earlier.mesh.grid.level(holder));
            let of_cell = if order.is_gt() { earlier.cell_for(&centre) } else { holder };
            for &node in nodes {
                let vertex = space.mesh.vertex_of(node as usize);
                // Finer cells would not reach so far, so each node reads its own, on this side of any crack.
                let position = if order.is_lt() {
                    space.mesh.projection(vertex).lerp(&centre, 0.01)
                } else {
                    grid.position(vertex)
                };
                let source = if order.is_lt() { earlier.cell_for(&position) } else { of_cell };
                let place = earlier.place(source, &position);
                let reach = place.add_scalar(-0.5).amax() + if order.is_lt() { 0.1 } else { 0.0 };
                if reach < reaches[node as usize] - 1e-6 {
                    let Fields { solid, fluid } = earlier.value(self.state.values, source, &place);
                    values[unknown::<D>(node, 0) as usize..][..=D]
                        .iter_mut()
                        .zip(solid.iter().chain([&fluid]))
                        .for_each(|(to, from)| *to = *from);
                    reaches[node as usize] = reach;
                }
            }
        }
        values
    }

    /// See [`StepStart::lacking`]. A conduit's fluid stays where it was, as does what cells that have merged no longer show. The rest
    /// differs only by the slivers, so that is spread over all the rock.
    fn lacking(
        &self,
        space: &Space<'_, D>,
        conduits: &OnCracks<u32, D>,
        held: Vec<f64>,
        values: &[f64],
    ) -> Vec<(u32, f64)> {
        let (mut theirs, mut lacking, nodal) = (self.fluid.clone(), vec![0.0; held.len()], space.nodal_unknowns());
        (nodal..held.len()).for_each(|row| lacking[row] = -held[row]);
        for (crack, position, unknown) in &self.conduits.items {
            if let Some(row) = conduits.nearest(*crack, position) {
                lacking[row as usize] += std::mem::take(&mut theirs[*unknown as usize]);
            }
        }
        let (earlier, grid) = (self.space, &self.space.mesh.grid);
        let content = |space: &Space<'_, D>, values: &[f64], cell: usize, place: &Vector<D>| {
            let (rock, strain) =
                (&space.element(cell).rock, space.jet(values, cell, &Vector::repeat(0.5)).gradient.solid);
            rock.biot * strain.trace() + rock.compressibility * space.value(values, cell, place).fluid
        };
        for own in (0..grid.cell_count()).filter(|&own| grid.level(own) > 0) {
            let centre = grid.nudged_centre(own);
            if space.mesh.grid.level(space.mesh.grid.locate(&centre)) < grid.level(own) {
                let cell = space.cell_for(&centre);
                let place = space.place(cell, &centre);
                let lost = content(earlier, self.state.values, own, &Vector::repeat(0.5))
                    - content(space, values, cell, &place);
                for (corner, &node) in space.mesh.nodes_of(cell).iter().enumerate() {
                    for &source in space.mesh.hanging.sources_of(&node) {
                        let share = shape(corner, &place) / space.mesh.hanging.sources_of(&node).len() as f64;
                        lacking[unknown::<D>(source, D) as usize] += share * lost * earlier.element(own).volume();
                    }
                }
            }
        }
        let lost = theirs.iter().sum::<f64>() - held[..nodal].iter().chain(&lacking[..nodal]).sum::<f64>();
        let share = lost / held[..nodal].iter().map(|fluid| fluid.abs()).sum::<f64>().max(f64::MIN_POSITIVE);
        lacking.iter_mut().zip(&held[..nodal]).for_each(|(own, fluid)| *own += share * fluid.abs());
        (0..).zip(lacking).filter(|row| row.1 != 0.0).collect()
    }
}
