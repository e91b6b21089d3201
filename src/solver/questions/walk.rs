//! An assignment that knows, flip by flip, its cost and which of the user's constraints it violates.

use std::sync::Arc;

use super::solution::{Bits, Variables};
use crate::error::Result;
use crate::memory;
use crate::model::{Constraint, Cost, FlatLists, Literal, Problem, Relation, Shape, Var};

/// What violating a constraint means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Penalty {
    Hard,
    Weight(Cost),
}

#[derive(Clone, Copy)]
enum Rule {
    Clause,
    /// With the sum less its bound.
    Sum(Relation, i128),
    /// No linear sum, and so evaluated whole. It has this place among such constraints.
    Opaque(u32),
}

struct Verdict {
    penalty: Penalty,
    /// Its place in `broken`, while it is there.
    place: u32,
    is_violated: bool,
}

/// Which rules are violated.
#[derive(Default)]
struct Verdicts {
    all: Vec<Verdict>,
    broken: Vec<u32>,
}

impl Verdicts {
    #[inline]
    fn set(&mut self, rule: usize, is_violated: bool, cost: &mut Cost) {
        let verdict = &mut self.all[rule];
        if std::mem::replace(&mut verdict.is_violated, is_violated) == is_violated {
            return;
        }
        match verdict.penalty {
            Penalty::Weight(weight) => *cost += if is_violated { weight } else { -weight },
            Penalty::Hard if is_violated => {
                verdict.place = self.broken.len() as u32;
                self.broken.push(rule as u32);
            }
            Penalty::Hard => {
                let place = verdict.place;
                self.broken.swap_remove(place as usize);
                self.broken.get(place as usize).into_iter().for_each(|&moved| self.all[moved as usize].place = place);
            }
        }
    }
}

/// In the list of a variable, `other` is a rule, and the other way round.
#[derive(Clone, Copy, Default)]
pub struct Occurrence {
    pub other: u32,
    is_negated: bool,
    coefficient: i64,
}

impl Occurrence {
    /// What flipping the variable from this value adds to the rule's sum.
    #[inline]
    fn change(self, value: bool) -> i128 {
        if value == self.is_negated { self.coefficient.into() } else { -i128::from(self.coefficient) }
    }
}

pub struct Walk {
    variables: Arc<Variables>,
    rules: Vec<Rule>,
    opaque: Vec<Constraint>,
    by_rule: FlatLists<Occurrence>,
    by_variable: FlatLists<Occurrence>,
    /// Clauses are most of the rules, and need only a count. By literal: its clauses. By rule, for a clause: its true literals.
    clauses: FlatLists<u32>,
    true_counts: Vec<u32>,
    verdicts: Verdicts,
    /// What each variable costs more when it is true.
    prices: Vec<Cost>,
    pub bits: Bits,
    pub cost: Cost,
    /// Counted work.
    pub ticks: u64,
}

impl Walk {
    /// Starts with every variable false. The rules are numbered from the `first` ones on, which the problem's hard
    /// constraints follow. Its soft and removable ones are left to the caller.
    pub fn new<'a>(
        problem: &Problem,
        variables: Arc<Variables>,
        first: impl Iterator<Item = (&'a Constraint, Penalty)>,
    ) -> Result<Self> {
        memory::require(112 * problem.size())?;
        let count = variables.all().len();
        let (rules, opaque, by_rule, by_variable, clauses, true_counts, verdicts) = Default::default();
        let (prices, bits, cost) = (vec![0; count], Bits::zeros(count), problem.offset());
        #[rustfmt::skip]
        let mut walk = Self {
            variables, rules, opaque, by_rule, by_variable, clauses, true_counts, verdicts, prices, bits, cost, ticks: 0,
        };
        first.for_each(|(constraint, penalty)| walk.add(constraint, penalty));
        for clause in problem.clauses().iter() {
            walk.add_rule(clause.iter().map(|&literal| (1, literal)), Rule::Clause, Penalty::Hard);
        }
        problem.constraints().iter().for_each(|constraint| walk.add(constraint, Penalty::Hard));
        for (cost, factors) in problem.product_costs() {
            walk.add(&Constraint::clause(factors.iter().map(|&factor| !factor)), Penalty::Weight(*cost));
        }
        for (cost, literal) in problem.literal_costs() {
            let index = walk.index(literal);
            walk.prices[index] += if literal.is_positive() { cost } else { -cost };
            walk.cost += if literal.is_positive() { 0 } else { cost };
        }
        let (mut in_clauses, mut in_sums) = (Vec::new(), Vec::new());
        walk.true_counts = vec![0; walk.rules.len()];
        for ((terms, rule), other) in walk.by_rule.iter().zip(&walk.rules).zip(0..) {
            match rule {
                Rule::Clause => {
                    walk.true_counts[other as usize] = terms.iter().filter(|term| term.is_negated).count() as u32;
                    in_clauses.extend(terms.iter().map(|x| (Var(x.other).lit(!x.is_negated).index(), other)))
                }
                _ => in_sums.extend(terms.iter().map(|&term| (term.other as usize, Occurrence { other, ..term }))),
            }
        }
        (walk.clauses, walk.by_variable) =
            (FlatLists::grouped(2 * count, &in_clauses), FlatLists::grouped(count, &in_sums));
        (0..walk.rules.len()).for_each(|rule| walk.judge(rule));
        Ok(walk)
    }

    fn index(&self, literal: Literal) -> usize {
        self.variables.index(literal).expect("the variables are those of the problem")
    }

    fn add(&mut self, constraint: &Constraint, penalty: Penalty) {
        match &constraint.0 {
            Shape::Clause(literals) => self.add_rule(literals.iter().map(|&x| (1, x)), Rule::Clause, penalty),
            Shape::Linear { terms, relation, bound } => {
                let sum: i128 = terms.iter().filter(|term| !term.1.is_positive()).map(|term| i128::from(term.0)).sum();
                self.add_rule(terms.iter().copied(), Rule::Sum(*relation, sum - i128::from(*bound)), penalty)
            }
            _ => {
                let mut terms = Vec::new();
                constraint.for_each_literal(|literal| terms.push((0, literal)));
                self.add_rule(terms.into_iter(), Rule::Opaque(self.opaque.len() as u32), penalty);
                self.opaque.push(constraint.clone());
            }
        }
    }

    fn add_rule(&mut self, terms: impl Iterator<Item = (i64, Literal)>, rule: Rule, penalty: Penalty) {
        let occurrence = |(coefficient, literal): (i64, Literal)| Occurrence {
            other: self.index(literal) as u32,
            is_negated: !literal.is_positive(),
            coefficient,
        };
        let terms: Vec<Occurrence> = terms.map(occurrence).collect();
        self.by_rule.push(&terms);
        self.rules.push(rule);
        self.verdicts.all.push(Verdict { penalty, place: 0, is_violated: false });
    }

    pub fn move_to(&mut self, target: &Bits) {
        self.ticks += self.prices.len() as u64 / 256;
        self.bits.clone().differences(target).for_each(|variable| self.flip(variable));
    }

    pub fn flip(&mut self, variable: usize) {
        let value = self.bits.get(variable);
        self.bits.flip(variable);
        self.cost += if value { -self.prices[variable] } else { self.prices[variable] };
        let [made, lost] = [!value, value].map(|value| &self.clauses[Var::from_index(variable).lit(value).index()]);
        let sums = &self.by_variable[variable];
        self.ticks += 1 + (sums.len() + (made.len() + lost.len()) / 4) as u64;
        for &clause in made {
            self.true_counts[clause as usize] += 1;
            if self.true_counts[clause as usize] == 1 {
                self.verdicts.set(clause as usize, false, &mut self.cost);
            }
        }
        for &clause in lost {
            self.true_counts[clause as usize] -= 1;
            if self.true_counts[clause as usize] == 0 {
                self.verdicts.set(clause as usize, true, &mut self.cost);
            }
        }
        // A variable may repeat within a rule, whose last visit then settles it.
        for place in 0..sums.len() {
            let occurrence = self.by_variable[variable][place];
            if let Rule::Sum(_, excess) = &mut self.rules[occurrence.other as usize] {
                *excess += occurrence.change(value);
            }
            self.judge(occurrence.other as usize);
        }
    }

    /// What a flip would add to the number of broken rules and to the cost. It may be off if the variable repeats
    /// within a rule.
    pub fn preview(&mut self, variable: usize) -> (isize, Cost) {
        let (value, before) = (self.bits.get(variable), (self.broken().len(), self.cost));
        if !self.by_variable[variable].is_empty() {
            self.flip(variable);
            let outcome = (self.broken().len() as isize - before.0 as isize, self.cost - before.1);
            self.flip(variable);
            return outcome;
        }
        let mut outcome = (0, if value { -self.prices[variable] } else { self.prices[variable] });
        for (value, critical, sign) in [(!value, 0, -1), (value, 1, 1)] {
            let clauses = &self.clauses[Var::from_index(variable).lit(value).index()];
            self.ticks += 1 + clauses.len() as u64 / 4;
            for &clause in clauses.iter().filter(|&&clause| self.true_counts[clause as usize] == critical) {
                match self.verdicts.all[clause as usize].penalty {
                    Penalty::Hard => outcome.0 += sign,
                    Penalty::Weight(weight) => outcome.1 = outcome.1.saturating_add(sign as Cost * weight),
                }
            }
        }
        outcome
    }

    fn judge(&mut self, index: usize) {
        let holds = match self.rules[index] {
            Rule::Clause => self.true_counts[index] > 0,
            Rule::Sum(relation, excess) => relation.accepts(excess.cmp(&0)),
            Rule::Opaque(opaque) => {
                self.ticks += self.by_rule[index].len() as u64;
                self.opaque[opaque as usize].holds(|literal| self.variables.value(&self.bits, literal))
            }
        };
        self.verdicts.set(index, !holds, &mut self.cost);
    }

    /// The hard rules that are violated.
    pub fn broken(&self) -> &[u32] {
        &self.verdicts.broken
    }

    /// From now on the rule does not count.
    pub fn waive(&mut self, index: usize) {
        self.verdicts.set(index, false, &mut self.cost);
        self.verdicts.all[index].penalty = Penalty::Weight(0);
    }

    /// The variables whose flip brings a violated rule nearer to holding.
    pub fn remedies(&self, index: usize) -> impl Iterator<Item = usize> {
        let helps = move |term: &&Occurrence| {
            let Rule::Sum(_, excess) = self.rules[index] else { return true };
            let change = term.change(self.bits.get(term.other as usize));
            change != 0 && change.signum() != excess.signum()
        };
        self.by_rule[index].iter().filter(helps).map(|term| term.other as usize)
    }

    /// The ticks of flipping every variable once.
    pub fn size(&self) -> u64 {
        (self.by_variable.len() + self.by_variable.item_count() + self.clauses.item_count() / 4) as u64
    }
}
