//! Playing in a window, on an X server of the test's own.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use scvc_test_tools::is_installed;

use crate::common::run;
use crate::support::{Built, eventually, replay, scratch, shipped};

struct Server {
    process: Child,
    display: String,
}

impl Server {
    fn start() -> Server {
        let options = ["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "800x600x24"];
        let mut process = Command::new("Xvfb").args(options).stdout(Stdio::piped()).spawn().unwrap();
        let mut number = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut number).unwrap();
        Server { process, display: format!(":{}", number.trim()) }
    }

    fn xdotool(&self, line: &str) -> Result<(), String> {
        let ran = run(Command::new("xdotool").env("DISPLAY", &self.display).args(line.split(' ')), "");
        if ran.code == Some(0) { Ok(()) } else { Err(ran.to_string()) }
    }
}

impl Drop for Server {
    /// Lets the server remove its socket, which a forced end would leave behind.
    fn drop(&mut self) {
        Command::new("sh").args(["-c", "kill \"$0\"", &self.process.id().to_string()]).status().ok();
        self.process.wait().ok();
    }
}

#[test]
fn a_window_takes_keys_and_the_mouse() {
    if !is_installed("Xvfb") || !is_installed("xdotool") {
        return;
    }
    let (server, folder) = (Server::start(), scratch());
    let trace = folder.path().join("played.txt");
    let mut game = Command::new(shipped("zombie"));
    game.env("DISPLAY", &server.display).arg("--record").arg(&trace);
    let playing = std::thread::spawn(move || run(&mut game, ""));
    eventually(|| server.xdotool("search --onlyvisible --name ^zombie$"));
    server.xdotool("mousemove 100 120 click 1 key Left key q").unwrap();

    let played = playing.join().unwrap();
    assert!(played.output.starts_with("zombie: quit,"), "{played}");
    let events = std::fs::read_to_string(&trace).unwrap();
    assert!(events.contains("(on-mouse 100 120 \"button-down\")") && events.contains("(on-key \"left\")"), "{events}");
    assert_eq!(replay(shipped("zombie"), &trace).output, played.output);
}

#[test]
fn only_a_program_that_opens_a_display_links_one() {
    let mentions = |executable: &std::path::Path, text: &str| {
        std::fs::read(executable).unwrap().windows(text.len()).any(|part| part == text.as_bytes())
    };
    let plain = Built::from("(displayln 1)");
    let measuring = Built::from("(require 2htdp/image) (image-width (circle 3 'solid 'red))");
    for sign in ["WM_DELETE_WINDOW", "DejaVu", "\x1b[?1049h"] {
        assert!(mentions(shipped("snake"), sign), "{sign:?}");
        assert!(!mentions(&plain.path(), sign) && !mentions(&measuring.path(), sign), "{sign:?}");
    }
    assert!(!mentions(shipped("snake"), "libX11") && !mentions(shipped("snake"), "libxcb"));
}
