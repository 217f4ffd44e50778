//! `call/cc` and `let/cc`. While all of a program's continuations plainly only escape, they are made as by `let/ec`.
//!
//! A continuation *plainly only escapes* if it is only called, tested, bound to variables and passed to functions that
//! are known by name, and if the same holds of every function that mentions it. Nothing can then keep it past the end
//! of its form.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::suspension::{callee_of, named_functions};
use scvc_core::table::{Implementation, Runtime};
use scvc_core::{Call, Expr, Lambda, Module, Operator, SiteId, VarId};

use super::fill::fill;
use super::forms::Use;
use super::{Expander, Result};

/// A continuation that is handed on through more passes than this is not plain.
const MOST_PASSES: usize = 16;

impl Expander<'_> {
    pub(super) fn call_with_continuation(&mut self, form: &Use) -> Result<Expr> {
        let [receiver] = form.parts else { return self.call_as_function(form) };
        let rewritten = match self.builtin_head(receiver) {
            Some(("lambda" | "λ", [formals, body @ ..]))
                if let Some([name]) = formals.list()
                    && name.name().is_some() =>
            {
                fill!(form.span, "(let/cc $0 $1)", name, body)
            }
            _ => fill!(form.span, "(let ([receiver $0]) (let/cc continuation (receiver continuation)))", receiver),
        };
        self.expression(&rewritten)
    }

    /// `(%escaping-only function)`, where the function is a continuation that cannot be entered again.
    pub(super) fn escaping_only(&mut self, form: &Use) -> Result<Expr> {
        let [function] = form.parts else { return form.bad() };
        let function = self.expression(function)?;
        if let Expr::Lambda(lambda) = &function {
            self.escapes.insert(lambda.site);
        }
        Ok(function)
    }

    /// Has the program expanded again with full continuations, unless all that it makes plainly only escape.
    pub(super) fn check_escapes(&mut self, modules: &[Module]) {
        if self.escapes.is_empty() {
            return;
        }
        let forms = || modules.iter().flat_map(|module| &module.body);
        let mut flow = Flow {
            escapes: &self.escapes,
            functions: named_functions(&self.program, forms()),
            holders: FxHashSet::default(),
            depths: vec![0; self.program.variables.len()],
            depth: 0,
            outermost: usize::MAX,
            is_kept: false,
        };
        let is_settled = (0..MOST_PASSES).any(|_| {
            let known = flow.holders.len();
            forms().for_each(|form| flow.visit(form.expr()));
            flow.holders.len() == known
        });
        if flow.is_kept || !is_settled {
            self.declare_feature("suspensions");
        }
    }
}

struct Flow<'e> {
    escapes: &'e FxHashSet<SiteId>,
    functions: FxHashMap<VarId, &'e Lambda>,
    /// The variables that may hold a continuation, or a function that leads to one.
    holders: FxHashSet<VarId>,
    /// How many functions are around the binding of each variable, and around the present expression.
    depths: Vec<usize>,
    depth: usize,
    /// The least depth among the holders that the present function mentions.
    outermost: usize,
    is_kept: bool,
}

impl Flow<'_> {
    /// Visits an expression whose value may go anywhere.
    fn visit(&mut self, expr: &Expr) {
        self.is_kept |= self.holds(expr);
    }

    /// Visits an expression, and says whether it is a holder or a function that mentions one.
    fn holds(&mut self, expr: &Expr) -> bool {
        match expr {
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) => {
                let holds = self.holders.contains(variable);
                if holds {
                    self.outermost = self.outermost.min(self.depths[variable.index()]);
                }
                return holds;
            }
            Expr::Lambda(lambda) => return self.function(lambda),
            Expr::Let(variable, value, body) => {
                let holds = self.holds(value);
                self.bind(*variable, holds);
                self.visit(body);
            }
            Expr::Fix(functions, body) => {
                for (variable, lambda) in functions {
                    let holds = self.function(lambda);
                    self.bind(*variable, holds);
                }
                self.visit(body);
            }
            Expr::Call(call) => self.call(call),
            Expr::If(test, yes, no) => {
                self.holds(test);
                [yes, no].into_iter().for_each(|arm| self.visit(arm));
            }
            // The failure only reports on the value.
            Expr::Assert(assert) => self.visit(&assert.test),
            Expr::Operate(_, Operator::Primitive(row), operands)
                if let Implementation::Test(_) | Implementation::Runtime(Runtime::ArityIncludes) =
                    row.implementation =>
            {
                operands.iter().for_each(|operand| _ = self.holds(operand));
            }
            _ => expr.each_child(|child| self.visit(child)),
        }
        false
    }

    fn bind(&mut self, variable: VarId, holds: bool) {
        self.depths[variable.index()] = self.depth;
        self.holders.extend(holds.then_some(variable));
    }

    fn function(&mut self, lambda: &Lambda) -> bool {
        let outer = std::mem::replace(&mut self.outermost, usize::MAX);
        self.depth += 1;
        for clause in &lambda.clauses {
            clause.parameters().for_each(|parameter| self.bind(parameter, false));
            self.visit(&clause.body);
        }
        self.depth -= 1;
        let holds = self.outermost <= self.depth || self.escapes.contains(&lambda.site);
        self.outermost = self.outermost.min(outer);
        holds
    }

    fn call(&mut self, call: &Call) {
        self.holds(&call.callee);
        let known = callee_of(call).and_then(|callee| self.functions.get(&callee).copied());
        let clauses = known.filter(|_| !call.spread && call.keywords.is_empty()).map_or(&[][..], |it| &it.clauses);
        let clause = clauses.iter().find(|clause| clause.accepts_count(call.arguments.len()));
        let is_taken = clause.is_some_and(|clause| clause.keywords.iter().all(|keyword| !keyword.required));
        let parameters = clause.filter(|_| is_taken).map_or(&[][..], |clause| &clause.required);
        for (index, argument) in call.arguments.iter().enumerate() {
            match (self.holds(argument), parameters.get(index)) {
                (true, Some(&parameter)) => _ = self.holders.insert(parameter),
                (holds, _) => self.is_kept |= holds,
            }
        }
        call.keywords.iter().for_each(|(_, argument)| self.visit(argument));
    }
}
