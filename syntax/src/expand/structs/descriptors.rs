//! Struct types as values.
//!
//! The value is a *descriptor*: the prelude's `%struct-type`. Most types have none until `struct:NAME` is used, and their
//! instances are only their fields. An instance that must know its descriptor belongs to a hidden subtype of the declared
//! type, a *carrier*, which adds two fields: the descriptor, and a vector or false. The vector starts with two cells for
//! hashing, and goes on with the fields of the subtypes that `make-struct-type` has made.

use rustc_hash::FxHashMap;
use scvc_core::source::Span;
use scvc_core::{Expr, Field, Operator, StructId, StructRole, StructStyle, StructType, VarId};

use super::{Sort, StructInfo, number, truth};
use crate::expand::fill::{built_in, fill};
use crate::expand::forms::Use;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::object::Syntax;

#[derive(Default)]
pub struct Descriptors {
    /// The carrier of each type that has one. That of no type serves `make-struct-type` without a parent.
    carriers: FxHashMap<Option<StructId>, StructId>,
    /// The descriptors that depend on nothing, which the prelude defines.
    shared: FxHashMap<StructId, VarId>,
    /// The types whose descriptors the program may hand to a client.
    pub given_out: Vec<StructId>,
}

impl Expander<'_> {
    fn carrier(&mut self, parent: Option<StructId>) -> StructId {
        let next = StructId(self.program.structs.len() as u32);
        let carrier = *self.prelude.types.descriptors.carriers.entry(parent).or_insert(next);
        if carrier == next {
            let declared = parent.map(|parent| &self.program[parent]);
            let hidden = ["descriptor", "more"].map(|name| Field { name: name.into(), mutable: false });
            let kind = StructType {
                name: declared.map_or("struct", |it| &it.name).into(),
                parent,
                fields: declared.iter().flat_map(|it| it.fields.clone()).chain(hidden).collect(),
                style: declared.map_or(StructStyle::Transparent, |it| it.style),
                role: StructRole::Carrier,
                predefined: false,
                party: declared.map_or(scvc_core::PartyId::LIBRARY, |it| it.party),
            };
            self.program.structs.push(kind);
        }
        carrier
    }

    /// The name of an operator of a type's carrier.
    pub(super) fn of_carrier(
        &mut self,
        id: Option<StructId>,
        operator: impl Fn(StructId) -> Operator,
        span: Span,
    ) -> Syntax {
        let carrier = self.carrier(id);
        self.name_for(Binding::Operator(operator(carrier), self.program[carrier].name.as_str().into()), span)
    }

    /// `(%root-instance descriptor more)`.
    pub(in crate::expand) fn root_instance(&mut self, form: &Use) -> Result<Syntax> {
        let construct = self.of_carrier(None, Operator::Construct, form.span);
        let carrier = self.carrier(None);
        self.prelude.types.descriptors.given_out.push(carrier);
        Ok(fill!(form.span, "($0 $1)", construct, form.parts))
    }

    pub(super) fn type_symbol(&self, id: StructId, span: Span) -> Syntax {
        fill!(span, "'$0", built_in(self.program[id].name.as_str(), span))
    }

    pub(super) fn is_prefab(&self, id: StructId) -> bool {
        self.prelude.types.prefabs.values().any(|&prefab| prefab == id)
    }

    /// What `prefab-struct-key` gives, quoted.
    pub(super) fn prefab_key(&self, id: StructId, span: Span) -> Syntax {
        let mut parts = Vec::new();
        for kind in self.program.lineage(id) {
            let StructType { name, parent, fields, .. } = &self.program[kind];
            let own = &fields[parent.map_or(0, |parent| self.program[parent].fields.len())..];
            parts.push(built_in(name.as_str(), span));
            parts.extend((kind != id).then(|| number(own.len(), span)));
            let mutable: Vec<_> = (0..own.len()).filter(|&at| own[at].mutable).map(|at| number(at, span)).collect();
            parts.extend((!mutable.is_empty()).then(|| Syntax::new(crate::object::Node::Vector(mutable.into()), span)));
        }
        fill!(span, if parts.len() == 1 { "'$0" } else { "'($0)" }, parts)
    }

    /// `(%prefab-types)`: for each that is declared, a list of its key, its number of fields and its constructor. It
    /// belongs in a shared definition, which is expanded when all are known.
    pub(in crate::expand) fn prefab_types(&mut self, form: &Use) -> Result<Syntax> {
        let (span, mut declared) = (form.span, Vec::from_iter(self.prelude.types.prefabs.values().copied()));
        declared.sort();
        let entry = |id: StructId| {
            let fields: Vec<Syntax> = (0..self.program[id].fields.len()).map(|_| self.fresh("field", span)).collect();
            let descriptor = self.name_of(*self.prelude.types.descriptors.shared.get(&id)?, span);
            let (key, make) = (self.prefab_key(id, span), self.of_carrier(Some(id), Operator::Construct, span));
            let pattern = "(list $0 $1 (lambda ($2) ($3 $2 $4 #f)))";
            Some(fill!(span, pattern, key, number(fields.len(), span), fields, make, descriptor))
        };
        Ok(fill!(span, "(list $0)", declared.into_iter().filter_map(entry).collect::<Vec<_>>()))
    }

    /// The descriptor of a static type. `behaviour` is what its properties tell the runtime.
    pub(super) fn static_descriptor(&mut self, info: &StructInfo, behaviour: &[Syntax], span: Span) -> Syntax {
        let key = if self.is_prefab(info.id) { self.prefab_key(info.id, span) } else { truth(false, span) };
        let is_transparent = truth(self.program[info.id].style.shows_parts(), span);
        let (name, arity) = (self.type_symbol(info.id, span), number(info.given().count(), span));
        fill!(span, "(%static-descriptor $0 $1 $2 $3 $4)", name, is_transparent, key, arity, behaviour)
    }

    pub(super) fn shared_descriptor(&mut self, info: &StructInfo) -> VarId {
        if let Some(&variable) = self.prelude.types.descriptors.shared.get(&info.id) {
            return variable;
        }
        let descriptor = self.static_descriptor(info, &[], crate::expand::prelude::NOWHERE);
        let variable = self.shared_value(&format!("struct:{}", self.program[info.id].name), descriptor);
        self.prelude.types.descriptors.shared.insert(info.id, variable);
        variable
    }

    /// `struct:NAME`. The descriptor learns here how to make the instances of further subtypes.
    pub(in crate::expand) fn struct_type_value(&mut self, info: &StructInfo, span: Span) -> Result<Expr> {
        let descriptor = info.descriptor.unwrap_or_else(|| self.shared_descriptor(info));
        let descriptor = self.name_of(descriptor, span);
        if info.sort == Sort::Computed {
            return self.expression(&descriptor);
        }
        self.prelude.types.descriptors.given_out.push(info.id);
        let make = if self.program[info.id].role == StructRole::Sealed {
            truth(false, span)
        } else {
            let [kind, more, name] = ["type", "more", "name"].map(|text| self.fresh(text, span));
            let (fields, construction) = self.construction_of(info, Some([kind.clone(), more.clone()]), &name, span);
            fill!(span, "(lambda ($0 $1 $2 $3) $4)", kind, more, name, fields, construction)
        };
        let entries = self.entries_for_type(info, span);
        self.expression(&fill!(span, "(%as-struct-type $0 $1 $2)", descriptor, make, entries))
    }
}
