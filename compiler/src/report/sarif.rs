//! The reports as one SARIF 2.1.0 log, for code-scanning tools. Each open check is a result.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use scvc_core::source::Span;
use scvc_verifier::{CheckKind, Status};
use serde::Serialize;

use super::{Finding, Report, human, json, kind_name};

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// What must be escaped in the path of a URI.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

#[derive(Serialize)]
struct Log {
    #[serde(rename = "$schema")]
    schema: &'static str,
    version: &'static str,
    runs: [Run; 1],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Run {
    tool: Tool,
    column_kind: &'static str,
    results: Vec<Outcome>,
}

#[derive(Serialize)]
struct Tool {
    driver: Driver,
}

#[derive(Serialize)]
struct Driver {
    name: &'static str,
    version: &'static str,
    rules: [Rule; 2],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Rule {
    id: &'static str,
    short_description: Text,
}

#[derive(Serialize)]
struct Text {
    text: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Outcome {
    rule_id: &'static str,
    level: &'static str,
    message: Text,
    locations: [Location; 1],
    properties: Properties,
}

#[derive(Serialize)]
struct Properties {
    status: &'static str,
    party: String,
    expected: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Location {
    physical_location: PhysicalLocation,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PhysicalLocation {
    artifact_location: Artifact,
    region: Region,
}

#[derive(Serialize)]
struct Artifact {
    uri: String,
}

/// SARIF counts columns from 1.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Region {
    start_line: u32,
    start_column: u32,
    end_line: u32,
    end_column: u32,
}

pub fn render(reports: &[Report]) -> String {
    let rule = |kind, text: &str| Rule { id: kind_name(kind), short_description: Text { text: text.into() } };
    let rules = [
        rule(CheckKind::Contract, "A party may break a contract."),
        rule(CheckKind::Primitive, "An operation may be given a value that it does not accept."),
    ];
    let tool = Tool { driver: Driver { name: "scvc", version: env!("CARGO_PKG_VERSION"), rules } };
    let results = reports.iter().flat_map(|report| report.open().map(|finding| outcome(report, finding))).collect();
    let run = Run { tool, column_kind: "unicodeCodePoints", results };
    json::line(&Log { schema: SCHEMA, version: "2.1.0", runs: [run] })
}

fn outcome(report: &Report, finding: &Finding) -> Outcome {
    let (level, status) = match finding.status {
        Status::Fails(_) => ("error", "fails"),
        _ => ("warning", "unproved"),
    };
    let mut paragraphs = vec![format!("{}: expected {}", finding.headline(), finding.expected)];
    paragraphs.extend(human::explanation(report, finding));
    Outcome {
        rule_id: kind_name(finding.kind),
        level,
        message: Text { text: paragraphs.join("\n") },
        locations: [location(report, finding.span)],
        properties: Properties { status, party: finding.party.clone(), expected: finding.expected.clone() },
    }
}

fn location(report: &Report, span: Span) -> Location {
    let (start, end) = (report.place(span), report.place(Span { start: span.end, ..span }));
    let scheme = if start.file.starts_with('/') { "file://" } else { "" };
    let uri = format!("{scheme}{}", utf8_percent_encode(&start.file, RESERVED));
    let region = Region {
        start_line: start.line,
        start_column: start.column + 1,
        end_line: end.line,
        end_column: end.column + 1,
    };
    Location { physical_location: PhysicalLocation { artifact_location: Artifact { uri }, region } }
}
