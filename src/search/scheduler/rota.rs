//! Whose turn it is. Each strategy has a clock that runs slower the larger its share; the earliest clock goes next.

use super::history::Plan;
use super::investment::Allowance;
use crate::meter::{EAGER, Meter};
use crate::model::Cost;
use crate::search::components::Pinned;
use crate::search::portfolio::Kind;
use crate::search::{Outlook, Strategy, Task};

const SHORTEST_SLICE: u64 = if EAGER { 40 } else { 200_000 };
const LONGEST_SLICE: u64 = 20_000_000;

pub struct Member {
    pub kind: Kind,
    pub memory: usize,
    /// Absent before its first turn, and during a turn.
    strategy: Option<Box<dyn Strategy>>,
}

impl Member {
    pub fn new(kind: Kind) -> Self {
        Self { kind, memory: 0, strategy: None }
    }
}

/// A member's part in one call.
struct Seat {
    member: usize,
    share: f64,
    clock: f64,
    spent: u64,
    /// Ticks that it has to itself before the clocks count.
    head_start: u64,
    /// The fading share of the gap that its recent turns closed.
    momentum: f64,
    /// What its own outlook does to its share.
    favour: f64,
    has_begun: bool,
    is_available: bool,
}

/// One slice of one strategy, to be run on any thread.
pub struct Turn {
    seat: usize,
    kind: Kind,
    strategy: Option<Box<dyn Strategy>>,
    is_first: bool,
    ticks: u64,
    outlook: Outlook,
    /// The board's lower and upper bound, before and after.
    bounds: [(Cost, Cost); 2],
}

impl Turn {
    pub fn run(&mut self, task: &Task, pinned: &Pinned, meter: &mut Meter) {
        let bounds = || (task.board.lower(), task.board.upper());
        let (start, before) = (meter.ticks(), bounds());
        let task = &if self.kind.needs_pins() { Task { assumptions: pinned.get(task, meter), ..*task } } else { *task };
        let strategy = self.strategy.get_or_insert_with(|| self.kind.build(task.options));
        if self.is_first {
            strategy.begin(task, meter);
        }
        self.outlook = meter.with_budget(self.ticks, |meter| strategy.run(task, meter));
        meter.spend(1);
        if meter.is_stopped() {
            // A stop may drop unfinished work, so a thread that has yet to hear of it must not resume the strategy.
            self.outlook = Outlook::Exhausted;
        }
        (self.ticks, self.bounds) = (meter.ticks() - start, [before, bounds()]);
    }
}

pub struct Rota<'a> {
    members: &'a mut [Member],
    /// Those with a head start come first, in the order in which they take it.
    seats: Vec<Seat>,
    allowance: Allowance,
    /// What loading the formula costs, which is not worth paying until others have spent as much.
    entry_fee: u64,
    memory_limit: Option<usize>,
    /// A sole strategy runs unsliced, unless something must be looked at between slices.
    is_sliced: bool,
    total: u64,
    prover: Option<usize>,
    closer: Option<usize>,
}

impl<'a> Rota<'a> {
    pub fn new(
        members: &'a mut [Member],
        roster: &[(Kind, f64)],
        plan: Plan,
        allowance: Allowance,
        memory_limit: Option<usize>,
        task: &Task,
    ) -> Self {
        let head_starts = [plan.challenger, plan.leader];
        let entry_fee = 12 * task.formula.size() as u64;
        let mut seats: Vec<Seat> = (roster.iter().enumerate())
            .filter_map(|(rank, &(kind, share))| {
                let member = members.iter().position(|member| member.kind == kind)?;
                let head_start = head_starts.iter().flatten().find(|entry| entry.0 == kind).map_or(0, |entry| entry.1);
                let fee = if members[member].strategy.is_none() || kind.reloads() { entry_fee } else { 0 };
                let clock = (rank.min(1) as u64 * (fee + SHORTEST_SLICE) + rank as u64) as f64 / share;
                Some(Seat {
                    member,
                    share,
                    clock,
                    spent: 0,
                    head_start,
                    momentum: 0.0,
                    favour: 1.0,
                    has_begun: false,
                    is_available: true,
                })
            })
            .collect();
        seats.sort_by_key(|seat| Some(members[seat.member].kind) != plan.challenger.map(|entry| entry.0));
        let is_sliced = seats.len() > 1 || memory_limit.is_some();
        Self { members, seats, allowance, entry_fee, memory_limit, is_sliced, total: 0, prover: None, closer: None }
    }

    pub fn seat_count(&self) -> usize {
        self.seats.len()
    }

    pub fn total(&self) -> u64 {
        self.total
    }

    /// What the compiler may still spend. That is nothing while its outlook is poor.
    pub fn allowance_left(&self) -> u64 {
        let seat = self.seats.iter().find(|seat| self.members[seat.member].kind == Kind::AndOr && seat.favour >= 1.0);
        seat.map_or(0, |seat| self.allowance.left(seat.spent, self.total))
    }

    /// Whoever proved the final bound, or else closed the call, and with how many ticks.
    pub fn winner(&self) -> Option<(Kind, u64)> {
        let seat = &self.seats[self.prover.or(self.closer)?];
        Some((self.members[seat.member].kind, seat.spent))
    }

    pub fn is_out_of_memory(&self) -> bool {
        self.memory_limit.is_some_and(|limit| self.members.iter().map(|member| member.memory).sum::<usize>() >= limit)
    }

    pub fn next_turn(&mut self, task: &Task) -> Option<Turn> {
        let has_bound = self.seats.len() == 1 || task.board.upper() <= task.formula.costs().total();
        let is_ready = |seat: &Seat| has_bound || seat.head_start > 0 || !self.members[seat.member].kind.needs_model();
        let available = || self.seats.iter().enumerate().filter(|(_, seat)| seat.is_available && is_ready(seat));
        let is_funded = |seat: &Seat| {
            self.members[seat.member].kind == Kind::AndOr
                && self.allowance_left() > if seat.has_begun { 0 } else { self.entry_fee }
        };
        let privileged = available()
            .find(|(_, seat)| is_funded(seat))
            .or_else(|| available().find(|(_, seat)| seat.spent < seat.head_start));
        let (index, _) = privileged.or_else(|| available().min_by(|a, b| a.1.clock.total_cmp(&b.1.clock)))?;
        let seat = &mut self.seats[index];
        let longest = if self.memory_limit.is_some() { 5 * SHORTEST_SLICE } else { LONGEST_SLICE };
        let slice = (seat.spent / 6).max(seat.head_start.saturating_sub(seat.spent)).clamp(SHORTEST_SLICE, longest);
        let member = &mut self.members[seat.member];
        seat.is_available = false;
        Some(Turn {
            seat: index,
            kind: member.kind,
            strategy: member.strategy.take(),
            is_first: !std::mem::replace(&mut seat.has_begun, true),
            ticks: if self.is_sliced { slice } else { u64::MAX },
            outlook: Outlook::Open,
            bounds: [(0, 0); 2],
        })
    }

    pub fn finish(&mut self, turn: Turn) {
        let [(lower, upper), (new_lower, new_upper)] = turn.bounds;
        let seat = &mut self.seats[turn.seat];
        let closed = 1.0 - (new_upper - new_lower) as f64 / (upper - lower).max(1) as f64;
        seat.momentum = 0.6 * seat.momentum + closed;
        seat.favour = match turn.outlook {
            Outlook::Promising => 3.0,
            Outlook::Open | Outlook::Exhausted => 1.0,
            Outlook::Poor => (0.85 * seat.favour).clamp(0.08, 0.25),
        };
        seat.clock += turn.ticks as f64 / (seat.share * seat.favour * (1.0 + (10.0 * seat.momentum).min(1.0)));
        seat.spent += turn.ticks;
        seat.is_available = turn.outlook != Outlook::Exhausted;
        self.total += turn.ticks;
        if new_lower > lower {
            self.prover = Some(turn.seat);
        }
        if new_lower == new_upper {
            self.closer.get_or_insert(turn.seat);
        }
        let member = &mut self.members[seat.member];
        member.memory = turn.strategy.as_ref().map_or(0, |strategy| strategy.memory());
        member.strategy = turn.strategy;
    }
}
