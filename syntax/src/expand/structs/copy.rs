//! `struct-copy`.

use scvc_scalars::Datum;

use crate::expand::faults::{expected, fault};
use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::object::Syntax;

impl Expander<'_> {
    pub(in crate::expand) fn struct_copy(&mut self, form: &Use) -> Result<Syntax> {
        let [kind, original, changes @ ..] = form.parts else { return form.bad() };
        let (info, span) = (self.struct_info(kind)?, form.span);
        if info.given().count() < info.accessors.len() {
            return Err(fault(kind.span, "a struct with `#:auto` fields cannot be copied"));
        }
        let source = self.fresh("original", span);
        let mut fields: Vec<Option<Syntax>> = vec![None; info.accessors.len()];
        let mut bindings = Vec::new();
        for change in changes {
            let (field, owner, value) = match change.list() {
                Some([field, value]) => (field, info.id, value),
                Some([field, marker, parent, value]) if marker.keyword() == Some("parent") => {
                    (field, self.struct_info(parent)?.id, value)
                }
                _ => return Err(expected(change, "a field and its new value: `[field value]`")),
            };
            if !self.program.inherits(info.id, owner) {
                return Err(fault(
                    change.span,
                    format!("`{}` is not an ancestor of this struct", self.program[owner].name),
                ));
            }
            let (index, name) = (self.field_index(owner, field)?, self.fresh("field", span));
            bindings.push(fill!(span, "[$0 $1]", name, value));
            if fields[index].replace(name).is_some() {
                return Err(fault(field.span, "this field is changed twice"));
            }
        }
        let mut kept = |accessor: &Binding| fill!(span, "($0 $1)", self.name_for(accessor.clone(), span), source);
        let fields: Vec<Syntax> = fields
            .into_iter()
            .zip(&info.accessors)
            .map(|(new, accessor)| new.unwrap_or_else(|| kept(accessor)))
            .collect();
        let expected = Syntax::new_literal(Datum::String(format!("{}?", self.program[info.id].name)), span);
        let (constructor, predicate) =
            (self.name_for(info.constructor.clone(), span), self.name_for(info.predicate.clone(), span));
        let pattern = "(let ([$0 $1]) (%expect 'struct-copy [$0 $2 ($3 $0)]) (let ($4) ($5 $6)))";
        Ok(fill!(span, pattern, source, original, expected, predicate, bindings, constructor, fields))
    }
}
