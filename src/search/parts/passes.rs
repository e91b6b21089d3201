//! The two passes. On the way up a part tells its parent what each case of its separator costs at least. On the way
//! down it takes the values that its parent chose, and splits a case that does not tell them apart well enough.

use super::super::request::Request;
use super::Parts;
use super::parameters::WIDEST_ENUMERATED;
use super::part::{INFEASIBLE, PartId};
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Formula, Var};

impl Parts {
    /// Returns false if the part has no solution in any case.
    pub(super) fn ascend(&mut self, id: PartId, request: &Request, meter: &mut Meter) -> bool {
        meter.spend(20);
        if std::mem::take(&mut self.forest[id].has_news) {
            self.reprice(id, meter);
        }
        // A hard part solves only the cases that its parent asks for, once one solve has bounded them all.
        let mut case = 0;
        while case < self.forest[id].cases.len() && (!self.forest[id].is_hard || self.forest[id].cases.len() == 1) {
            if !self.forest[id].cases[case].is_solved() {
                self.solve(id, case, request, meter);
            }
            let part = &mut self.forest[id];
            if !part.is_hard && part.width <= WIDEST_ENUMERATED.get(meter.tuning) && part.cases[case].is_solved() {
                let mask = part.cases[case].cube.mask;
                (0..part.width)
                    .filter(|place| mask >> place & 1 == 0)
                    .for_each(|place| _ = part.split(case, place, true));
            }
            case += 1;
        }
        if self.forest[id].least() == INFEASIBLE {
            self.forest.queue_up(id);
            return false;
        }
        self.forest.queue_down(id);
        let is_withheld = self.withholds_bound(id);
        let part = &mut self.forest[id];
        let base = part.base;
        // A bound that fell must be told.
        let has_fallen = part.cases.iter().any(|case| case.lower < (base + case.message).min(INFEASIBLE));
        if is_withheld && !has_fallen {
            return true;
        }
        let (decrease, parent) = (part.renew_messages(), part.parent);
        self.forest.lower += self.forest[id].base - base;
        if let Some((decrease, parent)) = decrease.zip(parent) {
            self.forest[parent].discount(decrease);
            self.forest[parent].has_news = true;
            self.forest.queue_up(parent);
            self.abandon_call(parent);
        }
        true
    }

    /// Telling each step of a rising bound would have the parent start again and again. But the parent may well avoid
    /// a case that is hard, so it hears of it whenever the case has cost more than the parent's own solve.
    fn withholds_bound(&mut self, id: PartId) -> bool {
        let part = &self.forest[id];
        let above = part.parent.and_then(|parent| self.nested.get(&parent)).map_or(0, |nested| nested.ticks);
        let Some(nested) = self.nested.get_mut(&id).filter(|_| part.cases.len() > 1 && self.open.contains(&id)) else {
            return false;
        };
        let is_due = nested.ticks > nested.told_at + nested.told_at / 2 + above;
        let has_risen = part.cases.iter().any(|case| case.lower > part.base + case.message);
        if is_due && has_risen {
            nested.told_at = nested.ticks;
        }
        !(is_due && has_risen)
    }

    fn reprice(&mut self, id: PartId, meter: &mut Meter) {
        for case in 0..self.forest[id].cases.len() {
            let Some(mut solution) = self.forest[id].cases[case].solution.take() else { continue };
            solution.price = solution.own + self.forest.charge(id, &solution.values);
            self.forest[id].cases[case].solution = Some(solution).filter(|solution| solution.price < INFEASIBLE);
            meter.spend(5 * self.forest[id].children.len() as u64);
        }
    }

    pub(super) fn descend(&mut self, id: PartId, request: &Request, meter: &mut Meter) {
        let part = &self.forest[id];
        let context = part.context_in(|lit| self.draft.model().holds(lit));
        let is_below_final = part.parent.is_none_or(|parent| self.forest[parent].is_final);
        meter.spend(20 + 5 * part.children.len() as u64);
        let mut case = part.case_for(context);
        let fits = loop {
            // Hard work waits until the context is there to stay.
            let may_work = is_below_final || !self.forest[id].is_hard;
            if may_work && !self.forest[id].cases[case].is_solved() {
                self.solve(id, case, request, meter);
            }
            let Some(misfits) = self.adapt(id, case, context, request.formula, meter) else { break false };
            if misfits == 0 || !may_work || !self.forest[id].cases[case].is_solved() {
                break misfits == 0;
            }
            self.abandon_call(id);
            for place in (0..8).filter(|place| misfits >> place & 1 == 1) {
                case = self.forest[id].split(case, place, context >> place & 1 == 1);
            }
        };

        let part = &self.forest[id];
        let (is_solved, is_open) = (part.cases[case].is_solved(), self.open.contains(&id));
        let told = |lower, message: Cost| lower == (part.base + message).min(INFEASIBLE);
        let is_told = part.cases.iter().all(|case| told(case.lower, case.message));
        if is_solved && is_open {
            self.abandon_call(id);
        }
        if !is_told && (is_solved || !is_open) {
            self.forest.queue_up(id);
        }
        (self.forest[id].context, self.forest[id].is_final) = (context, fits && is_solved && is_told && is_below_final);
        let price = fits.then(|| self.write(id, case, request.formula, meter));
        self.forest.set_price(id, price);
        // Even a part that does not fit passes a change on. A part below may be visited meanwhile, and would otherwise
        // not hear if the value changes back.
        for index in 0..self.forest[id].children.len() {
            let (part, child) = (&self.forest[id], self.forest[id].children[index]);
            let is_moved =
                self.forest[child].context != self.forest[child].context_in(|lit| self.draft.model().holds(lit));
            if is_moved || (part.is_final && !self.forest[child].is_final) {
                self.forest.queue_down(child);
            }
        }
    }

    /// Flips a variable of the part, unless that violates a constraint or changes the price.
    fn flip(&self, id: PartId, place: usize, values: &mut Assignment, formula: &Formula, meter: &mut Meter) -> bool {
        let (part, old, charge) =
            (&self.forest[id], values.lit(Var::from_index(place)), self.forest.charge(id, values));
        meter.spend((part.size / 2 + 10 * part.children.len()) as u64);
        values.set(!old);
        let var = part.vars[place];
        let is_free = self.coefficients[var.index()] == 0 || self.forest.payer(var) != id;
        let is_harmless =
            is_free && self.forest.charge(id, values) == charge && self.forest.allows(id, var, values, formula);
        values.set(old.signed(!is_harmless));
        is_harmless
    }

    /// Gives the case's solution, if it has one, the context's values wherever that is free. Returns the other places.
    fn adapt(&mut self, id: PartId, case: usize, context: u8, formula: &Formula, meter: &mut Meter) -> Option<u8> {
        let (mut solution, mut misfits) = (self.forest[id].cases[case].solution.take()?, 0);
        for place in 0..self.forest[id].width {
            let differs = !solution.values.holds(Var::from_index(place).lit(context >> place & 1 == 1));
            misfits |= u8::from(differs && !self.flip(id, place, &mut solution.values, formula, meter)) << place;
        }
        self.forest[id].cases[case].solution = Some(solution);
        Some(misfits)
    }

    /// Where it is free, gives the part's own variables the values that spare a hard child another solve.
    fn oblige_children(&self, id: PartId, values: &mut Assignment, formula: &Formula, meter: &mut Meter) {
        for child in self.forest[id].children.iter().map(|&child| &self.forest[child]).filter(|child| child.is_hard) {
            let context = child.context_in(|lit| values.holds(self.forest.local(id, lit)));
            let Some(solution) = &child.cases[child.case_for(context)].solution else { continue };
            for (place, &var) in child.separator().iter().enumerate() {
                let (slot, value) = (self.forest.slots[var.index()], context >> place & 1 == 1);
                let is_free = slot.home == id && slot.assumed.is_none();
                if is_free && !solution.values.holds(Var::from_index(place).lit(value)) {
                    self.flip(id, slot.place as usize, values, formula, meter);
                }
            }
        }
    }

    /// Puts the case's solution into the model of the whole. Returns what the part's own variables cost in it.
    fn write(&mut self, id: PartId, case: usize, formula: &Formula, meter: &mut Meter) -> Cost {
        let mut solution = self.forest[id].cases[case].solution.take().expect("a case that fits has a solution");
        self.oblige_children(id, &mut solution.values, formula, meter);
        let (part, values, own) = (&mut self.forest[id], &solution.values, solution.own);
        let changed = values.differences(&part.written).chain((part.written.len()..values.len()).map(Var::from_index));
        for var in changed.filter(|var| var.index() >= part.width) {
            self.draft.set(part.vars[var.index()].lit(values.holds(var.positive())));
        }
        part.written.clone_from(values);
        part.cases[case].solution = Some(solution);
        own
    }
}
