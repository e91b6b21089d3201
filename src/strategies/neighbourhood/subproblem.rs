//! What is left of the formula when all but a few variables keep their values in a model.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::meter::Meter;
use crate::model::{Assignment, Cost, Formula, Lit, Var, normalise};
use crate::strategy::constraints::{Graph, Id, is_relaxation};

#[derive(Default)]
pub struct Subproblem {
    pub formula: Formula,
    /// The model's own literals, and what they cost here.
    pub hints: Vec<Lit>,
    pub price: Cost,
    inward: FxHashMap<Var, Var>,
    outward: Vec<Var>,
}

/// What a subproblem is cut from.
pub struct Source<'a> {
    pub formula: &'a Formula,
    pub graph: &'a Graph,
    pub model: &'a Assignment,
    pub assumed: &'a FxHashSet<Var>,
}

impl Subproblem {
    /// With `relaxes`, a soft constraint that a free variable is in may become violated, or satisfied.
    /// `None` if the solve was stopped.
    pub fn new(source: &Source, free: &[Var], relaxes: bool, meter: &mut Meter) -> Option<Self> {
        let mut subproblem = Self::default();
        let (mut ids, mut is_listed) = (Vec::new(), FxHashSet::default());
        for &var in free.iter().filter(|var| !source.assumed.contains(var)) {
            subproblem.set_free(var, source);
            let occurrences = &source.graph.occurrences[var.index()];
            ids.extend(occurrences.iter().filter(|&&packed| is_listed.insert(packed)));
            meter.spend(8 + occurrences.len() as u64);
            (!meter.is_stopped()).then_some(())?;
        }
        let (mut next, mut clause) = (0, Vec::new());
        while let Some(&packed) = ids.get(next) {
            let id = Id::unpack(packed);
            next += 1;
            meter.spend(3 + id.len(source.formula) as u64);
            (!meter.is_stopped()).then_some(())?;
            let can_relax = |var: Var| relaxes && is_relaxation(var, source.formula) && !source.assumed.contains(&var);
            let is_settled = |lit: Lit| {
                source.model.holds(lit) && !subproblem.inward.contains_key(&lit.var()) && !can_relax(lit.var())
            };
            if matches!(id, Id::Clause(_)) && id.lits(source.formula).any(is_settled) {
                continue;
            }
            if let Some(owner) = id.lits(source.formula).map(Lit::var).find(|&var| can_relax(var)) {
                subproblem.set_free(owner, source);
                ids.extend(source.graph.occurrences[owner.index()].iter().filter(|&&packed| is_listed.insert(packed)));
            }
            subproblem.add(id, source, &mut clause, meter);
        }
        Some(subproblem)
    }

    fn set_free(&mut self, var: Var, source: &Source) {
        self.inward.entry(var).or_insert_with(|| {
            let inner = self.formula.new_var();
            self.outward.push(var);
            self.hints.push(inner.lit(source.model.holds(var.positive())));
            if let Some((lit, weight)) = source.formula.costs().term(var) {
                self.formula.add_cost(inner.lit(lit.is_positive()), weight);
                self.price += if source.model.holds(lit) { weight } else { 0 };
            }
            inner
        });
    }

    fn add(&mut self, id: Id, source: &Source, clause: &mut Vec<Lit>, meter: &mut Meter) {
        let inward = |lit: Lit| Some(self.inward.get(&lit.var())?.lit(lit.is_positive()));
        let Id::Row(index) = id else {
            clause.clear();
            clause.extend(id.lits(source.formula).filter_map(inward));
            return self.formula.add_clause(clause);
        };
        let row = &source.formula.rows()[index];
        let (mut terms, mut degree) = (Vec::new(), row.degree);
        for term in &row.terms {
            match inward(term.lit) {
                Some(lit) => terms.push((i128::from(term.coefficient), lit)),
                None if source.model.holds(term.lit) => degree -= term.coefficient,
                None => {}
            }
        }
        if degree > 0 {
            meter.spend(20 + 6 * terms.len() as u64);
            for part in normalise(terms, degree.into(), &mut || self.formula.new_var().positive()) {
                self.formula.add_part(part, None);
            }
        }
    }

    /// Writes a model of the subproblem into the model that it was cut from.
    pub fn apply(&self, inner: &Assignment, model: &mut Assignment) {
        for (var, hint) in self.outward.iter().zip(&self.hints) {
            model.set(var.lit(inner.holds(hint.var().positive())));
        }
    }
}
