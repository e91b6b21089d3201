//! Clique cuts (Padberg 1973) count what binary clauses cannot. Heavy cliques among the fractional literals are found
//! greedily, and then made maximal.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Conflicts, Round, rows};
use crate::meter::Meter;
use crate::model::Lit;
use crate::strategies::branch_and_cut::parameters::*;

fn first_member(set: &[u64]) -> Option<usize> {
    set.iter().position(|&word| word != 0).map(|word| 64 * word + set[word].trailing_zeros() as usize)
}

pub fn separate(conflicts: &mut Conflicts, reduced_costs: &[f64], round: &mut Round, meter: &mut Meter) {
    let lits = (0..2 * round.point.len()).map(Lit::from_index);
    let mut nodes: Vec<(f64, Lit)> = lits.map(|lit| (rows::value_of(lit, &round.point), lit)).collect();
    nodes.retain(|&(value, lit)| rows::is_fractional(value) && !conflicts.memberships[lit].is_empty());
    nodes.sort_by(|a, b| b.0.total_cmp(&a.0));
    nodes.truncate(MOST_CLIQUE_LITERALS);
    let words = nodes.len().div_ceil(64);

    let mut members: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
    for (node, &(_, lit)) in nodes.iter().enumerate() {
        conflicts.memberships[lit].iter().for_each(|&clique| members.entry(clique).or_default().push(node));
        meter.spend(10 + 5 * conflicts.memberships[lit].len() as u64);
    }
    let mut neighbours = vec![0u64; nodes.len() * words];
    for clique in members.values() {
        for (&a, &b) in clique.iter().flat_map(|a| clique.iter().map(move |b| (a, b))).filter(|(a, b)| a != b) {
            neighbours[a * words + b / 64] |= 1 << (b % 64);
        }
        if !meter.spend((clique.len() * clique.len() / 6) as u64) {
            break;
        }
    }

    let mut found = FxHashSet::default();
    let mut cliques: Vec<(f64, Vec<Lit>)> = Vec::new();
    for seed in 0..nodes.len() {
        let mut candidates = neighbours[seed * words..][..words].to_vec();
        let mut clique = vec![seed];
        while let Some(node) = first_member(&candidates) {
            candidates.iter_mut().zip(&neighbours[node * words..]).for_each(|(word, other)| *word &= other);
            clique.push(node);
        }
        meter.spend((10 + clique.len() * (4 + words) / 4) as u64);
        let weight = clique.iter().map(|&node| nodes[node].0).sum();
        clique.sort_unstable();
        if weight > LEAST_CLIQUE_WEIGHT && found.insert(clique.clone()) {
            cliques.push((weight, clique.iter().map(|&node| nodes[node].1).collect()));
        }
    }
    cliques.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (_, mut clique) in cliques {
        if meter.spend(conflicts.take_ticks()) {
            let point = &round.point;
            conflicts.extend(&mut clique, |_, lit| rows::value_of(lit, point) - reduced_costs[lit.var().index()].abs());
        }
        let terms = rows::at_most_one(&clique);
        round.offer(rows::merge(terms.terms, terms.degree), meter);
    }
}
