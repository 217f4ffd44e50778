//! Playing in a terminal, which is a tmux server of the test's own.

use std::path::Path;
use std::process::Command;

use scvc_test_tools::is_installed;
use tempfile::TempDir;

use crate::common::run;
use crate::support::{Built, eventually, headless, shipped};

struct Terminal {
    folder: TempDir,
}

impl Terminal {
    /// Runs the program, and then says how it ended and whether the terminal's modes are as they were.
    fn start(program: &Path) -> Terminal {
        let script = r#"trap : INT; echo before; modes=$(stty -g); "$0"; echo "code $?"
                        [ "$(stty -g)" = "$modes" ] && echo modes kept || echo modes changed; read -r _"#;
        let terminal = Terminal { folder: TempDir::new().unwrap() };
        let session = ["-f", "/dev/null", "new-session", "-d", "-x", "80", "-y", "24", "sh", "-c", script];
        let started = run(terminal.tmux().args(session).arg(program), "");
        assert_eq!(started.code, Some(0), "{started}");
        terminal
    }

    fn tmux(&self) -> Command {
        let mut tmux = headless("tmux");
        tmux.env_remove("TMUX").arg("-u").arg("-S").arg(self.folder.path().join("socket"));
        tmux
    }

    fn press(&self, keys: &[&str]) {
        run(self.tmux().arg("send-keys").args(keys), "");
    }

    /// Gives the screen once it shows the text.
    fn wait_for(&self, text: &str) -> String {
        eventually(|| {
            let screen = run(self.tmux().args(["capture-pane", "-p"]), "").output;
            if screen.contains(text) { Ok(screen) } else { Err(format!("no {text:?} in\n{screen}")) }
        })
    }

    /// Gives the screen once the program has ended and left the terminal as it found it.
    fn wait_for_restored(&self) -> String {
        let screen = self.wait_for("\nmodes ");
        assert!(screen.starts_with("before\n") && screen.contains("modes kept"), "{screen}");
        let state = ["display-message", "-p", "#{alternate_on} #{cursor_flag} #{mouse_any_flag} #{wrap_flag}"];
        assert_eq!(run(self.tmux().args(state), "").output, "0 1 0 1\n");
        screen
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.tmux().arg("kill-server").output().ok();
    }
}

#[test]
fn snake_is_steered_into_a_wall() {
    if is_installed("tmux") {
        let terminal = Terminal::start(shipped("snake"));
        terminal.wait_for("press an arrow");
        terminal.press(&["Up"]);
        terminal.wait_for("GAME OVER");
        terminal.press(&["q"]);
        let screen = terminal.wait_for_restored();
        assert!(screen.contains("snake: quit, score 0, best 0, length 1, head at 4,0\ncode 0"), "{screen}");
    }
}

#[test]
fn control_c_restores_the_terminal() {
    if is_installed("tmux") {
        let terminal = Terminal::start(shipped("zombie"));
        terminal.wait_for("MAKE THEM COLLIDE");
        terminal.press(&["C-c"]);
        assert!(terminal.wait_for_restored().contains("user break\ncode 1"));
    }
}

#[test]
fn blame_restores_the_terminal_and_stays_on_it() {
    if is_installed("tmux") {
        let program = Built::from(
            r#"(module counter racket
                 (provide (contract-out [lower (-> natural? string? natural?)]))
                 (define (lower count key) (sub1 count)))
               (require 'counter 2htdp/image 2htdp/universe)
               (define (draw count) (overlay (text (format "count ~a" count) 16 "black") (empty-scene 640 480)))
               (big-bang 1 [on-key lower] [to-draw draw])"#,
        );
        let terminal = Terminal::start(&program.path());
        terminal.wait_for("count 1");
        terminal.press(&["x"]);
        terminal.wait_for("count 0");
        terminal.press(&["x"]);
        let screen = terminal.wait_for_restored();
        assert!(screen.contains("lower: broke its own contract") && screen.contains("code 1"), "{screen}");
    }
}
