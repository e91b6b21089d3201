//! Splits what is left into parts that share no variable. An optimal model is optimal in each, so each has its own target,
//! and a part that the model gets for nothing needs no proof.

use petgraph::unionfind::UnionFind;

use super::simplify::Rest;
use crate::model::{Cost, Lit, Var};
use crate::proof::{Database, Names, Statement};

/// Its variables are numbered from 0.
#[derive(Default)]
pub struct Part {
    pub names: Names,
    /// By variable: its value in the statement's model.
    pub values: Vec<bool>,
    pub constraints: Database,
    pub costs: Vec<(Cost, Lit)>,
    /// What every model costs at least, which is positive and within the sum of the costs. Without one there is no model.
    pub target: Option<Cost>,
}

impl Part {
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values.get(lit.var().index()).is_some_and(|&value| value == lit.is_positive())
    }
}

/// `cost` is that of the statement's model, and the bound has to rise from `proved` to `goal`.
pub fn split(rest: Rest, statement: &Statement, goal: Option<Cost>, cost: Option<Cost>, proved: Cost) -> Vec<Part> {
    if goal.is_some_and(|goal| goal <= proved) {
        return Vec::new();
    }
    let (count, is_optimal) = (statement.names.len(), cost.is_some() && cost == goal);
    let mut sets = UnionFind::<usize>::new(count);
    let mut is_used = vec![false; count];
    rest.costs.iter().for_each(|term| is_used[term.1.var().index()] = true);
    rest.constraints.for_each(|lits| {
        lits.iter().for_each(|lit| is_used[lit.var().index()] = true);
        lits.windows(2).for_each(|pair| _ = sets.union(pair[0].var().index(), pair[1].var().index()));
    });
    let roots = if is_optimal { sets.into_labeling() } else { vec![0; count] };

    // By root: the index of its part.
    let mut places: Vec<Option<usize>> = vec![None; count.max(1)];
    let mut parts: Vec<Part> = Vec::new();
    if is_optimal {
        for &(cost, lit) in rest.costs.iter().filter(|term| statement.is_true(term.1)) {
            let place = *places[roots[lit.var().index()]].get_or_insert(parts.len());
            parts.resize_with(parts.len().max(place + 1), Part::default);
            *parts[place].target.get_or_insert(0) += cost;
        }
    } else {
        let total: Cost = rest.costs.iter().map(|term| term.0).sum();
        let target = goal.and_then(|goal| goal.checked_sub(proved)).filter(|&target| target <= total);
        (places[0], parts) = (Some(0), vec![Part { target, ..Part::default() }]);
    }

    let mut locals = vec![Var(0); count];
    for index in (0..count).filter(|&index| is_used[index]) {
        if let Some(part) = places[roots[index]].map(|place| &mut parts[place]) {
            locals[index] = part.names.add(statement.names.of(Var::from_index(index)));
            part.values.push(statement.values[index]);
        }
    }
    let place = |first: Option<Lit>| places[first.map_or(0, |lit| roots[lit.var().index()])];
    let local = |lit: Lit| locals[lit.var().index()].lit(lit.is_positive());
    let mut renamed = Vec::new();
    for (clause, id) in rest.constraints.clauses() {
        renamed.clear();
        renamed.extend(clause.iter().copied().map(local));
        place(clause.first().copied()).into_iter().for_each(|place| parts[place].constraints.add_clause(&renamed, id));
    }
    for (row, id) in rest.constraints.rows {
        let Some(place) = place(row.lits().next()) else { continue };
        parts[place].constraints.rows.push((row.renamed(local), id));
    }
    for (row, id) in rest.constraints.wide_rows {
        let Some(place) = place(row.lits().next()) else { continue };
        parts[place].constraints.wide_rows.push((row.renamed(local), id));
    }
    for (cost, lit) in rest.costs {
        place(Some(lit)).into_iter().for_each(|place| parts[place].costs.push((cost, local(lit))));
    }
    // After a stop, the easy parts have been proved.
    parts.sort_by_key(|part| part.values.len());
    parts
}
