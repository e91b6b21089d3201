//! Which unassigned variables are still tied together by constraints that are not yet satisfied.

use crate::meter::Meter;
use crate::model::{Formula, Lit, Var};
use crate::oracle::Engine;
use crate::presolve::program::groups::Groups;
use crate::presolve::program::occurrences::{Occurrence, occurrences, terms_of};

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
    /// Satisfied constraints are hidden from a literal while it is unassigned, so that deeper cases need not skip them.
    occurrences: Groups<Occurrence>,
    /// For each time that some were: how much of the trail had been followed, the literal, and how many.
    hidden: Vec<(u32, Lit, u32)>,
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
    /// Returns nothing if the solve was stopped.
    pub fn new(formula: &Formula, meter: &mut Meter) -> Option<Self> {
        let (terms, degrees) = terms_of(formula, meter)?;
        let constraints = degrees.into_iter().map(|need| Constraint { need, met_by: 0 }).collect();
        let occurrences = occurrences(formula.var_count(), &terms, meter);
        (!meter.is_stopped()).then(|| Self { constraints, occurrences, ..Self::default() })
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
            while let Some((_, lit, count)) = self.hidden.pop_if(|hidden| hidden.0 as usize > kept) {
                self.occurrences.reveal(lit, count);
            }
        }
    }

    fn count(&mut self, true_lits: &[Lit], sign: i64) {
        let mut work = 0;
        for occurrences in true_lits.iter().map(|&lit| &self.occurrences[lit]) {
            work += 4 + occurrences.len();
            for occurrence in occurrences {
                self.constraints[occurrence.row as usize].need += sign * occurrence.coefficient;
            }
        }
        self.ticks += work as u64 / 12;
    }

    /// How many unsatisfied constraints the variable is in.
    pub fn degree(&self, var: Var) -> usize {
        self.unsatisfied(var).count()
    }

    pub fn is_constrained(&self, var: Var) -> bool {
        self.unsatisfied(var).next().is_some()
    }

    fn unsatisfied(&self, var: Var) -> impl Iterator<Item = &Occurrence> {
        let occurrences = self.occurrences.of_var(var).into_iter().flatten();
        occurrences.filter(|occurrence| self.constraints[occurrence.row as usize].need > 0)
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
            let (mut first, mut degree) = (index, 0);
            let mut is_unsatisfied = |occurrence: &Occurrence| {
                let constraint = &mut self.constraints[occurrence.row as usize];
                if constraint.need <= 0 {
                    return false;
                }
                degree += 1;
                if let Some(other) = std::mem::replace(&mut constraint.met_by, base + index as u64).checked_sub(base) {
                    let other = first_of(found, other as usize);
                    found[first.max(other)].first = first.min(other);
                    first = first.min(other);
                }
                true
            };
            for lit in [var.lit(true), var.lit(false)] {
                let count = self.occurrences.hide(lit, &mut is_unsatisfied);
                if count > 0 {
                    self.hidden.push((self.followed as u32, lit, count));
                    work += 4 + 2 * count as usize;
                }
            }
            found[index].degree = degree;
            work += 16 + 5 * degree;
        }
        (0..found.len()).for_each(|index| found[index].first = found[found[index].first].first);
        self.grouped += found.len() as u64;
        self.ticks += work as u64 / 12;
    }

    pub fn memory(&self) -> usize {
        self.occurrences.memory() + size_of_val(&self.constraints[..]) + size_of_val(&self.hidden[..])
    }
}
