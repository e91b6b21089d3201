use super::{STRATEGY, look_ahead};
use crate::encode::ClauseSink;
use crate::meter::unmetered;
use crate::model::Lit;
use crate::options::Options;
use crate::oracle::{Answer, Engine, Learning, Oracle};
use crate::strategy::harness::{self, Completeness};

#[test]
fn call_sequences_agree_with_enumeration() {
    assert!(harness::run(300, Completeness::Complete, STRATEGY.build).conflicts > 0);
}

/// Decisions pay for literals until only what the one clause needs is left, and then all others could be hardened.
#[test]
fn hardening_many_literals_on_long_grounds_takes_little_memory() {
    let mut engine = Engine::new(Learning::Clauses, &Options::tiny());
    let lits: Vec<Lit> = (0..3000).map(|_| engine.new_lit()).collect();
    engine.add_clause(&lits[1500..1502]);
    lits.iter().for_each(|&lit| engine.guide(lit));
    engine.start_bound(lits.iter().map(|&lit| (lit, 1)).collect());
    look_ahead(&mut engine, Vec::new());
    engine.tighten_bound(1000);
    assert_eq!(unmetered(|meter| engine.solve(&[], meter)), Answer::Satisfiable);
    assert!(engine.memory() < 1 << 20, "{} bytes", engine.memory());
}
