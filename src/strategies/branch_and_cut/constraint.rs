//! A row as the LP sees it: with two sides, and scaled.

use crate::lp::{Entry, Simplex, proceed};
use crate::meter::Meter;
use crate::model::Row;
use crate::presolve::program::Inequality;
use crate::presolve::program::rows;

#[derive(Clone)]
pub struct Constraint {
    pub row: Row,
    /// The most that the left side may be; `sum` if nothing limits it.
    pub upper: i64,
    pub sum: i64,
    /// The left side when all columns are false.
    pub offset: i64,
    /// What the LP's copy is multiplied by.
    pub scale: f64,
    pub is_cut: bool,
    /// For how many solves it has not mattered.
    pub age: u32,
    /// Names it in a stored basis. Zero until it first enters the LP.
    pub serial: u64,
    /// Its dual value at the root as the first-order method last had it, on that method's scale.
    pub estimate: f32,
    /// For an equation: the multiple of it that the simplex has taken from the objective.
    pub shift: f64,
}

impl Constraint {
    pub fn new(row: Row, is_cut: bool) -> Self {
        let offset = row.terms.iter().filter(|term| !term.lit.is_positive()).map(|term| term.coefficient).sum();
        let (sum, scale) =
            (row.sum().max(row.degree), 1.0 / row.terms.first().map_or(1.0, |term| term.coefficient as f64));
        Self { row, upper: sum, sum, offset, scale, is_cut, age: 0, serial: 0, estimate: 0.0, shift: 0.0 }
    }

    /// Merges opposite rows into ranges. Each constraint comes with whether it is tight. If the solve is
    /// stopped, some are missing.
    pub fn from_rows(inequalities: Vec<Inequality>, meter: &mut Meter) -> Vec<(Self, bool)> {
        let opposites = rows::find_parallel(inequalities.iter().map(|inequality| &inequality.row), true, 3, meter);
        let (mut constraints, mut places) = (Vec::<(Self, bool)>::new(), Vec::<usize>::new());
        for (Inequality { row, is_tight, dual }, opposite) in inequalities.into_iter().zip(opposites) {
            if !proceed(8 + row.terms.len() / 2, meter) {
                break;
            }
            places.push(constraints.len());
            match opposite.map(|index| &mut constraints[places[index]]) {
                Some((range, tight)) if range.sum - row.degree >= range.row.degree => {
                    range.upper = range.upper.min(range.sum - row.degree);
                    *tight |= is_tight;
                    range.shift -= dual;
                }
                _ => constraints.push((Self { shift: dual, ..Self::new(row, false) }, is_tight)),
            }
        }
        constraints
    }

    /// The constraint as rows again. The sign of `dual` tells which side is tight, if any is.
    pub fn to_rows(&self, is_tight: bool, dual: f64) -> impl Iterator<Item = Inequality> + use<> {
        let upper = if self.is_range() { rows::at_most(&self.row, self.upper) } else { None };
        let at_upper = upper.is_some() && dual < 0.0;
        let lower = Inequality { row: self.row.clone(), is_tight: is_tight && !at_upper, dual: dual.max(0.0) };
        let upper = upper.map(|row| Inequality { row, is_tight: is_tight && at_upper, dual: (-dual).max(0.0) });
        std::iter::once(lower).chain(upper)
    }

    pub fn is_range(&self) -> bool {
        self.upper < self.sum
    }

    pub fn is_equality(&self) -> bool {
        self.upper == self.row.degree
    }

    pub fn add_to(&self, lp: &mut Simplex, entries: &mut Vec<Entry>) {
        entries.clear();
        entries.extend(self.row.terms.iter().map(|term| {
            let value = term.coefficient as f64 * self.scale;
            Entry::new(term.lit.var().index(), if term.lit.is_positive() { value } else { -value })
        }));
        let side = |bound: i64| (bound - self.offset) as f64 * self.scale;
        lp.add_row(entries, side(self.row.degree), if self.is_range() { side(self.upper) } else { f64::INFINITY });
    }

    /// By how much a point violates the scaled constraint; not positive if it holds.
    pub fn violation(&self, point: &[f64]) -> f64 {
        let activity = rows::activity(&self.row, point);
        (self.row.degree as f64 - activity).max(activity - self.upper as f64) * self.scale
    }
}
