//! Fallible growth, for what must not be lost.

use std::hash::{BuildHasher, Hash};

use indexmap::{IndexMap, IndexSet};

use super::{Limits, MIB, Refused, UNASKED};

/// The bytes that may be taken before the system is asked again. Reserving alone would not do: small allocations
/// cannot fail gracefully, and a cgroup charges for a page only when it is written.
#[derive(Clone, Debug)]
pub struct Allowance {
    left: usize,
    limits: Limits,
}

impl Default for Allowance {
    fn default() -> Self {
        Self { left: UNASKED, limits: Limits::default() }
    }
}

impl Allowance {
    /// Makes sure that this many bytes can be [spent](Self::spend).
    #[inline]
    pub fn ensure(&mut self, bytes: usize) -> Result<(), Refused> {
        if bytes <= self.left { Ok(()) } else { self.renew(bytes) }
    }

    #[inline]
    pub fn spend(&mut self, bytes: usize) {
        self.left = self.left.saturating_sub(bytes);
    }

    /// Makes room for more items.
    #[inline]
    pub fn reserve(&mut self, items: &mut impl Growable, more: usize) -> Result<(), Refused> {
        if more == 0 {
            return Ok(());
        }
        let (len, capacity) = items.extent();
        if more <= capacity - len { Ok(()) } else { self.grow(items, more) }
    }

    #[cold]
    fn renew(&mut self, bytes: usize) -> Result<(), Refused> {
        let left = bytes.saturating_add(MIB);
        self.left = if self.limits.admit(left) { left } else { 0 };
        if self.left > 0 { Ok(()) } else { Err(Refused) }
    }

    /// Doubles, or near the limit grows by an eighth.
    #[cold]
    fn grow<G: Growable>(&mut self, items: &mut G, more: usize) -> Result<(), Refused> {
        let (len, capacity) = items.extent();
        for more in [more.max(len).max(4), more.max(len / 8)] {
            let bytes = (len.saturating_add(more) - capacity).saturating_mul(G::ITEM_SIZE);
            if self.ensure(bytes).is_ok() && items.try_grow(more) {
                self.spend(bytes);
                return Ok(());
            }
        }
        Err(Refused)
    }
}

/// A collection that can be refused memory.
pub trait Growable {
    const ITEM_SIZE: usize;

    /// Its length and its capacity.
    fn extent(&self) -> (usize, usize);

    fn try_grow(&mut self, more: usize) -> bool;
}

impl<T> Growable for Vec<T> {
    const ITEM_SIZE: usize = size_of::<T>();

    #[inline]
    fn extent(&self) -> (usize, usize) {
        (self.len(), self.capacity())
    }

    fn try_grow(&mut self, more: usize) -> bool {
        self.try_reserve_exact(more).is_ok()
    }
}

/// An entry's hash, and its share of a table that is at least 7/16 full.
const INDEX_SIZE: usize = 32;

impl<K: Hash + Eq, V, S: BuildHasher> Growable for IndexMap<K, V, S> {
    const ITEM_SIZE: usize = size_of::<(K, V)>() + INDEX_SIZE;

    fn extent(&self) -> (usize, usize) {
        (self.len(), self.capacity())
    }

    fn try_grow(&mut self, more: usize) -> bool {
        self.try_reserve_exact(more).is_ok()
    }
}

impl<T: Hash + Eq, S: BuildHasher> Growable for IndexSet<T, S> {
    const ITEM_SIZE: usize = size_of::<T>() + INDEX_SIZE;

    fn extent(&self) -> (usize, usize) {
        (self.len(), self.capacity())
    }

    fn try_grow(&mut self, more: usize) -> bool {
        self.try_reserve_exact(more).is_ok()
    }
}
