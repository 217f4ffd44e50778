#lang racket
;; expect: fails m
;; witness: (require 'm) (rope-ref (rope-append "a" "b") 1)
;; As rope-index.rkt, with `(<= i (join-weight r))` for `(< i (join-weight r))`.
(module m racket
  (struct join (weight left right))
  (define (rope-length r)
    (if (string? r) (string-length r) (+ (join-weight r) (rope-length (join-right r)))))
  (define (rope? r)
    (or (and (string? r) (immutable? r))
        (and (join? r) (rope? (join-left r)) (rope? (join-right r))
             (eqv? (join-weight r) (rope-length (join-left r))))))
  (define (rope-append a b) (join (rope-length a) a b))
  (define (rope-ref r i)
    (cond [(string? r) (string-ref r i)]
          [(<= i (join-weight r)) (rope-ref (join-left r) i)]
          [else (rope-ref (join-right r) (- i (join-weight r)))]))
  (provide (contract-out [rope-append (->i ([a rope?] [b rope?])
                                           [r (a b) (and/c rope? (lambda (r) (= (rope-length r)
                                                                                (+ (rope-length a) (rope-length b)))))])]
                         [rope-ref (->i ([r rope?] [i (r) (and/c natural? (</c (rope-length r)))]) [c char?])])))
