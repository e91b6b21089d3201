//! Refutes an inequality by adding equations to it, with the multipliers that presolve finds. It reads the constraints as
//! stated, since saturation would part an equation's two sides.

use rustc_hash::FxHashMap;

use crate::meter::Meter;
use crate::model::{Lit, Row, Term};
use crate::presolve::aggregation::{Equations, targets};
use crate::presolve::program::rows::are_parallel;
use crate::proof::{Id, Proof, Statement};

/// A contradiction, if some inequality and the equations sum to one.
pub fn refute(statement: &Statement, proof: &mut Proof, meter: &mut Meter) -> Option<Id> {
    let stated = &statement.constraints;
    stated.rows.iter().any(|row| row.0.largest() > 1).then_some(())?;
    let term = |&(coefficient, lit): &(i64, Lit)| Term { coefficient, lit };
    let rows = stated
        .rows
        .iter()
        .map(|(row, id)| (Row { terms: row.terms.iter().map(term).collect(), degree: row.degree }, *id));
    let pairs = stated.clauses().filter(|entry| entry.0.len() == 2);
    let rows: Vec<(Row, Id)> =
        rows.chain(pairs.map(|(pair, id)| (Row::at_least(1, pair.iter().copied()), id))).collect();

    // The checker gives the two sides of an equation consecutive numbers.
    let by_id: FxHashMap<Id, &Row> = rows.iter().map(|(row, id)| (*id, row)).collect();
    let begins = |id: Id| by_id.get(&id).zip(by_id.get(&(id + 1))).is_some_and(|(own, next)| are_opposite(own, next));
    let (sides, others): (Vec<_>, Vec<_>) = rows.iter().partition(|(_, id)| begins(*id) || begins(id - 1));
    let (firsts, ids): (Vec<&Row>, Vec<Id>) =
        sides.iter().filter(|side| begins(side.1)).map(|(row, id)| (row, id)).unzip();
    let equations = Equations::new(firsts, statement.names.len(), meter);
    let (target, elimination) = targets(others.iter().map(|(row, id)| (row, *id))).find_map(|(row, id)| {
        Some((id, equations.eliminate(row, meter).filter(|elimination| elimination.is_contradiction())?))
    })?;
    let multiples = elimination.multipliers.iter().map(|&(index, by)| (ids[index] + Id::from(by < 0), by.abs()));
    Some(proof.push_sum(multiples.chain([(target, 1)])).derive())
}

fn are_opposite(one: &Row, other: &Row) -> bool {
    one.degree + other.degree == one.sum() && are_parallel(one, other, true)
}
