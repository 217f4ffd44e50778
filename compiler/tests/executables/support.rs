//! Building programs for these tests, and waiting for what they do.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::common::{Ran, run, scvc};

pub const GAMES: [&str; 3] = ["snake", "tetris", "zombie"];

pub fn games_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../bench-games")
}

pub fn source_of(game: &str) -> PathBuf {
    games_folder().join(format!("{game}.sch"))
}

pub fn trace_of(game: &str) -> PathBuf {
    games_folder().join(format!("traces/{game}.txt"))
}

pub fn scratch() -> TempDir {
    TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).expect("a folder can be made")
}

pub fn build(source: &Path, flags: &[&str], executable: &Path) {
    let built = run(scvc().arg("build").arg(source).args(flags).arg("-o").arg(executable), "");
    assert_eq!(built.code, Some(0), "{built}");
}

/// A game as it is shipped. Each is built once.
pub fn shipped(game: &str) -> &'static Path {
    static BUILT: [OnceLock<PathBuf>; 3] = [const { OnceLock::new() }; 3];
    BUILT[GAMES.iter().position(|&name| name == game).expect("it is a game")].get_or_init(|| {
        let executable = Path::new(env!("CARGO_TARGET_TMPDIR")).join(game);
        build(&source_of(game), &["-O"], &executable);
        executable
    })
}

/// A command that finds no display, whatever the tests are run under.
pub fn headless(program: impl AsRef<Path>) -> Command {
    let mut command = Command::new(program.as_ref());
    command.env_remove("DISPLAY");
    command
}

pub fn replay(executable: &Path, trace: &Path) -> Ran {
    run(headless(executable).arg("--replay").arg(trace), "")
}

/// A program built with `-O` from its text, in a folder of its own.
pub struct Built {
    pub folder: TempDir,
}

impl Built {
    pub fn from(text: &str) -> Built {
        let built = Built { folder: scratch() };
        let source = built.folder.path().join("program.sch");
        std::fs::write(&source, text).expect("the program can be written");
        build(&source, &["-O"], &built.path());
        built
    }

    pub fn path(&self) -> PathBuf {
        self.folder.path().join("program")
    }

    /// Runs a line of shell in its folder, where the program is `./program`.
    pub fn shell(&self, line: &str) -> Ran {
        // The limit on time also ends a program that outlives its shell.
        run(headless("sh").args(["-c", &format!("ulimit -t 60; {line}")]).current_dir(&self.folder), "")
    }
}

/// Repeats `look` until it gives `Ok`. Its `Err` says what it saw instead.
pub fn eventually<T>(mut look: impl FnMut() -> Result<T, String>) -> T {
    let deadline = Instant::now() + Duration::from_secs(120);
    loop {
        match look() {
            Ok(found) => return found,
            Err(seen) => assert!(Instant::now() < deadline, "gave up waiting: {seen}"),
        }
        std::thread::sleep(Duration::from_millis(50));
    }
}
