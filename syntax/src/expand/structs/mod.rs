//! `struct` and `define-struct`. `docs/structs.md` tells how types, properties and generics fit together.

mod applicable;
mod by_index;
mod by_type;
mod copy;
mod descriptors;
mod finish;
mod methods;
mod once;
mod operations;
mod options;
mod overrides;
mod properties;

use std::rc::Rc;

use options::{Options, parse_fields, parse_options};
use properties::Attachment;
use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::source::Span;
use scvc_core::{Field, Operator, StructId, StructRole, StructStyle, StructType, VarId};
use scvc_scalars::Exception;

use super::body::Body;
use super::faults::{expect_name, fault, unsupported};
use super::fill::{built_in, fill};
use super::forms::Use;
use super::scope::Binding;
use super::{Expander, Result, libraries};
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
    /// For each `#:auto` field, the name of its value.
    pub automatic: Vec<Option<Syntax>>,
    pub parent: Option<Rc<StructInfo>>,
    /// The guards of this type and its ancestors, each with the number of arguments that it sees.
    guards: Vec<(Syntax, usize)>,
    /// The properties that are found by a test of the type, the inherited ones first.
    attachments: Vec<Attachment>,
    sort: Sort,
    /// The variable of the [descriptor](descriptors) that its instances hold, if they hold one.
    descriptor: Option<VarId>,
}

/// How much of a type is known before the program runs. A subtype is never of an earlier sort than its parent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sort {
    Static,
    /// Its properties are looked up in its descriptor.
    Described,
    /// Its form may also run again, so only the descriptor tells its instances from those of another run.
    Generative,
    /// It is made as by `make-struct-type`, and no instance has its [`StructId`].
    Computed,
}

/// What a stage knows of all its struct types.
#[derive(Default)]
pub struct Types {
    properties: properties::Properties,
    descriptors: descriptors::Descriptors,
    questions: by_type::Questions,
    /// For each property of the library that is used, the function by which a client gets its value.
    for_clients: std::collections::BTreeMap<&'static str, VarId>,
    /// The first type with each prefab key and number of fields.
    prefabs: FxHashMap<(Option<StructId>, String, Vec<bool>), StructId>,
    /// The place and the descriptor of each generative type.
    generative: Vec<(Span, VarId)>,
    /// The operator behind each accessor and mutator of those.
    pub operators: FxHashMap<VarId, Operator>,
    /// The places of the forms that an earlier expansion has shown to run at [most once](once).
    pub run_once: FxHashSet<Span>,
    overrides: overrides::Overrides,
    partials: applicable::Partials,
    /// The generic interface whose methods are being defined.
    generic: Option<Rc<methods::Generic>>,
    /// The type whose options are being expanded.
    declaring: Option<StructId>,
}

/// A `struct` form.
struct Declaration<'s> {
    name: &'s Syntax,
    parent: Option<Rc<StructInfo>>,
    /// Its own fields as they are written.
    fields: &'s [Syntax],
    /// How many of its own fields the constructor takes.
    given: usize,
    options: Options<'s>,
}

impl StructInfo {
    /// The indices of the fields that the constructor takes.
    pub fn given(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.automatic.len()).filter(|&index| self.automatic[index].is_none())
    }

    fn inherited(&self) -> usize {
        self.parent.as_ref().map_or(0, |parent| parent.accessors.len())
    }
}

impl Expander<'_> {
    pub(super) fn define_struct(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let is_old_style = form.name() == "define-struct";
        let (name, written_parent, written_fields, options) = match form.parts {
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
        let mut options = parse_options(options)?;
        if is_old_style {
            options.constructor.get_or_insert(&maker);
        }
        let parent = written_parent.map(|parent| self.parent_type(parent, &options)).transpose()?;
        let (fields, given) = parse_fields(written_fields, options.mutable)?;
        if options.is_prefab && given < fields.len() {
            return Err(unsupported(form.span, "`#:auto` fields in a `#:prefab` type"));
        }
        let declaration = Declaration { name, parent, fields: written_fields.pairs().0, given, options };
        let id = self.declare_type(&declaration, text, &fields, body.edge == Scope::PRELUDE);
        if self.program[id].fields.iter().rev().zip(fields.iter().rev()).any(|(old, new)| old.name != new.name) {
            return Err(unsupported(
                form.span,
                "two declarations of one `#:prefab` type that name its fields differently",
            ));
        }
        self.bind_struct(id, &declaration, body)
    }

    fn parent_type(&mut self, name: &Syntax, options: &Options) -> Result<Rc<StructInfo>> {
        let parent = self.struct_info(name)?;
        let complaint = match self.program[parent.id].role {
            StructRole::Sealed if !self.is_library_code(name.span) => {
                "this struct type is sealed, so it can have no subtype"
            }
            _ if options.computed_parent.is_some() => "a struct cannot have both a parent and `#:super`",
            _ if options.is_prefab && !self.is_prefab(parent.id) => "the parent of a `#:prefab` type must be one too",
            _ => return Ok(parent),
        };
        Err(fault(name.span, complaint))
    }

    fn declare_type(&mut self, declaration: &Declaration, text: &str, own: &[Field], is_library: bool) -> StructId {
        let (options, parent) = (&declaration.options, declaration.parent.as_ref().map(|parent| parent.id));
        let id = StructId(self.program.structs.len() as u32);
        if options.is_prefab {
            let key = (parent, text.to_string(), own.iter().map(|field| field.mutable).collect());
            let first = *self.prelude.types.prefabs.entry(key).or_insert(id);
            if first != id {
                return first;
            }
        }
        let fields =
            parent.iter().flat_map(|&parent| self.program[parent].fields.clone()).chain(own.to_vec()).collect();
        let hides_inherited = parent.is_some_and(|parent| !self.program[parent].style.shows_parts());
        let style = match options.transparent && !hides_inherited {
            true => StructStyle::Transparent,
            false if options.is_labelled => StructStyle::Labelled,
            false => StructStyle::Opaque,
        };
        // The printer knows the library's transparent types by their own names.
        let shown = if is_library && !options.transparent { text.trim_start_matches('%') } else { text };
        let is_private = is_library && !options.is_labelled && libraries::home(&format!("struct:{text}")).is_none();
        self.program.structs.push(StructType {
            name: shown.into(),
            parent,
            fields,
            style,
            role: if options.is_sealed || is_private { StructRole::Sealed } else { StructRole::Open },
            predefined: is_library || options.is_prefab,
            party: self.here.party,
        });
        id
    }

    fn bind_struct(&mut self, id: StructId, declaration: &Declaration, body: &mut Body) -> Result<()> {
        let Declaration { name, parent, options, .. } = declaration;
        let text = &expect_name(name, "the struct")?.text;
        let properties = self.written_properties(options, body)?;
        let other_name = options.constructor.filter(|other| other.name() != name.name());
        let mut info = StructInfo {
            id,
            name_constructs: other_name.is_none() || !options.hides_constructor,
            constructor_name: other_name.and_then(Syntax::symbol).map(Symbol::from),
            constructor: Binding::Operator(Operator::Construct(id), self.program[id].name.as_str().into()),
            predicate: Binding::Operator(Operator::IsInstance(id), format!("{text}?").into()),
            accessors: parent.iter().flat_map(|parent| parent.accessors.clone()).collect(),
            mutators: parent.iter().flat_map(|parent| parent.mutators.clone()).collect(),
            automatic: parent.iter().flat_map(|parent| parent.automatic.clone()).collect(),
            parent: parent.clone(),
            guards: parent.iter().flat_map(|parent| parent.guards.clone()).collect(),
            attachments: parent.iter().flat_map(|parent| parent.attachments.clone()).collect(),
            sort: self.sort_of(declaration, &properties, body),
            descriptor: None,
        };
        self.make_operations(&mut info, declaration, &properties, body)?;
        if let (Sort::Generative, Some(descriptor)) = (info.sort, info.descriptor) {
            self.prelude.types.generative.push((name.span, descriptor));
        }

        self.define(&name.derived(format!("{text}?")), info.predicate.clone(), body)?;
        for (index, field) in self.program[id].fields.clone().iter().enumerate().skip(info.inherited()) {
            let written = declaration.fields.get(index - info.inherited()).unwrap_or(name);
            let accessor = (format!("{text}-{}", field.name), info.accessors[index].clone());
            let mutator = info.mutators[index].clone().map(|it| (format!("set-{text}-{}!", field.name), it));
            for (text, operation) in std::iter::once(accessor).chain(mutator) {
                let name = name.derived(text);
                self.index_binder(&name.clone().at(written.parts().next().unwrap_or(written).span), &operation);
                self.define(&name, operation, body)?;
            }
        }
        let info = Rc::new(info);
        let type_name = options.type_name.filter(|other| other.name() != name.name());
        let hides_type = options.hides_type && type_name.is_some() == options.type_name.is_some();
        for constructor in other_name.into_iter().chain((hides_type && info.name_constructs).then_some(*name)) {
            self.define(constructor, info.constructor.clone(), body)?;
        }
        self.define(&name.derived(format!("struct:{text}")), Binding::StructType(info.clone()), body)?;
        let mut type_names = type_name.into_iter().chain((!hides_type).then_some(*name));
        type_names.try_for_each(|name| self.define(name, Binding::Struct(info.clone()), body))
    }

    fn sort_of(&self, declaration: &Declaration, properties: &[properties::Written], body: &Body) -> Sort {
        let Declaration { name, parent, options, .. } = declaration;
        let may_repeat = self.groups.is_in_function() && !self.prelude.types.run_once.contains(&name.span);
        let own = if options.computed_parent.or(options.inspector).or(options.reflection_name).is_some() {
            Sort::Computed
        } else if !body.is_module && may_repeat && !options.is_prefab {
            Sort::Generative
        } else if properties.iter().all(|it| it.key.is_some() && body.is_module && self.phase == 0) {
            Sort::Static
        } else {
            Sort::Described
        };
        parent.as_ref().map_or(own, |parent| own.max(parent.sort))
    }

    /// Adds a definition that no name refers to. A type of the prelude has no body, so there it is a shared one.
    fn define_for_type(&mut self, id: StructId, name: &str, value: Syntax, body: &mut Body) -> VarId {
        if body.edge == Scope::PRELUDE {
            return self.shared_value(name, value);
        }
        let (text, is_predicate) = (name.to_string(), name.strip_suffix('?') == Some(&self.program[id].name));
        self.define_hidden(name, value.span, body, move |this| {
            let outer = this.prelude.types.declaring.replace(id);
            let mut expr = this.named_expression(&value, &text);
            this.prelude.types.declaring = outer;
            if let Ok(scvc_core::Expr::Lambda(lambda)) = &mut expr {
                lambda.is_struct_predicate = is_predicate;
            }
            expr
        })
    }

    fn name_of(&mut self, variable: VarId, span: Span) -> Syntax {
        self.name_for(Binding::Variable(variable), span)
    }

    /// `(struct-field-index field)`.
    pub(super) fn own_field_index(&mut self, form: &Use) -> Result<Syntax> {
        let [field] = form.parts else { return form.bad() };
        let Some(id) = self.prelude.types.declaring else {
            return Err(fault(form.span, "`struct-field-index` is allowed only in the options of a struct"));
        };
        let inherited = self.program[id].parent.map_or(0, |parent| self.program[parent].fields.len());
        let index = self.field_index(id, field)?.checked_sub(inherited);
        index.map(|index| number(index, form.span)).ok_or_else(|| fault(field.span, "this field is inherited"))
    }

    /// Makes the constructors of subtypes pass their inherited fields through this type's, which
    /// has a contract.
    pub(super) fn guard_by_constructor(&mut self, info: &mut StructInfo, span: Span) {
        let fields: Vec<Syntax> = info.given().map(|_| self.fresh("field", span)).collect();
        let read = |index| {
            let accessor = Binding::Operator(Operator::GetField(info.id, index), "field".into());
            fill!(span, "($0 checked)", self.name_for(accessor, span))
        };
        let reads: Vec<Syntax> = info.given().map(read).collect();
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
            let parent = if let Some(Binding::Struct(parent)) = parent { Some(parent) } else { None };
            let (name, maker) = (built_in(text, Span::default()), built_in(format!("make-{text}"), Span::default()));
            let options = Options { constructor: Some(&maker), ..Options::default() };
            let given = self.program[id].fields.len();
            let declaration = Declaration { name: &name, parent, fields: &[], given, options };
            self.bind_struct(id, &declaration, &mut body).expect("the predefined names are distinct");
        }
        self.prelude
            .of_structs
            .insert("set?".into(), Binding::Operator(Operator::IsInstance(StructId::SET), "set?".into()));
    }

    /// A type that a contract takes apart.
    pub(super) fn contracted_struct_info(&mut self, syntax: &Syntax) -> Result<Rc<StructInfo>> {
        let info = self.struct_info(syntax)?;
        if info.sort == Sort::Computed {
            let what = "a contract on the fields of a type with `#:super`, `#:inspector` or `#:reflection-name`";
            return Err(unsupported(syntax.span, what));
        }
        Ok(info)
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

fn number(value: usize, span: Span) -> Syntax {
    Syntax::new_literal(scvc_scalars::Datum::Number(value.into()), span)
}

fn truth(value: bool, span: Span) -> Syntax {
    Syntax::new_literal(scvc_scalars::Datum::Boolean(value), span)
}
