//! From an oracle's core to an entry in the ledger: shrinking, hardening and exhaustion.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::ledger::{Fact, Meaning, NodeId};
use super::levels::Levels;
use super::parameters::*;
use super::{Oll, Stage};
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::options::Techniques;
use crate::strategies::core_guided::shrink::{Effort, refute, shrink};
use crate::strategy::Task;

/// How cores were found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Finding {
    Propagation,
    /// With this many ticks.
    Search(u64),
}

/// The free weight above which a node is as good as hard, in a core of this amount.
pub fn ceiling(levels: &Levels, amount: Cost, gap: Cost, task: &Task) -> Cost {
    if task.options.uses(Techniques::HARDENING) { gap.min(levels.ceiling(amount)) } else { Cost::MAX }
}

impl Oll {
    pub(super) fn take_cores(&mut self, cores: Vec<Vec<Lit>>, finding: Finding, task: &Task, meter: &mut Meter) {
        self.is_swept = false;
        let given: FxHashSet<Lit> = self.assumptions.given().iter().copied().collect();
        // Without strata, a core of mixed weights would splinter the heavy ones.
        let is_premature =
            self.stage == Stage::Warm && !self.levels.is_uniform() && task.options.uses(Techniques::STRATIFICATION);
        if self.stage == Stage::Warm {
            self.stage = Stage::Stratum(if is_premature { Cost::MAX } else { 1 });
        }
        self.delays = task.options.uses(Techniques::DELAYED_RELAXATION);
        for core in cores {
            let mut fact = self.classify(&core, &given, task);
            if task.board.is_closed() || (is_premature && fact.members.len() > 1) {
                continue;
            }
            if fact.members.len() > 1 && self.may_shrink(task) && self.ledger.least_residual(&fact.members) > 0 {
                let core = self.shrink(core, fact, finding, task, meter);
                fact = self.classify(&core, &given, task);
            }
            self.record(fact, task, meter);
        }
        self.replay(task, meter);
    }

    fn may_shrink(&self, task: &Task) -> bool {
        let (fixed, each) = SHRINKING_DELAY.get(task.options.tuning);
        task.options.uses(Techniques::CORE_MINIMIZATION) && self.age >= fixed + each * task.formula.size() as u64
    }

    /// Sorts a core's literals into the task's assumptions, nodes that are as good as hard, and members.
    fn classify(&self, core: &[Lit], given: &FxHashSet<Lit>, task: &Task) -> Fact {
        let (assumed, unpaid): (Vec<Lit>, Vec<Lit>) = core.iter().partition(|lit| given.contains(lit));
        let mut nodes: Vec<NodeId> =
            unpaid.into_iter().map(|lit| self.encoding.node_of(!lit).expect("a core holds only assumptions")).collect();
        // The oracle lists the literals of one reason together, and a counter does best with those side by side.
        nodes.sort_by_key(|&node| match self.ledger.nodes[node].meaning {
            Meaning::Literal(_) => None,
            Meaning::Output(core, _) => Some(core),
        });
        let amount = self.ledger.least_residual(&nodes);
        let ceiling = ceiling(&self.levels, amount, task.board.upper() - self.ledger.lower(), task);
        let (silent, members) = nodes.into_iter().partition(|&node| self.ledger.nodes[node].is_hard(amount, ceiling));
        let assumptions = assumed.into_iter().map(|lit| self.encoding.mirror.assumption(lit)).collect();
        Fact { members, least: 1, silent, assumptions }
    }

    fn unpaid(&mut self, nodes: &[NodeId], task: &Task) -> Vec<Lit> {
        nodes.iter().map(|&node| !self.encoding.lit(node, &self.ledger, task)).collect()
    }

    fn shrink(&mut self, core: Vec<Lit>, mut fact: Fact, finding: Finding, task: &Task, meter: &mut Meter) -> Vec<Lit> {
        fact.members.sort_by_key(|&node| Reverse(self.ledger.nodes[node].residual()));
        let size = fact.members.len() as u64;
        let effort = match finding {
            Finding::Propagation if size <= 2 => return core,
            Finding::Propagation if self.credit > SPARE_CREDIT => {
                Effort { query: Some(SPARE_EFFORT.0), total: self.credit / SPARE_EFFORT.1 }
            }
            Finding::Propagation => Effort { query: None, total: PROPAGATION_EFFORT.0 + PROPAGATION_EFFORT.1 * size },
            Finding::Search(ticks) => {
                self.credit += CORE_CREDIT.0 + CORE_CREDIT.1 * ticks;
                Effort {
                    query: Some(SHRINKING_QUERY.0 + self.credit / size.min(SHRINKING_QUERY.1)),
                    total: self.credit,
                }
            }
        };
        let fixed = [self.assumptions.given().to_vec(), self.unpaid(&fact.silent, task)].concat();
        let (candidates, start) = (self.unpaid(&fact.members, task), meter.ticks());
        let core = shrink(core, &fixed, candidates, effort, &mut self.encoding.mirror, task, meter);
        if effort.query.is_some() {
            self.credit = self.credit.saturating_sub(meter.ticks() - start);
        }
        core
    }

    fn record(&mut self, fact: Fact, task: &Task, meter: &mut Meter) {
        if fact.members.is_empty() {
            return match self.encoding.mirror.is_narrowed() {
                true => task.board.close(),
                false => task.board.refute(fact.assumptions),
            };
        }
        meter.stats.cores_found += 1;
        meter.stats.hardened += fact.silent.len() as u64;
        meter.spend(100 + 20 * (fact.members.len() + fact.silent.len()) as u64);
        let literal =
            |&node: &NodeId| if let Meaning::Literal(lit) = self.ledger.nodes[node].meaning { Some(lit) } else { None };
        let clause =
            fact.members.iter().chain(&fact.silent).map(literal).chain(fact.assumptions.iter().map(|&lit| Some(!lit)));
        if let Some(mut clause) = clause.collect::<Option<Vec<Lit>>>() {
            clause.sort_unstable();
            if clause.windows(2).all(|pair| pair[0].var() != pair[1].var()) {
                self.encoding.mirror.share(&clause, task);
            }
        }
        self.ledger.add(fact, &mut meter.stats);
    }

    /// Asks of each delayed output alone whether it can be false, and if not goes on to the next one.
    pub(super) fn exhaust_new_cores(&mut self, task: &Task, meter: &mut Meter) {
        if !task.options.uses(Techniques::CORE_EXHAUSTION) {
            return;
        }
        let given: FxHashSet<Lit> = self.assumptions.given().iter().copied().collect();
        let mut outputs = self.assumptions.delayed.clone();
        while let Some(output) =
            outputs.pop().filter(|_| self.credit > 0 && !meter.is_stopped() && !task.board.is_closed())
        {
            let Meaning::Output(core, _) = self.ledger.nodes[output].meaning else { continue };
            if self.ledger.nodes[output].residual() == 0 || self.ledger.cores[core].fact.members.len() <= 2 {
                continue;
            }
            let nodes = [&self.ledger.cores[core].fact.silent[..], &[output]].concat();
            let (assumptions, start) =
                ([self.assumptions.given().to_vec(), self.unpaid(&nodes, task)].concat(), meter.ticks());
            let found = refute(&assumptions, Some(self.credit / 2 + 1), &mut self.encoding.mirror, task, meter);
            self.credit = self.credit.saturating_sub(meter.ticks() - start);
            if let Some(found) = found {
                self.record(self.classify(&found, &given, task), task, meter);
                outputs.extend(self.ledger.cores[core].outputs.last().filter(|&&next| next != output));
            }
        }
        self.replay(task, meter);
    }
}
