//! Chooses among equal optima for a client that rejects one after another.
//!
//! Such a client adds a clause that the last model falsifies. The cheapest way out is to stop paying for some literal
//! and pay for its twin, which the client rejects for the same reason. So the next optimum is first sought under
//! *preferences*: that the clause holds by its other literals, and that no literal is paid which a clause has objected to.

use rustc_hash::FxHashSet;

use super::Oll;
use super::parameters::*;
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::oracle::Answer;
use crate::strategy::{Mirror, Task};

#[derive(Clone, Copy, PartialEq, Eq)]
struct Preference {
    /// In the oracle.
    lit: Lit,
    /// It switches on a clause, and is made false when the preference is given up.
    is_selector: bool,
}

impl Preference {
    fn give_up(self, mirror: &mut Mirror) {
        if self.is_selector {
            mirror.oracle.add_clause(&[!self.lit]);
        }
    }
}

#[derive(Default)]
pub struct Preferences {
    /// Oldest first.
    list: Vec<Preference>,
    /// How many of the formula's clauses have been read.
    read: usize,
    /// The ticks that preferences may waste.
    credit: u64,
    /// The last lower bound, and how often rejections have raised it.
    lower: Cost,
    rises: u32,
}

impl Preferences {
    /// Takes note of work that would have been done without preferences too.
    pub fn earn(&mut self, ticks: u64) {
        self.credit += ticks;
    }

    /// The newest clause, if it rejects the last model and can hold in other ways than by paying less.
    fn objection<'a>(&mut self, task: &Task<'a>) -> Option<&'a [Lit]> {
        let (clauses, previous) = (task.formula.clauses(), task.previous?);
        let clause = clauses.range(std::mem::replace(&mut self.read, clauses.len())..clauses.len()).last()?;
        let is_false = |&lit: &Lit| lit.var().index() < previous.len() && !previous.holds(lit);
        (clause.iter().all(is_false) && clause.iter().any(|&lit| task.formula.costs().weight(!lit) == 0))
            .then_some(clause)
    }

    fn add(&mut self, objection: &[Lit], task: &Task, mirror: &mut Mirror) {
        let (unpaid, others): (Vec<Lit>, Vec<Lit>) =
            objection.iter().partition(|&&lit| task.formula.costs().weight(!lit) > 0);
        if unpaid.is_empty() {
            return;
        }
        let unpaid: Vec<Lit> = unpaid.into_iter().map(|lit| mirror.inward(lit)).collect();
        let repeated: FxHashSet<&Lit> = unpaid.iter().collect();
        self.list.retain(|preference| !repeated.contains(&preference.lit));
        self.list.extend(unpaid.iter().map(|&lit| Preference { lit, is_selector: false }));
        let selector = mirror.oracle.new_lit();
        let clause: Vec<Lit> = others.into_iter().map(|lit| mirror.inward(lit)).chain([!selector]).collect();
        mirror.oracle.add_clause(&clause);
        self.list.push(Preference { lit: selector, is_selector: true });
        self.list
            .drain(..self.list.len().saturating_sub(MOST_PREFERENCES))
            .for_each(|preference| preference.give_up(mirror));
    }
}

impl Oll {
    /// Closes the call if the kept relaxation has a model that grants enough preferences.
    pub(super) fn try_preferences(&mut self, task: &Task, meter: &mut Meter) {
        let Some(objection) = self.preferences.objection(task) else { return };
        let preferences = &mut self.preferences;
        let last_lower = std::mem::replace(&mut preferences.lower, self.ledger.lower());
        // A bound that has fallen means a new loop.
        preferences.rises = if preferences.lower < last_lower {
            0
        } else {
            preferences.rises + u32::from(0 < last_lower && last_lower < preferences.lower)
        };
        preferences.earn(ROUND_TICKS);
        if preferences.rises > MOST_RISES {
            return preferences.list.drain(..).for_each(|preference| preference.give_up(&mut self.encoding.mirror));
        }
        preferences.add(objection, task, &mut self.encoding.mirror);
        if !preferences.list.is_empty() {
            meter.spend(self.assumptions.update(&mut self.ledger, &mut self.encoding, task, None, false));
            self.ask_with_preferences(task, meter);
        }
    }

    /// Gives up the oldest preferences of each core, more of them the longer it takes.
    fn ask_with_preferences(&mut self, task: &Task, meter: &mut Meter) {
        let (preferences, mirror) = (&mut self.preferences, &mut self.encoding.mirror);
        let (mut granted, mut given_up) = (preferences.list.clone(), Vec::new());
        for attempt in 0.. {
            let lits = self.assumptions.lits().iter().copied().chain(granted.iter().map(|preference| preference.lit));
            let (assumptions, start) = (lits.collect::<Vec<_>>(), meter.ticks());
            let answer = meter.with_budget(preferences.credit, |meter| mirror.oracle.solve(&assumptions, meter));
            if answer == Answer::Satisfiable {
                mirror.offer(task, meter);
            } else {
                preferences.credit = preferences.credit.saturating_sub(meter.ticks() - start);
            }
            // Also when the credit runs out, or each later round would spend its own on the same cores.
            if answer != Answer::Unsatisfiable {
                given_up.into_iter().for_each(|preference: Preference| preference.give_up(mirror));
                preferences.list = granted;
                return;
            }
            let core: FxHashSet<Lit> = mirror.oracle.core().iter().copied().collect();
            let blamed = granted.iter().filter(|preference| core.contains(&preference.lit));
            let blamed: Vec<Preference> = blamed.copied().take(1 << attempt.min(10)).collect();
            if blamed.is_empty() {
                return;
            }
            granted.retain(|preference| !blamed.contains(preference));
            given_up.extend(blamed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Formula;
    use crate::options::Options;
    use crate::strategy::Board;

    #[test]
    fn a_refuted_preference_is_given_up_even_if_the_credit_runs_out() {
        const HOLES: usize = 12;
        let (formula, options, board) = (Formula::default(), Options::default(), Board::default());
        let mut oll = Oll::new(&options);
        let oracle = &mut oll.encoding.mirror.oracle;
        // The one is refuted at once. The other switches on a pigeonhole problem, which outlasts the credit.
        let [refuted, hard] = [(); 2].map(|()| Preference { lit: oracle.new_lit(), is_selector: true });
        oracle.add_clause(&[!refuted.lit]);
        let places: Vec<[Lit; HOLES]> = (0..=HOLES).map(|_| std::array::from_fn(|_| oracle.new_lit())).collect();
        for (index, pigeon) in places.iter().enumerate() {
            oracle.add_clause(&[&pigeon[..], &[!hard.lit]].concat());
            for (&own, &other) in places[..index].iter().flat_map(|other| pigeon.iter().zip(other)) {
                oracle.add_clause(&[!own, !other]);
            }
        }
        oll.preferences = Preferences { list: vec![refuted, hard], credit: ROUND_TICKS, ..Preferences::default() };
        oll.ask_with_preferences(&Task::new(&formula, &options, &board), &mut Meter::new(&mut || false));
        assert_eq!(oll.preferences.credit, 0);
        assert!(oll.preferences.list == [hard]);
    }
}
