//! What a new call does to the kept relaxation: new weights, new at-most-one constraints, and shedding what is dead.

use super::Oll;
use super::encoding::Encoding;
use super::ledger::{Fact, Ledger};
use super::parameters::*;
use crate::meter::Meter;
use crate::model::{Cost, Formula, Lit};
use crate::options::Techniques;
use crate::strategy::cliques::Exclusions;
use crate::strategy::{Mirror, Task, new_oracle};

#[derive(Default)]
pub struct Edits {
    costs_version: u64,
    /// Weights changed since cliques were last looked for, and whether there were any then.
    changes: usize,
    had_cliques: bool,
    formula_size: usize,
    /// The size of ledger and encoding at which to look for dead cores again.
    next_check: usize,
}

impl Oll {
    /// Returns whether few weights have changed.
    pub(super) fn update_weights(&mut self, task: &Task, meter: &mut Meter) -> bool {
        let costs = task.formula.costs();
        let mut changes = 0;
        for var in costs.changes_since(std::mem::replace(&mut self.edits.costs_version, costs.version())) {
            for lit in [var.lit(false), var.lit(true)] {
                let old = self.ledger.set_weight(lit, costs.weight(lit), &mut meter.stats);
                if old != costs.weight(lit) {
                    self.levels.replace(old, costs.weight(lit));
                    changes += 1;
                }
            }
            meter.spend(20);
        }
        self.levels.refresh();
        self.edits.changes += changes;
        SMALL_CHANGE_RARITY * changes <= costs.len()
    }

    pub(super) fn add_cliques(&mut self, task: &Task, meter: &mut Meter) {
        let (edits, formula) = (&mut self.edits, task.formula);
        let share = if edits.had_cliques { CLIQUE_REFRESH_RARITY } else { 1 };
        let is_due = share * edits.changes >= formula.costs().len() || formula.size() >= 2 * edits.formula_size;
        if !is_due || !task.options.uses(Techniques::AT_MOST_ONE) || task.board.is_closed() {
            return;
        }
        let (ledger, levels) = (&mut self.ledger, &self.levels);
        let class = |weight: Cost| levels.ceiling(weight);
        let exclusions = Exclusions::find(&mut self.encoding.mirror, task, meter);
        let cliques = exclusions.cover(|lit| free(ledger, lit), class, SMALLEST_CLIQUE, meter);
        edits.had_cliques |= !cliques.is_empty();
        (edits.changes, edits.formula_size) = (0, formula.size());
        for clique in cliques {
            add_count(&clique, clique.len() - 1, ledger, meter);
        }
        for cycle in exclusions.odd_cycles(|lit| free(ledger, lit), ODD_CYCLE_EFFORT, meter) {
            add_count(&cycle, cycle.len().div_ceil(2), ledger, meter);
        }
        pack_clauses(ledger, task.formula, meter);
        task.board.raise_lower(ledger.lower());
    }

    /// Starts a new oracle once the counters of undone cores outweigh everything that is alive.
    pub(super) fn shed_dead_cores(&mut self, task: &Task, meter: &mut Meter) {
        let slack = DEAD_CLAUSES_TOLERATED.get(meter.tuning);
        let size = self.encoding.size + self.ledger.cores.len();
        if size < self.edits.next_check {
            return;
        }
        let sizes = self.encoding.sizes.iter().copied().chain(std::iter::repeat(0));
        let live: usize =
            self.ledger.cores.iter().zip(sizes).filter(|entry| entry.0.amount > 0).map(|entry| 1 + entry.1).sum();
        meter.spend(self.ledger.cores.len() as u64);
        self.edits.next_check = size + size / 8 + slack;
        if size - live > live + slack + task.formula.size() / LITERALS_PER_DEAD_CLAUSE.get(meter.tuning) {
            let too_many = self.ledger.cores.len() > UNDONE_CORE_RATIO * (self.ledger.applied_count() as usize + slack);
            self.ledger = self.ledger.compacted(if too_many { 1 } else { UNDONE_CORE_LIFETIME.get(meter.tuning) });
            self.encoding = Encoding::new(Mirror::new(new_oracle(task.options)));
            (self.assumptions, self.preferences) = Default::default();
            self.edits.next_check = 2 * (live + self.ledger.cores.len()) + slack;
            meter.stats.rebuilds += 1;
        }
    }
}

fn free(ledger: &Ledger, lit: Lit) -> Cost {
    ledger.node_of(lit).map_or(0, |node| ledger.nodes[node].free())
}

/// Records that at least so many of these cost literals are paid.
fn add_count(lits: &[Lit], least: usize, ledger: &mut Ledger, meter: &mut Meter) {
    let members = lits.iter().filter_map(|&lit| ledger.node_of(lit)).collect();
    meter.stats.cores_found += 1;
    ledger.add(Fact { members, least, ..Fact::default() }, &mut meter.stats);
}

/// A clause of cost literals alone is a core. Those that overlap the fewest others go first, to fit in the most.
fn pack_clauses(ledger: &mut Ledger, formula: &Formula, meter: &mut Meter) {
    // Unequal weights are left to stratification, which splinters them less.
    let is_even = |ledger: &Ledger, clause: &[Lit]| {
        clause.first().is_some_and(|&first| clause.iter().all(|&lit| free(ledger, lit) == free(ledger, first).max(1)))
    };
    let mut clauses: Vec<&[Lit]> = formula.clauses().iter().filter(|clause| is_even(ledger, clause)).collect();
    let mut counts = vec![0_usize; formula.var_count()];
    clauses.iter().copied().flatten().for_each(|lit| counts[lit.var().index()] += 1);
    clauses.sort_by_cached_key(|clause| clause.iter().map(|lit| counts[lit.var().index()]).sum::<usize>());
    meter.spend((2 * formula.clauses().len() + 20 * clauses.len()) as u64);
    for clause in clauses {
        if is_even(ledger, clause) {
            add_count(clause, 1, ledger, meter);
        }
    }
}
