//! The operations of the kernel that look at bindings, or at the expansion under way.

use scvc_eval::Value;

use super::convert::{Renaming, syntax_value};
use super::kernel::{Operands, opaque, own_place};
use crate::expand::expression::{Context, is_syntax};
use crate::expand::faults::{expect_name, fault, unsupported};
use crate::expand::fill::built_in;
use crate::expand::forms::{Form, Handler};
use crate::expand::macros::Transformer;
use crate::expand::resolve::Rank;
use crate::expand::scope::Binding;
use crate::expand::structs::StructInfo;
use crate::expand::{Expander, Result};
use crate::object::{Change, Node, Scope, Syntax};

/// The built-in forms that are no macros in Racket either.
const CORE_FORMS: [&str; 13] = [
    "#%expression",
    "#%plain-app",
    "#%plain-lambda",
    "begin",
    "begin0",
    "case-lambda",
    "define-values",
    "if",
    "let-values",
    "letrec-values",
    "quote",
    "quote-syntax",
    "set!",
];

impl<'p> Expander<'p> {
    pub(super) fn expansion(&self) -> Option<(Scope, Context)> {
        self.evaluator.uses.last()?.expansion
    }

    /// Takes syntax from the running macro's view to the expander's, or back.
    pub(super) fn across_macro(&self) -> Change {
        self.expansion().map_or_else(Change::nothing, |(scope, _)| Change::flipping(scope))
    }

    /// A name of this spelling that has this binding everywhere.
    fn spelled_name_for(&mut self, text: &str, binding: Binding) -> Value<'p> {
        let name = Change::adding(self.new_scope(false)).on(&built_in(text, self.use_span()));
        name.name().inspect(|name| _ = self.bindings.bind(name, None, Rank::Definition, binding));
        syntax_value(name)
    }

    /// What `syntax-local-value` gives, if the binding is one of syntax.
    fn value_for_macros(&mut self, binding: &Binding) -> Result<Option<Value<'p>>> {
        Ok(Some(match (binding, self.macro_of(binding)?) {
            (_, Some(definition)) => match &definition.transformer {
                Transformer::Evaluated(variable) => self.compile_time_value(*variable)?,
                Transformer::Rules(rules) => {
                    let (rules, is_library) = (rules.clone(), definition.is_library);
                    self.callback(move |this, arguments| {
                        let syntax = arguments.first().and_then(Value::as_external::<Syntax>);
                        let syntax = syntax.ok_or_else(|| fault(this.use_span(), "a macro needs a syntax object"))?;
                        let output = this.apply_rules(&rules, syntax, None)?;
                        output.map(syntax_value).ok_or_else(|| this.no_rule_matches(syntax, is_library))
                    })
                }
            },
            (Binding::Alias(target), _) => opaque(Renaming(target.clone()), "rename-transformer"),
            (Binding::Unseen(unseen), _) if unseen.is_syntax() => return Err(unseen.refusal(self.use_span())),
            (Binding::Struct(info), _) => self.struct_value(info)?,
            (Binding::Pattern(_, depth), _) => self.call_prelude("%pattern-variable-value", vec![(*depth).into()])?,
            (Binding::Builtin(builtin), _) if is_syntax(binding) && !CORE_FORMS.contains(&builtin.name) => {
                let name = builtin.name;
                self.callback(move |this, _| {
                    Err(unsupported(this.use_span(), format!("calling the transformer of `{name}`")))
                })
            }
            _ => return Ok(None),
        }))
    }

    fn struct_value(&mut self, info: &std::rc::Rc<StructInfo>) -> Result<Value<'p>> {
        let kind = self.program[info.id].clone();
        let (mut accessors, mut mutators) = (Vec::new(), Vec::new());
        for (index, (accessor, mutator)) in info.accessors.iter().zip(&info.mutators).enumerate().rev() {
            let name = self.program.accessor_name(info.id, index);
            accessors.push(self.spelled_name_for(&name, accessor.clone()));
            mutators
                .push(mutator.clone().map_or(false.into(), |it| self.spelled_name_for(&format!("set-{name}!"), it)));
        }
        let own = kind.fields.iter().skip(kind.parent.map_or(0, |parent| self.program[parent].fields.len()));
        let fields = Value::list(own.rev().map(|field| Value::symbol(&field.name)).collect());
        let parent = info.parent.clone().map_or(true.into(), |parent| {
            let name = self.program[parent.id].name.clone();
            self.spelled_name_for(&name, Binding::Struct(parent))
        });
        let parts = vec![
            self.spelled_name_for(&format!("struct:{}", kind.name), Binding::StructType(info.clone())),
            self.spelled_name_for(info.constructor_name.as_deref().unwrap_or(&kind.name), info.constructor.clone()),
            self.spelled_name_for(&format!("{}?", kind.name), info.predicate.clone()),
            Value::list(accessors),
            Value::list(mutators),
            parent,
        ];
        self.call_prelude("%static-struct-value", vec![Value::list(parts), fields])
    }
}

/// Takes a name and a phase. Gives false, `lexical`, or the name that the binding was defined by.
pub(super) fn binding<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let name = operands.name(0)?;
    Ok(expander.at_phase(operands.phase(1), |this| {
        let is_local =
            this.bindings.home_of(name, this.phase).and_then(|it| it.newest()).is_some_and(|it| it.is_local());
        match this.lookup(name) {
            None | Some(Binding::Ambiguous) => false.into(),
            Some(Binding::Builtin(builtin)) => Value::list(vec![Value::symbol(builtin.name)]),
            Some(Binding::Variable(it)) if this.program[it].module_level => {
                Value::list(vec![Value::symbol(&this.program[it].name)])
            }
            Some(_) if is_local => Value::symbol("lexical"),
            Some(_) => Value::list(vec![Value::symbol(&name.text)]),
        }
    }))
}

/// Takes syntax, and tells whether the reader made it and no macro has put its scope on it.
pub(super) fn is_original<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let syntax = operands.syntax(0)?;
    let is_plain = syntax.scopes().iter().all(|scope| scope.is_local() || expander.is_module_scope(scope));
    Ok((is_plain && own_place(syntax).is_some()).into())
}

/// Takes any syntax. Gives the name of the built-in form that it means, or false.
pub(super) fn form<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let form = expander.meaning(operands.syntax(0)?).filter(is_syntax).and_then(|binding| binding.form());
    Ok(form.map_or(false.into(), |form| Value::symbol(form.name)))
}

/// Takes a name, and `immediate`, `parameter` or `plain`. Gives a list of its compile-time value, if it has one.
pub(super) fn value<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let syntax = expander.across_macro().on(operands.syntax(0)?);
    let name = expect_name(&syntax, "the macro")?;
    let binding = match operands.word(1) {
        "immediate" => expander.immediate_binding(name),
        "parameter" => match expander.lookup(name) {
            Some(Binding::Parameter(parameter)) => Some(expander.setting_of(&parameter)),
            _ => None,
        },
        _ => expander.meaning(&syntax),
    };
    let value = binding.map(|binding| expander.value_for_macros(&binding)).transpose()?.flatten();
    Ok(Value::list(value.into_iter().collect()))
}

/// The scope of what the running macro introduces, or false.
pub(super) fn introduction<'p>(expander: &mut Expander<'p>, _: Operands<'_, 'p>) -> Result<Value<'p>> {
    Ok(expander.expansion().map_or(false.into(), |(scope, _)| opaque(scope, "scope")))
}

pub(super) fn context<'p>(expander: &mut Expander<'p>, _: Operands<'_, 'p>) -> Result<Value<'p>> {
    Ok(Value::symbol(match expander.expansion().map_or(Context::Expression, |(_, context)| context) {
        Context::Expression => "expression",
        Context::Definitions { is_module: true, .. } => "module",
        Context::Definitions { is_module: false, .. } => "body",
        Context::ModuleBegin => "module-begin",
    }))
}

/// The variable that the running macro's use is the value of, or false.
pub(super) fn name<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let inferred = expander.inferred_name.as_ref().filter(|(_, span)| *span == operands.span);
    Ok(inferred.map_or(false.into(), |(name, _)| Value::symbol(name)))
}

/// Takes a name, and gives it as a definition here would bind it.
pub(super) fn as_defined<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let name = operands.name(0)?;
    let name = expander.frame.map_or_else(|| name.clone(), |edge| expander.as_defined(name, edge));
    let syntax = operands.syntax(0)?;
    Ok(syntax_value(Syntax::assemble(Node::Name(name.clone()), name.scopes, syntax.properties(), syntax.span)))
}

/// Takes syntax, a list of names to stop at, and the scope of a body or false. Gives the syntax with no macro at its
/// head.
pub(super) fn expand_head<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let (flip, syntax) = (expander.across_macro(), operands.syntax(0)?);
    let stops: Vec<Binding> = operands[1].elements().filter_map(|stop| expander.meaning(stop.as_external()?)).collect();
    let context = match operands[2].as_external::<Scope>() {
        Some(&edge) => Context::Definitions { edge, is_module: false },
        None => Context::Expression,
    };
    expander.all_or_nothing(|this| {
        let (syntax, head) = this.expand_head(&flip.on(syntax), context, &stops)?;
        let form = head.filter(|head| !stops.contains(head)).and_then(|head| head.form());
        let core = if form.is_some() { this.as_core_definition(&syntax)? } else { None };
        let seeks_definitions = stops.iter().filter_map(Binding::form).any(|stop| stop.name == "define-values");
        if let Some(Form { name, handler: Handler::Definition(_), .. }) =
            form.filter(|_| seeks_definitions && core.is_none())
            && !matches!(*name, "define-syntaxes" | "local-require")
        {
            return Err(unsupported(this.user_span(syntax.span), "showing what this form defines to `local-expand`"));
        }
        Ok(syntax_value(flip.on(&core.unwrap_or(syntax))))
    })
}

/// Takes an expression, and expands it only to find a fault.
pub(super) fn try_expansion<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let syntax = expander.across_macro().on(operands.syntax(0)?);
    expander.all_or_nothing(|this| this.expression(&syntax).map(|_| true.into()))
}

/// Takes a list of names, and the syntax of their compile-time values or false for variables. Binds them, for as long
/// as the running macro looks at code.
pub(super) fn bind<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let flip = expander.across_macro();
    let names: Vec<Syntax> = operands[0].elements().filter_map(|name| Some(flip.on(name.as_external()?))).collect();
    let bindings = match operands[1].as_external::<Syntax>() {
        Some(value) => expander.transformers(&names, &flip.on(value), None)?,
        None => names.iter().map(|name| Binding::Variable(expander.local(name.symbol().unwrap_or_default()))).collect(),
    };
    names.iter().filter_map(Syntax::name).zip(bindings).for_each(|(name, binding)| _ = expander.rebind(name, binding));
    Ok(Value::Void)
}

/// Takes the operand of a `require`, and does not carry it out. Gives for each import the name and its level.
pub(super) fn imports<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let flip = expander.across_macro();
    let described = expander.would_import(&flip.on(operands.syntax(0)?))?.into_iter().map(|(name, level)| {
        let name = syntax_value(flip.on(&Syntax::new(Node::Name(name), operands.span)));
        Value::list(vec![name, Value::Small(level.into(), None)])
    });
    Ok(Value::list(described.collect()))
}

/// Takes the operand of a `provide`, and applies its pre-transformers.
pub(super) fn pre_expand<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let flip = expander.across_macro();
    Ok(syntax_value(flip.on(&expander.pre_expanded(&flip.on(operands.syntax(0)?))?)))
}

/// Takes the operand of a `provide`. Gives for each export its symbol, its level, and a name for its binding.
pub(super) fn exports<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let base = expander.phase;
    let exports = expander.provided(&expander.across_macro().on(operands.syntax(0)?))?;
    let described = exports.into_iter().map(|(text, phase, binding)| {
        let hidden = expander.spelled_name_for(&text, binding);
        Value::list(vec![Value::symbol(&text), Value::Small((phase - base).into(), None), hidden])
    });
    Ok(Value::list(described.collect()))
}

/// Takes a value and a question of `%by-type`. Gives a list of the answer, or false.
pub(super) fn struct_part<'p>(expander: &mut Expander<'p>, operands: Operands<'_, 'p>) -> Result<Value<'p>> {
    let Some(cells) = operands[0].as_cells() else { return Ok(false.into()) };
    let scvc_eval::Container::Struct(id) = cells.container else { return Ok(false.into()) };
    let (kind, mut fields) = (expander.at_phase(1, |this| this.program[id].clone()), cells.items.borrow().clone());
    let is_carrier = kind.role == scvc_core::StructRole::Carrier;
    let hidden = fields.split_off(fields.len() - if is_carrier { scvc_scalars::descriptor::HIDDEN_FIELDS } else { 0 });
    let is = |question| operands[1].is_eqv(&Value::symbol(question));
    fields.insert(0, Value::symbol(&kind.name));
    Ok(Value::list(match &hidden[..] {
        [descriptor, _] if is("descriptor") => vec![descriptor.clone()],
        [_, more] if is("more") => vec![more.clone()],
        _ if is("fields") && kind.shows_fields() => vec![Value::list(fields)],
        _ => return Ok(false.into()),
    }))
}
