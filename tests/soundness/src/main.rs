//! The command that runs the soundness net.

use std::io::{Write, stdout};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread::{Scope, ScopedJoinHandle, available_parallelism, scope};

use clap::{Parser, Subcommand};
use scvc_soundness::Effort::{self, Budget, Simple, Usual};
use scvc_soundness::{Count, Hunt, Net, Subject, Tally, generate, generate_invariant, mutate};

const TIGHT_EFFORTS: [Effort; 7] =
    [Simple, Budget(0), Budget(30), Budget(100), Budget(300), Budget(1000), Budget(3000)];

/// Hunts for a program that -O changes, or a proved check that can fail. Each fault is printed as a test.
#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    subjects: Subjects,
    /// Also build with this scvc, and run the binaries
    #[arg(long, global = true, value_name = "PATH")]
    scvc: Option<PathBuf>,
    /// Build only every Nth program
    #[arg(long, global = true, value_name = "N", default_value_t = 1)]
    native_every: usize,
    /// Of the programs that are built, build every Nth monitored and with --audit, besides -O
    #[arg(long, global = true, value_name = "N", default_value_t = 1)]
    all_builds_every: usize,
    /// Verify every Nth program open, and attack it with clients; 0 for none
    #[arg(long, global = true, value_name = "N", default_value_t = 1)]
    clients_every: usize,
    /// Verify every Nth program on a tight budget or with --simple; 0 for none
    #[arg(long, global = true, value_name = "N", default_value_t = 3)]
    tight_every: usize,
    /// Run every Nth generated program under Racket; 0 for none
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    racket_every: usize,
    /// Run every Nth program beside its residuals under Racket, which needs --scvc; 0 for none
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    residuals_every: usize,
    /// Stop after so many disagreements
    #[arg(long, global = true, value_name = "N", default_value_t = 10)]
    stop_after: usize,
    /// How many smaller programs to try for each disagreement
    #[arg(long, global = true, value_name = "N", default_value_t = 2000)]
    shrinking: usize,
    /// How many programs to examine at once; by default, one for each core
    #[arg(long, global = true, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Generate only programs around an invariant: data structures with recursive predicates, and their like
    #[arg(long, global = true)]
    invariants: bool,
    /// The first seed
    #[arg(long, global = true, default_value_t = 0)]
    seed: u64,
}

#[derive(Subcommand)]
enum Subjects {
    /// Examine so many generated programs
    Generated { count: u64 },
    /// Examine so many mutants, taken from these files and folders in turn
    Mutants {
        count: usize,
        #[command(flatten)]
        files: Files,
    },
    /// Examine the programs in these files and folders as they are
    Programs(Files),
    /// Print the generated program of the seed
    Show,
}

#[derive(clap::Args)]
struct Files {
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// The programs' command line. Give paths whole, as each runs in an empty folder
    #[arg(last = true)]
    arguments: Vec<String>,
}

/// Makes a subject. The thread that examines it calls this, since generating is part of the work.
type Job = Box<dyn FnOnce() -> Subject + Send>;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match scope(|scope| spawn(scope, || hunt(&arguments))?.join().expect("the net itself does not panic")) {
        Ok(agreed) => ExitCode::from(u8::from(!agreed)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn spawn<'s, T: Send + 's>(
    scope: &'s Scope<'s, '_>,
    work: impl FnOnce() -> T + Send + 's,
) -> std::io::Result<ScopedJoinHandle<'s, T>> {
    std::thread::Builder::new().stack_size(scvc_syntax::expand::STACK_BYTES).spawn_scoped(scope, work)
}

/// Whether all agreed.
fn hunt(arguments: &Arguments) -> std::io::Result<bool> {
    let (seed, ready) = (arguments.seed, |subject: Subject| -> Job { Box::new(|| subject) });
    let generate = if arguments.invariants { generate_invariant } else { generate };
    let jobs: Box<dyn Iterator<Item = Job> + Send> = match &arguments.subjects {
        Subjects::Generated { count } => {
            Box::new((seed..seed.saturating_add(*count)).map(move |seed| -> Job { Box::new(move || generate(seed)) }))
        }
        Subjects::Mutants { count, files } => Box::new(mutants(&files.read()?, seed).take(*count).map(ready)),
        Subjects::Programs(files) => Box::new(files.read()?.into_iter().map(ready)),
        Subjects::Show => {
            let subject = generate(seed);
            subject.inputs.iter().try_for_each(|input| writeln!(stdout(), ";; stdin: {input}"))?;
            write!(stdout(), "{}", subject.source)?;
            return Ok(true);
        }
    };
    let scvc = arguments.scvc.as_deref().map(|path| path.canonicalize().map_err(naming(path))).transpose()?;
    let (jobs, faults) = (Mutex::new(jobs.enumerate()), AtomicUsize::new(0));
    let next = || jobs.lock().ok()?.next().filter(|_| faults.load(Relaxed) < arguments.stop_after);
    let work = || -> std::io::Result<Tally> {
        let mut hunt = Hunt { shrinking: arguments.shrinking, ..Hunt::default() };
        for (index, job) in std::iter::from_fn(next) {
            if let Some(test) = hunt.examine(&arguments.net(index, scvc.as_ref()), &job()) {
                faults.fetch_add(1, Relaxed);
                writeln!(stdout(), "{test}")?;
            }
        }
        Ok(hunt.tally)
    };
    let threads = arguments.threads.map_or_else(available_parallelism, Ok)?.get();
    let tally: Tally = scope(|scope| {
        let workers = (0..threads).map(|_| spawn(scope, work)).collect::<std::io::Result<Vec<_>>>()?;
        workers.into_iter().map(|worker| worker.join().expect("the net itself does not panic")).sum::<Result<_, _>>()
    })?;
    write!(stdout(), "{tally}")?;
    Ok(tally[Count::Disagreements] == 0)
}

impl Arguments {
    /// The ways to run the subject with this number.
    fn net(&self, index: usize, scvc: Option<&PathBuf>) -> Net {
        let is_due = |every: usize| every > 0 && index.is_multiple_of(every);
        Net {
            effort: if is_due(self.tight_every) { TIGHT_EFFORTS[index % TIGHT_EFFORTS.len()] } else { Usual },
            scvc: scvc.filter(|_| is_due(self.native_every)).cloned(),
            only_optimised: !is_due(self.native_every.saturating_mul(self.all_builds_every)),
            clients: is_due(self.clients_every),
            racket: is_due(self.racket_every),
            residuals: scvc.filter(|_| is_due(self.residuals_every)).cloned(),
        }
    }
}

/// One mutant of each original in turn, leaving out those that are no programs.
fn mutants(originals: &[Subject], seed: u64) -> impl Iterator<Item = Subject> + use<> {
    let mut sources: Vec<_> = originals.iter().map(|original| mutate(original, seed)).collect();
    let round = move || {
        let next = sources.iter_mut().filter_map(|mutants| mutants.find(|mutant| mutant.expand().is_ok()));
        Some(next.collect::<Vec<_>>()).filter(|round| !round.is_empty())
    };
    std::iter::from_fn(round).flatten()
}

impl Files {
    /// Leaves out what scvc refuses, since some tests are meant to be refused.
    fn read(&self) -> std::io::Result<Vec<Subject>> {
        let mut subjects = Vec::new();
        self.paths.iter().try_for_each(|path| collect(path, &mut subjects))?;
        subjects.retain(|subject| subject.expand().is_ok());
        subjects.iter_mut().for_each(|subject| subject.arguments.extend(self.arguments.clone()));
        Ok(subjects)
    }
}

fn collect(path: &Path, subjects: &mut Vec<Subject>) -> std::io::Result<()> {
    if path.metadata().map_err(naming(path))?.is_dir() {
        let mut entries = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
        entries.sort();
        return entries.iter().try_for_each(|entry| collect(entry, subjects));
    }
    if path.extension().is_some_and(|extension| extension == "sch" || extension == "rkt") {
        subjects.extend(Subject::read(path).ok());
    }
    Ok(())
}

fn naming(path: &Path) -> impl Fn(std::io::Error) -> std::io::Error {
    move |error| std::io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}
