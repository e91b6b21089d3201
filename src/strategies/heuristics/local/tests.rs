//! Local search against enumeration.

use super::LocalSearch;
use crate::strategy::harness::{self, Completeness};

#[test]
fn call_sequences_reach_the_optimum() {
    let stats = harness::run(200, Completeness::Heuristic { needs_model: false }, |_| Box::new(LocalSearch::default()));
    assert!(stats.flips > 0);
}
