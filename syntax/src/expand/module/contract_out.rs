//! The clauses of `contract-out`, and of the paper's `provide`.

use std::rc::Rc;

use scvc_core::source::Span;
use scvc_core::{Expr, Operator, Slot, StructId, VarId};

use crate::expand::body::Body;
use crate::expand::contract::Guard;
use crate::expand::faults::{expect_list, expect_name, expected};
use crate::expand::fill::fill;
use crate::expand::order::Binds;
use crate::expand::resolve::Rank;
use crate::expand::scope::Binding;
use crate::expand::structs::StructInfo;
use crate::expand::{Dialect, Expander, Result};
use crate::object::{Change, Symbol, Syntax};

type Exports = Vec<(Symbol, Binding)>;

/// The contracts that a `struct` clause gives.
struct StructClause {
    id: StructId,
    predicate: Binding,
    /// The fields that the constructor takes.
    given: Vec<usize>,
    name_span: Span,
    span: Span,
    /// Each field's contract, and where it is written.
    fields: Vec<(VarId, Span)>,
    /// Whether an instance must pass the whole `struct/c`, as in the paper, or only the predicate.
    whole: bool,
}

impl Expander<'_> {
    /// The clauses of one `contract-out`. A type variable is known to the contracts that follow it.
    pub(super) fn contracts_out(&mut self, mut clauses: &[Syntax], body: &mut Body) -> Result<Exports> {
        let (mut names, mut inner) = (Exports::new(), Change::nothing());
        while let Some(clause) = clauses.split_off_first() {
            let mut operand = || clauses.split_off_first().ok_or_else(|| expected(clause, "a name after this keyword"));
            let maker = match clause.keyword() {
                Some("exists" | "∃") => "(new-∃/c '$0)",
                Some("forall" | "∀") => "(new-∀/c '$0)",
                Some("unprotected-submodule") => {
                    operand()?;
                    continue;
                }
                _ => {
                    let exports = self.contract_out(&inner.on(clause), false, body);
                    names.extend(exports.or_else(|it| self.recover_from_definition(it, clause).map(|()| Vec::new()))?);
                    continue;
                }
            };
            let variables = operand()?;
            inner = inner.then(&self.open_scope());
            for variable in variables.list().unwrap_or(variables.as_ref()) {
                let (text, seal) = (&expect_name(variable, "the type")?.text, fill!(variable.span, maker, variable));
                let seal = self.define_hidden(text, seal.span, body, move |this| this.expression(&seal));
                self.bind_once(&inner.on(variable), Binding::Variable(seal))?;
            }
        }
        Ok(names)
    }

    pub(super) fn contract_out(&mut self, clause: &Syntax, is_paper: bool, body: &mut Body) -> Result<Exports> {
        match (clause.head(), clause.list().unwrap_or_default()) {
            (Some("struct"), [_, name, rest @ ..]) if !rest.is_empty() => {
                self.struct_out(name, rest, clause.span, is_paper, body)
            }
            (Some("rename"), [_, original, name, contract]) => Ok(vec![self.name_out(original, name, contract, body)?]),
            (Some(_), [name, contract]) => Ok(vec![self.name_out(name, name, contract, body)?]),
            _ => Err(expected(
                clause,
                "`[name contract]`, `[struct name ([field contract] ...)]` or `[rename old new contract]`",
            )),
        }
    }

    fn name_out(
        &mut self,
        original: &Syntax,
        exported: &Syntax,
        contract: &Syntax,
        body: &mut Body,
    ) -> Result<(Symbol, Binding)> {
        let (name, text) = (expect_name(original, "the export")?, &expect_name(exported, "the export")?.text);
        let (span, contract) = (contract.span, contract.clone());
        let mut guard =
            self.define_guard(text, exported.span, span, body, move |this| this.private_expression(&contract));
        let is_known = self.bindings.find(name, self.phase).is_some_and(|(rank, _)| rank > Rank::Language)
            && self.lookup(name).is_some_and(|binding| !binding.is_newer());
        let is_written = self
            .as_defined(name, body.edge)
            .scopes
            .iter()
            .all(|it| it.is_local() || self.modules.current().found.scopes.contains(it));
        guard.monitor.opaque = !is_known && is_written && self.here.dialect > Dialect::Racket;
        let binding = match guard.monitor.opaque {
            true => self.define_opaque(original, &guard, body)?,
            false => self.resolve(original)?,
        };
        self.note_export(span, std::slice::from_ref(text), &[&binding]);
        self.index_mention(exported, &binding, self.phase);
        let value = match self.macro_of(&binding)?.map(|_| original.clone()) {
            Some(name) => {
                Binding::Variable(self.define_hidden(text, name.span, body, move |this| this.expression(&name)))
            }
            None => binding.clone(),
        };
        self.index_contract(&binding, &value, span);
        Ok((text.clone(), self.define_export(guard, value, body)))
    }

    /// Defines a name of which only the contract is known. Its own module relies on that too.
    fn define_opaque(&mut self, name: &Syntax, guard: &Guard, body: &mut Body) -> Result<Binding> {
        let (span, guard) = (name.span, guard.clone());
        let unknown =
            self.define_hidden(&guard.monitor.name, span, body, move |this| Ok(Expr::Unknown(this.site(span))));
        let monitored = self.define_variable(name, body)?;
        self.groups.only_if_used.insert(monitored);
        self.groups.movable.extend([guard.contract, unknown, monitored]);
        body.push(Binds::One(monitored), span, move |this| {
            let value = this.reference(unknown, span);
            Ok(this.guarded(&guard, this.here.party, value))
        });
        Ok(Binding::Variable(unknown))
    }

    fn struct_out(
        &mut self,
        name: &Syntax,
        rest: &[Syntax],
        span: Span,
        whole: bool,
        body: &mut Body,
    ) -> Result<Exports> {
        // The parent may be named in either style, and adds nothing.
        let name = name.list().and_then(<[_]>::first).unwrap_or(name);
        let rest = if rest.len() > 1 && rest[0].name().is_some() { &rest[1..] } else { rest };
        let omits_constructor = match &rest[1..] {
            [] => false,
            [option] if option.keyword() == Some("omit-constructor") => true,
            [other, ..] => return Err(expected(other, "nothing more, or `#:omit-constructor`")),
        };
        let original = self.contracted_struct_info(name)?;
        let fields = self.field_contracts(original.id, &rest[0], body)?;
        let (predicate, given) = (original.predicate.clone(), original.given().collect());
        let clause =
            Rc::new(StructClause { id: original.id, predicate, given, name_span: name.span, span, fields, whole });
        let (text, mut info) = (expect_name(name, "the struct")?.text.clone(), StructInfo::clone(&original));
        let mut exports = vec![(format!("{text}?").into(), info.predicate.clone())];
        let kind = self.program[info.id].clone();
        let inherited = kind.parent.map_or(0, |parent| self.program[parent].fields.len());
        for (index, field) in kind.fields.iter().enumerate().skip(inherited) {
            let (getter, setter) = (format!("{text}-{}", field.name), format!("set-{text}-{}!", field.name));
            let operator = Operator::GetField(info.id, index);
            info.accessors[index] = self.operation_out(&getter, info.accessors[index].clone(), operator, &clause, body);
            exports.push((getter.into(), info.accessors[index].clone()));
            if field.mutable {
                let operator = Operator::SetField(info.id, index);
                let export = self.operation_out(
                    &setter,
                    Binding::Operator(operator, setter.as_str().into()),
                    operator,
                    &clause,
                    body,
                );
                info.mutators[index] = Some(export.clone());
                exports.push((setter.into(), export));
            }
        }
        let constructor_name = info.constructor_name.as_ref().unwrap_or(&text);
        info.constructor =
            self.operation_out(constructor_name, info.constructor.clone(), Operator::Construct(info.id), &clause, body);
        self.guard_by_constructor(&mut info, name.span);
        info.name_constructs &= !omits_constructor;
        exports.extend(
            info.constructor_name.clone().filter(|_| !omits_constructor).map(|name| (name, info.constructor.clone())),
        );
        let info = Rc::new(info);
        self.index_contract(&Binding::Struct(original.clone()), &Binding::Struct(info.clone()), span);
        exports.push((format!("struct:{text}").into(), Binding::StructType(info.clone())));
        exports.insert(0, (text, Binding::Struct(info)));
        if !omits_constructor {
            let names: Vec<Symbol> = exports.iter().map(|(name, _)| name.clone()).collect();
            let operations =
                [&original.constructor, &original.predicate].into_iter().chain(&original.accessors[inherited..]);
            self.note_export(span, &names, &operations.collect::<Vec<_>>());
        }
        Ok(exports)
    }

    fn field_contracts(&mut self, id: StructId, fields: &Syntax, body: &mut Body) -> Result<Vec<(VarId, Span)>> {
        let kind = self.program[id].clone();
        let clauses = expect_list(fields, "a list of fields, each `[field contract]`")?;
        self.expect_one_per_field(id, clauses, "contract", fields.span)?;
        let mut contracts = Vec::new();
        for (clause, field) in clauses.iter().zip(&kind.fields) {
            let Some([name, contract]) = clause.list() else { return Err(expected(clause, "`[field contract]`")) };
            if name.symbol() != Some(&field.name) {
                return Err(expected(name, &format!("the field `{}` here, as in the definition", field.name)));
            }
            let (span, contract, text) = (contract.span, contract.clone(), format!("{}/contract", field.name));
            contracts
                .push((self.define_hidden(&text, span, body, move |this| this.private_expression(&contract)), span));
        }
        Ok(contracts)
    }

    /// Exports `binding`, which does what `operator` does, under the contract that `clause` implies.
    fn operation_out(
        &mut self,
        name: &str,
        binding: Binding,
        operator: Operator,
        clause: &Rc<StructClause>,
        body: &mut Body,
    ) -> Binding {
        let clause = clause.clone();
        let guard = self.define_guard(name, clause.name_span, clause.span, body, move |this| {
            let instance = this.instance_slot(&clause)?;
            let (domain, range) = match operator {
                Operator::GetField(_, index) => (vec![instance], this.field_slot(&clause, index)),
                Operator::SetField(_, index) => {
                    (vec![instance, this.field_slot(&clause, index)], this.slot(&fill!(clause.name_span, "void?"))?)
                }
                _ => (clause.given.iter().map(|&index| this.field_slot(&clause, index)).collect(), instance),
            };
            Ok(this.plain_arrow(clause.span, domain, range))
        });
        self.define_export(guard, binding, body)
    }

    fn field_slot(&mut self, clause: &StructClause, index: usize) -> Slot {
        let (variable, span) = clause.fields[index];
        let contract = self.reference(variable, span);
        self.slot_of(span, contract)
    }

    fn field_slots(&mut self, clause: &StructClause) -> Vec<Slot> {
        (0..clause.fields.len()).map(|index| self.field_slot(clause, index)).collect()
    }

    fn instance_slot(&mut self, clause: &StructClause) -> Result<Slot> {
        let contract = if clause.whole {
            let fields = self.field_slots(clause);
            self.instance_contract(clause.name_span, clause.id, fields)
        } else {
            self.new_procedure(&clause.predicate, clause.name_span)?
        };
        Ok(self.slot_of(clause.name_span, contract))
    }
}

/// For `(contract-out #:unprotected-submodule name clause ...)`, the submodule that provides the same without contracts.
pub(super) fn unprotected_submodule(spec: &Syntax) -> Option<Syntax> {
    let [head, marker, name, clauses @ ..] = spec.list()? else { return None };
    (head.symbol() == Some("contract-out") && marker.keyword() == Some("unprotected-submodule")).then_some(())?;
    let is_operand = |index: usize| index > 0 && clauses[index - 1].keyword().is_some();
    let export = |clause: &Syntax| match (clause.head(), clause.list()?) {
        (Some("struct"), [_, kind, _, ..]) => {
            Some(fill!(clause.span, "(struct-out $0)", kind.parts().next().unwrap_or(kind)))
        }
        (Some("rename"), [_, old, new, _]) => Some(fill!(clause.span, "(rename-out [$0 $1])", old, new)),
        (_, parts) => parts.first().cloned(),
    };
    let exports: Vec<Syntax> =
        (0..clauses.len()).filter(|&index| !is_operand(index)).filter_map(|index| export(&clauses[index])).collect();
    Some(fill!(spec.span, "(module+ $0 (provide $1))", name, exports))
}
