//! Puts a part on the cheap path.

use super::forest::Forest;
use super::parameters::{LARGEST_TINY, TINY_EFFORT};
use super::part::{Cube, INFEASIBLE, PartId, Solution};
use super::tiny::{Bits, MOST_VARIABLES, Tiny, Verdict, members};
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Formula, Lit, Var};
use crate::strategy::constraints::Id;

#[derive(Default)]
pub struct CheapPath {
    tiny: Tiny,
    /// The part that it holds, until anything changes.
    loaded: Option<PartId>,
    /// What each variable costs when true, less what it costs when false, and the least that all cost together.
    coefficients: Vec<Cost>,
    floor: Cost,
}

impl CheapPath {
    pub fn unload(&mut self) {
        self.loaded = None;
    }

    /// The best solution within the cube, if there is one. The outer `None` means that the part is too much for this.
    pub fn solve(
        &mut self,
        forest: &Forest,
        id: PartId,
        cube: Cube,
        formula: &Formula,
        meter: &mut Meter,
    ) -> Option<Option<Solution>> {
        let (part, start) = (&forest[id], self.tiny.ticks);
        if self.loaded.take() != Some(id) {
            (part.size <= LARGEST_TINY.get(meter.tuning)).then_some(())?;
            meter.spend(20 + (2 * part.size + 10 * part.children.len()) as u64);
            self.load(forest, id, formula)?;
        }
        self.loaded = Some(id);
        let given = cube.entries().map(|(place, value)| Var::from_index(place).lit(value));
        let assumed = part.assumed.iter().map(|&lit| forest.local(id, lit));
        let verdict = self.tiny.solve(given.chain(assumed), TINY_EFFORT.get(meter.tuning));
        meter.spend(20 + self.tiny.ticks - start);
        match verdict {
            Verdict::OutOfTicks => None,
            Verdict::Infeasible => Some(None),
            Verdict::Optimum(cost, bits) => {
                let mut values = Assignment::new(part.vars.len());
                let own = Bits::MAX.unbounded_shr((MOST_VARIABLES - part.vars.len()) as u32);
                members(bits & own).for_each(|place| values.set(Var::from_index(place).positive()));
                let price = self.floor + Cost::from(cost);
                Some(Some(Solution { own: price - forest.charge(id, &values), price, values }))
            }
        }
    }

    /// A message for a cube of several literals takes a further variable. `None` if that makes too many.
    fn load(&mut self, forest: &Forest, id: PartId, formula: &Formula) -> Option<()> {
        let (part, local) = (&forest[id], |lit| forest.local(id, lit));
        self.coefficients.clear();
        (part.vars.len() <= MOST_VARIABLES).then_some(())?;
        let counted = |&var: &Var| if forest.payer(var) == id { formula.costs().coefficient(var) } else { 0 };
        self.coefficients.extend(part.vars.iter().map(counted));
        // A variable whose own weight is on its negation costs that weight, less the same if it is true.
        self.floor = self.coefficients.iter().map(|&coefficient| (-coefficient).max(0)).sum();
        for (mut cube, charge) in forest.messages(id).filter(|message| message.1 != INFEASIBLE) {
            match (cube.next().map(local), cube.next()) {
                (Some(lit), None) if lit.is_positive() => self.coefficients[lit.var().index()] += charge,
                (Some(lit), None) => {
                    self.coefficients[lit.var().index()] -= charge;
                    self.floor += charge;
                }
                _ => self.coefficients.push(charge),
            }
        }
        let total: Cost = self.coefficients.iter().map(|coefficient| coefficient.abs()).sum();
        (self.coefficients.len() <= MOST_VARIABLES && total < 1 << 61).then_some(())?;

        self.tiny.clear();
        for (place, &coefficient) in self.coefficients.iter().enumerate().filter(|entry| *entry.1 != 0) {
            self.tiny.set_weight(Var::from_index(place).lit(coefficient > 0), coefficient.abs() as i64);
            self.floor += coefficient.min(0);
        }
        let mut indicators = (part.vars.len()..).map(|place| Var::from_index(place).positive());
        for (cube, charge) in
            forest.messages(id).filter(|(cube, charge)| *charge == INFEASIBLE || cube.clone().count() != 1)
        {
            let indicator = if charge == INFEASIBLE { None } else { indicators.next() };
            self.tiny.add_clause(cube.map(|lit| !local(lit)).chain(indicator));
        }
        let is_off = |lit: Lit| forest.is_selector(lit) && forest.slots[lit.var().index()].assumed != Some(true);
        for constraint in part.constraints.iter().map(|&packed| Id::unpack(packed)) {
            match constraint {
                _ if constraint.lits(formula).any(is_off) => {}
                Id::Clause(index) => {
                    let lits = formula.clauses()[index].iter().filter(|&&lit| !forest.is_selector(lit));
                    self.tiny.add_clause(lits.map(|&lit| local(lit)));
                }
                Id::Row(index) => {
                    let terms = formula.rows()[index].terms.iter().filter(|term| !forest.is_selector(term.lit));
                    self.tiny
                        .add_row(terms.map(|term| (term.coefficient, local(term.lit))), formula.rows()[index].degree);
                }
            }
        }
        Some(())
    }
}
