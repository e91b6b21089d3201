//! An assignment that knows, flip by flip, its cost and which of the user's constraints it violates.

use std::sync::Arc;

use super::solution::{Bits, Variables};
use crate::error::Result;
use crate::memory;
use crate::model::{Constraint, Cost, FlatLists, Literal, Problem, Relation, Shape};

/// What violating a constraint means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Penalty {
    Hard,
    Weight(Cost),
}

struct Rule {
    /// The sum less the bound.
    excess: i128,
    relation: Relation,
    penalty: Penalty,
    /// Its place among the constraints that are no linear sum, and so are evaluated whole.
    opaque: Option<u32>,
    /// Its place in `broken`, while it is there.
    place: u32,
    is_violated: bool,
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
    /// What each variable costs more when it is true.
    prices: Vec<Cost>,
    pub bits: Bits,
    pub cost: Cost,
    /// The hard rules that are violated.
    pub broken: Vec<u32>,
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
        let (rules, opaque, by_rule, by_variable, broken) = Default::default();
        let (prices, bits, cost) = (vec![0; count], Bits::zeros(count), problem.offset());
        let mut walk = Self { variables, rules, opaque, by_rule, by_variable, prices, bits, cost, broken, ticks: 0 };
        first.for_each(|(constraint, penalty)| walk.add(constraint, penalty));
        for clause in problem.clauses().iter() {
            walk.add_sum(clause.iter().map(|&literal| (1, literal)), Relation::AtLeast, 1, Penalty::Hard, None);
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
        let entries = walk.by_rule.iter().zip(0..).flat_map(|(terms, other)| {
            terms.iter().map(move |&term| (term.other as usize, Occurrence { other, ..term }))
        });
        walk.by_variable = FlatLists::grouped(count, &entries.collect::<Vec<_>>());
        (0..walk.rules.len()).for_each(|rule| walk.judge(rule));
        Ok(walk)
    }

    fn index(&self, literal: Literal) -> usize {
        self.variables.index(literal).expect("the variables are those of the problem")
    }

    fn add(&mut self, constraint: &Constraint, penalty: Penalty) {
        match &constraint.0 {
            Shape::Clause(literals) => {
                self.add_sum(literals.iter().map(|&x| (1, x)), Relation::AtLeast, 1, penalty, None)
            }
            Shape::Linear { terms, relation, bound } => {
                self.add_sum(terms.iter().copied(), *relation, *bound, penalty, None)
            }
            _ => {
                let mut terms = Vec::new();
                constraint.for_each_literal(|literal| terms.push((0, literal)));
                self.add_sum(terms.into_iter(), Relation::AtLeast, 0, penalty, Some(self.opaque.len() as u32));
                self.opaque.push(constraint.clone());
            }
        }
    }

    fn add_sum(
        &mut self,
        terms: impl Iterator<Item = (i64, Literal)>,
        relation: Relation,
        bound: i64,
        penalty: Penalty,
        opaque: Option<u32>,
    ) {
        let occurrence = |(coefficient, literal): (i64, Literal)| Occurrence {
            other: self.index(literal) as u32,
            is_negated: !literal.is_positive(),
            coefficient,
        };
        let terms: Vec<Occurrence> = terms.map(occurrence).collect();
        let sum: i128 = terms.iter().filter(|term| term.is_negated).map(|term| i128::from(term.coefficient)).sum();
        self.by_rule.push(&terms);
        self.rules.push(Rule {
            excess: sum - i128::from(bound),
            relation,
            penalty,
            opaque,
            place: 0,
            is_violated: false,
        });
    }

    pub fn move_to(&mut self, target: &Bits) {
        self.bits.differences(target).into_iter().for_each(|variable| self.flip(variable));
    }

    pub fn flip(&mut self, variable: usize) {
        let value = self.bits.get(variable);
        self.bits.flip(variable);
        self.cost += if value { -self.prices[variable] } else { self.prices[variable] };
        let count = self.by_variable[variable].len();
        self.ticks += 1 + count as u64;
        // A variable may repeat within a rule, whose last visit then settles it.
        for place in 0..count {
            let occurrence = self.by_variable[variable][place];
            self.rules[occurrence.other as usize].excess += occurrence.change(value);
            self.judge(occurrence.other as usize);
        }
    }

    #[inline]
    fn judge(&mut self, index: usize) {
        let rule = &mut self.rules[index];
        let holds = match rule.opaque {
            None => rule.relation.accepts(rule.excess.cmp(&0)),
            Some(opaque) => {
                self.ticks += self.by_rule[index].len() as u64;
                self.opaque[opaque as usize].holds(|literal| self.variables.value(&self.bits, literal))
            }
        };
        if std::mem::replace(&mut rule.is_violated, !holds) != holds {
            return;
        }
        match rule.penalty {
            Penalty::Weight(weight) => self.cost += if holds { -weight } else { weight },
            Penalty::Hard if holds => {
                let place = rule.place;
                self.broken.swap_remove(place as usize);
                self.broken.get(place as usize).into_iter().for_each(|&moved| self.rules[moved as usize].place = place);
            }
            Penalty::Hard => {
                rule.place = self.broken.len() as u32;
                self.broken.push(index as u32);
            }
        }
    }

    /// From now on the rule does not count.
    pub fn waive(&mut self, index: usize) {
        let rule = &mut self.rules[index];
        let (relation, opaque, excess) = (rule.relation, rule.opaque, rule.excess);
        (rule.relation, rule.opaque, rule.excess) = (Relation::AtLeast, None, 0);
        self.judge(index);
        let rule = &mut self.rules[index];
        (rule.relation, rule.opaque, rule.excess, rule.penalty) = (relation, opaque, excess, Penalty::Weight(0));
    }

    /// The variables whose flip brings a violated rule nearer to holding.
    pub fn remedies(&self, index: usize) -> impl Iterator<Item = usize> {
        let rule = &self.rules[index];
        let helps = move |term: &&Occurrence| {
            let change = term.change(self.bits.get(term.other as usize));
            rule.opaque.is_some() || (change != 0 && change.signum() != rule.excess.signum())
        };
        self.by_rule[index].iter().filter(helps).map(|term| term.other as usize)
    }

    /// The ticks of flipping every variable once.
    pub fn size(&self) -> u64 {
        (self.by_variable.len() + self.by_variable.item_count()) as u64
    }
}
