#lang racket
;; expect: output
;; racket: no
;; What Racket has added since 8.7. The answers follow the reference manual of Racket 9.
(require racket/fixnum racket/hash racket/mutability racket/unsafe/ops)
(define-syntax-rule (failure expression)
  (with-handlers ([exn:fail:contract? (λ (e) (car (string-split (exn-message e) "\n")))]) expression))

(list (string-find "Racket" "ack") (string-find "a.c.c" ".c") (string-find "é€x" "x") (string-find "a" "") (string-find "a" "b"))
;;> '(1 1 2 0 #f)
(map (λ (pick) (pick (range 15))) (list eleventh twelfth thirteenth fourteenth fifteenth))
;;> '(10 11 12 13 14)
(failure (eleventh (range 10)))
;;> "eleventh: list contains too few elements"
(list (hash-filter (hash 1 2 4 3) <) (hash-filter-keys (hasheq 1 2 4 3) even?) (hash-filter-values (hash 1 2 4 3) even?))
;;> '(#hash((1 . 2)) #hasheq((4 . 3)) #hash((1 . 2)))
(map mutable-hash? (list (hash-filter (make-hash '((1 . 2))) <) (hash-filter (hash 1 2) <)))
;;> '(#t #f)
(list (vector-set/copy #(1 2 3) 0 'x) (vector-extend #(1) 3) (vector*-extend #(1) 2 #f) (vector*-copy #(1 2 3) 1))
;;> '(#(x 2 3) #(1 0 0) #(1 #f) #(2 3))
(list (vector*-append #(1) #(2) #(3)) (unsafe-vector-copy #(1 2 3) 1 2) (unsafe-vector*-set/copy #(1) 0 2))
;;> '(#(1 2 3) #(2) #(2))
(list (failure (vector-extend #(1 2) 1)) (failure (vector-set/copy #(1) 1 0)))
;;> '("vector-extend: new length is shorter than existing length" "vector-set/copy: index is out of range")
(map bitwise-first-bit-set '(0 1 128 -8 12))
;;> '(-1 0 7 3 2)
(list (fxrshift/logical 8 2) (fxrshift/logical -1 0) (= (fxrshift/logical -1 1) (most-positive-fixnum)))
;;> '(2 -1 #t)
(regexp-match-exact? (pregexp (pregexp-quote "a{2}[.]\\d")) "a{2}[.]\\d")
;;> #t
(list ((case-λ [() 0] [(x) x]) 1) ((match-λ [(list x) x]) '(2)) ((match-λ* [(list x) x]) 3) ((match-λ** [(x y) y]) 0 4))
;;> '(1 2 3 4)
(list (call-with-values (λ () ((const* 1 2) 'ignored)) list) (eof-object? (read-char (open-input-nowhere))))
;;> '((1 2) #t)
(list (immutable-string? "a") (mutable-string? "a") (mutable-vector? (vector 1)) (immutable-box? (box 1)) (immutable-hash? 1))
;;> '(#t #f #t #f #f)
