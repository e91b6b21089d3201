//! Gaussian elimination on the part of a basis that is not triangular, with pivots chosen for little fill-in
//! (Markowitz, with the threshold test and the short search of Suhl and Suhl).

use super::parameters::*;
use super::sparse::{Entry, TINY, Triple};

const NONE: u32 = u32::MAX;

pub const SMALLEST_PIVOT: f64 = 1e-9;

/// The factors, in the numbering of the input.
#[derive(Clone, Default)]
pub struct Pivots {
    pub order: Vec<Triple>,
    /// The multiple of the pivot row of `column` that was taken from `row`.
    pub lower: Vec<Triple>,
    /// What was left in each pivot row. It may name columns that never became pivots.
    pub upper: Vec<Triple>,
}

/// Lines grouped by their length.
#[derive(Clone, Default)]
struct Buckets {
    heads: Vec<u32>,
    next: Vec<u32>,
    previous: Vec<u32>,
}

impl Buckets {
    fn reset(&mut self, size: usize) {
        self.heads.clear();
        self.heads.resize(size + 1, NONE);
        self.next.resize(size, NONE);
        self.previous.resize(size, NONE);
    }

    fn insert(&mut self, line: usize, length: usize) {
        let head = std::mem::replace(&mut self.heads[length], line as u32);
        (self.next[line], self.previous[line]) = (head, NONE);
        if head != NONE {
            self.previous[head as usize] = line as u32;
        }
    }

    fn remove(&mut self, line: usize, length: usize) {
        debug_assert!(self.of_length(length).any(|other| other == line), "a line changed length inside its bucket");
        let (next, previous) = (self.next[line], self.previous[line]);
        *if previous == NONE { &mut self.heads[length] } else { &mut self.next[previous as usize] } = next;
        if next != NONE {
            self.previous[next as usize] = previous;
        }
    }

    fn of_length(&self, length: usize) -> impl Iterator<Item = usize> {
        let present = |line: u32| (line != NONE).then_some(line as usize);
        std::iter::successors(present(self.heads[length]), move |&line| present(self.next[line]))
    }
}

#[derive(Clone, Default)]
pub struct Nucleus {
    columns: Vec<Vec<Entry>>,
    rows: Vec<Vec<u32>>,
    column_buckets: Buckets,
    row_buckets: Buckets,
    columns_left: usize,
    /// The pivot column divided by the pivot, and where each row is in it.
    multipliers: Vec<Entry>,
    places: Vec<u32>,
    met: Vec<bool>,
    pub work: u64,
}

impl Nucleus {
    /// Rows and columns are numbered below `size`.
    pub fn load(&mut self, size: usize, triples: impl Iterator<Item = Triple>) {
        self.columns.resize(size, Vec::new());
        self.rows.resize(size, Vec::new());
        self.columns.iter_mut().for_each(Vec::clear);
        self.rows.iter_mut().for_each(Vec::clear);
        self.places.resize(size, NONE);
        for Triple { row, column, value } in triples {
            self.columns[column as usize].push(Entry { index: row, value });
            self.rows[row as usize].push(column);
            self.work += 5;
        }
        self.column_buckets.reset(size);
        self.row_buckets.reset(size);
        for line in 0..size {
            self.column_buckets.insert(line, self.columns[line].len());
            self.row_buckets.insert(line, self.rows[line].len());
        }
        self.columns_left = self.columns.iter().filter(|column| !column.is_empty()).count();
    }

    /// Makes one pivot. Returns false if none is left.
    pub fn step(&mut self, pivots: &mut Pivots) -> bool {
        let Some((row, column, value)) = self.choose() else { return false };
        self.eliminate(row, column, value, pivots);
        self.columns_left -= 1;
        true
    }

    fn least_pivot(&self, column: usize) -> f64 {
        let largest = self.columns[column].iter().fold(0.0, |most, entry| super::larger(most, entry.value.abs()));
        super::larger(PIVOT_THRESHOLD * largest, SMALLEST_PIVOT)
    }

    fn choose(&mut self) -> Option<(usize, usize, f64)> {
        let (mut best, mut least_fill, mut searched, mut work) = (None, usize::MAX, 0, 0);
        'search: for length in (1..self.column_buckets.heads.len()).take_while(|_| self.columns_left > 0) {
            for column in self.column_buckets.of_length(length) {
                let least = self.least_pivot(column);
                for entry in self.columns[column].iter().filter(|entry| entry.value.abs() >= least) {
                    let fill = (length - 1) * (self.rows[entry.at()].len() - 1);
                    if fill < least_fill {
                        (best, least_fill) = (Some((entry.at(), column, entry.value)), fill);
                    }
                }
                (searched, work) = (searched + 1, work + 10 + 3 * length);
                if best.is_some() && (searched >= LINES_SEARCHED || least_fill <= (length - 1) * (length - 1)) {
                    break 'search;
                }
            }
            for row in self.row_buckets.of_length(length) {
                for column in self.rows[row].iter().map(|&column| column as usize) {
                    let entries = &self.columns[column];
                    let fill = (length - 1) * (entries.len() - 1);
                    if fill < least_fill {
                        work += 2 * entries.len();
                        let value = entries.iter().find(|entry| entry.at() == row).map_or(0.0, |entry| entry.value);
                        if value.abs() >= self.least_pivot(column) {
                            (best, least_fill) = (Some((row, column, value)), fill);
                        }
                    }
                }
                (searched, work) = (searched + 1, work + 10 + length);
                if best.is_some() && (searched >= LINES_SEARCHED || least_fill <= length * (length - 1)) {
                    break 'search;
                }
            }
        }
        self.work += work as u64;
        best
    }

    fn eliminate(&mut self, row: usize, column: usize, pivot: f64, pivots: &mut Pivots) {
        pivots.order.push(Triple { row: row as u32, column: column as u32, value: pivot });
        self.column_buckets.remove(column, self.columns[column].len());
        self.multipliers.clear();
        for entry in self.columns[column].drain(..) {
            let pattern = &mut self.rows[entry.at()];
            self.row_buckets.remove(entry.at(), pattern.len());
            self.work += 15 + pattern.len() as u64 / 2;
            remove_from(pattern, column as u32);
            if entry.at() != row {
                self.places[entry.at()] = self.multipliers.len() as u32;
                self.multipliers.push(Entry { value: entry.value / pivot, ..entry });
                pivots.lower.push(Triple { row: entry.index, column: column as u32, value: entry.value / pivot });
            }
        }
        self.met.clear();
        self.met.resize(self.multipliers.len(), false);
        while let Some(other) = self.rows[row].pop() {
            let entries = &mut self.columns[other as usize];
            self.column_buckets.remove(other as usize, entries.len());
            self.work += 20 + 3 * (entries.len() + self.multipliers.len()) as u64;
            let place = entries.iter().position(|entry| entry.at() == row).expect("patterns match the columns");
            let factor = entries.swap_remove(place).value;
            pivots.upper.push(Triple { row: row as u32, column: other, value: factor });
            let mut cancelled = false;
            for entry in entries.iter_mut() {
                let place = self.places[entry.at()] as usize;
                if let Some(multiplier) = self.multipliers.get(place) {
                    entry.value -= factor * multiplier.value;
                    self.met[place] = true;
                    cancelled |= entry.value.abs() <= TINY;
                }
            }
            if cancelled {
                // Only the rows of the multipliers are out of their buckets, and so free to change length.
                let is_gone = |entry: &mut Entry| entry.value.abs() <= TINY && self.places[entry.at()] != NONE;
                for entry in entries.extract_if(.., is_gone) {
                    remove_from(&mut self.rows[entry.at()], other);
                }
            }
            for (multiplier, met) in self.multipliers.iter().zip(&mut self.met) {
                if !std::mem::take(met) {
                    entries.push(Entry { value: -factor * multiplier.value, ..*multiplier });
                    self.rows[multiplier.at()].push(other);
                }
            }
            self.column_buckets.insert(other as usize, entries.len());
        }
        for multiplier in &self.multipliers {
            self.places[multiplier.at()] = NONE;
            self.row_buckets.insert(multiplier.at(), self.rows[multiplier.at()].len());
        }
    }
}

fn remove_from(pattern: &mut Vec<u32>, column: u32) {
    if let Some(place) = pattern.iter().position(|&other| other == column) {
        pattern.swap_remove(place);
    }
}

#[cfg(test)]
mod tests {
    use super::{Nucleus, Pivots, Triple};

    /// Equal entries cancel, and the products of small ones are too small to keep.
    #[test]
    fn factors_multiply_to_a_matrix_with_entries_of_any_magnitude() {
        const VALUES: [f64; 8] = [0.0, 0.0, 0.0, 1.0, 1.0, -1.0, 1e-8, 1e-16];
        for seed in 0..2000 {
            let mut random = fastrand::Rng::with_seed(seed);
            let size = random.usize(2..9);
            let mut matrix: Vec<f64> = (0..size * size).map(|_| VALUES[random.usize(..VALUES.len())]).collect();
            let at = |row: u32, column: u32| row as usize * size + column as usize;
            let cells = (0..size as u32).flat_map(|row| (0..size as u32).map(move |column| (row, column)));
            let triples = cells.map(|(row, column)| Triple { row, column, value: matrix[at(row, column)] });
            let (mut nucleus, mut pivots) = (Nucleus::default(), Pivots::default());
            nucleus.load(size, triples.filter(|triple| triple.value != 0.0));
            while nucleus.step(&mut pivots) {}

            for pivot in &pivots.order {
                let own = Triple { value: 1.0, ..*pivot };
                for left in pivots.lower.iter().filter(|entry| entry.column == pivot.column).chain([&own]) {
                    for right in pivots.upper.iter().filter(|entry| entry.row == pivot.row).chain([pivot]) {
                        matrix[at(left.row, right.column)] -= left.value * right.value;
                    }
                }
            }
            assert!(matrix.iter().all(|rest| rest.abs() < 2e-9), "seed {seed} leaves {matrix:?}");
        }
    }
}
