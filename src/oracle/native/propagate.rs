//! Unit propagation over two watched literals (Moskewicz, Madigan, Zhao, Zhang and Malik 2001), with a circular search
//! for the next watch (Gent 2013), and then over rows.

use super::Engine;
use super::arena::{ClauseRef, HEADER, SEARCH_START, Watch};
use super::rows::RowId;
use super::trail::{Origin, Reason};
use crate::model::Lit;

/// A constraint that the trail violates.
#[derive(Clone, Copy, Debug)]
pub enum Conflict {
    Binary(Lit, Lit),
    Clause(ClauseRef),
    Row(RowId),
}

/// Starts to load what will be read soon. Propagation mostly waits for memory.
#[inline(always)]
#[allow(unsafe_code, reason = "an intrinsic")]
fn prefetch<T>(_address: *const T) {
    // SAFETY: every x86-64 has SSE, and a prefetch of any address is harmless.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch(_address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
}

impl Engine {
    /// Clauses go first: they are cheaper to visit and to explain.
    #[inline]
    pub(super) fn propagate(&mut self) -> Result<(), Conflict> {
        loop {
            if self.trail.clause_head < self.trail.lits.len() {
                let start = self.trail.lits.len();
                let result = self.visit_clauses();
                if self.trail.level == 0 {
                    (start..self.trail.lits.len()).for_each(|at| self.trail.promote_to_fact(self.trail.lits[at]));
                }
                result?;
            }
            if self.rows.is_empty() {
                self.trail.row_head = self.trail.lits.len();
                return Ok(());
            }
            let Some(&lit) = self.trail.lits.get(self.trail.row_head) else { return Ok(()) };
            self.trail.row_head += 1;
            self.rows.visit(!lit, &mut self.trail, &mut self.ticks)?;
        }
    }

    /// Tells the clauses of all the trail, up to the first conflict. The caller promotes what is implied on level 0.
    #[allow(unsafe_code, reason = "most of the time is spent here, and bounds checks are a good share of it")]
    fn visit_clauses(&mut self) -> Result<(), Conflict> {
        let (trail, mut result, mut work) = (&mut self.trail, Ok(()), 0);
        trail.lits.reserve(trail.origins.len());
        // SAFETY: every literal in a watch or clause belongs to a variable, so it indexes `values`, `origins` and
        // `watches`, and every watch refers to a whole clause in the arena. None of these is resized here. The trail has
        // room for every variable once more, and only open ones join it. A clause has no literal twice, so a new watch
        // goes to another list than the one being read.
        unsafe {
            let (lists, cells) = (self.watches.as_mut_ptr(), self.arena.cells.as_mut_ptr());
            let (values, origins, queue) =
                (trail.values.as_mut_ptr(), trail.origins.as_mut_ptr(), trail.lits.as_mut_ptr());
            let (level, mut head, mut tail) = (trail.level, trail.clause_head, trail.lits.len());
            let value = |lit: Lit| *values.add(lit.index());
            let assign = |lit: Lit, reason: Reason, tail: &mut usize| {
                *origins.add(lit.var().index()) = Origin { level, position: *tail as u32, reason };
                (*values.add(lit.index()), *values.add((!lit).index())) = (1, -1);
                queue.add(*tail).write(lit);
                *tail += 1;
            };
            while head < tail && result.is_ok() {
                let falsified = !*queue.add(head);
                head += 1;
                if head < tail {
                    prefetch((*lists.add((!*queue.add(head)).index())).as_ptr());
                }
                let list = &mut *lists.add(falsified.index());
                let begin = list.as_mut_ptr();
                let end = begin.add(list.len());
                let (mut read, mut write) = (begin, begin);
                work += 7 + list.len();
                while read != end {
                    let watch = *read;
                    *write = watch;
                    (read, write) = (read.add(1), write.add(1));
                    let blocker_value = value(watch.blocker);
                    if blocker_value > 0 {
                        continue;
                    }
                    if watch.clause == ClauseRef::BINARY {
                        if blocker_value < 0 {
                            result = Err(Conflict::Binary(falsified, watch.blocker));
                            break;
                        }
                        assign(watch.blocker, Reason::Binary(falsified), &mut tail);
                        continue;
                    }
                    work += 8;
                    for ahead in [read, read.wrapping_add(1)] {
                        prefetch(cells.wrapping_add((*ahead.min(end.sub(1))).clause.offset()).wrapping_add(HEADER));
                    }
                    let header = cells.add(watch.clause.offset());
                    let lits = header.add(HEADER);
                    let other = Lit((*lits).0 ^ (*lits.add(1)).0 ^ falsified.0);
                    let other_value = value(other);
                    if other_value > 0 {
                        (*write.sub(1)).blocker = other;
                        continue;
                    }
                    let (len, start) = ((*header).index(), (*header.add(SEARCH_START)).index());
                    let mut index = start;
                    while index < len && value(*lits.add(index)) < 0 {
                        index += 1;
                    }
                    work += (index - start) / 2;
                    let mut found = index < len;
                    if !found {
                        index = 2;
                        while index < start && value(*lits.add(index)) < 0 {
                            index += 1;
                        }
                        work += index / 2;
                        found = index < start;
                    }
                    if found {
                        *header.add(SEARCH_START) = Lit::from_index(index);
                        let replacement = *lits.add(index);
                        // A true literal takes the watch too. Values seldom change between queries, so it is left in peace.
                        (*lits, *lits.add(1), *lits.add(index)) = (other, replacement, falsified);
                        (*lists.add(replacement.index())).push(Watch { blocker: other, clause: watch.clause });
                        write = write.sub(1);
                        work += 4;
                    } else if other_value == 0 {
                        assign(other, Reason::Clause(watch.clause), &mut tail);
                    } else {
                        result = Err(Conflict::Clause(watch.clause));
                        break;
                    }
                }
                let unread = end.offset_from_unsigned(read);
                if unread > 0 {
                    std::ptr::copy(read, write, unread);
                }
                list.set_len(write.offset_from_unsigned(begin) + unread);
            }
            trail.lits.set_len(tail);
            trail.clause_head = head;
        }
        self.ticks += work.div_ceil(4) as u64;
        result
    }
}
