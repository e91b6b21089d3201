//! The cost as a quadratic form over spins, which are 1 for true and -1 for false.
//!
//! A *link* is a variable whose clauses have only two others, like the relaxation variable of a soft binary clause or
//! the product of two literals. Its best value follows from theirs, so it becomes a cost on that pair.

use super::Residual;
use super::parameters::*;
use crate::meter::Meter;
use crate::model::{Assignment, Costs, Lit, Var};

/// What a variable shares clauses with, as long as those are at most two.
#[derive(Clone, Default)]
struct Surroundings {
    others: Vec<Var>,
    clauses: Vec<usize>,
}

struct Link {
    var: Var,
    /// The same twice, if there is only one.
    ends: [Var; 2],
    /// Its cheapest allowed value, by those of the ends.
    values: [[bool; 2]; 2],
}

/// Four times the price is `constant` plus the sum of `couplings[i][j] * s[i] * s[j]` over all `i < j`. Spin 0 stands
/// for true, so its couplings are the linear terms.
pub struct Spins {
    pub constant: i64,
    pub couplings: Vec<Vec<i64>>,
    /// By spin, from 1.
    vars: Vec<Var>,
    links: Vec<Link>,
    start: Assignment,
}

fn surroundings(residual: &Residual) -> Vec<Option<Surroundings>> {
    let mut all = vec![Some(Surroundings::default()); residual.start.len()];
    for (index, clause) in residual.clauses.iter().enumerate() {
        for var in clause.iter().map(|lit| lit.var()) {
            all[var.index()].take_if(|around| {
                around.clauses.push(index);
                for other in clause.iter().map(|lit| lit.var()).filter(|&other| other != var) {
                    if !around.others.contains(&other) {
                        around.others.push(other);
                    }
                }
                around.others.len() > 2
            });
        }
    }
    all
}

impl Link {
    /// Nothing if some values of the ends allow it none.
    fn new(var: Var, around: &Surroundings, residual: &Residual) -> Option<Self> {
        let ends = [*around.others.first()?, *around.others.last()?];
        let value_at = |a: bool, b: bool| {
            let is_allowed = |&value: &bool| {
                let lits = [var.lit(value), ends[0].lit(a), ends[1].lit(if ends[0] == ends[1] { a } else { b })];
                around.clauses.iter().all(|&clause| residual.clauses[clause].iter().any(|lit| lits.contains(lit)))
            };
            let cheaper = residual.start.holds(var.positive());
            [cheaper, !cheaper].into_iter().find(is_allowed)
        };
        let row = |a: bool| Some([value_at(a, false)?, value_at(a, true)?]);
        Some(Self { var, ends, values: [row(false)?, row(true)?] })
    }

    fn lit(&self, [a, b]: [bool; 2]) -> Lit {
        self.var.lit(self.values[usize::from(a)][usize::from(b)])
    }
}

impl Spins {
    /// Nothing if a clause has no link, or if too many variables are left.
    pub fn new(residual: Residual, costs: &Costs, meter: &mut Meter) -> Option<Self> {
        let around = surroundings(&residual);
        meter.spend(10 * residual.clauses.item_count() as u64);
        let (mut vars, mut links, mut linked_clauses) = (Vec::new(), Vec::new(), 0);
        // By variable: its spin, or 0 if it is no link's end.
        let mut spin_of = vec![0; around.len()];
        let mut is_link = vec![false; around.len()];
        let has_weight = |var: &Var| costs.weight(!residual.start.lit(*var)) > 0;
        let (costly, free): (Vec<Var>, Vec<Var>) = (0..around.len()).rev().map(Var::from_index).partition(has_weight);
        for var in costly.into_iter().chain(free) {
            let Some(around) = around[var.index()].as_ref().filter(|_| spin_of[var.index()] == 0) else { continue };
            let Some(link) = Link::new(var, around, &residual) else { continue };
            for end in link.ends {
                if spin_of[end.index()] == 0 {
                    vars.push(end);
                    spin_of[end.index()] = vars.len();
                }
            }
            meter.spend(40);
            if vars.len() > MOST_SPINS || meter.is_stopped() {
                return None;
            }
            linked_clauses += around.clauses.len();
            is_link[var.index()] = true;
            links.push(link);
        }
        if linked_clauses < residual.clauses.len() {
            return None;
        }

        let others = residual.start.lits().filter(|lit| spin_of[lit.var().index()] == 0 && !is_link[lit.var().index()]);
        let constant = 4 * others.map(|lit| costs.weight(lit) as i64).sum::<i64>();
        let couplings = vec![vec![0; vars.len() + 1]; vars.len() + 1];
        let mut spins = Self { constant, couplings, vars: vars.clone(), links: Vec::new(), start: residual.start };
        for (spin, var) in (1..).zip(vars) {
            spins.add_table([spin, spin], |[value, _]| costs.weight(var.lit(value)) as i64);
        }
        for link in &links {
            spins.add_table(link.ends.map(|end| spin_of[end.index()]), |values| costs.weight(link.lit(values)) as i64);
        }
        Some(Self { links, ..spins })
    }

    /// A cost at values `a` and `b` is `(1 + a s[i]) (1 + b s[j]) / 4` times as much.
    fn add_table(&mut self, [i, j]: [usize; 2], cost: impl Fn([bool; 2]) -> i64) {
        for values in [[false, false], [false, true], [true, false], [true, true]] {
            let (cost, [a, b]) = (cost(values), values.map(|value| if value { 1 } else { -1 }));
            for (from, to, sign) in [(0, 0, 1), (0, i, a), (0, j, b), (i, j, a * b)] {
                if from == to {
                    self.constant += sign * cost;
                } else {
                    self.couplings[from][to] += sign * cost;
                    self.couplings[to][from] += sign * cost;
                }
            }
        }
    }

    /// The model in which exactly these spins agree with spin 0.
    pub fn model(&self, is_true: impl Fn(usize) -> bool) -> Assignment {
        let mut model = self.start.clone();
        (1..).zip(&self.vars).for_each(|(spin, var)| model.set(var.lit(is_true(spin))));
        for link in &self.links {
            model.set(link.lit(link.ends.map(|end| model.holds(end.positive()))));
        }
        model
    }

    pub fn memory(&self) -> usize {
        8 * self.couplings.len().pow(2) + 16 * self.links.len()
    }
}
