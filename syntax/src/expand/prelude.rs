//! The prelude: the part of the library that is written in the language, in `prelude/*.sch`.
//!
//! It is one namespace, indexed when scvc is built, and a definition is read only when a program
//! reaches it. Each top-level form starts a line, and is one of these:
//!
//! - `define`: shared. It becomes one variable of the program's first module.
//! - `define-inline`: a [template](super::template), or an expression that is copied at each use.
//!   Only here can a check of the caller's arguments stand, or a call of the caller's function: no report lists the
//!   checks of a shared definition. `tests/own_checks.rs` searches for those that can fail.
//! - `define-alias`: another name for a binding.
//! - `define-syntax-parameter`: a syntax parameter, and the name of what it means until it is set.
//! - `define-syntax`, `define-syntax-rule`, and `struct` with its fields on one line.
//!
//! A struct of the prelude may have `#:property`, but not `#:methods`. A property is defined as
//! `(%library-property 'name guard)`, has `prop:` in its name, and is read with [`%by-type`](super::structs).
//!
//! Every name is there at every phase, so the code of a macro may call any function. The functions in the files
//! `syntax-*.sch` can be called only by such code.
//!
//! Programs see the names that `prelude/libraries.txt` lists for the libraries that they require.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::source::{FileId, Sources, Span};
use scvc_core::table::{self, Primitive};
use scvc_core::{Export, Exported, Expr, Module, Operator, PartyId, VarId};
use scvc_scalars::read::Text;

use super::body::Body;
use super::faults::{expected, fault};
use super::forms::{self, Form, Handler, Use};
use super::lambda::Function;
use super::macros::{Macro, Transformer};
use super::order::{Binds, Item, Order};
use super::scope::Binding;
use super::{Dialect, Expander, Here, Result};
use crate::object::{Change, Scope, Symbol, Syntax};
use crate::read::read_form;

include!(concat!(env!("OUT_DIR"), "/definitions.rs"));

#[derive(Debug)]
pub struct Definition {
    pub name: &'static str,
    pub kind: Kind,
    file: u32,
    offset: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Shared,
    Template,
    Macro,
    Alias(&'static str),
    Parameter(&'static str),
    Struct,
}

/// The prelude's files are not among a program's sources, and are numbered from here.
const FIRST_FILE: u32 = 1 << 31;

/// The place of library code that stands in no file.
pub const NOWHERE: Span = Span { file: FileId(FIRST_FILE), start: 0, end: 0 };

pub fn contains(span: Span) -> bool {
    span.file.0 >= FIRST_FILE
}

/// Makes a span valid in `sources`, for reporting a fault in the prelude itself.
pub fn reveal(span: Span, sources: &mut Sources) -> Span {
    let Some(index) = span.file.0.checked_sub(FIRST_FILE) else { return span };
    let (name, text) = FILES[index as usize];
    let name = format!("prelude/{name}");
    Span { file: sources.add(name.clone(), name, text.into()), ..span }
}

/// Lets code see all that the prelude does.
pub fn in_prelude() -> Change {
    Change::adding(Scope::PRELUDE).then(&Change::adding(Scope::PRELUDE_TEXT))
}

/// All that a built-in name is. A call tries these in order.
#[derive(Clone, Copy)]
pub struct Builtin {
    pub name: &'static str,
    pub form: Option<&'static Form>,
    pub row: Option<&'static Primitive>,
    pub definition: Option<&'static Definition>,
}

impl Builtin {
    pub fn find(name: &str) -> Option<Builtin> {
        let definition = DEFINITIONS.binary_search_by_key(&name, |it| it.name).ok().map(|at| &DEFINITIONS[at]);
        let (form, row) = (forms::find(name), table::find(name));
        let name = form.map(|it| it.name).or(row.map(|it| it.name)).or(definition.map(|it| it.name))?;
        Some(Builtin { name, form, row, definition })
    }
}

impl Definition {
    fn read(&self) -> Result<Syntax> {
        let mut input = Text { text: FILES[self.file as usize].1, offset: self.offset };
        let form = read_form(&mut input, FileId(FIRST_FILE + self.file))?.expect("the index points at a form");
        Ok(in_prelude().on(&form))
    }

    pub fn is_in(&self, file: &str) -> bool {
        FILES[self.file as usize].0 == file
    }

    /// Whether it works on syntax objects, which exist only while macros run.
    pub fn is_for_macros(&self) -> bool {
        FILES[self.file as usize].0.starts_with("syntax-")
    }
}

#[derive(Clone)]
pub enum Parsed {
    Function(Rc<[Rc<Function>]>),
    Expression(Syntax),
    Macro(Rc<Macro>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Named(&'static str),
    Operator(Operator),
}

/// A variable of the first module.
struct Global {
    variable: VarId,
    value: Value,
    /// Where its checks are reported, and whose they are.
    home: (Span, PartyId),
}

#[derive(Clone)]
enum Value {
    Defined(Parsed),
    Procedure(Binding),
}

/// The part of the prelude that the program has reached.
#[derive(Default)]
pub struct Prelude {
    parsed: FxHashMap<&'static str, Parsed>,
    /// The built-in names that have been looked up.
    known: FxHashMap<Symbol, Binding>,
    structs: FxHashSet<(u32, usize)>,
    /// The names that those structs and the predefined ones define.
    pub of_structs: FxHashMap<Symbol, Binding>,
    pub types: super::structs::Types,
    globals: Vec<Global>,
    by_key: FxHashMap<Key, usize>,
}

impl Prelude {
    /// The names of the definitions that have been read.
    pub fn reached(&self) -> impl Iterator<Item = &'static str> {
        self.parsed.keys().copied()
    }
}

impl Expander<'_> {
    pub(super) fn builtin(&mut self, text: &str) -> Option<Binding> {
        if let Some(known) = self.prelude.known.get(text) {
            return Some(known.clone());
        }
        let binding = self.find_builtin(text)?;
        self.prelude.known.insert(text.into(), binding.clone());
        Some(binding)
    }

    fn find_builtin(&mut self, text: &str) -> Option<Binding> {
        let builtin = Builtin::find(text);
        match builtin.and_then(|builtin| builtin.definition) {
            Some(Definition { kind: Kind::Alias(other), .. }) => return self.builtin(other),
            Some(Definition { kind: Kind::Parameter(default), .. }) => {
                return Some(Binding::Parameter(Rc::new(self.builtin(default)?)));
            }
            Some(definition @ Definition { kind: Kind::Struct, .. }) => self.declare_prelude_struct(definition).ok()?,
            _ if builtin.is_some() => return builtin.map(Binding::Builtin),
            _ => {}
        }
        self.prelude.of_structs.get(text).cloned()
    }

    pub(super) fn parsed(&mut self, definition: &'static Definition) -> Result<Parsed> {
        if let Some(parsed) = self.prelude.parsed.get(definition.name) {
            return Ok(parsed.clone());
        }
        let syntax = definition.read()?;
        let parsed = match (syntax.head(), syntax.list().unwrap_or_default()) {
            (Some("define-syntax-rule"), [_, pattern, template]) => {
                Parsed::Macro(Macro::of_library(Transformer::Rules(self.rules(&[], [[pattern, template]])?)))
            }
            (Some("define-syntax"), [_, header, body @ ..]) => {
                let value = super::definition::function_definition(header, body, syntax.span)?.1;
                Parsed::Macro(Macro::of_library(match self.plain_rules(&value)? {
                    Some(rules) => Transformer::Rules(rules),
                    None => Transformer::Evaluated(self.at_phase(1, |this| {
                        let value = Value::Defined(Parsed::Expression(value));
                        let index = this.global(Key::Named(definition.name), definition.name, value);
                        this.prelude.globals[index].variable
                    })),
                }))
            }
            (Some("define-inline"), [_, name, value]) if name.name().is_some() => {
                parse_value(&self.written_by_rule(value)?)?
            }
            (_, [_, name, value]) if name.name().is_some() => parse_value(value)?,
            (_, [_, header, body @ ..]) => {
                parse_value(&super::definition::function_definition(header, body, syntax.span)?.1)?
            }
            _ => return Err(expected(&syntax, "a definition")),
        };
        self.prelude.parsed.insert(definition.name, parsed.clone());
        Ok(parsed)
    }

    /// Expands a use of one of the prelude's rules once, so that a rule can write a template that is a function.
    fn written_by_rule(&mut self, value: &Syntax) -> Result<Syntax> {
        let head = value.head().and_then(Builtin::find).map(Binding::Builtin);
        let written = match head.map(|head| self.macro_of(&head)).transpose()?.flatten().as_deref() {
            Some(Macro { transformer: Transformer::Rules(rules), .. }) => self.apply_rules(rules, value, None)?,
            _ => None,
        };
        Ok(written.unwrap_or_else(|| value.clone()))
    }

    pub(super) fn macro_of(&mut self, binding: &Binding) -> Result<Option<Rc<Macro>>> {
        Ok(match binding {
            Binding::Macro(rules) => Some(rules.clone()),
            Binding::Builtin(Builtin { definition: Some(definition), .. }) if definition.kind == Kind::Macro => {
                if let Parsed::Macro(rules) = self.parsed(definition)? {
                    Some(rules)
                } else {
                    None
                }
            }
            _ => None,
        })
    }

    pub(super) fn declare_prelude_struct(&mut self, definition: &Definition) -> Result<()> {
        if !self.prelude.structs.insert((definition.file, definition.offset)) {
            return Ok(());
        }
        let form = forms::find("struct").expect("`struct` is a form");
        self.define_struct(&Use::new(form, &definition.read()?)?, &mut Body::new(Scope::PRELUDE, true))
    }

    /// A built-in name as an expression.
    pub(super) fn builtin_value(&mut self, builtin: Builtin, span: Span) -> Result<Expr> {
        if let Some(Form { handler: Handler::Value(expand), .. }) = builtin.form {
            return expand(self, span);
        }
        if builtin.definition.is_some_and(|it| it.is_for_macros() && it.kind != Kind::Macro) {
            self.expect_compile_time(span)?;
        }
        let key = Key::Named(builtin.name);
        if self.is_known_procedure(&Binding::Builtin(builtin))? {
            return Ok(self.shared_procedure(key, builtin.name, Binding::Builtin(builtin), span));
        }
        let Some(definition) = builtin.definition.filter(|definition| definition.kind != Kind::Macro) else {
            let fault = || fault(span, format!("`{}` is a form, so it cannot be used as a value", builtin.name));
            return Err(builtin
                .form
                .filter(|form| matches!(form.handler, Handler::Part))
                .map_or_else(fault, |form| form.misplaced(span)));
        };
        match self.parsed(definition)? {
            Parsed::Expression(value) if definition.kind == Kind::Template || is_constant(definition, &value) => {
                let value = self.open_scope().on(&value);
                self.placed_at(span, |this| this.expression(&value))
            }
            parsed => {
                let index = self.global(key, builtin.name, Value::Defined(parsed));
                Ok(self.reference(self.prelude.globals[index].variable, span))
            }
        }
    }

    /// The variable of a shared definition that the prelude's own code may assign.
    pub(super) fn assignable_global(&mut self, builtin: Builtin, span: Span) -> Option<VarId> {
        let definition = builtin.definition.filter(|it| it.kind == Kind::Shared && it.name.starts_with('%'))?;
        let parsed = self.placed_at(span, |this| this.parsed(definition)).ok()?;
        let index = self.global(Key::Named(builtin.name), builtin.name, Value::Defined(parsed));
        Some(self.prelude.globals[index].variable)
    }

    /// The variable of a shared definition, if the program has reached it.
    pub(super) fn reached_global(&self, name: &'static str) -> Option<VarId> {
        self.prelude.by_key.get(&Key::Named(name)).map(|&index| self.prelude.globals[index].variable)
    }

    pub(super) fn shared_operator(&mut self, operator: Operator, name: &Symbol, span: Span) -> Expr {
        self.shared_procedure(Key::Operator(operator), name, Binding::Operator(operator, name.clone()), span)
    }

    /// A known procedure as a value. There is one per program, so that `eq?` holds. Its checks are
    /// reported at its first mention, by a party that has duties if there is one.
    fn shared_procedure(&mut self, key: Key, name: &str, binding: Binding, span: Span) -> Expr {
        let index = self.global(key, name, Value::Procedure(binding));
        let mention = (self.user_span(span), self.here.party);
        let global = &mut self.prelude.globals[index];
        let has_duties = |party: PartyId| party != PartyId::LIBRARY && !self.program[party].unknown;
        if mention.1 != PartyId::LIBRARY && !has_duties(global.home.1) {
            global.home = mention;
        }
        let variable = global.variable;
        self.reference(variable, span)
    }

    /// Evaluates library code once, when the program starts.
    pub(super) fn computed_once(&mut self, name: &str, value: Syntax) -> Expr {
        let span = value.span;
        let variable = self.shared_value(name, value);
        self.reference(variable, span)
    }

    pub(super) fn shared_value(&mut self, name: &str, value: Syntax) -> VarId {
        let index = self.new_global(name, Value::Defined(Parsed::Expression(value)));
        self.prelude.globals[index].variable
    }

    /// The variable of a shared definition, for code that is added after expansion.
    pub(super) fn shared_variable(&mut self, name: &'static str) -> Result<VarId> {
        let definition = Builtin::find(name).and_then(|it| it.definition).expect("the prelude defines this");
        let value = Value::Defined(self.parsed(definition)?);
        let index = self.global(Key::Named(name), name, value);
        Ok(self.prelude.globals[index].variable)
    }

    fn global(&mut self, key: Key, name: &str, value: Value) -> usize {
        if let Some(&index) = self.prelude.by_key.get(&key) {
            return index;
        }
        let index = self.new_global(super::libraries::public_name(name), value);
        self.prelude.by_key.insert(key, index);
        index
    }

    fn new_global(&mut self, name: &str, value: Value) -> usize {
        let (variable, index) = (self.program.new_variable(name, true), self.prelude.globals.len());
        self.groups.join_prelude(variable, index);
        self.prelude.globals.push(Global { variable, value, home: (Span::default(), PartyId::LIBRARY) });
        index
    }

    /// Expands the shared definitions that were reached, and those that they reach.
    pub(super) fn prelude_module(&mut self) -> Result<Module> {
        let (mut items, mut exports, mut reachable) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            if items.len() == self.prelude.globals.len() {
                self.prepare_types()?;
            }
            let Some(Global { variable, value, home: (span, _) }) = self.prelude.globals.get(items.len()) else {
                break;
            };
            let (variable, span) = (*variable, *span);
            let head = if let Value::Defined(Parsed::Expression(value)) = value { value.head() } else { None };
            if head == Some("make-parameter") {
                // A parameter that checks its values stands behind a template, whose name lacks the `%`.
                let name = self.program[variable].name.trim_start_matches('%').into();
                exports.push(Export { name, value: Exported::Variable(variable) });
            }
            if let Some("make-parameter" | "%reachable-by-clients") = head {
                reachable.push(Exported::Variable(variable));
            }
            self.groups.enter(items.len());
            items.push(Item::new(Binds::One(variable), self.expand_global(items.len())?, span));
        }
        let body = self.module_forms(items, Order::ByDependency, false);
        Ok(Module { reachable, exports, ..Module::library(body) })
    }

    /// The value of a variable, if it is one of the prelude's. At compile time each is expanded when it is first read.
    pub(super) fn prelude_value(&mut self, variable: VarId) -> Result<Option<Expr>> {
        let index = self.prelude.globals.binary_search_by_key(&variable, |global| global.variable).ok();
        index.map(|index| self.expand_global(index)).transpose()
    }

    fn expand_global(&mut self, index: usize) -> Result<Expr> {
        let Global { variable, ref value, home: (span, party) } = self.prelude.globals[index];
        let (name, value) = (self.program[variable].name.clone(), value.clone());
        let outer = std::mem::replace(&mut self.here, Here { call: span, ..Here::new(party, Dialect::Racket, false) });
        let expr = match value {
            Value::Procedure(binding) => self.new_procedure(&binding, span),
            Value::Defined(Parsed::Function(clauses)) => self.function(&clauses, Some(&name), span),
            Value::Defined(Parsed::Expression(value)) => {
                let value = self.open_scope().on(&value);
                self.named_expression(&value, &name)
            }
            Value::Defined(Parsed::Macro(_)) => Ok(Expr::Absent),
        };
        self.here = outer;
        expr
    }
}

fn parse_value(value: &Syntax) -> Result<Parsed> {
    Ok(match (value.head(), value.list().unwrap_or_default()) {
        (Some("lambda" | "λ"), [_, formals, body @ ..]) => {
            Parsed::Function([Function::parse(formals, body, value.span)?].into())
        }
        (Some("case-lambda"), [_, clauses @ ..]) => Parsed::Function(Function::parse_clauses(clauses)?.into()),
        _ => Parsed::Expression(value.clone()),
    })
}

/// Public names are never assigned, so one that names a literal stands for it.
fn is_constant(definition: &Definition, value: &Syntax) -> bool {
    let is_null = matches!(value.list(), Some([_, quoted]) if quoted.list().is_some_and(<[_]>::is_empty));
    !definition.name.starts_with('%')
        && (value.literal().is_some() || value.head() == Some("%eof") || (value.head() == Some("quote") && is_null))
}
