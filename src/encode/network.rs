//! Unary counters from odd-even merges, with direct merges where those are smaller (Abío, Nieuwenhuis, Oliveras and
//! Rodríguez-Carbonell 2013). Output `k` is forced by more than `k` true inputs. Recursion halves its input.

use super::ClauseSink;
use super::draft::Draft;
use super::parameters::DIRECT_CLAUSES;
use crate::model::Lit;

/// The first `limit` outputs of a counter, or `None` if the draft has no room for it.
pub fn count(inputs: &[Lit], limit: usize, draft: &mut Draft) -> Option<Vec<Lit>> {
    if inputs.len() <= 1 {
        return Some(inputs.to_vec());
    }
    let (left, right) = inputs.split_at(inputs.len() / 2);
    merge(&count(left, limit, draft)?, &count(right, limit, draft)?, limit, draft)
}

/// The first `limit` outputs of the sum of two counters.
pub fn merge(left: &[Lit], right: &[Lit], limit: usize, draft: &mut Draft) -> Option<Vec<Lit>> {
    let (left, right) = (&left[..left.len().min(limit)], &right[..right.len().min(limit)]);
    if left.is_empty() || right.is_empty() {
        return Some([left, right].concat());
    }
    let len = limit.min(left.len() + right.len());
    draft.has_room(2 * len)?;
    if left.len().saturating_mul(right.len()) <= DIRECT_CLAUSES.get(draft.tuning) * (left.len() + right.len()) {
        return Some(merge_directly(left, right, len, draft));
    }
    let odd = merge(&every_second(left, 0), &every_second(right, 0), len / 2 + 1, draft)?;
    let even = merge(&every_second(left, 1), &every_second(right, 1), len / 2, draft)?;
    let mut outputs = vec![odd[0]];
    while outputs.len() < len {
        let index = outputs.len() / 2;
        let (Some(&first), Some(&second)) = (odd.get(index + 1), even.get(index)) else {
            outputs.extend(odd.get(index + 1).or(even.get(index)));
            break;
        };
        let either = draft.new_lit();
        draft.add_clause(&[!first, either]);
        draft.add_clause(&[!second, either]);
        outputs.push(either);
        if outputs.len() < len {
            let both = draft.new_lit();
            draft.add_clause(&[!first, !second, both]);
            outputs.push(both);
        }
    }
    Some(outputs)
}

pub fn every_second(lits: &[Lit], first: usize) -> Vec<Lit> {
    lits.iter().skip(first).step_by(2).copied().collect()
}

fn merge_directly(left: &[Lit], right: &[Lit], len: usize, draft: &mut Draft) -> Vec<Lit> {
    let outputs: Vec<Lit> = (0..len).map(|_| draft.new_lit()).collect();
    for side in [left, right] {
        side.iter().zip(&outputs).for_each(|(&lit, &output)| draft.add_clause(&[!lit, output]));
    }
    for (index, &first) in left.iter().enumerate() {
        for (&second, &output) in right.iter().zip(&outputs[index + 1..]) {
            draft.add_clause(&[!first, !second, output]);
        }
    }
    outputs
}
