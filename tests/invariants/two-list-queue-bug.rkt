#lang racket
;; expect: fails m
;; witness: (require 'm) (dequeue (enqueue (enqueue empty-queue 0) 1))
;; As two-list-queue.rkt, with `(queue (cdr front) (- f 1) back b)` for `(make (cdr front) (- f 1) back b)`.
(module m racket
  (struct queue (front front-size back back-size))
  (define (valid? q)
    (and (queue? q) (list? (queue-front q)) (list? (queue-back q))
         (eqv? (queue-front-size q) (length (queue-front q)))
         (eqv? (queue-back-size q) (length (queue-back q)))
         (<= (queue-back-size q) (queue-front-size q))))
  (define (size q) (+ (queue-front-size q) (queue-back-size q)))
  (define (occupied? q) (> (size q) 0))
  (define (make front f back b)
    (if (<= b f)
        (queue front f back b)
        (queue (append front (reverse back)) (+ f b) '() 0)))
  (define empty-queue (queue '() 0 '() 0))
  (define (enqueue q x)
    (match-define (queue front f back b) q)
    (make front f (cons x back) (+ b 1)))
  (define (peek q) (car (queue-front q)))
  (define (dequeue q)
    (match-define (queue front f back b) q)
    (queue (cdr front) (- f 1) back b))
  (provide (contract-out [empty-queue valid?]
                         [size (-> valid? natural?)]
                         [enqueue (->i ([q valid?] [x any/c])
                                       [longer (q) (and/c valid? (lambda (r) (= (size r) (+ (size q) 1))))])]
                         [peek (-> (and/c valid? occupied?) any/c)]
                         [dequeue (-> (and/c valid? occupied?) valid?)])))
