//! When to restart, reduce and simplify, and which kind of conflict analysis to use.

use crate::meter::EAGER;

/// What the engine learns from a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Learning {
    Clauses,
    Rows,
    /// Takes turns, and favours the kind that does better.
    Adaptive,
}

const FIRST_PHASE_CONFLICTS: u64 = if EAGER { 6 } else { 2000 };
const STABLE_RESTART_UNIT: u64 = if EAGER { 2 } else { 256 };
const ENUMERATION_GLUE: f64 = if EAGER { 3.0 } else { 12.0 };
const REDUCE_UNIT: f64 = if EAGER { 4.0 } else { 330.0 };
/// So many learned literals bring a reduction forward, which bounds the memory of very long constraints.
const REDUCE_VOLUME: usize = if EAGER { 200 } else { 1 << 22 };
const FIRST_TURN_TICKS: u64 = if EAGER { 300 } else { 500_000 };

/// What one kind of analysis achieved in its last turn.
#[derive(Clone, Copy, Default)]
struct Turn {
    conflicts: u64,
    glue: u64,
    /// Learned constraints that are not clauses.
    rows: u64,
}

pub struct Pacing {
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
    pub fn new(learning: Learning) -> Self {
        Self {
            conflicts: 0,
            stable: false,
            enumerates: false,
            phases: 0,
            phase_end: FIRST_PHASE_CONFLICTS,
            last_restart: 0,
            luby: (1, 1),
            fast_glue: 0.0,
            slow_glue: 0.0,
            reductions: 0,
            next_reduction: REDUCE_UNIT as u64,
            volume: 0,
            last_simplification: 0,
            next_probing: 0,
            learning,
            learns_rows: learning == Learning::Rows,
            rows_pay: learning == Learning::Rows,
            turns: [Turn::default(); 2],
            turn_length: FIRST_TURN_TICKS,
            turn_end: FIRST_TURN_TICKS,
        }
    }

    /// Goes back to short phases and frequent reductions, as most of what was learned is gone.
    pub fn start_over(&mut self) {
        (self.phases, self.phase_end) = (0, self.conflicts + FIRST_PHASE_CONFLICTS);
        (self.reductions, self.next_reduction) = (0, self.conflicts + REDUCE_UNIT as u64);
        (self.stable, self.luby) = (false, (1, 1));
    }

    pub fn decay(&self) -> f64 {
        match (self.enumerates, self.stable) {
            (true, _) => 0.6,
            (false, true) => 0.95,
            (false, false) => 0.92,
        }
    }

    pub fn record_glue(&mut self, glue: u32) {
        let weight = |window: u64| 1.0 / window.min(self.conflicts.max(1)) as f64;
        self.fast_glue += (f64::from(glue) - self.fast_glue) * weight(32);
        self.slow_glue += (f64::from(glue) - self.slow_glue) * weight(8192);
        let turn = &mut self.turns[usize::from(self.learns_rows)];
        turn.conflicts += 1;
        turn.glue += u64::from(glue);
    }

    pub fn record_row(&mut self, is_row: bool) {
        self.turns[1].rows += u64::from(is_row);
    }

    /// Whether cutting planes have lately learned more than clauses.
    pub fn rows_are_learned(&self) -> bool {
        10 * self.turns[1].rows >= self.turns[1].conflicts
    }

    /// Whether to restart now.
    pub fn take_restart(&mut self) -> bool {
        let since = self.conflicts - self.last_restart;
        let due = if self.enumerates {
            false
        } else if self.learns_rows {
            since >= self.luby.1 * STABLE_RESTART_UNIT.min(100)
        } else if self.stable {
            since >= self.luby.1 * STABLE_RESTART_UNIT
        } else {
            since >= 8.min(STABLE_RESTART_UNIT) && self.fast_glue > 1.1 * self.slow_glue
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

    /// Every eighth phase searches as usual, in case the sign misleads.
    pub fn choose_manner(&mut self, is_bounded: bool) {
        self.enumerates = is_bounded && !self.rows_pay && self.slow_glue > ENUMERATION_GLUE && self.phases % 8 != 7;
    }

    /// Whether a new phase begins now. Hard queries without a bound are mostly refuted, which stable phases do badly.
    pub fn take_phase_change(&mut self, is_bounded: bool) -> bool {
        let due = self.conflicts >= self.phase_end;
        if due {
            self.phases += 1;
            self.stable = !self.stable;
            let length = FIRST_PHASE_CONFLICTS * (1 + self.phases / 2);
            self.phase_end = self.conflicts + if self.stable && !is_bounded { length / 5 } else { length };
        }
        due
    }

    /// Whether to reduce the learned constraints now.
    pub fn take_reduction(&mut self) -> bool {
        let due = self.conflicts >= self.next_reduction || self.volume > REDUCE_VOLUME;
        if due {
            (self.reductions, self.volume) = (self.reductions + 1, 0);
            let unit = if self.enumerates { 6.0 * REDUCE_UNIT } else { REDUCE_UNIT };
            self.next_reduction = self.conflicts + (unit * (self.reductions.min(400) as f64).sqrt()) as u64;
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
            self.rows_pay = self.rows_are_learned() && cutting <= 0.5 * clausal;
            self.turn_length += self.turn_length / 2;
        }
        self.learns_rows = !self.learns_rows;
        self.turns[usize::from(self.learns_rows)] = Turn::default();
        self.turn_end =
            ticks + if self.learns_rows == self.rows_pay { 6 * self.turn_length } else { self.turn_length / 4 };
    }
}
