//! Aggregation (Achterberg and others 2020): substitutes equations into long inequalities, in integers, to see whether
//! what is left can hold at all.
//!
//! Word-level arithmetic comes as equations with coefficients too far apart for the LP to add up, while the sum of
//! them says something simple: often that some literals exceed others which they imply.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::parameters::ROWS_AGGREGATED;
use super::program::rows;
use super::{Domain, Merges, Program};
use crate::meter::Meter;
use crate::model::{FlatLists, Lit, Row, Term, Var};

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

/// An inequality with multiples of equations added to it.
pub struct Elimination {
    sum: Sum,
    /// Each with the index of its equation.
    pub multipliers: Vec<(usize, i128)>,
}

impl Elimination {
    pub fn is_contradiction(&self) -> bool {
        self.sum.coefficients.values().map(|&coefficient| coefficient.max(0)).sum::<i128>() < self.sum.degree
    }
}

/// Rows that hold with equality.
pub struct Equations<'a> {
    rows: Vec<&'a Row>,
    /// By variable: each equation that has it, with the coefficient of its positive literal.
    occurrences: FlatLists<(usize, i64)>,
}

impl<'a> Equations<'a> {
    pub fn new(rows: Vec<&'a Row>, var_count: usize, meter: &mut Meter) -> Self {
        let signed = |term: &Term| if term.lit.is_positive() { term.coefficient } else { -term.coefficient };
        let entries: Vec<_> = (rows.iter().enumerate())
            .flat_map(|(index, row)| row.terms.iter().map(move |term| (term.lit.var().index(), (index, signed(term)))))
            .collect();
        meter.spend((var_count + 2 * entries.len()) as u64);
        Self { rows, occurrences: FlatLists::grouped(var_count, &entries) }
    }

    /// Cancels each variable that only one unused equation has, until there is none.
    pub fn eliminate(&self, target: &Row, meter: &mut Meter) -> Option<Elimination> {
        let (mut sum, mut multipliers, mut unused) = (Sum::default(), Vec::new(), vec![true; self.rows.len()]);
        sum.add(target, 1);
        let mut queue: Vec<Var> = target.lits().map(Lit::var).collect();
        while let Some(var) = queue.pop() {
            let occurrences = &self.occurrences[var.index()];
            meter.spend(5 + occurrences.len() as u64 / 4).then_some(())?;
            let mut equations = occurrences.iter().filter(|occurrence| unused[occurrence.0]);
            let (Some(&(index, pivot)), None) = (equations.next(), equations.next()) else { continue };
            let (coefficient, pivot, equation) = (sum.coefficients[&var], i128::from(pivot), self.rows[index]);
            // Products below 2^90 leave room for any number of additions.
            let is_small =
                (coefficient / pivot).abs().checked_mul(equation.sum().into()).is_some_and(|size| size < 1 << 90);
            if coefficient != 0 && coefficient % pivot == 0 && is_small {
                sum.add(equation, -coefficient / pivot);
                multipliers.push((index, -coefficient / pivot));
                unused[index] = false;
                queue.extend(equation.lits().map(Lit::var));
            }
        }
        (!multipliers.is_empty()).then_some(Elimination { sum, multipliers })
    }
}

fn is_weighted(row: &Row) -> bool {
    row.degree > 1 && row.terms.iter().any(|term| term.coefficient > 1)
}

/// Of inequalities, each with a label, those that are worth an elimination.
pub fn targets<'a, T>(rows: impl Iterator<Item = (&'a Row, T)>) -> impl Iterator<Item = (&'a Row, T)> {
    let mut targets: Vec<_> = rows.filter(|target| is_weighted(target.0)).collect();
    targets.sort_by_key(|target| Reverse(target.0.degree));
    targets.into_iter().take(ROWS_AGGREGATED)
}

/// Returns whether rows were changed.
pub(super) fn reduce(program: &Program, domain: &mut Domain, merges: &mut Merges, meter: &mut Meter) -> bool {
    if !program.rows().any(is_weighted) {
        return false;
    }
    let row = |index: usize| &program.rows[index].row;
    let (mut is_equation, mut is_side) = (vec![false; program.rows.len()], vec![false; program.rows.len()]);
    for (index, opposite) in rows::find_parallel(program.rows(), true, 2, meter).into_iter().enumerate() {
        if let Some(opposite) = opposite.filter(|&other| row(index).degree + row(other).degree == row(index).sum()) {
            (is_equation[opposite], is_side[opposite], is_side[index]) = (true, true, true);
        }
    }
    let mut equations = None;
    for (target, _) in targets(program.rows().zip(is_side).filter(|pair| !pair.1)) {
        let equations = equations.get_or_insert_with(|| {
            let rows = program.rows().zip(&is_equation).filter(|pair| *pair.1).map(|pair| pair.0);
            Equations::new(rows.collect(), program.columns.len(), meter)
        });
        let derived = equations.eliminate(target, meter).and_then(|elimination| elimination.sum.into_row());
        if derived.is_some_and(|derived| is_refuted(&derived, domain, meter)) {
            merges.contradict();
        }
    }
    false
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
