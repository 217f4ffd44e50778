//! `struct` and `define-struct`.

mod by_index;
mod copy;
mod options;

use std::rc::Rc;

use options::{Options, parse_field, parse_options};
use scvc_core::source::Span;
use scvc_core::{Operator, StructId, StructStyle, StructType};
use scvc_scalars::Exception;

use super::body::Body;
use super::faults::{expect_list, expect_name, fault};
use super::fill::{built_in, fill};
use super::forms::Use;
use super::scope::Binding;
use super::{Expander, Result};
use crate::object::{Scope, Symbol, Syntax};

/// What the name of a struct type tells other forms. Where the type was exported with contracts,
/// these are the monitored operations.
#[derive(Clone)]
pub struct StructInfo {
    pub id: StructId,
    /// Whether the type's name is also its constructor.
    pub name_constructs: bool,
    /// Any other name for the constructor.
    pub constructor_name: Option<Symbol>,
    pub constructor: Binding,
    pub predicate: Binding,
    /// For all fields, the inherited ones first.
    pub accessors: Vec<Binding>,
    pub mutators: Vec<Option<Binding>>,
    pub parent: Option<Rc<StructInfo>>,
    pub is_sealed: bool,
    /// The guards of this type and its ancestors, each with the number of fields that it sees.
    guards: Vec<(Syntax, usize)>,
}

impl Expander<'_> {
    pub(super) fn define_struct(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let is_old_style = form.name() == "define-struct";
        let (name, parent, fields, options) = match form.parts {
            [names, fields, options @ ..] if let (true, Some([name, parent])) = (is_old_style, names.list()) => {
                (name, Some(parent), fields, options)
            }
            [name, parent, fields, options @ ..] if !is_old_style && parent.name().is_some() => {
                (name, Some(parent), fields, options)
            }
            [name, fields, options @ ..] => (name, None, fields, options),
            _ => return form.bad(),
        };
        let text = &expect_name(name, "the struct")?.text;
        let maker = name.derived(format!("make-{text}"));
        let mut options = Options { parent, ..parse_options(options)? };
        if is_old_style {
            options.constructor.get_or_insert(&maker);
        }
        let parent = options.parent.map(|parent| self.struct_info(parent)).transpose()?;
        if let (Some(written), Some(true)) = (options.parent, parent.as_ref().map(|parent| parent.is_sealed)) {
            return Err(fault(written.span, "this struct type is sealed, so it can have no subtype"));
        }
        let mut all = parent.as_ref().map_or_else(Vec::new, |parent| self.program[parent.id].fields.clone());
        for field in expect_list(fields, "a list of fields")? {
            all.push(parse_field(field, options.mutable)?);
        }
        let hides_inherited =
            parent.as_ref().is_some_and(|parent| self.program[parent.id].style == StructStyle::Opaque);
        let style =
            if options.transparent && !hides_inherited { StructStyle::Transparent } else { StructStyle::Opaque };
        let predefined = body.edge == Scope::PRELUDE;
        // The printer knows the library's transparent types by their own names.
        let shown = if predefined && !options.transparent { text.trim_start_matches('%') } else { text };
        let kind = StructType {
            name: shown.into(),
            parent: parent.as_ref().map(|parent| parent.id),
            fields: all,
            style,
            predefined,
            party: self.here.party,
        };
        self.program.structs.push(kind);
        let id = StructId(self.program.structs.len() as u32 - 1);
        self.bind_struct(id, name, parent.as_ref(), &options, body)
    }

    fn bind_struct(
        &mut self,
        id: StructId,
        name: &Syntax,
        parent: Option<&Rc<StructInfo>>,
        options: &Options,
        body: &mut Body,
    ) -> Result<()> {
        let text = &expect_name(name, "the struct")?.text;
        let mut operation = |this: &mut Self, operator, text: String| {
            let binding = Binding::Operator(operator, text.as_str().into());
            this.define(&name.derived(text), binding.clone(), body).map(|()| binding)
        };
        let predicate = operation(self, Operator::IsInstance(id), format!("{text}?"))?;
        let (mut accessors, mut mutators) =
            parent.map_or_else(Default::default, |parent| (parent.accessors.clone(), parent.mutators.clone()));
        for (index, field) in self.program[id].fields.clone().iter().enumerate().skip(accessors.len()) {
            accessors.push(operation(self, Operator::GetField(id, index), format!("{text}-{}", field.name))?);
            let mutator = format!("set-{text}-{}!", field.name);
            mutators.push(field.mutable.then(|| operation(self, Operator::SetField(id, index), mutator)).transpose()?);
        }
        let mut guards = parent.map_or_else(Vec::new, |parent| parent.guards.clone());
        if let Some(guard) = options.guard.cloned() {
            let variable = self.define_hidden("guard", guard.span, body, move |this| this.expression(&guard));
            guards.push((self.name_for(Binding::Variable(variable), name.span), accessors.len()));
        }
        let constructor = self.constructor(id, &guards, name.span, body);
        let other_name = options.constructor.filter(|other| other.name() != name.name());
        if let Some(other) = other_name {
            self.define(other, constructor.clone(), body)?;
        }
        let name_constructs = other_name.is_none() || !options.hides_constructor;
        let constructor_name = other_name.and_then(Syntax::symbol).map(Symbol::from);
        let (parent, is_sealed) = (parent.cloned(), options.is_sealed);
        let info = StructInfo {
            id,
            name_constructs,
            constructor_name,
            constructor,
            predicate,
            accessors,
            mutators,
            parent,
            is_sealed,
            guards,
        };
        self.define(name, Binding::Struct(Rc::new(info)), body)
    }

    /// With guards, the constructor is a function that passes the fields through each of them.
    fn constructor(&mut self, id: StructId, guards: &[(Syntax, usize)], span: Span, body: &mut Body) -> Binding {
        let name = self.program[id].name.clone();
        let plain = Binding::Operator(Operator::Construct(id), name.as_str().into());
        if guards.is_empty() {
            return plain;
        }
        let fields: Vec<Syntax> =
            self.program[id].fields.clone().iter().map(|field| self.fresh(&field.name, span)).collect();
        let symbol = built_in(name.as_str(), span);
        let mut construction = fill!(span, "($0 $1)", self.name_for(plain, span), fields);
        for (guard, count) in guards {
            construction =
                fill!(span, "(let-values ([($0) ($1 $0 '$2)]) $3)", fields[..*count], guard, symbol, construction);
        }
        let (function, text) = (fill!(span, "(lambda ($0) $1)", fields, construction), name.clone());
        Binding::Variable(self.define_hidden(&name, span, body, move |this| this.named_expression(&function, &text)))
    }

    /// Makes the constructors of subtypes pass their inherited fields through this type's, which
    /// has a contract.
    pub(super) fn guard_by_constructor(&mut self, info: &mut StructInfo, span: Span) {
        let fields: Vec<Syntax> = info.accessors.iter().map(|_| self.fresh("field", span)).collect();
        let mut read = |index| {
            let accessor = Binding::Operator(Operator::GetField(info.id, index), "field".into());
            fill!(span, "($0 checked)", self.name_for(accessor, span))
        };
        let reads: Vec<Syntax> = (0..fields.len()).map(&mut read).collect();
        let constructor = self.name_for(info.constructor.clone(), span);
        let guard = fill!(span, "(lambda ($0 name) (let ([checked ($1 $0)]) (values $2)))", fields, constructor, reads);
        info.guards = vec![(guard, fields.len())];
    }

    /// Binds the types that every program has: exceptions and sets.
    pub(super) fn bind_predefined_structs(&mut self) {
        let mut body = Body::new(Scope::PRELUDE, true);
        let exceptions =
            Exception::ALL.map(|it| (StructId::exception(it), it.name(), it.parent().map(Exception::name)));
        for (id, text, parent) in exceptions.into_iter().chain([(StructId::SET, "%set", None)]) {
            let parent = parent.and_then(|parent| self.prelude.of_structs.get(parent).cloned());
            let parent = if let Some(Binding::Struct(parent)) = &parent { Some(parent) } else { None };
            let maker = built_in(format!("make-{text}"), Span::default());
            let options = Options { constructor: Some(&maker), ..Options::default() };
            let type_name = built_in(text, Span::default());
            self.bind_struct(id, &type_name, parent, &options, &mut body).expect("the predefined names are distinct");
        }
        self.prelude
            .of_structs
            .insert("set?".into(), Binding::Operator(Operator::IsInstance(StructId::SET), "set?".into()));
    }

    pub(super) fn struct_info(&mut self, syntax: &Syntax) -> Result<Rc<StructInfo>> {
        let name = expect_name(syntax, "the struct type")?;
        match self.resolve(syntax)? {
            Binding::Struct(info) => Ok(info),
            _ => Err(fault(syntax.span, format!("`{name}` is not a struct type"))),
        }
    }

    /// Refuses a form at `span` unless it has as many `parts`, such as patterns, as the type has fields.
    pub(super) fn expect_one_per_field(&self, id: StructId, parts: &[Syntax], part: &str, span: Span) -> Result<()> {
        let StructType { name, fields, .. } = &self.program[id];
        if parts.len() == fields.len() {
            return Ok(());
        }
        let names: Vec<&str> = fields.iter().map(|field| field.name.as_str()).collect();
        let message = format!("expected one {part} for each field of `{name}`, but found {}", parts.len());
        Err(fault(span, message).hint(format!("its fields are `({})`", names.join(" "))))
    }

    /// The index of the field that `syntax` names. The type's own fields hide inherited ones.
    pub(super) fn field_index(&self, id: StructId, syntax: &Syntax) -> Result<usize> {
        let (name, kind) = (expect_name(syntax, "the field")?, &self.program[id]);
        kind.fields.iter().rposition(|field| *field.name == *name.text).ok_or_else(|| {
            let fields = kind.fields.iter().map(|field| field.name.as_str());
            fault(syntax.span, format!("`{}` has no field `{name}`", kind.name)).suggest(&name.text, fields)
        })
    }
}
