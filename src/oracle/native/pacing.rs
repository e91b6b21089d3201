//! When to restart, reduce and switch conflict analysis. Focused phases restart on rising glue (Audemard and Simon
//! 2012), and alternate with stable ones (Oh 2015) that restart by the Luby sequence (Luby, Sinclair and Zuckerman 1993).

use super::parameters::*;
use crate::options::Tuning;

/// What the engine learns from a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Learning {
    Clauses,
    Rows,
    /// Takes turns, with the longer ones for the kind that does better.
    Adaptive,
}

/// What one kind of analysis achieved in its last turn.
#[derive(Clone, Copy, Default)]
struct Turn {
    conflicts: u64,
    glue: u64,
    /// Learned constraints that are not clauses.
    rows: u64,
}

pub struct Pacing {
    pub tuning: Tuning,
    pub conflicts: u64,
    /// Stable phases restart rarely and follow the target values; the others restart whenever glue rises.
    pub stable: bool,
    /// Under a cost bound, clauses that span very many levels mean that the search is working through cases one by one.
    /// It then does best to stay where it is: no restarts, and a short memory for what is active.
    pub enumerates: bool,
    phases: u64,
    phase_end: u64,
    last_restart: u64,
    /// Knuth's reluctant doubling, which yields the Luby sequence.
    luby: (u64, u64),
    fast_glue: f64,
    slow_glue: f64,
    reductions: u64,
    next_reduction: u64,
    /// Literals learned since the last reduction.
    pub volume: usize,
    pub last_simplification: u64,
    pub next_probing: u64,
    learning: Learning,
    pub learns_rows: bool,
    rows_pay: bool,
    turns: [Turn; 2],
    turn_length: u64,
    turn_end: u64,
}

impl Pacing {
    pub fn new(learning: Learning, tuning: Tuning) -> Self {
        Self {
            tuning,
            conflicts: 0,
            stable: false,
            enumerates: false,
            phases: 0,
            phase_end: FIRST_PHASE_CONFLICTS.get(tuning),
            last_restart: 0,
            luby: (1, 1),
            fast_glue: 0.0,
            slow_glue: 0.0,
            reductions: 0,
            next_reduction: REDUCE_UNIT.get(tuning) as u64,
            volume: 0,
            last_simplification: 0,
            next_probing: 0,
            learning,
            learns_rows: learning == Learning::Rows,
            rows_pay: learning == Learning::Rows,
            turns: [Turn::default(); 2],
            turn_length: FIRST_ANALYSIS_TURN.get(tuning),
            turn_end: FIRST_ANALYSIS_TURN.get(tuning),
        }
    }

    /// Goes back to short phases and frequent reductions, as most of what was learned is gone.
    pub fn start_over(&mut self) {
        (self.phases, self.phase_end) = (0, self.conflicts + FIRST_PHASE_CONFLICTS.get(self.tuning));
        (self.reductions, self.next_reduction) = (0, self.conflicts + REDUCE_UNIT.get(self.tuning) as u64);
        (self.stable, self.luby) = (false, (1, 1));
    }

    pub fn decay(&self) -> f64 {
        match (self.enumerates, self.stable) {
            (true, _) => ENUMERATION_DECAY,
            (false, true) => STABLE_DECAY,
            (false, false) => FOCUSED_DECAY,
        }
    }

    pub fn record_glue(&mut self, glue: u32) {
        let weight = |window: u64| 1.0 / window.min(self.conflicts.max(1)) as f64;
        self.fast_glue += (f64::from(glue) - self.fast_glue) * weight(GLUE_WINDOWS.0);
        self.slow_glue += (f64::from(glue) - self.slow_glue) * weight(GLUE_WINDOWS.1);
        let turn = &mut self.turns[usize::from(self.learns_rows)];
        turn.conflicts += 1;
        turn.glue += u64::from(glue);
    }

    pub fn record_row(&mut self, is_row: bool) {
        self.turns[1].rows += u64::from(is_row);
    }

    /// Whether cutting planes have lately learned more than clauses.
    pub fn rows_are_learned(&self) -> bool {
        ROW_RARITY * self.turns[1].rows >= self.turns[1].conflicts
    }

    /// Whether to restart now.
    pub fn take_restart(&mut self) -> bool {
        let since = self.conflicts - self.last_restart;
        let due = if self.enumerates {
            false
        } else if self.learns_rows {
            since >= self.luby.1 * ROW_RESTART_UNIT.get(self.tuning)
        } else if self.stable {
            since >= self.luby.1 * STABLE_RESTART_UNIT.get(self.tuning)
        } else {
            since >= FOCUSED_RESTART_GAP.get(self.tuning) && self.fast_glue > RESTART_MARGIN * self.slow_glue
        };
        if due {
            self.last_restart = self.conflicts;
            let (u, v) = self.luby;
            if self.stable || self.learns_rows {
                self.luby = if u & u.wrapping_neg() == v { (u + 1, 1) } else { (u, 2 * v) };
            }
        }
        due
    }

    pub fn detect_enumeration(&mut self, is_bounded: bool) {
        self.enumerates = is_bounded
            && !self.rows_pay
            && self.slow_glue > ENUMERATION_GLUE.get(self.tuning)
            && self.phases % ENUMERATION_PAUSE != ENUMERATION_PAUSE - 1;
    }

    /// Whether a new phase begins now.
    pub fn take_phase_change(&mut self, is_bounded: bool) -> bool {
        let due = self.conflicts >= self.phase_end;
        if due {
            self.phases += 1;
            self.stable = !self.stable;
            let length = FIRST_PHASE_CONFLICTS.get(self.tuning) * (1 + self.phases / 2);
            self.phase_end =
                self.conflicts + if self.stable && !is_bounded { length / UNBOUNDED_STABLE_DIVISOR } else { length };
        }
        due
    }

    /// Whether to reduce the learned constraints now, in an engine of this size.
    pub fn take_reduction(&mut self, size: u64) -> bool {
        let is_worth_a_pass = self.volume as u64 >= size / SIZE_PER_LEARNED_LITERAL;
        let due =
            (self.conflicts >= self.next_reduction && is_worth_a_pass) || self.volume > REDUCE_VOLUME.get(self.tuning);
        if due {
            (self.reductions, self.volume) = (self.reductions + 1, 0);
            let unit = REDUCE_UNIT.get(self.tuning) * if self.enumerates { ENUMERATION_REDUCE_FACTOR } else { 1.0 };
            self.next_reduction =
                self.conflicts + (unit * (self.reductions.min(REDUCE_GROWTH_END) as f64).sqrt()) as u64;
        }
        due
    }

    /// Switches the kind of analysis when its turn is over. Cutting planes cost several times more a conflict, and
    /// earn a long turn only by learning rows over clearly fewer levels.
    pub fn choose_analysis(&mut self, ticks: u64) {
        if self.learning != Learning::Adaptive || ticks < self.turn_end {
            return;
        }
        let [clausal, cutting] = self.turns.map(|turn| turn.glue as f64 / turn.conflicts.max(1) as f64);
        if self.learns_rows {
            self.rows_pay = self.rows_are_learned() && cutting <= ROW_GLUE_RATIO * clausal;
            self.turn_length += self.turn_length / 2;
        }
        self.learns_rows = !self.learns_rows;
        self.turns[usize::from(self.learns_rows)] = Turn::default();
        let (long, short) = (self.turn_length * ANALYSIS_TURNS.0, self.turn_length / ANALYSIS_TURNS.1);
        self.turn_end = ticks + if self.learns_rows == self.rows_pay { long } else { short };
    }
}
