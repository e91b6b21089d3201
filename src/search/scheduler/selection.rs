//! Which strategies work on a call.

use crate::options::Algorithm;
use crate::strategy::{Descriptor, Features, Task};

/// A strategy that applies to the call.
#[derive(Clone, Copy)]
pub struct Share {
    /// Its place in the list.
    pub index: usize,
    pub descriptor: &'static Descriptor,
    pub share: f64,
}

/// In the order of the list. If `skip` would leave no complete strategy, the first one stays.
pub fn select(strategies: impl Iterator<Item = &'static Descriptor>, task: &Task) -> Vec<Share> {
    let (features, options) = (Features::of(task), task.options);
    // A caller that listens to learned clauses needs a strategy that learns them.
    let is_overruled = features.wants_learned && !features.has_costs;
    let share = |descriptor: &Descriptor| match options.algorithm {
        _ if is_overruled && options.algorithm == Algorithm::BranchAndCut => (descriptor.share)(&features),
        Algorithm::Auto => (descriptor.share)(&features),
        _ if !(descriptor.is_chosen)(options) => None,
        _ if descriptor.is_complete => Some(1.0),
        _ => (descriptor.share)(&features),
    };
    let mut shares: Vec<Share> = (strategies.enumerate())
        .filter_map(|(index, descriptor)| Some(Share { index, descriptor, share: share(descriptor)? }))
        .collect();
    let is_wanted = |entry: &Share| options.skipped.iter().all(|name| name != entry.descriptor.name);
    let complete = || shares.iter().filter(|entry| entry.descriptor.is_complete);
    let last_resort = complete().find(|entry| is_wanted(entry)).or(complete().next()).map(|entry| entry.index);
    shares.retain(|entry| is_wanted(entry) || Some(entry.index) == last_resort);
    shares
}
