//! The reports as one SARIF 2.1.0 log, for code-scanning tools. Each open check is a result, and each file without
//! verdicts a notification.

use std::collections::BTreeMap;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::{Sources, Span};
use scvc_verifier::Status;
use serde_json::{Value, json};

use super::{Category, Digest, Finding, Report, human, kind_name};
use crate::baseline::Entry;
use crate::paths;
use crate::verify::Failure;

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// What must be escaped in the path of a URI.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// Each with its short description, its full one, and advice.
const RULES: [(Category, [&str; 3]); 3] = [
    (
        Category::Contract,
        [
            "A party may break a contract.",
            "scvc found a run that blames this party, or could not prove that there is none.",
            "Run the counterexample, if there is one. Then correct the code, or let the contract say what is true.",
        ],
    ),
    (
        Category::Primitive,
        [
            "An operation may be given a value that it does not accept.",
            "scvc found a run in which this operation fails, or could not prove that there is none.",
            "Run the counterexample, if there is one. Then test the value first, or rule it out by a contract.",
        ],
    ),
    (
        Category::Termination,
        [
            "A recursive function or a loop may never end.",
            "scvc could not prove that every call of this function comes to an end.",
            "Let each round take a part of its data, or move an exact number towards a limit; and say by a contract what the data is.",
        ],
    ),
];

pub fn render(digest: &Digest, failures: &[Failure]) -> String {
    let rules = RULES.map(|(kind, [short, full, help])| {
        json!({
            "id": kind_name(kind),
            "shortDescription": { "text": short },
            "fullDescription": { "text": full },
            "help": { "text": help },
        })
    });
    let (here, mut seen) = (paths::real("."), BTreeMap::<Entry, usize>::new());
    let results = digest.open().map(|(report, finding)| {
        let entry = Entry::of(report, finding, &here);
        let hash = blake3::hash(super::json::line(&entry).as_bytes()).to_hex();
        let occurrence = seen.entry(entry).and_modify(|count| *count += 1).or_insert(1);
        result(report, finding, format!("{}:{occurrence}", &hash[..16]))
    });
    let run = json!({
        "tool": { "driver": { "name": "scvc", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
        "invocations": [{
            "executionSuccessful": failures.is_empty(),
            "toolExecutionNotifications": failures.iter().flat_map(notifications).collect::<Vec<_>>(),
        }],
        "columnKind": "unicodeCodePoints",
        "results": results.collect::<Vec<_>>(),
    });
    super::json::line(&json!({ "$schema": SCHEMA, "version": "2.1.0", "runs": [run] }))
}

/// In SARIF, a single brace starts a placeholder.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}") })
}

fn result(report: &Report, finding: &Finding, fingerprint: String) -> Value {
    let (level, status) = match finding.status {
        Status::Fails(_) => ("error", "fails"),
        _ if finding.is_skipped => ("note", "skipped"),
        _ => ("warning", "unproved"),
    };
    let mut paragraphs = vec![format!("{}: expected {}", finding.headline(), finding.expected)];
    paragraphs.extend(human::explanation(report, finding));
    json!({
        "ruleId": kind_name(finding.category()),
        "level": level,
        "message": message(&paragraphs.join("\n")),
        "locations": [location(&report.sources, finding.span)],
        "partialFingerprints": { "scvcCheck/v1": fingerprint, "primaryLocationLineHash": fingerprint },
        "properties": { "status": status, "party": finding.party, "expected": finding.expected },
    })
}

fn notifications(failure: &Failure) -> Vec<Value> {
    let notification = |text: &str, place: Option<Value>| json!({ "level": "error", "message": message(text), "locations": Vec::from_iter(place) });
    match failure {
        Failure::Rejected(faulty) => {
            let place = |fault: &Diagnostic| fault.span.map(|span| location(&faulty.first.sources, span));
            faulty.diagnostics().map(|fault| notification(&fault.message, place(fault))).collect()
        }
        Failure::Path(text) | Failure::Racket(text) | Failure::Fault(text) => vec![notification(text, None)],
    }
}

/// SARIF counts columns from 1.
fn location(sources: &Sources, span: Span) -> Value {
    let (start, end) = (sources.place(span), sources.place(Span { start: span.end, ..span }));
    let path = sources.file(span.file).path.trim_start_matches("./");
    let scheme = if path.starts_with('/') { "file://" } else { "" };
    json!({ "physicalLocation": {
        "artifactLocation": { "uri": format!("{scheme}{}", utf8_percent_encode(path, RESERVED)) },
        "region": {
            "startLine": start.line,
            "startColumn": start.column + 1,
            "endLine": end.line,
            "endColumn": end.column + 1,
        },
    } })
}
