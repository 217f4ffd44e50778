//! The stages of a build, each a type: a loaded [`Program`], one that is [`Judged`], and one that is
//! [`Plain`] enough for the back end.

use std::time::Duration;

use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::Span;
use scvc_core::{Expr, Program, text};
use scvc_project::disk::Disk;
use scvc_syntax::expand::{self, Entry, Faulty, Rejected};
use scvc_verifier::{Options, Verdicts};

use crate::backend::{self, Checks, Fault, Instrument, Object};
use crate::report::Report;
use crate::residual::listing;
use crate::{contracts, control, isolate};

/// The steps that a build spends on looking for counterexamples.
const BRIEF_SEARCH: u64 = 100_000;

/// Which checks a build makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode {
    pub contracts: bool,
    pub primitive_checks: bool,
    /// Whether to verify the program, and leave out the checks that are proved.
    pub verify: bool,
    /// Whether to make the proved checks all the same, as a test of the verifier.
    pub audit: bool,
    /// Whether to look briefly for checks that do fail, so as to warn of them.
    pub warn: bool,
}

impl Mode {
    pub const MONITORED: Mode =
        Mode { contracts: true, primitive_checks: true, verify: false, audit: false, warn: false };
    pub const OPTIMISED: Mode = Mode { verify: true, ..Mode::MONITORED };
    pub const CONTRACTS_OFF: Mode = Mode { contracts: false, ..Mode::MONITORED };
    pub const UNCHECKED: Mode = Mode { primitive_checks: false, ..Mode::CONTRACTS_OFF };
}

/// Reads and expands the program whose main file is at `path`.
pub fn load(path: &str) -> Result<Program, Rejected> {
    expand::load(path, &Disk)
}

/// The same for either entry, and with every fault.
pub fn load_entry(path: &str, entry: Entry) -> Result<Program, Box<Faulty>> {
    expand::load_entry(path, entry, &Disk)
}

/// Refuses a program that would have to run code which it does not contain.
pub fn refuse_unknown_code(program: Program) -> Result<Program, Rejected> {
    let (mut opaque, mut unknown) = (None, None);
    for form in program.modules.iter().filter(|module| module.runs).flat_map(|module| &module.body) {
        form.expr().walk(&mut |expr| match expr {
            Expr::Monitor(monitor, ..) if program[*monitor].opaque => opaque = opaque.or(Some(&program[*monitor])),
            Expr::Unknown(site) => unknown = unknown.or(Some(program[*site].span)),
            _ => {}
        });
    }
    let (message, span) = match (opaque, unknown) {
        (Some(monitor), _) => (format!("`{}` has a contract but no definition", monitor.name), monitor.span),
        (None, Some(span)) => ("this stands for unknown code".into(), span),
        (None, None) => return Ok(program),
    };
    let hint = "a program with unknown parts can be checked by `scvc verify`, but not built";
    let diagnostic = Diagnostic { message, span: Some(span), hint: Some(hint.into()) };
    Err(Rejected { sources: program.sources, diagnostic })
}

/// A program, and which of its checks a build must make.
#[derive(Clone)]
pub struct Judged {
    program: Program,
    /// The written contracts that were taken out of the program.
    stripped: Vec<Span>,
    verdicts: Verdicts,
    is_verified: bool,
    mode: Mode,
}

impl Judged {
    pub fn new(program: Program, mode: Mode) -> Judged {
        Judged::by(scvc_verifier::verify, program, mode)
    }

    /// If `verify` panics, every check is kept and a warning says so.
    pub fn by(verify: impl FnOnce(&Program, &Options) -> Verdicts, mut program: Program, mode: Mode) -> Judged {
        let mut stripped = Vec::new();
        if !mode.contracts {
            stripped = listing::written_contracts(&program);
            contracts::strip(&mut program);
        }
        let (mut verdicts, mut is_verified) = (Verdicts::default(), false);
        if mode.verify {
            let options =
                Options { closed: true, counterexamples: mode.warn, search_budget: BRIEF_SEARCH, ..Options::default() };
            match isolate::catch(|| verify(&program, &options)) {
                Ok(found) => (verdicts, is_verified) = (found, true),
                Err(panic) => {
                    verdicts.warnings.push(format!("every check is kept, after a fault in the verifier: {panic}"));
                }
            }
        }
        Judged { program, stripped, verdicts, is_verified, mode }
    }

    pub fn is_verified(&self) -> bool {
        self.is_verified
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn warnings(&self) -> &[String] {
        &self.verdicts.warnings
    }

    pub fn report(&self, file: &str, elapsed: Duration) -> Report {
        Report::new(file, &self.program, &self.verdicts.checks, elapsed)
    }

    pub fn core_text(&self) -> String {
        text::program(&self.program)
    }

    pub fn residual_text(&self) -> String {
        let findings = self.report("", Duration::ZERO).findings;
        let checks = if self.mode.primitive_checks { &findings[..] } else { &[] };
        let proved = listing::finished_contracts(&self.program, &self.verdicts.residue);
        listing::text(&self.program, &[&proved[..], &self.stripped].concat(), checks)
    }

    pub fn into_plain(self) -> Plain {
        let instrument = if self.mode.audit { Instrument::Audit } else { Instrument::None };
        self.into_instrumented(instrument)
    }

    pub fn into_instrumented(self, instrument: Instrument) -> Plain {
        let Judged { mut program, mut verdicts, mode, .. } = self;
        contracts::lower(&mut program, &verdicts.residue, instrument);
        control::lower(&mut program, &verdicts.residue, &mut verdicts.facts);
        Plain { program, verdicts, mode, instrument }
    }
}

/// A program whose contracts and suspensions have become ordinary code.
pub struct Plain {
    program: Program,
    verdicts: Verdicts,
    mode: Mode,
    instrument: Instrument,
}

impl Plain {
    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn core_text(&self) -> String {
        text::program(&self.program)
    }

    pub fn ir_text(&self) -> String {
        backend::ir_text(&self.input())
    }

    pub fn clif_text(&self) -> Result<String, Fault> {
        backend::clif_text(&self.input())
    }

    pub fn object(&self) -> Result<Object, Fault> {
        backend::object(&self.input())
    }

    fn input(&self) -> backend::Input<'_> {
        let checks = if self.mode.primitive_checks { Checks::Kept(&self.verdicts.residue) } else { Checks::None };
        backend::Input { program: &self.program, checks, facts: &self.verdicts.facts, instrument: self.instrument }
    }
}
