//! Racket's libraries, and the names that each exports. `libraries/README.md` describes the data.

use super::Expander;
use super::scope::Binding;

include!(concat!(env!("OUT_DIR"), "/libraries.rs"));

/// A set of libraries, with one bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Libraries([u64; LIBRARY_COUNT.div_ceil(64)]);

/// What the bindings under one heading have in common.
struct Section {
    libraries: Libraries,
    /// The number of the first of them.
    home: usize,
    /// The release of Racket that added the bindings, if it is later than 8.7.
    release: Option<&'static str>,
}

/// One binding under one name.
struct Export {
    /// Where in `TEXT` the name starts, where the signature starts, and where it ends.
    bounds: [u32; 3],
    section: u16,
    /// Whether the prelude calls it `%HOME:NAME`.
    is_qualified: bool,
}

impl Export {
    /// The bindings that have this name in some library.
    fn all_named(name: &str) -> impl Iterator<Item = &'static Export> {
        let first = EXPORTS.partition_point(|export| export.name() < name);
        EXPORTS[first..].iter().take_while(move |export| export.name() == name)
    }

    /// The binding that a built-in name implements.
    fn implemented_by(builtin: &str) -> Option<&'static Export> {
        match split_qualified(builtin) {
            Some((home, name)) => Export::all_named(name).find(|export| export.home() == home),
            None => Export::all_named(builtin).find(|export| !export.is_qualified),
        }
    }

    fn name(&self) -> &'static str {
        &TEXT[self.bounds[0] as usize..self.bounds[1] as usize]
    }

    fn section(&self) -> &'static Section {
        &SECTIONS[usize::from(self.section)]
    }

    fn home(&self) -> &'static str {
        LIBRARIES[self.section().home]
    }

    fn is_in(&self, libraries: Libraries) -> bool {
        self.section().libraries.0.iter().zip(libraries.0).any(|(left, right)| left & right != 0)
    }
}

impl Libraries {
    /// The names of the paper's spelling, which no `require` can ask for.
    pub const PAPER: Libraries = Libraries::of(&[0]);

    const fn of(mut numbers: &[usize]) -> Libraries {
        let mut set = Libraries([0; _]);
        while let [number, rest @ ..] = numbers {
            set.0[*number / 64] |= 1 << (*number % 64);
            numbers = rest;
        }
        set
    }

    pub fn named(name: &str) -> Option<Libraries> {
        Libraries::each().find(|(other, _)| *other == name).map(|(_, library)| library)
    }

    /// Each library that can be required. One comes before those that include it.
    pub fn each() -> impl Iterator<Item = (&'static str, Libraries)> {
        LIBRARIES
            .iter()
            .enumerate()
            .skip(1)
            .filter(|(_, name)| !name.contains('+'))
            .map(|(number, &name)| (name, Libraries::of(&[number])))
    }

    /// These libraries, and what they export for each higher phase, with how many phases higher that is.
    pub fn by_level(self) -> impl Iterator<Item = (i32, Libraries)> {
        let has = move |number: usize| self.0[number / 64] >> (number % 64) & 1 == 1;
        let above = LIBRARIES.iter().enumerate().filter_map(move |(number, name)| {
            let (base, level) = name.split_once('+')?;
            let base = LIBRARIES.iter().position(|other| *other == base)?;
            has(base).then_some((level.parse().ok()?, Libraries::of(&[number])))
        });
        std::iter::once((0, self)).chain(above)
    }

    pub fn with(self, other: Libraries) -> Libraries {
        Libraries(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    /// The name, if one of these libraries exports it.
    pub fn export(self, name: &str) -> Option<&'static str> {
        self.find(name).map(Export::name)
    }

    /// In alphabetical order.
    pub fn exports(self) -> impl Iterator<Item = &'static str> {
        let mut previous = None;
        let names = EXPORTS.iter().filter(move |export| export.is_in(self)).map(Export::name);
        names.filter(move |&name| previous.replace(name) != Some(name))
    }

    /// If these libraries disagree about the name, the one that is listed last wins. So the paper's
    /// meaning hides Racket's.
    fn find(self, name: &str) -> Option<&'static Export> {
        if self == Libraries::default() {
            return None;
        }
        Export::all_named(name).filter(|export| export.is_in(self)).last()
    }
}

impl Expander<'_> {
    /// What these libraries mean by a name that one of them exports.
    pub(super) fn library_export(&mut self, name: &'static str, libraries: Libraries) -> Binding {
        let binding = match libraries.find(name) {
            Some(export) if export.is_qualified => self.builtin(&format!("%{}:{name}", export.home())),
            _ => self.builtin(name),
        };
        binding.unwrap_or(Binding::Unsupported(name))
    }
}

impl Binding {
    /// Whether Racket added this after 8.7. Such a binding gives way to any other of the same name,
    /// because a program for 8.7 may use the name for something of its own.
    pub fn is_newer(&self) -> bool {
        match self {
            Binding::Builtin(builtin) => added_in(builtin.name).is_some(),
            Binding::Unsupported(name) => added_in(name).is_some(),
            _ => false,
        }
    }
}

/// The library and the name in `%HOME:NAME`.
fn split_qualified(builtin: &str) -> Option<(&str, &str)> {
    builtin.strip_prefix('%')?.split_once(':').filter(|(home, _)| LIBRARIES.contains(home))
}

/// A built-in name as programs spell it.
pub fn public_name(builtin: &str) -> &str {
    split_qualified(builtin).map_or(builtin, |(_, name)| name)
}

/// The smallest library that exports a built-in name, or `paper`.
pub fn home(builtin: &str) -> Option<&'static str> {
    Export::implemented_by(builtin).map(Export::home)
}

/// The words that say which calls of a built-in function Racket accepts.
pub fn signature(builtin: &str) -> Option<&'static str> {
    let [_, start, end] = Export::implemented_by(builtin)?.bounds;
    (start < end).then(|| &TEXT[start as usize..end as usize])
}

/// The release of Racket that added a name, if it is later than 8.7.
pub fn added_in(name: &str) -> Option<&'static str> {
    Export::all_named(name).next()?.section().release
}

/// Describes a name that scvc lacks, for a refusal.
pub fn missing_name(name: &str, library: Option<&str>) -> String {
    let of_library = library.map(|library| format!(" of `{library}`")).unwrap_or_default();
    format!("`{name}`{of_library}{}", release_note(added_in(name)))
}

/// Describes a library that scvc lacks, for a refusal.
pub fn missing_library(name: &str) -> String {
    let release = MISSING_LIBRARIES.iter().find(|(library, _)| *library == name).map(|(_, release)| *release);
    format!("the library `{name}`{}", release_note(release))
}

fn release_note(release: Option<&str>) -> String {
    release.map(|release| format!(", which Racket {release} added")).unwrap_or_default()
}
