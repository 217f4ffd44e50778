#lang racket
;; `eq?` compares numbers by value, however they are held. The code itself shows no sign of floats.
;; expect: output
;; stdin: (1e300 1.5 100000000000000000000 1/3 1+2i #(1)) (1e300 1.5 100000000000000000000 1/3 1+2i #(1)) +inf.0 +nan.0
;; racket: no
;;> '(#t #t #t #t #t #f)
;;> '(#f #f #f #f #f #f)
;;> '(0 1 2 3 4 #f)
;;> 7
;;> '(#t #t #f)

(define these (read))
(define those (read))
(map eq? these those)
(map eq? these (reverse those))

(define positions (for/hasheq ([key (in-list these)] [position (in-naturals)]) (values key position)))
(map (λ (key) (hash-ref positions key #f)) those)
(hash-count (make-hasheq (map list (append these those))))

;; The processor's NaN has other bits than the reader's.
(define infinity (read))
(define nan (read))
(list (eq? (- infinity infinity) nan) (eqv? nan (- infinity infinity)) (eqv? nan infinity))
