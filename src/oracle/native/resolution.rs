//! Bounded variable elimination with subsumption and gate detection (Eén and Biere 2005), on a set of clauses alone.

use super::eliminate::Record;
use super::parameters::{LONGEST_RESOLVENT, LONGEST_SUBSUMPTION_SEARCH, MOST_OCCURRENCES};
use crate::meter::Meter;
use crate::model::{FlatLists, Lit, Var};

pub struct Resolver {
    /// Removed ones too. One allocation, because freeing a million small ones would delay a stop.
    clauses: FlatLists<Lit>,
    /// By clause: a bit for each of its variables.
    signatures: Vec<u64>,
    is_live: Vec<bool>,
    /// By literal; may name removed clauses.
    occurrences: Vec<Vec<u32>>,
    marked: Vec<bool>,
    /// Clauses that have yet to be tried as subsumers.
    fresh: Vec<u32>,
    /// By variable: a clause with it has changed since it was last tried.
    touched: Vec<bool>,
    ticks: u64,
    charged: u64,
}

fn signature(lits: &[Lit]) -> u64 {
    lits.iter().fold(0, |bits, lit| bits | 1 << (lit.var().0 % 64))
}

impl Resolver {
    pub fn new(var_count: usize) -> Self {
        let (occurrences, marked) = (vec![Vec::new(); 2 * var_count], vec![false; 2 * var_count]);
        Self {
            clauses: FlatLists::default(),
            signatures: Vec::new(),
            is_live: Vec::new(),
            occurrences,
            marked,
            fresh: Vec::new(),
            touched: vec![true; var_count],
            ticks: 0,
            charged: 0,
        }
    }

    pub fn add(&mut self, lits: &[Lit]) {
        let id = self.clauses.len() as u32;
        lits.iter().for_each(|lit| self.occurrences[lit.index()].push(id));
        self.fresh.push(id);
        self.clauses.push(lits);
        self.signatures.push(signature(lits));
        self.is_live.push(true);
    }

    pub fn clauses(&self) -> impl Iterator<Item = &[Lit]> {
        self.clauses.iter().zip(&self.is_live).filter_map(|(clause, is_live)| is_live.then_some(clause))
    }

    /// The work that `eliminate` has charged.
    pub fn charged(&self) -> u64 {
        self.charged
    }

    /// Eliminates free variables, the cheapest first, for as long as the meter allows.
    pub fn eliminate(&mut self, is_free: impl Fn(Var) -> bool, meter: &mut Meter) -> Vec<Record> {
        let mut records = Vec::new();
        self.subsume(meter);
        loop {
            let mut candidates: Vec<Var> = (0..self.touched.len()).map(Var::from_index).collect();
            candidates.retain(|&var| std::mem::take(&mut self.touched[var.index()]) && is_free(var));
            let count = |lit: Lit| self.occurrences[lit.index()].len();
            candidates.sort_by_cached_key(|var| count(var.lit(true)) * count(var.lit(false)));
            self.ticks += self.touched.len() as u64 / 4 + 4 * candidates.len() as u64;
            if candidates.is_empty() {
                return records;
            }
            for var in candidates {
                if !self.charge(meter) {
                    return records;
                }
                records.extend(self.try_variable(var));
                self.subsume(meter);
            }
        }
    }

    fn charge(&mut self, meter: &mut Meter) -> bool {
        meter.spend(self.ticks - std::mem::replace(&mut self.charged, self.ticks))
    }

    fn lits(&self, id: u32) -> &[Lit] {
        if self.is_live[id as usize] { &self.clauses[id as usize] } else { &[] }
    }

    fn remove(&mut self, id: u32) -> &[Lit] {
        let lits = if std::mem::take(&mut self.is_live[id as usize]) { &self.clauses[id as usize] } else { &[] };
        self.signatures[id as usize] = 0;
        lits.iter().for_each(|lit| self.touched[lit.var().index()] = true);
        lits
    }

    fn set_marks(&mut self, id: u32, value: bool) {
        if self.is_live[id as usize] {
            self.clauses[id as usize].iter().for_each(|lit| self.marked[lit.index()] = value);
        }
    }

    fn live(&mut self, lit: Lit) -> Vec<u32> {
        self.ticks += 2 + self.occurrences[lit.index()].len() as u64 / 2;
        self.occurrences[lit.index()].retain(|&id| self.is_live[id as usize]);
        self.occurrences[lit.index()].clone()
    }

    /// Lets each fresh clause remove the clauses that it subsumes, and shorten those that it nearly does.
    fn subsume(&mut self, meter: &mut Meter) {
        while self.charge(meter)
            && let Some(id) = self.fresh.pop()
        {
            let count = |var: &Var| {
                self.occurrences[var.lit(true).index()].len() + self.occurrences[var.lit(false).index()].len()
            };
            let (bits, len) = (self.signatures[id as usize], self.lits(id).len());
            let rarest = self.lits(id).iter().map(|lit| lit.var()).min_by_key(count);
            let Some(rarest) = rarest.filter(|var| len == 1 || count(var) <= LONGEST_SUBSUMPTION_SEARCH) else {
                continue;
            };
            self.ticks += 4 + (len + count(&rarest) / 3) as u64;
            let near =
                [true, false].into_iter().flat_map(|value| &self.occurrences[rarest.lit(value).index()]).copied();
            let near: Vec<u32> =
                near.filter(|&other| other != id && bits & !self.signatures[other as usize] == 0).collect();
            self.set_marks(id, true);
            for other in near {
                let lits = self.lits(other);
                let shared = lits.iter().filter(|lit| self.marked[lit.index()]).count();
                let opposed = lits.iter().position(|&lit| self.marked[(!lit).index()]);
                self.ticks += 3 + lits.len() as u64 / 3;
                if shared == len {
                    self.remove(other);
                } else if let Some(index) = opposed.filter(|_| shared + 1 == len) {
                    let mut lits = self.remove(other).to_vec();
                    lits.swap_remove(index);
                    self.ticks += 10 + 2 * lits.len() as u64;
                    self.add(&lits);
                }
            }
            self.set_marks(id, false);
        }
    }

    /// Replaces a variable's clauses by their resolvents, unless there would be more of those.
    fn try_variable(&mut self, var: Var) -> Option<Record> {
        let sides = [true, false].map(|value| self.live(var.lit(value)));
        let count = sides[0].len() + sides[1].len();
        if count == 0 || count > MOST_OCCURRENCES {
            return None;
        }
        let gate =
            self.gate(var.lit(true), &sides[0], &sides[1]).or_else(|| self.gate(var.lit(false), &sides[1], &sides[0]));
        let mut resolvents = Vec::new();
        for &left in &sides[0] {
            // With a definition, resolvents within it or within the rest follow from the others.
            let is_crossing =
                |right: &&u32| gate.as_ref().is_none_or(|gate| gate.contains(&left) != gate.contains(right));
            self.set_marks(left, true);
            let fits = sides[1].iter().filter(is_crossing).all(|&right| {
                self.ticks += 2 + self.lits(right).len() as u64 / 2;
                let added = self.lits(right).iter().filter(|lit| lit.var() != var && !self.marked[lit.index()]);
                if added.clone().any(|&lit| self.marked[(!lit).index()]) {
                    return true;
                }
                let resolvent: Vec<Lit> =
                    self.lits(left).iter().filter(|lit| lit.var() != var).chain(added).copied().collect();
                let is_short =
                    resolvent.len() <= LONGEST_RESOLVENT.max(self.lits(left).len()).max(self.lits(right).len());
                self.ticks += 6 + resolvent.len() as u64 / 2;
                resolvents.push(resolvent);
                is_short && resolvents.len() <= count
            });
            self.set_marks(left, false);
            if !fits {
                return None;
            }
        }
        let mut clauses = FlatLists::default();
        sides.iter().flatten().for_each(|&id| clauses.push(self.remove(id)));
        self.ticks += 20 + 2 * clauses.item_count() as u64;
        resolvents.iter().for_each(|resolvent| self.add(resolvent));
        Some(Record { var, clauses, positives: sides[0].len() })
    }

    /// The clauses that define `output` as a conjunction: a long one with it, and a binary one against it for each input.
    fn gate(&mut self, output: Lit, with: &[u32], against: &[u32]) -> Option<Vec<u32>> {
        let input = |id: u32| if let [a, b] = *self.lits(id) { Some((Lit(a.0 ^ b.0 ^ (!output).0), id)) } else { None };
        let mut inputs: Vec<(Lit, u32)> = against.iter().filter_map(|&id| input(id)).collect();
        inputs.sort_unstable();
        let implying = |lit: Lit| inputs.binary_search_by_key(&!lit, |input| input.0).ok().map(|index| inputs[index].1);
        let parts =
            |&id: &u32| self.lits(id).iter().map(|&lit| if lit == output { Some(id) } else { implying(lit) }).collect();
        let gate = with.iter().filter(|&&id| self.lits(id).len() <= inputs.len() + 1).find_map(parts);
        self.ticks += 4 + (with.len() + 2 * against.len()) as u64;
        gate
    }
}
