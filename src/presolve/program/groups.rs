//! Items grouped by literal, in one allocation.

use std::ops::Index;

use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{FlatLists, Lit, Var};

#[derive(Clone, Default)]
pub struct Groups<T> {
    /// By literal: where its group starts and ends.
    ranges: Vec<[u32; 2]>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// Each group keeps the order of the lists. If the solve is stopped, all groups are empty.
    pub fn new<S: Copy>(
        columns: usize,
        lists: &FlatLists<S>,
        item: impl Fn(u32, S) -> (Lit, T),
        meter: &mut Meter,
    ) -> Self {
        let mut starts = vec![0; 2 * columns + 2];
        let mut visit = |visit: &mut dyn FnMut(u32, &[S])| {
            lists.iter().zip(0..).all(|(list, index)| {
                visit(index, list);
                proceed(1 + list.len() / 2, meter)
            })
        };
        let mut items = vec![T::default(); lists.item_count()];
        let is_counted =
            visit(&mut |index, list| list.iter().for_each(|&entry| starts[item(index, entry).0.index() + 2] += 1));
        for index in 2..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut place = |index: u32, list: &[S]| {
            for (lit, item) in list.iter().map(|&entry| item(index, entry)) {
                let next = &mut starts[lit.index() + 1];
                items[*next as usize] = item;
                *next += 1;
            }
        };
        if !(is_counted && visit(&mut place)) {
            starts.fill(0);
        }
        let ranges = starts.windows(2).take(2 * columns).map(|ends| [ends[0], ends[1]]).collect();
        Self { ranges, items }
    }

    /// Adds empty groups for new columns.
    pub fn grow(&mut self, columns: usize) {
        self.ranges.resize(2 * columns, [0, 0]);
    }

    /// Moves the group to the end of the allocation, and adds the item to it. Its old place is lost.
    pub fn push(&mut self, lit: Lit, item: T) {
        let ([start, end], len) = (self.ranges[lit.index()], self.items.len() as u32);
        if end < len {
            self.items.extend_from_within(start as usize..end as usize);
        }
        self.items.push(item);
        self.ranges[lit.index()] = [if end < len { len } else { start }, self.items.len() as u32];
    }

    /// With the places that are lost.
    pub fn capacity(&self) -> usize {
        self.items.len()
    }
}

impl<T> Groups<T> {
    /// The groups of both literals.
    #[inline]
    pub fn of_var(&self, var: Var) -> [&[T]; 2] {
        [&self[var.lit(true)], &self[var.lit(false)]]
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.ranges[..]) + size_of_val(&self.items[..])
    }
}

impl<T> Index<Lit> for Groups<T> {
    type Output = [T];

    #[inline]
    fn index(&self, lit: Lit) -> &[T] {
        let [start, end] = self.ranges[lit.index()];
        &self.items[start as usize..end as usize]
    }
}
