//! What compile-time code can ask of the expander, through `(%kernel name operand ...)`.
//!
//! The prelude's files `syntax-*.sch` build Racket's functions on these, and check their arguments first.

use std::any::Any;

use scvc_core::Expr;
use scvc_core::source::Span;
use scvc_eval::{Identity, Value};
use scvc_scalars::print::Style;

use super::convert::{Renaming, syntax_value};
use super::{Phase, lifts, local};
use crate::expand::faults::{fault, unsupported};
use crate::expand::forms::Use;
use crate::expand::macros::{fill_template, match_pattern};
use crate::expand::{Expander, Result, prelude};
use crate::object::{Change, Name, Properties, Scope, ScopeSet, Syntax};

type Operation = for<'p> fn(&mut Expander<'p>, Operands<'_, 'p>) -> Result<Value<'p>>;

/// Each operation. The comment says what it takes.
static OPERATIONS: &[(&str, Operation)] = &[
    // value
    ("syntax?", |_, it| Ok(it[0].as_external::<Syntax>().is_some().into())),
    ("identifier?", |_, it| Ok(it[0].as_external::<Syntax>().is_some_and(|it| it.name().is_some()).into())),
    ("renamed", |_, it| Ok(it[0].as_external::<Renaming>().map_or(false.into(), |it| syntax_value(it.0.clone())))),
    // syntax
    ("content", |expander, it| expander.content(it.syntax(0)?, false)),
    ("datum", |expander, it| expander.content(it.syntax(0)?, true)),
    ("place", place),
    ("bracket", |_, it| Ok(it.syntax(0)?.properties().bracket.map_or(false.into(), Value::Char))),
    ("attached", attached),
    ("renaming", |_, it| Ok(opaque(Renaming(it.syntax(0)?.clone()), "rename-transformer"))),
    // context or false, datum, place or false, source of properties or false
    ("datum->syntax", datum_to_syntax),
    // syntax, value
    ("attach", attach),
    // place, syntax
    ("relocate", relocate),
    // name, name, and for the last two phases
    ("bind-alike?", |_, it| Ok((it.name(0)? == it.name(1)?).into())),
    ("mean-alike?", |this, it| Ok(this.mean_the_same([(it.name(0)?, it.phase(2)), (it.name(1)?, it.phase(3))]).into())),
    // for the scope of a binding form, anything
    ("new-scope", |expander, it| Ok(opaque(expander.new_scope(!it.values.is_empty()), "scope"))),
    // nothing
    ("phase", |expander, _| Ok(Value::Small(expander.level().into(), None))),
    ("export-level", |expander, _| Ok(Value::Small(expander.export_level().into(), None))),
    // syntax
    ("scopes", |_, it| Ok(Value::list(it.syntax(0)?.scopes().iter().map(|it| opaque(it, "scope")).collect()))),
    // syntax, scope
    ("has-scope?", |_, it| Ok(it.syntax(0)?.scopes().contains(*it.external(1)?).into())),
    // syntax, scope, `add`, `remove` or `flip`
    ("change-scope", change_scope),
    // message, syntax or false
    ("diagnostic", |_, it| Ok(opaque(*fault(it.place(1), it.text(0)), "diagnostic"))),
    ("refuse", |_, it| Err(unsupported(it.place(1), it.text(0)))),
    ("match", match_pattern),
    ("fill", fill_template),
    ("binding", local::binding),
    ("form", local::form),
    ("struct-part", local::struct_part),
    ("original?", local::is_original),
    ("value", local::value),
    ("introduction", local::introduction),
    ("context", local::context),
    ("name", local::name),
    ("as-defined", local::as_defined),
    ("expand-head", local::expand_head),
    ("try-expansion", local::try_expansion),
    ("bind", local::bind),
    ("imports", local::imports),
    ("pre-expand", local::pre_expand),
    ("exports", local::exports),
    ("lift-context", |expander, _| Ok(expander.here.party.index().into())),
    ("lift", lifts::lift),
    ("lift-form", lifts::lift_form),
];

#[derive(Clone, Copy)]
pub struct Operands<'o, 'p> {
    pub values: &'o [Value<'p>],
    /// The use of the running macro.
    pub span: Span,
    /// The phase of the module that is being expanded, from which compile-time code counts.
    base: Phase,
}

impl<'p> std::ops::Index<usize> for Operands<'_, 'p> {
    type Output = Value<'p>;

    fn index(&self, index: usize) -> &Value<'p> {
        &self.values[index]
    }
}

impl<'o> Operands<'o, '_> {
    pub fn external<T: Any>(self, index: usize) -> Result<&'o T> {
        self.values[index].as_external().ok_or_else(|| fault(self.span, "this macro expected a syntax object"))
    }

    pub fn syntax(self, index: usize) -> Result<&'o Syntax> {
        self.external(index)
    }

    pub fn name(self, index: usize) -> Result<&'o Name> {
        self.syntax(index)?.name().ok_or_else(|| fault(self.span, "this macro expected an identifier"))
    }

    /// What is no small number stands for the label phase, where nothing is bound.
    pub fn phase(self, index: usize) -> Phase {
        if let Value::Small(level @ -1000..=1000, _) = self[index] { self.base + level as Phase } else { Phase::MIN }
    }

    fn text(self, index: usize) -> String {
        self[index].atom().map_or_else(String::new, |text| text.to_string_in(Style::Display))
    }

    /// Where to report something about this operand.
    fn place(self, index: usize) -> Span {
        self[index].as_external().and_then(own_place).unwrap_or(self.span)
    }

    pub fn word(self, index: usize) -> &'o str {
        if let Value::Symbol(word) = &self.values[index] { word } else { "" }
    }
}

pub(super) fn opaque<'p>(data: impl Any, description: &'static str) -> Value<'p> {
    Value::external(data, description, &Identity::default())
}

impl Expander<'_> {
    pub(in crate::expand) fn kernel_form(&mut self, form: &Use) -> Result<Expr> {
        let [name, operands @ ..] = form.parts else { return form.bad() };
        self.expect_compile_time(form.span)?;
        let operands = self.expressions(operands)?;
        self.kernel_call(name.symbol().unwrap_or_default(), operands, form.span)
    }

    pub(in crate::expand) fn kernel_call(&mut self, name: &str, operands: Vec<Expr>, span: Span) -> Result<Expr> {
        let Some(&(name, operation)) = OPERATIONS.iter().find(|(other, _)| *other == name) else {
            return Err(fault(span, format!("the kernel has no operation `{name}`")));
        };
        if !self.evaluator.functions.contains_key(name) {
            let function = self.callback(move |expander, values| {
                let (span, base) = (expander.use_span(), expander.phase - expander.level());
                operation(expander, Operands { values, span, base })
            });
            let variable = self.program.new_variable(name, true);
            self.evaluator.machine.set_global(variable, function);
            self.evaluator.functions.insert(name, variable);
        }
        Ok(self.plain_call(span, Expr::Variable(self.evaluator.functions[name]), operands))
    }
}

pub(super) fn own_place(syntax: &Syntax) -> Option<Span> {
    (!syntax.properties().is_unplaced && !prelude::contains(syntax.span)).then_some(syntax.span)
}

/// The file, line, column, position and length of some syntax, or false.
fn place<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let Some(span) = own_place(operands.syntax(0)?) else { return Ok(false.into()) };
    expander.burn(span.end as usize / 256)?;
    let sources = &expander.program.sources;
    let (place, length) = (sources.place(span), sources.text(span).chars().count());
    let position = sources.text(Span { start: 0, end: span.start, ..span }).chars().count() + 1;
    let numbers = [place.line as usize, place.column as usize, position, length].map(Value::from);
    Ok(Value::list([Value::string(&place.file, false)].into_iter().chain(numbers).collect()))
}

fn datum_to_syntax<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let [context, datum, place, model] = [0, 1, 2, 3].map(|index| operands[index].as_external::<Syntax>());
    let scopes = context.map_or_else(ScopeSet::default, |context| context.scopes().clone());
    let syntax = expander.syntax_from(&operands[1], &scopes, place.and_then(own_place))?;
    Ok(syntax_value(match model.filter(|_| datum.is_none()) {
        Some(model) => {
            let is_unplaced = syntax.properties().is_unplaced;
            syntax.with_properties(Properties { is_unplaced, ..model.properties() }, syntax.span)
        }
        None => syntax,
    }))
}

fn relocate<'p>(_: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let (place, syntax) = (operands[0].as_external().and_then(own_place), operands.syntax(1)?);
    let placed = |span| syntax.with_properties(Properties { is_unplaced: false, ..syntax.properties() }, span);
    Ok(syntax_value(place.map_or_else(|| syntax.clone(), placed)))
}

fn attached<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let index = operands.syntax(0)?.properties().attached;
    Ok(index.map_or(Value::Null, |index| expander.evaluator.attached[index as usize].clone()))
}

fn attach<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let (syntax, attached) = (operands.syntax(0)?, Some(expander.evaluator.attached.len() as u32));
    expander.spend(1, operands.span)?;
    expander.evaluator.attached.push(operands[1].clone());
    Ok(syntax_value(syntax.with_properties(Properties { attached, ..syntax.properties() }, syntax.span)))
}

fn change_scope<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let (syntax, scope) = (operands.syntax(0)?, *operands.external::<Scope>(1)?);
    expander.spend(4 + (syntax.scopes().count() - syntax.scopes().up_to(scope).count()) as usize, operands.span)?;
    let change = match operands.word(2) {
        "add" => Change::adding(scope),
        "remove" => Change::removing(scope),
        _ => Change::flipping(scope),
    };
    Ok(syntax_value(change.on(syntax)))
}
