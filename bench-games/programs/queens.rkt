#lang racket
;; Backtracking over short lists: in how many ways can n queens stand on a board?
;; expect: output
;; args: 6
;;> 4

(module board racket
  (provide (contract-out [safe? (-> exact-integer? (listof exact-integer?) boolean?)]))

  ;; Whether a queen in this column is safe from those in the rows before it, the nearest first.
  (define (safe? column placed)
    (let check ([placed placed] [distance 1])
      (or (null? placed)
          (let ([other (car placed)])
            (and (not (= other column))
                 (not (= (abs (- other column)) distance))
                 (check (cdr placed) (+ distance 1))))))))

(module search racket
  (require (submod ".." board))
  (provide (contract-out [solutions (-> natural? natural?)]))

  (define (solutions n)
    (let place ([free (build-list n (lambda (column) column))] [passed '()] [placed '()])
      (cond [(null? free) (if (null? passed) 1 0)]
            [else (+ (if (safe? (car free) placed)
                         (place (append passed (cdr free)) '() (cons (car free) placed))
                         0)
                     (place (cdr free) (cons (car free) passed) placed))]))))

(require 'search "lib/input.rkt")

(printf "~a\n" (solutions (size 13)))
