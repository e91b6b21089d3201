//! The models that an enumeration has listed, and a fast test of whether another one is among them.

use rustc_hash::FxHashSet;

use super::solution::Bits;
use crate::error::{Error, Result};
use crate::memory::Allowance;
use crate::model::Cost;

/// Among so many of the latest models, the nearest becomes the parent of one that a solve has found.
const POSSIBLE_PARENTS: usize = 64;

pub struct Listed {
    pub bits: Bits,
    pub cost: Cost,
    /// The keys of the variables in which it differs from the first model, combined by exclusive or.
    pub fingerprint: u64,
}

/// A listed model with some variables flipped.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Variant {
    pub cost: Cost,
    pub parent: usize,
    pub flips: Box<[u32]>,
}

pub struct Listing {
    /// Cheapest first.
    models: Vec<Listed>,
    fingerprints: FxHashSet<u64>,
    /// By variable: a random number if it tells models apart, and otherwise 0.
    keys: Vec<u64>,
    allowance: Allowance,
}

impl Listing {
    pub fn new(variables: usize, projection: &[usize]) -> Self {
        let (mut keys, mut random) = (vec![0; variables], fastrand::Rng::with_seed(0));
        projection.iter().for_each(|&variable| keys[variable] = random.u64(..));
        let (models, fingerprints, allowance) = Default::default();
        Self { models, fingerprints, keys, allowance }
    }

    pub fn models(&self) -> &[Listed] {
        &self.models
    }

    /// No model that is still to come costs less.
    pub fn level(&self) -> Cost {
        self.models.last().map_or(Cost::MIN, |last| last.cost)
    }

    /// What these flips do to a fingerprint.
    pub fn key(&self, flips: &[u32]) -> u64 {
        flips.iter().fold(0, |key, &variable| key ^ self.keys[variable as usize])
    }

    /// Whether flips with this key are sure to lead to a model that has not been listed. One that is wrongly denied is
    /// left to a solve.
    pub fn is_new(&self, parent: usize, key: u64) -> bool {
        !self.fingerprints.contains(&(self.models[parent].fingerprint ^ key))
    }

    /// `None` if nothing is listed.
    pub fn as_variant(&self, bits: &Bits, cost: Cost) -> Option<Variant> {
        let latest = self.models.iter().enumerate().rev().take(POSSIBLE_PARENTS);
        let (parent, nearest) = latest.min_by_key(|(_, model)| model.bits.distance(bits))?;
        Some(Variant { cost, parent, flips: nearest.bits.differences(bits).map(|index| index as u32).collect() })
    }

    /// Makes room for one more model.
    pub fn reserve(&mut self) -> Result<()> {
        self.allowance.reserve(&mut self.models, 1)?;
        self.allowance.ensure(self.model_size())?;
        self.fingerprints.try_reserve(1).map_err(|_| Error::OutOfMemory)
    }

    fn model_size(&self) -> usize {
        self.keys.len() / 8 + 64
    }

    pub fn push_first(&mut self, bits: Bits, cost: Cost) {
        self.insert(Listed { bits, cost, fingerprint: 0 });
    }

    pub fn push(&mut self, variant: &Variant) {
        let parent = &self.models[variant.parent];
        let (bits, fingerprint) = (parent.bits.flipped(&variant.flips), parent.fingerprint ^ self.key(&variant.flips));
        self.insert(Listed { bits, cost: variant.cost, fingerprint });
    }

    fn insert(&mut self, model: Listed) {
        self.allowance.spend(self.model_size());
        self.fingerprints.insert(model.fingerprint);
        self.models.push(model);
    }
}
