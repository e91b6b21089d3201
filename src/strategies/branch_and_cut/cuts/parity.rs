//! Sums of constraints modulo two.

use std::cmp::Ordering;

/// A sum of constraints, modulo two.
#[derive(Default)]
pub struct Parity {
    /// The fractional columns with odd coefficients, in order.
    pub columns: Vec<u32>,
    pub parts: Vec<u32>,
    pub is_odd: bool,
    pub slack: f64,
}

pub fn symmetric_difference(a: &[u32], b: &[u32]) -> Vec<u32> {
    let (mut result, mut i, mut j) = (Vec::with_capacity(a.len() + b.len()), 0, 0);
    while i < a.len() && j < b.len() {
        let order = a[i].cmp(&b[j]);
        result.extend((order != Ordering::Equal).then_some(a[i].min(b[j])));
        (i, j) = (i + usize::from(order.is_le()), j + usize::from(order.is_ge()));
    }
    result.extend(a[i..].iter().chain(&b[j..]));
    result
}
