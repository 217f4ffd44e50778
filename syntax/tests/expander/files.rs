//! A file means the same however it was saved.

use scvc_syntax::expand::{MemoryLoader, add_library, load, reload};
use scvc_syntax::read::MAX_FILE_BYTES;

use crate::{expand, run};

const PROGRAM: &str = "#lang racket\n(define text \"two\nlines\") ; a comment\n(string-length text)\n  (car \"é\")\n";

fn outcome(bytes: &[u8]) -> String {
    let loader = |_: &str| Ok(bytes.to_vec());
    load("file.rkt", &loader).map_or_else(|rejected| rejected.to_string(), |program| run(&program))
}

#[test]
fn encodings_of_the_same_text_agree() {
    let plain = outcome(PROGRAM.as_bytes());
    assert!(plain.starts_with("9\ncar: contract violation") && plain.contains("file.rkt:5:2"), "{plain}");
    let variants = [
        format!("\u{feff}{PROGRAM}"),
        PROGRAM.replace('\n', "\r\n"),
        PROGRAM.replace('\n', "\r"),
        PROGRAM.replace(' ', "\t"),
        PROGRAM.trim_end().into(),
        format!("{PROGRAM}\x1a"),
    ];
    for variant in variants {
        assert_eq!(outcome(variant.as_bytes()), plain, "{variant:?}");
    }
}

#[test]
fn lines_before_the_language_change_nothing() {
    let editor = ";; The first three lines of this file were inserted by DrRacket.\n;;\n\
                  #reader(lib \"racket-reader.ss\" \"lang\")((modname file) (read-case-sensitive #t))\n";
    for header in ["#!/usr/bin/env racket\n", "#! /bin/racket\n", "\n; words\n#| a #| b |# |#\n#;(c)\n", editor] {
        assert_eq!(outcome(format!("{header}#lang racket/base\n(+ 1 2)").as_bytes()), "3\n", "{header}");
        assert_eq!(outcome(format!("{header}(+ 1 2)").as_bytes()), "3\n", "{header}");
    }
}

#[test]
fn a_file_may_be_one_module_form_or_nothing() {
    assert_eq!(outcome(b"(module file racket/base (+ 1 2))"), "3\n");
    assert_eq!(outcome(b""), "");
}

#[test]
fn what_is_not_text_is_refused_with_its_cause() {
    let utf16: Vec<u8> = PROGRAM.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(outcome(&utf16), "cannot read `file.rkt`: it is saved as UTF-16; save it as UTF-8");
    assert_eq!(
        outcome(b"1\n\"caf\xE9\""),
        "cannot read `file.rkt`: it is not UTF-8 (byte 0xE9 on line 2); save it as UTF-8"
    );
    assert_eq!(outcome(b"\x7fELF\0\0"), "cannot read `file.rkt`: it holds a zero byte, so it is not a text file");
    assert!(outcome(b"\x1b[31m(+ 1 2)\x1b[0m").ends_with("colour codes; save it as plain text"));
    assert!(outcome(&vec![b' '; MAX_FILE_BYTES + 1]).contains("larger than 16 MB"));
}

#[test]
fn a_fault_in_a_required_file_is_placed_there() {
    let loader = MemoryLoader::default().with("app/main.rkt", "#lang racket\n(require \"../lib/a.rkt\")");
    let message = |text| load("app/main.rkt", &loader.clone().with("lib/a.rkt", text)).unwrap_err().to_string();
    assert_eq!(message("#lang racket\n (if)").lines().next(), Some("../lib/a.rkt:2:1: bad syntax in `if`"));
    assert_eq!(
        message("#lang racket\n(require \"../app/main.rkt\")"),
        "../lib/a.rkt:2:9: `main.rkt` is required in a cycle"
    );
}

#[test]
fn a_program_can_be_extended() {
    let mut program = expand("(define (twice n) (* 2 n)) (twice 1)");
    assert_eq!(run(&reload(&program, "(twice 2)").unwrap()), "2\n4\n");
    let variables =
        add_library(&mut program, "extra", "(define greeting (%format 'who \"~a\" '(hi))) (display greeting)").unwrap();
    assert_eq!(program[variables["greeting"]].name, "greeting");
    assert_eq!(run(&program), "hi2\n");
}
