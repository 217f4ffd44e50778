//! Finding the modules of a file, without expanding them.

use rustc_hash::FxHashMap;
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::{FileId, Span};
use scvc_scalars::Datum;
use scvc_scalars::read::Text;

use super::{Declared, Language, Linker, ModuleId, State};
use crate::expand::faults::{expect_name, expected, fault, unsupported};
use crate::expand::libraries::Libraries;
use crate::expand::{Dialect, Result};
use crate::read::{Syntax, decode, read_forms, read_header};

const LANGUAGES: [&str; 2] = ["racket", "racket/base"];

fn language_named(name: &str, span: Span) -> Result<Language> {
    match Libraries::named(name).filter(|_| LANGUAGES.contains(&name)) {
        Some(library) => Ok(Language::Library(library)),
        None if name.is_empty() => Err(fault(span, "expected the name of a language, as in `#lang racket`")),
        None => Err(unsupported(span, format!("the language `{name}`, only `racket` and `racket/base`"))
            .suggest(name, LANGUAGES.into_iter())),
    }
}

impl Linker<'_> {
    /// The module of a file, which is read if it has not been. `wanted_at` is the `require`.
    pub(super) fn file(&mut self, path: String, name: String, wanted_at: Option<Span>) -> Result<ModuleId> {
        let identity = self.loader.identity(&path);
        if let Some(&known) = self.files.get(&identity) {
            return Ok(known);
        }
        let is_racket_file = path.ends_with(".rkt");
        let file = self.source(path, name.clone(), wanted_at)?;
        let mut input = Text::new(&self.expander.program.sources.file(file).text);
        let named =
            read_header(&mut input, file)?.map(|header| language_named(&header.language, header.span)).transpose()?;
        let forms = read_forms(&mut input, file)?;
        self.expander.budget.allow_for(&forms);
        let (language, dialect, forms) = match (named, &forms[..]) {
            (Some(language), _) => (language, Dialect::Racket, forms),
            // This is what `#lang` abbreviates.
            (None, [only])
                if is_racket_file
                    && let (Some("module"), Some([_, _, language, forms @ ..])) = (only.head(), only.list())
                    && let Some(name) = language.symbol() =>
            {
                (language_named(name, language.span)?, Dialect::Racket, forms.to_vec())
            }
            (None, _) => (language_named("racket", Span::default())?, Dialect::Mixed, forms),
        };
        let id = self.declare(name, file, None, dialect, language);
        self.files.insert(identity, id);
        self.add_forms(id, &forms)?;
        Ok(id)
    }

    /// Adds a file to the program's sources.
    pub(super) fn source(&mut self, path: String, name: String, wanted_at: Option<Span>) -> Result<FileId> {
        let text = self.loader.read(&path).and_then(decode).map_err(|cause| {
            Box::new(Diagnostic { message: format!("cannot read `{path}`: {cause}"), span: wanted_at, hint: None })
        })?;
        Ok(self.expander.program.sources.add(path, name, text))
    }

    fn declare(
        &mut self,
        name: String,
        file: FileId,
        parent: Option<ModuleId>,
        dialect: Dialect,
        language: Language,
    ) -> ModuleId {
        let (children, forms, requires, state) = (FxHashMap::default(), Vec::new(), Vec::new(), State::Waiting);
        self.modules.push(Declared {
            name,
            file,
            parent,
            children,
            dialect,
            language,
            is_late: false,
            forms,
            requires,
            state,
        });
        self.modules.len() - 1
    }

    /// Submodules are declared at once, so that they can be required without their parent.
    fn add_forms(&mut self, id: ModuleId, forms: &[Syntax]) -> Result<()> {
        for form in forms {
            match form.head() {
                Some(kind @ ("module" | "module*" | "module+")) => self.declare_submodule(kind, form, id)?,
                _ => self.modules[id].forms.push(form.clone()),
            }
        }
        Ok(())
    }

    pub(super) fn declare_submodule(&mut self, kind: &str, form: &Syntax, parent: ModuleId) -> Result<()> {
        let Some([_, name, rest @ ..]) = form.list() else {
            return Err(expected(form, "a module: `(module name racket form ...)`"));
        };
        let text = &expect_name(name, "the module")?.text;
        let Declared { file, dialect, .. } = self.modules[parent];
        let mixed = dialect.min(Dialect::Mixed);
        let is_path = |syntax: &Syntax| syntax.string().is_some() || matches!(syntax.head(), Some("quote" | "submod"));
        let (language, dialect, forms) = match (kind, rest) {
            ("module+", _) => (Language::Enclosing, dialect, rest),
            ("module*", [none, forms @ ..]) if none.literal() == Some(&Datum::Boolean(false)) => {
                (Language::Enclosing, dialect, forms)
            }
            (_, [language, forms @ ..]) if let Some(name) = language.symbol() => {
                (language_named(name, language.span)?, mixed, forms)
            }
            (_, [path, forms @ ..]) if is_path(path) => (Language::Named(path.clone()), mixed, forms),
            _ if dialect > Dialect::Racket => (language_named("racket", form.span)?, Dialect::Paper, rest),
            _ => {
                return Err(fault(
                    form.span,
                    format!("the module `{text}` needs a language, such as `racket`, after its name"),
                ));
            }
        };
        let id = match self.modules[parent].children.get(text) {
            Some(&earlier) if kind == "module+" && self.modules[earlier].is_late => earlier,
            Some(_) => return Err(fault(name.span, format!("there is already a module `{text}`"))),
            None => self.declare(text.to_string(), file, Some(parent), dialect, language),
        };
        self.modules[id].is_late = kind != "module";
        self.modules[parent].children.insert(text.clone(), id);
        self.add_forms(id, forms)
    }
}
