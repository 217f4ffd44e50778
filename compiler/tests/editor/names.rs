//! Definitions and references.
//!
//! In each program, `«` stands before a definition and `»` before each other mention of it. From any of these places,
//! the server must find that definition and exactly those references.

use serde_json::{Value, json};

use crate::{Session, file_name, position_after, position_of};

type Place = (String, (usize, usize));

fn places(locations: &Value) -> Vec<Place> {
    let number = |location: &Value, key| location["range"]["start"][key].as_u64().unwrap() as usize;
    let place = |it: &Value| (file_name(&it["uri"]), (number(it, "line"), number(it, "character")));
    let mut places: Vec<Place> = locations.as_array().unwrap().iter().map(place).collect();
    places.sort();
    places
}

impl Session {
    fn definition(&mut self, (name, cursor): &Place) -> Vec<Place> {
        places(&self.editor.ask("textDocument/definition", self.at(name, *cursor)))
    }

    fn references(&mut self, (name, cursor): &Place, with_definition: bool) -> Vec<Place> {
        let mut parameters = self.at(name, *cursor);
        parameters["context"] = json!({"includeDeclaration": with_definition});
        places(&self.ask("textDocument/references", parameters))
    }
}

/// The first file is open, and the others are only on the disk.
#[track_caller]
fn check_files(files: &[(&str, &str)]) {
    let plain = |text: &str| format!("#lang racket\n{}", text.replace(['«', '»'], ""));
    let marked = |marks: &[char]| {
        let mut all = Vec::new();
        for (name, text) in files {
            all.extend(
                text.match_indices(marks).map(|(at, _)| (name.to_string(), position_after(&plain(&text[..at])))),
            );
        }
        all.sort();
        all
    };
    let mut session = Session::with(&[]);
    files[1..].iter().for_each(|(name, text)| std::fs::write(session.path(name), plain(text)).unwrap());
    session.open(files[0].0, &plain(files[0].1));
    let own: Vec<Place> = marked(&['«', '»']).into_iter().filter(|(name, _)| name == files[0].0).collect();
    for place in &own {
        assert_eq!(session.definition(place), marked(&['«']), "from {place:?} in {files:?}");
    }
    assert_eq!(session.references(&own[0], true), marked(&['«', '»']), "{files:?}");
    assert_eq!(session.references(&own[own.len() - 1], false), marked(&['»']), "{files:?}");
}

#[track_caller]
fn check(text: &str) {
    check_files(&[("main.rkt", text)]);
}

#[test]
fn locals() {
    check("(define x 0) (define (f «x) \"😀\" (set! »x (let ([x »x]) x)) 'x `(x ,»x)) x");
    check("(let* ([x 1] [«x x] [x (+ »x »x)]) x)");
    check("(define (g) 0) (define (f) (define (h) (»g)) (»g) (define («g) 1) (map »g '()))");
    check("(let «loop ([n 1]) (when (> n 0) (»loop (- n 1))))");
    check("(for/fold ([«sum 0]) ([n 3]) (+ »sum n))");
    check("(for/list ([«n 3] #:when (odd? »n)) »n)");
    check("(define a 0) (match '(1 2) [(list «a b) #:when »a (+ »a b)] [_ a])");
    check("(match '(1 1) [(list «a (or (list »a) »a)) »a] [(list a) a])");
    check("(->i ([«n real?] [m (»n) (>/c »n)]) #:pre (»n) (> »n 0) any) (->i ([n real?]) any)");
    check("(define (f #:by [«|a step| 1]) (+ »|a step| »a\\ step))");
}

#[test]
fn module_level_names_in_every_submodule() {
    check(
        "(provide (contract-out [»f (-> any/c any)])) (define (g) (»f 1)) (define («f x) (»f x))
         (module other racket (define (f) 0) (f))
         (module+ main (»f 2)) (module+ test (»f 3)) (module+ more (»f 4))",
    );
    check("(define/contract («f n) (-> integer? any) (»f n)) (»f 1)");
    check("(with-contract region ([»f (-> any)]) (define («f) 1)) (»f)");
    check("(define-for-syntax «n 1) (define n 2) (define-syntax (m stx) (datum->syntax stx »n)) (+ n (m))");
    check("(define «c% (class object% (super-new))) (new »c%) (class »c% (super-new))");
}

#[test]
fn a_file_with_errors_still_has_names() {
    check("(define («f x) (unknown (if) x)) (missing) (»f 1) (module+ test (»f 2))");
}

#[test]
fn structs() {
    check("(struct p (x «y)) (define y 0) (»p-y (p 1 y)) (map »p-y '()) (p-x (p 1 2))");
    check("(struct «p (x)) (struct q »p ()) (match (»p 1) [(»p x) x]) (p? 1) (provide (struct-out »p))");
    check("(struct p ([«x #:mutable])) (»set-p-x! (p 1) 2)");
}

#[test]
fn macros_are_hygienic() {
    check("(define-syntax-rule («twice e) (begin e e)) (»twice (»twice 1))");
    check("(define «t 1) (define-syntax-rule (either a b) (let ([t a]) (if t t b))) (either #f »t)");
    check("(define t 1) (define-syntax-rule (either a b) (let ([«t a]) (if »t »t b))) (either #f (either t t))");
    check("(define-syntax-rule (either «a b) (or »a b)) (define a 1) (either a a)");
    check("(define-syntax (m stx) (syntax-case stx () [(_ «a) #'(list »a)])) (m 1)");
    check("(define-syntax-rule (unused) (»helper)) (define («helper) 1) (provide unused)");
    check("(define-syntax-rule (def name) (define name 1)) (def «one) (+ »one »one)");
    check("(define-match-expander «pair (syntax-rules () [(_ a) (cons a _)])) (match '(1) [(»pair a) a])");
}

#[test]
fn imports_across_the_workspace() {
    let library = "(define («f x) x) (provide (contract-out [»f (-> any/c any)]) (rename-out [»f »alias]))
                   (module+ test (»f 0))";
    let files = [
        ("main.rkt", "(require (prefix-in lib: \"lib.rkt\") (only-in \"lib.rkt\" [»f »g])) (»lib:f (»g 1))"),
        ("lib.rkt", library),
        ("renamed.rkt", "(require \"lib.rkt\") (»alias 1)"),
        ("unrelated.rkt", "(define (f) 1) (f)"),
        ("unreadable.rkt", "(f"),
    ];
    check_files(&files);
    check_files(&[files[1], files[0], files[2]]);
    check_files(&[
        ("main.rkt", "(require \"lib.rkt\") (»p-x (p 1))"),
        ("lib.rkt", "(struct p («x)) (provide (contract-out [struct p ([x real?])]))"),
    ]);
}

#[test]
fn a_path_leads_to_its_file_and_the_library_to_nothing() {
    let mut session = Session::with(&[("lib.rkt", "#lang racket\n")]);
    let text = "#lang racket\n(require \"lib.rkt\")\n(map car '())";
    session.open("main.rkt", text);
    assert_eq!(session.definition(&("main.rkt".into(), position_of(text, "lib"))), [("lib.rkt".into(), (0, 0))]);
    let library = ("main.rkt".into(), position_of(text, "map"));
    assert_eq!([session.definition(&library), session.references(&library, true)], [[], []]);
}
