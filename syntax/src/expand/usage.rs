//! Library code that depends on what the whole program uses, so that a program pays only for its own features.
//!
//! `(%uses feature)` declares a feature, and `(%if-uses feature then else)` asks about one. A declaration may come
//! after the question. The program is then expanded again, with the right answer from the start.

use rustc_hash::FxHashSet;
use scvc_core::Expr;

use super::forms::Use;
use super::make::void;
use super::{Expander, Result};
use crate::object::Syntax;

/// Whether it is used at compile time, and its name.
type Feature = (bool, String);

#[derive(Default)]
pub struct Usage {
    declared: FxHashSet<Feature>,
    /// Those that were asked about before they were declared.
    denied: FxHashSet<Feature>,
}

impl Usage {
    /// What the next expansion starts with.
    pub fn carried_over(&self) -> Usage {
        Usage { declared: self.declared.clone(), denied: FxHashSet::default() }
    }

    pub fn has_answered_wrongly(&self) -> bool {
        !self.denied.is_disjoint(&self.declared)
    }
}

impl Expander<'_> {
    pub(super) fn declare_feature(&mut self, name: &str) {
        self.usage.declared.insert((self.phase > 0, name.into()));
    }

    pub(super) fn has_feature(&mut self, name: &str) -> bool {
        let feature = (self.phase > 0, name.to_string());
        let is_declared = self.usage.declared.contains(&feature);
        self.usage.denied.extend((!is_declared).then_some(feature));
        is_declared
    }

    pub(super) fn feature_declaration(&mut self, form: &Use) -> Result<Expr> {
        let [name] = form.parts else { return form.bad() };
        self.declare_feature(name.symbol().unwrap_or_default());
        Ok(void())
    }

    /// A list of features asks for any of them.
    pub(super) fn by_feature(&mut self, form: &Use) -> Result<Syntax> {
        let [names, with, without] = form.parts else { return form.bad() };
        let names = names.list().unwrap_or(std::slice::from_ref(names));
        let is_used = names.iter().any(|name| self.has_feature(name.symbol().unwrap_or_default()));
        Ok(if is_used { with } else { without }.clone())
    }
}
