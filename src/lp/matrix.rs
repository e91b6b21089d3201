//! The constraint matrix by rows and by columns. Each row keeps the columns that may enter the basis at its front,
//! so that pricing skips the basic and the fixed ones, which deep in a search are nearly all.

use super::sparse::Entry;

#[derive(Clone, Copy)]
pub struct Cell {
    pub index: u32,
    /// Where the same cell is in the crossing line.
    twin: u32,
    pub value: f64,
}

#[derive(Clone, Default)]
pub struct Matrix {
    rows: Vec<Vec<Cell>>,
    columns: Vec<Vec<Cell>>,
    /// By row: how many of its cells belong to priced columns.
    fronts: Vec<u32>,
    priced: Vec<bool>,
    cells: usize,
}

impl Matrix {
    /// Adds empty columns until there are this many.
    pub fn grow(&mut self, columns: usize) {
        self.columns.resize(columns, Vec::new());
        self.priced.resize(columns, false);
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn column_count(&self) -> usize {
        self.columns.len()
    }

    pub fn cell_count(&self) -> usize {
        self.cells
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[Cell] {
        &self.rows[row]
    }

    #[inline]
    pub fn column(&self, column: usize) -> &[Cell] {
        &self.columns[column]
    }

    #[inline]
    pub fn priced_part(&self, row: usize) -> &[Cell] {
        &self.rows[row][..self.fronts[row] as usize]
    }

    #[inline]
    pub fn is_priced(&self, column: usize) -> bool {
        self.priced[column]
    }

    pub fn add_row(&mut self, entries: &[Entry]) {
        let mut cells = Vec::with_capacity(entries.len());
        for front in [true, false] {
            for entry in entries.iter().filter(|entry| self.priced[entry.at()] == front) {
                let column = &mut self.columns[entry.at()];
                column.push(Cell { index: self.rows.len() as u32, twin: cells.len() as u32, value: entry.value });
                cells.push(Cell { index: entry.index, twin: column.len() as u32 - 1, value: entry.value });
            }
            if front {
                self.fronts.push(cells.len() as u32);
            }
        }
        self.cells += cells.len();
        self.rows.push(cells);
    }

    pub fn retain_rows(&mut self, keep: &[bool]) {
        retain_marked(&mut self.rows, keep);
        retain_marked(&mut self.fronts, keep);
        self.columns.iter_mut().for_each(Vec::clear);
        for (row, cells) in self.rows.iter_mut().enumerate() {
            for (place, cell) in cells.iter_mut().enumerate() {
                let column = &mut self.columns[cell.index as usize];
                cell.twin = column.len() as u32;
                column.push(Cell { index: row as u32, twin: place as u32, value: cell.value });
            }
        }
        self.cells = self.rows.iter().map(Vec::len).sum();
    }

    /// Returns the work done.
    pub fn set_priced(&mut self, column: usize, priced: bool) -> u64 {
        if std::mem::replace(&mut self.priced[column], priced) == priced {
            return 0;
        }
        for place in 0..self.columns[column].len() {
            let Cell { index: row, twin: from, .. } = self.columns[column][place];
            let front = &mut self.fronts[row as usize];
            let to = if priced { *front } else { *front - 1 };
            *front = to + u32::from(priced);
            let cells = &mut self.rows[row as usize];
            let other = cells[to as usize];
            cells.swap(from as usize, to as usize);
            self.columns[other.index as usize][other.twin as usize].twin = from;
            self.columns[column][place].twin = to;
        }
        6 * self.columns[column].len() as u64
    }
}

/// Keeps the items whose mark is set. Marks apply to the last items, and the others stay.
pub fn retain_marked<T>(items: &mut Vec<T>, keep: &[bool]) {
    let mut marks = std::iter::repeat_n(&true, items.len() - keep.len()).chain(keep);
    items.retain(|_| marks.next() == Some(&true));
}
