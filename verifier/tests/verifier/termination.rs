//! A proved check is left out only if its code is shown to end.

use scvc_verifier::Status;

use crate::{closed, verdicts};

const DATA: &str = "
(struct node (left right))
(struct cell (next) #:mutable)
(define (natural) (let ([n (read)]) (if (natural? n) n 0)))
(define (integer) (let ([n (read)]) (if (exact-integer? n) n 0)))
(define (numbers) (build-list (natural) values))
(define (row) (list->vector (numbers)))
(define (text) (make-string (natural) #\\a))
(define (tree) (if (read) (node (tree) (tree)) #f))
(define (rose) (if (read) (cons (rose) (let ([more (rose)]) (if (list? more) more '()))) 1))
(define (cells) (let ([first (cell #f)]) (when (read) (set-cell-next! first first)) first))
(define limit (natural))";

/// Whether the contract `ok?`, which must be proved of `value`, stays at run time.
fn is_kept(definitions: &str, value: &str) -> bool {
    let found = verdicts(&format!("{DATA}\n{definitions}\n(define/contract x ok? {value})"), closed());
    let open: Vec<_> = found.checks.iter().filter(|check| check.status != Status::Proved).collect();
    assert!(open.is_empty(), "{definitions} leaves {open:?}");
    found.checks.iter().any(|check| check.is_kept)
}

#[test]
fn predicates_that_end_are_removed() {
    let cases = [
        ("(define (ok? l) (or (null? l) (and (number? (car l)) (ok? (cdr l)))))", "(numbers)"),
        ("(define (ok? l) (or (null? l) (null? (rest l)) (ok? (cddr l))))", "(numbers)"),
        ("(define (ok? l) (andmap number? l))", "(numbers)"),
        ("(define (ok? l) (not (ormap string? l)))", "(numbers)"),
        ("(define (ok? l) (not (member \"a\" l)))", "(numbers)"),
        ("(define (ok? l) (list? (filter even? (map add1 (remove 1 l)))))", "(numbers)"),
        ("(define (ok? l) (string? (string-join (map number->string l))))", "(numbers)"),
        ("(define (ok? l) (number? (foldl + 0 l)))", "(numbers)"),
        ("(define (ok? l) (number? (apply + l)))", "(numbers)"),
        ("(define (ok? l) (for/and ([n l]) (number? n)))", "(numbers)"),
        ("(define (ok? l) (for/and ([n (in-list l)] [i (in-naturals)]) (number? (+ n i))))", "(numbers)"),
        ("(define (ok? l) (for*/and ([a l] [b l]) (number? (+ a b))))", "(numbers)"),
        ("(define (ok? l) (match l ['() #t] [(list (? number?) ...) #t]))", "(numbers)"),
        ("(define (ok? n) (for/and ([i n]) (number? i)))", "(natural)"),
        ("(define (ok? n) (for/and ([i (in-range n)]) (number? i)))", "(integer)"),
        ("(define (ok? n) (for/and ([i (in-range n 0 -2)]) (number? i)))", "(integer)"),
        ("(define (ok? n) (andmap number? (range n)))", "(integer)"),
        ("(define (ok? v) (for/and ([n v]) (number? n)))", "(row)"),
        ("(define (ok? v) (for/and ([n (in-vector v)]) (number? n)))", "(row)"),
        ("(define (ok? v) (andmap number? (vector->list v)))", "(row)"),
        ("(define (ok? s) (for/and ([c s]) (char? c)))", "(text)"),
        ("(define (ok? s) (for/and ([c (in-string s)]) (char? c)))", "(text)"),
        ("(define (ok? s) (boolean? (string-prefix? s \"ab\")))", "(text)"),
        ("(define (ok? s) (or (= (string-length s) 0) (ok? (substring s 1))))", "(text)"),
        ("(define (ok? t) (for/and ([(k v) t]) (number? v)))", "(for/hash ([n (numbers)]) (values n n))"),
        ("(define (ok? t) (for/and ([v (in-hash-values t)]) (number? v)))", "(for/hash ([n (numbers)]) (values n n))"),
        ("(define (ok? s) (for/and ([n s]) (number? n)))", "(list->set (numbers))"),
        ("(define (ok? n) (or (zero? n) (ok? (- n 1))))", "(natural)"),
        ("(define (ok? n) (or (< n 10) (ok? (quotient n 10))))", "(natural)"),
        ("(define (ok? n) (or (>= n limit) (ok? (+ n 1))))", "(integer)"),
        ("(define (ok? n) (let loop ([i 0]) (or (= i n) (loop (+ i 1)))))", "(natural)"),
        ("(define (ok? n) (let gcd ([a n] [b limit]) (or (zero? b) (gcd b (remainder a b)))))", "(natural)"),
        ("(define (ok? p) (let loop ([i 0]) (or (>= i (car p)) (loop (+ i 1)))))", "(cons (integer) 0)"),
        ("(define (ok? n) (or (<= n 0) (also? n))) (define (also? n) (ok? (- n 1)))", "(integer)"),
        ("(define (ok? t) (or (not t) (and (ok? (node-left t)) (ok? (node-right t)))))", "(tree)"),
        ("(define (ok? t) (or (not t) (ok? (if (zero? limit) (node-left t) (node-right t)))))", "(tree)"),
        ("(define (ok? t) (match t [#f #t] [(node a b) (and (ok? a) (ok? b))]))", "(tree)"),
        ("(define (ok? t) (or (number? t) (andmap ok? t)))", "(rose)"),
        ("(define (ok? t) (or (number? t) (let ([more (findf list? t)]) (or (not more) (ok? more)))))", "(rose)"),
        ("(define ok? (flat-rec-contract t #f (struct/c node t t)))", "(tree)"),
        ("(define ok? (flat-rec-contract t null? (cons/c number? t)))", "(numbers)"),
        ("(define ok? (or/c number? (listof (recursive-contract ok? #:flat))))", "(rose)"),
    ];
    let kept: Vec<_> = cases.iter().filter(|(definitions, value)| is_kept(definitions, value)).collect();
    assert!(kept.is_empty(), "{kept:#?}");
}

#[test]
fn predicates_that_may_not_end_are_kept() {
    let cases = [
        ("(define (ok? l) (or (null? l) (ok? l)))", "(numbers)"),
        ("(define (ok? l) (or (null? l) (ok? (cons 1 l))))", "(numbers)"),
        ("(define (ok? l) (or (null? l) (ok? (cons (car l) (cdr l)))))", "(numbers)"),
        ("(define (ok? l) (let loop ([a l] [b l]) (or (null? a) (null? b) (loop (cons 1 (cdr b)) a))))", "(numbers)"),
        ("(define (ok? l) (let loop ([i 0] [l l]) (or (>= i (length l)) (loop (+ i 1) (cons 0 l)))))", "(numbers)"),
        ("(define (ok? l) (andmap (λ (n) (let spin () (or (< n 5) (spin)))) l))", "(numbers)"),
        ("(define (ok? n) (or (zero? n) (ok? (- n 1))))", "(integer)"),
        ("(define (ok? n) (or (zero? n) (ok? (- n 2))))", "(natural)"),
        ("(define (ok? n) (or (< n 0) (ok? (quotient n 2))))", "(natural)"),
        ("(define (ok? n) (or (<= n 0) (ok? (/ n 2))))", "(natural)"),
        ("(define (ok? n) (or (<= n 0) (ok? (- n 1))))", "(exact->inexact (natural))"),
        ("(define (ok? n) (for/and ([i (in-range n)]) #t))", "(if (read) +inf.0 3)"),
        ("(define (ok? n) (for/and ([i (in-range 0 9 n)]) #t))", "(natural)"),
        ("(define (ok? n) (for/and ([i (in-naturals)] #:break (= i n)) #t))", "(integer)"),
        ("(define (ok? n) (let loop ([i 0] [n n]) (or (>= i n) (loop (+ i 1) (+ n 1)))))", "(natural)"),
        ("(define (ok? n) (or (<= n 0) (also? (+ n 1)))) (define (also? n) (ok? (- n 1)))", "(integer)"),
        ("(define (ok? n) (or (zero? n) ((λ (f) (f f)) (λ (f) (f f)))))", "(natural)"),
        ("(define (ok? c) (or (not c) (ok? (cell-next c))))", "(cells)"),
        ("(define (ok? v) (or (not v) (ok? (vector-ref v 0))))", "(let ([v (vector #f)]) (vector-set! v 0 v) v)"),
        ("(define ok? (recursive-contract ok? #:flat))", "1"),
        ("(define ok? (flat-rec-contract t null? (and/c pair? t)))", "(numbers)"),
        ("(define/contract (ok? n) (-> (λ (n) (or (zero? n) (ok? n))) any) #t)", "(natural)"),
    ];
    let removed: Vec<_> = cases.iter().filter(|(definitions, value)| !is_kept(definitions, value)).collect();
    assert!(removed.is_empty(), "{removed:#?}");
}

#[test]
fn a_predicate_that_reads_through_an_endless_guard_is_kept() {
    let kept = |guard: &str| {
        let text = format!(
            "{DATA} (define/contract b (box/c {guard}) (box (integer)))
             (define/contract x (λ (b) (number? (unbox b))) b)"
        );
        verdicts(&text, closed()).checks.iter().any(|check| check.subject == "x" && check.is_kept)
    };
    assert!(kept("(λ (n) (let loop ([n n]) (or (zero? n) (loop (- n 1)))))"));
    assert!(!kept("(λ (n) (let loop ([n n]) (or (<= n 0) (loop (- n 1)))))"));
}
