//! `struct/c`, and the contracts on data whose parts depend on each other: `struct/dc`, `cons/dc` and `hash/dc`.

use scvc_core::monitor::Aggregate;
use scvc_core::source::Span;
use scvc_core::{
    Combinator, Condition, Container, Described, Elements, Expr, FieldPart, Fields, Property, Slot, StructId, Wording,
};
use scvc_scalars::Datum;

use super::add;
use crate::expand::call::split_arguments;
use crate::expand::faults::{expect_list, expect_name, expected, fault, unsupported};
use crate::expand::forms::Use;
use crate::expand::{Expander, Result};
use crate::object::Syntax;

/// `[field (dependency ...) option ... contract]`, in which the dependencies may be left out.
struct Clause<'s> {
    field: &'s Syntax,
    /// What other clauses call the field.
    name: &'s Syntax,
    dependencies: Option<&'s [Syntax]>,
    options: Vec<&'s str>,
    contract: &'s Syntax,
}

impl<'s> Clause<'s> {
    fn parse(syntax: &'s Syntax, allowed: &[&str]) -> Result<Clause<'s>> {
        let Some([field, between @ .., contract]) = syntax.list() else {
            return Err(expected(syntax, "`[field contract]` or `[field (field ...) contract]`"));
        };
        let dependencies = between.first().and_then(Syntax::list);
        let option = |part: &'s Syntax| {
            part.keyword().filter(|option| allowed.contains(option)).ok_or_else(|| expected(part, "the contract"))
        };
        let options = between[usize::from(dependencies.is_some())..].iter().map(option).collect::<Result<_>>()?;
        let name = field.parts().find(|part| part.name().is_some()).unwrap_or(field);
        expect_name(name, "the field")?;
        Ok(Clause { field, name, dependencies, options, contract })
    }
}

fn numbers(clauses: &[Clause], names: &[Syntax]) -> Result<Vec<usize>> {
    let number = |syntax: &Syntax| {
        let name = expect_name(syntax, "the dependency")?;
        let found = clauses.iter().position(|clause| clause.name.name() == Some(name));
        found.ok_or_else(|| fault(syntax.span, format!("`{name}` is not one of the fields that this can depend on")))
    };
    names.iter().map(number).collect()
}

/// What a contract must be, by an option such as `#:flat`.
fn class(options: &[&str]) -> Option<Property> {
    match options.iter().find(|option| matches!(**option, "flat" | "impersonator")) {
        Some(&"flat") => Some(Property::Flat),
        Some(_) => None,
        None => Some(Property::Chaperone),
    }
}

impl Expander<'_> {
    pub(in crate::expand) fn struct_contract(&mut self, form: &Use) -> Result<Expr> {
        let [kind, fields @ ..] = form.parts else { return form.bad() };
        let id = self.contracted_struct_info(kind)?.id;
        self.expect_one_per_field(id, fields, "contract", form.span)?;
        let slots = self.slots(fields)?;
        Ok(self.instance_contract(form.span, id, slots))
    }

    pub(in crate::expand) fn instance_contract(&mut self, span: Span, id: StructId, slots: Vec<Slot>) -> Expr {
        let fields = Fields::plain(Aggregate::Struct(id), slots.len(), &self.program);
        self.contract(span, Combinator::Fields(fields), slots)
    }

    fn described(&mut self, clauses: &[Clause], number: usize, slots: &mut Vec<Slot>) -> Result<Described> {
        let Clause { name, dependencies, contract, .. } = clauses[number];
        let depends_on = dependencies.map(|names| numbers(clauses, names)).transpose()?;
        let slot = match dependencies {
            Some(names) => self.dependent_slot(names, contract)?,
            None => self.slot(contract)?,
        };
        Ok(Described { slot: add(slots, slot), name: name.symbol().map(String::from), depends_on })
    }

    fn dependent_fields(&mut self, span: Span, fields: Fields, slots: Vec<Slot>) -> Result<Expr> {
        if fields.order().len() < fields.parts.len() {
            return Err(fault(span, "the parts of this contract depend on each other in a cycle"));
        }
        Ok(self.contract(span, Combinator::Fields(fields), slots))
    }

    pub(in crate::expand) fn dependent_pair_contract(&mut self, form: &Use) -> Result<Expr> {
        let ([first, rest] | [first, rest, _]) = form.parts else { return form.bad() };
        let option = match form.parts.get(2).map(Syntax::keyword) {
            None => "chaperone",
            Some(Some(option @ ("flat" | "chaperone" | "impersonator"))) => option,
            Some(_) => return form.bad(),
        };
        let (clauses, mut slots) = ([Clause::parse(first, &[])?, Clause::parse(rest, &[])?], Vec::new());
        let mut fields = Fields::plain(Aggregate::Pair, 2, &self.program);
        for (number, part) in fields.parts.iter_mut().enumerate() {
            part.described = self.described(&clauses, number, &mut slots)?;
            part.requires = class(&[option]);
        }
        self.dependent_fields(form.span, fields, slots)
    }

    pub(in crate::expand) fn dependent_struct_contract(&mut self, form: &Use) -> Result<Expr> {
        const OPTIONS: [&str; 5] = ["lazy", "flat", "chaperone", "impersonator", "depends-on-state"];
        let Some((kind, mut rest)) = form.parts.split_first() else { return form.bad() };
        let (id, mut clauses, mut invariants) = (self.contracted_struct_info(kind)?.id, Vec::new(), Vec::new());
        while let Some(part) = rest.split_off_first() {
            match (part.keyword(), rest) {
                (None, _) => clauses.push(Clause::parse(part, &OPTIONS)?),
                (Some("inv"), [names, test, more @ ..]) => {
                    invariants.push((expect_list(names, "a list of the fields that the invariant depends on")?, test));
                    rest = more;
                }
                _ => return form.bad(),
            }
        }
        let mut fields = Fields::plain(Aggregate::Struct(id), 0, &self.program);
        let mut slots = Vec::new();
        for (number, Clause { field: written, options, dependencies, .. }) in clauses.iter().enumerate() {
            let field = self.field_named(kind, written)?;
            if fields.parts.iter().any(|earlier| earlier.field == field) {
                return Err(fault(written.span, "this field has a contract already"));
            }
            let (is_mutable, is_lazy) = (self.program[id].fields[field].mutable, options.contains(&"lazy"));
            if !is_mutable && class(options).is_none() {
                return Err(fault(written.span, "only a mutable field can have an impersonator contract"));
            }
            fields.parts.push(FieldPart {
                field,
                described: self.described(&clauses, number, &mut slots)?,
                requires: class(options).filter(|_| dependencies.is_some() || !is_mutable),
                is_eager: !is_lazy && (!is_mutable || dependencies.is_some()),
                is_watched: is_mutable || is_lazy || options.contains(&"depends-on-state"),
            });
        }
        // What rests on something that can change is checked again whenever it is read.
        let mut varies: Vec<bool> = fields
            .parts
            .iter()
            .map(|part| part.is_watched && !clauses[part.described.slot].options.contains(&"lazy"))
            .collect();
        for number in fields.order() {
            varies[number] |= fields.parts[number].described.needs().iter().any(|&need| varies[need]);
            fields.parts[number].is_watched |= varies[number];
        }
        for (names, test) in invariants {
            let slot = add(&mut slots, self.dependent_slot(names, test)?);
            fields.invariants.push(Condition { slot, depends_on: numbers(&clauses, names)?, wording: Wording::Usual });
        }
        self.dependent_fields(form.span, fields, slots)
    }

    /// The index of `name`, of `(name #:parent type)` or of `(#:selector accessor)` in the type `kind`.
    fn field_named(&mut self, kind: &Syntax, field: &Syntax) -> Result<usize> {
        let info = self.struct_info(kind)?;
        let found = match field.list() {
            Some([marker, accessor]) if marker.keyword() == Some("selector") => {
                let accessor = self.meaning(accessor);
                info.accessors.iter().position(|own| Some(own) == accessor.as_ref())
            }
            Some([name, marker, parent]) if marker.keyword() == Some("parent") => {
                let is_ancestor = self.struct_info(parent).is_ok_and(|it| self.program.inherits(info.id, it.id));
                is_ancestor.then(|| self.field_named(parent, name)).transpose()?
            }
            _ => self.program[info.id].fields.iter().rposition(|own| Some(own.name.as_str()) == field.symbol()),
        };
        found.ok_or_else(|| expected(field, &format!("a field of `{}`", self.program[info.id].name)))
    }

    pub(in crate::expand) fn dependent_hash_contract(&mut self, form: &Use) -> Result<Expr> {
        let [key, value, options @ ..] = form.parts else { return form.bad() };
        let (clauses, mut slots) = ([Clause::parse(key, &[])?, Clause::parse(value, &[])?], Vec::new());
        let (key, value) = (self.described(&clauses, 0, &mut slots)?, self.described(&clauses, 1, &mut slots)?);
        if key.depends_on.is_some() || value.needs() != [0] {
            return form.bad();
        }
        let (mut immutable, mut requires) = (None, Some(Property::Chaperone));
        for option in split_arguments(options)? {
            let quoted = self.builtin_head(option.value).filter(|(head, _)| *head == "quote");
            let word = quoted.and_then(|(_, parts)| parts.first()?.symbol());
            match (option.keyword, option.value.literal(), word) {
                (Some("immutable"), Some(&Datum::Boolean(is)), _) => immutable = Some(is),
                (Some("immutable"), _, Some("dont-care")) => {}
                (Some("kind"), _, Some(kind @ ("flat" | "chaperone" | "impersonator"))) => requires = class(&[kind]),
                (Some("immutable" | "kind"), ..) => {
                    return Err(unsupported(option.value.span, "a computed option of `hash/dc`"));
                }
                _ => return form.bad(),
            }
        }
        let is_flat = requires == Some(Property::Flat);
        let container = Container { elements: Elements::DependentHash(requires), immutable, is_flat, is_lazy: false };
        Ok(self.contract(form.span, Combinator::Container(container), slots))
    }
}
