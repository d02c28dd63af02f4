//! Takes the steps in which cracks grow, and notes when they do.

use std::collections::{BTreeMap, BTreeSet};

use tracing::debug_span;

use super::{
    advance::{Advance, Search, Strictness, Verdict},
    tip::{TipGauge, TipKey, TipState, Tips},
    transfer::{Apertures, Transfer},
};
use crate::{
    control::Control,
    failure::Failure,
    fem::{Assembly, Space},
    geometry::{Bounds, Shape, Tip, Vector},
    mesh::SplitMesh,
    model::{Model, Transient},
    report::Summary,
    time::{self, Effort, Leg, LongerStep, Pause},
    wording::{coordinates, named},
};

/// No step is shorter than this many strides of its age. Growth within one counts as sudden.
const SHORTEST: f64 = 0.02;
/// Nor is one longer than this many while cracks grow.
const LONGEST: f64 = 4.0;
/// What a step misses before this share of the time to the next stop has faded by then, so its age counts as no less.
const EARLY: f64 = 0.25;
/// In rock without sides, a crack that is this many windows beyond the window is taken never to stop.
const FURTHEST: f64 = 20.0;
/// In radians.
const CORNER: f64 = 0.5;

/// The cracks at one time, and their mesh.
pub struct Geometry<const D: usize> {
    pub model: Model<D>,
    pub mesh: SplitMesh<D>,
}

impl<const D: usize> Geometry<D> {
    /// Within two cells of it.
    fn is_at_edge(&self, tip: &Tip<D>) -> bool {
        let reach = 2.0 * self.mesh.grid.size_near(&tip.foot.position).component_mul(&tip.outward).norm();
        let [behind, ahead] =
            [-reach, reach].map(|way| self.model.formation_at(&(tip.foot.position + way * tip.outward)));
        !behind.is_same(&ahead)
    }
}

/// Whether what has grown from the `first` shape has a corner. A true path has one only where it starts.
fn has_corner<const D: usize>(grown: &Shape<D>, first: &Shape<D>) -> bool {
    let is_corner =
        |[before, at, after]: &[Vector<D>; 3]| (at - before).angle(&(after - at)) > CORNER && !first.holds(at);
    grown.polyline().array_windows().any(is_corner)
}

/// Gives the cells of a run whose cracks grow.
pub trait Mesher<const D: usize> {
    /// The tips may go as far as these segments, each after its crack.
    fn split(&mut self, model: &Model<D>, reaches: &[(usize, [Vector<D>; 2])]) -> Result<SplitMesh<D>, Failure>;

    fn assemble<'a>(&self, space: &'a Space<'a, D>) -> Result<Assembly<'a, D>, Failure>;
}

pub struct Grower<'a, const D: usize> {
    pub mesher: &'a mut (dyn Mesher<D> + Send),
    control: &'a Control,
    /// See [`Strictness::stride`].
    stride: f64,
    advances: BTreeMap<TipKey, Advance>,
    /// While cracks grow.
    pub next_step: Option<f64>,
    pub effort: Effort,
    /// By the crack.
    first_growth: BTreeMap<usize, f64>,
    instability: BTreeMap<usize, f64>,
    /// The cracks that have had too few cells at some output.
    coarse: BTreeSet<usize>,
    /// Those that have turned within a cell.
    sharply_turned: BTreeSet<usize>,
}

impl<'a, const D: usize> Grower<'a, D> {
    pub fn new(mesher: &'a mut (dyn Mesher<D> + Send), stride: f64, control: &'a Control) -> Self {
        let (advances, effort, first_growth, instability, coarse, sharply_turned) = Default::default();
        Self {
            mesher,
            control,
            stride,
            advances,
            next_step: None,
            effort,
            first_growth,
            instability,
            coarse,
            sharply_turned,
        }
    }

    /// The next try of a search.
    fn geometry(&mut self, search: &Search<D>, time: f64) -> Result<Geometry<D>, Failure> {
        let (model, reaches) = (search.model(), Vec::from_iter(search.reaches()));
        let is_far = |tip: &Vector<D>| model.window.gap_to(&Bounds::of(&[*tip])) > FURTHEST * model.extent();
        if let Some((crack, [tip, _])) = reaches.iter().find(|(_, [tip, _])| is_far(tip)) {
            return Err(Failure::Numerical(format!(
                "at t = {time:.6e} crack \"{}\" grows on past {}, far beyond the domain, and nothing arrests it; give the \
                 domain sides, enlarge it, or end the run sooner",
                model.cracks[*crack].name,
                coordinates(&(model.origin + tip), model.extent())
            )));
        }
        Ok(Geometry { mesh: self.mesher.split(&model, &reaches)?, model })
    }

    /// The cracks at rest under the loads of a steady case.
    pub fn settle(&mut self, mut geometry: Geometry<D>) -> Result<Geometry<D>, Failure> {
        let strictness = Strictness { stride: self.stride, is_at_stop: true, is_last_resort: true };
        let mut started = None::<(Search<D>, Tips<D>)>;
        loop {
            let space = Space::new(&geometry.model, &geometry.mesh, self.control)?;
            let assembly = self.mesher.assemble(&space)?;
            let (values, term) = time::steady_state(&assembly.system, &mut self.effort, self.control)?;
            let tips = TipGauge::new(&space, &assembly, self.control)?.read(&values, None, term.as_deref());
            let (search, at_first) = started.get_or_insert_with(|| {
                (Search::new(&geometry.model, &tips, &self.advances, f64::INFINITY, strictness), tips.clone())
            });
            if let Verdict::Found = search.judge(&tips) {
                self.note(search, &geometry.model, [at_first, at_first, &tips], [0.0; 2]);
                return Ok(geometry);
            }
            geometry = self.geometry(search, 0.0)?;
        }
    }

    /// The step that a `pause` asks for, or a shorter one. `tips` are those of the state that it starts `from`.
    pub fn step(
        &mut self,
        (space, assembly): (&Space<'_, D>, &Assembly<'_, D>),
        from: &Transfer<'_, D>,
        tips: &Tips<D>,
        transient: &Transient,
        pause: Pause,
    ) -> Result<(Geometry<D>, LongerStep), Failure> {
        let (time, left) = (from.state.time, pause.stop - from.state.time);
        let shortest = SHORTEST * self.stride * time.max(1e-3 * transient.end);
        // A step up to the onset shows the peak of the pressure that breaks the rock.
        let is_to_onset = pause.onset > 0.1 && pause.onset * pause.length > shortest;
        let mut length = match self.next_step {
            Some(_) if pause.follows_knot => pause.length.min(LONGEST * self.stride * left),
            _ if is_to_onset => pause.onset * pause.length,
            _ => pause.length,
        };
        loop {
            let until = match length.max(shortest) / left {
                share if share > 0.8 && !is_to_onset || share >= 1.0 => pause.stop,
                share if share > 0.5 && !is_to_onset => time + 0.5 * left,
                share => time + share * left,
            };
            let is_last_resort = length <= shortest;
            let strictness = Strictness { stride: self.stride, is_at_stop: until == pause.stop, is_last_resort };
            let _span = debug_span!("growth", time, until).entered();
            let mut search = Search::new(space.model, tips, &self.advances, until - time, strictness);
            let (mut apertures, mut at_first) = (Apertures::new(assembly, from.state.nonlinear), None);
            loop {
                let geometry = self.geometry(&search, time)?;
                let space = Space::new(&geometry.model, &geometry.mesh, self.control)?;
                let assembly = self.mesher.assemble(&space)?;
                let gauge = TipGauge::new(&space, &assembly, self.control)?;
                let mut leg = Leg::new(&assembly.system, transient, (None, None), self.control);
                let start = from.to(&space, &assembly, &apertures);
                let step =
                    start.map(|start| leg.step(&from.state, start, until, is_last_resort)).transpose()?.flatten();
                self.effort.add(leg.effort());
                let Some(step) = step else {
                    match is_last_resort {
                        false => break,
                        true if search.retreat() => continue,
                        true => return Err(leg.no_equilibrium(time)),
                    }
                };
                let (values, rates, term) = step.end();
                let reached = gauge.read(values, Some(rates), Some(term));
                let at_first = at_first.get_or_insert_with(|| reached.clone());
                match search.judge(&reached) {
                    Verdict::TryAgain => {
                        apertures = Apertures::new(&assembly, Some(term));
                        continue;
                    }
                    Verdict::TooFar => break,
                    Verdict::Found => self.note(&search, &geometry.model, [tips, at_first, &reached], [time, until]),
                }
                self.plan(
                    &search,
                    &geometry.model,
                    [tips, &reached],
                    [length.max(shortest), until.max(EARLY * pause.stop)],
                );
                self.next_step = self.next_step.or(is_to_onset.then_some((1.0 - pause.onset).max(0.5) * pause.length));
                drop((leg, gauge));
                drop(assembly);
                drop(space);
                return Ok((geometry, step));
            }
            length = (until - time) / 5.0;
        }
    }

    /// Of a step that stands. The tips are those at its start, in its first try, and at its end.
    fn note(
        &mut self,
        search: &Search<D>,
        model: &Model<D>,
        [before, at_first, after]: [&Tips<D>; 3],
        [time, until]: [f64; 2],
    ) {
        let mut onsets = BTreeMap::from_iter(search.advanced().map(|(crack, _)| (crack, until)));
        for (key, tip) in at_first.iter().filter(|(_, tip)| tip.ratio() > 1.0) {
            let start = before.get(key).map_or(1.0, |tip| tip.ratio().min(1.0));
            let onset = time + (until - time) * (1.0 - start) / (tip.ratio() - start);
            onsets.entry(key.0).and_modify(|own| *own = onset.min(*own)).or_insert(onset);
        }
        onsets.into_iter().for_each(|(crack, onset)| _ = self.first_growth.entry(crack).or_insert(onset));
        for crack in search.unstable().filter(|_| search.strictness.is_last_resort) {
            self.instability.entry(crack).or_insert(self.first_growth[&crack].max(time));
        }
        self.coarse.extend(search.coarse(model, after));
        self.sharply_turned.extend(search.turning_sharply());
    }

    /// The next step's length, after one that was meant to have this `length`: that in which the fastest tip goes one stride.
    fn plan(&mut self, search: &Search<D>, model: &Model<D>, [before, tips]: [&Tips<D>; 2], [length, age]: [f64; 2]) {
        let advances = search.advances(&self.advances);
        let gains =
            |(key, tip): (&TipKey, &TipState<D>)| before.get(key).is_some_and(|it| tip.ratio() > it.next_ratio());
        let is_growing = search.advanced().next().is_some() || tips.iter().any(gains);
        let for_stride = tips
            .iter()
            .filter_map(|(key, tip)| Some(search.strictness.stride_of(model, *key, tip) / advances.get(key)?.speed));
        let longest = (3.0 * length).min((LONGEST * self.stride * age).max(length));
        (self.next_step, self.advances) = (is_growing.then(|| for_stride.fold(longest, f64::min)), advances);
    }

    /// Adds when each crack has grown and run away, and what is in doubt at the `end`.
    pub fn complete(&self, summary: &mut Summary, start: &Model<D>, end: &Geometry<D>) {
        for (crack, own) in summary.cracks.values_mut().enumerate() {
            own.growth.iter_mut().for_each(|growth| growth.first_growth_time = self.first_growth.get(&crack).copied());
            own.instability_time =
                own.instability_time.iter().chain(self.instability.get(&crack)).copied().reduce(f64::min);
        }
        let (cracks, is_given) = (&end.model.cracks, end.mesh.grid.leaves().is_none());
        let coarse = self.coarse.iter().filter(|_| is_given).map(|&crack| &cracks[crack].name);
        let warning = named("crack", coarse).map(|names| {
            format!(
                "{names}: a tip has grown through cells that are over a twentieth of the crack's length, so that length may be \
                 off by several percent; let \"mesh.refine\" cover its path, or leave out \"mesh.cells\""
            )
        });
        summary.warnings.extend(warning);
        let is_rough = |&crack: &usize| {
            self.sharply_turned.contains(&crack) || has_corner(&cracks[crack].shape, &start.cracks[crack].shape)
        };
        let rough = (0..cracks.len()).filter(|_| is_given).filter(is_rough).map(|crack| &cracks[crack].name);
        summary.warnings.extend(named("crack", rough).map(|names| {
            format!(
                "{names}: the path turns more sharply than the cells can follow, so it may zigzag and come out far too long; \
                 refine the mesh where it turns, or leave out \"mesh.cells\""
            )
        }));
        let at_edges =
            cracks.iter().filter(|it| it.law.grows() && it.shape.tips().iter().any(|tip| end.is_at_edge(tip)));
        summary.warnings.extend(named("crack", at_edges.map(|crack| &crack.name)).map(|names| {
            format!(
                "{names}: a tip ends at an edge between rocks, where its factor changes sharply, so whether and when it passes \
                 depends on the cells; do not count on the edge to hold it until a slightly longer crack, with that tip across, stops too"
            )
        }));
    }
}
