//! A pass in which cracks grow. Each of its solves has patches that follow its own tips, so their last meshes are not nested.

use std::{path::Path, time::Instant};

use super::{Observed, Pass, Passes};
use crate::{
    adapt::{self, Features, Observation, Refined, Stop, TipPatch, far_rock},
    control::Control,
    failure::Failure,
    fem::{self, Assembly, Space},
    geometry::{Simplex, Vector},
    growth::{Geometry, Mesher},
    mesh::{Forest, SplitMesh},
    model::Model,
    simulate::{
        estimate::memory,
        solve::{Solve, Solved},
    },
};

/// One of a pass's solves.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variant {
    Coarser,
    Finer,
    /// The coarser one, with the far rock held.
    Held,
}

struct FollowingCells<'a, const D: usize> {
    passes: &'a Passes<'a, D>,
    mesh: &'a Refined<D>,
    variant: Variant,
    patch: TipPatch<D>,
}

impl<const D: usize> Mesher<D> for FollowingCells<'_, D> {
    fn split(&mut self, model: &Model<D>, reaches: &[(usize, [Vector<D>; 2])]) -> Result<SplitMesh<D>, Failure> {
        let &Passes { edges, most_unknowns, control, .. } = self.passes;
        self.patch.extend(model, reaches.iter().map(|(crack, ends)| (*crack, Simplex::new(ends))));
        let mut forest = self.patch.around_tips(model);
        if self.variant == Variant::Finer {
            control.reserve(memory::of_pass(model, adapt::expected_unknowns(&forest).min(most_unknowns)).bytes())?;
            forest = forest.halved();
        }
        fem::split_mesh(model, forest.into(), edges, control)
    }

    fn assemble<'a>(&self, space: &'a Space<'a, D>) -> Result<Assembly<'a, D>, Failure> {
        let mut assembly = fem::assemble(space, self.passes.control)?;
        if self.variant == Variant::Held {
            far_rock::hold(self.passes.features, space, &mut assembly, self.mesh.reach);
        }
        Ok(assembly)
    }
}

/// What a solve has left.
pub(super) struct Grown<const D: usize> {
    pub solved: Solved,
    observation: Observation,
    geometry: Geometry<D>,
    /// That of its last mesh, before any halving.
    forest: Forest<D>,
}

impl<const D: usize> Passes<'_, D> {
    pub(super) fn patch(&self, mesh: &Refined<D>) -> TipPatch<D> {
        TipPatch::new(self.features, mesh.forest.clone(), mesh.path_width, self.most_unknowns)
    }

    pub(super) fn grow(
        &self,
        mesh: &Refined<D>,
        variant: Variant,
        folder: Option<&Path>,
        control: &Control,
    ) -> Result<Grown<D>, Failure> {
        let (timeline, mut observation) = (self.timeline(mesh.time_tolerance, 1.0), Observation::new(false));
        let mut cells = FollowingCells { passes: self, mesh, variant, patch: self.patch(mesh) };
        let solve = Solve {
            case: self.case,
            timeline: &timeline,
            folder,
            warnings: Vec::new(),
            start: Instant::now(),
            control,
        };
        let stride = mesh.path_width.strides()[usize::from(variant == Variant::Finer)];
        let (solved, geometry) = solve.grow(self.model, &mut cells, stride, &mut |space, assembly, state| {
            observation.record_last(self.features, space, assembly, state)
        })?;
        Ok(Grown { solved, observation, forest: cells.patch.around_tips(&geometry.model), geometry })
    }

    /// As [`Self::solve`].
    pub(super) fn solve_growing(
        &self,
        mesh: Refined<D>,
        earlier: Option<&Pass<D>>,
        folder: Option<&Path>,
        own: &Control,
    ) -> Result<(Pass<D>, Result<Refined<D>, Stop>), Failure> {
        let (control, span) = (&self.control.part([0.0; 2]), tracing::Span::current());
        let coarser = |variant| span.in_scope(|| self.grow(&mesh, variant, None, control));
        let (fine, (coarse, held)) = rayon::join(
            || span.in_scope(|| self.grow(&mesh, Variant::Finer, folder.filter(|_| mesh.may_be_last), own)),
            || (coarser(Variant::Coarser), self.model.unbounded.map(|_| coarser(Variant::Held))),
        );
        let (fine, coarse) = (fine?, coarse?);
        let assessed = Refined { forest: coarse.forest.clone(), ..mesh.clone() };
        let all = [coarse, fine].into_iter().chain(held.transpose()?);
        let (geometries, results): (Vec<_>, Vec<_>) = all.map(|it| (it.geometry, (it.observation, it.solved))).unzip();
        let spaces =
            geometries.iter().map(|it| Space::new(&it.model, &it.mesh, control)).collect::<Result<Vec<_>, _>>()?;
        let observed = spaces.iter().zip(results).map(|(space, (observation, solved))| {
            Ok(Observed { space, assembly: fem::assemble(space, control)?, observation, solved })
        });
        let mut observed = observed.collect::<Result<Vec<_>, Failure>>()?;
        let (held, fine) = ((observed.len() > 2).then(|| observed.remove(2)), observed.remove(1));
        let (grown, solves) = (Features::new(&geometries[0].model, self.edges), (observed.remove(0), fine, held));
        let (pass, next) = self.assess(&grown, assessed, solves, earlier)?;
        // Its files come from the same run again.
        Ok((Pass { mesh, ..pass }, next))
    }
}
