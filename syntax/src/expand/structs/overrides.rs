//! Lets a struct's properties override printing, `equal?`, hashing, naming and application.
//!
//! The runtime never calls compiled code. So in a program that uses such a property, and in no other, each of these
//! operations first asks a function of `prelude/struct-overrides.sch`. The result is an ordinary core program, which the
//! verifier, the evaluator and the compiler follow with no rule of their own. The operation keeps its site and checks.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::table::{Implementation, Op, Runtime};
use scvc_core::{Expr, Form, Module, Operator, Receive, SiteId, VarId};
use scvc_scalars::Datum;

use super::properties::{APPLICABLE, COMPARES, Key, NAMED, WRITES};
use crate::expand::make::{bind, bind_all, branch, constant, void};
use crate::expand::prelude::{DEFINITIONS, NOWHERE};
use crate::expand::{Expander, Result};

const CONVERTERS: &[&str] = &["%as-procedure", "%procedure-for-contract", "%instance-behind"];

/// The functions that the program calls if it uses the property.
const OVERRIDES: [(Key, &[&str]); 7] = [
    (
        WRITES,
        &["%printed-by-writers?", "%text-by-writers", "%formatted-by-writers", "%print-results", "%finish-message!"],
    ),
    (COMPARES, &["%own-equal", "%prepare-key!", "%own-hash-code"]),
    (NAMED, &["%own-name"]),
    (APPLICABLE, CONVERTERS),
    (Key::Library("prop:contract"), CONVERTERS),
    (Key::Library("prop:chaperone-contract"), CONVERTERS),
    (Key::Library("prop:flat-contract"), CONVERTERS),
];

pub type Overrides = FxHashMap<&'static str, VarId>;

impl Expander<'_> {
    pub(super) fn prepare_overrides(&mut self) -> Result<()> {
        for (key, names) in OVERRIDES {
            for name in if self.is_used(key) { names } else { &[] } {
                let variable = self.shared_variable(name)?;
                self.prelude.types.overrides.insert(name, variable);
            }
        }
        Ok(())
    }

    pub(super) fn apply_overrides(&mut self, modules: &mut [Module]) {
        if self.prelude.types.overrides.is_empty() {
            return;
        }
        let own = DEFINITIONS.iter().filter(|definition| definition.is_in("struct-overrides.sch"));
        let own: FxHashSet<VarId> = own.filter_map(|definition| self.reached_global(definition.name)).collect();
        if self.overrider("%finish-message!").is_some() {
            modules[1..].iter_mut().flat_map(|module| &mut module.body).for_each(|form| self.catch_in(form));
        }
        let mut forms: Vec<&mut Form> = modules.iter_mut().flat_map(|module| &mut module.body).collect();
        forms.retain(|form| !matches!(form, Form::Define(variable, _) if own.contains(variable)));
        for form in &mut forms {
            self.override_in(form.expr_mut());
            if let (Form::Print(producer), Some(print)) = (&mut **form, self.overrider("%print-results")) {
                let (site, results) = (self.site(NOWHERE), self.program.new_variable("results", false));
                let (producer, body) = (take(producer), self.call_at(site, print, vec![Expr::Variable(results)]));
                let receive = Receive { site, variables: Vec::new(), rest: Some(results), producer, body };
                **form = Form::Run(Expr::Receive(Box::new(receive)));
            }
        }
        if self.overrider("%as-procedure").is_some() {
            self.apply_instances(&mut forms);
        }
    }

    /// Compile-time code runs as soon as it is expanded. So from the first mention of `prop:procedure` on, it can call
    /// instances.
    pub(in crate::expand) fn override_for_macros(&mut self, forms: &mut [Form]) {
        if self.is_loose(APPLICABLE) {
            for name in CONVERTERS {
                let variable = self.shared_variable(name).expect("the prelude's definitions are well formed");
                self.prelude.types.overrides.insert(name, variable);
            }
            let own: Vec<VarId> = CONVERTERS.iter().filter_map(|name| self.overrider(name)).collect();
            let others =
                forms.iter_mut().filter(|form| !matches!(form, Form::Define(variable, _) if own.contains(variable)));
            self.apply_instances(&mut others.collect::<Vec<_>>());
        }
    }

    /// The first handler that an error meets finishes its message, so each form that computes something gets one.
    fn catch_in(&mut self, form: &mut Form) {
        let is_plain = matches!(
            form.expr(),
            Expr::Constant(_) | Expr::Variable(_) | Expr::Lambda(_) | Expr::Contract(..) | Expr::Monitor(..)
        );
        if !is_plain || !matches!(form, Form::Define(..)) {
            let (site, raised) = (self.site(NOWHERE), self.program.new_variable("raised", false));
            let handler = self.row_at(site, "raise", vec![Expr::Variable(raised)]);
            *form.expr_mut() = Expr::Try(Box::new(take(form.expr_mut())), raised, Box::new(handler));
        }
    }

    pub(super) fn overrider(&self, name: &str) -> Option<VarId> {
        self.prelude.types.overrides.get(name).copied()
    }

    fn override_in(&mut self, expr: &mut Expr) {
        use Runtime::*;
        expr.each_child_mut(|child| self.override_in(child));
        if let (Expr::Try(body, ..), Some(finish)) = (&mut *expr, self.overrider("%finish-message!")) {
            // What a printer raises must come to the same handler.
            let (raised, [first, second]) =
                (self.program.new_variable("raised", false), [(); 2].map(|()| self.site(NOWHERE)));
            let [finished, again] = [(); 2].map(|()| vec![Expr::Variable(raised)]);
            let handler = Expr::Begin(vec![self.call_at(first, finish, finished), self.row_at(second, "raise", again)]);
            **body = Expr::Try(Box::new(take(body)), raised, Box::new(handler));
        }
        let Expr::Operate(site, Operator::Primitive(row), operands) = expr else { return };
        let template = |function| match function {
            Display | DisplayString => Some("~a"),
            Write | WriteString => Some("~s"),
            _ => Some("~v"),
        };
        // The function, its first argument, and the operands that it gets. Of those, some cannot be constants.
        let (name, template, given, computed) = match row.implementation {
            Implementation::Runtime(it @ (Display | Write | Print)) => {
                ("%printed-by-writers?", template(it), 0..2, 0..1)
            }
            Implementation::Runtime(it @ (DisplayString | WriteString | PrintString)) => {
                ("%text-by-writers", template(it), 0..1, 0..1)
            }
            Implementation::Runtime(Format) => ("%formatted-by-writers", None, 1..3, 2..3),
            Implementation::Intrinsic(Op::Equal) => ("%own-equal", None, 0..2, 0..2),
            Implementation::Runtime(HashLookup | HashInsert | HashDelete | HashSet | HashRemove) => {
                ("%prepare-key!", None, 0..2, 1..2)
            }
            Implementation::Runtime(EqualHashCode) => ("%own-hash-code", None, 0..1, 0..1),
            Implementation::Runtime(ObjectName) => ("%own-name", None, 0..1, 0..1),
            _ => return,
        };
        let is_computed = operands[computed].iter().all(|operand| !matches!(operand, Expr::Constant(_)));
        let Some(function) = self.overrider(name).filter(|_| is_computed) else { return };
        let (site, mut kept) = (*site, Vec::new());
        operands.iter_mut().for_each(|operand| *operand = self.keep("operand", take(operand), &mut kept));
        let template = template.map(|text| constant(Datum::String(text.into())));
        let asked = self.call_at(site, function, template.into_iter().chain(operands[given].to_vec()).collect());
        let overridden = match name {
            "%printed-by-writers?" => branch(asked, void(), take(expr)),
            "%prepare-key!" => Expr::Begin(vec![asked, take(expr)]),
            _ => self.unless_absent(site, asked, take(expr)),
        };
        *expr = bind_all(kept, overridden);
    }

    fn unless_absent(&mut self, site: SiteId, asked: Expr, otherwise: Expr) -> Expr {
        let answer = self.program.new_variable("answer", false);
        let is_absent = self.row_at(site, "%absent?", vec![Expr::Variable(answer)]);
        bind(answer, asked, branch(is_absent, otherwise, Expr::Variable(answer)))
    }
}

pub fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::Absent)
}
