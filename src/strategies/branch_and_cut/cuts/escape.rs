//! Cuts for a row with a big-M term, such as a soft constraint. In the LP a sliver of that *escape* pays for a whole
//! violation, as its coefficient must cover the loss of all other terms at once.
//!
//! The cut keeps only the terms that the point loses much of, and counts one for each clique of which at most one can be
//! lost. The escape need cover no more than those. Without cliques these are the row's disjunctive cuts (Balas 1979).

use super::{Conflicts, rows};
use crate::meter::Meter;
use crate::model::{Row, Term};

/// Terms of which at most one is false.
struct Group {
    clique: Option<u32>,
    largest: i64,
}

/// Chooses the terms of the cut, among those that are no escape. They are sorted by falling coefficients.
struct Selection<'a> {
    terms: &'a [Term],
    conflicts: &'a Conflicts,
    /// The escapes' share of the point.
    escaped: f64,
    /// By term: what the point loses of it, and whether a group has it.
    losses: Vec<f64>,
    is_kept: Vec<bool>,
    groups: Vec<Group>,
    /// What the groups lose beyond the escaped share of their largest coefficients.
    gain: f64,
}

impl Selection<'_> {
    fn cliques_of(&self, place: usize) -> impl ExactSizeIterator<Item = u32> {
        self.conflicts.memberships[!self.terms[place].lit].iter().copied()
    }

    /// The gain and the largest coefficient of a group of those terms that none has yet. The places are in order.
    fn weigh(&self, places: impl Iterator<Item = usize> + Clone) -> (f64, i64) {
        let left = places.filter(|&place| !self.is_kept[place]);
        let largest = left.clone().next().map_or(0, |first| self.terms[first].coefficient);
        (left.map(|place| self.losses[place]).sum::<f64>() - self.escaped * largest as f64, largest)
    }

    /// Returns whether the group gains anything, and so was added.
    fn add(&mut self, clique: Option<u32>, places: impl Iterator<Item = usize> + Clone) -> bool {
        let (gain, largest) = self.weigh(places.clone());
        if gain > 0.0 {
            places.for_each(|place| self.is_kept[place] = true);
            self.groups.push(Group { clique, largest });
            self.gain += gain;
        }
        gain > 0.0
    }

    /// The cliques that gain most go first, and then single terms.
    fn choose(&mut self, meter: &mut Meter) {
        let lost: Vec<usize> = (0..self.terms.len()).filter(|&place| self.losses[place] > 1e-6).collect();
        let mut members: Vec<(u32, usize)> =
            lost.iter().flat_map(|&place| self.cliques_of(place).map(move |clique| (clique, place))).collect();
        members.sort_unstable();
        meter.spend(4 * members.len() as u64);
        let mut cliques: Vec<&[(u32, usize)]> = members.chunk_by(|a, b| a.0 == b.0).collect();
        loop {
            cliques.retain(|clique| places(clique).filter(|&place| !self.is_kept[place]).count() > 1);
            let gains = cliques.iter().map(|clique| (self.weigh(places(clique)).0, clique));
            let Some((_, best)) = gains.max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            let work = cliques.iter().map(|clique| clique.len() as u64).sum();
            if !self.add(Some(best[0].0), places(best)) || !meter.spend(work) {
                break;
            }
        }
        for place in lost {
            let clique = self.cliques_of(place).max_by_key(|&clique| self.conflicts.cliques[clique as usize].len());
            self.add(clique, std::iter::once(place));
        }
    }

    /// The terms of the groups, and any other that comes for free because a group's clique has it.
    fn lifted(mut self, meter: &mut Meter) -> Vec<Term> {
        self.groups.sort_unstable_by_key(|group| group.clique);
        let group_of = |clique| self.groups.binary_search_by_key(&Some(clique), |group| group.clique).ok();
        let mut is_covered = |place: usize| {
            meter.spend(2 + 2 * self.cliques_of(place).len() as u64);
            let mut groups = self.cliques_of(place).filter_map(group_of);
            groups.any(|group| self.groups[group].largest >= self.terms[place].coefficient)
        };
        let kept = (0..self.terms.len()).filter(|&place| self.is_kept[place] || is_covered(place));
        kept.map(|place| self.terms[place]).collect()
    }
}

fn places(members: &[(u32, usize)]) -> impl Iterator<Item = usize> + Clone {
    members.iter().map(|member| member.1)
}

/// The escapes are the terms with the largest coefficient.
pub fn separate(row: &Row, conflicts: &Conflicts, point: &[f64], meter: &mut Meter) -> Option<Row> {
    let big = row.terms[0].coefficient;
    let (escapes, terms) = row.terms.split_at(row.terms.partition_point(|term| term.coefficient == big));
    let escaped: f64 = escapes.iter().map(|term| rows::value_of(term.lit, point)).sum();
    meter.spend(3 + escapes.len() as u64 / 2);
    (terms.len() > 1 && rows::is_fractional(escaped.min(1.0))).then_some(())?;

    let slack = Term::sum(terms) - row.degree;
    let losses: Vec<f64> =
        terms.iter().map(|term| term.coefficient as f64 * rows::value_of(!term.lit, point)).collect();
    meter.spend(10 + terms.len() as u64);
    (slack >= 0 && losses.iter().sum::<f64>() > slack as f64 + 1e-4).then_some(())?;

    let is_kept = vec![false; terms.len()];
    let mut selection = Selection { terms, conflicts, escaped, losses, is_kept, groups: Vec::new(), gain: 0.0 };
    selection.choose(meter);
    let excess = selection.groups.iter().map(|group| group.largest).sum::<i64>() - slack;
    (excess > 0 && selection.gain > slack as f64 * (1.0 - escaped) + 1e-4).then_some(())?;

    let mut kept = selection.lifted(meter);
    let degree = Term::sum(&kept) - slack;
    kept.extend(escapes.iter().map(|&term| Term { coefficient: excess.min(big), ..term }));
    rows::tidy(kept, degree)
}
