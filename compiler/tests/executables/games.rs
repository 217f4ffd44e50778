//! The three games: what is proved of them, and what their traces and keys lead to.

use std::fs;

use crate::common::{run, scvc};
use crate::support::{GAMES, build, games_folder, headless, replay, scratch, shipped, source_of, trace_of};

/// What Racket prints for each game's trace.
pub const SUMMARIES: [&str; 3] = [
    "snake: playing, score 2910, best 2910, length 96, head at 13,5\n",
    "tetris: playing, score 13084, best 13084, rows 41, level 5, blocks 30, piece at 3,3\n",
    "zombie: over, caught 36, best 36, wave 5, walking 14, player at 241.0,320.0\n",
];

/// The checks that `verify --closed` does not prove, as `party: contract`.
fn checks_left(source: &std::path::Path) -> Vec<String> {
    let verified = run(scvc().args(["verify", "--closed", "--format=json"]).arg(source), "");
    let report: serde_json::Value = serde_json::from_str(&verified.output).unwrap_or_else(|_| panic!("{verified}"));
    let checks = report["checks"].as_array().expect("there is a list of checks");
    let left = checks.iter().filter(|check| check["status"] != "proved");
    left.map(|check| format!("{}: {}", check["party"].as_str().unwrap_or_default(), check["expected"])).collect()
}

#[test]
fn every_check_is_proved() {
    for game in GAMES {
        assert_eq!(checks_left(&source_of(game)), [""; 0], "{game}");
    }
}

#[test]
fn every_build_replays_to_the_same_world() {
    let folder = scratch();
    let executable = folder.path().join("game");
    for (game, summary) in GAMES.into_iter().zip(SUMMARIES) {
        assert_eq!(replay(shipped(game), &trace_of(game)).output, summary);
        for flags in [&[][..], &["--contracts=off"], &["--unchecked"], &["-O", "--audit"]] {
            build(&source_of(game), flags, &executable);
            let ran = replay(&executable, &trace_of(game));
            assert_eq!((ran.code, ran.output.as_str()), (Some(0), summary), "{flags:?}: {ran}");
        }
    }
}

#[test]
fn replays_survive_a_collection_at_every_poll() {
    for (game, summary) in GAMES.into_iter().zip(SUMMARIES) {
        let ran = run(headless(shipped(game)).env("SCVC_GC_STRESS", "1").arg("--replay").arg(trace_of(game)), "");
        assert_eq!(ran.output, summary, "{ran}");
    }
}

#[test]
fn a_planted_bug_keeps_its_check_and_is_blamed() {
    let folder = scratch();
    let (source, executable) = (folder.path().join("snake.sch"), folder.path().join("snake"));
    std::os::unix::fs::symlink(games_folder().join("arcade"), folder.path().join("arcade")).unwrap();
    let sound = fs::read_to_string(source_of("snake")).unwrap();
    let cut_once = "(cons (ahead s) (cut-tail (snake-segments s)))";
    assert!(sound.contains(cut_once));
    fs::write(&source, sound.replace(cut_once, "(cons (ahead s) (cut-tail (cdr (snake-segments s))))")).unwrap();

    let left = checks_left(&source);
    assert!(left.len() == 1 && left[0].starts_with("motion: "), "{left:?}");
    build(&source, &["-O"], &executable);
    let ran = replay(&executable, &trace_of("snake"));
    assert_eq!(ran.code, Some(1));
    assert!(ran.errors.starts_with("cut-tail: contract violation") && ran.errors.contains("blaming: motion"), "{ran}");
}

#[test]
fn a_repeated_replay_prints_one_summary_and_its_time() {
    let ran = run(headless(shipped("snake")).args(["--repeat", "3", "--replay"]).arg(trace_of("snake")), "");
    assert_eq!(ran.output, SUMMARIES[0]);
    let time = ran.errors.strip_prefix("replay: ").and_then(|rest| rest.strip_suffix(" ms\n"));
    assert!(time.is_some_and(|time| time.parse::<f64>().is_ok()), "{ran}");
}

#[test]
fn the_last_frame_is_saved() {
    let folder = scratch();
    let frame = folder.path().join("frame.png");
    for (game, width) in GAMES.into_iter().zip([640u32, 480, 640]) {
        let ran = run(headless(shipped(game)).arg("--replay").arg(trace_of(game)).arg("--frame").arg(&frame), "");
        assert_eq!(ran.code, Some(0), "{ran}");
        let png = fs::read(&frame).unwrap();
        assert_eq!(
            (&png[1..4], &png[16..24]),
            (&b"PNG"[..], &[width.to_be_bytes(), 480u32.to_be_bytes()].concat()[..])
        );
    }
}

#[test]
fn keys_from_a_pipe_play_a_game_that_replays_alike() {
    let folder = scratch();
    let trace = folder.path().join("played.txt");
    let played = run(headless(shipped("tetris")).arg("--record").arg(&trace), "x\x1b[D\x1b[D   q");
    assert!(played.output.starts_with("tetris: quit, score 12, best 12, rows 0, level 1, blocks 12,"), "{played}");
    assert!(fs::read_to_string(&trace).unwrap().contains("(on-key \"left\")"));
    assert_eq!(replay(shipped("tetris"), &trace).output, played.output);
}

#[test]
fn a_wrong_command_line_is_explained() {
    let complaints = [
        (&["--replay"][..], "--replay needs a value"),
        (&["--fast"], "unknown argument `--fast`"),
        (&["--replay", "t", "--repeat", "0"], "--repeat needs a whole number above 0, not `0`"),
        (&["--frame", "f.png"], "--repeat and --frame need --replay"),
        (&["--replay", "t", "--record", "u"], "--record and --replay do not go together"),
    ];
    for (arguments, complaint) in complaints {
        let ran = run(headless(shipped("snake")).args(arguments), "");
        assert_eq!((ran.code, ran.errors), (Some(1), format!("snake: {complaint}\nTry `snake --help`.\n")));
    }
    assert!(run(headless(shipped("snake")).arg("--help"), "").output.starts_with("Usage: snake"));
}
