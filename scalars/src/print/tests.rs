//! The expected texts are what Racket 8.7 prints.

use super::*;

/// Values are indices into a list of nodes: a constructor's name and its parts.
struct Graph(&'static [(&'static str, &'static [usize])]);

impl Inspect for Graph {
    type Value = usize;

    fn view(&self, &index: &usize) -> View<usize> {
        match self.0[index] {
            ("null", _) => View::Null,
            ("cons", &[first, rest]) => View::Pair(first, rest),
            ("mcons", &[first, rest]) => View::MutablePair(first, rest),
            ("box", &[content]) => View::Box(content),
            ("hash", &[key, value]) => View::Hash(Equality::Equal, vec![(key, value)]),
            ("set", members) => View::Set(Equality::Equal, members.to_vec()),
            (name, []) => View::Atom(Datum::Symbol(name.into())),
            (name, fields) => View::Struct(name.into(), fields.to_vec()),
        }
    }

    fn identity(&self, &index: &usize) -> usize {
        index
    }
}

#[test]
fn print_quotes_as_far_out_as_it_can() {
    let graph = Graph(&[
        ("a", &[]),
        ("null", &[]),
        ("cons", &[0, 1]),
        ("p", &[0, 2]),
        ("cons", &[0, 3]),
        ("cons", &[2, 4]),
        ("hash", &[0, 2]),
        ("set", &[6]),
    ]);
    assert_eq!(to_string(&graph, &5, Style::Print), "(list* '(a) 'a (p 'a '(a)))");
    assert_eq!(to_string(&graph, &5, Style::Write), "((a) a . #(struct:p a (a)))");
    assert_eq!(to_string(&graph, &7, Style::Print), "(set '#hash((a . (a))))");
}

#[test]
fn cycles_get_labels() {
    let graph =
        Graph(&[("a", &[]), ("mcons", &[0, 1]), ("box", &[3]), ("cons", &[2, 4]), ("null", &[]), ("cons", &[0, 3])]);
    assert_eq!(to_string(&graph, &1, Style::Print), "#0=(mcons 'a #0#)");
    assert_eq!(to_string(&graph, &1, Style::Display), "#0={a . #0#}");
    assert_eq!(to_string(&graph, &5, Style::Print), "'(a . #0=(#&#0#))");
}

#[test]
fn atoms_are_escaped() {
    let symbols = ["", "a b", "a| b", "1/0", "#%a", "#a"].map(|name| Datum::Symbol(name.into()));
    assert_eq!(Datum::List(symbols.into()).to_string(), r"(|| |a b| a\|\ b |1/0| #%a |#a|)");
    assert_eq!(Datum::String("\0\x1B\"λ\u{200B}".into()).to_string(), r#""\u0000\e\"λ\u200B""#);
    assert_eq!(Datum::Bytes(vec![0, b'1', 1, b'8', 255]).to_string(), r#"#"\0001\18\377""#);
}

#[test]
fn messages_cut_long_values() {
    let shown = Datum::List(vec![Datum::Boolean(true); 1000]).for_message();
    assert!(shown.len() == 256 && shown.starts_with("'(#t #t") && shown.ends_with("..."));
}

#[test]
fn only_a_template_that_takes_any_values_has_an_arity() {
    assert_eq!(["~a~~~n~.s", "", "~x", "~q", "~"].map(format_arity), [Some(2), Some(0), None, None, None]);
}

#[test]
fn format_checks_its_arguments() {
    let graph = Graph(&[("a", &[])]);
    assert_eq!(format(&graph, "format", "~a~ \n \n ~v~~~%", &[0, 0]).unwrap(), "a\n 'a~\n");
    let failure = format(&graph, "printf", "~a ~s", &[0]).unwrap_err();
    assert_eq!(failure.message, "printf: format string requires 2 arguments, given 1; arguments were: 'a");
}
