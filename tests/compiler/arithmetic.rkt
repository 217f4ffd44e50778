#lang racket
;; Arithmetic gives the same on every way through the compiler: with operands of unknown type, of a
;; tested type, within a tested range, and constant. Each line is a digest of one operation's results.
;; expect: output
;;> + 388559
;;> - 15260
;;> * 547220
;;> / 127752
;;> min 90717
;;> max 397283
;;> < 852084
;;> <= 95289
;;> = 341107
;;> >= 901564
;;> eqv? 793237
;;> quotient 666307
;;> remainder 611423
;;> modulo 857538
;;> bitwise-and 809189
;;> bitwise-xor 72643
;;> arithmetic-shift 774485
;;> - 149483
;;> abs 654273
;;> add1 141638
;;> round 442431
;;> floor 707346
;;> sqrt 973011
;;> exact->inexact 19774
;;> inexact->exact 114628
;;> even? 682263
;;> zero? 284002

(define fixnums '(0 1 -1 2 -3 7 -8 61 -64 9007199254740993 1152921504606846975 -1152921504606846976))
(define floats '(0.0 -0.0 1.5 -2.5 4.0 1e-300 -1e300 1.2e18 +inf.0 +nan.0))
(define integers (append fixnums '(1152921504606846976 -36893488147419103232)))
(define reals (append integers floats '(-7/2)))

(define sum 0)

(define (note! result)
  (for ([char (in-string (if (number? result) (number->string result) (if result "t" "f")))])
    (set! sum (modulo (+ (* sum 31) (char->integer char)) 1000003))))

(define (report name)
  (printf "~a ~a\n" name sum)
  (set! sum 0))

(define (small? n) (and (fixnum? n) (<= 0 n 100)))

(define-syntax-rule (binary op firsts seconds constant ...)
  (begin
    (for* ([a (in-list firsts)] [b (in-list seconds)])
      (note! (op a b)))
    (for* ([a (in-list firsts)] [b (in-list seconds)])
      (cond [(and (small? a) (small? b)) (note! (op a b))]
            [(and (fixnum? a) (fixnum? b)) (note! (op a b))]
            [(and (flonum? a) (flonum? b)) (note! (op a b))]
            [(and (flonum? a) (fixnum? b)) (note! (op a b))]
            [(flonum? b) (note! (op a b))]))
    (for ([a (in-list firsts)])
      (note! (op a constant)) ...)
    (report 'op)))

(define-syntax-rule (unary op operands)
  (begin
    (for ([a (in-list operands)])
      (note! (op a)))
    (for ([a (in-list operands)])
      (cond [(fixnum? a) (note! (op a))] [(flonum? a) (note! (op a))]))
    (report 'op)))

(binary + reals reals 0 1 -5 0.5)
(binary - reals reals 0 1 -5 0.5)
(binary * reals reals 0 1 -1 8 0.5)
(binary / reals (cdr reals) 1 -1 4 0.5)
;; Which of two zeros Racket takes depends on what it knows of their types.
(binary min (remv -0.0 reals) (remv -0.0 reals) 0 2.0)
(binary max (remv -0.0 reals) (remv -0.0 reals) 0 2.0)
(binary < reals reals 0 7 1.5)
(binary <= reals reals 0 7 1.5)
(binary = reals reals 0 7 1.5)
(binary >= reals reals 0 7 1.5)
(binary eqv? reals reals 0 1.5 1e-300)
(binary quotient integers (cdr integers) 1 -1 8 10)
(binary remainder integers (cdr integers) 1 -1 8 10)
(binary modulo integers (cdr integers) 1 -1 8 -8 10)
(binary bitwise-and integers integers 255 -4)
(binary bitwise-xor integers integers 255 -4)
(binary arithmetic-shift integers '(0 1 -1 3 59 60 61 64 -61 -64 -200) 4 -4 70 -70)
(unary - reals)
(unary abs reals)
(unary add1 reals)
(unary round reals)
(unary floor reals)
(unary sqrt (append '(0 4 7 -4) floats))
(unary exact->inexact reals)
(unary inexact->exact (filter rational? reals))
(unary even? (cons 4.0 integers))
(unary zero? reals)
