//! Data kept beside an object for as long as the object lives.

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::SPACES;
use crate::value::Value;

/// What a collection did.
pub struct Sweep<'a> {
    pub(super) major: bool,
    /// Where an object of the collected generation is now, or nothing if it died.
    pub(super) fate: &'a dyn Fn(Value) -> Option<Value>,
}

/// A map from objects, by identity, that does not keep them alive. Its owner must pass it every
/// [`Sweep`]. Young keys are kept apart, so that a minor collection looks at no others.
pub struct WeakMap<T> {
    young: FxHashMap<Value, T>,
    old: FxHashMap<Value, T>,
}

impl<T> WeakMap<T> {
    pub const fn new() -> Self {
        WeakMap { young: FxHashMap::with_hasher(FxBuildHasher), old: FxHashMap::with_hasher(FxBuildHasher) }
    }

    fn generation(&mut self, key: Value) -> &mut FxHashMap<Value, T> {
        if SPACES.nursery.get().contains(key.address()) { &mut self.young } else { &mut self.old }
    }

    #[inline]
    pub fn get(&mut self, key: Value) -> Option<&mut T> {
        self.generation(key).get_mut(&key)
    }

    pub fn get_or_insert_with(&mut self, key: Value, make: impl FnOnce() -> T) -> &mut T {
        self.generation(key).entry(key).or_insert_with(make)
    }

    pub fn has_young(&self) -> bool {
        !self.young.is_empty()
    }

    pub fn values(&mut self) -> impl Iterator<Item = &mut T> {
        self.young.values_mut().chain(self.old.values_mut())
    }

    pub fn sweep(&mut self, sweep: &Sweep) {
        let moved = |(key, data)| Some(((sweep.fate)(key)?, data));
        if sweep.major {
            self.old = std::mem::take(&mut self.old).into_iter().filter_map(moved).collect();
        } else if !self.young.is_empty() {
            self.old.extend(self.young.drain().filter_map(moved));
        }
    }
}
