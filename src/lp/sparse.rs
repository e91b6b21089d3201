//! Sparse storage for the factors, and the vector that triangular solves work on.

use std::ops::Range;

/// Smaller values are rounding noise.
pub const TINY: f64 = 1e-13;

#[derive(Clone, Copy, Debug, Default)]
pub struct Entry {
    pub index: u32,
    pub value: f64,
}

impl Entry {
    #[inline]
    pub fn new(index: usize, value: f64) -> Self {
        Self { index: index as u32, value }
    }

    #[inline]
    pub fn at(self) -> usize {
        self.index as usize
    }
}

#[derive(Clone, Copy)]
pub struct Triple {
    pub row: u32,
    pub column: u32,
    pub value: f64,
}

/// The rows or the columns of a matrix, in one allocation.
#[derive(Default)]
pub struct Lines {
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

impl Lines {
    #[inline]
    pub fn line(&self, index: usize) -> &[Entry] {
        &self.entries[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.starts.clear();
        self.starts.push(0);
    }

    pub fn push(&mut self, line: impl IntoIterator<Item = Entry>) {
        self.entries.extend(line);
        self.starts.push(self.entries.len() as u32);
    }

    pub fn truncate(&mut self, lines: usize) {
        self.starts.truncate(lines + 1);
        self.entries.truncate(self.starts[lines] as usize);
    }

    /// Replaces the contents by entries that each name their line.
    pub fn fill(&mut self, lines: usize, entries: impl Iterator<Item = (u32, Entry)> + Clone) {
        self.starts.clear();
        self.starts.resize(lines + 2, 0);
        entries.clone().for_each(|(line, _)| self.starts[line as usize + 2] += 1);
        for line in 2..lines + 2 {
            self.starts[line] += self.starts[line - 1];
        }
        self.entries.resize(self.starts[lines + 1] as usize, Entry::default());
        entries.for_each(|(line, entry)| {
            let next = &mut self.starts[line as usize + 1];
            self.entries[*next as usize] = entry;
            *next += 1;
        });
        self.starts.pop();
    }

    pub fn fill_rows(&mut self, lines: usize, triples: &[Triple]) {
        self.fill(
            lines,
            triples.iter().map(|triple| (triple.row, Entry { index: triple.column, value: triple.value })),
        );
    }

    pub fn fill_columns(&mut self, lines: usize, triples: &[Triple]) {
        self.fill(
            lines,
            triples.iter().map(|triple| (triple.column, Entry { index: triple.row, value: triple.value })),
        );
    }
}

/// A vector whose nonzeros are found in order through a bit set, so that a sparse solve needs no graph search.
#[derive(Default)]
pub struct Sweep {
    pub values: Vec<f64>,
    bits: Vec<u64>,
    /// The bits are not kept, and every place is looked at. It may only change while the vector is zero.
    pub dense: bool,
    pub work: u64,
}

impl Sweep {
    pub fn reserve(&mut self, len: usize) {
        self.values.resize(len, 0.0);
        self.bits.resize(len.div_ceil(64), 0);
    }

    #[inline]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        if !self.dense {
            self.bits[index / 64] |= 1 << (index % 64);
        }
    }

    #[inline]
    pub fn add_line(&mut self, line: &[Entry], factor: f64) {
        let values = &mut self.values[..];
        if self.dense {
            self.work += 5 + line.len() as u64;
            line.iter().for_each(|entry| values[entry.at()] += factor * entry.value);
        } else {
            self.work += 7 + 3 * line.len() as u64 / 2;
            let bits = &mut self.bits[..];
            for entry in line {
                values[entry.at()] += factor * entry.value;
                bits[entry.at() / 64] |= 1 << (entry.index % 64);
            }
        }
    }

    #[inline]
    pub fn dot(&mut self, line: &[Entry]) -> f64 {
        self.work += 4 + line.len() as u64;
        let product = |entry: &Entry| self.values[entry.at()] * entry.value;
        let (pairs, rest) = line.as_chunks::<2>();
        let sums = pairs.iter().fold((0.0, 0.0), |sums, [a, b]| (sums.0 + product(a), sums.1 + product(b)));
        sums.0 + sums.1 + rest.first().map_or(0.0, product)
    }

    /// Visits the nonzeros upwards. A visit may change later places.
    #[inline]
    pub fn ascend(&mut self, range: Range<usize>, mut visit: impl FnMut(&mut Self, usize, f64)) {
        let mut look = |this: &mut Self, index: usize| {
            let value = this.values[index];
            if value.abs() > TINY {
                visit(this, index, value);
            } else {
                this.values[index] = 0.0;
            }
        };
        if self.dense {
            self.work += range.len() as u64;
            return range.for_each(|index| look(self, index));
        }
        self.work += range.len() as u64 / 64;
        let mut mask = u64::MAX << (range.start % 64);
        for word in range.start / 64..range.end.div_ceil(64) {
            while self.bits[word] & mask != 0 {
                let bit = (self.bits[word] & mask).trailing_zeros() as usize;
                if 64 * word + bit >= range.end {
                    return;
                }
                mask = !1 << bit;
                look(self, 64 * word + bit);
            }
            mask = u64::MAX;
        }
    }

    /// Visits the nonzeros downwards and leaves zeros. A visit may change earlier places.
    #[inline]
    pub fn drain(&mut self, end: usize, mut visit: impl FnMut(&mut Self, usize, f64)) {
        let mut look = |this: &mut Self, index: usize| {
            let value = std::mem::take(&mut this.values[index]);
            if value.abs() > TINY {
                visit(this, index, value);
            }
        };
        if self.dense {
            self.work += end as u64;
            return (0..end).rev().for_each(|index| look(self, index));
        }
        self.work += end as u64 / 64;
        for word in (0..self.bits.len()).rev() {
            while self.bits[word] != 0 {
                let bit = self.bits[word].ilog2() as usize;
                self.bits[word] ^= 1 << bit;
                look(self, 64 * word + bit);
            }
        }
    }
}
