//! Random constraints and costs.

use corelax::{Cost, Relation};

use super::numbers::clamped;
use super::{Generator, Size};
use crate::call::{Call, Rule};

/// The kind of constraint that a sequence mostly has. Each variable has a costly literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    /// Clauses over costly literals: cores that overlap.
    Cover,
    /// The same with two literals: cliques, and so at-most-one constraints in disguise.
    Conflicts,
    /// Several costly literals must be true: counters whose bounds rise.
    Quotas,
    /// Weighted quotas: fractional LP optima, and work for cutting planes.
    Knapsack,
    /// Clauses of any signs: cores that take search to find.
    Clauses,
    /// Every relation and sign, with repeated variables.
    Anything,
}

const THEMES: [Theme; 6] =
    [Theme::Cover, Theme::Conflicts, Theme::Quotas, Theme::Knapsack, Theme::Clauses, Theme::Anything];
const RELATIONS: [Relation; 4] = [Relation::AtLeast, Relation::AtMost, Relation::Equal, Relation::NotEqual];

impl Theme {
    pub fn random(rng: &mut fastrand::Rng) -> Self {
        rng.choice(THEMES).unwrap()
    }
}

impl Generator {
    pub(super) fn any_literal(&mut self) -> i32 {
        let costly = self.costly[self.rng.usize(..self.costly.len())];
        self.any_sign(costly)
    }

    pub(super) fn any_sign(&mut self, literal: i32) -> i32 {
        if self.rng.bool() { literal } else { -literal }
    }

    /// Up to `count` costly literals of different variables, all from one group or block but for a rare bridge.
    pub(super) fn costly_literals(&mut self, count: usize) -> Vec<i32> {
        let groups = if self.one_in(40) { 1 } else { self.groups };
        let mut literals: Vec<i32> =
            self.costly.iter().copied().skip(self.rng.usize(..groups)).step_by(groups).collect();
        if !self.blocks.is_empty() && !self.one_in(if self.size == Size::Medium { 200 } else { 40 }) {
            literals =
                self.blocks[self.rng.usize(..self.blocks.len())].iter().map(|&place| self.costly[place]).collect();
        }
        self.rng.shuffle(&mut literals);
        literals.truncate(count);
        literals
    }

    pub(super) fn rule(&mut self) -> Rule {
        let theme = if self.one_in(self.purity) { Theme::random(&mut self.rng) } else { self.theme };
        let width = self.rng.usize(2..=self.width);
        match theme {
            Theme::Cover => Rule::clause(self.costly_literals(width.min(4))),
            Theme::Conflicts => Rule::clause(self.costly_literals(2)),
            Theme::Clauses => {
                let width = self.pick(&[2, 3, 3, 3, 3, 4]);
                self.mixed_clause(width)
            }
            Theme::Quotas => {
                let literals = self.costly_literals(width + 1);
                let relation = if self.one_in(4) { Relation::Equal } else { Relation::AtLeast };
                let bound = self.rng.usize(1..literals.len().max(2));
                Rule::count(literals, relation, bound as i64)
            }
            Theme::Knapsack => self.knapsack(width + 2),
            Theme::Anything => self.odd_rule(width),
        }
    }

    pub(super) fn mixed_clause(&mut self, width: usize) -> Rule {
        Rule::clause(self.costly_literals(width).into_iter().map(|literal| self.any_sign(literal)))
    }

    pub(super) fn knapsack(&mut self, width: usize) -> Rule {
        let literals = self.costly_literals(width);
        let terms: Vec<_> = literals.into_iter().map(|literal| (self.coefficient(), literal)).collect();
        let total: i128 = terms.iter().map(|term| i128::from(term.0)).sum();
        let bound = clamped(total * self.rng.i128(2..=7) / 10 + 1);
        if self.rng.bool() {
            return Rule::linear(terms, Relation::AtLeast, bound);
        }
        let left_out = terms.into_iter().map(|(coefficient, literal)| (coefficient, -literal));
        Rule::linear(left_out, Relation::AtMost, bound)
    }

    fn odd_rule(&mut self, width: usize) -> Rule {
        let width = if self.one_in(6) { self.rng.usize(..2) } else { width };
        let mut literals = self.costly_literals(width);
        while !literals.is_empty() && self.one_in(4) {
            literals.push(self.pick(&literals));
        }
        let literals: Vec<i32> = literals.into_iter().map(|literal| self.any_sign(literal)).collect();
        if self.one_in(4) {
            return Rule::clause(literals);
        }
        let terms = literals.into_iter().map(|literal| {
            let size = self.coefficient();
            let extreme = self.pick(&[0, 0, i64::MIN, i64::MAX]);
            (if self.one_in(25) { extreme } else { self.pick(&[size, size, -size]) }, literal)
        });
        let mut rule = Rule::linear(terms.collect::<Vec<_>>(), self.pick(&RELATIONS), 0);
        // A bound at or beside a sum that can occur makes the rule tight.
        let sum: i128 = rule.terms.iter().filter(|_| self.rng.bool()).map(|term| i128::from(term.0)).sum();
        rule.bound = clamped(sum + self.pick(&[0, 0, 0, 1, -1]));
        rule
    }

    fn coefficient(&mut self) -> i64 {
        clamped(self.coefficients.draw(&mut self.rng))
    }

    pub(super) fn weight(&mut self) -> Cost {
        if self.one_in(30) { 0 } else { self.weights.draw(&mut self.rng) }
    }

    /// A rule that mostly keeps the hidden model, so that few sequences end in a problem with no model at all.
    pub(super) fn hard_rule(&mut self) -> Rule {
        let mut rule = self.rule();
        for _ in 0..if self.one_in(30) { 0 } else { 20 } {
            if rule.holds(|literal| self.hidden_model.contains(&literal)) {
                break;
            }
            rule = self.rule();
        }
        rule
    }

    /// Charges for the literal, in one of the three ways to say so.
    pub(super) fn charge(&mut self, literal: i32) -> Call {
        let weight = self.weight();
        match self.rng.u32(..4) {
            0 => Call::SetLiteralCost(literal, weight),
            1 => Call::SetLiteralCost(-literal, -weight),
            _ => Call::AddSoft(Rule::clause([-literal]), weight),
        }
    }
}
