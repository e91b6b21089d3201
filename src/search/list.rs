//! The list of strategies. Of those that apply to a call, the first one starts.

use crate::strategies::core_guided::{msu3, oll, wmsu1};
use crate::strategies::heuristics::{fix_and_propagate, local};
use crate::strategies::improving::{branch_and_bound, encoded_linear, linear, sat};
use crate::strategies::structured::{and_or, dolls, pairwise};
use crate::strategies::{branch_and_cut, neighbourhood};
use crate::strategy::Descriptor;

pub const STRATEGIES: &[Descriptor] = &[
    oll::STRATEGY,
    linear::STRATEGY,
    branch_and_cut::STRATEGY,
    linear::CUTTING_PLANES,
    sat::STRATEGY,
    encoded_linear::STRATEGY,
    branch_and_bound::STRATEGY,
    and_or::STRATEGY,
    pairwise::STRATEGY,
    dolls::STRATEGY,
    fix_and_propagate::STRATEGY,
    local::STRATEGY,
    neighbourhood::STRATEGY,
    wmsu1::STRATEGY,
    msu3::STRATEGY,
];
