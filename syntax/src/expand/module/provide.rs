//! `provide`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Names;
use super::contract_out::unprotected_submodule;
use super::require::{renaming, shifted};
use crate::expand::body::Body;
use crate::expand::faults::{expect_name, expected, fault, unsupported};
use crate::expand::forms::Use;
use crate::expand::macros::Role;
use crate::expand::recover::consequence;
use crate::expand::scope::Binding;
use crate::expand::stage::Phase;
use crate::expand::structs::StructInfo;
use crate::expand::{Dialect, Expander, Result};
use crate::object::{Node, Symbol, Syntax};

impl Expander<'_> {
    /// Only notes what is provided, since that may be defined further down.
    pub(in crate::expand) fn provide(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let specs = form.parts.iter().map(|spec| self.pre_expanded(spec)).collect::<Result<Vec<_>>>()?;
        self.define_lifted(body);
        body.enqueue(&specs.iter().filter_map(unprotected_submodule).collect::<Vec<_>>());
        let specs = specs.into_iter().map(|spec| (spec, self.phase));
        self.modules.all[self.modules.current].found.provides.extend(specs);
        Ok(())
    }

    /// Applies the pre-transformers in a part of `provide`. They run in the first pass, so they may lift definitions.
    pub(in crate::expand) fn pre_expanded(&mut self, spec: &Syntax) -> Result<Syntax> {
        if let Some(expanded) = self.transformed_spec(spec, Role::PreProvide)? {
            return Ok(expanded);
        }
        match (self.builtin_head(spec), spec.list()) {
            (Some(("combine-out" | "protect-out" | "except-out" | "prefix-out", _)), Some(items)) => {
                let inner = |this: &mut Self| items.iter().map(|item| this.pre_expanded(item)).collect();
                let items: Result<Vec<_>> = self.nested(1, spec.span, inner);
                Ok(spec.holding(Node::List(items?.into())))
            }
            _ => Ok(spec.clone()),
        }
    }

    /// Runs after the first pass over a module, when all its names are known.
    pub(super) fn provide_all(&mut self, body: &mut Body) -> Result<Names> {
        let (mut exports, mut failed) = (Names::new(), Vec::new());
        let mut positions: FxHashMap<(Symbol, Phase), usize> = FxHashMap::default();
        self.modules.current_mut().found.for_exports = Some(Body::new(body.edge, true));
        for (spec, phase) in std::mem::take(&mut self.modules.current_mut().found.provides) {
            self.modules.current_mut().found.providing_at = phase;
            let provided = self.at_phase(phase, |this| this.provided(&spec));
            for (name, phase, binding) in
                provided.map_err(|fault| failed.push((fault, spec.clone()))).unwrap_or_default()
            {
                self.index_export(&binding, phase);
                let Some(&earlier) = positions.get(&(name.clone(), phase)) else {
                    positions.insert((name.clone(), phase), exports.len());
                    exports.push((name, phase, binding));
                    continue;
                };
                match &mut exports[earlier].2 {
                    earlier if *earlier == binding || binding.is_newer() => {}
                    // In the paper's programs, a later contract on a name replaces an earlier one.
                    earlier if earlier.is_newer() || self.here.dialect == Dialect::Paper => *earlier = binding,
                    _ => {
                        self.recover(fault(spec.span, format!("`{name}` is provided twice, with different meanings")))?
                    }
                }
            }
        }
        body.entries.extend(self.modules.current_mut().found.for_exports.take().into_iter().flat_map(|it| it.entries));
        // In the paper's spelling an export may define a head, and an unknown head may be why an export is missing.
        self.resolve_heads(body)?;
        for (fault, spec) in failed {
            let is_explained = spec.symbol().is_some_and(|name| self.faults.may_explain(name));
            self.recover_from_definition(if is_explained { consequence() } else { fault }, &spec)?;
        }
        Ok(exports)
    }

    /// For a transformer of `provide`: how many phases up the `for-meta` forms around it lead.
    pub(in crate::expand) fn export_level(&self) -> Phase {
        self.modules.current().found.export_level
    }

    fn provided_by_all(&mut self, specs: &[Syntax]) -> Result<Names> {
        Ok(specs.iter().map(|spec| self.provided(spec)).collect::<Result<Vec<_>>>()?.concat())
    }

    pub(in crate::expand) fn provided(&mut self, spec: &Syntax) -> Result<Names> {
        if spec.name().is_some() {
            return Ok(vec![self.renamed_export(spec)?]);
        }
        // Inside `for-syntax`, the forms still mean what they do at the phase of the `provide`.
        let (phase, found) = (self.phase, &mut self.modules.current_mut().found);
        let own = found.providing_at;
        found.export_level = phase - own;
        if let Some(expanded) = self.at_phase(own, |this| this.transformed_spec(spec, Role::Provide))? {
            return self.nested(1, spec.span, |this| this.provided(&expanded));
        }
        let Some([head, parts @ ..]) = spec.list() else {
            return Err(expected(spec, "a name to provide, or a form like `contract-out`"));
        };
        let name = self.at_phase(own, |this| this.builtin_name(head));
        if let Some((phase, specs)) = shifted(name.unwrap_or_default(), parts, Some(self.phase))? {
            return phase.map_or(Ok(Names::new()), |phase| self.at_phase(phase, |this| this.provided_by_all(specs)));
        }
        let is_paper = self.here.dialect > Dialect::Racket;
        match (name, parts) {
            (Some("rename-out"), pairs) => pairs.iter().map(|pair| self.renamed_export(pair)).collect(),
            (Some("all-defined-out"), []) => Ok(self.all_defined(spec)),
            (Some("struct-out"), [name]) => self.struct_exports(name),
            (Some("contract-out"), clauses) => {
                self.defining_for_exports(spec, |this, body| this.contracts_out(clauses, body))
            }
            (Some("all-from-out"), paths) => {
                Ok(paths.iter().map(|path| self.all_from(path)).collect::<Result<Vec<_>>>()?.concat())
            }
            (Some("except-out"), [inner, excepted @ ..]) => {
                let (mut all, excepted) = (self.provided(inner)?, self.provided_by_all(excepted)?);
                all.retain(|(_, phase, binding)| excepted.iter().all(|(_, at, other)| (at, other) != (phase, binding)));
                Ok(all)
            }
            (Some("prefix-out"), [prefix, inner]) => {
                let prefix = expect_name(prefix, "the prefix")?;
                let all = self.provided(inner)?.into_iter();
                Ok(all.map(|(name, phase, binding)| (format!("{prefix}{name}").into(), phase, binding)).collect())
            }
            (Some("%export"), items) => {
                let all = self.listed_bindings(items, Some(own))?.into_iter();
                Ok(all.map(|(name, phase, binding)| (name.text, phase, binding)).collect())
            }
            (_, [_] | [_, _]) if is_paper => {
                self.defining_for_exports(spec, |this, body| this.contract_out(spec, true, body))
            }
            (Some(name), _) if !self.implements(name) => self.resolve(head).map(|_| Names::new()),
            (Some(name), _) if name.ends_with("-out") => Err(fault(spec.span, format!("bad syntax in `{name}`"))),
            (None, _) if let Some(name) = head.name().filter(|name| name.text.ends_with("-out")) => {
                Err(self.unbound(name, head.span))
            }
            _ => Err(expected(spec, "a name to provide").hint("a contract goes in `(contract-out [name contract])`")),
        }
    }

    /// Exports that add definitions to the module.
    fn defining_for_exports(
        &mut self,
        spec: &Syntax,
        work: impl FnOnce(&mut Self, &mut Body) -> Result<Vec<(Symbol, Binding)>>,
    ) -> Result<Names> {
        let is_own_phase = self.level() == 0;
        let Some(mut body) = self.modules.current_mut().found.for_exports.take_if(|_| is_own_phase) else {
            return Err(unsupported(spec.span, "a contract on this export, only on those of the module's own phase"));
        };
        let exports = work(self, &mut body);
        self.modules.current_mut().found.for_exports = Some(body);
        Ok(exports?.into_iter().map(|(name, binding)| (name, self.phase, binding)).collect())
    }

    /// What this module sees of another's exports, under whatever names.
    fn all_from(&mut self, path: &Syntax) -> Result<Names> {
        let exports = self.exports_of(path, Some(self.phase))?;
        let mut candidates = Names::new();
        for (name, phase, binding) in &self.modules.current().found.imported {
            let is_renamed =
                |(text, at, export): &(Symbol, Phase, Binding)| at == phase && export == binding && *text != name.text;
            candidates.extend(exports.iter().any(is_renamed).then(|| (name.text.clone(), *phase, binding.clone())));
        }
        candidates.sort_by(|left, right| left.0.cmp(&right.0));
        candidates.extend(exports.iter().cloned());
        Ok(self.as_seen_from(path, candidates))
    }

    /// Those of the names that have their bindings where `place` is written.
    fn as_seen_from(&mut self, place: &Syntax, mut names: Names) -> Names {
        names.retain(|(text, phase, binding)| {
            let name = place.derived(text.clone());
            self.at_phase(*phase, |this| name.name().and_then(|name| this.lookup(name))).as_ref() == Some(binding)
        });
        names
    }

    pub(super) fn exported_binding(&mut self, syntax: &Syntax) -> Result<Binding> {
        let name = expect_name(syntax, "the export")?;
        self.lookup(name).ok_or_else(|| self.unbound(name, syntax.span))
    }

    fn renamed_export(&mut self, syntax: &Syntax) -> Result<(Symbol, Phase, Binding)> {
        let (original, renamed) = renaming(syntax)?;
        let binding = self.exported_binding(original)?;
        syntax.names().for_each(|name| self.index_mention(name, &binding, self.phase));
        self.index_use(original);
        Ok((renamed.text.clone(), self.phase, binding))
    }

    fn all_defined(&mut self, spec: &Syntax) -> Names {
        let defined = self.modules.current().found.defined.iter();
        let own: Vec<_> = defined.filter(|(name, phase)| *phase == self.phase && name.serial == 0).cloned().collect();
        let bound = own.into_iter().filter_map(|(name, phase)| Some((name.text.clone(), phase, self.lookup(&name)?)));
        let (all, mut seen) = (bound.collect(), FxHashSet::default());
        let mut names = self.as_seen_from(spec, all);
        names.retain(|(text, ..)| seen.insert(text.clone()));
        names.sort_by(|left, right| left.0.cmp(&right.0));
        names
    }

    /// The names that the definition of a struct binds, but for the type's own.
    fn struct_names(&self, info: &StructInfo) -> Vec<Symbol> {
        let kind = &self.program[info.id];
        let inherited = kind.parent.map_or(0, |parent| self.program[parent].fields.len());
        let mut names: Vec<Symbol> = info
            .constructor_name
            .iter()
            .cloned()
            .chain([format!("{}?", kind.name).into(), format!("struct:{}", kind.name).into()])
            .collect();
        for field in &kind.fields[inherited..] {
            names.push(format!("{}-{}", kind.name, field.name).into());
            names.extend(field.mutable.then(|| format!("set-{}-{}!", kind.name, field.name).into()));
        }
        names
    }

    fn struct_exports(&mut self, name: &Syntax) -> Result<Names> {
        let info = self.struct_info(name)?;
        let others = self.struct_names(&info).into_iter().map(|text| name.derived(text));
        std::iter::once(name.clone()).chain(others).map(|name| self.renamed_export(&name)).collect()
    }
}
