//! `provide`.

use rustc_hash::FxHashMap;

use super::require::renaming;
use super::{Linker, ModuleId, Names, Scopes};
use crate::expand::body::Body;
use crate::expand::faults::{expect_name, expected, fault, unsupported};
use crate::expand::scope::{Binding, Scope};
use crate::expand::structs::StructInfo;
use crate::expand::{Dialect, Expander, Result};
use crate::read::{Name, Symbol, Syntax};

impl Linker<'_> {
    /// Runs after the first pass over a module, when all its names are known.
    pub(super) fn provide_all(
        &mut self,
        specs: &[Syntax],
        id: ModuleId,
        scopes: Scopes,
        body: &mut Body,
    ) -> Result<Names> {
        let mut exports = Names::new();
        let mut positions: FxHashMap<Symbol, usize> = FxHashMap::default();
        for spec in specs {
            for (name, binding) in self.provided(spec, id, scopes, body)? {
                match positions.get(&name) {
                    Some(&earlier) if exports[earlier].1 == binding || binding.is_newer() => {}
                    Some(&earlier) if exports[earlier].1.is_newer() => exports[earlier].1 = binding,
                    // In the paper's programs, a later contract on a name replaces an earlier one.
                    Some(&earlier) if self.modules[id].dialect == Dialect::Paper => exports[earlier].1 = binding,
                    Some(_) => {
                        return Err(fault(spec.span, format!("`{name}` is provided twice, with different meanings")));
                    }
                    None => {
                        positions.insert(name.clone(), exports.len());
                        exports.push((name, binding));
                    }
                }
            }
        }
        Ok(exports)
    }

    fn provided_by_all(&mut self, specs: &[Syntax], id: ModuleId, scopes: Scopes, body: &mut Body) -> Result<Names> {
        Ok(specs.iter().map(|spec| self.provided(spec, id, scopes, body)).collect::<Result<Vec<_>>>()?.concat())
    }

    fn provided(&mut self, spec: &Syntax, id: ModuleId, scopes: Scopes, body: &mut Body) -> Result<Names> {
        let scope = scopes.own;
        if spec.name().is_some() {
            return Ok(vec![self.expander.renamed_export(spec, scope)?]);
        }
        let Some([head, parts @ ..]) = spec.list() else {
            return Err(expected(spec, "a name to provide, or a form like `contract-out`"));
        };
        let is_paper = self.modules[id].dialect > Dialect::Racket;
        match (self.expander.builtin_name(head, scope), parts) {
            (Some("rename-out"), pairs) => pairs.iter().map(|pair| self.expander.renamed_export(pair, scope)).collect(),
            (Some("all-defined-out"), []) => Ok(self.expander.all_defined(head, scope)),
            (Some("struct-out"), [name]) => self.expander.struct_exports(name, scope),
            (Some("contract-out"), clauses) => self.expander.contracts_out(clauses, scopes, body),
            (Some("all-from-out"), paths) => {
                Ok(paths.iter().map(|path| self.all_from(path, id, scope)).collect::<Result<Vec<_>>>()?.concat())
            }
            (Some("combine-out" | "protect-out"), specs) => self.provided_by_all(specs, id, scopes, body),
            (Some("except-out"), [inner, excepted @ ..]) => {
                let (mut all, excepted) =
                    (self.provided(inner, id, scopes, body)?, self.provided_by_all(excepted, id, scopes, body)?);
                all.retain(|(_, binding)| excepted.iter().all(|(_, other)| other != binding));
                Ok(all)
            }
            (Some("prefix-out"), [prefix, inner]) => {
                let prefix = expect_name(prefix, "the prefix")?;
                let all = self.provided(inner, id, scopes, body)?.into_iter();
                Ok(all.map(|(name, binding)| (format!("{prefix}{name}").into(), binding)).collect())
            }
            (Some("for-syntax" | "for-label" | "for-template"), _) => Ok(Names::new()),
            (_, [_] | [_, _]) if is_paper => self.expander.contract_out(spec, true, (scopes, scope), body),
            (Some(name), _) if name.ends_with("-out") && !self.expander.implements(name) => {
                Err(unsupported(head.span, format!("`{name}`")))
            }
            (Some(name), _) if name.ends_with("-out") => Err(fault(spec.span, format!("bad syntax in `{name}`"))),
            (None, _) if let Some(name) = head.name().filter(|name| name.text.ends_with("-out")) => {
                Err(self.expander.unbound(name, head.span, scope))
            }
            _ => Err(expected(spec, "a name to provide").hint("a contract goes in `(contract-out [name contract])`")),
        }
    }

    /// What this module sees of another's exports, under whatever names.
    fn all_from(&mut self, path: &Syntax, id: ModuleId, scope: Scope) -> Result<Names> {
        let target = self.target(path, id)?;
        let exports = self.exports_of(target, path, id)?;
        let imports =
            self.expander.scopes.parent(scope).into_iter().flat_map(|imports| self.expander.scopes.all_own(imports));
        let renamed = imports
            .filter(|(name, binding)| exports.iter().any(|(text, export)| export == *binding && *text != name.text));
        let mut candidates: Names = renamed.map(|(name, binding)| (name.text.clone(), binding.clone())).collect();
        candidates.sort_by(|left, right| left.0.cmp(&right.0));
        candidates.extend(exports.iter().cloned());
        let context = crate::read::Context::SOURCE;
        candidates.retain(|(text, binding)| {
            self.expander.lookup(&Name { text: text.clone(), context }, scope).as_ref() == Some(binding)
        });
        Ok(candidates)
    }
}

impl Expander {
    fn renamed_export(&mut self, syntax: &Syntax, scope: Scope) -> Result<(Symbol, Binding)> {
        let (original, renamed) = renaming(syntax)?;
        let name = expect_name(original, "the export")?;
        let binding = self.lookup(name, scope).ok_or_else(|| self.unbound(name, original.span, scope))?;
        Ok((renamed.text.clone(), binding))
    }

    fn all_defined(&self, head: &Syntax, scope: Scope) -> Names {
        let own =
            self.scopes.all_own(scope).filter(|(name, _)| Some(name.context) == head.name().map(|head| head.context));
        let mut names: Names = own.map(|(name, binding)| (name.text.clone(), binding.clone())).collect();
        names.sort_by(|left, right| left.0.cmp(&right.0));
        names
    }

    /// The names that the definition of a struct binds, but for the type's own.
    fn struct_names(&self, info: &StructInfo) -> Vec<Symbol> {
        let kind = &self.program[info.id];
        let inherited = kind.parent.map_or(0, |parent| self.program[parent].fields.len());
        let mut names: Vec<Symbol> =
            info.constructor_name.iter().cloned().chain([format!("{}?", kind.name).into()]).collect();
        for field in &kind.fields[inherited..] {
            names.push(format!("{}-{}", kind.name, field.name).into());
            names.extend(field.mutable.then(|| format!("set-{}-{}!", kind.name, field.name).into()));
        }
        names
    }

    fn struct_exports(&mut self, name: &Syntax, scope: Scope) -> Result<Names> {
        let (info, context) = (self.struct_info(name, scope)?, expect_name(name, "the struct")?.context);
        let others = self.struct_names(&info).into_iter().map(|text| Syntax::new_name(text, context, name.span));
        std::iter::once(name.clone()).chain(others).map(|name| self.renamed_export(&name, scope)).collect()
    }
}
