//! A true literal for each hard clause. Only when that one turns false is the clause read again.

use crate::model::Lit;

const NONE: u32 = u32::MAX;

/// A clause's place in the list of its witness.
#[derive(Clone, Copy, Debug)]
struct Link {
    witness: Lit,
    previous: u32,
    next: u32,
}

#[derive(Debug, Default)]
pub struct Witnesses {
    /// By literal: the first clause that it is the witness of.
    first: Vec<u32>,
    links: Vec<Link>,
}

impl Witnesses {
    /// The number of clauses.
    pub fn len(&self) -> usize {
        self.links.len()
    }

    pub fn truncate(&mut self, len: usize) {
        while self.len() > len
            && let Some(Link { witness, previous, next }) = self.links.last().copied()
        {
            match previous {
                NONE => self.first[witness.index()] = next,
                _ => self.links[previous as usize].next = next,
            }
            if next != NONE {
                self.links[next as usize].previous = previous;
            }
            self.links.pop();
        }
    }

    /// Finds witnesses for the clauses that lost theirs to `changes`, and for new ones up to `len`. A clause that has
    /// none is the error, after which the lists are unusable.
    pub fn renew(
        &mut self,
        changes: &[Lit],
        len: usize,
        var_count: usize,
        witness_of: impl Fn(usize) -> Option<Lit>,
    ) -> Result<(), usize> {
        self.first.resize(2 * var_count, NONE);
        for &lit in changes {
            let mut next = std::mem::replace(&mut self.first[(!lit).index()], NONE);
            while next != NONE {
                let clause = next as usize;
                next = self.links[clause].next;
                self.links[clause] = self.link(clause, witness_of(clause).ok_or(clause)?);
            }
        }
        for clause in self.len()..len {
            let link = self.link(clause, witness_of(clause).ok_or(clause)?);
            self.links.push(link);
        }
        Ok(())
    }

    fn link(&mut self, clause: usize, witness: Lit) -> Link {
        let next = std::mem::replace(&mut self.first[witness.index()], clause as u32);
        if next != NONE {
            self.links[next as usize].previous = clause as u32;
        }
        Link { witness, previous: NONE, next }
    }

    pub fn memory(&self) -> usize {
        4 * self.first.len() + 12 * self.len()
    }
}
