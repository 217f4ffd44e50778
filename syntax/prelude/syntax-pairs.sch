;; `syntax/stx` and `syntax/strip-context`: walking pairs that may or may not be wrapped as syntax.

(define (%unwrapped value)
  (if (syntax? value) (syntax-e value) value))

(define (stx-null? value) (null? (%unwrapped value)))
(define (stx-pair? value) (pair? (%unwrapped value)))
(define (stx-list? value) (and (%syntax-items value) #t))
(define (stx->list value) (%syntax-items value))

(define (stx-car value)
  (%expect 'stx-car [value stx-pair?])
  (car (%unwrapped value)))

(define (stx-cdr value)
  (%expect 'stx-cdr [value stx-pair?])
  (cdr (%unwrapped value)))

(define (stx-map f . lists)
  (apply map f (for/list ([items (in-list lists)])
                 (or (%syntax-items items) (raise-argument-error 'stx-map "stx-list?" items)))))

(define (module-or-top-identifier=? left right)
  (or (free-identifier=? left right)
      (and (eq? (syntax-e left) (syntax-e right)) (free-identifier=? left (datum->syntax #f (syntax-e right))))))

(define (strip-context syntax)
  (replace-context #f syntax))

(define (replace-context context syntax)
  (let replace ([part syntax])
    (cond
      [(syntax? part) (datum->syntax context (replace (syntax-e part)) part part)]
      [(pair? part) (cons (replace (car part)) (replace (cdr part)))]
      [(vector? part) (vector-map replace part)]
      [(box? part) (box (replace (unbox part)))]
      [(hash? part)
       (for/fold ([table part]) ([(key value) (in-hash part)]) (hash-set table key (replace value)))]
      [else part])))

;; Whether some syntax is a name that means the same as one of these.
(define (%among? syntax names)
  (and (identifier? syntax) (ormap (λ (name) (free-identifier=? syntax name)) (syntax->list names))))
