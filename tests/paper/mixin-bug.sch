;; expect: fails points
;; flags: --model=paper
;; The bug: `(* x y)` in place of `(* y y)`.
(module points racket
  (define point/c
    (->i ([message (one-of/c 'x 'y 'plus)])
         [answer (message) (match message
                             [(or 'x 'y) real?]
                             ['plus (-> (recursive-contract point/c) (recursive-contract point/c))])]))
  (define measured/c
    (->i ([message (one-of/c 'x 'y 'plus 'distance)])
         [answer (message) (match message
                             [(or 'x 'y) real?]
                             ['plus (-> point/c point/c)]
                             ['distance (and/c real? (>=/c 0))])]))
  (define ((with-distance make-point) x y)
    (define point (make-point x y))
    (λ (message)
      (match message
        ['distance (let ([x (point 'x)] [y (point 'y)]) (sqrt (+ (* x x) (* x y))))]
        [_ (point message)])))
  (provide (contract-out [with-distance (-> (-> real? real? point/c) (-> real? real? measured/c))])))
