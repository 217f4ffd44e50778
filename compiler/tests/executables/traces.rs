//! Traces as editors save them, and damaged ones.

use crate::common::{Ran, run};
use crate::support::{headless, scratch, shipped};

const TRACE: &str = "((on-key \"down\") (stop-when)\n (on-tick) (to-draw)\n (on-mouse 3 4 \"move\")\n (on-tick))\n";
const SUMMARY: &str = "snake: playing, score 0, best 0, length 1, head at 4,12\n";

fn replay(contents: impl AsRef<[u8]>) -> Ran {
    let folder = scratch();
    std::fs::write(folder.path().join("t.txt"), contents).unwrap();
    run(headless(shipped("snake")).args(["--replay", "t.txt"]).current_dir(&folder), "")
}

#[test]
fn a_trace_reads_the_same_however_it_was_saved() {
    let editor_header = ";; Two lines of comment,\n;; and then:\n#reader(lib \"reader.ss\" \"lang\")((modname t))\n";
    let forms = [
        TRACE.to_owned(),
        format!("\u{FEFF}{TRACE}"),
        TRACE.replace('\n', "\r\n"),
        TRACE.replace('\n', "\r"),
        TRACE.replace(' ', "\t"),
        TRACE.replace(' ', "\u{A0}"),
        TRACE.trim_end().to_owned(),
        format!("\n\n{TRACE}\n; the end"),
        format!("#!/usr/bin/env snake\n{TRACE}"),
        format!("{editor_header}{TRACE}"),
    ];
    for form in forms {
        assert_eq!(replay(&form).output, SUMMARY, "{form:?}");
    }
}

#[test]
fn a_damaged_trace_is_refused_with_its_place() {
    let utf16: Vec<u8> = format!("\u{FEFF}{TRACE}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let damaged: [(Vec<u8>, &str); 10] = [
        (Vec::new(), "t.txt:1: expected a list of events"),
        ("on-tick".into(), "t.txt:1: expected a list of events"),
        (TRACE.replace("(to-draw)", "(to-drew)").into(), "t.txt:2: event 4 is damaged"),
        (TRACE.replace("3 4", "3 four").into(), "t.txt:3: event 5 is damaged"),
        (TRACE.replace("\"down\"", "\"down").into(), "t.txt:1: event 1 is damaged"),
        (TRACE.replace("(to-draw)", "(to-draw").into(), "t.txt:2: event 4 is damaged"),
        (TRACE.replace("))\n", ")").into(), "t.txt:4: the trace is cut short"),
        (format!("{TRACE}(on-tick)").into(), "t.txt:5: there is more after the list of events"),
        (b"((on-tick)\r\n (on-key \"caf\xe9\"))".into(), "t.txt:2: this is not UTF-8 text"),
        (utf16, "t.txt:1: this is not UTF-8 text"),
    ];
    for (contents, complaint) in damaged {
        let ran = replay(contents);
        assert!(
            ran.code == Some(1) && ran.output.is_empty() && ran.errors.starts_with(complaint),
            "{complaint}: {ran}"
        );
    }
}

#[test]
fn a_path_that_is_no_file_is_named() {
    for (path, complaint) in
        [("absent", "absent: there is no such file\n"), (".", ".: this is a folder, not a trace\n")]
    {
        let ran = run(headless(shipped("snake")).args(["--replay", path]), "");
        assert_eq!((ran.code, ran.errors.as_str()), (Some(1), complaint));
    }
}
