//! Struct type properties, and attaching them to types.
//!
//! A property is *static* if the prelude or a module defines it in plain sight. When a module-level type names such a
//! property, the value goes into a variable, which [`%by-type`](super::by_type) finds by testing the instance. Any other
//! property is attached to the type's [descriptor](super::descriptors), and looked up there.

use rustc_hash::FxHashMap;
use scvc_core::source::Span;
use scvc_core::{StructId, VarId};

use super::options::{Options, Property};
use super::{StructInfo, number, truth};
use crate::expand::body::Body;
use crate::expand::faults::{fault, unsupported};
use crate::expand::fill::{built_in, fill};
use crate::expand::forms::Use;
use crate::expand::order::Binds;
use crate::expand::prelude::{Builtin, Kind, Parsed};
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::object::Syntax;

pub const WRITES: Key = Key::Library("prop:custom-write");
pub const QUOTABLE: Key = Key::Library("prop:custom-print-quotable");
pub const COMPARES: Key = Key::Library("prop:equal+hash");
pub const APPLICABLE: Key = Key::Library("prop:procedure");
pub const NAMED: Key = Key::Library("prop:object-name");

/// A static property.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Key {
    /// The prelude defines it as `(%library-property 'name guard)`.
    Library(&'static str),
    Defined(VarId),
}

#[derive(Clone)]
pub struct Attachment {
    pub key: Key,
    /// None for a method that the type leaves out, whatever its ancestors have.
    pub value: Option<VarId>,
}

/// A property that a `struct` form gives its type.
pub struct Written {
    pub property: Syntax,
    pub key: Option<Key>,
    pub value: Option<Syntax>,
    /// The variable that holds the value already, if it is a method.
    pub method: Option<VarId>,
}

pub struct Defined {
    guard: Option<VarId>,
    /// Whether its predicate and accessor take a struct type as well as an instance.
    pub takes_types: bool,
    /// Whether the program uses it as a value, so that it may be attached to a descriptor or reach a client.
    pub is_loose: bool,
    pub span: Span,
}

#[derive(Default)]
pub struct Properties {
    pub defined: FxHashMap<VarId, Defined>,
    /// The static types that attach each property, with its value. A type comes after its ancestors.
    pub attached: FxHashMap<Key, Vec<(StructId, Option<VarId>)>>,
}

/// An expression for a list with `(property value)`, or `(property)`, for each.
pub fn entries(properties: &[Written], span: Span) -> Syntax {
    let entry = |written: &Written| fill!(span, "(list $0 $1)", written.property, written.value.as_slice());
    fill!(span, "(list $0)", properties.iter().map(entry).collect::<Vec<_>>())
}

impl Expander<'_> {
    /// The static property that a name stands for.
    pub(super) fn key_of(&mut self, syntax: &Syntax) -> Result<Option<Key>> {
        Ok(match self.meaning(syntax) {
            Some(Binding::Variable(it)) if self.prelude.types.properties.defined.contains_key(&it) => {
                Some(Key::Defined(it))
            }
            Some(Binding::Builtin(builtin)) => self.library_guard(builtin)?.map(|_| Key::Library(builtin.name)),
            _ => None,
        })
    }

    fn library_guard(&mut self, builtin: Builtin) -> Result<Option<Syntax>> {
        let Some(definition) = builtin.definition.filter(|it| it.kind == Kind::Shared) else { return Ok(None) };
        Ok(match self.parsed(definition)? {
            Parsed::Expression(value) if value.head() == Some("%library-property") => value.parts().last().cloned(),
            _ => None,
        })
    }

    /// Notes that a variable is used as a value.
    pub(in crate::expand) fn note_value(&mut self, variable: VarId) {
        if let Some(defined) = self.prelude.types.properties.defined.get_mut(&variable) {
            defined.is_loose = true;
        }
    }

    /// `(%define-property variable name)`, for a generic interface.
    pub(in crate::expand) fn define_property(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let [variable, name] = form.parts else { return form.bad() };
        self.declare_property(variable, name, None, false, body)
    }

    fn declare_property(
        &mut self,
        variable: &Syntax,
        name: &Syntax,
        guard: Option<Syntax>,
        takes_types: bool,
        body: &mut Body,
    ) -> Result<()> {
        let span = variable.span;
        let guard = guard.map(|guard| self.define_hidden("guard", span, body, move |this| this.expression(&guard)));
        let given = guard.map_or(truth(false, span), |guard| self.name_of(guard, span));
        let (value, variable) =
            (fill!(span, "(%new-property $0 $1 '())", name, given), self.define_variable(variable, body)?);
        body.push(Binds::One(variable), span, move |this| this.expression(&value));
        if body.is_module && self.phase == 0 {
            self.prelude
                .types
                .properties
                .defined
                .insert(variable, Defined { guard, takes_types, is_loose: false, span });
        }
        Ok(())
    }

    /// Takes over `(define-values (property predicate accessor) (make-struct-type-property 'name guard))` in a module.
    pub(in crate::expand) fn define_static_property(
        &mut self,
        names: &[Syntax],
        value: &Syntax,
        body: &mut Body,
    ) -> Result<bool> {
        let ([property, predicate, accessor], true) = (names, body.is_module && self.phase == 0) else {
            return Ok(false);
        };
        let Some(("make-struct-type-property", [name, guard @ ..])) = self.builtin_head(value) else {
            return Ok(false);
        };
        let (Some(("quote", [symbol])), [] | [_]) = (self.builtin_head(name), guard) else { return Ok(false) };
        let Some(text) = symbol.symbol() else { return Ok(false) };
        self.declare_property(property, name, guard.first().cloned(), true, body)?;
        let texts = [format!("{text}?"), format!("{text}-accessor")];
        let [expected, who] = texts.each_ref().map(|text| built_in(text.as_str(), value.span));
        let functions = [
            fill!(value.span, "(lambda (value) (%by-type (found $0 value) #t #f))", property),
            fill!(value.span, "(%property-accessor $0 $1 $2)", property, who, expected),
        ];
        for ((name, text), function) in [predicate, accessor].into_iter().zip(texts).zip(functions) {
            let variable = self.define_variable(name, body)?;
            body.push(Binds::One(variable), name.span, move |this| this.named_expression(&function, &text));
        }
        Ok(true)
    }

    pub(super) fn written_properties(&mut self, options: &Options, body: &mut Body) -> Result<Vec<Written>> {
        let mut all = Vec::new();
        options.computed_parent.iter().try_for_each(|parent| self.expect_known_property(parent))?;
        for property in &options.properties {
            let (place, added) = match *property {
                Property::Plain(property, value) => {
                    let (key, value) = (self.key_of(property)?, Some(value.clone()));
                    if key.is_none() {
                        self.expect_known_property(property)?;
                    }
                    (property, vec![Written { property: property.clone(), key, value, method: None }])
                }
                Property::Methods(generic, definitions) => (generic, self.implement(generic, definitions, body)?),
            };
            for written in added {
                if self.phase > 0 && matches!(written.key, Some(WRITES | COMPARES | NAMED)) {
                    return Err(unsupported(place.span, "this property in a struct of compile-time code"));
                }
                if written.key.is_some() && all.iter().any(|earlier: &Written| earlier.key == written.key) {
                    return Err(fault(place.span, "the struct has this property already"));
                }
                all.push(written);
            }
        }
        Ok(all)
    }

    pub(super) fn attach_by_type(
        &mut self,
        info: &mut StructInfo,
        properties: &[Written],
        span: Span,
        body: &mut Body,
    ) -> Result<()> {
        for written in properties {
            let key = written.key.expect("a static type has only static properties");
            let value = match &written.value {
                Some(value) => match (self.guarded_value(key, value, info)?, written.method) {
                    (None, Some(method)) => Some(method),
                    (guarded, _) => {
                        let name = self.program[info.id].name.clone();
                        Some(self.define_for_type(info.id, &name, guarded.unwrap_or_else(|| value.clone()), body))
                    }
                },
                None => None,
            };
            info.attachments.push(Attachment { key, value });
            self.prelude.types.properties.attached.entry(key).or_default().push((info.id, value));
        }
        let values = [WRITES, QUOTABLE, COMPARES, APPLICABLE]
            .map(|key| info.attachments.iter().rfind(|it| it.key == key)?.value);
        if values.iter().any(Option::is_some) {
            let behaviour = values.map(|value| value.map_or(truth(false, span), |value| self.name_of(value, span)));
            let descriptor = self.static_descriptor(info, &behaviour, span);
            info.descriptor = Some(self.define_for_type(info.id, "struct-type", descriptor, body));
        } else if self.is_prefab(info.id) {
            info.descriptor = Some(self.shared_descriptor(info));
        }
        Ok(())
    }

    /// What a property's guard makes of the value, if it has one.
    fn guarded_value(&mut self, key: Key, value: &Syntax, info: &StructInfo) -> Result<Option<Syntax>> {
        let span = value.span;
        Ok(match key {
            Key::Defined(property) => self.prelude.types.properties.defined[&property].guard.map(|guard| {
                fill!(
                    span,
                    "(%guarded-value $0 $1 $2)",
                    self.name_of(guard, span),
                    value,
                    self.type_summary(info, span)
                )
            }),
            Key::Library(name) => {
                let guard = Builtin::find(name).map(|builtin| self.library_guard(builtin)).transpose()?.flatten();
                guard.filter(|guard| guard.name().is_some()).map(|guard| {
                    let (predicate, reader) =
                        (self.name_for(info.predicate.clone(), span), self.access_by_index(info, &[], span));
                    fill!(span, "($0 $1 $2 $3 $4)", guard, value, self.type_symbol(info.id, span), predicate, reader)
                })
            }
        })
    }

    /// The list that a guard gets, as from `struct-type-info`.
    fn type_summary(&mut self, info: &StructInfo, span: Span) -> Syntax {
        let own = &self.program[info.id].fields[info.inherited()..];
        let given = info.given().filter(|&index| index >= info.inherited()).count();
        let counts = [given, own.len() - given].map(|count| number(count, span));
        let fixed: Vec<_> = (0..given).filter(|&at| !own[at].mutable).map(|at| number(at, span)).collect();
        let accessors = [&[][..], &[built_in("new", span)]].map(|new| self.access_by_index(info, new, span));
        let visible = info.parent.clone().filter(|parent| self.program[parent.id].style.shows_parts());
        let is_skipped = truth(info.parent.is_some() && visible.is_none(), span);
        let parent = visible.map_or(truth(false, span), |parent| self.name_for(Binding::StructType(parent), span));
        let name = self.type_symbol(info.id, span);
        fill!(span, "(list $0 $1 $2 '($3) $4 $5)", name, counts, accessors, fixed, parent, is_skipped)
    }

    pub(super) fn attach_to_descriptor(
        &mut self,
        info: &StructInfo,
        properties: &[Written],
        span: Span,
        body: &mut Body,
    ) {
        let descriptor = self.name_of(info.descriptor.expect("only a static type may lack a descriptor"), span);
        let (predicate, reader) = (self.name_for(info.predicate.clone(), span), self.access_by_index(info, &[], span));
        let (entries, summary) = (entries(properties, span), self.type_summary(info, span));
        let attaching = fill!(
            span,
            "(%attach-properties! $0 $1 $2 $3 (lambda () $4))",
            descriptor,
            entries,
            predicate,
            reader,
            summary
        );
        self.define_for_type(info.id, "properties", attaching, body);
    }

    /// For a static type as a value, the entries of those properties that can be asked of it.
    pub(super) fn entries_for_type(&mut self, info: &StructInfo, span: Span) -> Syntax {
        let mut entries = Vec::new();
        for attachment in info.attachments.iter().rev() {
            if let Attachment { key: Key::Defined(property), value: Some(value) } = *attachment
                && self.prelude.types.properties.defined[&property].takes_types
            {
                entries.push(fill!(span, "(list $0 $1)", self.name_of(property, span), self.name_of(value, span)));
            }
        }
        fill!(span, "(list $0)", entries)
    }
}
