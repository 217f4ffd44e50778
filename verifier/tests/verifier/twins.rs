//! Short programs that are proved, each with small changes that make it fail.
//!
//! In each, `«a¦b¦c»` stands for `a`. Putting `b` or `c` in one such place must leave a check open, and the evaluator
//! must meet an error when it runs that program, so a twin cannot pass by being a false alarm.

use std::rc::Rc;

use scvc_eval::{Machine, Settings};
use scvc_syntax::expand;
use scvc_verifier::{Config, Status};

use crate::{closed, verdicts};

/// The program, and then its twins.
fn variants(template: &str) -> Vec<String> {
    let pieces: Vec<Vec<&str>> = template.split(['«', '»']).map(|piece| piece.split('¦').collect()).collect();
    let with = |place: usize, choice: usize| -> String {
        pieces.iter().enumerate().map(|(at, choices)| choices[if at == place { choice } else { 0 }]).collect()
    };
    let changes = pieces.iter().enumerate().flat_map(|(place, choices)| (1..choices.len()).map(move |it| (place, it)));
    [(0, 0)].into_iter().chain(changes).map(|(place, choice)| with(place, choice)).collect()
}

fn is_proved(text: &str, options: Config) -> bool {
    verdicts(text, options).checks.iter().all(|check| matches!(check.status, Status::Proved | Status::Assumed))
}

fn runs(text: &str) -> bool {
    let run = || {
        let program = expand::load_text("main.rkt", &format!("#lang racket\n{text}"));
        let program = program.unwrap_or_else(|rejected| panic!("{rejected}"));
        let mut machine = Machine::new(&program, &Settings::default(), Rc::new(()));
        machine.refuel(1_000_000);
        program.modules.iter().all(|module| machine.instantiate(module).is_ok())
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(expand::STACK_BYTES).spawn_scoped(scope, run).unwrap().join().unwrap()
    })
}

/// What follows `#|client|#` only uses a module that is verified open. `(some n)` is `n`, which the verifier knows
/// only as a natural number.
fn judge(templates: &[&str]) {
    let mut faults = Vec::new();
    for template in templates {
        let template = format!("(define (some n) (string-length (format \"~a\" (make-string n #\\a))))\n{template}");
        for (index, text) in variants(&template).into_iter().enumerate() {
            let is_proved = match text.split_once("#|client|#") {
                Some((module, _)) => is_proved(module, Config::default()),
                None => is_proved(&text, closed()),
            };
            let runs = runs(&text);
            if is_proved != (index == 0) || runs != (index == 0) {
                faults.push(format!("variant {index}, proved: {is_proved}, runs: {runs}\n{text}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn a_place_that_has_been_assigned_no_longer_holds_its_placeholder() {
    judge(&[
        "(define t #f) (define (init!) «(set! t (make-vector 3 0))¦(when (> (some 1) 1) (set! t (make-vector 3 0)))»)
         (define (get n) (if (> n 0) (get (- n 1)) (vector-ref t 2)))
         «¦(get (some 2))» (init!) «¦(set! t #f)¦(set! t (vector))» (get (some 3))",
        "(define t #f) (define (get n) (if (> n 0) (get (- n 1)) (+ t 1)))
         (define (main n) «(set! t n)¦(with-handlers ([void void]) (when (> n 0) (raise 1)) (set! t n))» (get n))
         (main (some 2))",
        "(define t #f) (define (spin n) (when (> n 0) (spin (- n 1))))
         (define (use) («unless¦when» t (set! t (box 0))) (spin (some 1)) (set-box! t 1) (spin 1) (unbox t))
         (for ([i (some 2)]) (use))",
        "(define (f n) (define go #f) «¦(go 1)» (set! go (λ (i) (if (<= i 0) 0 (go (- i 1))))) (go n)) (f (some 2))",
        "(define (make) (box #f)) (define a (make)) (define b (make))
         (define (get c n) (if (> n 0) (get c (- n 1)) (+ 1 (unbox c))))
         (set-box! a 1) (get «a¦b¦(if (> (some 1) 0) b a)» (some 2))",
        "(struct node (value [next #:mutable]))
         (define (ring x) (let ([n (node x #f)]) («begin¦when (> x 0)» (set-node-next! n n)) n))
         (for ([n (build-list (some 2) ring)]) (node-value (node-next n)))",
        "(define t #f) (define (get n) (if (> n 0) (get (- n 1)) (+ t 1)))
         (define (main f) «(set! t 0) (f (λ () (get 2)))¦(f (λ () (get 2))) (set! t 0)» (void))
         (provide (contract-out [main (-> (-> (-> any) any) any)]))
         #|client|# (main (λ (get) (get)))",
        // The contract keeps the first answer of its function.
        "(define c #f) (define later (recursive-contract (if c number? any/c) #:flat))
         «¦(later 1)» (set! c #t) (let ([x (if (> (some 1) 0) 'a 1)]) (when (later x) (+ x 1)))",
    ]);
}

#[test]
fn each_slot_of_a_small_vector_has_its_own_contents() {
    judge(&["(define (make name age)
               (let ([v (make-vector 3 #f)]) (vector-set! v 0 name) (vector-set! v «1¦2¦(some 2)» age) v))
             (for ([v (map (λ (age) (make \"a\" age)) (range (some 2)))])
               «¦(vector-set! v (some 1) 'gone)¦(vector-fill! v #f)»
               (+ (string-length (vector-ref v 0)) (vector-ref v «1¦0¦2»)))"]);
}

#[test]
fn a_key_that_came_from_a_table_is_in_it() {
    judge(&[
        "(define (table n) (for/hash ([i n]) (values i i)))
         (define (show h other) (for/list ([k (sort (hash-keys h) <)]) (hash-ref «h¦other¦(hash-remove h 1)» «k¦(+ k 1)»)))
         (for ([i 2]) (show (table (some 3)) (table (some 1))))",
        "(define h (make-hash)) (for ([i (some 3)]) (hash-set! h (number->string i) i))
         (for ([k (sort (hash-keys h) string<?)])
           «¦(hash-remove! h \"1\")¦(hash-clear! h)¦(string-fill! k #\\a)»
           (hash-ref h k))",
        "(define (table n) (for/hash ([i n]) (values (cons i i) i)))
         (define (ranked h) (sort (hash-keys h) > #:key (λ (k) (hash-ref h k))))
         (define first-keys (ranked (table (some 3))))
         (for ([n (some 2)]) (let ([h (table n)]) (ranked h) «¦(for ([k first-keys]) (hash-ref h k))»))",
        "(define (table n) (for/hash ([i n]) (values i i)))
         (define (sum h other) (for/sum ([(k v) (in-hash h)]) (+ v (hash-ref «h¦other» «k¦(+ v 1)»))))
         (for ([i 2]) (sum (table (some 3)) (table (some 1))))",
        // Keys of one call must not meet the table of another: through state, arguments, results or closures.
        "(define (table n) (for/hash ([i n]) (values i i))) (define kept '())
         (define (visit n) (let* ([h (table n)] [keys (hash-keys h)])
           (for ([k (hash-keys h)]) (hash-ref h k)) «¦(for ([k kept]) (hash-ref h k))» (set! kept keys) (when (> n 0) (visit (- n 1)))))
         (visit (some 3))",
        "(define (table n) (for/hash ([i n]) (values i i)))
         (define (again n earlier) (let* ([h (table n)] [keys (hash-keys h)])
           (for ([k earlier]) «k¦(hash-ref h k)») (when (> n 0) (again (- n 1) keys))))
         (again (some 3) '())",
        "(define (table n) (for/hash ([i n]) (values i i)))
         (define (visit n) (let* ([h (table n)] [keys (hash-keys h)] [inner (if (< n 3) (visit (+ n 1)) '())])
           (for ([k inner]) «k¦(hash-ref h k)») keys))
         (visit (some 1))",
        "(define (table n) (for/hash ([i n]) (values i i)))
         (define (open n) (let* ([h (table n)] [keys (hash-keys h)]) (cons keys (λ (k) «(hash-ref h k 0)¦(hash-ref h k)»))))
         (define all (build-list (some 3) open))
         (for* ([a all] [b all] [k (car a)]) ((cdr b) k))",
        "(define (total f) (let ([h (make-hash '((a . 1)))]) (for ([k (hash-keys h)]) (f «(make-hash)¦h») (hash-ref h k))))
         (provide (contract-out [total (-> (-> any/c any) any)]))
         #|client|# (total hash-clear!)",
    ]);
}

#[test]
fn the_groups_of_a_known_pattern_are_as_it_says() {
    judge(&[
        r#"(define (parse line)
             (define m (regexp-match #px"(\\w«+¦*»)=«(\\d+)¦(\\d+)?¦(\\d*)¦([0-9x]+)¦\\d*¦(?:(\\d+)|x)»" line))
             (when m (string-ref (cadr m) 0) (+ 1 (string->number (caddr m)))))
           (for-each parse '("=1" "a=" "a=x" "a=12"))"#,
        r#"(define rx (pregexp "«\\d+¦-?\\d+¦[0-9-]+¦(»"))
           (for ([n (map (λ (text) (string->number text «10¦2»)) (regexp-match* rx "7 -2 -"))]) (make-vector n))"#,
        r#"(define m (regexp-match #px"(-?\\d+)" "12"))
           (when m «¦(string-set! (cadr m) 0 #\x)¦(string-fill! (if (> (some 1) 0) (cadr m) (string #\a)) #\x)»
             (even? (string->number (cadr m))))"#,
        r#"(define (parse line f)
             (let ([m (regexp-match #px"\\d+" line)]) (and m (begin (f «line¦(car m)¦m») (+ 1 (string->number (car m)))))))
           (provide (contract-out [parse (-> string? (-> any/c any) any)]))
           #|client|# (parse (string #\1) (λ (x) (string-set! (if (pair? x) (car x) x) 0 #\x)))"#,
        r#"(define text (string #\1 #\space #\2))
           (regexp-replace* #px"(\\d)" text (λ (all digit) «¦(string-fill! text #\x)» (~a (+ 1 (string->number digit)))))"#,
        r#"(for ([word (string-split " a  b" «¦" "¦#:trim? #f»)]) (string-ref word 0))"#,
    ]);
}

#[test]
fn module_level_sizes_are_related_to_each_other_and_to_arguments() {
    judge(&[
        "(define n (some 3)) (define m (some 4)) (define cells (make-vector «n¦(max 0 (- n 1))¦(if (> m 3) 1 n)» 0))
             (define (at i k) (if (> k 0) (at i (- k 1)) (vector-ref cells i)))
             (build-vector n values)
             (for ([i «n¦m¦(+ n 1)»]) (at i (some 1)))",
    ]);
}

#[test]
fn a_fold_inside_a_fold_keeps_its_own_types() {
    judge(&["(define (each f xs) (if (null? xs) '() (cons (f (car xs)) (each f (cdr xs)))))
             (each (λ (xs) (each add1 xs)) (build-list (some 2) «range¦values¦(λ (n) (list (range n)))»))"]);
}

#[test]
fn unequal_numbers_have_a_difference_unless_one_is_rounded() {
    judge(&["(define (f x) (if (= x «40¦41») 1 (modulo 6 (- 40 x)))) (provide (contract-out [f (-> (and/c integer? (between/c -99 99)) any)]))
             #|client|# (f 40.0)",
            "(define (f x y) (unless (= x y) (when (zero? (- x y)) (car x))))
             (for ([x (list 1.0 (exact->inexact (some 2)) 9007199254740992.0)])
               (f x (+ (exact->inexact (some 1)) 1.0)) «¦(f x 9007199254740993)»)"]);
}
