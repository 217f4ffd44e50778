//! What names mean, and the scopes that binding forms add.

use std::rc::Rc;
use std::sync::Arc;

use scvc_core::source::Span;
use scvc_core::{Operator, VarId};
use scvc_scalars::Datum;

use super::contract::{Contracted, FreeVariable};
use super::faults::{expect_name, fault};
use super::fill::built_in;
use super::forms::Form;
use super::macros::Macro;
use super::module::accounted::UnseenName;
use super::prelude::Builtin;
use super::resolve::{Found, Rank};
use super::stage::Phase;
use super::structs::StructInfo;
use super::{Expander, Result};
use crate::object::{Change, Name, Node, Scope, ScopeSet, Symbol, Syntax};

/// A chain of rename transformers that is longer than this is taken for a cycle.
const MOST_RENAMINGS: usize = 1_000;

#[derive(Clone)]
pub enum Binding {
    Variable(VarId),
    /// A parameter of a template, whose argument is this literal or else was not given.
    Known(Option<Arc<Datum>>),
    Builtin(Builtin),
    /// Something of Racket's that scvc lacks.
    Unsupported(&'static str),
    /// A name whose definition was [not expanded](super::partial).
    Unseen(Rc<UnseenName>),
    Macro(Rc<Macro>),
    /// A rename transformer.
    Alias(Syntax),
    /// A syntax parameter, with what it means where nothing has set it.
    Parameter(Rc<Binding>),
    /// A pattern variable: what holds its match, and under how many ellipses that was made.
    Pattern(VarId, usize),
    /// A struct operation, and its name as a procedure.
    Operator(Operator, Symbol),
    /// The name of a struct type, which may also be its constructor.
    Struct(Rc<StructInfo>),
    /// `struct:NAME`, whose value is made where it is used.
    StructType(Rc<StructInfo>),
    /// An export with a contract.
    Contracted(Rc<Contracted>),
    /// A name from outside a region, under a contract.
    Free(Rc<FreeVariable>),
    /// No one binding is the right one.
    Ambiguous,
}

impl PartialEq for Binding {
    fn eq(&self, other: &Binding) -> bool {
        match (self, other) {
            (Binding::Variable(left), Binding::Variable(right)) => left == right,
            (Binding::Pattern(left, _), Binding::Pattern(right, _)) => left == right,
            (Binding::Builtin(left), Binding::Builtin(right)) => left.name == right.name,
            (Binding::Unsupported(left), Binding::Unsupported(right)) => left == right,
            (Binding::Unseen(left), Binding::Unseen(right)) => left == right,
            (Binding::Macro(left), Binding::Macro(right)) => Rc::ptr_eq(left, right),
            (Binding::Parameter(left), Binding::Parameter(right)) => Rc::ptr_eq(left, right),
            (Binding::Operator(left, _), Binding::Operator(right, _)) => left == right,
            (Binding::Struct(left), Binding::Struct(right)) => Rc::ptr_eq(left, right),
            (Binding::StructType(left), Binding::StructType(right)) => Rc::ptr_eq(left, right),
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

impl Expander<'_> {
    pub(super) fn new_scope(&mut self, is_local: bool) -> Scope {
        self.last_scope = self.last_scope.next(is_local);
        self.last_scope
    }

    /// What a binding form does to the names that it binds, and to the code that sees them.
    pub(super) fn open_scope(&mut self) -> Change {
        Change::adding(self.new_scope(true))
    }

    /// Binds a name at the current phase, and gives the binding that this one replaces.
    pub(super) fn rebind(&mut self, name: &Name, binding: Binding) -> Option<Binding> {
        self.has_implicit_forms |= name.text.starts_with("#%");
        self.bindings.bind(name, Some(self.phase), Rank::Definition, binding)
    }

    /// Binds a name whose scopes must not be bound yet.
    pub(super) fn bind_once(&mut self, syntax: &Syntax, binding: Binding) -> Result<()> {
        let name = expect_name(syntax, "the variable")?;
        self.index_binder(syntax, &binding);
        self.rebind(name, binding).map_or(Ok(()), |_| Err(fault(syntax.span, format!("`{name}` is bound twice here"))))
    }

    /// The binding of a name, even if that is a rename transformer.
    pub(super) fn immediate_binding(&mut self, name: &Name) -> Option<Binding> {
        match self.bindings.find(name, self.phase)?.1 {
            Found::Bound(binding) => Some(binding),
            Found::InPrelude => self.builtin(&name.text),
            Found::Exported(libraries) => Some(self.library_export(libraries.export(&name.text)?, libraries)),
        }
    }

    /// The binding that a name shares with all that are `free-identifier=?` to it.
    pub(super) fn lookup(&mut self, name: &Name) -> Option<Binding> {
        let mut binding = self.immediate_binding(name)?;
        for _ in 0..MOST_RENAMINGS {
            let Binding::Alias(target) = &binding else { return Some(binding) };
            binding = self.immediate_binding(target.name()?)?;
        }
        Some(Binding::Ambiguous)
    }

    /// What a use of `syntax` does here, if it is a bound name. A syntax parameter does what it is set to.
    pub(super) fn meaning(&mut self, syntax: &Syntax) -> Option<Binding> {
        self.index_use(syntax);
        self.would_mean(syntax)
    }

    /// The same for syntax that may be no use of a name, such as quoted data.
    fn would_mean(&mut self, syntax: &Syntax) -> Option<Binding> {
        let mut binding = self.lookup(syntax.name()?)?;
        for _ in 0..MOST_RENAMINGS {
            binding = match &binding {
                Binding::Parameter(parameter) => self.setting_of(parameter),
                Binding::Alias(target) => self.lookup(target.name()?)?,
                _ => return Some(binding),
            };
        }
        Some(Binding::Ambiguous)
    }

    pub(super) fn setting_of(&self, parameter: &Rc<Binding>) -> Binding {
        let setting = self.parameters.iter().rev().find(|(other, _)| Rc::ptr_eq(other, parameter));
        setting.map_or(&**parameter, |(_, binding)| binding).clone()
    }

    /// `free-identifier=?`, with each name at a phase of its own.
    pub(super) fn mean_the_same(&mut self, names: [(&Name, Phase); 2]) -> bool {
        let bindings = names.map(|(name, phase)| self.at_phase(phase, |this| this.lookup(name)));
        let [(left, left_phase), (right, right_phase)] = names;
        match bindings {
            [None, None] => left.spelling() == right.spelling(),
            // The two stages number their variables apart.
            [Some(Binding::Variable(_)), _] if (left_phase > 0) != (right_phase > 0) => false,
            [left, right] => left == right,
        }
    }

    /// The built-in name that `syntax` stands for, whatever it was imported as.
    pub(super) fn builtin_name(&mut self, syntax: &Syntax) -> Option<&'static str> {
        match self.would_mean(syntax)? {
            Binding::Builtin(builtin) => Some(builtin.name),
            Binding::Unsupported(name) => Some(name),
            _ => None,
        }
    }

    /// The built-in name that starts a list, and the rest of the list.
    pub(super) fn builtin_head<'s>(&mut self, syntax: &'s Syntax) -> Option<(&'static str, &'s [Syntax])> {
        let (head, rest) = syntax.list()?.split_first()?;
        Some((self.builtin_name(head)?, rest))
    }

    pub(super) fn new_serial(&mut self) -> u32 {
        self.last_serial += 1;
        self.last_serial
    }

    /// A name that is distinct from all others.
    pub(super) fn fresh(&mut self, text: &str, span: Span) -> Syntax {
        let name = Name { text: text.into(), serial: self.new_serial(), scopes: ScopeSet::default() };
        built_in("", span).holding(Node::Name(name))
    }

    /// A name that has this binding everywhere.
    pub(super) fn name_for(&mut self, binding: Binding, span: Span) -> Syntax {
        let name = self.fresh("hidden", span);
        name.name().inspect(|name| _ = self.bindings.bind(name, None, Rank::Definition, binding));
        name
    }
}
