#lang racket/base
;; Floats made from integers: the largest singular value of a matrix, by ten rounds of the power method.
;; expect: output
;; args: 20
;;> 1273839841

(require "../programs/lib/input.rkt")

(define (entry row column)
  (let ([diagonal (+ row column)])
    (/ 1.0 (+ (quotient (* diagonal (+ diagonal 1)) 2) row 1))))

(define (times matrix items)
  (define count (vector-length items))
  (build-vector count
                (lambda (row)
                  (for/fold ([sum 0.0]) ([column (in-range count)])
                    (+ sum (* (matrix row column) (vector-ref items column)))))))

(define (times-square items)
  (times (lambda (row column) (entry column row)) (times entry items)))

(define (dot one other)
  (for/fold ([sum 0.0]) ([a (in-vector one)] [b (in-vector other)])
    (+ sum (* a b))))

(define (norm count)
  (let again ([rounds 10] [guess (make-vector count 1.0)])
    (let* ([middle (times-square guess)] [next (times-square middle)])
      (if (= rounds 1)
          (sqrt (/ (dot next middle) (dot middle middle)))
          (again (- rounds 1) next)))))

(printf "~a\n" (inexact->exact (round (* 1e9 (norm (size 2500))))))
