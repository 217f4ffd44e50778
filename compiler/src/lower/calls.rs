//! Calls: straight to a clause where the function is known, and else through a closure's entry.

use scvc_abi::fault;
use scvc_core::table::{self, Kind, Op};
use scvc_core::{Call, Expr};
use scvc_scalars::Datum;

use super::{Lowering, entries};
use crate::ir::*;

impl<'a> Lowering<'a> {
    /// Lowers a call that is not a tail call, and gives its results.
    pub fn call(&mut self, call: &'a Call) -> Atom {
        let (callee, operands) = self.prepare_call(call);
        let operation = match callee {
            Callee::Closure(entry) if call.mark.is_some() => Operation::MarkedCall(entry),
            _ => Operation::Call(callee),
        };
        let results = self.code.compute(operation, &operands);
        self.assume_result(call.site, results);
        results
    }

    /// Lowers all of a call but the call itself. Its mark is the last operand.
    pub fn prepare_call(&mut self, call: &'a Call) -> (Callee, Atoms) {
        let Some((variable, index)) = self.captures.target(call) else { return self.prepare_unknown_call(call) };
        if let Expr::EarlyVariable(site, _) = call.callee {
            self.check_defined(site, variable);
        }
        let (arguments, keywords) = self.arguments(call);
        let known = &self.known[&variable];
        let mut operands = entries::fit(&mut self.code, &known.lambda.clauses[index], &arguments, &keywords);
        operands.extend(known.needs.iter().map(|need| self.code.variables[need]));
        (Callee::Direct(known.functions[index]), operands.into())
    }

    fn arguments(&mut self, call: &'a Call) -> (Atoms, Vec<(&'a str, Atom)>) {
        let arguments = self.values(&call.arguments);
        (arguments, call.keywords.iter().map(|(keyword, argument)| (keyword.as_str(), self.value(argument))).collect())
    }

    fn prepare_unknown_call(&mut self, call: &'a Call) -> (Callee, Atoms) {
        let callee = self.value(&call.callee);
        let (mut arguments, keywords) = self.arguments(call);
        let mark = call.mark.as_ref().map(|mark| self.value(mark));
        let failure = self.failure(fault::NOT_PROCEDURE, Some(call.site));
        self.check((call.site, Call::IS_PROCEDURE), Test::Among(Kinds::PROCEDURE), &[callee, callee], failure);
        let further = if call.spread { arguments.pop() } else { None };
        let count = match further {
            Some(list) => self.count_spread(call, arguments.len(), list),
            None => Atom::count(arguments.len()),
        };
        self.check_arity(call, callee, count);
        if further.is_none() && keywords.is_empty() && arguments.len() <= Entry::MOST_IN_REGISTERS {
            let entry = Entry::Plain(arguments.len() as u8);
            arguments.insert(0, callee);
            arguments.extend(mark);
            return (Callee::Closure(entry), arguments);
        }
        let positional = self.code.list(&arguments, further.unwrap_or(Atom::NULL));
        let keywords: Vec<Atom> =
            keywords.into_iter().flat_map(|(keyword, value)| [self.keyword(keyword), value]).collect();
        let keywords = self.code.list(&keywords, Atom::NULL);
        (Callee::Closure(Entry::General), [callee, count, positional, keywords].into_iter().chain(mark).collect())
    }

    /// The number of arguments that `apply` passes.
    fn count_spread(&mut self, call: &Call, before: usize, list: Atom) -> Atom {
        let failure = self.wrong_argument(call.site, "apply", Kind::List.expected());
        self.check((call.site, Call::SPREADS_LIST), Test::Is(Kind::List), &[list, list], failure);
        let length = table::find("length").expect("the table has `length`");
        let length = self.code.compute(Operation::Runtime(length, None), &[list]);
        self.code.compute(Operation::Arithmetic(Op::Add), &[length, Atom::count(before)])
    }

    fn check_arity(&mut self, call: &Call, callee: Atom, count: Atom) {
        if call.keywords.is_empty() {
            let failure = self.failure(fault::ARITY, Some(call.site));
            return self.check((call.site, Call::ARITY), Test::Accepts, &[callee, count].repeat(2), failure);
        }
        let keywords = call.keywords.iter().map(|(keyword, _)| Datum::Keyword(keyword.clone())).collect();
        let keywords = self.constant(&Datum::List(keywords).into());
        let failure = self.failure(fault::KEYWORDS, Some(call.site));
        self.check((call.site, Call::ARITY), Test::AcceptsKeywords, &[callee, count, keywords].repeat(2), failure);
    }
}
