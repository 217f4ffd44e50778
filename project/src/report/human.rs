//! The report for people: each open check with its source line, then one line of totals.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use codespan_reporting::diagnostic::Severity;
use scvc_verifier::{Counterexample, Status};

use super::source::{Colour, Message};
use super::{Digest, Finding, Report, Summary, counted, duration};

/// The last line calls all the files `subject`.
pub fn render(digest: &Digest, subject: &str, elapsed: Duration, colour: Colour) -> String {
    let draw = |(report, finding): (&Report, &Finding)| {
        let severity = if matches!(finding.status, Status::Fails(_)) { Severity::Error } else { Severity::Warning };
        message(report, finding, severity).draw(&report.sources, colour)
    };
    let seen = digest.open().filter(|(_, finding)| !finding.is_skipped).map(draw);
    skipped_lines(digest).chain(seen).chain([totals(digest.summary(), subject, elapsed)]).collect()
}

/// There may be hundreds, and none shows a fault, so those of one file with one reason share a line.
fn skipped_lines(digest: &Digest) -> impl Iterator<Item = String> {
    let mut groups = BTreeMap::new();
    for (report, finding) in digest.open().filter(|(_, finding)| finding.is_skipped) {
        let place = report.place(finding.span);
        groups.entry((place.file.clone(), explanation(report, finding).concat())).or_insert((place, 0)).1 += 1;
    }
    let lines: BTreeSet<_> = groups.into_iter().map(|((_, reason), (place, count))| (place, reason, count)).collect();
    lines.into_iter().map(|(place, reason, count)| {
        let more = if count > 1 { format!(" (and {})", counted(count - 1, "more check")) } else { String::new() };
        format!("skipped: {place}{more}: {reason}\n")
    })
}

/// What `build -O` says of the checks that were seen to fail.
pub fn warnings(report: &Report, colour: Colour) -> String {
    let failing = report.findings.iter().filter(|finding| matches!(finding.status, Status::Fails(_)));
    failing.map(|finding| message(report, finding, Severity::Warning).draw(&report.sources, colour)).collect()
}

fn message(report: &Report, finding: &Finding, severity: Severity) -> Message {
    Message {
        severity,
        headline: finding.headline(),
        span: Some(finding.span),
        label: format!("expected {}", finding.expected),
        notes: explanation(report, finding),
    }
}

/// Why the check is open, in paragraphs.
pub fn explanation(report: &Report, finding: &Finding) -> Vec<String> {
    match &finding.status {
        Status::Fails(counterexample) => steps_to_fail(&report.file, counterexample),
        Status::Unproved(reason) => vec![reason.clone()],
        Status::Proved | Status::Assumed => Vec::new(),
    }
}

fn steps_to_fail(file: &str, counterexample: &Counterexample) -> Vec<String> {
    let Counterexample { client, input, unknowns, message } = counterexample;
    let mut steps: Vec<_> = unknowns.iter().map(|(name, value)| titled(&format!("let {name} be"), value)).collect();
    steps.extend(input.iter().map(|input| titled("give it this input", input)));
    if !client.is_empty() {
        steps.push(titled(&format!("add this to the end of {file}"), client));
    }
    if !message.is_empty() {
        steps.push(titled("running it gives", message));
    }
    steps
}

fn titled(title: &str, text: &str) -> String {
    text.lines().fold(format!("{title}:"), |paragraph, line| format!("{paragraph}\n    {line}"))
}

fn totals(summary: Summary, subject: &str, elapsed: Duration) -> String {
    let counts = [
        (summary.proved - summary.unreached, "proved"),
        (summary.unreached, "unreached"),
        (summary.fails, "failing"),
        (summary.unproved, "unproved"),
        (summary.skipped, "skipped"),
        (summary.assumed, "assumed"),
    ];
    let parts = counts.iter().filter(|(count, _)| *count > 0).map(|(count, status)| format!(", {count} {status}"));
    let (checks, parts) = (counted(summary.checks(), "check"), parts.collect::<String>());
    let accepted =
        if summary.in_baseline > 0 { format!("; {} in the baseline", summary.in_baseline) } else { String::new() };
    format!("{subject}: {checks}{parts}{accepted} ({})\n", duration(elapsed))
}
