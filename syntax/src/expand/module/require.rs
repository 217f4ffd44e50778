//! `require`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Linker, ModuleId, Names, Scopes};
use crate::expand::faults::{expect_name, expected, fault, unsupported};
use crate::expand::libraries::{Libraries, missing_library};
use crate::expand::loader::beside;
use crate::expand::scope::Binding;
use crate::expand::{Dialect, Result};
use crate::read::{Context, Name, Symbol, Syntax};

/// What a module path names.
#[derive(Clone, Copy)]
pub enum Target {
    Library(Libraries),
    Module(ModuleId),
}

/// What a `require` brings, and the context that its names get.
type Imports = Vec<(Name, Binding)>;

/// `name` or `[original renamed]`.
pub fn renaming(syntax: &Syntax) -> Result<(&Syntax, &Name)> {
    let (original, renamed) =
        if let Some([original, renamed]) = syntax.list() { (original, renamed) } else { (syntax, syntax) };
    expect_name(original, "the import or export")?;
    Ok((original, expect_name(renamed, "the import or export")?))
}

/// The context in which a module path was written.
fn context_of(path: &Syntax) -> Context {
    let name = path.name().or_else(|| path.list()?.first()?.name());
    name.map_or(Context::SOURCE, |name| name.context)
}

impl Linker<'_> {
    pub(super) fn require(&mut self, spec: &Syntax, from: ModuleId, scopes: Scopes) -> Result<()> {
        if spec.name().is_some()
            && let Target::Library(library) = self.target(spec, from)?
        {
            self.expander.scopes.import_whole(scopes.imports, library);
            return Ok(());
        }
        for (name, binding) in self.imports(spec, from)? {
            if binding.is_newer() && self.expander.scopes.own(scopes.imports, &name).is_some() {
                continue;
            }
            let earlier = self.expander.scopes.bind(scopes.imports, &name, binding.clone());
            if earlier.is_some_and(|earlier| earlier != binding && !earlier.is_newer()) {
                let hint = "leave one out with `except-in`, or rename it with `rename-in` or `prefix-in`";
                return Err(fault(spec.span, format!("`{name}` is imported twice, with different meanings")).hint(hint));
            }
        }
        Ok(())
    }

    fn imports(&mut self, spec: &Syntax, from: ModuleId) -> Result<Imports> {
        match (spec.head(), spec.list().and_then(|items| items.get(1..)).unwrap_or_default()) {
            (Some("only-in"), [inner, names @ ..]) => Ok(self.picked(inner, names, from)?.0),
            (Some("except-in"), [inner, names @ ..]) => Ok(self.picked(inner, names, from)?.1),
            (Some("rename-in"), [inner, names @ ..]) => {
                self.picked(inner, names, from).map(|(picked, others)| [picked, others].concat())
            }
            (Some("prefix-in"), [prefix, inner]) => {
                let prefix = expect_name(prefix, "the prefix")?;
                let prefixed = |(name, binding): (Name, Binding)| {
                    (Name { text: format!("{prefix}{name}").into(), ..name }, binding)
                };
                Ok(self.imports(inner, from)?.into_iter().map(prefixed).collect())
            }
            (Some("combine-in"), specs) => {
                Ok(specs.iter().map(|spec| self.imports(spec, from)).collect::<Result<Vec<_>>>()?.concat())
            }
            // Without procedural macros, nothing can use what these bring.
            (Some("for-syntax" | "for-label" | "for-template"), _) => Ok(Vec::new()),
            (Some(form @ ("only-in" | "except-in" | "rename-in" | "prefix-in")), _) => {
                Err(fault(spec.span, format!("bad syntax in `{form}`")))
            }
            _ => {
                let (target, context) = (self.target(spec, from)?, context_of(spec));
                let exports = self.exports_of(target, spec, from)?;
                Ok(exports
                    .iter()
                    .map(|(text, binding)| (Name { text: text.clone(), context }, binding.clone()))
                    .collect())
            }
        }
    }

    /// Of what `inner` brings, the given names as they are renamed, and the others.
    fn picked(&mut self, inner: &Syntax, names: &[Syntax], from: ModuleId) -> Result<(Imports, Imports)> {
        let mut all = self.imports(inner, from)?;
        let by_text: FxHashMap<&str, usize> =
            all.iter().enumerate().map(|(index, (name, _))| (&*name.text, index)).collect();
        let (mut picked, mut is_picked) = (Vec::new(), vec![false; all.len()]);
        for name in names {
            let (original, renamed) = renaming(name)?;
            let text = original.symbol().unwrap_or_default();
            let Some(&index) = by_text.get(text) else {
                return Err(fault(original.span, format!("that module does not provide `{text}`"))
                    .suggest(text, by_text.keys().copied()));
            };
            is_picked[index] = true;
            picked.push((renamed.clone(), all[index].1.clone()));
        }
        let mut is_picked = is_picked.into_iter();
        all.retain(|_| is_picked.next() == Some(false));
        Ok((picked, all))
    }

    pub(super) fn exports_of(&mut self, target: Target, path: &Syntax, from: ModuleId) -> Result<Rc<Names>> {
        match target {
            Target::Library(library) => {
                let export = |name| (Symbol::from(name), self.expander.library_export(name, library));
                Ok(Rc::new(library.exports().map(export).collect()))
            }
            Target::Module(id) => {
                self.modules[from].requires.push(id);
                self.expand(id, path.span)
            }
        }
    }

    pub(super) fn target(&mut self, path: &Syntax, from: ModuleId) -> Result<Target> {
        if let Some(name) = path.symbol() {
            return self.bare_target(name, path, from);
        }
        let id = match (path.head(), path.list().and_then(|items| items.get(1..)).unwrap_or_default()) {
            (Some("quote"), [name]) if let Some(name) = name.symbol().filter(|name| name.starts_with("#%")) => {
                return Err(unsupported(path.span, format!("the library `'{name}`")));
            }
            (Some("lib"), [name]) if let Some(name) = name.string() => {
                return self.bare_target(name.trim_end_matches(".rkt"), path, from);
            }
            (Some("quote"), [name]) => match self.nearby(&expect_name(name, "the module")?.text, from) {
                Some(id) => id,
                None => self.step(from, name)?,
            },
            (Some("submod"), [root, steps @ ..]) => {
                let root = match root.string() {
                    Some(".") => from,
                    Some("..") => self.step(from, root)?,
                    _ if let Target::Module(id) = self.target(root, from)? => id,
                    _ => return Err(unsupported(path.span, "submodules of libraries")),
                };
                steps.iter().try_fold(root, |id, step| self.step(id, step))?
            }
            (Some("file"), [file]) => self.required_file(file, from)?,
            (Some(form @ ("lib" | "planet" | "relative-in" | "for-meta" | "only-meta-in")), _) => {
                return Err(unsupported(path.span, format!("`{form}` in `require`")));
            }
            _ => self.required_file(path, from)?,
        };
        Ok(Target::Module(id))
    }

    fn required_file(&mut self, path: &Syntax, from: ModuleId) -> Result<ModuleId> {
        let Some(relative) = path.string().filter(|text| !text.is_empty()) else {
            return Err(expected(path, "a module: `\"file.rkt\"`, `'name`, `(submod \"..\" name)` or a library"));
        };
        let here = self.expander.program.sources.file(self.modules[from].file);
        self.file(beside(&here.path, relative), beside(&here.name, relative), Some(path.span))
    }

    /// In the paper's spelling, a name may be that of a module anywhere around this one.
    fn nearby(&self, name: &str, from: ModuleId) -> Option<ModuleId> {
        let mut around = std::iter::successors(Some(from), |&id| self.modules[id].parent);
        around
            .find_map(|id| self.modules[id].children.get(name).copied())
            .filter(|_| self.modules[from].dialect > Dialect::Racket)
    }

    fn bare_target(&self, name: &str, path: &Syntax, from: ModuleId) -> Result<Target> {
        if let Some(target) =
            self.nearby(name, from).map(Target::Module).or(Libraries::named(name).map(Target::Library))
        {
            return Ok(target);
        }
        if self.modules[from].children.contains_key(name) {
            return Err(fault(path.span, format!("`{name}` is not a library"))
                .hint(format!("the submodule is required as `'{name}`")));
        }
        let modules =
            self.modules.iter().filter(|other| other.dialect > Dialect::Racket).map(|other| other.name.as_str());
        let known = Libraries::each().map(|(name, _)| -> &str { name }).chain(modules);
        let is_close = |other: &&str| strsim::osa_distance(name, other) == 1;
        Err(unsupported(path.span, missing_library(name)).suggest(name, known.filter(is_close)))
    }

    /// One step of a `submod` path.
    fn step(&self, id: ModuleId, step: &Syntax) -> Result<ModuleId> {
        let module = &self.modules[id];
        if step.string() == Some("..") {
            return module.parent.ok_or_else(|| fault(step.span, "there is no enclosing module for `\"..\"` to name"));
        }
        let name = &expect_name(step, "the submodule")?.text;
        module.children.get(name).copied().ok_or_else(|| {
            let fault = fault(step.span, format!("`{}` has no submodule `{name}`", module.name));
            match module.parent.filter(|&parent| self.modules[parent].children.contains_key(name)) {
                Some(_) => fault.hint(format!("a neighbour is required as `(submod \"..\" {name})`")),
                None => fault.suggest(name, module.children.keys().map(|name| &**name)),
            }
        })
    }
}
