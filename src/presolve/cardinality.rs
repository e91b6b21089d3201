//! Recovers cardinality constraints from clauses, so that cutting planes and the LP can count (Biere, Le Berre, Lonca
//! and Manthey 2014). At-most-one constraints in binary clauses are left to [`cliques`](super::cliques).

use rustc_hash::{FxHashMap, FxHashSet};

use super::parameters::{LONGEST_SUBSET, SMALLEST_IMPLIED_CLIQUE};
use super::program::rows;
use super::{Domain, Patience, Program, retain_rows};
use crate::meter::Meter;
use crate::model::{Lit, Row};

/// A short clause's literals in order, padded.
type Key = [Lit; LONGEST_SUBSET];

fn key(lits: impl Iterator<Item = Lit>) -> Key {
    let mut key = [Lit(u32::MAX); LONGEST_SUBSET];
    key.iter_mut().zip(lits).for_each(|(slot, lit)| *slot = lit);
    key.sort_unstable();
    key
}

/// Whether every subset of that size passes the test.
fn all_subsets(lits: &[Lit], size: usize, chosen: &mut Vec<Lit>, test: &mut impl FnMut(&[Lit]) -> bool) -> bool {
    if size == 0 {
        return test(chosen);
    }
    (size - 1..lits.len()).all(|last| {
        chosen.push(lits[last]);
        let passes = all_subsets(&lits[..last], size - 1, chosen, test);
        chosen.pop();
        passes
    })
}

/// If every `k` of some literals form a clause, at most `k - 1` of them are false. Returns whether rows were changed.
pub fn reduce_subsets(program: &mut Program, domain: &Domain, meter: &mut Meter) -> bool {
    let is_short = |row: &Row| row.degree == 1 && (3..=LONGEST_SUBSET).contains(&row.terms.len());
    let short = program.rows().enumerate().filter(|pair| is_short(pair.1));
    let clauses: FxHashMap<Key, usize> =
        short.take_while(|_| meter.spend(5)).map(|(index, row)| (key(row.lits()), index)).collect();
    let (mut keep, mut recovered) = (vec![true; program.rows.len()], Vec::new());
    let mut patience = Patience::new(program, meter);
    for (index, clause) in program.rows().enumerate().filter(|pair| is_short(pair.1)) {
        if !patience.lasts(recovered.len(), meter) {
            break;
        }
        let Some(rarest) = clause.lits().min_by_key(|&lit| domain.occurrences(lit).len()).filter(|_| keep[index])
        else {
            continue;
        };
        let (mut lits, len, mut work): (Vec<Lit>, _, _) = (clause.lits().collect(), clause.terms.len(), 0);
        for other in domain.occurrences(rarest).iter().map(|occurrence| &program.rows[occurrence.row as usize].row) {
            work += 1;
            let mut new = other.lits().filter(|&lit| clause.lits().all(|member| member.var() != lit.var()));
            let is_neighbour = is_short(other) && other.terms.len() == len;
            let Some(candidate) = is_neighbour.then(|| new.next().filter(|_| new.next().is_none())).flatten() else {
                continue;
            };
            let mut is_clause = |subset: &[Lit]| {
                work += 4;
                clauses.contains_key(&key(subset.iter().copied()))
            };
            if lits.iter().all(|lit| lit.var() != candidate.var())
                && all_subsets(&lits, len - 1, &mut vec![candidate], &mut is_clause)
            {
                lits.push(candidate);
            }
        }
        meter.spend(5 + work);
        if lits.len() > len + 1 {
            all_subsets(&lits, len, &mut Vec::new(), &mut |subset| {
                clauses.get(&key(subset.iter().copied())).into_iter().for_each(|&covered| keep[covered] = false);
                true
            });
            recovered.push(Row { degree: (lits.len() + 1 - len) as i64, ..rows::clause(lits) });
        }
    }
    retain_rows(program, &keep);
    let has_changed = !recovered.is_empty();
    program.rows.extend(recovered.into_iter().map(Into::into));
    has_changed
}

/// Finds literals that exclude each other through the auxiliary variables of an encoding. Only those of long clauses
/// count, since counting needs something to count against. Returns whether rows were changed.
pub fn reduce_implied(program: &mut Program, domain: &mut Domain, meter: &mut Meter) -> bool {
    let mut is_wanted = vec![false; 2 * program.columns.len()];
    let long = program.rows().filter(|row| row.degree == 1 && row.terms.len() > 3);
    long.flat_map(Row::lits).for_each(|lit| is_wanted[lit.index()] = true);
    let wanted: Vec<Lit> = (0..is_wanted.len()).filter(|&index| is_wanted[index]).map(Lit::from_index).collect();
    // Every encoding has a binary clause for each of its literals.
    if program.rows().filter(|row| row.terms.len() == 2).count() < wanted.len() / 2 {
        return false;
    }

    // Each literal's exclusions, and whether a row of its own states each already.
    let mut exclusions: FxHashMap<Lit, FxHashMap<Lit, bool>> = FxHashMap::default();
    for &lit in &wanted {
        if domain.decide(lit) {
            let excluded =
                domain.trail().iter().map(|&other| !other).filter(|&other| other != !lit && is_wanted[other.index()]);
            exclusions.insert(lit, excluded.map(|other| (other, false)).collect());
        }
        let work = 5 + 2 * domain.trail().len() as u64;
        domain.undo_level();
        domain.charge(meter);
        if !meter.spend(work) {
            break;
        }
    }
    for row in program
        .rows()
        .filter(|row| rows::is_at_most_one(row))
        .take_while(|row| meter.spend(row.terms.len().pow(2) as u64))
    {
        mark_stated(&mut exclusions, &row.lits().map(|lit| !lit).collect::<Vec<_>>());
    }

    let count = program.rows.len();
    for &seed in &wanted {
        let unstated = |(&lit, &is_stated): (&Lit, &bool)| (!is_stated).then_some(lit);
        while let Some(mut candidates) =
            exclusions.get(&seed).map(|own| own.iter().filter_map(unstated).collect::<Vec<_>>())
            && !candidates.is_empty()
            && meter.spend(10 * candidates.len() as u64)
        {
            // Of two encodings that the seed is in, the first candidate chooses one.
            candidates.sort_unstable();
            let (mut clique, mut vars) = (vec![seed], FxHashSet::from_iter([seed.var()]));
            let first = candidates[0];
            for candidate in candidates {
                let Some(theirs) = exclusions.get(&candidate) else { continue };
                if clique[1..].iter().all(|member| theirs.contains_key(member)) && vars.insert(candidate.var()) {
                    clique.push(candidate);
                }
            }
            meter.spend(clique.len().pow(2) as u64);
            mark_stated(&mut exclusions, &[seed, first]);
            mark_stated(&mut exclusions, &clique);
            if clique.len() >= SMALLEST_IMPLIED_CLIQUE.get(meter.tuning) {
                program.rows.push(rows::at_most_one(&clique).into());
            }
        }
    }
    program.rows.len() > count
}

fn mark_stated(exclusions: &mut FxHashMap<Lit, FxHashMap<Lit, bool>>, clique: &[Lit]) {
    for member in clique {
        let Some(own) = exclusions.get_mut(member) else { continue };
        clique.iter().for_each(|&other| _ = own.entry(other).and_modify(|is_stated| *is_stated = true));
    }
}
