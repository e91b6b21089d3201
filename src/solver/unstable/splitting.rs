//! Splits a stated problem for other processes: into parts that share no variable, and into cubes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::{IndexMap, IndexSet};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxBuildHasher;

use crate::error::Result;
use crate::model::{Constraint, Cost, Literal, Objective};
use crate::solver::Solver;

/// One thing that the next solve must satisfy or pay for.
#[derive(Clone, Copy)]
enum Item<'a> {
    Clause(&'a [Literal]),
    Hard(&'a Constraint),
    Soft(&'a Constraint, Cost),
    Term(Cost, Literal),
    Product(Cost, &'a [Literal]),
}

impl Item<'_> {
    fn read_literals(self, literals: &mut Vec<Literal>) {
        literals.clear();
        match self {
            Self::Clause(own) | Self::Product(_, own) => literals.extend(own),
            Self::Hard(constraint) | Self::Soft(constraint, _) => constraint.for_each_literal(|x| literals.push(x)),
            Self::Term(_, literal) => literals.push(literal),
        }
    }

    fn cost(self) -> f64 {
        match self {
            Self::Clause(_) | Self::Hard(_) => 0.0,
            Self::Soft(_, cost) | Self::Term(cost, _) | Self::Product(cost, _) => cost.unsigned_abs() as f64,
        }
    }
}

/// Assumptions and removable constraints count as hard.
fn items(solver: &Solver) -> impl Iterator<Item = Item<'_>> {
    let (problem, pending) = (&solver.problem, &solver.pending);
    let assumed = pending.softs.iter().filter_map(|&id| Some(&problem.softs()[problem.stated_soft_index(id).ok()?]));
    let required = problem.held().chain(assumed).map(|soft| &soft.constraint);
    let weighted = problem.softs().iter().filter(|soft| soft.weight > 0);
    (problem.clauses().iter().chain(pending.literals.chunks(1)).map(Item::Clause))
        .chain(problem.constraints().iter().chain(required).map(Item::Hard))
        .chain(weighted.map(|soft| Item::Soft(&soft.constraint, soft.weight)))
        .chain(problem.literal_costs().map(|(cost, literal)| Item::Term(cost, literal)))
        .chain(problem.product_costs().iter().map(|(cost, factors)| Item::Product(*cost, factors)))
}

/// Which part each variable belongs to.
struct Partition {
    variables: IndexSet<u32, FxBuildHasher>,
    parts: Vec<usize>,
    count: usize,
}

impl Partition {
    /// Deals out the connected components, largest first, each to the part that is smallest so far.
    fn new(solver: &Solver, most: usize) -> Self {
        let (mut variables, mut sets) = (IndexSet::default(), UnionFind::<usize>::new_empty());
        let (mut occurrences, mut literals) = (Vec::new(), Vec::new());
        for item in items(solver) {
            item.read_literals(&mut literals);
            let mut first = None;
            for literal in &literals {
                let (index, is_new) = variables.insert_full(literal.variable());
                if is_new {
                    sets.new_set();
                    occurrences.push(0);
                }
                occurrences[index] += 1;
                sets.union(*first.get_or_insert(index), index);
            }
        }
        let roots = sets.into_labeling();
        let mut sizes = vec![0_usize; roots.len()];
        roots.iter().zip(occurrences).for_each(|(&root, count)| sizes[root] += count);
        let mut components: Vec<usize> = (0..roots.len()).filter(|&root| sizes[root] > 0).collect();
        components.sort_by_key(|&root| Reverse(sizes[root]));

        let count = components.len().min(most).max(1);
        let mut loads: BinaryHeap<_> = (0..count).map(|part| Reverse((0, part))).collect();
        let mut part_of_root = vec![0; roots.len()];
        for root in components {
            let Reverse((load, part)) = loads.pop().unwrap_or_default();
            loads.push(Reverse((load + sizes[root], part)));
            part_of_root[root] = part;
        }
        Self { variables, parts: roots.iter().map(|&root| part_of_root[root]).collect(), count }
    }

    fn part_of(&self, literal: Literal) -> Option<usize> {
        self.variables.get_index_of(&literal.variable()).map(|index| self.parts[index])
    }
}

/// From one to `most` solvers that share no variable, and whose optima add up to that of this solver's next solve
/// without its cost limit. They have its variable numbers, options and hints.
pub fn parts(solver: &Solver, most: usize) -> Result<Vec<Solver>> {
    solver.require_all_edits()?;
    solver.problem.admits_copy()?;
    let partition = Partition::new(solver, most);
    let new_part = |_| (Solver { options: solver.options.clone(), ..Solver::default() }, Objective::default());
    let mut parts: Vec<_> = (0..partition.count).map(new_part).collect();
    parts[0].1.offset = solver.problem.offset();
    let mut literals = Vec::new();
    for item in items(solver) {
        item.read_literals(&mut literals);
        let (part, objective) = &mut parts[literals.first().and_then(|&x| partition.part_of(x)).unwrap_or(0)];
        match item {
            Item::Clause(clause) => part.try_add_clause(clause)?,
            Item::Hard(constraint) => part.try_add(constraint.clone())?,
            Item::Soft(constraint, weight) => _ = part.add_soft(constraint.clone(), weight)?,
            Item::Term(cost, literal) => objective.terms.push((cost, literal)),
            Item::Product(cost, factors) => objective.products.push((cost, factors.into())),
        }
    }
    for &hint in &solver.pending.hints {
        partition.part_of(hint).into_iter().for_each(|part| parts[part].0.hint(hint));
    }
    parts.into_iter().map(|(mut part, objective)| part.set_objective(objective).map(|()| part)).collect()
}

/// At most `count` variables whose values say much about the rest, best first: those in many short constraints, as in
/// Jeroslow and Wang's rule, with up to twice the score for a high cost.
pub fn branching_variables(solver: &Solver, count: usize) -> Vec<Literal> {
    let (mut scores, mut literals) = (IndexMap::<Literal, (f64, f64), FxBuildHasher>::default(), Vec::new());
    for item in items(solver) {
        item.read_literals(&mut literals);
        let share = 1.0 / literals.len() as f64;
        for literal in &literals {
            let (occurrences, cost) = scores.entry(literal.abs()).or_default();
            *occurrences += if literals.len() > 1 { share } else { 0.0 };
            *cost += share * item.cost();
        }
    }
    let highest_cost = scores.values().map(|score| score.1).fold(f64::MIN_POSITIVE, f64::max);
    let score = |&(occurrences, cost): &(f64, f64)| occurrences * (1.0 + cost / highest_cost);
    scores.sort_by(|_, a, _, b| score(b).total_cmp(&score(a)));
    scores.into_keys().take(count).collect()
}
