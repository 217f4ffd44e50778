//! The limits of the matcher. Its answers are compared with Racket's in `tests/library`.

use super::{Regexp, whole};

#[test]
fn a_long_text_needs_no_stack() {
    let text = vec!['a'; 1_000_000];
    let regexp = Regexp::new("(?:a|b)*$", false).unwrap();
    assert_eq!(regexp.matches(&text).next().as_ref().map(whole), Some(0..text.len()));
}

#[test]
fn huge_patterns_are_refused() {
    for source in ["(".repeat(100_000), "(?:a{99999}){99999}".into()] {
        assert!(Regexp::new(&source, true).is_err_and(|fault| fault.contains("scvc allows")));
    }
}

#[test]
fn a_loop_over_an_empty_reference_ends() {
    let regexp = Regexp::new(r"(a?)\1*b", true).unwrap();
    assert_eq!(regexp.matches(&['b']).next().as_ref().map(whole), Some(0..1));
}
