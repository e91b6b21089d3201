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
    /// By literal: the free places behind its group. Empty until an item is pushed.
    spares: Vec<u32>,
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
        Self { ranges, items, spares: Vec::new() }
    }

    /// Adds empty groups for new columns.
    pub fn grow(&mut self, columns: usize) {
        self.ranges.resize(2 * columns, [0, 0]);
    }

    /// A full group moves to the end of the allocation and doubles its room, so the places that it leaves behind are
    /// fewer than those that it has.
    pub fn push(&mut self, lit: Lit, item: T) {
        self.spares.resize(self.ranges.len(), 0);
        let ([start, end], spare) = (&mut self.ranges[lit.index()], &mut self.spares[lit.index()]);
        if *spare == 0 {
            let (moved, len) = (self.items.len() as u32, *end - *start);
            self.items.extend_from_within(*start as usize..*end as usize);
            (*start, *end, *spare) = (moved, moved + len, len + 1);
            self.items.resize((*end + *spare) as usize, T::default());
        }
        self.items[*end as usize] = item;
        (*end, *spare) = (*end + 1, *spare - 1);
    }
}

impl<T> Groups<T> {
    /// The groups of both literals.
    #[inline]
    pub fn of_var(&self, var: Var) -> [&[T]; 2] {
        [&self[var.lit(true)], &self[var.lit(false)]]
    }

    /// Moves the items that are not to be kept behind the group's end. Returns how many those are.
    #[inline]
    pub fn hide(&mut self, lit: Lit, mut keeps: impl FnMut(&T) -> bool) -> u32 {
        let [start, end] = &mut self.ranges[lit.index()];
        let (items, mut next) = (&mut self.items[*start as usize..*end as usize], 0);
        let mut len = items.len();
        while next < len {
            if keeps(&items[next]) {
                next += 1;
            } else {
                len -= 1;
                items.swap(next, len);
            }
        }
        let hidden = (items.len() - len) as u32;
        *end -= hidden;
        hidden
    }

    /// Brings back the items that were hidden last, if none has been pushed since.
    #[inline]
    pub fn reveal(&mut self, lit: Lit, count: u32) {
        self.ranges[lit.index()][1] += count;
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.ranges[..]) + size_of_val(&self.items[..]) + size_of_val(&self.spares[..])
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

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::{FlatLists, Groups, Lit};
    use crate::meter::unmetered;

    #[test]
    fn pushes_keep_every_group_in_order_and_in_linear_space() {
        let (mut rng, mut lists, mut expected) = (fastrand::Rng::with_seed(0), FlatLists::default(), vec![vec![]; 8]);
        lists.push(&[1, 4, 1]);
        (expected[1], expected[4]) = (vec![0, 0], vec![0]);
        let mut groups = unmetered(|meter| Groups::new(3, &lists, |list, lit| (Lit::from_index(lit), list), meter));
        groups.grow(4);
        for item in 1..2000 {
            let lit = rng.usize(..8);
            groups.push(Lit::from_index(lit), item);
            expected[lit].push(item);
            assert!((0..8).all(|lit| groups[Lit::from_index(lit)] == expected[lit]));
            assert!(groups.items.len() <= 4 * (3 + item as usize));
        }
    }

    #[test]
    fn hidden_items_come_back_in_reverse_and_leave_other_groups_alone() {
        let (mut lists, lit) = (FlatLists::default(), Lit::from_index(0));
        (0..6).for_each(|_| lists.push(&[0, 1]));
        let mut groups = unmetered(|meter| Groups::new(1, &lists, |list, lit| (Lit::from_index(lit), list), meter));
        let visible = |groups: &Groups<u32>| Vec::from_iter(BTreeSet::from_iter(groups[lit].iter().copied()));
        assert_eq!((groups.hide(lit, |item| item % 2 == 0), groups.hide(lit, |&item| item > 0)), (3, 1));
        assert_eq!(visible(&groups), [2, 4]);
        groups.reveal(lit, 1);
        assert_eq!(visible(&groups), [0, 2, 4]);
        groups.reveal(lit, 3);
        assert_eq!(visible(&groups), [0, 1, 2, 3, 4, 5]);
        assert_eq!(groups[!lit], [0, 1, 2, 3, 4, 5]);
    }
}
