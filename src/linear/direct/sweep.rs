//! The order of a solve: up the tree and down again, with equal boxes side by side in one matrix.

use std::ops::Range;

use rayon::prelude::*;

use super::{
    front::Factor,
    pattern::{NOWHERE, Pattern},
    tree::Tree,
};
use crate::{
    control::Control,
    linear::vector::{CHUNK, Spare},
};

/// The entries of the workspace that one batch of boxes takes, unless that makes it too narrow for a fast product.
const BATCH: usize = 1 << 13;
const NARROWEST: usize = 24;

/// Each box has a column of the workspace, as long as its front. Columns run by height, then by pattern.
pub struct Sweep {
    /// The batches of each height, and the stretch of the workspace that they fill.
    levels: Vec<(Vec<Batch>, Range<usize>)>,
    columns: Vec<Column>,
    /// The pivots of each box in turn.
    pivots: Vec<u32>,
    /// Where each unknown's pivot is in the workspace.
    places: Vec<u32>,
    workspace: Spare<Vec<f64>>,
}

struct Batch {
    pattern: usize,
    columns: Range<usize>,
}

#[derive(Clone, Copy, Default)]
struct Column {
    first_pivot: usize,
    /// Where the rims of its halves start in the workspace.
    halves: [usize; 2],
    /// Where its parent's column starts, the parent's pattern, and which half of it this is.
    parent: Option<(usize, usize, usize)>,
}

impl Sweep {
    /// Also gives each pattern's count of boxes, and where the pivots of its first box start.
    pub fn new(tree: &mut Tree, unknowns: usize) -> (Self, Vec<(usize, usize)>) {
        let pattern_of = |index: usize| &tree.patterns[tree.boxes[index] as usize];
        let mut columns = vec![Column::default(); tree.boxes.len()];
        let mut uses = vec![(0, 0); tree.patterns.len()];
        let mut first_boxes = vec![0; tree.patterns.len()];
        let mut first_pivot = 0;
        for (index, &pattern) in tree.boxes.iter().enumerate() {
            if uses[pattern as usize].0 == 0 {
                (first_boxes[pattern as usize], uses[pattern as usize].1) = (index, first_pivot);
            }
            uses[pattern as usize].0 += 1;
            columns[index].first_pivot = first_pivot;
            first_pivot += pattern_of(index).pivots;
        }
        let mut order: Vec<usize> = (0..columns.len()).collect();
        order.sort_by_key(|&index| (pattern_of(index).height, first_boxes[tree.boxes[index] as usize]));
        let mut starts = vec![0; columns.len()];
        let (mut levels, mut end, mut next) = (Vec::new(), 0, 0);
        for level in order.chunk_by(|&a, &b| pattern_of(a).height == pattern_of(b).height) {
            let (mut batches, start) = (Vec::new(), end);
            for equal in level.chunk_by(|&a, &b| tree.boxes[a] == tree.boxes[b]) {
                let size = pattern_of(equal[0]).size();
                for batch in equal.chunks((BATCH / size.max(1)).max(NARROWEST)) {
                    batch.iter().for_each(|&index| (starts[index], end) = (end, end + size));
                    batches.push(Batch { pattern: tree.boxes[batch[0]] as usize, columns: next..next + batch.len() });
                    next += batch.len();
                }
            }
            levels.push((batches, start..end));
        }
        let places = link(tree, &starts, &mut columns, unknowns);
        let columns = order.iter().map(|&index| columns[index]).collect();
        (Self { levels, columns, pivots: std::mem::take(&mut tree.pivots), places, workspace: Spare::default() }, uses)
    }

    pub fn pivots(&self) -> &[u32] {
        &self.pivots
    }

    /// `load` gives the right-hand side by unknown, and `factor` the factor by pattern.
    pub fn solve<'f>(
        &self,
        patterns: &[Pattern],
        factor: impl Fn(usize) -> &'f Factor + Sync,
        load: impl Fn(usize) -> f64 + Sync,
        solution: &mut [f64],
        control: &Control,
    ) {
        self.workspace.with(|work| {
            work.resize(self.levels.last().map_or(0, |level| level.1.end), 0.0);
            for (batches, stretch) in &self.levels {
                let (below, level) = work.split_at_mut(stretch.start);
                self.for_each(batches, patterns, level, |pattern, columns, work, scratch| {
                    let Pattern { pivots, parts, .. } = &patterns[pattern];
                    let halves = &parts[..patterns[pattern].halves().count()];
                    for (column, values) in columns.iter().zip(work.chunks_exact_mut(patterns[pattern].size())) {
                        let unknowns = &self.pivots[column.first_pivot..][..*pivots];
                        values.iter_mut().zip(unknowns).for_each(|(value, &unknown)| *value = load(unknown as usize));
                        values[*pivots..].fill(0.0);
                        for (half, &start) in halves.iter().zip(&column.halves) {
                            half.places.iter().zip(&below[start..]).for_each(|(&to, from)| values[to as usize] += from);
                        }
                    }
                    factor(pattern).forward(work, scratch, control);
                });
            }
            for (batches, stretch) in self.levels.iter().rev() {
                let (level, above) = work[stretch.start..].split_at_mut(stretch.len());
                self.for_each(batches, patterns, level, |pattern, columns, work, scratch| {
                    for (column, values) in columns.iter().zip(work.chunks_exact_mut(patterns[pattern].size())) {
                        let Some((start, parent, half)) = column.parent else { continue };
                        let (source, places) = (&above[start - stretch.end..], &patterns[parent].parts[half].places);
                        let rim = values[patterns[pattern].pivots..].iter_mut();
                        rim.zip(places).for_each(|(value, &place)| *value = source[place as usize]);
                    }
                    factor(pattern).backward(work, scratch, control);
                });
            }
            let unknowns = solution.par_iter_mut().zip(&self.places).with_min_len(CHUNK);
            unknowns.for_each(|(value, &place)| *value = if place == NOWHERE { 0.0 } else { work[place as usize] });
        });
    }

    fn for_each(
        &self,
        batches: &[Batch],
        patterns: &[Pattern],
        mut level: &mut [f64],
        visit: impl Fn(usize, &[Column], &mut [f64], &mut Vec<f64>) + Sync,
    ) {
        let stretch = |batch: &Batch| level.split_off_mut(..batch.columns.len() * patterns[batch.pattern].size());
        let stretches: Vec<_> = batches.iter().filter_map(stretch).collect();
        let tasks = batches.par_iter().zip(stretches).with_max_len(batches.len().div_ceil(32));
        tasks.filter(|(_, work)| !work.is_empty()).for_each_init(Vec::new, |scratch, (batch, work)| {
            visit(batch.pattern, &self.columns[batch.columns.clone()], work, scratch);
        });
    }
}

/// Ties each box to its halves, and gives each unknown's place in the workspace.
fn link(tree: &Tree, starts: &[usize], columns: &mut [Column], unknowns: usize) -> Vec<u32> {
    let mut places = vec![NOWHERE; unknowns];
    let mut orphans: Vec<usize> = Vec::new();
    for (index, &pattern) in tree.boxes.iter().enumerate() {
        let own = &tree.patterns[pattern as usize];
        for (half, child) in orphans.drain(orphans.len() - own.halves().count()..).enumerate() {
            columns[index].halves[half] = starts[child] + tree.patterns[tree.boxes[child] as usize].pivots;
            columns[child].parent = Some((starts[index], pattern as usize, half));
        }
        orphans.push(index);
        let pivots = &tree.pivots[columns[index].first_pivot..][..own.pivots];
        pivots.iter().zip(starts[index]..).for_each(|(&unknown, place)| places[unknown as usize] = place as u32);
    }
    places
}
