//! Writing to the user, without a panic when nobody listens.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::stop::Stop;

/// Work that ends sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// Writes a command's result to standard output. A reader that has seen enough is no error.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Stop> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Stop::Tool(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error. There is nowhere to report a failure of that.
pub fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| say(&format!("warning: {warning}\n")));
}

/// How much of some work is done. It is drawn only on a terminal, and only once the work has taken long.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn step(&self) {
        self.0.inc(1);
    }

    /// Takes the bar off the screen while `write` runs.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        self.0.suspend(write)
    }
}

/// Runs `work`, and shows a terminal that `activity` is going on if it takes long.
pub fn with_progress<T>(activity: &str, work: impl FnOnce() -> T) -> T {
    with_progress_bar(activity, 1, |_| work())
}

/// The same, for work of so many steps.
pub fn with_progress_bar<T>(activity: &str, steps: usize, work: impl FnOnce(&Progress) -> T) -> T {
    let template =
        if steps > 1 { "{spinner} {msg} {wide_bar} {pos}/{len} {elapsed}" } else { "{spinner} {wide_msg} {elapsed}" };
    let bar = ProgressBar::with_draw_target(Some(steps as u64), ProgressDrawTarget::hidden());
    let bar = bar.with_style(ProgressStyle::with_template(template).expect("a valid template"));
    let progress = Progress(bar.with_message(activity.to_owned()));
    if !io::stderr().is_terminal() {
        return work(&progress);
    }
    let (working, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let bar = &progress.0;
        scope.spawn(move || {
            if finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                while finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    bar.tick();
                }
            }
            bar.finish_and_clear();
        });
        let _working = working;
        work(&progress)
    })
}
