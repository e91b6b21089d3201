//! Ends work that allocates freely, while there is still room for whatever it may take before the next look.

use super::{Limits, MIB, RESERVE, UNASKED};

/// A run of so few polls is a tiny call, which must not pay for a system call.
const UNWATCHED_POLLS: u32 = 6;

/// But tiny calls add up: this many of their polls bring a look.
const POLLS_OF_TINY_RUNS: u32 = 4096;

/// The most polls between two looks under a limit, and their number without one.
const LONGEST_INTERVAL: u32 = 16;
const UNLIMITED_INTERVAL: u32 = 256;

/// What ordinary work allocates between two polls, at most.
const BYTES_PER_POLL: usize = 2 * MIB;

/// Watches runs of work that keep their memory from one to the next, such as the solves of one solver.
#[derive(Debug, Default)]
pub struct Watch {
    limits: Limits,
    /// What one step of this run may allocate without a poll, and what that was at the last look.
    burst: usize,
    cleared_burst: usize,
    polls_to_look: u32,
    unwatched_polls: u32,
    /// The size of the process at this run's last look. What changes between runs is the host's doing.
    last_size: Option<usize>,
    /// How much the process has grown during the runs.
    growth: usize,
    largest_jump: usize,
    is_short: bool,
}

impl Watch {
    /// Starts a run in which a single step may allocate up to `burst` bytes, besides growing what is there.
    #[inline]
    pub fn begin(&mut self, burst: usize) {
        let is_due =
            self.is_short || burst > self.cleared_burst + 4 * UNASKED || self.unwatched_polls > POLLS_OF_TINY_RUNS;
        self.polls_to_look = if is_due { 0 } else { UNWATCHED_POLLS };
        (self.burst, self.last_size, self.is_short) = (burst, None, false);
    }

    /// Called every so much work. Returns whether the run must end, and then stays so.
    #[inline]
    pub fn poll(&mut self) -> bool {
        if self.polls_to_look > 0 {
            self.polls_to_look -= 1;
            self.unwatched_polls += 1;
        } else if !self.is_short {
            self.look();
        }
        self.is_short
    }

    /// Whether the run was told to end.
    pub fn is_short(&self) -> bool {
        self.is_short
    }

    /// Notes that the run ended because an allocation was refused.
    pub fn note_refusal(&mut self) {
        self.is_short = true;
    }

    /// Notes that the memory of the runs so far has been freed.
    pub fn forget_growth(&mut self) {
        (self.growth, self.largest_jump) = (0, 0);
    }

    #[cold]
    fn look(&mut self) {
        (self.cleared_burst, self.unwatched_polls) = (self.burst, 0);
        let Some(sample) = self.limits.sample() else {
            self.polls_to_look = UNLIMITED_INTERVAL;
            return;
        };
        let last = self.last_size.replace(sample.data).unwrap_or(sample.data);
        self.growth = (self.growth + sample.data).saturating_sub(last);
        self.largest_jump = self.largest_jump.max(sample.data.saturating_sub(last));
        // A vector that doubles takes twice what it took last time, unless a freed block hid that. It touches little
        // of it at once.
        let doubling = (2 * self.largest_jump).clamp(self.growth / 2, self.growth);
        let needed = |growth: usize| RESERVE + BYTES_PER_POLL + self.burst.max(growth);
        let (mapped, touched) = (needed(doubling), needed(doubling / 2));
        match self.limits.spare_in(sample, mapped, touched) {
            Some(spare) => self.polls_to_look = (spare / mapped).min(LONGEST_INTERVAL as usize) as u32,
            None => self.is_short = true,
        }
    }
}
