//! Hides the auxiliary variables of encodings that consist of binary clauses. A ladder or a binary code says "at most
//! one" of literals that are interchangeable, in clauses that are not. The implications that it stands for are.

use super::parameters::PROJECTION_EFFORT;
use crate::model::{FlatLists, Formula, Lit, Var};

/// The formula's binary clauses, with some variables quantified away.
pub struct Projection {
    pub is_hidden: Vec<bool>,
    /// Over the other variables. One with the same literal twice is a unit.
    pub binaries: Vec<[Lit; 2]>,
}

impl Projection {
    /// Hides the variables that have no cost, are not assumed, and occur in binary clauses alone.
    pub fn new(formula: &Formula, assumptions: &[Lit]) -> Self {
        let vars = (0..formula.var_count()).map(Var::from_index);
        let mut is_hidden: Vec<bool> = vars.map(|var| formula.costs().term(var).is_none()).collect();
        let in_clauses = formula.clauses().iter().filter(|clause| clause.len() != 2).flatten().copied();
        let needed = in_clauses.chain(formula.rows().iter().flat_map(|row| row.lits()));
        needed.chain(assumptions.iter().copied()).for_each(|lit| is_hidden[lit.var().index()] = false);

        let binaries: Vec<[Lit; 2]> = formula.clauses().iter().filter_map(|clause| clause.try_into().ok()).collect();
        match resolve(&binaries, &is_hidden, PROJECTION_EFFORT * formula.size(), formula.size()) {
            Some(binaries) => Self { is_hidden, binaries },
            None => Self { is_hidden: vec![false; formula.var_count()], binaries },
        }
    }
}

/// A clause for each path of implications whose inner literals are hidden, unless the steps or clauses are too many.
fn resolve(binaries: &[[Lit; 2]], is_hidden: &[bool], mut steps: usize, most: usize) -> Option<Vec<[Lit; 2]>> {
    let arcs: Vec<_> = binaries.iter().flat_map(|&[a, b]| [((!a).index(), b), ((!b).index(), a)]).collect();
    let implied = FlatLists::grouped(2 * is_hidden.len(), &arcs);
    let (mut resolvents, mut reached_from, mut open) = (Vec::new(), vec![None; implied.len()], Vec::new());
    for start in (0..implied.len()).map(Lit::from_index).filter(|lit| !is_hidden[lit.var().index()]) {
        open.push(start);
        while let Some(lit) = open.pop() {
            steps = steps.checked_sub(implied[lit.index()].len())?;
            for &next in
                implied[lit.index()].iter().filter(|next| reached_from[next.index()].replace(start) != Some(start))
            {
                if is_hidden[next.var().index()] {
                    open.push(next);
                } else if next != start && !start <= next {
                    resolvents.push([!start, next]);
                }
            }
        }
        (resolvents.len() <= most).then_some(())?;
    }
    Some(resolvents)
}
