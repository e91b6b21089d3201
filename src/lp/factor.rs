//! The basis as LU factors with Forrest-Tomlin updates.
//!
//! Rows and basic variables are paired in *slots*, numbered in pivot order. An update retires one slot and appends
//! another. It deletes nothing, since a retired slot's zero inverse swallows whatever is sent there, so updates can
//! be taken back by truncation.

use super::elimination::Elimination;
use super::matrix::Matrix;
use super::parameters::*;
use super::proceed;
use super::sparse::{Entry, Lines, TINY, Triple};
use super::sweep::{Lanes, Sweep};
use crate::meter::Meter;

const NONE: u32 = u32::MAX;

#[derive(Clone, Default)]
pub struct Factor {
    size: usize,
    most_updates: usize,
    slot_of_row: Vec<u32>,
    row_of_slot: Vec<u32>,
    slot_of_variable: Vec<u32>,
    variable_of_slot: Vec<u32>,
    /// By slot: one over the pivot.
    inverses: Vec<f64>,
    /// How many of the first slots belong to logicals, which have no columns in U.
    logicals: usize,
    /// The first slot with a column in L.
    lower_start: usize,
    lower_columns: Lines,
    lower_rows: Lines,
    upper_columns: Lines,
    /// Without the columns of updates.
    upper_rows: Lines,
    /// By update: the rows that were added to the retired one, and that slot with its inverse.
    etas: Lines,
    retired: Vec<Entry>,
    spike: Vec<Entry>,
    eta: Vec<Entry>,
    /// One for each kind of solve, since each remembers how dense its results are.
    single: Sweep<f64>,
    double: Sweep<[f64; 2]>,
    transposed: Sweep<f64>,
    elimination: Elimination,
    build_ticks: u64,
    /// The work that updates have added to solves.
    wear: u64,
}

impl Factor {
    /// Factorises the marked variables, and changes the marks if they are no basis. Returns false if stopped.
    pub fn build(&mut self, matrix: &Matrix, basic: &mut [bool], meter: &mut Meter) -> bool {
        let (columns, start) = (matrix.column_count(), meter.ticks());
        (self.size, self.most_updates) = (matrix.row_count(), MOST_UPDATES.get(meter.tuning));
        let structurals: Vec<usize> = (0..columns).filter(|&column| basic[column]).collect();
        let (logical_rows, kernel_rows): (Vec<usize>, Vec<usize>) =
            (0..self.size).partition(|row| basic[columns + row]);
        self.slot_of_row.clear();
        self.slot_of_row.resize(self.size, NONE);
        (0..).zip(&kernel_rows).for_each(|(place, &row)| self.slot_of_row[row] = place);
        self.elimination.triples.clear();
        for (column, &variable) in (0..).zip(&structurals) {
            let cells = matrix.column(variable).iter();
            let triples =
                cells.map(|cell| Triple { row: self.slot_of_row[cell.index as usize], column, value: cell.value });
            self.elimination.triples.extend(triples.filter(|triple| triple.row != NONE));
        }
        if !proceed(self.size + self.elimination.triples.len() / 2, meter)
            || !self.elimination.run(structurals.len().max(kernel_rows.len()), meter)
        {
            return false;
        }

        self.slot_of_row.fill(NONE);
        self.slot_of_variable.clear();
        self.slot_of_variable.resize(basic.len(), NONE);
        self.row_of_slot.clear();
        self.variable_of_slot.clear();
        self.inverses.clear();
        logical_rows.iter().for_each(|&row| self.add_slot(row, columns + row, -1.0));
        for place in 0..self.elimination.pivots.order.len() {
            let Triple { row, column, value } = self.elimination.pivots.order[place];
            self.add_slot(kernel_rows[row as usize], structurals[column as usize], value);
        }
        for &row in &kernel_rows {
            if self.slot_of_row[row] == NONE {
                self.add_slot(row, columns + row, -1.0);
                basic[columns + row] = true;
            }
        }
        structurals.iter().for_each(|&variable| basic[variable] = self.slot_of_variable[variable] != NONE);
        if !proceed(self.size, meter) {
            return false;
        }
        self.store(matrix, &kernel_rows, &structurals, logical_rows.len());
        meter.spend((30 + columns / 8 + self.size + 3 * self.entry_count() / 2) as u64);
        (self.build_ticks, self.wear) = (meter.ticks() - start + matrix.cell_count() as u64 / 3, 0);
        true
    }

    fn add_slot(&mut self, row: usize, variable: usize, pivot: f64) {
        self.slot_of_row[row] = self.inverses.len() as u32;
        self.slot_of_variable[variable] = self.inverses.len() as u32;
        self.row_of_slot.push(row as u32);
        self.variable_of_slot.push(variable as u32);
        self.inverses.push(1.0 / pivot);
    }

    /// Renumbers the factors by slot.
    fn store(&mut self, matrix: &Matrix, kernel_rows: &[usize], structurals: &[usize], logicals: usize) {
        let pivots = &mut self.elimination.pivots;
        for triples in [&mut pivots.lower, &mut pivots.upper] {
            triples.retain_mut(|triple| {
                triple.row = self.slot_of_row[kernel_rows[triple.row as usize]];
                triple.column = self.slot_of_variable[structurals[triple.column as usize]];
                triple.column != NONE
            });
        }
        for column in (logicals as u32..).take(pivots.order.len()) {
            let cells = matrix.column(self.variable_of_slot[column as usize] as usize).iter();
            let triples =
                cells.map(|cell| Triple { row: self.slot_of_row[cell.index as usize], column, value: cell.value });
            pivots.upper.extend(triples.filter(|triple| (triple.row as usize) < logicals));
        }
        self.lower_start = pivots.lower.first().map_or(self.size, |triple| triple.column as usize);
        self.lower_columns.fill_columns(self.size, &pivots.lower);
        self.lower_rows.fill_rows(self.size, &pivots.lower);
        self.upper_columns.fill_columns(self.size, &pivots.upper);
        self.upper_rows.fill_rows(self.size, &pivots.upper);
        self.etas.clear();
        self.retired.clear();
        self.logicals = logicals;
    }

    pub fn entry_count(&self) -> usize {
        self.lower_columns.entry_count() + self.upper_columns.entry_count() + self.etas.entry_count()
    }

    pub fn updates(&self) -> usize {
        self.retired.len()
    }

    pub fn is_full(&self) -> bool {
        self.updates() == self.most_updates
    }

    /// Whether the updates have cost as much as factorising again would.
    pub fn is_worn(&self) -> bool {
        self.wear > self.build_ticks * WORK_PER_TICK
    }

    pub fn take_work(&mut self) -> u64 {
        [&mut self.single.work, &mut self.double.work, &mut self.transposed.work].map(std::mem::take).iter().sum()
    }

    /// Solves `B x = rhs`, where `rhs` is by row and may repeat rows. The result is by basic variable.
    pub fn solve(&mut self, rhs: impl Iterator<Item = Entry>, result: &mut Vec<Entry>) {
        let mut sweep = std::mem::take(&mut self.single);
        self.solve_lower(&mut sweep, rhs);
        self.solve_upper(&mut sweep, result);
        self.single = sweep;
    }

    /// Solves for the entering column and for another right side in one pass.
    pub fn solve_entering(
        &mut self,
        column: impl Iterator<Item = Entry>,
        other: &[Entry],
        result: &mut Vec<Entry<[f64; 2]>>,
    ) {
        let mut sweep = std::mem::take(&mut self.double);
        let first = column.map(|entry| Entry { index: entry.index, value: [entry.value, 0.0] });
        let second = other.iter().map(|entry| Entry { index: entry.index, value: [0.0, entry.value] });
        self.solve_lower(&mut sweep, first.chain(second));
        sweep.copy_first_lane(self.inverses.len(), &mut self.spike);
        self.solve_upper(&mut sweep, result);
        self.double = sweep;
    }

    fn solve_lower<T: Lanes>(&self, sweep: &mut Sweep<T>, rhs: impl Iterator<Item = Entry<T>>) {
        sweep.begin(self.size + self.most_updates);
        rhs.for_each(|entry| sweep.add(self.slot_of_row[entry.at()] as usize, entry.value));
        sweep.ascend(self.lower_start..self.size, |sweep, slot, value| {
            sweep.add_line(self.lower_columns.line(slot), value.times(-1.0));
        });
        for (update, retired) in self.retired.iter().enumerate() {
            let value = std::mem::take(&mut sweep.values[retired.at()]).plus(sweep.dot(self.etas.line(update)));
            if value.is_significant() {
                sweep.add(self.size + update, value);
            }
        }
    }

    fn solve_upper<T: Lanes>(&self, sweep: &mut Sweep<T>, result: &mut Vec<Entry<T>>) {
        result.clear();
        sweep.drain(self.logicals..self.inverses.len(), |sweep, slot, value| {
            if self.inverses[slot] != 0.0 {
                let value = value.times(self.inverses[slot]);
                result.push(Entry { index: self.variable_of_slot[slot], value });
                sweep.add_line(self.upper_columns.line(slot), value.times(-1.0));
            }
        });
        self.retired.iter().for_each(|retired| sweep.values[retired.at()] = T::default());
        sweep.drain_into(&self.variable_of_slot[..self.logicals], -1.0, result);
        sweep.end(result.len(), self.size);
    }

    /// Solves `y B = rhs`, where `rhs` is by basic variable. The result is by row.
    pub fn solve_transposed(&mut self, rhs: impl Iterator<Item = Entry>, result: &mut Vec<Entry>) {
        let sweep = &mut self.transposed;
        sweep.begin(self.size + self.most_updates);
        rhs.for_each(|entry| sweep.add(self.slot_of_variable[entry.at()] as usize, entry.value));
        self.eta.clear();
        sweep.ascend(0..self.size, |sweep, slot, value| {
            let value = value * self.inverses[slot];
            sweep.values[slot] = value;
            if value != 0.0 {
                self.eta.push(Entry::new(slot, value));
                sweep.add_line(self.upper_rows.line(slot), -value);
            }
        });
        for slot in (self.size..self.inverses.len()).filter(|&slot| self.inverses[slot] != 0.0) {
            let value = std::mem::take(&mut sweep.values[slot]) - sweep.dot(self.upper_columns.line(slot));
            if value.abs() > TINY {
                sweep.add(slot, value * self.inverses[slot]);
                self.eta.push(Entry::new(slot, value * self.inverses[slot]));
            }
        }
        for (update, retired) in self.retired.iter().enumerate().rev() {
            let value = std::mem::take(&mut sweep.values[self.size + update]);
            if value.abs() > TINY {
                sweep.add(retired.at(), value);
                sweep.add_line(self.etas.line(update), value);
            }
        }
        result.clear();
        sweep.drain(0..self.inverses.len(), |sweep, slot, value| {
            result.push(Entry { index: self.row_of_slot[slot], value });
            sweep.add_line(self.lower_rows.line(slot), -value);
        });
        sweep.end(result.len(), self.size);
    }

    /// Exchanges two variables, after a transposed solve for the one and [`solve_entering`](Self::solve_entering).
    pub fn update(&mut self, leaving: usize, entering: usize, pivot: f64) {
        let slot = self.slot_of_variable[leaving];
        let inverse = std::mem::take(&mut self.inverses[slot as usize]);
        let others = self.eta.iter().filter(|entry| entry.index != slot);
        self.etas.push(others.map(|entry| Entry { value: entry.value / inverse, ..*entry }));
        self.upper_columns.push(self.spike.iter().copied());
        self.retired.push(Entry { index: slot, value: inverse });
        self.slot_of_variable[entering] = self.inverses.len() as u32;
        self.variable_of_slot.push(entering as u32);
        self.inverses.push(inverse / pivot);
        let spikes = self.upper_columns.entry_count() - self.upper_rows.entry_count();
        self.wear += (2 * self.etas.entry_count() + 2 * spikes + 20 * self.updates()) as u64;
        self.double.work += 2 * (self.eta.len() + self.spike.len()) as u64;
    }

    /// Takes back all but the first `updates` updates.
    pub fn rewind(&mut self, updates: usize) {
        for retired in self.retired.drain(updates..).rev() {
            self.inverses[retired.at()] = retired.value;
            self.slot_of_variable[self.variable_of_slot[retired.at()] as usize] = retired.index;
        }
        self.inverses.truncate(self.size + updates);
        self.variable_of_slot.truncate(self.size + updates);
        self.upper_columns.truncate(self.size + updates);
        self.etas.truncate(updates);
    }
}
