//! A true literal for each hard clause. Only when that one turns false is the clause read again.

use crate::model::{FlatLists, Lit, Literal};

const NONE: u32 = u32::MAX;

/// A clause's place in the list of its witness.
#[derive(Clone, Copy, Debug)]
struct Link {
    witness: Lit,
    /// Where that stands in the clause.
    place: u32,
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
            && let Some(Link { witness, previous, next, .. }) = self.links.last().copied()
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

    /// Finds witnesses for the clauses that lost theirs to `changes`, and for new ones. A clause that has
    /// none is the error, after which the lists are unusable. `true_lit` reads a literal of the `clauses`.
    pub fn renew(
        &mut self,
        changes: &[Lit],
        clauses: &FlatLists<Literal>,
        var_count: usize,
        true_lit: impl Fn(Literal) -> Option<Lit>,
    ) -> Result<(), usize> {
        // The search goes round from the last witness, so that a long clause does not return to fickle ones.
        let witness_of = |clause: usize, start: usize| {
            let literals = &clauses[clause];
            for places in [start..literals.len(), 0..start] {
                for (&literal, place) in literals[places.clone()].iter().zip(places) {
                    if let Some(witness) = true_lit(literal) {
                        return Ok((witness, place as u32));
                    }
                }
            }
            Err(clause)
        };
        self.first.resize(2 * var_count, NONE);
        for &lit in changes {
            let mut next = std::mem::replace(&mut self.first[(!lit).index()], NONE);
            while next != NONE {
                let clause = next as usize;
                next = self.links[clause].next;
                self.links[clause] = self.link(clause, witness_of(clause, self.links[clause].place as usize)?);
            }
        }
        for clause in self.len()..clauses.len() {
            let link = self.link(clause, witness_of(clause, 0)?);
            self.links.push(link);
        }
        Ok(())
    }

    fn link(&mut self, clause: usize, (witness, place): (Lit, u32)) -> Link {
        let next = std::mem::replace(&mut self.first[witness.index()], clause as u32);
        if next != NONE {
            self.links[next as usize].previous = clause as u32;
        }
        Link { witness, place, previous: NONE, next }
    }

    pub fn memory(&self) -> usize {
        4 * self.first.len() + size_of_val(&self.links[..])
    }
}
