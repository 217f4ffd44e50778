//! `if`, `cond`, `case`, `and`, `or`, `when` and `unless`.

use scvc_core::{Expr, VarId};
use scvc_scalars::Datum;

use super::faults::{expect_list, expected, fault};
use super::fill::fill;
use super::forms::Use;
use super::make::{bind, boolean, branch, void};
use super::{Expander, Result};
use crate::object::{Node, Syntax};

/// Whether the expression counts as true, if it is a literal.
pub fn truth(expr: &Expr) -> Option<bool> {
    if let Expr::Constant(datum) = expr { Some(!matches!(**datum, Datum::Boolean(false))) } else { None }
}

/// The cheapest test that `value` is `equal?` to the quoted `datum`.
pub fn equals_datum(value: &Syntax, datum: &Syntax) -> Syntax {
    let test = match (datum.node(), datum.literal()) {
        (Node::List(items), _) if items.is_empty() => "(null? $0)",
        (Node::Name(_) | Node::Keyword(_), _) | (_, Some(Datum::Boolean(_))) => "(eq? $0 '$1)",
        (_, Some(Datum::Number(_) | Datum::Char(_))) => "(eqv? $0 '$1)",
        _ => "(equal? $0 '$1)",
    };
    fill!(datum.span, test, value, datum)
}

/// A clause of `cond` or an operand of `or`: the test, a variable for its value, and the result.
type Arm = (Expr, Option<VarId>, Expr);

fn chain(arms: Vec<Arm>, otherwise: Expr) -> Expr {
    arms.into_iter().rev().fold(otherwise, |rest, (test, variable, result)| match variable {
        Some(variable) => bind(variable, test, branch(Expr::Variable(variable), result, rest)),
        None => branch(test, result, rest),
    })
}

impl Expander<'_> {
    /// Expands a test. In the prelude, one that is a literal selects its branch, and the other is
    /// not expanded at all.
    fn test(&mut self, test: &Syntax, form: &Use) -> Result<(Expr, Option<bool>)> {
        let test = self.expression(test)?;
        let known = truth(&test).filter(|_| self.is_library_code(form.span));
        Ok((test, known))
    }

    pub(super) fn conditional(&mut self, form: &Use) -> Result<Expr> {
        let [test, yes, no] = form.parts else {
            return match form.parts {
                [_, _] => Err(fault(form.span, "`if` is missing an \"else\" expression").hint("`when` needs none")),
                _ => form.bad(),
            };
        };
        match self.test(test, form)? {
            (_, Some(known)) => self.expression(if known { yes } else { no }),
            (test, None) => Ok(branch(test, self.expression(yes)?, self.expression(no)?)),
        }
    }

    pub(super) fn when(&mut self, form: &Use) -> Result<Expr> {
        let [test, body @ ..] = form.parts else { return form.bad() };
        let wanted = form.name() == "when";
        match self.test(test, form)? {
            (_, Some(known)) if known != wanted => Ok(void()),
            (_, Some(_)) => self.body(body, form.span),
            (test, None) => {
                let body = self.body(body, form.span)?;
                Ok(if wanted { branch(test, body, void()) } else { branch(test, void(), body) })
            }
        }
    }

    pub(super) fn and(&mut self, form: &Use) -> Result<Expr> {
        let Some((last, tests)) = form.parts.split_last() else { return Ok(boolean(true)) };
        self.nested(tests.len(), form.span, |this| {
            let mut open = Vec::new();
            let mut result = None;
            for test in tests {
                match this.test(test, form)? {
                    (_, Some(true)) => {}
                    (test, Some(false)) => {
                        result = Some(test);
                        break;
                    }
                    (test, None) => open.push(test),
                }
            }
            let result = result.map_or_else(|| this.expression(last), Ok)?;
            Ok(open.into_iter().rev().fold(result, |rest, test| branch(test, rest, boolean(false))))
        })
    }

    pub(super) fn or(&mut self, form: &Use) -> Result<Expr> {
        let Some((last, tests)) = form.parts.split_last() else { return Ok(boolean(false)) };
        self.nested(tests.len(), form.span, |this| {
            let mut arms = Vec::new();
            for test in tests {
                match this.test(test, form)? {
                    (_, Some(false)) => {}
                    (test, Some(true)) => return Ok(chain(arms, test)),
                    (test, None) => arms.push(this.own_result(test)),
                }
            }
            Ok(chain(arms, this.expression(last)?))
        })
    }

    /// An arm whose result is the value of its test.
    fn own_result(&mut self, test: Expr) -> Arm {
        use scvc_core::Operator::{IsInstance, Primitive};
        use scvc_core::table::{Kind, Yield};
        match &test {
            Expr::Operate(_, IsInstance(_), _) => (test, None, boolean(true)),
            Expr::Operate(_, Primitive(row), _) if row.gives == Yield::Of(Kind::Boolean) => (test, None, boolean(true)),
            _ => {
                let variable = self.local("test");
                (test, Some(variable), Expr::Variable(variable))
            }
        }
    }

    pub(super) fn cond(&mut self, form: &Use) -> Result<Expr> {
        self.nested(form.parts.len(), form.span, |this| {
            let mut arms = Vec::new();
            for (index, clause) in form.parts.iter().enumerate() {
                let Some([test, body @ ..]) = clause.list() else {
                    return Err(expected(clause, "a clause of `cond`: `[test body ...]`"));
                };
                if this.is_else(test, index, form.parts.len(), form)? {
                    return Ok(chain(arms, this.body(body, clause.span)?));
                }
                let (test, known) = this.test(test, form)?;
                arms.push(match body {
                    _ if known == Some(false) => continue,
                    [] => this.own_result(test),
                    [arrow, receiver] if this.builtin_name(arrow) == Some("=>") => {
                        let value = this.fresh("test", clause.span);
                        let variable = this.bind_local(&value)?;
                        (test, Some(variable), this.expression(&fill!(receiver.span, "($0 $1)", receiver, value))?)
                    }
                    _ if known == Some(true) => return Ok(chain(arms, this.body(body, clause.span)?)),
                    _ => (test, None, this.body(body, clause.span)?),
                });
            }
            Ok(chain(arms, void()))
        })
    }

    fn is_else(&mut self, test: &Syntax, index: usize, count: usize, form: &Use) -> Result<bool> {
        let is_else = self.builtin_name(test) == Some("else");
        if is_else && index + 1 < count {
            return Err(fault(test.span, format!("the `else` clause of `{}` must be its last", form.name())));
        }
        Ok(is_else)
    }

    pub(super) fn case(&mut self, form: &Use) -> Result<Syntax> {
        let [key, clauses @ ..] = form.parts else { return form.bad() };
        let value = self.fresh("key", key.span);
        let mut rewritten = Vec::new();
        for (index, clause) in clauses.iter().enumerate() {
            let Some([data, body @ ..]) = clause.list() else {
                return Err(expected(clause, "a clause of `case`: `[(datum ...) body ...]`"));
            };
            rewritten.push(if self.is_else(data, index, clauses.len(), form)? {
                clause.clone()
            } else {
                let data = expect_list(data, "a list of the values that select this clause")?;
                let tests: Vec<Syntax> = data.iter().map(|datum| equals_datum(&value, datum)).collect();
                fill!(clause.span, "[(or $0) (let () $1)]", tests, body)
            });
        }
        Ok(fill!(form.span, "(let ([$0 $1]) (cond $2))", value, key, rewritten))
    }
}
