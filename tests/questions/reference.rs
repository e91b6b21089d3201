//! A problem over a few variables, and what brute force says about it. It shares no code with the solver.

use std::collections::BTreeMap;

use corelax::{Constraint, Cost, Expression, Goal, HardId, Literal, Objective, Relation, SoftId};
use fastrand::Rng;

/// The variables that are true.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct World(pub Vec<u32>);

impl World {
    pub fn holds(&self, literal: Literal) -> bool {
        self.0.contains(&literal.variable()) == literal.is_positive()
    }

    pub fn sum(&self, terms: &[(i64, Literal)]) -> Cost {
        terms.iter().filter(|term| self.holds(term.1)).map(|term| Cost::from(term.0)).sum()
    }
}

#[derive(Clone, Debug)]
pub enum Rule {
    Clause(Vec<Literal>),
    Linear(Vec<(i64, Literal)>, Relation, i64),
    Count(Vec<Literal>, Relation, i64),
    Range(Vec<(i64, Literal)>, i64, i64),
    Enforced(Box<Rule>, Literal),
    Equivalent(Box<Rule>, Literal),
    Not(Box<Rule>),
}

fn compare(sum: Cost, relation: Relation, bound: i64) -> bool {
    match relation {
        Relation::AtLeast => sum >= bound.into(),
        Relation::AtMost => sum <= bound.into(),
        Relation::Equal => sum == bound.into(),
        _ => sum != bound.into(),
    }
}

fn expression(terms: &[(i64, Literal)]) -> Expression {
    terms.iter().map(|&(coefficient, literal)| coefficient * literal).sum()
}

impl Rule {
    pub fn holds(&self, world: &World) -> bool {
        match self {
            Self::Clause(literals) => literals.iter().any(|&literal| world.holds(literal)),
            Self::Linear(terms, relation, bound) => compare(world.sum(terms), *relation, *bound),
            Self::Count(literals, relation, bound) => {
                compare(literals.iter().filter(|&&literal| world.holds(literal)).count() as Cost, *relation, *bound)
            }
            Self::Range(terms, low, high) => (Cost::from(*low)..=Cost::from(*high)).contains(&world.sum(terms)),
            Self::Enforced(rule, literal) => !world.holds(*literal) || rule.holds(world),
            Self::Equivalent(rule, literal) => world.holds(*literal) == rule.holds(world),
            Self::Not(rule) => !rule.holds(world),
        }
    }

    pub fn constraint(&self) -> Constraint {
        match self.clone() {
            Self::Clause(literals) => Constraint::clause(literals),
            Self::Linear(terms, Relation::AtLeast, bound) => {
                (expression(&terms) + 3).at_least(Expression::from(bound) + 3)
            }
            Self::Linear(terms, Relation::AtMost, bound) => expression(&terms).at_most(bound),
            Self::Linear(terms, Relation::Equal, bound) => (expression(&terms) - bound).equals(0),
            Self::Linear(terms, _, bound) => Expression::from(bound).differs_from(expression(&terms)),
            Self::Count(literals, Relation::AtLeast, count) => Constraint::at_least(count, literals),
            Self::Count(literals, Relation::AtMost, count) => Constraint::at_most(count, literals),
            Self::Count(literals, Relation::Equal, count) => Constraint::exactly(count, literals),
            Self::Count(literals, _, count) => !Constraint::exactly(count, literals),
            Self::Range(terms, low, high) if low % 2 == 0 => Constraint::range(terms, low..=high),
            Self::Range(terms, low, high) => expression(&terms).within(low..=high),
            Self::Enforced(rule, literal) => rule.constraint().enforced_by(literal),
            Self::Equivalent(rule, literal) => rule.constraint().equivalent_to(literal),
            Self::Not(rule) => !rule.constraint(),
        }
    }
}

/// An objective with a group of soft constraints.
#[derive(Clone, Debug, Default)]
pub struct Aim {
    pub terms: Vec<(i64, Literal)>,
    pub offset: i64,
    pub maximizes: bool,
    pub softs: Vec<SoftId>,
}

impl Aim {
    pub fn objective(&self) -> Objective {
        (expression(&self.terms) + self.offset).into()
    }

    pub fn goal(&self) -> Goal {
        let goal = if self.maximizes { Goal::maximize(self.objective()) } else { Goal::minimize(self.objective()) };
        goal.with_softs(self.softs.iter().copied())
    }

    pub fn sign(&self) -> Cost {
        if self.maximizes { -1 } else { 1 }
    }
}

/// What a scope restores.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub hards: Vec<Rule>,
    pub removables: BTreeMap<HardId, (Rule, Option<String>)>,
    pub softs: BTreeMap<SoftId, (Rule, Cost)>,
    pub objective: Aim,
}

impl State {
    /// What is minimised for the aim.
    pub fn cost_of(&self, aim: &Aim, world: &World) -> Cost {
        let violated = self.softs.iter().filter(|(id, soft)| aim.softs.contains(id) && !soft.0.holds(world));
        aim.sign() * (world.sum(&aim.terms) + Cost::from(aim.offset)) + violated.map(|(_, soft)| soft.1).sum::<Cost>()
    }

    pub fn cost(&self, world: &World) -> Cost {
        self.cost_of(&Aim { softs: self.softs.keys().copied().collect(), ..self.objective.clone() }, world)
    }
}

pub struct Generator {
    pub random: Rng,
    pub variables: Vec<Literal>,
    has_huge_numbers: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        // Sparse numbers leave a question no room above them.
        let is_sparse = random.u8(..5) == 0;
        let numbers = (1..=random.i32(3..=7)).map(|n| if is_sparse && n % 2 == 0 { i32::MAX - n + 2 } else { n });
        let mut variables: Vec<Literal> = numbers.map(|number| Literal::new(number).unwrap()).collect();
        variables.sort();
        Self { variables, has_huge_numbers: random.u8(..5) == 0, random }
    }

    pub fn world(&self, is_true: impl Fn(Literal) -> bool) -> World {
        World(self.variables.iter().filter(|&&x| is_true(x)).map(|x| x.variable()).collect())
    }

    pub fn worlds(&self) -> impl Iterator<Item = World> {
        let place = |x| self.variables.iter().position(|&other| other == x).unwrap();
        (0..1 << self.variables.len()).map(move |bits| self.world(|x| bits >> place(x) & 1 == 1))
    }

    pub fn literal(&mut self) -> Literal {
        let variable = self.variables[self.random.usize(..self.variables.len())];
        if self.random.bool() { variable } else { !variable }
    }

    pub fn literals(&mut self, least: usize, most: usize) -> Vec<Literal> {
        (0..self.random.usize(least..=most)).map(|_| self.literal()).collect()
    }

    pub fn number(&mut self) -> i64 {
        if self.has_huge_numbers && self.random.u8(..3) == 0 { self.random.i64(..) } else { self.random.i64(-3..=4) }
    }

    fn terms(&mut self, most: usize) -> Vec<(i64, Literal)> {
        self.literals(0, most).into_iter().map(|literal| (self.number(), literal)).collect()
    }

    pub fn rule(&mut self) -> Rule {
        let relation =
            [Relation::AtLeast, Relation::AtMost, Relation::Equal, Relation::NotEqual][self.random.usize(..4)];
        match self.random.u8(..14) {
            0..=5 => Rule::Clause(self.literals(1, 3)),
            6 | 7 => Rule::Linear(self.terms(5), relation, self.number()),
            8 => Rule::Count(self.literals(2, 5), relation, self.random.i64(0..=3)),
            9 => Rule::Range(self.terms(5), self.random.i64(-3..=1), self.random.i64(0..=5)),
            10 | 11 => Rule::Enforced(self.rule().into(), self.literal()),
            12 => Rule::Equivalent(self.rule().into(), self.literal()),
            _ => Rule::Not(self.rule().into()),
        }
    }

    pub fn aim(&mut self, softs: impl Iterator<Item = SoftId>) -> Aim {
        let softs = softs.filter(|_| self.random.u8(..3) == 0).collect();
        Aim { terms: self.terms(7), offset: self.number(), maximizes: self.random.bool(), softs }
    }
}
