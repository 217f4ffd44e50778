#lang racket
;; Hash tables: counting with integers, strings and pairs as keys.
;; expect: output
;; args: 1000
;;> 997 907 527 3

(module counting racket
  (provide (contract-out [count! (-> (and/c hash? (not/c immutable?)) any/c void?)]
                         [count-of (-> hash? any/c any/c)]))

  (define (count-of table key)
    (hash-ref table key 0))

  (define (count! table key)
    (hash-set! table key (+ (count-of table key) 1))))

(require 'counting "lib/input.rkt")

(define by-number (make-hasheqv))
(define by-name (make-hash))
(define by-place (make-hash))
(define names (build-vector 5000 (lambda (index) (string-append "item-" (number->string (scramble index))))))

(let walk ([left (size 1500000)] [seed 1] [x 0] [y 0])
  (when (> left 0)
    (count! by-number (modulo seed 100000))
    (count! by-name (vector-ref names (modulo seed 5000)))
    (count! by-place (cons x y))
    (when (= (modulo seed 11) 0)
      (hash-remove! by-number (modulo (* seed 7) 100000)))
    (walk (- left 1) (scramble seed) (modulo (+ x (modulo seed 3) -1) 200) (modulo (+ y (modulo seed 5) -2) 200))))

(printf "~a ~a ~a ~a\n"
        (hash-count by-number) (hash-count by-name) (hash-count by-place) (count-of by-place (cons 0 0)))
