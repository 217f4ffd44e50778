#lang racket
;; Objects: closures that take messages, some with state and some that answer with a new object.
;; expect: output
;; args: 50
;;> 49299

(module shapes racket
  (provide (contract-out [make-box (-> exact-integer? exact-integer? shape/c)]
                         [make-wedge (-> exact-integer? shape/c)]
                         [make-group (-> shape/c shape/c shape/c)]
                         [make-tally (-> (-> (one-of/c 'add! 'total) procedure?))]))

  (define shape/c
    (->i ([message (one-of/c 'area 'width 'grow)])
         [method (message) (if (eq? message 'grow)
                               (-> exact-integer? (recursive-contract shape/c))
                               (-> exact-integer?))]))

  (define (make-box width height)
    (lambda (message)
      (case message
        [(area) (lambda () (* width height))]
        [(width) (lambda () width)]
        [else (lambda (by) (make-box (+ width by) (+ height by)))])))

  (define (make-wedge side)
    (lambda (message)
      (case message
        [(area) (lambda () (quotient (* side side) 2))]
        [(width) (lambda () side)]
        [else (lambda (by) (make-wedge (+ side by)))])))

  (define (make-group left right)
    (lambda (message)
      (case message
        [(area) (lambda () (+ ((left 'area)) ((right 'area))))]
        [(width) (lambda () (max ((left 'width)) ((right 'width))))]
        [else (lambda (by) (make-group ((left 'grow) by) ((right 'grow) by)))])))

  (define (make-tally)
    (define total 0)
    (define (add! amount) (set! total (modulo (+ total amount) 1000003)))
    (lambda (message)
      (if (eq? message 'add!) add! (lambda () total)))))

(require 'shapes "lib/input.rkt")

(define (scene depth)
  (cond [(= depth 0) (make-box 2 3)]
        [(= depth 1) (make-wedge 4)]
        [else (make-group (scene (- depth 1)) (scene (- depth 2)))]))

(define tally (make-tally))
(define start (scene 8))

(for ([step (in-range (size 500000))])
  (let ([grown ((start 'grow) (modulo step 7))])
    ((tally 'add!) (+ ((grown 'area)) ((grown 'width))))))

(printf "~a\n" ((tally 'total)))
