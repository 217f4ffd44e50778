//! The results of a benchmark, for people and as JSON. Scripts depend on the JSON's fields: add to
//! them, but change none.

use std::time::Duration;

use serde_json::json;

use super::difference::{Cause, Difference};
use super::profile::Remaining;
use super::{Agreement, BASELINE, MODES, Measured, Results};
use crate::report::{counted, duration, json, kind_name};

impl Results {
    fn ratio(&self, mode: &Measured) -> f64 {
        mode.figures().median / self.measured[BASELINE].figures().median
    }
}

pub fn human(results: &Results) -> String {
    let Results { report, measured, agreement, difference, costliest, .. } = results;
    let summary = report.summary();
    let (removed, kept) = (counted(summary.removed, "check"), summary.checks() - summary.removed);
    let mut lines = vec![
        format!("{}: -O removes {removed} and keeps {kept}\n", report.file),
        format!("  {:<14}{:>11}{:>9}{:>13}{:>11}", "mode", "time", "spread", "peak memory", "over -O"),
    ];
    for ((_, _, name), mode) in MODES.iter().zip(measured) {
        let figures = mode.figures();
        let time = duration(Duration::from_secs_f64(figures.median));
        let spread = format!("±{:.1}%", figures.spread * 100.0);
        let megabytes = mode.peak_bytes as f64 / f64::from(1 << 20);
        lines.push(format!("  {name:<14}{time:>11}{spread:>9}{megabytes:>10.1} MB{:>10.2}×", results.ratio(mode)));
    }
    let verdict = match *agreement {
        Agreement::Same => "All modes print the same.".into(),
        Agreement::Varies => "The output changes from run to run, so it was not compared.".into(),
        Agreement::Differs(mode) => format!("THE OUTPUTS DIFFER between `{}` and `{}`.", MODES[0].2, MODES[mode].2),
    };
    lines.push(format!("\nEach time is the median of {} runs. {verdict}", measured[0].seconds.len()));
    lines.extend(difference.iter().flat_map(explanation));
    if !costliest.is_empty() {
        lines.push(format!("\nThe remaining checks that cost most:\n{:>8}{:>14}", "time", "runs"));
    }
    for Remaining { finding, runs, share } in costliest {
        lines.push(format!("{:>7.1}%{runs:>14}  {}  {}", share * 100.0, report.place(finding.span), finding.brief()));
    }
    lines.join("\n") + "\n"
}

fn explanation(Difference { mode, place, cause }: &Difference) -> Vec<String> {
    let names = [MODES[0].2, MODES[*mode].2];
    let mut lines = match place {
        None => vec!["They print the same, but end differently.".into()],
        Some((number, texts)) => {
            let shown = names.iter().zip(texts).map(|(name, text)| match text {
                Some(text) => format!("  {name:<14}{text:?}"),
                None => format!("  {name:<14}(no more output)"),
            });
            std::iter::once(format!("The first difference is in line {number}:")).chain(shown).collect()
        }
    };
    lines.extend(cause.map(|cause| {
        let what = match cause {
            Cause::Violation => "a contract violation",
            Cause::Failure => "the failure of a primitive's check",
        };
        format!("The program handles {what}, which `{}` does not detect.", names[1])
    }));
    lines
}

pub fn json(results: &Results) -> String {
    let Results { report, measured, agreement, difference, busiest, costliest } = results;
    let summary = report.summary();
    let modes = MODES.iter().zip(measured).map(|((_, name, _), mode)| {
        let figures = mode.figures();
        json!({
            "mode": name,
            "millis": figures.median * 1e3,
            "spread": figures.spread,
            "runs": figures.runs,
            "peak_bytes": mode.peak_bytes,
            "ratio": results.ratio(mode),
        })
    });
    let remaining = |check: &Remaining| {
        let (finding, place) = (&check.finding, report.place(check.finding.span));
        json!({
            "runs": check.runs,
            "kind": kind_name(finding.kind),
            "party": finding.party,
            "file": place.file,
            "line": place.line,
            "column": place.column,
            "subject": finding.subject,
            "expected": finding.expected,
        })
    };
    let costliest = costliest.iter().map(|check| {
        let mut fields = remaining(check);
        fields["share"] = check.share.into();
        fields
    });
    let difference = difference.as_ref().map(|Difference { mode, place, cause }| {
        json!({
            "modes": [MODES[0].1, MODES[*mode].1],
            "line": place.as_ref().map(|(number, _)| number),
            "texts": place.as_ref().map(|(_, texts)| texts),
            "handled": cause.map(|cause| match cause {
                Cause::Violation => "contract",
                Cause::Failure => "primitive",
            }),
        })
    });
    json::line(&json!({
        "file": report.file,
        "checks": {"removed": summary.removed, "kept": summary.checks() - summary.removed},
        "outputs": match agreement {
            Agreement::Same => "same",
            Agreement::Varies => "varying",
            Agreement::Differs(_) => "different",
        },
        "modes": modes.collect::<Vec<_>>(),
        "busiest": busiest.iter().map(remaining).collect::<Vec<_>>(),
        "costliest": costliest.collect::<Vec<_>>(),
        "difference": difference,
    }))
}
