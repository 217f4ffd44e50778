//! What the remaining checks do in a run: one `-O` build counts them, and another times those of contracts.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use scvc_core::source::Span;
use scvc_verifier::CheckKind;

use super::subject::{Subject, cannot_run};
use crate::backend::Instrument;
use crate::command::executable::Nameless;
use crate::command::scratch::Scratch;
use crate::command::stop::Stop;
use crate::pipeline::Judged;
use crate::report::{Finding, Report};

const MOST_NAMED: usize = 10;

/// What a comparison and a branch take. No clock can measure a check that short, and most primitives' checks are.
const LEAST_SECONDS: f64 = 0.3e-9;

#[derive(Default)]
pub struct Profile {
    /// How often a contract was broken.
    pub violations: u64,
    /// How often a primitive's check failed.
    pub failures: u64,
    runs: FxHashMap<Span, u64>,
    nanoseconds: FxHashMap<Span, u64>,
}

/// The first check at a place in the source, with the figures of all that are there.
pub struct Remaining {
    pub finding: Finding,
    pub runs: u64,
    /// Of the time of a run.
    pub share: f64,
}

impl Profile {
    pub fn of(subject: &Subject, optimised: &Judged, report: &Report) -> Result<Profile, Stop> {
        let mut kept = report.findings.iter().filter(|finding| finding.is_kept).peekable();
        if kept.peek().is_none() {
            return Ok(Profile::default());
        }
        let mut profile = Profile::taken(subject, optimised, Instrument::Count)?;
        if kept.any(|finding| finding.kind == CheckKind::Contract && profile.runs.contains_key(&finding.span)) {
            profile.nanoseconds = Profile::taken(subject, optimised, Instrument::Time)?.nanoseconds;
        }
        Ok(profile)
    }

    /// Reads the lines that `runtime/src/counts.rs` writes.
    fn taken(subject: &Subject, optimised: &Judged, instrument: Instrument) -> Result<Profile, Stop> {
        let (plain, counts) = (optimised.clone().into_instrumented(instrument), Scratch::new().map_err(cannot_run)?);
        subject.run(&Nameless::link(&plain.object()?)?, Some(&counts))?;
        let mut profile = Profile::default();
        for (what, numbers) in counts.text().map_err(cannot_run)?.lines().filter_map(|line| line.split_once(' ')) {
            let mut numbers = numbers.split(' ').filter_map(|number| number.parse::<u64>().ok());
            let amount = numbers.next().unwrap_or(0);
            match (what, numbers.next().and_then(|site| plain.program().sites.get(site as usize))) {
                ("violations", _) => profile.violations = amount,
                ("failures", _) => profile.failures = amount,
                ("runs", Some(site)) => *profile.runs.entry(site.span).or_default() += amount,
                ("nanoseconds", Some(site)) => *profile.nanoseconds.entry(site.span).or_default() += amount,
                _ => {}
            }
        }
        Ok(profile)
    }

    /// The open checks that ran most often, and the kept checks that cost most in a run of so many seconds.
    pub fn rankings(&self, report: &Report, seconds: f64) -> (Vec<Remaining>, Vec<Remaining>) {
        // The timed run may have been the slower one.
        let whole = seconds.max(self.runs.keys().map(|span| self.seconds_at(span)).sum());
        let mut busiest = self.that_ran(report.open(), whole);
        busiest.sort_by_key(|check| Reverse(check.runs));
        busiest.truncate(MOST_NAMED);
        let mut costliest = self.that_ran(report.findings.iter().filter(|finding| finding.is_kept), whole);
        costliest.sort_by(|one, other| other.share.total_cmp(&one.share));
        costliest.truncate(MOST_NAMED);
        (busiest, costliest)
    }

    fn seconds_at(&self, span: &Span) -> f64 {
        let measured = self.nanoseconds.get(span).map_or(0.0, |&nanoseconds| nanoseconds as f64 / 1e9);
        measured.max(self.runs[span] as f64 * LEAST_SECONDS)
    }

    fn that_ran<'f>(&self, findings: impl Iterator<Item = &'f Finding>, whole: f64) -> Vec<Remaining> {
        let mut unnamed = self.runs.clone();
        let named = |finding: &Finding| {
            let runs = unnamed.remove(&finding.span)?;
            Some(Remaining { finding: finding.clone(), runs, share: self.seconds_at(&finding.span) / whole })
        };
        findings.filter_map(named).collect()
    }
}
