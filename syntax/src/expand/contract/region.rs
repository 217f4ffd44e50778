//! Boundaries inside a module: `define/contract`, `struct/contract` and `contract`.

use scvc_core::{Expr, Monitor, PartyId, VarId};

use super::Guard;
use crate::expand::body::Body;
use crate::expand::definition::function_definition;
use crate::expand::faults::{expect_list, expect_name, expected, unsupported};
use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::order::Binds;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::read::Syntax;

impl Expander {
    /// Who answers for the use of a definition made here: the definition around it, or the module.
    fn region(&self) -> PartyId {
        self.here.region.unwrap_or(self.here.party)
    }

    pub(in crate::expand) fn define_with_contract(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let [header, contract, rest @ ..] = form.parts else { return form.bad() };
        if let Some(option) = rest.first().filter(|first| first.keyword().is_some()) {
            return Err(unsupported(option.span, "options on `define/contract`"));
        }
        let (name, value) = function_definition(header, rest, form.span)?;
        let (text, scope) = (expect_name(&name, "the definition")?.text.clone(), form.scope);
        let kind = if header.name().is_some() { "definition" } else { "function" };
        let (positive, negative) = (self.new_party(format!("({kind} {text})")), self.region());

        // Inside its own definition, the name is not monitored.
        let inside = self.scopes.open(scope);
        let own_name = text.clone();
        let bare = self.define_hidden(&text, form.span, body, move |this| {
            let outer = this.here.region.replace(positive);
            let value = this.named_expression(&value, inside, &own_name);
            this.here.region = outer;
            value
        });
        self.define(&name, Binding::Variable(bare), inside)?;

        let (variable, contract) = (self.define_variable(&name, body)?, contract.clone());
        let guard = self
            .define_guard(&text, name.span, contract.span, body, move |this| this.private_expression(&contract, scope));
        self.guards.insert(variable, guard.clone());
        body.push(Binds::One(variable), form.span, move |this| {
            let value = this.reference(bare, name.span);
            Ok(this.guarded(&Guard { monitor: Monitor { positive, ..guard.monitor }, ..guard }, negative, value))
        });
        Ok(())
    }

    /// A new value for a variable of `define/contract` must keep the contract too.
    pub(in crate::expand) fn guard_assignment(&mut self, variable: VarId, value: Expr) -> Expr {
        match self.guards.get(&variable).cloned() {
            Some(guard) => self.guarded(&guard, self.here.party, value),
            None => value,
        }
    }

    /// `struct/contract` and `define-struct/contract` make a struct whose guard has a contract.
    pub(in crate::expand) fn struct_with_contracts(&mut self, form: &Use) -> Result<Syntax> {
        let (span, is_old_style) = (form.span, form.name().starts_with("define"));
        let count = if is_old_style { 1 } else { form.parts.iter().take_while(|part| part.name().is_some()).count() };
        let Some((header @ [first, ..], [fields, options @ ..])) = form.parts.split_at_checked(count) else {
            return form.bad();
        };
        let [name, parents @ ..] = first.list().unwrap_or(header) else { return form.bad() };
        let mut contracts = Vec::new();
        for parent in parents {
            contracts.extend(self.struct_info(parent, form.scope)?.accessors.iter().map(|_| fill!(span, "any/c")));
        }
        let mut names = Vec::new();
        for field in expect_list(fields, "a list of fields")? {
            let Some([name, contract]) = field.list() else { return Err(expected(field, "`[field contract]`")) };
            names.push(name.clone());
            contracts.push(contract.clone());
        }
        if let Some(option) = names
            .iter()
            .find(|name| name.list().is_some())
            .or(options.iter().find(|it| it.keyword() != Some("transparent")))
        {
            return Err(unsupported(option.span, format!("options of `{}` other than `#:transparent`", form.name())));
        }
        let values: Vec<Syntax> = contracts.iter().map(|_| self.fresh("field", span)).collect();
        let guard = fill!(
            span,
            "(%struct-boundary $0 (-> $1 any/c any) (lambda ($2 name) (values $2)))",
            name,
            contracts,
            values
        );
        let definer = fill!(span, if is_old_style { "define-struct" } else { "struct" });
        Ok(fill!(span, "($0 $1 ($2) #:guard $3 $4)", definer, header, names, guard, options))
    }

    /// `(%struct-boundary name contract value)`. The module both fills the fields and uses them.
    pub(in crate::expand) fn struct_boundary(&mut self, form: &Use) -> Result<Expr> {
        let [name, contract, value] = form.parts else { return form.bad() };
        let text = expect_name(name, "the struct")?;
        self.monitor_between([self.region(); 2], &text.text, contract, value, form)
    }

    /// `(contract contract value 'supplier 'user)`.
    pub(in crate::expand) fn explicit_monitor(&mut self, form: &Use) -> Result<Expr> {
        let [contract, value, positive, negative, ..] = form.parts else { return form.bad() };
        let [positive, negative] = [positive, negative].map(|party| match self.expression(party, form.scope)? {
            Expr::Constant(name) => Ok(self.new_party(name.to_string())),
            _ => Err(unsupported(party.span, "a party that is computed, only a quoted name")),
        });
        self.monitor_between([positive?, negative?], value.symbol().unwrap_or("contract"), contract, value, form)
    }

    fn monitor_between(
        &mut self,
        [positive, negative]: [PartyId; 2],
        name: &str,
        contract: &Syntax,
        value: &Syntax,
        form: &Use,
    ) -> Result<Expr> {
        let monitor = Monitor { name: name.into(), span: self.user_span(form.span), positive, negative, opaque: false };
        let (slot, value) = (self.slot(contract, form.scope)?, self.expression(value, form.scope)?);
        Ok(self.monitor(monitor, slot, value))
    }
}
