//! Many short lists in one allocation.

use std::ops::{Index, Range};

use crate::memory::{Allowance, Refused};

#[derive(Clone, Debug)]
pub struct FlatLists<T> {
    items: Vec<T>,
    /// Where each list starts, and then where the last one ends.
    starts: Vec<usize>,
}

impl<T> Default for FlatLists<T> {
    fn default() -> Self {
        Self { items: Vec::new(), starts: vec![0] }
    }
}

impl<T: Copy> FlatLists<T> {
    #[inline]
    pub fn push(&mut self, list: &[T]) {
        self.items.extend_from_slice(list);
        self.starts.push(self.items.len());
    }

    /// Makes room for more lists, with so many items in all.
    #[inline]
    pub fn make_room(&mut self, lists: usize, items: usize, allowance: &mut Allowance) -> Result<(), Refused> {
        allowance.reserve(&mut self.items, items)?;
        allowance.reserve(&mut self.starts, lists)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The total length of all lists.
    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    /// The items of a run of lists, one list after another.
    pub fn items(&self, lists: Range<usize>) -> &[T] {
        &self.items[self.starts[lists.start]..self.starts[lists.end]]
    }

    pub fn truncate(&mut self, lists: usize) {
        self.starts.truncate(lists + 1);
        self.items.truncate(self.starts[self.len()]);
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.range(0..self.len())
    }

    pub fn range(&self, lists: Range<usize>) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.starts[lists.start..=lists.end].windows(2).map(|ends| &self.items[ends[0]..ends[1]])
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.starts[..])
    }
}

impl<T: Copy + Default> FlatLists<T> {
    /// That many lists, with each item in the list whose index it comes with.
    pub fn grouped(lists: usize, entries: &[(usize, T)]) -> Self {
        let mut starts = vec![0; lists + 1];
        entries.iter().for_each(|entry| starts[entry.0] += 1);
        (0..lists).for_each(|list| starts[list + 1] += starts[list]);
        let mut items = vec![T::default(); entries.len()];
        for &(list, item) in entries.iter().rev() {
            starts[list] -= 1;
            items[starts[list]] = item;
        }
        Self { items, starts }
    }
}

impl<T> Index<usize> for FlatLists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.starts[list]..self.starts[list + 1]]
    }
}
