//! The life of a node: it is chosen, its LP is solved, and it is pruned or handed on to branching.

use super::super::relaxation::Verdict;
use super::{Exit, Phase, Role, Search};
use crate::meter::Meter;
use crate::model::Cost;
use crate::presolve::program::rows;
use crate::strategies::branch_and_cut::parameters::*;
use crate::strategy::Task;

impl Search {
    /// The limit only guards against cycling.
    pub(super) fn grant_iterations(&mut self) {
        let relaxation = &self.relaxation;
        self.iterations_left =
            1000 + 20 * (self.columns.len() + relaxation.active.len() + relaxation.lazy.len()) as u64;
    }

    /// Solves the LP in the current domain with every row that it needs, and fixes columns by their reduced costs.
    /// `bound` rises to what is confirmed. Being paused includes having to solve again.
    pub(super) fn relax(&mut self, bound: &mut Cost, meter: &mut Meter) -> Verdict {
        if self.total_weight > PRECISE_WEIGHT && !self.bound_by_paid_weights(bound, meter) {
            return Verdict::Pruned;
        }
        let verdict = self.relaxation.solve(&self.domain, self.limit, &mut self.iterations_left, meter);
        match verdict {
            Verdict::Pruned | Verdict::Paused => return verdict,
            Verdict::Solved if self.relaxation.separate_lazy_rows(meter) > 0 => return Verdict::Paused,
            Verdict::Solved | Verdict::Unsolved => {}
        }
        *bound = self.relaxation.confirm_bound(&self.domain, meter).max(*bound);
        if *bound > self.limit {
            return Verdict::Pruned;
        }
        let known = self.domain.trail().len();
        self.relaxation.certificate.fix_by_reduced_cost(&self.relaxation.costs, self.limit, &mut self.domain);
        if !self.domain.propagate() {
            return Verdict::Pruned;
        }
        let point = self.relaxation.point();
        let is_cut_off = self.domain.trail()[known..].iter().any(|&lit| rows::value_of(lit, point) < 1.0 - 1e-6);
        if is_cut_off && verdict == Verdict::Solved { Verdict::Paused } else { verdict }
    }

    /// Bounds and fixes by the weights that the domain pays already, which the LP may be too coarse to see. Returns
    /// false if no solution is left.
    fn bound_by_paid_weights(&mut self, bound: &mut Cost, meter: &mut Meter) -> bool {
        loop {
            meter.spend(self.columns.len() as u64);
            let paid: Cost = self.objective.terms().filter(|term| self.domain.is_true(term.0)).map(|term| term.1).sum();
            *bound = paid.max(*bound);
            if paid > self.limit {
                return false;
            }
            let known = self.domain.trail().len();
            for (lit, weight) in self.objective.terms() {
                if weight > self.limit - paid && self.domain.is_free(lit.var()) {
                    self.domain.assign(!lit);
                }
            }
            if self.domain.trail().len() == known {
                return true;
            }
            if !self.domain.propagate() {
                return false;
            }
        }
    }

    pub(super) fn evaluate(&mut self, task: &Task, meter: &mut Meter) -> Phase {
        if self.nodes == 0 && !self.update_root(meter) {
            return Phase::Over(Exit::Finished);
        }
        let allowance = if self.is_before_first_lp() { self.simplex_allowance(meter) } else { u64::MAX };
        if allowance == 0 {
            return self.estimate(task, meter);
        }
        let (start, mut bound) = (meter.ticks(), self.node.bound);
        let iterations = self.iterations_left;
        let verdict = meter.with_budget(allowance.min(meter.ticks_left()), |meter| self.relax(&mut bound, meter));
        self.pivots += iterations - self.iterations_left;
        self.efforts.evaluation += meter.ticks() - start;
        self.node.bound = bound;
        match verdict {
            Verdict::Paused => {
                self.confirm_unfinished_root(task, meter);
                return Phase::Evaluate;
            }
            Verdict::Pruned => return self.close_node(meter),
            Verdict::Unsolved => {
                self.efforts.first_lp = self.efforts.first_lp.max(1);
                self.node.origin = None;
                return self.branch_on_conflicts(task, meter);
            }
            Verdict::Solved => {}
        }
        self.node.estimate = self.relaxation.objective();
        self.learn_from_node(Some(self.node.estimate));
        self.relaxation.age(meter);

        if !self.relaxation.point().iter().any(|&value| rows::is_fractional(value)) {
            self.round(task, meter);
            return if bound > self.limit { self.close_node(meter) } else { self.branch_on_conflicts(task, meter) };
        }
        if self.nodes == 0 {
            if let Some(phase) = self.work_on_root(task, meter) {
                return phase;
            }
        } else if let Some(phase) = self.work_on_node(task, meter) {
            return phase;
        }
        Phase::Branch(self.begin_branching(meter))
    }

    /// Spends on cuts and heuristics what they have earned.
    fn work_on_node(&mut self, task: &Task, meter: &mut Meter) -> Option<Phase> {
        if self.efforts.pool < self.efforts.evaluation / 16 {
            let start = meter.ticks();
            let added = self.relaxation.separate_pool(meter);
            self.efforts.pool +=
                meter.ticks() - start + if added > 0 { self.relaxation.lp.cell_count() as u64 } else { 0 };
            if added > 0 {
                return Some(Phase::Evaluate);
            }
        }
        if self.efforts.rounding.may_spend(self.efforts.total / HEURISTIC_RARITY[0]) && self.round(task, meter) {
            return Some(Phase::Evaluate);
        }
        self.start_heuristic(task, meter)
    }

    pub(super) fn start_heuristic(&mut self, task: &Task, meter: &mut Meter) -> Option<Phase> {
        let total = self.efforts.total;
        // The root may start several, but not so many that cheap ones keep it from ever branching.
        let may_repeat = self.nodes == 0 && self.efforts.diving.calls + self.efforts.neighbourhoods.calls < 12;
        if !self.may_explore {
            None
        } else if self.efforts.diving.may_spend(total / HEURISTIC_RARITY[1]) {
            self.may_explore = may_repeat;
            Some(Phase::Dive(self.begin_dive(task, meter)))
        } else if self.efforts.neighbourhoods.may_spend(total / HEURISTIC_RARITY[2]) {
            self.may_explore = may_repeat;
            self.sub_mip = self.choose_sub_mip(task, meter);
            self.sub_mip.is_some().then_some(Phase::Over(Exit::SubMip))
        } else {
            None
        }
    }

    pub(super) fn close_node(&mut self, meter: &mut Meter) -> Phase {
        self.learn_from_node(None);
        self.tree.progress += self.node.share;
        self.backtracks += 1;
        meter.count_conflicts(1);
        Phase::Select
    }

    fn is_worth_plunging(&self, (bound, estimate): (Cost, f64), lower: Cost) -> bool {
        let gap = (self.limit - lower) as f64 + 1.0;
        let has_model = self.limit < self.total_weight;
        let is_near = estimate - lower as f64 <= PLUNGE_GAP * gap && (has_model || self.backtracks < 20);
        bound <= lower || self.backtracks == 0 || is_near
    }

    pub(super) fn select(&mut self, task: &Task, meter: &mut Meter) -> Phase {
        if self.role != Role::Kept && self.solve_as_knapsack(task, meter) {
            return Phase::Over(Exit::Finished);
        }
        let nearest = self.tree.nearest(self.limit).map(|node| (node.bound, node.estimate));
        let Some(lower) = self.tree.lower_bound().filter(|&lower| lower <= self.limit) else {
            return Phase::Over(Exit::Finished);
        };
        meter.spend(10 + self.tree.path.len() as u64 / 4);
        if lower.min(self.outside_bound) > self.root_bound {
            self.root_bound = lower.min(self.outside_bound);
            self.publish_bound(self.root_bound, task);
        }
        let gives_up = self.has_outstayed(meter) || self.gives_up_tree(meter);
        if self.root_is_outdated || gives_up {
            self.domain.backtrack(self.root_level());
            self.tree.prune(self.limit);
            if !self.update_root(meter) {
                return Phase::Over(Exit::Finished);
            }
            if self.should_restart() || gives_up {
                self.root_basis.iter().for_each(|basis| self.relaxation.load(basis, meter));
                return Phase::Over(Exit::Restart);
            }
        }
        let plunges =
            nearest.is_some_and(|node| self.is_worth_plunging(node, lower) || !self.tree.can_jump(meter.tuning));
        let next = if plunges { self.tree.step_back() } else { self.tree.jump(self.limit) };
        let Some((node, shared)) = next else { return Phase::Over(Exit::Finished) };
        self.may_explore = !plunges || self.nodes.is_multiple_of(16);
        if !plunges {
            self.backtracks = 0;
        }
        if self.nodes == 0 {
            self.efforts.root = self.efforts.total;
            self.root_basis = Some(self.relaxation.basis(meter));
        }
        (self.node, self.nodes) = (node, self.nodes + 1);
        meter.stats.lp_nodes += 1;
        if self.nodes.is_multiple_of(u64::from(PURGE_AGE.get(meter.tuning) / 2)) {
            self.relaxation.purge(PURGE_AGE.get(meter.tuning), meter);
        }
        self.grant_iterations();
        self.domain.backtrack(self.root_level() + shared);
        while let Some(&lit) = self.tree.path.get(self.domain.level() - self.root_level()) {
            let known = self.domain.trail().len();
            let is_consistent = self.domain.decide(lit);
            self.implications = self.domain.trail().len() - known;
            if !is_consistent {
                self.domain.undo_level();
                return self.close_node(meter);
            }
        }
        let stale = STALE_PIVOTS.get(meter.tuning);
        // Another thread's count of pivots says nothing here.
        let may_be_foreign = !plunges && self.outside_bound < Cost::MAX;
        if let Some(start) =
            self.node.start.take().filter(|start| may_be_foreign || self.pivots.abs_diff(start.pivots) > stale)
        {
            self.relaxation.load(&start.basis, meter);
        }
        Phase::Evaluate
    }
}
