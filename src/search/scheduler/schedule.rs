//! Whose turn it is, by stride scheduling (Waldspurger and Weihl 1995): each strategy has a clock that runs slower the
//! larger its share, and the earliest clock goes next.

use super::instance::Instance;
use super::investment::Allowance;
use super::parameters::*;
use super::selection::Share;
use super::turn::Turn;
use crate::strategy::{Descriptor, Needs, Outlook, Task};

/// How a call begins: one strategy after the other has these ticks to itself. Strategies go by their place in the list.
#[derive(Clone, Copy, Default)]
pub struct Plan {
    pub challenger: Option<(usize, u64)>,
    pub leader: Option<(usize, u64)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Waiting,
    Running,
    Exhausted,
}

/// An instance's part in one call.
struct Entry {
    instance: usize,
    needs: Needs,
    share: f64,
    clock: f64,
    spent: u64,
    /// Ticks that it has to itself before the clocks count.
    head_start: u64,
    /// The fading share of the gap that its recent turns closed.
    momentum: f64,
    /// What its own outlook does to its share.
    boost: f64,
    has_begun: bool,
    has_gained: bool,
    state: State,
}

#[derive(Default)]
pub struct Schedule {
    instances: Vec<Instance>,
    /// Those with a head start come first, in the order in which they take it.
    entries: Vec<Entry>,
    allowance: Allowance,
    loading_cost: u64,
    shortest_slice: u64,
    memory_limit: Option<usize>,
    total: u64,
    /// The part of the total that went to a promising investment.
    invested: u64,
    /// The entries that are [`Outlook::Exclusive`], that last raised the lower bound, and that closed the call.
    exclusive: Option<usize>,
    prover: Option<usize>,
    closer: Option<usize>,
}

/// About what a strategy spends on taking in the formula.
pub fn loading_cost(task: &Task) -> u64 {
    LOADING_COST * task.formula.size() as u64
}

/// A small formula is soon back in the caches, and may be one that a later strategy ends at once.
fn shortest_slice(task: &Task) -> u64 {
    SHORTEST_SLICE.get(task.options.tuning).min(SMALL_SLICE + loading_cost(task))
}

impl Schedule {
    pub fn new(instances: Vec<Instance>) -> Self {
        Self { instances, ..Self::default() }
    }

    pub fn descriptors(&self) -> impl Iterator<Item = &'static Descriptor> {
        self.instances.iter().map(|instance| instance.descriptor)
    }

    pub fn instances(&self) -> &[Instance] {
        &self.instances
    }

    pub fn instances_mut(&mut self) -> &mut [Instance] {
        &mut self.instances
    }

    pub fn begin(
        &mut self,
        shares: &[Share],
        plan: Plan,
        allowance: Allowance,
        memory_limit: Option<usize>,
        task: &Task,
    ) {
        let (instances, mut entries) = (std::mem::take(&mut self.instances), std::mem::take(&mut self.entries));
        let (loading_cost, shortest_slice) = (loading_cost(task), shortest_slice(task));
        let head_starts = [plan.challenger, plan.leader];
        entries.clear();
        entries.extend(shares.iter().zip(0_u64..).map(|(&Share { index, descriptor, share }, rank)| {
            let must_load = instances[index].strategy.is_none() || descriptor.needs.contains(Needs::RELOAD);
            let delay = u64::from(must_load) * loading_cost + shortest_slice;
            let is_leader = descriptor.proves && plan.leader.is_some_and(|leader| leader.0 == index);
            let share = if is_leader { share.max(LEADER_SHARE) } else { share * instances[index].merit };
            Entry {
                instance: index,
                needs: descriptor.needs,
                share,
                clock: (rank.min(1) * delay + rank) as f64 / share,
                spent: 0,
                head_start: head_starts.iter().flatten().find(|start| start.0 == index).map_or(0, |start| start.1),
                momentum: 0.0,
                boost: 1.0,
                has_begun: false,
                has_gained: false,
                state: State::Waiting,
            }
        }));
        entries.sort_by_key(|entry| Some(entry.instance) != plan.challenger.map(|challenger| challenger.0));
        *self = Self { instances, entries, allowance, loading_cost, shortest_slice, memory_limit, ..Self::default() };
    }

    /// How many strategies could run at once.
    pub fn width(&self) -> usize {
        let live = self.entries.iter().filter(|entry| entry.state != State::Exhausted).count();
        if self.exclusive.is_some() { 1 } else { live }
    }

    pub fn is_running(&self) -> bool {
        self.entries.iter().any(|entry| entry.state == State::Running)
    }

    /// What this instance has spent on the call.
    pub fn spent_by(&self, instance: usize) -> u64 {
        self.entries.iter().find(|entry| entry.instance == instance).map_or(0, |entry| entry.spent)
    }

    pub fn total(&self) -> u64 {
        self.total
    }

    pub fn invested(&self) -> u64 {
        self.invested
    }

    /// What an investment may still spend. That is nothing while its outlook is poor.
    pub fn allowance_left(&self) -> u64 {
        let entry = self.entries.iter().find(|entry| entry.needs.contains(Needs::INVESTMENT) && entry.boost >= 1.0);
        entry.map_or(0, |entry| self.allowance.left(entry.spent, self.total))
    }

    /// The instance that proved the final bound, or else closed the call.
    pub fn winner(&self) -> Option<usize> {
        Some(self.entries[self.prover.or(self.closer)?].instance)
    }

    /// Later calls tend to be like this one, so those that worked on it and lost get less of them.
    pub fn judge(&mut self, winner: Option<usize>) {
        let Some(winner) = winner else { return };
        for entry in self.entries.iter().filter(|entry| entry.spent >= self.shortest_slice) {
            let merit = &mut self.instances[entry.instance].merit;
            *merit = (*merit * MERIT_DECAYS[usize::from(entry.has_gained)]).max(LEAST_MERIT);
        }
        self.instances[winner].merit = 1.0;
    }

    pub fn memory(&self) -> usize {
        self.instances.iter().map(|instance| instance.memory).sum()
    }

    pub fn is_out_of_memory(&self) -> bool {
        self.memory_limit.is_some_and(|limit| self.memory() >= limit)
    }

    fn choose(&self, task: &Task) -> Option<usize> {
        if let Some(index) = self.exclusive {
            return (self.entries[index].state == State::Waiting).then_some(index);
        }
        let live = || self.entries.iter().enumerate().filter(|(_, entry)| entry.state != State::Exhausted);
        let has_bound = task.board.upper() <= task.formula.costs().total();
        let may_wait = |entry: &Entry| !has_bound && entry.head_start == 0 && entry.needs.contains(Needs::MODEL);
        let all_wait =
            !live().any(|(_, entry)| self.instances[entry.instance].descriptor.is_complete && !may_wait(entry));
        let ready = || live().filter(|(_, entry)| entry.state == State::Waiting && (all_wait || !may_wait(entry)));
        let is_funded = |entry: &Entry| {
            entry.needs.contains(Needs::INVESTMENT)
                && self.allowance_left() > if entry.has_begun { 0 } else { self.loading_cost }
        };
        let privileged = (ready().find(|(_, entry)| is_funded(entry)))
            .or_else(|| ready().find(|(_, entry)| entry.spent < entry.head_start));
        Some(privileged.or_else(|| ready().min_by(|a, b| a.1.clock.total_cmp(&b.1.clock)))?.0)
    }

    pub fn next_turn(&mut self, task: &Task) -> Option<Turn> {
        let (index, is_alone) = (self.choose(task)?, self.width() == 1);
        // A sole strategy runs unsliced, unless something must be looked at between slices.
        let is_sliced = !is_alone || self.exclusive.is_some() || self.memory_limit.is_some();
        let (entry, shortest) = (&mut self.entries[index], self.shortest_slice);
        let longest = if self.memory_limit.is_some() { 5 * shortest } else { LONGEST_SLICE };
        let slice = (entry.spent / SLICES_PER_DOUBLING).max(entry.head_start.saturating_sub(entry.spent));
        let instance = &mut self.instances[entry.instance];
        entry.state = State::Running;
        Some(Turn {
            entry: index,
            descriptor: instance.descriptor,
            strategy: instance.strategy.take(),
            is_first: !std::mem::replace(&mut entry.has_begun, true),
            threads: if is_alone { task.threads } else { 1 },
            ticks: if is_sliced { slice.clamp(shortest, longest) } else { u64::MAX },
            outlook: Outlook::Open,
            bounds: [(0, 0); 2],
        })
    }

    pub fn finish(&mut self, turn: Turn) {
        let [(lower, upper), (new_lower, new_upper)] = turn.bounds;
        let entry = &mut self.entries[turn.entry];
        let closed = 1.0 - (new_upper - new_lower) as f64 / (upper - lower).max(1) as f64;
        entry.momentum = MOMENTUM_DECAY * entry.momentum + closed;
        let is_investment = entry.needs.contains(Needs::INVESTMENT) && self.allowance.is_lasting;
        let worth = if is_investment { INVESTMENT_BOOST } else { 1.0 };
        entry.boost = match turn.outlook {
            Outlook::Promising => {
                (PROMISING_GROWTH * entry.boost).clamp(worth * PROMISING_BOOST.0, worth * PROMISING_BOOST.1)
            }
            Outlook::Exclusive | Outlook::Open | Outlook::Exhausted => 1.0,
            Outlook::Poor => (POOR_DECAY * entry.boost).clamp(POOR_BOOST.1, POOR_BOOST.0),
        };
        let speed = entry.share * entry.boost * (1.0 + (entry.momentum / NOTABLE_PROGRESS.0).min(NOTABLE_PROGRESS.1));
        entry.clock += turn.ticks as f64 / speed;
        self.invested += u64::from(is_investment && turn.outlook == Outlook::Promising) * turn.ticks;
        entry.spent += turn.ticks;
        entry.has_gained |= closed > 0.0;
        entry.state = if turn.outlook == Outlook::Exhausted { State::Exhausted } else { State::Waiting };
        if turn.outlook == Outlook::Exclusive {
            self.exclusive.get_or_insert(turn.entry);
        } else {
            self.exclusive.take_if(|&mut index| index == turn.entry);
        }
        self.total += turn.ticks;
        if new_lower > lower {
            self.prover = Some(turn.entry);
        }
        if new_lower == new_upper {
            self.closer.get_or_insert(turn.entry);
        }
        let instance = &mut self.instances[entry.instance];
        instance.memory = turn.strategy.as_ref().map_or(0, |strategy| strategy.memory());
        instance.spent += turn.ticks;
        instance.strategy = turn.strategy;
    }
}
