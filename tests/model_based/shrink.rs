//! Makes a failing sequence as small as it can be while it still fails.

use std::time::{Duration, Instant};

use corelax::Cost;

use crate::call::{Call, Rule, Watch};

const TIME_LIMIT: Duration = Duration::from_secs(20);

pub fn shrink(mut calls: Vec<Call>, mut fails: impl FnMut(&[Call]) -> bool) -> Vec<Call> {
    let start = Instant::now();
    let mut fails = |calls: &[Call]| start.elapsed() < TIME_LIMIT && fails(calls);
    loop {
        let before = calls.clone();
        drop_calls(&mut calls, &mut fails);
        simplify_calls(&mut calls, &mut fails);
        if calls == before {
            let dense = renumbered(&calls).0;
            return if fails(&dense) { dense } else { calls };
        }
    }
}

fn drop_calls(calls: &mut Vec<Call>, fails: &mut impl FnMut(&[Call]) -> bool) {
    let mut length = calls.len();
    while length > 1 {
        length = length.div_ceil(2);
        for start in (0..calls.len()).step_by(length).rev() {
            let mut shorter = calls.clone();
            (start..calls.len().min(start + length)).rev().for_each(|position| remove(&mut shorter, position));
            if fails(&shorter) {
                *calls = shorter;
            }
        }
    }
}

/// Removes a call, and keeps later calls pointing at the same soft constraints.
fn remove(calls: &mut Vec<Call>, position: usize) {
    let takes_id = |call: &Call| matches!(call, Call::AddSoft(_, 0..));
    if takes_id(&calls.remove(position)) {
        let removed = calls[..position].iter().filter(|call| takes_id(call)).count() as u64;
        for call in &mut calls[position..] {
            match call {
                Call::SetWeight(id, _) | Call::AssumeSoft(id) if *id > removed => *id -= 1,
                _ => {}
            }
        }
    }
}

fn simplify_calls(calls: &mut [Call], fails: &mut impl FnMut(&[Call]) -> bool) {
    for position in 0..calls.len() {
        let mut candidates = simpler_calls(&calls[position]);
        while let Some(candidate) = candidates.pop() {
            let original = std::mem::replace(&mut calls[position], candidate);
            if fails(calls) {
                candidates = simpler_calls(&calls[position]);
            } else {
                calls[position] = original;
            }
        }
    }
}

/// The boldest simplification comes last.
fn simpler_calls(call: &Call) -> Vec<Call> {
    match call {
        Call::Add(rule) => simpler_rules(rule).map(Call::Add).collect(),
        Call::AddSoft(rule, weight) => {
            let lighter = smaller(*weight).map(|weight| Call::AddSoft(rule.clone(), weight));
            lighter.chain(simpler_rules(rule).map(|rule| Call::AddSoft(rule, *weight))).collect()
        }
        Call::SetWeight(id, weight) => smaller(*weight).map(|weight| Call::SetWeight(*id, weight)).collect(),
        Call::SetLiteralCost(literal, cost) => smaller(*cost).map(|new| Call::SetLiteralCost(*literal, new)).collect(),
        Call::SetObjective(terms, offset) => {
            let offsets = smaller(*offset).map(|offset| Call::SetObjective(terms.clone(), offset));
            offsets.chain(simpler_terms(terms).map(|terms| Call::SetObjective(terms, *offset))).collect()
        }
        Call::Solve(watch) if *watch != Watch::Quiet => vec![Call::Solve(Watch::Quiet)],
        _ => Vec::new(),
    }
}

fn simpler_rules(rule: &Rule) -> impl Iterator<Item = Rule> {
    let bounds = smaller(rule.bound).filter(|_| !rule.is_clause).map(|bound| Rule { bound, ..rule.clone() });
    let rules = simpler_terms(&rule.terms).map(|terms| Rule { terms, ..rule.clone() });
    bounds.chain(rules.filter(|rule| !rule.is_clause || rule.terms.iter().all(|term| term.0 == 1)))
}

fn simpler_terms<T: Copy + Into<Cost> + TryFrom<Cost>>(terms: &[(T, i32)]) -> impl Iterator<Item = Vec<(T, i32)>> {
    let replaced = |index: usize, new: &[(T, i32)]| [&terms[..index], new, &terms[index + 1..]].concat();
    let lighter = terms.iter().enumerate().flat_map(move |(index, &(coefficient, literal))| {
        smaller(coefficient).map(move |coefficient| replaced(index, &[(coefficient, literal)]))
    });
    lighter.chain((0..terms.len()).map(move |index| replaced(index, &[])))
}

fn smaller<T: Into<Cost> + TryFrom<Cost>>(number: T) -> impl Iterator<Item = T> {
    let number = number.into();
    let step = if (-8..=8).contains(&number) { number - number.signum() } else { number };
    let candidates = [step, number / 2, number / (1 << 16), number.signum()].into_iter();
    candidates.filter(move |&other| other != number).filter_map(|other| other.try_into().ok())
}

/// The same calls on variables 1, 2, 3, ... in order of appearance, and how many those are.
pub fn renumbered(calls: &[Call]) -> (Vec<Call>, usize) {
    let mut variables = indexmap::IndexSet::new();
    let mut rename =
        |literal: &mut i32| *literal = literal.signum() * (variables.insert_full(literal.abs()).0 as i32 + 1);
    let mut calls = calls.to_vec();
    for call in &mut calls {
        match call {
            Call::Add(rule) | Call::AddSoft(rule, _) => rule.terms.iter_mut().for_each(|term| rename(&mut term.1)),
            Call::SetObjective(terms, _) => terms.iter_mut().for_each(|term| rename(&mut term.1)),
            Call::SetLiteralCost(literal, _) | Call::Assume(literal) | Call::Hint(literal) => rename(literal),
            _ => {}
        }
    }
    (calls, variables.len())
}
