//! Substitutes equations into long inequalities, in integers, to see whether what is left can hold at all.
//!
//! Word-level arithmetic comes as equations with coefficients too far apart for the LP to add up, while the sum of
//! them says something simple: often that some literals exceed others which they imply.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::parameters::ROWS_AGGREGATED;
use super::program::rows;
use super::{Domain, Merges, Program};
use crate::meter::Meter;
use crate::model::{Lit, Row, Term, Var};

/// The coefficients of the true columns sum to at least `degree`.
#[derive(Default)]
struct Sum {
    coefficients: FxHashMap<Var, i128>,
    degree: i128,
}

impl Sum {
    fn add(&mut self, row: &Row, multiplier: i128) {
        self.degree += multiplier * i128::from(row.degree);
        for term in &row.terms {
            let amount = multiplier * i128::from(term.coefficient);
            *self.coefficients.entry(term.lit.var()).or_default() +=
                if term.lit.is_positive() { amount } else { -amount };
            self.degree -= if term.lit.is_positive() { 0 } else { amount };
        }
    }

    fn into_row(self) -> Option<Row> {
        let negative: i128 = self.coefficients.values().map(|&coefficient| coefficient.min(0)).sum();
        let total: i128 = self.coefficients.values().map(|coefficient| coefficient.abs()).sum();
        if total > Row::MAX_SUM.into() {
            return None;
        }
        let term = |(var, coefficient): (Var, i128)| Term {
            coefficient: coefficient.abs() as i64,
            lit: var.lit(coefficient > 0),
        };
        rows::tidy(
            self.coefficients.into_iter().map(term).collect(),
            (self.degree - negative).clamp(0, total + 1) as i64,
        )
    }
}

/// Returns whether rows were changed.
pub fn reduce(program: &Program, domain: &mut Domain, merges: &mut Merges, meter: &mut Meter) -> bool {
    let row = |index: usize| &program.rows[index].row;
    let mut targets: Vec<usize> = (0..program.rows.len()).filter(|&index| row(index).degree > 1).collect();
    targets.retain(|&index| row(index).terms.first().is_some_and(|term| term.coefficient > 1));
    if targets.is_empty() {
        return false;
    }
    let mut is_equation = vec![false; program.rows.len()];
    let mut is_side = is_equation.clone();
    for (index, opposite) in rows::find_parallel(program.rows(), true, 2, meter).into_iter().enumerate() {
        if let Some(opposite) = opposite.filter(|&other| row(index).degree + row(other).degree == row(index).sum()) {
            (is_equation[opposite], is_side[opposite], is_side[index]) = (true, true, true);
        }
    }
    targets.retain(|&index| !is_side[index]);
    targets.sort_by_key(|&index| Reverse(row(index).degree));
    for &target in targets.iter().take(if is_side.contains(&true) { ROWS_AGGREGATED } else { 0 }) {
        let derived = substitute(program, domain, row(target), is_equation.clone(), meter);
        if derived.is_some_and(|derived| is_refuted(&derived, domain, meter)) {
            merges.contradict();
        }
    }
    false
}

/// Cancels each column that only one unused equation has, until there is none.
fn substitute(
    program: &Program,
    domain: &Domain,
    target: &Row,
    mut unused: Vec<bool>,
    meter: &mut Meter,
) -> Option<Row> {
    let mut sum = Sum::default();
    sum.add(target, 1);
    let mut queue: Vec<Var> = target.lits().map(Lit::var).collect();
    let mut has_changed = false;
    while let Some(var) = queue.pop() {
        let signed = |sign: bool| domain.occurrences(var.lit(sign)).iter().map(move |occurrence| (occurrence, sign));
        if !meter.spend(5 + (signed(true).len() + signed(false).len()) as u64 / 4) {
            return None;
        }
        let mut equations = signed(true).chain(signed(false)).filter(|pair| unused[pair.0.row as usize]);
        let (Some((occurrence, sign)), None) = (equations.next(), equations.next()) else { continue };
        let pivot = i128::from(if sign { occurrence.coefficient } else { -occurrence.coefficient });
        let (coefficient, equation) = (sum.coefficients[&var], &program.rows[occurrence.row as usize].row);
        // Products below 2^90 leave room for any number of additions.
        let is_small =
            (coefficient / pivot).abs().checked_mul(equation.sum().into()).is_some_and(|size| size < 1 << 90);
        if coefficient != 0 && coefficient % pivot == 0 && is_small {
            sum.add(equation, -coefficient / pivot);
            (unused[occurrence.row as usize], has_changed) = (false, true);
            queue.extend(equation.lits().map(Lit::var));
        }
    }
    has_changed.then(|| sum.into_row()).flatten()
}

/// Whether pairs of literals that exclude each other cost the row more than its slack. A pair costs what it takes from
/// each of its two coefficients.
fn is_refuted(row: &Row, domain: &mut Domain, meter: &mut Meter) -> bool {
    let mut slack = row.sum() - row.degree;
    let mut left: FxHashMap<Lit, i64> = row.terms.iter().map(|term| (term.lit, term.coefficient)).collect();
    for lit in row.terms.iter().rev().map(|term| term.lit) {
        if slack < 0 || !(domain.charge(meter) && meter.has_budget()) {
            break;
        }
        let mut own = left[&lit];
        if domain.decide(lit) {
            meter.spend(domain.trail().len() as u64);
            for &implied in domain.trail() {
                if let Some(other) = left.get_mut(&!implied) {
                    let taken = own.min(*other);
                    (own, *other, slack) = (own - taken, *other - taken, slack - taken);
                }
            }
        } else {
            slack -= std::mem::take(&mut own);
        }
        left.insert(lit, own);
        domain.undo_level();
    }
    slack < 0
}
