//! Recovers parity constraints from their clauses, and solves them by sparse Gaussian elimination over GF(2), on which
//! resolution takes exponential time (Urquhart 1987).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::parameters::{ELIMINATION_EFFORT, WIDEST_PARITY};
use super::{Merges, Program};
use crate::meter::Meter;
use crate::model::{Lit, Var};

/// The number of true variables is odd, or even. The variables ascend.
#[derive(Clone, Default)]
struct Parity {
    vars: Vec<Var>,
    is_odd: bool,
}

impl Parity {
    fn plus(&self, other: &Self) -> Self {
        let mut vars = Vec::with_capacity(self.vars.len() + other.vars.len());
        let mut theirs = other.vars.iter().copied().peekable();
        for &var in &self.vars {
            vars.extend(std::iter::from_fn(|| theirs.next_if(|&next| next < var)));
            vars.extend(theirs.next_if_eq(&var).is_none().then_some(var));
        }
        vars.extend(theirs);
        Self { vars, is_odd: self.is_odd != other.is_odd }
    }
}

/// Each clause forbids one assignment to its variables. A parity constraint is all those of one parity.
fn recover(program: &Program, meter: &mut Meter) -> Vec<Parity> {
    let (mut forbidden, mut parities) = (FxHashMap::<[Var; WIDEST_PARITY], u64>::default(), Vec::new());
    for clause in program.rows().filter(|row| row.degree == 1 && (3..=WIDEST_PARITY).contains(&row.terms.len())) {
        if !meter.spend(6) {
            break;
        }
        let (mut key, mut assignment) = ([Var(u32::MAX); WIDEST_PARITY], 0_u32);
        for (place, lit) in clause.lits().enumerate() {
            (key[place], assignment) = (lit.var(), assignment | u32::from(!lit.is_positive()) << place);
        }
        let (seen, len) = (forbidden.entry(key).or_default(), clause.terms.len());
        let is_new = std::mem::replace(seen, *seen | 1 << assignment) != *seen;
        let mut alike = (0..1_u32 << len).filter(|other| other.count_ones() % 2 == assignment.count_ones() % 2);
        if is_new && seen.count_ones() >= 1 << (len - 1) && alike.all(|other| *seen >> other & 1 == 1) {
            parities.push(Parity { vars: key[..len].to_vec(), is_odd: assignment.count_ones() % 2 == 0 });
        }
    }
    parities
}

/// The system in triangular form: no row has the pivot of an earlier one. `None` if it has no solution. If the meter
/// runs out, some rows are left out.
fn eliminate(mut rows: Vec<Parity>, columns: usize, meter: &mut Meter) -> Option<Vec<(Var, Parity)>> {
    // A list may name rows that have lost the variable, so its length is an upper bound.
    let mut occurrences: Vec<Vec<u32>> = vec![Vec::new(); columns];
    rows.iter().zip(0..).for_each(|(row, index)| row.vars.iter().for_each(|var| occurrences[var.index()].push(index)));
    let mut shortest: BinaryHeap<_> =
        rows.iter().enumerate().map(|(index, row)| Reverse((row.vars.len(), index))).collect();
    let mut triangle = Vec::new();
    while let Some(Reverse((len, index))) = shortest.pop().filter(|_| meter.spend(10)) {
        if rows[index].vars.len() != len {
            continue;
        }
        let row = std::mem::take(&mut rows[index]);
        let Some(&pivot) = row.vars.iter().min_by_key(|var| occurrences[var.index()].len()) else {
            (!row.is_odd).then_some(())?;
            continue;
        };
        for other in std::mem::take(&mut occurrences[pivot.index()]) {
            let target = &mut rows[other as usize];
            if target.vars.binary_search(&pivot).is_ok() {
                let gained = row.vars.iter().filter(|var| target.vars.binary_search(var).is_err());
                gained.for_each(|var| occurrences[var.index()].push(other));
                *target = target.plus(&row);
                shortest.push(Reverse((target.vars.len(), other as usize)));
                meter.spend(10 + (len + target.vars.len() / 2) as u64);
            }
        }
        triangle.push((pivot, row));
    }
    Some(triangle)
}

fn triangle(program: &Program, meter: &mut Meter) -> Option<Vec<(Var, Parity)>> {
    let parities = recover(program, meter);
    let (ticks, columns) = (meter.ticks_left().min(1 << 40) + ELIMINATION_EFFORT, program.columns.len());
    if parities.len() < 2 {
        Some(Vec::new())
    } else {
        meter.with_budget(ticks, |meter| eliminate(parities, columns, meter))
    }
}

/// Fixes and merges the variables that the system determines. Returns whether rows were changed.
pub fn reduce(program: &Program, merges: &mut Merges, meter: &mut Meter) -> bool {
    let Some(triangle) = triangle(program, meter) else {
        merges.contradict();
        return false;
    };
    // Each variable as a sum of free ones, one bit for each and the lowest for the constant, as far as the bits last.
    let (mut sums, mut free) = (FxHashMap::<Var, Option<u128>>::default(), 1..u128::BITS);
    let mut holders = FxHashMap::<u128, Lit>::default();
    for (pivot, row) in triangle.iter().rev() {
        let mut sum = Some(u128::from(row.is_odd));
        for &var in row.vars.iter().filter(|&var| var != pivot) {
            let term = *sums.entry(var).or_insert_with(|| {
                free.next().map(|bit| 1 << bit).inspect(|&sum| _ = holders.insert(sum, var.positive()))
            });
            sum = sum.zip(term).map(|(sum, term)| sum ^ term);
        }
        sums.insert(*pivot, sum);
        match (sum, &row.vars[..]) {
            (Some(constant @ (0 | 1)), _) => merges.fix(pivot.lit(constant == 1)),
            (Some(sum), _) => {
                let lit = pivot.lit(sum & 1 == 0);
                merges.equate(lit, *holders.entry(sum & !1).or_insert(lit));
            }
            (None, [a, b]) => merges.equate(a.positive(), b.lit(!row.is_odd)),
            (None, _) => {}
        }
        meter.spend(5 + 3 * row.vars.len() as u64);
    }
    false
}

/// Values that satisfy the parity constraints, for the variables that they have.
pub fn solution(program: &Program, meter: &mut Meter) -> Vec<Lit> {
    let mut values = FxHashMap::<Var, bool>::default();
    for (pivot, row) in triangle(program, meter).unwrap_or_default().into_iter().rev() {
        let others = row.vars.into_iter().filter(|&var| var != pivot);
        let value = others.fold(row.is_odd, |sum, var| sum != *values.entry(var).or_default());
        values.insert(pivot, value);
    }
    values.into_iter().map(|(var, value)| var.lit(value)).collect()
}
