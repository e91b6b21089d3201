//! Finds the levels of a multi-level objective (Argelich, Lynce and Marques-Silva 2009): a level starts at each weight
//! that exceeds the sum of all lighter ones.

use std::collections::BTreeMap;

use crate::model::Cost;

#[derive(Default)]
pub struct Levels {
    /// How many literals have each weight.
    counts: BTreeMap<Cost, u32>,
    /// The weight at which each level starts, and the sum of the lighter weights.
    starts: Vec<(Cost, Cost)>,
    is_stale: bool,
}

impl Levels {
    pub fn replace(&mut self, old: Cost, new: Cost) {
        if let Some(count) = self.counts.get_mut(&old) {
            *count -= 1;
            if *count == 0 {
                self.counts.remove(&old);
            }
        }
        if new > 0 {
            *self.counts.entry(new).or_default() += 1;
        }
        self.is_stale = true;
    }

    pub fn refresh(&mut self) {
        if std::mem::take(&mut self.is_stale) {
            self.starts.clear();
            let mut lighter = 0;
            for (&weight, &count) in &self.counts {
                if weight > lighter {
                    self.starts.push((weight, lighter));
                }
                lighter += weight * Cost::from(count);
            }
        }
    }

    pub fn is_uniform(&self) -> bool {
        self.counts.len() <= 1
    }

    /// The sum of all weights up to the end of this weight's level, if there is a level above.
    pub fn ceiling(&self, weight: Cost) -> Cost {
        self.starts
            .get(self.starts.partition_point(|start| start.0 <= weight).max(1))
            .map_or(Cost::MAX, |start| start.1)
    }
}
