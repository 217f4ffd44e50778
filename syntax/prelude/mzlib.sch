;; `mzlib/list` and `mzlib/string`, where they differ from `racket`.

;; These look at no more of the list than they need.
(define-inline (%mzlib-element who items index)
  (let loop ([rest items] [left index])
    (%require "a longer list" (pair? rest) "~a: expected argument of type <~a>; given: ~e"
              who (if (= index 0) "non-empty list" (format "list with ~a or more items" (+ index 1))) items)
    (if (> left 0) (loop (cdr rest) (- left 1)) (car rest))))

(define-inline (%mzlib/list:first items) (%mzlib-element 'first items 0))
(define-inline (%mzlib/list:second items) (%mzlib-element 'second items 1))
(define-inline (%mzlib/list:third items) (%mzlib-element 'third items 2))
(define-inline (%mzlib/list:fourth items) (%mzlib-element 'fourth items 3))
(define-inline (%mzlib/list:fifth items) (%mzlib-element 'fifth items 4))
(define-inline (%mzlib/list:sixth items) (%mzlib-element 'sixth items 5))
(define-inline (%mzlib/list:seventh items) (%mzlib-element 'seventh items 6))
(define-inline (%mzlib/list:eighth items) (%mzlib-element 'eighth items 7))
(define-inline (%mzlib/list:rest items) (%mzlib-element 'rest items 0) (cdr items))

(define-alias quicksort sort)
(define-alias mergesort sort)

(define-inline (merge-sorted-lists left right less?)
  (let loop ([left left] [right right])
    (cond
      [(null? left) right]
      [(null? right) left]
      [(less? (car right) (car left)) (cons (car right) (loop left (cdr right)))]
      [else (cons (car left) (loop (cdr left) right))])))

(define-inline (%convert-string! who text convert)
  (%expect-mutable-string who text)
  (for ([index (in-range (string-length text))])
    (string-set! text index (convert (string-ref text index)))))

(define-inline (string-lowercase! text) (%convert-string! 'string-lowercase! text char-downcase))
(define-inline (string-uppercase! text) (%convert-string! 'string-uppercase! text char-upcase))

(define-inline (expr->string value) (%write-string value))

(define-inline (%open-text text) (if (bytes? text) (open-input-bytes text) (open-input-string text)))

;; The handler may take what was raised, or nothing.
(define-syntax-rule (%unless-raised who handler body)
  (cond
    [(not handler) body]
    [(and (procedure? handler) (procedure-arity-includes? handler 1)) (with-handlers ([void handler]) body)]
    [(and (procedure? handler) (procedure-arity-includes? handler 0)) (with-handlers ([void (λ (e) (handler))]) body)]
    [else (error who "bad error handler: ~e" handler)]))

(define-inline (read-from-string text [handler #f])
  (%unless-raised 'read-from-string handler (read (%open-text text))))

(define-inline (read-from-string-all text [handler #f])
  (let ([port (%open-text text)])
    (%unless-raised 'read-from-string-all handler (port->list read port))))
