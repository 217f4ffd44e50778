#lang racket
;; Floats in vectors: a fast Fourier transform in place, there and back.
;; expect: output
;; args: 2
;;> 2200

(module transform racket
  (provide (contract-out [transform! (-> vector? vector? flonum? void?)]))

  (define (swap! numbers i j)
    (let ([kept (vector-ref numbers i)])
      (vector-set! numbers i (vector-ref numbers j))
      (vector-set! numbers j kept)))

  ;; Moves each element to the index that has its bits in reverse.
  (define (shuffle! re im n)
    (let next ([i 1] [j 0])
      (when (< i n)
        (let carry ([j j] [bit (quotient n 2)])
          (cond [(and (> bit 0) (>= j bit)) (carry (- j bit) (quotient bit 2))]
                [else (when (< i (+ j bit))
                        (swap! re i (+ j bit))
                        (swap! im i (+ j bit)))
                      (next (+ i 1) (+ j bit))])))))

  (define (butterfly! re im i j wr wi)
    (let ([tr (- (* wr (vector-ref re j)) (* wi (vector-ref im j)))]
          [ti (+ (* wr (vector-ref im j)) (* wi (vector-ref re j)))])
      (vector-set! re j (- (vector-ref re i) tr))
      (vector-set! im j (- (vector-ref im i) ti))
      (vector-set! re i (+ (vector-ref re i) tr))
      (vector-set! im i (+ (vector-ref im i) ti))))

  ;; The length is a power of two, and the direction is 1.0 or -1.0.
  (define (transform! re im direction)
    (let ([n (vector-length re)])
      (shuffle! re im n)
      (let stage ([half 1])
        (when (< half n)
          (let* ([angle (/ (* direction 3.141592653589793) half)] [sr (cos angle)] [si (sin angle)])
            (let turn ([k 0] [wr 1.0] [wi 0.0])
              (when (< k half)
                (let across ([i k])
                  (when (< i n)
                    (butterfly! re im i (+ i half) wr wi)
                    (across (+ i half half))))
                (turn (+ k 1) (- (* wr sr) (* wi si)) (+ (* wr si) (* wi sr))))))
          (stage (* half 2)))))))

(require 'transform "lib/input.rkt")

(define n 1024)
(define re (build-vector n (lambda (i) (exact->inexact (modulo (scramble (* i i)) 100)))))
(define im (build-vector n (lambda (i) (exact->inexact (modulo i 7)))))

(for ([round (in-range (size 3000))])
  (transform! re im 1.0)
  (transform! re im -1.0)
  (for ([i (in-range n)])
    (vector-set! re i (+ (/ (vector-ref re i) 1024.0) 1.0))
    (vector-set! im i (/ (vector-ref im i) 1024.0))))

(printf "~a\n" (inexact->exact (round (* 100.0 (+ (vector-ref re 17) (vector-ref im 400))))))
