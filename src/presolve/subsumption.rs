//! Drops rows that a single other row implies: weaker copies, and rows that any literal of some clause satisfies.

use super::program::rows;
use super::{Domain, Program, retain_rows};
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{Row, Term};

/// The terms that each satisfy the row alone. They are in the order of their literals.
fn saturated(row: &Row) -> &[Term] {
    &row.terms[..row.terms.partition_point(|term| term.coefficient >= row.degree)]
}

/// Returns whether rows were changed.
pub fn reduce(program: &mut Program, domain: &Domain, meter: &mut Meter) -> bool {
    let mut keep = vec![true; program.rows.len()];
    let general: Vec<usize> = (0..keep.len()).filter(|&index| program.rows[index].row.degree > 1).collect();
    let copies = rows::find_parallel(general.iter().map(|&index| &program.rows[index].row), false, 2, meter);
    let signature = |row: &Row| saturated(row).iter().fold(0u128, |bits, term| bits | 1 << (term.lit.0 % 127));
    let signatures: Vec<u128> =
        program.rows().take_while(|row| proceed(4 + row.terms.len(), meter)).map(signature).collect();
    if meter.is_stopped() {
        return false;
    }

    let mut rows_changed = false;
    for (&copy, first) in general.iter().zip(copies).filter_map(|(copy, first)| Some((copy, general[first?]))) {
        // The stronger degree is at least every coefficient too, so the row stays tidy.
        program.rows[first].row.degree = program.rows[first].row.degree.max(program.rows[copy].row.degree);
        program.rows[first].is_tight |= program.rows[copy].is_tight;
        (keep[copy], rows_changed) = (false, true);
    }
    for (index, clause) in program.rows().enumerate().filter(|pair| pair.1.degree == 1) {
        let rarest = clause.lits().map(|lit| domain.occurrences(lit)).min_by_key(|occurrences| occurrences.len());
        let Some(occurrences) = rarest.filter(|_| keep[index]) else { continue };
        let mut work = 10 + clause.terms.len() + occurrences.len();
        for other in occurrences.iter().map(|occurrence| occurrence.row as usize) {
            if signatures[index] & !signatures[other] == 0 && other != index && keep[other] {
                let mut rest = saturated(&program.rows[other].row).iter().inspect(|_| work += 1);
                keep[other] =
                    !clause.lits().all(|lit| rest.find(|term| term.lit >= lit).is_some_and(|term| term.lit == lit));
            }
        }
        if !meter.spend(work as u64 / 3) {
            break;
        }
    }
    retain_rows(program, &keep) || rows_changed
}
