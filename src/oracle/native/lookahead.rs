//! Lower bounds inside the search (Li, Xu, Coll, Manyà, Habet and He 2021).
//!
//! Before a decision, open cost literals are shown to be unavoidable in disjoint groups: first by independent
//! constraints (Coudert 1996), then by inconsistent subsets that propagation finds. If the groups cost more than the
//! bound allows, the literals that they rest on form a conflict to learn from.

use super::Engine;
use super::arena::Tag;
use super::propagate::Conflict;
use super::trail::Reason;
use crate::meter::Meter;
use crate::model::{Cost, Lit, Row, Term};

/// Each hardened literal gets its own copy of the grounds as a reason. More literals than this are not worth copying.
const LARGEST_HARDENING: usize = 1 << 15;

pub struct Lookahead {
    /// Weights and limit are shifted down by this many bits, and rounded down, to fit.
    shift: u32,
    limit: i64,
    /// In the order in which they are tried.
    terms: Vec<(Lit, i64)>,
    /// By literal: what is left of an open literal's weight. All are 0 between lookaheads.
    residual: Vec<i64>,
    covers: Vec<Row>,
    /// False literals below the lookahead that the groups rest on, with repeats.
    support: Vec<Lit>,
    /// Running estimates of what the lookaheads that pruned had to find, and of how often they do.
    reach: f64,
    success: f64,
    skipped: u32,
}

pub enum Verdict {
    Open,
    /// A clause of false literals.
    Prune(Vec<Lit>),
    /// Some cost literals were made false.
    Hardened,
}

impl Lookahead {
    pub fn new(terms: &[(Lit, Cost)], covers: Vec<Row>, lit_count: usize) -> Self {
        let total: Cost = terms.iter().map(|term| term.1).sum();
        let shift = (Cost::BITS - total.leading_zeros()).saturating_sub(60);
        let terms =
            terms.iter().map(|&(lit, weight)| (lit, (weight >> shift) as i64)).filter(|term| term.1 > 0).collect();
        let (residual, support) = (vec![0; lit_count], Vec::new());
        Self { shift, limit: i64::MAX, terms, residual, covers, support, reach: f64::MAX, success: 1.0, skipped: 0 }
    }

    pub fn set_limit(&mut self, limit: Cost) {
        self.limit = (limit >> self.shift) as i64;
    }

    /// The share of recent lookaheads that pruned.
    pub fn success(&self) -> f64 {
        self.success
    }

    fn is_worthwhile(&mut self, room: i64) -> bool {
        self.skipped += 1;
        let worthwhile = room as f64 <= self.reach || self.skipped > 30;
        self.skipped *= u32::from(!worthwhile);
        worthwhile
    }

    /// Moves the reach so that about two in three lookaheads prune.
    fn record(&mut self, room: i64, found: i64) {
        let pruned = found > room;
        self.success += (f64::from(u8::from(pruned)) - self.success) / 1000.0;
        self.reach = self.reach.min(self.limit as f64);
        self.reach = if pruned { (self.reach * 1.01 + 0.01).max(room as f64) } else { self.reach * 0.98 };
    }

    fn take(&mut self, group: impl Iterator<Item = Lit> + Clone) -> i64 {
        let least = group.clone().map(|lit| self.residual[lit.index()]).min().unwrap_or(0);
        group.for_each(|lit| self.residual[lit.index()] -= least);
        least
    }
}

impl Engine {
    pub fn lookahead_success(&self) -> Option<f64> {
        Some(self.bound.as_ref()?.lookahead.as_ref()?.success())
    }

    /// The trail must be fully propagated.
    pub(super) fn bound_from_below(&mut self, meter: &mut Meter) -> Verdict {
        let Some(mut look) = self.bound.as_mut().and_then(|bound| bound.lookahead.take()) else { return Verdict::Open };
        let paid: i64 = look.terms.iter().filter(|term| self.trail.is_true(term.0)).map(|term| term.1).sum();
        self.ticks += 2 + look.terms.len() as u64 / 6;
        let room = look.limit - paid;
        let verdict = if look.is_worthwhile(room) { self.look(&mut look, room, meter) } else { Verdict::Open };
        if let Some(bound) = &mut self.bound {
            bound.lookahead = Some(look);
        }
        verdict
    }

    fn look(&mut self, look: &mut Lookahead, room: i64, meter: &mut Meter) -> Verdict {
        look.residual.resize(self.trail.values.len(), 0);
        look.support.clear();
        for &(lit, weight) in look.terms.iter().filter(|term| self.trail.is_open(term.0)) {
            look.residual[lit.index()] = weight;
        }
        self.ticks += look.terms.len() as u64 / 2;
        let mut found = self.independent_constraints(look, room);
        found += self.inconsistent_subsets(look, room - found, meter);
        look.record(room, found);
        let too_heavy = |lit: &Lit| look.residual[lit.index()] > room - found;
        let verdict = if found > room {
            Verdict::Prune(self.grounds(look, found - room - 1))
        } else {
            let hardened: Vec<Lit> = look.terms.iter().map(|term| term.0).filter(too_heavy).collect();
            self.harden(look, &hardened)
        };
        look.terms.iter().for_each(|term| look.residual[term.0.index()] = 0);
        verdict
    }

    /// The false literals that the bound rests on, leaving out recently paid ones worth up to `spare`.
    fn grounds(&mut self, look: &Lookahead, mut spare: i64) -> Vec<Lit> {
        let mut clause: Vec<Lit> = self.guard().map(|guard| !guard).into_iter().collect();
        let trail = &self.trail;
        clause.extend(look.support.iter().filter(|lit| trail.level_of(**lit) > 1 && self.analysis.see(lit.var())));
        let mut paid: Vec<_> =
            look.terms.iter().filter(|term| trail.is_true(term.0) && trail.level_of(term.0) > 1).collect();
        paid.sort_unstable_by_key(|term| trail.position_of(term.0));
        for &(lit, weight) in paid.into_iter().rev().filter(|term| self.analysis.marks[term.0.var().index()] == 0) {
            if weight <= spare { spare -= weight } else { clause.push(!lit) }
        }
        self.analysis.clear_marks();
        self.ticks += (look.support.len() + look.terms.len() / 4) as u64;
        clause
    }

    fn harden(&mut self, look: &Lookahead, lits: &[Lit]) -> Verdict {
        if lits.is_empty() {
            return Verdict::Open;
        }
        let mut clause = self.grounds(look, 0);
        if (lits.len() - 1) * clause.len() > LARGEST_HARDENING {
            return Verdict::Open;
        }
        clause.sort_unstable_by_key(|&lit| std::cmp::Reverse(self.trail.position_of(lit)));
        let glue = self.analysis.glue(clause.iter().copied(), &self.trail);
        self.backjump(self.trail.level_of(clause[0]));
        clause.insert(0, Lit::default());
        for &lit in lits {
            clause[0] = !lit;
            let reason = self.attach(&clause, Tag { grace: 0, ..Tag::learned(glue + 7) });
            self.imply_late(!lit, reason);
            self.ticks += 4 + clause.len() as u64 / 4;
        }
        Verdict::Hardened
    }

    /// A row that cannot hold without some of its open cost literals pays for that many of the cheapest.
    fn independent_constraints(&mut self, look: &mut Lookahead, room: i64) -> i64 {
        let (covers, mut group, mut found) = (std::mem::take(&mut look.covers), Vec::new(), 0);
        for cover in &covers {
            let mut missing = cover.degree;
            group.clear();
            for term in cover.terms.iter().filter(|term| !self.trail.is_false(term.lit)) {
                if look.residual[term.lit.index()] > 0 {
                    group.push(*term)
                } else {
                    missing -= term.coefficient
                }
                if missing <= 0 {
                    break;
                }
            }
            self.ticks += 1 + cover.terms.len() as u64 / 4;
            if missing > 0 {
                let still_missing = |term: &&Term| {
                    missing -= term.coefficient;
                    missing + term.coefficient > 0
                };
                let needed = group.iter().take_while(still_missing).count() as i64;
                found += needed * look.take(group.iter().map(|term| term.lit));
                look.support.extend(cover.lits().filter(|&lit| self.trail.is_false(lit)));
            }
            if found > room {
                break;
            }
        }
        look.covers = covers;
        found
    }

    fn inconsistent_subsets(&mut self, look: &mut Lookahead, room: i64, meter: &mut Meter) -> i64 {
        let (level, start) = (self.trail.level.max(1), self.trail.lits.len() as u32);
        let (mut found, mut next) = (0, 0);
        // For each trial decision, the index of its term.
        let mut tried: Vec<usize> = Vec::new();
        let (mut group, mut causes, mut useful) = (Vec::new(), Vec::new(), Vec::new());
        while found <= room && next < look.terms.len() {
            let lit = look.terms[next].0;
            next += 1;
            if look.residual[lit.index()] == 0 || !self.trail.is_open(lit) {
                continue;
            }
            let before = self.trail.lits.len();
            tried.push(next - 1);
            self.trail.decide(!lit);
            group.clear();
            match self.propagate_until_paid(look, before) {
                Ok(None) => continue,
                Ok(Some(paid)) => {
                    group.push(paid);
                    causes.push(!paid);
                }
                Err(conflict) => self.explain_conflict(conflict, &mut causes),
            }
            let mut lowest = self.trail.level;
            while let Some(cause) = causes.pop() {
                self.ticks += 1;
                if self.trail.position_of(cause) < start {
                    look.support.push(cause);
                } else if self.analysis.see(cause.var()) {
                    if self.trail.reason_of(cause) == Reason::None {
                        group.push(cause);
                        lowest = lowest.min(self.trail.level_of(cause));
                    }
                    self.explain(!cause, &mut causes);
                }
            }
            self.analysis.clear_marks();
            found = if group.is_empty() { room + 1 } else { found + look.take(group.iter().copied()) };
            useful.extend_from_slice(&group);
            self.undo_trial(lowest - 1);
            let kept = (lowest - 1 - level) as usize;
            next = tried[kept];
            tried.truncate(kept);
            if !self.charge(meter) && meter.is_stopped() {
                break;
            }
        }
        self.undo_trial(level);
        self.reorder_terms(look, &useful);
        found
    }

    /// Propagates a trial decision. Stops at a cost literal with weight left that it makes true.
    fn propagate_until_paid(&mut self, look: &Lookahead, from: usize) -> Result<Option<Lit>, Conflict> {
        let result = self.propagate();
        match self.trail.lits[from..].iter().find(|lit| look.residual[lit.index()] > 0) {
            Some(&paid) => Ok(Some(paid)),
            None => result.map(|()| None),
        }
    }

    /// Moves the literals of this lookahead's subsets to the front, subset by subset: the next one will likely need them.
    fn reorder_terms(&mut self, look: &mut Lookahead, useful: &[Lit]) {
        let mut ranks = rustc_hash::FxHashMap::default();
        useful.iter().enumerate().for_each(|(rank, &lit)| _ = ranks.entry(lit).or_insert(rank));
        look.terms.sort_by_cached_key(|term| ranks.get(&term.0).copied().unwrap_or(usize::MAX));
        self.ticks += 2 * look.terms.len() as u64;
    }
}
