use super::*;

fn one(text: &str) -> Datum {
    read_datum(&mut Text::new(text)).unwrap().unwrap()
}

fn fault(text: &str) -> (String, usize) {
    let error = read_datum(&mut Text::new(text)).unwrap_err();
    (error.message, error.range.start)
}

fn symbol(name: &str) -> Datum {
    Datum::Symbol(name.into())
}

#[test]
fn spellings_of_one_datum_agree() {
    let pairs = [
        ("(a b . -> . c)", "(-> a b c)"),
        ("[a . {b . (c)}]", "(a b c)"),
        ("(a . (b . c))", "(a b . c)"),
        ("(a #;b #;#;c d #| e #| f |# |# ; g\n h)", "(a h)"),
        ("#! /bin/sh \\\n more\n'a", "(quote a)"),
        ("`(,a ,@b)", "(quasiquote ((unquote a) (unquote-splicing b)))"),
        ("(#true #F #xff)", "(#t #f 255)"),
        (r"(#\u41 #\101 #\Space #\()", r"(#\A #\A #\  #\u28)"),
        (r#""\x41\101\u3bb\uD83D\uDE00\U1F600""#, "\"AAλ😀😀\""),
        ("\"a\\\nb\"", "\"ab\""),
        ("#<<END\na\n END\nEND\n", r#""a\n END""#),
    ];
    for (left, right) in pairs {
        assert_eq!(one(left), one(right), "{left}");
    }
}

#[test]
fn atoms() {
    assert_eq!(one("|a b|\\(c"), symbol("a b(c"));
    assert_eq!(one("|1|"), symbol("1"));
    assert_eq!(one("..."), symbol("..."));
    assert_eq!(one("1+"), symbol("1+"));
    assert_eq!(one("#:key"), Datum::Keyword("key".into()));
    assert_eq!(one(r#"#"a\377""#), Datum::Bytes(vec![97, 255]));
    assert_eq!(one(r#"#px"\\d""#), Datum::Regexp { source: r"\d".into(), perl: true });
    assert_eq!(one("#&#(a)"), Datum::Box(Box::new(Datum::Vector(vec![symbol("a")]))));
}

#[test]
fn reading_stops_at_the_end_of_the_datum() {
    let mut input = Text::new("(a) b ; c");
    read_datum(&mut input).unwrap();
    assert_eq!(input.offset, 3);
    assert_eq!(read_datum(&mut input), Ok(Some(symbol("b"))));
    assert_eq!(input.offset, 5);
    assert_eq!(read_datum(&mut input), Ok(None));
}

#[test]
fn faults_have_a_cause_and_a_place() {
    let faults = [
        (" (a (b)", "expected a `)` to close `(`", 1),
        ("[a)", "expected `]` to close preceding `[`, found instead `)`", 2),
        (")", "unexpected `)`", 0),
        ("(a . b c)", "illegal use of `.`", 3),
        ("(. a)", "illegal use of `.`", 1),
        ("\"a\\q\"", "unknown escape sequence `\\q` in string", 2),
        ("\"a", "expected a closing `\"`", 0),
        ("#\\spcae", "bad character constant `#\\spcae`", 0),
        ("\"\\uD800\"", "U+D800 is not a character", 1),
        ("1/0", "division by zero in `1/0`", 0),
        ("#s(a)", "scvc does not support prefab structs (`#s`) in data that a program reads", 0),
        ("#| a", "end of file in `#|` comment", 0),
    ];
    for (text, message, at) in faults {
        assert_eq!(fault(text), (message.into(), at), "{text}");
    }
}

#[test]
fn nesting_is_limited() {
    let deep = std::thread::Builder::new().stack_size(64 << 20).spawn(|| fault(&"('".repeat(1_000_000)));
    assert!(deep.unwrap().join().unwrap().0.contains("nested more than"));
}
