//! A reduced ordered decision diagram, whose nodes are shared by intervals of bounds (Abío, Nieuwenhuis, Oliveras,
//! Rodríguez-Carbonell and Mayer-Eichberger 2012).

use std::collections::BTreeMap;

use super::ClauseSink;
use super::circuit::Gauge;
use super::draft::{Draft, input};
use crate::model::{Cost, Lit};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Exceeds {
    Never,
    Always,
    /// The remaining inputs force this literal if they weigh more than the bound.
    When(Lit),
}

/// What the inputs from some level on do to each bound from `lowest` to `highest`.
#[derive(Clone, Copy)]
struct Node {
    lowest: Cost,
    highest: Cost,
    exceeds: Exceeds,
}

struct Level {
    /// The weight of this input and all later ones.
    remaining: Cost,
    by_highest: BTreeMap<Cost, Node>,
}

impl Level {
    fn find(&self, bound: Cost) -> Option<Node> {
        if bound < 0 {
            Some(Node { lowest: Cost::MIN, highest: -1, exceeds: Exceeds::Always })
        } else if bound >= self.remaining {
            Some(Node { lowest: self.remaining, highest: Cost::MAX, exceeds: Exceeds::Never })
        } else {
            self.by_highest.range(bound..).next().map(|entry| *entry.1).filter(|node| node.lowest <= bound)
        }
    }
}

/// A gauge for this bound alone, or `None` if the draft has no room for it.
pub fn build(weights: &[Cost], bound: Cost, draft: &mut Draft) -> Option<Gauge> {
    let mut remaining: Cost = weights.iter().sum();
    let mut levels = Vec::with_capacity(weights.len() + 1);
    for weight in weights.iter().chain(&[0]) {
        levels.push(Level { remaining, by_highest: BTreeMap::new() });
        remaining -= weight;
    }
    let (mut stack, mut skipped) = (vec![bound], 0);
    while let Some(&bound) = stack.last() {
        let (level, weight) = (stack.len() - 1, weights[stack.len() - 1]);
        let Some(if_false) = levels[level + 1].find(bound) else {
            stack.push(bound);
            continue;
        };
        let Some(if_true) = levels[level + 1].find(bound - weight) else {
            stack.push(bound - weight);
            continue;
        };
        draft.has_room(skipped)?;
        skipped += usize::from(if_false.exceeds == if_true.exceeds);
        let node = Node {
            lowest: if_false.lowest.max(if_true.lowest + weight),
            highest: if_false.highest.min(if_true.highest.saturating_add(weight)),
            exceeds: branch(input(level), if_false.exceeds, if_true.exceeds, draft),
        };
        levels[level].by_highest.insert(node.highest, node);
        stack.pop();
    }
    let Exceeds::When(root) = levels[0].find(bound)?.exceeds else { return None };
    Some(Gauge::Table(vec![(bound + 1, root)]))
}

fn branch(input: Lit, if_false: Exceeds, if_true: Exceeds, draft: &mut Draft) -> Exceeds {
    if if_false == if_true {
        return if_false;
    }
    if (if_false, if_true) == (Exceeds::Never, Exceeds::Always) {
        return Exceeds::When(input);
    }
    let node = draft.new_lit();
    if let Exceeds::When(child) = if_false {
        draft.add_clause(&[!child, node]);
    }
    match if_true {
        Exceeds::When(child) => draft.add_clause(&[!input, !child, node]),
        _ => draft.add_clause(&[!input, node]),
    }
    Exceeds::When(node)
}
