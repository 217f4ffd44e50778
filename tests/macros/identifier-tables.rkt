#lang racket/base
;; `syntax/id-table`.
;; expect: output
(require syntax/macro-testing (rename-in racket/base [car head]) (for-syntax racket/base syntax/id-table))

(define-for-syntax notes (make-free-id-table))
(define-syntax (note form)
  (syntax-case form ()
    [(_ name) (begin (free-id-table-update! notes #'name add1 0) #`#,(free-id-table-ref notes #'name))]))
(list (note car) (note head) (note cdr) (let ([car 1]) (note car)) (note car))
(phase1-eval (list (free-id-table-count notes) (sort (free-id-table-values notes) <)
                   (free-id-table-ref! notes #'cons (λ () 9)) (free-id-table-ref notes #'cons)
                   (begin (free-id-table-remove! notes #'head) (free-id-table-ref notes #'car 'gone))))

(phase1-eval
 (let* ([other ((make-syntax-introducer) #'x)]
        [one (make-immutable-bound-id-table (list (cons #'x 1)))]
        [two (bound-id-table-set* one other 2 #'x 3)])
   (list (bound-id-table-ref one #'x) (bound-id-table-ref one other #f) (bound-id-table-ref two #'x)
         (for/sum ([(name value) (in-bound-id-table two)]) value)
         (bound-id-table-map (bound-id-table-remove two #'x) cons)
         (map (λ (is?) (is? two)) (list free-id-table? bound-id-table? mutable-bound-id-table?)))))

;;> '(1 2 1 1 3)
;;> '(3 (1 1 3) 9 9 gone)
;;> '(1 #f 3 5 ((x . 2)) (#f #t #f))
