#lang racket
;; expect: output
;; evaluator: no
;; What only weak data reaches is gone after a collection, and the rest stays.
(define (fresh) (string-copy "key"))
(define kept (fresh))
(define (filled table)
  (hash-set! table kept 'kept)
  (hash-set! table 7 'number)
  (hash-set! table (list 'lost (fresh)) 'lost)
  (let ([key (list 'circular (fresh))]) (hash-set! table key (box key)))
  table)
(define tables (map filled (list (make-hash) (make-weak-hash) (make-ephemeron-hash) (hash-copy (make-weak-hasheq)))))
(define boxes (list (make-weak-box kept) (make-weak-box (fresh)) (make-weak-box #f)))
(define ephemerons (list (make-ephemeron kept (fresh)) (let ([key (fresh)]) (make-ephemeron key (list key)))))
(define nested (make-ephemeron kept (filled (make-ephemeron-hasheq))))
(define members (weak-seteq kept (fresh)))
(collect-garbage)
(map hash-count tables)
(map (λ (table) (hash-ref table kept)) tables)
(map (λ (holder) (weak-box-value holder 'gone)) boxes)
(map (λ (holder) (ephemeron-value holder 'gone kept)) ephemerons)
(hash-count (ephemeron-value nested))
(eq? (set-first members) kept)
(set-count members)
(string-length kept)
;;> '(4 3 2 3)
;;> '(kept kept kept kept)
;;> '("key" gone #f)
;;> '("key" gone)
;;> 2
;;> #t
;;> 1
;;> 3
