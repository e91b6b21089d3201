//! Which unassigned variables are still tied together by constraints that are not yet satisfied.

use crate::model::{FlatLists, Formula, Lit, Var};
use crate::oracle::Engine;

#[derive(Clone, Copy, Default)]
struct Occurrence {
    constraint: u32,
    coefficient: i64,
}

#[derive(Clone, Copy)]
struct Constraint {
    /// Its degree, less the coefficients of the true literals.
    need: i64,
    /// The last variable that met it, by its number among all those that were ever grouped.
    met_by: u64,
}

#[derive(Default)]
pub struct Graph {
    constraints: Vec<Constraint>,
    /// By literal.
    occurrences: FlatLists<Occurrence>,
    /// How much of the engine's trail the needs account for.
    followed: usize,
    grouped: u64,
    pub ticks: u64,
}

/// What [`Graph::group`] found for one variable.
#[derive(Clone, Copy)]
pub struct Membership {
    /// The index of the first variable of its component.
    pub first: usize,
    /// How many unsatisfied constraints it is in.
    pub degree: usize,
}

impl Graph {
    pub fn new(formula: &Formula) -> Self {
        let (mut constraints, mut occurrences) = (Vec::new(), Vec::new());
        let mut add = |need: i64, terms: &mut dyn Iterator<Item = (Lit, i64)>| {
            let constraint = constraints.len() as u32;
            occurrences.extend(terms.map(|(lit, coefficient)| (lit.index(), Occurrence { constraint, coefficient })));
            constraints.push(Constraint { need, met_by: 0 });
        };
        formula.clauses().iter().for_each(|clause| add(1, &mut clause.iter().map(|&lit| (lit, 1))));
        for row in formula.rows() {
            add(row.degree, &mut row.terms.iter().map(|term| (term.lit, term.coefficient)));
        }
        let occurrences = FlatLists::grouped(2 * formula.var_count(), &occurrences);
        Self { constraints, occurrences, followed: 0, grouped: 0, ticks: 2 * formula.size() as u64 }
    }

    /// Takes note of what the engine has assigned since.
    pub fn follow(&mut self, engine: &Engine) {
        let start = std::mem::replace(&mut self.followed, engine.assigned().len());
        self.count(&engine.assigned()[start..], -1);
    }

    /// To be called before the engine takes back all but the first `kept` of its literals.
    pub fn rewind(&mut self, engine: &Engine, kept: usize) {
        if kept < self.followed {
            let end = std::mem::replace(&mut self.followed, kept);
            self.count(&engine.assigned()[kept..end], 1);
        }
    }

    fn count(&mut self, true_lits: &[Lit], sign: i64) {
        let mut work = 0;
        for occurrences in true_lits.iter().map(|lit| &self.occurrences[lit.index()]) {
            work += 4 + occurrences.len();
            for occurrence in occurrences {
                self.constraints[occurrence.constraint as usize].need += sign * occurrence.coefficient;
            }
        }
        self.ticks += work as u64 / 12;
    }

    fn occurrences_of(occurrences: &FlatLists<Occurrence>, var: Var) -> &[Occurrence] {
        occurrences.items(var.positive().index()..var.positive().index() + 2)
    }

    /// How many unsatisfied constraints the variable is in.
    pub fn degree(&self, var: Var) -> usize {
        self.unsatisfied(var).count()
    }

    pub fn is_constrained(&self, var: Var) -> bool {
        self.unsatisfied(var).next().is_some()
    }

    fn unsatisfied(&self, var: Var) -> impl Iterator<Item = &Occurrence> {
        let occurrences = Self::occurrences_of(&self.occurrences, var).iter();
        occurrences.filter(|occurrence| self.constraints[occurrence.constraint as usize].need > 0)
    }

    /// Sorts unassigned variables into components. They must include all the others of their components.
    pub fn group(&mut self, vars: impl Iterator<Item = Var>, found: &mut Vec<Membership>) {
        fn first_of(found: &mut [Membership], mut index: usize) -> usize {
            while found[index].first != index {
                found[index].first = found[found[index].first].first;
                index = found[index].first;
            }
            index
        }
        found.clear();
        let (base, mut work) = (self.grouped + 1, 0);
        for (index, var) in vars.enumerate() {
            found.push(Membership { first: index, degree: 0 });
            let (occurrences, mut first) = (Self::occurrences_of(&self.occurrences, var), index);
            work += 16 + occurrences.len();
            for occurrence in occurrences {
                let constraint = &mut self.constraints[occurrence.constraint as usize];
                if constraint.need <= 0 {
                    continue;
                }
                found[index].degree += 1;
                work += 4;
                if let Some(other) = std::mem::replace(&mut constraint.met_by, base + index as u64).checked_sub(base) {
                    let other = first_of(found, other as usize);
                    found[first.max(other)].first = first.min(other);
                    first = first.min(other);
                }
            }
        }
        (0..found.len()).for_each(|index| found[index].first = found[found[index].first].first);
        self.grouped += found.len() as u64;
        self.ticks += work as u64 / 12;
    }

    pub fn memory(&self) -> usize {
        self.occurrences.memory() + size_of_val(&self.constraints[..])
    }
}
