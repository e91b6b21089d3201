//! Clauses of three or more literals, packed into one array, and watches with a blocking literal (Chu, Harwood and
//! Stuckey 2009). Binary clauses live in the watch lists alone.

use super::parameters::{CORE_TIER, MIDDLE_TIER};
use crate::model::Lit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClauseRef(u32);

#[derive(Clone, Copy, Debug)]
pub struct Watch {
    /// Another literal of the clause: while it is true the clause need not be read.
    pub blocker: Lit,
    pub clause: ClauseRef,
}

impl ClauseRef {
    pub const BINARY: Self = Self(u32::MAX);

    #[inline]
    pub fn offset(self) -> usize {
        self.0 as usize
    }
}

/// A clause starts with its length, its [`Tag`], and where the last search for a watch ended.
pub const HEADER: usize = 3;
pub const SEARCH_START: usize = 2;

#[derive(Clone, Copy, Debug, Default)]
pub struct Tag {
    /// The number of decision levels in a learned clause; 0 for a clause that must be kept.
    pub glue: u8,
    /// How many more reductions the clause survives without being used.
    pub grace: u8,
    pub vivified: bool,
    pub deleted: bool,
}

impl Tag {
    pub fn learned(glue: u32) -> Self {
        let mut tag = Self { glue: glue.clamp(1, 255) as u8, ..Self::default() };
        tag.refresh();
        tag
    }

    /// Records a use.
    pub fn refresh(&mut self) {
        self.grace = match self.glue {
            glue if glue <= CORE_TIER.0 => CORE_TIER.1,
            glue if glue <= MIDDLE_TIER.0 => MIDDLE_TIER.1,
            _ => 1,
        };
    }
}

#[derive(Default)]
pub struct Arena {
    pub cells: Vec<Lit>,
    count: usize,
}

impl Arena {
    pub fn push(&mut self, lits: &[Lit], tag: Tag) -> ClauseRef {
        let clause = ClauseRef(u32::try_from(self.cells.len()).expect("the clause arena holds 16 GiB"));
        self.cells.extend([Lit::from_index(lits.len()), Lit(0), Lit(2)]);
        self.cells.extend_from_slice(lits);
        self.set_tag(clause, tag);
        self.count += 1;
        clause
    }

    #[inline]
    pub fn lits(&self, clause: ClauseRef) -> &[Lit] {
        &self.cells[clause.offset() + HEADER..][..self.cells[clause.offset()].index()]
    }

    #[inline]
    pub fn tag(&self, clause: ClauseRef) -> Tag {
        let [glue, grace, vivified, deleted] = self.cells[clause.offset() + 1].0.to_le_bytes();
        Tag { glue, grace, vivified: vivified != 0, deleted: deleted != 0 }
    }

    #[inline]
    pub fn set_tag(&mut self, clause: ClauseRef, tag: Tag) {
        let bytes = [tag.glue, tag.grace, tag.vivified.into(), tag.deleted.into()];
        self.cells[clause.offset() + 1] = Lit(u32::from_le_bytes(bytes));
    }

    /// The clause keeps propagating, which is sound, until the next compaction.
    pub fn delete(&mut self, clause: ClauseRef) {
        self.set_tag(clause, Tag { deleted: true, ..self.tag(clause) });
    }

    /// The clauses that are not deleted, oldest first.
    pub fn refs(&self) -> impl Iterator<Item = ClauseRef> {
        let within = |offset: usize| (offset < self.cells.len()).then_some(ClauseRef(offset as u32));
        std::iter::successors(within(0), move |&clause| within(clause.offset() + HEADER + self.lits(clause).len()))
            .filter(|&clause| !self.tag(clause).deleted)
    }

    /// Drops deleted clauses. Returns what tells where the others went.
    pub fn compact(&mut self) -> impl Fn(ClauseRef) -> Option<ClauseRef> + use<> {
        let mut old = std::mem::take(self);
        self.cells.reserve(old.cells.len());
        for clause in old.refs().collect::<Vec<_>>() {
            let moved = self.push(old.lits(clause), old.tag(clause));
            old.cells[clause.offset() + SEARCH_START] = Lit(moved.0);
        }
        move |clause| (!old.tag(clause).deleted).then(|| ClauseRef(old.cells[clause.offset() + SEARCH_START].0))
    }

    pub fn words(&self) -> usize {
        self.cells.len()
    }

    pub fn clause_count(&self) -> usize {
        self.count
    }
}
