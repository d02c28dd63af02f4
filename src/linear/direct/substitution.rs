//! Forward and back substitution: up the elimination tree and down again, with equal subdomains side by side in one
//! matrix.

use std::ops::Range;

use rayon::prelude::*;

use super::{
    front::FrontFactor,
    pattern::{Contribution, FrontPattern, NO_ROW},
    tree::EliminationTree,
};
use crate::{
    control::Control,
    linear::vector::{CHUNK, Workspace},
};

/// The entries of the workspace that one batch of subdomains takes: 64 kB, which stay in cache.
const BATCH: usize = 1 << 13;
/// With fewer columns, a product would wait for the factor to arrive from memory.
const LEAST_COLUMNS: usize = 24;

/// Each subdomain has a column of the workspace, as long as its front. Columns run by height, then by pattern.
pub struct Substitution {
    /// The batches of each height, and the range of the workspace that they fill.
    levels: Vec<(Vec<FrontBatch>, Range<usize>)>,
    columns: Vec<FrontVector>,
    /// The pivots of each subdomain in turn.
    pub pivots: Vec<u32>,
    /// Where each unknown's pivot is in the workspace.
    places: Vec<u32>,
    workspace: Workspace<Vec<f64>>,
}

struct FrontBatch {
    pattern: usize,
    columns: Range<usize>,
}

#[derive(Clone, Copy, Default)]
struct FrontVector {
    first_pivot: usize,
    /// Where the boundaries of its children start in the workspace.
    children: [usize; 2],
    /// Where its parent's column starts, the parent's pattern, and which child of it this is.
    parent: Option<(usize, usize, usize)>,
}

impl Substitution {
    /// Also gives each pattern's count of subdomains, and where the pivots of its first subdomain start.
    pub fn new(tree: &mut EliminationTree, unknowns: usize) -> (Self, Vec<(usize, usize)>) {
        let pattern_of = |index: usize| &tree.patterns[tree.fronts[index] as usize];
        let mut columns = vec![FrontVector::default(); tree.fronts.len()];
        let mut uses = vec![(0, 0); tree.patterns.len()];
        let mut first_fronts = vec![0; tree.patterns.len()];
        let mut first_pivot = 0;
        for (index, &pattern) in tree.fronts.iter().enumerate() {
            if uses[pattern as usize].0 == 0 {
                (first_fronts[pattern as usize], uses[pattern as usize].1) = (index, first_pivot);
            }
            uses[pattern as usize].0 += 1;
            columns[index].first_pivot = first_pivot;
            first_pivot += pattern_of(index).pivots;
        }
        let mut order: Vec<usize> = (0..columns.len()).collect();
        order.sort_by_key(|&index| (pattern_of(index).height, first_fronts[tree.fronts[index] as usize]));
        let mut starts = vec![0; columns.len()];
        let (mut levels, mut end, mut next) = (Vec::new(), 0, 0);
        for level in order.chunk_by(|&a, &b| pattern_of(a).height == pattern_of(b).height) {
            let (mut batches, start) = (Vec::new(), end);
            for equal in level.chunk_by(|&a, &b| tree.fronts[a] == tree.fronts[b]) {
                let (pattern, size) = (tree.fronts[equal[0]] as usize, pattern_of(equal[0]).size());
                for batch in equal.chunks((BATCH / size.max(1)).max(LEAST_COLUMNS)) {
                    batch.iter().for_each(|&index| (starts[index], end) = (end, end + size));
                    batches.push(FrontBatch { pattern, columns: next..next + batch.len() });
                    next += batch.len();
                }
            }
            levels.push((batches, start..end));
        }
        let places = link(tree, &starts, &mut columns, unknowns);
        let columns = order.iter().map(|&index| columns[index]).collect();
        let pivots = std::mem::take(&mut tree.pivots);
        (Self { levels, columns, pivots, places, workspace: Workspace::default() }, uses)
    }

    /// `load` gives the right-hand side by unknown, and `factor` the factor by pattern.
    pub fn solve<'f>(
        &self,
        patterns: &[FrontPattern],
        factor: impl Fn(usize) -> &'f FrontFactor + Sync,
        load: impl Fn(usize) -> f64 + Sync,
        solution: &mut [f64],
        control: &Control,
    ) {
        self.workspace.with(|work| {
            work.resize(self.levels.last().map_or(0, |level| level.1.end), 0.0);
            for (batches, range) in &self.levels {
                let (below, level) = work.split_at_mut(range.start);
                self.for_each(batches, patterns, level, |pattern, columns, work, scratch| {
                    let FrontPattern { pivots, contributions, .. } = &patterns[pattern];
                    let children = &contributions[..patterns[pattern].children().count()];
                    for (column, values) in columns.iter().zip(work.chunks_exact_mut(patterns[pattern].size())) {
                        let unknowns = &self.pivots[column.first_pivot..][..*pivots];
                        values.iter_mut().zip(unknowns).for_each(|(value, &unknown)| *value = load(unknown as usize));
                        values[*pivots..].fill(0.0);
                        for (Contribution { places, .. }, &start) in children.iter().zip(&column.children) {
                            places.iter().zip(&below[start..]).for_each(|(&to, from)| values[to as usize] += from);
                        }
                    }
                    factor(pattern).forward(work, scratch, control);
                });
            }
            for (batches, range) in self.levels.iter().rev() {
                let (level, above) = work[range.start..].split_at_mut(range.len());
                self.for_each(batches, patterns, level, |pattern, columns, work, scratch| {
                    for (column, values) in columns.iter().zip(work.chunks_exact_mut(patterns[pattern].size())) {
                        let Some((start, parent, child)) = column.parent else { continue };
                        let (source, places) =
                            (&above[start - range.end..], &patterns[parent].contributions[child].places);
                        let boundary = values[patterns[pattern].pivots..].iter_mut();
                        boundary.zip(places).for_each(|(value, &place)| *value = source[place as usize]);
                    }
                    factor(pattern).backward(work, scratch, control);
                });
            }
            let unknowns = solution.par_iter_mut().zip(&self.places).with_min_len(CHUNK);
            unknowns.for_each(|(value, &place)| *value = if place == NO_ROW { 0.0 } else { work[place as usize] });
        });
    }

    fn for_each(
        &self,
        batches: &[FrontBatch],
        patterns: &[FrontPattern],
        mut level: &mut [f64],
        visit: impl Fn(usize, &[FrontVector], &mut [f64], &mut Vec<f64>) + Sync,
    ) {
        let range = |batch: &FrontBatch| level.split_off_mut(..batch.columns.len() * patterns[batch.pattern].size());
        let ranges: Vec<_> = batches.iter().filter_map(range).collect();
        let tasks = batches.par_iter().zip(ranges).with_max_len(batches.len().div_ceil(32));
        tasks.filter(|(_, work)| !work.is_empty()).for_each_init(Vec::new, |scratch, (batch, work)| {
            visit(batch.pattern, &self.columns[batch.columns.clone()], work, scratch);
        });
    }
}

/// Ties each subdomain to its children, and gives each unknown's place in the workspace.
fn link(tree: &EliminationTree, starts: &[usize], columns: &mut [FrontVector], unknowns: usize) -> Vec<u32> {
    let mut places = vec![NO_ROW; unknowns];
    let mut awaiting_parent: Vec<usize> = Vec::new();
    for (index, &pattern) in tree.fronts.iter().enumerate() {
        let own = &tree.patterns[pattern as usize];
        for (which, child) in awaiting_parent.drain(awaiting_parent.len() - own.children().count()..).enumerate() {
            columns[index].children[which] = starts[child] + tree.patterns[tree.fronts[child] as usize].pivots;
            columns[child].parent = Some((starts[index], pattern as usize, which));
        }
        awaiting_parent.push(index);
        let pivots = &tree.pivots[columns[index].first_pivot..][..own.pivots];
        pivots.iter().zip(starts[index]..).for_each(|(&unknown, place)| places[unknown as usize] = place as u32);
    }
    debug_assert_eq!(places.iter().filter(|&&place| place != NO_ROW).count(), tree.pivots.len(), "a pivot is repeated");
    places
}
