//! Simplification that stays sound under any later edit, because it only adds and removes implied clauses: probing
//! (Lynce and Marques-Silva 2003), and merging the cycles of the implication graph (Aspvall, Plass and Tarjan 1979).

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::Engine;
use super::arena::ClauseRef;
use super::parameters::{PROBING_EFFORT, SIMPLIFICATION_PASSES, VIVIFICATION_EFFORT};
use crate::meter::Meter;
use crate::model::Lit;

impl Engine {
    /// Spends a small share of the work since the last time, once that is worth giving up the trail.
    pub(super) fn simplify_if_due(&mut self, meter: &mut Meter) {
        let searched = self.ticks - self.pacing.last_simplification;
        if !self.simplifies
            || self.pacing.enumerates
            || searched < SIMPLIFICATION_PASSES.get(self.pacing.tuning) * self.size()
        {
            return;
        }
        if self.bound.is_some() {
            self.backjump(1);
        } else {
            self.return_to_facts();
        }
        let assumed = self.assumptions.len();
        self.vivify((searched / VIVIFICATION_EFFORT.0).min(VIVIFICATION_EFFORT.1 * self.size()), meter);
        if self.assumptions.len() == assumed && self.ticks >= self.pacing.next_probing {
            self.probe(self.ticks / PROBING_EFFORT.0, meter);
            self.return_to_facts();
            if self.settle_base() && !meter.is_stopped() {
                self.merge_equivalent_literals();
            }
            self.pacing.next_probing = PROBING_EFFORT.1 * self.ticks;
        }
        self.pacing.last_simplification = self.ticks;
    }

    /// Tries the most active variables both ways. What fails is false, and what follows from both is true.
    fn probe(&mut self, budget: u64, meter: &mut Meter) {
        let (end, assumed) = (self.ticks + budget, self.assumptions.len());
        let mut vars: Vec<_> = self
            .trail
            .vars()
            .filter(|&var| self.trail.is_open(var.positive()) && !self.eliminated.contains(var))
            .collect();
        vars.sort_by(|&a, &b| self.order.activity(b).total_cmp(&self.order.activity(a)));
        self.ticks += 4 * vars.len() as u64;
        let escape = self.guard().map(|guard| !guard);
        for lit in vars.into_iter().map(|var| var.positive()) {
            self.charge(meter);
            if self.ticks > end || meter.is_stopped() || self.assumptions.len() < assumed || !self.settle_base() {
                break;
            }
            if !self.trail.is_open(lit) {
                continue;
            }
            let units = match (self.try_literal(lit), self.try_literal(!lit)) {
                (None, _) => vec![!lit],
                (_, None) => vec![lit],
                (Some(mut both), Some(mut others)) => {
                    others.sort_unstable();
                    both.retain(|lit| others.binary_search(lit).is_ok());
                    both
                }
            };
            units.into_iter().for_each(|unit| self.insert_clause(&[unit, escape.unwrap_or(unit)], None));
        }
    }

    /// What propagation derives from a literal on a settled trail without decisions, unless that is a conflict.
    pub(super) fn try_literal(&mut self, lit: Lit) -> Option<Vec<Lit>> {
        let start = self.trail.lits.len() + 1;
        self.trail.decide(lit);
        let implied = self.propagate().ok().map(|()| self.trail.lits[start..].to_vec());
        self.undo_trial(1);
        implied
    }

    /// Rewrites long clauses over one literal of each cycle of implications. The binary clauses stay, so the other
    /// literals still get their values and may appear in later constraints.
    fn merge_equivalent_literals(&mut self) {
        let implications = self.watches.iter().enumerate().flat_map(|(index, list)| {
            let binaries = list.iter().filter(|watch| watch.clause == ClauseRef::BINARY);
            binaries.map(move |watch| ((!Lit::from_index(index)).0, watch.blocker.0))
        });
        let open = implications.filter(|&(from, to)| self.trail.is_open(Lit(from)) && self.trail.is_open(Lit(to)));
        let mut representative: Vec<Lit> = (0..self.watches.len()).map(Lit::from_index).collect();
        for cycle in kosaraju_scc(&DiGraph::<(), ()>::from_edges(open)).into_iter().filter(|cycle| cycle.len() > 1) {
            let least = cycle.iter().map(|node| node.index()).min().unwrap_or_default();
            cycle.iter().for_each(|node| representative[node.index()] = Lit::from_index(least));
        }
        self.ticks += 2 * self.size();
        let is_stale =
            |clause: &ClauseRef| self.arena.lits(*clause).iter().any(|&lit| representative[lit.index()] != lit);
        for clause in self.arena.refs().filter(is_stale).collect::<Vec<_>>() {
            let rewritten: Vec<Lit> = self.arena.lits(clause).iter().map(|lit| representative[lit.index()]).collect();
            self.insert_clause(&rewritten, Some(self.arena.tag(clause)));
            self.arena.delete(clause);
        }
    }
}
