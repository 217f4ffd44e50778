//! The remaining checks that ran most often, from a run of a build that counts them.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use scvc_core::Program;
use scvc_core::source::Span;

use super::subject::{Subject, cannot_run};
use crate::command::executable::Nameless;
use crate::command::scratch::Scratch;
use crate::command::stop::Stop;
use crate::pipeline::Plain;
use crate::report::{Finding, Report};

const MOST_NAMED: usize = 10;

/// The first open check at a place in the source, and the runs of all that are there.
pub struct BusyCheck {
    pub finding: Finding,
    pub runs: u64,
}

pub fn find(subject: &Subject, counting: &Plain, report: &Report) -> Result<Vec<BusyCheck>, Stop> {
    let counts = Scratch::new().map_err(cannot_run)?;
    subject.run(&Nameless::link(&counting.object()?)?, Some(&counts))?;
    let mut runs = runs_by_span(counting.program(), &counts.text().map_err(cannot_run)?);
    let busy = |finding: &Finding| Some(BusyCheck { runs: runs.remove(&finding.span)?, finding: finding.clone() });
    let mut busiest: Vec<_> = report.open().filter_map(busy).collect();
    busiest.sort_by_key(|check| Reverse(check.runs));
    busiest.truncate(MOST_NAMED);
    Ok(busiest)
}

/// `counts` has a line `site check count` for each check that ran.
fn runs_by_span(program: &Program, counts: &str) -> FxHashMap<Span, u64> {
    let mut runs = FxHashMap::default();
    for line in counts.lines() {
        let numbers: Vec<u64> = line.split(' ').filter_map(|number| number.parse().ok()).collect();
        if let [site, _, count] = numbers[..]
            && let Some(site) = program.sites.get(site as usize)
        {
            *runs.entry(site.span).or_default() += count;
        }
    }
    runs
}
