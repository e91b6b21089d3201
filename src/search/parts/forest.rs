//! The parts, where each variable is at home, and which parts wait for a visit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::part::{INFEASIBLE, Part, PartId};
use crate::model::{Assignment, Cost, Formula, Lit, Role, Var};
use crate::strategy::constraints::Id;

pub const HOMELESS: PartId = PartId::MAX;

/// What is known of a variable. Its home is the highest part that has it. Selectors have none.
#[derive(Clone, Copy)]
pub struct Slot {
    pub home: PartId,
    /// Its number there.
    pub place: u32,
    /// The part that counts its weight, if that is one below its home, or one that has since become a piece of another.
    pub payer: PartId,
    pub assumed: Option<bool>,
    /// Whether it has ever been in a separator.
    pub is_shared: bool,
    /// For a selector: whether it can never be true again.
    pub is_dead: bool,
}

impl Default for Slot {
    fn default() -> Self {
        Self { home: HOMELESS, place: 0, payer: HOMELESS, assumed: None, is_shared: false, is_dead: false }
    }
}

const UP: usize = 0;
const DOWN: usize = 1;

#[derive(Default)]
pub struct Forest {
    pub parts: Vec<Part>,
    pub slots: Vec<Slot>,
    /// The ranks and parts that wait. An entry is void if the part's flag or rank says so.
    upward: BinaryHeap<(u32, PartId)>,
    downward: BinaryHeap<Reverse<(u32, PartId)>>,
    /// The sum of the bases, which is a lower bound when no part waits on the way up.
    pub lower: Cost,
    /// The sum of the parts' prices, and how many have none.
    price: Cost,
    unpriced: usize,
}

impl std::ops::Index<PartId> for Forest {
    type Output = Part;

    #[inline]
    fn index(&self, id: PartId) -> &Part {
        &self.parts[id as usize]
    }
}

impl std::ops::IndexMut<PartId> for Forest {
    #[inline]
    fn index_mut(&mut self, id: PartId) -> &mut Part {
        &mut self.parts[id as usize]
    }
}

impl Forest {
    /// A part with no constraints yet.
    pub fn add_part(&mut self, parent: Option<PartId>, separator: Vec<Var>) -> PartId {
        let (id, rank) = (self.parts.len() as PartId, parent.map_or(0, |parent| self[parent].rank + 1));
        parent.into_iter().for_each(|parent| self[parent].children.push(id));
        separator.iter().for_each(|var| self.slots[var.index()].is_shared = true);
        let (width, cases, culprits) = (separator.len(), vec![Default::default()], Some(Vec::new()));
        self.parts.push(Part { parent, rank, vars: separator, width, cases, culprits, ..Part::default() });
        self.unpriced += 1;
        self.queue_up(id);
        id
    }

    pub fn give_home(&mut self, var: Var, id: PartId) {
        let (slot, vars) = (&mut self.slots[var.index()], &mut self.parts[id as usize].vars);
        (slot.home, slot.place) = (id, vars.len() as u32);
        vars.push(var);
    }

    /// The part that this one is now in.
    pub fn resolve(&self, mut id: PartId) -> PartId {
        while let Some(successor) = self[id].successor {
            id = successor;
        }
        id
    }

    #[inline]
    pub fn payer(&self, var: Var) -> PartId {
        let slot = &self.slots[var.index()];
        if slot.payer == HOMELESS { slot.home } else { self.resolve(slot.payer) }
    }

    /// The literal in the numbering of a part that has its variable.
    #[inline]
    pub fn local(&self, id: PartId, lit: Lit) -> Lit {
        let slot = &self.slots[lit.var().index()];
        let in_separator = || self[id].separator().iter().position(|&var| var == lit.var());
        let place = if slot.home == id { Some(slot.place as usize) } else { in_separator() };
        Var::from_index(place.expect("a part has the variables of its constraints")).lit(lit.is_positive())
    }

    #[inline]
    pub fn is_selector(&self, lit: Lit) -> bool {
        self.slots[lit.var().index()].home == HOMELESS
    }

    /// Whether a literal of one of the part's constraints is true. A selector is true only while it is assumed.
    #[inline]
    pub fn holds(&self, id: PartId, lit: Lit, values: &Assignment) -> bool {
        match self.is_selector(lit) {
            true => self.slots[lit.var().index()].assumed != Some(!lit.is_positive()),
            false => values.holds(self.local(id, lit)),
        }
    }

    pub fn is_live(&self, constraint: Id, formula: &Formula) -> bool {
        !constraint
            .lits(formula)
            .any(|lit| formula.role(lit.var()) == Role::Selector && self.slots[lit.var().index()].is_dead)
    }

    /// Whether the values satisfy the part's constraints that have this variable.
    pub fn allows(&self, id: PartId, var: Var, values: &Assignment, formula: &Formula) -> bool {
        let constraints = self[id].constraints.iter().map(|&packed| Id::unpack(packed));
        constraints.filter(|constraint| constraint.lits(formula).any(|lit| lit.var() == var)).all(|constraint| {
            let Id::Row(index) = constraint else {
                return constraint.lits(formula).any(|lit| self.holds(id, lit, values));
            };
            let (row, holds) = (&formula.rows()[index], |lit| self.holds(id, lit, values));
            row.terms.iter().filter(|term| holds(term.lit)).map(|term| term.coefficient).sum::<i64>() >= row.degree
        })
    }

    /// What the children's messages charge for these values of the part's variables.
    pub fn charge(&self, id: PartId, values: &Assignment) -> Cost {
        self[id].children.iter().map(|&child| &self[child]).fold(0, |sum, child| {
            let context = child.context_in(|lit| values.holds(self.local(id, lit)));
            (sum + child.cases[child.case_for(context)].message).min(INFEASIBLE)
        })
    }

    /// The cubes for which the part's children charge, with the charge.
    pub fn messages(&self, id: PartId) -> impl Iterator<Item = (impl Iterator<Item = Lit> + Clone, Cost)> {
        self[id].children.iter().map(|&child| &self[child]).flat_map(|child| {
            let charged = child.cases.iter().filter(|case| case.message > 0);
            charged.map(|case| (case.cube.lits(child.separator()), case.message))
        })
    }

    pub fn set_price(&mut self, id: PartId, price: Option<Cost>) {
        let old = std::mem::replace(&mut self[id].price, price);
        self.price += price.unwrap_or(0) - old.unwrap_or(0);
        self.unpriced = self.unpriced + usize::from(price.is_none()) - usize::from(old.is_none());
    }

    /// The price of the model of the whole, if the parts fit together. No part may wait on the way down.
    pub fn price(&self) -> Option<Cost> {
        (self.unpriced == 0).then_some(self.price)
    }

    /// Takes a part out of the sums, and leaves a pointer to the one that takes over its work.
    pub fn retire(&mut self, id: PartId, successor: PartId) -> Part {
        self.set_price(id, Some(0));
        self.lower -= self[id].base;
        std::mem::replace(&mut self[id], Part { successor: Some(successor), ..Part::default() })
    }

    pub fn set_rank(&mut self, id: PartId, rank: u32) {
        let part = &mut self[id];
        if std::mem::replace(&mut part.rank, rank) != rank {
            let is_queued = part.is_queued;
            self.upward.extend(is_queued[UP].then_some((rank, id)));
            self.downward.extend(is_queued[DOWN].then_some(Reverse((rank, id))));
        }
    }

    pub fn queue_up(&mut self, id: PartId) {
        if !std::mem::replace(&mut self[id].is_queued[UP], true) {
            self.upward.push((self[id].rank, id));
        }
    }

    pub fn queue_down(&mut self, id: PartId) {
        if !std::mem::replace(&mut self[id].is_queued[DOWN], true) {
            self.downward.push(Reverse((self[id].rank, id)));
        }
    }

    /// Children come before their parents.
    pub fn next_up(&mut self) -> Option<PartId> {
        loop {
            let (rank, id) = self.upward.pop()?;
            if self[id].rank == rank && std::mem::take(&mut self[id].is_queued[UP]) {
                return Some(id);
            }
        }
    }

    /// Parents come before their children.
    pub fn next_down(&mut self) -> Option<PartId> {
        loop {
            let Reverse((rank, id)) = self.downward.pop()?;
            if self[id].rank == rank && std::mem::take(&mut self[id].is_queued[DOWN]) {
                return Some(id);
            }
        }
    }

    pub fn is_idle(&self) -> bool {
        self.upward.is_empty() && self.downward.is_empty()
    }

    /// The assumptions behind the infeasible cases of this part and of those that it hears of.
    pub fn culprits(&self, id: PartId) -> Vec<Lit> {
        let (mut culprits, mut waiting) = (Vec::new(), vec![id]);
        while let Some(part) = waiting.pop().map(|id| &self[id]) {
            culprits.extend(part.culprits.as_ref().unwrap_or(&part.assumed));
            let is_heard = |child: &&PartId| self[**child].cases.iter().any(|case| case.message == INFEASIBLE);
            waiting.extend(part.children.iter().filter(is_heard));
        }
        culprits
    }
}
