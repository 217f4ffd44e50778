;; `compatibility/defmacro`: macros without hygiene, which take and give plain data.

(define-syntax-rule (defmacro name formals first more ...)
  (define-macro name (λ formals first more ...)))

(define-syntax define-macro
  (syntax-rules ()
    [(_ (name . formals) first more ...) (defmacro name formals first more ...)]
    [(_ name function) (define-syntax name (%unhygienic function))]))

;; A list or vector of the use that is in the result too gets its scopes and its place back.
(define (%unhygienic function)
  (%expect 'define-macro [function procedure?])
  (λ (form)
    (define originals (make-hasheq))
    (define (map-parts f value)
      (cond
        [(pair? value) (cons (f (car value)) (f (cdr value)))]
        [(vector? value) (vector-map f value)]
        [else value]))
    (define (unwrap value)
      (let ([datum (if (syntax? value) (map-parts unwrap (syntax-e value)) (map-parts unwrap value))])
        (cond
          [(not (syntax? value)) datum]
          [(or (pair? datum) (vector? datum)) (hash-set! originals datum value) datum]
          [else (syntax->datum value)])))
    (define (rewrap datum)
      (or (hash-ref originals datum #f) (map-parts rewrap datum)))
    (let ([use (unwrap form)])
      (unless (and (list? use) (procedure-arity-includes? function (length (cdr use))))
        (raise-syntax-error #f "bad form" form))
      (datum->syntax form (rewrap (apply function (cdr use))) form))))
