//! The checks that recursive functions and loops end, in the open world.

use scvc_verifier::{Check, Config, Status};

use crate::{verdicts, verdicts_of_files};

fn watching() -> Config {
    Config { termination: true, ..Config::default() }
}

fn loops(text: &str, options: Config) -> Vec<Check> {
    verdicts(text, options).checks.into_iter().filter(|check| check.is_termination).collect()
}

/// The checks of definitions whose `f` is exported with these contracts on its arguments.
fn loops_of(definitions: &str, domain: &str) -> Vec<Check> {
    loops(&format!("{definitions}\n(provide (contract-out [f (-> {domain} any)]))"), watching())
}

fn subjects(checks: &[Check]) -> Vec<&str> {
    checks.iter().map(|check| check.subject.as_str()).collect()
}

#[test]
fn loops_that_end_are_proved() {
    let cases = [
        ("(define (f l) (if (null? l) 0 (+ 1 (f (cdr l)))))", "list?"),
        ("(define (f l) (if (null? l) 0 (+ 1 (f (cdr l)))))", "(listof any/c)"),
        ("(define (f l a) (match l ['() a] [(cons x r) (f r (cons x a))]))", "list? list?"),
        (
            "(define (f m n) (cond [(= m 0) (+ n 1)] [(= n 0) (f (- m 1) 1)] [else (f (- m 1) (f m (- n 1)))]))",
            "natural? natural?",
        ),
        ("(define (f a b) (if (zero? b) a (f b (remainder a b))))", "natural? natural?"),
        ("(define (f n) (or (zero? n) (g (- n 1)))) (define (g n) (and (> n 0) (f (- n 1))))", "natural?"),
        ("(define/contract (f n) (-> natural? natural?) (if (zero? n) 1 (* n (f (- n 1)))))", "natural?"),
        (
            "(define (f a b) (cond [(null? a) b] [(null? b) a] [(< (car a) (car b)) (f (cdr a) b)] [else (f a (cdr b))]))",
            "(listof real?) (listof real?)",
        ),
        ("(define (f v) (for/sum ([x (in-vector v)]) x))", "(vectorof real?)"),
        ("(define (f s) (for ([c s]) (display c)))", "string?"),
        ("(define (f n) (for*/list ([i n] [j i]) j))", "natural?"),
        ("(define (f n) (do ([i 0 (+ i 1)]) ((>= i n) i)))", "exact-integer?"),
        (
            "(define (f v x) (let go ([a 0] [b (vector-length v)]) (when (< a b) (let ([m (quotient (+ a b) 2)]) (if (< (vector-ref v m) x) (go (+ m 1) b) (go a m))))))",
            "(vectorof real?) real?",
        ),
        ("(define (f g l) (if (null? l) l (cons (g (car l)) (f g (cdr l)))))", "(-> any/c any/c) list?"),
        ("(define (f g n) (unless (zero? n) (g (build-list n values)) (f g (- n 1))))", "(-> list? any) natural?"),
        ("(define (f n) (cons n (λ () (f (+ n 1)))))", "natural?"),
        (
            "(struct node (l r)) (provide (struct-out node)) (define (f t) (if (node? t) (+ (f (node-l t)) (f (node-r t))) 1))",
            "any/c",
        ),
    ];
    let is_proved = |check: &Check| check.status == Status::Proved && check.is_reached;
    let ends = |checks: Vec<Check>| !checks.is_empty() && checks.iter().all(is_proved);
    let doubted: Vec<_> = cases.iter().filter(|(text, domain)| !ends(loops_of(text, domain))).collect();
    assert!(doubted.is_empty(), "{doubted:#?}");
}

#[test]
fn loops_that_may_not_end_are_unproved() {
    let cases = [
        ("(define (f l) (if (pair? l) (f (cdr l)) 0))", "any/c"),
        ("(define (f l) (if (pair? l) (f (car l)) 0))", "list?"),
        ("(define (f l) (for-each (λ (x) (when (list? x) (f x))) l))", "list?"),
        ("(struct n (next) #:prefab) (define (f x) (let ([y (n-next x)]) (when (n? y) (f y))))", "n?"),
        ("(struct n ([next #:mutable])) (provide (struct-out n)) (define (f x) (when (n? x) (f (n-next x))))", "n?"),
        ("(define (f n) (unless (zero? n) (f (- n 1))))", "exact-integer?"),
        ("(define (f n) (when (> n 0) (f (- n 1))))", "integer?"),
        ("(define (f n) (unless (= n 1) (f (if (even? n) (quotient n 2) (+ 1 (* 3 n))))))", "exact-positive-integer?"),
        ("(define (f s) (for ([x s]) x))", "sequence?"),
        ("(define (f g) (when (g) (f g)))", "(-> any/c)"),
        ("(define (f g) (g (λ () (f g))))", "(-> procedure? any)"),
        ("(define (f g) (g (list (λ () (f g)))))", "(-> list? any)"),
        ("(define (f b) (set-box! b (λ () (f b))) ((unbox b)))", "box?"),
        ("(define (f g b) (let loop ([i 0]) (when (< i (unbox b)) (g) (loop (+ i 1)))))", "(-> any) (box/c natural?)"),
        (
            "(define (f h) (let loop ([i 0]) (when (< i (hash-count h)) (hash-set! h (gensym) 0) (loop (+ i 1)))))",
            "hash?",
        ),
        ("(define (f) (unless (eof-object? (read-line)) (f)))", ""),
        ("(define (f) ((λ (x) (x x)) (λ (x) (x x))))", ""),
        ("(define b (box void)) (define (f) ((unbox b))) (set-box! b f)", ""),
        ("(define (f n) (for ([i n]) (let ([k (call/cc values)]) (k k))))", "natural?"),
        ("(define (f n) (for ([i n]) (range +inf.0)))", "natural?"),
        ("(define (f) (with-handlers ([void (λ (e) (f))]) (raise 1)))", ""),
        (
            "(define c% (class object% (super-new) (define/public (m) (send this m)))) (define (f) (send (new c%) m))",
            "",
        ),
        (
            "(struct s () #:property prop:custom-write (λ (x p m) (f 1))) (define (f n) (for ([i n]) (display (s))))",
            "natural?",
        ),
    ];
    let is_doubted = |checks: Vec<Check>| !checks.is_empty() && checks.iter().all(|it| it.status != Status::Proved);
    let missed: Vec<_> = cases.iter().filter(|(text, domain)| !is_doubted(loops_of(text, domain))).collect();
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn only_the_loops_that_the_named_file_writes_are_listed() {
    let main = "(require \"other.rkt\") (provide (contract-out [f (-> (listof real?) any)]))
        (define (f l) (map add1 l) (for*/list ([a l] [b l]) (spin)))
        (define (unused n) (let again () (again)))";
    let files = [("main.rkt", main), ("other.rkt", "(provide spin) (define (spin) (spin))")];
    let checks: Vec<_> =
        verdicts_of_files(&files, watching()).checks.into_iter().filter(|it| it.is_termination).collect();
    assert_eq!(subjects(&checks), ["for*/list", "again"]);
    assert_eq!(checks[0].status, Status::Unproved("it runs `spin`, which is not shown to end".into()));
    assert!(checks[1].status == Status::Proved && !checks[1].is_reached);
}

#[test]
fn what_the_verifier_gives_up_on_is_not_proved() {
    let text = "(define (each g n) (when (> n 0) (g) (each g (- n 1)))) (define (spin) (each spin 3)) (spin)";
    let efforts = (0..12).map(|power| Config { budget: 1 << power, ..watching() });
    for options in
        efforts.chain([Config { simple: true, ..watching() }, Config { program_budget: Some(1), ..watching() }])
    {
        let checks = loops(text, options.clone());
        assert_eq!(subjects(&checks), ["each", "spin"]);
        assert!(checks.iter().all(|check| check.status != Status::Proved), "{options:?}");
    }
}

#[test]
fn without_the_option_there_are_no_such_checks() {
    assert!(loops("(define (f) (f)) (f)", Config::default()).is_empty());
}
