//! Operations on single rows.

use std::cmp::Reverse;
use std::hash::{Hash, Hasher};

use num_integer::Integer;
use rustc_hash::{FxHashMap, FxHasher};

use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{Lit, Row, Term};

/// A row with the same solutions in canonical form, or nothing if it always holds. The variables must be distinct
/// and the coefficients not negative. A row that cannot hold comes back with no terms.
pub fn tidy(mut terms: Vec<Term>, mut degree: i64) -> Option<Row> {
    if degree <= 0 {
        return None;
    }
    terms.retain(|term| term.coefficient > 0);
    let partial = || terms.iter().map(|term| term.coefficient).filter(|&coefficient| coefficient < degree);
    let divisor = if partial().sum::<i64>() < degree {
        terms.retain(|term| term.coefficient >= degree);
        degree
    } else {
        partial().try_fold(0, |divisor: i64, other| Some(divisor.gcd(&other)).filter(|&gcd| gcd > 1)).unwrap_or(1)
    };
    if divisor > 1 {
        terms.iter_mut().for_each(|term| term.coefficient = Integer::div_ceil(&term.coefficient, &divisor));
        degree = Integer::div_ceil(&degree, &divisor);
    }
    terms.iter_mut().for_each(|term| term.coefficient = term.coefficient.min(degree));
    terms.sort_unstable_by_key(|term| (Reverse(term.coefficient), term.lit));
    Some(Row { terms, degree })
}

/// Like [`tidy`], for terms that may repeat a variable.
pub fn merge(mut terms: Vec<Term>, mut degree: i64) -> Option<Row> {
    terms.sort_unstable_by_key(|term| term.lit);
    terms.dedup_by(|next, kept| {
        if next.lit == kept.lit {
            kept.coefficient += next.coefficient;
        } else if next.lit == !kept.lit {
            degree -= kept.coefficient.min(next.coefficient);
            let lit = if next.coefficient > kept.coefficient { next.lit } else { kept.lit };
            *kept = Term { coefficient: (kept.coefficient - next.coefficient).abs(), lit };
        }
        next.lit.var() == kept.lit.var()
    });
    tidy(terms, degree)
}

pub fn clause(lits: impl IntoIterator<Item = Lit>) -> Row {
    let mut row = Row::at_least(1, lits);
    row.terms.sort_unstable_by_key(|term| term.lit);
    row
}

/// At most one of the literals is true.
pub fn at_most_one(lits: &[Lit]) -> Row {
    Row { degree: lits.len() as i64 - 1, ..clause(lits.iter().map(|&lit| !lit)) }
}

pub fn is_at_most_one(row: &Row) -> bool {
    row.terms.len() as i64 == row.degree + 1 && row.terms[0].coefficient == 1
}

/// The row that says that the left side of this one is at most `upper`.
pub fn at_most(row: &Row, upper: i64) -> Option<Row> {
    tidy(row.terms.iter().map(|&term| Term { lit: !term.lit, ..term }).collect(), row.sum() - upper)
}

/// Whether the rows have the same coefficients on the same literals, or on the opposite ones if `negated`.
pub fn are_parallel(one: &Row, other: &Row, negated: bool) -> bool {
    one.terms.iter().map(|&term| Term { lit: term.lit.signed(!negated), ..term }).eq(other.terms.iter().copied())
}

/// For each row of at least `shortest` terms, an earlier one with the same terms, or with the opposite literals if
/// `negated`. If the solve is stopped, some are missed.
pub fn find_parallel<'a>(
    rows: impl Iterator<Item = &'a Row>,
    negated: bool,
    shortest: usize,
    meter: &mut Meter,
) -> Vec<Option<usize>> {
    let hash = |row: &'a Row, keep: bool| {
        let mut hasher = FxHasher::default();
        row.terms.iter().for_each(|term| (term.coefficient, term.lit.signed(keep)).hash(&mut hasher));
        hasher.finish()
    };
    let mut seen: FxHashMap<u64, (usize, &Row)> = FxHashMap::default();
    let earlier = |(index, row): (usize, &'a Row)| {
        if row.terms.len() < shortest || !proceed(10 + row.terms.len(), meter) {
            return None;
        }
        let found = seen.get(&hash(row, !negated)).filter(|other| are_parallel(other.1, row, negated));
        let found = found.map(|other| other.0);
        if found.is_none() {
            seen.insert(hash(row, true), (index, row));
        }
        found
    };
    rows.enumerate().map(earlier).collect()
}

/// The value of a literal at a point.
#[inline]
pub fn value_of(lit: Lit, point: &[f64]) -> f64 {
    (point[lit.var().index()] - f64::from(!lit.is_positive())).abs()
}

#[inline]
pub fn activity(row: &Row, point: &[f64]) -> f64 {
    row.terms.iter().map(|term| term.coefficient as f64 * value_of(term.lit, point)).sum()
}

pub fn norm(row: &Row) -> f64 {
    row.terms.iter().map(|term| term.coefficient as f64 * term.coefficient as f64).sum::<f64>().sqrt()
}

#[inline]
pub fn is_fractional(value: f64) -> bool {
    (value - 0.5).abs() < 0.5 - 1e-6
}
