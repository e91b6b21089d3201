//! A literal that saves nothing by being true is true only where a row needs it: never if no row has it, and exactly
//! when its partner is false if one binary clause does. This discards solutions.

use super::{Domain, Merges, Program};
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::Lit;

/// Returns whether rows were changed.
pub fn reduce(program: &Program, domain: &Domain, merges: &mut Merges, meter: &mut Meter) -> bool {
    let lits = || (0..2 * program.columns.len()).map(Lit::from_index);
    let mut locks: Vec<usize> = lits().map(|lit| domain.occurrences(lit).len()).collect();
    let mut needs: Vec<i64> = program.rows().map(|row| row.degree).collect();
    let mut unlocked: Vec<Lit> = lits().filter(|lit| locks[lit.index()] == 0).collect();
    meter.spend((locks.len() + needs.len()) as u64);
    while let Some(lit) = unlocked.pop()
        && proceed(3, meter)
    {
        if !merges.remains(lit.var()) || program.objective.difference(lit) < 0 {
            continue;
        }
        merges.fix(!lit);
        for occurrence in domain.occurrences(!lit) {
            let need = &mut needs[occurrence.row as usize];
            if (1..=occurrence.coefficient).contains(need) {
                let row = &program.rows[occurrence.row as usize].row;
                meter.spend(2 + row.terms.len() as u64 / 2);
                for other in row.lits() {
                    locks[other.index()] -= 1;
                    unlocked.extend((locks[other.index()] == 0).then_some(other));
                }
            }
            *need -= occurrence.coefficient;
        }
    }

    // A partner inherits rows and costs, so what was counted for it no longer holds.
    let mut has_inherited = vec![false; program.columns.len()];
    for lit in lits().filter(|&lit| locks[lit.index()] == 1 && program.objective.difference(lit) >= 0) {
        if !proceed(10, meter) {
            break;
        }
        let mut rows = domain.occurrences(lit).iter().map(|occurrence| occurrence.row as usize);
        let Some(row) = rows.find(|&row| needs[row] > 0).map(|row| &program.rows[row].row) else { continue };
        if let ([a, b], 1) = (&row.terms[..], row.degree)
            && !has_inherited[lit.var().index()]
            && row.lits().all(|member| merges.remains(member.var()))
        {
            merges.equate(a.lit, !b.lit);
            row.lits().for_each(|member| has_inherited[member.var().index()] = true);
        }
    }
    false
}
