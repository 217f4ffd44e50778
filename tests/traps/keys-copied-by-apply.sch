;; expect: unsafe m
;; Under Racket, `apply` copies the list, and a table that compares by identity does not have the copy.
(module m racket
  (define table (make-hasheq))
  (hash-set! table (list 1 2) 'found)
  (define (look-up-all) (for/list ([key (in-list (hash-keys table))]) (hash-ref table (apply list key))))
  (provide look-up-all))
