//! Many short lists in one allocation.

use std::ops::{Index, Range};

use rayon::prelude::*;

use crate::{control::Control, failure::Failure};

/// The lists that one task makes.
const TASK: usize = 1 << 12;

pub struct Lists<T> {
    ends: Vec<usize>,
    pub items: Vec<T>,
}

impl<T: Copy + Default + Send + Sync> Lists<T> {
    /// `fill(scratch, index, items)` appends one list.
    pub fn build<S>(
        count: usize,
        scratch: impl Fn() -> S + Sync + Send,
        fill: impl Fn(&mut S, usize, &mut Vec<T>) + Sync,
        control: &Control,
    ) -> Result<Self, Failure> {
        let task = |scratch: &mut S, first: usize| {
            let mut part = Self { ends: Vec::new(), items: Vec::new() };
            for index in first..count.min(first + TASK) {
                fill(scratch, index, &mut part.items);
                part.ends.push(part.items.len());
            }
            control.check().map(|()| part)
        };
        let parts: Vec<Self> =
            (0..count).into_par_iter().step_by(TASK).map_init(scratch, task).collect::<Result<_, _>>()?;
        let items = Vec::with_capacity(parts.iter().map(|part| part.items.len()).sum());
        let mut whole = Self { ends: Vec::with_capacity(count), items };
        for part in parts {
            whole.ends.extend(part.ends.iter().map(|end| end + whole.items.len()));
            whole.items.extend(part.items);
        }
        Ok(whole)
    }

    /// Sorts (list, item) pairs into `count` lists, keeping their order.
    pub fn gather(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut ends = vec![0; count];
        pairs.clone().for_each(|(list, _)| ends[list] += 1);
        let mut total = 0;
        ends.iter_mut().for_each(|end| (*end, total) = (total, total + *end));
        let mut items = vec![T::default(); total];
        pairs.for_each(|(list, item)| {
            items[ends[list]] = item;
            ends[list] += 1;
        });
        Self { ends, items }
    }
}

impl<T> Lists<T> {
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// Where a list is in `items`.
    #[inline(always)]
    pub fn range(&self, list: usize) -> Range<usize> {
        list.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[list]
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }
}
