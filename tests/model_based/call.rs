//! Calls as plain data, which can be generated, shrunk and printed.

use corelax::{Constraint, Cost, Literal, Relation};

/// A constraint over DIMACS literals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub terms: Vec<(i64, i32)>,
    pub relation: Relation,
    pub bound: i64,
    /// Whether it reaches the solver as a clause, rather than as the linear constraint that says the same.
    pub is_clause: bool,
}

/// How a solve is observed, and what ends it early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Watch {
    /// No reports are wanted.
    Quiet,
    /// Progress and learned clauses are reported.
    Reports,
    /// The interrupter is set before the solve starts.
    InterruptFirst,
    /// The observer says stop once this many polls have passed.
    StopAtPoll(u64),
    /// The observer sets the interrupter once this many progress reports have passed.
    StopAtReport(u64),
    /// The observer panics once this many polls have passed.
    PanicAtPoll(u64),
}

/// A call that may be invalid. Any list of these is a sequence that can be judged.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Call {
    Add(Rule),
    AddSoft(Rule, Cost),
    SetWeight(u64, Cost),
    SetLiteralCost(i32, Cost),
    SetObjective(Vec<(Cost, i32)>, Cost),
    Push,
    Pop,
    Assume(i32),
    AssumeSoft(u64),
    Hint(i32),
    SetCostLimit(Option<Cost>),
    SetOption(String, String),
    Solve(Watch),
}

pub fn literal(number: i32) -> Literal {
    Literal::new(number).unwrap()
}

impl Rule {
    pub fn clause(literals: impl IntoIterator<Item = i32>) -> Self {
        Self { is_clause: true, ..Self::count(literals, Relation::AtLeast, 1) }
    }

    pub fn count(literals: impl IntoIterator<Item = i32>, relation: Relation, bound: i64) -> Self {
        Self::linear(literals.into_iter().map(|literal| (1, literal)), relation, bound)
    }

    pub fn linear(terms: impl IntoIterator<Item = (i64, i32)>, relation: Relation, bound: i64) -> Self {
        Self { terms: terms.into_iter().collect(), relation, bound, is_clause: false }
    }

    pub fn literals(&self) -> impl Iterator<Item = i32> {
        self.terms.iter().map(|term| term.1)
    }

    pub fn sum(&self, is_true: impl Fn(i32) -> bool) -> i128 {
        self.terms.iter().filter(|term| is_true(term.1)).map(|term| i128::from(term.0)).sum()
    }

    pub fn holds(&self, is_true: impl Fn(i32) -> bool) -> bool {
        let (sum, bound) = (self.sum(is_true), i128::from(self.bound));
        match self.relation {
            Relation::AtLeast => sum >= bound,
            Relation::AtMost => sum <= bound,
            Relation::Equal => sum == bound,
            Relation::NotEqual => sum != bound,
            other => panic!("the reference does not know the relation {other:?}"),
        }
    }

    pub fn constraint(&self) -> Constraint {
        if self.is_clause {
            return Constraint::clause(self.literals().map(literal));
        }
        Constraint::linear(self.terms.iter().map(|term| (term.0, literal(term.1))), self.relation, self.bound)
    }
}

impl Call {
    pub fn option(name: &str, value: impl ToString) -> Self {
        Self::SetOption(name.into(), value.to_string())
    }

    /// Whether the next solve uses the call up.
    pub fn lasts_one_solve(&self) -> bool {
        matches!(self, Self::Assume(_) | Self::AssumeSoft(_) | Self::Hint(_))
    }
}
