//! The limits of the matcher. Its answers are compared with Racket's in `tests/library`.

use super::{Regexp, Wanted, whole};

#[test]
fn a_long_text_needs_no_stack() {
    let text = vec!['a'; 1_000_000];
    let regexp = Regexp::new("(?:a|b)*$", false).unwrap();
    assert_eq!(regexp.search(&text[..], 0, Wanted::First).first().map(whole), Some(0..text.len()));
}

#[test]
fn huge_patterns_are_refused() {
    for source in ["(".repeat(100_000), "(?:a{99999}){99999}".into()] {
        assert!(Regexp::new(&source, true).is_err_and(|fault| fault.contains("scvc allows")));
    }
}

/// Racket accepts these patterns, and then never answers.
#[test]
fn a_loop_whose_body_matches_nothing_ends() {
    for (looped, end) in [
        (r"\1*", 1),
        (r"\1*?$", 4),
        (r"(?:\d*\1)+", 3),
        (r"(?:(?:\d*\1)+\1*\1)+", 3),
        (r"(?:(?=\d)\d?\1)*", 3),
        (r"(?:(?<!x)(?>\1)|\d)*", 3),
        (r"(?:(?(?=\d)\d|\1))*", 3),
        (r"(?:(?(1)\1|x)\d*)*", 3),
    ] {
        let regexp = Regexp::new(&format!(r"(a?)(b)(?:{looped}|12c)"), true).unwrap();
        let found = regexp.search(&b"b12c"[..], 0, Wanted::All);
        assert!(found.iter().map(whole).eq(std::iter::once(0..end)), "{looped}: {found:?}");
    }
}

#[test]
fn a_port_is_read_no_further_than_the_match_needs() {
    for (source, needed) in [("b", 2), ("^a*", 2), ("b\n", 3), ("^x", 1), ("(?m:b$)", 3)] {
        let mut fetched = 0;
        Regexp::new(source, false).unwrap().search_ahead(b"", 0..usize::MAX, |at| {
            fetched = fetched.max(at + 1);
            b"ab\ncd".get(at).copied()
        });
        assert_eq!(fetched, needed, "{source}");
    }
}

#[test]
fn an_example_matches_its_pattern() {
    for source in [r"^([a-z]+)=(\d{2,4})?$", r"^(ab|c[^c])\1λ[α-ω]$", r"^\p{Lu}(?i:x)*\s.$"] {
        for seed in 0..20 {
            let mut choices = (seed..).map(|n: usize| n * n / 3);
            let text = super::example(source, true, &mut |count| choices.next().unwrap() % count).unwrap();
            let found = Regexp::new(source, true).unwrap().search(text.as_bytes(), 0, Wanted::First);
            assert_eq!(found.len(), 1, "{text:?} for {source}");
        }
    }
}

#[test]
fn an_example_is_short_however_the_repeats_nest() {
    assert!(super::example("(((a{90}){90}){90}){90}", true, &mut |_| 0).unwrap().len() < 1000);
}
