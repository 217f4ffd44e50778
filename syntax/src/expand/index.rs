//! The index from names to their definitions, for an editor.
//!
//! The expander reports each name that it binds or resolves, so the index is as hygienic as the program. It is made by
//! an expansion of its own, which goes through every submodule of the main file, and keeps what it has after a fault.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use scvc_core::source::{FileId, Sources, Span};
use scvc_core::{Operator, Program, StructId, VarId};
use typed_arena::Arena;

use super::scope::Binding;
use super::stage::Phase;
use super::{Expander, Loader, prelude};
use crate::object::{Scope, Syntax};

/// It holds the program's own names, and none of the library's.
#[derive(Debug, Default)]
pub struct Index {
    pub sources: Sources,
    pub definitions: Vec<Definition>,
    /// Each name in the sources, with its position in `definitions`. A name that defines is a mention too.
    pub mentions: BTreeMap<Span, usize>,
    /// Each path that names a file, in the order in which the files were read.
    pub requires: Vec<(Span, FileId)>,
}

#[derive(Debug)]
pub struct Definition {
    pub name: String,
    /// For a name that is made from others, such as an accessor, what it is made from.
    pub span: Span,
    pub is_exported: bool,
    /// Where its contracts are written.
    pub contracts: Vec<Span>,
}

impl Index {
    /// Indexes the file at `path` and all that it requires.
    pub fn of(path: &str, loader: &dyn Loader) -> Index {
        let code = Arena::new();
        let mut expander = Expander::new(Program::default(), loader, &code);
        expander.indexer = Some(Box::default());
        // Reporting faults is the job of `load`.
        _ = expander.expand_whole_file(path);
        expander.index_unused_templates();
        let index = expander.indexer.take().unwrap_or_default().index;
        Index { sources: std::mem::take(&mut expander.program.sources), ..index }
    }
}

#[derive(Default)]
pub struct Indexer {
    index: Index,
    /// The definition behind each binding. Holding the binding keeps its address from being used again.
    bindings: FxHashMap<Key, (usize, Binding)>,
    /// Code that is expanded several times binds anew each time, but has one definition.
    written: FxHashMap<(Span, String), usize>,
    /// The names in templates, with the phase of the code that they will be in.
    in_templates: Vec<(Syntax, Phase)>,
    /// The variables of the pattern or contract that is being parsed.
    gathered: Vec<Syntax>,
}

/// What a binding keeps through imports and renaming. The two stages number apart, so the flag tells which it is of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Variable(bool, VarId),
    Operator(bool, Operator),
    Struct(bool, StructId),
    StructType(bool, StructId),
    Address(usize),
}

impl Key {
    fn of(binding: &Binding, phase: Phase) -> Option<Key> {
        Some(match binding {
            Binding::Variable(variable) | Binding::Pattern(variable, _) => Key::Variable(phase > 0, *variable),
            Binding::Operator(operator, _) => Key::Operator(phase > 0, *operator),
            Binding::Struct(info) => Key::Struct(phase > 0, info.id),
            Binding::StructType(info) => Key::StructType(phase > 0, info.id),
            Binding::Macro(definition) => Key::Address(Rc::as_ptr(definition).addr()),
            Binding::Parameter(parameter) => Key::Address(Rc::as_ptr(parameter).addr()),
            Binding::Contracted(export) => Key::Address(Rc::as_ptr(export).addr()),
            Binding::Free(free) => Key::Address(Rc::as_ptr(free).addr()),
            Binding::Alias(target) => Key::Address(std::ptr::from_ref(target.identity()).addr()),
            Binding::Known(_)
            | Binding::Builtin(_)
            | Binding::Unsupported(_)
            | Binding::Unseen(_)
            | Binding::Ambiguous => return None,
        })
    }
}

impl Indexer {
    fn definition_of(&self, binding: &Binding, phase: Phase) -> Option<usize> {
        Some(self.bindings.get(&Key::of(binding, phase)?)?.0)
    }

    /// Only a name that the user's source has can be a definition.
    fn define(&mut self, binder: &Syntax) -> Option<usize> {
        let name = binder.name().filter(|name| !name.scopes.contains(Scope::PRELUDE) && name.serial == 0)?;
        let (definitions, span) =
            (&mut self.index.definitions, Some(binder.span).filter(|it| !prelude::contains(*it))?);
        Some(*self.written.entry((span, name.to_string())).or_insert_with(|| {
            definitions.push(Definition { name: name.to_string(), span, is_exported: false, contracts: Vec::new() });
            definitions.len() - 1
        }))
    }

    /// The last report on a name wins, since the first pass over a body does not yet see all its definitions.
    fn mention(&mut self, syntax: &Syntax, definition: Option<usize>, sources: &Sources) {
        if let Some(definition) = definition.filter(|_| is_written(syntax, sources)) {
            self.index.mentions.insert(syntax.span, definition);
        }
    }
}

/// Whether the source has this very name at its place. One that a macro makes up only borrows a place.
fn is_written(syntax: &Syntax, sources: &Sources) -> bool {
    let Some(name) = syntax.name().filter(|name| name.serial == 0 && !prelude::contains(syntax.span)) else {
        return false;
    };
    let range = syntax.span.start as usize..syntax.span.end as usize;
    let written = sources.files().get(syntax.span.file.0 as usize).and_then(|file| file.text.get(range));
    let is_letter = |letter: &char| !matches!(letter, '|' | '\\');
    written.is_some_and(|written| written.chars().filter(is_letter).eq(name.text.chars().filter(is_letter)))
}

impl Expander<'_> {
    /// A second name for a binding that has a definition counts as a mention of that.
    pub(super) fn index_binder(&mut self, binder: &Syntax, binding: &Binding) {
        let Some((indexer, key)) = self.indexer.as_mut().zip(Key::of(binding, self.phase)) else { return };
        if !indexer.bindings.contains_key(&key)
            && let Some(definition) = indexer.define(binder)
        {
            indexer.bindings.insert(key, (definition, binding.clone()));
        }
        self.index_mention(binder, binding, self.phase);
    }

    pub(super) fn index_use(&mut self, syntax: &Syntax) {
        if self.indexer.is_some()
            && let Some(binding) = syntax.name().and_then(|name| self.immediate_binding(name))
        {
            self.index_mention(syntax, &binding, self.phase);
        }
    }

    /// For a variable that one form may write several times, as the choices of an `or` pattern do.
    pub(super) fn index_variable(&mut self, binder: &Syntax) {
        self.indexer.iter_mut().for_each(|indexer| indexer.gathered.push(binder.clone()));
    }

    /// Ends that form. The first of each name is the definition, whichever of them the expansion goes on to bind.
    pub(super) fn index_variables_as_one(&mut self) {
        let Some(indexer) = &mut self.indexer else { return };
        let mut first = FxHashMap::default();
        for binder in std::mem::take(&mut indexer.gathered) {
            let Some(name) = binder.name() else { continue };
            let definition = *first.entry(name.clone()).or_insert_with(|| indexer.define(&binder));
            indexer.written.extend(definition.map(|definition| ((binder.span, name.to_string()), definition)));
            indexer.mention(&binder, definition, &self.program.sources);
        }
    }

    /// For a name that stands for a binding without being in its scope, as in an import.
    pub(super) fn index_mention(&mut self, syntax: &Syntax, binding: &Binding, phase: Phase) {
        if let Some(indexer) = &mut self.indexer {
            indexer.mention(syntax, indexer.definition_of(binding, phase), &self.program.sources);
        }
    }

    /// Makes `wrapped`, which is `bare` under the contract at `span`, share the definition of `bare`.
    pub(super) fn index_contract(&mut self, bare: &Binding, wrapped: &Binding, span: Span) {
        let Some(indexer) = &mut self.indexer else { return };
        let Some(definition) = indexer.definition_of(bare, self.phase) else { return };
        indexer.bindings.extend(Key::of(wrapped, self.phase).map(|key| (key, (definition, wrapped.clone()))));
        let contracts = &mut indexer.index.definitions[definition].contracts;
        if !prelude::contains(span) && !contracts.contains(&span) {
            contracts.push(span);
        }
    }

    pub(super) fn index_export(&mut self, binding: &Binding, phase: Phase) {
        if let Some(indexer) = &mut self.indexer
            && let Some(definition) = indexer.definition_of(binding, phase)
        {
            indexer.index.definitions[definition].is_exported = true;
        }
    }

    pub(super) fn index_require(&mut self, path: Option<Span>, file: FileId) {
        if let Some((indexer, path)) = self.indexer.as_mut().zip(path.filter(|path| !prelude::contains(*path))) {
            indexer.index.requires.push((path, file));
        }
    }

    /// A name in a template. `syntax-rules` has no bindings for its pattern variables, so it gives the `binder`.
    pub(super) fn index_template_name(&mut self, syntax: &Syntax, binder: Option<&Syntax>) {
        let Some(indexer) = &mut self.indexer else { return };
        let Some(binder) = binder else { return indexer.in_templates.push((syntax.clone(), self.phase - 1)) };
        let definition = indexer.define(binder);
        [binder, syntax].into_iter().for_each(|name| indexer.mention(name, definition, &self.program.sources));
    }

    /// A name in a template that no expansion has resolved is taken to mean what it does at the macro's definition.
    fn index_unused_templates(&mut self) {
        let names = self.indexer.as_mut().map(|indexer| std::mem::take(&mut indexer.in_templates));
        for (name, phase) in names.into_iter().flatten() {
            if self.indexer.as_ref().is_some_and(|indexer| !indexer.index.mentions.contains_key(&name.span)) {
                self.at_phase(phase.max(0), |this| this.index_use(&name));
            }
        }
    }
}
