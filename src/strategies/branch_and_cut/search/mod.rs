//! The search of one presolved program, as a state machine that can pause between any two steps.

mod branching;
mod diving;
mod models;
mod neighbourhood;
mod nodes;
mod outlook;
mod root;

use branching::Branching;
use diving::Dive;
use neighbourhood::SubMip;
use num_integer::Integer;
use root::CutRounds;

use super::cuts::Separator;
use super::exact::Certificate;
use super::relaxation::{Basis, Relaxation};
use super::tree::{Node, Tree};
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::presolve::program::domain::Domain;
use crate::presolve::program::history::History;
use crate::presolve::program::rows;
use crate::presolve::program::{Column, Mapping, Objective, Program, constant};
use crate::strategy::Task;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Stops after the root. Level zero and the cuts follow from the formula alone; the call's facts go on level one.
    Kept,
    Main,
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
    Dive(Dive),
    Branch(Branching),
    /// Moves on to an open node.
    Select,
    Over(Exit),
}

/// What a kind of work has cost and given, by which it earns its share of the time.
#[derive(Clone, Copy, Default)]
struct Effort {
    ticks: u64,
    calls: u64,
    successes: u64,
}

#[derive(Default)]
struct Efforts {
    total: u64,
    first_lp: u64,
    /// Spent before the first branching.
    root: u64,
    /// Spent on the LPs of nodes.
    evaluation: u64,
    strong_branching: u64,
    pool: u64,
    rounding: Effort,
    diving: Effort,
    neighbourhoods: Effort,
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
    /// The root's last certificate, which fixes more columns whenever the limit falls.
    root_certificate: Option<Certificate>,
    root_point: Vec<f64>,
    root_bound: Cost,
    /// The basis at the first branching, which has the cuts that a restart should keep.
    root_basis: Option<Basis>,
    /// Whether a new limit or new units are waiting to be applied at the root.
    root_is_outdated: bool,
    units: Vec<Lit>,
    /// Sorted. Only a kept program has any.
    assumptions: Vec<Lit>,
    facts_read: usize,
    tree: Tree,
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

impl Search {
    /// Returns nothing if the solve was stopped.
    pub fn new(program: Program, role: Role, restarts: u32, meter: &mut Meter) -> Option<Self> {
        let mut domain = Domain::new(program.columns.len(), program.rows(), meter)?;
        let Program { mut columns, rows, cuts, mut objective, mapping } = program;
        let divisor = |unit: Cost, term: (Lit, Cost)| if unit == 1 { 1 } else { unit.gcd(&term.1) };
        let unit = objective.terms().fold(0, divisor).max(1);
        if unit > 1 {
            objective.coefficients.iter_mut().for_each(|coefficient| *coefficient /= unit);
        }
        let relaxation = Relaxation::new(&objective.coefficients, &mut columns, rows, cuts, meter)?;
        let total_weight = objective.terms().map(|term| term.1).sum();
        let mut search = Self {
            role,
            restarts,
            mapping,
            columns,
            objective,
            unit,
            total_weight,
            upper: Cost::MAX,
            limit: total_weight,
            phase: if domain.propagate() { Phase::Evaluate } else { Phase::Over(Exit::Finished) },
            domain,
            relaxation,
            separator: Separator::default(),
            cut_rounds: CutRounds::default(),
            root_certificate: None,
            root_point: Vec::new(),
            root_bound: 0,
            root_basis: None,
            root_is_outdated: false,
            units: Vec::new(),
            assumptions: Vec::new(),
            facts_read: 0,
            tree: Tree::default(),
            node: Node { bound: 0, estimate: 0.0, share: 1.0, origin: None, start: None },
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
            random: fastrand::Rng::with_seed(u64::from(restarts)),
        };
        search.grant_iterations();
        Some(search)
    }

    /// Opens the level of a call with its assumptions.
    pub fn assume(&mut self, mut assumptions: Vec<Lit>) {
        self.domain.open_level();
        let holds = |&lit: &Lit| constant(lit).unwrap_or_else(|| self.domain.assign(lit));
        if !(assumptions.iter().all(holds) && self.domain.propagate()) {
            self.phase = Phase::Over(Exit::Finished);
        }
        assumptions.sort_unstable();
        self.assumptions = assumptions;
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

    fn read_upper(&mut self, task: &Task) {
        let upper = task.board.upper();
        if std::mem::replace(&mut self.upper, upper) != upper {
            self.limit = (upper - self.objective.floor - 1).div_euclid(self.unit).min(self.total_weight);
            self.root_is_outdated = true;
        }
    }

    /// Takes in the units and cores that other strategies found.
    fn read_facts(&mut self, task: &Task, meter: &mut Meter) {
        if self.role == Role::Neighbourhood {
            return;
        }
        let mut work = 0;
        task.board.read_facts(&mut self.facts_read, |clause| {
            work += 2 + clause.len() as u64;
            let is_known = clause.iter().all(|lit| lit.var().index() < self.mapping.0.len());
            match is_known.then(|| self.mapping.row(rows::clause(clause.iter().copied()))).flatten() {
                Some(row) if row.terms.len() > 1 => self.relaxation.offer_cut(row),
                Some(row) if self.role == Role::Main => self.units.extend(row.lits()),
                _ => {}
            }
        });
        self.root_is_outdated |= !self.units.is_empty();
        meter.spend(work);
    }

    fn publish_bound(&self, bound: Cost, task: &Task) {
        if self.role != Role::Neighbourhood {
            task.board.raise_lower(self.price(bound));
        }
    }

    /// A bound in the board's terms.
    fn price(&self, bound: Cost) -> Cost {
        bound.saturating_mul(self.unit).saturating_add(self.objective.floor)
    }

    /// After [`Exit::Restart`]: what holds in every solution that is still wanted.
    pub fn fixed(&self) -> &[Lit] {
        self.domain.trail()
    }

    /// The program, with the cuts and the basis of the LP.
    pub fn export(&self, meter: &mut Meter) -> Program {
        let columns = self.columns.iter().enumerate();
        let coefficients = self.objective.coefficients.iter().map(|coefficient| coefficient * self.unit).collect();
        let program = Program {
            columns: columns
                .map(|(index, &column)| Column { is_basic: self.relaxation.lp.is_basic(index), ..column })
                .collect(),
            rows: self.relaxation.export(false),
            cuts: self.relaxation.export(true),
            objective: Objective { coefficients, floor: self.objective.floor },
            mapping: self.mapping.clone(),
        };
        meter.spend((program.size() + 5 * program.rows.len()) as u64);
        program
    }

    pub fn memory(&self) -> usize {
        self.domain.memory() + self.relaxation.memory() + self.tree.memory() + 100 * self.columns.len()
    }
}
