//! Verifying files, each as a program of its own, on all cores.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Instant;

use scvc_core::Program;
use scvc_core::source::Span;
use scvc_syntax::expand::{self, Entry, Faulty, Loader};
use scvc_verifier::Config;

use crate::cache::{Cache, Recorder};
use crate::disk::Disk;
use crate::racket::Racket;
use crate::report::Report;
use crate::{cores, isolate, paths};

/// Why a file has no verdicts.
#[derive(Clone, Debug)]
pub enum Failure {
    /// It is wrong, or uses what scvc lacks.
    Rejected(Box<Faulty>),
    /// A file or a folder cannot be listed, read or copied.
    Path(String),
    /// Racket was asked about it, and has refused it or given no answer.
    Racket(String),
    /// scvc itself is wrong.
    Fault(String),
}

impl Failure {
    /// Whether the file uses something that Racket has and scvc lacks.
    pub fn is_refusal(&self) -> bool {
        matches!(self, Failure::Rejected(faulty) if faulty.diagnostics().any(expand::is_refusal))
    }
}

/// The failures of a run, without the faults that an earlier one has shown.
#[derive(Default)]
pub struct Failures {
    pub all: Vec<Failure>,
    seen: BTreeSet<(PathBuf, u32, String)>,
}

impl Failures {
    /// Gives what is new of a failure.
    pub fn add(&mut self, mut failure: Failure) -> Option<&Failure> {
        if let Failure::Rejected(faulty) = &mut failure {
            let place = |span: Span| (paths::real(&faulty.first.sources.file(span.file).path), span.start);
            let mut new = faulty.diagnostics().filter(|fault| {
                fault.span.map(place).is_none_or(|(file, start)| self.seen.insert((file, start, fault.message.clone())))
            });
            (faulty.first.diagnostic, faulty.others) = (new.next()?.clone(), new.cloned().collect());
        }
        self.all.push(failure);
        self.all.last()
    }
}

/// Expands a file. Racket is asked only if scvc cannot do that alone.
pub fn load(file: &str, entry: Entry, loader: &dyn Loader, racket: Option<&Racket>) -> Result<Program, Failure> {
    match (expand::load_entry(file, entry, loader), racket) {
        (Ok(program), _) => Ok(program),
        // Racket takes only what starts as a module does, and could add nothing about another file.
        (Err(faulty), Some(racket)) if may_be_module(&faulty) => racket.load(file, entry, loader),
        (Err(faulty), _) => Err(Failure::Rejected(faulty)),
    }
}

fn may_be_module(faulty: &Faulty) -> bool {
    let named = faulty.first.sources.files().first();
    named.is_some_and(|file| file.path.ends_with(".rkt") || file.text.contains("#lang"))
}

fn verify_file(file: &str, options: &Config, loader: &dyn Loader, racket: Option<&Racket>) -> Result<Report, Failure> {
    let start = Instant::now();
    let work = || {
        let program = load(file, Entry::Main, loader, racket)?;
        let verdicts = scvc_verifier::verify_with(&program, options);
        Ok(Report { warnings: verdicts.warnings, ..Report::new(file, &program, &verdicts.checks, start.elapsed()) })
    };
    isolate::catch(work).unwrap_or_else(|panic| Err(Failure::Fault(format!("while verifying {file}: {panic}"))))
}

/// What a run verifies each of its files with.
#[derive(Clone, Copy)]
pub struct Setting<'s> {
    pub options: &'s Config,
    pub cache: Option<&'s Cache>,
    pub racket: Option<&'s Racket>,
}

/// What Racket has helped with is not cached: its macros may read any file, and the environment.
fn verify_or_recall(file: &str, Setting { options, cache, racket }: Setting) -> Result<Report, Failure> {
    let Some(slot) = cache.and_then(|cache| cache.slot(file, options, &Disk)) else {
        return verify_file(file, options, &Disk, racket);
    };
    slot.recall(&Disk).map(Ok).unwrap_or_else(|| {
        let recorder = Recorder::new(&Disk);
        let report = verify_file(file, options, &recorder, racket)?;
        if !report.is_partial {
            slot.store(recorder, &report);
        }
        Ok(report)
    })
}

/// Gives each outcome to `receive`, in the order of the files. `finished` hears of each as soon as it is done.
pub fn verify_all(
    files: &[Result<String, String>],
    setting: Setting,
    finished: &(dyn Fn() + Sync),
    receive: impl FnMut(Result<Report, Failure>),
) {
    let outcome_of = |file: &Result<String, String>| {
        let file = file.as_ref().map_err(|cause| Failure::Path(cause.clone()))?;
        isolate::on_large_stack(|| verify_or_recall(file, setting)).map_err(Failure::Fault)?
    };
    let work = |file: &Result<String, String>| {
        let outcome = outcome_of(file);
        finished();
        outcome
    };
    cores::each(files, work, receive)
}
