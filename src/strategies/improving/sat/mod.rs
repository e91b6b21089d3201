//! Looks for any model, or a refutation. Without costs that is the whole search.

#[cfg(test)]
mod tests;

use crate::meter::Meter;
use crate::model::Lit;
use crate::oracle::{Answer, Cadical, Oracle, Workload};
use crate::strategy::{Descriptor, Mirror, Outlook, Strategy, Task};

pub const STRATEGY: Descriptor = Descriptor::new(
    "sat",
    |call| (!call.has_costs && call.allows_cadical).then_some(0.15),
    |options| Box::new(Sat::new(Box::new(Cadical::new(Workload::Decision, options)))),
);

pub struct Sat {
    mirror: Mirror,
    is_guided: bool,
}

impl Sat {
    pub fn new(oracle: Box<dyn Oracle>) -> Self {
        Self { mirror: Mirror::new(oracle), is_guided: false }
    }
}

impl Strategy for Sat {
    fn begin(&mut self, _: &Task, _: &mut Meter) {
        self.is_guided = false;
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        if task.board.best().is_some() {
            return Outlook::Exhausted;
        }
        if !self.mirror.update(task, meter) {
            return Outlook::Open;
        }
        if !std::mem::replace(&mut self.is_guided, true) {
            self.mirror.prefer(task.hints.iter().copied());
        }
        let assumptions: Vec<Lit> = task.assumptions.iter().map(|&lit| self.mirror.inward(lit)).collect();
        match self.mirror.solve(&assumptions, task, meter) {
            Answer::Unknown => return Outlook::Open,
            Answer::Unsatisfiable => self.mirror.refute(task),
            Answer::Satisfiable => _ = self.mirror.offer(task, meter),
        }
        Outlook::Exhausted
    }

    fn memory(&self) -> usize {
        self.mirror.memory()
    }
}
