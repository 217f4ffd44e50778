#lang racket
;; Lists: merge sort with a given order, and the usual higher-order functions.
;; expect: output
;; args: 2
;;> 294516

(module sorting racket
  (provide (contract-out [merge-sort (-> (-> exact-integer? exact-integer? boolean?)
                                         (listof exact-integer?)
                                         (listof exact-integer?))]))

  (define (interleave before? one other)
    (cond [(null? one) other]
          [(null? other) one]
          [(before? (car other) (car one)) (cons (car other) (interleave before? one (cdr other)))]
          [else (cons (car one) (interleave before? (cdr one) other))]))

  (define (halves items)
    (let deal ([items items] [one '()] [other '()])
      (if (null? items) (values one other) (deal (cdr items) (cons (car items) other) one))))

  (define (merge-sort before? items)
    (if (or (null? items) (null? (cdr items)))
        items
        (let-values ([(one other) (halves items)])
          (interleave before? (merge-sort before? one) (merge-sort before? other))))))

(require 'sorting "lib/input.rkt")

(define (numbers count seed)
  (if (<= count 0) '() (cons (modulo seed 100000) (numbers (- count 1) (scramble seed)))))

(define (digest items)
  (foldl (lambda (item sum) (modulo (+ (* sum 31) item) 1000003)) 0 items))

(define (round-of seed)
  (let* ([rising (merge-sort (lambda (a b) (< a b)) (numbers 5000 seed))]
         [mixed (map (lambda (n) (modulo (* n n) 9973)) (filter even? rising))])
    (digest (append (merge-sort (lambda (a b) (> a b)) mixed) (reverse rising)))))

(printf "~a\n" (digest (build-list (size 400) (lambda (index) (round-of (+ index 1))))))
