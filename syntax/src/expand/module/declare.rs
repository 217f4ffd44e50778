//! Finding the modules of a file, without expanding them.

use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::{FileId, Span};
use scvc_scalars::Datum;
use scvc_scalars::read::Text;

use super::{Declared, Language, ModuleId, Source};
use crate::expand::body::Body;
use crate::expand::faults::{expect_name, expected, fault, unsupported};
use crate::expand::forms::Use;
use crate::expand::libraries::Libraries;
use crate::expand::stage::Phase;
use crate::expand::{Dialect, Expander, Result};
use crate::object::{Change, Node, Syntax};
use crate::read::{decode, read_form, read_forms, read_header};

/// How deeply the submodules that the first pass meets may be nested.
const MOST_NESTED: usize = 100;

const LANGUAGES: [&str; 4] = ["racket", "racket/base", "scheme", "scheme/base"];

fn language_named(name: &str, span: Span, written: Option<&Syntax>) -> Result<Language> {
    match Libraries::named(name).filter(|_| LANGUAGES.contains(&name)) {
        Some(library) => Ok(Language::Library(library, written.cloned())),
        None if name.is_empty() => Err(fault(span, "expected the name of a language, as in `#lang racket`")),
        None => {
            let what = format!("the language `{name}`, only `racket`, `scheme`, each with `/base`, and `s-exp`");
            Err(unsupported(span, what).suggest(name, LANGUAGES.into_iter()))
        }
    }
}

/// Submodules of this kind are declared at once, so that they can be required without their parent.
fn is_early_submodule(form: &Syntax) -> bool {
    form.head() == Some("module")
}

impl Declared<'_> {
    pub(super) fn own_forms(&self) -> Vec<Syntax> {
        self.source.forms.iter().filter(|form| !is_early_submodule(form)).cloned().collect()
    }
}

impl Expander<'_> {
    /// The module of a file at phase 0. The file is read if it has not been. `wanted_at` is the `require`.
    pub(super) fn file(&mut self, path: String, name: String, wanted_at: Option<Span>) -> Result<ModuleId> {
        let identity = self.modules.loader.identity(&path);
        if let Some(&known) = self.modules.files.get(&identity) {
            self.index_require(wanted_at, known);
            return Ok(self.modules.roots[&(known, 0)]);
        }
        let is_racket_file = path.ends_with(".rkt");
        let file = self.source(path, name.clone(), wanted_at)?;
        let text = self.program.sources.file(file).text.clone();
        let mut input = Text::new(&text);
        let named = match read_header(&mut input, file)? {
            Some(header) if header.language == "s-exp" => {
                let path = read_form(&mut input, file)?;
                Some(self.language(&path.ok_or_else(|| fault(header.span, "expected a module after `s-exp`"))?)?)
            }
            header => header.map(|header| language_named(&header.language, header.span, None)).transpose()?,
        };
        let forms = read_forms(&mut input, file)?;
        self.budget.allow_for(&forms);
        let (language, dialect, forms) = match (named, &forms[..]) {
            (Some(language), _) => (language, Dialect::Racket, forms),
            // This is what `#lang` abbreviates.
            (None, [only])
                if is_racket_file
                    && let (Some("module"), Some([_, _, language, forms @ ..])) = (only.head(), only.list())
                    && (language.symbol().is_some() || language.string().is_some()) =>
            {
                (self.language(language)?, Dialect::Racket, forms.to_vec())
            }
            (None, _) => (language_named("racket", Span::default(), None)?, Dialect::Mixed, forms),
        };
        self.modules.provenance.without_language.extend((dialect > Dialect::Racket).then_some(file));
        let id =
            self.declare(Source { name, file, dialect, language, is_late: false, account: None, forms }, None, 0)?;
        self.modules.files.insert(identity, file);
        Ok(id)
    }

    /// The language that a module path names.
    fn language(&self, path: &Syntax) -> Result<Language> {
        match path.symbol() {
            Some(name) if LANGUAGES.contains(&name) || self.in_collections(name).is_none() => {
                language_named(name, path.span, Some(path))
            }
            _ => Ok(Language::Named(path.clone())),
        }
    }

    /// Adds a file to the program's sources.
    pub(super) fn source(&mut self, path: String, name: String, wanted_at: Option<Span>) -> Result<FileId> {
        let text = self.modules.loader.read(&path).and_then(decode).map_err(|cause| {
            Box::new(Diagnostic { message: format!("cannot read `{path}`: {cause}"), span: wanted_at, hint: None })
        })?;
        let file = self.program.sources.add(path, name, text);
        self.index_require(wanted_at, file);
        Ok(file)
    }

    pub(super) fn declare(&mut self, source: Source, parent: Option<ModuleId>, phase: Phase) -> Result<ModuleId> {
        let (name, file, forms) = (source.name.as_str().into(), source.file, source.forms.clone());
        let id = self.modules.add(source, parent, phase);
        match parent {
            Some(parent) => _ = self.modules[parent].children.insert(name, id),
            None => _ = self.modules.roots.insert((file, phase), id),
        }
        self.declare_early_submodules(&forms, id).map(|()| id)
    }

    fn declare_early_submodules(&mut self, forms: &[Syntax], parent: ModuleId) -> Result<()> {
        for form in forms.iter().filter(|form| is_early_submodule(form)) {
            self.declare_submodule("module", form, parent).or_else(|fault| self.recover(fault))?;
        }
        Ok(())
    }

    /// The same module at another phase.
    pub(super) fn instance_at(&mut self, id: ModuleId, phase: Phase, span: Span) -> Result<ModuleId> {
        let Declared { source: Source { ref name, file, is_late, .. }, parent, phase: own, .. } = self.modules[id];
        if own == phase {
            return Ok(id);
        }
        let name = name.clone();
        let parent = parent.map(|parent| self.instance_at(parent, phase, span)).transpose()?;
        parent.filter(|_| is_late).map(|parent| self.expand_module(parent, span)).transpose()?;
        let known = match parent {
            Some(parent) => self.modules[parent].children.get(name.as_str()),
            None => self.modules.roots.get(&(file, phase)),
        };
        known.copied().map_or_else(|| self.declare(self.modules[id].source.clone(), parent, phase), Ok)
    }

    /// `module`, `module*` and `module+`, where the first pass meets them.
    pub(in crate::expand) fn submodule(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let whole = form.head.holding(Node::List([form.head.as_ref(), form.parts].concat().into())).at(form.span);
        if self.modules.lineage(self.modules.current).count() > MOST_NESTED {
            return self.runaway(form.span, &format!("nests more than {MOST_NESTED} modules, which is scvc's limit"));
        }
        self.declare_submodule(form.name(), &Change::pruning_after(body.edge).on(&whole), self.modules.current)
    }

    fn declare_submodule(&mut self, kind: &str, form: &Syntax, parent: ModuleId) -> Result<()> {
        self.expect_unaccounted(form.span, "a submodule")?;
        let is_inside = |forms: &[Syntax]| forms.first().and_then(Syntax::literal) == Some(&Datum::Boolean(false));
        let sees_parent =
            kind == "module+" || (kind == "module*" && form.list().and_then(|it| it.get(2..)).is_some_and(is_inside));
        let around = self.modules.lineage(parent).flat_map(|id| self.modules[id].found.scopes.iter());
        let around = around.filter(|_| !sees_parent);
        let form = &around.fold(form.clone(), |form, scope| Change::removing(scope).on(&form));
        let Some([_, name, rest @ ..]) = form.list() else {
            return Err(expected(form, "a module: `(module name racket form ...)`"));
        };
        let text = &expect_name(name, "the module")?.text;
        let Declared { source: Source { file, dialect, .. }, phase, .. } = self.modules[parent];
        let is_path = |syntax: &Syntax| {
            syntax.name().is_some()
                || syntax.string().is_some()
                || matches!(syntax.head(), Some("quote" | "submod" | "lib" | "file"))
        };
        let (language, dialect, forms) = match rest {
            _ if sees_parent => {
                (Language::Enclosing(form.scopes().clone()), dialect, &rest[usize::from(kind == "module*")..])
            }
            [path, forms @ ..] if is_path(path) => (self.language(path)?, dialect.min(Dialect::Mixed), forms),
            _ if dialect > Dialect::Racket => (language_named("racket", form.span, None)?, Dialect::Paper, rest),
            _ => {
                let message = format!("the module `{text}` needs a language, such as `racket`, after its name");
                return Err(fault(form.span, message));
            }
        };
        match self.modules[parent].children.get(text) {
            Some(&earlier) if kind == "module+" && self.modules[earlier].source.is_late => {
                self.modules[earlier].source.forms.extend_from_slice(forms);
                self.declare_early_submodules(forms, earlier)
            }
            Some(_) => Err(fault(name.span, format!("there is already a module `{text}`"))),
            None => {
                let (name, is_late, forms) = (text.to_string(), kind != "module", forms.to_vec());
                self.declare(
                    Source { name, file, dialect, language, is_late, account: None, forms },
                    Some(parent),
                    phase,
                )
                .map(drop)
            }
        }
    }
}
