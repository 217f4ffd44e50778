//! What `scvc verify` would say of a document, told in the order in which it is found.

use std::cell::LazyCell;
use std::time::Duration;

use lsp_types::Location;
use scvc_core::Program;
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::{FileId, Sources, Span};
use scvc_project::report::{Finding, Report, human, kind_name};
use scvc_syntax::expand::index::Index;
use scvc_syntax::expand::{self, Entry};
use scvc_verifier::{Check, CheckKind, Config, Status, Verdicts, counterexample};

use super::files::Files;
use super::names::Names;
use super::places::Places;
use crate::job::{self, Example, Kind, Remark, Update};

pub fn analyse(files: &Files, tell: &dyn Fn(Update)) {
    // Indexing takes a second expansion, for which errors need not wait.
    let names = LazyCell::new(|| Names::new(files, Index::of(&files.path, files)));
    let loaded = expand::load_entry(&files.path, Entry::Main, files);
    let mut errors = Vec::new();
    if let Err(faulty) = &loaded {
        let places = Places::new(files, &faulty.first.sources);
        for fault in faulty.diagnostics() {
            let location = fault.span.and_then(|span| places.location(span));
            let error = error(fault, location.unwrap_or_else(|| job::start_of(&files.uri)));
            errors
                .extend((error.location.uri != files.uri).then(|| copy_at(&error, names.way_to(&error.location.uri))));
            errors.push(error);
        }
    }
    tell(Update::Errors(errors));
    tell(Update::Names { names: names.in_document(), files: files.asked_for() });
    let Ok(program) = loaded else { return };

    let options = Config { counterexamples: false, ..Config::default() };
    let mut verdicts = scvc_verifier::verify_with(&program, &options);
    tell(Update::Verdicts(remarks(files, &names, &program, &verdicts)));
    if verdicts.checks.iter().any(|check| matches!(check.status, Status::Unproved(_))) {
        counterexample::search(&program, &options, &mut verdicts.checks);
        tell(Update::Verdicts(remarks(files, &names, &program, &verdicts)));
    }
}

fn error(fault: &Diagnostic, location: Location) -> Remark {
    let lines: Vec<&str> = [&fault.message].into_iter().chain(&fault.hint).map(String::as_str).collect();
    Remark::plain(Kind::Error, location, lines.join("\n"))
}

/// Shows in the document what has its place in another file, which the user may not be looking at.
fn copy_at(remark: &Remark, location: Location) -> Remark {
    let Location { uri, range } = &remark.location;
    let identity = format!("{} {range:?} {}", uri.as_str(), remark.identity);
    Remark { location, identity, origin: Some(remark.location.clone()), ..remark.clone() }
}

/// Every check in the document, and the open ones in other files.
fn remarks(files: &Files, names: &Names, program: &Program, verdicts: &Verdicts) -> Vec<Remark> {
    let report = Report::new(main_name(&program.sources), program, &verdicts.checks, Duration::ZERO);
    let (places, start) = (Places::new(files, &program.sources), job::start_of(&files.uri));
    let warning = |text: &String| Remark::plain(Kind::Warning, start.clone(), text.clone());
    let mut remarks: Vec<Remark> = verdicts.warnings.iter().map(warning).collect();
    for (finding, check) in report.findings.iter().zip(&verdicts.checks) {
        if !is_in_document(finding.span) && !finding.is_open() {
            continue;
        }
        let remark = verdict(&report, finding, places.location(finding.span).unwrap_or_else(|| start.clone()));
        if !is_in_document(finding.span) && blames_document(program, check) {
            let place = names.only_use_of(&finding.subject, &remark.location);
            remarks.push(copy_at(&remark, place.unwrap_or_else(|| names.way_to(&remark.location.uri))));
        }
        remarks.push(remark);
    }
    remarks
}

fn main_name(sources: &Sources) -> &str {
    &sources.file(FileId::MAIN).name
}

fn is_in_document(span: Span) -> bool {
    span.file == FileId::MAIN
}

fn blames_document(program: &Program, check: &Check) -> bool {
    let mut blamed = program.modules.iter().filter(|module| module.party == check.party);
    blamed.any(|module| module.path.as_ref().is_some_and(|path| path.file == FileId::MAIN))
}

fn verdict(report: &Report, finding: &Finding, location: Location) -> Remark {
    let (kind, example) = match &finding.status {
        Status::Proved => (Kind::Proved, None),
        Status::Assumed => (Kind::Assumed, None),
        Status::Unproved(_) => (Kind::Unproved, None),
        Status::Fails(found) => (Kind::Fails, Some(found).filter(|it| it.unknowns.is_empty() && !it.client.is_empty())),
    };
    let example = example.cloned().map(|found| Example {
        title: finding.brief(),
        client: found.client,
        input: found.input,
        message: found.message,
    });
    let identity = format!("{} {}", kind_name(finding.kind), finding.party_alone());
    Remark { location, kind, identity, message: message(report, finding), origin: None, example }
}

fn message(report: &Report, finding: &Finding) -> String {
    if finding.is_open() {
        let lines =
            [vec![finding.headline(), format!("expected {}", finding.expected)], human::explanation(report, finding)];
        return lines.concat().join("\n");
    }
    let duty =
        if finding.kind == CheckKind::Contract { format!(", the duty of {}", finding.party) } else { String::new() };
    let is_unreached = finding.status == Status::Proved && !finding.is_reached;
    format!("{}{duty}{}", finding.brief(), if is_unreached { "; nothing reaches it" } else { "" })
}
