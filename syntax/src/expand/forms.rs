//! The one table of built-in forms. The prelude's macros add to it.

use std::sync::LazyLock;

use Handler::*;
use rustc_hash::FxHashMap;
use scvc_core::Expr;
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::Span;
use scvc_scalars::Datum;

use super::body::Body;
use super::faults::{fault, unsupported};
use super::make::constant;
use super::scope::Scope;
use super::{Expander as E, Result};
use crate::read::Syntax;

pub struct Form {
    pub name: &'static str,
    /// What follows the name in a use; for a [`Handler::Part`], where it belongs.
    pub usage: &'static str,
    pub(super) handler: Handler,
}

#[derive(Clone, Copy)]
pub(super) enum Handler {
    Expression(fn(&mut E, &Use) -> Result<Expr>),
    Rewrite(fn(&mut E, &Use) -> Result<Syntax>),
    Definition(fn(&mut E, &Use, &mut Body) -> Result<()>),
    /// The name alone is an expression.
    Value(fn(&mut E, Span) -> Result<Expr>),
    /// Allowed only at the top of a module, which handles it.
    Module,
    /// Means something only inside another form.
    Part,
}

/// A use of a built-in form.
#[derive(Clone, Copy)]
pub struct Use<'s> {
    pub form: &'static Form,
    pub head: &'s Syntax,
    /// What follows the head.
    pub parts: &'s [Syntax],
    pub span: Span,
    pub scope: Scope,
}

impl<'s> Use<'s> {
    pub fn new(form: &'static Form, syntax: &'s Syntax, scope: Scope) -> Result<Use<'s>> {
        let Some([head, parts @ ..]) = syntax.list() else { return Err(form.bad(syntax.span)) };
        Ok(Use { form, head, parts, span: syntax.span, scope })
    }

    pub fn name(&self) -> &'static str {
        self.form.name
    }

    pub fn bad<T>(&self) -> Result<T> {
        Err(self.form.bad(self.span))
    }
}

impl Form {
    fn bad(&self, span: Span) -> Box<Diagnostic> {
        fault(span, format!("bad syntax in `{}`", self.name))
            .hint(format!("it is written `({} {})`", self.name, self.usage))
    }

    pub fn misplaced(&self, span: Span) -> Box<Diagnostic> {
        let name = self.name;
        match self.handler {
            Part => fault(span, format!("`{name}` is allowed only {}", self.usage)),
            Module if name == "include" => {
                unsupported(span, "`include` inside a form, only at the top level of a module")
            }
            Module => fault(span, format!("`{name}` is allowed only at the top level of a module")),
            _ => fault(span, "a definition is not allowed where an expression is needed")
                .hint("`(let () ...)` makes room for definitions"),
        }
    }
}

pub fn find(name: &str) -> Option<&'static Form> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Form>> =
        LazyLock::new(|| FORMS.iter().map(|form| (form.name, form)).collect());
    BY_NAME.get(name).copied()
}

macro_rules! forms {
    ($($($name:literal)|+ $usage:literal => $handler:expr;)*) => {
        &[$($(Form { name: $name, usage: $usage, handler: $handler },)+)*]
    };
}

pub static FORMS: &[Form] = forms! {
    "module" | "module*" "name language form ..." => Module;
    "module+" "name form ..." => Module;
    "require" "module ..." => Module;
    "include" "\"file\"" => Module;
    "provide" "name ..." => Module;
    "provide/contract" "[name contract] ..." => Module;
    "only-in" | "except-in" | "prefix-in" | "rename-in" | "combine-in" | "submod" | "file" "in `require`" => Part;
    "for-syntax" | "for-label" | "for-template" "in `require` and `provide`" => Part;
    "contract-out" | "struct-out" | "rename-out" | "except-out" | "prefix-out" "in `provide`" => Part;
    "all-defined-out" | "all-from-out" | "combine-out" | "protect-out" "in `provide`" => Part;

    "define" "(name parameter ...) body ..." => Definition(E::definition);
    "define-values" "(name ...) expression" => Definition(E::define_values);
    "define/contract" "(name parameter ...) contract body ..." => Definition(E::define_with_contract);
    "with-contract" "region ([name contract] ...) definition ..." => Rewrite(E::with_contract);
    "struct" | "define-struct" "name (field ...) option ..." => Definition(E::define_struct);
    "struct/contract" | "define-struct/contract" "name ([field contract] ...)" => Rewrite(E::struct_with_contracts);
    "struct-copy" "type instance [field value] ..." => Rewrite(E::struct_copy);
    "define-syntax" "name (syntax-rules ...)" => Definition(E::define_syntax);
    "define-syntax-rule" "(name pattern ...) template" => Definition(E::define_syntax_rule);
    "let-syntax" | "letrec-syntax" "([name (syntax-rules ...)] ...) body ..." => Expression(E::let_syntax);
    "syntax-rules" | "syntax-id-rules" "in the definition of a macro" => Part;
    "..." | "_" "in a pattern or template" => Part;

    "lambda" | "λ" "(parameter ...) body ..." => Expression(E::lambda);
    "case-lambda" "[(parameter ...) body ...] ..." => Expression(E::case_lambda);
    "let" | "let*" "([name value] ...) body ..." => Expression(E::let_form);
    "let-values" | "let*-values" "([(name ...) value] ...) body ..." => Expression(E::let_form);
    "letrec" "([name value] ...) body ..." => Rewrite(E::letrec);
    "letrec-values" "([(name ...) value] ...) body ..." => Rewrite(E::letrec);
    "set!" "name value" => Expression(E::assignment);

    "if" "test then else" => Expression(E::conditional);
    "when" | "unless" "test body ..." => Expression(E::when);
    "and" "test ..." => Expression(E::and);
    "or" "test ..." => Expression(E::or);
    "cond" "[test body ...] ..." => Expression(E::cond);
    "case" "key [(datum ...) body ...] ..." => Rewrite(E::case);
    "else" | "=>" "in a clause of `cond` or `case`" => Part;
    "begin" "expression ..." => Expression(E::begin);
    "begin0" "expression ..." => Expression(E::begin0);
    "apply" "function argument ... list" => Expression(E::apply);
    "values" "value ..." => Expression(E::values);
    "list" | "list*" "item ..." => Expression(E::list);
    "call-with-current-continuation" "function" => Expression(E::call_with_continuation);
    "command-line" "#:once-each [flag help body ...] ... #:args (name ...) body ..." => Rewrite(E::command_line);
    "quote" "datum" => Expression(E::quote);
    "quasiquote" "datum" => Rewrite(E::quasiquote);
    "unquote" | "unquote-splicing" "inside a quasiquote" => Part;

    "for" | "for/list" | "for/vector" | "for/sum" | "for/product" | "for/and" | "for/or" | "for/first" | "for/last"
        | "for/hash" | "for/hasheq" | "for/hasheqv" | "for/set" | "for/seteq" | "for/seteqv" | "for/mutable-set"
        | "for*" | "for*/list" | "for*/vector" | "for*/sum" | "for*/product" | "for*/and" | "for*/or" | "for*/first"
        | "for*/last" | "for*/hash" | "for*/hasheq" | "for*/hasheqv" | "for*/set" | "for*/seteq" | "for*/seteqv"
        | "for*/mutable-set" "([name sequence] ...) body ..." => Rewrite(E::for_form);
    "for/fold" | "for*/fold" "([accumulator initial] ...) ([name sequence] ...) body ..." => Rewrite(E::for_form);

    "match" "value [pattern body ...] ..." => Rewrite(E::match_form);
    "match*" "(value ...) [(pattern ...) body ...] ..." => Rewrite(E::match_form);
    "match-lambda" | "match-lambda*" | "match-lambda**" "[pattern body ...] ..." => Rewrite(E::match_lambda);
    "match-let" | "match-let*" "([pattern value] ...) body ..." => Rewrite(E::match_let);
    "match-let-values" | "match-let*-values" "([(pattern ...) value] ...) body ..." => Rewrite(E::match_let);
    "match-define" "pattern value" => Rewrite(E::match_define);
    "match-define-values" "(pattern ...) value" => Rewrite(E::match_define);
    "define/match" "(name parameter ...) [(pattern ...) body ...] ..." => Rewrite(E::define_match);
    "==" | "struct*" "in a pattern of `match`" => Part;

    "contract" "contract value supplier user" => Expression(E::explicit_monitor);
    "any/c" "" => Value(E::anything);
    "any" "" => Value(E::bare_any);
    "none/c" | "none" "" => Value(E::nothing);
    "invariant-assertion" "contract value" => Expression(E::own_boundary);
    "and/c" | "or/c" | "first-or/c" | "list/c" | "vector/c" "contract ..." => Expression(E::combinator);
    "one-of/c" | "symbols" "value ..." => Expression(E::combinator);
    "not/c" | "listof" | "non-empty-listof" | "nelistof" | "vectorof" | "box/c" "contract" => Expression(E::combinator);
    "cons/c" | "hash/c" "contract contract" => Expression(E::combinator);
    "if/c" "predicate contract contract" => Expression(E::combinator);
    "flat-named-contract" "name contract" => Expression(E::combinator);
    "struct/c" "type contract ..." => Expression(E::struct_contract);
    "struct/dc" "type [field (field ...) contract] ..." => Expression(E::dependent_struct_contract);
    "cons/dc" "[first contract] [rest (first) contract]" => Expression(E::dependent_pair_contract);
    "hash/dc" "[key contract] [value (key) contract]" => Expression(E::dependent_hash_contract);
    "->" "domain ... range" => Expression(E::arrow_contract);
    "->*" "(required ...) (optional ...) range" => Expression(E::optional_arrow_contract);
    "->i" "([name (dependency ...) contract] ...) [name (dependency ...) contract]" => Expression(E::dependent_arrow_contract);
    "->d" "([name contract] ...) [name contract]" => Expression(E::dependent_arrow_contract);
    "unconstrained-domain->" "range ..." => Expression(E::any_domain_contract);
    "case->" "(-> domain ... range) ..." => Expression(E::case_arrow_contract);
    "recursive-contract" "contract" => Expression(E::recursive_contract);
    "flat-rec-contract" "name contract ..." => Expression(E::flat_rec_contract);

    "•" | "OPQ" "" => Value(E::unknown);
    "amb" "expression ..." => Expression(E::amb);
    "=>/c" "contract contract" => Expression(E::implication);
    "μ/c" | "mu/c" "(name) contract" => Expression(E::fixed_point_contract);
    "λ*" | "lambda*" "(parameter ... rest) body ..." => Rewrite(E::variadic_lambda);
    "define*" "(name parameter ... rest) body ..." => Rewrite(E::variadic_definition);

    "%assert" "expected test failure" => Expression(E::assertion);
    "%try" "body (raised) handler" => Expression(E::attempt);
    "%receive" "(name ... . rest) producer body" => Expression(E::receive_form);
    "%escaping-only" "continuation body" => Expression(E::escaping_only);
    "%own-boundary" "name contract value" => Expression(E::own_boundary);
    "%region" | "%own-region" "name ([name contract] ...) form ..." => Definition(E::define_region);
    "%parametric" | "%seal" | "%seal-of-call" | "%adapter" | "%chaperone-adapter" | "%recursive" "operand ..."
        => Expression(E::combinator);
    "%as-written" "combinator" => Expression(E::contract_as_written);
    "%part" "as an operand of a combinator" => Part;
    "%unsupported" "what" => Expression(E::refusal);
    "%absent" "" => Expression(|_, _| Ok(Expr::Absent));
    "%eof" "" => Expression(|_, _| Ok(constant(Datum::Eof)));
    "%void" "" => Expression(|_, _| Ok(constant(Datum::Void)));
};
