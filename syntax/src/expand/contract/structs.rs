//! `struct/contract` and `define-struct/contract`.

use crate::expand::faults::{expect_list, expect_name, expected, unsupported};
use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::{Expander, Result};
use crate::object::Syntax;

impl Expander<'_> {
    /// The struct's guard, accessors and mutators get contracts. The module both fills the fields and uses them.
    pub(in crate::expand) fn struct_with_contracts(&mut self, form: &Use) -> Result<Syntax> {
        let (span, is_old_style) = (form.span, form.name().starts_with("define"));
        let count = if is_old_style { 1 } else { form.parts.iter().take_while(|part| part.name().is_some()).count() };
        let Some((header @ [first, ..], [clauses, options @ ..])) = form.parts.split_at_checked(count) else {
            return form.bad();
        };
        let [name, parents @ ..] = first.list().unwrap_or(header) else { return form.bad() };
        let is_refused = |word: &str| !matches!(word, "transparent" | "mutable" | "property" | "methods");
        let of_fields = clauses.parts().filter_map(|clause| clause.parts().next()).flat_map(Syntax::parts);
        if let Some(option) = options.iter().chain(of_fields).find(|it| it.keyword().is_some_and(is_refused)) {
            return Err(unsupported(option.span, format!("this option of `{}`", form.name())));
        }
        let text = &expect_name(name, "the struct")?.text;
        let derived = |text: String| name.derived(text);
        let predicate = derived(format!("{text}?"));
        let mut domain = Vec::new();
        for parent in parents {
            domain.extend(self.struct_info(parent)?.given().map(|_| fill!(span, "any/c")));
        }
        let (mut fields, mut operations) = (Vec::new(), Vec::new());
        for clause in expect_list(clauses, "a list of fields")? {
            let Some([field, contract]) = clause.list() else { return Err(expected(clause, "`[field contract]`")) };
            let own = expect_name(field.parts().next().unwrap_or(field), "the field")?;
            operations.push(fill!(field.span, "[$0 (-> $1 any)]", derived(format!("{text}-{own}")), predicate));
            if field.parts().chain(options).any(|option| option.keyword() == Some("mutable")) {
                let mutator = derived(format!("set-{text}-{own}!"));
                operations.push(fill!(field.span, "[$0 (-> $1 $2 any)]", mutator, predicate, contract));
            }
            fields.push(field.clone());
            domain.push(contract.clone());
        }
        let values: Vec<Syntax> = domain.iter().map(|_| self.fresh("field", span)).collect();
        let guard =
            fill!(span, "(%own-boundary $0 (-> $1 any/c any) (lambda ($2 name) (values $2)))", name, domain, values);
        let definer = fill!(span, if is_old_style { "define-struct" } else { "struct" });
        let definition = fill!(span, "($0 $1 ($2) #:guard $3 $4)", definer, header, fields, guard, options);
        Ok(fill!(span, "(%own-region $0 ($1) $2)", name, operations, definition))
    }
}
