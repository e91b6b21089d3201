//! Items grouped by literal, in one allocation.

use std::ops::Index;

use crate::model::Lit;

#[derive(Default)]
pub struct Groups<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// Each group keeps the order of `items`.
    pub fn new(columns: usize, items: impl Iterator<Item = (Lit, T)> + Clone) -> Self {
        let mut starts = vec![0; 2 * columns + 2];
        items.clone().for_each(|(lit, _)| starts[lit.index() + 2] += 1);
        for index in 2..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut grouped = vec![T::default(); starts[2 * columns + 1] as usize];
        items.for_each(|(lit, item)| {
            let next = &mut starts[lit.index() + 1];
            grouped[*next as usize] = item;
            *next += 1;
        });
        Self { starts, items: grouped }
    }
}

impl<T> Index<Lit> for Groups<T> {
    type Output = [T];

    #[inline]
    fn index(&self, lit: Lit) -> &[T] {
        &self.items[self.starts[lit.index()] as usize..self.starts[lit.index() + 1] as usize]
    }
}
