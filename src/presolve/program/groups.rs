//! Items grouped by literal, in one allocation.

use std::ops::Index;

use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{FlatLists, Lit, Var};

#[derive(Default)]
pub struct Groups<T> {
    starts: Vec<u32>,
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
        Self { starts, items }
    }
}

impl<T> Groups<T> {
    /// The groups of both literals.
    #[inline]
    pub fn of_var(&self, var: Var) -> &[T] {
        &self.items[self.starts[var.positive().index()] as usize..self.starts[var.positive().index() + 2] as usize]
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.items[..])
    }
}

impl<T> Index<Lit> for Groups<T> {
    type Output = [T];

    #[inline]
    fn index(&self, lit: Lit) -> &[T] {
        &self.items[self.starts[lit.index()] as usize..self.starts[lit.index() + 1] as usize]
    }
}
