//! The program's own chaperones and impersonators. `prelude/impersonators.sch` has all that needs no help from here.

use std::collections::BTreeMap;

use scvc_core::monitor::{Cells, Collection};
use scvc_core::{Combinator, Expr, Impersonator, Monitor, MonitorKind, Operator, PartyId, StructId};
use scvc_scalars::Datum;

use crate::expand::fill::{built_in, fill};
use crate::expand::forms::Use;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::object::Syntax;

impl Expander<'_> {
    /// `(%impersonate kind value name function ...)`. For a struct, `kind` is a list of accessors.
    pub(in crate::expand) fn impersonator(&mut self, form: &Use) -> Result<Expr> {
        let [kind, value, operands @ ..] = form.parts else { return form.bad() };
        let impersonator = match kind.symbol() {
            Some("procedure") => Impersonator::Procedure,
            Some("box") => Impersonator::Data(Collection::Box, vec![Cells::Every]),
            Some("vector") => Impersonator::Data(Collection::Vector, vec![Cells::Every]),
            Some("hash") => Impersonator::Data(Collection::Table, vec![Cells::Keys, Cells::Every]),
            _ => {
                let fields = kind.list().into_iter().flatten().filter_map(|accessor| self.field_of(accessor));
                let (kinds, cells): (Vec<_>, _) = fields.map(|(kind, field, _)| (kind, Cells::At(field))).unzip();
                let Some(kind) = self.most_derived(kinds) else { return form.bad() };
                Impersonator::Data(Collection::Struct(kind), cells)
            }
        };
        let (slots, value) = (self.slots(operands)?, self.expression(value)?);
        let contract = self.contract(form.span, Combinator::Impersonator(impersonator), slots);
        let slot = self.slot_of(form.span, contract);
        let monitor = self.monitor_between([PartyId::LIBRARY; 2], "impersonator", form.span);
        Ok(self.monitor(Monitor { kind: MonitorKind::Impersonator, ..monitor }, slot, value, Vec::new()))
    }

    /// `chaperone-struct` and `impersonate-struct`. The verifier must know which fields may be watched, so an accessor
    /// or a mutator counts only where it is named. Any other operand is taken for a property.
    pub(in crate::expand) fn struct_impersonator(&mut self, form: &Use) -> Result<Syntax> {
        let [value, operands @ ..] = form.parts else { return form.bad() };
        // A struct type may come first, to show that the caller has access to it.
        let (witness, pairs) = operands.split_at(operands.len() % 2);
        let (span, who) = (form.span, built_in(form.name(), form.span));
        let (mut bindings, mut properties, mut kinds) = (Vec::new(), Vec::new(), Vec::new());
        let mut functions = BTreeMap::<usize, [Option<Syntax>; 2]>::new();
        for [key, operand] in pairs.as_chunks().0 {
            let name = self.fresh("operand", span);
            match self.field_of(key) {
                Some((kind, field, is_write)) => {
                    kinds.push(kind);
                    functions.entry(field).or_default()[usize::from(is_write)] = Some(name.clone());
                    bindings.push(fill!(span, "[$0 $1]", name, operand));
                }
                None => {
                    properties.push(name.clone());
                    bindings.push(fill!(span, "[$0 (list $1 $2)]", name, key, operand));
                }
            }
        }
        let Some(kind) = self.most_derived(kinds) else {
            return Ok(fill!(span, "(%unsupported \"an impersonator of a struct that names no accessor or mutator\")"));
        };
        let mut fields = Vec::new();
        for (field, [read, write]) in functions {
            let accessor = self.name_for(Binding::Operator(Operator::GetField(kind, field), "field".into()), span);
            let is_mutable = Syntax::new_literal(Datum::Boolean(self.program[kind].fields[field].mutable), span);
            let [read, write] = [read, write].map(|function| function.unwrap_or_else(|| fill!(span, "#f")));
            fields.push(fill!(span, "[$0 $1 $2 $3]", accessor, is_mutable, read, write));
        }
        let predicate = self.name_for(Binding::Operator(Operator::IsInstance(kind), "instance?".into()), span);
        let expected = Syntax::new_literal(Datum::String(format!("{}?", self.program[kind].name)), span);
        let made =
            fill!(span, "(%struct-impersonator $0 value $1 $2 ($3) $4)", who, expected, predicate, properties, fields);
        Ok(fill!(span, "(let ([value $0]) $1 (let ($2) $3))", value, witness, bindings, made))
    }

    /// The field that an accessor or a mutator works on, and whether it writes.
    fn field_of(&mut self, operation: &Syntax) -> Option<(StructId, usize, bool)> {
        let operator = match self.meaning(operation)? {
            Binding::Operator(operator, _) => operator,
            Binding::Variable(function) => *self.prelude.types.operators.get(&function)?,
            _ => return None,
        };
        match operator {
            Operator::GetField(kind, field) => Some((kind, field, false)),
            Operator::SetField(kind, field) => Some((kind, field, true)),
            _ => None,
        }
    }

    /// The type that inherits from all the others, if there is one.
    fn most_derived(&self, kinds: Vec<StructId>) -> Option<StructId> {
        kinds.iter().copied().find(|&kind| kinds.iter().all(|&other| self.program.inherits(kind, other)))
    }
}
