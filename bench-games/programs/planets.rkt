#lang racket
;; Floats in structs: bodies that attract each other, with immutable vectors for place and speed.
;; expect: output
;; args: 100
;;> 540231

(module space racket
  (provide (contract-out [struct vec ([x flonum?] [y flonum?] [z flonum?])]
                         [plus (-> vec? vec? vec?)]
                         [minus (-> vec? vec? vec?)]
                         [scale (-> flonum? vec? vec?)]
                         [dot (-> vec? vec? flonum?)]))

  (struct vec (x y z))

  (define (plus a b) (vec (+ (vec-x a) (vec-x b)) (+ (vec-y a) (vec-y b)) (+ (vec-z a) (vec-z b))))
  (define (minus a b) (vec (- (vec-x a) (vec-x b)) (- (vec-y a) (vec-y b)) (- (vec-z a) (vec-z b))))
  (define (scale k a) (vec (* k (vec-x a)) (* k (vec-y a)) (* k (vec-z a))))
  (define (dot a b) (+ (* (vec-x a) (vec-x b)) (* (vec-y a) (vec-y b)) (* (vec-z a) (vec-z b)))))

(module gravity racket
  (require (submod ".." space))
  (provide (contract-out [make-body (-> flonum? vec? vec? body?)]
                         [advance! (-> (listof body?) flonum? void?)]
                         [motion (-> (listof body?) flonum?)]))

  (struct body (mass place speed) #:mutable)

  (define (make-body mass place speed) (body mass place speed))

  (define (attract! one other time)
    (let* ([gap (minus (body-place other) (body-place one))]
           [square (dot gap gap)]
           [pull (/ time (* square (sqrt (abs square))))])
      (set-body-speed! one (plus (body-speed one) (scale (* pull (body-mass other)) gap)))
      (set-body-speed! other (minus (body-speed other) (scale (* pull (body-mass one)) gap)))))

  (define (advance! bodies time)
    (let pairs ([rest bodies])
      (unless (null? rest)
        (for-each (lambda (other) (attract! (car rest) other time)) (cdr rest))
        (pairs (cdr rest))))
    (for-each (lambda (one) (set-body-place! one (plus (body-place one) (scale time (body-speed one))))) bodies))

  ;; The kinetic energy.
  (define (motion bodies)
    (foldl (lambda (one sum) (+ sum (* 0.5 (body-mass one) (dot (body-speed one) (body-speed one))))) 0.0 bodies)))

(require 'space 'gravity "lib/input.rkt")

(define (planet number)
  (let ([radius (exact->inexact (* number number))])
    (make-body (/ 0.001 radius) (vec radius 0.0 (* 0.01 radius)) (vec 0.0 (/ 1.0 (sqrt (abs radius))) 0.0))))

(define bodies
  (cons (make-body 1.0 (vec 0.0 0.0 0.0) (vec 0.0 0.0 0.0)) (map planet '(1 2 3 4 5))))

(for ([step (in-range (size 600000))])
  (advance! bodies 0.001))

(printf "~a\n" (inexact->exact (round (* 1e9 (motion bodies)))))
