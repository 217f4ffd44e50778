//! Writing core expressions.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use scvc_core::source::Span;
use scvc_core::table::{self, Primitive};
use scvc_core::{Call, Clause, Expr, Lambda, Operator, PartyId, Program, SiteId, StructId, VarId};
use scvc_scalars::{Datum, Number};

/// A vector of expressions, from anything that is an [`IntoExpr`].
macro_rules! exprs {
    ($($item:expr),* $(,)?) => { vec![$($crate::contracts::code::IntoExpr::expr($item)),*] };
}
pub(crate) use exprs;

/// What can stand for an expression.
pub trait IntoExpr {
    fn expr(self) -> Expr;
}

impl IntoExpr for Expr {
    fn expr(self) -> Expr {
        self
    }
}

impl IntoExpr for VarId {
    fn expr(self) -> Expr {
        Expr::Variable(self)
    }
}

impl IntoExpr for Lambda {
    fn expr(self) -> Expr {
        Expr::Lambda(Box::new(self))
    }
}

impl IntoExpr for Datum {
    fn expr(self) -> Expr {
        Expr::Constant(Arc::new(self))
    }
}

impl IntoExpr for bool {
    fn expr(self) -> Expr {
        Datum::Boolean(self).expr()
    }
}

impl IntoExpr for usize {
    fn expr(self) -> Expr {
        number(self).expr()
    }
}

impl IntoExpr for &str {
    fn expr(self) -> Expr {
        Datum::String(self.into()).expr()
    }
}

/// A missing expression is false.
impl<T: IntoExpr> IntoExpr for Option<T> {
    fn expr(self) -> Expr {
        self.map_or_else(|| false.expr(), T::expr)
    }
}

pub fn number(value: usize) -> Datum {
    Datum::Number(Number::Small(value as i64))
}

pub fn symbol(name: &str) -> Datum {
    Datum::Symbol(name.into())
}

pub fn row(name: &str) -> &'static Primitive {
    table::find(name).expect("the table has this row")
}

/// `if`, decided at once when the test is a constant.
pub fn choose(test: impl IntoExpr, yes: impl IntoExpr, no: impl IntoExpr) -> Expr {
    match test.expr() {
        Expr::Constant(datum) if *datum == Datum::Boolean(false) => no.expr(),
        Expr::Constant(_) => yes.expr(),
        test => Expr::If(Box::new(test), Box::new(yes.expr()), Box::new(no.expr())),
    }
}

/// True if every test holds. The tests run in order, up to the first false.
pub fn all(tests: impl IntoIterator<Item = Expr>) -> Expr {
    let tests: Vec<_> = tests.into_iter().collect();
    tests.into_iter().rfold(true.expr(), |rest, test| choose(test, rest, false))
}

/// True if some test holds. The tests run in order, up to the first that does.
pub fn any(tests: impl IntoIterator<Item = Expr>) -> Expr {
    let tests: Vec<_> = tests.into_iter().collect();
    tests.into_iter().rfold(false.expr(), |rest, test| choose(test, true, rest))
}

pub fn after(mut effects: Vec<Expr>, result: Expr) -> Expr {
    if effects.is_empty() {
        return result;
    }
    effects.push(result);
    Expr::Begin(effects)
}

/// Variables bound one after another, waiting for a body.
#[derive(Default)]
pub struct Block(Vec<(VarId, Expr)>);

impl Block {
    pub fn bind(&mut self, code: &Code, name: &str, value: Expr) -> VarId {
        let variable = code.variable(name);
        self.0.push((variable, value));
        variable
    }

    pub fn define(&mut self, variable: VarId, value: Expr) {
        self.0.push((variable, value));
    }

    pub fn run(&mut self, code: &Code, effect: Expr) {
        self.bind(code, "_", effect);
    }

    pub fn end(self, body: impl IntoExpr) -> Expr {
        self.0.into_iter().rfold(body.expr(), |body, (variable, value)| Expr::Let(variable, value.into(), body.into()))
    }
}

/// The source of new variables and sites. It is shared, so that calls of its methods can nest as the
/// expressions do.
pub struct Code<'p> {
    program: RefCell<&'p mut Program>,
    support: FxHashMap<String, VarId>,
}

impl<'p> Code<'p> {
    pub fn new(program: &'p mut Program, support: FxHashMap<String, VarId>) -> Self {
        Code { program: RefCell::new(program), support }
    }

    pub fn variable(&self, name: &str) -> VarId {
        self.program.borrow_mut().new_variable(name, false)
    }

    pub fn global(&self, name: &str) -> VarId {
        self.program.borrow_mut().new_variable(name, true)
    }

    pub fn assigned_global(&self, name: &str) -> VarId {
        let variable = self.global(name);
        self.program.borrow_mut().variables[variable.index()].assigned = true;
        variable
    }

    /// A new variable that is like `original`, but of which the verifier knows nothing.
    pub fn variable_like(&self, original: VarId) -> VarId {
        let mut program = self.program.borrow_mut();
        let described = program[original].clone();
        program.variables.push(described);
        VarId(program.variables.len() as u32 - 1)
    }

    pub fn site(&self) -> SiteId {
        self.program.borrow_mut().new_site(Span::default(), PartyId::LIBRARY)
    }

    /// A new site at the place of `original`, whose checks all stay and which has no facts.
    pub fn site_like(&self, original: SiteId) -> SiteId {
        let mut program = self.program.borrow_mut();
        let site = program[original];
        program.new_site(site.span, site.party)
    }

    /// The struct type that the support code calls `name`.
    pub fn support_struct(&self, name: &str) -> StructId {
        let found = self.program.borrow().structs.iter().rposition(|kind| kind.name == name);
        StructId(found.expect("the support code defines this struct") as u32)
    }

    pub fn operate(&self, operator: Operator, operands: Vec<Expr>) -> Expr {
        Expr::Operate(self.site(), operator, operands)
    }

    pub fn primitive(&self, name: &str, operands: Vec<Expr>) -> Expr {
        self.operate(Operator::Primitive(row(name)), operands)
    }

    pub fn call(&self, callee: impl IntoExpr, arguments: Vec<Expr>) -> Expr {
        self.apply(callee, arguments, Vec::new(), false, None)
    }

    pub fn apply(
        &self,
        callee: impl IntoExpr,
        arguments: Vec<Expr>,
        keywords: Vec<(String, Expr)>,
        spread: bool,
        mark: Option<VarId>,
    ) -> Expr {
        Expr::Call(Box::new(Call {
            site: self.site(),
            callee: callee.expr(),
            arguments,
            keywords,
            spread,
            mark: mark.map(IntoExpr::expr),
        }))
    }

    /// Calls a function of the support code.
    pub fn support(&self, name: &str, arguments: Vec<Expr>) -> Expr {
        self.call(self.support[name], arguments)
    }

    pub fn list(&self, items: Vec<Expr>) -> Expr {
        let empty = Datum::List(Vec::new()).expr();
        items.into_iter().rfold(empty, |rest, item| self.primitive("cons", vec![item, rest]))
    }

    pub fn with(&self, name: &str, value: Expr, body: impl FnOnce(VarId) -> Expr) -> Expr {
        let variable = self.variable(name);
        Expr::Let(variable, Box::new(value), Box::new(body(variable)))
    }

    pub fn lambda<const N: usize>(&self, names: [&str; N], body: impl FnOnce([VarId; N]) -> Expr) -> Lambda {
        let parameters = names.map(|name| self.variable(name));
        self.function(parameters.to_vec(), body(parameters))
    }

    pub fn function(&self, required: Vec<VarId>, body: Expr) -> Lambda {
        self.lambda_of(vec![Clause { required, optional: Vec::new(), rest: None, keywords: Vec::new(), body }])
    }

    pub fn lambda_of(&self, clauses: Vec<Clause>) -> Lambda {
        Lambda { site: self.site(), name: None, clauses, is_struct_predicate: false }
    }

    /// The first unless it is false, and otherwise the second.
    pub fn or_else(&self, first: Expr, second: Expr) -> Expr {
        self.with("first", first, |first| choose(first, first, second))
    }

    /// How many tests hold. They all run.
    pub fn count(&self, tests: Vec<Expr>) -> Expr {
        tests.into_iter().fold(0.expr(), |sum, test| self.primitive("+", vec![sum, choose(test, 1, 0)]))
    }

    /// A loop that binds `element` to each of `list`, and gives `end` after the last. `step` gets the expression
    /// that goes on to the next.
    pub fn over_list(&self, list: Expr, end: Expr, element: VarId, step: impl FnOnce(Expr) -> Expr) -> Expr {
        let again = self.variable("loop");
        let function = self.lambda(["rest"], |[rest]| {
            let next = self.call(again, vec![self.primitive("cdr", exprs![rest])]);
            let body = Expr::Let(element, self.primitive("car", exprs![rest]).into(), step(next).into());
            choose(self.primitive("pair?", exprs![rest]), body, end)
        });
        Expr::Fix(vec![(again, function)], Box::new(self.call(again, vec![list])))
    }
}
