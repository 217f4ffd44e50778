//! The report as one line of JSON. Scripts depend on these fields: add to them, but change none.

use scvc_verifier::{Counterexample, Status};
use serde::Serialize;

use super::{Finding, Report, kind_name};

#[derive(Serialize)]
struct FileJson<'r> {
    file: &'r str,
    millis: f64,
    summary: SummaryJson,
    checks: Vec<CheckJson<'r>>,
}

#[derive(Serialize)]
struct SummaryJson {
    checks: usize,
    proved: usize,
    fails: usize,
    unproved: usize,
    assumed: usize,
    skipped: usize,
    unreached: usize,
    baselined: usize,
}

#[derive(Serialize)]
struct CheckJson<'r> {
    kind: &'static str,
    party: &'r str,
    file: String,
    line: u32,
    column: u32,
    subject: &'r str,
    expected: &'r str,
    reached: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    baselined: bool,
    #[serde(flatten)]
    status: StatusJson<'r>,
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
enum StatusJson<'r> {
    Proved,
    Fails { counterexample: CounterexampleJson<'r> },
    Unproved { reason: &'r str },
    Skipped { reason: &'r str },
    Assumed,
}

#[derive(Serialize)]
struct CounterexampleJson<'r> {
    client: &'r str,
    #[serde(skip_serializing_if = "Option::is_none")]
    input: Option<&'r str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unknowns: Vec<UnknownJson<'r>>,
    message: &'r str,
}

#[derive(Serialize)]
struct UnknownJson<'r> {
    name: &'r str,
    value: &'r str,
}

pub fn render(report: &Report) -> String {
    let summary = report.summary();
    line(&FileJson {
        file: &report.file,
        millis: report.elapsed.as_micros() as f64 / 1e3,
        summary: SummaryJson {
            checks: summary.checks(),
            proved: summary.proved,
            fails: summary.fails,
            unproved: summary.unproved,
            assumed: summary.assumed,
            skipped: summary.skipped,
            unreached: summary.unreached,
            baselined: summary.in_baseline,
        },
        checks: report.findings.iter().map(|finding| check(report, finding)).collect(),
    })
}

/// A record as one line of JSON.
pub fn line(record: &impl Serialize) -> String {
    serde_json::to_string(record).expect("records have only strings as keys") + "\n"
}

fn check<'r>(report: &Report, finding: &'r Finding) -> CheckJson<'r> {
    let place = report.place(finding.span);
    CheckJson {
        kind: kind_name(finding.category()),
        party: &finding.party,
        file: place.file,
        line: place.line,
        column: place.column,
        subject: &finding.subject,
        expected: &finding.expected,
        reached: finding.is_reached,
        baselined: finding.is_in_baseline,
        status: match &finding.status {
            Status::Proved => StatusJson::Proved,
            Status::Fails(found) => StatusJson::Fails { counterexample: counterexample(found) },
            Status::Unproved(reason) if finding.is_skipped => StatusJson::Skipped { reason },
            Status::Unproved(reason) => StatusJson::Unproved { reason },
            Status::Assumed => StatusJson::Assumed,
        },
    }
}

fn counterexample(found: &Counterexample) -> CounterexampleJson<'_> {
    CounterexampleJson {
        client: &found.client,
        input: found.input.as_deref(),
        unknowns: found.unknowns.iter().map(|(name, value)| UnknownJson { name, value }).collect(),
        message: &found.message,
    }
}
