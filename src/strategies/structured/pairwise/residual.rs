//! What is left of the clauses under the assumptions and the units.

use crate::meter::Meter;
use crate::model::{Assignment, FlatLists, Lit, Var};
use crate::strategy::Task;

/// Longer chains of implications are a sign of structure that other strategies use better.
const MOST_PASSES: usize = 6;

pub struct Residual {
    /// The fixed variables have their values, and the others the cheaper one.
    pub start: Assignment,
    is_fixed: Vec<bool>,
    /// Each has two or three literals.
    pub clauses: FlatLists<Lit>,
}

impl Residual {
    /// Nothing if a longer clause or an empty one is left, or if the solve was stopped.
    pub fn new(task: &Task, meter: &mut Meter) -> Option<Self> {
        let (formula, count) = (task.formula, task.formula.var_count());
        let mut residual =
            Self { start: Assignment::new(count), is_fixed: vec![false; count], clauses: FlatLists::default() };
        formula.costs().terms().for_each(|(lit, _)| residual.start.set(!lit));
        task.assumptions.iter().for_each(|&lit| residual.fix(lit));
        if !task.assumptions.iter().all(|&lit| residual.start.holds(lit)) {
            return None;
        }
        let mut open = Vec::new();
        for _ in 0..MOST_PASSES {
            let (mut is_settled, mut is_short) = (true, true);
            residual.clauses = FlatLists::default();
            for clause in formula.clauses().iter() {
                meter.spend(3 + clause.len() as u64);
                if meter.is_stopped() {
                    return None;
                }
                if clause.iter().any(|&lit| !residual.is_open(lit.var()) && residual.start.holds(lit)) {
                    continue;
                }
                open.clear();
                open.extend(clause.iter().filter(|lit| residual.is_open(lit.var())));
                match open[..] {
                    [] => return None,
                    [unit] => {
                        residual.fix(unit);
                        is_settled = false;
                    }
                    [_, _] | [_, _, _] => residual.clauses.push(&open),
                    _ => is_short = false,
                }
            }
            if is_settled {
                return is_short.then_some(residual);
            }
        }
        None
    }

    pub fn is_open(&self, var: Var) -> bool {
        !self.is_fixed[var.index()]
    }

    fn fix(&mut self, lit: Lit) {
        self.is_fixed[lit.var().index()] = true;
        self.start.set(lit);
    }
}
