//! Independent components. Those that no edit has touched since the last optimum keep their part of it, so a strategy
//! that keeps no proof of its own can be pinned to that part and search only the rest.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use petgraph::unionfind::UnionFind;

use crate::meter::Meter;
use crate::model::{Assignment, Formula, Lit, Var};
use crate::options::Techniques;
use crate::strategy::Task;

/// The last call that ended with an optimum.
struct Baseline {
    model: Arc<Assignment>,
    /// Sorted.
    assumptions: Vec<Lit>,
    clauses: usize,
    rows: usize,
    costs_version: u64,
}

#[derive(Default)]
pub struct Components {
    sets: UnionFind<u32>,
    /// How many clauses and rows `sets` has joined.
    clauses: usize,
    rows: usize,
    baseline: Option<Baseline>,
}

/// A call's assumptions with its pins, worked out when a strategy first wants them.
pub struct Pinned<'a> {
    components: Mutex<&'a mut Components>,
    assumptions: OnceLock<Vec<Lit>>,
}

impl<'a> Pinned<'a> {
    pub fn new(components: &'a mut Components) -> Self {
        Self { components: Mutex::new(components), assumptions: OnceLock::new() }
    }

    pub fn get(&self, task: &Task, meter: &mut Meter) -> &[Lit] {
        let mut pins = || self.components.lock().unwrap_or_else(PoisonError::into_inner).pins(task, meter);
        self.assumptions.get_or_init(|| [task.assumptions, &pins()].concat())
    }
}

impl Components {
    pub fn record_optimum(&mut self, model: Arc<Assignment>, assumptions: Vec<Lit>, formula: &Formula) {
        let (clauses, rows) = (formula.clauses().len(), formula.rows().len());
        self.baseline = Some(Baseline { model, assumptions, clauses, rows, costs_version: formula.costs().version() });
    }

    /// Literals that can be assumed without raising the optimum.
    fn pins(&mut self, task: &Task, meter: &mut Meter) -> Vec<Lit> {
        let formula = task.formula;
        if self.baseline.is_none() || !task.options.uses(Techniques::COMPONENTS) || !self.join(formula, meter) {
            return Vec::new();
        }
        let Self { sets, baseline: Some(baseline), .. } = self else { return Vec::new() };
        let mut assumptions = task.assumptions.to_vec();
        assumptions.sort_unstable();
        let added = assumptions.iter().filter(|lit| baseline.assumptions.binary_search(lit).is_err());
        let dropped = baseline.assumptions.iter().filter(|lit| assumptions.binary_search(lit).is_err());
        let clauses = formula.clauses().range(baseline.clauses..formula.clauses().len()).filter_map(<[Lit]>::first);
        let rows = formula.rows()[baseline.rows..].iter().map(|row| &row.terms[0].lit);
        let edited = added.chain(dropped).chain(clauses).chain(rows).map(|lit| lit.var());
        let mut is_touched = vec![false; formula.var_count()];
        for var in edited.chain(formula.costs().changes_since(baseline.costs_version)) {
            is_touched[sets.find_mut(var.0) as usize] = true;
        }
        let untouched =
            (0..baseline.model.len()).map(Var::from_index).filter(|var| !is_touched[sets.find_mut(var.0) as usize]);
        let pins: Vec<Lit> = untouched.map(|var| baseline.model.lit(var)).collect();
        meter.stats.components_kept += pins.iter().filter(|lit| sets.find(lit.var().0) == lit.var().0).count() as u64;
        meter.spend(formula.var_count() as u64);
        pins
    }

    /// Returns false if the solve was stopped first.
    fn join(&mut self, formula: &Formula, meter: &mut Meter) -> bool {
        while self.sets.len() < formula.var_count() {
            self.sets.new_set();
        }
        for row in &formula.rows()[std::mem::replace(&mut self.rows, formula.rows().len())..] {
            row.terms.windows(2).for_each(|pair| _ = self.sets.union(pair[0].lit.var().0, pair[1].lit.var().0));
            meter.spend(row.terms.len() as u64);
        }
        while self.clauses < formula.clauses().len() && !meter.is_stopped() {
            let clause = &formula.clauses()[self.clauses];
            clause.windows(2).for_each(|pair| _ = self.sets.union(pair[0].var().0, pair[1].var().0));
            meter.spend(clause.len() as u64);
            self.clauses += 1;
        }
        !meter.is_stopped()
    }
}
