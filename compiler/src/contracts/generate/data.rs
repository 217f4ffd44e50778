//! The steps on collections. The support code walks a container and keeps its proxy; the code written here deals
//! with one element.

use scvc_core::monitor::{Access, Aggregate, Cells, Collection, Guard, Register, Step, Test};
use scvc_core::{Expr, Lambda, VarId};

use super::Routine;
use super::frame::Frame;
use crate::contracts::code::{IntoExpr, after, choose, exprs, symbol};

impl Frame<'_, '_> {
    /// Monitors each element.
    pub(super) fn map(&self, of: Collection, accesses: &[Access], keeps: &Test) -> Expr {
        let (code, value) = (self.generator.code, self.get(Register::VALUE));
        if of == Collection::List && keeps.constant() == Some(true) {
            let (element, monitored) = (self.variable(Register::ELEMENT), self.value(&accesses[0].step));
            return code.over_list(value.clone(), value, element, |next| after(vec![monitored], next));
        }
        let monitor = self.accessor(accesses, self.get(Register::ELEMENT), |step| self.value(step));
        code.support("map-elements", exprs![monitor, value, self.test(keeps)])
    }

    pub(super) fn first_failure(&self, of: Collection, accesses: &[Access]) -> Expr {
        let (code, value) = (self.generator.code, self.get(Register::VALUE));
        if of == Collection::List {
            let (element, failure) = (self.variable(Register::ELEMENT), self.failure(&accesses[0].step));
            return code.over_list(value, false.expr(), element, |next| code.or_else(failure, next));
        }
        code.support("first-failure", exprs![self.accessor(accesses, false.expr(), |step| self.failure(step)), value])
    }

    /// A function of a cell, a key and an element.
    fn accessor(&self, accesses: &[Access], otherwise: Expr, write: impl Fn(&Step) -> Expr) -> Lambda {
        let cell = self.generator.code.variable("cell");
        let parameters = vec![cell, self.variable(Register::KEY), self.variable(Register::ELEMENT)];
        self.generator.code.function(parameters, self.by_cell(accesses, cell, otherwise, write))
    }

    /// Chooses the access for a cell: an index, or for a table the symbol `key` or `value`.
    fn by_cell(&self, accesses: &[Access], cell: VarId, otherwise: Expr, write: impl Fn(&Step) -> Expr) -> Expr {
        let is = |wanted: Expr| self.generator.code.primitive("eq?", exprs![cell, wanted]);
        accesses.iter().rfold(otherwise, |others, access| match access.cells {
            Cells::Every => write(&access.step),
            Cells::At(index) => choose(is(index.expr()), write(&access.step), others),
            Cells::Keys => choose(is(symbol("key").expr()), write(&access.step), others),
        })
    }

    /// A struct gets a proxy, since a copy would lose its subtype and would not be `equal?` to it.
    pub(super) fn rebuild(&self, of: Aggregate, fields: &[(usize, Register)]) -> Expr {
        let code = self.generator.code;
        let parts = fields.iter().map(|&(_, register)| self.get(register));
        match of {
            Aggregate::Pair => code.primitive("cons", parts.collect()),
            Aggregate::List => code.list(parts.collect()),
            Aggregate::Struct(kind) => {
                self.generator.proxied.borrow_mut().insert(Collection::Struct(kind));
                let pairs =
                    fields.iter().zip(parts).map(|(&(index, _), part)| code.primitive("cons", exprs![index, part]));
                let (value, made) = (self.get(Register::VALUE), self.held.value.clone());
                let below = self.generator.analysis.index.looks_below_wrappers.then(|| value.clone());
                code.support("with-fields", exprs![value, code.list(pairs.collect()), made, below])
            }
        }
    }

    pub(super) fn guard(&self, guard: &Guard) -> Expr {
        let (generator, code) = (self.generator, self.generator.code);
        generator.proxied.borrow_mut().insert(guard.of);
        let body = |[record, is_write, cell, key, element]: [VarId; 5]| {
            self.inside_guard(record, |frame| {
                frame.variables.borrow_mut().extend([(Register::KEY, key), (Register::ELEMENT, element)]);
                let going = |accesses| frame.by_cell(accesses, cell, element.expr(), |step| frame.value(step));
                choose(is_write, going(&guard.writes), going(&guard.reads))
            })
        };
        let write = || code.lambda(["guard", "write?", "cell", "key", "element"], body);
        let routine = generator.routine(Routine::Guard(self.held.term, self.duty.clone()), "access", write);
        self.attach("guard-data", routine, guard.value)
    }
}
