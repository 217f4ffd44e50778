;; expect: proved
;; racket: no
;; Section 3.2: unknown code may call whatever reaches it, with any argument.
(module events
  (provide [subscribe (any . -> . any)]))
(module listener
  (provide [start (-> any)])
  (require events)
  (define (start) (subscribe (cons 'name (λ (text) (if (str? text) (str-len text) 0))))))
