//! Calls that change the problem or the options.

use corelax::{Cost, Solver, unstable};
use pyo3::prelude::*;

use crate::arguments::{Amount, Lit, Literals};
use crate::constraints::{Constraint, objective};
use crate::handle::Handle;
use crate::ids::{HardId, SoftId};

#[pymethods]
impl Handle {
    /// Adds a hard clause: at least one of the literals is true. The empty clause is false.
    fn add_clause(&self, literals: Literals) -> PyResult<()> {
        self.with(|solver| solver.try_add_clause(&literals.0))
    }

    /// Adds a soft clause, which costs its weight when it is violated.
    #[pyo3(signature = (literals, weight = Amount(1)), text_signature = "($self, literals, weight=1)")]
    fn add_soft_clause(&self, literals: Literals, weight: Amount) -> PyResult<SoftId> {
        self.with(|solver| solver.add_soft(corelax::Constraint::clause(literals.0), weight.0)).map(SoftId)
    }

    fn _add(&self, constraint: &Constraint) -> PyResult<()> {
        self.with(|solver| solver.try_add(constraint.0.clone()))
    }

    fn _add_soft(&self, constraint: &Constraint, weight: Amount) -> PyResult<SoftId> {
        self.with(|solver| solver.add_soft(constraint.0.clone(), weight.0)).map(SoftId)
    }

    fn _add_removable(&self, constraint: &Constraint, name: &str) -> PyResult<HardId> {
        self.with(|solver| solver.add_named(name, constraint.0.clone())).map(HardId)
    }

    /// Removes a removable constraint. If it is older than the newest scope, the end of that scope brings it back.
    fn remove(&self, id: HardId) -> PyResult<()> {
        self.with(|solver| solver.remove(id.0))
    }

    /// The name of a removable constraint, if it was given one.
    fn constraint_name(&self, id: HardId) -> PyResult<Option<String>> {
        self.with(|solver| Ok(solver.constraint_name(id.0)?.map(Into::into)))
    }

    /// Replaces a soft constraint's weight. Weight 0 switches the constraint off.
    fn set_weight(&self, id: SoftId, weight: Amount) -> PyResult<()> {
        self.with(|solver| solver.set_weight(id.0, weight.0))
    }

    /// A soft constraint's weight.
    fn weight(&self, id: SoftId) -> PyResult<Cost> {
        self.with(|solver| solver.weight(id.0))
    }

    fn _set_objective(&self, terms: Vec<(Amount, Lit)>, offset: Amount, maximizes: bool) -> PyResult<()> {
        let objective = objective(terms, offset);
        self.with(|solver| if maximizes { solver.maximize(objective) } else { solver.minimize(objective) })
    }

    /// Whether the objective was set by `maximize`.
    #[getter]
    fn maximizes(&self) -> PyResult<bool> {
        self.with(|solver| Ok(unstable::maximizes(solver)))
    }

    /// Replaces one term of the objective: the cost is paid when the literal is true. Its negation has its own term.
    fn set_literal_cost(&self, literal: Lit, cost: Amount) -> PyResult<()> {
        self.with(|solver| solver.set_literal_cost(literal.0, cost.0))
    }

    /// Unless it is None, only models that cost strictly less count.
    #[getter]
    fn cost_limit(&self) -> PyResult<Option<Cost>> {
        self.with(|solver| Ok(solver.cost_limit()))
    }

    #[setter]
    fn set_cost_limit(&self, limit: Option<Amount>) -> PyResult<()> {
        self.with(|solver| {
            solver.set_cost_limit(limit.map(|limit| limit.0));
            Ok(())
        })
    }

    /// Opens a scope.
    fn push(&self) -> PyResult<()> {
        self.with(Solver::try_push)
    }

    /// Closes the newest scope: its constraints go, and weights and objective are again as at its `push`.
    fn pop(&self) -> PyResult<()> {
        self.with(Solver::pop)
    }

    /// How many scopes are open.
    #[getter]
    fn scope_depth(&self) -> PyResult<usize> {
        self.with(|solver| Ok(solver.scope_depth()))
    }

    /// Requires the literal to be true in the next solve.
    fn assume(&self, literal: Lit) -> PyResult<()> {
        self.with(|solver| solver.try_assume(literal.0))
    }

    /// Requires a soft constraint to hold in the next solve, whatever its weight.
    fn assume_soft(&self, id: SoftId) -> PyResult<()> {
        self.with(|solver| solver.assume_soft(id.0))
    }

    /// Suggests that the first model of the next solve make the literal true. A wrong hint only costs time.
    fn hint(&self, literal: Lit) -> PyResult<()> {
        self.with(|solver| {
            solver.hint(literal.0);
            Ok(())
        })
    }

    fn _new_variable(&self, name: Option<&str>) -> PyResult<i32> {
        self.with(|solver| match name {
            Some(name) => solver.new_named_variable(name),
            None => solver.new_variable(),
        })
        .map(i32::from)
    }

    fn _variable(&self, name: &str) -> PyResult<Option<i32>> {
        self.with(|solver| Ok(solver.variable(name).map(i32::from)))
    }

    /// The name of the literal's variable, if it has one besides its number.
    fn variable_name(&self, literal: Lit) -> PyResult<Option<String>> {
        self.with(|solver| Ok(solver.variable_name(literal.0).map(Into::into)))
    }

    /// Whether loading a file made the literal's variable, as a link of an XOR clause, a bit of an integer or a guard.
    fn is_auxiliary(&self, literal: Lit) -> PyResult<bool> {
        self.with(|solver| Ok(solver.is_auxiliary(literal.0)))
    }

    /// The highest variable that any call has mentioned, or 0.
    #[getter]
    fn max_variable(&self) -> PyResult<u32> {
        self.with(|solver| Ok(solver.max_variable()))
    }

    fn _set_options(&self, settings: Vec<(String, String)>) -> PyResult<()> {
        self.with(|solver| {
            let mut options = solver.options().clone();
            settings.iter().try_for_each(|(name, value)| options.set(name, value))?;
            solver.set_options(options)
        })
    }

    fn _option(&self, name: &str) -> PyResult<String> {
        self.with(|solver| solver.options().get(name))
    }
}
