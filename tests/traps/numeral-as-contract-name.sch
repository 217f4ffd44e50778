;; expect: error contract violation
;; A group of digits comes back as the name of a literal contract, and is changed under that name.
(define found (regexp-match #px"\\d+" "12"))
(when found
  (define name (contract-name (car found)))
  (when (and (string? name) (not (immutable? name)) (> (string-length name) 0)) (string-set! name 0 #\x))
  (displayln (vector-ref (vector 'even 'odd) (modulo (string->number (car found)) 2))))
