//! A model that outlives the solve that found it.

use std::sync::Arc;

use crate::error::Result;
use crate::memory;
use crate::model::{Cost, Literal, Problem, SoftId, Var, marked};
use crate::solver::{Model, Solver};

/// The variables that a question is about, numbered from 0.
#[derive(Debug)]
pub struct Variables {
    sorted: Vec<Literal>,
    /// By number: the index plus one, or 0. It is empty if the numbers are sparse.
    table: Vec<u32>,
}

impl Variables {
    /// Those of the problem, and some more.
    pub fn of(problem: &Problem, more: impl IntoIterator<Item = Literal>) -> Result<Arc<Self>> {
        let mut sorted: Vec<Literal> = more.into_iter().map(Literal::abs).collect();
        let highest = sorted.iter().fold(problem.max_variable(), |highest, x| highest.max(x.variable())) as usize;
        let size = problem.size() + sorted.len();
        memory::require(if highest > 4 * size { 8 * size } else { 12 * highest })?;
        let mut table = Vec::new();
        if highest > 4 * size {
            problem.for_each_literal(|literal| sorted.push(literal.abs()));
            sorted.sort_unstable();
            sorted.dedup();
        } else {
            table.resize(highest + 1, 0);
            problem.for_each_literal(|literal| table[literal.variable() as usize] = 1);
            sorted.drain(..).for_each(|variable| table[variable.variable() as usize] = 1);
            for (entry, number) in table.iter_mut().zip(0..=i32::MAX).filter(|pair| *pair.0 == 1) {
                sorted.extend(Literal::new(number));
                *entry = sorted.len() as u32;
            }
        }
        Ok(Arc::new(Self { sorted, table }))
    }

    pub fn all(&self) -> &[Literal] {
        &self.sorted
    }

    #[inline]
    pub fn index(&self, literal: Literal) -> Option<usize> {
        if self.table.is_empty() {
            return self.sorted.binary_search(&literal.abs()).ok();
        }
        (*self.table.get(literal.variable() as usize)? as usize).checked_sub(1)
    }

    /// One that is not among them is false.
    #[inline]
    pub fn value(&self, bits: &Bits, literal: Literal) -> bool {
        self.index(literal).is_some_and(|index| bits.get(index)) == literal.is_positive()
    }

    pub fn read(&self, model: Model) -> Bits {
        let word = |variables: &[Literal]| variables.iter().rfold(0, |word, &x| word << 1 | u64::from(model.value(x)));
        Bits(self.sorted.chunks(64).map(word).collect())
    }
}

/// A bit for each of some [`Variables`].
#[derive(Clone, Debug, Default)]
pub struct Bits(Box<[u64]>);

impl Bits {
    pub fn zeros(count: usize) -> Self {
        Self(vec![0; count.div_ceil(64)].into())
    }

    #[inline]
    pub fn get(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    #[inline]
    pub fn flip(&mut self, index: usize) {
        self.0[index / 64] ^= 1 << (index % 64);
    }

    pub fn flipped(&self, indices: &[u32]) -> Self {
        let mut bits = self.clone();
        indices.iter().for_each(|&index| bits.flip(index as usize));
        bits
    }

    pub fn distance(&self, other: &Self) -> u32 {
        self.0.iter().zip(&other.0).map(|(a, b)| (a ^ b).count_ones()).sum()
    }

    pub fn differences(&self, other: &Self) -> impl Iterator<Item = usize> {
        marked(self.0.iter().zip(&other.0).map(|(a, b)| a ^ b)).map(Var::index)
    }
}

/// A model that a question found, with its cost. It owns its values, so later calls do not change it.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(super) variables: Arc<Variables>,
    pub(super) bits: Bits,
    pub(super) cost: Cost,
    pub(super) maximizes: bool,
    pub(super) goal_values: Vec<Cost>,
}

impl Solution {
    /// Whether the literal is true. A variable that the problem does not mention is false.
    #[inline]
    pub fn value(&self, literal: Literal) -> bool {
        self.variables.value(&self.bits, literal)
    }

    /// The true literal of each variable that the problem or the question mentions, in the order of the variables.
    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.variables.all().iter().enumerate().map(|(index, &x)| if self.bits.get(index) { x } else { !x })
    }

    /// The solver's objective plus the weights of the violated soft constraints, as [`Solver::cost`] has it.
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// The cost with the user's sign, as [`Solver::objective_value`] has it.
    pub fn objective_value(&self) -> Cost {
        if self.maximizes { -self.cost } else { self.cost }
    }

    /// The value of each of the question's goals, in their order. That of a maximised one is not negated.
    pub fn goal_values(&self) -> &[Cost] {
        &self.goal_values
    }
}

impl Solver {
    /// The soft constraints of positive weight that the solution violates in the present problem, in ascending order.
    pub fn violated_by(&self, solution: &Solution) -> Vec<SoftId> {
        let weighted = self.problem.softs().iter().filter(|soft| soft.weight > 0);
        weighted.filter(|soft| !soft.constraint.holds(|literal| solution.value(literal))).map(|soft| soft.id).collect()
    }
}
