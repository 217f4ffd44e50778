//! The code action that adds a counterexample to the `test` submodule.
//!
//! A counterexample is a client of the file. As a test it imports with `local-require`, so it meets the contracts as a
//! client does, and changes the meaning of no name in the other tests. Like a verdict of `fails`, the action is offered
//! only after the test has been run and has failed in the same way.

use std::rc::Rc;

use lsp_types::{CodeAction, CodeActionKind, TextEdit, WorkspaceEdit};
use scvc_core::source::{FileId, Sources, Span};
use scvc_eval::{Machine, Settings};
use scvc_scalars::Datum;
use scvc_scalars::read::Text;
use scvc_syntax::expand::{self, Entry, Loader};
use scvc_syntax::read::{self, Syntax};

use super::files::Files;
use super::places::Places;
use crate::job::Example;

const IMPORT: &str = "(require (only-in rackunit test-case))";

pub fn action(files: &Files, example: &Example) -> Option<CodeAction> {
    let written = files.open_text(&files.path)?;
    let text = read::decode(written.into()).ok()?;
    let (forms, test) = (forms_of(&text)?, test_case(example)?);
    let tests: Vec<&Syntax> = forms.iter().filter(|form| is_test_module(form)).collect();
    // A `module` comes before its parent, and so cannot require it.
    let is_early = tests.iter().any(|form| form.head() == Some("module"));
    if is_early || text.contains(&indented(&test)) || !fails_alone(files, &text, &tests, &test, example) {
        return None;
    }

    let (offset, addition) = match tests.last() {
        Some(module) => {
            let has_import = tests.iter().flat_map(|module| module.parts()).any(imports_test_case);
            let import = if has_import { String::new() } else { indented(IMPORT) };
            (module.parts().last()?.span.end, import + &indented(&test))
        }
        None => {
            (text.len() as u32, format!("{}\n{}\n", if text.ends_with('\n') { "" } else { "\n" }, submodule(&test)))
        }
    };
    let mut sources = Sources::default();
    let file = sources.add(files.path.clone(), String::new(), text);
    let range = Places::new(files, &sources).location(Span { file, start: offset, end: offset })?.range;
    let edit = TextEdit::new(range, if written.contains("\r\n") { addition.replace('\n', "\r\n") } else { addition });
    Some(CodeAction {
        title: format!("Add the counterexample to the test submodule: {}", example.title),
        kind: Some(CodeActionKind::QUICKFIX),
        edit: Some(WorkspaceEdit::new([(files.uri.clone(), vec![edit])].into())),
        ..CodeAction::default()
    })
}

fn forms_of(text: &str) -> Option<Vec<Syntax>> {
    let mut input = Text::new(text);
    read::read_header(&mut input, FileId::MAIN).and_then(|_| read::read_forms(&mut input, FileId::MAIN)).ok()
}

fn is_test_module(form: &Syntax) -> bool {
    matches!(form.head(), Some("module" | "module*" | "module+"))
        && form.parts().nth(1).and_then(Syntax::symbol) == Some("test")
}

fn imports_test_case(form: &Syntax) -> bool {
    let gives_it = |spec: &Syntax| {
        let words: Vec<_> = spec.parts().filter_map(Syntax::symbol).collect();
        spec.symbol() == Some("rackunit")
            || (words.starts_with(&["only-in", "rackunit"]) && words.contains(&"test-case"))
    };
    form.head() == Some("require") && form.parts().any(gives_it)
}

/// Puts each line of some code on a new line, one level deeper.
fn indented(code: &str) -> String {
    format!("\n{code}").replace('\n', "\n  ")
}

fn submodule(test: &str) -> String {
    format!("(module+ test{}{})", indented(IMPORT), indented(test))
}

fn source<'t>(form: &Syntax, text: &'t str) -> &'t str {
    &text[form.span.start as usize..form.span.end as usize]
}

/// A client is either a submodule, or forms for the file's top level.
fn test_case(example: &Example) -> Option<String> {
    let (client, forms) = (&example.client, forms_of(&example.client)?);
    let is_submodule = forms.first()?.head() == Some("module+");
    let forms = if is_submodule { forms[0].list()?.get(2..)? } else { &forms };
    let (requires, steps): (Vec<&Syntax>, Vec<_>) = forms.iter().partition(|form| form.head() == Some("require"));
    let spec = |spec| if is_submodule { source(spec, client).into() } else { from_submodule(spec, client) };
    let specs: Vec<String> = requires.iter().flat_map(|form| form.parts().skip(1)).map(spec).collect();
    let steps: Vec<&str> = steps.iter().map(|step| source(step, client)).collect();

    let mut body = if steps.is_empty() { "(void)".into() } else { steps.join("\n") };
    if let Some(input) = &example.input {
        let port = format!("(open-input-string {})", Datum::String(input.clone()));
        body = format!("(parameterize ([current-input-port {port}]){})", indented(&body));
    }
    if !specs.is_empty() {
        body = format!("(local-require {})\n{body}", specs.join(" "));
    }
    Some(format!("(test-case {}{})", Datum::String(example.title.clone()), indented(&body)))
}

/// How a submodule writes what the top level requires by `spec`.
fn from_submodule(spec: &Syntax, text: &str) -> String {
    let inside = |names: &[Syntax]| {
        format!("(submod \"..\" {})", names.iter().map(|name| source(name, text)).collect::<Vec<_>>().join(" "))
    };
    match (spec.head(), spec.pairs().0) {
        (Some("quote"), [_, names @ ..]) => inside(names),
        (Some("submod"), [_, root, names @ ..]) if root.string() == Some(".") => inside(names),
        (Some("prefix-in"), [_, prefix, inner]) => {
            format!("(prefix-in {} {})", source(prefix, text), from_submodule(inner, text))
        }
        _ => source(spec, text).into(),
    }
}

/// Runs the file with this test in the place of its own `tests`, which may be slow or stop early.
fn fails_alone(files: &Files, text: &str, tests: &[&Syntax], test: &str, example: &Example) -> bool {
    let mut text = format!("{text}\n{}", submodule(test));
    tests.iter().rev().for_each(|form| text.replace_range(form.span.start as usize..form.span.end as usize, ""));
    let Ok(program) = expand::load_entry(&files.path, Entry::Test, &Edited { files, text }) else { return false };
    let outcome = Machine::new(&program, &Settings::default(), Rc::new(())).run();
    example.message.lines().next().is_some_and(|complaint| outcome.errors.contains(complaint))
}

/// The files, with another text for the document.
struct Edited<'f> {
    files: &'f Files,
    text: String,
}

impl Loader for Edited<'_> {
    fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        if path == self.files.path { Ok(self.text.clone().into()) } else { self.files.read(path) }
    }

    fn collections(&self) -> Vec<String> {
        self.files.collections()
    }
}
