//! Recovers at-most-one constraints from binary clauses (Biere, Le Berre, Lonca and Manthey 2014), so that cutting planes
//! and the LP can count.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::engine::{Engine, Learning};
use super::parameters::CLIQUE_EFFORT;
use super::parts::Part;
use crate::meter::Meter;
use crate::model::Lit;
use crate::proof::{Database, Proof};

/// The part's constraints, in which cliques replace the binary clauses that they cover.
pub fn with_cliques(part: &Part, proof: &mut Proof, meter: &mut Meter) -> Database {
    // By literal: those that it excludes, in order.
    let mut rivals: Vec<Vec<Lit>> = vec![Vec::new(); 2 * part.values.len()];
    let mut binaries = Database::default();
    for (clause, id) in part.constraints.clauses() {
        if let [a, b] = *clause {
            rivals[(!a).index()].push(!b);
            rivals[(!b).index()].push(!a);
            binaries.add_clause(clause, id);
        }
    }
    rivals.iter_mut().for_each(|list| list.sort_unstable());
    let mut engine = Engine::new(&binaries, part.values.len(), Learning::Clauses, meter.tuning);
    let mut order: Vec<Lit> =
        (0..rivals.len()).map(Lit::from_index).filter(|lit| rivals[lit.index()].len() > 1).collect();
    order.sort_by_key(|lit| Reverse(rivals[lit.index()].len()));

    let (mut result, mut covered) = (Database::default(), FxHashSet::default());
    let end = meter.ticks() + CLIQUE_EFFORT.0 * part.constraints.size() as u64 + CLIQUE_EFFORT.1;
    for (first, second) in order.iter().flat_map(|&lit| rivals[lit.index()].iter().map(move |&other| (lit, other))) {
        if meter.ticks() > end || meter.is_stopped() {
            break;
        }
        if covered.contains(&(first, second)) {
            continue;
        }
        let (mut clique, mut candidates, mut next) = (vec![first], rivals[first.index()].clone(), Some(second));
        while let Some(lit) = next {
            clique.push(lit);
            engine.ticks += 4 + 2 * candidates.len() as u64;
            candidates.retain(|other| rivals[lit.index()].binary_search(other).is_ok());
            next = candidates.iter().find(|&&other| !covered.contains(&(first, other))).or(candidates.first()).copied();
        }
        if let Some((row, id)) = (clique.len() > 2).then(|| engine.prove_clique(&clique, proof)).flatten() {
            covered.extend(clique.iter().flat_map(|&lit| clique.iter().map(move |&other| (lit, other))));
            engine.ticks += 4 * (clique.len() * clique.len()) as u64;
            result.add(row, id);
        }
        engine.charge(meter);
    }
    engine.forget(proof);
    for (clause, id) in part.constraints.clauses() {
        if !matches!(*clause, [a, b] if covered.contains(&(!a, !b))) {
            result.add_clause(clause, id);
        }
    }
    result.rows.extend_from_slice(&part.constraints.rows);
    result.wide_rows.clone_from(&part.constraints.wide_rows);
    result
}
