//! Bisects the grid into boxes, and finds which boxes are equal.
//!
//! An unknown is eliminated in the smallest box that holds every cell and patch touching it. The work here is done
//! on sites: a node with all its fields, or one unknown that only patches touch.

use std::{
    array::from_fn,
    sync::{Mutex, PoisonError},
};

use rustc_hash::FxHashMap;

use super::{
    pattern::{NOWHERE, Part, Pattern, Source},
    span::{LEAF, Span},
};
use crate::{
    failure::Failure,
    linear::{
        pencil::{ravel, unravel},
        problem::Problem,
    },
};

/// The fewest cells in a box whose halves are two tasks.
const TASK: usize = 1 << 13;

pub struct Tree {
    /// Each comes after its halves. Their order depends on the threads, so nothing numerical may.
    pub patterns: Vec<Pattern>,
    /// The pattern of each box, in post-order.
    pub boxes: Vec<u32>,
    /// The pivots of each box in turn.
    pub pivots: Vec<u32>,
}

impl Tree {
    pub fn new<const D: usize>(problem: &Problem<D>) -> Result<Self, Failure> {
        let lattice = problem.lattice();
        let shape = lattice.shape();
        let sites = lattice.unknowns - lattice.nodes * D;
        let mut dissection = Dissection { problem, touches: vec![0; sites], known: Mutex::default() };
        lattice.corners.iter().for_each(|&node| dissection.touches[node as usize] += 1);
        let mut patches = Vec::new();
        for (index, patch) in problem.patches().enumerate() {
            for &unknown in &patch.unknowns {
                let site = dissection.site_of(unknown).0;
                dissection.touches[site as usize] += 1;
            }
            let along = |axis: usize| patch.cells.iter().map(move |&cell| unravel(cell, shape)[axis]);
            let low = from_fn(|axis| along(axis).min().unwrap_or(0));
            let high = from_fn(|axis| along(axis).max().map_or(shape[axis], |last| last + 1));
            patches.push((index, Span { low, high }));
        }
        let mut walk = Walk::default();
        dissection.descend(Span { low: [0; D], high: shape }, patches, &mut walk);
        problem.control.check()?;
        let patterns = dissection.known.into_inner().unwrap_or_else(PoisonError::into_inner).patterns;
        Ok(Self { patterns, boxes: walk.boxes, pivots: walk.pivots })
    }
}

struct Dissection<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    /// How many corners and rows of patches each site has.
    touches: Vec<u32>,
    known: Mutex<Known>,
}

#[derive(Default)]
struct Known {
    patterns: Vec<Pattern>,
    by_key: FxHashMap<Vec<u32>, usize>,
}

/// A site, and how many of its touches lie in a box.
#[derive(Clone, Copy)]
struct Touch {
    site: u32,
    count: u32,
}

/// One task's results and scratch space.
#[derive(Default)]
struct Walk {
    boxes: Vec<u32>,
    pivots: Vec<u32>,
    /// The rims of the boxes that await their parent, then the sites of the present box's other parts.
    stack: Vec<Touch>,
    /// The present box's parts, each with its count of sites on the stack.
    parts: Vec<(Source, usize)>,
    order: Vec<u64>,
    /// The present box's sites, ascending.
    merged: Vec<Touch>,
    /// Each of the parts' sites as a place in `merged`, then all else that tells one box from another.
    key: Vec<u32>,
}

impl<const D: usize> Dissection<'_, D> {
    /// The site and the field.
    fn site_of(&self, unknown: u32) -> (u32, u32) {
        let (nodes, fields) = (self.problem.lattice().nodes as u32, D as u32 + 1);
        if unknown < nodes * fields { (unknown / fields, unknown % fields) } else { (unknown - nodes * D as u32, 0) }
    }

    fn unknowns_at(&self, site: u32) -> std::ops::Range<usize> {
        let (site, nodes) = (site as usize, self.problem.lattice().nodes);
        if site < nodes { site * (D + 1)..(site + 1) * (D + 1) } else { site + nodes * D..site + nodes * D + 1 }
    }

    /// One bit for each free field.
    fn free_at(&self, site: u32) -> u32 {
        self.problem.fixed[self.unknowns_at(site)].iter().rev().fold(0, |mask, &fixed| mask << 1 | u32::from(!fixed))
    }

    fn is_complete(&self, touch: &Touch) -> bool {
        touch.count == self.touches[touch.site as usize]
    }

    /// Leaves the box's rim on the stack, and gives it as a part of its parent.
    fn descend(&self, span: Span<D>, mut patches: Vec<(usize, Span<D>)>, walk: &mut Walk) -> (Source, usize) {
        let start = walk.stack.len();
        if let Some([low, high]) = span.halves().filter(|_| !self.problem.control.is_cancelled()) {
            let [below, above] = [low, high].map(|half| patches.extract_if(.., |(_, on)| half.holds(on)).collect());
            let halves = if span.cells() < TASK {
                (self.descend(low, below, walk), self.descend(high, above, walk))
            } else {
                let mut other = Walk::default();
                let halves = rayon::join(|| self.descend(low, below, walk), || self.descend(high, above, &mut other));
                walk.boxes.append(&mut other.boxes);
                walk.pivots.append(&mut other.pivots);
                walk.stack.append(&mut other.stack);
                halves
            };
            walk.parts.extend([halves.0, halves.1]);
        } else if span.cells() <= LEAF {
            self.push_cells(span, walk);
        }
        for (index, _) in patches {
            let unknowns = &self.problem.patch(index).unknowns;
            walk.stack.extend(unknowns.iter().map(|&unknown| Touch { site: self.site_of(unknown).0, count: 1 }));
            walk.parts.push((Source::Patch(index), unknowns.len()));
        }
        let pattern = self.identify(start, walk);
        walk.boxes.push(pattern as u32);
        walk.parts.clear();
        walk.stack.truncate(start);
        for touch in &walk.merged {
            if self.is_complete(touch) {
                let free = self.unknowns_at(touch.site).filter(|&unknown| !self.problem.fixed[unknown]);
                walk.pivots.extend(free.map(|unknown| unknown as u32));
            } else {
                walk.stack.push(*touch);
            }
        }
        (Source::Half(pattern), walk.stack.len() - start)
    }

    fn push_cells(&self, span: Span<D>, walk: &mut Walk) {
        let pencil = self.problem.operator.pencil;
        let shape = span.shape();
        for first in (0..span.cells()).step_by(shape[0]) {
            let index = unravel(first, shape);
            let first = ravel(from_fn(|axis| span.low[axis] + index[axis]), pencil.lattice.shape());
            for cell in first..first + shape[0] {
                walk.stack.extend(pencil.lattice.nodes_of(cell).iter().map(|&site| Touch { site, count: 1 }));
                walk.parts.push((Source::Cell(pencil.kinds[cell] as usize), 1 << D));
            }
        }
    }

    /// Merges the sites on the stack from `start`, and gives the box's pattern.
    fn identify(&self, start: usize, walk: &mut Walk) -> usize {
        let Walk { stack, parts, order, merged, key, .. } = walk;
        let touches = &stack[start..];
        order.clear();
        order.extend(touches.iter().zip(0..).map(|(touch, place)| u64::from(touch.site) << 32 | place));
        order.sort();
        merged.clear();
        key.clear();
        key.resize(touches.len(), 0);
        for place in order.iter().map(|&entry| entry as u32 as usize) {
            match merged.last_mut() {
                Some(last) if last.site == touches[place].site => last.count += touches[place].count,
                _ => merged.push(touches[place]),
            }
            key[place] = merged.len() as u32 - 1;
        }
        key.extend(merged.iter().map(|touch| self.free_at(touch.site) << 1 | u32::from(self.is_complete(touch))));
        key.extend(parts.iter().flat_map(|&(source, _)| match source {
            Source::Half(pattern) => [0, pattern as u32],
            Source::Cell(kind) => [1, kind as u32],
            Source::Patch(index) => [2, index as u32],
        }));
        key.push(parts.len() as u32);
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&pattern) = known.by_key.get(key) {
            return pattern;
        }
        let mut pattern = self.lay_out(parts, merged, key);
        pattern.height = pattern.halves().map(|half| known.patterns[half].height + 1).max().unwrap_or(0);
        let index = known.patterns.len();
        known.patterns.push(pattern);
        known.by_key.insert(key.clone(), index);
        index
    }

    fn lay_out(&self, parts: &[(Source, usize)], merged: &[Touch], mut slots: &[u32]) -> Pattern {
        let width = |touch: &Touch| self.free_at(touch.site).count_ones();
        let pivots: u32 = merged.iter().filter(|touch| self.is_complete(touch)).map(width).sum();
        let mut next = [pivots, 0];
        let mut site_rows = Vec::with_capacity(merged.len());
        for touch in merged {
            let next = &mut next[usize::from(self.is_complete(touch))];
            site_rows.push((*next, self.free_at(touch.site)));
            *next += width(touch);
        }
        let place = |slot: u32, field: u32| match site_rows[slot as usize] {
            (first, free) if free >> field & 1 == 1 => first + (free & ((1 << field) - 1)).count_ones(),
            _ => NOWHERE,
        };
        let part = |&(source, count): &(Source, usize)| {
            let own;
            (own, slots) = slots.split_at(count);
            let all_fields = own.iter().flat_map(|&slot| (0..=D as u32).map(move |field| place(slot, field)));
            let places = match source {
                Source::Half(_) => all_fields.filter(|&place| place != NOWHERE).collect(),
                Source::Cell(_) => all_fields.collect(),
                Source::Patch(index) => {
                    let fields = self.problem.patch(index).unknowns.iter().map(|&unknown| self.site_of(unknown).1);
                    own.iter().zip(fields).map(|(&slot, field)| place(slot, field)).collect()
                }
            };
            Part { source, places }
        };
        let parts = parts.iter().map(part).collect();
        Pattern { pivots: pivots as usize, rim: (next[0] - pivots) as usize, parts, height: 0 }
    }
}
