//! How a solver's variables and problem relate to those of a file.

use rustc_hash::FxHashSet;

use super::Loaded;
use crate::error::Result;
use crate::format::{Format, InputFormat};
use crate::memory;
use crate::model::Literal;
use crate::solver::Solver;

/// So many numbers that no statement mentions are still taken for variables, beyond a multiple of the others.
const UNMENTIONED: usize = 1_000_000;

impl Solver {
    /// Whether loading a file made the literal's variable, as a link of an XOR clause, a bit of an integer or a guard.
    pub fn is_auxiliary(&self, literal: Literal) -> bool {
        self.legend.is_auxiliary(literal)
    }

    /// The variable that a name stands for in the loaded files. `x7` is always variable 7.
    pub fn variable(&self, name: &str) -> Option<Literal> {
        self.legend.variable(name)
    }

    /// The name that a loaded file gave the literal's variable, unless it is a numbered one such as `x7`.
    pub fn variable_name(&self, literal: Literal) -> Option<&str> {
        self.legend.name(literal)
    }

    /// The variables that tell a loaded file's models apart, in ascending order, as a projection for
    /// [`enumerate`](Self::enumerate). They are the bits of its columns, or else those that it mentions or that its
    /// header counts. In DIMACS every number below the highest is one too, unless millions of them are unused.
    pub fn file_variables(&self, loaded: &Loaded) -> Result<Vec<Literal>> {
        memory::require(32 * (self.problem.size().min(self.max_variable() as usize) + self.legend.names().len()))?;
        let mut variables: FxHashSet<Literal> = FxHashSet::default();
        if matches!(loaded.format, InputFormat::Lp | InputFormat::Mps) {
            variables.extend(loaded.columns.iter().flat_map(|column| column.literals()));
        } else {
            self.problem.for_each_literal(|literal| _ = variables.insert(literal.abs()));
            variables.retain(|&variable| !self.is_auxiliary(variable));
            variables.extend(self.legend.names().map(|entry| entry.1));
            let is_dimacs = matches!(loaded.format(), Format::Cnf | Format::Wcnf);
            let highest = variables.iter().map(|variable| variable.variable()).max().filter(|_| is_dimacs).unwrap_or(0);
            let counts = [highest.max(loaded.declared_variables), highest];
            let count = counts.into_iter().find(|&count| count as usize <= 16 * variables.len() + UNMENTIONED);
            memory::require(32 * count.unwrap_or(0) as usize)?;
            variables.extend((1..=count.unwrap_or(0) as i32).flat_map(Literal::new).filter(|&x| !self.is_auxiliary(x)));
        }
        let mut variables: Vec<Literal> = variables.into_iter().collect();
        variables.sort_unstable_by_key(|variable| variable.variable());
        Ok(variables)
    }

    /// Whether both have the same constraints in the same order, with the same ids, costs, cost limit and names. That
    /// tells whether a [restored](Self::restore) solver belongs to a file.
    pub fn has_same_problem(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.problem, &other.problem);
        let [our_softs, their_softs] = [ours, theirs].map(|problem| {
            let softs = problem.softs().iter().filter(move |soft| !problem.is_removed(soft));
            softs.map(|soft| (soft.id, &soft.constraint, soft.weight))
        });
        let has_costs_of = |one: &Self, other: &Self| {
            one.problem.literal_costs().all(|(cost, literal)| other.problem.literal_cost(literal) == cost)
        };
        ours.clauses().iter().eq(theirs.clauses().iter())
            && ours.constraints() == theirs.constraints()
            && our_softs.eq(their_softs)
            && has_costs_of(self, other)
            && has_costs_of(other, self)
            && (ours.product_costs(), ours.offset()) == (theirs.product_costs(), theirs.offset())
            && self.cost_limit == other.cost_limit
            && self.legend.names().eq(other.legend.names())
    }
}
