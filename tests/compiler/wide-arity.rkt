#lang racket
;; The arity of a procedure is exact beyond the counts that fit in a word.
;; expect: output
;;> '(64 (#f #t #f #f) 64)
;;> '((64 65) (#f #t #t #f) #f)
;;> (list (arity-at-least 64) '(#f #t #t #t) #f)
;;> "  expected: 64"

;; Each step adds eight fresh names.
(define-syntax widened
  (syntax-rules ()
    [(_ () (name ...) more) (λ (name ... . more) 'called)]
    [(_ (step . steps) (name ...) more) (widened steps (name ... a b c d e f g h) more)]))
(define-syntax-rule (with-64-parameters more) (widened (1 2 3 4 5 6 7 8) () more))

(define exactly (with-64-parameters ()))
(for ([procedure (list exactly (with-64-parameters ([last 0])) (with-64-parameters rest))])
  (define arity (procedure-arity procedure))
  (println (list arity
                 (for/list ([count '(63 64 65 1000)]) (procedure-arity-includes? procedure count))
                 (and (= (procedure-arity-mask procedure) (expt 2 64)) arity))))

(with-handlers ([exn:fail:contract:arity? (λ (error) (third (string-split (exn-message error) "\n")))])
  (apply exactly (range 65)))
