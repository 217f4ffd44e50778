//! An entry of the cache as it is stored: a line with the format's version and a hash, and a line of JSON.

use std::time::Duration;

use scvc_core::source::{FileId, Sources, Span};
use scvc_verifier::{CheckKind, Counterexample, Status};
use serde::{Deserialize, Serialize};

use crate::report::{Finding, Report, json};

const FORMAT: &str = "scvc verdicts 1";

#[derive(Deserialize, Serialize)]
pub struct Entry {
    pub key: String,
    pub inputs: Vec<Input>,
    file: String,
    /// The path, the name and the text of each.
    sources: Vec<[String; 3]>,
    checks: Vec<Check>,
    warnings: Vec<String>,
}

/// A file that the expander asked for, with a hash of its content or else why it has none.
#[derive(PartialEq, Deserialize, Serialize)]
pub struct Input {
    pub path: String,
    content: Result<String, String>,
}

#[derive(Deserialize, Serialize)]
struct Check {
    is_contract: bool,
    party: String,
    /// The file, the start and the end.
    span: [u32; 3],
    subject: String,
    expected: String,
    #[serde(with = "StoredStatus")]
    status: Status,
    is_reached: bool,
    is_kept: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_termination: bool,
}

#[derive(Deserialize, Serialize)]
#[serde(remote = "Status")]
enum StoredStatus {
    Proved,
    Fails(#[serde(with = "StoredCounterexample")] Counterexample),
    Unproved(String),
    Assumed,
}

#[derive(Deserialize, Serialize)]
#[serde(remote = "Counterexample")]
struct StoredCounterexample {
    client: String,
    input: Option<String>,
    unknowns: Vec<(String, String)>,
    message: String,
}

impl Input {
    pub fn of(path: &str, answer: &Result<Vec<u8>, String>) -> Input {
        let content = answer.as_ref().map(|bytes| blake3::hash(bytes).to_string()).map_err(String::clone);
        Input { path: path.into(), content }
    }
}

fn heading(body: &str) -> String {
    format!("{FORMAT} {}", blake3::hash(body.as_bytes()))
}

impl Entry {
    pub fn new(key: String, inputs: Vec<Input>, report: &Report) -> Entry {
        let check = |finding: &Finding| {
            let Finding { kind, party, span, subject, expected, status, is_reached, is_kept, .. } = finding.clone();
            let (is_contract, span) = (kind == CheckKind::Contract, [span.file.0, span.start, span.end]);
            Check {
                is_contract,
                party,
                span,
                subject,
                expected,
                status,
                is_reached,
                is_kept,
                is_termination: finding.is_termination,
            }
        };
        let sources = report.sources.files().iter().map(|it| [&it.path, &it.name, &it.text].map(String::clone));
        let (file, warnings) = (report.file.clone(), report.warnings.clone());
        Entry {
            key,
            inputs,
            file,
            sources: sources.collect(),
            checks: report.findings.iter().map(check).collect(),
            warnings,
        }
    }

    pub fn parse(text: &str) -> Option<Entry> {
        let (_, body) = text.split_once('\n').filter(|&(first, body)| first == heading(body))?;
        serde_json::from_str(body).ok()
    }

    pub fn text(&self) -> String {
        let body = json::line(self);
        format!("{}\n{body}", heading(&body))
    }

    pub fn into_report(self, elapsed: Duration) -> Report {
        let mut sources = Sources::default();
        self.sources.into_iter().for_each(|[path, name, text]| _ = sources.add(path, name, text));
        let finding = |check: Check| {
            let Check {
                is_contract,
                party,
                span: [file, start, end],
                subject,
                expected,
                status,
                is_reached,
                is_kept,
                is_termination,
            } = check;
            let kind = if is_contract { CheckKind::Contract } else { CheckKind::Primitive };
            let span = Span { file: FileId(file), start, end };
            let (is_skipped, is_in_baseline) = (false, false);
            Finding {
                kind,
                party,
                span,
                subject,
                expected,
                status,
                is_reached,
                is_kept,
                is_skipped,
                is_termination,
                is_in_baseline,
            }
        };
        let findings = self.checks.into_iter().map(finding).collect();
        Report { file: self.file, sources, elapsed, findings, warnings: self.warnings, is_partial: false }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = include_str!("../../samples/verdicts-1.txt");

    #[test]
    fn an_entry_of_version_1_opens_whole() {
        let entry = Entry::parse(SAMPLE).unwrap();
        assert_eq!(entry.text(), SAMPLE);
        assert_eq!(entry.into_report(Duration::ZERO).summary().fails, 1);
    }

    #[test]
    fn a_changed_entry_does_not_open() {
        assert!(Entry::parse(&SAMPLE.replace("Fails", "Proved")).is_none());
        assert!(Entry::parse(&SAMPLE.replace("verdicts 1", "verdicts 2")).is_none());
    }
}
