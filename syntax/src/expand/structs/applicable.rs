//! Structs that are procedures or contracts. Wherever a program that has some needs a procedure or a contract, and may
//! have an instance, it asks the prelude what the instance stands for.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::monitor::{self, Part};
use scvc_core::table::{Implementation, Kind, Op, Reflection, Runtime};
use scvc_core::{
    Call, Clause, Combinator, Contract, Expr, Form, Impersonator, Keyword, Lambda, Operator, Signature, SiteId, Slot,
    StructId, StructRole, VarId,
};
use scvc_scalars::Datum;

use super::overrides::take;
use super::properties::APPLICABLE;
use crate::expand::forms::Use;
use crate::expand::make::{bind, branch};
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};

/// The uses of `%with-self`, by the variable for the method, each with its site and the name of the procedure.
pub type Partials = FxHashMap<VarId, (SiteId, Option<String>)>;

/// What the text of the program shows of its variables that are never assigned.
#[derive(Default)]
struct Known {
    functions: FxHashMap<VarId, Vec<Signature>>,
    /// Each holds another variable's value, perhaps under a contract.
    aliases: FxHashMap<VarId, (VarId, bool)>,
    /// The monitored lambdas, and the contracts that a combinator makes.
    others: FxHashSet<VarId>,
    /// The variables that are used otherwise than as the contract on a function.
    loose: FxHashSet<VarId>,
}

impl Known {
    fn note(&mut self, variable: VarId, value: &Expr) {
        match value {
            Expr::Lambda(lambda) => self.note_function(variable, lambda),
            Expr::Variable(other) | Expr::EarlyVariable(_, other) => _ = self.aliases.insert(variable, (*other, false)),
            Expr::Monitor(_, _, value, _) => match **value {
                Expr::Variable(other) | Expr::EarlyVariable(_, other) => {
                    _ = self.aliases.insert(variable, (other, true))
                }
                Expr::Lambda(_) => _ = self.others.insert(variable),
                _ => {}
            },
            Expr::Contract(..) => _ = self.others.insert(variable),
            _ => {}
        }
    }

    fn note_function(&mut self, variable: VarId, lambda: &Lambda) {
        self.functions.insert(variable, lambda.clauses.iter().map(Clause::signature).collect());
    }

    /// The variable and those that it stands for. A cycle of aliases ends after a few.
    fn originals(&self, variable: VarId, through_contracts: bool) -> impl Iterator<Item = VarId> {
        const MOST_ALIASES: usize = 16;
        let original =
            move |it: &VarId| self.aliases.get(it).filter(|alias| through_contracts || !alias.1).map(|it| it.0);
        std::iter::successors(Some(variable), original).take(MOST_ALIASES)
    }

    fn is_no_instance(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Constant(_) | Expr::Lambda(_) | Expr::Contract(..) => true,
            Expr::Let(_, _, result) | Expr::Fix(_, result) => self.is_no_instance(result),
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) => {
                self.originals(*variable, true).any(|it| self.functions.contains_key(&it) || self.others.contains(&it))
            }
            _ => false,
        }
    }

    fn find_loose(&mut self, expr: &Expr) {
        match expr {
            Expr::Monitor(_, slot, value, parties) if self.is_no_instance(value) => {
                let contract =
                    Some(&slot.contract).filter(|it| !matches!(it, Expr::Variable(_) | Expr::EarlyVariable(..)));
                contract.into_iter().chain([&**value]).chain(parties).for_each(|part| self.find_loose(part));
            }
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) => _ = self.loose.insert(*variable),
            _ => expr.each_child(|child| self.find_loose(child)),
        }
    }
}

impl Expander<'_> {
    /// `(%with-self name method self otherwise)`: the method without its first parameter. Where the method's parameters
    /// can be seen, it has exactly the others.
    pub(in crate::expand) fn with_self(&mut self, form: &Use) -> Result<Expr> {
        let [name, method, instance, otherwise] = form.parts else { return form.bad() };
        if self.phase > 0 {
            return self.expression(otherwise);
        }
        let name = match self.meaning(name) {
            Some(Binding::Known(Some(ref datum))) if let Datum::Symbol(name) = &**datum => Some(name.clone()),
            _ => None,
        };
        let (method, instance, otherwise) =
            (self.expression(method)?, self.expression(instance)?, self.expression(otherwise)?);
        let (marker, site) = (self.local("method"), self.site(form.span));
        self.prelude.types.partials.insert(marker, (site, name));
        Ok(bind(marker, method, branch(Expr::Variable(marker), instance, otherwise)))
    }

    pub(super) fn apply_instances(&mut self, forms: &mut [&mut Form]) {
        let mut known = Known::default();
        for form in forms.iter() {
            if let Form::Define(variable, value) = form
                && !self.program[*variable].assigned
            {
                known.note(*variable, value);
            }
            form.expr().walk(&mut |expr| match expr {
                Expr::Let(variable, value, _) if !self.program[*variable].assigned => known.note(*variable, value),
                Expr::Fix(functions, _) => {
                    functions.iter().for_each(|(name, lambda)| known.note_function(*name, lambda))
                }
                _ => {}
            });
        }
        forms.iter().for_each(|form| known.find_loose(form.expr()));
        let mut pass = Pass { expander: self, known, has_contracts: false };
        for form in forms.iter_mut() {
            let is_for_functions = matches!(form, Form::Define(variable, _) if !pass.known.loose.contains(variable));
            pass.expression(form.expr_mut(), is_for_functions);
        }
        if pass.has_contracts {
            let kinds = pass.kinds_behind_contracts();
            forms.iter_mut().for_each(|form| pass.look_behind_contracts(form.expr_mut(), &kinds));
        }
    }
}

struct Pass<'a, 'p> {
    expander: &'a mut Expander<'p>,
    known: Known,
    /// Whether a function contract may be put on an instance.
    has_contracts: bool,
}

impl Pass<'_, '_> {
    /// If it `is_for_functions`, it is a contract that the program puts on no instance.
    fn expression(&mut self, expr: &mut Expr, is_for_functions: bool) {
        match expr {
            Expr::Monitor(_, slot, value, parties) => {
                self.expression(&mut slot.contract, self.known.is_no_instance(value));
                parties.iter_mut().chain([&mut **value]).for_each(|part| self.expression(part, false));
                if matches!(&slot.contract, Expr::Contract(_, it) if matches!(it.combinator, Combinator::Impersonator(Impersonator::Procedure)))
                {
                    self.has_contracts = true;
                    **value =
                        self.expander.call_at(slot.site, self.function("%procedure-for-contract"), vec![take(value)]);
                }
                return self.convert(slot.site, &mut slot.contract);
            }
            Expr::Let(variable, value, body) if !self.expander.prelude.types.partials.contains_key(variable) => {
                self.expression(value, !self.known.loose.contains(variable));
                return self.expression(body, false);
            }
            _ => expr.each_child_mut(|child| self.expression(child, false)),
        }
        match expr {
            Expr::Call(call) => self.convert(call.site, &mut call.callee),
            Expr::Operate(site, Operator::Primitive(row), operands) if wants_procedure(row.implementation) => {
                self.convert(*site, &mut operands[0]);
            }
            Expr::Let(..) => self.partial(expr),
            Expr::Contract(site, contract) => {
                for (slot, operand) in contract.slots.iter_mut().zip(&contract.meaning.operands) {
                    operand.iter().for_each(|_| self.convert(slot.site, &mut slot.contract));
                }
                self.convert_computed(contract);
                if matches!(contract.combinator, Combinator::Function(_) | Combinator::Parametric) && !is_for_functions
                {
                    *expr = self.for_instances_too(*site, take(expr));
                }
            }
            _ => {}
        }
    }

    fn convert(&mut self, site: SiteId, expr: &mut Expr) {
        if self.known.is_no_instance(expr) {
            return;
        }
        let value = self.expander.program.new_variable("callee", false);
        let is_procedure = self.expander.row_at(site, "procedure?", vec![Expr::Variable(value)]);
        let converted = self.expander.call_at(site, self.function("%as-procedure"), vec![Expr::Variable(value)]);
        *expr = bind(value, take(expr), branch(is_procedure, Expr::Variable(value), converted));
    }

    /// Converts what the functions of a dependent or recursive contract give.
    fn convert_computed(&mut self, contract: &mut Contract) {
        let mut computed = FxHashSet::default();
        contract.meaning.step.each_use(|used| {
            computed.extend(if let monitor::Use::Monitor(Part::Computed(slot, _), _) = used {
                Some(slot)
            } else {
                None
            })
        });
        for (_, slot) in contract.slots.iter_mut().enumerate().filter(|(index, _)| computed.contains(index)) {
            if let Expr::Lambda(function) = &mut slot.contract {
                function.clauses.iter_mut().for_each(|clause| self.convert(slot.site, &mut clause.body));
            }
        }
    }

    fn for_instances_too(&mut self, site: SiteId, contract: Expr) -> Expr {
        self.has_contracts = true;
        let convert = self.function("%procedure-for-contract");
        let program = &mut self.expander.program;
        let [outer, first, second] = [(); 3].map(|()| program.new_site(program[site].span, program[site].party));
        let slot = |site, contract| Slot { site, contract, context: None };
        let slots = vec![slot(first, contract), slot(second, Expr::Variable(convert))];
        Expr::Contract(outer, Box::new(Contract::new(Combinator::Applicable, slots, program)))
    }

    fn function(&self, name: &str) -> VarId {
        self.expander.overrider(name).expect("the program uses `prop:procedure`")
    }

    /// The types that an applicable instance may belong to.
    fn kinds_behind_contracts(&self) -> FxHashSet<StructId> {
        let (program, types) = (&self.expander.program, &self.expander.prelude.types);
        let attached = types.properties.attached.get(&APPLICABLE).into_iter().flatten();
        let is_applicable = |&kind: &StructId| {
            program[kind].role == StructRole::Carrier
                && (self.expander.is_loose(APPLICABLE)
                    || attached.clone().any(|&(owner, _)| program.inherits(kind, owner)))
        };
        (0..program.structs.len() as u32)
            .map(StructId)
            .filter(is_applicable)
            .flat_map(|kind| program.lineage(kind))
            .collect()
    }

    /// A function contract makes a procedure of an instance, which the operations on these types must still take.
    fn look_behind_contracts(&mut self, expr: &mut Expr, kinds: &FxHashSet<StructId>) {
        expr.each_child_mut(|child| self.look_behind_contracts(child, kinds));
        if let Expr::Operate(
            site,
            Operator::IsInstance(kind) | Operator::GetField(kind, _) | Operator::SetField(kind, _),
            operands,
        ) = expr
            && kinds.contains(kind)
        {
            let value = self.expander.program.new_variable("instance", false);
            let is_procedure = self.expander.row_at(*site, "procedure?", vec![Expr::Variable(value)]);
            let behind = self.expander.call_at(*site, self.function("%instance-behind"), vec![Expr::Variable(value)]);
            operands[0] = bind(value, take(&mut operands[0]), branch(is_procedure, behind, Expr::Variable(value)));
        }
    }

    /// Completes a use of `%with-self`.
    fn partial(&mut self, expr: &mut Expr) {
        let Expr::Let(method, _, body) = expr else { return };
        let (site, name) = self.expander.prelude.types.partials[method].clone();
        let Expr::If(_, instance, otherwise) = take(body) else { unreachable!("see `with_self`") };
        let signatures = self.known.originals(*method, false).find_map(|it| self.known.functions.get(&it)).cloned();
        **body = match signatures.filter(|all| all.iter().all(|signature| signature.required > 0)) {
            Some(all) => {
                let clauses = all.iter().map(|signature| self.forwarder(site, *method, &instance, signature)).collect();
                let site = self.expander.site_beside(site);
                Expr::Lambda(Box::new(Lambda { site, name, clauses, is_struct_predicate: false }))
            }
            None => *otherwise,
        };
    }

    /// An optional argument that was not given is passed on as absent, which the method takes in the same way.
    fn forwarder(&mut self, site: SiteId, method: VarId, instance: &Expr, signature: &Signature) -> Clause {
        let site = self.expander.site_beside(site);
        let mut variable = || self.expander.program.new_variable("argument", false);
        let required: Vec<VarId> = (1..signature.required).map(|_| variable()).collect();
        let optional: Vec<VarId> = (0..signature.optional).map(|_| variable()).collect();
        let rest = signature.rest.then(&mut variable);
        let keyword = |(keyword, required): (String, bool)| Keyword { keyword, required, item: variable() };
        let keywords: Vec<_> = signature.keywords.iter().cloned().map(keyword).collect();
        let others = required.iter().chain(&optional).chain(&rest).copied().map(Expr::Variable);
        let call = Call {
            site,
            callee: Expr::Variable(method),
            arguments: [instance.clone()].into_iter().chain(others).collect(),
            keywords: keywords.iter().map(|it| (it.keyword.clone(), Expr::Variable(it.item))).collect(),
            spread: signature.rest,
            mark: None,
        };
        Clause { required, optional, rest, keywords, body: Expr::Call(Box::new(call)) }
    }
}

fn wants_procedure(implementation: Implementation) -> bool {
    matches!(
        implementation,
        Implementation::Test(Kind::Procedure)
            | Implementation::Runtime(Runtime::ArityMask | Runtime::ArityIncludes | Runtime::ProcedureKeywords)
            | Implementation::Intrinsic(Op::Reflect(Reflection::IsContract | Reflection::Has(_) | Reflection::Name))
    )
}
