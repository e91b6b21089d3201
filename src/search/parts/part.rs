//! One part: its constraints, its place in the forest, and what it costs in each case of its separator.

use crate::model::{Assignment, Cost, Lit, Var};

/// The cost of a case that has no model. Sums of real costs stay far below it.
pub const INFEASIBLE: Cost = 1 << 120;

pub type PartId = u32;

/// Values for some variables of a separator, as bits by their places in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cube {
    pub mask: u8,
    pub values: u8,
}

impl Cube {
    #[inline]
    pub fn contains(self, context: u8) -> bool {
        context & self.mask == self.values
    }

    /// Each place that has a value, with that value.
    pub fn entries(self) -> impl Iterator<Item = (usize, bool)> + Clone {
        (0..8).filter(move |place| self.mask >> place & 1 == 1).map(move |place| (place, self.values >> place & 1 == 1))
    }

    pub fn lits(self, separator: &[Var]) -> impl Iterator<Item = Lit> + Clone {
        self.entries().map(|(place, value)| separator[place].lit(value))
    }
}

/// An assignment to a part's variables that satisfies its constraints.
#[derive(Clone)]
pub struct Solution {
    pub values: Assignment,
    /// What the variables cost whose payer the part is.
    pub own: Cost,
    /// That and the children's messages.
    pub price: Cost,
}

/// The cubes of a part's cases are disjoint, and cover every context.
#[derive(Clone, Default)]
pub struct Case {
    pub cube: Cube,
    /// No solution within the cube has a lower price.
    pub lower: Cost,
    /// What the parent was last told that this case costs more than the cheapest.
    pub message: Cost,
    pub solution: Option<Solution>,
}

impl Case {
    pub fn is_solved(&self) -> bool {
        self.lower == INFEASIBLE || self.solution.as_ref().is_some_and(|solution| solution.price == self.lower)
    }
}

/// A part numbers its variables with the separator first, and then those whose home it is.
#[derive(Default)]
pub struct Part {
    pub parent: Option<PartId>,
    /// Greater than the parent's.
    pub rank: u32,
    pub children: Vec<PartId>,
    pub vars: Vec<Var>,
    /// How many of them are the separator.
    pub width: usize,
    /// Packed.
    pub constraints: Vec<u32>,
    /// Their literals.
    pub size: usize,
    /// The call's assumptions about its own variables.
    pub assumed: Vec<Lit>,
    pub cases: Vec<Case>,
    /// The least lower bound of a case when the messages were last sent.
    pub base: Cost,
    /// The assumptions that its infeasible cases rest on, where they are fewer than `assumed`.
    pub culprits: Option<Vec<Lit>>,
    /// Its values in the model of the whole.
    pub written: Assignment,
    /// The separator's values at the last visit on the way down.
    pub context: u8,
    /// What its own variables cost in the model of the whole, if they suit the context.
    pub price: Option<Cost>,
    /// Whether it and all its ancestors had their optimum at the last visit.
    pub is_final: bool,
    /// Whether the cheap path has failed on it.
    pub is_bulky: bool,
    /// Whether its last solve took long.
    pub is_hard: bool,
    /// Whether a child's message has changed since the prices were worked out.
    pub has_news: bool,
    /// Whether it waits for a visit on the way up, and on the way down.
    pub is_queued: [bool; 2],
    /// The part that it has become one with.
    pub successor: Option<PartId>,
}

impl Part {
    pub fn separator(&self) -> &[Var] {
        &self.vars[..self.width]
    }

    /// The separator's values, as bits.
    #[inline]
    pub fn context_in(&self, holds: impl Fn(Lit) -> bool) -> u8 {
        self.separator().iter().rev().fold(0, |bits, var| bits << 1 | u8::from(holds(var.positive())))
    }

    pub fn case_for(&self, context: u8) -> usize {
        self.cases.iter().position(|case| case.cube.contains(context)).expect("the cases cover every context")
    }

    /// Splits a case on a variable that its cube leaves open. Returns the half in which the variable has this value.
    pub fn split(&mut self, case: usize, place: usize, value: bool) -> usize {
        let (added, old) = (self.cases.len(), &mut self.cases[case]);
        let stays =
            old.solution.as_ref().is_some_and(|solution| solution.values.holds(Var::from_index(place).positive()));
        let half =
            |value: bool| Cube { mask: old.cube.mask | 1 << place, values: old.cube.values | u8::from(value) << place };
        let other = Case { cube: half(!stays), lower: old.lower, message: old.message, solution: None };
        old.cube = half(stays);
        self.cases.push(other);
        if value == stays { case } else { added }
    }

    /// Weakens the bounds by the most that any price may have fallen.
    pub fn discount(&mut self, decrease: Cost) {
        if decrease < INFEASIBLE / 2 {
            let feasible = self.cases.iter_mut().filter(|case| case.lower != INFEASIBLE);
            return feasible.for_each(|case| case.lower = (case.lower - decrease).max(0));
        }
        self.cases.iter_mut().for_each(|case| case.lower = 0);
        self.culprits = Some(Vec::new());
        if self.is_hard {
            // One solve then bounds all contexts. The parent must allow for the dearest of the old messages.
            let message = self.cases.iter().map(|case| case.message).max().unwrap_or(0);
            self.cases = vec![Case { message, ..Case::default() }];
        }
    }

    pub fn forget_solutions(&mut self) {
        self.cases.iter_mut().for_each(|case| case.solution = None);
    }

    /// Works out the base and the messages. If a message changed, returns the most by which one fell.
    pub fn renew_messages(&mut self) -> Option<Cost> {
        self.base = self.least();
        let mut decrease = None;
        for case in &mut self.cases {
            let message = if case.lower == INFEASIBLE { INFEASIBLE } else { case.lower - self.base };
            let old = std::mem::replace(&mut case.message, message);
            decrease = decrease.max((old != message).then(|| (old - message).max(0)));
        }
        decrease
    }

    pub fn least(&self) -> Cost {
        self.cases.iter().map(|case| case.lower).min().unwrap_or(0)
    }
}
