;; expect: fails listener
;; racket: no
;; The bug: `text` in place of `(str? text)`.
(module events
  (provide [subscribe (any . -> . any)]))
(module listener
  (provide [start (-> any)])
  (require events)
  (define (start) (subscribe (cons 'name (λ (text) (if text (str-len text) 0))))))
