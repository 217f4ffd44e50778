#lang racket
;; expect: unsafe m
;; As perfect-tree.rkt, with `(node (build (- d 1)) #f)` for `(node (build (- d 1)) (build (- d 1)))`.
(module m racket
  (struct node (l r))
  (define (perfect? t d)
    (if (zero? d) (not t) (and (node? t) (perfect? (node-l t) (- d 1)) (perfect? (node-r t) (- d 1)))))
  (define (build d) (if (zero? d) #f (node (build (- d 1)) #f)))
  (define (mirror t) (and t (node (mirror (node-r t)) (mirror (node-l t)))))
  (provide (contract-out [build (->i ([d natural?]) [t (d) (λ (t) (perfect? t d))])]))
  (define (flip t d) (mirror t))
  (provide (contract-out [flip (->i ([t (d) (λ (t) (perfect? t d))] [d natural?])
                                    [r (d) (λ (t) (perfect? t d))])])))
