//! Which of a stack of constraints mention each variable.

use crate::model::{Lit, Var};

#[derive(Debug)]
struct Occurrence {
    owner: u32,
    var: Var,
    /// The variable's next older entry, plus one.
    older: u32,
}

#[derive(Debug, Default)]
pub struct Occurrences {
    /// By variable: its newest entry, plus one.
    newest: Vec<u32>,
    entries: Vec<Occurrence>,
    /// By constraint: whether the query in hand has listed it.
    is_listed: Vec<bool>,
}

impl Occurrences {
    /// The number of constraints.
    pub fn len(&self) -> usize {
        self.is_listed.len()
    }

    /// Adds a constraint. Its variables follow through `mention`.
    pub fn push(&mut self) {
        self.is_listed.push(false);
    }

    pub fn mention(&mut self, var: Var) {
        if var.index() >= self.newest.len() {
            self.newest.resize(var.index() + 1, 0);
        }
        let older = std::mem::replace(&mut self.newest[var.index()], self.entries.len() as u32 + 1);
        self.entries.push(Occurrence { owner: self.len() as u32 - 1, var, older });
    }

    pub fn truncate(&mut self, len: usize) {
        self.is_listed.truncate(len);
        while let Some(entry) = self.entries.pop_if(|entry| entry.owner as usize >= len) {
            self.newest[entry.var.index()] = entry.older;
        }
    }

    /// The constraints that mention a variable of these literals, each once.
    pub fn of(&mut self, lits: &[Lit]) -> Vec<usize> {
        let mut owners = Vec::new();
        for lit in lits {
            let mut next = self.newest.get(lit.var().index()).copied().unwrap_or(0);
            while let Some(entry) = next.checked_sub(1).map(|index| &self.entries[index as usize]) {
                if !std::mem::replace(&mut self.is_listed[entry.owner as usize], true) {
                    owners.push(entry.owner as usize);
                }
                next = entry.older;
            }
        }
        owners.iter().for_each(|&owner| self.is_listed[owner] = false);
        owners
    }

    pub fn memory(&self) -> usize {
        4 * self.newest.len() + 12 * self.entries.len() + self.len()
    }
}
