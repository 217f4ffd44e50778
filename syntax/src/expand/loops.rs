//! The `for` family, rewritten to named `let`s.
//!
//! Every member is a fold. How each kind of sequence is stepped through is for the prelude's
//! `%iteration` macro to say. A nested loop returns the accumulators to the loop around it, with a
//! flag in front if the whole may stop early. In a fold from the right, it goes on to that loop's next
//! iteration instead.

use scvc_core::source::Span;
use scvc_scalars::{Datum, Number};

use super::faults::{expect_list, expect_name, expected, unsupported};
use super::fill::{built_in, fill};
use super::forms::Use;
use super::macros::Role;
use super::{Expander, Result};
use crate::object::Syntax;

/// How a member gathers its results, as patterns over the accumulator `$0` and the body `$1`.
struct Gathering {
    initial: &'static str,
    step: &'static str,
    stops_if: Option<&'static str>,
    result: &'static str,
}

fn gathering(kind: &str) -> Option<Gathering> {
    let (initial, step, stops_if, result) = match kind {
        "list" => ("'()", "(cons $1 $0)", None, "(reverse $0)"),
        "vector" => ("'()", "(cons $1 $0)", None, "(list->vector (reverse $0))"),
        "sum" => ("0", "(+ $0 $1)", None, "$0"),
        "product" => ("1", "(* $0 $1)", None, "$0"),
        "and" => ("#t", "$1", Some("(not $0)"), "$0"),
        "or" => ("#f", "$1", Some("$0"), "$0"),
        "first" => ("#f", "$1", Some("#t"), "$0"),
        "last" => ("#f", "$1", None, "$0"),
        "hash" => ("(hash)", "(%add-entry $0 $1)", None, "$0"),
        "hasheq" => ("(hasheq)", "(%add-entry $0 $1)", None, "$0"),
        "hasheqv" => ("(hasheqv)", "(%add-entry $0 $1)", None, "$0"),
        "set" => ("(set)", "(set-add $0 $1)", None, "$0"),
        "seteq" => ("(seteq)", "(set-add $0 $1)", None, "$0"),
        "seteqv" => ("(seteqv)", "(set-add $0 $1)", None, "$0"),
        "mutable-set" => ("'()", "(cons $1 $0)", None, "(list->mutable-set $0)"),
        _ => return None,
    };
    Some(Gathering { initial, step, stops_if, result })
}

enum Clause<'s> {
    /// Sequences that are stepped through together.
    Sequences(Vec<&'s Syntax>),
    /// `#:when` and its like.
    Guard(&'s str, &'s Syntax),
    /// Forms of the body that come before a `#:break`.
    Forms(&'s [Syntax]),
}

struct Fold {
    span: Span,
    /// The variables that carry the accumulators. Nothing of the user's can hide them.
    state: Vec<Syntax>,
    /// `[name carrier]` for each accumulator that the user named.
    aliases: Vec<Syntax>,
    /// Gives the next values of the accumulators.
    step: Syntax,
    stops_if: Option<Syntax>,
    may_stop: bool,
    /// For a fold from the right: the function by which `step` runs the later iterations, and what comes after the last.
    from_right: Option<[Syntax; 2]>,
}

/// How to leave the current iteration.
#[derive(Clone)]
struct Exits {
    next: Syntax,
    stop: Syntax,
    /// The variables that hold the tests of `#:final` clauses. As in Racket, they count only if the body runs.
    finals: Vec<Syntax>,
}

impl Fold {
    fn give(&self, flag: &[Syntax]) -> Syntax {
        match &[flag, &self.state].concat()[..] {
            [] => fill!(self.span, "(void)"),
            [only] => only.clone(),
            all => fill!(self.span, "(values $0)", all),
        }
    }

    fn take(&self, flag: &[Syntax], producer: &Syntax, rest: &Syntax) -> Syntax {
        match &[flag, &self.state].concat()[..] {
            [] => fill!(self.span, "(begin $0 $1)", producer, rest),
            all => fill!(self.span, "(let-values ([($0) $1]) $2)", all, producer, rest),
        }
    }

    fn onwards(&self, exits: &Exits, stops_if: &[Syntax]) -> Syntax {
        match &[stops_if, &exits.finals].concat()[..] {
            [] => exits.next.clone(),
            [always] if always.literal().is_some() => exits.stop.clone(),
            tests => fill!(self.span, "(if (or $0) $1 $2)", tests, exits.stop, exits.next),
        }
    }
}

fn parse_clauses<'s>(
    written: &'s Syntax,
    mut body: &'s [Syntax],
    nests: bool,
) -> Result<(Vec<Clause<'s>>, &'s [Syntax])> {
    let mut clauses = Vec::new();
    let mut rest = expect_list(written, "a list of clauses, each `[name sequence]`")?;
    while let Some(item) = rest.split_off_first() {
        match (item.keyword(), clauses.last_mut()) {
            (Some(kind @ ("when" | "unless" | "break" | "final" | "do")), _) => {
                clauses.push(Clause::Guard(
                    kind,
                    rest.split_off_first().ok_or_else(|| expected(item, "a test after this keyword"))?,
                ));
            }
            (Some("splice"), _) => return Err(unsupported(item.span, "`#:splice`")),
            (Some(_), _) => return Err(expected(item, "`#:when`, `#:unless`, `#:break`, `#:final` or `#:do`")),
            (None, Some(Clause::Sequences(together))) if !nests => together.push(item),
            (None, _) => clauses.push(Clause::Sequences(vec![item])),
        }
    }
    while let Some(at) = body.iter().position(|form| matches!(form.keyword(), Some("break" | "final"))) {
        let test = body.get(at + 1).ok_or_else(|| expected(&body[at], "a test after this keyword"))?;
        clauses.extend([Clause::Forms(&body[..at]), Clause::Guard(body[at].keyword().unwrap_or_default(), test)]);
        body = &body[at + 2..];
    }
    Ok((clauses, body))
}

impl Expander<'_> {
    pub(super) fn for_form(&mut self, form: &Use) -> Result<Syntax> {
        let (family, kind) = form.name().split_once('/').unwrap_or((form.name(), ""));
        let (header, [clauses, body @ ..]) = form.parts.split_at(usize::from(kind == "fold").min(form.parts.len()))
        else {
            return form.bad();
        };
        if kind == "vector" && clauses.keyword().is_some() {
            let fold = built_in(format!("{family}/fold"), form.span);
            return Ok(fill!(form.span, "(%for/sized-vector $0 $1)", fold, form.parts));
        }
        let (span, (clauses, body)) = (form.span, parse_clauses(clauses, body, family == "for*")?);
        let step = fill!(span, "(let () $0)", body);
        let may_stop = clauses.iter().any(|clause| matches!(clause, Clause::Guard("break" | "final", _)));
        let mut fold =
            Fold { span, state: Vec::new(), aliases: Vec::new(), step, stops_if: None, may_stop, from_right: None };
        let (initial, result) = match (gathering(kind), header) {
            (Some(gathering), _) => {
                fold.state.push(self.fresh("result", span));
                fold.step = fill!(span, gathering.step, fold.state, fold.step);
                fold.stops_if = gathering.stops_if.map(|test| fill!(span, test, fold.state));
                fold.may_stop |= fold.stops_if.is_some();
                (
                    vec![fill!(span, gathering.initial)],
                    (gathering.result != "$0").then(|| fill!(span, gathering.result, fold.state)),
                )
            }
            (None, [accumulators]) => self.accumulators(accumulators, &mut fold)?,
            _ => (Vec::new(), None),
        };
        let whole = match clauses.split_first() {
            Some((Clause::Sequences(sequences), rest)) => self.sequence_loop(sequences, rest, &initial, None, &fold)?,
            _ => {
                let exits = Exits { next: fold.give(&[]), stop: fold.give(&[]), finals: Vec::new() };
                let start: Vec<Syntax> =
                    fold.state.iter().zip(&initial).map(|(name, value)| fill!(span, "[$0 $1]", name, value)).collect();
                fill!(span, "(let ($0) (let ($1) $2))", start, fold.aliases, self.iteration(&clauses, exits, &fold)?)
            }
        };
        Ok(result.map_or(whole.clone(), |result| fold.take(&[], &whole, &result)))
    }

    /// `(%fold-right for end later (wrapper ...) clauses body ...)`. The body, as the last part of the wrapper, gives
    /// the result from its own iteration on.
    pub(super) fn fold_right(&mut self, form: &Use) -> Result<Syntax> {
        let [family, end, later, wrapper, clauses, body @ ..] = form.parts else { return form.bad() };
        let (span, (clauses, body)) = (form.span, parse_clauses(clauses, body, family.symbol() == Some("for*"))?);
        let step = fill!(span, "($0 (let () $1))", wrapper.pairs().0, body);
        let (state, aliases, from_right) = (Vec::new(), Vec::new(), Some([later.clone(), end.clone()]));
        let fold = Fold { span, state, aliases, step, stops_if: None, may_stop: false, from_right };
        self.iteration(&clauses, Exits { next: end.clone(), stop: end.clone(), finals: Vec::new() }, &fold)
    }

    /// Reads the accumulators of `for/fold`. Gives their initial values, and the `#:result`.
    fn accumulators(&mut self, written: &Syntax, fold: &mut Fold) -> Result<(Vec<Syntax>, Option<Syntax>)> {
        let (accumulators, result) = match expect_list(written, "a list of accumulators, each `[name initial]`")? {
            [accumulators @ .., marker, result] if marker.keyword() == Some("result") => (accumulators, Some(result)),
            accumulators => (accumulators, None),
        };
        let mut initial = Vec::new();
        for accumulator in accumulators {
            let Some([name, value]) = accumulator.list() else {
                return Err(expected(accumulator, "an accumulator: `[name initial]`"));
            };
            let carrier = self.fresh(&expect_name(name, "the accumulator")?.text, name.span);
            fold.aliases.push(fill!(name.span, "[$0 $1]", name, carrier));
            fold.state.push(carrier);
            initial.push(value.clone());
        }
        let no_values = accumulators.is_empty().then(|| fill!(fold.span, "(values)"));
        Ok((initial, result.map(|result| fill!(fold.span, "(let ($0) $1)", fold.aliases, result)).or(no_values)))
    }

    /// One iteration of a loop, from these clauses on.
    fn iteration(&mut self, clauses: &[Clause], mut exits: Exits, fold: &Fold) -> Result<Syntax> {
        let span = fold.span;
        let Some((clause, rest)) = clauses.split_first() else {
            let onwards = fold.onwards(&exits, fold.stops_if.as_slice());
            return Ok(match &fold.from_right {
                Some([later, _]) => fill!(span, "(let ([$0 (λ () $1)]) $2)", later, onwards, fold.step),
                None => fold.take(&[], &fold.step, &onwards),
            });
        };
        let (pattern, operands) = match *clause {
            Clause::Sequences(ref sequences) => {
                let inner =
                    self.nested(1, span, |this| this.sequence_loop(sequences, rest, &fold.state, Some(&exits), fold))?;
                if fold.from_right.is_some() {
                    return Ok(inner);
                }
                let stopped: Vec<Syntax> = fold.may_stop.then(|| self.fresh("stopped", span)).into_iter().collect();
                return Ok(fold.take(
                    &stopped,
                    &inner,
                    &fold.onwards(&Exits { finals: Vec::new(), ..exits }, &stopped),
                ));
            }
            Clause::Forms(forms) => ("(let () $0 $1)", forms.to_vec()),
            Clause::Guard("do", forms) => ("(let () $0 $1)", expect_list(forms, "a list of forms")?.to_vec()),
            Clause::Guard("when", test) => ("(if $0 $1 $2)", vec![test.clone()]),
            Clause::Guard("unless", test) => ("(if $0 $2 $1)", vec![test.clone()]),
            Clause::Guard("break", test) => ("(if $0 $3 $1)", vec![test.clone()]),
            Clause::Guard(_, test) => {
                let is_final = self.fresh("final", span);
                exits.finals.push(is_final.clone());
                ("(let ([$0]) $1)", vec![is_final, test.clone()])
            }
        };
        let inner = self.nested(1, span, |this| this.iteration(rest, exits.clone(), fold))?;
        Ok(fill!(span, pattern, operands, inner, exits.next, exits.stop))
    }

    /// A loop over `sequences`. One that is nested has the exits of the loop around it.
    fn sequence_loop(
        &mut self,
        sequences: &[&Syntax],
        rest: &[Clause],
        initial: &[Syntax],
        around: Option<&Exits>,
        fold: &Fold,
    ) -> Result<Syntax> {
        let span = fold.span;
        let [
            mut outer,
            mut checks,
            mut variables,
            mut tests,
            mut late_tests,
            mut inner,
            mut steps,
            mut before,
            mut after,
        ] = [const { Vec::new() }; 9];
        let sequences: Vec<Syntax> = sequences.iter().flat_map(|clause| self.separated(clause)).collect();
        for sequence in &sequences {
            let plan = self.iteration_plan(sequence)?;
            let parts = plan.list().unwrap_or_default().iter().map(|part| part.list().unwrap_or_default());
            let gathered = [
                &mut outer,
                &mut checks,
                &mut variables,
                &mut tests,
                &mut late_tests,
                &mut inner,
                &mut steps,
                &mut before,
                &mut after,
            ];
            gathered.into_iter().zip(parts).for_each(|(all, own)| all.extend_from_slice(own));
        }
        tests.append(&mut late_tests);
        variables.extend(fold.state.iter().zip(initial).map(|(name, value)| fill!(span, "[$0 $1]", name, value)));
        let give = |stopped| match around.filter(|_| fold.from_right.is_some()) {
            Some(exits) if stopped == "#t" => exits.stop.clone(),
            Some(exits) => exits.next.clone(),
            None => fold.give(&[fill!(span, stopped)][..usize::from(around.is_some() && fold.may_stop)]),
        };
        let finals = around.map(|exits| exits.finals.clone()).unwrap_or_default();
        let again = self.fresh("for-loop", span);
        let guarded = |tests: &[Syntax], rest| {
            if tests.is_empty() { rest } else { fill!(span, "(if (and $0) $1 $2)", tests, rest, give("#f")) }
        };
        let next = guarded(&after, fill!(span, "($0 $1 $2)", again, steps, fold.state));
        let body = self.iteration(rest, Exits { next, stop: give("#t"), finals }, fold)?;
        let body = guarded(&before, body);
        let several = |binding: &Syntax| match binding.list() {
            Some([name, value]) if name.name().is_some() => fill!(binding.span, "[($0) $1]", name, value),
            _ => binding.clone(),
        };
        let outer: Vec<Syntax> = outer.iter().map(several).collect();
        let pattern = "(let*-values ($0) $1 (let $2 ($3) (if (and $4) (let ($5) (let-values ($6) $7)) $8)))";
        Ok(fill!(span, pattern, outer, checks, again, variables, tests, fold.aliases, inner, body, give("#f")))
    }

    /// A clause over sequences that run side by side, as one clause for each.
    fn separated(&mut self, clause: &Syntax) -> Vec<Syntax> {
        let Some([names, sequence]) = clause.list() else { return vec![clause.clone()] };
        let parts = match self.builtin_head(sequence) {
            Some(("in-indexed", [items])) => vec![items.clone(), fill!(sequence.span, "(in-naturals)")],
            Some(("in-parallel", all)) => all.to_vec(),
            _ => Vec::new(),
        };
        match names.list().filter(|names| !parts.is_empty() && names.len() == parts.len()) {
            Some(names) => {
                names.iter().zip(parts).map(|(name, part)| fill!(clause.span, "[$0 $1]", name, part)).collect()
            }
            None => vec![clause.clone()],
        }
    }

    fn iteration_plan(&mut self, clause: &Syntax) -> Result<Syntax> {
        let Some([names, sequence]) = clause.list() else {
            return Err(expected(clause, "a clause: `[name sequence]`"));
        };
        let names = names.list().unwrap_or(names.as_ref());
        names.iter().try_for_each(|name| expect_name(name, "the element").map(drop))?;
        if let Some(head) = sequence.pairs().0.first()
            && let Some(expanded) =
                self.apply_extension(&fill!(clause.span, "[($0) $1]", names, sequence), head, Role::Sequence)?
        {
            return self.nested(1, clause.span, |this| this.iteration_plan(&expanded));
        }
        let pattern = match sequence.literal() {
            Some(Datum::Number(Number::Small(0..))) => "(%iteration ($0) (in-range $1))",
            Some(Datum::String(_)) => "(%iteration ($0) (in-string $1))",
            _ => "(%iteration ($0) $1)",
        };
        let mut plan = fill!(sequence.span, pattern, names, sequence);
        while let Some(head) = plan.pairs().0.first().cloned()
            && let Some(next) = self.apply_extension(&plan, &head, Role::Expression)?
        {
            plan = next;
        }
        Ok(plan)
    }
}
