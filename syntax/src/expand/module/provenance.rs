//! Recording a program's [`Provenance`].

use scvc_core::Expr;
use scvc_core::source::Span;
use scvc_core::{BareExport, Import, Provenance};

use super::{ModuleId, State};
use crate::expand::Expander;
use crate::expand::scope::Binding;
use crate::object::{Symbol, Syntax};

const EXPORTING: &str =
    "provide contract-out combine-out prefix-out rename-out struct-out module+ flat-named-contract contract-name any/c";
const DISARMING: &str = "flat-named-contract contract-name any/c";

/// For the head of a form, the names that a rewriting reads in it, or may write there.
const VOCABULARY: [(&str, &str); 7] = [
    ("require", "only-in except-in rename-in prefix-in combine-in submod quote"),
    ("provide", EXPORTING),
    ("provide/contract", EXPORTING),
    ("define/contract", "define flat-named-contract contract-name any/c"),
    ("with-contract", DISARMING),
    ("contract", DISARMING),
    ("invariant-assertion", DISARMING),
];

/// The names whose meanings the provenance depends on, even in a module that does not have them in its text.
pub fn rewriting_words() -> impl Iterator<Item = &'static str> {
    VOCABULARY.iter().flat_map(|(_, words)| words.split(' '))
}

impl Expander<'_> {
    /// Notes a form that starts with the library's `head`.
    pub(in crate::expand) fn note_form(&mut self, form: &Syntax, head: &str) {
        let vocabulary = VOCABULARY.iter().find(|(own, _)| *own == head);
        let (Some((_, words)), Some([first, ..])) = (vocabulary, form.list()) else { return };
        let module = self.modules.current();
        let is_in_place = (self.phase, module.phase, form.span.file) == (0, 0, module.source.file)
            && first.span.file == form.span.file
            && first.span.start > form.span.start;
        let is_untouched = self.here.within.is_none() && !self.has_implicit_forms && first.symbol() == Some(head);
        let mut is_usual = |word| {
            let meaning = self.meaning(&first.derived(word));
            meaning.is_some() && meaning == self.builtin(word)
        };
        if is_in_place && is_untouched && words.split(' ').chain([head]).all(&mut is_usual) {
            self.modules.provenance.written.insert(form.span);
        }
    }

    /// Notes a clause that gives these bindings a contract, unless they have one already or are macros.
    pub(super) fn note_export(&mut self, contract: Span, names: &[Symbol], bindings: &[&Binding]) {
        let is_bare = |binding: &&Binding| matches!(binding.as_value(), Binding::Variable(_) | Binding::Operator(..));
        if self.phase == 0 && bindings.iter().all(is_bare) {
            let variable = if let [Binding::Variable(variable)] = bindings { Some(*variable) } else { None };
            let names = names.iter().map(Symbol::to_string).collect();
            self.modules.provenance.bare_exports.push(BareExport { contract, names, variable });
        }
    }

    pub(super) fn note_import(&mut self, path: Span, id: ModuleId) {
        let modules = &mut self.modules;
        if (modules.current().phase, modules[id].phase) == (0, 0) {
            let (by, of) = (modules.path_of(modules.current), modules.path_of(id));
            modules.provenance.imports.push(Import { path, by, of });
        }
    }

    /// Notes the functions in a copy of one of the library's templates.
    pub(in crate::expand) fn note_copied_functions(&mut self, copy: &Expr) {
        if self.phase > 0 {
            return;
        }
        let copied = &mut self.modules.provenance.copied_functions;
        copy.walk(&mut |expr| match expr {
            Expr::Lambda(lambda) => _ = copied.insert(lambda.site),
            Expr::Fix(functions, _) => copied.extend(functions.iter().map(|(_, lambda)| lambda.site)),
            _ => {}
        });
    }

    pub(in crate::expand) fn provenance(&mut self) -> Provenance {
        let mut provenance = std::mem::take(&mut self.modules.provenance);
        for (id, module) in self.modules.all.iter().enumerate().skip(1) {
            match (&module.state, module.phase) {
                (State::Waiting, 0) => provenance.unexpanded.push(self.modules.path_of(id)),
                (State::Done { .. }, 1..) => _ = provenance.serving_macros.insert(module.source.file),
                _ => {}
            }
        }
        provenance.included = self.modules.includers.keys().copied().collect();
        provenance.library = self.prelude.reached().collect();
        provenance
    }
}
