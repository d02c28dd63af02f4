//! The symbolic analysis: builds the elimination tree by nested dissection, and finds which subdomains are equal.
//!
//! An unknown is eliminated in the smallest subdomain that holds every cell and patch touching it, where it is fully
//! summed. A variable here is a supervariable: a node with all its fields, or one unknown that only patches touch.

use std::sync::{Mutex, PoisonError};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::pattern::{Contribution, FrontPattern, NO_ROW, Origin};
use crate::{
    failure::Failure,
    linear::{grid::Subdomain, system::SystemMatrix},
};

/// The fewest cells in a subdomain whose children are two tasks. Smaller ones take less than joining their results.
const TASK: usize = 1 << 13;

pub struct EliminationTree {
    /// Each comes after its children. Their order depends on the threads, so nothing numerical may.
    pub patterns: Vec<FrontPattern>,
    /// The pattern of each subdomain, in post-order.
    pub fronts: Vec<u32>,
    /// The pivots of each subdomain in turn.
    pub pivots: Vec<u32>,
}

impl EliminationTree {
    pub fn new<const D: usize>(system: &SystemMatrix<D>) -> Result<Self, Failure> {
        let dofs = system.dofs();
        let variables = dofs.unknowns - dofs.nodes * D;
        let mut dissection = Dissection { system, totals: vec![0; variables], known: Mutex::default() };
        for &node in dofs.corners.iter().flat_map(|node| dofs.hanging.sources_of(node)) {
            dissection.totals[node as usize] += 1;
        }
        let mut patches = Vec::new();
        for (index, patch) in system.patches().enumerate() {
            for unknown in patch.unknowns.iter().flat_map(|&unknown| dofs.sources_of(unknown)) {
                let variable = dissection.variable_of(unknown).0;
                dissection.totals[variable as usize] += 1;
            }
            patches.push((index, dofs.grid.enclosing(&patch.cells)));
        }
        let mut state = Traversal::default();
        dissection.descend(dofs.grid.enclosing(&[]), patches, &mut state);
        system.control.check()?;
        assert!(state.stack.is_empty(), "the root has no boundary");
        let patterns = dissection.known.into_inner().unwrap_or_else(PoisonError::into_inner).into_values().collect();
        Ok(Self { patterns, fronts: state.fronts, pivots: state.pivots })
    }
}

/// Patches by index, each with the smallest subdomain that holds it.
type PatchList<const D: usize> = Vec<(usize, Subdomain<D>)>;

struct Dissection<'a, const D: usize> {
    system: &'a SystemMatrix<'a, D>,
    /// How many corners and rows of patches each variable has.
    totals: Vec<u32>,
    /// The patterns so far, by [`Traversal::key`].
    known: Mutex<IndexMap<Vec<u32>, FrontPattern, FxBuildHasher>>,
}

/// A variable, and how many of its incidences lie in a subdomain.
#[derive(Clone, Copy)]
struct Incidence {
    variable: u32,
    count: u32,
}

/// One task's results and scratch space.
#[derive(Default)]
struct Traversal {
    fronts: Vec<u32>,
    pivots: Vec<u32>,
    /// The boundaries that await their parent, then the variables of the present subdomain's cells and patches.
    stack: Vec<Incidence>,
    /// The present subdomain's contributions, each with its count of variables on the stack.
    contributions: Vec<(Origin, usize)>,
    order: Vec<u64>,
    /// The present subdomain's variables, as they first stand on the stack. So a child's rows stay together in long runs.
    merged: Vec<Incidence>,
    /// Each variable on the stack as a place in `merged`, then all else that tells one subdomain from another.
    key: Vec<u32>,
}

impl Traversal {
    fn push(&mut self, origin: Origin, variables: impl Iterator<Item = u32>) {
        let start = self.stack.len();
        variables.for_each(|variable| self.stack.push(Incidence { variable, count: 1 }));
        self.contributions.push((origin, self.stack.len() - start));
    }
}

impl<const D: usize> Dissection<'_, D> {
    /// The variable and the field.
    fn variable_of(&self, unknown: u32) -> (u32, u32) {
        let (nodes, fields) = (self.system.dofs().nodes as u32, D as u32 + 1);
        if unknown < nodes * fields { (unknown / fields, unknown % fields) } else { (unknown - nodes * D as u32, 0) }
    }

    /// The variable and the field of each row of a patch.
    fn patch_variables(&self, patch: usize) -> impl Iterator<Item = (u32, u32)> {
        let unknowns = self.system.patch(patch).unknowns.iter();
        unknowns.flat_map(|&unknown| self.system.dofs().sources_of(unknown)).map(|unknown| self.variable_of(unknown))
    }

    fn unknowns_at(&self, variable: u32) -> std::ops::Range<usize> {
        let (variable, nodes) = (variable as usize, self.system.dofs().nodes);
        let first = variable + D * variable.min(nodes);
        first..first + if variable < nodes { D + 1 } else { 1 }
    }

    /// One bit for each free field.
    fn free_at(&self, variable: u32) -> u32 {
        self.system.fixed[self.unknowns_at(variable)].iter().rev().fold(0, |mask, &fixed| mask << 1 | u32::from(!fixed))
    }

    fn is_fully_summed(&self, entry: &Incidence) -> bool {
        entry.count == self.totals[entry.variable as usize]
    }

    /// Leaves the subdomain's boundary on the stack, and gives it as a contribution of its parent.
    fn descend(&self, subdomain: Subdomain<D>, mut patches: PatchList<D>, state: &mut Traversal) -> (Origin, usize) {
        let (start, dofs) = (state.stack.len(), self.system.dofs());
        let halves = dofs.grid.bisect(subdomain);
        if let Some([low, high]) = halves.filter(|_| !self.system.control.is_cancelled()) {
            let [below, above] = [low, high].map(|half| patches.extract_if(.., |(_, on)| half.contains(on)).collect());
            let children = if subdomain.cell_count() < TASK {
                (self.descend(low, below, state), self.descend(high, above, state))
            } else {
                let mut other = Traversal::default();
                let both = rayon::join(|| self.descend(low, below, state), || self.descend(high, above, &mut other));
                state.fronts.append(&mut other.fronts);
                state.pivots.append(&mut other.pivots);
                state.stack.append(&mut other.stack);
                both
            };
            state.contributions.extend([children.0, children.1]);
        } else if halves.is_none() {
            for cell in dofs.grid.cells_in(subdomain) {
                let sources = dofs.nodes_of(cell).iter().map(|node| dofs.hanging.sources_of(node));
                let hanging = sources.clone().rev().fold(0, |bits, nodes| bits << 2 | nodes.len().ilog2() as u16);
                let kind = self.system.operator.pencil.kinds[cell] as usize;
                state.push(Origin::Cell { kind, hanging }, sources.flatten().copied());
            }
        }
        for (index, _) in patches {
            state.push(Origin::Patch(index), self.patch_variables(index).map(|(variable, _)| variable));
        }
        let pattern = self.identify(start, state);
        state.fronts.push(pattern as u32);
        state.contributions.clear();
        state.stack.truncate(start);
        for entry in &state.merged {
            if self.is_fully_summed(entry) {
                let free = self.unknowns_at(entry.variable).filter(|&unknown| !self.system.fixed[unknown]);
                state.pivots.extend(free.map(|unknown| unknown as u32));
            } else {
                state.stack.push(*entry);
            }
        }
        (Origin::Child(pattern), state.stack.len() - start)
    }

    /// Merges the variables on the stack from `start`, and gives the subdomain's pattern.
    fn identify(&self, start: usize, state: &mut Traversal) -> usize {
        let Traversal { stack, contributions, order, merged, key, .. } = state;
        let incidences = &stack[start..];
        order.clear();
        order.extend(incidences.iter().zip(0..).map(|(entry, place)| u64::from(entry.variable) << 32 | place));
        order.sort();
        merged.clear();
        key.clear();
        key.resize(incidences.len(), 0);
        for same in order.chunk_by(|a, b| a >> 32 == b >> 32) {
            same.iter().for_each(|&entry| key[entry as u32 as usize] = same[0] as u32);
        }
        for (place, incidence) in incidences.iter().enumerate() {
            let first = key[place] as usize;
            if first == place {
                key[place] = merged.len() as u32;
                merged.push(*incidence);
            } else {
                key[place] = key[first];
                merged[key[first] as usize].count += incidence.count;
            }
        }
        let flags = |entry: &Incidence| self.free_at(entry.variable) << 1 | u32::from(self.is_fully_summed(entry));
        key.extend(merged.iter().map(flags));
        key.extend(contributions.iter().flat_map(|&(origin, _)| match origin {
            Origin::Child(pattern) => [0, pattern as u32],
            Origin::Cell { kind, hanging } => [u32::from(hanging) << 2 | 1, kind as u32],
            Origin::Patch(index) => [2, index as u32],
        }));
        key.push(contributions.len() as u32);
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(pattern) = known.get_index_of(key) {
            return pattern;
        }
        let mut pattern = self.lay_out(contributions, merged, key);
        pattern.height = pattern.children().map(|child| known[child].height + 1).max().unwrap_or(0);
        known.insert_full(key.clone(), pattern).0
    }

    fn lay_out(&self, contributions: &[(Origin, usize)], merged: &[Incidence], mut slots: &[u32]) -> FrontPattern {
        let width = |entry: &Incidence| self.free_at(entry.variable).count_ones();
        let pivots: u32 = merged.iter().filter(|entry| self.is_fully_summed(entry)).map(width).sum();
        let mut next = [pivots, 0];
        let mut variable_rows = Vec::with_capacity(merged.len());
        for entry in merged {
            let next = &mut next[usize::from(self.is_fully_summed(entry))];
            variable_rows.push((*next, self.free_at(entry.variable)));
            *next += width(entry);
        }
        let place = |slot: u32, field: u32| match variable_rows[slot as usize] {
            (first, free) if free >> field & 1 == 1 => first + (free & ((1 << field) - 1)).count_ones(),
            _ => NO_ROW,
        };
        let contribution = |&(origin, count): &(Origin, usize)| {
            let own;
            (own, slots) = slots.split_at(count);
            let all_fields = own.iter().flat_map(|&slot| (0..=D as u32).map(move |field| place(slot, field)));
            let places = match origin {
                Origin::Child(_) => all_fields.filter(|&place| place != NO_ROW).collect(),
                Origin::Cell { .. } => all_fields.collect(),
                Origin::Patch(index) => {
                    own.iter().zip(self.patch_variables(index)).map(|(&slot, (_, field))| place(slot, field)).collect()
                }
            };
            Contribution { origin, places }
        };
        let contributions = contributions.iter().map(contribution).collect();
        FrontPattern { pivots: pivots as usize, boundary: (next[0] - pivots) as usize, contributions, height: 0 }
    }
}
