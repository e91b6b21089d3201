//! A formula of its own with a search of its own, for a delegate to put questions to.

use super::request::{Calls, Request};
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Draft, Formula, Lit, Replica};
use crate::strategy::{Board, Event, Signed};

/// What a call asks, beside the formula.
#[derive(Default)]
pub struct Question {
    pub assumptions: Vec<Lit>,
    pub hints: Vec<Lit>,
    /// No model is known to cost less.
    pub lower: Cost,
    /// Only cheaper models count.
    pub limit: Option<Cost>,
}

/// Costs include the floor of the formula's costs.
pub struct Subproblem {
    formula: Formula,
    board: Board,
    search: Box<dyn Calls>,
    /// The call in progress.
    question: Option<Question>,
    replica: Replica,
}

fn request<'a>(formula: &'a Formula, question: &'a Question, outer: &Request<'a>) -> Request<'a> {
    let (Question { assumptions, hints, lower, limit }, floor) = (question, formula.costs().floor());
    let cost_limit = limit.map_or(Cost::MAX, |limit| limit.saturating_sub(floor));
    Request { formula, assumptions, hints, cost_limit, lower: lower.saturating_sub(floor), cost_decrease: 0, ..*outer }
}

impl Subproblem {
    pub fn new(search: Box<dyn Calls>) -> Self {
        let (formula, board, question, replica) = Default::default();
        Self { formula, board, search, question, replica }
    }

    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// Ends the call in progress, and lets the formula be edited.
    pub fn edit(&mut self, outer: &Request) -> &mut Formula {
        if let Some(question) = self.question.take() {
            self.search.end(&request(&self.formula, &question, outer), &self.board);
        }
        &mut self.formula
    }

    pub fn ask(&mut self, question: Question, outer: &Request, meter: &mut Meter) {
        let cost_decrease = self.edit(outer).take_cost_decrease();
        let request = Request { cost_decrease, ..request(&self.formula, &question, outer) };
        quietly(meter, |meter| self.search.begin(&request, &self.board, meter));
        self.question = Some(question);
    }

    /// Works on the question until it is answered or the meter runs out.
    pub fn run(&mut self, outer: &Request, meter: &mut Meter) {
        if let Some(question) = &self.question {
            quietly(meter, |meter| self.search.run(&request(&self.formula, question, outer), &self.board, meter));
        }
    }

    /// The lines for the log since this was last called, and the strategies behind the newest model and bound.
    pub fn take_news(&self) -> (Vec<String>, [Option<&'static str>; 2]) {
        let (mut notes, mut authors) = (Vec::new(), [None; 2]);
        for event in self.board.take_events() {
            match event {
                Event::Model(_, author) => authors[0] = Some(author),
                Event::Bound(_, author) => authors[1] = Some(author),
                Event::Note(note) => notes.push(note),
                Event::Learned(_) => {}
            }
        }
        (notes, authors)
    }

    /// Passes the log and the best model on to a formula that costs `offset` more, and whose literals `sources` gives
    /// for each of its own. Returns that model's price there, and the board as the author of the newest bound signs it.
    pub fn relay<'a, Lits: IntoIterator<Item = Lit>>(
        &mut self,
        board: Signed<'a>,
        draft: &mut Draft,
        sources: impl Fn(Lit) -> Lits,
        offset: Cost,
        meter: &mut Meter,
    ) -> (Option<Cost>, Signed<'a>) {
        let (notes, authors) = self.take_news();
        let [finder, prover] = authors.map(|author| author.map_or(board, |author| board.by(author)));
        notes.into_iter().for_each(|note| board.note(|| note));
        let price = self.read_model().map(|(price, changes)| {
            changes.into_iter().flat_map(sources).for_each(|lit| draft.set(lit));
            meter.stats.models += u64::from(finder.publish(draft, price + offset));
            price + offset
        });
        (price, prover)
    }

    pub fn is_answered(&self) -> bool {
        self.board.is_closed()
    }

    pub fn lower(&self) -> Cost {
        self.board.lower() + self.formula.costs().floor()
    }

    /// Assumptions that leave no model at any cost, if the answer shows some.
    pub fn refutation(&self) -> Option<Vec<Lit>> {
        let question = self.question.as_ref().filter(|_| self.is_answered() && self.board.best().is_none())?;
        self.board.refutation().or_else(|| question.limit.is_none().then(|| question.assumptions.clone()))
    }

    /// Brings [`model`](Self::model) up to the call's best. Returns its price and the literals that have become true.
    pub fn read_model(&mut self) -> Option<(Cost, Vec<Lit>)> {
        let changes = self.replica.follow(&self.board.best_revision()?);
        Some((self.board.upper() + self.formula.costs().floor(), changes))
    }

    /// The model that was last read. Before the first, every variable is false.
    pub fn model(&self) -> &Assignment {
        self.replica.model()
    }

    pub fn memory(&self) -> usize {
        self.formula.memory() + self.search.memory()
    }
}

/// Keeps a subproblem's calls out of the counters that speak of the caller's.
fn quietly(meter: &mut Meter, work: impl FnOnce(&mut Meter)) {
    let counters = |meter: &Meter| (meter.stats.models, meter.stats.solves_without_search, meter.stats.components_kept);
    let before = counters(meter);
    work(meter);
    (meter.stats.models, meter.stats.solves_without_search, meter.stats.components_kept) = before;
}
