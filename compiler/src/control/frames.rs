//! Splitting code where it may suspend, so that the rest can be saved in a frame.

use scvc_core::suspension::Suspending;
use scvc_core::{Assert, Call, Expr, Operator, Receive, VarId};
use scvc_scalars::Datum;
use scvc_verifier::{Facts, Residue};

use super::support_for;
use crate::contracts::code::{Block, Code, IntoExpr, after, choose, exprs, symbol};

pub struct Splitter<'a, 'p> {
    pub code: &'a Code<'p>,
    pub suspending: Suspending,
    pub is_assigned: Vec<bool>,
    /// The variable that is true while frames are being saved.
    pub flag: VarId,
    pub residue: &'a Residue,
    pub facts: &'a mut Facts,
}

impl Splitter<'_, '_> {
    /// Rewrites an expression, and says whether it may suspend. It then saves the frames for all inside itself, and
    /// returns with the flag set.
    pub fn split(&mut self, expr: &mut Expr) -> bool {
        let may_suspend;
        (*expr, may_suspend) = self.rewritten(std::mem::replace(expr, Expr::Absent));
        may_suspend
    }

    fn rewritten(&mut self, mut expr: Expr) -> (Expr, bool) {
        match expr {
            Expr::Lambda(_) => {
                expr.each_child_mut(|body| _ = self.split(body));
                (expr, false)
            }
            Expr::Fix(mut functions, mut body) => {
                let clauses = functions.iter_mut().flat_map(|(_, lambda)| &mut lambda.clauses);
                clauses.for_each(|clause| _ = self.split(&mut clause.body));
                let may_suspend = self.split(&mut body);
                (Expr::Fix(functions, body), may_suspend)
            }
            Expr::Let(variable, mut value, mut body) => match (self.split(&mut value), self.split(&mut body)) {
                (true, _) => (self.bind(variable, *value, *body), true),
                (false, later) => (Expr::Let(variable, value, body), later),
            },
            Expr::If(mut test, mut yes, mut no) => {
                match (self.split(&mut test), self.split(&mut yes) | self.split(&mut no)) {
                    (true, _) => {
                        let truth = self.code.variable("truth");
                        (self.bind(truth, *test, Expr::If(truth.expr().into(), yes, no)), true)
                    }
                    (false, later) => (Expr::If(test, yes, no), later),
                }
            }
            Expr::Begin(parts) => self.sequence(parts),
            Expr::Receive(receive) => self.receive(*receive),
            Expr::Try(body, raised, handler) => self.attempt(*body, raised, *handler),
            Expr::Assert(assert) => self.assert(*assert),
            other => self.application(other),
        }
    }

    /// After a suspension, saves `code` in a frame.
    fn unless_suspending(&self, code: impl FnOnce(VarId) -> Expr, mark: impl IntoExpr, otherwise: Expr) -> Expr {
        let code = self.code.lambda(["given"], |[given]| code(given));
        choose(self.flag, self.code.support("save!", exprs![code, mark]), otherwise)
    }

    fn as_values(&self, list: VarId) -> Expr {
        self.code.support("as-values", exprs![list])
    }

    /// Binds the list of all values.
    fn with_values(&self, producer: Expr, body: impl FnOnce(VarId) -> Expr) -> Expr {
        let (site, all) = (self.code.site(), self.code.variable("results"));
        Expr::Receive(Box::new(Receive { site, variables: Vec::new(), rest: Some(all), producer, body: body(all) }))
    }

    /// Makes `body` a local function, whose name `caller` gets.
    fn with_rest(&self, parameters: Vec<VarId>, body: Expr, caller: impl FnOnce(VarId) -> Expr) -> Expr {
        let rest = self.code.variable("rest");
        Expr::Fix(vec![(rest, self.code.function(parameters, body))], Box::new(caller(rest)))
    }

    /// A `let` whose value may suspend.
    fn bind(&self, variable: VarId, value: Expr, body: Expr) -> Expr {
        let code = self.code;
        self.with_rest(vec![variable], body, |rest| {
            let resumed = |results| code.call(rest, vec![self.as_values(results)]);
            code.with("result", value, |result| self.unless_suspending(resumed, false, code.call(rest, exprs![result])))
        })
    }

    fn sequence(&mut self, mut parts: Vec<Expr>) -> (Expr, bool) {
        let mut last = parts.pop().expect("a sequence is not empty");
        let (mut may_suspend, mut plain) = (self.split(&mut last), Vec::new());
        for mut part in parts.into_iter().rev() {
            if !self.split(&mut part) {
                plain.push(part);
                continue;
            }
            let go_on = |rest| self.code.call(rest, Vec::new());
            last = self.with_rest(Vec::new(), after(plain.drain(..).rev().collect(), last), |rest| {
                after(vec![part], self.unless_suspending(|_| go_on(rest), false, go_on(rest)))
            });
            may_suspend = true;
        }
        (after(plain.into_iter().rev().collect(), last), may_suspend)
    }

    fn receive(&mut self, mut receive: Receive) -> (Expr, bool) {
        let (now, later) = (self.split(&mut receive.producer), self.split(&mut receive.body));
        if !now {
            return (Expr::Receive(Box::new(receive)), later);
        }
        let all = self.code.variable("results");
        let producer = std::mem::replace(&mut receive.producer, self.as_values(all));
        let (parameter, body) = match receive {
            Receive { rest: Some(rest), body, ref variables, .. } if variables.is_empty() => (rest, body),
            _ => (all, Expr::Receive(Box::new(receive))),
        };
        let split = self.with_rest(vec![parameter], body, |rest| {
            let go_on = |results| self.code.call(rest, exprs![results]);
            self.with_values(producer, |results| self.unless_suspending(go_on, false, go_on(results)))
        });
        (split, true)
    }

    fn attempt(&mut self, mut body: Expr, raised: VarId, mut handler: Expr) -> (Expr, bool) {
        let (now, later) = (self.split(&mut body), self.split(&mut handler));
        if !now {
            return (Expr::Try(body.into(), raised, handler.into()), later);
        }
        let split = self.with_rest(vec![raised], handler, |rest| {
            let (handle, caught) = (|raised| self.code.call(rest, exprs![raised]), self.code.variable("raised"));
            let body = self.with_values(body, |results| {
                self.unless_suspending(handle, symbol("handler"), self.as_values(results))
            });
            Expr::Try(body.into(), caught, handle(caught).into())
        });
        (split, true)
    }

    /// The test of a check that is not kept has no effect, and its failure never runs.
    fn assert(&mut self, mut assert: Assert) -> (Expr, bool) {
        let may_suspend = |part| self.suspending.may_suspend(part);
        if self.residue.keeps(assert.site, 0) && (may_suspend(&assert.test) || may_suspend(&assert.failure)) {
            return self.rewritten(Expr::If(assert.test.into(), Datum::Void.expr().into(), assert.failure.into()));
        }
        [&mut assert.test, &mut assert.failure].into_iter().for_each(|part| _ = self.split(part));
        (Expr::Assert(Box::new(assert)), false)
    }

    /// An expression that evaluates all its children in order, and then does its own work.
    fn application(&mut self, mut expr: Expr) -> (Expr, bool) {
        let (itself, mut suspends) = (self.suspending.itself(&expr), Vec::new());
        expr.each_child_mut(|child| suspends.push(self.split(child)));
        let count = suspends.iter().rposition(|&suspends| suspends).map_or(0, |last| last + 1);
        let (mut earlier, mut index) = (Vec::new(), 0..);
        expr.each_child_mut(|child| {
            let at = index.next().unwrap_or_default();
            if at < count && !self.is_fixed(child) {
                let operand = self.code.variable("operand");
                earlier.push((operand, std::mem::replace(child, operand.expr()), suspends[at]));
            }
        });
        let last = match expr {
            Expr::Operate(_, Operator::Primitive(row), operands) if let Some(name) = support_for(row) => {
                self.code.support(name, operands)
            }
            Expr::Call(call) if itself => self.suspending_call(*call),
            other => other,
        };
        let whole = earlier.into_iter().rfold(last, |body, (operand, value, suspends)| match suspends {
            true => self.bind(operand, value, body),
            false => Expr::Let(operand, value.into(), body.into()),
        });
        (whole, itself || count > 0)
    }

    /// Whether it has the same value whenever it is evaluated.
    fn is_fixed(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Variable(variable) => !self.is_assigned[variable.index()],
            _ => matches!(expr, Expr::Constant(_) | Expr::Absent),
        }
    }

    /// A marked call has a frame of its own, which gives the mark back to the code that is resumed.
    fn suspending_call(&mut self, mut call: Call) -> Expr {
        self.facts.results.remove(&call.site);
        let Some(mark) = call.mark.take() else { return Expr::Call(Box::new(call)) };
        let mut block = Block::default();
        let mark = block.bind(self.code, "mark", mark);
        let call = Expr::Call(Box::new(Call { mark: Some(mark.expr()), ..call }));
        let pass_on = |results| self.as_values(results);
        block.end(self.with_values(call, |results| self.unless_suspending(pass_on, mark, pass_on(results))))
    }
}
