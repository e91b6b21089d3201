//! The conflict graph, stored as cliques: sets of literals of which at most one is true.

use super::groups::Groups;
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{FlatLists, Lit, Row};

/// How many cliques a row may give beyond its largest.
const EXTRA_CLIQUES: usize = 16;

pub struct Conflicts {
    pub cliques: FlatLists<Lit>,
    /// By clique: the row that it comes from.
    pub sources: Vec<u32>,
    pub memberships: Groups<u32>,
    stamps: Vec<u64>,
    stamp: u64,
    pub work: u64,
}

impl Conflicts {
    /// If the solve is stopped, some conflicts are missing.
    pub fn new<'a>(columns: usize, rows: impl Iterator<Item = &'a Row>, meter: &mut Meter) -> Self {
        let (mut cliques, mut sources, mut clique) = (FlatLists::default(), Vec::new(), Vec::new());
        for (row, source) in rows.zip(0..).take_while(|(row, _)| proceed(5 + row.terms.len(), meter)) {
            let (terms, slack) = (&row.terms, row.sum() - row.degree);
            let size =
                1 + terms.windows(2).take_while(|pair| pair[0].coefficient + pair[1].coefficient > slack).count();
            for last in (size - 1..terms.len()).take(1 + EXTRA_CLIQUES) {
                let others = terms[..size - 1].iter();
                let others = others.take_while(|term| term.coefficient + terms[last].coefficient > slack);
                clique.clear();
                clique.extend(others.chain([&terms[last]]).map(|term| !term.lit));
                if clique.len() < 2 {
                    break;
                }
                cliques.push(&clique);
                sources.push(source);
            }
        }
        let memberships = Groups::new(columns, &cliques, |clique, lit| (lit, clique), meter);
        Self { cliques, sources, memberships, stamps: vec![0; 2 * columns], stamp: 0, work: 0 }
    }

    /// Stamps the neighbours of a literal, and visits each of them once.
    fn stamp_neighbours(&mut self, lit: Lit, mut visit: impl FnMut(Lit)) {
        self.stamp += 1;
        self.stamps[lit.index()] = self.stamp;
        for &clique in &self.memberships[lit] {
            let members = &self.cliques[clique as usize];
            self.work += 4 + members.len() as u64;
            for &other in members {
                if std::mem::replace(&mut self.stamps[other.index()], self.stamp) != self.stamp {
                    visit(other);
                }
            }
        }
        self.stamps[lit.index()] = 0;
    }

    /// Grows a clique until it is maximal, preferring literals with a high `merit`. No variable is added twice.
    pub fn extend(&mut self, clique: &mut Vec<Lit>, merit: impl Fn(&Self, Lit) -> f64) {
        clique.sort_unstable_by_key(|&lit| (self.memberships[lit].len(), lit));
        let mut candidates = Vec::new();
        self.stamp_neighbours(clique[0], |other| candidates.push(other));
        let mut next = 1;
        while !candidates.is_empty() {
            if next == clique.len() {
                let best = candidates.iter().max_by(|&&a, &&b| merit(self, a).total_cmp(&merit(self, b)));
                clique.extend(best);
            }
            self.stamp_neighbours(clique[next], |_| {});
            self.work += 3 * candidates.len() as u64;
            candidates.retain(|other| self.stamps[other.index()] == self.stamp);
            next += 1;
        }
    }

    pub fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.work) / 3
    }
}
