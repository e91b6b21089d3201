//! Recent models. After a small change one of them is often still optimal, and nearly always a good upper bound.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::meter::Meter;
use crate::model::{Assignment, Cost, Formula, Lit, Var};
use crate::strategy::Task;

struct Entry {
    model: Arc<Assignment>,
    /// How many of the formula's clauses and rows the model is known to satisfy.
    clauses: usize,
    rows: usize,
    /// A version of the costs, and what the model costs at least under it.
    price: (u64, Cost),
}

#[derive(Default)]
pub struct Pool {
    /// Newest first.
    entries: VecDeque<Entry>,
}

impl Pool {
    pub fn add(&mut self, model: Arc<Assignment>, formula: &Formula) {
        self.entries.truncate((200_000 / (1 + formula.costs().len() + formula.var_count() / 64)).clamp(4, 256));
        self.entries.push_front(Entry {
            model,
            clauses: formula.clauses().len(),
            rows: formula.rows().len(),
            price: (0, 0),
        });
    }

    /// Adds an assignment that may violate any constraint.
    pub fn add_unchecked(&mut self, model: Arc<Assignment>) {
        self.entries.push_front(Entry { model, clauses: 0, rows: 0, price: (0, 0) });
    }

    /// Notes which of the assignments satisfy the formula as they are.
    pub fn check(&mut self, formula: &Formula) {
        let is_model = |model: &Assignment| model.len() == formula.var_count() && formula.is_satisfied_by(model);
        for entry in self.entries.iter_mut().filter(|entry| is_model(&entry.model)) {
            (entry.clauses, entry.rows) = (formula.clauses().len(), formula.rows().len());
        }
    }

    /// Offers the cheapest model that is still feasible, and drops those that never will be again. The one offered
    /// leaves the pool, to come back as the newest.
    pub fn offer_best(&mut self, task: &Task, meter: &mut Meter) {
        let (lower, mut upper, mut best) = (task.board.lower(), task.board.upper(), None);
        let (mut index, version) = (0, task.formula.costs().version());
        while index < self.entries.len() && upper > lower && meter.has_budget() {
            let entry = &mut self.entries[index];
            if entry.price.0 == version && entry.price.1 >= upper {
                index += 1;
                continue;
            }
            if !entry.catch_up(task, meter) {
                self.entries.remove(index);
                continue;
            }
            if task.assumptions.iter().all(|&lit| entry.model.holds(lit)) {
                meter.spend((task.formula.costs().len() / 8 + task.formula.var_count() / 64) as u64);
                let price = task.formula.settle(Arc::make_mut(&mut entry.model));
                entry.price = (version, price);
                if price < upper {
                    (upper, best) = (price, Some(index));
                }
            }
            index += 1;
        }
        if let Some(entry) = best.and_then(|index| self.entries.remove(index)) {
            task.offer(&entry.model, meter);
        }
    }

    /// Newest first.
    pub fn models(&self) -> impl Iterator<Item = &Assignment> {
        self.entries.iter().map(|entry| &*entry.model)
    }

    pub fn memory(&self) -> usize {
        self.entries.iter().map(|entry| entry.model.len() / 8).sum()
    }
}

/// Offers the hints, completed by the previous model, if that happens to be feasible.
pub fn offer_hints(task: &Task, meter: &mut Meter) {
    let mut model = task.previous.cloned().unwrap_or_default();
    extend(&mut model, task);
    task.hints.iter().chain(task.assumptions).for_each(|&lit| model.set(lit));
    let mut entry = Entry { model: Arc::new(model), clauses: 0, rows: 0, price: (0, 0) };
    if entry.catch_up(task, meter) && task.assumptions.iter().all(|&lit| entry.model.holds(lit)) {
        task.offer(&entry.model, meter);
    }
}

/// Gives new variables their assumed or their cheaper value.
fn extend(model: &mut Assignment, task: &Task) {
    let known = model.len();
    model.grow(task.formula.var_count());
    let costly = (known..model.len()).filter_map(|index| task.formula.costs().term(Var::from_index(index)));
    costly.for_each(|(lit, _)| model.set(!lit));
    task.assumptions.iter().filter(|lit| lit.var().index() >= known).for_each(|&lit| model.set(lit));
}

impl Entry {
    /// Adapts the model to what the formula has gained. Returns whether it satisfies the formula.
    fn catch_up(&mut self, task: &Task, meter: &mut Meter) -> bool {
        let formula = task.formula;
        let new_clauses = formula.clauses().range(self.clauses..formula.clauses().len());
        let (model, known) = (Arc::make_mut(&mut self.model), self.clauses + self.rows);
        let old_vars = model.len();
        extend(model, task);
        if old_vars < model.len() && known > 0 {
            // Old constraints do not mention new variables, so those are free to satisfy new clauses.
            let is_free = |lit: &&Lit| lit.var().index() >= old_vars && !formula.is_escape(**lit);
            for clause in new_clauses.clone() {
                if let Some(&lit) = clause.iter().rfind(is_free).filter(|_| !model.satisfies(clause)) {
                    model.set(lit);
                }
            }
        }
        let mut work = 0;
        let escape = |model: &mut Assignment, lits: &mut dyn Iterator<Item = Lit>| {
            lits.filter(|&lit| formula.is_escape(lit)).last().map(|lit| model.set(lit)).is_some()
        };
        let feasible = new_clauses.into_iter().all(|clause| {
            work += clause.len();
            model.satisfies(clause) || escape(model, &mut clause.iter().copied())
        }) && formula.rows()[self.rows..].iter().all(|row| {
            work += row.terms.len();
            row.holds(model) || escape(model, &mut row.lits())
        });
        meter.spend(work as u64 / 2);
        (self.clauses, self.rows) = (formula.clauses().len(), formula.rows().len());
        feasible
    }
}
