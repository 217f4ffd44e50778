#lang racket/base
;; Floats in mutable structs: five bodies pull at each other. It prints their kinetic energy at the end.
;; expect: output
;; args: 100
;;> 184596480

(require "../programs/lib/input.rkt")

(struct body (x y z vx vy vz mass) #:mutable)

(define bodies
  (vector (body 0.0 0.0 0.0 0.0 0.0 0.0 40.0)
          (body 5.0 0.0 -0.1 0.0 2.8 0.02 0.04)
          (body 0.0 9.5 0.4 -2.05 0.0 0.01 0.011)
          (body -19.0 0.0 0.2 0.0 -1.45 -0.01 0.0017)
          (body 0.0 -30.0 0.3 1.15 0.0 0.03 0.002)))

(define (pull! one other step)
  (let* ([dx (- (body-x one) (body-x other))]
         [dy (- (body-y one) (body-y other))]
         [dz (- (body-z one) (body-z other))]
         [square (+ (* dx dx) (* dy dy) (* dz dz))]
         [scale (/ step (* square (sqrt square)))]
         [on-one (* (body-mass other) scale)]
         [on-other (* (body-mass one) scale)])
    (set-body-vx! one (- (body-vx one) (* dx on-one)))
    (set-body-vy! one (- (body-vy one) (* dy on-one)))
    (set-body-vz! one (- (body-vz one) (* dz on-one)))
    (set-body-vx! other (+ (body-vx other) (* dx on-other)))
    (set-body-vy! other (+ (body-vy other) (* dy on-other)))
    (set-body-vz! other (+ (body-vz other) (* dz on-other)))))

(define (advance! step)
  (define count (vector-length bodies))
  (for* ([first (in-range count)] [second (in-range (+ first 1) count)])
    (pull! (vector-ref bodies first) (vector-ref bodies second) step))
  (for ([one (in-vector bodies)])
    (set-body-x! one (+ (body-x one) (* step (body-vx one))))
    (set-body-y! one (+ (body-y one) (* step (body-vy one))))
    (set-body-z! one (+ (body-z one) (* step (body-vz one))))))

(define (kinetic-energy)
  (for/fold ([sum 0.0]) ([one (in-vector bodies)])
    (let ([vx (body-vx one)] [vy (body-vy one)] [vz (body-vz one)])
      (+ sum (* 0.5 (body-mass one) (+ (* vx vx) (* vy vy) (* vz vz)))))))

(for ([_ (in-range (size 5000000))])
  (advance! 0.01))

(printf "~a\n" (inexact->exact (round (* 1e9 (kinetic-energy)))))
