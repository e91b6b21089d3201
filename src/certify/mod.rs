//! The certifying search: proves an answer that a solve has found. It knows the optimum, so it only refutes.
//!
//! The problem is simplified and split into parts. For each part a new variable says that it costs less than it should,
//! and several provers take turns at refuting that.

mod aggregation;
mod cliques;
mod cores;
mod engine;
mod lp;
mod parameters;
mod parts;
mod provers;
mod simplify;

use std::io::{self, Write};

use parts::Part;
use provers::Finding;

use crate::meter::Meter;
use crate::model::Cost;
use crate::proof::{Id, Inequality, Proof, Statement};
use crate::statistics::StrategyStatistics;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Unsatisfiable,
    /// The cost is that of the statement's model.
    Bounds {
        lower: Cost,
        cost: Option<Cost>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The claim, or a weaker one if the meter stopped the search.
    Proved(Claim),
    /// The claim is false, and the proof has no end.
    Wrong,
}

/// `history` tells which strategies found the answer, and so which prover should go first.
pub fn certify(
    statement: &Statement,
    claim: Claim,
    history: &[StrategyStatistics],
    out: &mut dyn Write,
    meter: &mut Meter,
) -> io::Result<Verdict> {
    // No model of the constraints other than the limit costs less than the goal.
    let limit = statement.limit.map(|limit| limit.0);
    let (goal, cost) = match claim {
        Claim::Unsatisfiable => (limit, None),
        Claim::Bounds { cost: Some(cost), .. } if statement.price() != Some(cost) => return Ok(Verdict::Wrong),
        Claim::Bounds { lower, cost } => (Some(limit.map_or(lower, |limit| limit.min(lower))), cost),
    };
    let mut proof = Proof::begin(statement, out);
    let mut bound = Bound { value: statement.floor, parts: Vec::new(), contradiction: None };
    if goal.is_none() {
        bound.contradiction = aggregation::refute(statement, &mut proof, meter);
    }
    if bound.contradiction.is_none() && goal.is_none_or(|goal| goal > bound.value) {
        let parts = simplify::simplify(statement, &mut bound, &mut proof, meter);
        for part in parts.map_or_else(Vec::new, |rest| parts::split(rest, statement, goal, cost, bound.value)) {
            if meter.is_stopped() || proof.has_failed() {
                break;
            }
            if !prove_part(part, history, &mut bound, &mut proof, meter) {
                return Ok(Verdict::Wrong);
            }
        }
    }

    let id = match bound.contradiction {
        Some(id) => id,
        None if bound.parts.is_empty() => proof.propagated(&Inequality::default(), &[]),
        None => proof.push_sum(bound.parts).derive(),
    };
    let reached = goal.filter(|&goal| goal <= bound.value || bound.contradiction.is_some());
    if reached.is_none() && bound.contradiction.is_none() && !meter.is_stopped() && !proof.has_failed() {
        return Ok(Verdict::Wrong);
    }
    let contradiction = match statement.limit {
        _ if claim != Claim::Unsatisfiable => None,
        Some((_, limit)) if reached.is_some() => Some(proof.push_sum([(id, 1i64), (limit, 1)]).derive()),
        _ => None,
    };
    match bound.contradiction.or(contradiction).filter(|_| claim == Claim::Unsatisfiable) {
        Some(id) => proof.conclude_unsatisfiable(statement, id).map(|()| Verdict::Proved(claim)),
        None => {
            let lower = reached.unwrap_or(bound.value);
            proof.conclude_bounds(statement, (lower, id), cost).map(|()| Verdict::Proved(Claim::Bounds { lower, cost }))
        }
    }
}

/// What has been proved of the whole cost.
struct Bound {
    value: Cost,
    /// The sum of these multiples of constraints implies the value.
    parts: Vec<(Id, Cost)>,
    contradiction: Option<Id>,
}

/// Returns false if the part has a model that costs less than its target.
fn prove_part(
    mut part: Part,
    history: &[StrategyStatistics],
    bound: &mut Bound,
    proof: &mut Proof,
    meter: &mut Meter,
) -> bool {
    let first = proof.next_id();
    proof.names = std::mem::take(&mut part.names);
    let reaches = |value: Cost| Inequality { terms: part.costs.clone(), degree: value };
    let cheaper = part.target.map(|target| reaches(target).negated()).map(|row| (proof.define(&row), row));
    proof.suppose(cheaper.as_ref().map(|cheaper| cheaper.0.lit.var()));
    let budget = cheaper.as_ref().map(|(definition, row)| (row.clone(), definition.if_true));
    let finding = provers::refute(&part, budget, history, proof, meter);
    proof.suppose(None);
    let (value, support) = match (finding, part.target) {
        (Finding::Model, _) => return false,
        (Finding::Refuted(id), None) => {
            bound.contradiction = Some(id);
            return true;
        }
        (Finding::Refuted(id), Some(target)) => (target, id),
        (Finding::Bound(value, id), Some(target)) => (value.min(target), id),
        _ => return true,
    };
    let Some((definition, _)) = cheaper else { return true };
    let id = proof.by_contradiction(&reaches(value), |proof, negation| {
        let mut plus = |id: Id| proof.push(negation).push(id).plus().derive();
        vec![plus(definition.if_false), if matches!(finding, Finding::Refuted(_)) { support } else { plus(support) }]
    });
    proof.delete_range(first, id);
    bound.value += value;
    bound.parts.push((id, 1));
    true
}
