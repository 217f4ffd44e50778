#lang racket
;; Weak data, as long as its keys are alive. `tests/core/weak-*.rkt` let them die.
(require "lib/probe.rkt")

(define-syntax-rule (tables)
  (list (hash 1 2) (make-hash '((1 . 2))) (make-weak-hash '((1 . 2))) (make-weak-hasheq) (make-weak-hasheqv)
        (make-ephemeron-hash '((1 . 2))) (make-ephemeron-hasheq) (make-ephemeron-hasheqv) 5))
(define (sort-of table) (list (hash-strong? table) (hash-weak? table) (hash-ephemeron? table) (hash-equal? table)))
(define ((sort-after f) table) (sort-of (f table)))

(probe (hash-strong? hash-weak? hash-ephemeron? immutable? ~s) (tables))
(probe/values ((sort-after hash-copy) (sort-after hash-copy-clear) (sort-after (λ (table) (hash-map/copy table values)))) (tables))
(probe (equal?) (tables) (tables))
(probe ((λ (kind) (sort-of (hash-map/copy (make-weak-hash) values #:kind kind)))) '(immutable mutable weak ephemeron))
(try (for/list ([(key value) (in-ephemeron-hash (make-ephemeron-hash '((a . 1))))]) (list key value)))

(probe (weak-box? weak-box-value ephemeron? ephemeron-value ~a) (list (make-weak-box 'a) (make-ephemeron 1 'b) (box 1)))

(define-syntax-rule (sets) (list (set 1) (mutable-set 1) (weak-set 1) (weak-seteq 1) (list->weak-seteqv '(1))))
(probe (set? set-mutable? set-weak? generic-set? set-count set->list ~s ~v) (sets))
(try (set-weak? (set-copy (weak-set 1))) (set-weak? (set-copy-clear (weak-set 1))) (equal? (weak-set 1) (weak-set 1))
     (equal? (weak-set 1) (mutable-set 1)) (for*/weak-seteq ([x '(a)]) x) (for/list ([x (for/weak-set ([x 1]) x)]) x)
     (let ([members (weak-set 1)]) (set-add! members 2) (set-subtract! members (set 1)) members))
(probe/values ((λ (kind members) (set-count (contract (set/c integer? #:kind kind) members 'maker 'user))))
              '(immutable mutable weak mutable-or-weak dont-care) (sets))
