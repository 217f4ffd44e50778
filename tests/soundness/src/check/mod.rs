//! The ways to run a subject, which must all agree.

mod audit;
mod native;
mod process;
mod racket;
mod residual;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use scvc_core::Program;
use scvc_verifier::{Config, Verdicts, counterexample};

use crate::{Count, Subject, Tally};

/// The evaluator's steps for the clients of one program.
const ATTACK_STEPS: u64 = 100_000;

/// How hard the verifier tries. Less than the usual treats a small program as a large one is treated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effort {
    #[default]
    Usual,
    Budget(u64),
    Simple,
}

/// What to do besides checking the verdicts on the evaluator, which is always done.
#[derive(Clone, Debug, Default)]
pub struct Net {
    pub effort: Effort,
    /// Verify the modules open, and search for a client that makes a proved check fail.
    pub clients: bool,
    /// Build with this command, and run the binaries.
    pub scvc: Option<PathBuf>,
    /// Build only with `-O`, and not monitored and with `--audit` as well. That costs a third as much.
    pub only_optimised: bool,
    pub racket: bool,
    /// Write the residuals with this command, and run them beside the original under Racket.
    pub residuals: Option<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct Disagreement {
    /// What sort of fault it is. Shrinking keeps this.
    pub kind: &'static str,
    pub detail: String,
    /// The input that shows it, unless any does.
    pub input: Option<String>,
}

type Agreed<T = ()> = Result<T, Disagreement>;

impl Disagreement {
    fn new(kind: &'static str, detail: impl ToString) -> Self {
        Disagreement { kind, detail: detail.to_string(), input: None }
    }

    fn on(self, input: &str) -> Self {
        Disagreement { input: Some(input.into()), ..self }
    }
}

impl From<std::io::Error> for Disagreement {
    fn from(error: std::io::Error) -> Self {
        Disagreement::new("the net cannot work", error)
    }
}

impl Net {
    pub fn examine(&self, subject: &Subject, tally: &mut Tally) -> Agreed {
        catch_unwind(AssertUnwindSafe(|| self.run_all(subject, tally))).unwrap_or_else(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Disagreement::new("scvc panics", message.unwrap_or_default()))
        })
    }

    fn run_all(&self, subject: &Subject, tally: &mut Tally) -> Agreed {
        let program = subject.expand().map_err(|rejected| Disagreement::new("the program is refused", rejected))?;
        tally.add(Count::OnTightBudget, self.effort != Effort::Usual);
        let outcomes = audit::check(subject, &program, &self.verify(&program, true)?, tally)?;
        if self.clients {
            tally.add(Count::Attacked, true);
            self.attack(&program)?;
            // A file answers for what clients do to it only when it is the one that is verified.
            for (name, _) in subject.files().skip(1) {
                subject.expand_file(name).map_or(Ok(()), |library| self.attack(&library))?;
            }
        }
        if let Some(scvc) = self.scvc.as_ref().filter(|_| native::can_build(&program)) {
            native::check(scvc, self.only_optimised, subject, &outcomes, tally)?;
        }
        if self.racket && subject.portable {
            racket::check(subject, &outcomes, tally)?;
        }
        self.residuals.iter().try_for_each(|scvc| residual::check(scvc, subject, &outcomes, tally))
    }

    fn verify(&self, program: &Program, closed: bool) -> Agreed<Verdicts> {
        let usual = Config { closed, counterexamples: false, ..Config::default() };
        let options = match self.effort {
            Effort::Usual => usual,
            Effort::Budget(budget) => Config { budget, ..usual },
            Effort::Simple => Config { simple: true, ..usual },
        };
        let verdicts = scvc_verifier::verify_with(program, &options);
        match verdicts.warnings.first() {
            Some(warning) => Err(Disagreement::new("the verifier warns", warning)),
            None => Ok(verdicts),
        }
    }

    fn attack(&self, program: &Program) -> Agreed {
        let verdicts = self.verify(program, false)?;
        let options = Config { search_budget: ATTACK_STEPS, ..Config::default() };
        let Some(found) = counterexample::refute(program, &options, &verdicts) else { return Ok(()) };
        let (file, input) = (&program.sources.files()[0].path, found.input.unwrap_or_default());
        let detail = format!("{}\nclient of {file}: {}\ninput: {input}", found.message, found.client);
        Err(Disagreement::new("a client makes a proved check fail", detail))
    }

    /// The cheapest nets first, and this one last.
    pub(crate) fn narrowings(&self) -> [Net; 4] {
        let none = || Net { effort: self.effort, only_optimised: self.only_optimised, ..Net::default() };
        [none(), Net { clients: self.clients, ..none() }, Net { scvc: self.scvc.clone(), ..none() }, self.clone()]
    }
}
