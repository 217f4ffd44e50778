//! The one table of built-in forms. The prelude's macros add to it.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use scvc_core::Expr;
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::Span;
use scvc_scalars::Datum;

use super::body::Body;
use super::faults::fault;
use super::make::constant;
use super::{Expander as E, Result};
use crate::object::Syntax;

pub struct Form {
    pub name: &'static str,
    /// What follows the name in a use; for a [`Handler::Part`], where it belongs.
    pub usage: &'static str,
    pub(super) handler: Handler,
}

#[derive(Clone, Copy)]
pub(super) enum Handler {
    Expression(fn(&mut E, &Use) -> Result<Expr>),
    /// An expression `(name . rest)`, of which the handler gets the rest.
    Dotted(fn(&mut E, &Syntax) -> Result<Expr>),
    Rewrite(fn(&mut E, &Use) -> Result<Syntax>),
    Definition(fn(&mut E, &Use, &mut Body) -> Result<()>),
    /// The name alone is an expression.
    Value(fn(&mut E, Span) -> Result<Expr>),
    /// Allowed only at the top of a module.
    Module(fn(&mut E, &Use, &mut Body) -> Result<()>),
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
}

impl<'s> Use<'s> {
    pub fn new(form: &'static Form, syntax: &'s Syntax) -> Result<Use<'s>> {
        let Some([head, parts @ ..]) = syntax.list() else { return Err(form.bad(syntax.span)) };
        Ok(Use { form, head, parts, span: syntax.span })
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
            Handler::Part => fault(span, format!("`{name}` is allowed only {}", self.usage)),
            Handler::Module(_) => fault(span, format!("`{name}` is allowed only at the top level of a module")),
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

/// Makes a [`Handler`] of a method of the expander.
macro_rules! handler {
    ((Part)) => {
        Handler::Part
    };
    ((Constant($value:expr))) => {
        Handler::Expression(|_, _| Ok($value))
    };
    ((Definition($method:ident))) => {
        Handler::Definition(|this, form, body| this.$method(form, body))
    };
    ((Module($method:ident))) => {
        Handler::Module(|this, form, body| this.$method(form, body))
    };
    (($kind:ident($method:ident))) => {
        Handler::$kind(|this, operand| this.$method(operand))
    };
}

macro_rules! forms {
    ($($($name:literal)|+ $usage:literal => $kind:ident $(($($method:tt)*))?;)*) => {
        forms!(@rows $($($name)+, $usage, ($kind $(($($method)*))?);)*)
    };
    (@rows $($($name:literal)+, $usage:literal, $handler:tt;)*) => {
        &[$($(Form { name: $name, usage: $usage, handler: handler!($handler) },)+)*]
    };
}

pub static FORMS: &[Form] = forms! {
    "module" | "module*" "name language form ..." => Module(submodule);
    "module+" "name form ..." => Module(submodule);
    "#%module-begin" | "#%plain-module-begin" | "#%printing-module-begin" "around the forms of a module" => Part;
    "require" "module ..." => Module(require);
    "local-require" "module ..." => Definition(require);
    "include" "\"file\"" => Rewrite(include);
    "%file-bytes" "\"file\"" => Rewrite(file_bytes);
    "provide" "name ..." => Module(provide);
    "only-in" | "except-in" | "prefix-in" | "rename-in" | "combine-in" | "only-meta-in" "in `require`" => Part;
    "submod" | "file" | "lib" "in `require`" => Part;
    "for-syntax" | "for-label" | "for-template" | "for-meta" "in `require` and `provide`" => Part;
    "contract-out" | "struct-out" | "rename-out" | "except-out" | "prefix-out" "in `provide`" => Part;
    "all-defined-out" | "all-from-out" | "combine-out" | "protect-out" | "%export" "in `provide`" => Part;

    "define" "(name parameter ...) body ..." => Definition(definition);
    "define-values" "(name ...) expression" => Definition(define_values);
    "define/contract" "(name parameter ...) contract body ..." => Definition(define_with_contract);
    "with-contract" "region ([name contract] ...) definition ..." => Rewrite(with_contract);
    "struct" | "define-struct" "name (field ...) option ..." => Definition(define_struct);
    "struct/contract" | "define-struct/contract" "name ([field contract] ...)" => Rewrite(struct_with_contracts);
    "struct-field-index" "field" => Rewrite(own_field_index);
    "define/generic" "name method" => Definition(define_generic_function);
    "struct-copy" "type instance [field value] ..." => Rewrite(struct_copy);

    "define-syntax" "name transformer" => Definition(define_syntax);
    "define-syntaxes" "(name ...) transformers" => Definition(define_syntax);
    "define-syntax-rule" "(name pattern ...) template" => Definition(define_syntax_rule);
    "let-syntax" "([name transformer] ...) body ..." => Expression(let_syntax);
    "let-syntaxes" "([(name ...) transformers] ...) body ..." => Expression(let_syntax);
    "define-syntax-parameter" | "define-rename-transformer-parameter" "name transformer" => Definition(define_syntax_parameter);
    "syntax-parameterize" "([parameter transformer] ...) body ..." => Expression(syntax_parameterize);
    "begin-for-syntax" "form ..." => Module(begin_for_syntax);
    "syntax-rules" "(literal ...) [pattern template] ..." => Rewrite(rules_as_function);
    "quote-syntax" | "%quote-context" "datum" => Expression(quote_syntax);
    "syntax" | "quasisyntax" "template" => Expression(syntax_template);
    "syntax/loc" | "quasisyntax/loc" "place template" => Expression(syntax_template);
    "..." | "_" | "~?" | "~@" "in a pattern or template" => Part;
    "unsyntax" | "unsyntax-splicing" "inside a quasisyntax" => Part;
    "convert-compile-time-error" | "convert-syntax-error" "expression" => Expression(convert_fault);
    "#%app" | "#%plain-app" "function argument ..." => Dotted(application);
    "#%datum" ". datum" => Dotted(literal);
    "#%top" ". name" => Dotted(top_reference);
    "#%expression" "expression" => Expression(only_expression);

    "lambda" | "λ" | "#%plain-lambda" "(parameter ...) body ..." => Expression(lambda);
    "case-lambda" "[(parameter ...) body ...] ..." => Expression(case_lambda);
    "let" | "let*" "([name value] ...) body ..." => Expression(let_form);
    "let-values" | "let*-values" "([(name ...) value] ...) body ..." => Expression(let_form);
    "letrec" "([name value] ...) body ..." => Rewrite(letrec);
    "letrec-values" "([(name ...) value] ...) body ..." => Rewrite(letrec);
    "block" "form ..." => Expression(block);
    "set!" "name value" => Expression(assignment);

    "if" "test then else" => Expression(conditional);
    "when" | "unless" "test body ..." => Expression(when);
    "and" "test ..." => Expression(and);
    "or" "test ..." => Expression(or);
    "cond" "[test body ...] ..." => Expression(cond);
    "case" "key [(datum ...) body ...] ..." => Rewrite(case);
    "else" | "=>" "in a clause of `cond` or `case`" => Part;
    "begin" "expression ..." => Expression(begin);
    "begin0" "expression ..." => Expression(begin0);
    "apply" "function argument ... list" => Expression(apply);
    "values" "value ..." => Expression(values);
    "list" | "list*" "item ..." => Expression(list);
    "call-with-current-continuation" "function" => Expression(call_with_continuation);
    "command-line" "#:once-each [flag help body ...] ... #:args (name ...) body ..." => Rewrite(command_line);
    "quote" "datum" => Expression(quote);
    "quasiquote" "datum" => Rewrite(quasiquote);
    "unquote" | "unquote-splicing" "inside a quasiquote" => Part;

    "for" | "for/list" | "for/vector" | "for/sum" | "for/product" | "for/and" | "for/or" | "for/first" | "for/last"
        | "for/hash" | "for/hasheq" | "for/hasheqv" | "for/set" | "for/seteq" | "for/seteqv" | "for/mutable-set"
        | "for*" | "for*/list" | "for*/vector" | "for*/sum" | "for*/product" | "for*/and" | "for*/or" | "for*/first"
        | "for*/last" | "for*/hash" | "for*/hasheq" | "for*/hasheqv" | "for*/set" | "for*/seteq" | "for*/seteqv"
        | "for*/mutable-set" "([name sequence] ...) body ..." => Rewrite(for_form);
    ":do-in" "as the sequence in a clause of `for`" => Part;
    "for/fold" | "for*/fold" "([accumulator initial] ...) ([name sequence] ...) body ..." => Rewrite(for_form);
    "%fold-right" "for end later (wrapper ...) clauses body ..." => Rewrite(fold_right);

    "match" "value [pattern body ...] ..." => Rewrite(match_form);
    "match*" "(value ...) [(pattern ...) body ...] ..." => Rewrite(match_form);
    "match-lambda" | "match-lambda*" | "match-lambda**" "[pattern body ...] ..." => Rewrite(match_lambda);
    "match-let" | "match-let*" "([pattern value] ...) body ..." => Rewrite(match_let);
    "match-let-values" | "match-let*-values" "([(pattern ...) value] ...) body ..." => Rewrite(match_let);
    "match-define" "pattern value" => Rewrite(match_define);
    "match-define-values" "(pattern ...) value" => Rewrite(match_define);
    "define/match" "(name parameter ...) [(pattern ...) body ...] ..." => Rewrite(define_match);
    "==" | "struct*" "in a pattern of `match`" => Part;

    "contract" "contract value supplier user" => Expression(explicit_monitor);
    "any/c" "" => Value(anything);
    "any" "" => Value(bare_any);
    "none/c" | "none" "" => Value(nothing);
    "invariant-assertion" "contract value" => Expression(own_boundary);
    "and/c" | "or/c" | "first-or/c" | "list/c" | "vector/c" "contract ..." => Expression(combinator);
    "one-of/c" | "symbols" "value ..." => Expression(combinator);
    "not/c" | "listof" | "non-empty-listof" | "nelistof" | "vectorof" | "box/c" "contract" => Expression(combinator);
    "cons/c" | "hash/c" "contract contract" => Expression(combinator);
    "if/c" "predicate contract contract" => Expression(combinator);
    "flat-named-contract" "name contract" => Expression(combinator);
    "struct/c" "type contract ..." => Expression(struct_contract);
    "struct/dc" "type [field (field ...) contract] ..." => Expression(dependent_struct_contract);
    "cons/dc" "[first contract] [rest (first) contract]" => Expression(dependent_pair_contract);
    "hash/dc" "[key contract] [value (key) contract]" => Expression(dependent_hash_contract);
    "->" "domain ... range" => Expression(arrow_contract);
    "->*" "(required ...) (optional ...) range" => Expression(optional_arrow_contract);
    "->i" "([name (dependency ...) contract] ...) [name (dependency ...) contract]" => Expression(dependent_arrow_contract);
    "->d" "([name contract] ...) [name contract]" => Expression(dependent_arrow_contract);
    "unconstrained-domain->" "range ..." => Expression(any_domain_contract);
    "case->" "(-> domain ... range) ..." => Expression(case_arrow_contract);
    "recursive-contract" "contract" => Expression(recursive_contract);
    "flat-rec-contract" "name contract ..." => Expression(flat_rec_contract);

    "•" | "OPQ" "" => Value(unknown);
    "amb" "expression ..." => Expression(amb);
    "=>/c" "contract contract" => Expression(implication);
    "μ/c" | "mu/c" "(name) contract" => Expression(fixed_point_contract);
    "λ*" | "lambda*" "(parameter ... rest) body ..." => Rewrite(variadic_lambda);
    "define*" "(name parameter ... rest) body ..." => Rewrite(variadic_definition);

    "%assert" "expected test failure" => Expression(assertion);
    "%try" "body (raised) handler" => Expression(attempt);
    "%receive" "(name ... . rest) producer body" => Expression(receive_form);
    "%escaping-only" "function" => Expression(escaping_only);
    "%marked-call" "mark function argument ..." => Expression(marked_call);
    "%uses" "feature" => Expression(feature_declaration);
    "%if-uses" "feature then else" => Rewrite(by_feature);
    "%own-boundary" "name contract value" => Expression(own_boundary);
    "%region" | "%own-region" "name ([name contract] ...) form ..." => Definition(define_region);
    "%parametric" | "%seal" | "%seal-of-call" | "%adapter" | "%chaperone-adapter" | "%recursive" "operand ..."
        => Expression(combinator);
    "%custom" | "%delegate" "operand ..." => Expression(combinator);
    "%impersonate" "kind value name function ..." => Expression(impersonator);
    "chaperone-struct" | "impersonate-struct" "value operation function ..." => Rewrite(struct_impersonator);
    "%as-written" "combinator" => Expression(contract_as_written);
    "%part" "as an operand of a combinator" => Part;
    "%struct-field" "failure instance index new ..." => Rewrite(field_by_index);
    "%library-code" "expression" => Expression(library_code);
    "%region-name" "" => Expression(region_name);
    "%new-identity" "" => Expression(new_identity);
    "%private-struct" "constructor [accessor mutator] ..." => Definition(private_struct);
    "%empty-record" "space" => Expression(empty_record);
    "%record-ref" "space record key" => Expression(record_entry);
    "%record-with" "space record [key entry] ..." => Expression(changed_record);
    "%record-lookup" "space record key" => Rewrite(computed_entry);
    "%record-keys" "space record" => Rewrite(record_keys);
    "%record/c" "space [key contract] ..." => Expression(record_contract);
    "%fields/c" "type [field contract] ..." => Expression(holder_contract);
    "%by-type" "(answer question value) found missing" => Expression(by_type);
    "%with-self" "name method self otherwise" => Expression(with_self);
    "%prefab-types" "" => Rewrite(prefab_types);
    "%root-instance" "descriptor more" => Rewrite(root_instance);
    "%define-property" "variable name" => Definition(define_property);
    "%define-methods" "interface (name ...) definition ..." => Definition(define_methods);
    "%generic-interface" "after `#:methods`" => Part;
    "%if-compile-time" "then else" => Rewrite(by_stage);
    "%kernel" "operation operand ..." => Expression(kernel_form);
    "%match-syntax" "syntax (literal ...) comparison pattern success failure" => Expression(match_syntax);
    "%define-pattern" "name depth value" => Definition(define_pattern);
    "%pattern-value" "name" => Expression(pattern_value);
    "%splicing" "(definition ...) ([parameter transformer] ...) form ..." => Definition(splicing);
    "%unsupported" "what" => Expression(refusal);
    "%absent" "" => Constant(Expr::Absent);
    "%eof" "" => Constant(constant(Datum::Eof));
    "%void" "" => Constant(constant(Datum::Void));
};
