//! What names mean.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use scvc_core::source::Span;
use scvc_core::{Operator, VarId};
use scvc_scalars::Datum;

use super::Expander;
use super::contract::{Contracted, FreeVariable};
use super::forms::Form;
use super::libraries::{Libraries, added_in};
use super::macros::Macro;
use super::prelude::{Builtin, Definition, Kind};
use super::structs::StructInfo;
use crate::read::{Context, Name, Symbol, Syntax};

#[derive(Clone)]
pub enum Binding {
    Variable(VarId),
    /// A parameter of a template, whose argument is this literal or else was not given.
    Known(Option<Arc<Datum>>),
    Builtin(Builtin),
    /// Something of Racket's that scvc lacks.
    Unsupported(&'static str),
    Macro(Rc<Macro>),
    /// A struct operation, and its name as a procedure.
    Operator(Operator, Symbol),
    /// The name of a struct type, which may also be its constructor.
    Struct(Rc<StructInfo>),
    /// An export with a contract.
    Contracted(Rc<Contracted>),
    /// A name from outside a region, under a contract.
    Free(Rc<FreeVariable>),
}

impl PartialEq for Binding {
    fn eq(&self, other: &Binding) -> bool {
        match (self, other) {
            (Binding::Variable(left), Binding::Variable(right)) => left == right,
            (Binding::Builtin(left), Binding::Builtin(right)) => left.name == right.name,
            (Binding::Unsupported(left), Binding::Unsupported(right)) => left == right,
            (Binding::Macro(left), Binding::Macro(right)) => Rc::ptr_eq(left, right),
            (Binding::Operator(left, _), Binding::Operator(right, _)) => left == right,
            (Binding::Struct(left), Binding::Struct(right)) => Rc::ptr_eq(left, right),
            (Binding::Contracted(left), Binding::Contracted(right)) => Rc::ptr_eq(left, right),
            (Binding::Free(left), Binding::Free(right)) => Rc::ptr_eq(left, right),
            _ => false,
        }
    }
}

impl Binding {
    pub fn form(&self) -> Option<&'static Form> {
        if let Binding::Builtin(builtin) = self { builtin.form } else { None }
    }

    /// What the binding is when it is called or used as a value.
    pub fn as_value(&self) -> &Binding {
        match self {
            Binding::Struct(info) if info.name_constructs => &info.constructor,
            _ => self,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scope(u32);

impl Scope {
    /// Sees every built-in name.
    pub const PRELUDE: Scope = Scope(0);
}

#[derive(Default)]
struct Frame {
    parent: Option<Scope>,
    bindings: FxHashMap<Name, Binding>,
    /// Libraries imported whole. Their names are looked up on need.
    libraries: Libraries,
}

pub struct Scopes {
    frames: Vec<Frame>,
    /// For each context, the context that its names had in the macro, and the macro's scope.
    origins: Vec<(Context, Scope)>,
    /// The built-in names that have been looked up.
    builtins: FxHashMap<Symbol, Binding>,
}

impl Scopes {
    pub fn new() -> Scopes {
        Scopes {
            frames: vec![Frame::default()],
            origins: vec![(Context::SOURCE, Scope::PRELUDE); 2],
            builtins: FxHashMap::default(),
        }
    }

    pub fn open(&mut self, parent: impl Into<Option<Scope>>) -> Scope {
        self.frames.push(Frame { parent: parent.into(), ..Frame::default() });
        Scope(self.frames.len() as u32 - 1)
    }

    /// Gives the binding that this one replaces in the same scope.
    pub fn bind(&mut self, scope: Scope, name: &Name, binding: Binding) -> Option<Binding> {
        self.frames[scope.0 as usize].bindings.insert(name.clone(), binding)
    }

    pub fn import_whole(&mut self, scope: Scope, libraries: Libraries) {
        let frame = &mut self.frames[scope.0 as usize];
        frame.libraries = frame.libraries.with(libraries);
    }

    /// The binding made by this very scope.
    pub fn own(&self, scope: Scope, name: &Name) -> Option<&Binding> {
        self.frames[scope.0 as usize].bindings.get(name)
    }

    /// Whether this very scope binds the name, or imports a library that does.
    pub fn brings(&self, scope: Scope, name: &Name) -> bool {
        let export = self.frames[scope.0 as usize].libraries.export(&name.text);
        self.own(scope, name).is_some() || export.is_some_and(|export| added_in(export).is_none())
    }

    pub fn parent(&self, scope: Scope) -> Option<Scope> {
        self.frames[scope.0 as usize].parent
    }

    pub fn all_own(&self, scope: Scope) -> impl Iterator<Item = (&Name, &Binding)> {
        self.frames[scope.0 as usize].bindings.iter()
    }

    /// The spellings of all names in sight.
    pub fn visible(&self, scope: Scope) -> impl Iterator<Item = &str> {
        self.outwards(scope).flat_map(|scope| {
            let frame = &self.frames[scope.0 as usize];
            let own = frame.bindings.keys().filter(|name| name.context == Context::SOURCE).map(|name| &*name.text);
            own.chain(frame.libraries.exports().map(|name| -> &str { name }))
        })
    }

    pub fn new_context(&mut self, original: Context, scope: Scope) -> Context {
        self.origins.push((original, scope));
        Context(self.origins.len() as u32 - 1)
    }

    fn outwards(&self, scope: Scope) -> impl Iterator<Item = Scope> {
        std::iter::successors(Some(scope), |&scope| self.parent(scope))
    }

    fn find(&self, name: &Name, mut scope: Scope) -> Option<Found> {
        let mut name = name.clone();
        // A name from a later Racket hides none of the program's own.
        let mut newer = None;
        loop {
            for scope in self.outwards(scope) {
                let frame = &self.frames[scope.0 as usize];
                if let Some(binding) = frame.bindings.get(&name) {
                    if !binding.is_newer() || added_in(&name.text).is_none() {
                        return Some(Found::Bound(binding.clone()));
                    }
                    newer = Some(Found::Bound(binding.clone()));
                }
                if name.context != Context::SOURCE {
                    continue;
                }
                if scope == Scope::PRELUDE {
                    return Some(Found::InPrelude);
                }
                if let Some(export) = frame.libraries.export(&name.text) {
                    if added_in(export).is_none() {
                        return Some(Found::Exported(export, frame.libraries));
                    }
                    newer = Some(Found::Exported(export, frame.libraries));
                }
            }
            if name.context == Context::SOURCE {
                return newer;
            }
            (name.context, scope) = self.origins[name.context.0 as usize];
        }
    }
}

enum Found {
    Bound(Binding),
    InPrelude,
    Exported(&'static str, Libraries),
}

impl Expander {
    pub(super) fn lookup(&mut self, name: &Name, scope: Scope) -> Option<Binding> {
        match self.scopes.find(name, scope)? {
            Found::Bound(binding) => Some(binding),
            Found::InPrelude => self.builtin(&name.text),
            Found::Exported(name, libraries) => Some(self.library_export(name, libraries)),
        }
    }

    /// The binding of `syntax`, if it is a bound name.
    pub(super) fn meaning(&mut self, syntax: &Syntax, scope: Scope) -> Option<Binding> {
        self.lookup(syntax.name()?, scope)
    }

    /// The built-in name that `syntax` stands for, whatever it was imported as.
    pub(super) fn builtin_name(&mut self, syntax: &Syntax, scope: Scope) -> Option<&'static str> {
        match self.meaning(syntax, scope)? {
            Binding::Builtin(builtin) => Some(builtin.name),
            Binding::Unsupported(name) => Some(name),
            _ => None,
        }
    }

    /// The built-in name that starts a list, and the rest of the list.
    pub(super) fn builtin_head<'s>(
        &mut self,
        syntax: &'s Syntax,
        scope: Scope,
    ) -> Option<(&'static str, &'s [Syntax])> {
        let (head, rest) = syntax.list()?.split_first()?;
        Some((self.builtin_name(head, scope)?, rest))
    }

    pub(super) fn builtin(&mut self, text: &str) -> Option<Binding> {
        if let Some(known) = self.scopes.builtins.get(text) {
            return Some(known.clone());
        }
        let binding = self.find_builtin(text)?;
        self.scopes.builtins.insert(text.into(), binding.clone());
        Some(binding)
    }

    fn find_builtin(&mut self, text: &str) -> Option<Binding> {
        let builtin = Builtin::find(text);
        match builtin.and_then(|builtin| builtin.definition) {
            Some(Definition { kind: Kind::Alias(other), .. }) => return self.builtin(other),
            Some(definition @ Definition { kind: Kind::Struct, .. }) => self.declare_prelude_struct(definition).ok()?,
            _ if builtin.is_some() => return builtin.map(Binding::Builtin),
            _ => {}
        }
        self.scopes.own(Scope::PRELUDE, &Name { text: text.into(), context: Context::SOURCE }).cloned()
    }

    /// A name that is distinct from all others.
    pub(super) fn fresh(&mut self, text: &str, span: Span) -> Syntax {
        Syntax::new_name(text, self.scopes.new_context(Context::SOURCE, Scope::PRELUDE), span)
    }

    /// A name that has this binding everywhere.
    pub(super) fn name_for(&mut self, binding: Binding, span: Span) -> Syntax {
        let scope = self.scopes.open(None);
        self.scopes.bind(scope, &Name { text: "hidden".into(), context: Context::SOURCE }, binding);
        Syntax::new_name("hidden", self.scopes.new_context(Context::SOURCE, scope), span)
    }
}
