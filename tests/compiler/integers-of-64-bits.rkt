#lang racket
;; Arithmetic under a mask, and on integers below 2^64, gives what the same arithmetic gives on unknown numbers.
;; expect: output
;;> 0 0 0 0 0 0 0 0 0 differ
;;> 0 0 0 0 0 0 0 0 0 0 0 differ
;;> 15755400384260043839 34202144457969595
;;> 4611686018427387904 52576517132350718287045563229080125
;;> 12428716633285368685 -79805003735262389
;;> 13369289529267094411
;;> 10837672384927248225
;;> 16659628898289000661
;;> 7165104809126144211
;;> 9696721953465990397
;;> refused
;;> refused
;;> refused
;;> 184567647845185399188112 184469098480842202537552 found

(define edges
  (let ([sizes (list 0 1 2 255 (expt 2 32) (expt 2 60) (expt 2 61) (expt 2 63) (expt 2 64) (expt 3 40) (expt 3 90))])
    (for*/list ([size sizes] [near '(-1 0 1)] [sign '(1 -1)])
      (* sign (+ size near)))))

(define mask (- (expt 2 64) 1))

;; The optimiser knows nothing of what this gives.
(define table (make-hasheq))
(define (hide value)
  (hash-set! table 'value value)
  (hash-ref table 'value))

(define-syntax-rule (slowly (operator operand ...))
  (hide (apply (hide operator) (list operand ...))))

(define-syntax every-step-hidden
  (syntax-rules ()
    [(_ (operator operand ...)) (slowly (operator (every-step-hidden operand) ...))]
    [(_ atom) atom]))

(define-syntax-rule (compare (a b) prepare formula ...)
  (begin (printf "~a "
                 (for*/sum ([a edges] [b edges] #:when (and (exact-integer? a) (exact-integer? b)))
                   (let ([a (prepare a)] [b (prepare b)])
                     (if (equal? formula (every-step-hidden formula)) 0 1))))
         ...
         (printf "differ\n")))

(define (low n) (modulo n (expt 2 64)))

(compare (a b) values
         (modulo (+ (* a b) a) 18446744073709551616)
         (modulo (- (- a) (* b 6364136223846793005)) 4294967296)
         (modulo (* a b) 36893488147419103232)
         (remainder (* a b) 18446744073709551616)
         (remainder (* (abs a) (abs b)) 9223372036854775808)
         (bitwise-and mask (+ (arithmetic-shift a 63) (arithmetic-shift b 64)))
         (bitwise-and (arithmetic-shift a (modulo b 64)) 255)
         (bitwise-and (arithmetic-shift (* a b) -64) 255)
         (bitwise-and (bitwise-xor (* a 3) (bitwise-ior b 5)) 1152921504606846975))

(compare (a b) low
         (bitwise-xor a b)
         (bitwise-ior a (arithmetic-shift b -3))
         (arithmetic-shift a (- (modulo b 70)))
         (arithmetic-shift a -64)
         (quotient a (max b 1))
         (modulo a (max b 1))
         (min a b)
         (+ a b)
         (- a b)
         (list (< a b) (= a b) (>= a 9223372036854775808) (even? a) (odd? b) (fixnum? a) (eqv? a b))
         (exact->inexact a))

;; A product that is used whole as well keeps its high bits.
(for ([a (list 3 (expt 2 62) -7)])
  (let ([product (* (hide a) 11400714819323198485)])
    (printf "~a ~a\n" (modulo product 18446744073709551616) (quotient product 1000))))

;; A loop that expects words, and gets other things.
(define (stir state rounds)
  (if (= rounds 0)
      state
      (stir (modulo (* (+ state (arithmetic-shift state -30)) 13787848793156543929) (expt 2 64)) (- rounds 1))))

(for ([seed (list 1 mask (+ mask 1) -1 (- mask) 2.0 1/2 'seed)])
  (displayln (with-handlers ([exn:fail:contract? (λ (_) 'refused)]) (stir (hide seed) 3))))

;; State in a variable and in a closure, across collections.
(define seed 1)
(define (next!)
  (set! seed (low (+ (* seed 6364136223846793005) 1442695040888963407)))
  seed)

(define (make-generator)
  (define state 0)
  (λ ()
    (set! state (low (+ state 11400714819323198485)))
    state))

(define generator (hide (make-generator)))
(define words (for/list ([_ 20000]) (cons (next!) (generator))))
(collect-garbage)
(printf "~a ~a ~a\n" (apply + (map car words)) (apply + (map cdr words)) (hash-ref (hasheqv seed 'found) (low seed)))
