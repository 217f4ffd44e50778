//! The open checks that a project has accepted for now.
//!
//! The file has a line with its version, and then a line of JSON for each check, in sorted order. An entry has no line
//! number: it names the definition around the check, and quotes the check's own first line. Checks that are alike in
//! all that have an entry each.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

use scvc_core::source::Span;
use serde::{Deserialize, Serialize};

use crate::paths;
use crate::report::{Digest, Finding, Report, json};

const FORMAT: &str = "scvc baseline 1";
/// The most characters of a check's code that an entry quotes.
const LONGEST_QUOTE: usize = 120;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub struct Entry {
    /// The path from the baseline's folder.
    pub file: String,
    /// The start of the top-level form that the check is in, such as `define area`.
    #[serde(rename = "in")]
    pub within: String,
    pub check: String,
    pub party: String,
    pub code: String,
    /// Whether only a run with `--termination` has this check.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub termination: bool,
}

pub struct Baseline {
    folder: PathBuf,
    entries: Vec<Entry>,
}

impl Baseline {
    /// The open checks of a run, for a file at `path`.
    pub fn of(digest: &Digest, path: &Path) -> Baseline {
        let folder = folder_of(path);
        let entries = digest.open().map(|(report, finding)| Entry::of(report, finding, &folder)).collect();
        Baseline { folder, entries }
    }

    pub fn is_one(text: &str) -> bool {
        text.trim_start_matches('\u{feff}').starts_with(FORMAT.trim_end_matches(char::is_numeric))
    }

    /// Reads the text of the file at `path`, or says what is wrong with it.
    pub fn parse(text: &str, path: &Path) -> Result<Baseline, String> {
        let text = text.trim_start_matches('\u{feff}');
        let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
        match lines.next() {
            Some((_, first)) if first.trim_end() == FORMAT => {}
            _ if Baseline::is_one(text) => return Err(format!("{} is from a later release of scvc", path.display())),
            _ => return Err(format!("{} is no baseline: it does not start with `{FORMAT}`", path.display())),
        }
        let entry = |(number, line): (usize, &str)| {
            serde_json::from_str(line)
                .map_err(|_| format!("{}:{number}: this is no entry of a baseline", path.display()))
        };
        Ok(Baseline { folder: folder_of(path), entries: lines.map(entry).collect::<Result<_, _>>()? })
    }

    pub fn text(&self) -> String {
        let mut entries: Vec<&Entry> = self.entries.iter().collect();
        entries.sort();
        [format!("{FORMAT}\n")].into_iter().chain(entries.into_iter().map(json::line)).collect()
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Marks the open checks that it lists. Gives the entries that are no longer needed: those left over whose file
    /// was verified, or is gone.
    pub fn apply(&self, reports: &mut [Report]) -> Vec<Entry> {
        let mut unused = BTreeMap::<&Entry, usize>::new();
        self.entries.iter().for_each(|entry| *unused.entry(entry).or_default() += 1);
        let mut listed = BTreeSet::new();
        for (report, finding) in Digest::of(reports).open() {
            if let Some(count @ 1..) = unused.get_mut(&Entry::of(report, finding, &self.folder)) {
                *count -= 1;
                listed.insert(report.identity(finding));
            }
        }
        for report in reports.iter_mut() {
            let is_listed = |finding: &Finding| finding.is_open() && listed.contains(&report.identity(finding));
            let marks: Vec<bool> = report.findings.iter().map(is_listed).collect();
            report.findings.iter_mut().zip(marks).for_each(|(finding, mark)| finding.is_in_baseline = mark);
        }
        let verified: BTreeSet<String> = reports.iter().map(|report| relative(&report.file, &self.folder)).collect();
        unused.retain(|entry, _| verified.contains(&entry.file) || !self.folder.join(&entry.file).exists());
        unused.into_iter().flat_map(|(entry, count)| vec![entry.clone(); count]).collect()
    }
}

impl Entry {
    /// What stays the same of a check while the code around it changes.
    pub fn of(report: &Report, finding: &Finding, folder: &Path) -> Entry {
        let code = report.sources.text(finding.span).lines().next().unwrap_or_default();
        Entry {
            file: relative(&report.sources.file(finding.span.file).path, folder),
            within: enclosing_form(report, finding.span),
            check: finding.brief(),
            party: finding.party_alone().into(),
            code: code.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(LONGEST_QUOTE).collect(),
            termination: finding.is_termination,
        }
    }
}

/// The first two words of the last form before the end of `span`'s line that starts a line.
fn enclosing_form(report: &Report, span: Span) -> String {
    let text = &report.sources.file(span.file).text;
    let start = text.as_bytes()[..text.len().min(span.start as usize + 1)].windows(2).rposition(|two| two == b"\n(");
    let mut words = text[start.unwrap_or(0)..].split(|it: char| it.is_whitespace() || "()[]".contains(it));
    words.by_ref().filter(|word| !word.is_empty()).take(2).collect::<Vec<_>>().join(" ")
}

fn folder_of(baseline: &Path) -> PathBuf {
    let folder = baseline.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::canonicalize(folder).unwrap_or_else(|_| folder.into())
}

fn relative(file: &str, folder: &Path) -> String {
    let file = paths::real(file);
    let shared = file.components().zip(folder.components()).take_while(|(own, other)| own == other).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(file.components().skip(shared)).collect::<PathBuf>().to_string_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_baseline_of_version_1_opens_whole() {
        let sample = include_str!("../samples/baseline-1.txt");
        for saved in [sample.into(), format!("\u{feff}{}\r\n", sample.replace('\n', "\r\n"))] {
            assert_eq!(Baseline::parse(&saved, Path::new("baseline")).unwrap().text(), sample);
        }
    }
}
