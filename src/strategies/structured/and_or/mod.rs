//! Compiles the constraints into an AND/OR tree (Dechter and Mateescu 2007), for calls that change only weights.
//!
//! Each decision splits what is left into independent parts, whose optima add up. The tree records which cost literals
//! each decision forces, and that is true under any weights. So once it is built, a call is one pass over it. Most
//! formulas have no tree of a useful size, which the first dive usually shows.

mod compiler;
mod graph;
mod lookahead;
mod pace;
mod parameters;
mod scopes;
#[cfg(test)]
mod tests;
mod tree;

use compiler::Compiler;
use pace::Pace;
use tree::{CaseId, NEVER, Weight};

use crate::meter::Meter;
use crate::model::{Cost, Extent, Formula, Lit};
use crate::options::Techniques;
use crate::strategy::{Descriptor, Features, Needs, Outlook, Strategy, Task};
use parameters::*;

pub const STRATEGY: Descriptor = Descriptor {
    needs: Needs::RELOAD.union(Needs::INVESTMENT),
    is_complete: false,
    parameters: PARAMETERS,
    ..Descriptor::new("compilation", share, |_| Box::new(AndOr::default()))
};

fn share(call: &Features) -> Option<f64> {
    let applies = call.has_costs && call.allows_native && call.options.uses(Techniques::COMPILATION);
    (applies && AndOr::suits(call.formula)).then_some(SHARES[usize::from(call.is_structural && !call.has_previous)])
}

#[derive(Default)]
pub struct AndOr {
    /// The formula and the assumptions that the tree is of.
    premises: (Extent, Vec<Lit>),
    compiler: Option<Compiler>,
    pace: Pace,
    is_hopeless: bool,
    /// By literal: whether it has ever had a weight.
    has_cost: Vec<bool>,
    /// This call's weights by literal, and how many cases have yet to be priced with them.
    pricing: Option<(Vec<Weight>, u32)>,
}

impl AndOr {
    pub fn suits(formula: &Formula) -> bool {
        formula.size() <= LARGEST_FORMULA && formula.costs().total() < Cost::from(NEVER)
    }

    fn weights(formula: &Formula) -> Vec<Weight> {
        let mut weights = vec![0; 2 * formula.var_count()];
        formula.costs().terms().for_each(|(lit, weight)| weights[lit.index()] = weight as Weight);
        weights
    }

    /// Answers the call from a finished tree, unless the meter runs out first.
    fn answer(&mut self, task: &Task, meter: &mut Meter) {
        let Some(compiler) = &mut self.compiler else { return };
        let (weights, stale) =
            self.pricing.get_or_insert_with(|| (Self::weights(task.formula), compiler.tree.case_count()));
        while *stale > 0 {
            if !meter.spend(compiler.tree.refresh_some(stale, weights)) {
                return;
            }
        }
        meter.stats.solves_from_tree += 1;
        if compiler.tree.cost(CaseId::ROOT) == NEVER {
            return task.board.refute(task.assumptions.to_vec());
        }
        task.offer(&compiler.best_model(weights, meter), meter);
        task.board.close();
    }
}

impl Strategy for AndOr {
    fn begin(&mut self, task: &Task, meter: &mut Meter) {
        let (formula, costs) = (task.formula, task.formula.costs());
        let premises = (formula.extent(), task.assumptions.to_vec());
        if std::mem::replace(&mut self.premises, premises) != self.premises {
            (self.compiler, self.is_hopeless) = (None, false);
        }
        self.pricing = None;
        if !self.is_hopeless {
            self.has_cost.resize(2 * formula.var_count(), false);
            costs.terms().for_each(|(lit, _)| self.has_cost[lit.index()] = true);
            self.compiler.take_if(|compiler| costs.terms().any(|(lit, _)| !compiler.is_tracked(lit)));
            meter.spend(costs.len() as u64);
        }
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        if self.is_hopeless || !Self::suits(task.formula) {
            return Outlook::Exhausted;
        }
        if self.compiler.is_none() {
            (self.compiler, self.pace) = (Compiler::start(task, self.has_cost.clone(), meter), Pace::default());
        }
        let Some(compiler) = &mut self.compiler else { return Outlook::Open };
        while !compiler.is_finished() {
            let start = meter.ticks();
            compiler.advance(meter);
            self.pace.ticks += meter.ticks() - start;
            if compiler.is_hopeless() {
                (self.compiler, self.is_hopeless) = (None, true);
                return Outlook::Exhausted;
            }
            if !meter.has_budget() {
                return compiler.outlook(&mut self.pace, task.formula.size());
            }
        }
        self.answer(task, meter);
        Outlook::Open
    }

    fn memory(&self) -> usize {
        self.compiler.as_ref().map_or(0, Compiler::memory)
    }
}
