//! Calls that read what the last solve found.

use corelax::{Cost, Literal, Solver, Status, StopReason, unstable};
use pyo3::prelude::*;

use crate::arguments::{Lit, Literals};
use crate::handle::Handle;
use crate::ids::{HardId, SoftId};

/// The arguments of `corelax.Model`: the true variables as ascending native 32-bit numbers, the highest variable, the
/// cost, the objective value and the values of the goals.
pub type Snapshot = (Vec<u8>, u32, Cost, Cost, Vec<Cost>);

pub fn true_variables(literals: impl Iterator<Item = Literal>) -> Vec<u8> {
    let mut variables: Vec<i32> = literals.map(Literal::get).filter(|&number| number > 0).collect();
    variables.sort_unstable();
    variables.into_iter().flat_map(i32::to_ne_bytes).collect()
}

pub fn numbers(literals: &[Literal]) -> Vec<i32> {
    literals.iter().map(|literal| literal.get()).collect()
}

/// Variables whose positive literal is not listed are false.
fn assignment(Literals(mut true_literals): Literals) -> impl Fn(Literal) -> bool {
    true_literals.sort_unstable();
    move |literal| true_literals.binary_search(&literal.abs()).is_ok() == literal.is_positive()
}

#[pymethods]
impl Handle {
    fn _status(&self) -> PyResult<Option<i32>> {
        self.with(|solver| Ok(solver.status().map(Status::code)))
    }

    fn _stop_reason(&self) -> PyResult<Option<&'static str>> {
        let name = |reason| match reason {
            StopReason::Interrupt => "interrupt",
            StopReason::TimeLimit => "time-limit",
            StopReason::ConflictLimit => "conflict-limit",
            StopReason::Memory => "memory",
            StopReason::Target => "target",
            StopReason::Gap => "gap",
            _ => "callback",
        };
        self.with(|solver| Ok(solver.stop_reason().map(name)))
    }

    /// Whether the literal is true in the best model. A variable that the problem does not mention is false.
    fn value(&self, literal: Lit) -> PyResult<bool> {
        self.with(|solver| solver.value(literal.0))
    }

    /// The `value` of each literal.
    fn values(&self, literals: Literals) -> PyResult<Vec<bool>> {
        self.with(|solver| solver.model().map(|model| literals.0.iter().map(|&x| model.value(x)).collect()))
    }

    fn _model(&self) -> PyResult<Snapshot> {
        self.with(|solver| {
            let variables = true_variables(solver.model()?.literals());
            Ok((variables, solver.max_variable(), solver.cost()?, solver.objective_value()?, Vec::new()))
        })
    }

    /// The best model's cost: the objective plus the weights of the violated soft constraints.
    #[getter]
    fn cost(&self) -> PyResult<Cost> {
        self.with(|solver| solver.cost())
    }

    /// The cost, or after `maximize` its negation: the objective less the weights of the violated soft constraints.
    #[getter]
    fn objective_value(&self) -> PyResult<Cost> {
        self.with(|solver| solver.objective_value())
    }

    /// What the last solve proved that every model costs at least, under its assumptions.
    #[getter]
    fn lower_bound(&self) -> PyResult<Cost> {
        self.with(|solver| solver.lower_bound())
    }

    fn _changed_literals(&self) -> PyResult<Vec<i32>> {
        self.with(|solver| solver.changed_literals().map(numbers))
    }

    /// The soft constraints of positive weight that the best model violates, in ascending order.
    fn violated(&self) -> PyResult<Vec<SoftId>> {
        self.with(|solver| Ok(SoftId::list(&solver.violated()?)))
    }

    /// After an unsatisfiable solve, whether the proof needed this assumed literal.
    fn failed(&self, literal: Lit) -> PyResult<bool> {
        self.with(|solver| solver.failed(literal.0))
    }

    fn _failed_assumptions(&self) -> PyResult<Vec<i32>> {
        self.with(|solver| solver.failed_assumptions().map(numbers))
    }

    /// After an unsatisfiable solve, the assumed soft constraints that the proof needed, in ascending order.
    fn failed_softs(&self) -> PyResult<Vec<SoftId>> {
        self.with(|solver| solver.failed_softs().map(SoftId::list))
    }

    /// After an unsatisfiable solve, the removable constraints that the proof needed, in ascending order.
    fn failed_hards(&self) -> PyResult<Vec<HardId>> {
        self.with(|solver| solver.failed_hards().map(HardId::list))
    }

    fn _evaluate(&self, true_literals: Literals) -> PyResult<Option<Cost>> {
        self.with(|solver| Ok(solver.evaluate(assignment(true_literals))))
    }

    fn _violated_by(&self, true_literals: Literals) -> PyResult<Vec<SoftId>> {
        self.with(|solver| Ok(SoftId::list(&unstable::violated_by(solver, assignment(true_literals)))))
    }

    fn _statistics(&self) -> PyResult<Vec<(String, u64)>> {
        self.with(|solver| Ok(counters(solver)))
    }
}

fn counters(solver: &Solver) -> Vec<(String, u64)> {
    let statistics = solver.statistics();
    let of_strategies = statistics.strategies.iter().flat_map(|own| {
        let counters = [("ticks", own.ticks), ("turns", own.turns), ("models", own.models), ("bounds", own.bounds)];
        counters.map(|(name, value)| (format!("{}.{name}", own.name), value))
    });
    statistics.iter().map(|(name, value)| (name.into(), value)).chain(of_strategies).collect()
}
