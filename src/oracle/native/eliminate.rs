//! Takes variables out of the engine by resolution, and puts one back as soon as anything mentions it again. That is
//! what keeps elimination sound under later edits (Nadel, Ryvchin and Strichman 2012).

use super::Engine;
use super::arena::ClauseRef;
use super::parameters::*;
use super::resolution::Resolver;
use crate::meter::Meter;
use crate::model::{FlatLists, Lit, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Active,
    /// It occurs outside clauses, or has been wanted again.
    Frozen,
    /// With its index in `records`, and its value in the last model.
    Gone(u32, bool),
}

/// A variable and the clauses that went with it, those that contain it positively first.
pub struct Record {
    pub var: Var,
    pub clauses: FlatLists<Lit>,
    pub positives: usize,
}

#[derive(Default)]
pub struct Eliminated {
    states: Vec<State>,
    /// Oldest first. A restored variable leaves a hole.
    records: Vec<Option<Record>>,
    count: usize,
    literals: usize,
    /// The engine's ticks and conflicts before which no elimination runs.
    not_before: (u64, u64),
    /// Models since the last elimination.
    models: u64,
}

impl Eliminated {
    pub fn add_var(&mut self) {
        self.states.push(State::Active);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn contains(&self, var: Var) -> bool {
        self.count > 0 && matches!(self.states[var.index()], State::Gone(..))
    }

    /// The value of an eliminated variable's literal in the last model.
    pub fn value(&self, lit: Lit) -> Option<bool> {
        if let State::Gone(_, value) = self.states[lit.var().index()] { Some(value == lit.is_positive()) } else { None }
    }

    pub fn true_lits(&self) -> impl Iterator<Item = Lit> {
        self.records.iter().flatten().map(|record| record.var.lit(self.value(record.var.positive()) == Some(true)))
    }

    pub fn memory(&self) -> usize {
        8 * self.states.len() + 100 * self.records.len() + 8 * self.literals
    }
}

impl Engine {
    /// Keeps the variable in the engine for good.
    #[inline]
    pub fn freeze(&mut self, lit: Lit) {
        self.restore(&[lit]);
        self.eliminated.states[lit.var().index()] = State::Frozen;
    }

    /// Brings back the eliminated ones among these variables, and in turn those that their clauses mention.
    #[inline]
    pub(super) fn restore(&mut self, lits: &[Lit]) {
        if lits.iter().any(|lit| self.eliminated.contains(lit.var())) {
            self.restore_all(lits.to_vec());
        }
    }

    #[cold]
    fn restore_all(&mut self, mut wanted: Vec<Lit>) {
        let mut records = Vec::new();
        while let Some(lit) = wanted.pop() {
            let State::Gone(index, _) = self.eliminated.states[lit.var().index()] else { continue };
            let Some(record) = self.eliminated.records[index as usize].take() else { continue };
            self.eliminated.states[lit.var().index()] = State::Frozen;
            self.eliminated.count -= 1;
            self.eliminated.literals -= record.clauses.item_count();
            self.order.insert(lit.var());
            self.reference.mark_unread(lit.var());
            wanted.extend(record.clauses.iter().flatten());
            records.push(record);
        }
        for clause in records.iter().flat_map(|record| record.clauses.iter()) {
            self.ticks += 10 + 2 * clause.len() as u64;
            self.insert_clause(clause, None);
        }
    }

    /// Gives the eliminated variables values, newest first: true exactly if a clause needs that.
    pub(super) fn extend_model(&mut self) {
        let Eliminated { states, records, models, literals, .. } = &mut self.eliminated;
        *models += 1;
        self.ticks += (*literals / 8 + 2 * records.len()) as u64;
        for (index, record) in
            records.iter().enumerate().rev().filter_map(|(index, slot)| Some((index, slot.as_ref()?)))
        {
            states[record.var.index()] = State::Gone(index as u32, false);
            let is_true = |&lit: &Lit| match states[lit.var().index()] {
                State::Gone(_, value) => value == lit.is_positive(),
                _ => self.reference.holds(lit),
            };
            let is_needed = record.clauses.range(0..record.positives).any(|clause| !clause.iter().any(is_true));
            states[record.var.index()] = State::Gone(index as u32, is_needed);
        }
    }

    /// Elimination takes many passes over the clauses, and makes each model cost one more. So it waits for real search.
    #[inline]
    pub(super) fn is_elimination_due(&self) -> bool {
        let (ticks, conflicts) = self.eliminated.not_before;
        let delay = if self.bound.is_some() { BOUNDED_ELIMINATION_DELAY } else { ELIMINATION_DELAY };
        let (least_conflicts, passes) = delay.get(self.pacing.tuning);
        let passes = passes + PASSES_PER_MODEL.get(self.pacing.tuning) * self.eliminated.models;
        self.simplifies
            && self.pacing.conflicts > conflicts + least_conflicts + self.size() / SIZE_PER_CONFLICT
            && (passes == 0 || self.ticks > ticks + self.size() * passes)
    }

    pub(super) fn eliminate(&mut self, meter: &mut Meter) {
        let start = self.ticks;
        self.return_to_facts();
        if self.settle_base()
            && let Some(mut resolver) = self.load_resolver(meter)
        {
            self.charge(meter);
            let is_free = |var: Var| self.eliminated.states[var.index()] == State::Active;
            let budget = ELIMINATION_EFFORT.0 + ELIMINATION_EFFORT.1 * self.size();
            let records = meter.with_budget(budget, |meter| resolver.eliminate(is_free, meter));
            (self.ticks, self.charged) = (self.ticks + resolver.charged(), self.charged + resolver.charged());
            // Adopting takes passes that cannot be interrupted, and until then the engine is unchanged.
            if !meter.is_stopped() {
                self.adopt(&resolver, records);
            }
        }
        self.eliminated.models = 0;
        let (growth, pause) = ELIMINATION_BACKOFF;
        self.eliminated.not_before =
            (growth * self.ticks + pause * (self.ticks - start), growth * self.pacing.conflicts);
    }

    /// The clauses that define the problem, simplified by the facts. What hangs on the guard counts as learned.
    fn load_resolver(&mut self, meter: &mut Meter) -> Option<Resolver> {
        let (trail, escape) = (&self.trail, self.guard().map(|guard| !guard));
        let mut resolver = Resolver::new(trail.origins.len());
        let mut open = Vec::new();
        let mut load = |clause: &[Lit]| {
            if !clause.iter().any(|&lit| trail.is_true(lit) || Some(lit) == escape) {
                open.clear();
                open.extend(clause.iter().filter(|&&lit| trail.is_open(lit)));
                resolver.add(&open);
            }
            meter.spend(10 + 2 * clause.len() as u64) || !meter.is_stopped()
        };
        let mut binaries = self.watches.iter().zip((0..).map(Lit)).flat_map(|(list, lit)| {
            let partners = list.iter().filter(move |watch| watch.clause == ClauseRef::BINARY && lit < watch.blocker);
            partners.map(move |watch| [lit, watch.blocker])
        });
        let mut longer = self.arena.refs().filter(|&clause| self.arena.tag(clause).glue == 0);
        (binaries.all(|clause| load(&clause)) && longer.all(|clause| load(self.arena.lits(clause)))).then_some(resolver)
    }

    /// Replaces the loaded clauses by the resolver's, and drops what was learned about eliminated variables.
    fn adopt(&mut self, resolver: &Resolver, records: Vec<Record>) {
        let eliminated = &mut self.eliminated;
        for record in records {
            eliminated.states[record.var.index()] = State::Gone(eliminated.records.len() as u32, false);
            eliminated.count += 1;
            eliminated.literals += record.clauses.item_count();
            eliminated.records.push(Some(record));
        }
        let escape = self.guard().map(|guard| !guard);
        let is_gone = |lit: &Lit| self.eliminated.contains(lit.var());
        let is_guarded = |lits: &[Lit]| escape.is_some_and(|escape| lits.contains(&escape));
        for clause in self.arena.refs().collect::<Vec<_>>() {
            let lits = self.arena.lits(clause);
            if lits.iter().any(is_gone) || (self.arena.tag(clause).glue == 0 && !is_guarded(lits)) {
                self.arena.delete(clause);
            }
        }
        for (list, lit) in self.watches.iter_mut().zip((0..).map(Lit)) {
            let stays = |pair: [Lit; 2]| is_guarded(&pair) && !pair.iter().any(is_gone);
            list.retain(|watch| watch.clause != ClauseRef::BINARY || stays([lit, watch.blocker]));
        }
        for row in self.rows.ids().collect::<Vec<_>>() {
            self.rows.tag_mut(row).deleted = self.rows[row].terms.iter().any(|term| is_gone(&term.lit));
        }
        self.collect_garbage(None);
        resolver.clauses().for_each(|clause| self.insert_clause(clause, None));
        self.ticks += self.size();
    }
}
