//! Unit propagation over two watched literals (Moskewicz, Madigan, Zhao, Zhang and Malik 2001), with a circular search
//! for the next watch (Gent 2013), and then over rows.

use super::Engine;
use super::arena::{ClauseRef, HEADER, SEARCH_START, Watch};
use super::rows::RowId;
use super::trail::Reason;
use crate::model::Lit;

/// A constraint that the trail violates.
#[derive(Clone, Copy, Debug)]
pub enum Conflict {
    Binary(Lit, Lit),
    Clause(ClauseRef),
    Row(RowId),
}

impl Engine {
    /// Clauses go first: they are cheaper to visit and to explain.
    #[inline]
    pub(super) fn propagate(&mut self) -> Result<(), Conflict> {
        loop {
            while let Some(&lit) = self.trail.lits.get(self.trail.clause_head) {
                self.trail.clause_head += 1;
                self.visit_clauses(!lit)?;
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

    #[inline]
    #[allow(unsafe_code, reason = "most of the time is spent here, and bounds checks are a good share of it")]
    fn visit_clauses(&mut self, falsified: Lit) -> Result<(), Conflict> {
        let mut result = Ok(());
        // SAFETY: every literal in a watch or clause belongs to a variable, so it indexes `values` and `watches`, and
        // every watch refers to a whole clause in the arena. Neither array is resized here. A clause has no literal
        // twice, so a new watch goes to another list than the one being read. `assign` writes `values` through a
        // reference, so it is read afresh each time.
        unsafe {
            let lists = self.watches.as_mut_ptr();
            let cells = self.arena.cells.as_mut_ptr();
            let list = &mut *lists.add(falsified.index());
            let begin = list.as_mut_ptr();
            let end = begin.add(list.len());
            let (mut read, mut write) = (begin, begin);
            let mut work = 8 + list.len() as u64;
            macro_rules! value {
                ($lit:expr) => {
                    *self.trail.values.get_unchecked($lit.index())
                };
            }
            while read != end {
                let watch = *read;
                *write = watch;
                (read, write) = (read.add(1), write.add(1));
                let blocker_value = value!(watch.blocker);
                if blocker_value > 0 {
                    continue;
                }
                if watch.clause == ClauseRef::BINARY {
                    if blocker_value < 0 {
                        result = Err(Conflict::Binary(falsified, watch.blocker));
                        break;
                    }
                    self.trail.assign(watch.blocker, Reason::Binary(falsified));
                    continue;
                }
                work += 8;
                let header = cells.add(watch.clause.offset());
                let lits = header.add(HEADER);
                let other = Lit((*lits).0 ^ (*lits.add(1)).0 ^ falsified.0);
                let other_value = value!(other);
                if other_value > 0 {
                    (*write.sub(1)).blocker = other;
                    continue;
                }
                let (len, start) = ((*header).index(), (*header.add(SEARCH_START)).index());
                let mut index = start;
                while index < len && value!(*lits.add(index)) < 0 {
                    index += 1;
                }
                work += (index - start) as u64 / 2;
                let mut found = index < len;
                if !found {
                    index = 2;
                    while index < start && value!(*lits.add(index)) < 0 {
                        index += 1;
                    }
                    work += index as u64 / 2;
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
                    self.trail.assign(other, Reason::Clause(watch.clause));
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
            self.ticks += work / 4;
        }
        result
    }
}
