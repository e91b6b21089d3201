//! A first model for the price of a few passes over the formula (Gamrath, Berthold, Heinz and Winkler 2019).
//!
//! Large problems are often easy to satisfy, by doing nothing, by doing everything, or by deciding in the order in
//! which they were written, while conflicts lead a learning search away from that order.

mod parameters;

use parameters::*;

use crate::meter::Meter;
use crate::model::{Assignment, Lit, Var};
use crate::options::Techniques;
use crate::presolve::program::domain::Domain;
use crate::strategy::{Descriptor, Features, Needs, Outlook, Strategy, Task};

pub const STRATEGY: Descriptor = Descriptor {
    needs: Needs::RELOAD,
    proves: false,
    is_complete: false,
    parameters: PARAMETERS,
    ..Descriptor::new("fix-and-propagate", share, |_| Box::new(FixAndPropagate::default()))
};

fn share(call: &Features) -> Option<f64> {
    let is_large = call.formula.size() >= SMALLEST_FORMULA.get(call.options.tuning);
    (is_large && !call.is_plain_sat && !call.has_previous && call.options.uses(Techniques::LOCAL_SEARCH))
        .then_some(SHARE)
}

/// Which value a variable is given first.
#[derive(Clone, Copy)]
enum Rule {
    Cheaper,
    /// The one that is in more constraints.
    Locks,
    Always(bool),
}

const RULES: [Rule; 4] = [Rule::Cheaper, Rule::Locks, Rule::Always(false), Rule::Always(true)];

#[derive(Default)]
pub struct FixAndPropagate {
    domain: Option<Domain>,
    rule: usize,
    /// The next variable to decide.
    next: usize,
    /// What the current rule has taken.
    ticks: u64,
}

impl Rule {
    fn choose(self, var: Var, domain: &Domain, task: &Task) -> Lit {
        let locks = |value: bool| domain.occurrences(var.lit(value)).len();
        match (self, task.formula.costs().term(var)) {
            (Self::Cheaper, Some((lit, _))) => !lit,
            (Self::Cheaper, None) => var.lit(false),
            _ if task.formula.is_escape(var.positive()) => var.positive(),
            (Self::Locks, _) => var.lit(locks(true) > locks(false)),
            (Self::Always(value), _) => var.lit(value),
        }
    }
}

/// A failure mostly shows in the first few constraints, so these cost next to nothing.
fn offer_constant_models(task: &Task, meter: &mut Meter) {
    for value in [false, true] {
        let mut model = Assignment::new(task.formula.var_count());
        let vars = (0..model.len()).map(Var::from_index);
        vars.for_each(|var| model.set(var.lit(value || task.formula.is_escape(var.positive()))));
        task.assumptions.iter().for_each(|&lit| model.set(lit));
        meter.spend(model.len() as u64);
        if task.assumptions.iter().all(|&lit| model.holds(lit)) && task.formula.is_satisfied_by(&model) {
            task.offer(&model, meter);
        }
    }
}

fn offer_domain(domain: &mut Domain, task: &Task, meter: &mut Meter) {
    let decided = &domain.trail()[domain.root().len()..];
    let paid: Vec<Lit> = decided.iter().rev().copied().filter(|&lit| task.formula.costs().weight(lit) > 0).collect();
    task.offer(&domain.solution_without(paid.into_iter()), meter);
}

impl Strategy for FixAndPropagate {
    fn begin(&mut self, _: &Task, _: &mut Meter) {
        *self = Self::default();
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        if self.domain.is_none() && task.board.best().is_none() {
            offer_constant_models(task, meter);
            self.domain = Domain::of_formula(task.formula, meter);
            self.domain
                .take_if(|domain| !(task.assumptions.iter().all(|&lit| domain.assign(lit)) && domain.propagate()));
        }
        while let (Some(domain), Some(rule)) = (&mut self.domain, RULES.get(self.rule)) {
            let var = (self.next..domain.column_count()).map(Var::from_index).find(|&var| domain.is_free(var));
            self.next = var.map_or(0, Var::index);
            let (start, may_go_on) = (meter.ticks(), self.ticks < TICKS_PER_TERM * task.formula.size() as u64);
            if !var.is_some_and(|var| may_go_on && domain.decide_either(rule.choose(var, domain, task))) {
                if var.is_none() {
                    offer_domain(domain, task, meter);
                }
                domain.backtrack(0);
                (self.rule, self.next) = (if task.board.best().is_some() { RULES.len() } else { self.rule + 1 }, 0);
                self.ticks = 0;
            }
            domain.charge(meter);
            self.ticks += meter.ticks() - start;
            if !meter.has_budget() {
                return Outlook::Open;
            }
        }
        self.domain = None;
        Outlook::Exhausted
    }

    fn memory(&self) -> usize {
        self.domain.as_ref().map_or(0, Domain::memory)
    }
}

#[cfg(test)]
mod tests {
    use super::FixAndPropagate;
    use crate::meter::unmetered;
    use crate::model::{Formula, Var};
    use crate::options::Options;
    use crate::strategy::{Board, Task, harness};

    #[test]
    fn satisfiable_binary_clauses_get_a_model() {
        let mut models = 0;
        for seed in 0..200 {
            let (mut random, mut formula) = (fastrand::Rng::with_seed(seed), Formula::default());
            let planted: Vec<_> = (0..12).map(|_| formula.new_var().lit(random.bool())).collect();
            for _ in 0..20 {
                let clause = [planted[random.usize(..6)], Var(random.u32(6..12)).lit(random.bool())];
                formula.add_clause(&clause);
            }
            formula.add_cost(planted[0], 1);
            let (options, board, assumptions) = (Options::tiny(), Board::default(), [planted[11]]);
            let task = Task { assumptions: &assumptions, ..Task::new(&formula, &options, &board) };
            board.open(2);
            unmetered(|meter| harness::drive(&mut FixAndPropagate::default(), &task, meter, u64::MAX));
            assert!(board.best().is_none_or(|model| formula.is_satisfied_by(&model) && model.holds(planted[11])));
            models += u32::from(board.best().is_some());
        }
        // One failed side of a decision is all that binary clauses need.
        assert_eq!(models, 200);
    }
}
