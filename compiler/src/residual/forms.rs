//! Taking apart the forms of a file, as the reader gives them.

use scvc_core::source::{FileId, Span};
use scvc_scalars::Datum;
use scvc_scalars::print::Style;
use scvc_scalars::read::Text;
use scvc_syntax::read::{Syntax, read_forms, read_header};

/// The start and the end of something in its file.
pub type Extent = (u32, u32);

pub fn extent(span: Span) -> Extent {
    (span.start, span.end)
}

/// The languages in which a semicolon starts a comment. In another, such as Scribble's, it may be text.
const LANGUAGES: [&str; 6] = ["racket", "scheme", "s-exp", "at-exp", "typed", "mzscheme"];

/// Where a file's `#lang` ends, and its forms.
pub fn read(source: &str) -> Option<(usize, Vec<Syntax>)> {
    let mut input = Text::new(source);
    let header = read_header(&mut input, FileId::MAIN).ok()?;
    header
        .is_none_or(|header| LANGUAGES.iter().any(|it| header.language.split('/').next() == Some(it)))
        .then_some(())?;
    Some((input.offset, read_forms(&mut input, FileId::MAIN).ok()?))
}

/// Some forms, and all that is inside them.
pub fn within(forms: &[Syntax]) -> impl Iterator<Item = &Syntax> {
    let mut pending: Vec<&Syntax> = forms.iter().collect();
    std::iter::from_fn(move || pending.pop().inspect(|form| pending.extend(form.parts())))
}

/// What follows the head of a list.
pub fn operands(form: &Syntax) -> &[Syntax] {
    form.list().and_then(|items| items.get(1..)).unwrap_or_default()
}

/// A form as source text, without its comments and line ends.
pub fn spelled(form: &Syntax) -> String {
    form.datum().map(|datum| datum.to_string_in(Style::Write)).unwrap_or_default()
}

pub fn spelled_name(name: &str) -> String {
    Datum::Symbol(name.into()).to_string_in(Style::Write)
}

/// A `contract-out` or a `provide/contract`.
pub struct Exports<'f> {
    pub head: &'f Syntax,
    pub clauses: Vec<Clause<'f>>,
    /// Its keywords.
    pub options: Vec<&'f str>,
    /// Whether its names are exported as they are, with no form such as `prefix-out` around it.
    pub is_direct: bool,
}

pub struct Clause<'f> {
    pub whole: &'f Syntax,
    /// For a struct, the whole clause.
    pub contract: &'f Syntax,
    /// The part of a `provide` that exports the same names without the contract.
    pub bare: String,
}

/// Those in a form, if it is a `provide` or a `provide/contract`.
pub fn exports(form: &Syntax) -> Vec<Exports<'_>> {
    match form.head() {
        Some("provide/contract") => vec![Exports::of(form, true)],
        Some("provide") => operands(form).iter().flat_map(|spec| exports_in(spec, true)).collect(),
        _ => Vec::new(),
    }
}

fn exports_in(spec: &Syntax, is_direct: bool) -> Vec<Exports<'_>> {
    match spec.head() {
        Some("contract-out") => vec![Exports::of(spec, is_direct)],
        Some(head @ ("combine-out" | "prefix-out")) => {
            operands(spec).iter().flat_map(|spec| exports_in(spec, is_direct && head == "combine-out")).collect()
        }
        _ => Vec::new(),
    }
}

impl<'f> Exports<'f> {
    fn of(form: &'f Syntax, is_direct: bool) -> Self {
        let (mut items, mut clauses, mut options) = (operands(form).iter(), Vec::new(), Vec::new());
        while let Some(item) = items.next() {
            if let Some(option) = item.keyword() {
                options.push(option);
                items.next();
            }
            clauses.extend(Clause::of(item));
        }
        Exports { head: &form.pairs().0[0], clauses, options, is_direct }
    }
}

impl<'f> Clause<'f> {
    fn of(whole: &'f Syntax) -> Option<Self> {
        let (contract, bare) = match (whole.head()?, whole.list()?) {
            ("struct", [_, name, _, ..]) => {
                (whole, format!("(struct-out {})", spelled(name.parts().next().unwrap_or(name))))
            }
            ("rename", [_, old, new, contract]) => {
                (contract, format!("(rename-out [{} {}])", spelled(old), spelled(new)))
            }
            (_, [name, contract]) => (contract, spelled(name)),
            _ => return None,
        };
        Some(Clause { whole, contract, bare })
    }
}

/// The contracts of a `define/contract`, `with-contract`, `contract` or `invariant-assertion`.
pub fn inner_contracts(form: &Syntax) -> Vec<&Syntax> {
    match (form.head(), operands(form)) {
        (Some("define/contract"), [_, contract, ..]) => vec![contract],
        (Some("contract" | "invariant-assertion"), [contract, ..]) => vec![contract],
        (Some("with-contract"), [_, marker, contract, ..]) if marker.keyword() == Some("result") => vec![contract],
        (Some("with-contract"), [_, clauses, ..]) => clauses.parts().filter_map(|it| operands(it).first()).collect(),
        _ => Vec::new(),
    }
}

/// The module paths in a `require`, or in a part of one, that import at the module's own phase.
pub fn module_paths(spec: &Syntax) -> Vec<&Syntax> {
    match (spec.head(), operands(spec)) {
        (Some("require" | "combine-in"), inner) => inner.iter().flat_map(module_paths).collect(),
        (Some("only-in" | "except-in" | "rename-in"), [inner, ..]) | (Some("prefix-in"), [_, inner]) => {
            module_paths(inner)
        }
        _ => vec![spec],
    }
}

/// What follows `submod` in a path to a submodule of the same module, if this path still leads there from a copy.
pub fn relative_steps(path: &Syntax) -> Option<String> {
    match (path.head(), operands(path)) {
        (Some("quote"), [name]) => Some(format!("\".\" {}", spelled(name))),
        (Some("submod"), [root, steps @ ..]) => {
            Some(steps.iter().fold(relative_steps(root)?, |all, step| format!("{all} {}", spelled(step))))
        }
        _ => path.string().filter(|file| !file.starts_with('/')).map(|_| spelled(path)),
    }
}

/// Whether a module path leads from the file that holds it.
pub fn is_relative(path: &Syntax) -> bool {
    match (path.head(), operands(path)) {
        (Some("submod" | "file"), [root, ..]) => is_relative(root),
        _ => path.string().is_some_and(|file| !file.starts_with(['/', '~'])),
    }
}

/// The strings in every form that may load a file, wherever it stands and whatever it means.
pub fn mentioned_files(forms: &[Syntax]) -> impl Iterator<Item = &str> {
    fn paths_in(form: &Syntax) -> &[Syntax] {
        match form.head() {
            Some("module" | "module*") => operands(form).get(1..2).unwrap_or_default(),
            Some(head) if head.ends_with("require") || head == "include" => operands(form),
            _ => &[],
        }
    }
    within(forms).flat_map(|form| within(paths_in(form))).filter_map(Syntax::string)
}
