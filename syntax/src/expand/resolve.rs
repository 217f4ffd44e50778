//! The table of bindings, and which of them a name refers to.
//!
//! This is binding by sets of scopes (Flatt, POPL 2016). A name refers to the binding of its symbol, at its phase,
//! whose scopes are the largest subset of its own. That subset must contain all the others.

use rustc_hash::FxHashMap;

use super::libraries::{Libraries, added_in};
use super::scope::Binding;
use super::stage::Phase;
use crate::object::{Name, Scope, ScopeSet, Symbol};

/// Of two bindings with the same scopes, the higher hides the lower.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Language,
    Import,
    Definition,
}

/// Where a binding is made.
#[derive(Clone, PartialEq)]
pub struct Home {
    pub scopes: ScopeSet,
    /// Without a phase, it holds at all.
    pub phase: Option<Phase>,
    pub rank: Rank,
}

pub enum Found {
    Bound(Binding),
    /// A name of libraries that were imported whole.
    Exported(Libraries),
    InPrelude,
}

/// The bindings of one symbol, in the order of their newest scopes.
struct Entries<T>(Vec<(Home, T)>);

impl<T> Default for Entries<T> {
    fn default() -> Self {
        Entries(Vec::new())
    }
}

impl<T> Entries<T> {
    /// Gives what the entry replaces.
    fn insert(&mut self, home: Home, meaning: T) -> Option<T> {
        let newest = home.scopes.newest();
        let end = self.0.partition_point(|(other, _)| other.scopes.newest() <= newest);
        let mut neighbours = self.0[..end].iter_mut().rev().take_while(|(other, _)| other.scopes.newest() == newest);
        if let Some((_, earlier)) = neighbours.find(|(other, _)| *other == home) {
            return Some(std::mem::replace(earlier, meaning));
        }
        self.0.insert(end, (home, meaning));
        None
    }

    /// The entries whose scopes are among these, the newest first. The two lists skip each other's gaps.
    fn visible<'e>(&'e self, mut scopes: &'e ScopeSet, phase: Phase) -> impl Iterator<Item = &'e (Home, T)> {
        let mut entries = &self.0[..];
        std::iter::from_fn(move || {
            loop {
                let (entry @ (home, _), earlier) = entries.split_last()?;
                scopes = home.scopes.newest().map_or(&home.scopes, |newest| scopes.up_to(newest));
                if scopes.newest() < home.scopes.newest() {
                    entries = &earlier[..earlier.partition_point(|(it, _)| it.scopes.newest() <= scopes.newest())];
                    continue;
                }
                entries = earlier;
                if home.phase.is_none_or(|own| own == phase) && home.scopes.is_subset_of(scopes) {
                    return Some(entry);
                }
            }
        })
    }
}

#[derive(Default)]
pub struct Bindings {
    names: FxHashMap<(Symbol, u32), Entries<Binding>>,
    /// Libraries that were imported whole. Their names are looked up on need.
    libraries: Entries<Libraries>,
}

impl Bindings {
    /// Gives the binding that this one replaces.
    pub fn bind(&mut self, name: &Name, phase: Option<Phase>, rank: Rank, binding: Binding) -> Option<Binding> {
        let entries = self.names.entry((name.text.clone(), name.serial)).or_default();
        entries.insert(Home { scopes: name.scopes.clone(), phase, rank }, binding)
    }

    pub fn import_whole(&mut self, home: Home, libraries: Libraries) {
        if let Some(earlier) = self.libraries.insert(home.clone(), libraries) {
            self.libraries.insert(home, earlier.with(libraries));
        }
    }

    /// The scopes of the innermost binding of a name, leaving aside whole libraries.
    pub fn home_of<'b>(&'b self, name: &'b Name, phase: Phase) -> Option<&'b ScopeSet> {
        self.named(name, phase).next().map(|(home, _)| &home.scopes)
    }

    fn named<'b>(&'b self, name: &'b Name, phase: Phase) -> impl Iterator<Item = &'b (Home, Binding)> {
        let entries = self.names.get(&(name.text.clone(), name.serial));
        entries.into_iter().flat_map(move |entries| entries.visible(&name.scopes, phase))
    }

    pub fn find(&self, name: &Name, phase: Phase) -> Option<(Rank, Found)> {
        // A binding that has all the name's scopes up to its own newest hides every older one.
        let hides = |inner: &Home, outer: &Home| {
            inner.scopes.newest() > outer.scopes.newest()
                && inner.scopes.newest().is_some_and(|it| name.scopes.up_to(it).count() == inner.scopes.count())
        };
        // A name from a later Racket hides none of the program's own.
        let (mut candidates, mut newer): (Vec<(&Home, Found)>, _) = (Vec::new(), Vec::new());
        let is_open = |candidates: &[(&Home, Found)], home| !candidates.iter().any(|(inner, _)| hides(inner, home));
        for (home, binding) in self.named(name, phase) {
            if !is_open(&candidates, home) {
                break;
            }
            let is_newer = binding.is_newer() && added_in(&name.text).is_some();
            if is_newer { &mut newer } else { &mut candidates }.push((home, Found::Bound(binding.clone())));
        }
        for (home, libraries) in self.libraries.visible(&name.scopes, phase).filter(|_| name.serial == 0) {
            if !is_open(&candidates, home) {
                break;
            }
            if let Some(export) = libraries.export(&name.text) {
                if added_in(export).is_some() { &mut newer } else { &mut candidates }
                    .push((home, Found::Exported(*libraries)));
            }
        }
        if candidates.is_empty() {
            candidates = newer;
        }
        // A name that is imported by itself hides that of a whole library.
        let order = |(home, found): &(&Home, Found)| (home.scopes.count(), home.rank, matches!(found, Found::Bound(_)));
        let Some(best) = (0..candidates.len()).max_by_key(|&index| order(&candidates[index])) else {
            let is_built_in = name.serial == 0 && name.scopes.contains(Scope::PRELUDE);
            return is_built_in.then_some((Rank::Language, Found::InPrelude));
        };
        let (home, found) = candidates.swap_remove(best);
        let is_clear = candidates.iter().all(|(other, _)| other.scopes.is_subset_of(&home.scopes));
        Some((home.rank, if is_clear { found } else { Found::Bound(Binding::Ambiguous) }))
    }

    /// The spellings of all the names that are bound where `name` stands.
    pub fn beside<'b>(&'b self, name: &'b Name, phase: Phase) -> impl Iterator<Item = &'b str> {
        let is_visible = move |entries: &Entries<Binding>| entries.visible(&name.scopes, phase).next().is_some();
        let own = self.names.iter().filter(move |((_, serial), entries)| *serial == 0 && is_visible(entries));
        let whole = self.libraries.visible(&name.scopes, phase).flat_map(|(_, libraries)| libraries.exports());
        own.map(|((text, _), _)| &**text).chain(whole.map(|name| -> &str { name }))
    }
}
