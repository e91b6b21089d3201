//! Core-guided search: OLL (Morgado, Dodaro and Marques-Silva 2014), certified as by Berg, Bogaerts, Nordström, Oertel
//! and Vandesande (2023). The counters' constraints, each times its weight, sum to the rewritten objective.

mod counter;
mod finding;

use counter::Counter;
use rustc_hash::FxHashMap;

use super::engine::{Engine, Outcome};
use super::parameters::*;
use super::parts::Part;
use super::provers::{Finding, Prover};
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::options::Tuning;
use crate::proof::{Id, Proof};

pub struct CoreGuided<'a> {
    engine: Engine,
    part: &'a Part,
    budget: Id,
    lower: Cost,
    /// By literal: what it still costs. `costly` lists at least those that do and may be true.
    weights: Vec<Cost>,
    costly: Vec<Lit>,
    /// Only literals that cost this much are assumed.
    stratum: Cost,
    counters: Vec<Counter>,
    /// The counter of each last output.
    owners: FxHashMap<Lit, usize>,
    /// Counters that get their next output when no core is left without it (Berg and Järvisalo 2017), each with whether
    /// its core took a search.
    waiting: Vec<(usize, bool)>,
    /// The ticks of the query in progress, if any.
    query: Option<u64>,
    patience: u64,
    has_cliques: bool,
}

impl<'a> CoreGuided<'a> {
    pub fn new(mut engine: Engine, part: &'a Part, budget: Id, tuning: Tuning) -> Self {
        let mut weights = vec![0; 2 * part.values.len()];
        part.costs.iter().for_each(|term| weights[term.1.index()] = term.0);
        (0..weights.len())
            .map(Lit::from_index)
            .filter(|&lit| part.is_true(lit))
            .for_each(|lit| engine.prefer(lit, 0.0));
        let patience = PATIENCE.get(tuning);
        let mut search = Self {
            engine,
            part,
            budget,
            lower: 0,
            weights,
            costly: part.costs.iter().map(|term| term.1).collect(),
            stratum: Cost::MAX,
            counters: Vec::new(),
            owners: FxHashMap::default(),
            waiting: Vec::new(),
            query: None,
            patience: patience.0 * part.constraints.size() as u64 + patience.1,
            has_cliques: false,
        };
        search.stratum = search.next_stratum().unwrap_or(1);
        search
    }

    /// What a model within the budget may pay beyond the lower bound.
    fn gap(&self) -> Cost {
        self.part.target.unwrap_or(0) - 1 - self.lower
    }

    fn next_stratum(&self) -> Option<Cost> {
        let open = self.costly.iter().filter(|&&lit| self.engine.trail.fact(lit) != Some(false));
        let weights = open.map(|lit| self.weights[lit.index()]).filter(|weight| (1..self.stratum).contains(weight));
        weights.max().map(|heaviest| heaviest / 2 + 1)
    }

    /// `id` says that at least `known` of the literals are true.
    fn apply(&mut self, lits: Vec<Lit>, known: usize, id: Id, was_hard: bool) {
        let weight = lits.iter().map(|lit| self.weights[lit.index()]).min().unwrap_or(0);
        for lit in &lits {
            self.weights[lit.index()] -= weight;
            self.waiting.extend(self.owners.remove(lit).map(|owner| (owner, was_hard)));
        }
        self.engine.ticks += 20 + 4 * lits.len() as u64;
        self.lower += weight * known as Cost;
        self.waiting.push((self.counters.len(), was_hard));
        self.counters.push(Counter::new(lits, known, id, weight));
    }

    fn extend_counters(&mut self, proof: &mut Proof, meter: &mut Meter) {
        let mut exhaustible = Vec::new();
        while !meter.is_stopped()
            && let Some((index, was_hard)) = self.waiting.pop()
        {
            self.engine.backjump(0);
            let counter = &mut self.counters[index];
            if let [unit] = counter.inputs[..] {
                self.engine.add_fact(unit, counter.id);
            } else if counter.reach == 1 {
                self.engine.add_clause(&counter.inputs, counter.id, 0);
            }
            if let Some(output) = counter.extend(&mut self.engine, proof) {
                self.weights.resize(2 * self.engine.var_count(), 0);
                self.weights[output.index()] = counter.weight;
                self.costly.push(output);
                self.owners.insert(output, index);
                exhaustible.extend(was_hard.then_some(output));
            }
            self.engine.charge(meter);
            if let Some(output) = exhaustible.pop()
                && let Some(core) = self.try_assuming(&[output], proof, meter).filter(|core| !core.lits.is_empty())
            {
                self.apply(core.lits, 1, core.id, true);
            }
        }
    }

    fn push_counters(&self, proof: &mut Proof) {
        proof.push_sum(self.counters.iter().map(|counter| (counter.id, counter.weight)));
    }

    /// A literal that costs more than the gap is false.
    fn harden(&mut self, proof: &mut Proof) {
        let (gap, trail) = (self.gap(), &self.engine.trail);
        self.costly.retain(|&lit| self.weights[lit.index()] > 0 && !trail.is_false(lit));
        let heavy = self.costly.iter().filter(|&&lit| self.weights[lit.index()] > gap && trail.is_open(lit));
        let free: Vec<Lit> = heavy.map(|&lit| !lit).collect();
        self.engine.ticks += self.costly.len() as u64;
        if !free.is_empty() {
            proof.push(self.budget);
            if !self.counters.is_empty() {
                self.push_counters(proof);
                proof.plus();
            }
            let rewritten = proof.derive();
            self.engine.ticks += 10 * self.counters.len() as u64;
            self.engine.add_forced(&free, &[rewritten], proof);
            self.engine.discard(rewritten);
        }
    }

    /// Moves on from assumptions that have a model, or may have. Returns false if nothing is left to add to them.
    fn widen(&mut self, proof: &mut Proof, meter: &mut Meter) -> bool {
        if self.waiting.is_empty() {
            let Some(stratum) = self.next_stratum() else { return false };
            self.stratum = stratum;
        }
        self.extend_counters(proof, meter);
        true
    }
}

impl Prover for CoreGuided<'_> {
    fn engine(&mut self) -> &mut Engine {
        &mut self.engine
    }

    fn run(&mut self, proof: &mut Proof, meter: &mut Meter) -> Finding {
        if !std::mem::replace(&mut self.has_cliques, true) {
            self.apply_cliques(proof, meter);
        }
        while self.gap() >= 0 && self.engine.contradiction.is_none() {
            if !self.engine.charge(meter) {
                return Finding::Nothing;
            }
            let Some(spent) = self.query else {
                if self.engine.settle_facts(proof) && !self.engine.tidy(proof) {
                    self.harden(proof);
                    self.query = (self.engine.settle_facts(proof) && !self.sweep(proof, meter)).then_some(0);
                }
                continue;
            };
            let is_last = self.waiting.is_empty() && self.next_stratum().is_none();
            let (start, allowed) =
                (meter.ticks(), if is_last { u64::MAX } else { self.patience.saturating_sub(spent) });
            let outcome = meter.with_budget(allowed.min(meter.ticks_left()), |meter| self.engine.search(proof, meter));
            let spent = spent + meter.ticks() - start;
            self.query = None;
            match outcome {
                Outcome::Refuted => {}
                Outcome::Core(core) => {
                    let core = self.shrink(core, spent, proof, meter);
                    self.apply(core.lits, 1, core.id, true);
                }
                Outcome::Paused if is_last || spent < self.patience => self.query = Some(spent),
                Outcome::Paused | Outcome::Model if self.widen(proof, meter) => {}
                Outcome::Paused => {}
                Outcome::Model => return Finding::Model,
            }
        }
        self.engine.contradiction.map_or_else(|| self.reached(proof), Finding::Refuted)
    }

    fn reached(&mut self, proof: &mut Proof) -> Finding {
        if self.counters.is_empty() {
            return Finding::Nothing;
        }
        self.push_counters(proof);
        Finding::Bound(self.lower, proof.derive())
    }
}
