//! Lower bounds inside the search (Li, Xu, Coll, Manyà, Habet and He 2021).
//!
//! Before a decision, open cost literals are shown to be unavoidable in disjoint groups: first by independent
//! constraints (Coudert 1996), then by inconsistent subsets that propagation finds. If the groups cost more than the
//! bound allows, the literals that they rest on form a conflict to learn from.

use super::parameters::*;
use crate::meter::Meter;
use crate::model::{Cost, Lit, Row, Term};
use crate::oracle::{Node, Pruner, Verdict};

pub struct Lookahead {
    /// Weights and limit are shifted down by this many bits, and rounded down, to fit.
    shift: u32,
    limit: i64,
    /// In the order in which they are tried.
    terms: Vec<(Lit, i64)>,
    /// While the terms are reordered: room for the new order, and by literal the weight of one that is not in it yet.
    spare_terms: Vec<(Lit, i64)>,
    unplaced: Vec<i64>,
    /// By literal: what is left of an open literal's weight. All are 0 between lookaheads.
    residual: Vec<i64>,
    covers: Vec<Row>,
    /// False literals below the lookahead that the groups rest on, with repeats.
    support: Vec<Lit>,
    /// Running estimates of what the lookaheads that pruned had to find, and of how often they do.
    reach: f64,
    success: f64,
    /// A running mean of the ticks of a lookahead.
    ticks: u64,
    skipped: u32,
}

impl Lookahead {
    pub fn new(terms: &[(Lit, Cost)], covers: Vec<Row>) -> Self {
        let total: Cost = terms.iter().map(|term| term.1).sum();
        let shift = (Cost::BITS - total.leading_zeros()).saturating_sub(60);
        let terms =
            terms.iter().map(|&(lit, weight)| (lit, (weight >> shift) as i64)).filter(|term| term.1 > 0).collect();
        let (residual, support) = (Vec::new(), Vec::new());
        Self {
            shift,
            limit: i64::MAX,
            terms,
            spare_terms: Vec::new(),
            unplaced: Vec::new(),
            residual,
            covers,
            support,
            reach: f64::MAX,
            success: 1.0,
            ticks: 0,
            skipped: 0,
        }
    }

    fn is_worthwhile(&mut self, room: i64) -> bool {
        self.skipped += 1;
        let worthwhile = room as f64 <= self.reach || self.skipped > MOST_SKIPPED;
        self.skipped *= u32::from(!worthwhile);
        worthwhile
    }

    /// Moves the reach so that about two in three lookaheads prune.
    fn record(&mut self, room: i64, found: i64) {
        let pruned = found > room;
        self.success += (f64::from(u8::from(pruned)) - self.success) / SUCCESS_WINDOW;
        self.reach = self.reach.min(self.limit as f64);
        self.reach = if pruned {
            (self.reach + REACH_STEPS.0 * (self.reach + 1.0)).max(room as f64)
        } else {
            self.reach * (1.0 - REACH_STEPS.1)
        };
    }

    fn take(&mut self, group: impl Iterator<Item = Lit> + Clone) -> i64 {
        let least = group.clone().map(|lit| self.residual[lit.index()]).min().unwrap_or(0);
        group.for_each(|lit| self.residual[lit.index()] -= least);
        least
    }

    fn look(&mut self, node: &mut Node, room: i64, meter: &mut Meter) -> Verdict {
        self.residual.resize(node.lit_count(), 0);
        self.support.clear();
        for &(lit, weight) in self.terms.iter().filter(|term| node.is_open(term.0)) {
            self.residual[lit.index()] = weight;
        }
        node.count_ticks(self.terms.len() as u64 / 2);
        let mut found = self.independent_constraints(node, room);
        found += self.inconsistent_subsets(node, room - found, meter);
        self.record(room, found);
        let verdict = if found > room {
            Verdict::Prune(node.bound_clause(&self.support, &self.terms, found - room - 1))
        } else {
            self.harden(node, room - found)
        };
        self.terms.iter().for_each(|term| self.residual[term.0.index()] = 0);
        verdict
    }

    fn harden(&self, node: &mut Node, room: i64) -> Verdict {
        let too_heavy: Vec<Lit> =
            self.terms.iter().map(|term| term.0).filter(|lit| self.residual[lit.index()] > room).collect();
        if too_heavy.is_empty() {
            return Verdict::Open;
        }
        let clause = node.bound_clause(&self.support, &self.terms, 0);
        node.harden(&too_heavy, clause)
    }

    /// A row that cannot hold without some of its open cost literals pays for that many of the cheapest.
    fn independent_constraints(&mut self, node: &mut Node, room: i64) -> i64 {
        let (covers, mut group, mut found) = (std::mem::take(&mut self.covers), Vec::new(), 0);
        for cover in &covers {
            let mut missing = cover.degree;
            group.clear();
            for term in cover.terms.iter().filter(|term| !node.is_true(!term.lit)) {
                if self.residual[term.lit.index()] > 0 {
                    group.push(*term)
                } else {
                    missing -= term.coefficient
                }
                if missing <= 0 {
                    break;
                }
            }
            node.count_ticks(1 + cover.terms.len() as u64 / 4);
            if missing > 0 {
                let still_missing = |term: &&Term| {
                    missing -= term.coefficient;
                    missing + term.coefficient > 0
                };
                let needed = group.iter().take_while(still_missing).count() as i64;
                found += needed * self.take(group.iter().map(|term| term.lit));
                self.support.extend(cover.lits().filter(|&lit| node.is_true(!lit)));
            }
            if found > room {
                break;
            }
        }
        self.covers = covers;
        found
    }

    fn inconsistent_subsets(&mut self, node: &mut Node, room: i64, meter: &mut Meter) -> i64 {
        let (mut found, mut next) = (0, 0);
        // For each trial decision, the index of its term.
        let mut tried: Vec<usize> = Vec::new();
        let (mut group, mut useful) = (Vec::new(), Vec::new());
        while found <= room && next < self.terms.len() {
            let lit = self.terms[next].0;
            next += 1;
            if self.residual[lit.index()] == 0 || !node.is_open(lit) {
                continue;
            }
            tried.push(next - 1);
            let (implied, is_conflict) = node.try_literal(!lit);
            let paid = implied.iter().copied().find(|lit| self.residual[lit.index()] > 0);
            if paid.is_none() && !is_conflict {
                continue;
            }
            group.clear();
            group.extend(paid);
            let kept = node.trace(paid, &mut group, &mut self.support);
            found = if group.is_empty() { room + 1 } else { found + self.take(group.iter().copied()) };
            useful.extend_from_slice(&group);
            next = tried[kept];
            tried.truncate(kept);
            if !node.charge(meter) {
                break;
            }
        }
        node.undo_trials();
        self.reorder_terms(&useful);
        node.count_ticks(2 * self.terms.len() as u64);
        found
    }

    /// Moves the literals of this lookahead's subsets to the front, subset by subset: the next one will likely need them.
    fn reorder_terms(&mut self, useful: &[Lit]) {
        let (old, weights) =
            (std::mem::replace(&mut self.terms, std::mem::take(&mut self.spare_terms)), &mut self.unplaced);
        weights.resize(self.residual.len(), 0);
        old.iter().for_each(|&(lit, weight)| weights[lit.index()] = weight);
        let in_order = useful.iter().copied().chain(old.iter().map(|term| term.0));
        self.terms.clear();
        self.terms
            .extend(in_order.map(|lit| (lit, std::mem::take(&mut weights[lit.index()]))).filter(|term| term.1 > 0));
        self.spare_terms = old;
    }
}

impl Pruner for Lookahead {
    fn set_limit(&mut self, limit: Cost) {
        self.limit = (limit >> self.shift) as i64;
    }

    fn examine(&mut self, node: &mut Node, meter: &mut Meter) -> Verdict {
        let paid: i64 = self.terms.iter().filter(|term| node.is_true(term.0)).map(|term| term.1).sum();
        node.count_ticks(2 + self.terms.len() as u64 / 6);
        let room = self.limit - paid;
        if !self.is_worthwhile(room) {
            return Verdict::Open;
        }
        let start = meter.ticks();
        let verdict = self.look(node, room, meter);
        self.ticks = (3 * self.ticks + meter.ticks() - start) / 4;
        verdict
    }

    fn is_futile(&self) -> bool {
        self.success < LEAST_SUCCESS || self.ticks > MOST_TICKS
    }
}
