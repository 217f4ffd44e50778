//! Taking syntax apart and putting it together in compile-time code: the kernel of `syntax-case`, and `syntax`.
//!
//! A pattern or template is parsed when its form is expanded, and becomes a constant of the compile-time program. A
//! pattern variable holds syntax, in as many levels of lists as it has ellipses.

use std::rc::Rc;

use bumpalo::Bump;
use scvc_core::Expr;
use scvc_core::source::Span;
use scvc_eval::{Container, Identity, Value};
use scvc_scalars::{Datum, Number};

use super::pattern::{Matched, Pattern};
use super::rules::literals;
use super::template::{Filling, Hole, Kind, Source, Template};
use crate::expand::body::Body;
use crate::expand::faults::fault;
use crate::expand::forms::Use;
use crate::expand::make::{bind, bind_all, branch, constant};
use crate::expand::order::Binds;
use crate::expand::scope::Binding;
use crate::expand::stage::{Operands, syntax_value};
use crate::expand::{Expander, Result, prelude};
use crate::object::{Change, Node, Syntax};

impl Expander<'_> {
    /// `(%match-syntax syntax (literal ...) comparison pattern success failure)`.
    pub(in crate::expand) fn match_syntax(&mut self, form: &Use) -> Result<Expr> {
        let [subject, names, comparison, pattern, success, failure] = form.parts else { return form.bad() };
        self.expect_compile_time(form.span)?;
        let pruning = self.pruning();
        let parsed = Rc::new(Pattern::parse(&pruning.on(pattern), &pruning.on_all(literals(names)?))?);
        // The variables are bound with the scopes that they were written with.
        let variables = Pattern::parse(pattern, literals(names)?)?.variables;
        let parsed = self.compile_time_constant(Value::external(parsed, "pattern", &Identity::default()));
        let operands = vec![parsed, self.expression(subject)?, self.expression(comparison)?];
        let (attempt, found) = (self.kernel_call("match", operands, form.span)?, self.local("found"));
        let success = self.enclosed(|this| {
            let (scope, mut bindings) = (this.open_scope(), Vec::new());
            for (index, (name, depth)) in variables.iter().enumerate() {
                let variable = this.local(name.symbol().unwrap_or_default());
                this.bind_once(&scope.on(name), Binding::Pattern(variable, *depth))?;
                let operands = vec![Expr::Variable(found), constant(Datum::Number(index.into()))];
                bindings.push((variable, this.primitive(form.span, "vector-ref", operands)));
            }
            Result::Ok(bind_all(bindings, this.expression(&scope.on(success))?))
        })?;
        Ok(bind(found, attempt, branch(Expr::Variable(found), success, self.expression(failure)?)))
    }

    /// `(%define-pattern name depth value)`. Where it has nothing to give, the value may hold false for syntax.
    pub(in crate::expand) fn define_pattern(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let [name, depth, value] = form.parts else { return form.bad() };
        let Some(&Datum::Number(Number::Small(depth @ 0..))) = depth.literal() else { return form.bad() };
        let (variable, value) = (self.new_variable(name.symbol().unwrap_or_default(), body), value.clone());
        body.push(Binds::One(variable), form.span, move |this| this.expression(&value));
        self.define(name, Binding::Pattern(variable, depth as usize), body)
    }

    /// `(%pattern-value name)`.
    pub(in crate::expand) fn pattern_value(&mut self, form: &Use) -> Result<Expr> {
        let [name] = form.parts else { return form.bad() };
        let text = name.symbol().unwrap_or_default();
        let Binding::Pattern(variable, _) = self.resolve(name)? else {
            return Err(fault(name.span, format!("`{text}` is not a pattern variable")));
        };
        self.value_of(&Binding::Variable(variable), text, name.span)
    }

    /// `quote-syntax`, and `%quote-context`, which keeps only the scopes and the place.
    pub(in crate::expand) fn quote_syntax(&mut self, form: &Use) -> Result<Expr> {
        let quoted = match form.parts {
            [model] if form.name() == "%quote-context" => self.pruning().on(&model.holding(Node::List([].into()))),
            [quoted] => self.pruning().on(quoted),
            [quoted, option] if option.keyword() == Some("local") => quoted.clone(),
            _ => return form.bad(),
        };
        self.expect_compile_time(form.span)?;
        self.note_quoted(&quoted);
        Ok(self.compile_time_constant(syntax_value(quoted)))
    }

    /// `syntax`, `quasisyntax`, and each with `/loc`.
    pub(in crate::expand) fn syntax_template(&mut self, form: &Use) -> Result<Expr> {
        let (place, written) = match (form.parts, form.name().ends_with("/loc")) {
            ([written], false) => (None, written),
            ([place, written], true) => (Some(place), written),
            _ => return form.bad(),
        };
        self.expect_compile_time(form.span)?;
        let place = place.map(|place| self.expression(place)).transpose()?;
        let kind = if form.name().starts_with("quasi") { Kind::Quasi(0) } else { Kind::Syntax };
        let (template, pruning) = (Rc::new(self.template(written, kind)?), self.pruning());
        self.note_quoted(&pruning.on(written));
        let parsed = Value::external((template.clone(), pruning), "template", &Identity::default());
        let mut operands = vec![self.compile_time_constant(parsed)];
        for Hole { syntax, source, .. } in &template.holes {
            operands.push(match source {
                Source::Variable(variable) => self.value_of(&Binding::Variable(*variable), "", syntax.span)?,
                Source::Computed(value) => self.expression(value)?,
                Source::Matched(_) => unreachable!("only a rule has a pattern of its own"),
            });
        }
        let filled = self.kernel_call("fill", operands, form.span)?;
        match place {
            Some(place) if template.is_hole() => Ok(Expr::Begin(vec![place, filled])),
            Some(place) => self.kernel_call("relocate", vec![place, filled], form.span),
            None => Ok(filled),
        }
    }

    fn note_quoted(&mut self, quoted: &Syntax) {
        if !prelude::contains(quoted.span) {
            self.expose_quoted(quoted);
        }
    }
}

/// Takes a pattern, the syntax, and a function that compares names or false. Gives a vector of the matches, or false.
pub fn match_pattern<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let (pattern, syntax) = (operands.external::<Rc<Pattern>>(0)?, operands.syntax(1)?);
    expander.with_arena(|this, arena| {
        let (mut steps, phase) = (1, this.phase);
        let mut same = |left: &Syntax, right: &Syntax| match &operands[2] {
            Value::Boolean(false) => Ok(this.are_same_name(left, right, phase)),
            function => {
                let names = [left, right].map(|name| syntax_value(name.clone()));
                Ok(this.call_function(function, names.into())?.is_true())
            }
        };
        let found = pattern.matches(syntax, (arena, &mut steps), &mut same)?;
        this.spend(steps, operands.span)?;
        let vector = |all: &[Matched]| all.iter().map(as_value).collect();
        Ok(found.map_or(false.into(), |all| Value::cells(Container::Vector, false, vector(all))))
    })
}

fn as_value<'p>(matched: &Matched) -> Value<'p> {
    match matched {
        Matched::Absent => false.into(),
        Matched::One(syntax, skip) => syntax_value(syntax.after(*skip)),
        Matched::Each(all) => Value::list(all.iter().map(as_value).collect()),
    }
}

/// Takes a template, and a value for each of its holes.
pub fn fill_template<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let (template, pruning) = operands.external::<(Rc<Template>, Change)>(0)?;
    let mut values = operands.values[1..].to_vec();
    for (hole, value) in template.holes.iter().zip(&mut values) {
        if let Source::Computed(_) = hole.source {
            let span = if prelude::contains(hole.syntax.span) { operands.span } else { hole.syntax.span };
            *value = syntax_value(expander.syntax_from(value, &pruning.apply(hole.syntax.scopes()), Some(span))?);
        } else if !holds_only_syntax(value, hole.depth) {
            *value = expander.call_prelude("%forced-attribute", vec![value.clone()])?;
        }
    }
    expander.with_arena(|this, arena| {
        let place = |hole: &Hole| if prelude::contains(hole.syntax.span) { operands.span } else { hole.syntax.span };
        let holes = template
            .holes
            .iter()
            .zip(&values)
            .map(|(hole, value)| as_matched(value, hole, hole.depth, place(hole), arena));
        let holes = arena.alloc_slice_try_fill_iter(holes)?;
        Filling { template, holes, change: pruning.clone(), span: operands.span }.run(this).map(syntax_value)
    })
}

fn holds_only_syntax(value: &Value, depth: usize) -> bool {
    match value {
        Value::Null | Value::Pair(_) if depth > 0 => value.elements().all(|it| holds_only_syntax(it, depth - 1)),
        _ => !value.is_true() || value.as_external::<Syntax>().is_some(),
    }
}

fn as_matched<'m>(value: &'m Value, hole: &Hole, depth: usize, span: Span, arena: &'m Bump) -> Result<Matched<'m>> {
    match (value.as_external(), value.list_length()) {
        _ if !value.is_true() => Ok(Matched::Absent),
        (Some(syntax), _) if depth == 0 => Ok(Matched::One(syntax, 0)),
        (_, Some(length)) if depth > 0 => {
            let all = arena.alloc_slice_fill_copy(length, Matched::Absent);
            for (matched, element) in all.iter_mut().zip(value.elements()) {
                *matched = as_matched(element, hole, depth - 1, span, arena)?;
            }
            Ok(Matched::Each(all))
        }
        _ => {
            let name = hole.syntax.symbol().unwrap_or_default();
            Err(fault(span, format!("`{name}` holds something other than syntax, so a template cannot use it")))
        }
    }
}
