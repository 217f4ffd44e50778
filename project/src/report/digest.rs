//! The reports on several files as one, in which each check appears once.

use std::collections::BTreeMap;

use scvc_verifier::Status;

use super::{Finding, Report, Summary};
use crate::paths;

pub struct Digest<'r> {
    pub reports: &'r [Report],
    /// Each with the report that has the worst verdict on it.
    findings: Vec<(&'r Report, &'r Finding)>,
}

impl<'r> Digest<'r> {
    pub fn of(reports: &'r [Report]) -> Self {
        if let [report] = reports {
            return Digest { reports, findings: report.findings.iter().map(|finding| (report, finding)).collect() };
        }
        let mut worst = BTreeMap::new();
        for report in reports {
            let files: Vec<_> = report.sources.files().iter().map(|file| paths::real(&file.path)).collect();
            for finding in &report.findings {
                let identity = finding.identity(files[finding.span.file.0 as usize].clone());
                let known = worst.entry(identity).or_insert((report, finding));
                if severity(finding) > severity(known.1) {
                    *known = (report, finding);
                }
            }
        }
        Digest { reports, findings: worst.into_values().collect() }
    }

    /// The findings that fail or are unproved, but for those in the baseline.
    pub fn open(&self) -> impl Iterator<Item = (&'r Report, &'r Finding)> {
        self.findings.iter().copied().filter(|(_, finding)| finding.is_open() && !finding.is_in_baseline)
    }

    pub fn summary(&self) -> Summary {
        Summary::of(self.findings.iter().map(|&(_, finding)| finding))
    }
}

/// Among equal verdicts, that of the check's own file wins: its counterexample is the most direct.
fn severity(finding: &Finding) -> (u8, bool) {
    let rank = match finding.status {
        Status::Proved => u8::from(finding.is_reached),
        Status::Assumed => 2,
        Status::Unproved(_) => 3,
        Status::Fails(_) => 4,
    };
    (rank, finding.span.file == scvc_core::source::FileId::MAIN)
}
