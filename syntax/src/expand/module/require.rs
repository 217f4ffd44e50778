//! `require`.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use scvc_core::diagnostic::Diagnostic;
use scvc_scalars::{Datum, Number};

use super::Names;
use super::path::Target;
use crate::expand::body::Body;
use crate::expand::faults::{expect_name, expected, fault, is_refusal};
use crate::expand::forms::Use;
use crate::expand::libraries::Libraries;
use crate::expand::macros::Role;
use crate::expand::resolve::{Home, Rank};
use crate::expand::scope::Binding;
use crate::expand::stage::Phase;
use crate::expand::{Dialect, Expander, Result};
use crate::object::{Name, ScopeSet, Symbol, Syntax};

/// What a `require` brings.
pub type Imports = Vec<(Name, Phase, Binding)>;

/// `name` or `[original renamed]`.
pub fn renaming(syntax: &Syntax) -> Result<(&Syntax, &Name)> {
    let (original, renamed) =
        if let Some([original, renamed]) = syntax.list() { (original, renamed) } else { (syntax, syntax) };
    expect_name(original, "the import or export")?;
    Ok((original, expect_name(renamed, "the import or export")?))
}

/// A number of phases, or nothing for the label phase.
pub(super) fn level(syntax: &Syntax) -> Result<Option<Phase>> {
    match syntax.literal() {
        Some(&Datum::Number(Number::Small(level @ -1000..=1000))) => Ok(Some(level as Phase)),
        Some(Datum::Boolean(false)) => Ok(None),
        _ => Err(expected(syntax, "a phase level")),
    }
}

/// For `for-syntax` and its like, the phase that it leads to from this one, and what it holds. No code runs below
/// phase 0 or at the label phase, so there nothing has a phase.
pub(super) fn shifted<'s>(
    head: &str,
    parts: &'s [Syntax],
    phase: Option<Phase>,
) -> Result<Option<(Option<Phase>, &'s [Syntax])>> {
    let (shift, specs) = match (head, parts) {
        ("combine-in" | "combine-out" | "protect-out", _) => (Some(0), parts),
        ("for-syntax", _) => (Some(1), parts),
        ("for-template", _) => (Some(-1), parts),
        ("for-label", _) => (None, parts),
        ("for-meta", [shift, specs @ ..]) => (level(shift)?, specs),
        _ => return Ok(None),
    };
    Ok(Some((phase.zip(shift).map(|(phase, shift)| phase + shift).filter(|&phase| phase >= 0), specs)))
}

impl Expander<'_> {
    /// `require` and `local-require`.
    pub(in crate::expand) fn require(&mut self, form: &Use, _: &mut Body) -> Result<()> {
        for spec in form.parts {
            if !self.is_clients_own(spec) {
                self.require_here(spec).or_else(|fault| self.recover_from_require(fault))?;
            }
        }
        Ok(())
    }

    pub(in crate::expand) fn require_here(&mut self, spec: &Syntax) -> Result<()> {
        self.import(spec, Some(self.phase), Rank::Import)
    }

    pub(super) fn recover_from_require(&mut self, fault: Box<Diagnostic>) -> Result<()> {
        self.modules.current_mut().found.lacks_imports = true;
        self.recover(fault)
    }

    pub(in crate::expand) fn expect_imports_for_macros(&self) -> Result<()> {
        self.modules.current().found.lacks_for_macros.clone().map_or(Ok(()), Err)
    }

    pub(in crate::expand) fn lacks_imports(&self) -> bool {
        self.modules.current().found.lacks_imports
    }

    /// A top level that contains `•` stands for any client, which may have modules of its own.
    fn is_clients_own(&self, spec: &Syntax) -> bool {
        let module = self.modules.current();
        let name = spec.list().filter(|_| spec.head() == Some("quote")).and_then(|items| items.get(1)?.symbol());
        name.is_some_and(|name| !module.children.contains_key(name))
            && (module.parent.is_none() && module.source.dialect > Dialect::Racket)
            && module.own_forms().iter().any(|form| form.mentions("•"))
    }

    /// The word that starts a part of `require` or `provide`, and the rest.
    pub(super) fn spec_head<'s>(&mut self, spec: &'s Syntax) -> (&'s str, &'s [Syntax]) {
        let written = || Some((spec.head()?, spec.list()?.get(1..)?));
        self.builtin_head(spec).or_else(written).unwrap_or_default()
    }

    /// Expands a part of `require` or `provide` once, if it starts with a transformer for that role.
    pub(super) fn transformed_spec(&mut self, spec: &Syntax, role: Role) -> Result<Option<Syntax>> {
        spec.pairs().0.first().map_or(Ok(None), |head| self.apply_extension(spec, head, role))
    }

    fn as_imported(&self, name: &Name) -> Name {
        self.frame.map_or_else(|| name.clone(), |edge| self.as_defined(name, edge))
    }

    pub(super) fn import_whole(&mut self, scopes: &ScopeSet, phase: Phase, rank: Rank, libraries: Libraries) {
        for (level, libraries) in libraries.by_level() {
            self.bindings.import_whole(Home { scopes: scopes.clone(), phase: Some(phase + level), rank }, libraries);
        }
    }

    pub(super) fn import(&mut self, spec: &Syntax, phase: Option<Phase>, rank: Rank) -> Result<()> {
        let (head, parts) = self.spec_head(spec);
        if let Some((phase, specs)) = shifted(head, parts, phase)? {
            return specs.iter().try_for_each(|spec| match self.import(spec, phase, rank) {
                Err(fault) if is_refusal(&fault) && phase > Some(self.phase) && !self.faults.is_fatal => {
                    self.modules.current_mut().found.lacks_for_macros.get_or_insert(fault);
                    Ok(())
                }
                other => other,
            });
        }
        if let (Some(name), Some(phase)) = (spec.name(), phase)
            && let Target::Library(library) = self.target(spec, phase)?
        {
            self.import_whole(&self.as_imported(name).scopes, phase, rank, library);
            return Ok(());
        }
        for (name, phase, binding) in self.imports(spec, phase)? {
            let name = self.as_imported(&name);
            self.has_implicit_forms |= name.text.starts_with("#%");
            match self.bindings.bind(&name, Some(phase), rank, binding.clone()) {
                Some(earlier) if binding.is_newer() => _ = self.bindings.bind(&name, Some(phase), rank, earlier),
                Some(earlier) if earlier != binding && !earlier.is_newer() => {
                    let hint = "leave one out with `except-in`, or rename it with `rename-in` or `prefix-in`";
                    let message = format!("`{name}` is imported twice, with different meanings");
                    return Err(fault(spec.span, message).hint(hint));
                }
                _ => self.modules.current_mut().found.imported.push((name, phase, binding)),
            }
        }
        Ok(())
    }

    fn imports(&mut self, spec: &Syntax, phase: Option<Phase>) -> Result<Imports> {
        let outer = self.modules.current_mut().found.importing_at.replace(phase);
        let transformed = self.transformed_spec(spec, Role::Require);
        self.modules.current_mut().found.importing_at = outer;
        if let Some(expanded) = transformed? {
            return self.nested(1, spec.span, |this| this.imports(&expanded, phase));
        }
        let (head, parts) = self.spec_head(spec);
        if let Some((phase, specs)) = shifted(head, parts, phase)? {
            return self.imports_of_all(specs, phase);
        }
        match (head, parts) {
            ("only-in", [inner, names @ ..]) => Ok(self.picked(inner, names, phase)?.0),
            ("except-in", [inner, names @ ..]) => Ok(self.picked(inner, names, phase)?.1),
            ("rename-in", [inner, names @ ..]) => {
                self.picked(inner, names, phase).map(|(picked, others)| [picked, others].concat())
            }
            ("prefix-in", [prefix, inner]) => {
                let prefix = expect_name(prefix, "the prefix")?;
                let mut all = self.imports(inner, phase)?;
                all.iter_mut().for_each(|(name, ..)| *name = name.derived(format!("{prefix}{name}")));
                Ok(all)
            }
            ("only-meta-in", [wanted, specs @ ..]) => {
                let wanted = level(wanted)?.zip(phase).map(|(level, phase)| phase + level);
                let mut all = self.imports_of_all(specs, phase)?;
                all.retain(|(_, phase, _)| Some(*phase) == wanted);
                Ok(all)
            }
            ("only-in" | "except-in" | "rename-in" | "prefix-in" | "only-meta-in" | "for-meta", _) => {
                Err(fault(spec.span, format!("bad syntax in `{head}`")))
            }
            _ if let Some(head) = spec.pairs().0.first()
                && let Some(Binding::Unsupported(_)) = self.meaning(head) =>
            {
                self.resolve(head).map(|_| Imports::new())
            }
            _ => {
                let name = |text: &Symbol| Name { text: text.clone(), serial: 0, scopes: spec.scopes().clone() };
                let exports = self.exports_of(spec, phase)?;
                Ok(exports.iter().map(|(text, phase, binding)| (name(text), *phase, binding.clone())).collect())
            }
        }
    }

    /// For a transformer of `require`: the names that a spec would bring in its place, each with its level.
    pub(in crate::expand) fn would_import(&mut self, spec: &Syntax) -> Result<Vec<(Name, Phase)>> {
        let module = self.modules.current();
        let (base, required) = (module.found.importing_at.unwrap_or(Some(self.phase)), module.requires.len());
        let imports = self.imports(spec, base)?;
        self.modules.current_mut().requires.truncate(required);
        Ok(imports.into_iter().filter_map(|(name, phase, _)| Some((name, phase - base?))).collect())
    }

    fn imports_of_all(&mut self, specs: &[Syntax], phase: Option<Phase>) -> Result<Imports> {
        Ok(specs.iter().map(|spec| self.imports(spec, phase)).collect::<Result<Vec<_>>>()?.concat())
    }

    /// What a transformer for `provide` gives: each `[name level binding]`, the last being any name for it.
    pub(super) fn listed_bindings(&mut self, items: &[Syntax], phase: Option<Phase>) -> Result<Imports> {
        let mut all = Imports::new();
        for item in items {
            let Some([name, shift, source]) = item.list() else { return Err(expected(item, "`[name level binding]`")) };
            if let Some(phase) = phase.zip(level(shift)?).map(|(phase, shift)| phase + shift) {
                let binding = self.at_phase(phase, |this| this.exported_binding(source))?;
                all.push((expect_name(name, "the import or export")?.clone(), phase, binding));
            }
        }
        Ok(all)
    }

    /// Of what `inner` brings, the given names as they are renamed, and the others.
    fn picked(&mut self, inner: &Syntax, names: &[Syntax], phase: Option<Phase>) -> Result<(Imports, Imports)> {
        let mut all = self.imports(inner, phase)?;
        let mut order: Vec<usize> = (0..all.len()).collect();
        order.sort_by_key(|&index| &all[index].0.text);
        let (mut picked, mut taken) = (Vec::new(), FxHashSet::default());
        for name in names.iter().filter(|_| phase.is_some()) {
            let (original, renamed) = renaming(name)?;
            let text = original.symbol().unwrap_or_default();
            let later = &order[order.partition_point(|&index| *all[index].0.text < *text)..];
            let found = later.iter().map(|&index| &all[index]).take_while(|(name, ..)| *name.text == *text);
            let count = picked.len();
            picked.extend(found.map(|(_, phase, binding)| (renamed.clone(), *phase, binding.clone())));
            for (_, phase, binding) in &picked[count..] {
                name.names().for_each(|name| self.index_mention(name, binding, *phase));
            }
            // A module that has faults may have lost the export to one of them.
            if picked.len() == count && !self.faults.may_explain(text) {
                return Err(fault(original.span, format!("that module does not provide `{text}`"))
                    .suggest(text, all.iter().map(|(name, ..)| &*name.text)));
            }
            taken.insert(text);
        }
        all.retain(|(name, ..)| !taken.contains(&*name.text));
        Ok((picked, all))
    }

    /// Makes the current module require another. Without a phase, that only has to exist.
    pub(super) fn exports_of(&mut self, path: &Syntax, phase: Option<Phase>) -> Result<Rc<Names>> {
        let Some(phase) = phase else {
            let is_library = path.name().is_some() || path.head() == Some("lib");
            return if is_library { Ok(Rc::default()) } else { self.target(path, 0).map(|_| Rc::default()) };
        };
        match self.target(path, phase)? {
            Target::Library(library) => {
                let mut names = Names::new();
                for (phase, library) in library.by_level().map(|(level, library)| (phase + level, library)) {
                    self.at_phase(phase, |this| {
                        names.extend(
                            library.exports().map(|name| (name.into(), phase, this.library_export(name, library))),
                        );
                    });
                }
                Ok(Rc::new(names))
            }
            Target::Module(id) => {
                let exports = self.expand_module(id, path.span)?;
                self.note_import(path.span, id);
                self.depend_on(id, path.span).map(|()| exports)
            }
        }
    }
}
