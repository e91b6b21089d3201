//! Two oracles as one. The native engine takes every query first, because its queries start at no cost. CaDiCaL joins
//! in on the hard ones, where its inprocessing can pay, and gets more of the effort the more of them it answers.

use super::parameters::*;
use super::{Answer, Cadical, Engine, Oracle, Workload, outward};
use crate::encode::ClauseSink;
use crate::meter::Meter;
use crate::model::{Cost, FlatLists, Lit, Row};
use crate::options::Options;

/// What CaDiCaL has not been given yet.
#[derive(Default)]
struct Backlog {
    clauses: FlatLists<Lit>,
    given: usize,
    rows: Vec<Row>,
}

pub struct Tandem {
    native: Engine,
    cadical: Option<Cadical>,
    options: Options,
    backlog: Backlog,
    /// By variable: CaDiCaL's literal. Its numbering differs because of the variables of encoded rows.
    inward: Vec<Lit>,
    /// By CaDiCaL's variable; none for those of encoded rows.
    outward: Vec<Option<Lit>>,
    var_count: usize,
    /// The ticks that each has spent on the query in hand, and that query's assumptions once CaDiCaL has joined.
    spent: [u64; 2],
    query: Vec<Lit>,
    /// CaDiCaL's part of the effort, from the hard queries that it answered.
    share: f64,
    cadical_answered: bool,
    /// CaDiCaL's model was the last one read, so the native engine's must be read whole.
    model_is_foreign: bool,
    core: Vec<Lit>,
}

impl Tandem {
    pub fn new(native: Engine, options: &Options) -> Self {
        Self {
            native,
            cadical: None,
            options: options.clone(),
            backlog: Backlog::default(),
            inward: Vec::new(),
            outward: Vec::new(),
            var_count: 0,
            spent: [0; 2],
            query: Vec::new(),
            share: FIRST_CADICAL_SHARE,
            cadical_answered: false,
            model_is_foreign: false,
            core: Vec::new(),
        }
    }

    fn ask_cadical(
        &mut self,
        assumptions: &[Lit],
        longest: usize,
        on_learned: &mut dyn FnMut(&[Lit]),
        meter: &mut Meter,
    ) -> Answer {
        let cadical = self.cadical.get_or_insert_with(|| Cadical::new(Workload::Optimisation, &self.options));
        while self.inward.len() < self.var_count {
            let lit = cadical.new_lit();
            self.outward.resize(lit.var().index(), None);
            self.outward.push(Some(Lit::from_index(2 * self.inward.len())));
            self.inward.push(lit);
        }
        let inward = |lit: Lit| rename(&self.inward, lit);
        let (backlog, mut mapped) = (&mut self.backlog, Vec::new());
        while backlog.given < backlog.clauses.len() {
            mapped.clear();
            mapped.extend(backlog.clauses[backlog.given].iter().copied().map(inward));
            cadical.add_clause(&mapped);
            backlog.given += 1;
            if !meter.spend(20 + 4 * mapped.len() as u64) {
                return Answer::Unknown;
            }
        }
        std::mem::take(backlog).rows.iter().for_each(|row| cadical.add_row(&row.map(inward)));
        let mut report = |clause: &[Lit]| {
            if let Some(clause) = clause.iter().map(|&lit| outward(&self.outward, lit)).collect::<Option<Vec<_>>>() {
                on_learned(&clause);
            }
        };
        let assumptions: Vec<Lit> = assumptions.iter().copied().map(inward).collect();
        let answer = cadical.solve_and_report(&assumptions, longest, &mut report, meter);
        if answer == Answer::Unsatisfiable {
            self.core = cadical
                .core()
                .iter()
                .map(|&lit| outward(&self.outward, lit).expect("a core holds only assumptions"))
                .collect();
            self.native.add_clause(&self.core.iter().map(|&lit| !lit).collect::<Vec<_>>());
        }
        answer
    }

    fn answering_cadical(&self) -> Option<&Cadical> {
        self.cadical.as_ref().filter(|_| self.cadical_answered)
    }
}

fn rename(table: &[Lit], lit: Lit) -> Lit {
    table[lit.var().index()].signed(lit.is_positive())
}

impl ClauseSink for Tandem {
    fn new_lit(&mut self) -> Lit {
        self.var_count += 1;
        self.native.new_lit()
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.native.add_clause(clause);
        self.backlog.clauses.push(clause);
    }
}

impl Oracle for Tandem {
    fn add_row(&mut self, row: &Row) {
        self.native.add_row(row);
        self.backlog.rows.push(row.clone());
    }

    fn add_implied(&mut self, clause: &[Lit]) {
        self.native.add_implied(clause);
        if clause.len() <= LONGEST_PERMANENT_CLAUSE {
            self.backlog.clauses.push(clause);
        }
    }

    fn solve_and_report(
        &mut self,
        assumptions: &[Lit],
        longest: usize,
        on_learned: &mut dyn FnMut(&[Lit]),
        meter: &mut Meter,
    ) -> Answer {
        if self.spent[0] > 0 && self.query != assumptions {
            self.spent = [0; 2];
        }
        let (tuning, unloaded) = (self.options.tuning, self.backlog.clauses.item_count() as u64);
        let head_start = HEAD_START.get(tuning) + HEAD_START_PER_LITERAL.get(tuning) * unloaded;
        loop {
            let [native, cadical] = self.spent;
            let allowed = (native as f64 - head_start as f64 * (1.0 - self.share)) * self.share / (1.0 - self.share);
            self.cadical_answered = allowed > cadical as f64;
            let turn = (HEAD_START.get(tuning) / TURN_DIVISORS.0).max((native + cadical) / TURN_DIVISORS.1);
            let (start, turn) = (meter.ticks(), turn.min(meter.ticks_left()));
            let answer = meter.with_budget(turn, |meter| match self.cadical_answered {
                true => self.ask_cadical(assumptions, longest, on_learned, meter),
                false => self.native.solve_and_report(assumptions, longest, on_learned, meter),
            });
            self.spent[usize::from(self.cadical_answered)] += meter.ticks() - start;
            if answer != Answer::Unknown {
                if std::mem::take(&mut self.spent)[1] > 0 {
                    self.share +=
                        SHARE_STEP * (if self.cadical_answered { 1.0 - LEAST_SHARE } else { LEAST_SHARE } - self.share);
                    if !self.cadical_answered && answer == Answer::Unsatisfiable {
                        self.backlog.clauses.push(&self.native.core().iter().map(|&lit| !lit).collect::<Vec<_>>());
                    }
                }
                return answer;
            }
            if !meter.has_budget() {
                assumptions.clone_into(&mut self.query);
                return answer;
            }
        }
    }

    fn core(&self) -> &[Lit] {
        if self.cadical_answered { &self.core } else { self.native.core() }
    }

    fn value(&self, lit: Lit) -> bool {
        self.answering_cadical()
            .map_or_else(|| self.native.value(lit), |cadical| cadical.value(rename(&self.inward, lit)))
    }

    fn read_model(&mut self, visit: &mut dyn FnMut(Lit)) {
        let was_foreign = std::mem::replace(&mut self.model_is_foreign, self.cadical_answered);
        if !self.cadical_answered && !was_foreign {
            return self.native.read_model(visit);
        }
        for positive in (0..self.var_count).map(|index| Lit::from_index(2 * index)) {
            visit(positive.signed(self.value(positive)));
        }
        if !self.cadical_answered {
            self.native.read_model(&mut |_| {});
        }
    }

    fn take_units(&mut self, visit: &mut dyn FnMut(Lit)) {
        if let Some(cadical) = &mut self.cadical {
            cadical.take_units(&mut |unit| {
                outward(&self.outward, unit).into_iter().for_each(|unit| self.native.add_clause(&[unit]))
            });
        }
        self.native.take_units(&mut |unit| {
            self.backlog.clauses.push(&[unit]);
            visit(unit);
        });
    }

    fn prefer(&mut self, lit: Lit) {
        self.native.prefer(lit);
    }

    fn sweep(&mut self, assumptions: &[Lit], capacity: &dyn Fn(Lit) -> Cost, meter: &mut Meter) -> Vec<Vec<Lit>> {
        self.native.sweep(assumptions, capacity, meter)
    }

    fn implications(&mut self, lit: Lit, meter: &mut Meter) -> Vec<Lit> {
        self.native.implications(lit, meter)
    }

    fn memory(&self) -> usize {
        self.native.memory() + self.cadical.as_ref().map_or(0, Oracle::memory) + self.backlog.clauses.memory()
    }
}
