//! From a module path to the module or library that it names.

use super::{ModuleId, State};
use crate::expand::faults::{expect_name, expected, fault, unsupported};
use crate::expand::libraries::{Libraries, missing_library};
use crate::expand::loader::{COLLECTIONS, beside};
use crate::expand::stage::Phase;
use crate::expand::{Dialect, Expander, Result};
use crate::object::Syntax;

#[derive(Clone, Copy)]
pub enum Target {
    Library(Libraries),
    Module(ModuleId),
}

impl Expander<'_> {
    /// What a path names, at a phase.
    pub(super) fn target(&mut self, path: &Syntax, phase: Phase) -> Result<Target> {
        self.expect_unaccounted(path.span, "a module path")?;
        let from = self.modules.current;
        let id = match (path.head(), path.list().and_then(|items| items.get(1..)).unwrap_or_default()) {
            _ if let Some(name) = path.symbol() => return self.bare_target(name, path, phase),
            (Some("quote"), [name]) if let Some(name) = name.symbol().filter(|name| name.starts_with("#%")) => {
                return Err(unsupported(path.span, format!("the library `'{name}`")));
            }
            (Some("lib"), [file, folders @ ..]) if let Some(file) = file.string() => {
                let file = file.trim_end_matches(".rkt").trim_end_matches(".ss");
                let name = folders.iter().filter_map(Syntax::string).chain([file]).collect::<Vec<_>>().join("/");
                let old = format!("mzlib/{name}");
                return self.bare_target(if Libraries::named(&old).is_some() { &old } else { &name }, path, phase);
            }
            (Some("quote"), [name]) => match self.nearby(&expect_name(name, "the module")?.text) {
                Some(id) => id,
                None => self.step(from, name)?,
            },
            (Some("submod"), [root, steps @ ..]) => {
                let root = match root.string() {
                    Some(".") => from,
                    Some("..") => self.step(from, root)?,
                    _ if let Target::Module(id) = self.target(root, phase)? => id,
                    _ => return Err(unsupported(path.span, "submodules of libraries")),
                };
                steps.iter().try_fold(root, |id, step| self.step(id, step))?
            }
            (Some("file"), [file]) => self.required_file(file)?,
            (Some(form @ ("lib" | "planet")), _) => {
                return Err(unsupported(path.span, format!("`{form}` in `require`")));
            }
            _ => self.required_file(path)?,
        };
        self.instance_at(id, phase, path.span).map(Target::Module)
    }

    fn required_file(&mut self, path: &Syntax) -> Result<ModuleId> {
        let Some(relative) = path.string().filter(|text| !text.is_empty()) else {
            return Err(expected(path, "a module: `\"file.rkt\"`, `'name`, `(submod \"..\" name)` or a library"));
        };
        let here = self.program.sources.file(self.modules.current().source.file);
        self.file(beside(&here.path, relative), beside(&here.name, relative), Some(path.span))
    }

    /// The path and the name of the file that `collection/module` stands for, in the first folder that has it.
    pub(super) fn in_collections(&self, name: &str) -> Option<(String, String)> {
        let is_plain = |part: &str| !part.is_empty() && !part.starts_with('.');
        name.split('/').all(is_plain).then_some(())?;
        let relative = format!("{name}{}.rkt", if name.contains('/') { "" } else { "/main" });
        let loader = self.modules.loader;
        let mut paths = loader.collections().into_iter().map(|folder| beside(&format!("{folder}/"), &relative));
        Some((paths.find(|path| loader.read(path).is_ok())?, format!("{COLLECTIONS}/{relative}")))
    }

    /// In the paper's spelling, a name may be that of a module anywhere around this one.
    fn nearby(&self, name: &str) -> Option<ModuleId> {
        let mut around = self.modules.lineage(self.modules.current);
        around
            .find_map(|id| self.modules[id].children.get(name).copied())
            .filter(|_| self.modules.current().source.dialect > Dialect::Racket)
    }

    fn bare_target(&mut self, name: &str, path: &Syntax, phase: Phase) -> Result<Target> {
        let id = match (self.nearby(name), Libraries::named(name)) {
            (Some(id), _) => id,
            (_, Some(library)) => return Ok(Target::Library(library)),
            _ if let Some((file, name)) = self.in_collections(name) => self.file(file, name, Some(path.span))?,
            _ if self.modules.current().children.contains_key(name) => {
                return Err(fault(path.span, format!("`{name}` is not a library"))
                    .hint(format!("the submodule is required as `'{name}`")));
            }
            _ => {
                let sources = self.modules.all.iter().map(|other| &other.source);
                let modules = sources.filter(|other| other.dialect > Dialect::Racket).map(|other| other.name.as_str());
                let known = Libraries::each().map(|(name, _)| -> &str { name }).chain(modules);
                let is_close = |other: &&str| strsim::osa_distance(name, other) == 1;
                return Err(unsupported(path.span, missing_library(name)).suggest(name, known.filter(is_close)));
            }
        };
        self.instance_at(id, phase, path.span).map(Target::Module)
    }

    /// One step of a `submod` path.
    fn step(&mut self, id: ModuleId, step: &Syntax) -> Result<ModuleId> {
        if step.string() == Some("..") {
            let parent = self.modules[id].parent;
            return parent.ok_or_else(|| fault(step.span, "there is no enclosing module for `\"..\"` to name"));
        }
        let name = &expect_name(step, "the submodule")?.text;
        // Only expanding a module shows its `module+` forms, and the submodules that its macros make.
        if !self.modules[id].children.contains_key(name) && matches!(self.modules[id].state, State::Waiting) {
            self.expand_module(id, step.span)?;
        }
        let module = &self.modules[id];
        module.children.get(name).copied().ok_or_else(|| {
            let fault = fault(step.span, format!("`{}` has no submodule `{name}`", module.source.name));
            match module.parent.filter(|&parent| self.modules[parent].children.contains_key(name)) {
                Some(_) => fault.hint(format!("a neighbour is required as `(submod \"..\" {name})`")),
                None => fault.suggest(name, module.children.keys().map(|name| &**name)),
            }
        })
    }
}
