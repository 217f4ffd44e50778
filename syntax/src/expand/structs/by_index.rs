//! A field of any struct, by its index, for `unsafe-struct-ref` and `unsafe-struct-set!`.
//!
//! The core language has no such operation, so this tests for each of the program's struct types in turn. The
//! prelude uses it in shared definitions, which are expanded last, when all the types are known.

use scvc_core::{Operator, StructId, StructRole, StructType};
use scvc_scalars::Datum;

use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::object::Syntax;

fn is_declared(kind: &StructType) -> bool {
    !kind.predefined && kind.role != StructRole::Carrier
}

impl Expander<'_> {
    /// `(%struct-field failure instance index)`, and with a further operand, the new value of the field.
    pub(in crate::expand) fn field_by_index(&mut self, form: &Use) -> Result<Syntax> {
        let [failure, instance, index, new @ ..] = form.parts else { return form.bad() };
        let (span, mut clauses) = (form.span, Vec::new());
        for (number, kind) in self.program.structs.clone().iter().enumerate().filter(|(_, kind)| is_declared(kind)) {
            let id = StructId(number as u32);
            let inherited = kind.parent.map_or(0, |parent| self.program[parent].fields.len());
            for field in (inherited..kind.fields.len()).filter(|&field| new.is_empty() || kind.fields[field].mutable) {
                let access = if new.is_empty() { Operator::GetField(id, field) } else { Operator::SetField(id, field) };
                let [test, access] = [Operator::IsInstance(id), access]
                    .map(|operator| self.name_for(Binding::Operator(operator, kind.name.as_str().into()), span));
                let field = Syntax::new_literal(Datum::Number(field.into()), span);
                clauses.push(fill!(
                    span,
                    "[(and (eq? $0 $1) ($2 $3)) ($4 $3 $5)]",
                    index,
                    field,
                    test,
                    instance,
                    access,
                    new
                ));
            }
        }
        Ok(fill!(span, "(cond $0 [else $1])", clauses, failure))
    }
}
