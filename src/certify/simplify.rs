//! Takes facts and pure literals out of the whole problem.
//!
//! A lower bound that holds without a constraint holds with it. So dropping constraints and weakening them needs no
//! argument in the proof, and only has to keep the optimum, as it does for a pure literal that costs nothing.

use num_bigint::BigInt;

use super::Bound;
use super::engine::{Engine, Learning};
use crate::meter::Meter;
use crate::model::{Cost, FlatLists, Lit};
use crate::proof::{Database, Id, Inequality, Number, Proof, Statement};

/// What is left to prove, over the statement's variables.
pub struct Rest {
    pub constraints: Database,
    pub costs: Vec<(Cost, Lit)>,
}

/// Adds what the facts cost to the bound. Nothing is left if they contradict each other.
pub fn simplify(statement: &Statement, bound: &mut Bound, proof: &mut Proof, meter: &mut Meter) -> Option<Rest> {
    let stated = &statement.constraints;
    let mut engine = Engine::new(stated, statement.names.len(), Learning::Clauses, meter.tuning);
    if !engine.settle_facts(proof) {
        bound.contradiction = engine.contradiction;
        return None;
    }
    engine.charge(meter);
    for &(cost, lit) in statement.costs.iter().filter(|term| engine.trail.is_true(term.1)) {
        bound.value += cost;
        bound.parts.push((engine.unit(lit), cost));
    }
    let is_true = pure_literals(statement, &engine);
    let value = |lit: Lit| if is_true[lit.index()] { Some(true) } else { is_true[(!lit).index()].then_some(false) };

    let (mut constraints, mut open, mut hints) = (Database::default(), Vec::new(), Vec::new());
    for (clause, id) in stated.clauses().filter(|entry| !entry.0.iter().any(|lit| is_true[lit.index()])) {
        open.clear();
        hints.clear();
        clause.iter().for_each(|&lit| if value(lit).is_none() { open.push(lit) } else { hints.push(engine.unit(lit)) });
        hints.push(id);
        constraints.add_clause(&open, if hints.len() > 1 { proof.clause(&open, &hints) } else { id });
    }
    stated.rows.iter().for_each(|row| add_simplified(row, value, &engine, &mut constraints, proof));
    stated.wide_rows.iter().for_each(|row| add_simplified(row, value, &engine, &mut constraints, proof));
    Some(Rest { constraints, costs: statement.costs.iter().copied().filter(|term| value(term.1).is_none()).collect() })
}

fn add_simplified<N: Number + Into<BigInt>>(
    (row, id): &(Inequality<N>, Id),
    value: impl Fn(Lit) -> Option<bool> + Copy,
    engine: &Engine,
    constraints: &mut Database,
    proof: &mut Proof,
) {
    if row.weight_of(|lit| value(lit) == Some(true)) < row.degree {
        let mut row = row.clone();
        let id = proof.rewrite(*id, |proof| {
            proof.substitute(&mut row, value, |lit| engine.unit(lit));
            proof.tighten(&mut row);
        });
        constraints.add(row, id);
    }
}

/// By literal: whether it is a fact, or costs nothing and has its negation in no constraint that is left.
fn pure_literals(statement: &Statement, engine: &Engine) -> Vec<bool> {
    let lits = || (0..2 * statement.names.len()).map(Lit::from_index);
    let mut is_true: Vec<bool> = lits().map(|lit| engine.trail.is_true(lit)).collect();
    let clauses = statement.constraints.clauses().map(|entry| entry.0);
    let mut clauses: Vec<&[Lit]> = clauses.filter(|clause| !clause.iter().any(|lit| is_true[lit.index()])).collect();
    let entries =
        clauses.iter().enumerate().flat_map(|(index, clause)| clause.iter().map(move |lit| (lit.index(), index)));
    let occurrences = FlatLists::grouped(is_true.len(), &entries.collect::<Vec<_>>());

    // By literal: how many constraints and costs would like it to be true.
    let mut locks: Vec<usize> = occurrences.iter().map(<[usize]>::len).collect();
    let wide = statement.constraints.wide_rows.iter().flat_map(|row| row.0.lits());
    let rows = statement.constraints.rows.iter().flat_map(|row| row.0.lits());
    rows.chain(wide).chain(statement.costs.iter().map(|term| !term.1)).for_each(|lit| locks[lit.index()] += 1);
    let mut unwanted: Vec<Lit> = lits().filter(|lit| locks[lit.index()] == 0).collect();
    while let Some(lit) = unwanted.pop() {
        if is_true[lit.index()] || std::mem::replace(&mut is_true[(!lit).index()], true) {
            continue;
        }
        for &other in occurrences[(!lit).index()].iter().flat_map(|&index| std::mem::take(&mut clauses[index])) {
            locks[other.index()] -= 1;
            unwanted.extend((locks[other.index()] == 0).then_some(other));
        }
    }
    is_true
}
