//! A part that is too much for the cheap path, as a subproblem with a search of its own. The children's messages are
//! soft clauses in it, and its cases are assumptions.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::super::request::{Calls, Request};
use super::super::subproblem::{Question, Subproblem};
use super::forest::Forest;
use super::part::{Case, Cube, INFEASIBLE, PartId, Solution};
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{self, Assignment, Cost, Formula, Lit, Role, Var};
use crate::strategy::constraints::{self, Id};

/// How the subproblem charges for one cube of a child's separator.
#[derive(Default)]
struct Message {
    /// True if the cube holds.
    indicator: Option<Lit>,
    charge: Cost,
    /// A selector that forbids the cube, and whether it is assumed.
    guard: Option<Lit>,
    is_forbidden: bool,
}

#[derive(Default)]
struct Renaming {
    inward: FxHashMap<Var, Var>,
    /// By variable of the subproblem: the formula's, and the coefficient that it has for its own sake.
    outward: Vec<Option<(Var, Cost)>>,
    selectors: Vec<Var>,
}

impl Renaming {
    fn name(&mut self, var: Var, inner: Var) {
        self.inward.insert(var, inner);
        self.outward.resize(inner.index(), None);
        self.outward.push(Some((var, 0)));
    }

    fn lit(&mut self, lit: Lit, source: &Formula, target: &mut Formula) -> Lit {
        let inner = self.inward.get(&lit.var()).copied().unwrap_or_else(|| {
            let is_selector = source.role(lit.var()) == Role::Selector;
            let inner = if is_selector { target.new_selector() } else { target.new_var() };
            self.selectors.extend(is_selector.then_some(lit.var()));
            self.name(lit.var(), inner);
            inner
        });
        inner.lit(lit.is_positive())
    }

    fn outer(&self, lit: Lit) -> Option<Lit> {
        Some((*self.outward.get(lit.var().index())?)?.0.lit(lit.is_positive()))
    }

    /// The constraint without the variable `but`.
    fn part(&mut self, id: Id, but: Option<Var>, source: &Formula, target: &mut Formula) -> model::Part {
        let mut rename = |lit: Lit| (Some(lit.var()) != but).then(|| self.lit(lit, source, target));
        match id {
            Id::Clause(_) => model::Part::Clause(id.lits(source).filter_map(rename).collect()),
            Id::Row(index) => {
                let model::Row { terms, degree } = &source.rows()[index];
                let terms = terms.iter().filter_map(|&term| Some(model::Term { lit: rename(term.lit)?, ..term }));
                model::Part::Row(model::Row { terms: terms.collect(), degree: *degree })
            }
        }
    }
}

pub struct Nested {
    pub subproblem: Subproblem,
    names: Renaming,
    messages: IndexMap<Vec<Lit>, Message, FxBuildHasher>,
    /// What the subproblem has yet to take in: constraints, the last one first, and variables whose cost may differ.
    new_constraints: Vec<u32>,
    new_vars: Vec<Var>,
    /// The subproblem's model in the part's numbering, unless that has changed.
    values: Option<Assignment>,
    /// The case that the call in progress is about, and the ticks that it has taken: so far, and when
    /// the parent last heard its bound.
    pub cube: Option<Cube>,
    pub ticks: u64,
    pub told_at: u64,
    /// The last call of the whole in which it was asked, and how often.
    pub asks: (u64, u32),
    pub memory: usize,
}

impl Nested {
    pub fn new(forest: &Forest, id: PartId, search: Box<dyn Calls>) -> Self {
        let (names, messages, new_constraints, new_vars, values, cube, ticks, told_at, asks, memory) =
            Default::default();
        let subproblem = Subproblem::new(search);
        let mut nested =
            Self { subproblem, names, messages, new_constraints, new_vars, values, cube, ticks, told_at, asks, memory };
        nested.extend(&forest[id].constraints, &forest[id].vars);
        nested
    }

    pub fn request<'a>(&self, outer: &Request<'a>) -> Request<'a> {
        let is_repeated = self.asks.1 > 1;
        Request { is_follow_up: outer.is_follow_up || is_repeated, is_last: outer.is_last && !is_repeated, ..*outer }
    }

    /// Notes that the part has gained a constraint.
    pub fn add(&mut self, constraint: Id) {
        self.new_constraints.push(constraint.pack());
    }

    /// Notes that the part has gained these, and numbers its variables in another way.
    pub fn extend(&mut self, constraints: &[u32], vars: &[Var]) {
        self.new_constraints.extend(constraints);
        self.new_vars.extend(vars);
        self.values = None;
    }

    pub fn note_weight(&mut self, var: Var) {
        self.new_vars.push(var);
    }

    /// Begins a call about this case. Returns false if the solve was stopped first.
    pub fn ask(
        &mut self,
        forest: &Forest,
        id: PartId,
        case: &Case,
        hints: &[Lit],
        request: &Request,
        meter: &mut Meter,
    ) -> bool {
        (self.cube, self.ticks, self.told_at) = (None, 0, 0);
        if !self.load(forest, id, request, meter) {
            return false;
        }
        let (source, part) = (request.formula, &forest[id]);
        let Self { subproblem, names, messages, .. } = self;
        let target = subproblem.edit(request);
        let mut charges: FxHashMap<Vec<Lit>, Cost> = FxHashMap::default();
        for (cube, charge) in forest.messages(id) {
            let cube: Vec<Lit> = cube.map(|lit| names.lit(lit, source, target)).collect();
            messages.entry(cube.clone()).or_default();
            charges.entry(cube).and_modify(|sum| *sum = (*sum + charge).min(INFEASIBLE)).or_insert(charge);
        }
        for (cube, message) in messages.iter_mut() {
            message.set(cube, charges.get(cube).copied().unwrap_or(0), target);
        }
        meter.spend(50 + 20 * (messages.len() + part.children.len()) as u64);

        for var in std::mem::take(&mut names.selectors) {
            match forest.slots[var.index()].is_dead {
                true => target.add_clause(&[names.inward[&var].lit(false)]),
                false => names.selectors.push(var),
            }
        }
        let selectors = names.selectors.iter().filter(|var| forest.slots[var.index()].assumed == Some(true));
        let given = selectors
            .map(|var| var.positive())
            .chain(part.assumed.iter().copied())
            .chain(case.cube.lits(part.separator()));
        let inward = |lit: Lit| Some(names.inward.get(&lit.var())?.lit(lit.is_positive()));
        let guards = messages.values().filter(|message| message.is_forbidden).filter_map(|message| message.guard);
        let assumptions = given.map(|lit| inward(lit).expect("every variable is loaded")).chain(guards).collect();
        let hints = hints.iter().filter_map(|&lit| inward(lit)).collect();
        subproblem.ask(Question { assumptions, hints, lower: case.lower, limit: None }, request, meter);
        self.cube = Some(case.cube);
        true
    }

    fn load(&mut self, forest: &Forest, id: PartId, request: &Request, meter: &mut Meter) -> bool {
        let (source, names, target) = (request.formula, &mut self.names, self.subproblem.edit(request));
        // A relaxation variable stays one only if nothing outside the part has it.
        let is_private_relaxation =
            |var: Var| constraints::is_relaxation(var, source) && !forest.slots[var.index()].is_shared;
        self.new_vars.sort_unstable();
        for var in self.new_vars.iter().filter(|&&var| !is_private_relaxation(var)) {
            names.lit(var.positive(), source, target);
        }
        self.new_constraints.sort_unstable_by(|a, b| b.cmp(a));
        let mut clause = Vec::new();
        while let Some(constraint) = self.new_constraints.pop().map(Id::unpack) {
            let owner = constraint.lits(source).map(Lit::var).find(|&var| is_private_relaxation(var));
            let soft = owner.filter(|&var| constraints::parts(var, source).any(|own| own == constraint));
            match (soft, constraint) {
                (Some(var), _) if names.inward.contains_key(&var) => {}
                (Some(var), _) => {
                    let parts =
                        constraints::parts(var, source).map(|id| names.part(id, soft, source, target)).collect();
                    names.name(var, target.add_relaxed(parts).var());
                }
                (None, Id::Clause(index)) => {
                    clause.clear();
                    clause.extend(source.clauses()[index].iter().map(|&lit| names.lit(lit, source, target)));
                    target.add_clause(&clause);
                }
                (None, Id::Row(_)) => {
                    let row = names.part(constraint, None, source, target);
                    target.add_part(row, None);
                }
            }
            if !proceed(3 + 2 * constraint.len(source), meter) {
                return false;
            }
        }
        meter.spend(4 * self.new_vars.len() as u64);
        for var in self.new_vars.drain(..).filter(|&var| forest.payer(var) == id) {
            let (inner, new) = (names.lit(var.positive(), source, target), source.costs().coefficient(var));
            let old = names.outward[inner.var().index()].replace((var, new)).map_or(0, |old| old.1);
            target.change_coefficient(inner.var(), old, new);
        }
        true
    }

    /// Notes in the case what the call has found so far. Returns the formula's assumptions that refute it, if any do.
    pub fn read(&mut self, forest: &Forest, id: PartId, case: &mut Case) -> Option<Vec<Lit>> {
        if let Some(failed) = self.subproblem.refutation() {
            (case.lower, case.solution) = (INFEASIBLE, None);
            let is_assumed = |lit: &Lit| forest.slots[lit.var().index()].home == id;
            return Some(failed.into_iter().filter_map(|lit| self.names.outer(lit)).filter(is_assumed).collect());
        }
        case.lower = case.lower.max(self.subproblem.lower());
        let (price, changes) = self.subproblem.read_model()?;
        let model = self.subproblem.model();
        let changes = if self.values.is_some() { changes } else { model.lits().collect() };
        let values = self.values.get_or_insert_with(|| Assignment::new(forest[id].vars.len()));
        for lit in changes.into_iter().filter_map(|lit| self.names.outer(lit)).filter(|&lit| !forest.is_selector(lit)) {
            values.set(forest.local(id, lit));
        }
        let paid = self.messages.values().filter(|message| message.indicator.is_some_and(|lit| model.holds(lit)));
        let own = price - paid.map(|message| message.charge).sum::<Cost>();
        let price = own + forest.charge(id, values);
        if case.solution.as_ref().is_none_or(|known| price < known.price) {
            case.solution = Some(Solution { values: values.clone(), own, price });
        }
        None
    }
}

impl Message {
    fn set(&mut self, cube: &[Lit], charge: Cost, formula: &mut Formula) {
        let clause = || model::Part::Clause(cube.iter().map(|&lit| !lit).collect());
        self.is_forbidden = charge == INFEASIBLE;
        if self.is_forbidden {
            self.guard.get_or_insert_with(|| {
                let guard = formula.new_selector().positive();
                formula.add_part(clause(), Some(!guard));
                guard
            });
        } else if charge != self.charge {
            let indicator = *self.indicator.get_or_insert_with(|| match cube {
                &[lit] => lit,
                _ => formula.add_relaxed(vec![clause()]),
            });
            formula.add_cost(indicator, charge - std::mem::replace(&mut self.charge, charge));
        }
    }
}
