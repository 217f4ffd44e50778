//! What `scvc verify` tells its user. One [`Report`] feeds the human, JSON and SARIF forms, so they
//! cannot disagree.

mod digest;
pub mod human;
pub mod json;
pub mod sarif;
pub mod source;

use std::path::PathBuf;
use std::time::Duration;

use scvc_core::Program;
use scvc_core::source::{Place, Sources, Span};
use scvc_verifier::{Check, CheckKind, Status};

pub use self::digest::Digest;
use crate::paths;

/// The verdicts on one file.
#[derive(Clone, Debug)]
pub struct Report {
    /// The path as the user gave it.
    pub file: String,
    pub sources: Sources,
    /// From reading the file to the last verdict.
    pub elapsed: Duration,
    pub findings: Vec<Finding>,
    /// What the user should know besides, such as that a budget ended.
    pub warnings: Vec<String>,
    /// Whether the file was expanded only in part, with Racket's help.
    pub is_partial: bool,
}

/// A check and its verdict.
#[derive(Clone, Debug)]
pub struct Finding {
    pub kind: CheckKind,
    /// Who would be blamed.
    pub party: String,
    pub span: Span,
    /// The name under contract, or the operation.
    pub subject: String,
    pub expected: String,
    pub status: Status,
    pub is_reached: bool,
    /// Whether it stays at run time, as even a proved one may.
    pub is_kept: bool,
    /// Whether it is unproved because scvc could not see the code.
    pub is_skipped: bool,
    /// Whether it asks that a function ends. See [`Finding::category`].
    pub is_termination: bool,
    /// Whether it is open, but accepted for now.
    pub is_in_baseline: bool,
}

/// The kinds of check as reports name them. The released [`CheckKind`] cannot gain a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Category {
    Contract,
    Primitive,
    Termination,
}

/// What is the same of one check in the reports on all the files that reach it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Identity {
    file: PathBuf,
    range: [u32; 2],
    category: Category,
    party: String,
}

/// How many checks have each status.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    pub proved: usize,
    pub fails: usize,
    pub unproved: usize,
    pub assumed: usize,
    pub skipped: usize,
    /// Those of the proved checks that nothing reaches.
    pub unreached: usize,
    /// Those of the proved checks that `-O` leaves out.
    pub removed: usize,
    /// Those of the open checks that the baseline lists.
    pub in_baseline: usize,
}

impl Report {
    pub fn new(file: &str, program: &Program, checks: &[Check], elapsed: Duration) -> Report {
        let finding = |check: &Check| Finding {
            kind: check.kind,
            party: program[check.party].name.clone(),
            span: check.span,
            subject: check.subject.clone(),
            expected: check.expected.clone(),
            status: check.status.clone(),
            is_reached: check.is_reached,
            is_kept: check.is_kept,
            is_skipped: check.is_skipped,
            is_termination: check.is_termination,
            is_in_baseline: false,
        };
        let findings = checks.iter().map(finding).collect();
        let (sources, is_partial) = (program.sources.clone(), !program.unseen.files.is_empty());
        Report { file: file.into(), sources, elapsed, findings, warnings: Vec::new(), is_partial }
    }

    pub fn summary(&self) -> Summary {
        Summary::of(&self.findings)
    }

    /// The findings that fail or are unproved, but for those in the baseline.
    pub fn open(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.is_open() && !finding.is_in_baseline)
    }

    pub fn identity(&self, finding: &Finding) -> Identity {
        finding.identity(paths::real(&self.sources.file(finding.span.file).path))
    }

    /// The place of `span`, with a path that opens from where scvc was run.
    pub fn place(&self, span: Span) -> Place {
        Place { file: self.sources.file(span.file).path.clone(), ..self.sources.place(span) }
    }
}

impl Finding {
    pub fn is_open(&self) -> bool {
        matches!(self.status, Status::Fails(_) | Status::Unproved(_))
    }

    pub fn category(&self) -> Category {
        if self.is_termination { Category::Termination } else { self.kind.into() }
    }

    fn identity(&self, file: PathBuf) -> Identity {
        Identity {
            file,
            range: [self.span.start, self.span.end],
            category: self.category(),
            party: self.party_alone().into(),
        }
    }

    /// The party without the folders, which depend on the file that was named.
    pub fn party_alone(&self) -> &str {
        self.party.rsplit('/').next().unwrap_or_default()
    }

    /// What is checked, in a few words on one line.
    pub fn brief(&self) -> String {
        let expected = self.expected.split_whitespace().collect::<Vec<_>>().join(" ");
        match self.category() {
            Category::Contract => format!("{expected} for {}", self.subject),
            Category::Primitive => format!("{expected} in {}", self.subject),
            Category::Termination => format!("{expected} of {}", self.subject),
        }
    }

    /// The verdict in one line.
    pub fn headline(&self) -> String {
        let Finding { party, subject, .. } = self;
        match (self.kind, &self.status) {
            _ if self.is_skipped => format!("skipped `{subject}` in {party}"),
            _ if self.is_termination => format!("cannot prove that `{subject}` ends in {party}"),
            (CheckKind::Contract, Status::Fails(_)) => format!("{party} breaks the contract on `{subject}`"),
            (CheckKind::Primitive, Status::Fails(_)) => format!("`{subject}` fails in {party}"),
            (CheckKind::Contract, _) => format!("cannot prove that {party} keeps the contract on `{subject}`"),
            (CheckKind::Primitive, _) => format!("cannot prove that `{subject}` succeeds in {party}"),
        }
    }
}

impl From<CheckKind> for Category {
    fn from(kind: CheckKind) -> Category {
        match kind {
            CheckKind::Contract => Category::Contract,
            CheckKind::Primitive => Category::Primitive,
        }
    }
}

impl Summary {
    pub fn of<'f>(findings: impl IntoIterator<Item = &'f Finding>) -> Summary {
        let mut summary = Summary::default();
        for finding in findings {
            summary.in_baseline += usize::from(finding.is_in_baseline);
            match finding.status {
                Status::Proved => {
                    summary.proved += 1;
                    summary.unreached += usize::from(!finding.is_reached);
                    summary.removed += usize::from(!finding.is_kept);
                }
                Status::Fails(_) => summary.fails += 1,
                Status::Unproved(_) if finding.is_skipped => summary.skipped += 1,
                Status::Unproved(_) => summary.unproved += 1,
                Status::Assumed => summary.assumed += 1,
            }
        }
        summary
    }

    pub fn checks(self) -> usize {
        self.proved + self.open() + self.assumed
    }

    pub fn open(self) -> usize {
        self.fails + self.unproved + self.skipped
    }
}

/// The word for a kind of check in the JSON and SARIF forms.
pub fn kind_name(kind: impl Into<Category>) -> &'static str {
    match kind.into() {
        Category::Contract => "contract",
        Category::Primitive => "primitive",
        Category::Termination => "termination",
    }
}

/// A number with its noun, as in "1 check" and "2 checks".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A time in the unit that suits it.
pub fn duration(elapsed: Duration) -> String {
    match elapsed.as_secs_f64() {
        seconds if seconds >= 1.0 => format!("{seconds:.2} s"),
        seconds => format!("{:.1} ms", seconds * 1e3),
    }
}
