//! The results of a benchmark, for people and as JSON. Scripts depend on the JSON's fields: add to
//! them, but change none.

use std::time::Duration;

use serde_json::json;

use super::{Agreement, MODES, Measured, Results};
use crate::report::{counted, duration, json, kind_name};

/// The index in [`MODES`] of `-O`, which the ratios are taken against.
const BASELINE: usize = 1;

impl Results {
    fn ratio(&self, mode: &Measured) -> f64 {
        mode.figures().median / self.measured[BASELINE].figures().median
    }
}

pub fn human(results: &Results) -> String {
    let Results { report, measured, agreement, busiest } = results;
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
    if !busiest.is_empty() {
        lines.push("\nThe remaining checks that ran most often:".into());
    }
    for check in busiest {
        lines.push(format!("{:>14}  {}  {}", check.runs, report.place(check.finding.span), check.finding.brief()));
    }
    lines.join("\n") + "\n"
}

pub fn json(results: &Results) -> String {
    let Results { report, measured, agreement, busiest } = results;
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
    let busiest = busiest.iter().map(|check| {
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
        "busiest": busiest.collect::<Vec<_>>(),
    }))
}
