//! Shortens a learned clause: drops the literals that others imply (Sörensson and Biere 2009), and replaces all of a
//! level's literals by one where that adds nothing on other levels (Fleury and Biere 2021).

use std::collections::BinaryHeap;

use super::Engine;
use super::analyse::{NEEDED, REMOVABLE, SEEN};
use super::parameters::LONGEST_MINIMISING_ROW;
use super::trail::Reason;
use crate::model::Lit;

impl Engine {
    /// The first literal stays. All are marked as seen, and were the last whose glue was counted.
    pub(super) fn minimise(&mut self, learned: &mut Vec<Lit>, has_guard: bool, scratch: &mut Vec<Lit>) {
        if self.pacing.enumerates {
            let asserted = learned[0];
            return learned.retain(|&lit| lit == asserted || !self.is_removable(lit, has_guard, scratch));
        }
        learned[1..].sort_unstable_by_key(|&lit| self.trail.position_of(lit));
        self.ticks += 2 * learned.len() as u64;
        let (mut kept, mut start) = (1, 1);
        while let Some(&first) = learned.get(start) {
            let (level, block_start) = (self.trail.level_of(first), kept);
            while let Some(&lit) = learned.get(start).filter(|&&lit| self.trail.level_of(lit) == level) {
                start += 1;
                if !self.is_removable(lit, has_guard, scratch) {
                    learned[kept] = lit;
                    kept += 1;
                }
            }
            if level > 1
                && kept > block_start + 1
                && let Some(dominator) = self.dominator(&learned[block_start..kept], has_guard, scratch)
            {
                learned[block_start] = dominator;
                kept = block_start + 1;
            }
        }
        learned.truncate(kept);
    }

    /// One false literal that, with what the clause has on lower levels, falsifies this block of one level's literals.
    fn dominator(&mut self, block: &[Lit], has_guard: bool, scratch: &mut Vec<Lit>) -> Option<Lit> {
        let level = self.trail.level_of(block[0]);
        let mut open: BinaryHeap<u32> = block.iter().map(|&lit| self.trail.position_of(lit)).collect();
        let (mut causes, mut passed) = (Vec::new(), Vec::new());
        loop {
            let position = open.pop()?;
            while open.peek() == Some(&position) {
                open.pop();
            }
            let lit = self.trail.lits[position as usize];
            if open.is_empty() {
                passed.into_iter().for_each(|var| self.analysis.mark(var, REMOVABLE));
                self.analysis.mark(lit.var(), SEEN);
                self.analysis.levels[level as usize].1 = self.analysis.levels[level as usize].1.min(position);
                return Some(!lit);
            }
            if !self.is_cheap(self.trail.reason_of(lit)) {
                return None;
            }
            passed.push(lit.var());
            self.explain(lit, &mut causes);
            self.ticks += 4 + causes.len() as u64;
            for cause in causes.drain(..) {
                let (cause_level, mark) = (self.trail.level_of(cause), self.analysis.marks[cause.var().index()]);
                if cause_level == level {
                    open.push(self.trail.position_of(cause));
                } else if cause_level > u32::from(has_guard) && !matches!(mark, SEEN | REMOVABLE) {
                    let is_removable = mark != NEEDED && self.is_removable(cause, has_guard, scratch);
                    self.analysis.mark(cause.var(), if is_removable { REMOVABLE } else { NEEDED });
                    if !is_removable {
                        return None;
                    }
                }
            }
        }
    }

    #[inline]
    fn is_cheap(&self, reason: Reason) -> bool {
        match reason {
            Reason::None => false,
            Reason::Row(row) => self.rows[row].terms.len() <= LONGEST_MINIMISING_ROW,
            _ => true,
        }
    }

    /// Whether the other literals of the learned clause falsify this one.
    fn is_removable(&mut self, root: Lit, has_guard: bool, pending: &mut Vec<Lit>) -> bool {
        if !self.may_be_implied(root) {
            return false;
        }
        let free_level = u32::from(has_guard);
        pending.clear();
        self.analysis.path.push((root, 0));
        self.explain(!root, pending);
        while let Some(&(lit, floor)) = self.analysis.path.last() {
            self.ticks += 1;
            let Some(cause) = (pending.len() > floor).then(|| pending.pop()).flatten() else {
                self.analysis.path.pop();
                if lit != root {
                    self.analysis.mark(lit.var(), REMOVABLE);
                }
                continue;
            };
            let mark = self.analysis.marks[cause.var().index()];
            if matches!(mark, SEEN | REMOVABLE) || self.trail.level_of(cause) <= free_level {
                continue;
            }
            if mark == NEEDED || !self.may_be_implied(cause) {
                while let Some((lit, _)) = self.analysis.path.pop() {
                    if lit != root {
                        self.analysis.mark(lit.var(), NEEDED);
                    }
                }
                return false;
            }
            self.analysis.path.push((cause, pending.len()));
            self.explain(!cause, pending);
        }
        true
    }

    #[inline]
    fn may_be_implied(&self, lit: Lit) -> bool {
        let origin = self.trail.origins[lit.var().index()];
        let (stamp, earliest) = self.analysis.levels[origin.level as usize];
        stamp == self.analysis.stamp && origin.position > earliest && self.is_cheap(origin.reason)
    }
}
