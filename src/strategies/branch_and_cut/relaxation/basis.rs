//! A basis that is stored for a node's children. It survives rows coming and going.

use super::Relaxation;
use crate::meter::Meter;

pub struct Basis {
    /// The basic ones, with their weights.
    columns: Vec<(u32, f32)>,
    /// Each row of the LP by its serial, in order, with its weight if it is basic.
    rows: Vec<(u64, Option<f32>)>,
}

impl Basis {
    pub fn memory(&self) -> usize {
        size_of_val(&self.columns[..]) + size_of_val(&self.rows[..])
    }

    /// Nothing for a row that was not in the LP.
    fn row(&self, serial: u64) -> Option<Option<f32>> {
        self.rows.binary_search_by_key(&serial, |row| row.0).ok().map(|place| self.rows[place].1)
    }
}

impl Relaxation {
    pub fn basis(&self, meter: &mut Meter) -> Basis {
        let columns = self.lp.column_count();
        let weight = |variable: usize| self.lp.is_basic(variable).then(|| self.lp.weight(variable) as f32);
        let mut rows: Vec<_> =
            self.active.iter().zip(columns..).map(|(row, index)| (row.serial, weight(index))).collect();
        rows.sort_by_key(|row| row.0);
        meter.spend((20 + columns / 4 + rows.len()) as u64);
        Basis { columns: (0..columns).filter_map(|column| Some((column as u32, weight(column)?))).collect(), rows }
    }

    pub fn load(&mut self, basis: &Basis, meter: &mut Meter) {
        let is_tight = |serial: u64| serial != 0 && basis.row(serial) == Some(None);
        let inactive = [&mut self.lazy, &mut self.pool].map(|list| list.extract_if(.., |row| is_tight(row.serial)));
        inactive.into_iter().flatten().collect::<Vec<_>>().into_iter().for_each(|constraint| self.activate(constraint));

        let columns = self.lp.column_count();
        (0..columns).for_each(|column| self.lp.set_basic(column, None));
        basis.columns.iter().for_each(|&(column, weight)| self.lp.set_basic(column as usize, Some(weight.into())));
        for (constraint, index) in self.active.iter().zip(columns..) {
            self.lp.set_basic(index, basis.row(constraint.serial).unwrap_or(Some(1.0)).map(f64::from));
        }
        meter.spend((columns / 3 + 2 * (self.active.len() + self.lazy.len() + self.pool.len())) as u64);
    }
}
