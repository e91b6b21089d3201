//! The search of one presolved program, as a state machine that can pause between any two steps.

mod batch_diving;
mod branching;
mod diving;
mod effort;
mod exchange;
mod first_order;
mod kept;
mod models;
mod neighbourhood;
mod nodes;
mod outlook;
mod repair;
mod root;
mod sharing;
mod stalling;

use batch_diving::BatchDive;
use branching::Branching;
use diving::Dive;
use effort::{Effort, Efforts};
use first_order::{Descent, Estimation};
use neighbourhood::SubMip;
use num_integer::Integer;
use repair::Repair;
use root::CutRounds;
use stalling::Milestone;

use super::cuts::Separator;
use super::exact::Certificate;
use super::parameters::PARALLEL_COLUMN_PASSES;
use super::relaxation::{Basis, Relaxation};
use super::tree::{Node, Tree};
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::presolve::program::domain::Domain;
use crate::presolve::program::history::History;
use crate::presolve::program::{Column, Mapping, Objective, Program, parallel_columns};
use crate::strategy::{Strategy, Task};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Lives across calls. Level zero and the cuts follow from the formula alone; the call's facts go on level one.
    Kept,
    Main,
    /// Searches nodes of a main search on another thread.
    Helper,
    /// Looks for models in part of the space, so its bounds mean nothing to others.
    Neighbourhood,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Paused,
    /// No solution is cheaper than the upper bound.
    Finished,
    /// The program should be presolved again, with what is fixed now.
    Restart,
    /// It has a sub-MIP to be searched, and then goes on.
    SubMip,
}

enum Phase {
    /// Solves the LP of the current node.
    Evaluate,
    /// Estimates that of the root.
    Descent(Box<Descent>),
    Dive(Dive),
    BatchDive(Box<BatchDive>),
    Repair(Box<Repair>),
    Branch(Branching),
    /// Moves on to an open node.
    Select,
    Over(Exit),
}

pub struct Search {
    role: Role,
    restarts: u32,
    mapping: Mapping,
    columns: Vec<Column>,
    /// Its coefficients, and all bounds in here, count multiples of `unit` above its floor.
    objective: Objective,
    unit: Cost,
    total_weight: Cost,
    /// The board's upper bound as last seen, and the most that a cheaper solution costs.
    upper: Cost,
    limit: Cost,
    domain: Domain,
    relaxation: Relaxation,
    separator: Separator,
    cut_rounds: CutRounds,
    estimation: Estimation,
    /// The root's last certificate, which fixes more columns whenever the limit falls.
    root_certificate: Option<Certificate>,
    root_point: Vec<f64>,
    root_bound: Cost,
    /// The least bound of the nodes that other threads hold.
    outside_bound: Cost,
    /// The basis at the first branching, which has the cuts that a restart should keep.
    root_basis: Option<Basis>,
    /// Whether a new limit or new units are waiting to be applied at the root.
    root_is_outdated: bool,
    units: Vec<Lit>,
    /// Sorted. Only a kept program has any.
    assumptions: Vec<Lit>,
    /// Unless set, a kept search hands over at the end of its root.
    may_branch: bool,
    facts_read: usize,
    tree: Tree,
    milestone: Milestone,
    node: Node,
    nodes: u64,
    /// Nodes closed since the last jump.
    backtracks: u32,
    /// What the current node's decision implied.
    implications: usize,
    /// Whether the current node may still start a heuristic.
    may_explore: bool,
    iterations_left: u64,
    /// Made in the LPs of nodes.
    pivots: u64,
    average: History,
    phase: Phase,
    efforts: Efforts,
    /// The share of the columns that the next neighbourhood fixes.
    fixing_rate: f64,
    sub_mip: Option<SubMip>,
    random: fastrand::Rng,
}

/// Divides the coefficients by their greatest common divisor, and returns it.
fn divide_by_unit(objective: &mut Objective) -> Cost {
    let divisor = |unit: Cost, term: (Lit, Cost)| if unit == 1 { 1 } else { unit.gcd(&term.1) };
    let unit = objective.terms().fold(0, divisor).max(1);
    if unit > 1 {
        objective.coefficients.iter_mut().for_each(|coefficient| *coefficient /= unit);
    }
    unit
}

impl Search {
    /// Returns nothing if the solve was stopped.
    pub fn new(program: Program, role: Role, restarts: u32, meter: &mut Meter) -> Option<Self> {
        let mut domain = Domain::new(program.columns.len(), program.rows(), meter)?;
        if role != Role::Kept {
            parallel_columns::propagate(&program.objective, &mut domain, PARALLEL_COLUMN_PASSES, meter);
        }
        let Program { mut columns, mut rows, cuts, mut objective, mapping } = program;
        let unit = divide_by_unit(&mut objective);
        rows.iter_mut().for_each(|inequality| inequality.dual /= unit as f64);
        let relaxation = Relaxation::new(&objective.coefficients, &mut columns, rows, cuts, meter)?;
        let random = fastrand::Rng::with_seed(u64::from(restarts));
        Some(Self { unit, restarts, random, ..Self::of_parts(role, mapping, columns, objective, domain, relaxation) })
    }

    /// A search that stands before its root.
    fn of_parts(
        role: Role,
        mapping: Mapping,
        columns: Vec<Column>,
        objective: Objective,
        mut domain: Domain,
        relaxation: Relaxation,
    ) -> Self {
        let total_weight = objective.terms().map(|term| term.1).sum();
        let is_consistent = role == Role::Helper || domain.propagate();
        let mut search = Self {
            role,
            restarts: 0,
            mapping,
            columns,
            objective,
            unit: 1,
            total_weight,
            upper: Cost::MAX,
            limit: total_weight,
            phase: if is_consistent { Phase::Evaluate } else { Phase::Over(Exit::Finished) },
            domain,
            relaxation,
            separator: Separator::default(),
            cut_rounds: CutRounds::default(),
            estimation: Estimation::default(),
            root_certificate: None,
            root_point: Vec::new(),
            root_bound: 0,
            outside_bound: Cost::MAX,
            root_basis: None,
            root_is_outdated: false,
            units: Vec::new(),
            assumptions: Vec::new(),
            may_branch: true,
            facts_read: 0,
            tree: Tree::default(),
            milestone: Milestone::default(),
            node: Node::ROOT,
            nodes: 0,
            backtracks: 0,
            implications: 0,
            may_explore: true,
            iterations_left: 0,
            pivots: 0,
            average: History::default(),
            efforts: Efforts::default(),
            fixing_rate: 0.7,
            sub_mip: None,
            random: fastrand::Rng::with_seed(0),
        };
        search.grant_iterations();
        search
    }

    /// The level of the domain that the tree starts from.
    fn root_level(&self) -> usize {
        usize::from(self.role == Role::Kept)
    }

    pub fn run(&mut self, task: &Task, meter: &mut Meter) -> Exit {
        self.read_facts(task, meter);
        self.publish_bound(self.root_bound, task);
        loop {
            let start = meter.ticks();
            self.read_upper(task);
            let phase = std::mem::replace(&mut self.phase, Phase::Select);
            let next = match phase {
                _ if self.limit < self.root_bound || task.board.is_closed() => Phase::Over(Exit::Finished),
                Phase::Evaluate => self.evaluate(task, meter),
                Phase::Dive(dive) => self.dive(dive, task, meter),
                Phase::Descent(descent) => self.descend(descent, task, meter),
                Phase::BatchDive(dive) => self.dive_in_batches(dive, task, meter),
                Phase::Repair(repair) => self.repair(repair, task, meter),
                Phase::Branch(branching) => self.branch(branching, task, meter),
                Phase::Select => self.select(task, meter),
                Phase::Over(exit) => Phase::Over(exit),
            };
            self.phase = next;
            self.domain.charge(meter);
            self.efforts.total += meter.ticks() - start;
            match self.phase {
                Phase::Over(exit) => return exit,
                _ if !meter.spend(10) => return Exit::Paused,
                _ => {}
            }
        }
    }

    pub fn memory(&self) -> usize {
        let estimator = match &self.phase {
            Phase::Descent(descent) => descent.estimator.lp.memory(),
            Phase::BatchDive(dive) => dive.memory(),
            Phase::Repair(repair) => repair.search.memory(),
            _ => 0,
        };
        estimator + self.domain.memory() + self.relaxation.memory() + self.tree.memory() + 100 * self.columns.len()
    }
}
