;; expect: fails arrows
;; The bug: `(* x y)` in place of `(* y y)`.
(module arrows racket
  (define (arrow/c . messages)
    (->i ([message (apply one-of/c messages)])
         [answer (message) (if (eq? message 'length-squared) natural? exact-integer?)]))
  (define ((with-length arrow) message)
    (if (eq? message 'length-squared)
        (let ([x (arrow 'x)] [y (arrow 'y)]) (+ (* x x) (* x y)))
        (arrow message)))
  (provide (contract-out [with-length (-> (arrow/c 'x 'y) (arrow/c 'x 'y 'length-squared))])))
