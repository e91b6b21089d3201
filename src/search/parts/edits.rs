//! Takes an edit to the parts that it reaches, at the cost of those parts alone.

use rustc_hash::FxHashMap;

use super::super::request::Request;
use super::Parts;
use super::forest::HOMELESS;
use super::layout::Piece;
use super::parameters::NOTABLE_PART;
use super::part::{INFEASIBLE, PartId};
use crate::meter::Meter;
use crate::model::{Cost, Formula, Lit, Role, Var};
use crate::options::Tuning;
use crate::strategy::constraints::Id;

/// Without room to grow, the first small edit would copy vectors as long as the formula.
fn with_room(len: usize) -> usize {
    len + len / 8 + 16
}

impl Parts {
    /// Notes what a constraint on no variable but selectors says.
    pub(super) fn note_constant(&mut self, constraint: Id, formula: &Formula) -> bool {
        let is_constant = constraint.lits(formula).all(|lit| formula.role(lit.var()) == Role::Selector);
        match constraint.lits(formula).next().filter(|_| is_constant) {
            Some(lit) => self.forest.slots[lit.var().index()].is_dead = true,
            None => self.is_contradictory |= is_constant,
        }
        is_constant
    }

    pub(super) fn plant(&mut self, layout: Vec<Piece>, formula: &Formula, tuning: Tuning) {
        self.forest.parts.reserve_exact(with_room(layout.len()));
        for Piece { parent, separator, constraints } in layout {
            // A separator may have a variable that only the pieces below have. It gets the highest home that it needs.
            for &var in &separator {
                let parent = parent.filter(|_| self.forest.slots[var.index()].home == HOMELESS);
                parent.into_iter().for_each(|parent| self.forest.give_home(var, parent));
            }
            let id = self.add_part(parent, separator);
            constraints.iter().for_each(|&packed| self.take_in(id, Id::unpack(packed), formula));
            self.forest[id].constraints = constraints;
        }
        self.choose_payers(formula, tuning);
        self.seen = (formula.clauses().len(), formula.rows().len());
        formula.costs().terms().for_each(|(lit, _)| self.reweigh(lit.var(), formula));
        self.costs_version = formula.costs().version();
    }

    /// A shared variable's weight counts in the part that uses it most. Elsewhere that part would take it for free, and
    /// its bound would mislead its parent.
    fn choose_payers(&mut self, formula: &Formula, tuning: Tuning) {
        let (mut most, mut uses) = (FxHashMap::<Var, usize>::default(), FxHashMap::<Var, usize>::default());
        for id in 0..self.forest.parts.len() as PartId {
            let (part, slots) = (&self.forest.parts[id as usize], &mut self.forest.slots);
            if part.size < NOTABLE_PART.get(tuning) || (part.width == 0 && part.children.is_empty()) {
                continue;
            }
            let vars = part.constraints.iter().flat_map(|&packed| Id::unpack(packed).lits(formula)).map(Lit::var);
            vars.filter(|var| slots[var.index()].is_shared).for_each(|var| *uses.entry(var).or_default() += 1);
            for (var, count) in uses.drain() {
                if most.get(&var).is_none_or(|&most| count > most) {
                    most.insert(var, count);
                    slots[var.index()].payer = id;
                }
            }
        }
    }

    fn add_part(&mut self, parent: Option<PartId>, separator: Vec<Var>) -> PartId {
        let id = self.forest.add_part(parent, separator);
        self.trees.add(id, parent);
        self.live_parts += 1;
        id
    }

    /// Makes the part the home of the constraint's variables that have none, and counts the constraint in.
    fn take_in(&mut self, id: PartId, constraint: Id, formula: &Formula) {
        for var in constraint.lits(formula).map(Lit::var) {
            if self.forest.slots[var.index()].home != HOMELESS {
                continue;
            }
            if formula.role(var) != Role::Selector {
                self.forest.give_home(var, id);
                self.nested.get_mut(&id).into_iter().for_each(|nested| nested.extend(&[], &[var]));
            } else if let parts = self.scoped.entry(var).or_default()
                && parts.last() != Some(&id)
            {
                parts.push(id);
            }
        }
        self.forest[id].size += constraint.len(formula);
        self.size += constraint.len(formula);
        self.largest = self.largest.max(self.forest[id].size);
    }

    /// Has the part solved again. `decrease` is the most by which a price of it may have fallen.
    pub(super) fn touch(&mut self, id: PartId, decrease: Cost) {
        self.forest[id].forget_solutions();
        self.forest[id].discount(decrease);
        self.forest.set_price(id, None);
        self.forest.queue_up(id);
        self.abandon_call(id);
        self.touched += 1;
    }

    /// Returns false if the solve was stopped first.
    pub(super) fn catch_up(&mut self, request: &Request, meter: &mut Meter) -> bool {
        let formula = request.formula;
        self.grow(formula);
        while !meter.is_stopped() {
            let constraint = if self.seen.0 < formula.clauses().len() {
                self.seen.0 += 1;
                Id::Clause(self.seen.0 - 1)
            } else if self.seen.1 < formula.rows().len() {
                self.seen.1 += 1;
                Id::Row(self.seen.1 - 1)
            } else {
                for var in formula.costs().changes_since(self.costs_version) {
                    self.reweigh(var, formula);
                    meter.spend(5);
                }
                self.costs_version = formula.costs().version();
                self.reassume(request, meter);
                return true;
            };
            self.place(constraint, formula, meter);
        }
        false
    }

    pub(super) fn grow(&mut self, formula: &Formula) {
        if self.coefficients.is_empty() {
            self.forest.slots.reserve_exact(with_room(formula.var_count()));
            self.coefficients.reserve_exact(with_room(formula.var_count()));
        }
        self.forest.slots.resize(formula.var_count(), Default::default());
        self.coefficients.resize(formula.var_count(), 0);
        self.draft.grow(formula.var_count());
    }

    fn place(&mut self, constraint: Id, formula: &Formula, meter: &mut Meter) {
        meter.spend(20 + 4 * constraint.len(formula) as u64);
        if self.note_constant(constraint, formula) {
            return constraint.lits(formula).for_each(|selector| self.close_scope(selector.var(), formula));
        }
        let home =
            |parts: &Self, lit: Lit| Some(parts.forest.slots[lit.var().index()].home).filter(|&home| home != HOMELESS);
        let lowest =
            constraint.lits(formula).filter_map(|lit| home(self, lit)).max_by_key(|&home| self.forest[home].rank);
        let mut id = lowest.unwrap_or_else(|| self.add_part(None, Vec::new()));
        // Merging takes on another separator, so one pass may not be enough.
        while let Some(other) = constraint.lits(formula).find_map(|lit| {
            home(self, lit).filter(|&home| home != id && !self.forest[id].separator().contains(&lit.var()))
        }) {
            id = self.merge(id, other, meter);
        }
        self.take_in(id, constraint, formula);
        self.forest[id].constraints.push(constraint.pack());
        self.nested.get_mut(&id).into_iter().for_each(|nested| nested.add(constraint));
        self.touch(id, 0);
    }

    fn close_scope(&mut self, selector: Var, formula: &Formula) {
        for id in self.scoped.remove(&selector).into_iter().flatten() {
            let id = self.forest.resolve(id);
            // A scope's constraints are the newest, unless a merge has buried them. Those are passed over like any
            // whose selector is not assumed.
            while let Some(last) = self.forest[id].constraints.last().map(|&packed| Id::unpack(packed))
                && !self.forest.is_live(last, formula)
            {
                self.forest[id].constraints.pop();
                self.forest[id].size -= last.len(formula);
                self.size -= last.len(formula);
            }
            self.touch(id, INFEASIBLE);
        }
    }

    fn reweigh(&mut self, var: Var, formula: &Formula) {
        let new = formula.costs().coefficient(var);
        let old = std::mem::replace(&mut self.coefficients[var.index()], new);
        match self.forest.payer(var) {
            _ if old == new => {}
            HOMELESS => self.draft.set(var.lit(new < 0)),
            id => {
                let still_paid = if (old > 0) == (new > 0) { new.abs() } else { 0 };
                self.touch(id, (old.abs() - still_paid).max(0));
                self.nested.get_mut(&id).into_iter().for_each(|nested| nested.note_weight(var));
            }
        }
    }

    fn reassume(&mut self, request: &Request, meter: &mut Meter) {
        let old = std::mem::replace(&mut self.assumptions, request.assumptions.to_vec());
        meter.spend((old.len() + request.assumptions.len()) as u64);
        let mut relaxed = Vec::new();
        for &lit in old.iter().filter(|lit| request.assumptions.binary_search(lit).is_err()) {
            self.forest.slots[lit.var().index()].assumed = None;
            relaxed.extend(self.parts_under(lit, false, request.formula));
        }
        relaxed.sort_unstable();
        relaxed.dedup();
        for id in relaxed {
            let (slots, part) = (&self.forest.slots, &mut self.forest.parts[id as usize]);
            part.assumed.retain(|lit| slots[lit.var().index()].assumed.is_some());
            self.touch(id, INFEASIBLE);
        }
        for &lit in request.assumptions.iter().filter(|lit| old.binary_search(lit).is_err()) {
            self.forest.slots[lit.var().index()].assumed = Some(lit.is_positive());
            for id in self.parts_under(lit, true, request.formula) {
                let is_own = self.forest.slots[lit.var().index()].home == id;
                self.forest[id].assumed.extend(is_own.then_some(lit));
                self.touch(id, 0);
            }
        }
        self.hints.clear();
        for &lit in request.hints {
            self.hints.entry(self.forest.slots[lit.var().index()].home).or_default().push(lit);
        }
    }

    /// The parts that an assumption bears on as it comes or goes. A variable that is in none gets one of its own.
    fn parts_under(&mut self, lit: Lit, is_assumed: bool, formula: &Formula) -> Vec<PartId> {
        if formula.role(lit.var()) == Role::Selector {
            self.draft.set(lit.var().lit(is_assumed));
            return self.scoped.get(&lit.var()).into_iter().flatten().map(|&id| self.forest.resolve(id)).collect();
        }
        if self.forest.slots[lit.var().index()].home == HOMELESS {
            let id = self.add_part(None, Vec::new());
            self.forest.give_home(lit.var(), id);
        }
        vec![self.forest.slots[lit.var().index()].home]
    }
}
