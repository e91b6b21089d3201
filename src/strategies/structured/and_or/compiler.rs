//! Builds the tree depth first, a step at a time, and reads models from it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::lookahead::{Lookahead, Progress};
use super::pace::Pace;
use super::parameters::*;
use super::scopes::{Height, Scope, Scopes};
use super::tree::{CaseId, NEVER, PartId, Tree, Weight};
use crate::encode::ClauseSink;
use crate::meter::Meter;
use crate::model::{Assignment, Lit, Var};
use crate::options::Tuning;
use crate::oracle::{Engine, Learning, Oracle};
use crate::strategy::{Outlook, Task};

/// A case on the current path.
struct Frame {
    case: CaseId,
    /// What it has to undo.
    steps: usize,
    assigned: usize,
    height: Height,
    /// Its parts that are not finished, the index of the scope of the first, and that part's next side.
    parts: Range<PartId>,
    scope: usize,
    side: u32,
    /// How many cases on the path have their opposite still to come.
    forks: u32,
    /// How many cases the tree had before this one was explored.
    older_cases: u32,
}

/// Until the tree is finished, every tracked literal weighs 1 in it.
pub struct Compiler {
    pub tree: Tree,
    engine: Engine,
    graph: Graph,
    scopes: Scopes,
    path: Vec<Frame>,
    most_forks: u32,
    /// How many cases there would be if every fork on some path led to as many as the path's end did.
    forecast: u64,
    /// The last frame's lookahead, while that lasts.
    lookahead: Option<Lookahead>,
    /// What look-aheads added to the decisions.
    forced: FxHashMap<CaseId, Vec<Lit>>,
    /// By literal: whether the tree allows for its having a weight.
    is_tracked: Vec<bool>,
    tuning: Tuning,
}

impl Compiler {
    /// Returns `None` if the solve was stopped first.
    pub fn start(task: &Task, is_tracked: Vec<bool>, meter: &mut Meter) -> Option<Self> {
        let (formula, mut engine) = (task.formula, Engine::new(Learning::Clauses, task.options));
        let mut goes_on = |size: usize| (meter.spend(6 + 2 * size as u64) || !meter.is_stopped()).then_some(());
        (0..formula.var_count()).try_for_each(|_| goes_on(2).map(|()| _ = engine.new_lit()))?;
        let mut clauses = task.assumptions.chunks(1).chain(formula.clauses().iter());
        clauses.try_for_each(|clause| goes_on(clause.len()).map(|()| engine.add_clause(clause)))?;
        formula.rows().iter().try_for_each(|row| goes_on(2 * row.terms.len()).map(|()| engine.add_row(row)))?;
        let (tree, graph, (path, forced)) = (Tree::new(), Graph::new(formula, meter)?, Default::default());
        let (tuning, scopes) = (meter.tuning, Scopes::new(meter.tuning));
        let mut compiler = Self {
            tree,
            engine,
            graph,
            scopes,
            path,
            most_forks: 0,
            forecast: 0,
            lookahead: None,
            forced,
            is_tracked,
            tuning,
        };
        compiler.push_frame(CaseId::ROOT, 0);
        compiler.path[0].assigned = 0;
        if compiler.engine.settle_base() {
            compiler.start_lookahead((0..formula.var_count()).map(|index| Var::from_index(index).positive()).collect());
        }
        Some(compiler)
    }

    pub fn is_tracked(&self, lit: Lit) -> bool {
        self.is_tracked[lit.index()]
    }

    pub fn is_finished(&self) -> bool {
        self.path.is_empty()
    }

    /// The work is about exponential in the forks of a path.
    pub fn is_hopeless(&self) -> bool {
        self.most_forks > MOST_FORKS.1 || self.tree.memory() > LARGEST_TREE
    }

    pub fn outlook(&self, pace: &mut Pace, formula_size: usize) -> Outlook {
        if self.most_forks > MOST_FORKS.0 || self.forecast > 1 << 24 {
            return Outlook::Poor;
        }
        // A look-ahead lasts only if it has met variables that force much.
        let is_ranking = self.path.len() > 1 && pace.ticks < RANKING_TICKS * formula_size as u64;
        let unjudged = if is_ranking { Outlook::Promising } else { Outlook::Open };
        pace.outlook(self.tree.case_count(), self.finished_share()).unwrap_or(unjudged)
    }

    /// As if both sides of each decision on the path took the same work.
    fn finished_share(&self) -> f64 {
        self.path.iter().rfold(0.0, |below, frame| (below + f64::from(frame.side == 2)) / 2.0)
    }

    pub fn advance(&mut self, meter: &mut Meter) {
        meter.spend(2 + std::mem::take(&mut self.graph.ticks));
        if let Some(lookahead) = self.lookahead.take() {
            return self.resume_lookahead(lookahead, meter);
        }
        let Some(frame) = self.path.last_mut() else { return };
        let Some(part) = frame.parts.clone().next() else { return self.leave(meter) };
        let cost = self.tree.cost(self.tree.cheaper_case(part));
        // No weights can beat an assignment that pays for nothing.
        if frame.side < 2 && cost > 0 {
            let (case, forks) = (CaseId::of(part, frame.side), frame.forks + 1 - frame.side);
            let scope = self.scopes.list[frame.scope].clone();
            frame.side += 1;
            self.enter(case, scope, forks);
        } else if cost == NEVER {
            self.leave(meter);
        } else {
            (frame.parts.start, frame.scope, frame.side) = (part + 1, frame.scope + 1, 0);
        }
    }

    fn push_frame(&mut self, case: CaseId, forks: u32) {
        let (steps, assigned, height) = (self.engine.steps(), self.engine.assigned().len(), self.scopes.height());
        self.most_forks = self.most_forks.max(forks);
        self.path.push(Frame {
            case,
            steps,
            assigned,
            height,
            parts: 0..0,
            scope: height.scopes,
            side: 0,
            forks,
            older_cases: self.tree.case_count(),
        });
    }

    /// A case that turns out infeasible is left blank, with no parts.
    fn enter(&mut self, case: CaseId, scope: Scope, forks: u32) {
        self.push_frame(case, forks);
        if !self.engine.step(self.tree.decision(case)) {
            return;
        }
        if scope.is_provisional {
            self.start_lookahead(self.scopes.order(&scope).iter().map(|ranked| ranked.lit).collect());
        } else {
            self.explore(scope);
        }
    }

    fn start_lookahead(&mut self, candidates: Vec<Lit>) {
        self.graph.follow(&self.engine);
        self.graph.ticks += self.engine.values().len() as u64 / 8 + 8 * candidates.len() as u64;
        let may_repeat = self.path.len() < LOOKAHEAD_DEPTH.get(self.tuning);
        self.lookahead = Some(Lookahead::new(candidates, may_repeat, &self.engine, &self.graph, self.tuning));
    }

    fn resume_lookahead(&mut self, mut lookahead: Lookahead, meter: &mut Meter) {
        match lookahead.resume(&mut self.engine, meter) {
            Progress::Unfinished => self.lookahead = Some(lookahead),
            Progress::Infeasible => {}
            Progress::Done(ranking) => {
                let scope = self.scopes.store(&ranking);
                self.forced.extend(self.path.last().map(|frame| (frame.case, ranking.forced)));
                self.explore(scope);
            }
        }
    }

    /// Records the last frame's case, once all that it forces is assigned.
    fn explore(&mut self, scope: Scope) {
        let Self { tree, engine, graph, scopes, path, is_tracked, .. } = self;
        let Some(frame) = path.last_mut() else { return };
        graph.follow(engine);
        scopes.push_parts(scope, graph, engine);
        let paid = engine.assigned()[frame.assigned..].iter().copied().filter(|lit| is_tracked[lit.index()]);
        tree.explore(frame.case, paid, scopes.list[frame.scope..].iter().map(|part| scopes.order(part)[0].lit));
        frame.parts = tree.parts(frame.case);
    }

    fn leave(&mut self, meter: &mut Meter) {
        let Some(frame) = self.path.pop() else { return };
        let cases = self.tree.case_count() - frame.older_cases;
        if cases >= 1024 {
            self.forecast = self.forecast.max(u64::from(cases) << frame.forks);
        }
        self.tree.refresh(frame.case, |_| 1);
        self.graph.rewind(&self.engine, frame.assigned);
        self.engine.step_back(frame.steps);
        self.engine.charge(meter);
        self.scopes.truncate(frame.height);
    }

    /// The cheapest assignment of a finished tree that has one, and is priced with these weights.
    pub fn best_model(&mut self, weights: &[Weight], meter: &mut Meter) -> Assignment {
        let mut cases = vec![CaseId::ROOT];
        while let Some(case) = cases.pop() {
            let decision = (case != CaseId::ROOT).then(|| self.tree.decision(case));
            decision
                .iter()
                .chain(self.forced.get(&case).into_iter().flatten())
                .for_each(|&lit| _ = self.engine.step(lit));
            cases.extend(self.tree.parts(case).map(|part| self.tree.cheaper_case(part)));
        }
        // What is left has no constraint, and takes its cheaper value.
        let mut model = Assignment::new(weights.len() / 2);
        (0..weights.len()).filter(|&index| weights[index] > 0).for_each(|index| model.set(!Lit::from_index(index)));
        self.engine.assigned().iter().for_each(|&lit| model.set(lit));
        self.engine.step_back(0);
        self.engine.charge(meter);
        model
    }

    pub fn memory(&self) -> usize {
        self.tree.memory() + self.engine.memory() + self.graph.memory()
    }
}
