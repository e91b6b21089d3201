//! The vector that triangular solves work on.

use std::ops::Range;

use super::sparse::{Entry, TINY, extend_if};

/// What one place of a vector holds: a number, or one for each of two systems that are solved in one pass.
pub trait Lanes: Copy + Default {
    fn plus(self, other: Self) -> Self;
    fn times(self, factor: f64) -> Self;
    fn first(self) -> f64;
    fn is_significant(self) -> bool;
}

impl Lanes for f64 {
    #[inline]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline]
    fn times(self, factor: f64) -> Self {
        self * factor
    }

    #[inline]
    fn first(self) -> f64 {
        self
    }

    #[inline]
    fn is_significant(self) -> bool {
        self.abs() > TINY
    }
}

impl Lanes for [f64; 2] {
    #[inline]
    fn plus(self, other: Self) -> Self {
        [self[0] + other[0], self[1] + other[1]]
    }

    #[inline]
    fn times(self, factor: f64) -> Self {
        [self[0] * factor, self[1] * factor]
    }

    #[inline]
    fn first(self) -> f64 {
        self[0]
    }

    #[inline]
    fn is_significant(self) -> bool {
        self[0].abs() + self[1].abs() > TINY
    }
}

/// Its nonzeros are found in order through a bit set, so that a sparse solve needs no graph search.
#[derive(Clone, Default)]
pub struct Sweep<T> {
    pub values: Vec<T>,
    bits: Vec<u64>,
    /// The bits are not kept, and every place is looked at.
    is_dense: bool,
    /// The running mean share of nonzeros in results.
    density: f32,
    pub work: u64,
}

impl<T: Lanes> Sweep<T> {
    /// Starts a solve. The vector is zero between solves.
    pub fn begin(&mut self, len: usize) {
        if self.values.len() < len {
            self.values.resize(len, T::default());
            self.bits.resize(len.div_ceil(64), 0);
        }
        self.is_dense = self.density > 0.15;
    }

    pub fn end(&mut self, nonzeros: usize, len: usize) {
        self.density += 0.1 * (nonzeros as f32 / (1 + len) as f32 - self.density);
    }

    #[inline(always)]
    pub fn add(&mut self, index: usize, value: T) {
        self.values[index] = self.values[index].plus(value);
        if !self.is_dense {
            self.bits[index / 64] |= 1 << (index % 64);
        }
    }

    #[inline(always)]
    pub fn add_line(&mut self, line: &[Entry], factor: T) {
        let values = &mut self.values[..];
        if self.is_dense {
            self.work += 8 + line.len() as u64;
            for entry in line {
                values[entry.at()] = values[entry.at()].plus(factor.times(entry.value));
            }
        } else {
            self.work += 10 + 3 * line.len() as u64 / 2;
            let bits = &mut self.bits[..];
            for entry in line {
                values[entry.at()] = values[entry.at()].plus(factor.times(entry.value));
                bits[entry.at() / 64] |= 1 << (entry.index % 64);
            }
        }
    }

    #[inline(always)]
    pub fn dot(&mut self, line: &[Entry]) -> T {
        self.work += 6 + line.len() as u64;
        let product = |entry: &Entry| self.values[entry.at()].times(entry.value);
        let (pairs, rest) = line.as_chunks::<2>();
        let mut sums = (rest.first().map_or(T::default(), product), T::default());
        for [a, b] in pairs {
            sums = (sums.0.plus(product(a)), sums.1.plus(product(b)));
        }
        sums.0.plus(sums.1)
    }

    /// The first place in the range that may not be zero.
    #[inline(always)]
    fn next(&self, range: Range<usize>) -> Option<usize> {
        if self.is_dense {
            return range.into_iter().next();
        }
        let (mut word, mut mask) = (range.start / 64, u64::MAX << (range.start % 64));
        while 64 * word < range.end {
            if self.bits[word] & mask != 0 {
                let index = 64 * word + (self.bits[word] & mask).trailing_zeros() as usize;
                return (index < range.end).then_some(index);
            }
            (word, mask) = (word + 1, u64::MAX);
        }
        None
    }

    /// The last place in the range that may not be zero, which is then taken to be. Later ones must have been taken.
    #[inline(always)]
    fn take_last(&mut self, range: Range<usize>) -> Option<(usize, T)> {
        let mut index = range.clone().next_back()?;
        if !self.is_dense {
            let word =
                range.start / 64 + self.bits[range.start / 64..=index / 64].iter().rposition(|&bits| bits != 0)?;
            index = 64 * word + self.bits[word].ilog2() as usize;
            if index < range.start {
                return None;
            }
            self.bits[word] ^= 1 << (index % 64);
        }
        Some((index, std::mem::take(&mut self.values[index])))
    }

    fn count_scan(&mut self, range: &Range<usize>) {
        self.work += range.len() as u64 / if self.is_dense { 1 } else { 64 };
    }

    /// Visits the nonzeros upwards. A visit may change later places.
    #[inline(always)]
    pub fn ascend(&mut self, mut range: Range<usize>, mut visit: impl FnMut(&mut Self, usize, T)) {
        self.count_scan(&range);
        while let Some(index) = self.next(range.clone()) {
            range.start = index + 1;
            let value = self.values[index];
            if value.is_significant() {
                visit(self, index, value);
            } else {
                self.values[index] = T::default();
            }
        }
    }

    /// Visits the nonzeros downwards and leaves zeros. A visit may change earlier places.
    #[inline(always)]
    pub fn drain(&mut self, mut range: Range<usize>, mut visit: impl FnMut(&mut Self, usize, T)) {
        self.count_scan(&range);
        while let Some((index, value)) = self.take_last(range.clone()) {
            range.end = index;
            if value.is_significant() {
                visit(self, index, value);
            }
        }
    }

    /// Drains the first places, one for each name, into a list.
    #[inline(always)]
    pub fn drain_into(&mut self, names: &[u32], factor: f64, list: &mut Vec<Entry<T>>) {
        if self.is_dense {
            self.work += 3 * names.len() as u64 / 2;
            let values = self.values[..names.len()].iter_mut().map(std::mem::take).zip(names);
            extend_if(
                list,
                values.map(|(value, &index)| (Entry { index, value: value.times(factor) }, value.is_significant())),
            );
        } else {
            self.drain(0..names.len(), |sweep, index, value| {
                sweep.work += 3;
                list.push(Entry { index: names[index], value: value.times(factor) });
            });
        }
    }

    /// Lists the first lane's nonzeros among the first `len` places.
    pub fn copy_first_lane(&mut self, len: usize, list: &mut Vec<Entry>) {
        list.clear();
        if self.is_dense {
            self.work += len as u64;
            let values = self.values[..len].iter().map(|value| value.first()).enumerate();
            extend_if(list, values.map(|(index, value)| (Entry::new(index, value), value.is_significant())));
        } else {
            self.ascend(0..len, |_, index, value| list.push(Entry::new(index, value.first())));
            self.work += 3 * list.len() as u64;
            list.retain(|entry| entry.value != 0.0);
        }
    }
}
