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
    fn start(depth: u8) -> Server {
        let options = ["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", &format!("800x600x{depth}")];
        let mut process = Command::new("Xvfb").args(options).stdout(Stdio::piped()).spawn().unwrap();
        let mut number = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut number).unwrap();
        Server { process, display: format!(":{}", number.trim()) }
    }

    fn xdotool(&self, line: &str) -> Result<(), String> {
        self.client("xdotool", line)
    }

    fn client(&self, program: &str, line: &str) -> Result<(), String> {
        let ran = run(Command::new(program).env("DISPLAY", &self.display).args(line.split(' ')), "");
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
    let (server, folder) = (Server::start(24), scratch());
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

/// Prints each event, until Escape.
const LISTENER: &str = r#"(require 2htdp/image 2htdp/universe)
(define (note world . event) (displayln event) world)
(big-bang 0
  [name "listener"] [close-on-stop #t] [to-draw (λ (world) (empty-scene 200 100))]
  [on-key (λ (world key) (if (key=? key "escape") (stop-with (void)) (note world 'key key)))]
  [on-release (λ (world key) (note world 'release key))]
  [on-mouse (λ (world x y action) (note world action x y))])"#;

#[test]
fn events_are_rackets() {
    if !is_installed("Xvfb") || !is_installed("xdotool") {
        return;
    }
    let (server, program) = (Server::start(24), Built::from(LISTENER));
    let mut listener = Command::new(program.path());
    listener.env("DISPLAY", &server.display);
    let listening = std::thread::spawn(move || run(&mut listener, ""));
    eventually(|| server.xdotool("search --onlyvisible --name ^listener$"));
    server.xdotool("mousemove 50 60 mousedown 1 mousemove 300 60 mouseup 1 mousemove 50 60").unwrap();
    // The server repeats a key that is held. Code 92 is AltGr, 24 is Q, 77 Num Lock, and 87 the keypad's 1.
    server.xdotool("keydown x sleep 1 keyup x key KP_Add KP_Enter 87 77 87").unwrap();
    server.client("setxkbmap", "-layout de,ru").unwrap();
    server.xdotool("keydown 92 key 24 keyup 92 key Cyrillic_shorti Escape").unwrap();

    let heard = listening.join().unwrap().output;
    let mut keys: Vec<_> = heard.lines().filter_map(|line| line.strip_prefix("(key ")?.strip_suffix(')')).collect();
    keys.dedup();
    assert_eq!(keys, ["x", "add", "numpad-enter", "end", "numpad1", "@", "й"], "{heard}");
    assert_eq!(heard.matches("(release x)").count(), 1, "{heard}");
    assert!(heard.contains("(button-down 50 60)\n(leave 300 60)\n"), "{heard}");
    assert!(!heard.contains("drag") && !heard.contains("button-up"), "{heard}");
}

#[test]
fn a_window_that_cannot_open_says_why() {
    if is_installed("Xvfb") {
        let server = Server::start(8);
        let ran = run(Command::new(shipped("snake")).env("DISPLAY", &server.display), "q");
        assert!(ran.output.starts_with("snake: quit,") && ran.errors.contains("does not have 24-bit colour"), "{ran}");
    }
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
