//! Lets provers take turns at one part. They write to the same proof, and pass their facts to each other.

use super::cliques::with_cliques;
use super::cores::CoreGuided;
use super::engine::{Engine, Learning, Outcome};
use super::lp::BranchAndCut;
use super::parameters::*;
use super::parts::Part;
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::proof::{Database, Id, Inequality, Proof};
use crate::statistics::StrategyStatistics;

#[derive(Clone, Copy)]
pub enum Finding {
    Refuted(Id),
    /// A constraint that, less the cost, implies this lower bound.
    Bound(Cost, Id),
    /// There is a model within the budget.
    Model,
    Nothing,
}

pub trait Prover {
    fn engine(&mut self) -> &mut Engine;

    /// Works until the meter runs out, which finds nothing.
    fn run(&mut self, proof: &mut Proof, meter: &mut Meter) -> Finding;

    /// What has been proved when the search is stopped.
    fn reached(&mut self, _proof: &mut Proof) -> Finding {
        Finding::Nothing
    }
}

/// The engine alone searches for a model within the budget.
impl Prover for Engine {
    fn engine(&mut self) -> &mut Engine {
        self
    }

    fn run(&mut self, proof: &mut Proof, meter: &mut Meter) -> Finding {
        match self.search(proof, meter) {
            Outcome::Model => Finding::Model,
            _ => self.contradiction.map_or(Finding::Nothing, Finding::Refuted),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Cores,
    BranchAndCut,
    Rows,
    Clauses,
}

impl Kind {
    /// The prover that reasons most like a strategy.
    fn like(strategy: &str) -> Option<Self> {
        match strategy {
            "oll" | "wmsu1" | "msu3" => Some(Self::Cores),
            "branch-and-cut" => Some(Self::BranchAndCut),
            "cutting-planes" => Some(Self::Rows),
            "linear" | "sat" | "encoded-linear" | "branch-and-bound" => Some(Self::Clauses),
            _ => None,
        }
    }
}

struct Entry<'a> {
    kind: Kind,
    prover: Option<Box<dyn Prover + 'a>>,
    share: u64,
    ticks: u64,
    /// How many of its own facts it has passed on, and how many of all it has been offered.
    facts: (usize, usize),
}

/// What the provers start from.
struct Setting<'a> {
    part: &'a Part,
    /// Says that the cost is below the target.
    budget: Option<(Inequality<Cost>, Id)>,
    /// The constraints, with cliques in place of binary clauses.
    counting: Option<Database>,
}

/// Shows that no model of the part is within the budget.
pub fn refute(
    part: &Part,
    budget: Option<(Inequality<Cost>, Id)>,
    history: &[StrategyStatistics],
    proof: &mut Proof,
    meter: &mut Meter,
) -> Finding {
    let mut entries = entries(part, history, meter);
    let mut setting = Setting { part, budget, counting: None };
    let mut facts: Vec<(Lit, Id)> = Vec::new();
    let (shortest, longest) = TURNS.get(meter.tuning);
    while !meter.is_stopped() && !proof.has_failed() {
        let Some(entry) = entries.iter_mut().min_by_key(|entry| entry.ticks / entry.share) else { break };
        let start = meter.ticks();
        let prover = entry.prover.get_or_insert_with(|| setting.start(entry.kind, proof, meter));
        prover.engine().offered.extend(&facts[entry.facts.1..]);
        let turn = (entry.ticks / 8).clamp(shortest, longest);
        match meter.with_budget(turn, |meter| prover.run(proof, meter)) {
            Finding::Nothing => {}
            finding => return finding,
        }
        let engine = prover.engine();
        let new = engine.facts()[entry.facts.0..].iter().filter(|lit| lit.var().index() < part.values.len());
        facts.extend(new.map(|&lit| (lit, engine.unit(lit))));
        entry.facts = (engine.facts().len(), facts.len());
        entry.ticks += 1 + meter.ticks() - start;
    }
    let findings = entries.iter_mut().filter_map(|entry| Some(entry.prover.as_mut()?.reached(proof)));
    findings
        .max_by_key(|finding| if let Finding::Bound(value, _) = finding { *value } else { 0 })
        .unwrap_or(Finding::Nothing)
}

fn entries<'a>(part: &Part, history: &[StrategyStatistics], meter: &Meter) -> Vec<Entry<'a>> {
    let mut kinds = vec![Kind::Cores, Kind::BranchAndCut, Kind::Rows, Kind::Clauses];
    kinds.retain(|&kind| kind != Kind::Cores || part.target.is_some());
    let effort = |kind: &Kind| -> u64 {
        history.iter().filter(|strategy| Kind::like(strategy.name) == Some(*kind)).map(|strategy| strategy.ticks).sum()
    };
    kinds.sort_by_key(|kind| std::cmp::Reverse(effort(kind)));
    let delay = JOINING_DELAY.get(meter.tuning) * part.constraints.size() as u64;
    let entry = |(rank, kind)| {
        let (share, ticks) = if rank == 0 { (FAVOURITE_SHARE.get(meter.tuning), 0) } else { (1, delay) };
        Entry { kind, prover: None, share, ticks, facts: (0, 0) }
    };
    kinds.into_iter().enumerate().map(entry).collect()
}

impl<'a> Setting<'a> {
    fn start(&mut self, kind: Kind, proof: &mut Proof, meter: &mut Meter) -> Box<dyn Prover + 'a> {
        let part = self.part;
        let constraints = match kind {
            Kind::Cores | Kind::Clauses => &part.constraints,
            Kind::Rows | Kind::BranchAndCut => self.counting.get_or_insert_with(|| with_cliques(part, proof, meter)),
        };
        let learning = if kind == Kind::Rows { Learning::Rows } else { Learning::Clauses };
        let mut engine = Engine::new(constraints, part.values.len(), learning, meter.tuning);
        let Some((budget, id)) = &self.budget else {
            return if kind == Kind::BranchAndCut {
                Box::new(BranchAndCut::new(engine, constraints, None))
            } else {
                Box::new(engine)
            };
        };
        let heaviest = budget.largest() as f64;
        for &(cost, free) in &budget.terms {
            engine.prefer(free, if kind == Kind::Cores { 0.0 } else { cost as f64 / heaviest });
        }
        if kind == Kind::Cores {
            return Box::new(CoreGuided::new(engine, part, *id, meter.tuning));
        }
        let (mut tight, mut own) = (budget.clone(), Database::default());
        let tight_id = proof.rewrite(*id, |proof| proof.tighten(&mut tight));
        own.add(tight, tight_id);
        let objective = narrowed(budget.clone(), *id, proof);
        if !own.wide_rows.is_empty() {
            own.add(objective.0.clone(), objective.1);
        }
        engine.load(&own);
        if kind == Kind::BranchAndCut {
            Box::new(BranchAndCut::new(engine, constraints, Some(objective)))
        } else {
            Box::new(engine)
        }
    }
}

/// The row without its common factor, and rounded to machine integers if it has to be.
fn narrowed(mut row: Inequality<Cost>, id: Id, proof: &mut Proof) -> (Inequality, Id) {
    let common = row.terms.iter().fold(0, |common, term| num_integer::gcd(common, term.0));
    let id = proof.rewrite(id, |proof| {
        proof.divide(&mut row, &common, |_| false);
        proof.fit(&mut row);
    });
    (row.narrow().expect("the row was made to fit"), id)
}
