//! One literal dominates another if it costs no more and helps every row at least as much. Some optimum then has the
//! weaker one true only along with the stronger, which often fixes one of them. This discards solutions.

use super::program::domain::Occurrence;
use super::{Domain, Merges, Patience, Program};
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::Lit;

/// Pairs each of `part` with an occurrence of `whole` in the same row that is no smaller, and tells whether any pair
/// and whether all pairs pass `test`.
fn embed(part: &[Occurrence], whole: &[Occurrence], test: impl Fn(usize, i64, i64) -> [bool; 2]) -> Option<[bool; 2]> {
    let mut rest = whole.iter();
    part.iter().try_fold([false, true], |[any, all], small| {
        let large = rest.find(|other| other.row >= small.row)?;
        (large.row == small.row && large.coefficient >= small.coefficient).then(|| {
            let passed = test(small.row as usize, small.coefficient, large.coefficient);
            [any | passed[0], all & passed[1]]
        })
    })
}

/// Returns whether rows were changed.
pub fn reduce(program: &Program, domain: &Domain, merges: &mut Merges, meter: &mut Meter) -> bool {
    let lits = || (0..2 * program.columns.len()).map(Lit::from_index);
    let signature = |lit| domain.occurrences(lit).iter().fold(0u64, |bits, other| bits | 1 << (other.row % 61));
    let signatures: Vec<u64> = lits().map(signature).collect();
    let row = |index: usize| &program.rows[index].row;
    // Whether the row needs one of the two literals, and whether the larger satisfies it alone.
    let test = |index: usize, small, large| [small + large > domain.slack(index), large >= row(index).degree];
    meter.spend(signatures.len() as u64);

    let mut order: Vec<(usize, Lit, &_)> = lits()
        .take_while(|&lit| proceed(5 + 3 * domain.occurrences(lit).len() / 2, meter))
        .filter_map(|lit| {
            let rows = domain.occurrences(lit).iter().map(|occurrence| row(occurrence.row as usize));
            rows.min_by_key(|row| row.terms.len()).map(|row| (row.terms.len(), lit, row))
        })
        .collect();
    order.sort_by_key(|entry| entry.0);
    let mut patience = Patience::new(program, meter);
    for (length, weak, shortest) in order {
        let cost = program.objective.difference(weak);
        let (needed, allowed) = (signatures[weak.index()], signatures[(!weak).index()]);
        let mut work = 20 + length;
        for strong in shortest.lits() {
            if (needed & !signatures[strong.index()]) | (signatures[(!strong).index()] & !allowed) != 0
                || strong == weak
                || program.objective.difference(strong) > cost
                || !merges.remains(strong.var())
            {
                continue;
            }
            if !merges.remains(weak.var()) {
                break;
            }
            work += 10 + domain.occurrences(strong).len();
            if let Some([one_is_true, replaces]) = embed(domain.occurrences(weak), domain.occurrences(strong), test)
                && let Some([one_is_false, _]) = embed(domain.occurrences(!strong), domain.occurrences(!weak), test)
            {
                if one_is_false || (replaces && cost >= 0) {
                    merges.fix(!weak);
                } else if one_is_true {
                    merges.fix(strong);
                }
            }
        }
        meter.spend(work as u64 / 3);
        if !patience.lasts(merges.count(), meter) {
            break;
        }
    }
    false
}
