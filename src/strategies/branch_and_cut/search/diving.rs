//! Dives find models long before the tree reaches a leaf. One rounds a column, solves the LP again, and repeats
//! (Berthold 2006).

use super::super::relaxation::Verdict;
use super::{Phase, Search};
use crate::meter::Meter;
use crate::model::{Assignment, Lit, Var};
use crate::strategies::branch_and_cut::parameters::*;
use crate::strategy::Task;

enum Rule {
    /// Pays for the literal that is nearest to being true.
    Costly,
    /// Pays where that satisfies most rows for least cost.
    Coverage,
    Pseudocost,
    Nearest,
    /// Moves towards the best model.
    Guided(Assignment),
}

pub struct Dive {
    rule: Rule,
    /// The level of the node that it starts from.
    level: usize,
    /// One for each level since, with whether the other value has been tried.
    decisions: Vec<(Lit, bool)>,
    backtracks: u32,
    ticks_left: u64,
}

impl Search {
    pub(super) fn begin_dive(&mut self, task: &Task, meter: &mut Meter) -> Dive {
        let rule = match (self.efforts.diving.calls + u64::from(self.restarts)) % 5 {
            0 => Rule::Costly,
            1 => self.incumbent(task, meter).map_or(Rule::Nearest, Rule::Guided),
            2 => Rule::Coverage,
            3 => Rule::Pseudocost,
            _ => Rule::Nearest,
        };
        self.efforts.diving.calls += 1;
        self.relaxation.save(&self.domain, false, meter);
        let ticks_left = 200_000 + self.efforts.evaluation.min(20_000_000);
        Dive { rule, level: self.domain.level(), decisions: Vec::new(), backtracks: 0, ticks_left }
    }

    pub(super) fn dive(&mut self, mut dive: Dive, task: &Task, meter: &mut Meter) -> Phase {
        let start = meter.ticks();
        let goes_on = self.dive_once(&mut dive, task, meter);
        self.domain.charge(meter);
        self.efforts.diving.ticks += 1 + meter.ticks() - start;
        dive.ticks_left = dive.ticks_left.saturating_sub(meter.ticks() - start);
        if goes_on && dive.ticks_left > 0 {
            return Phase::Dive(dive);
        }
        if goes_on {
            self.round(task, meter);
        }
        self.domain.backtrack(dive.level);
        self.relaxation.restore();
        self.relaxation.lp.release();
        self.grant_iterations();
        Phase::Evaluate
    }

    /// Returns whether the dive goes on.
    fn dive_once(&mut self, dive: &mut Dive, task: &Task, meter: &mut Meter) -> bool {
        let verdict = if dive.decisions.is_empty() { Verdict::Solved } else { self.relax(&mut 0, meter) };
        match verdict {
            Verdict::Paused => return true,
            Verdict::Unsolved => return false,
            Verdict::Pruned => {}
            Verdict::Solved => {
                meter.spend(self.columns.len() as u64 / 4);
                let rated = self.fractional().map(|(var, value)| self.rate(&dive.rule, var, value));
                let Some((lit, _)) = rated.min_by(|a, b| a.1.total_cmp(&b.1)) else {
                    self.efforts.diving.successes += u64::from(self.round(task, meter));
                    return false;
                };
                dive.decisions.push((lit, false));
                if self.domain.decide(lit) {
                    return true;
                }
            }
        }
        while let Some((lit, is_second)) = dive.decisions.pop()
            && dive.backtracks < DIVE_BACKTRACKS
        {
            self.domain.undo_level();
            if !is_second {
                dive.backtracks += 1;
                dive.decisions.push((!lit, true));
                if self.domain.decide(!lit) {
                    return true;
                }
            }
        }
        false
    }

    /// The way to round a column, and how unattractive that is.
    fn rate(&self, rule: &Rule, var: Var, value: f64) -> (Lit, f64) {
        let distance = |lit: Lit| if lit.is_positive() { 1.0 - value } else { value };
        let coefficient = self.objective.coefficients[var.index()];
        let dear = var.lit(coefficient >= 0);
        match rule {
            Rule::Costly => (dear, distance(dear) + f64::from(coefficient == 0)),
            Rule::Coverage => {
                let cost = 0.1 + coefficient.abs() as f64;
                (dear, distance(dear) * cost / (1 + self.domain.occurrences(dear).len()) as f64)
            }
            Rule::Pseudocost => {
                let [down, up] = self.expected_gains(var, value).map(|gain| gain + 1e-6);
                let rises = if (value - 0.5).abs() > 0.2 { value > 0.5 } else { up < down };
                (var.lit(rises), distance(var.lit(rises)).sqrt() * if rises { up / down } else { down / up })
            }
            Rule::Nearest => (var.lit(value > 0.5), value.min(1.0 - value)),
            Rule::Guided(model) => (model.lit(var), distance(model.lit(var))),
        }
    }
}
