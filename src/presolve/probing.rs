//! Tries each column both ways. That finds failed, forced and equivalent literals, and rows that one value
//! oversatisfies, whose coefficients can then be tightened (Savelsbergh).

use std::cmp::Reverse;

use super::program::prober::Prober;
use super::program::rows;
use super::{Domain, Merges, Patience, Program};
use crate::meter::Meter;
use crate::model::{Lit, Row, Var};

/// Returns whether rows were changed.
pub fn reduce(program: &mut Program, domain: &mut Domain, merges: &mut Merges, meter: &mut Meter) -> bool {
    let mut order: Vec<Var> = domain.free_columns().collect();
    order.sort_by_cached_key(|var| {
        Reverse((1 + domain.occurrences(var.lit(true)).len()) * (1 + domain.occurrences(var.lit(false)).len()))
    });
    meter.spend(5 * order.len() as u64);
    let (mut prober, mut changed) = (Prober::new(program.columns.len()), vec![false; program.rows.len()]);
    let (mut forced, mut tightenings, mut patience) = (Vec::new(), 0, Patience::new(program, meter));
    for var in order {
        if !domain.is_free(var) || !merges.remains(var) {
            continue;
        }
        let start = domain.trail().len();
        let outcome = prober.probe(var.positive(), domain, |lit, domain| {
            let occurrences = domain.occurrences(lit).iter().chain(domain.occurrences(!lit));
            for index in occurrences.take_while(|_| domain.trail().len() > start + 1).map(|found| found.row as usize) {
                if tighten(&mut program.rows[index].row, lit, domain, meter) {
                    (changed[index], tightenings) = (true, tightenings + 1);
                }
            }
        });
        match outcome {
            Err(failed) => forced.push(!failed),
            Ok(()) => {
                forced.extend(prober.forced());
                prober.equivalents().for_each(|other| merges.equate(var.positive(), other));
            }
        }
        if !(forced.drain(..).all(|lit| domain.assign(lit)) && domain.propagate()) {
            merges.contradict();
            break;
        }
        domain.charge(meter);
        if !patience.lasts(tightenings + merges.count() + domain.trail().len(), meter) {
            break;
        }
    }
    domain.trail().iter().for_each(|&lit| merges.fix(lit));
    let mut marks = changed.iter();
    program.rows.retain_mut(|inequality| {
        let row = &mut inequality.row;
        marks.next() != Some(&true)
            || rows::tidy(std::mem::take(&mut row.terms), row.degree).map(|new| *row = new).is_some()
    });
    changed.contains(&true)
}

/// If what `lit` implies exceeds the degree, asks for that much whenever it is true.
fn tighten(row: &mut Row, lit: Lit, domain: &Domain, meter: &mut Meter) -> bool {
    if row.degree <= 1 || rows::is_at_most_one(row) {
        return false;
    }
    meter.spend(1 + row.terms.len() as u64 / 4);
    let least: i64 = row.terms.iter().filter(|term| domain.is_true(term.lit)).map(|term| term.coefficient).sum();
    let excess = least - row.degree;
    if excess <= 0 || row.sum() > Row::MAX_SUM {
        return false;
    }
    let Some(term) = row.terms.iter_mut().find(|term| term.lit.var() == lit.var()) else { return false };
    if term.lit == lit {
        term.coefficient = (term.coefficient - excess).max(0);
    } else {
        term.coefficient += excess;
        row.degree += excess;
    }
    true
}
