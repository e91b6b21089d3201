//! The AND/OR tree of all the assignments that some weights could make optimal.

use std::ops::Range;

use crate::model::Lit;

/// A sum of weights. The strategy only takes on costs whose total is below `NEVER`.
pub type Weight = u64;
pub const NEVER: Weight = Weight::MAX;

/// An independent set of variables, with a literal to branch on.
pub type PartId = u32;

/// A part with its literal true (side 0) or false (side 1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CaseId(u32);

impl CaseId {
    /// The whole formula, with no decision.
    pub const ROOT: Self = Self(0);

    pub fn of(part: PartId, side: u32) -> Self {
        Self(2 * part + side)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
struct Case {
    /// Its least cost under the weights of the last refresh. `NEVER` if it is infeasible, needless or unexplored.
    cost: Weight,
    /// The cost literals that the decision forces, and the parts that are left.
    paid: Range<u32>,
    parts: Range<PartId>,
}

const BLANK: Case = Case { cost: NEVER, paid: 0..0, parts: 0..0 };

/// A case comes before the cases of its parts.
pub struct Tree {
    cases: Vec<Case>,
    /// By part.
    branches: Vec<Lit>,
    paid: Vec<Lit>,
}

impl Tree {
    pub fn new() -> Self {
        Self { cases: vec![BLANK; 2], branches: vec![Lit::default()], paid: Vec::new() }
    }

    pub fn cost(&self, case: CaseId) -> Weight {
        self.cases[case.index()].cost
    }

    pub fn cheaper_case(&self, part: PartId) -> CaseId {
        CaseId::of(part, u32::from(self.cost(CaseId::of(part, 1)) < self.cost(CaseId::of(part, 0))))
    }

    pub fn decision(&self, case: CaseId) -> Lit {
        self.branches[case.index() / 2].signed(case.0.is_multiple_of(2))
    }

    pub fn parts(&self, case: CaseId) -> Range<PartId> {
        self.cases[case.index()].parts.clone()
    }

    /// Records what a case pays, and a new part for each of the `branches`.
    pub fn explore(&mut self, case: CaseId, paid: impl Iterator<Item = Lit>, branches: impl Iterator<Item = Lit>) {
        let (first_paid, first_part) = (self.paid.len() as u32, self.branches.len() as u32);
        self.paid.extend(paid);
        self.branches.extend(branches);
        self.cases.resize(2 * self.branches.len(), BLANK);
        let (paid, parts) = (first_paid..self.paid.len() as u32, first_part..self.branches.len() as u32);
        self.cases[case.index()] = Case { cost: 0, paid, parts };
    }

    /// Works out a case's cost from those of its parts.
    #[inline]
    pub fn refresh(&mut self, case: CaseId, weight: impl Fn(Lit) -> Weight) {
        let Case { cost, paid, parts } = self.cases[case.index()].clone();
        if cost != NEVER {
            let own = self.paid[paid.start as usize..paid.end as usize].iter().map(|&lit| weight(lit)).sum();
            let parts = parts.map(|part| self.cost(self.cheaper_case(part)));
            self.cases[case.index()].cost = parts.fold(own, Weight::saturating_add);
        }
    }

    /// Refreshes the last few of the first `stale` cases, children first. Returns the work done.
    pub fn refresh_some(&mut self, stale: &mut u32, weights: &[Weight]) -> u64 {
        let cases = stale.saturating_sub(1024)..*stale;
        *stale = cases.start;
        let work = cases.len() * (1 + self.paid.len() / self.cases.len() / 8);
        cases.rev().for_each(|index| self.refresh(CaseId(index), |lit| weights[lit.index()]));
        work as u64
    }

    pub fn case_count(&self) -> u32 {
        self.cases.len() as u32
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.cases[..]) + 4 * (self.branches.len() + self.paid.len())
    }
}
