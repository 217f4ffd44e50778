//! What the libraries export, and what becomes of the part that scvc lacks.

use std::process::Command;

use scvc_syntax::expand::catalogue;

use crate::{expand, refusal, run};

#[test]
fn the_exports_are_what_racket_says() {
    if scvc_test_tools::is_installed("racket") {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/libraries/exports.rkt");
        let printed = Command::new("racket").arg(script).output().unwrap();
        assert!(printed.status.success(), "{}", String::from_utf8_lossy(&printed.stderr));
        let stored = include_bytes!("../../libraries/exports.txt");
        assert!(printed.stdout == stored, "exports.txt is out of date; `make library-exports` rewrites it");
    }
}

#[test]
fn every_qualified_definition_names_the_home_of_an_export() {
    let is_lost = |entry: &catalogue::Entry| entry.public_name() != entry.name && entry.library.is_none();
    assert_eq!(catalogue::entries().into_iter().find(is_lost).map(|entry| entry.name), None);
}

#[test]
fn a_name_never_takes_the_meaning_that_another_library_gives_it() {
    assert!(refusal("#lang racket (require racket/control) (set 1)").contains("bad syntax in `set`"));
    assert!(refusal("#lang racket (arity=? 1 1)").contains("does not support `arity=?`"));
    assert_eq!(run(&expand("(arity=? car 1)")), "#t\n");
}

#[test]
fn a_call_that_only_racket_accepts_is_a_limit() {
    for (call, limit) in [
        ("(thread-resume 1 2)", "`thread-resume` with 2 arguments"),
        ("(curry list 1 #:any 2)", "`curry` with `#:any`"),
    ] {
        assert!(refusal(call).contains(&format!("does not support {limit}")), "{}", refusal(call));
    }
}

#[test]
fn a_call_that_racket_rejects_too_fails_when_it_runs() {
    for call in ["(flatten 1 2)", "(car 1 2)", "(range 1 #:step 2)"] {
        assert_eq!(run(&expand(&format!("(with-handlers ([exn:fail:contract? (λ (e) 1)]) {call})"))), "1\n");
    }
}

#[test]
fn what_a_later_racket_added_is_refused_with_its_release() {
    assert!(refusal("(require racket/treelist)").contains("the library `racket/treelist`, which Racket 8.13 added"));
    assert!(refusal("(complex/c real? real?)").contains("`complex/c`, which Racket 8.12 added"));
    assert!(refusal("(flbit-field 1.0 0 1)").contains("`flbit-field` of `racket/flonum`, which Racket 8.16 added"));
}

#[test]
fn a_newer_name_gives_way_to_the_programs_own() {
    let modules = "#lang racket/base
        (module own racket/base (provide string-find) (define string-find 'own))
        (module facade racket/base (require racket/string) (provide (all-from-out racket/string)))
        (module both racket/base
          (require racket/string)
          (provide (all-from-out racket/string) (rename-out [find string-find]))
          (define find 'own))";
    for program in [
        "(require racket/string) (define string-find 'own) string-find",
        "(require 'own racket/string) string-find",
        "(require 'own (except-in racket/string string-join)) string-find",
        "(require 'facade 'own) string-find",
        "(require 'both) string-find",
        "(define string-find 'own) (module+ main (require racket/string) string-find)",
        "(define string-find 'own) (module+ main (require (submod \"..\" facade)) string-find)",
    ] {
        assert_eq!(run(&expand(&format!("{modules} {program}"))), "'own\n", "{program}");
    }
}
