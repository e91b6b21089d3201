//! What propagation leaves of a formula with two objectives.

use super::Costs;
use crate::meter::Meter;
use crate::model::{Assignment, Formula, Lit, Row, Var};
use crate::presolve::program::domain::Domain;

pub struct Network {
    pub rows: Vec<Row>,
    /// By literal.
    pub costs: Vec<Costs>,
    /// The variables that are in a row, or whose better value depends on the objective.
    pub free: Vec<Var>,
    /// The values of all others, and what they cost.
    pub fixed: Assignment,
    pub fixed_costs: Costs,
}

impl Network {
    /// `None` if propagation fails, or if the solve was stopped.
    pub fn new(formula: &Formula, objectives: &[Vec<(Lit, i64)>; 2], meter: &mut Meter) -> Option<Self> {
        let mut domain = Domain::of_formula(formula, meter)?;
        (domain.propagate() && (domain.charge(meter) || !meter.is_stopped())).then_some(())?;
        let rows = domain.open_rows(formula);
        let mut costs = vec![[0; 2]; 2 * formula.var_count()];
        for (goal, terms) in objectives.iter().enumerate() {
            terms.iter().for_each(|&(lit, weight)| costs[lit.index()][goal] += weight);
        }
        let mut is_constrained = vec![false; formula.var_count()];
        rows.iter().flat_map(Row::lits).for_each(|lit| is_constrained[lit.var().index()] = true);
        let mut network =
            Self { rows, costs, free: Vec::new(), fixed: Assignment::new(formula.var_count()), fixed_costs: [0; 2] };
        for var in (0..formula.var_count()).map(Var::from_index) {
            let is_settled = |lit: &Lit| match domain.is_free(var) {
                true => !is_constrained[var.index()] && network.is_no_dearer(*lit),
                false => domain.is_true(*lit),
            };
            match [var.lit(false), var.lit(true)].into_iter().find(is_settled) {
                Some(lit) => {
                    network.fixed.set(lit);
                    network.fixed_costs = super::sum(network.fixed_costs, network.costs[lit.index()]);
                }
                None => network.free.push(var),
            }
        }
        meter.spend(3 * formula.size() as u64);
        Some(network)
    }

    /// Whether the literal costs no more than its negation in both objectives.
    pub fn is_no_dearer(&self, lit: Lit) -> bool {
        let (own, other) = (self.costs[lit.index()], self.costs[(!lit).index()]);
        own[0] <= other[0] && own[1] <= other[1]
    }
}
