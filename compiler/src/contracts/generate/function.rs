//! Function contracts: the test of the procedure, and its wrapper.

use scvc_core::{Arrow, Clause, Contract, Expr, Keyword, Lambda, Operator, SiteId, VarId};
use scvc_scalars::Datum;

use super::examine::Outline;
use super::{Generator, Held, Parties, Routine, Step, Task};
use crate::contracts::analysis::{Duty, Made, Policy, Shape, Signature, TermId, Turn};
use crate::contracts::code::{Block, IntoExpr, all, exprs, number, symbol};

/// The fields of a `guard` in the support code.
const GUARD_CONTRACT: usize = 2;
const GUARD_SUPPLIER: usize = 3;
const GUARD_USER: usize = 4;
const GUARD_BELOW: usize = 5;

impl Generator<'_> {
    pub(super) fn procedure_outline(&self, signatures: &[Signature], value: VarId) -> Outline {
        let code = self.code;
        let mut tests = vec![code.primitive("procedure?", exprs![value])];
        for Signature { arrow, .. } in signatures {
            let (fewest, most) = (arrow.required.len(), arrow.required.len() + arrow.optional.len());
            let is_plain = fewest == most && arrow.rest.is_none() && arrow.keywords.is_empty();
            tests.push(if is_plain {
                code.primitive("procedure-arity-includes?", exprs![value, fewest])
            } else {
                code.support("accepts-counts?", exprs![value, fewest, arrow.rest.is_none().then_some(most)])
            });
            if !is_plain {
                tests.push(code.support("accepts-keywords?", exprs![value, calls_of(arrow)]));
            }
        }
        let wanted = Datum::List(signatures.iter().map(|signature| calls_of(signature.arrow)).collect());
        Outline { test: all(tests), fault: code.support("wrong-procedure", exprs![value, wanted]) }
    }

    pub(super) fn wrap(&self, held: &Held, policy: &Policy, procedure: VarId, parties: Parties) -> Expr {
        let body = |[guard]: [VarId; 1]| {
            self.inside_guard(held, guard, |held, parties| {
                let below = self.guard_field(guard, GUARD_BELOW);
                self.code
                    .with("procedure", below, |procedure| self.checker(&held, policy, procedure, parties, true).expr())
            })
        };
        let routine = Routine::Checker(held.term, policy.clone());
        let make_checker = self.routine(routine, "make-checker", || self.code.lambda(["guard"], body));
        self.guard("add-guard", held, make_checker, procedure, parties)
    }

    /// A lambda that is monitored where it is written has no wrapper to merge with. Its wrapper is
    /// written out on the spot, where the optimiser can see through it.
    pub(super) fn wrap_known(&self, task: &Task, supplied: TermId, procedure: VarId, parties: Parties) -> Option<Expr> {
        let (lambda, _) = self.analysis.closure(supplied)?;
        let Shape::Made(Made { contract: Contract::Function(arrows), .. }) = self.analysis.shape(task.held.term) else {
            return None;
        };
        if !arrows.iter().all(|arrow| lambda.clauses.iter().any(|clause| surely_accepts(clause, arrow))) {
            return None;
        }
        if task.duty.inside.is_idle() {
            return Some(procedure.expr());
        }
        let is_covered = |clause| arrows.iter().any(|arrow| has_same_arity(clause, arrow));
        let accepts_more = !lambda.clauses.iter().all(is_covered);
        let checker = self.checker(&task.held, &task.duty.inside, procedure, parties, accepts_more);
        Some(self.code.primitive("%wrap", exprs![procedure, checker, false]))
    }

    /// Puts a guard on `value` by the support function `attach`. Equal pure contracts have equal keys.
    pub(super) fn guard(&self, attach: &str, held: &Held, routine: VarId, value: VarId, parties: Parties) -> Expr {
        let key =
            self.analysis.is_pure(held.term).then(|| held.value.clone().unwrap_or_else(|| held.term.index().expr()));
        self.code.support(attach, exprs![key, routine, held.value.clone(), parties.supplier, parties.user, value])
    }

    pub(super) fn inside_guard(&self, held: &Held, guard: VarId, body: impl FnOnce(Held, Parties) -> Expr) -> Expr {
        let mut block = Block::default();
        let mut field = |name, index| block.bind(self.code, name, self.guard_field(guard, index));
        let held = self.received(held, field("contract", GUARD_CONTRACT));
        let parties = Parties { supplier: field("supplier", GUARD_SUPPLIER), user: field("user", GUARD_USER) };
        block.end(body(held, parties))
    }

    fn guard_field(&self, guard: VarId, index: usize) -> Expr {
        self.code.operate(Operator::GetField(self.code.support_struct("guard"), index), exprs![guard])
    }

    /// The function that is called in the procedure's stead: a clause for each arrow, and then one
    /// for the calls that only the procedure accepts, unless it is known that there are none.
    fn checker(&self, held: &Held, policy: &Policy, procedure: VarId, parties: Parties, accepts_more: bool) -> Lambda {
        let made = self.made(held);
        let Contract::Function(arrows) = made.contract else { unreachable!("only a function contract has a checker") };
        let signatures = Signature::all(arrows, &made.parts);
        let mut clauses: Vec<_> =
            signatures.iter().map(|signature| self.checked_call(held, signature, policy, procedure, parties)).collect();
        let slot = arrows.first().map_or(made.site, |arrow| arrow.site);
        if accepts_more && policy.turned(Turn::SWAPPED).keeps(slot) {
            let refuse = |arguments, keywords: &[_]| self.refusal(arrows, slot, arguments, keywords, parties.swapped());
            for clause in &mut clauses {
                self.refuse_other_keywords(clause, |keywords| refuse(self.code.list(Vec::new()), keywords));
            }
            let (arguments, keywords) = (self.code.variable("arguments"), self.every_keyword());
            let body = refuse(arguments.expr(), &keywords);
            clauses.push(Clause { required: Vec::new(), optional: Vec::new(), rest: Some(arguments), keywords, body });
        }
        self.code.lambda_of(clauses)
    }

    fn refusal(
        &self,
        arrows: &[Arrow],
        slot: SiteId,
        arguments: Expr,
        keywords: &[Keyword<VarId>],
        caller: Parties,
    ) -> Expr {
        let code = self.code;
        let given =
            keywords.iter().map(|at| code.primitive("cons", exprs![Datum::Keyword(at.keyword.clone()), at.item]));
        let wanted = Datum::List(arrows.iter().map(calls_of).collect());
        self.blame(
            caller,
            code.support("wrong-call", exprs![arguments, code.list(given.collect()), wanted, Step::silent(slot)]),
        )
    }

    pub(super) fn wrap_parametric(&self, held: &Held, made: &Made, procedure: VarId, parties: Parties) -> Expr {
        let code = self.code;
        let Contract::Parametric { names, body } = made.contract else { unreachable!("it is parametric") };
        let instantiate = code.lambda([], |[]| {
            let seals = names.iter().map(|name| code.support("make-seal", exprs![symbol(name), parties.supplier]));
            let term = self.analysis.apply(made.parts[0], &vec![TermId::UNKNOWN; names.len()]);
            let computed = code.call(self.value(&self.part(held, 0)), seals.collect());
            code.with("contract", self.ensure_contract(body.site, term, "parametric->/c", computed), |contract| {
                self.monitor(&Task::delegated(self.hold(term, || contract.expr()), &Duty::ALL), procedure, parties)
            })
        });
        code.with("instantiate", instantiate.expr(), |instantiate| {
            code.primitive("%wrap", exprs![procedure, self.forwarder(instantiate), false])
        })
    }

    /// A function that passes all it is given to the procedure that `instantiate` makes.
    fn forwarder(&self, instantiate: VarId) -> Lambda {
        let code = self.code;
        let arguments = code.variable("arguments");
        let keywords = self.every_keyword();
        let body = self.with_given_keywords(&keywords, |given| {
            code.apply(code.call(instantiate, Vec::new()), exprs![arguments], given, true)
        });
        code.lambda_of(vec![Clause {
            required: Vec::new(),
            optional: Vec::new(),
            rest: Some(arguments),
            keywords,
            body,
        }])
    }
}

/// The calls that an arrow accepts, for the support code: `(fewest most required allowed)`.
fn calls_of(arrow: &Arrow) -> Datum {
    let keywords = |all: bool| {
        let chosen = arrow.keywords.iter().filter(|keyword| all || keyword.required);
        Datum::List(chosen.map(|keyword| Datum::Keyword(keyword.keyword.clone())).collect())
    };
    let most =
        arrow.rest.as_ref().map_or(number(arrow.required.len() + arrow.optional.len()), |_| Datum::Boolean(false));
    Datum::List(vec![number(arrow.required.len()), most, keywords(false), keywords(true)])
}

fn surely_accepts(clause: &Clause, arrow: &Arrow) -> bool {
    let (fewest, most) = (arrow.required.len(), arrow.required.len() + arrow.optional.len());
    let has_no_keywords = clause.keywords.is_empty() && arrow.keywords.is_empty();
    has_no_keywords
        && clause.accepts_count(fewest)
        && clause.accepts_count(most)
        && (arrow.rest.is_none() || clause.rest.is_some())
}

fn has_same_arity(clause: &Clause, arrow: &Arrow) -> bool {
    let counts = (arrow.required.len(), arrow.optional.len(), arrow.rest.is_some());
    clause.keywords.is_empty() && (clause.required.len(), clause.optional.len(), clause.rest.is_some()) == counts
}
