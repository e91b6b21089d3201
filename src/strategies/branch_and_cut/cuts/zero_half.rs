//! Zero-half cuts (Caprara and Fischetti), which include the odd-cycle inequalities: half the sum of rows that are
//! nearly tight, whose coefficients are even and whose degree is odd.
//!
//! Elimination modulo two, rarest column first, turns rows into sums with at most two odd columns. Those are the edges
//! of a graph, whose short odd cycles are the cuts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::parity::{Parity, symmetric_difference};
use super::rounding::nearer_side;
use super::{Combiner, Constraint, Round, odd_cycles, rows};
use crate::meter::Meter;
use crate::strategies::branch_and_cut::parameters::*;

/// Columns are measured from their nearer bound. Those that are not `loose` may stay odd at no loss.
fn parity(constraint: &Constraint, index: u32, point: &[f64], is_loose: impl Fn(usize) -> bool) -> Option<Parity> {
    let (is_upper, slack) = nearer_side(constraint, point);
    if slack >= MOST_PARITY_SLACK {
        return None;
    }
    let mut is_odd = if is_upper { constraint.upper } else { constraint.row.degree } % 2 == 1;
    let mut columns = Vec::new();
    for term in constraint.row.terms.iter().filter(|term| term.coefficient % 2 == 1) {
        let value = point[term.lit.var().index()];
        is_odd ^= (value > 0.5) == term.lit.is_positive();
        columns.extend(is_loose(term.lit.var().index()).then_some(term.lit.var().0));
    }
    columns.sort_unstable();
    (!columns.is_empty()).then(|| Parity { columns, parts: vec![index], is_odd, slack })
}

/// With `degenerate` columns, which the LP can move off their bounds for nothing, it looks only for sums in which those
/// and the fractional ones all cancel. Such a cut takes off the whole optimal face, not just one of its vertices.
pub fn separate(
    constraints: &[&Constraint],
    degenerate: Option<&[bool]>,
    seed: u64,
    combiner: &mut Combiner,
    round: &mut Round,
    meter: &mut Meter,
) {
    let (mut sums, ticks, is_exact) = (Vec::new(), meter.ticks_left(), degenerate.is_some());
    let is_loose =
        |column: usize| rows::is_fractional(round.point[column]) || degenerate.is_some_and(|marks| marks[column]);
    for (index, constraint) in (0..).zip(constraints) {
        sums.extend(parity(constraint, index, &round.point, is_loose).filter(|sum| !is_exact || sum.slack < 1e-6));
        if !meter.spend(5 + constraint.row.terms.len() as u64 / 2) {
            return;
        }
    }
    // By column: at least the sums that have it.
    let mut uses: Vec<Vec<usize>> = vec![Vec::new(); round.point.len()];
    for (index, sum) in sums.iter().enumerate() {
        sum.columns.iter().for_each(|&column| uses[column as usize].push(index));
    }
    let mut random = fastrand::Rng::with_seed(seed);
    let used = (0..).zip(&uses).filter(|pair| !pair.1.is_empty());
    let mut queue: BinaryHeap<_> = used.map(|(column, sums)| Reverse((sums.len(), random.u32(..), column))).collect();

    let mut found = Vec::new();
    while let Some(Reverse((count, tie, column))) = queue.pop()
        && meter.spend(20 + 2 * uses[column as usize].len() as u64)
    {
        let mut users = std::mem::take(&mut uses[column as usize]);
        users.retain(|&index| sums[index].columns.binary_search(&column).is_ok());
        users.sort_unstable();
        users.dedup();
        if users.iter().all(|&index| !is_exact && sums[index].columns.len() <= 2) {
            // Another elimination may yet bring the column into a longer sum, which is then lost.
            continue;
        }
        if users.len() > count {
            queue.push(Reverse((users.len(), tie, column)));
            uses[column as usize] = users;
            continue;
        }
        let value = round.point[column as usize];
        let slack = if is_exact { f64::INFINITY } else { value.min(1.0 - value) };
        let bound = Parity { columns: vec![column], slack, ..Parity::default() };
        let burden = |sum: &Parity| sum.slack + 1e-3 * (sum.columns.len() + sum.parts.len()) as f64;
        let lightest = users.iter().min_by(|&&a, &&b| burden(&sums[a]).total_cmp(&burden(&sums[b])));
        let pivot = match lightest {
            Some(&index) if burden(&sums[index]) < burden(&bound) => std::mem::replace(&mut sums[index], bound),
            _ => bound,
        };
        for index in users {
            let old = std::mem::take(&mut sums[index]);
            let slack = old.slack + pivot.slack;
            if old.columns.is_empty()
                || slack >= MOST_PARITY_SLACK
                || old.parts.len() + pivot.parts.len() > MOST_PARITY_ROWS
            {
                continue;
            }
            let columns = symmetric_difference(&old.columns, &pivot.columns);
            let parts = symmetric_difference(&old.parts, &pivot.parts);
            meter.spend((15 + columns.len() + pivot.columns.len() + parts.len()) as u64);
            pivot.columns.iter().filter(|&&other| other != column).for_each(|&other| uses[other as usize].push(index));
            let sum = Parity { columns, parts, is_odd: old.is_odd != pivot.is_odd, slack };
            if !sum.columns.is_empty() {
                sums[index] = sum;
            } else if sum.is_odd {
                found.push(sum);
            }
        }
    }

    sums.retain(|sum| !is_exact && (1..=2).contains(&sum.columns.len()));
    meter.with_budget(ticks, |meter| odd_cycles::find(&sums, &round.point, &mut random, &mut found, meter));

    let burden = |sum: &Parity| (1.0 - sum.slack) / (sum.parts.len() as f64).sqrt();
    found.sort_by(|a, b| burden(b).total_cmp(&burden(a)).then_with(|| a.parts.cmp(&b.parts)));
    found.dedup_by(|a, b| a.parts == b.parts);
    for sum in found.iter().take(if is_exact { MOST_FACE_CUTS } else { 200 + constraints.len() / 4 }) {
        let point = &round.point;
        let parts = sum.parts.iter().map(|&index| constraints[index as usize]);
        let parts: Vec<_> = parts.map(|part| (part, if nearer_side(part, point).0 { -1 } else { 1 })).collect();
        let cut = combiner.sum(&parts, point, meter).and_then(|sum| combiner.round(&sum, 2, point, meter));
        round.offer(cut, meter);
        if meter.is_stopped() {
            return;
        }
    }
}
