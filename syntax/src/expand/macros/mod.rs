//! Macros: what they are, and one step of expansion.
//!
//! Each use of a macro has a new scope, which ends up on just the syntax that the macro introduces. A `syntax-rules`
//! macro is a list of [`pattern`]s and [`template`]s, which `syntax-case` and `syntax` use too. Any other runs on the
//! evaluator, as [compile-time code](super::stage).

mod case;
mod define;
mod pattern;
mod rules;
mod template;

pub use case::{fill_template, match_pattern};
pub use rules::Rules;
use scvc_core::VarId;
use std::rc::Rc;

use super::expression::Context;
use super::scope::Binding;
use super::{Expander, Result};
use crate::object::{Change, Scope, Syntax};

/// A new scope on a macro's operands costs this many steps, for the memory that it takes.
const STEPS_PER_USE_SITE: usize = 24;

pub struct Macro {
    pub transformer: Transformer,
    /// The body that defines it.
    frame: Option<Scope>,
    pub is_library: bool,
}

pub enum Transformer {
    Rules(Rc<Rules>),
    /// Any value, which this variable of the compile-time program holds.
    Evaluated(VarId),
}

/// What a macro is asked to make. The prelude's `%transformer-for` knows which values can do what.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Expression,
    /// An assignment to the macro's name.
    Assignment,
    /// A pattern of `match`.
    Pattern,
    /// A clause of `for`.
    Sequence,
    Require,
    Provide,
    /// A part of `provide`, in the first pass over its module.
    PreProvide,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Role::Expression => "expression",
            Role::Assignment => "assignment",
            Role::Pattern => "pattern",
            Role::Sequence => "sequence",
            Role::Require => "require",
            Role::Provide => "provide",
            Role::PreProvide => "pre-provide",
        }
    }
}

impl Macro {
    pub fn of_library(transformer: Transformer) -> Rc<Macro> {
        Rc::new(Macro { transformer, frame: None, is_library: true })
    }
}

impl Expander<'_> {
    /// Expands a use of a macro once, if the macro can play that role.
    pub(super) fn apply_macro(
        &mut self,
        definition: &Macro,
        syntax: &Syntax,
        role: Role,
        context: Context,
    ) -> Result<Option<Syntax>> {
        let is_rules = matches!(definition.transformer, Transformer::Rules(_));
        if is_rules && (role != Role::Expression || syntax.name().is_some()) {
            return Ok(None);
        }
        if !definition.is_library {
            self.note_macro(syntax);
        }
        // The names that a pattern or a clause binds must keep their scopes, since they are used outside it.
        let is_code = matches!(role, Role::Expression | Role::Assignment);
        let input = if is_code { self.with_use_site(definition, syntax, context)? } else { syntax.clone() };
        let introduced = self.new_scope(false);
        let output = match &definition.transformer {
            Transformer::Rules(rules) => match self.apply_rules(rules, &input, Some(introduced))? {
                None => return Err(self.no_rule_matches(syntax, definition.is_library)),
                output => output,
            },
            Transformer::Evaluated(variable) => self.on_own_fuel(input.extent().size, |this| {
                this.transform(*variable, &input, role, (introduced, context))
            })?,
        };
        if output.is_some() && !definition.is_library && context != Context::ModuleBegin {
            self.enter_use(syntax.span);
        }
        Ok(output)
    }

    /// The same for a form that is no expression, if it starts with a macro. `head` is where its name is.
    pub(super) fn apply_extension(&mut self, syntax: &Syntax, head: &Syntax, role: Role) -> Result<Option<Syntax>> {
        let Some(binding) = self.meaning(head) else { return Ok(None) };
        if let Binding::Unseen(unseen) = &binding
            && unseen.is_macro()
        {
            return Err(unseen.refusal(head.span));
        }
        let Some(definition) = self.macro_of(&binding)? else { return Ok(None) };
        let within = self.here.within;
        let output = self.apply_macro(&definition, syntax, role, Context::Expression)?;
        self.here.within = within;
        output.iter().try_for_each(|output| self.admit(output))?;
        Ok(output)
    }

    /// Where a macro is used in the body that defines it, its operands have no scope that its own names lack. A name
    /// that the user gave could then capture one of the macro's, so the operands get such a scope.
    fn with_use_site(&mut self, definition: &Macro, syntax: &Syntax, context: Context) -> Result<Syntax> {
        if definition.frame.is_none() || definition.frame != self.frame {
            return Ok(syntax.clone());
        }
        self.spend(STEPS_PER_USE_SITE, syntax.span)?;
        let scope = self.new_scope(true);
        self.shed_by.extend(self.frame.filter(|_| context != Context::ModuleBegin).map(|edge| (scope, edge)));
        Ok(Change::adding(scope).on(syntax))
    }

    /// Remembers the likely culprit, in case a limit is met. The first use in a run is the one that the user wrote.
    fn note_macro(&mut self, syntax: &Syntax) {
        let name = syntax.pairs().0.first().unwrap_or(syntax).name().map(|name| &name.text);
        if let Some(name) = name.filter(|&name| self.budget.last_macro.as_ref().is_none_or(|(last, _)| last != name)) {
            self.budget.last_macro = Some((name.clone(), self.check_span(syntax.span)));
        }
    }
}
