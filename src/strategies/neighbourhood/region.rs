//! Chooses the variables that a neighbourhood sets free.

use std::collections::VecDeque;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::meter::Meter;
use crate::model::{Assignment, Formula, Var};
use crate::strategy::constraints::{Graph, Id, is_relaxation};

/// Where the region lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Scattered,
    /// Grown along the constraints from any variable.
    Connected,
    /// Grown from a few of the terms that the model pays.
    AroundPaid,
}

/// Which variables keep their values outside the region. All others are free everywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchors {
    All,
    /// Variables without a cost often only follow from the others, and holding them would hold everything.
    Costly,
    /// Those with the rarer value: the chosen ones, in an assignment or a cover.
    Chosen,
}

pub struct Region<'a> {
    formula: &'a Formula,
    model: &'a Assignment,
    anchors: Anchors,
    rare_value: bool,
    vars: FxHashSet<Var>,
    /// How many anchors it holds.
    size: usize,
}

impl<'a> Region<'a> {
    pub fn new(formula: &'a Formula, model: &'a Assignment, anchors: Anchors) -> Self {
        let plain = model.lits().filter(|lit| !is_relaxation(lit.var(), formula));
        let rare_value =
            anchors == Anchors::Chosen && plain.map(|lit| if lit.is_positive() { 1 } else { -1 }).sum::<i64>() <= 0;
        Self { formula, model, anchors, rare_value, vars: FxHashSet::default(), size: 0 }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    fn is_anchor(&self, var: Var) -> bool {
        match self.anchors {
            Anchors::All => !is_relaxation(var, self.formula),
            Anchors::Costly => self.formula.costs().term(var).is_some(),
            Anchors::Chosen => self.model.holds(var.lit(self.rare_value)) && !is_relaxation(var, self.formula),
        }
    }

    fn insert(&mut self, var: Var) -> bool {
        let is_new = self.vars.insert(var);
        self.size += usize::from(is_new && self.is_anchor(var));
        is_new
    }

    /// Takes in variables until it holds `size` anchors, or there are no more.
    pub fn grow(&mut self, shape: Shape, size: usize, graph: &Graph, rng: &mut Rng, meter: &mut Meter) {
        let (formula, var_count) = (self.formula, self.formula.var_count());
        let mut seeds: Vec<Var> = Vec::new();
        if shape == Shape::AroundPaid {
            seeds.extend(formula.costs().paid(self.model).map(|term| term.0.var()));
            meter.spend((seeds.len() + var_count / 256) as u64);
        }
        let (mut frontier, mut reached) = (VecDeque::new(), FxHashSet::default());
        let (mut fresh, mut seeds_wanted) = (Vec::new(), if seeds.is_empty() { 0 } else { rng.usize(1..=4) });
        let mut tries = 0..4 * var_count;
        while self.size < size && !meter.is_stopped() {
            if seeds_wanted == 0
                && let Some(packed) = frontier.pop_front()
            {
                // A long constraint must not fill the region alone.
                let (id, most) = (Id::unpack(packed), size.min(self.size + 2 + size / 4));
                let start = rng.usize(..id.len(formula));
                for lit in id.lits(formula).skip(start).chain(id.lits(formula).take(start)) {
                    if self.size < most && self.insert(lit.var()) {
                        fresh.push(lit.var());
                    }
                }
                meter.spend(2 + id.len(formula) as u64);
            } else if tries.next().is_some() {
                seeds_wanted = seeds_wanted.saturating_sub(1);
                let var = match seeds.len() {
                    0 => Var::from_index(rng.usize(..var_count)),
                    len => seeds.swap_remove(rng.usize(..len)),
                };
                fresh.extend(Some(var).filter(|&var| self.insert(var) && shape != Shape::Scattered));
                meter.spend(3);
            } else {
                break;
            }
            for var in fresh.drain(..) {
                let mut ids = graph.occurrences[var.index()].clone();
                meter.spend(3 + 2 * ids.len() as u64);
                ids.retain(|&packed| reached.insert(packed));
                rng.shuffle(&mut ids);
                frontier.extend(ids);
            }
        }
    }

    /// In ascending order. Relaxation variables that are no anchors are free too, wherever they are met.
    pub fn free_vars(&self) -> Vec<Var> {
        if self.anchors == Anchors::All {
            let mut vars: Vec<Var> = self.vars.iter().copied().collect();
            vars.sort_unstable();
            return vars;
        }
        let all = (0..self.formula.var_count()).map(Var::from_index);
        all.filter(|&var| self.vars.contains(&var) || !(self.is_anchor(var) || is_relaxation(var, self.formula)))
            .collect()
    }
}
