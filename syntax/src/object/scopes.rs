//! Scopes and sets of them.
//!
//! A set is a list from its newest scope to its oldest. Binding forms add new scopes, so adding is mostly one link
//! in front of a list that is shared, and two sets mostly end in the same links.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// A scope's number counts up from the oldest. Its lowest bit says whether it is local.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Scope(u32);

impl Scope {
    /// A name with this scope sees every built-in name, at every phase.
    pub const PRELUDE: Scope = Scope(0);
    /// With [`Scope::PRELUDE`], on the text of the prelude.
    pub const PRELUDE_TEXT: Scope = Scope(2);
    /// With [`Scope::PRELUDE`], on what a built-in form writes, so that the prelude's variables cannot capture it.
    pub const BUILT_IN: Scope = Scope(4);

    /// The next scope. A local one is that of a binding form, or of the place where a macro is used.
    pub fn next(self, is_local: bool) -> Scope {
        Scope((self.0 | 1) + 1 + u32::from(is_local))
    }

    pub fn is_local(self) -> bool {
        self.0 & 1 == 1
    }
}

#[derive(Clone, Debug, Default)]
pub struct ScopeSet(Option<Rc<Link>>);

#[derive(Debug)]
struct Link {
    scope: Scope,
    len: u32,
    /// The sum of the scopes' numbers, which tells most unequal sets apart at once.
    sum: u64,
    rest: ScopeSet,
    /// A set further down, at distances that let a search take logarithmic time (Myers's random-access stack).
    jump: ScopeSet,
}

impl ScopeSet {
    pub fn of(scopes: impl IntoIterator<Item = Scope>) -> ScopeSet {
        scopes.into_iter().fold(ScopeSet::default(), |set, scope| set.with(scope))
    }

    pub fn count(&self) -> u32 {
        self.0.as_ref().map_or(0, |link| link.len)
    }

    pub fn newest(&self) -> Option<Scope> {
        self.0.as_ref().map(|link| link.scope)
    }

    /// From the newest to the oldest.
    pub fn iter(&self) -> impl Iterator<Item = Scope> {
        std::iter::successors(self.0.as_deref(), |link| link.rest.0.as_deref()).map(|link| link.scope)
    }

    /// The scopes that are no newer than this one.
    pub fn up_to(&self, scope: Scope) -> &ScopeSet {
        let mut set = self;
        while let Some(link) = set.0.as_ref().filter(|link| link.scope > scope) {
            set = if link.jump.newest() > Some(scope) { &link.jump } else { &link.rest };
        }
        set
    }

    pub fn contains(&self, scope: Scope) -> bool {
        self.up_to(scope).newest() == Some(scope)
    }

    pub fn with(&self, scope: Scope) -> ScopeSet {
        let older = self.up_to(scope);
        if older.newest() == Some(scope) { self.clone() } else { older.pushed(scope).under(self.newer_than(scope)) }
    }

    pub fn without(&self, scope: Scope) -> ScopeSet {
        match &self.up_to(scope).0 {
            Some(link) if link.scope == scope => link.rest.clone().under(self.newer_than(scope)),
            _ => self.clone(),
        }
    }

    /// Leaves out those of the scopes newer than `start` for which `goes` holds.
    pub fn without_later(&self, start: Scope, goes: impl Fn(Scope) -> bool) -> ScopeSet {
        if !self.newer_than(start).any(&goes) {
            return self.clone();
        }
        self.up_to(start).clone().under(self.newer_than(start).filter(|&scope| !goes(scope)))
    }

    pub fn is_subset_of(&self, other: &ScopeSet) -> bool {
        let (mut small, mut large) = (self, other);
        while let Some(link) = small.0.as_ref().filter(|_| !small.shares(large)) {
            match &large.up_to(link.scope).0 {
                Some(found) if found.scope == link.scope && found.len >= link.len => {
                    (small, large) = (&link.rest, &found.rest)
                }
                _ => return false,
            }
        }
        true
    }

    /// Whether the two are one list, and so surely equal.
    pub fn shares(&self, other: &ScopeSet) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }

    fn newer_than(&self, scope: Scope) -> impl Iterator<Item = Scope> {
        self.iter().take_while(move |&other| other > scope)
    }

    /// Puts scopes that are newer than all of these in front. They come newest first.
    fn under(self, newer: impl Iterator<Item = Scope>) -> ScopeSet {
        newer.collect::<Vec<_>>().into_iter().rfold(self, |set, scope| set.pushed(scope))
    }

    fn pushed(&self, scope: Scope) -> ScopeSet {
        let far = self.0.as_ref().and_then(|top| Some((top, top.jump.0.as_ref()?)));
        let jump = match far {
            Some((top, next)) if top.len - next.len == next.len - next.jump.count() => &next.jump,
            _ => self,
        };
        let (len, sum) = (self.count() + 1, self.sum() + u64::from(scope.0));
        ScopeSet(Some(Rc::new(Link { scope, len, sum, rest: self.clone(), jump: jump.clone() })))
    }

    fn sum(&self) -> u64 {
        self.0.as_ref().map_or(0, |link| link.sum)
    }
}

impl PartialEq for ScopeSet {
    fn eq(&self, other: &ScopeSet) -> bool {
        (self.count(), self.sum()) == (other.count(), other.sum()) && self.is_subset_of(other)
    }
}

impl Eq for ScopeSet {}

impl Hash for ScopeSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.sum().hash(state);
    }
}

/// A list may be too long to drop by recursion.
impl Drop for Link {
    fn drop(&mut self) {
        self.jump.0 = None;
        let mut rest = self.rest.0.take();
        while let Some(mut link) = rest.and_then(Rc::into_inner) {
            rest = link.rest.0.take();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn sets_agree_with_plain_ones() {
        let (mut set, mut plain) = (ScopeSet::default(), BTreeSet::new());
        for step in 0..3_000u32 {
            let (scope, before) = (Scope(step.wrapping_mul(2_654_435_761) >> 24), set.clone());
            let removes = step % 3 == 0;
            let has_changed = if removes { plain.remove(&scope) } else { plain.insert(scope) };
            set = if removes { set.without(scope) } else { set.with(scope) };
            assert!(set.iter().eq(plain.iter().rev().copied()));
            assert_eq!(set.contains(scope), !removes);
            assert_eq!(set == before, !has_changed);
            assert_eq!(set.is_subset_of(&before), removes || !has_changed);
            assert_eq!(before.is_subset_of(&set), !removes || !has_changed);
        }
    }
}
