//! Grows binary clauses and other at-most-one rows into maximal cliques, and drops those that a clique contains.

use std::cmp::Reverse;

use super::program::conflicts::Conflicts;
use super::program::rows;
use super::{Program, retain_rows};
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::Lit;

/// Returns whether rows were changed.
pub fn reduce(program: &mut Program, meter: &mut Meter) -> bool {
    let mut is_candidate: Vec<bool> = program.rows().map(rows::is_at_most_one).collect();
    if !is_candidate.contains(&true) {
        return false;
    }
    // The two sides of an equality make one row of the LP, which is worth more than a larger clique.
    for (index, opposite) in rows::find_parallel(program.rows(), true, 3, meter).into_iter().enumerate() {
        if let Some(opposite) = opposite {
            (is_candidate[index], is_candidate[opposite]) = (false, false);
        }
    }
    let mut order: Vec<usize> = (0..is_candidate.len()).filter(|&index| is_candidate[index]).collect();
    order.sort_by_key(|&index| Reverse(program.rows[index].row.terms.len()));
    let mut conflicts = Conflicts::new(program.columns.len(), program.rows(), meter);
    if !proceed(2 * program.rows.len(), meter) {
        return false;
    }

    let mut keep = vec![true; program.rows.len()];
    let mut shared = vec![0; conflicts.cliques.len()];
    // By literal: how many of its cliques no larger one contains yet. Favouring those makes the cover small.
    let mut uncovered: Vec<usize> =
        (0..2 * program.columns.len()).map(|index| conflicts.memberships[Lit::from_index(index)].len()).collect();
    let mut has_grown = false;
    for index in order {
        if !keep[index] {
            continue;
        }
        let mut clique: Vec<Lit> = program.rows[index].row.lits().map(|lit| !lit).collect();
        let size = clique.len();
        conflicts.extend(&mut clique, |_, lit| uncovered[lit.index()] as f64);
        is_candidate[index] = false;
        if clique.len() > 2 {
            let touched = || clique.iter().flat_map(|&lit| &conflicts.memberships[lit]).map(|&other| other as usize);
            for other in touched() {
                shared[other] += 1;
                let source = conflicts.sources[other] as usize;
                if shared[other] == conflicts.cliques[other].len() && std::mem::take(&mut is_candidate[source]) {
                    keep[source] = false;
                    conflicts.cliques[other].iter().for_each(|lit| uncovered[lit.index()] -= 1);
                }
            }
            conflicts.work += 4 * touched().inspect(|&other| shared[other] = 0).count() as u64;
        }
        if clique.len() > size {
            program.rows[index].row = rows::at_most_one(&clique);
            has_grown = true;
        }
        if !meter.spend(10 + conflicts.take_ticks()) {
            break;
        }
    }
    retain_rows(program, &keep) || has_grown
}
