//! Solves the formula through a presolved copy.
//!
//! The reductions keep every solution, and use only the hard constraints outside all scopes. So no edit can undo one,
//! and a later constraint, weight or assumption is simply rewritten over the variables that are left.

use super::request::{Calls, Delegate, Request};
use super::subproblem::{Question, Subproblem};
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Draft, Formula, Lit, Part, Role, Row, Var};
use crate::presolve::program::{Mapping, TRUE, constant};
use crate::presolve::{self, Reduction};
use crate::strategy::Signed;
use crate::strategy::constraints::{self, Id};

const NAME: &str = "presolve";

/// The image of a variable that the copy does not have yet.
const UNMAPPED: Lit = Lit(u32::MAX - 3);

/// Each variable's image in the copy, and the way back.
#[derive(Default)]
struct Images {
    mapping: Mapping,
    /// By variable of the copy: one variable that has it as its image. By variable of the formula: another one.
    first: Vec<Option<Var>>,
    next: Vec<Option<Var>>,
}

impl Images {
    fn set(&mut self, var: Var, image: Lit, draft: &mut Draft) {
        self.mapping.0[var.index()] = image;
        // The copy's model starts with every variable false.
        draft.set(var.lit(constant(image).unwrap_or(!image.is_positive())));
        if constant(image).is_none() {
            self.first.resize(self.first.len().max(image.var().index() + 1), None);
            self.next[var.index()] = self.first[image.var().index()].replace(var);
        }
    }

    /// The literals whose image this one is.
    fn sources(&self, image: Lit) -> impl Iterator<Item = Lit> {
        let vars =
            std::iter::successors(self.first.get(image.var().index()).copied().flatten(), |var| self.next[var.index()]);
        vars.map(move |var| var.lit(self.mapping.0[var.index()] == image))
    }
}

pub struct Presolved {
    subproblem: Subproblem,
    images: Images,
    draft: Draft,
    /// What the copy has taken in: so many clauses and rows, of which those up to `reduced` went through presolve if
    /// they could, and these costs.
    seen: (usize, usize),
    reduced: (usize, usize),
    costs_version: Option<u64>,
    coefficients: Vec<Cost>,
    /// What the fixed variables cost.
    offset: Cost,
    /// Values for the first call to start from.
    suggestion: Vec<Lit>,
    first_size: usize,
    /// Whether the copy is another way to put the problem, which may be worse, rather than just less of it.
    is_reformulation: bool,
    is_asked: bool,
    ticks: u64,
}

impl Presolved {
    /// `None` if presolve gains too little, refutes the formula, or is stopped. What it fixes goes on the board.
    pub fn new(request: &Request, board: Signed, search: Box<dyn Calls>, meter: &mut Meter) -> Option<Self> {
        let (formula, mut units) = (request.formula, Vec::new());
        board.read_facts(&mut 0, |fact| units.extend(fact.iter().filter(|_| fact.len() == 1)));
        let Some(reduction) = presolve::reduce(formula, &units, meter)? else {
            board.note(|| "presolve: the hard constraints have no solution".into());
            board.refute(Vec::new());
            return None;
        };
        board.note(|| format!("presolve: {reduction}"));
        reduction.units().for_each(|unit| board.share(&[unit]));
        (reduction.is_smaller || reduction.is_reformulation).then_some(())?;

        let Reduction { mapping, columns, rows, suggestion, is_reformulation, .. } = reduction;
        let extent = (formula.clauses().len(), formula.rows().len());
        let (images, draft, seen, costs_version, coefficients, offset, is_asked, ticks) = Default::default();
        #[rustfmt::skip]
        let mut presolved = Self {
            subproblem: Subproblem::new(search), images, draft, seen, reduced: extent, costs_version, coefficients,
            offset, suggestion, first_size: formula.size(), is_reformulation, is_asked, ticks,
        };
        meter.stats.presolves += 1;
        presolved.grow(formula);
        let copy = presolved.subproblem.edit(request);
        (0..columns).for_each(|_| _ = copy.new_var());
        rows.into_iter().for_each(|row| copy.add_part(part(row), None));
        for (var, image) in (0..).map(Var).zip(mapping).filter_map(|(var, image)| Some((var, image?))) {
            presolved.images.set(var, image, &mut presolved.draft);
        }
        Some(presolved)
    }

    fn grow(&mut self, formula: &Formula) {
        self.images.mapping.0.resize(formula.var_count(), UNMAPPED);
        self.images.next.resize(formula.var_count(), None);
        self.coefficients.resize(formula.var_count(), 0);
        self.draft.grow(formula.var_count());
    }

    /// Returns false if the solve was stopped first.
    fn catch_up(&mut self, request: &Request, meter: &mut Meter) -> bool {
        let (formula, known) =
            (request.formula, if self.costs_version.is_some() { self.coefficients.len() } else { 0 });
        self.grow(formula);
        let Self { subproblem, images, draft, seen, reduced, .. } = self;
        let copy = subproblem.edit(request);
        for var in (known..formula.var_count()).map(Var::from_index) {
            if images.mapping.0[var.index()] != UNMAPPED {
                continue;
            }
            let image = match formula.role(var) {
                Role::Plain => copy.new_var().positive(),
                Role::Selector => copy.new_selector().positive(),
                // Its constraints have only older variables, but for those that come with them.
                Role::Relaxation(_) => {
                    let rewrite = |id: Id| images.mapping.row(without(id, Some(var), formula)).map(part);
                    copy.add_relaxed(constraints::parts(var, formula).filter_map(rewrite).collect())
                }
            };
            images.set(var, image, draft);
            meter.spend(10);
        }
        let clauses = (seen.0..formula.clauses().len()).map(|index| (Id::Clause(index), index < reduced.0));
        for (id, is_old) in
            clauses.chain((seen.1..formula.rows().len()).map(|index| (Id::Row(index), index < reduced.1)))
        {
            let escape = id.lits(formula).find(|lit| formula.role(lit.var()) != Role::Plain);
            let is_copied = match escape {
                Some(lit) => constraints::parts(lit.var(), formula).any(|own| own == id),
                None => is_old,
            };
            if let Some(row) =
                (!is_copied).then(|| images.mapping.row(without(id, escape.map(Lit::var), formula))).flatten()
            {
                copy.add_part(part(row), escape.map(|lit| images.mapping.of(lit)));
            }
            *if let Id::Clause(_) = id { &mut seen.0 } else { &mut seen.1 } += 1;
            if !proceed(5 + 2 * id.len(formula), meter) {
                return false;
            }
        }

        let costs = formula.costs();
        let changed: Vec<Var> = match self.costs_version.replace(costs.version()) {
            Some(version) => costs.changes_since(version).collect(),
            None => costs.terms().map(|term| term.0.var()).collect(),
        };
        for var in changed {
            let (old, image) = (
                std::mem::replace(&mut self.coefficients[var.index()], costs.coefficient(var)),
                self.images.mapping.of(var.positive()),
            );
            let (old, new) =
                if image.is_positive() { (old, costs.coefficient(var)) } else { (-old, -costs.coefficient(var)) };
            match image.var() == TRUE.var() {
                // A batch of edits may pass through sums that are out of range; its result never is.
                true => self.offset = self.offset.wrapping_add(new.max(0) - old.max(0)),
                false => copy.change_coefficient(image.var(), old, new),
            }
            meter.spend(5);
        }
        !meter.is_stopped()
    }

    fn ask(&mut self, request: &Request, board: Signed, meter: &mut Meter) {
        let mapping = &self.images.mapping;
        if let Some(&refuted) = request.assumptions.iter().find(|&&lit| mapping.of(lit) == !TRUE) {
            return board.refute(vec![refuted]);
        }
        let images = |lits: &mut dyn Iterator<Item = Lit>| {
            lits.map(|lit| mapping.of(lit)).filter(|&image| constant(image).is_none()).collect::<Vec<_>>()
        };
        let mut hints = std::mem::take(&mut self.suggestion);
        hints.extend(match board.best() {
            Some(best) => images(&mut best.lits()),
            None => images(&mut request.hints.iter().copied()),
        });
        let limit =
            (request.cost_limit <= request.formula.costs().total()).then(|| request.cost_limit.max(0) - self.offset);
        let assumptions = images(&mut request.assumptions.iter().copied());
        self.subproblem.ask(Question { assumptions, hints, lower: board.lower() - self.offset, limit }, request, meter);
        self.is_asked = true;
    }
}

/// The constraint as a row, without one of its variables.
fn without(id: Id, var: Option<Var>, formula: &Formula) -> Row {
    let mut row = match id {
        Id::Clause(_) => Row::at_least(1, id.lits(formula)),
        Id::Row(index) => formula.rows()[index].clone(),
    };
    row.terms.retain(|term| Some(term.lit.var()) != var);
    row
}

fn part(row: Row) -> Part {
    if row.degree == 1 { Part::Clause(row.lits().collect()) } else { Part::Row(row) }
}

impl Delegate for Presolved {
    fn name(&self) -> &'static str {
        NAME
    }

    fn begin(&mut self, request: &Request, _: &mut Meter) -> bool {
        (self.is_asked, self.ticks) = (false, 0);
        request.formula.size() <= 2 * self.first_size + 1000
    }

    fn run(&mut self, request: &Request, board: Signed, meter: &mut Meter) {
        let start = meter.ticks();
        if !self.is_asked && self.catch_up(request, meter) {
            self.ask(request, board, meter);
        }
        if !self.is_asked {
            return;
        }
        let memory_in_use = request.memory_in_use + self.subproblem.formula().memory();
        self.subproblem.run(&Request { memory_in_use, ..*request }, meter);
        self.ticks += meter.ticks() - start;

        let sources = |image| self.images.sources(image);
        let (_, prover) = self.subproblem.relay(board, &mut self.draft, sources, self.offset, meter);
        if let Some(mut failed) = self.subproblem.refutation() {
            failed.sort_unstable();
            let has_failed = |lit: &Lit| failed.binary_search(&self.images.mapping.of(*lit)).is_ok();
            board.refute(request.assumptions.iter().copied().filter(has_failed).collect());
        }
        let is_limit = self.subproblem.is_answered() && board.best().is_none();
        prover.raise_lower(if is_limit { Cost::MAX } else { self.subproblem.lower() + self.offset });
        meter.poll();
    }

    fn rival_share(&self) -> f64 {
        // A reformulation that helps does so at once, as a rule.
        if self.is_reformulation {
            (self.ticks as f64 / presolve::parameters::TRIAL_TICKS as f64).clamp(0.5, 8.0)
        } else {
            0.0
        }
    }

    fn model(&self) -> Option<&Assignment> {
        Some(self.draft.model())
    }

    fn memory(&self) -> usize {
        self.subproblem.memory() + 36 * self.coefficients.len()
    }
}
