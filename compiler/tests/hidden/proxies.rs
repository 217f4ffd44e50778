//! What wrappers and proxies hide, and what they do not.

use crate::assert_gives;

const DEFINITIONS: &str = "
(struct proxy (target guards))
(struct node (next) #:mutable #:transparent)
(struct opaque ())
(define (cover value) (proxy value (list 'guard)))
(define (wrap procedure) (%wrap procedure (λ (value) (procedure value)) #f))
(define (same? bare covered)
  (list (equal? bare covered) (equal? covered bare) (equal? (list covered) (list bare))
        (= (equal-hash-code bare) (equal-hash-code covered))
        (hash-ref (hash bare #t) covered #f) (hash-ref (make-hash (list (cons (list covered) #t))) (list bare) #f)
        (equal? (set bare) (set covered)) (equal? (~v bare) (~v covered))))
(define (cycle cover)
  (let ([cell (vector 1 2)])
    (vector-set! cell 0 (cover cell))
    (vector-set! cell 1 (list (cover cell) cell))
    (cover cell)))
(define (struct-cycle cover)
  (let ([cell (node #f)])
    (set-node-next! cell (cover cell))
    cell))
";

const ALL: &str = "(#t #t #t #t #t #t #t #t)";

#[test]
fn a_printed_cycle_has_the_labels_of_the_bare_data() {
    assert_gives(
        DEFINITIONS,
        &[
            ("(cycle values)", "#0=#(#0# (#0# #0#))"),
            ("(cycle cover)", "#0=#(#0# (#0# #0#))"),
            ("(cycle (λ (value) (cover (cover value))))", "#0=#(#0# (#0# #0#))"),
            ("(struct-cycle cover)", "#0=#(struct:node #0#)"),
            ("(let ([shared (box 1)]) (list (cover shared) shared (cycle cover)))", "(#0=#&1 #0# #1=#(#1# (#1# #1#)))"),
        ],
    );
}

#[test]
fn equality_and_hashing_see_through_proxies_and_wrappers() {
    assert_gives(
        DEFINITIONS,
        &[
            ("(same? (vector 1) (cover (vector 1)))", ALL),
            ("(same? (cover (box 1)) (cover (cover (box 1))))", ALL),
            ("(same? (make-hash '((1 . 2))) (cover (make-hash '((1 . 2)))))", ALL),
            ("(same? (node 1) (cover (node 1)))", ALL),
            ("(let ([value (opaque)]) (same? value (cover value)))", ALL),
            ("(same? (cycle values) (cycle cover))", ALL),
            ("(same? add1 (wrap add1))", ALL),
            ("(same? (wrap add1) (wrap (wrap add1)))", ALL),
            ("(equal? (cover (opaque)) (cover (opaque)))", "#f"),
            ("(equal? (cover (vector 1)) (cover (vector 2)))", "#f"),
            ("(equal? (wrap add1) (wrap sub1))", "#f"),
            ("(let ([value (box 1)]) (list (eq? value (cover value)) (eq? add1 (wrap add1))))", "(#f #f)"),
            ("(object-name (cover (node 1)))", "node"),
        ],
    );
}

#[test]
fn a_wrapper_is_no_struct_predicate() {
    assert_gives(DEFINITIONS, &[("(map struct-predicate-procedure? (list node? (wrap node?)))", "(#t #f)")]);
}
