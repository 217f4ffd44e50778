//! What in a program's text suggests that induction may prove a check. Without a cue it is not tried, and costs nothing.

use rustc_hash::FxHashSet;
use scvc_core::monitor::Use;
use scvc_core::table::{Op, Requirement};
use scvc_core::{Expr, Operator, PartyId, Program, SiteId, Slot};
use scvc_scalars::Datum;

use crate::outline::Outline;

/// Whether some contract is computed from a value, has a number among its parts, or runs code of the program's own that
/// looks into data or multiplies.
/// `functions` are those that contracts may run.
pub fn has_rich_contracts(program: &Program, outline: &Outline, functions: &FxHashSet<SiteId>) -> bool {
    let is_rich = |expr: &Expr| match expr {
        Expr::Operate(_, Operator::GetField(..), _) => true,
        Expr::Operate(_, Operator::Primitive(row), _) => {
            [Op::Car, Op::Cdr, Op::VectorRef, Op::Multiply, Op::Quotient, Op::Remainder, Op::Modulo]
                .into_iter()
                .any(|op| row.is(op))
        }
        _ => false,
    };
    let written = functions.iter().filter(|&&site| program[site].party != PartyId::LIBRARY);
    let is_computed = |used| matches!(used, Use::Call(..) | Use::CallOnce(_));
    let mut found = outline.contracts.values().any(|contract| contract.meaning.step.any_use(&mut { is_computed }));
    let is_number =
        |slot: &Slot| matches!(&slot.contract, Expr::Constant(datum) if matches!(**datum, Datum::Number(_)));
    found |= outline.contracts.values().any(|contract| contract.slots.iter().any(is_number));
    for function in written.filter_map(|site| outline.functions.get(site)) {
        found |= function.recursive;
        function.lambda.clauses.iter().for_each(|clause| clause.body.walk(&mut |expr| found |= is_rich(expr)));
    }
    found
}

/// Whether a top-level form has a target and reads several variables or fields that change, or has an open index and reads
/// a vector.
pub fn rests_on_state(program: &Program, form: &Expr, is_target: impl Fn(&Expr) -> bool) -> bool {
    let (mut variables, mut fields, mut elements) = (FxHashSet::default(), FxHashSet::default(), 0);
    let (mut has_target, mut has_index) = (false, false);
    form.walk(&mut |expr| {
        has_target |= is_target(expr);
        match *expr {
            Expr::Variable(it) | Expr::EarlyVariable(_, it) if program[it].assigned && !program[it].hoisted => {
                _ = variables.insert(it)
            }
            Expr::Operate(_, Operator::GetField(kind, index), _) if program[kind].fields[index].mutable => {
                _ = fields.insert((kind, index))
            }
            Expr::Operate(_, Operator::Primitive(row), _)
                if row.checks.iter().any(|it| matches!(it, Requirement::Index(..))) =>
            {
                has_index |= is_target(expr);
                elements += usize::from(row.is(Op::VectorRef));
            }
            _ => {}
        }
    });
    (has_target && variables.len().max(fields.len()) > 1) || (has_index && elements > 0)
}
