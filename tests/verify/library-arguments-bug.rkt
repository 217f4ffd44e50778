#lang racket
;; expect: fails top
;; The twin of library-arguments.rkt, which takes an empty string for padding.
(require data/heap)
(provide (contract-out [padded (-> string? string?)]
                       [price (-> rational? string?)]
                       [shout (-> string? string?)]
                       [doubled (-> (listof exact-integer?) list?)]
                       [drop-one! (-> exact-integer? boolean?)]))
(define (padded filler) (~a "a" #:min-width 3 #:align 'right #:pad-string filler))
(define (price amount) (~r amount #:precision '(= 2) #:base '(up 16) #:sign '("+" "" ("(" ")")) #:groups '(2 3)))
(define (shout text) (regexp-replace* #rx"([a-z])!" text (λ (all letter) (string-upcase letter))))
(define (doubled numbers) (sort numbers < #:key (λ (n) (* 2 n)) #:cache-keys? #t))
(define (drop-one! n) (heap-remove! (vector->heap <= (vector 1 2)) n #:same? (λ (a b) (eqv? a b))))
