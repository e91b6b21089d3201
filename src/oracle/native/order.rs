//! What to decide next: the most active variable (VSIDS: Moskewicz, Madigan, Zhao, Zhang and Malik 2001), with its
//! guided, target (Biere and Fleury 2020) or saved value (Pipatsrisawat and Darwiche 2007).

use crate::model::{Lit, Var};

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Phases {
    saved: bool,
    /// From the longest trail without a conflict.
    target: Option<bool>,
    guided: Option<bool>,
}

pub struct Order {
    activity: Vec<f64>,
    increment: f64,
    /// A binary heap that holds at least every unassigned variable.
    heap: Vec<(f64, Var)>,
    slots: Vec<u32>,
    phases: Vec<Phases>,
    target_len: usize,
    /// Breaks ties among variables that have not been in a conflict. Seed 0 keeps their order.
    shuffle: Option<fastrand::Rng>,
}

impl Order {
    pub fn new(seed: u64) -> Self {
        Self {
            activity: Vec::new(),
            increment: 1.0,
            heap: Vec::new(),
            slots: Vec::new(),
            phases: Vec::new(),
            target_len: 0,
            shuffle: (seed != 0).then(|| fastrand::Rng::with_seed(seed)),
        }
    }

    pub fn add_var(&mut self) {
        self.activity.push(self.shuffle.as_mut().map_or(0.0, |random| random.f64() * 1e-6));
        self.slots.push(ABSENT);
        self.phases.push(Phases::default());
        self.insert(Var::from_index(self.slots.len() - 1));
    }

    #[inline]
    pub fn insert(&mut self, var: Var) {
        if self.slots[var.index()] == ABSENT {
            self.heap.push((self.activity[var.index()], var));
            self.sift_up(self.heap.len() - 1);
        }
    }

    pub fn activity(&self, var: Var) -> f64 {
        self.activity[var.index()]
    }

    pub fn bump(&mut self, var: Var) {
        self.bump_by(var, 1.0);
    }

    pub fn bump_by(&mut self, var: Var, share: f64) {
        self.activity[var.index()] += share * self.increment;
        let slot = self.slots[var.index()];
        if slot != ABSENT {
            self.heap[slot as usize].0 = self.activity[var.index()];
            self.sift_up(slot as usize);
        }
    }

    pub fn decay(&mut self, factor: f64) {
        self.increment /= factor;
        if self.increment > 1e150 {
            self.activity.iter_mut().chain(self.heap.iter_mut().map(|entry| &mut entry.0)).for_each(|a| *a *= 1e-150);
            self.increment *= 1e-150;
        }
    }

    /// The most active unassigned variable. There must be one.
    pub fn best(&mut self, is_open: impl Fn(Var) -> bool, ticks: &mut u64) -> Var {
        loop {
            let var = self.heap[0].1;
            if is_open(var) {
                return var;
            }
            self.slots[var.index()] = ABSENT;
            self.heap.swap_remove(0);
            *ticks += if self.heap.is_empty() { 1 } else { 2 + self.sift_down() / 2 };
        }
    }

    pub fn phase(&self, var: Var, follow_target: bool) -> Lit {
        let phases = self.phases[var.index()];
        var.lit(phases.guided.or(phases.target.filter(|_| follow_target)).unwrap_or(phases.saved))
    }

    #[inline]
    pub fn save_phase(&mut self, lit: Lit) {
        self.phases[lit.var().index()].saved = lit.is_positive();
    }

    pub fn guide(&mut self, lit: Lit) {
        self.phases[lit.var().index()].guided = Some(lit.is_positive());
    }

    pub fn drop_guides(&mut self) {
        self.phases.iter_mut().for_each(|phases| phases.guided = None);
    }

    /// Takes these literals as the target if there are more of them than in the last one. Returns how many it took.
    pub fn offer_target(&mut self, lits: &[Lit]) -> usize {
        if lits.len() <= self.target_len {
            return 0;
        }
        lits.iter().for_each(|lit| self.phases[lit.var().index()].target = Some(lit.is_positive()));
        self.target_len = lits.len();
        lits.len()
    }

    pub fn reset_target(&mut self) {
        self.target_len = 0;
    }

    fn sift_up(&mut self, mut slot: usize) {
        let entry = self.heap[slot];
        while slot > 0 && self.heap[(slot - 1) / 2].0 < entry.0 {
            self.place(slot, self.heap[(slot - 1) / 2]);
            slot = (slot - 1) / 2;
        }
        self.place(slot, entry);
    }

    /// Returns how far the root sank.
    fn sift_down(&mut self) -> u64 {
        let (entry, mut slot, mut depth) = (self.heap[0], 0, 0);
        while let Some(left) = self.heap.get(2 * slot + 1) {
            let child = 2 * slot + 1 + usize::from(self.heap.get(2 * slot + 2).is_some_and(|right| right.0 > left.0));
            if self.heap[child].0 <= entry.0 {
                break;
            }
            self.place(slot, self.heap[child]);
            (slot, depth) = (child, depth + 1);
        }
        self.place(slot, entry);
        depth
    }

    #[inline]
    fn place(&mut self, slot: usize, entry: (f64, Var)) {
        self.heap[slot] = entry;
        self.slots[entry.1.index()] = slot as u32;
    }
}
