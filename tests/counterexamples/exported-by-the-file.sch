;; expect: fails top
(define (middle items) (list-ref items (quotient (length items) 2)))
(provide (contract-out [middle (-> (listof symbol?) symbol?)]))
