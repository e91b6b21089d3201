//! What a solver has learned, in the user's terms, so that it can pass to a solver of the same problem.

use rustc_hash::FxHashMap;

use super::Solver;
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Lit, Literal, Lowering, Problem, Role, SoftId, Var};
use crate::search::{Digest, Leader};
use crate::strategy::cores::{self, CountedCore};

/// Something that a solve may assume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Premise {
    Literal(Literal),
    /// The soft or removable constraint holds.
    Soft(SoftId),
    /// The hard constraints of the open scope with this index hold. The outermost has index 0.
    Scope(usize),
}

/// Bounds and cores are taken on trust. Models are checked before they are used.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Knowledge {
    /// The true variables of recent models, the newest first.
    pub models: Vec<Vec<Literal>>,
    /// No model under these premises costs less. With `None` there is no model under them.
    pub bounds: Vec<(Vec<Premise>, Option<Cost>)>,
    /// Premises that the hard constraints outside all scopes do not allow together.
    pub cores: Vec<Vec<Premise>>,
    /// The relaxation of the core-guided search.
    pub counted_cores: Vec<CountedCore<Premise>>,
    pub leader: Option<Leader>,
    /// What the last solve assumed, if it ran to its end.
    pub last_premises: Option<Vec<Premise>>,
}

impl Solver {
    /// It holds for the problem as it stands, edits since the last solve included.
    pub(crate) fn knowledge(&self) -> Knowledge {
        if self.searching {
            return Knowledge::default();
        }
        let Self { problem, lowering, .. } = self;
        let (Digest { models, bounds, facts, cores, leader }, variables) = (self.search.digest(), lowering.variables());
        let softs = lowering.live_softs(problem).map(|(id, lit)| (lit, Premise::Soft(id)));
        let scopes = lowering.live_selectors(problem).map(|(index, lit)| (lit, Premise::Scope(index)));
        let switches: FxHashMap<Lit, Premise> = softs.chain(scopes).collect();
        let premise = |lit: Lit| variables.original(lit).map(Premise::Literal).or_else(|| switches.get(&lit).copied());
        let (floor, decrease) = (lowering.formula().costs().floor(), lowering.pending_decrease(problem));
        let bound = |(assumptions, lower): (Vec<Lit>, Option<Cost>)| {
            let lower = match lower {
                Some(lower) => Some(floor.checked_add(lower)?.checked_sub(decrease?)?),
                None => None,
            };
            Some((assumptions.into_iter().map(premise).collect::<Option<_>>()?, lower))
        };
        let true_variables = |model: &Assignment| {
            model.lits().filter(|lit| lit.is_positive()).filter_map(|lit| variables.original(lit)).collect()
        };
        let (literals, softs) = (self.assumed.literals.iter().copied(), self.assumed.softs.iter().copied());
        let last_premises = literals.map(Premise::Literal).chain(softs.map(Premise::Soft));
        Knowledge {
            counted_cores: cores::translate(&cores, premise),
            leader,
            last_premises: self.is_warm.then(|| last_premises.collect()),
            models: models.iter().map(true_variables).collect(),
            bounds: bounds.into_iter().filter_map(bound).collect(),
            cores: facts.iter().filter_map(|fact| fact.iter().map(|&lit| premise(!lit)).collect()).collect(),
        }
    }

    /// Takes in what holds for the problem as it stands, but for what speaks of things that the problem lacks.
    pub(crate) fn learn(&mut self, knowledge: &Knowledge) {
        if self.searching || *knowledge == Knowledge::default() {
            return;
        }
        let Self { problem, lowering, search, options, .. } = self;
        lowering.update(problem, &mut Meter::new(&mut || false).with_tuning(options.tuning));
        let (decrease, floor) = (lowering.take_cost_decrease(), lowering.formula().costs().floor());
        let selectors: FxHashMap<usize, Lit> = lowering.live_selectors(problem).collect();
        let lits = |premises: &[Premise]| {
            let lits = premises.iter().map(|&premise| lit_of(premise, &selectors, problem, lowering));
            let mut lits = lits.collect::<Option<Vec<Lit>>>()?;
            lits.sort_unstable();
            lits.dedup();
            lits.windows(2).all(|pair| pair[0] != !pair[1]).then_some(lits)
        };
        let cores =
            cores::translate(&knowledge.counted_cores, |premise| lit_of(premise, &selectors, problem, lowering));
        let mut digest = Digest { cores, leader: knowledge.leader.clone(), ..Digest::default() };
        for core in knowledge.cores.iter().filter_map(|core| lits(core)) {
            digest.facts.push(&core.into_iter().map(|lit| !lit).collect::<Vec<_>>());
        }
        let above_floor = |lower: &Option<Cost>| lower.map(|lower| lower.saturating_sub(floor));
        digest
            .bounds
            .extend(knowledge.bounds.iter().filter_map(|bound| Some((lits(&bound.0)?, above_floor(&bound.1)))));
        digest.models.extend(knowledge.models.iter().map(|model| complete(model, lowering)));
        search.absorb(digest, decrease);
    }
}

fn lit_of(premise: Premise, selectors: &FxHashMap<usize, Lit>, problem: &Problem, lowering: &Lowering) -> Option<Lit> {
    match premise {
        Premise::Literal(literal) => lowering.variables().get(literal),
        Premise::Soft(id) => Some(lowering.soft_lit(problem.soft_index(id).ok()?)),
        Premise::Scope(index) => selectors.get(&index).copied(),
    }
}

/// A product is defined by clauses over older variables, so one pass finds its value.
fn complete(true_variables: &[Literal], lowering: &Lowering) -> Assignment {
    let (formula, variables) = (lowering.formula(), lowering.variables());
    let mut model = Assignment::new(formula.var_count());
    let given = true_variables.iter().filter_map(|&literal| variables.get(literal));
    given.chain(lowering.selectors()).for_each(|lit| model.set(lit));
    let is_auxiliary = |var: Var| formula.role(var) == Role::Plain && variables.original(var.positive()).is_none();
    let mut is_decided = vec![false; formula.var_count()];
    for clause in formula.clauses().iter() {
        let newest = clause.iter().copied().max().filter(|lit| is_auxiliary(lit.var()));
        if let Some(lit) = newest.filter(|lit| !is_decided[lit.var().index()] && !model.satisfies(clause)) {
            is_decided[lit.var().index()] = true;
            model.set(lit);
        }
    }
    model
}
