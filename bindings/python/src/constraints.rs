//! Constraints and goals in the library's form. The package builds them when they are passed to a solver.

use corelax::{Objective, Relation, unstable};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arguments::{Amount, Integer, Lit, Literals};
use crate::ids::SoftId;

#[pyclass(frozen, module = "corelax._native")]
pub struct Constraint(pub corelax::Constraint);

#[pymethods]
impl Constraint {
    #[staticmethod]
    fn clause(literals: Literals) -> Self {
        Self(corelax::Constraint::clause(literals.0))
    }

    #[staticmethod]
    fn linear(terms: Vec<(Integer, Lit)>, relation: &str, bound: Integer) -> PyResult<Self> {
        let relation = match relation {
            ">=" => Relation::AtLeast,
            "<=" => Relation::AtMost,
            "==" => Relation::Equal,
            "!=" => Relation::NotEqual,
            _ => return Err(PyValueError::new_err(format!("'{relation}' is not one of >=, <=, == and !="))),
        };
        Ok(Self(unstable::linear(terms.into_iter().map(|term| (term.0.0, term.1.0)), relation, bound.0)))
    }

    fn both(&self, other: &Self) -> Self {
        Self(unstable::both(self.0.clone(), other.0.clone()))
    }

    fn negated(&self) -> Self {
        Self(!self.0.clone())
    }

    fn enforced_by(&self, literal: Lit) -> Self {
        Self(self.0.clone().enforced_by(literal.0))
    }

    fn equivalent_to(&self, literal: Lit) -> Self {
        Self(self.0.clone().equivalent_to(literal.0))
    }
}

pub fn objective(terms: Vec<(Amount, Lit)>, offset: Amount) -> Objective {
    Objective::new(terms.into_iter().map(|term| (term.0.0, term.1.0))).with_offset(offset.0)
}

#[pyclass(frozen, from_py_object, module = "corelax._native")]
#[derive(Clone)]
pub struct Goal(pub corelax::Goal);

#[pymethods]
impl Goal {
    #[new]
    fn new(terms: Vec<(Amount, Lit)>, offset: Amount, maximizes: bool, softs: Vec<SoftId>) -> Self {
        let objective = objective(terms, offset);
        let goal = if maximizes { corelax::Goal::maximize(objective) } else { corelax::Goal::minimize(objective) };
        Self(goal.with_softs(softs.into_iter().map(|id| id.0)))
    }
}
