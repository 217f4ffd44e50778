#lang racket
;; `define-sequence-syntax`, `:do-in` and `for/fold/derived`.
;; expect: output
(define (countdown from) (range from 0 -1))
(define-sequence-syntax in-countdown
  (λ () #'countdown)
  (λ (clause)
    (syntax-case clause ()
      [[(name) (_ from)]
       #'[(name) (:do-in ([(start) from])
                         (unless (natural? start) (error 'in-countdown "not a count"))
                         ([left start])
                         (> left 0)
                         ([(name) left])
                         #t
                         (not (= name 13))
                         [(- left 1)])]]
      [_ #f])))

(for/list ([a (in-countdown 3)] [b (in-countdown 9)]) (list a b))
(for*/list ([a (in-countdown 15)] #:when (odd? a)) a)
(list (in-countdown 2) (map in-countdown '(1)))
(with-handlers ([exn:fail? exn-message]) (for ([a (in-countdown 'many)]) a))

(define-syntax (for/longest form)
  (syntax-case form ()
    [(_ clauses body) #`(for/fold/derived #,form ([best ""]) clauses (argmax string-length (list best body)))]))
(for/longest ([n (in-countdown 12)]) (~a n))

;;> '((3 9) (2 8) (1 7))
;;> '(15 13)
;;> '((2 1) ((1)))
;;> "in-countdown: not a count"
;;> "12"
