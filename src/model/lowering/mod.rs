//! Keeps a [`Formula`] in step with a [`Problem`], at the cost of the edits since it last looked.

mod lag;
mod translate;
mod variables;

use translate::Translator;
pub use variables::VariableMap;

use super::problem::Counts;
use super::{Checker, Cost, Formula, Lit, Literal, Part, Problem};
use crate::meter::Meter;

/// A journal with no more room for changed costs is kept for the next edits.
const SMALL_JOURNAL: usize = 256;

#[derive(Debug)]
struct OpenScope {
    serial: u64,
    start: Counts,
    /// Made for the scope's first hard constraint.
    selector: Option<Lit>,
    /// How much of the formula dies with the scope.
    size: usize,
}

#[derive(Debug, Default)]
pub struct Lowering {
    translator: Translator,
    checker: Checker,
    done: Counts,
    scopes: Vec<OpenScope>,
    /// For each soft constraint, the literal that pays for violating it.
    penalties: Vec<Lit>,
    product_costs: Vec<(Cost, Lit)>,
    offset: Cost,
    numbered: bool,
    dead_size: usize,
}

impl Lowering {
    /// A lowering that starts from nothing, whatever an earlier one took from this problem.
    pub fn new(problem: &mut Problem) -> Self {
        let literals: Vec<Literal> = problem.literal_costs().map(|term| term.1).collect();
        problem.journal.literals = literals.into_iter().collect();
        problem.journal.products = true;
        Self::default()
    }

    /// Starts from nothing again, to shed dead constraints or a broken state.
    pub fn renew(&mut self, problem: &mut Problem) {
        let checker = std::mem::take(&mut self.checker).inherit(self.variables());
        *self = Self { checker, ..Self::new(problem) };
    }

    pub fn formula(&self) -> &Formula {
        &self.translator.formula
    }

    pub fn variables(&self) -> &VariableMap {
        &self.translator.variables
    }

    /// The internal literal, which is created if the problem does not mention it.
    pub fn lit(&mut self, literal: Literal) -> Lit {
        self.translator.lit(literal)
    }

    /// A literal that is true only if the soft constraint with this index holds.
    pub fn soft_lit(&self, index: usize) -> Lit {
        !self.penalties[index]
    }

    /// The literals that switch on the open scopes.
    pub fn selectors(&self) -> impl Iterator<Item = Lit> {
        self.scopes.iter().filter_map(|scope| scope.selector)
    }

    /// How much of the formula's size belongs to popped scopes.
    pub fn dead_size(&self) -> usize {
        self.dead_size
    }

    pub fn take_cost_decrease(&mut self) -> Cost {
        self.translator.formula.take_cost_decrease()
    }

    pub fn checker(&self) -> &Checker {
        &self.checker
    }

    /// For checking models while a search holds the formula.
    pub fn split(&mut self) -> (&Formula, &VariableMap, &mut Checker) {
        (&self.translator.formula, &self.translator.variables, &mut self.checker)
    }

    pub fn memory(&self) -> usize {
        self.formula().memory() + self.variables().memory() + self.checker.memory()
    }

    /// Catches up with the problem. Returns false if the meter stopped it; the next call goes on from there.
    pub fn update(&mut self, problem: &mut Problem, meter: &mut Meter) -> bool {
        let shared = self.shared_scopes(problem);
        while self.scopes.len() > shared {
            self.close_scope();
        }
        if !std::mem::replace(&mut self.numbered, true) {
            self.number_in_order(problem);
        }
        for scope in &problem.scopes()[shared..] {
            if !self.add_constraints(problem, scope.start, meter) {
                return false;
            }
            self.scopes.push(OpenScope { serial: scope.serial, start: scope.start, selector: None, size: 0 });
        }
        self.add_constraints(problem, problem.counts(), meter) && self.update_costs(problem, meter)
    }

    /// Neighbouring numbers are usually related, and oracles start from that order. Sparse numbers say nothing.
    fn number_in_order(&mut self, problem: &Problem) {
        let clauses = problem.clauses();
        let others = problem.constraints().iter().chain(problem.softs().iter().map(|soft| &soft.constraint));
        let size = clauses.item_count() + others.clone().map(|constraint| constraint.len()).sum::<usize>();
        if problem.max_variable() as usize > 4 * size {
            return;
        }
        let mut used = vec![false; problem.max_variable() as usize + 1];
        let mut mark = |literal: Literal| used[literal.variable() as usize] = true;
        clauses.items(0..clauses.len()).iter().copied().for_each(&mut mark);
        others.for_each(|constraint| constraint.for_each_literal(&mut mark));
        problem.literal_costs().for_each(|term| mark(term.1));
        for literal in (0..=i32::MAX).zip(used).filter(|entry| entry.1).flat_map(|entry| Literal::new(entry.0)) {
            self.lit(literal);
        }
    }

    fn close_scope(&mut self) {
        let Some(scope) = self.scopes.pop() else { return };
        for index in scope.start.softs..self.penalties.len() {
            self.set_weight(index, 0);
        }
        let formula = &mut self.translator.formula;
        // The units let oracles delete what the scope added.
        for lit in self.penalties.drain(scope.start.softs..).chain(scope.selector.map(|selector| !selector)) {
            if formula.is_escape(lit) {
                formula.add_clause(&[lit]);
                self.dead_size += 1;
            }
        }
        self.checker.truncate(scope.start);
        self.done = scope.start;
        self.dead_size += scope.size;
    }

    fn add_constraints(&mut self, problem: &Problem, end: Counts, meter: &mut Meter) -> bool {
        let size_before = self.formula().size();
        let mut escape = None;
        if let Some(scope) = self.scopes.last_mut()
            && (self.done.clauses < end.clauses || self.done.constraints < end.constraints)
        {
            let formula = &mut self.translator.formula;
            escape = Some(!*scope.selector.get_or_insert_with(|| formula.new_selector().positive()));
        }
        let mut clause = Vec::new();
        while self.done.clauses < end.clauses && meter.spend(2 + clause.len() as u64) {
            if let Some(batch) = batch_at(self.done.clauses, end.clauses) {
                problem.clauses().items(batch).iter().for_each(|&literal| self.variables().prefetch(literal));
            }
            if self.translator.distinct(&problem.clauses()[self.done.clauses], &mut clause) {
                clause.extend(escape);
                self.translator.formula.add_clause(&clause);
            }
            self.done.clauses += 1;
        }
        while self.done.constraints < end.constraints && meter.has_budget() {
            for next in batch_at(self.done.constraints, end.constraints).into_iter().flatten() {
                problem.constraints()[next].for_each_literal(&mut |literal| self.variables().prefetch(literal));
            }
            let constraint = &problem.constraints()[self.done.constraints];
            self.translator.add(constraint, escape, &mut clause);
            self.done.constraints += 1;
            meter.spend(20 * constraint.len() as u64);
        }
        while self.done.softs < end.softs && meter.has_budget() {
            self.add_soft(problem, self.done.softs);
            meter.spend(20 + 20 * problem.softs()[self.done.softs].constraint.len() as u64);
            self.done.softs += 1;
        }
        if let Some(scope) = self.scopes.last_mut() {
            scope.size += self.translator.formula.size() - size_before;
        }
        self.done == end
    }

    fn add_soft(&mut self, problem: &Problem, index: usize) {
        let soft = &problem.softs()[index];
        let parts = self.translator.parts(&soft.constraint);
        self.penalties.push(match &parts[..] {
            [Part::Clause(unit)] if unit.len() == 1 => !unit[0],
            _ => self.translator.formula.add_relaxed(parts),
        });
        self.checker.prices.add_soft(soft.id);
        self.set_weight(index, soft.weight);
    }

    fn set_weight(&mut self, index: usize, weight: Cost) {
        let old = self.checker.prices.set_weight(index, weight);
        self.translator.formula.add_cost(self.penalties[index], weight - old);
    }

    fn update_costs(&mut self, problem: &mut Problem, meter: &mut Meter) -> bool {
        while let Some(index) = problem.journal.softs.pop() {
            if let Some(soft) = problem.softs().get(index) {
                self.set_weight(index, soft.weight);
            }
        }
        let mut left = problem.journal.literals.len();
        while meter.spend(10) && left > 0 {
            left -= 1;
            let (cost, literal) = problem.journalled_cost(left);
            let lit = self.lit(literal);
            let old = self.checker.set_literal_cost(lit, cost);
            self.translator.formula.add_cost(lit, cost.wrapping_sub(old));
        }
        problem.journal.literals.truncate(left);
        // Emptying a table costs its capacity, which later calls must not pay.
        if left == 0 && problem.journal.literals.capacity() > SMALL_JOURNAL {
            problem.journal.literals = Default::default();
        }
        if std::mem::take(&mut problem.journal.products) {
            self.checker.prices.forget_products();
            for (cost, lit) in std::mem::take(&mut self.product_costs) {
                self.translator.formula.add_cost(lit, -cost);
            }
            for (cost, factors) in problem.product_costs() {
                let lit = self.translator.product(factors);
                self.translator.formula.add_cost(lit, *cost);
                self.product_costs.push((*cost, lit));
            }
            let old = std::mem::replace(&mut self.offset, problem.offset());
            self.translator.formula.costs_mut().add_constant(self.offset.wrapping_sub(old));
        }
        problem.journal.literals.is_empty()
    }
}

/// The constraints whose variables are prefetched together, if a batch begins at this one.
fn batch_at(next: usize, end: usize) -> Option<std::ops::Range<usize>> {
    const BATCH: usize = 64;
    next.is_multiple_of(BATCH).then(|| next..end.min(next + BATCH))
}
