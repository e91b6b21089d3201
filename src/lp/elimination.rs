//! LU factorisation of a sparse matrix of any shape and rank. Singletons, which need no arithmetic, go first.

use super::markowitz::{Nucleus, Pivots, SMALLEST_PIVOT};
use super::parameters::WORK_PER_TICK;
use super::sparse::{Entry, Lines, Triple};
use crate::meter::Meter;

#[derive(Clone, Default)]
pub struct Elimination {
    /// The input.
    pub triples: Vec<Triple>,
    pub pivots: Pivots,
    /// By rows and by columns.
    lines: [Lines; 2],
    /// How many entries each line has left; zero once it has its pivot.
    counts: [Vec<u32>; 2],
    singletons: Vec<u32>,
    nucleus: Nucleus,
}

const ROWS: usize = 0;
const COLUMNS: usize = 1;

impl Elimination {
    /// Rows and columns are numbered below `size`. Returns false if the solve was stopped.
    pub fn run(&mut self, size: usize, meter: &mut Meter) -> bool {
        self.pivots.order.clear();
        self.pivots.lower.clear();
        self.pivots.upper.clear();
        self.lines[ROWS].fill_rows(size, &self.triples);
        self.lines[COLUMNS].fill_columns(size, &self.triples);
        for (counts, lines) in self.counts.iter_mut().zip(&self.lines) {
            counts.clear();
            counts.extend((0..size).map(|line| lines.line(line).len() as u32));
        }
        self.take_singletons(COLUMNS);
        self.take_singletons(ROWS);
        meter.spend(2 * self.triples.len() as u64 + 5 * size as u64);

        let [rows, columns] = &self.counts;
        if columns.iter().all(|&count| count == 0) {
            return true;
        }
        let is_left = |triple: &Triple| rows[triple.row as usize] > 0 && columns[triple.column as usize] > 0;
        self.nucleus.load(size, self.triples.iter().copied().filter(is_left));
        while self.nucleus.step(&mut self.pivots) {
            meter.spend(std::mem::take(&mut self.nucleus.work) / WORK_PER_TICK);
            if meter.is_stopped() {
                return false;
            }
        }
        true
    }

    fn take_singletons(&mut self, side: usize) {
        let across = 1 - side;
        self.singletons.extend((0..).zip(&self.counts[side]).filter(|pair| *pair.1 == 1).map(|pair| pair.0));
        while let Some(line) = self.singletons.pop() {
            let is_left = |entry: &&Entry| self.counts[across][entry.at()] > 0;
            let Some(&pivot) = self.lines[side].line(line as usize).iter().find(is_left) else { continue };
            // A small pivot in a row would make large multipliers; the nucleus weighs it against its column.
            if pivot.value.abs() < if side == ROWS { 1e-3 } else { SMALLEST_PIVOT } {
                continue;
            }
            (self.counts[side][line as usize], self.counts[across][pivot.at()]) = (0, 0);
            let (row, column) = if side == ROWS { (line, pivot.index) } else { (pivot.index, line) };
            self.pivots.order.push(Triple { row, column, value: pivot.value });
            for entry in self.lines[across].line(pivot.at()) {
                let count = &mut self.counts[side][entry.at()];
                if *count == 0 {
                    continue;
                }
                *count -= 1;
                if *count == 1 {
                    self.singletons.push(entry.index);
                }
                if side == ROWS {
                    self.pivots.lower.push(Triple { row: entry.index, column, value: entry.value / pivot.value });
                } else {
                    self.pivots.upper.push(Triple { row, column: entry.index, value: entry.value });
                }
            }
        }
    }
}
