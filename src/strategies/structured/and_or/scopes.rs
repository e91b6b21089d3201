//! The variables of the parts along the current path, each in the order of branching.

use std::ops::Range;

use super::graph::{Graph, Membership};
use super::lookahead::{Ranked, Ranking, Strength};
use super::parameters::*;
use crate::options::Tuning;
use crate::oracle::Engine;

#[derive(Clone)]
pub struct Scope {
    /// Where its variables are. The first is the one to branch on, and some of the others may be assigned.
    range: Range<usize>,
    /// That of its first variable, once the scope has been split.
    strength: Strength,
    /// Its order is good for one decision only.
    pub is_provisional: bool,
}

/// Two stacks: the scopes, and their variables.
#[derive(Default)]
pub struct Scopes {
    pub list: Vec<Scope>,
    orders: Vec<Ranked>,
    open: Vec<Ranked>,
    memberships: Vec<Membership>,
    constrained: Vec<usize>,
    tuning: Tuning,
}

#[derive(Clone, Copy)]
pub struct Height {
    pub scopes: usize,
    orders: usize,
}

impl Scopes {
    pub fn new(tuning: Tuning) -> Self {
        Self { tuning, ..Self::default() }
    }

    pub fn height(&self) -> Height {
        Height { scopes: self.list.len(), orders: self.orders.len() }
    }

    pub fn truncate(&mut self, height: Height) {
        self.list.truncate(height.scopes);
        self.orders.truncate(height.orders);
    }

    pub fn order(&self, scope: &Scope) -> &[Ranked] {
        &self.orders[scope.range.clone()]
    }

    /// A scope that has yet to be split.
    pub fn store(&mut self, ranking: &Ranking) -> Scope {
        let start = self.orders.len();
        self.orders.extend_from_slice(&ranking.order);
        Scope { range: start..self.orders.len(), strength: Strength::Weak, is_provisional: ranking.is_provisional }
    }

    /// Pushes the parts of what is left of a scope. While thresholds of one tier are decided, that is taken to be one part.
    pub fn push_parts(&mut self, mut scope: Scope, graph: &mut Graph, engine: &mut Engine) {
        let values = engine.values();
        let Some(skipped) = self.order(&scope).iter().position(|ranked| values[ranked.lit.index()] == 0) else {
            return;
        };
        graph.ticks += skipped as u64 / 16;
        scope.range.start += skipped;
        let Ranked { lit, strength } = self.orders[scope.range.start];
        if matches!(strength, Strength::Threshold(_)) && strength == scope.strength && graph.is_constrained(lit.var()) {
            self.list.push(scope);
        } else {
            self.split(&scope, graph, engine);
        }
    }

    fn split(&mut self, scope: &Scope, graph: &mut Graph, engine: &mut Engine) {
        let Self { list, orders, open, memberships, constrained, tuning } = self;
        graph.ticks += 4 + scope.range.len() as u64 / 16;
        open.clear();
        open.extend(orders[scope.range.clone()].iter().filter(|ranked| engine.values()[ranked.lit.index()] == 0));
        graph.group(open.iter().map(|ranked| ranked.lit.var()), memberships);
        constrained.clear();
        constrained.extend((0..open.len()).filter(|&index| memberships[index].degree > 0));
        constrained.sort_by_key(|&index| memberships[index].first);
        for part in constrained.chunk_by_mut(|&a, &b| memberships[a].first == memberships[b].first) {
            if !scope.is_provisional {
                // The ranking is from before the last decisions, which may have left a strong literal little to force.
                if let Some(leader) = part.iter().position(|&index| open[index].confirm(engine, *tuning)) {
                    // The weak ones go last, or they would interrupt a run of thresholds with needless splits.
                    part.rotate_left(leader);
                } else if let Some(busiest) = (0..part.len()).max_by_key(|&slot| memberships[part[slot]].degree) {
                    part[..=busiest].rotate_right(1);
                }
            }
            let (range, strength) = (orders.len()..orders.len() + part.len(), open[part[0]].strength);
            orders.extend(part.iter().map(|&index| open[index]));
            list.push(Scope {
                range,
                strength,
                is_provisional: scope.is_provisional && part.len() >= SMALLEST_LOOKAHEAD.get(*tuning),
            });
        }
    }
}
