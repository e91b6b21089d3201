//! Checks and prices models by the user's own constraints, at the cost of what changed since the last one.
//!
//! The user reads values from the checker's copy of the model, so nothing unchecked can leave the library.

mod changes;
mod occurrences;
mod prices;
mod witnesses;

use changes::Changes;
use occurrences::Occurrences;
use prices::Prices;
use witnesses::Witnesses;

use super::problem::Counts;
use super::{Assignment, Cost, Lit, Literal, Problem, Replica, Revision, SoftId, VariableMap};

/// A model in the user's terms.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    variables: &'a VariableMap,
    model: &'a Assignment,
}

impl Values<'_> {
    #[inline]
    fn of(self, literal: Literal) -> bool {
        self.variables.value(self.model, literal)
    }

    /// Which of `len` constraints must be evaluated: those that are new, and those that the changes reach.
    fn stale(
        self,
        occurrences: &mut Occurrences,
        changes: &[Lit],
        len: usize,
        literals_of: impl Fn(usize, &mut dyn FnMut(Literal)),
    ) -> Vec<usize> {
        let (mut stale, new) = (occurrences.of(changes), occurrences.len()..len);
        for index in new.clone() {
            occurrences.push();
            literals_of(index, &mut |literal| {
                self.variables.get(literal).into_iter().for_each(|lit| occurrences.mention(lit.var()));
            });
        }
        stale.extend(new);
        stale
    }
}

#[derive(Debug, Default)]
pub struct Checker {
    replica: Replica,
    witnesses: Witnesses,
    /// Of the hard constraints that are not clauses.
    occurrences: Occurrences,
    pub(super) prices: Prices,
    changes: Changes,
}

impl Checker {
    /// A checker for a new lowering of the same problem.
    pub(super) fn inherit(self, variables: &VariableMap) -> Self {
        Self { changes: self.changes.inherit(variables), ..Self::default() }
    }

    /// Returns the coefficient that this one replaces.
    pub(super) fn set_literal_cost(&mut self, lit: Lit, cost: Cost) -> Cost {
        self.replica.grow(lit.var().index() + 1);
        self.prices.set_literal_cost(lit, cost, self.replica.model())
    }

    /// Forgets the constraints of a popped scope. The weights of its soft ones must be 0.
    pub(super) fn truncate(&mut self, counts: Counts) {
        self.witnesses.truncate(counts.clauses);
        self.occurrences.truncate(counts.constraints);
        self.prices.truncate_softs(counts.softs);
    }

    /// Makes ready for the models of another search.
    pub fn detach(&mut self) {
        self.replica.detach();
    }

    /// Takes the model over and returns its cost, or else names a hard constraint that it violates, after which the
    /// checker is unusable. The problem must be fully lowered.
    pub fn check(&mut self, revision: &Revision, problem: &Problem, variables: &VariableMap) -> Result<Cost, String> {
        let changes = self.replica.follow(revision);
        let (model, clauses, constraints) = (self.replica.model(), problem.clauses(), problem.constraints());
        let values = Values { variables, model };
        self.changes.touch(&changes, model.len());

        let true_lit = |literal| variables.get(literal).filter(|&lit| model.holds(lit));
        (self.witnesses.renew(&changes, clauses, model.len(), true_lit))
            .map_err(|index| format!("a model violates hard clause number {}", index + 1))?;
        let stale = values.stale(&mut self.occurrences, &changes, constraints.len(), |index, mention| {
            constraints[index].for_each_literal(mention);
        });
        if let Some(index) = stale.into_iter().find(|&index| !constraints[index].holds(|literal| values.of(literal))) {
            return Err(format!("a model violates hard pseudo-Boolean constraint number {}", index + 1));
        }
        Ok(self.prices.update(&changes, problem, values))
    }

    /// Makes the last checked model the solve's answer.
    pub fn conclude(&mut self, variables: &VariableMap) {
        self.changes.conclude(self.replica.model(), variables);
    }

    /// The last checked model.
    pub fn model(&self) -> &Assignment {
        self.replica.model()
    }

    /// Whether it satisfies the soft constraint with this index.
    pub fn satisfies_soft(&self, index: usize) -> bool {
        !self.prices.is_violated(index)
    }

    /// The soft constraints that it pays for, in ascending order.
    pub fn violated(&self) -> Vec<SoftId> {
        self.prices.violated().collect()
    }

    pub fn forget_answer(&mut self) {
        self.changes.forget_answer();
    }

    /// The true literals of the last answer that were false in the answer before.
    pub fn changed_literals(&self) -> &[Literal] {
        self.changes.literals()
    }

    pub fn memory(&self) -> usize {
        self.witnesses.memory() + self.occurrences.memory() + self.prices.memory()
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use crate::meter::unmetered;
    use crate::model::{Constraint, Draft, Literal, Lowering, Objective, Problem, Relation};

    const VARS: i32 = 12;

    fn literals(rng: &mut Rng, count: usize) -> Vec<Literal> {
        (0..count).map(|_| Literal::new(rng.i32(1..=VARS) * if rng.bool() { 1 } else { -1 }).unwrap()).collect()
    }

    fn constraint(rng: &mut Rng) -> Constraint {
        match rng.bool() {
            true => Constraint::clause(literals(rng, 4)),
            false => {
                Constraint::linear(literals(rng, 6).into_iter().zip(1..).map(|t| (t.1, t.0)), Relation::AtLeast, 4)
            }
        }
    }

    fn edit(problem: &mut Problem, rng: &mut Rng) {
        match rng.u8(..7) {
            0 => problem.push(),
            1 => _ = problem.pop(),
            2 => problem.add(constraint(rng)),
            3 => _ = problem.add_soft(constraint(rng), rng.i128(0..9)),
            4 => _ = problem.set_literal_cost(literals(rng, 1)[0], rng.i128(-9..9)),
            5 => {
                let products = vec![(rng.i128(-9..9), literals(rng, 2).into())];
                _ = problem.set_objective(Objective {
                    terms: Vec::new(),
                    products,
                    offset: rng.i128(-9..9),
                    ..Objective::default()
                });
            }
            _ => {}
        }
    }

    #[test]
    fn checks_by_differences_agree_with_whole_evaluations() {
        let (mut accepted, mut rejected) = (0, 0);
        for seed in 0..300 {
            let (mut rng, mut problem, mut draft) = (Rng::with_seed(seed), Problem::default(), Draft::default());
            let mut lowering = Lowering::new(&mut problem);
            for serial in 0.. {
                edit(&mut problem, &mut rng);
                assert!(unmetered(|meter| lowering.update(&mut problem, meter)));
                let flips: Vec<_> = literals(&mut rng, 2).into_iter().map(|literal| lowering.lit(literal)).collect();
                let (formula, variables, checker) = lowering.split();
                draft.grow(formula.var_count());
                flips.into_iter().for_each(|lit| draft.set(lit));
                let cost = checker.check(&draft.publish(serial), &problem, variables).ok();
                assert_eq!(cost, problem.evaluate(|literal| variables.value(draft.model(), literal)), "seed {seed}");
                *if cost.is_some() { &mut accepted } else { &mut rejected } += 1;
                if cost.is_none() || serial == 200 {
                    break;
                }
            }
        }
        assert!(accepted > 3000 && rejected > 200, "{accepted} {rejected}");
    }
}
